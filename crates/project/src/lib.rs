//! Solutions and projects, evaluated without MSBuild.
//!
//! This crate is internal to aspectlint: its API may change in any release.

mod cache;
mod disk;
mod draft;
mod framework;
#[doc(hidden)]
pub mod fuzzing;
mod glob;
mod graph;
mod libraries;
mod limits;
mod listing;
mod load;
mod model;
mod msbuild;
mod names;
mod nuget;
mod observations;
mod paths;
mod postsharp;
mod problem;
mod read;
mod references;
mod search;
mod selection;
mod settings;
mod solution;
mod source;
mod version;
mod walk;
mod weaving;
mod xml;

pub use load::{LoadError, load, load_libraries, load_many, load_observed};
pub use model::*;
pub use names::is_within;
pub use nuget::default_packages_folder;
pub use observations::Observations;
pub use read::{ReadError, open_file, read_file};
pub use settings::simple_name;
pub use source::read_for_display;
