//! From the shared flags to a resolved graph.
//!
//! What is built here is leaked on purpose: the process is about to end, and dropping a large
//! graph would take a noticeable part of the run.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use aspectlint_indexer::{AssemblyId, Graph, IndexOptions, ProblemKind, Selection, load_workspace};
use aspectlint_lints::policy::Policies;
use aspectlint_lints::{Context, wording};
use aspectlint_project::{LoadOptions, Project, Workspace};
use aspectlint_resolver::Resolution;

use crate::arguments::{Input, LoadArgs};
use crate::config::Config;
use crate::error::{Error, Result, Status};
use crate::output::{self, Progress};

/// The settings of one run: the flags laid over the configuration file.
pub(crate) struct Session {
    pub(crate) config: Config,
    pub(crate) load_options: LoadOptions,
    path: PathBuf,
    cache_folder: Option<PathBuf>,
}

impl Input {
    pub(crate) fn session(&self) -> Result<Session> {
        Session::new(&self.path, &self.load)
    }
}

impl Session {
    /// The search for the configuration file starts at `path`.
    pub(crate) fn new(path: &Path, args: &LoadArgs) -> Result<Self> {
        let config = Config::load(args.config.as_deref(), path)?;
        let split = |lists: &[String]| {
            let names = lists.iter().flat_map(|list| list.split([';', ',', ' ']));
            names.filter(|it| !it.is_empty()).map(str::to_owned).collect()
        };
        let non_empty = |value: &Option<String>| value.clone().filter(|it| !it.is_empty());
        let load_options = LoadOptions {
            configuration: non_empty(&args.configuration),
            framework: non_empty(&args.framework),
            defines: split(&config.file.constants),
            requested_defines: split(&args.define),
            properties: args.property.clone(),
            references: args.reference.iter().cloned().chain(config.references()).collect(),
            code_page: config.code_page,
            packages_folder: aspectlint_project::default_packages_folder(),
            records_probes: false,
        };
        let cache_folder = args.cache_dir.clone().or_else(default_cache_folder);
        let cache_folder = cache_folder.filter(|_| !args.no_cache);
        Ok(Self { config, load_options, path: path.to_owned(), cache_folder })
    }

    /// Loads, indexes and resolves the session's path.
    pub(crate) fn resolve(&self) -> Result<&'static Resolution<'static>> {
        Ok(resolve(self.index(self.load()?, Selection::WeaverUsers)))
    }

    pub(crate) fn load(&self) -> Result<Workspace> {
        let cache_folder = self.cache_folder.as_deref();
        Ok(self.without_excluded(load_workspace(&self.path, &self.load_options, cache_folder)?))
    }

    /// Loads several paths, which may also be assemblies and packages.
    pub(crate) fn load_libraries(&self, paths: &[PathBuf]) -> Result<Workspace> {
        Ok(self.without_excluded(aspectlint_project::load_libraries(paths, &self.load_options)?))
    }

    fn without_excluded(&self, mut workspace: Workspace) -> Workspace {
        for project in &mut workspace.projects {
            project.is_requested &=
                !project.path.as_ref().is_some_and(|it| self.config.is_excluded(it));
        }
        workspace
    }

    /// As [`resolve`](Self::resolve), with the policies. They also hold where no weaver is.
    pub(crate) fn context(&self) -> Result<Context<'static>> {
        let all = self.config.policies()?;
        if all.is_empty() {
            return Ok(Context::new(self.resolve()?));
        }
        let workspace = Workspace { settings_file: Some(self.config.source()), ..self.load()? };
        let sees_everything = self.covers_configuration(&workspace);
        let mut context = Context::new(resolve(self.index(workspace, Selection::Everything)));
        context.policies = Policies { all, sees_everything };
        Ok(context)
    }

    /// Whether the path selects all the projects that the configuration file is for.
    fn covers_configuration(&self, workspace: &Workspace) -> bool {
        let folder = self.config.folder();
        if folder.starts_with(&workspace.root) && !self.is_one_project() {
            return true;
        }
        let requested = workspace.projects.iter().filter(|it| it.is_requested);
        let requested: HashSet<&Path> = requested.filter_map(|it| it.path.as_deref()).collect();
        let is_searched = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_skipped =
                name.starts_with('.') || ["bin", "obj", "node_modules"].contains(&&*name);
            entry.depth() == 0 || !(is_skipped || self.config.is_excluded(entry.path()))
        };
        let entries = walkdir::WalkDir::new(folder).into_iter().filter_entry(is_searched).flatten();
        let mut projects = entries
            .filter(|it| it.path().extension().is_some_and(|it| it.eq_ignore_ascii_case("csproj")));
        !requested.is_empty() && projects.all(|it| requested.contains(it.path()))
    }

    /// Whether the path leaves out the projects that reference the one it names.
    pub(crate) fn is_one_project(&self) -> bool {
        let extension = self.path.extension().unwrap_or_default();
        ["csproj", "cs"].iter().any(|it| extension.eq_ignore_ascii_case(it)) && self.path.is_file()
    }

    pub(crate) fn index(&self, workspace: Workspace, selection: Selection) -> &'static Graph {
        self.index_copy(workspace, selection, None)
    }

    /// See [`IndexOptions::copy_of`].
    pub(crate) fn index_copy(
        &self,
        workspace: Workspace,
        selection: Selection,
        copy_of: Option<(&Path, &Path)>,
    ) -> &'static Graph {
        let progress = Progress::new();
        let options = IndexOptions {
            selection,
            copy_of,
            cache_folder: self.cache_folder.clone(),
            progress: Some(&|done, total| progress.update(done, total)),
        };
        Box::leak(Box::new(aspectlint_indexer::index(workspace, &options)))
    }
}

pub(crate) fn resolve(graph: &'static Graph) -> &'static Resolution<'static> {
    Box::leak(Box::new(aspectlint_resolver::resolve(graph)))
}

/// The projects that the user's path selects. No others are reported.
pub(crate) fn requested(graph: &Graph) -> impl Iterator<Item = (AssemblyId, &Project)> {
    graph.projects().filter(|(_, project)| project.is_requested)
}

/// Ends any command: saves the cache, and fails the run if we crashed on a file.
pub(crate) fn finish(graph: &Graph) -> Status {
    graph.save_cache();
    let mut status = Status::Success;
    for problem in &graph.problems {
        if let ProblemKind::Crash(cause) = &problem.kind {
            let path = wording::path(graph, &graph.file(problem.location.file).path);
            let error = Error::new(format!("aspectlint crashed on {path}: {cause}"));
            output::print_error(&error.help("this is a bug; please report it, with the file"));
            status = Status::Failure;
        }
    }
    status
}

/// Ends a command that only reports, and so has no finding in which to mention unreadable parts.
pub(crate) fn finish_report(graph: &Graph) -> Status {
    let sources = graph.problems.iter().map(|it| &*graph.file(it.location.file).path);
    let projects = graph.workspace.problems.iter().map(|it| it.place.file.as_path());
    let paths: std::collections::BTreeSet<&Path> = sources.chain(projects).collect();
    if let Some(first) = paths.first() {
        let others = match paths.len() - 1 {
            0 => String::new(),
            number => format!(" and {}", wording::count(number, "other file")),
        };
        output::print_note(&format!(
            "this may be incomplete, because of problems in {}{others}; `aspectlint check` lists them",
            wording::path(graph, first),
        ));
    }
    finish(graph)
}

fn default_cache_folder() -> Option<PathBuf> {
    let of_user = || match std::env::consts::OS {
        "windows" => folder_in("LOCALAPPDATA"),
        "macos" => Some(std::env::home_dir()?.join("Library/Caches")),
        _ => folder_in("XDG_CACHE_HOME")
            .filter(|folder| folder.is_absolute())
            .or_else(|| Some(std::env::home_dir()?.join(".cache"))),
    };
    folder_in("ASPECTLINT_CACHE_DIR").or_else(|| Some(of_user()?.join("aspectlint")))
}

fn folder_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_on_one_file_fails_the_run() {
        let demo = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/demo");
        let workspace = aspectlint_project::load(&demo, &LoadOptions::default()).unwrap();
        let mut graph = aspectlint_indexer::index(workspace, &IndexOptions::default());
        assert_eq!(finish(&graph), Status::Success);
        let location = graph[requested(&graph).next().unwrap().0.root()].location;
        let kind = ProblemKind::Crash("out of order".to_owned());
        graph.problems.push(aspectlint_indexer::Problem { kind, location });
        assert_eq!(finish(&graph), Status::Failure);
    }
}
