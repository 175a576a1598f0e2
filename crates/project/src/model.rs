//! The plain graph of projects that the rest of aspectlint sees. No MSBuild concept gets past it.

use std::path::PathBuf;

use aspectlint_text::CodePage;
use serde::{Deserialize, Serialize};

/// What the command line and the configuration file choose.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LoadOptions {
    pub configuration: Option<String>,
    pub framework: Option<String>,
    /// Added to each project's constants.
    pub defines: Vec<String>,
    /// Added only to the projects that the path selects, as a build's own constants are.
    pub requested_defines: Vec<String>,
    /// Global MSBuild properties.
    pub properties: Vec<(String, String)>,
    /// Assemblies that every project references.
    pub references: Vec<PathBuf>,
    /// For projects that set no `CodePage`.
    pub code_page: Option<CodePage>,
    /// NuGet's global packages folder.
    pub packages_folder: Option<PathBuf>,
    /// Whether to fill in [`Workspace::probes`].
    pub records_probes: bool,
}

/// All paths in it are absolute and normalised, in the letter case of the disk.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Workspace {
    /// The folder that output paths are relative to.
    pub root: PathBuf,
    /// Sorted by path, with stand-ins last. References between them never form a loop.
    pub projects: Vec<Project>,
    /// C# files in the searched folders that no project compiles or names.
    pub uncompiled_sources: Vec<PathBuf>,
    pub problems: Vec<Problem>,
    /// The tool's own configuration file and its text, for findings to point into. The caller sets it.
    pub settings_file: Option<(PathBuf, String)>,
    pub probes: Probes,
}

/// What loading asked of the disk, which tells what a copy of the tree must hold. Both are sorted.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Probes {
    /// The files and folders that were looked for, found or not, in the letter case of the question.
    pub paths: Vec<PathBuf>,
    pub listed_folders: Vec<PathBuf>,
}

/// An index into [`Workspace::projects`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ProjectId(pub u32);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Project {
    /// The assembly name.
    pub name: String,
    /// None for loose files.
    pub path: Option<PathBuf>,
    /// Whether the user's path selects it. The others were loaded only as references.
    pub is_requested: bool,
    /// Whether it only stands for a compiled library that the user named, its first reference.
    pub is_stand_in: bool,
    pub sources: Vec<PathBuf>,
    /// Sorted, with the framework's implicit symbols.
    pub constants: Vec<String>,
    pub code_page: CodePage,
    pub usings: Vec<GlobalUsing>,
    /// Every project that it compiles against or that those reference, nearest first.
    pub project_references: Vec<ProjectId>,
    /// Its own packages, and those that flow to it from referenced projects.
    pub packages: Vec<Package>,
    /// Compiled assemblies that it compiles against, found or not, its packages' included.
    pub assembly_references: Vec<AssemblyReference>,
    pub postsharp: Weaving,
    pub metalama: Weaving,
    /// Whether it holds tests of Metalama aspects: unrelated programs that are woven one by one.
    pub holds_aspect_tests: bool,
    /// `MetalamaRequireOrderedAspects`.
    pub requires_ordered_aspects: bool,
    /// `<Multicast>` entries of PostSharp's configuration files, in the order that they apply.
    pub xml_attributes: Vec<XmlAttribute>,
    /// Assembly names from `<InternalsVisibleTo>` items.
    pub internals_visible_to: Vec<String>,
    /// Whether `Nullable` lets a reference type take a `?`.
    pub has_nullable_context: bool,
    /// Whether a problem may have hidden sources or settings of this project.
    pub is_incomplete: bool,
}

impl Project {
    /// The major and minor version of a package, or of one whose id starts with that and a dot.
    pub fn version_of(&self, family: &str) -> Option<(u32, u32)> {
        let is_member = |id: &str| crate::names::is_within(id, family);
        self.packages.iter().filter(|it| is_member(&it.id)).min_by_key(|it| it.id.len()).and_then(
            |package| {
                let mut parts = package.version.as_ref()?.trim_start_matches('[').split(['.', '-']);
                Some((parts.next()?.parse().ok()?, parts.next()?.parse().unwrap_or(0)))
            },
        )
    }
}

/// An implicit using, or a `<Using>` item.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum GlobalUsing {
    Namespace(String),
    Static(String),
    Alias { alias: String, target: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Package {
    pub id: String,
    pub version: Option<String>,
    pub declared_at: Place,
    /// Whether its contents were found on this machine.
    pub is_restored: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssemblyReference {
    /// The simple assembly name.
    pub name: String,
    /// None when it was not found.
    pub path: Option<PathBuf>,
    /// None for `--reference`.
    pub declared_at: Option<Place>,
}

/// Whether a weaver runs when the project is built.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Weaving {
    /// Nothing in the project brings the weaver in.
    #[default]
    Absent,
    Enabled,
    /// A property such as `SkipPostSharp` switches it off.
    Disabled {
        property: String,
        set_at: Option<Place>,
    },
    /// There is no project file, or a part of it that could not be read may bring the weaver in.
    Unknown,
}

/// One element under `<Multicast>`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct XmlAttribute {
    /// The namespace of its `clr-namespace:` prefix, a dot, and the element's name.
    pub type_name: String,
    pub assembly: Option<String>,
    pub properties: Vec<(String, XmlValue)>,
    /// Counts from 1, and is the default `AttributePriority`.
    pub position: u32,
    pub place: Place,
    /// A condition on the element or around it that could not be evaluated.
    pub unknown_condition: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum XmlValue {
    Text(String),
    /// An expression that could not be evaluated, as written.
    Unknown(String),
}

/// A range of bytes in the decoded text of a project or configuration file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place {
    pub file: PathBuf,
    pub start: u32,
    pub end: u32,
    pub line: u32,
}

/// Something that could not be read. It costs only the part that is broken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub kind: ProblemKind,
    /// One sentence that names the cause.
    pub message: String,
    pub place: Place,
    pub project: Option<ProjectId>,
    /// The project that is missing. Problems that share it have one cause.
    pub missing_project: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProblemKind {
    /// A file or folder is malformed, unreadable, missing or past a limit.
    Unreadable,
    /// As `Unreadable`, but likely no fault that the owner would mend: an import that a build step
    /// supplies, MSBuild that we cannot evaluate, or a project that no solution builds.
    Minor,
    MissingProject,
    CircularReference,
}
