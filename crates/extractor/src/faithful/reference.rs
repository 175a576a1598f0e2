//! A summary made from the tree of a whole file, without the outline.
//!
//! The tree says where everything is and what it belongs to. The text of each type and expression
//! then goes to the parser of code, which the outline does not use for signatures.

use aspectlint_summary::{
    Argument, Attribute, AttributeTarget, Expr, FileSummary, Member, MemberKind, Modifiers, Name,
    Scope, Span, TypeDef, TypeKind, TypeParameter, TypeRef, Using,
};
use aspectlint_text::LineIndex;
use tree_sitter::{Node, Tree};

use crate::cursor::Cursor;
use crate::lexer::{Kind, identifier_value, lex_code};
use crate::limits::MAX_DECLARATION_DEPTH;
use crate::outline::bare_member;

/// None if the file is past a limit, or has an extension block.
pub(super) fn summarize(text: &str, tree: &Tree) -> Option<FileSummary> {
    let mut summary = FileSummary { scopes: vec![Scope::default()], ..FileSummary::default() };
    Reference { text, lines: LineIndex::new(text) }.namespace(tree.root_node(), 0, &mut summary)?;
    Some(summary)
}

pub(super) struct Reference<'a> {
    text: &'a str,
    lines: LineIndex,
}

/// Where a type is declared.
#[derive(Clone, Copy)]
struct Place {
    scope: u32,
    parent: Option<u32>,
    depth: usize,
}

impl Reference<'_> {
    fn namespace(&self, body: Node, depth: usize, summary: &mut FileSummary) -> Option<()> {
        (depth <= MAX_DECLARATION_DEPTH).then_some(())?;
        let mut scope = summary.scopes.len() as u32 - 1;
        for node in children(body) {
            match node.kind() {
                "using_directive" if has(node, "global") => {
                    summary.global_usings.push(self.using(node)?)
                }
                "using_directive" => {
                    let usings = &mut summary.scopes[scope as usize].usings;
                    *usings = [usings, &[self.using(node)?][..]].concat().into();
                }
                "global_attribute" => summary.attributes.extend(self.attribute_list(node)?),
                "global_statement" if self.text(node) != ";" => {
                    summary.top_level_statements.get_or_insert(self.span(node));
                }
                "namespace_declaration" | "file_scoped_namespace_declaration" => {
                    let namespace = self.ty(field(node, "name")?)?.dotted().into();
                    summary.scopes.push(Scope {
                        parent: Some(scope),
                        namespace,
                        usings: [].into(),
                    });
                    match field(node, "body") {
                        Some(body) => self.namespace(body, depth + 1, summary)?,
                        None => scope = summary.scopes.len() as u32 - 1,
                    }
                }
                _ => self.type_declaration(node, Place { scope, parent: None, depth }, summary)?,
            }
        }
        Some(())
    }

    fn using(&self, node: Node) -> Option<Using> {
        let target = self.ty(children(node).into_iter().rfind(Node::is_named)?)?;
        Some(match field(node, "name") {
            Some(alias) => Using::Alias(self.name(alias), target.into()),
            None if has(node, "static") => Using::Static(target.into()),
            None => Using::Namespace(target.dotted().into()),
        })
    }

    /// Does nothing for any other node.
    fn type_declaration(&self, node: Node, place: Place, summary: &mut FileSummary) -> Option<()> {
        let kind = match node.kind() {
            "record_declaration" if has(node, "struct") => TypeKind::Struct,
            "class_declaration" | "record_declaration" => TypeKind::Class,
            "struct_declaration" => TypeKind::Struct,
            "interface_declaration" => TypeKind::Interface,
            "enum_declaration" => TypeKind::Enum,
            "delegate_declaration" => TypeKind::Delegate,
            _ => return Some(()),
        };
        (place.depth < MAX_DECLARATION_DEPTH).then_some(())?;
        let name = field(node, "name")?;
        let bases = of_kind(node, "base_list").flat_map(children).filter(Node::is_named);
        let bases =
            bases.filter(|base| base.kind() != "argument_list").map(|base| match base.kind() {
                "primary_constructor_base_type" => self.ty(field(base, "type")?),
                _ => self.ty(base),
            });
        let index = summary.types.len();
        summary.types.push(TypeDef {
            scope: place.scope,
            parent: place.parent,
            kind,
            name: self.name(name),
            modifiers: self.modifiers(node),
            type_parameters: self.type_parameters(node)?,
            bases: bases.collect::<Option<_>>()?,
            attributes: self.attributes(node)?,
            members: Default::default(),
            span: self.span(name),
            extent: self.span(node),
        });
        let mut members = Vec::from_iter(self.member_in_header(node, kind)?);
        let inside = Place { parent: Some(index as u32), depth: place.depth + 1, ..place };
        for child in field(node, "body").into_iter().flat_map(children) {
            self.type_declaration(child, inside, summary)?;
            self.members(child, &mut members)?;
        }
        summary.types[index].members = members.into();
        Some(())
    }

    /// A delegate's `Invoke`, or a primary constructor.
    fn member_in_header(&self, node: Node, kind: TypeKind) -> Option<Option<Member>> {
        let Some(list) = of_kind(node, "parameter_list").next() else { return Some(None) };
        let (span, parameters) = (self.span(field(node, "name")?), self.parameters(list)?);
        if kind == TypeKind::Delegate {
            let (ty, returns) = self.declared_type(field(node, "type")?)?;
            let (modifiers, extent) = (Modifiers::PUBLIC | returns, self.span(node));
            let invoke = bare_member(MemberKind::Method, "Invoke".into(), span);
            return Some(Some(Member { modifiers, ty, parameters, extent, ..invoke }));
        }
        let bases = of_kind(node, "base_list").flat_map(children);
        let mut parts = bases.flat_map(|base| children(base).into_iter().chain([base]));
        let arguments = parts.find(|part| part.kind() == "argument_list");
        Some(Some(Member {
            modifiers: Modifiers::PRIMARY,
            parameters,
            code: arguments
                .map(|it| self.code(aspectlint_summary::CodeKind::BaseArguments, it, it)),
            extent: self.span(list),
            ..bare_member(MemberKind::Constructor, ".ctor".into(), span)
        }))
    }

    pub(super) fn modifiers(&self, node: Node) -> Modifiers {
        let words = children(node).into_iter().filter(|child| {
            matches!(child.kind(), "modifier" | "record" | "ref" | "extern" | "readonly")
        });
        words.filter_map(|word| Modifiers::from_name(&self.text(word).to_uppercase())).collect()
    }

    pub(super) fn type_parameters(&self, node: Node) -> Option<Box<[TypeParameter]>> {
        let lists = of_kind(node, "type_parameter_list");
        let parameters = lists.flat_map(|list| of_kind(list, "type_parameter")).map(|parameter| {
            let name = self.name(field(parameter, "name")?);
            let is_value_type = of_kind(node, "type_parameter_constraints_clause")
                .filter(|clause| of_kind(*clause, "identifier").any(|it| self.name(it) == name))
                .flat_map(|clause| of_kind(clause, "type_parameter_constraint"))
                .any(|constraint| matches!(self.text(constraint), "struct" | "unmanaged"));
            Some(TypeParameter { name, is_value_type })
        });
        parameters.collect()
    }

    pub(super) fn attributes(&self, node: Node) -> Option<Box<[Attribute]>> {
        let lists = of_kind(node, "attribute_list").map(|list| self.attribute_list(list));
        Some(lists.collect::<Option<Vec<_>>>()?.concat().into())
    }

    pub(super) fn attribute_list(&self, list: Node) -> Option<Vec<Attribute>> {
        use AttributeTarget::*;
        let second = *children(list).get(1)?;
        let written = self.text(second).trim_end_matches([':', ' ']);
        let target =
            [Assembly, Module, Type, Method, Field, Property, Event, Param, Return, TypeVar]
                .into_iter()
                .find(|it| {
                    second.kind() != "attribute" && format!("{it:?}").to_lowercase() == written
                });
        of_kind(list, "attribute").map(|node| self.attribute(node, target)).collect()
    }

    fn attribute(&self, node: Node, target: Option<AttributeTarget>) -> Option<Attribute> {
        let (mut arguments, mut properties) = (Vec::new(), Vec::new());
        let lists = of_kind(node, "attribute_argument_list");
        for argument in lists.flat_map(|list| of_kind(list, "attribute_argument")) {
            let mut value = *children(argument).last()?;
            let mut name = field(argument, "name");
            let mut is_property = has(argument, "=");
            // The grammar also reads `Name = value` as an assignment.
            if value.kind() == "assignment_expression" {
                (name, is_property) = (field(value, "left"), true);
                value = field(value, "right")?;
            }
            let (name, value) = (name.map(|name| self.name(name)), self.expression(value)?);
            match name {
                Some(name) if is_property => properties.push((name, value)),
                _ => arguments.push(Argument { name, modifiers: Modifiers::empty(), value }),
            }
        }
        let (arguments, properties) = (arguments.into(), properties.into());
        let name = self.ty(field(node, "name")?)?;
        Some(Attribute { target, name, arguments, properties, span: self.span(node) })
    }

    /// The type, and the `ref` or `ref readonly` before it.
    pub(super) fn declared_type(&self, mut node: Node) -> Option<(TypeRef, Modifiers)> {
        let mut modifiers = Modifiers::empty();
        while matches!(node.kind(), "ref_type" | "scoped_type") {
            modifiers |= self.modifiers(node);
            node = field(node, "type")?;
        }
        Some((self.ty(node)?, modifiers))
    }

    /// What does not parse must show as a difference, and not excuse the file from the check.
    pub(super) fn ty(&self, node: Node) -> Option<TypeRef> {
        self.parse(node, |cursor| cursor.ty()).or(Some(TypeRef::Omitted))
    }

    pub(super) fn expression(&self, node: Node) -> Option<Expr> {
        let unsupported =
            Expr { kind: aspectlint_summary::ExprKind::Unsupported, span: self.span(node) };
        self.parse(node, |cursor| cursor.expression()).or(Some(unsupported))
    }

    fn parse<T>(&self, node: Node, parse: fn(&mut Cursor) -> Option<T>) -> Option<T> {
        let tokens = lex_code(self.text, &[], self.span(node));
        let mut cursor = Cursor::new(self.text, &tokens);
        parse(&mut cursor).filter(|_| cursor.kind() == Kind::End)
    }

    pub(super) fn name(&self, node: Node) -> Name {
        Name::from(&identifier_value(self.text(node)))
    }

    pub(super) fn text(&self, node: Node) -> &str {
        self.text.get(self.span(node).range()).unwrap_or("")
    }

    /// A node can end with an empty token, which lies after the spaces and comments that follow.
    pub(super) fn span(&self, node: Node) -> Span {
        let last = children(node)
            .pop()
            .filter(|it| matches!(it.kind(), "declaration_list" | "enum_member_declaration_list"));
        let has_semicolon = self.text.get(..node.end_byte()).is_some_and(|it| it.ends_with(';'));
        let end = last.filter(|_| !has_semicolon).unwrap_or(node).end_byte() as u32;
        let start = node.start_byte() as u32;
        Span { start, end, line: self.lines.line(start) }
    }
}

/// Without comments and directives.
pub(super) fn children(node: Node) -> Vec<Node> {
    node.children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

pub(super) fn of_kind<'tree>(
    node: Node<'tree>,
    kind: &'static str,
) -> impl Iterator<Item = Node<'tree>> {
    children(node).into_iter().filter(move |child| child.kind() == kind)
}

pub(super) fn has(node: Node, kind: &'static str) -> bool {
    of_kind(node, kind).next().is_some()
}

pub(super) fn field<'tree>(node: Node<'tree>, name: &str) -> Option<Node<'tree>> {
    node.child_by_field_name(name)
}
