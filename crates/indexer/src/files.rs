//! Files, places in them, and the text and bodies that are read again on request.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use aspectlint_project::Place;
use aspectlint_summary::{Body, Code, FileSummary, Span, SyntaxProblemKind};
use aspectlint_text::{CodePage, LineColumn, LineIndex, decode};
use rustc_hash::FxHashMap;

use crate::bind::BoundScope;
use crate::cache::Key;
use crate::sources::MAX_SOURCE_BYTES;
use crate::{AssemblyId, DeclId, Graph};

/// One file as one assembly sees it. A linked file has an id in each project that compiles it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    pub file: FileId,
    pub span: Span,
}

/// A C# file, a project or configuration file, a compiled assembly, or a part of the catalog.
pub struct File {
    /// Absolute, except that a catalog file has only a name.
    pub path: Arc<Path>,
    pub assembly: AssemblyId,
    pub summary: Arc<FileSummary>,
    pub(crate) contents: Contents,
    pub(crate) scopes: Vec<BoundScope>,
    /// The declaration of each type in the summary.
    pub(crate) types: Vec<DeclId>,
    text: OnceLock<Option<SourceText>>,
    bodies: Mutex<FxHashMap<Code, Option<Arc<Body>>>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Contents {
    /// C# on disk, with the hash of its bytes and its place in the cache.
    Source {
        hash: u128,
        key: Key,
    },
    Catalog {
        text: &'static str,
        key: Key,
    },
    /// Text on disk that was not summarised.
    Other,
    Compiled,
}

pub struct SourceText {
    pub text: String,
    pub lines: LineIndex,
}

/// A source file or assembly that could not be read, wholly or in part.
#[derive(Clone, Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    /// The cause, as a clause: "it holds binary data".
    Unreadable(String),
    Syntax(SyntaxProblemKind),
    /// A type derives from itself, or from more levels than the limit.
    InheritanceLoop,
    /// A bug of ours, with the panic's message.
    Crash(String),
}

impl File {
    pub(crate) fn new(
        path: Arc<Path>,
        assembly: AssemblyId,
        summary: Arc<FileSummary>,
        contents: Contents,
    ) -> Self {
        let (scopes, types, text, bodies) = Default::default();
        Self { path, assembly, summary, contents, scopes, types, text, bodies }
    }

    /// Whether a person can open it and find the line that a location names.
    pub fn is_text_on_disk(&self) -> bool {
        matches!(self.contents, Contents::Source { .. } | Contents::Other)
    }
}

impl SourceText {
    pub fn position(&self, offset: u32) -> LineColumn {
        self.lines.position(&self.text, offset)
    }
}

impl Graph {
    pub fn file(&self, id: FileId) -> &File {
        &self.files[id.0 as usize]
    }

    pub fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    /// The location of a place that the workspace names. Each of those has a file in the graph.
    pub fn locate(&self, place: &Place) -> Option<Location> {
        let file = *self.project_files.get(place.file.as_os_str())?;
        Some(Location { file, span: Span { start: place.start, end: place.end, line: place.line } })
    }

    /// The decoded text; none for a compiled assembly, or a file that has changed or gone.
    ///
    /// Licence keys in project and configuration files are masked.
    pub fn text(&self, id: FileId) -> Option<&SourceText> {
        let file = self.file(id);
        let load = || {
            let text = self.read_again(file)?;
            Some(SourceText { lines: LineIndex::new(&text), text })
        };
        file.text.get_or_init(load).as_ref()
    }

    /// Whether a compiled assembly holds this name anywhere, as it must to call such a member.
    pub fn mentions(&self, assembly: AssemblyId, name: &str) -> bool {
        let crate::AssemblyOrigin::Compiled(path) = &self[assembly].origin else { return false };
        let bytes = aspectlint_project::read_file(path, MAX_SOURCE_BYTES);
        bytes.is_ok_and(|bytes| memchr::memmem::find(&bytes, name.as_bytes()).is_some())
    }

    /// Parses code that the outline skipped.
    pub fn parse(&self, id: FileId, code: Code) -> Option<Arc<Body>> {
        let file = self.file(id);
        let mut bodies = file.bodies.lock().unwrap_or_else(PoisonError::into_inner);
        bodies.entry(code).or_insert_with(|| self.parse_afresh(id, code).map(Arc::new)).clone()
    }

    fn parse_afresh(&self, id: FileId, code: Code) -> Option<Body> {
        let file = self.file(id);
        let (Contents::Source { key, .. } | Contents::Catalog { key, .. }) = file.contents else {
            return None;
        };
        let key = key.part(code.span.start);
        if let Some(body) = self.cache.get(key) {
            return Some(body);
        }
        let constants = self.project(file.assembly).map_or(&[][..], |project| &project.constants);
        let text = &self.text(id)?.text;
        let parse = || aspectlint_extractor::parse_code(text, constants, code);
        let body = catch_unwind(AssertUnwindSafe(parse)).ok()?;
        self.cache.put(key, &body);
        Some(body)
    }

    fn read_again(&self, file: &File) -> Option<String> {
        let expected_hash = match file.contents {
            Contents::Catalog { text, .. } => return Some(text.to_owned()),
            Contents::Compiled => return None,
            Contents::Source { hash, .. } => hash,
            Contents::Other => {
                return match &self.workspace.settings_file {
                    Some((path, text)) if **path == *file.path => Some(text.clone()),
                    _ => aspectlint_project::read_for_display(&file.path),
                };
            }
        };
        let bytes = aspectlint_project::read_file(&file.path, MAX_SOURCE_BYTES).ok()?;
        if expected_hash != xxhash_rust::xxh3::xxh3_128(&bytes) {
            return None;
        }
        let code_page =
            self.project(file.assembly).map_or_else(CodePage::default, |project| project.code_page);
        decode(&bytes, code_page).ok().map(Into::into)
    }
}
