//! Which of a workspace's files are read.

use aspectlint_project::{Project, Weaving, Workspace};
use rayon::prelude::*;

use crate::cache::Cache;
use crate::catalog::is_weaver;
use crate::sources::{self, Request, Summarised};
use crate::{IndexOptions, compiled};

/// Which projects' sources are parsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    /// Those that aspects could reach, and what they reference.
    #[default]
    WeaverUsers,
    Everything,
}

pub(crate) fn select(workspace: &Workspace, selection: Selection) -> Vec<bool> {
    let projects = &workspace.projects;
    if selection == Selection::Everything {
        return vec![true; projects.len()];
    }
    let with_references = |index: usize| {
        std::iter::once(index)
            .chain(projects[index].project_references.iter().map(|it| it.0 as usize))
    };
    let spread = |is_user: &[bool]| {
        let mut is_selected = vec![false; projects.len()];
        for index in
            (0..projects.len()).filter(|&index| with_references(index).any(|it| is_user[it]))
        {
            with_references(index).for_each(|it| is_selected[it] = true);
        }
        is_selected
    };
    let mut is_user: Vec<bool> = projects.par_iter().map(names_weaver).collect();
    // The project files of the rest say nothing, but their code may still declare aspects.
    let undecided: Vec<usize> =
        (0..projects.len()).filter(|&it| !with_references(it).any(|it| is_user[it])).collect();
    let mentions = |&index: &usize| {
        projects[index].sources.par_iter().any(|path| sources::mentions_weaver(path))
    };
    for index in undecided.into_par_iter().filter(mentions).collect::<Vec<_>>() {
        is_user[index] = true;
    }
    spread(&is_user)
}

fn names_weaver(project: &Project) -> bool {
    let is_present =
        |weaving: &Weaving| matches!(weaving, Weaving::Enabled | Weaving::Disabled { .. });
    // A library that was not found may be the one with the aspects, and that draws a note.
    let is_telling = |name: &str| is_weaver(name) || name.contains("Aspect");
    is_present(&project.postsharp)
        || is_present(&project.metalama)
        || project.packages.iter().any(|package| is_telling(&package.id))
        || project.assembly_references.iter().any(|reference| is_telling(&reference.name))
        || compiled::may_bring_aspects(project)
}

/// The files of the selected projects, and then those that no project compiles.
pub(crate) struct Sources<'a> {
    pub(crate) requests: Vec<Request<'a>>,
    pub(crate) answers: Vec<Summarised>,
    pub(crate) compiled_count: usize,
}

pub(crate) fn read_sources<'a>(
    workspace: &'a Workspace,
    is_selected: &[bool],
    cache: &Cache,
    options: &IndexOptions<'_>,
) -> Sources<'a> {
    let selected =
        || workspace.projects.iter().enumerate().filter(|(index, _)| is_selected[*index]);
    let mut requests: Vec<Request<'_>> = selected()
        .flat_map(|(pack, project)| {
            project.sources.iter().map(move |path| Request { path, project, pack })
        })
        .collect();
    let compiled_count = requests.len();
    requests.par_extend(workspace.uncompiled_sources.par_iter().filter_map(|path| {
        let shared_depth = |project: &Project| {
            let own = project.path.as_deref().unwrap_or(&workspace.root).components();
            own.zip(path.components()).take_while(|(a, b)| a == b).count()
        };
        selected().next()?;
        sources::may_hold_assembly_attribute(path).then_some(())?;
        let (pack, project) = selected().min_by_key(|it| std::cmp::Reverse(shared_depth(it.1)))?;
        Some(Request { path, project, pack })
    }));
    let answers = sources::summarise_all(&requests, cache, options.progress.unwrap_or(&|_, _| {}));
    Sources { requests, answers, compiled_count }
}
