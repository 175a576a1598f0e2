//! What the user's paths select: projects, solutions and loose files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::disk::Disk;
use crate::draft::Draft;
use crate::listing::Listing;
use crate::load::Loader;
use crate::search::{Found, search};
use crate::solution::{Solution, Solutions};
use crate::xml::Document;
use crate::{LoadError, Problem, ReadError, libraries, names, paths};

#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) root: Option<String>,
    pub(crate) projects: BTreeSet<String>,
    /// C# files with no project, under the folder or file that the user named.
    pub(crate) loose: BTreeMap<String, Vec<String>>,
    /// Assemblies and packages. None where paths may not be those.
    pub(crate) compiled: Option<BTreeSet<String>>,
    pub(crate) problems: Vec<Problem>,
    named_solutions: Vec<Arc<Solution>>,
    pub(crate) found_solutions: Vec<String>,
    searches: Vec<Found>,
    /// The folders of projects that were selected without a search.
    unsearched: BTreeSet<String>,
}

impl Selection {
    pub(crate) fn with_compiled() -> Self {
        Self { compiled: Some(BTreeSet::new()), ..Self::default() }
    }

    pub(crate) fn add(&mut self, loader: &Loader, given: &Path) -> Result<(), LoadError> {
        let unreadable = |cause: String| LoadError::Unreadable { path: given.to_owned(), cause };
        let path = if given.as_os_str().is_empty() { Path::new(".") } else { given };
        let path =
            paths::from_native(path).ok_or_else(|| unreadable("its name is not Unicode".into()))?;
        let first_problem = self.problems.len();
        let has_csharp = if let Some(listing) = loader.disk.folder(&path) {
            self.widen_root(&listing.path);
            self.add_folder(loader, &listing.path)
        } else if let Some(file) = loader.disk.file(&path) {
            self.widen_root(paths::folder_of(&file));
            self.add_file(loader, file).ok_or_else(|| LoadError::Unsupported(given.to_owned()))?
        } else {
            return Err(match given.metadata().map_err(ReadError::from) {
                Ok(_) | Err(ReadError::NotFound) => LoadError::Missing(given.to_owned()),
                Err(error) => unreadable(error.to_string()),
            });
        };
        match self.problems.get(first_problem) {
            _ if has_csharp => Ok(()),
            Some(problem) => Err(unreadable(problem.message.clone())),
            None => Err(LoadError::NoCSharp(given.to_owned())),
        }
    }

    pub(crate) fn solution_of(&self, loader: &Loader, project: &str) -> Option<Arc<Solution>> {
        let named = self.named_solutions.iter().find(|solution| solution.holds(project));
        // A project that a solution reaches only by reference is still built under it.
        let only = self.named_solutions.first().filter(|_| !self.projects.contains(project));
        named.or(only).cloned().or_else(|| loader.solutions.holding(project, &self.found_solutions))
    }

    /// The C# files that no project compiles, nor leaves out on purpose.
    pub(crate) fn uncompiled_sources(&mut self, disk: &Disk, drafts: &[Draft]) -> Vec<String> {
        let loaded: FxHashSet<&str> = drafts.iter().map(|draft| draft.path.as_str()).collect();
        let is_foreign = |listing: &Listing| {
            listing.files_ending("proj").any(|path| {
                names::is_one_of(paths::extension(&path), &[".csproj", ".shproj"])
                    && !loaded.contains(path.as_str())
            })
        };
        let outermost = self.unsearched.iter().filter(|folder| {
            !paths::ancestors(folder).skip(1).any(|above| self.unsearched.contains(above))
        });
        self.searches.extend(outermost.map(|folder| search(disk, folder, is_foreign)));

        let compiled = || {
            let size = drafts.iter().map(|draft| draft.sources.len()).sum();
            let mut all = FxHashSet::with_capacity_and_hasher(size, FxBuildHasher);
            all.extend(drafts.iter().flat_map(|draft| &draft.sources).map(String::as_str));
            all
        };
        let listings = self.searches.iter().flat_map(|found| &found.folders);
        // What a project that was not loaded, or not understood, compiles is not known.
        let mut unknown: FxHashSet<&str> = listings
            .filter(|listing| is_foreign(listing))
            .map(|listing| listing.path.as_str())
            .collect();
        let incomplete = drafts.iter().filter(|draft| draft.has_unknown_sources);
        unknown.extend(incomplete.map(|draft| paths::folder_of(&draft.path)));
        let found = || self.searches.iter().flat_map(Found::sources).collect::<Vec<_>>();
        let (compiled, found) = rayon::join(compiled, found);
        let mut sources: Vec<_> = found
            .into_par_iter()
            .filter(|path| !compiled.contains(path.as_str()))
            .filter(|path| !paths::ancestors(path).any(|folder| unknown.contains(folder)))
            .collect();
        crate::glob::remove_matches(&mut sources, drafts.iter().flat_map(|draft| &draft.left_out));
        sources.sort();
        sources.dedup();
        sources
    }

    /// Says whether the folder holds any C#.
    fn add_folder(&mut self, loader: &Loader, folder: &str) -> bool {
        // A solution most often stands at the top, and a large one takes as long as the search.
        let top = loader.disk.list(folder);
        let read_ahead = || top.files_ending(".sln").for_each(|it| _ = loader.solutions.read(&it));
        let (mut found, ()) = rayon::join(|| search(loader.disk, folder, |_| false), read_ahead);
        self.problems.append(&mut found.problems);
        let solutions: Vec<_> =
            found.solutions.par_iter().map(|path| loader.solutions.read(path)).collect();
        self.found_solutions.append(&mut found.solutions);
        self.problems.extend(solutions.iter().flat_map(|solution| solution.problems.clone()));
        if found.projects.is_empty() {
            found.projects.extend(solutions.iter().flat_map(|solution| solution.projects.clone()));
        }
        if found.projects.is_empty() {
            let sources: Vec<_> = found.sources().collect();
            let has_sources = !sources.is_empty();
            if let Some(compiled) = self.compiled.as_mut().filter(|_| !has_sources) {
                let files = libraries::found_in(&found);
                compiled.extend(files.iter().cloned());
                return !files.is_empty();
            }
            self.add_sources(loader, folder.to_owned(), sources);
            return has_sources;
        }
        self.projects.extend(found.projects.drain(..));
        self.searches.push(found);
        true
    }

    /// Says whether the file leads to any C#. None for a kind of file that is not supported.
    fn add_file(&mut self, loader: &Loader, file: String) -> Option<bool> {
        match paths::extension(&file).to_ascii_lowercase().as_str() {
            ".cs" => self.add_sources(loader, file.clone(), vec![file]),
            ".csproj" => self.add_project(file),
            ".sln" | ".slnx" | ".slnf" => {
                // Only for a solution that the user names is the configuration the solution's.
                let configuration = loader.options.configuration.as_deref();
                let solution = Solutions::new(loader.disk, configuration).read(&file);
                self.problems.extend(solution.problems.iter().cloned());
                solution.projects.iter().for_each(|project| self.add_project(project.clone()));
                let has_projects = !solution.projects.is_empty();
                self.named_solutions.push(solution);
                return Some(has_projects);
            }
            _ if libraries::is_compiled(&file) => drop(self.compiled.as_mut()?.insert(file)),
            _ => return None,
        }
        Some(true)
    }

    /// Any file of a project can put aspects on any other, so a part of one stands for the whole.
    fn add_sources(&mut self, loader: &Loader, named: String, sources: Vec<String>) {
        let given: FxHashSet<&String> = sources.iter().collect();
        let compiles_any = |project: &String| {
            let draft =
                Draft::from_document(loader, &Document::read(loader.disk, project), None, None);
            draft.sources.iter().any(|source| given.contains(source))
        };
        let above =
            paths::ancestors(&named).skip(1).filter_map(|folder| loader.disk.folder(folder));
        let nearest = above
            .map(|listing| listing.files_ending(".csproj").collect::<Vec<_>>())
            .find(|projects| !projects.is_empty());
        let owners: Vec<String> = nearest.into_iter().flatten().filter(compiles_any).collect();
        if owners.is_empty() {
            self.loose.insert(named, sources);
        }
        owners.into_iter().for_each(|project| self.add_project(project));
    }

    fn add_project(&mut self, project: String) {
        self.unsearched.insert(paths::folder_of(&project).to_owned());
        self.projects.insert(project);
    }

    fn widen_root(&mut self, folder: &str) {
        let root = self.root.get_or_insert_with(|| folder.to_owned());
        if let Some(shared) = paths::ancestors(folder).find(|above| paths::is_within(root, above)) {
            *root = shared.to_owned();
        }
    }
}
