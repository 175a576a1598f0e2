//! Reads and summarises C# files in parallel: each file once, for each distinct set of the
//! constants that it mentions.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use aspectlint_project::{Project, ReadError, read_file};
use aspectlint_summary::FileSummary;
use aspectlint_text::{CodePage, decode};
use memchr::memmem::Finder;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128, xxh3_128_with_seed};

use crate::ProblemKind;
use crate::cache::{Cache, Key};
use crate::files::Contents;
use crate::stamp::Stamp;

pub(crate) const MAX_SOURCE_BYTES: u64 = 64 << 20;

/// One file that one project wants.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) path: &'a Path,
    pub(crate) project: &'a Project,
    pub(crate) pack: usize,
}

#[derive(Clone)]
pub(crate) struct Summarised {
    pub(crate) summary: Arc<FileSummary>,
    pub(crate) contents: Contents,
    pub(crate) failure: Option<ProblemKind>,
}

/// The positions of the requests for one file.
type Group = SmallVec<[usize; 2]>;

/// Answers the requests in their order.
pub(crate) fn summarise_all(
    requests: &[Request<'_>],
    cache: &Cache,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Vec<Summarised> {
    let mut groups: Vec<Group> = Vec::with_capacity(requests.len());
    let mut group_of_path = FxHashMap::with_capacity_and_hasher(requests.len(), FxBuildHasher);
    for (index, request) in requests.iter().enumerate() {
        let group = *group_of_path.entry(request.path.as_os_str()).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Group::new());
        }
        groups[group].push(index);
    }
    let done = AtomicUsize::new(0);
    // Files differ a thousandfold in size, so tasks are kept small enough to be shared out evenly.
    let slots: Vec<OnceLock<Summarised>> = requests.iter().map(|_| OnceLock::new()).collect();
    groups.par_iter().with_max_len(16).for_each(|group| {
        let answers = summarise_file(group.iter().map(|&index| requests[index]), cache);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, groups.len());
        group.iter().zip(answers).for_each(|(&index, answer)| _ = slots[index].set(answer));
    });
    slots.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// Summarises text through the cache.
pub(crate) fn summarise(text: &str, constants: &[String], key: Key, cache: &Cache) -> FileSummary {
    cache.get(key).unwrap_or_else(|| {
        let mut summary = aspectlint_extractor::extract(text, constants);
        crate::lower::add_entry_point(&mut summary);
        cache.put(key, &summary);
        summary
    })
}

/// Whether a file names either weaver, as any code that declares an aspect must.
pub(crate) fn mentions_weaver(path: &Path) -> bool {
    static NAMES: LazyLock<[Finder<'_>; 2]> =
        LazyLock::new(|| ["PostSharp", "Metalama"].map(Finder::new));
    file_contains(path, |text| NAMES.iter().any(|name| name.find(text).is_some()))
}

/// Whether a file may hold `[assembly: ...]`.
pub(crate) fn may_hold_assembly_attribute(path: &Path) -> bool {
    file_contains(path, |text| {
        memchr::memmem::find_iter(text, "assembly")
            .any(|at| text[at + "assembly".len()..].trim_ascii_start().starts_with(b":"))
    })
}

fn file_contains(path: &Path, search: impl Fn(&[u8]) -> bool) -> bool {
    let Ok(bytes) = read_file(path, MAX_SOURCE_BYTES) else { return false };
    // ASCII looks the same in every encoding that we read but UTF-16, which has zero bytes.
    if bytes.iter().take(8).all(|&byte| byte != 0) {
        return search(&bytes);
    }
    decode(&bytes, CodePage::default()).is_ok_and(|text| search(text.as_bytes()))
}

/// What decides a text's key in the cache, besides the project's settings.
#[derive(Serialize, Deserialize)]
struct Fingerprint {
    /// Of its bytes.
    hash: u128,
    /// The constants that it mentions.
    symbols: Vec<String>,
}

/// One file, which is read only if the cache does not know it by its stamp.
struct SourceFile<'a> {
    path: &'a Path,
    pack: usize,
    cache: &'a Cache,
    stamp: Option<Stamp>,
    /// With their hash.
    bytes: OnceCell<Result<(Vec<u8>, u128), ReadError>>,
}

fn summarise_file<'a>(
    requests: impl Iterator<Item = Request<'a>>,
    cache: &Cache,
) -> Vec<Summarised> {
    let mut requests = requests.peekable();
    let Some(&Request { path, pack, .. }) = requests.peek() else { return Vec::new() };
    let file = SourceFile::new(path, pack, cache);
    let mut answers: Vec<Summarised> = Vec::with_capacity(1);
    for Request { project, .. } in requests {
        let answer = catch_unwind(AssertUnwindSafe(|| file.summarise(project, &answers)));
        answers.push(match answer {
            Ok(Ok(answer)) => answer,
            Ok(Err(cause)) => failed(ProblemKind::Unreadable(cause)),
            Err(panic) => failed(ProblemKind::Crash(panic_message(&*panic))),
        });
    }
    answers
}

impl<'a> SourceFile<'a> {
    fn new(path: &'a Path, pack: usize, cache: &'a Cache) -> Self {
        Self { path, pack, cache, stamp: cache.stamp(path), bytes: OnceCell::new() }
    }

    /// `earlier` holds the answers to other projects. An error is the reason why it cannot be read.
    fn summarise(&self, project: &Project, earlier: &[Summarised]) -> Result<Summarised, String> {
        let code_page = project.code_page.number().into();
        let stamp_key = self.stamp.map(|it| Key::new(self.pack, it.with_code_page(code_page)));
        let known: Option<Fingerprint> = stamp_key.and_then(|key| self.cache.get(key));
        if let Some((key, contents)) = known.as_ref().map(|it| self.identify(it, project))
            && let Some(answer) = reuse(earlier, key)
                .or_else(|| Some(Summarised::new(self.cache.get(key)?, contents)))
        {
            return Ok(answer);
        }
        let read = || {
            let bytes = read_file(self.path, MAX_SOURCE_BYTES)?;
            let hash = xxh3_128(&bytes);
            Ok((bytes, hash))
        };
        let (bytes, hash) = self.bytes.get_or_init(read).as_ref().map_err(ToString::to_string)?;
        let text = decode(bytes, project.code_page).map_err(|error| error.to_string())?;
        let symbols = aspectlint_extractor::conditional_symbols(&text);
        let fingerprint =
            Fingerprint { hash: *hash, symbols: symbols.into_iter().map(str::to_owned).collect() };
        if let Some(key) = stamp_key.filter(|_| known.is_none()) {
            self.cache.put(key, &fingerprint);
        }
        let (key, contents) = self.identify(&fingerprint, project);
        Ok(reuse(earlier, key).unwrap_or_else(|| {
            Summarised::new(summarise(&text, &project.constants, key, self.cache), contents)
        }))
    }

    fn identify(&self, fingerprint: &Fingerprint, project: &Project) -> (Key, Contents) {
        let Fingerprint { hash, ref symbols } = *fingerprint;
        let mut settings = project.code_page.number().to_le_bytes().to_vec();
        for symbol in symbols.iter().filter(|symbol| project.constants.contains(symbol)) {
            settings.extend(symbol.bytes().chain([b';']));
        }
        let key = Key::new(self.pack, xxh3_128_with_seed(&hash.to_le_bytes(), xxh3_64(&settings)));
        (key, Contents::Source { hash, key })
    }
}

fn reuse(earlier: &[Summarised], key: Key) -> Option<Summarised> {
    let is_same = |it: &&Summarised| matches!(it.contents, Contents::Source { key: other, .. } if other == key);
    earlier.iter().find(is_same).cloned()
}

impl Summarised {
    pub(crate) fn new(summary: FileSummary, contents: Contents) -> Self {
        Self { summary: Arc::new(summary), contents, failure: None }
    }
}

fn failed(problem: ProblemKind) -> Summarised {
    Summarised { summary: Arc::default(), contents: Contents::Other, failure: Some(problem) }
}

pub(crate) fn panic_message(panic: &(dyn std::any::Any + Send)) -> String {
    let text = panic.downcast_ref::<&str>().copied();
    text.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("no message").to_owned()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_only_if_its_stamp_or_its_constants_are_new() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.cs");
        let run = |constant: &str| {
            let cache = Cache::new(Some(folder.path().join("cache")), [folder.path()].into_iter());
            let project = Project { constants: vec![constant.to_owned()], ..Project::default() };
            let file = SourceFile::new(&path, 0, &cache);
            let name = file.summarise(&project, &[]).unwrap().summary.types[0].name;
            cache.save();
            (name.as_str(), file.bytes.get().is_some())
        };
        let write = |name: &str| {
            std::fs::write(&path, format!("#if X\nclass X {{}}\n#endif\nclass {name} {{}}"))
                .unwrap();
            std::thread::sleep(crate::stamp::TIME_TO_SETTLE);
        };
        write("A");
        assert_eq!(
            ["Y", "Z", "X", "X"].map(run),
            [("A", true), ("A", false), ("X", true), ("X", false)]
        );
        let modified = path.metadata().unwrap().modified().unwrap();
        write("B");
        std::fs::File::options().write(true).open(&path).unwrap().set_modified(modified).unwrap();
        std::thread::sleep(crate::stamp::TIME_TO_SETTLE);
        assert_eq!(["Y", "Y"].map(run), [("B", true), ("B", false)]);
    }
}
