//! Comparisons that ignore letter case, as MSBuild, NuGet and Windows do.

use std::cmp::Ordering;

pub(crate) fn same(left: &str, right: &str) -> bool {
    left == right
        || left.eq_ignore_ascii_case(right)
        || (!left.is_ascii() && !right.is_ascii() && compare(left, right).is_eq())
}

pub(crate) fn compare(left: &str, right: &str) -> Ordering {
    for (left_byte, right_byte) in left.bytes().zip(right.bytes()) {
        if !(left_byte | right_byte).is_ascii() {
            return left.chars().map(fold).cmp(right.chars().map(fold));
        }
        let order = left_byte.to_ascii_lowercase().cmp(&right_byte.to_ascii_lowercase());
        if order.is_ne() {
            return order;
        }
    }
    left.len().cmp(&right.len())
}

pub(crate) fn fold(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    character.to_lowercase().next().filter(|lower| !lower.is_ascii()).unwrap_or(character)
}

pub(crate) fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    same(head, prefix).then_some(rest)
}

pub(crate) fn starts_with(text: &str, prefix: &str) -> bool {
    strip_prefix(text, prefix).is_some()
}

/// Whether a dotted name is `prefix` or lies below it.
pub fn is_within(name: &str, prefix: &str) -> bool {
    strip_prefix(name, prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

pub(crate) fn ends_with(text: &str, suffix: &str) -> bool {
    let tail = text.len().checked_sub(suffix.len()).and_then(|start| text.get(start..));
    tail.is_some_and(|tail| same(tail, suffix))
}

pub(crate) fn is_one_of(text: &str, names: &[&str]) -> bool {
    names.iter().any(|name| text.eq_ignore_ascii_case(name))
}

/// The parts of a list that semicolons separate.
pub(crate) fn list(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim).filter(|part| !part.is_empty())
}
