//! The members that the compiler adds, written out as the summaries that they would have.

use aspectlint_summary::{
    Accessor, AccessorKind, Code, CodeKind, ExprKind, FileSummary, Keyword, Literal, Member,
    MemberKind, Modifiers, Name, Parameter, Segment, Span, TypeDef, TypeKind, TypeRef,
};

use super::Part;
use crate::{Implicit, name};

const MAIN: &str = "<Main>$";

/// Gives a file with top-level statements the part of `Program` that holds them.
pub(crate) fn add_entry_point(summary: &mut FileSummary) {
    let Some(span) = summary.top_level_statements else { return };
    let element = Box::new(TypeRef::Keyword(Keyword::String));
    let main = Member {
        parameters: [parameter("args", TypeRef::Array { element, rank: 1 }, span)].into(),
        ..Member::bare(MemberKind::Method, MAIN.into(), Modifiers::STATIC, VOID, span)
    };
    summary.types.push(TypeDef {
        scope: 0,
        parent: None,
        kind: TypeKind::Class,
        name: "Program".into(),
        modifiers: Modifiers::PARTIAL,
        type_parameters: Box::default(),
        bases: Box::default(),
        attributes: Box::default(),
        members: vec![main].into(),
        span,
        extent: span,
    });
}

pub(super) fn is_entry_point(def: &TypeDef) -> bool {
    def.name == name!("Program") && def.members.first().is_some_and(is_main)
}

pub(super) fn is_main(member: &Member) -> bool {
    member.name == name!(MAIN)
}

/// `[IndexerName]` renames an indexer and its accessors.
pub(super) fn emitted_name(member: &Member) -> Name {
    if member.kind != MemberKind::Indexer {
        return member.name;
    }
    let renamed = member.attributes.iter().find_map(|attribute| {
        let TypeRef::Named { segments, .. } = &attribute.name else { return None };
        let class = segments.last()?.name.as_str();
        match &attribute.arguments.first()?.value.kind {
            _ if !matches!(class, "IndexerName" | "IndexerNameAttribute") => None,
            ExprKind::Literal(Literal::String(text)) => Some(Name::from(text)),
            ExprKind::NameOf(name) => Some(*name),
            _ => None,
        }
    });
    renamed.unwrap_or(member.name)
}

pub(super) fn accessor(kind: AccessorKind, span: Span) -> Accessor {
    Accessor { kind, modifiers: Modifiers::empty(), attributes: Box::default(), code: None, span }
}

/// The members that a type gains, each with the part in whose scope its types bind.
pub(super) fn members<'a>(
    parts: &[Part<'a>],
    modifiers: Modifiers,
) -> Vec<(Part<'a>, Implicit, Member)> {
    let first = parts[0];
    let written = || parts.iter().flat_map(|part| &part.def.members);
    let mut added = Vec::new();
    let constructor = |name, modifiers| {
        let member = Member::bare(MemberKind::Constructor, name, modifiers, VOID, first.def.span);
        (first, Implicit::Constructor, member)
    };
    let is_record = modifiers.contains(Modifiers::RECORD);
    let has_constructor = written()
        .any(|it| it.name == name!(".ctor") && !(is_record && takes_only(it, first.def.name)));
    if first.def.kind == TypeKind::Class
        && !has_constructor
        && !modifiers.contains(Modifiers::STATIC)
    {
        let is_abstract = modifiers.contains(Modifiers::ABSTRACT);
        let access = if is_abstract { Modifiers::PROTECTED } else { Modifiers::PUBLIC };
        added.push(constructor(name!(".ctor"), access));
    }
    if written().any(needs_static_constructor) && !written().any(|it| it.name == name!(".cctor")) {
        added.push(constructor(name!(".cctor"), Modifiers::STATIC));
    }
    if is_record {
        let primary = parts.iter().find_map(|part| Some((*part, primary_constructor(part.def)?)));
        let part = primary.map_or(first, |(part, _)| part);
        let record = Record { def: part.def, modifiers, primary: primary.map(|it| it.1), parts };
        let members = record.members().into_iter();
        added.extend(members.map(|member| (part, Implicit::RecordMember, member)));
    }
    added
}

const VOID: TypeRef = TypeRef::Keyword(Keyword::Void);

/// The compiler leaves the constructor out when every initializer stores a default value.
fn needs_static_constructor(member: &Member) -> bool {
    let is_initialized = member.code.is_some_and(|code| code.kind == CodeKind::Initializer)
        && !member.modifiers.intersects(Modifiers::CONST | Modifiers::DEFAULT_INITIALIZER);
    // Metadata has no decimal constants, so those are static fields.
    let is_decimal_constant = member.modifiers.contains(Modifiers::CONST)
        && member.ty == TypeRef::Keyword(Keyword::Decimal);
    (member.modifiers.contains(Modifiers::STATIC) && is_initialized) || is_decimal_constant
}

fn primary_constructor(def: &TypeDef) -> Option<&Member> {
    def.members.first().filter(|member| member.modifiers.contains(Modifiers::PRIMARY))
}

struct Record<'a, 'b> {
    def: &'a TypeDef,
    modifiers: Modifiers,
    primary: Option<&'a Member>,
    parts: &'b [Part<'a>],
}

impl Record<'_, '_> {
    fn members(&self) -> Vec<Member> {
        let mut members = self.positional_members();
        members.extend(self.value_members());
        if self.def.kind == TypeKind::Class {
            members.extend(self.class_members());
        }
        let written = || self.parts.iter().flat_map(|part| &part.def.members);
        members.retain(|added| !written().any(|it| replaces(it, added)));
        members
    }

    fn positional_members(&self) -> Vec<Member> {
        let Some(primary) = self.primary.filter(|it| !it.parameters.is_empty()) else {
            return Vec::new();
        };
        let is_mutable =
            self.def.kind == TypeKind::Struct && !self.modifiers.contains(Modifiers::READONLY);
        let setter = if is_mutable { AccessorKind::Set } else { AccessorKind::Init };
        let property = |it: &Parameter| Member {
            accessors: [accessor(AccessorKind::Get, it.span), accessor(setter, it.span)].into(),
            attributes: it.attributes.iter().filter(|it| it.target.is_some()).cloned().collect(),
            ..Member::bare(MemberKind::Property, it.name, Modifiers::PUBLIC, it.ty.clone(), it.span)
        };
        let outputs = primary.parameters.iter().map(|it| Parameter {
            modifiers: Modifiers::OUT,
            ..parameter(&it.name, it.ty.clone(), it.span)
        });
        let deconstruct = Member {
            parameters: outputs.collect(),
            ..self.method("Deconstruct", Modifiers::PUBLIC, VOID, &[])
        };
        primary.parameters.iter().map(property).chain([deconstruct]).collect()
    }

    fn value_members(&self) -> Vec<Member> {
        let [boolean, text, int, object] =
            [Keyword::Bool, Keyword::String, Keyword::Int, Keyword::Object].map(TypeRef::Keyword);
        let overriding = Modifiers::PUBLIC | Modifiers::OVERRIDE;
        let operator = |name| Member {
            kind: MemberKind::Operator,
            ..self.method(
                name,
                Modifiers::PUBLIC | Modifiers::STATIC,
                boolean.clone(),
                &[("left", self.own_type()), ("right", self.own_type())],
            )
        };
        let builder = [("builder", TypeRef::global("System.Text.StringBuilder"))];
        let equatable = if self.is_final() { Modifiers::empty() } else { Modifiers::VIRTUAL };
        vec![
            self.method("ToString", overriding, text, &[]),
            self.method("PrintMembers", self.hook_modifiers(), boolean.clone(), &builder),
            operator("op_Inequality"),
            operator("op_Equality"),
            self.method("GetHashCode", overriding, int, &[]),
            self.method("Equals", overriding, boolean.clone(), &[("obj", object)]),
            self.method(
                "Equals",
                Modifiers::PUBLIC | equatable,
                boolean.clone(),
                &[("other", self.own_type())],
            ),
        ]
    }

    fn class_members(&self) -> Vec<Member> {
        let span = self.def.span;
        let code = Some(Code { kind: CodeKind::Body, span: Span { end: span.start, ..span } });
        let contract = Member {
            kind: MemberKind::Property,
            accessors: [Accessor { code, ..accessor(AccessorKind::Get, span) }].into(),
            ..self.method(
                "EqualityContract",
                self.hook_modifiers(),
                TypeRef::global("System.Type"),
                &[],
            )
        };
        let access = if self.is_final() { Modifiers::PRIVATE } else { Modifiers::PROTECTED };
        let copy = Member {
            kind: MemberKind::Constructor,
            ..self.method(".ctor", access, VOID, &[("original", self.own_type())])
        };
        let mut clone =
            (self.hook_modifiers() - Modifiers::PRIVATE - Modifiers::PROTECTED) | Modifiers::PUBLIC;
        if self.modifiers.contains(Modifiers::ABSTRACT) {
            clone = (clone - Modifiers::VIRTUAL) | Modifiers::ABSTRACT;
        }
        let mut members =
            vec![contract, copy, self.method("<Clone>$", clone, self.own_type(), &[])];
        if let Some(base) = self.base_record() {
            let modifiers = Modifiers::PUBLIC | Modifiers::SEALED | Modifiers::OVERRIDE;
            let boolean = TypeRef::Keyword(Keyword::Bool);
            members.push(self.method("Equals", modifiers, boolean, &[("other", base.clone())]));
        }
        members
    }

    /// Of `PrintMembers` and `EqualityContract`, which derived records override.
    fn hook_modifiers(&self) -> Modifiers {
        match self.base_record() {
            Some(_) => Modifiers::PROTECTED | Modifiers::OVERRIDE,
            None if self.is_final() => Modifiers::PRIVATE,
            None => Modifiers::PROTECTED | Modifiers::VIRTUAL,
        }
    }

    fn is_final(&self) -> bool {
        self.modifiers.contains(Modifiers::SEALED)
    }

    /// Names are not bound yet, so this goes by the naming convention for interfaces.
    fn base_record(&self) -> Option<&TypeRef> {
        self.def.bases.first().filter(|base| match base {
            TypeRef::Named { segments, .. } if self.def.kind == TypeKind::Class => segments
                .last()
                .is_some_and(|it| !crate::hierarchy::is_named_like_interface(&it.name)),
            _ => false,
        })
    }

    fn own_type(&self) -> TypeRef {
        let arguments = self.def.type_parameters.iter().map(|it| simple(it.name, Box::default()));
        simple(self.def.name, arguments.collect())
    }

    fn method(
        &self,
        name: &str,
        modifiers: Modifiers,
        ty: TypeRef,
        parameters: &[(&str, TypeRef)],
    ) -> Member {
        let span = self.def.span;
        Member {
            parameters: parameters.iter().map(|it| parameter(it.0, it.1.clone(), span)).collect(),
            ..Member::bare(MemberKind::Method, name.into(), modifiers, ty, span)
        }
    }
}

/// Whether a written member takes the place of one that the compiler would add.
fn replaces(written: &Member, added: &Member) -> bool {
    let first = |it: &Member| it.parameters.first().map(|parameter| last_name(&parameter.ty));
    written.name == added.name
        && written.explicit_interface.is_none()
        && written.parameters.len() == added.parameters.len()
        && first(written) == first(added)
}

fn takes_only(member: &Member, type_name: Name) -> bool {
    matches!(&*member.parameters, [only] if last_name(&only.ty) == Some(type_name))
}

fn last_name(ty: &TypeRef) -> Option<Name> {
    match ty {
        TypeRef::Nullable(inner) => last_name(inner),
        TypeRef::Named { segments, .. } => segments.last().map(|segment| segment.name),
        TypeRef::Keyword(keyword) => Some(keyword.system_name().into()),
        _ => None,
    }
}

fn simple(name: Name, arguments: Box<[TypeRef]>) -> TypeRef {
    TypeRef::Named { qualifier: None, segments: [Segment { name, arguments }].into() }
}

fn parameter(name: &str, ty: TypeRef, span: Span) -> Parameter {
    let (modifiers, attributes, default) = Default::default();
    Parameter { name: name.into(), modifiers, ty, attributes, default, span }
}
