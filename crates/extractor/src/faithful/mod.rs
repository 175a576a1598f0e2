//! The differential check: the outline must yield what tree-sitter finds in the whole file.

mod members;
mod reference;

use std::fmt::Debug;

use aspectlint_summary::{Code, FileSummary, Member, MemberKind, Modifiers, Span};

use crate::cursor::Cursor;
use crate::{conditional_symbols, extract, lexer, signature};

#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Tree-sitter reads every branch of an `#if`, so there is nothing to compare with.
    HasConditionals,
    /// Tree-sitter finds a syntax error or misreads an extension block, or the file is past a limit.
    NotParsed,
    Compared(Vec<Difference>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Difference {
    pub line: u32,
    pub description: String,
}

/// Compares the summary of a file with one that is made from tree-sitter's tree of all its text.
///
/// Everything is compared, positions too, but for suppressions, problems, the names of operators
/// and the use of `field`. Each body must also be parsed without a syntax error.
pub fn compare_with_full_parse(text: &str) -> Comparison {
    if !conditional_symbols(text).is_empty() {
        return Comparison::HasConditionals;
    }
    // The grammar needs a line end after a directive on the last line.
    let padded = format!("{text}\n");
    let tree = signature::parse_without_recovery(&mut signature::new_parser(), padded.as_bytes());
    match tree.and_then(|tree| reference::summarize(text, &tree)) {
        Some(expected) => Comparison::Compared(differences(text, extract(text, &[]), &expected)),
        None => Comparison::NotParsed,
    }
}

fn differences(text: &str, mut outline: FileSummary, expected: &FileSummary) -> Vec<Difference> {
    let mut found = Differences(Vec::new());
    found.lists(&outline.scopes, &expected.scopes, |_| 1);
    found.lists(&outline.global_usings, &expected.global_usings, |_| 1);
    found.lists(&outline.attributes, &expected.attributes, |it| it.span.line);
    // The grammar takes a stray member for a statement, where the outline reports it.
    if outline.problems.is_empty() {
        let (ours, theirs) = (outline.top_level_statements, expected.top_level_statements);
        found.lists(ours.as_slice(), theirs.as_slice(), |it| it.line);
    }
    let mut expected_types = expected.types.clone();
    for (ours, theirs) in outline.types.iter_mut().zip(&mut expected_types) {
        let mut members = std::mem::take(&mut ours.members);
        members.edit(|all| all.iter_mut().for_each(forget_what_is_not_compared));
        found.lists(&members, &std::mem::take(&mut theirs.members), |it| it.span.line);
        for span in members.iter().flat_map(code_of).flat_map(|code| broken_statements(text, code))
        {
            found.add(span.line, "only tree-sitter parses this statement".to_owned());
        }
    }
    found.lists(&outline.types, &expected_types, |it| it.span.line);
    found.0
}

fn forget_what_is_not_compared(member: &mut Member) {
    member.modifiers -= Modifiers::USES_FIELD;
    if member.kind == MemberKind::Operator {
        member.name = "operator".into();
    }
}

fn code_of(member: &Member) -> impl Iterator<Item = Code> {
    member.code.into_iter().chain(member.accessors.iter().filter_map(|accessor| accessor.code))
}

fn broken_statements(text: &str, code: Code) -> Vec<Span> {
    let tokens = lexer::lex_code(text, &[], code.span);
    let mut cursor = Cursor::new(text, &tokens);
    cursor.body(code.kind, code.span);
    cursor.broken_statements
}

struct Differences(Vec<Difference>);

impl Differences {
    /// Only the first difference is given, since one missing item shifts all those after it.
    fn lists<T: PartialEq + Debug>(&mut self, ours: &[T], theirs: &[T], line: impl Fn(&T) -> u32) {
        let same = ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
        let (ours, theirs) = (ours.get(same), theirs.get(same));
        if let Some(item) = theirs.or(ours) {
            self.add(line(item), format!("the outline has {ours:?}\n  tree-sitter has {theirs:?}"));
        }
    }

    fn add(&mut self, line: u32, description: String) {
        self.0.push(Difference { line, description });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_to_any_part_of_a_summary_is_a_difference() {
        let text = "using A; [assembly: B] class C { [D(1)] void M(int p) { } }";
        let changes: [fn(&mut FileSummary); 6] = [
            |summary| summary.scopes[0].usings = [].into(),
            |summary| summary.attributes.clear(),
            |summary| summary.types.clear(),
            |summary| summary.types[0].members = Default::default(),
            |summary| summary.types[0].members.edit(|it| it[0].attributes[0].span.end += 1),
            |summary| summary.types[0].members.edit(|it| it[0].parameters[0].name = "q".into()),
        ];
        assert_eq!(compare_with_full_parse(text), Comparison::Compared(Vec::new()));
        for change in changes {
            let mut changed = extract(text, &[]);
            change(&mut changed);
            assert_eq!(differences(text, changed, &extract(text, &[])).len(), 1);
        }
    }
}
