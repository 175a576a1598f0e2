//! The outline of a file: its tokens cut into declarations, with bodies and initializers left out.
//!
//! This module finds where each declaration starts and ends, and takes off what surrounds its
//! signature: attributes, modifiers, accessors and code. The signature goes to tree-sitter.

mod attributes;
mod bodies;
mod header;
mod members;
mod operators;
mod types;

use aspectlint_summary::{
    Attribute, FileSummary, Modifiers, Scope, Span, SyntaxProblem, SyntaxProblemKind, Using,
    unqualified,
};

use self::header::Shape;
pub(crate) use self::members::bare_member;
use crate::cursor::Cursor;
use crate::lexer::{Kind, LexedFile, Token};
use crate::limits::{MAX_DECLARATION_DEPTH, MAX_FAULTS, MAX_PROBLEMS};

pub(crate) fn summarize(text: &str, lexed: LexedFile) -> FileSummary {
    let LexedFile { tokens, suppressions, problems } = lexed;
    let scopes = vec![Scope::default()];
    let summary = FileSummary { scopes, suppressions, problems, ..FileSummary::default() };
    let input = Cursor::new(text, &tokens);
    let mut outline = Outline {
        input,
        summary,
        scope: 0,
        depth: 0,
        copied_bytes: 0,
        faults: 0,
        spare_shapes: Vec::new(),
    };
    outline.namespace_body();
    let unread = outline.input.token();
    if unread.kind != Kind::End {
        outline.report(SyntaxProblemKind::UnbalancedBraces, unread.span());
    }
    let mut summary = outline.summary;
    // One fault is often noticed twice on its line, and the scanner's reason comes first.
    summary.problems.sort_by_key(|problem| problem.span.line);
    summary.problems.dedup_by_key(|problem| problem.span.line);
    summary.problems.truncate(MAX_PROBLEMS);
    summary
}

struct Outline<'a> {
    input: Cursor<'a>,
    summary: FileSummary,
    scope: u32,
    /// How many namespaces and types are open.
    depth: usize,
    copied_bytes: usize,
    faults: usize,
    /// Buffers to use again.
    spare_shapes: Vec<Shape>,
}

/// What comes before the signature of a declaration.
struct Prefix {
    /// The index of the declaration's first token.
    first: usize,
    attributes: Box<[Attribute]>,
    modifiers: Modifiers,
}

impl Outline<'_> {
    /// Reads up to the end of the file, or to the brace that closes the namespace.
    fn namespace_body(&mut self) {
        let scope = self.scope as usize;
        let mut usings = Vec::new();
        self.each_declaration(|this| this.namespace_member(&mut usings));
        self.summary.scopes[scope].usings = usings.into();
    }

    /// Reads declarations up to a closing brace. One that is broken is reported and passed over.
    fn each_declaration(&mut self, mut read: impl FnMut(&mut Self) -> Option<()>) {
        while !matches!(self.input.kind(), Kind::CloseBrace | Kind::End) {
            let first = self.input.at;
            self.input.hit_limit = false;
            if !self.input.eat(Kind::Semicolon) && read(self).is_none() {
                self.recover(first);
            }
            if self.faults > MAX_FAULTS {
                self.input.at += self.input.remaining().len();
            }
        }
    }

    fn namespace_member(&mut self, usings: &mut Vec<Using>) -> Option<()> {
        let first = self.input.at;
        let is_global = self.input.word(0) == "global" && self.input.peek(1) == Kind::Using;
        if let Some(using) = self.input.attempt(using_directive) {
            if is_global { &mut self.summary.global_usings } else { usings }.push(using);
            return Some(());
        }
        match (self.input.kind(), self.input.word(1), self.input.peek(2)) {
            (Kind::Namespace, ..) => return self.namespace(),
            (Kind::Extern, "alias", Kind::Identifier) => {
                self.input.at += 3;
                return self.input.expect(Kind::Semicolon);
            }
            (Kind::OpenBracket, "assembly" | "module", Kind::Colon) => {
                let mut attributes = Vec::new();
                self.attribute_list(&mut attributes);
                self.summary.attributes.append(&mut attributes);
                return Some(());
            }
            _ => {}
        }
        let prefix = self.prefix();
        if self.is_at_type() {
            return self.type_declaration(prefix, None);
        }
        if self.input.kind() == Kind::Namespace {
            self.report_from(first);
            return self.namespace();
        }
        (self.summary.scopes.len() == 1 && self.summary.types.is_empty()).then_some(())?;
        self.input.at = first;
        let span = self.input.statement()?.span;
        self.report_declarations_in_code(first);
        self.summary.top_level_statements.get_or_insert(span);
        Some(())
    }

    fn namespace(&mut self) -> Option<()> {
        let first = self.input.at;
        self.input.at += 1;
        let written = self.input.namespace_name()?;
        self.may_nest()?;
        // A fault after the name must not cost all that the namespace holds.
        let is_at_body = |input: &Cursor| matches!(input.kind(), Kind::OpenBrace | Kind::Semicolon);
        if !is_at_body(&self.input) {
            while !is_at_body(&self.input) && !self.input.token().starts_line {
                (self.input.advance().kind != Kind::CloseBrace).then_some(())?;
            }
            self.report_from(first);
        }
        let is_file_scoped = !self.input.eat(Kind::OpenBrace);
        let outer = std::mem::replace(&mut self.scope, self.summary.scopes.len() as u32);
        let namespace = if written.contains(':') { unqualified(&written).into() } else { written };
        self.summary.scopes.push(Scope { parent: Some(outer), namespace, usings: [].into() });
        self.depth += 1;
        self.namespace_body();
        self.depth -= 1;
        self.scope = outer;
        if !is_file_scoped {
            self.input.eat(Kind::CloseBrace);
        }
        Some(())
    }

    fn may_nest(&mut self) -> Option<()> {
        self.input.hit_limit |= self.depth >= MAX_DECLARATION_DEPTH;
        (self.depth < MAX_DECLARATION_DEPTH).then_some(())
    }

    fn prefix(&mut self) -> Prefix {
        let first = self.input.at;
        let attributes = self.attributes();
        let mut modifiers = Modifiers::empty();
        while let Some(modifier) = self.modifier() {
            modifiers |= modifier;
            self.input.at += 1;
        }
        Prefix { first, attributes, modifiers }
    }

    fn modifier(&self) -> Option<Modifiers> {
        Some(match self.input.kind() {
            Kind::Public => Modifiers::PUBLIC,
            Kind::Protected => Modifiers::PROTECTED,
            Kind::Internal => Modifiers::INTERNAL,
            Kind::Private => Modifiers::PRIVATE,
            Kind::Static => Modifiers::STATIC,
            Kind::Abstract => Modifiers::ABSTRACT,
            Kind::Virtual => Modifiers::VIRTUAL,
            Kind::Override => Modifiers::OVERRIDE,
            Kind::Sealed => Modifiers::SEALED,
            Kind::New => Modifiers::NEW,
            Kind::Extern => Modifiers::EXTERN,
            Kind::Readonly => Modifiers::READONLY,
            Kind::Const => Modifiers::CONST,
            Kind::Volatile => Modifiers::VOLATILE,
            Kind::Ref => Modifiers::REF,
            Kind::Unsafe | Kind::Fixed => Modifiers::empty(),
            _ => {
                let word = self.input.word(0);
                let modifier = match word {
                    "async" => Modifiers::ASYNC,
                    "partial" => Modifiers::PARTIAL,
                    "required" => Modifiers::REQUIRED,
                    "file" => Modifiers::FILE,
                    _ => return None,
                };
                self.input.is_at_modifier_word(word).then_some(modifier)?
            }
        })
    }

    /// Reports the declaration that starts at this token, and moves to the next one.
    fn recover(&mut self, first: usize) {
        let failed_at = std::mem::replace(&mut self.input.at, first);
        // The lines of its attributes are no sign of a new declaration.
        let problems = self.summary.problems.len();
        let hit_limit = self.input.hit_limit;
        self.attributes();
        self.summary.problems.truncate(problems);
        let start = self.input.at;
        let indent = self.input.token().indent;
        while !matches!(self.input.kind(), Kind::CloseBrace | Kind::End) {
            let kind = self.input.kind();
            if kind == Kind::OpenBrace {
                self.input.skip_block()
            } else {
                self.input.at += 1
            }
            let next = self.input.token();
            let has_ended = match kind {
                Kind::Semicolon => true,
                Kind::OpenBrace => next.kind.is_word() || next.kind == Kind::OpenBracket,
                _ => starts_declaration(next, indent),
            };
            // Going far back before the fault could read the same tokens over and over.
            if has_ended && self.input.at + RETRIED_TOKENS >= failed_at {
                break;
            }
        }
        self.input.hit_limit = hit_limit;
        self.report_from(if self.input.at > start { start } else { first });
    }

    /// Reports a syntax error in the tokens from this one to the last one read.
    fn report_from(&mut self, first: usize) {
        let kind = match std::mem::take(&mut self.input.hit_limit) {
            true => SyntaxProblemKind::NestedTooDeeply,
            false => SyntaxProblemKind::Syntax,
        };
        self.report(kind, self.input.span_from(first));
    }

    fn report(&mut self, kind: SyntaxProblemKind, span: Span) {
        self.summary.problems.push(SyntaxProblem { kind, span });
        self.faults += 1;
    }
}

/// How far before a fault the next declaration may start, as it does after a half-typed line.
const RETRIED_TOKENS: usize = 256;

/// Whether this token looks like the start of the declaration after one with that indentation.
fn starts_declaration(token: Token, indent: u16) -> bool {
    let is_possible = token.kind.is_word() || matches!(token.kind, Kind::OpenBracket | Kind::Tilde);
    token.starts_line && is_possible && (token.indent <= indent || token.kind.is_never_in_code())
}

fn using_directive(input: &mut Cursor) -> Option<Using> {
    input.eat_word("global");
    input.expect(Kind::Using)?;
    let is_static = input.eat(Kind::Static);
    input.eat(Kind::Unsafe);
    let using = match input.name_before(Kind::Assign) {
        Some(alias) => Using::Alias(alias, input.ty()?.into()),
        None if is_static => Using::Static(input.ty()?.into()),
        None => Using::Namespace(input.namespace_name()?),
    };
    input.expect(Kind::Semicolon).map(|()| using)
}
