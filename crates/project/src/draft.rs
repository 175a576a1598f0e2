//! One project as its own files describe it, before anything flows in from its references.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::framework::Framework;
use crate::glob::Glob;
use crate::load::Loader;
use crate::msbuild::{Evaluation, is_restored_path};
use crate::nuget::{self, Assets, Restore};
use crate::postsharp::Configuration;
use crate::problem::quote_path;
use crate::solution::Solution;
use crate::weaving::{self, Switches};
use crate::xml::Document;
use crate::{AssemblyReference, Place, Problem, Project, names, paths, references, settings};

#[derive(Default)]
pub(crate) struct Draft {
    /// The project file, or for loose files the path that selected them.
    pub(crate) path: String,
    /// What is known so far.
    pub(crate) project: Project,
    pub(crate) sources: Vec<String>,
    pub(crate) left_out: Vec<Glob>,
    pub(crate) has_unknown_sources: bool,
    pub(crate) framework: Option<Framework>,
    pub(crate) links: Vec<Link>,
    /// The `HintPath`s that lead nowhere, which may name the output of another project.
    pub(crate) missing_hints: Vec<String>,
    pub(crate) restore: Restore,
    pub(crate) switches: Switches,
    pub(crate) postsharp: Configuration,
    pub(crate) problems: Vec<Problem>,
}

/// A reference to a C# project that exists.
pub(crate) struct Link {
    pub(crate) path: String,
    pub(crate) place: Place,
    /// What reaches this project from the other's packages.
    pub(crate) received: Assets,
    /// What of that goes on to the projects that reference this one.
    pub(crate) passed_on: Assets,
}

impl Draft {
    /// `used_by` is the framework of the project whose reference brought this one in.
    pub(crate) fn from_document(
        loader: &Loader,
        document: &Arc<Document>,
        solution: Option<&Solution>,
        used_by: Option<Framework>,
    ) -> Self {
        let mut evaluation =
            settings::evaluate_properties(loader, document, solution, used_by.as_ref());
        evaluation.read_items();
        let mut draft = Self { path: document.path.clone(), ..Self::default() };
        draft.framework = settings::framework(&evaluation);
        draft.restore = nuget::read_restore(loader, &mut evaluation);
        draft.read_sources(&mut evaluation, document);
        draft.read_links(&mut evaluation);
        references::read_assemblies(&mut draft, &evaluation);

        let (project, options) = (&mut draft.project, loader.options);
        let name = evaluation.properties.text("AssemblyName");
        let is_named = !name.is_empty() && evaluation.properties.doubt("AssemblyName").is_none();
        project.name = if is_named { &name } else { paths::stem(&draft.path) }.to_owned();
        project.path = Some(paths::to_native(&draft.path));
        project.constants = settings::constants(&mut evaluation, draft.framework.as_ref());
        project
            .constants
            .extend(options.defines.iter().flat_map(|text| settings::split_constants(text)));
        project.code_page =
            settings::code_page(&mut evaluation).or(options.code_page).unwrap_or_default();
        project.usings = settings::usings(&evaluation);
        project.internals_visible_to = settings::internals_visible_to(&evaluation);
        project.requires_ordered_aspects =
            evaluation.properties.is("MetalamaRequireOrderedAspects", "true");
        project.has_nullable_context =
            names::is_one_of(&evaluation.properties.text("Nullable"), &["enable", "annotations"]);
        draft.switches = Switches::read(&evaluation, &draft.project.constants);
        draft.postsharp = Configuration::of_project(&evaluation);
        draft.problems = evaluation.problems;
        draft
    }

    pub(crate) fn loose(loader: &Loader, path: &str, sources: &[String]) -> Self {
        let is_file = sources.iter().any(|source| source == path);
        let (name, folder) = if is_file {
            (paths::stem(path), paths::folder_of(path))
        } else {
            (paths::file_name(path), path)
        };
        let options = loader.options;
        let mut constants = settings::loose_constants(options);
        constants.extend(options.defines.iter().flat_map(|text| settings::split_constants(text)));
        let project = Project {
            name: name.to_owned(),
            is_requested: true,
            constants,
            code_page: options.code_page.unwrap_or_default(),
            ..Project::default()
        };
        Self {
            path: path.to_owned(),
            project,
            sources: sources.to_vec(),
            switches: Switches { may_hide_weaver: true, ..Switches::default() },
            postsharp: Configuration::of_folder(loader.disk, folder, options),
            ..Self::default()
        }
    }

    fn read_sources(&mut self, evaluation: &mut Evaluation, document: &Document) {
        self.has_unknown_sources = !evaluation.problems.is_empty();
        self.left_out = std::mem::take(&mut evaluation.items.left_out);
        let items = evaluation.items.take("Compile");
        let mut missing = Vec::new();
        for item in items.iter().filter(|item| names::ends_with(&item.spec, ".cs")) {
            let path = item.path();
            if item.is_from_wildcard {
                // macOS leaves a `._` file beside each file that it copies to a foreign disk.
                self.sources
                    .extend(Some(path).filter(|path| !paths::file_name(path).starts_with("._")));
            } else if let Some(file) = evaluation.disk.file(&path) {
                self.sources.push(file);
            } else if item.doubt().is_none()
                && !is_restored_path(&paths::relative(&path, evaluation.folder()))
            {
                missing.push(item);
            }
        }
        if let Some((first, others)) = missing.split_first() {
            let name = quote_path(&first.path(), evaluation.folder());
            let message = match others.len() {
                0 => format!("the source file {name} does not exist"),
                count => format!(
                    "the source file {name} and {count} more that the project lists do not exist"
                ),
            };
            evaluation.report(first.element(), message);
        }
        if document.cause_of_damage().is_some() && self.sources.is_empty() {
            // The damage came before the list of sources, so the folder is the best guess.
            let is_foreign = |listing: &crate::listing::Listing| {
                listing.files_ending(".csproj").next().is_some()
            };
            self.sources.extend(
                crate::search::search(evaluation.disk, evaluation.folder(), is_foreign).sources(),
            );
        }
        if weaving::imports_aspect_testing(evaluation)
            || self.restore.packages.iter().any(|used| weaving::is_aspect_testing(&used.package.id))
        {
            // That package's targets take the expected outputs of tests out of the compilation.
            let outputs = ["**/*.t.cs", "**/*.i.cs", "**/*.ct.cs"]
                .map(|pattern| Glob::new(evaluation.folder(), pattern));
            // A project can take its tests from the folder of another.
            let is_output =
                |path: &str| [".t.cs", ".i.cs", ".ct.cs"].iter().any(|end| path.ends_with(end));
            self.sources.retain(|path| !is_output(path));
            self.left_out.extend(outputs);
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(self.sources.len(), FxBuildHasher);
        let is_first: Vec<_> = self.sources.iter().map(|path| seen.insert(path.as_str())).collect();
        let mut is_first = is_first.into_iter();
        self.sources.retain(|_| is_first.next().unwrap_or(true));
    }

    fn read_links(&mut self, evaluation: &mut Evaluation) {
        for item in evaluation.items.take("ProjectReference") {
            if names::same(&item.metadata("ReferenceOutputAssembly"), "false") {
                continue;
            }
            let (path, place) = (item.path(), evaluation.place_of(item.element()));
            evaluation.may_hide_weaver |= item.doubt().is_some();
            if !names::ends_with(&path, ".csproj") {
                if names::is_one_of(paths::extension(&path), &[".vbproj", ".fsproj", ".vcxproj"]) {
                    let name = paths::stem(&path).to_owned();
                    let reference =
                        AssemblyReference { name, path: None, declared_at: Some(place) };
                    self.project.assembly_references.push(reference);
                }
            } else if let Some(path) = evaluation.disk.file(&path) {
                let (received, passed_on) = Assets::of_item(&item);
                self.links.push(Link { path, place, received, passed_on });
            } else if let Some(doubt) = item.doubt() {
                evaluation.report_doubt(doubt, "which projects are referenced");
            } else {
                evaluation.may_hide_weaver |= self.restore.uses_package_references;
                evaluation.add_problem(Problem::missing_project(place, &path, evaluation.folder()));
            }
        }
    }
}
