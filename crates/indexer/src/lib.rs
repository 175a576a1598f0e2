//! The declaration graph: bound names, constants, containment, inheritance and overrides.
//!
//! [`index`] reads the files of a workspace and gives a [`Graph`], which is immutable and can be
//! shared between threads. Base types and attribute classes are bound at once; a type's members,
//! signatures, arguments, override maps and bodies are worked out when somebody asks. Nothing here
//! knows how a weaver behaves.
//!
//! One class can exist several times: in source, in a compiled assembly, and in the catalog. A
//! name binds to the first of these that the project can see. The others are its *twins*, so
//! questions about a well-known class go by full name, as [`Graph::is_a`] does.
//!
//! This crate is internal to aspectlint: its API may change in any release.

mod attributes;
mod bind;
mod build;
mod cache;
mod catalog;
mod compiled;
mod constants;
mod decl;
mod files;
mod graph;
mod hierarchy;
mod lower;
mod members;
mod names;
mod overrides;
mod selection;
mod sources;
mod stamp;
mod types;
mod workspace;

pub use attributes::{Arguments, AttributeId, AttributeKind, StrayAttribute};
pub use bind::{Site, Symbol};
pub use build::{IndexOptions, index};
pub use constants::Constant;
pub use decl::{Accessibility, Decl, DeclId, DeclKind, Implicit, MethodKind};
pub use files::{File, FileId, Location, Problem, ProblemKind, SourceText};
pub use graph::{Assembly, AssemblyId, AssemblyOrigin, Graph};
pub use members::ParameterList;
pub use selection::Selection;
pub use types::{Truth, Type, TypeList};
pub use workspace::load_workspace;

/// A well-known name as a [`Name`](aspectlint_summary::Name), interned once.
#[macro_export]
macro_rules! name {
    ($text:expr) => {{
        static NAME: std::sync::LazyLock<aspectlint_summary::Name> =
            std::sync::LazyLock::new(|| $text.into());
        *NAME
    }};
}
