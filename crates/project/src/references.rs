//! Finds the assemblies of `<Reference>` items and of `--reference`.

use std::path::PathBuf;

use crate::disk::Disk;
use crate::draft::Draft;
use crate::msbuild::Evaluation;
use crate::settings::simple_name;
use crate::{AssemblyReference, LoadError, Project, names, nuget, paths};

pub(crate) fn read_assemblies(draft: &mut Draft, evaluation: &Evaluation) {
    let (disk, folder) = (evaluation.disk, evaluation.folder());
    let reference_path = evaluation.properties.text("ReferencePath");
    let search_paths = evaluation.properties.text("AssemblySearchPaths");
    let searched: Vec<_> = (names::list(&reference_path).chain(names::list(&search_paths)))
        .filter_map(|written| disk.folder(&paths::join(folder, written)))
        .collect();
    for item in evaluation.items.of_kind("Reference") {
        let is_path = names::is_one_of(paths::extension(&item.spec), &[".dll", ".exe"]);
        let name = if is_path { paths::stem(&item.spec) } else { simple_name(&item.spec) };
        let hint = Some(item.metadata("HintPath")).filter(|hint| !hint.is_empty());
        let hint =
            hint.map(|hint| paths::join(folder, &hint)).or_else(|| is_path.then(|| item.path()));
        if hint.is_none() && is_part_of_framework(name) {
            continue;
        }
        let hinted = hint.as_deref().and_then(|hint| {
            disk.file(hint).or_else(|| nuget::find_moved_file(disk, &draft.restore, hint))
        });
        let found = hinted.or_else(|| {
            let in_folder = |listing: &std::sync::Arc<crate::listing::Listing>| {
                Some(listing.path_of(listing.find(&[name, ".dll"].concat())?))
            };
            searched.iter().find_map(in_folder)
        });
        if found.is_none() {
            draft.missing_hints.extend(hint.filter(|hint| !hint.contains("/packages/")));
        }
        draft.project.assembly_references.push(AssemblyReference {
            name: name.to_owned(),
            path: found.map(|path| paths::to_native(&path)),
            declared_at: Some(evaluation.place_of(item.element())),
        });
    }
}

/// The assemblies that the user supplies. A folder stands for the libraries in it.
pub(crate) fn supplied(
    disk: &Disk,
    given: &[PathBuf],
) -> Result<Vec<AssemblyReference>, LoadError> {
    let mut files = Vec::new();
    for reference in given {
        let missing = || LoadError::MissingReference(reference.clone());
        let path = paths::from_native(reference).ok_or_else(missing)?;
        match disk.file(&path) {
            Some(file) => files.push(file),
            None => files.extend(disk.folder(&path).ok_or_else(missing)?.files_ending(".dll")),
        }
    }
    Ok(files.iter().map(|file| AssemblyReference::found(file, None)).collect())
}

/// Adds the supplied assemblies and keeps one reference for each name, the best there is.
///
/// `from_source` names the assemblies that the project sees as source, itself included.
pub(crate) fn settle(project: &mut Project, supplied: &[AssemblyReference], from_source: &[&str]) {
    let from_source: rustc_hash::FxHashSet<_> = if supplied.is_empty() {
        Default::default()
    } else {
        from_source.iter().map(|name| name.to_ascii_lowercase()).collect()
    };
    let supplied =
        supplied.iter().filter(|given| !from_source.contains(&given.name.to_ascii_lowercase()));
    let references = &mut project.assembly_references;
    references.extend(supplied.cloned());
    references.sort_by(|left, right| names::compare(&left.name, &right.name));
    references.dedup_by(|later, first| {
        let is_repeat = names::same(&later.name, &first.name);
        if is_repeat && (first.path.is_none() || later.declared_at.is_none()) {
            first.path = later.path.take();
        }
        is_repeat
    });
    for package in project.packages.iter_mut().filter(|package| !package.is_restored) {
        let found = references.binary_search_by(|other| names::compare(&other.name, &package.id));
        package.is_restored = found.is_ok_and(|index| references[index].path.is_some());
    }
}

impl AssemblyReference {
    pub(crate) fn found(file: &str, declared_at: Option<crate::Place>) -> Self {
        Self { name: paths::stem(file).to_owned(), path: Some(paths::to_native(file)), declared_at }
    }
}

/// Whether a reference with no path is resolved from .NET itself.
fn is_part_of_framework(name: &str) -> bool {
    let first = name.split('.').next().unwrap_or(name);
    names::is_one_of(
        first,
        &["System", "Microsoft", "mscorlib", "netstandard", "Accessibility", "ReachFramework"],
    ) || ["Windows", "Presentation", "UIAutomation"]
        .iter()
        .any(|prefix| name.starts_with(prefix) && name == first)
}
