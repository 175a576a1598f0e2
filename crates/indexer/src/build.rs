//! The steps from a workspace to its graph.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use aspectlint_project::{ProjectId, Weaving, Workspace};
use aspectlint_summary::{ExprKind, FileSummary, Literal, Name, Span, TypeRef};
use rayon::prelude::*;

use crate::cache::Cache;
use crate::catalog::{self, Catalog, LIBRARIES, Presence};
use crate::compiled::{self, Compiled};
use crate::files::Contents;
use crate::graph::Friends;
use crate::selection::{Selection, Sources, read_sources, select};
use crate::sources::Summarised;
use crate::{
    Assembly, AssemblyId, AssemblyOrigin, File, FileId, Graph, Location, Problem, ProblemKind,
    attributes, bind, hierarchy, lower,
};

#[derive(Default)]
pub struct IndexOptions<'a> {
    pub selection: Selection,
    /// None switches the cache off.
    pub cache_folder: Option<PathBuf>,
    /// For a copy of a tree, the copy's root and the original's, whose cache then serves both.
    pub copy_of: Option<(&'a Path, &'a Path)>,
    /// Called with the number of files done and the number in all.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

pub fn index(workspace: Workspace, options: &IndexOptions<'_>) -> Graph {
    let is_selected = select(&workspace, options.selection);
    let owners = workspace.projects.iter().map(|it| it.path.as_deref().unwrap_or(&workspace.root));
    let original = |path: &Path| {
        let moved =
            options.copy_of.and_then(|(copy, to)| Some(to.join(path.strip_prefix(copy).ok()?)));
        moved.map_or_else(|| path.to_owned(), |it| it.components().collect())
    };
    let owners: Vec<PathBuf> = owners.map(original).collect();
    let owners = owners.iter().map(PathBuf::as_path);
    let libraries = LIBRARIES.iter().map(|library| Path::new(library.file_name));
    let cache = Cache::new(options.cache_folder.clone(), owners.chain(libraries));
    let mut graph = Graph {
        // The files of a copy are never seen again.
        cache: if options.copy_of.is_some() { cache.without_stamps() } else { cache },
        workspace: Workspace::default(),
        problems: Vec::new(),
        stray_attributes: Vec::new(),
        assemblies: Vec::new(),
        files: Vec::new(),
        project_files: Default::default(),
        names: Default::default(),
        derived: Default::default(),
    };
    let has_any = is_selected.contains(&true);
    let catalog = Catalog::new(workspace.projects.len());
    let (sources, ()) = rayon::join(
        || read_sources(&workspace, &is_selected, &graph.cache, options),
        || {
            if has_any {
                catalog.read_basics(&graph.cache)
            }
        },
    );
    let stray_files = graph.add_projects(&workspace, sources);
    if has_any {
        graph.add_libraries(&workspace, &is_selected, catalog);
    }
    graph.add_project_files(&workspace);
    graph.workspace = workspace;
    graph.set_visibility();
    graph.lower();
    graph.names = bind::NameTable::new(&graph);
    bind::bind_usings(&mut graph);
    hierarchy::bind_bases(&mut graph);
    attributes::bind_attributes(&mut graph, &stray_files);
    graph.problems.sort_by_key(|problem| problem.location);
    graph
}

impl Graph {
    /// Returns the files that no project compiles and that may hold assembly-level attributes.
    fn add_projects(&mut self, workspace: &Workspace, sources: Sources<'_>) -> Vec<FileId> {
        let Sources { requests, answers, compiled_count } = sources;
        for (project, index) in workspace.projects.iter().zip(0..) {
            let id = self
                .add_assembly(Name::from(&project.name), AssemblyOrigin::Project(ProjectId(index)));
            let assembly = &mut self.assemblies[id.index()];
            assembly.references = project.project_references.iter().map(|&it| it.into()).collect();
            assembly.is_incomplete = project.is_incomplete;
        }
        // With room for the project files and libraries that follow.
        self.files.reserve(requests.len() + 4 * workspace.projects.len() + 64);
        let mut stray_files = Vec::new();
        for (position, (request, answer)) in requests.iter().zip(answers).enumerate() {
            let assembly = AssemblyId(request.pack as u32);
            if position < compiled_count {
                self.add_part(assembly, request.path, answer);
            } else {
                stray_files.push(self.add_file(
                    assembly,
                    request.path,
                    answer.summary,
                    answer.contents,
                ));
            }
        }
        stray_files
    }

    fn add_libraries(&mut self, workspace: &Workspace, is_selected: &[bool], catalog: Catalog) {
        let summaries_of = |assembly: &Assembly| -> Vec<&FileSummary> {
            assembly.files.iter().map(|&file| &*self.file(file).summary).collect()
        };
        let summaries: Vec<Vec<&FileSummary>> = self.assemblies.iter().map(summaries_of).collect();
        let Compiled { libraries, of_project } = compiled::load(workspace, is_selected, &summaries);
        let wanted: Vec<Vec<bool>> =
            (workspace.projects.par_iter().zip(&summaries).zip(&of_project))
                .map(|((project, summaries), own)| {
                    let names = own.iter().flat_map(|&it| &libraries[it].reference_names);
                    catalog::referenced_libraries(project, names, summaries.iter().copied())
                })
                .collect();

        let first_compiled = self.assemblies.len();
        let first_built_in = first_compiled + libraries.len();
        let id_at = |start: usize| move |&index: &usize| AssemblyId((start + index) as u32);
        // A compiled library may derive from any built-in class, so with one of those all are read.
        let is_needed =
            |index: usize| first_built_in > first_compiled || wanted.iter().any(|it| it[index]);
        let built_in = catalog.finish(&self.cache, is_needed);
        let imports: Vec<_> = libraries.iter().map(|it| it.reference_names.clone()).collect();
        for library in libraries {
            let id =
                self.add_assembly(library.name, AssemblyOrigin::Compiled(library.path.clone()));
            self.assemblies[id.index()].references =
                library.references.iter().map(id_at(first_compiled)).collect();
            self.assemblies[id.index()].stand_in = library.stand_in.as_ref().map(id_at(0));
            let (summary, contents) = (Arc::new(library.summary), Contents::Compiled);
            let answer = Summarised { summary, contents, failure: library.failure };
            self.add_part(id, &library.path, answer);
        }
        for (library, answer) in LIBRARIES.iter().zip(built_in) {
            let id = self.add_assembly(library.name.into(), AssemblyOrigin::Catalog);
            self.add_part(id, Path::new(library.file_name), answer);
        }

        for index in first_compiled..self.assemblies.len() {
            let others = (first_built_in..self.assemblies.len()).filter(|&other| other != index);
            let others: Vec<_> = others.map(|other| AssemblyId(other as u32)).collect();
            self.assemblies[index].references.extend(others);
        }
        for (index, project) in workspace.projects.iter().enumerate().filter(|it| is_selected[it.0])
        {
            let closure = || {
                std::iter::once(index)
                    .chain(project.project_references.iter().map(|it| it.0 as usize))
            };
            let mut references = std::mem::take(&mut self.assemblies[index].references);
            let is_replaced = |references: &[AssemblyId], name: &str| {
                project.name.eq_ignore_ascii_case(name)
                    || references.iter().any(|&it| self[it].name.eq_ignore_ascii_case(name))
            };
            for library in closure().flat_map(|it| &of_project[it]).map(id_at(first_compiled)) {
                if !is_replaced(&references, &self[library].name) {
                    references.push(library);
                }
            }
            for (position, library) in LIBRARIES.iter().enumerate() {
                let is_visible = matches!(library.presence, Presence::Always)
                    || (closure().any(|it| wanted[it][position])
                        && !is_replaced(&references, library.name));
                references.extend(is_visible.then(|| id_at(first_built_in)(&position)));
            }
            self.assemblies[index].references = references;
        }
        self.link_to_sources(workspace, first_compiled, &imports);
    }

    /// Gives an id to each project and configuration file that the workspace mentions.
    fn add_project_files(&mut self, workspace: &Workspace) {
        for (project, index) in workspace.projects.iter().zip(0..) {
            let switches =
                [&project.postsharp, &project.metalama].into_iter().filter_map(|it| match it {
                    Weaving::Disabled { set_at, .. } => set_at.as_ref(),
                    _ => None,
                });
            let places = switches
                .chain(project.xml_attributes.iter().map(|attribute| &attribute.place))
                .chain(project.packages.iter().map(|package| &package.declared_at))
                .chain(project.assembly_references.iter().filter_map(|it| it.declared_at.as_ref()));
            let home = project.path.as_ref().unwrap_or(&workspace.root);
            for path in [home].into_iter().chain(places.map(|place| &place.file)) {
                self.add_project_file(AssemblyId(index), path);
            }
        }
        for problem in workspace.problems.iter().filter(|_| !workspace.projects.is_empty()) {
            self.add_project_file(
                problem.project.map_or(AssemblyId(0), Into::into),
                &problem.place.file,
            );
        }
        let first_requested = workspace.projects.iter().position(|it| it.is_requested);
        if let Some(((path, _), owner)) = workspace.settings_file.as_ref().zip(first_requested) {
            self.add_project_file(AssemblyId(owner as u32), path);
        }
    }

    fn add_project_file(&mut self, assembly: AssemblyId, path: &Path) {
        if !self.project_files.contains_key(path.as_os_str()) {
            let file = self.add_file(assembly, path, Arc::default(), Contents::Other);
            self.project_files.insert(path.into(), file);
        }
    }

    fn add_assembly(&mut self, name: Name, origin: AssemblyOrigin) -> AssemblyId {
        self.assemblies.push(Assembly {
            name,
            origin,
            references: Vec::new(),
            files: Vec::new(),
            is_incomplete: false,
            stand_in: None,
            precedence: Vec::new(),
            friends: Friends::Named(Vec::new()),
            global_imports: Default::default(),
            contents: Default::default(),
            attributes: Default::default(),
        });
        AssemblyId(self.assemblies.len() as u32 - 1)
    }

    /// Adds a file whose declarations belong to the assembly.
    fn add_part(&mut self, assembly: AssemblyId, path: &Path, answer: Summarised) {
        let syntax =
            answer.summary.problems.iter().map(|it| (ProblemKind::Syntax(it.kind), it.span));
        let problems: Vec<_> =
            answer.failure.map(|it| (it, Span::default())).into_iter().chain(syntax).collect();
        let file = self.add_file(assembly, path, answer.summary, answer.contents);
        self.assemblies[assembly.index()].files.push(file);
        self.assemblies[assembly.index()].is_incomplete |= !problems.is_empty();
        self.problems.extend(
            problems
                .into_iter()
                .map(|(kind, span)| Problem { kind, location: Location { file, span } }),
        );
    }

    fn add_file(
        &mut self,
        assembly: AssemblyId,
        path: &Path,
        summary: Arc<FileSummary>,
        contents: Contents,
    ) -> FileId {
        self.files.push(File::new(path.into(), assembly, summary, contents));
        FileId(self.files.len() as u32 - 1)
    }

    fn set_visibility(&mut self) {
        let of_assembly = |id: AssemblyId| {
            let mut precedence = vec![u32::MAX; self.assemblies.len()];
            for (seen, rank) in std::iter::once(&id).chain(&self[id].references).zip(0..) {
                precedence[seen.index()] = precedence[seen.index()].min(rank);
            }
            (self.friends(id), precedence)
        };
        let ids: Vec<AssemblyId> = self.assembly_ids().collect();
        let all: Vec<_> = ids.into_par_iter().map(of_assembly).collect();
        for (assembly, visibility) in self.assemblies.iter_mut().zip(all) {
            (assembly.friends, assembly.precedence) = visibility;
        }
    }

    /// Binding depends on the answer, so `InternalsVisibleTo` is recognised by its spelling.
    fn friends(&self, id: AssemblyId) -> Friends {
        let simple_name = |text: &str| Name::from(aspectlint_project::simple_name(text));
        let of_project =
            self.project(id).into_iter().flat_map(|project| &project.internals_visible_to);
        let mut names: Vec<Name> = of_project.map(|it| simple_name(it)).collect();
        for attribute in self[id].files.iter().flat_map(|&file| &self.file(file).summary.attributes)
        {
            let TypeRef::Named { segments, .. } = &attribute.name else { continue };
            if !segments.last().is_some_and(|it| it.name.starts_with("InternalsVisibleTo")) {
                continue;
            }
            match attribute.arguments.first().map(|argument| &argument.value.kind) {
                Some(ExprKind::Literal(Literal::String(text))) => names.push(simple_name(text)),
                _ => return Friends::Anybody,
            }
        }
        Friends::Named(names)
    }

    fn lower(&mut self) {
        let lower_one = |id: AssemblyId| {
            let assembly = &self[id];
            let project_file =
                self.project(id).map(|it| it.path.as_ref().unwrap_or(&self.workspace.root));
            let home = project_file
                .and_then(|path| self.project_files.get(path.as_os_str()))
                .or(assembly.files.first());
            lower::lower(&lower::Input {
                assembly: id,
                name: assembly.name,
                home: home.copied().unwrap_or(FileId(0)),
                files: assembly
                    .files
                    .iter()
                    .map(|&file| (file, &*self.file(file).summary))
                    .collect(),
            })
        };
        let ids: Vec<AssemblyId> = self.assembly_ids().collect();
        let outputs: Vec<_> = ids.into_par_iter().with_max_len(1).map(lower_one).collect();
        for (assembly, output) in self.assemblies.iter_mut().zip(outputs) {
            assembly.contents = output.declarations;
            for (file, types) in assembly.files.iter().zip(output.file_types) {
                self.files[file.0 as usize].types = types;
            }
        }
    }
}
