//! The cache of summaries, parsed bodies and loaded workspaces.
//!
//! Each project has one *pack* file, so a run on one project reads only what it needs, and an edit
//! rewrites only one pack. Summaries and bodies are keyed by content, and a file's [`Stamp`] leads
//! to its content's key. A workspace has a pack of its own. A pack is replaced by renaming and
//! carries a checksum; whatever is wrong with it, it counts as empty.

use std::fs;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::stamp::Stamp;

const MAX_CACHE_BYTES: u64 = 512 << 20;
const PACK_SUFFIX: &str = ".aspectlint-pack";
const TEMPORARY_SUFFIX: &str = ".aspectlint-part";
/// A temporary file this old was left by a process that died.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Key {
    pack: u32,
    entry: EntryKey,
}

/// The hash of a file's content and relevant settings, and which part of it is stored.
type EntryKey = (u128, u32);

#[derive(Default)]
pub(crate) struct Cache {
    folder: Option<PathBuf>,
    /// Seeds the checksums, so that a pack of another build of the tool counts as damaged.
    build: u64,
    packs: Vec<Pack>,
    /// None where files are not to be known by their stamps.
    opened_at: Option<SystemTime>,
}

struct Pack {
    file_name: String,
    stored: OnceLock<Stored>,
    changes: Mutex<Changes>,
}

#[derive(Default)]
struct Stored {
    bytes: Vec<u8>,
    entries: FxHashMap<EntryKey, Range<usize>>,
}

#[derive(Default)]
struct Changes {
    added: FxHashMap<EntryKey, Vec<u8>>,
    /// The files that this run asked for. Entries of others go when the pack is next written.
    live: FxHashSet<u128>,
}

impl Key {
    /// The key of a file's summary.
    pub(crate) fn new(pack: usize, content: u128) -> Self {
        Self { pack: pack as u32, entry: (content, u32::MAX) }
    }

    /// The key of the body at an offset in the same file.
    pub(crate) fn part(self, offset: u32) -> Self {
        Self { entry: (self.entry.0, offset), ..self }
    }

    fn content(self) -> u128 {
        self.entry.0
    }
}

impl Cache {
    /// Opens one pack for each owner. Nothing is read until it is needed.
    pub(crate) fn new<'a>(folder: Option<PathBuf>, owners: impl Iterator<Item = &'a Path>) -> Self {
        let pack = |owner: &Path| Pack {
            file_name: format!(
                "{:016x}{PACK_SUFFIX}",
                xxh3_64(owner.as_os_str().as_encoded_bytes())
            ),
            stored: OnceLock::new(),
            changes: Mutex::default(),
        };
        match folder {
            Some(_) => Self {
                folder,
                build: build_fingerprint(),
                packs: owners.map(pack).collect(),
                opened_at: Some(SystemTime::now()),
            },
            None => Self::default(),
        }
    }

    pub(crate) fn without_stamps(self) -> Self {
        Self { opened_at: None, ..self }
    }

    pub(crate) fn stamp(&self, path: &Path) -> Option<Stamp> {
        Stamp::of(path, self.opened_at?)
    }

    pub(crate) fn get<T: DeserializeOwned>(&self, key: Key) -> Option<T> {
        let pack = self.packs.get(key.pack as usize)?;
        pack.changes().live.insert(key.content());
        let stored = self.stored(pack);
        postcard::from_bytes(&stored.bytes[stored.entries.get(&key.entry)?.clone()]).ok()
    }

    pub(crate) fn put<T: Serialize>(&self, key: Key, value: &T) {
        if let Some(pack) = self.packs.get(key.pack as usize)
            && let Ok(bytes) = postcard::to_stdvec(value)
        {
            pack.changes().added.insert(key.entry, bytes);
        }
    }

    pub(crate) fn save(&self) {
        let Some(folder) = &self.folder else { return };
        let changed: Vec<&Pack> =
            self.packs.iter().filter(|it| !it.changes().added.is_empty()).collect();
        if changed.is_empty() || fs::create_dir_all(folder).is_err() {
            return;
        }
        changed.into_par_iter().for_each(|pack| _ = self.write(folder, pack));
        trim(folder, MAX_CACHE_BYTES);
    }

    fn stored<'a>(&self, pack: &'a Pack) -> &'a Stored {
        pack.stored.get_or_init(|| self.read(pack).unwrap_or_default())
    }

    fn read(&self, pack: &Pack) -> Option<Stored> {
        let path = self.folder.as_ref()?.join(&pack.file_name);
        let bytes = aspectlint_project::read_file(&path, MAX_CACHE_BYTES).ok()?;
        let (checksum, payload) = bytes.split_first_chunk()?;
        if u64::from_le_bytes(*checksum) != xxh3_64_with_seed(payload, self.build) {
            return None;
        }
        let mut entries = FxHashMap::default();
        let mut rest = payload;
        while !rest.is_empty() {
            let ((key, length), after) =
                postcard::take_from_bytes::<(EntryKey, usize)>(rest).ok()?;
            rest = after.get(length..)?;
            let start = bytes.len() - after.len();
            entries.insert(key, start..start + length);
        }
        Some(Stored { bytes, entries })
    }

    fn write(&self, folder: &Path, pack: &Pack) -> Option<()> {
        let (stored, mut changes) = (self.stored(pack), pack.changes());
        let added = std::mem::take(&mut changes.added);
        let kept = stored
            .entries
            .iter()
            .filter(|(key, _)| changes.live.contains(&key.0) && !added.contains_key(key));
        let kept = kept.map(|(key, range)| (key, &stored.bytes[range.clone()]));
        let mut payload = Vec::new();
        for (key, bytes) in kept.chain(added.iter().map(|(key, bytes)| (key, bytes.as_slice()))) {
            payload = postcard::to_extend(&(key, bytes.len()), payload).ok()?;
            payload.extend_from_slice(bytes);
        }
        let mut file =
            tempfile::Builder::new().suffix(TEMPORARY_SUFFIX).tempfile_in(folder).ok()?;
        file.write_all(&xxh3_64_with_seed(&payload, self.build).to_le_bytes()).ok()?;
        file.write_all(&payload).ok()?;
        file.persist(folder.join(&pack.file_name)).ok().map(drop)
    }
}

impl Pack {
    fn changes(&self) -> std::sync::MutexGuard<'_, Changes> {
        self.changes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The version alone would not tell two builds from source apart.
fn build_fingerprint() -> u64 {
    let program = std::env::current_exe().and_then(fs::metadata).ok();
    let stamp = program.map(|it| (it.len(), it.modified().ok()));
    xxh3_64(format!("{} {stamp:?}", env!("CARGO_PKG_VERSION")).as_bytes())
}

/// Removes the oldest packs until the rest fit. Files that are not ours are left alone.
fn trim(folder: &Path, limit: u64) {
    let mut packs = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let Ok(metadata) = entry.metadata() else { continue };
        let modified = metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if name.ends_with(PACK_SUFFIX) {
            packs.push((std::cmp::Reverse(modified), metadata.len(), entry.path()));
        } else if name.ends_with(TEMPORARY_SUFFIX)
            && modified.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
        {
            _ = fs::remove_file(entry.path());
        }
    }
    packs.sort();
    let mut total = 0;
    for (_, size, path) in packs {
        total += size;
        if total > limit {
            _ = fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(folder: &Path) -> Cache {
        Cache::new(Some(folder.to_owned()), [Path::new("App.csproj")].into_iter())
    }

    #[test]
    fn a_file_keeps_its_bodies_and_files_that_went_are_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let [kept, gone, new] = [1, 2, 3].map(|content| Key::new(0, content));
        let first = open(folder.path());
        for key in [kept, kept.part(7), gone] {
            first.put(key, &"stored");
        }
        first.save();
        let second = open(folder.path());
        assert_eq!(second.get::<String>(kept).as_deref(), Some("stored"));
        second.put(new, &"added");
        second.save();
        let third = open(folder.path());
        let found = [kept.part(7), gone, new].map(|key| third.get::<String>(key));
        assert_eq!(found, [Some("stored".into()), None, Some("added".into())]);
    }

    #[test]
    fn a_pack_of_another_build_counts_as_empty() {
        let folder = tempfile::tempdir().unwrap();
        let other = Cache { build: 1, ..open(folder.path()) };
        other.put(Key::new(0, 1), &"stored");
        other.save();
        assert_eq!(open(folder.path()).get::<String>(Key::new(0, 1)), None);
    }

    #[test]
    fn trimming_removes_the_oldest_packs_and_nothing_foreign() {
        let folder = tempfile::tempdir().unwrap();
        let names =
            ["old.aspectlint-pack", "dead.aspectlint-part", "notes.txt", "new.aspectlint-pack"];
        for (name, age) in names.iter().zip([9000, 9000, 9000, 0]) {
            let mut file = fs::File::create(folder.path().join(name)).unwrap();
            file.write_all(&[0; 10]).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
        }
        trim(folder.path(), 15);
        assert_eq!(names.map(|name| folder.path().join(name).exists()), [false, false, true, true]);
    }
}
