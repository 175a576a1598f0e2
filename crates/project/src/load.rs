//! Loads a workspace: from the user's paths to the finished graph of projects.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::disk::Disk;
use crate::draft::Draft;
use crate::graph::Graph;
use crate::nuget::Store;
use crate::selection::Selection;
use crate::solution::Solutions;
use crate::{
    LoadOptions, Observations, Problem, ProjectId, Workspace, libraries, paths, references,
};

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("`{}` does not exist", .0.display())]
    Missing(PathBuf),
    #[error("there is no C# in `{}`", .0.display())]
    NoCSharp(PathBuf),
    #[error("`{}` is not a folder, a solution, a C# project or a C# file", .0.display())]
    Unsupported(PathBuf),
    #[error("there is no C#, assembly or package in `{}`", .0.display())]
    NoLibrary(PathBuf),
    #[error("nothing could be loaded from `{}`: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: String },
    #[error("the reference `{}` does not exist", .0.display())]
    MissingReference(PathBuf),
}

/// Loads a folder, a solution, a project or one C# file, and every project that it references.
pub fn load(path: &Path, options: &LoadOptions) -> Result<Workspace, LoadError> {
    load_many(&[path.to_owned()], options)
}

/// Loads several paths as one workspace, whose root is the folder that they share.
pub fn load_many(paths: &[PathBuf], options: &LoadOptions) -> Result<Workspace, LoadError> {
    let disk = disk_for(paths, options);
    let workspace = load_into(&disk, Selection::default(), paths, options);
    rayon::spawn(move || drop(disk));
    workspace
}

/// As [`load`], with all that the result depends on besides the arguments.
pub fn load_observed(
    path: &Path,
    options: &LoadOptions,
) -> Result<(Workspace, Observations), LoadError> {
    let paths = [path.to_owned()];
    let disk = disk_for(&paths, options).observed();
    Ok((load_into(&disk, Selection::default(), &paths, options)?, disk.observations()))
}

/// As [`load_many`], but a path may also be an assembly, a package, or a folder of those.
pub fn load_libraries(paths: &[PathBuf], options: &LoadOptions) -> Result<Workspace, LoadError> {
    load_into(&disk_for(paths, options), Selection::with_compiled(), paths, options).map_err(
        |error| match error {
            LoadError::NoCSharp(path) | LoadError::Unsupported(path) => LoadError::NoLibrary(path),
            other => other,
        },
    )
}

fn disk_for(paths: &[PathBuf], options: &LoadOptions) -> Disk {
    let named = paths.iter().chain(&options.references).chain(&options.packages_folder);
    let mut disk = Disk::new(named.filter_map(|path| paths::from_native(path)).collect());
    if options.records_probes {
        disk.record_probes();
    }
    disk
}

fn load_into(
    disk: &Disk,
    mut selection: Selection,
    paths: &[PathBuf],
    options: &LoadOptions,
) -> Result<Workspace, LoadError> {
    let loader = Loader::new(disk, options);
    for path in paths {
        selection.add(&loader, path)?;
    }
    let supplied = references::supplied(disk, &options.references)?;
    let drafts = loader.evaluate(&selection);
    let graph = Graph::new(drafts);
    let (uncompiled, inflows) = rayon::join(
        || selection.uncompiled_sources(disk, graph.drafts()),
        || graph.inflows(&loader),
    );
    let (mut projects, mut problems) = graph.finish(inflows, &supplied);
    if let Some(files) = &selection.compiled {
        libraries::add(&mut projects, files, &supplied);
    }
    problems.append(&mut selection.problems);

    // A broken file that many projects share is one problem, kept with a requested project.
    let is_requested = |id: ProjectId| projects[id.0 as usize].is_requested;
    let rank = |problem: &Problem| problem.project.map(|id| (!is_requested(id), id));
    problems.sort_by(|left, right| {
        (&left.place, &left.message, rank(left)).cmp(&(&right.place, &right.message, rank(right)))
    });
    problems.dedup_by(|later, first| later.place == first.place && later.message == first.message);
    Ok(Workspace {
        root: paths::to_native(&selection.root.unwrap_or_default()),
        projects,
        uncompiled_sources: uncompiled.iter().map(|path| paths::to_native(path)).collect(),
        problems,
        settings_file: None,
        probes: disk.probes(),
    })
}

/// What all the projects of one run share.
pub(crate) struct Loader<'a> {
    pub(crate) disk: &'a Disk,
    pub(crate) options: &'a LoadOptions,
    pub(crate) solutions: Solutions<'a>,
    pub(crate) store: Store<'a>,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(disk: &'a Disk, options: &'a LoadOptions) -> Self {
        Self { disk, options, solutions: Solutions::new(disk, None), store: Store::new(disk) }
    }

    /// Evaluates the selected projects, then those that they reference, a wave at a time.
    fn evaluate(&self, selection: &Selection) -> Vec<Draft> {
        let loose = selection.loose.iter().map(|(path, sources)| Draft::loose(self, path, sources));
        let mut drafts: Vec<_> = loose.collect();
        let mut seen: FxHashSet<_> = selection.projects.iter().cloned().collect();
        let mut wave: Vec<_> = selection.projects.iter().map(|path| (path.clone(), None)).collect();
        while !wave.is_empty() {
            let first = drafts.len();
            drafts.par_extend(wave.par_drain(..).with_max_len(1).map(|(path, used_by)| {
                let solution = selection.solution_of(self, &path);
                let document = crate::xml::Document::read(self.disk, &path);
                let mut draft = Draft::from_document(self, &document, solution.as_deref(), used_by);
                draft.project.is_requested = selection.projects.contains(&path);
                if solution.is_none()
                    && !selection.found_solutions.is_empty()
                    && document.cause_of_damage().is_none()
                {
                    let unreadable = draft
                        .problems
                        .iter_mut()
                        .filter(|it| it.kind == crate::ProblemKind::Unreadable);
                    unreadable.for_each(|problem| problem.kind = crate::ProblemKind::Minor);
                }
                draft
            }));
            for draft in &drafts[first..] {
                let unseen = draft.links.iter().filter(|link| !seen.contains(&link.path));
                for link in unseen.collect::<Vec<_>>() {
                    if seen.insert(link.path.clone()) {
                        wave.push((link.path.clone(), draft.framework.clone()));
                    }
                }
            }
        }
        drafts.sort_by(|left, right| left.project.path.cmp(&right.project.path));
        for draft in drafts.iter_mut().filter(|draft| draft.project.is_requested) {
            draft.project.constants.extend_from_slice(&self.options.requested_defines);
        }
        drafts
    }
}
