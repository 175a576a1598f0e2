//! NuGet's global packages folder, which holds each package at `id/version`.

use std::sync::Arc;

use super::{Assets, Dependency, Library};
use crate::cache::Cache;
use crate::disk::Disk;
use crate::framework::Framework;
use crate::listing::Listing;
use crate::xml::Element;
use crate::{paths, version};

/// Remembers each package for all the projects of one framework.
pub(crate) struct Store<'a> {
    disk: &'a Disk,
    libraries: Cache<Option<Arc<Library>>>,
}

impl<'a> Store<'a> {
    pub(crate) fn new(disk: &'a Disk) -> Self {
        Self { disk, libraries: Cache::default() }
    }

    pub(super) fn find(
        &self,
        stores: &[String],
        id: &str,
        version: &str,
        framework: Option<&Framework>,
    ) -> Option<Arc<Library>> {
        if stores.is_empty() {
            return None;
        }
        self.libraries.get_or_compute(
            &format!("{} {id} {version} {framework:?}", stores.join(" ")),
            || {
                let package = self.disk.list(&package_folder(self.disk, stores, id, version)?);
                let assemblies = ["ref", "lib"]
                    .iter()
                    .find_map(|kind| self.assemblies(&package, kind, framework));
                Some(Arc::new(Library {
                    assemblies: assemblies.unwrap_or_default(),
                    dependencies: self.dependencies(&package, framework).unwrap_or_default(),
                    has_transitive_build: package.find("buildTransitive").is_some(),
                }))
            },
        )
    }

    fn assemblies(
        &self,
        package: &Listing,
        kind: &str,
        framework: Option<&Framework>,
    ) -> Option<Vec<String>> {
        let listing = self.disk.list(&package.path_of(package.find(kind)?));
        let files = match nearest(framework, listing.folders().map(|entry| entry.name.as_str())) {
            Some(name) => self.disk.list(&paths::child(&listing.path, name)),
            None if kind == "lib" => listing,
            None => return None,
        };
        Some(files.files_ending(".dll").collect())
    }

    fn dependencies(
        &self,
        package: &Listing,
        framework: Option<&Framework>,
    ) -> Option<Vec<Dependency>> {
        let document = self.disk.document(&package.files_ending(".nuspec").next()?);
        let all = document.root()?.descendants().find(|element| element.is("dependencies"))?;
        let groups: Vec<_> = (all.children().filter(|element| element.is("group")))
            .map(|group| (group.attribute("targetFramework").unwrap_or_default(), group))
            .collect();
        let chosen =
            nearest(framework, groups.iter().map(|(name, _)| name.as_ref())).unwrap_or_default();
        let group = groups.iter().find(|(name, _)| name == chosen).map_or(all, |(_, group)| *group);
        Some(group.children().filter_map(dependency).collect())
    }
}

pub(super) fn package_folder(
    disk: &Disk,
    stores: &[String],
    id: &str,
    version: &str,
) -> Option<String> {
    stores.iter().find_map(|store| {
        let store = disk.list(store);
        let versions = disk.list(&store.path_of(store.find(id)?));
        let chosen = version::choose(version, versions.folders().map(|entry| entry.name.as_str()))?;
        Some(paths::child(&versions.path, chosen))
    })
}

/// NuGet lets modern projects fall back on .NET Framework libraries, and a framework that is
/// not known here, such as Xamarin's, can use .NET Standard.
fn nearest<'a>(
    framework: Option<&Framework>,
    names: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let names: Vec<_> = names.collect();
    let nearest_to = |framework: &Framework| framework.nearest(names.iter().copied());
    framework.and_then(nearest_to).or_else(|| match framework {
        Some(framework) if framework.identifier() == ".NETFramework" => None,
        Some(_) => nearest_to(&Framework::parse("net481")?),
        None => nearest_to(&Framework::parse("netstandard2.1")?),
    })
}

fn dependency(element: Element) -> Option<Dependency> {
    let assets = |name| Assets::parse(&element.attribute(name)?);
    let assets = assets("include").unwrap_or(Assets::all()) - assets("exclude").unwrap_or_default();
    Some(Dependency {
        key: element.attribute("id")?.to_ascii_lowercase(),
        version: element.attribute("version").unwrap_or_default().into_owned(),
        is_compiled_against: assets.contains(Assets::COMPILE),
    })
}
