//! What one file holds at its top level.

use serde::{Deserialize, Serialize};

use crate::{Attribute, Name, Span, TypeDef, TypeRef};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FileSummary {
    /// The file itself comes first, then each namespace declaration after the one around it.
    pub scopes: Vec<Scope>,
    pub global_usings: Vec<Using>,
    /// Attributes with the target `assembly` or `module`.
    pub attributes: Vec<Attribute>,
    /// Every type, nested ones too, each after the one around it.
    pub types: Vec<TypeDef>,
    /// The first top-level statement, for which the compiler emits `Program.<Main>$`.
    pub top_level_statements: Option<Span>,
    pub suppressions: Vec<Suppression>,
    pub problems: Vec<SyntaxProblem>,
}

impl FileSummary {
    /// What its using directives name as namespaces, in whatever scope.
    pub fn imported_namespaces(&self) -> impl Iterator<Item = Name> {
        let usings = self.scopes.iter().flat_map(|scope| &scope.usings).chain(&self.global_usings);
        usings
            .filter_map(|using| if let Using::Namespace(name) = using { Some(*name) } else { None })
    }
}

/// A region in which the same using directives hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scope {
    /// An index into [`FileSummary::scopes`]; none for the file itself.
    pub parent: Option<u32>,
    /// The dotted name as written here, so relative to the parent. Empty for the file itself.
    pub namespace: Name,
    pub usings: Box<[Using]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Using {
    /// As [`TypeRef::dotted`] gives it. Files repeat the same few, so each is one name.
    Namespace(Name),
    Static(Box<TypeRef>),
    Alias(Name, Box<TypeRef>),
}

/// A request in the source to silence findings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suppression {
    pub kind: SuppressionKind,
    /// Rule names or codes as written. A pragma without any stands for all of them.
    pub rules: Box<[Name]>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SuppressionKind {
    /// `// aspectlint: ignore[rule] reason`. It covers its own line when code precedes it there,
    /// and otherwise the next line that holds code.
    Comment {
        covered_line: u32,
    },
    /// `#pragma warning disable`, kept when it names an `AOP` code or nothing.
    PragmaDisable,
    PragmaRestore,
}

/// A part of the file that was not understood, so that declarations may be missing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SyntaxProblem {
    pub kind: SyntaxProblemKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SyntaxProblemKind {
    Syntax,
    MergeConflict,
    UnterminatedLiteral,
    UnterminatedComment,
    UnbalancedBraces,
    /// A malformed condition, or an `#if` or `#endif` without its partner.
    Directive,
    NestedTooDeeply,
}

impl std::fmt::Display for SyntaxProblemKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Syntax => "this declaration has a syntax error",
            Self::MergeConflict => "the file holds a merge-conflict marker",
            Self::UnterminatedLiteral => "a string or character literal is not closed",
            Self::UnterminatedComment => "a comment is not closed",
            Self::UnbalancedBraces => "the braces do not balance",
            Self::Directive => "a conditional directive is malformed or has no partner",
            Self::NestedTooDeeply => "the code is nested deeper than the limit",
        })
    }
}
