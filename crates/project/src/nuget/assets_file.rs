//! `project.assets.json`, in which a restore records the packages that it chose.
//!
//! The file is build output. One that is damaged, or that came from another machine, is passed
//! over in favour of the global packages folder.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Dependency, Library};
use crate::disk::Disk;
use crate::draft::Draft;
use crate::limits::MAX_ASSETS_SIZE;
use crate::{names, paths};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct AssetsFile {
    targets: BTreeMap<String, BTreeMap<String, Entry>>,
    #[serde(default)]
    package_folders: BTreeMap<String, IgnoredAny>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Entry {
    r#type: String,
    dependencies: BTreeMap<String, String>,
    compile: BTreeMap<String, IgnoredAny>,
}

/// The packages that are on this machine, by their ids in lower case.
pub(super) fn read(disk: &Disk, path: &str, draft: &Draft) -> FxHashMap<String, Arc<Library>> {
    let Some(file) = parse(disk, path) else {
        return FxHashMap::default();
    };
    let own = file.package_folders.keys().map(|folder| paths::join(paths::folder_of(path), folder));
    let stores: Vec<_> = own.chain(draft.restore.stores.iter().cloned()).collect();
    // A slash marks the target of one runtime, which adds nothing that is compiled against.
    let targets = || file.targets.keys().map(String::as_str).filter(|name| !name.contains('/'));
    let target = (targets().find(|name| names::same(name, &draft.restore.target_framework)))
        .or_else(|| draft.framework.as_ref()?.nearest(targets()))
        .or_else(|| targets().next());
    let entries = target.and_then(|name| file.targets.get(name)).into_iter().flatten();
    entries
        .filter(|(_, entry)| entry.r#type != "project")
        .filter_map(|(name, entry)| {
            let name = name.to_ascii_lowercase();
            let package =
                stores.iter().find_map(|store| disk.folder(&paths::join(store, &name)))?;
            let files = entry.compile.keys().filter(|file| names::ends_with(file, ".dll"));
            let dependencies = entry.dependencies.iter().map(|(id, version)| Dependency {
                key: id.to_ascii_lowercase(),
                version: version.clone(),
                is_compiled_against: true,
            });
            let library = Library {
                assemblies: files
                    .filter_map(|file| disk.file(&paths::join(&package.path, file)))
                    .collect(),
                dependencies: dependencies.collect(),
                has_transitive_build: package.find("buildTransitive").is_some(),
            };
            Some((name.split_once('/')?.0.to_owned(), Arc::new(library)))
        })
        .collect()
}

fn parse(disk: &Disk, path: &str) -> Option<AssetsFile> {
    let bytes = disk.read(path, MAX_ASSETS_SIZE).ok()?;
    serde_json::from_str(&aspectlint_text::decode(&bytes, Default::default()).ok()?).ok()
}
