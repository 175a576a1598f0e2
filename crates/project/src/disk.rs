//! The file system, seen through listings of folders that are each read once.
//!
//! Searches, wildcards, `Exists` and lookups that ignore letter case all share the listings, so
//! none of them needs a system call of its own. Loading reaches the disk only through here, which is
//! what makes its [`Observations`] complete.

use std::fs;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use crate::cache::Cache;
use crate::limits::MAX_PATH_LENGTH;
use crate::listing::Listing;
use crate::observations::{Observations, Observer, Question, digest};
use crate::xml::Document;
use crate::{Probes, ReadError, paths, read_file};

#[derive(Default)]
pub(crate) struct Disk {
    /// Paths that the user gave. They and the folders above them are tried even where no listing
    /// shows them, as with short names on Windows and folders that are mounted on demand.
    anchors: Vec<String>,
    is_empty: bool,
    listings: Cache<Arc<Listing>>,
    /// Folders by the spelling that was asked for, the missing ones too.
    lookups: Cache<Option<Arc<Listing>>>,
    documents: Cache<Arc<Document>>,
    /// Each path that was asked for, and whether for its listing.
    probes: Option<Mutex<FxHashSet<(String, bool)>>>,
    observer: Option<Observer>,
}

impl Disk {
    pub(crate) fn new(anchors: Vec<String>) -> Self {
        Self { anchors, ..Self::default() }
    }

    /// A disk with nothing on it.
    pub(crate) fn empty() -> Self {
        Self { is_empty: true, ..Self::default() }
    }

    /// The path of a file in the letter case of the disk.
    pub(crate) fn file(&self, path: &str) -> Option<String> {
        self.locate(path).filter(|(_, is_folder)| !is_folder).map(|(path, _)| path)
    }

    pub(crate) fn folder(&self, path: &str) -> Option<Arc<Listing>> {
        if path.len() > MAX_PATH_LENGTH {
            return None;
        }
        self.listings.get(path).or_else(|| self.lookups.get_or_compute(path, || self.look_up(path)))
    }

    pub(crate) fn exists(&self, path: &str) -> bool {
        self.locate(path).is_some()
    }

    /// The nearest file of this name in `folder` or above it.
    pub(crate) fn file_above(&self, folder: &str, name: &str) -> Option<String> {
        if folder.len() + name.len() > MAX_PATH_LENGTH {
            return None;
        }
        paths::ancestors(folder).find_map(|folder| self.file(&paths::join(folder, name)))
    }

    /// Lists a folder whose path is already in the letter case of the disk.
    pub(crate) fn list(&self, path: &str) -> Arc<Listing> {
        self.listings.get_or_compute(path, || {
            self.record(path, true);
            Arc::new(Listing::read(path, self.observer.is_some()))
        })
    }

    /// An XML file that several projects may share.
    pub(crate) fn document(&self, path: &str) -> Arc<Document> {
        self.record(path, false);
        self.documents.get_or_compute(path, || Document::read(self, path))
    }

    pub(crate) fn read(&self, file: &str, limit: u64) -> Result<Vec<u8>, ReadError> {
        let question = || Question::Content { file: file.to_owned(), limit };
        self.observe(question, read_file(&paths::to_native(file), limit))
    }

    /// The path without symbolic links.
    pub(crate) fn real_path(&self, path: &str) -> Option<String> {
        self.observe(|| Question::RealPath(path.to_owned()), real_path(path))
    }

    pub(crate) fn observed(self) -> Self {
        Self { observer: Some(Observer::default()), ..self }
    }

    pub(crate) fn observations(&self) -> Observations {
        let Some(observer) = &self.observer else { return Observations::default() };
        for listing in self.listings.values() {
            let endings = listing.asked_endings();
            let answer = listing.digest(&endings);
            observer.note(Question::Entries { folder: listing.path.clone(), endings }, answer);
        }
        observer.finish()
    }

    fn observe<Answer: Hash>(&self, question: impl FnOnce() -> Question, answer: Answer) -> Answer {
        if let Some(observer) = &self.observer {
            observer.note(question(), digest(&answer));
        }
        answer
    }

    fn look_up(&self, path: &str) -> Option<Arc<Listing>> {
        let mut steps = Vec::new();
        let mut current = path;
        let mut listing = loop {
            if let Some(listing) = self.listings.get(current) {
                break listing;
            }
            let Some(parent) = paths::parent(current) else {
                break self.root(current)?;
            };
            steps.push(paths::below(current, parent)?);
            current = parent;
        };
        for name in steps.into_iter().rev() {
            let (path, _) = self.step(&listing, name).filter(|(_, is_folder)| *is_folder)?;
            listing = self.list(&path);
        }
        Some(listing)
    }

    pub(crate) fn record_probes(&mut self) {
        self.probes = Some(Mutex::default());
    }

    pub(crate) fn probes(&self) -> Probes {
        let Some(probes) = &self.probes else { return Probes::default() };
        let probes = probes.lock().unwrap_or_else(PoisonError::into_inner);
        let [paths, listed_folders] = [false, true].map(|is_listed| {
            let chosen = probes.iter().filter(|it| it.1 == is_listed);
            let mut paths: Vec<_> = chosen.map(|it| paths::to_native(&it.0)).collect();
            paths.sort_unstable();
            paths
        });
        Probes { paths, listed_folders }
    }

    fn record(&self, path: &str, is_listed: bool) {
        if let Some(probes) = self.probes.as_ref().filter(|_| path.len() <= MAX_PATH_LENGTH) {
            probes.lock().unwrap_or_else(PoisonError::into_inner).insert((path.into(), is_listed));
        }
    }

    fn locate(&self, path: &str) -> Option<(String, bool)> {
        self.record(path, false);
        let Some(parent) = paths::parent(path) else {
            return self.root(path).map(|root| (root.path.clone(), true));
        };
        self.step(&*self.folder(parent)?, paths::below(path, parent)?)
    }

    fn step(&self, listing: &Listing, name: &str) -> Option<(String, bool)> {
        if let Some(entry) = listing.find(name) {
            return Some((listing.path_of(entry), entry.is_folder));
        }
        let is_hidden = listing.error.is_some()
            || self.anchors.iter().any(|anchor| {
                let rest = paths::below(anchor, &listing.path);
                rest.and_then(|rest| rest.split('/').next()) == Some(name)
            });
        let path = is_hidden.then(|| paths::child(&listing.path, name))?;
        let is_folder = self.observe(|| Question::Kind(path.clone()), kind_of(&path))?;
        Some((path, is_folder))
    }

    /// A project file cannot send the tool to a network share that the user did not name.
    fn root(&self, root: &str) -> Option<Arc<Listing>> {
        let is_local = if cfg!(windows) { root.ends_with(":/") } else { root == "/" };
        let is_named = || self.anchors.iter().any(|anchor| paths::is_within(anchor, root));
        (!self.is_empty && (is_local || is_named())).then(|| self.list(root))
    }
}

/// Whether a path leads to a folder; none if it leads nowhere.
pub(crate) fn kind_of(path: &str) -> Option<bool> {
    Some(fs::metadata(paths::to_native(path)).ok()?.is_dir())
}

pub(crate) fn real_path(path: &str) -> Option<String> {
    paths::from_native(&paths::to_native(path).canonicalize().ok()?)
}
