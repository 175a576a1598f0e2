//! The packages that a project declares, by `<PackageReference>` or in `packages.config`.

use rustc_hash::FxHashMap;

use super::store;
use crate::load::Loader;
use crate::msbuild::{Evaluation, Item};
use crate::xml::Document;
use crate::{Package, paths};

#[derive(Default)]
pub(crate) struct Restore {
    pub(crate) packages: Vec<PackageUse>,
    /// Only then does NuGet give the project the packages of those that it references.
    pub(crate) uses_package_references: bool,
    pub(super) target_framework: String,
    pub(super) assets_file: Option<String>,
    /// Global packages folders that exist.
    pub(super) stores: Vec<String>,
    /// Folders named `packages` above the project.
    pub(super) config_folders: Vec<String>,
}

pub(crate) struct PackageUse {
    pub(crate) package: Package,
    /// The id in lower case.
    pub(crate) key: String,
    pub(crate) assets: Assets,
    /// What goes on to the projects that reference this one.
    pub(crate) passed_on: Assets,
    pub(crate) is_from_config: bool,
    /// False under a condition that could not be evaluated.
    pub(crate) is_certain: bool,
}

bitflags::bitflags! {
    /// The parts of a package that matter here.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(crate) struct Assets: u8 {
        const COMPILE = 1;
        const BUILD = 2;
        const BUILD_TRANSITIVE = 4;
    }
}

impl Assets {
    /// What the item's project gets, and what of that it passes on.
    pub(crate) fn of_item(item: &Item) -> (Self, Self) {
        let read = |name, default| Self::parse(&item.metadata(name)).unwrap_or(default);
        let received = read("IncludeAssets", Self::all()) - read("ExcludeAssets", Self::empty());
        (received, received - read("PrivateAssets", Self::BUILD))
    }

    /// None for an empty list.
    pub(super) fn parse(list: &str) -> Option<Self> {
        let names = list.split([';', ',']).map(str::trim).filter(|name| !name.is_empty());
        names
            .map(|name| match name.to_ascii_lowercase().as_str() {
                "all" => Self::all(),
                "compile" => Self::COMPILE,
                "build" => Self::BUILD,
                "buildtransitive" => Self::BUILD | Self::BUILD_TRANSITIVE,
                _ => Self::empty(),
            })
            .reduce(Self::union)
    }
}

pub(crate) fn read_restore(loader: &Loader, evaluation: &mut Evaluation) -> Restore {
    let (disk, folder, properties) = (evaluation.disk, evaluation.folder(), &evaluation.properties);
    let own_store = Some(properties.text("RestorePackagesPath")).filter(|path| !path.is_empty());
    let stores = (own_store.map(|path| paths::join(folder, &path)).into_iter())
        .chain(loader.options.packages_folder.as_deref().and_then(paths::from_native));
    let packages = package_references(evaluation);
    let uses_package_references = evaluation.uses_sdk
        || !packages.is_empty()
        || properties.is("RestoreProjectStyle", "PackageReference");
    let mut restore = Restore {
        packages,
        uses_package_references,
        target_framework: properties.text("TargetFramework").into_owned(),
        stores: stores.filter_map(|path| Some(disk.folder(&path)?.path.clone())).collect(),
        ..Restore::default()
    };
    if uses_package_references {
        restore.assets_file = assets_file(evaluation);
    }
    // NuGet ignores the file beside package references.
    if restore.packages.is_empty() {
        read_packages_config(evaluation, &mut restore);
    }
    restore
}

fn package_references(evaluation: &Evaluation) -> Vec<PackageUse> {
    let central: FxHashMap<_, _> = (evaluation.items.of_kind("PackageVersion").iter())
        .map(|item| (item.spec.to_ascii_lowercase(), item))
        .collect();
    let is_central = !evaluation.properties.is("ManagePackageVersionsCentrally", "false");
    let global = evaluation.items.of_kind("GlobalPackageReference").iter().filter(|_| is_central);
    let mut seen = rustc_hash::FxHashSet::default();
    (evaluation.items.of_kind("PackageReference").iter().chain(global))
        .filter_map(|item| {
            let key =
                Some(item.spec.to_ascii_lowercase()).filter(|key| seen.insert(key.clone()))?;
            let version = (["VersionOverride", "Version"].iter().map(|name| item.metadata(name)))
                .chain(central.get(&key).map(|item| item.metadata("Version")))
                .find(|version| !version.is_empty());
            let (assets, passed_on) = if item.element().is("GlobalPackageReference") {
                (Assets::BUILD | Assets::BUILD_TRANSITIVE, Assets::empty())
            } else {
                Assets::of_item(item)
            };
            let declared_at = evaluation.place_of(item.element());
            let package =
                Package { id: item.spec.clone(), version, declared_at, is_restored: false };
            let is_certain = item.doubt().is_none();
            Some(PackageUse { package, key, assets, passed_on, is_from_config: false, is_certain })
        })
        .collect()
}

fn assets_file(evaluation: &Evaluation) -> Option<String> {
    let (properties, folder) = (&evaluation.properties, evaluation.folder());
    let artifacts = match properties.text("ArtifactsPath") {
        path if !path.is_empty() => Some(paths::join(folder, &path)),
        _ if properties.is("UseArtifactsOutput", "true") => Some(paths::join(
            folder,
            &format!("{}/../artifacts", properties.text("DirectoryBuildPropsPath")),
        )),
        _ => None,
    };
    let in_artifacts = artifacts.map(|path| format!("{path}/obj/{}", paths::stem(evaluation.path)));
    let beside = paths::join(folder, &properties.text("MSBuildProjectExtensionsPath"));
    let mut folders = in_artifacts.into_iter().chain([beside]);
    folders.find_map(|folder| evaluation.disk.file(&paths::child(&folder, "project.assets.json")))
}

fn read_packages_config(evaluation: &mut Evaluation, restore: &mut Restore) {
    let (disk, folder) = (evaluation.disk, evaluation.folder());
    let own_name = format!("packages.{}.config", paths::stem(evaluation.path).replace(' ', "_"));
    let names = [own_name.as_str(), "packages.config"];
    let Some(path) = names.iter().find_map(|name| disk.file(&paths::child(folder, name))) else {
        return;
    };
    let solution_folder = evaluation.properties.text("SolutionDir");
    let above =
        paths::ancestors(folder).chain(Some(&*solution_folder).filter(|it| paths::is_rooted(it)));
    let mut listings: Vec<_> =
        above.filter_map(|above| disk.folder(&paths::join(above, "packages"))).collect();
    listings.dedup_by(|later, first| later.path == first.path);
    restore.config_folders = listings.iter().map(|listing| listing.path.clone()).collect();

    let document = Document::read(disk, &path);
    evaluation.problems.extend(document.problem());
    for element in document.root().into_iter().flat_map(|root| root.children()) {
        let Some(id) = element.attribute("id").filter(|_| element.is("package")) else {
            continue;
        };
        let version = element.attribute("version").unwrap_or_default();
        let is_restored =
            listings.iter().any(|listing| listing.find(&format!("{id}.{version}")).is_some())
                || (!restore.stores.is_empty()
                    && store::package_folder(disk, &restore.stores, &id, &format!("[{version}]"))
                        .is_some());
        let version = Some(version.into_owned()).filter(|version| !version.is_empty());
        restore.packages.push(PackageUse {
            key: id.to_ascii_lowercase(),
            package: Package {
                id: id.into_owned(),
                version,
                declared_at: element.place(),
                is_restored,
            },
            assets: Assets::all(),
            passed_on: Assets::empty(),
            is_from_config: true,
            is_certain: true,
        });
    }
}
