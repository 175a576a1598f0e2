//! The entries of one folder, and which of them anybody has looked at.

use std::fs;
use std::sync::{Mutex, PoisonError};

use crate::observations::digest;
use crate::{ReadError, names, paths};

/// Past this many endings, all the entries count as looked at.
const MAX_ENDINGS: usize = 32;

pub(crate) struct Listing {
    /// In the letter case of the disk.
    pub(crate) path: String,
    /// Sorted without regard to letter case.
    entries: Vec<Entry>,
    pub(crate) error: Option<ReadError>,
    /// The endings of the names that were looked for, where that is observed. A folder above the
    /// repository has few, so that what else comes and goes in it does not matter.
    asked: Option<Mutex<Vec<String>>>,
}

#[derive(Hash)]
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) is_folder: bool,
    pub(crate) is_link: bool,
}

impl Listing {
    /// Prefers the exact spelling where names differ only in letter case.
    pub(crate) fn find(&self, name: &str) -> Option<&Entry> {
        self.note(name);
        let start = self.entries.partition_point(|entry| names::compare(&entry.name, name).is_lt());
        let mut alike =
            self.entries[start..].iter().take_while(|entry| names::same(&entry.name, name));
        alike.clone().find(|entry| entry.name == name).or_else(|| alike.next())
    }

    pub(crate) fn path_of(&self, entry: &Entry) -> String {
        paths::child(&self.path, &entry.name)
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        self.note("");
        &self.entries
    }

    pub(crate) fn folders(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries().iter().filter(|entry| entry.is_folder)
    }

    /// The paths of the files whose names end in `suffix`.
    pub(crate) fn files_ending(&self, suffix: &str) -> impl Iterator<Item = String> {
        self.note(suffix);
        self.entries
            .iter()
            .filter(move |entry| !entry.is_folder && names::ends_with(&entry.name, suffix))
            .map(|entry| self.path_of(entry))
    }

    pub(crate) fn asked_endings(&self) -> Vec<String> {
        let asked = self.asked.as_ref().map(|it| it.lock().unwrap_or_else(PoisonError::into_inner));
        asked.map(|it| it.clone()).unwrap_or_default()
    }

    /// Stands for the entries whose names have one of these endings.
    pub(crate) fn digest(&self, endings: &[String]) -> u64 {
        let is_asked = |it: &&Entry| endings.iter().any(|end| names::ends_with(&it.name, end));
        digest(&(&self.error, self.entries.iter().filter(is_asked).collect::<Vec<_>>()))
    }

    fn note(&self, ending: &str) {
        let Some(asked) = &self.asked else { return };
        let mut asked = asked.lock().unwrap_or_else(PoisonError::into_inner);
        if asked.iter().any(|it| it.is_empty() || it == ending) {
            return;
        }
        // Outside ASCII, the two cases of a letter may differ in length.
        if ending.is_empty() || !ending.is_ascii() || asked.len() == MAX_ENDINGS {
            *asked = vec![String::new()];
        } else {
            asked.push(ending.to_owned());
        }
    }

    pub(crate) fn read(path: &str, is_observed: bool) -> Self {
        let (mut entries, error) = match fs::read_dir(paths::to_native(path)) {
            Ok(entries) => (entries.map_while(Result::ok).map(Entry::new).collect(), None),
            Err(error) => (Vec::<Entry>::new(), Some(error.into())),
        };
        entries.sort_unstable_by(|left, right| {
            names::compare(&left.name, &right.name).then_with(|| left.name.cmp(&right.name))
        });
        Self { path: path.to_owned(), entries, error, asked: is_observed.then(Mutex::default) }
    }
}

impl Entry {
    fn new(entry: fs::DirEntry) -> Self {
        let kind = entry.file_type().ok();
        let is_link = kind.is_some_and(|kind| kind.is_symlink());
        let is_folder =
            if is_link { entry.path().is_dir() } else { kind.is_some_and(|kind| kind.is_dir()) };
        let name = entry.file_name().into_string();
        let name = name.unwrap_or_else(|name| name.to_string_lossy().into_owned());
        Self { name, is_folder, is_link }
    }
}
