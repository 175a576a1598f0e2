//! Finds the projects, solutions and C# files in a folder.

use rayon::prelude::*;

use crate::disk::Disk;
use crate::limits::MAX_FOLDERS;
use crate::listing::Listing;
use crate::walk::Walk;
use crate::{Problem, names};

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) projects: Vec<String>,
    pub(crate) solutions: Vec<String>,
    /// The folders that were searched.
    pub(crate) folders: Vec<std::sync::Arc<Listing>>,
    pub(crate) problems: Vec<Problem>,
}

/// Searches a folder and those below it, except the ones that `skips` accepts.
pub(crate) fn search(disk: &Disk, folder: &str, skips: impl Fn(&Listing) -> bool) -> Found {
    let mut found = Found::default();
    let mut walk = Walk::new(disk, folder);
    let mut level = vec![folder.to_owned()];
    while !level.is_empty() {
        if found.folders.len() + level.len() > MAX_FOLDERS {
            let message = format!("this folder holds more than the limit of {MAX_FOLDERS} folders");
            walk.problems.push(Problem::in_file(folder, message));
            break;
        }
        let listings: Vec<_> = level.par_drain(..).map(|path| disk.list(&path)).collect();
        for listing in listings {
            if listing.path != folder && (holds_packages(&listing) || skips(&listing)) {
                continue;
            }
            walk.note_error(&listing);
            found.projects.extend(listing.files_ending(".csproj").filter(|path| !is_residue(path)));
            found
                .solutions
                .extend(listing.files_ending(".sln").chain(listing.files_ending(".slnx")));
            let subfolders = listing.folders().filter(|entry| !is_ignored(&entry.name));
            let subfolders = subfolders.filter(|entry| walk.enters(&listing, entry));
            level.extend(subfolders.map(|entry| listing.path_of(entry)));
            found.folders.push(listing);
        }
    }
    found.solutions.retain(|path| !is_residue(path));
    found.problems = walk.problems;
    found
}

impl Found {
    pub(crate) fn sources(&self) -> impl Iterator<Item = String> {
        let sources = self.folders.iter().flat_map(|listing| listing.files_ending(".cs"));
        sources.filter(|path| !is_residue(path))
    }
}

fn is_ignored(name: &str) -> bool {
    name.starts_with('.') || names::is_one_of(name, &["bin", "obj", "node_modules", "__MACOSX"])
}

/// What macOS leaves beside files on foreign disks, and WPF after a failed build.
fn is_residue(path: &str) -> bool {
    path.rsplit('/').next().is_some_and(|name| name.starts_with("._"))
        || path.ends_with("_wpftmp.csproj")
}

/// NuGet's `packages` folder, whose subfolders are named like `PostSharp.6.10.4`.
fn holds_packages(listing: &Listing) -> bool {
    names::ends_with(&listing.path, "/packages")
        && listing.folders().any(|entry| crate::nuget::split_folder_name(&entry.name).is_some())
}
