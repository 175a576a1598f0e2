//! The table of properties, with those that MSBuild itself provides.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{TOOLCHAIN, escape, unescape};
use crate::paths;
use crate::xml::Site;

pub(crate) struct Properties(FxHashMap<Box<[u8]>, Property>);

#[derive(Default)]
pub(crate) struct Property {
    /// With its `%xx` escapes.
    pub(crate) value: String,
    pub(crate) doubt: Option<Site>,
    /// The last assignment in the user's own files.
    pub(crate) set_at: Option<Site>,
    is_global: bool,
}

impl Properties {
    pub(super) fn new(globals: &[(String, String)]) -> Self {
        let mut table = FxHashMap::with_capacity_and_hasher(200, rustc_hash::FxBuildHasher);
        table.extend(globals.iter().map(|(name, value)| {
            (key(name), Property { value: value.clone(), is_global: true, ..Property::default() })
        }));
        Self(table)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Property> {
        let mut buffer = [0; 64];
        let Some(short) = buffer.get_mut(..name.len()) else {
            return self.0.get(&key(name));
        };
        short.copy_from_slice(name.as_bytes());
        short.make_ascii_lowercase();
        self.0.get(&*short)
    }

    /// The plain value, which is empty for a property that is not set.
    pub(crate) fn text(&self, name: &str) -> Cow<'_, str> {
        unescape(self.get(name).map_or("", |property| property.value.trim()))
    }

    pub(crate) fn is(&self, name: &str, value: &str) -> bool {
        self.text(name).eq_ignore_ascii_case(value)
    }

    pub(crate) fn doubt(&self, name: &str) -> Option<&Site> {
        self.get(name)?.doubt.as_ref()
    }

    /// Values that mention items, sorted. They are expanded only where an item uses them.
    pub(super) fn values_with_item_lists(&self) -> Vec<&str> {
        let values = self.0.values().map(|property| property.value.as_str());
        let mut values: Vec<_> = values.filter(|value| value.contains('@')).collect();
        values.sort_unstable();
        values
    }

    pub(super) fn set(
        &mut self,
        name: &str,
        value: String,
        doubt: Option<Site>,
        site: Option<Site>,
    ) {
        let property = self.0.entry(key(name)).or_default();
        if !property.is_global {
            let set_at = site.or(property.set_at.take());
            *property = Property { value, doubt, set_at, is_global: false };
        }
    }

    /// Records that an assignment may or may not happen. The value stays as it was.
    pub(super) fn cast_doubt(&mut self, name: &str, doubt: Site) {
        let property = self.0.entry(key(name)).or_default();
        if !property.is_global {
            property.doubt.get_or_insert(doubt);
        }
    }

    /// Lets the project change a global property, as `TreatAsLocalProperty` asks.
    pub(super) fn make_local(&mut self, name: &str) {
        if let Some(property) = self.0.get_mut(&key(name)) {
            property.is_global = false;
        }
    }
}

/// The escaped value of a property that MSBuild provides, for an element in `file`.
pub(super) fn provided(name: &str, project: &str, file: &str) -> Option<String> {
    if name.eq_ignore_ascii_case("OS") {
        return Some(if cfg!(windows) { "Windows_NT" } else { "Unix" }.to_owned());
    }
    if name.eq_ignore_ascii_case("VisualStudioVersion") {
        return Some("17.0".to_owned());
    }
    let name = crate::names::strip_prefix(name, "MSBuild")?.to_ascii_lowercase();
    let value = match name.as_str() {
        "projectfullpath" => project,
        "projectdirectory" | "startupdirectory" => paths::folder_of(project),
        "projectdirectorynoroot" => without_root(paths::folder_of(project)),
        "projectfile" => paths::file_name(project),
        "projectname" => paths::stem(project),
        "projectextension" => paths::extension(project),
        "thisfilefullpath" => file,
        "thisfiledirectory" => &paths::child(paths::folder_of(file), ""),
        "thisfiledirectorynoroot" => &paths::child(without_root(paths::folder_of(file)), ""),
        "thisfile" => paths::file_name(file),
        "thisfilename" => paths::stem(file),
        "thisfileextension" => paths::extension(file),
        "toolsversion" => "Current",
        "version" => "17.14.0",
        "assemblyversion" => "17.0",
        "runtimetype" if cfg!(windows) => "Full",
        "runtimetype" => "Core",
        "binpath" | "toolspath" | "toolspath32" | "toolspath64" | "extensionspath"
        | "extensionspath32" | "extensionspath64" | "sdkspath" | "programfiles32"
        | "frameworktoolspath" => TOOLCHAIN,
        _ => return None,
    };
    Some(escape(value).into_owned())
}

fn without_root(path: &str) -> &str {
    path.split_once('/').map_or(path, |(_, rest)| rest)
}

fn key(name: &str) -> Box<[u8]> {
    name.as_bytes().to_ascii_lowercase().into()
}
