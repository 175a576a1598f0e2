//! What every descent through folders must guard against: link loops and unreadable folders.

use rustc_hash::FxHashSet;

use crate::disk::Disk;
use crate::listing::{Entry, Listing};
use crate::{Problem, paths};

pub(crate) struct Walk<'a> {
    disk: &'a Disk,
    start: &'a str,
    link_targets: FxHashSet<String>,
    pub(crate) problems: Vec<Problem>,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(disk: &'a Disk, start: &'a str) -> Self {
        Self { disk, start, link_targets: FxHashSet::default(), problems: Vec::new() }
    }

    /// Whether to go into a subfolder. A link is followed only to a place not seen otherwise.
    pub(crate) fn enters(&mut self, listing: &Listing, entry: &Entry) -> bool {
        if !entry.is_link {
            return true;
        }
        let link = listing.path_of(entry);
        let (Some(target), Some(holder), Some(start)) = (
            self.disk.real_path(&link),
            self.disk.real_path(&listing.path),
            self.disk.real_path(self.start),
        ) else {
            return false;
        };
        if paths::is_within(&holder, &target) || paths::is_within(&start, &target) {
            let message =
                "this symbolic link leads back to a folder that holds it, so it is not followed";
            self.problems.push(Problem::in_file(&link, message));
            return false;
        }
        !paths::is_within(&target, &start) && self.link_targets.insert(target)
    }

    pub(crate) fn note_error(&mut self, listing: &Listing) {
        if let Some(error) = &listing.error {
            let message = format!("this folder cannot be read: {error}");
            self.problems.push(Problem::in_file(&listing.path, message));
        }
    }
}
