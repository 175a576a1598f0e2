//! Lowers the members of one type, with their accessors, parameters and backing fields.

use aspectlint_summary::{
    Accessor, AccessorKind, Member, MemberKind, Modifiers, Name, Parameter, TypeKind, TypeRef,
};

use super::{Part, default_accessibility, estimate, plain, synthetic};
use crate::decl::{MemberSource, ParameterSlot, Source};
use crate::graph::{Interior, TypeInfo};
use crate::{Accessibility, Decl, DeclKind, FileId, Graph, Implicit, Location, MethodKind, name};

const ACCESS: Modifiers = Modifiers::PUBLIC
    .union(Modifiers::PROTECTED)
    .union(Modifiers::INTERNAL)
    .union(Modifiers::PRIVATE);

#[derive(Clone, Copy)]
struct Written<'a> {
    file: FileId,
    source: MemberSource,
    member: &'a Member,
}

struct Lowering {
    out: Interior,
}

pub(crate) fn interior(graph: &Graph, info: &TypeInfo) -> Interior {
    let part = |&(file, index): &(FileId, u32)| Part {
        file,
        index,
        def: &graph.file(file).summary.types[index as usize],
    };
    let parts: Vec<Part<'_>> = info.parts.iter().map(part).collect();
    let mut lowering = Lowering { out: Interior::default() };
    lowering.out.decls.reserve_exact(parts.iter().map(|part| estimate(part.def)).sum());
    let owner = lowering.push(graph[info.id].clone());
    lowering.lower_members(owner, &parts);
    lowering.close(owner);
    lowering.out
}

impl Lowering {
    fn push(&mut self, decl: Decl) -> u32 {
        let index = self.out.decls.len() as u32;
        self.out.decls.push(Decl { end: index + 1, ..decl });
        index
    }

    /// Makes everything pushed since a declaration its descendant.
    fn close(&mut self, index: u32) {
        self.out.decls[index as usize].end = self.out.decls.len() as u32;
    }

    fn lower_members(&mut self, owner: u32, parts: &[Part<'_>]) {
        let written = || {
            parts.iter().flat_map(|part| {
                part.def.members.iter().zip(0..).map(|(member, index)| Written {
                    file: part.file,
                    source: MemberSource { type_index: part.index, index, is_synthetic: false },
                    member,
                })
            })
        };
        let partials: Vec<_> =
            written().filter(|it| it.member.modifiers.contains(Modifiers::PARTIAL)).collect();
        for each in written() {
            let is_partial = each.member.modifiers.contains(Modifiers::PARTIAL);
            let half = is_partial.then(|| other_half(each.member, &partials)).flatten();
            if half.is_some() && !has_code(each.member) {
                continue;
            }
            if let Some(definition) = half {
                let index = self.out.decls.len() as u32;
                self.out.partial_definitions.insert(index, (definition.file, definition.source));
            }
            let implicit = synthetic::is_main(each.member).then_some(Implicit::EntryPoint);
            self.lower_member(owner, each, implicit);
        }
        // Metadata already lists what the compiler emitted.
        if parts.iter().all(|part| part.def.span.is_compiled()) {
            return;
        }
        let modifiers = self.out.decls[owner as usize].modifiers;
        let added = synthetic::members(parts, modifiers);
        self.out.synthetic.reserve_exact(added.len());
        for (part, implicit, member) in added {
            let index = self.out.synthetic.len() as u32;
            let source = MemberSource { type_index: part.index, index, is_synthetic: true };
            let written = Written { file: part.file, source, member: &member };
            self.lower_member(owner, written, Some(implicit));
            self.out.synthetic.push(member);
        }
    }

    fn lower_member(&mut self, owner: u32, written: Written<'_>, implicit: Option<Implicit>) {
        let Written { file, source, member } = written;
        let container = self.out.decls[owner as usize].kind;
        let modifiers = self.implied_modifiers(member, container);
        let kind = match member.kind {
            MemberKind::Method => DeclKind::Method(MethodKind::Ordinary),
            MemberKind::Constructor if modifiers.contains(Modifiers::STATIC) => {
                DeclKind::Method(MethodKind::StaticConstructor)
            }
            MemberKind::Constructor => DeclKind::Method(MethodKind::Constructor),
            MemberKind::Finalizer => DeclKind::Method(MethodKind::Finalizer),
            MemberKind::Operator => DeclKind::Method(MethodKind::Operator),
            MemberKind::Field => DeclKind::Field,
            MemberKind::Property | MemberKind::Indexer => DeclKind::Property,
            MemberKind::Event => DeclKind::Event,
        };
        let accessibility = match kind {
            DeclKind::Method(MethodKind::Finalizer) => Accessibility::Protected,
            DeclKind::Method(MethodKind::StaticConstructor) => Accessibility::Private,
            _ if member.explicit_interface.is_some() => Accessibility::Private,
            _ if modifiers.contains(Modifiers::PRIMARY) => {
                let is_abstract = self.out.decls[owner as usize].has(Modifiers::ABSTRACT);
                if is_abstract { Accessibility::Protected } else { Accessibility::Public }
            }
            _ => Accessibility::written(modifiers).unwrap_or(default_accessibility(container)),
        };
        let location = Location { file, span: member.span };
        let index = self.push(Decl {
            modifiers,
            accessibility,
            implicit,
            source: Source::Member(source),
            ..plain(kind, synthetic::emitted_name(member), owner, location)
        });
        match kind {
            DeclKind::Method(_) => self.lower_signature(index, member),
            DeclKind::Property | DeclKind::Event => self.lower_accessors(index, member),
            _ => {}
        }
        self.close(index);
        if !member.span.is_compiled() && has_backing_field(member, modifiers) {
            self.lower_backing_field(index, member);
        }
    }

    fn implied_modifiers(&self, member: &Member, container: DeclKind) -> Modifiers {
        let mut modifiers = member.modifiers;
        if container == DeclKind::Type(TypeKind::Enum) {
            modifiers |= Modifiers::CONST;
        }
        if modifiers.contains(Modifiers::CONST) || member.extension.is_some() {
            modifiers |= Modifiers::STATIC;
        }
        if member.kind == MemberKind::Finalizer {
            modifiers |= Modifiers::OVERRIDE;
        }
        let decided = Modifiers::STATIC
            | Modifiers::PRIVATE
            | Modifiers::SEALED
            | Modifiers::ABSTRACT
            | Modifiers::VIRTUAL;
        match container {
            _ if modifiers.intersects(decided) || member.explicit_interface.is_some() => modifiers,
            DeclKind::Type(TypeKind::Interface) if has_code(member) => {
                modifiers | Modifiers::VIRTUAL
            }
            DeclKind::Type(TypeKind::Interface) => modifiers | Modifiers::ABSTRACT,
            DeclKind::Type(TypeKind::Delegate) => modifiers | Modifiers::VIRTUAL,
            _ => modifiers,
        }
    }

    fn lower_accessors(&mut self, owner: u32, member: &Member) {
        for (parameter, at) in member.parameters.iter().zip(0..) {
            self.lower_parameter(owner, parameter, ParameterSlot::Written(at), None);
        }
        if member.kind == MemberKind::Event && member.accessors.is_empty() {
            for kind in [AccessorKind::Add, AccessorKind::Remove] {
                let accessor = synthetic::accessor(kind, member.span);
                self.lower_accessor(owner, member, &accessor, Some(Implicit::Accessor));
            }
        }
        let implicit = self.out.decls[owner as usize].implicit.map(|_| Implicit::Accessor);
        for accessor in &member.accessors {
            self.lower_accessor(owner, member, accessor, implicit);
        }
    }

    fn lower_accessor(
        &mut self,
        owner: u32,
        member: &Member,
        accessor: &Accessor,
        implicit: Option<Implicit>,
    ) {
        let outer = &self.out.decls[owner as usize];
        let prefix = match accessor.kind {
            AccessorKind::Get => "get_",
            AccessorKind::Set | AccessorKind::Init => "set_",
            AccessorKind::Add => "add_",
            AccessorKind::Remove => "remove_",
        };
        let name = Name::from(&[prefix, outer.name.as_str()].concat());
        let kind = DeclKind::Method(MethodKind::Accessor(accessor.kind));
        let location = Location { file: outer.location.file, span: accessor.span };
        let accessibility = Accessibility::written(accessor.modifiers);
        let mut modifiers = outer.modifiers | accessor.modifiers;
        if accessibility.is_some() {
            modifiers = (modifiers - ACCESS) | accessor.modifiers;
        }
        if accessibility == Some(Accessibility::Private) {
            modifiers -= Modifiers::VIRTUAL;
        }
        let accessibility = accessibility.unwrap_or(outer.accessibility);
        let index = self.push(Decl {
            modifiers,
            accessibility,
            implicit,
            ..plain(kind, name, owner, location)
        });
        self.lower_signature(index, member);
        self.close(index);
    }

    fn lower_signature(&mut self, owner: u32, member: &Member) {
        let Decl { kind, location, implicit, .. } = self.out.decls[owner as usize];
        let copied = kind.is_accessor().then_some(Implicit::Parameter).or(implicit);
        if let Some(block) = &member.extension
            && !member.modifiers.contains(Modifiers::STATIC)
        {
            self.lower_parameter(owner, &block.receiver, ParameterSlot::Receiver, copied);
        }
        for (parameter, at) in member.parameters.iter().zip(0..) {
            self.lower_parameter(owner, parameter, ParameterSlot::Written(at), copied);
        }
        if kind.is_accessor() && kind != DeclKind::Method(MethodKind::Accessor(AccessorKind::Get)) {
            self.push(Decl {
                implicit: Some(Implicit::Parameter),
                source: Source::Parameter(ParameterSlot::Value),
                ..plain(DeclKind::Parameter, name!("value"), owner, location)
            });
        }
        if !kind.is_constructor() {
            self.push(Decl {
                implicit,
                ..plain(DeclKind::ReturnValue, name!(""), owner, location)
            });
        }
    }

    fn lower_parameter(
        &mut self,
        owner: u32,
        parameter: &Parameter,
        slot: ParameterSlot,
        implicit: Option<Implicit>,
    ) {
        let file = self.out.decls[owner as usize].location.file;
        let location = Location { file, span: parameter.span };
        self.push(Decl {
            modifiers: parameter.modifiers,
            implicit,
            source: Source::Parameter(slot),
            ..plain(DeclKind::Parameter, parameter.name, owner, location)
        });
    }

    fn lower_backing_field(&mut self, backed: u32, member: &Member) {
        let backed = self.out.decls[backed as usize].clone();
        let mut modifiers = (backed.modifiers & Modifiers::STATIC) | Modifiers::PRIVATE;
        let mut name = backed.name;
        if member.kind == MemberKind::Property {
            name = Name::from(&["<", name.as_str(), ">k__BackingField"].concat());
            let is_settable = member.accessors.iter().any(|it| it.kind == AccessorKind::Set);
            modifiers.set(Modifiers::READONLY, !is_settable);
        }
        self.push(Decl {
            kind: DeclKind::Field,
            name,
            modifiers,
            accessibility: Accessibility::Private,
            implicit: Some(Implicit::BackingField),
            ..backed
        });
    }
}

fn has_backing_field(member: &Member, modifiers: Modifiers) -> bool {
    if modifiers.intersects(Modifiers::ABSTRACT | Modifiers::EXTERN) {
        return false;
    }
    match member.kind {
        MemberKind::Event => member.accessors.is_empty(),
        MemberKind::Property => {
            modifiers.contains(Modifiers::USES_FIELD)
                || member.accessors.iter().any(|accessor| accessor.code.is_none())
        }
        _ => false,
    }
}

fn has_code(member: &Member) -> bool {
    let has_own_body = member.accessors.is_empty() && member.kind != MemberKind::Event;
    (has_own_body && member.code.is_some())
        || member.accessors.iter().any(|accessor| accessor.code.is_some())
        || member.modifiers.contains(Modifiers::EXTERN)
}

/// Pairs the halves of a partial member. Types are not bound yet, so spelling has to tell overloads
/// apart, and where it differs between the halves, parameter names do.
fn other_half<'a>(member: &Member, partials: &[Written<'a>]) -> Option<Written<'a>> {
    let shape = |it: &Member| (it.name, it.kind, it.type_parameters.len(), it.parameters.len());
    let candidates = partials
        .iter()
        .filter(|it| shape(it.member) == shape(member) && has_code(it.member) != has_code(member));
    let agree = |other: &Member, same: fn(&Parameter, &Parameter) -> bool| {
        member.parameters.iter().zip(&other.parameters).all(|(a, b)| same(a, b))
    };
    let same_type = |a: &Parameter, b: &Parameter| spelled_alike(&a.ty, &b.ty);
    let has_exact_half = |it: &Member| {
        partials.iter().any(|other| {
            shape(other.member) == shape(it)
                && has_code(other.member) != has_code(it)
                && it.parameters.iter().zip(&other.member.parameters).all(|(a, b)| same_type(a, b))
        })
    };
    let exact = candidates.clone().find(|it| agree(it.member, same_type));
    let mut by_name = candidates.filter(|it| agree(it.member, |a, b| a.name == b.name));
    exact.or_else(|| by_name.find(|it| !has_exact_half(it.member))).copied()
}

fn spelled_alike(left: &TypeRef, right: &TypeRef) -> bool {
    match (left, right) {
        (TypeRef::Named { segments: a, .. }, TypeRef::Named { segments: b, .. }) => {
            a.last() == b.last()
        }
        _ => left == right,
    }
}
