//! The owned, unbound description of one C# file or assembly.
//!
//! The extractor and the metadata reader both produce a [`FileSummary`], and the cache stores it.
//! It records what is written and nothing that needs another file: names are not bound, partial
//! types are not merged, and members that the compiler adds are absent.
//!
//! This crate is internal to aspectlint: its API may change in any release.

mod code;
mod declarations;
mod file;
mod members;
mod types;
mod walk;

pub use code::*;
pub use declarations::*;
pub use file::*;
pub use members::{AttributeShape, Digest, Members};
pub use types::*;

/// An interned identifier, without `@` and with Unicode escapes resolved.
pub type Name = ustr::Ustr;

/// A range of bytes in a file's decoded text, and the line (from 1) on which it starts.
///
/// Declarations of a compiled assembly have the default span, on line 0.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    pub line: u32,
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it belongs to something that was read from metadata, and so has no text.
    pub fn is_compiled(self) -> bool {
        self.line == 0
    }

    pub fn contains(self, offset: u32) -> bool {
        (self.start..self.end).contains(&offset)
    }
}
