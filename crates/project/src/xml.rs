//! XML files as flat lists of elements that point into their text.
//!
//! Reading never recurses and never resolves entities. A damaged file keeps the elements before
//! the damage, and no message repeats anything from the file.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use aspectlint_text::LineIndex;
use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::disk::Disk;
use crate::limits::{MAX_ATTRIBUTES, MAX_XML_DEPTH};
use crate::source::{read_text, resolve_conflicts};
use crate::{Place, Problem, paths};

#[derive(Default)]
pub(crate) struct Document {
    /// Empty for the files that are built into aspectlint.
    pub(crate) path: String,
    text: String,
    nodes: Vec<Node>,
    attributes: Vec<[Range<u32>; 2]>,
    lines: std::sync::OnceLock<LineIndex>,
    /// The offset and the cause of the first damage.
    damage: Option<(usize, String)>,
}

struct Node {
    tag: Range<u32>,
    /// Past its prefix.
    name_start: u32,
    name_end: u32,
    content_end: u32,
    attributes: Range<u32>,
    /// The index of the first node that is not inside this one.
    next: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub(crate) document: &'a Arc<Document>,
    index: u32,
}

/// An element that keeps its document alive.
#[derive(Clone)]
pub(crate) struct Site {
    document: Arc<Document>,
    index: u32,
}

impl Document {
    pub(crate) fn read(disk: &Disk, path: &str) -> Arc<Self> {
        match read_text(disk, path) {
            Ok(text) => Self::parse(path, text),
            Err(cause) => Arc::new(Self {
                path: path.to_owned(),
                damage: Some((0, cause)),
                ..Self::default()
            }),
        }
    }

    pub(crate) fn parse(path: &str, mut text: String) -> Arc<Self> {
        let conflict = resolve_conflicts(&mut text);
        let mut document = Self { path: path.to_owned(), ..Self::default() };
        let mut open = Vec::new();
        let damage = document.read_elements(&text, &mut open).err();
        let count = document.nodes.len() as u32;
        for index in open {
            document.nodes[index].next = count;
        }
        document.damage = conflict.or(damage);
        document.text = text;
        Arc::new(document)
    }

    pub(crate) fn root(self: &Arc<Self>) -> Option<Element<'_>> {
        (!self.nodes.is_empty()).then_some(Element { document: self, index: 0 })
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.path.is_empty()
    }

    pub(crate) fn cause_of_damage(&self) -> Option<&str> {
        self.damage.as_ref().map(|(_, cause)| cause.as_str())
    }

    pub(crate) fn problem(&self) -> Option<Problem> {
        let (offset, cause) = self.damage.as_ref()?;
        let extent = if self.nodes.is_empty() { "" } else { " in full" };
        let offset = self.text.floor_char_boundary(*offset) as u32;
        let message = format!("this file cannot be read{extent}: {cause}");
        Some(Problem::unreadable(self.place(offset..offset), message))
    }

    fn place(&self, range: Range<u32>) -> Place {
        let line = self.lines.get_or_init(|| LineIndex::new(&self.text)).line(range.start);
        Place { file: paths::to_native(&self.path), start: range.start, end: range.end, line }
    }

    fn slice(&self, range: &Range<u32>) -> &str {
        self.text.get(range.start as usize..range.end as usize).unwrap_or_default()
    }

    fn read_elements(&mut self, text: &str, open: &mut Vec<usize>) -> Result<(), (usize, String)> {
        if !text.trim_start().starts_with('<') {
            let cause = if text.trim().is_empty() { "it is empty" } else { "it is not XML" };
            return Err((0, cause.to_owned()));
        }
        let mut reader = Reader::from_str(text);
        loop {
            let start = reader.buffer_position() as usize;
            let fail = |cause: &str| (start, cause.to_owned());
            let event = reader.read_event().map_err(|error| fail(describe(&error)))?;
            let end = reader.buffer_position() as usize;
            match event {
                Event::Start(_) | Event::Empty(_) if open.is_empty() && !self.nodes.is_empty() => {
                    return Err(fail("it has a second root element"));
                }
                Event::Start(_) if open.len() >= MAX_XML_DEPTH => {
                    let cause =
                        format!("its elements nest deeper than the limit of {MAX_XML_DEPTH}");
                    return Err(fail(&cause));
                }
                Event::Start(tag) => {
                    self.add(text, start..end, tag.len()).ok_or_else(|| fail(MALFORMED_TAG))?;
                    open.push(self.nodes.len() - 1);
                }
                Event::Empty(tag) => {
                    self.add(text, start..end, tag.len()).ok_or_else(|| fail(MALFORMED_TAG))?;
                }
                Event::End(_) => {
                    let next = self.nodes.len() as u32;
                    if let Some(node) = open.pop().and_then(|index| self.nodes.get_mut(index)) {
                        (node.content_end, node.next) = (start as u32, next);
                    }
                }
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    let cause = "it declares XML entities, which are never resolved";
                    self.damage.get_or_insert_with(|| fail(cause));
                }
                Event::Eof if self.nodes.is_empty() => return Err(fail("it has no root element")),
                Event::Eof => {
                    let Some(node) = open.last().and_then(|&index| self.nodes.get(index)) else {
                        return self.damage.take().map_or(Ok(()), Err);
                    };
                    return Err((node.tag.start as usize, "an element is never closed".to_owned()));
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, text: &str, tag: Range<usize>, inner_length: usize) -> Option<()> {
        let inner = text.get(tag.start + 1..tag.start + 1 + inner_length)?;
        let name_length = inner.bytes().position(|byte| byte <= b' ').unwrap_or(inner.len());
        if name_length == 0 || inner[..name_length].contains(['<', '"', '=']) {
            return None;
        }
        let range_of = |part: &str| {
            let start = part.as_ptr().addr().wrapping_sub(text.as_ptr().addr()) as u32;
            start..start.wrapping_add(part.len() as u32)
        };
        let first = self.attributes.len() as u32;
        for attribute in Attributes::new(inner, name_length).with_checks(false) {
            let attribute = attribute.ok().filter(|attribute| !attribute.key.0.contains('<'))?;
            self.attributes.push([range_of(attribute.key.0), range_of(&attribute.value)]);
        }
        if self.attributes.len() - first as usize > MAX_ATTRIBUTES {
            return None;
        }
        let name_end = tag.start + 1 + name_length;
        self.nodes.push(Node {
            tag: tag.start as u32..tag.end as u32,
            name_start: (name_end - local_name(&inner[..name_length]).len()) as u32,
            name_end: name_end as u32,
            content_end: tag.end as u32,
            attributes: first..self.attributes.len() as u32,
            next: self.nodes.len() as u32 + 1,
        });
        Some(())
    }
}

impl<'a> Element<'a> {
    /// With its prefix, if it has one.
    pub(crate) fn full_name(self) -> &'a str {
        self.document.slice(&(self.node().tag.start + 1..self.node().name_end))
    }

    pub(crate) fn name(self) -> &'a str {
        self.document.slice(&(self.node().name_start..self.node().name_end))
    }

    pub(crate) fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.raw_attributes().map(|(name, value)| (name, unescape(value)))
    }

    pub(crate) fn attribute(self, wanted: &str) -> Option<Cow<'a, str>> {
        let found = self.raw_attributes().find(|(name, _)| name.eq_ignore_ascii_case(wanted));
        found.map(|(_, value)| unescape(value))
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Element<'a>> {
        let end = self.node().next;
        let at = move |index| (index < end).then_some(Element { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.node().next))
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        (self.index + 1..self.node().next).map(move |index| Element { index, ..self })
    }

    /// The text between its tags, without comments.
    pub(crate) fn text(self) -> Cow<'a, str> {
        let mut rest = self.document.slice(&(self.node().tag.end..self.node().content_end));
        if !rest.contains("<!") {
            return unescape(rest);
        }
        let mut text = String::new();
        while let Some((before, after)) = rest.split_once("<!") {
            text.push_str(&unescape(before));
            if let Some((data, after)) =
                after.strip_prefix("[CDATA[").and_then(|data| data.split_once("]]>"))
            {
                text.push_str(data);
                rest = after;
            } else {
                rest = after.split_once("-->").map_or("", |(_, after)| after);
            }
        }
        Cow::Owned(text + &unescape(rest))
    }

    /// The opening tag as it is written.
    pub(crate) fn tag(self) -> &'a str {
        self.document.slice(&self.node().tag)
    }

    /// Where its opening tag is.
    pub(crate) fn place(self) -> Place {
        self.document.place(self.node().tag.clone())
    }

    pub(crate) fn site(self) -> Site {
        Site { document: Arc::clone(self.document), index: self.index }
    }

    fn raw_attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let Range { start, end } = self.node().attributes;
        self.document.attributes[start as usize..end as usize]
            .iter()
            .map(move |[name, value]| (self.document.slice(name), self.document.slice(value)))
    }

    fn node(self) -> &'a Node {
        &self.document.nodes[self.index as usize]
    }
}

impl Site {
    pub(crate) fn element(&self) -> Element<'_> {
        Element { document: &self.document, index: self.index }
    }
}

pub(crate) fn local_name(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

const MALFORMED_TAG: &str = "a tag is malformed, or has too many attributes";

/// Replaces character references and the five predefined entities.
fn unescape(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'&', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    quick_xml::escape::unescape(text).unwrap_or(Cow::Borrowed(text))
}

/// The parser's own messages quote the file, which may hold a licence key.
fn describe(error: &Error) -> &'static str {
    match error {
        Error::IllFormed(IllFormedError::MismatchedEndTag { .. }) => {
            "a closing tag does not match the element that is open"
        }
        Error::IllFormed(IllFormedError::UnmatchedEndTag(_)) => "a closing tag closes nothing",
        Error::IllFormed(IllFormedError::UnclosedReference) => "an `&` is not written as `&amp;`",
        Error::Syntax(_) => "a tag, a quotation or a comment is never closed",
        _ => "it is not well-formed XML",
    }
}
