//! What is known of a member or parameter: its syntax, its signature and its code.

use std::sync::Arc;

use aspectlint_summary::{
    Accessor, AccessorKind, Body, Code, Keyword, Member, MemberKind, Modifiers, Name, Parameter,
    Span, TypeParameter, TypeRef,
};

use crate::decl::{MemberSource, ParameterSlot, Source};
use crate::{Accessibility, DeclId, DeclKind, FileId, Graph, Implicit, MethodKind, Type};

/// Parameters come right after their method or indexer, and have nothing inside them.
#[derive(Clone, Copy)]
pub struct ParameterList {
    method: DeclId,
    pub count: usize,
}

/// A type's members, sorted by the addresses of their interned names and then by id.
pub(crate) struct MembersByName {
    names: Box<[usize]>,
    ids: Box<[DeclId]>,
}

impl ParameterList {
    pub fn get(self, position: usize) -> Option<DeclId> {
        (position < self.count)
            .then(|| self.method.sibling(self.method.index + 1 + position as u32))
    }

    pub fn iter(self) -> impl Iterator<Item = DeclId> {
        (0..self.count).filter_map(move |position| self.get(position))
    }
}

impl Graph {
    /// The member that a declaration is or belongs to. An accessor or a backing field has its
    /// property's or event's.
    pub fn member(&self, id: DeclId) -> Option<&Member> {
        let (_, file, source) = self.member_origin(id)?;
        Some(self.member_at(id, file, source))
    }

    /// None for a setter's `value`.
    pub fn parameter(&self, id: DeclId) -> Option<&Parameter> {
        let Source::Parameter(slot) = self[id].source else { return None };
        slot.of(self.member(id)?)
    }

    pub fn parameters(&self, method: DeclId) -> impl Iterator<Item = DeclId> {
        self.children_where(method, |child| child.kind == DeclKind::Parameter)
    }

    /// As [`parameters`](Self::parameters), for access by position.
    pub fn parameter_list(&self, method: DeclId) -> ParameterList {
        ParameterList { method, count: self.parameters(method).count() }
    }

    pub fn return_value(&self, method: DeclId) -> Option<DeclId> {
        self.children_where(method, |child| child.kind == DeclKind::ReturnValue).next()
    }

    pub fn accessors(&self, member: DeclId) -> impl Iterator<Item = DeclId> {
        self.children_where(member, |child| child.kind.is_accessor())
    }

    pub fn getter(&self, property: DeclId) -> Option<DeclId> {
        let getter = DeclKind::Method(MethodKind::Accessor(AccessorKind::Get));
        self.children_where(property, |child| child.kind == getter).next()
    }

    /// The `set` or `init` accessor.
    pub fn setter(&self, property: DeclId) -> Option<DeclId> {
        use {AccessorKind::*, MethodKind::Accessor};
        self.children_where(property, |child| {
            matches!(child.kind, DeclKind::Method(Accessor(Set | Init)))
        })
        .next()
    }

    /// The field behind an automatic property or a field-like event.
    pub fn backing_field(&self, member: DeclId) -> Option<DeclId> {
        let next = self.interior(member).decls.get(self[member].end as usize)?;
        let is_backed = matches!(self[member].kind, DeclKind::Property | DeclKind::Event)
            && next.implicit == Some(Implicit::BackingField);
        is_backed.then(|| member.sibling(self[member].end))
    }

    /// The type's own members with this name, accessors not included.
    pub fn members_named(&self, ty: DeclId, name: Name) -> &[DeclId] {
        if self.type_position(ty).is_none() {
            return &[];
        }
        let table = self.interior(ty).by_name.get_or_init(|| {
            let mut members: Vec<_> =
                self.children(ty).map(|it| (address(self[it].name), it)).collect();
            members.sort_unstable();
            let (names, ids): (Vec<_>, Vec<_>) = members.into_iter().unzip();
            MembersByName { names: names.into(), ids: ids.into() }
        });
        let start = table.names.partition_point(|&it| it < address(name));
        let count = table.names[start..].partition_point(|&it| it == address(name));
        &table.ids[start..start + count]
    }

    /// The type of a field, property, event or parameter, a method's return type, or a type as
    /// seen from inside itself.
    pub fn type_of(&self, id: DeclId) -> Type {
        use {AccessorKind::*, MethodKind::Accessor};
        let void = Type::Keyword(Keyword::Void);
        let written = match self[id].kind {
            DeclKind::Type(_) => return self.own_type(id),
            DeclKind::ReturnValue => return self.parent(id).map_or(void, |m| self.type_of(m)),
            DeclKind::Method(Accessor(Set | Init | Add | Remove)) => return void,
            _ => self.parameter(id).map(|it| &it.ty).or_else(|| self.member(id).map(|it| &it.ty)),
        };
        match (written, self.declaring_type(id)) {
            (Some(TypeRef::Omitted), Some(owner)) if self[id].kind == DeclKind::Field => {
                self.own_type(owner)
            }
            (None | Some(TypeRef::Omitted), _) => void,
            (Some(written), _) => self.bind_type(self.site(id), written),
        }
    }

    /// A type's or method's own type parameters. Those of an extension block come first.
    pub fn type_parameters(&self, id: DeclId) -> impl Iterator<Item = &TypeParameter> {
        let of_type = self
            .info(id)
            .map(|info| &info.type_parameters[info.type_parameters.len() - info.arity as usize..]);
        let member = self.member(id).filter(|_| self[id].kind.is_method());
        of_type.into_iter().flatten().chain(member.into_iter().flat_map(method_type_parameters))
    }

    /// The interface that a member or accessor implements explicitly.
    pub fn explicit_interface(&self, id: DeclId) -> Option<Type> {
        if !self[id].kind.is_member() || self[id].kind == DeclKind::Field {
            return None;
        }
        Some(self.bind_type(self.site(id), self.member(id)?.explicit_interface.as_ref()?))
    }

    /// A method's or accessor's body, or the initializer of a field, property or event.
    pub fn code(&self, id: DeclId) -> Option<Code> {
        match self[id].kind {
            kind if kind.is_accessor() => self.accessor(id)?.code,
            kind if kind.is_member() => self.member(id)?.code,
            _ => None,
        }
    }

    /// The parsed [`code`](Self::code). Its spans are in the file of the declaration's location.
    pub fn body(&self, id: DeclId) -> Option<Arc<Body>> {
        self.parse(self[id].location.file, self.code(id)?)
    }

    /// The whole text of a type's first part, or of a member.
    pub fn extent(&self, id: DeclId) -> Span {
        match self[id].source {
            _ if self[id].implicit.is_some() => None,
            Source::Member(_) => self.member(id).map(|member| member.extent),
            _ => self.type_parts(id).next().map(|(_, part)| part.extent),
        }
        .unwrap_or(self[id].location.span)
    }

    /// False for a member that the compiler leaves out: a partial method that nobody implements,
    /// or what belongs to a positional parameter that a base record already has a property for.
    pub fn is_emitted(&self, id: DeclId) -> bool {
        let Some((owner, _)) = self.member_source(id) else { return true };
        let (decl, Some(member)) = (&self[owner], self.member(owner)) else { return true };
        if member.kind == MemberKind::Property && self.is_positional(owner) {
            let bases = self.declaring_type(id).into_iter().flat_map(|ty| self.class_chain(ty));
            return !bases.skip(1).flat_map(|base| self.members_named(base, member.name)).any(
                |&it| {
                    self[it].accessibility != Accessibility::Private
                        && !self[it].has(Modifiers::ABSTRACT)
                },
            );
        }
        // Only a source generator can supply the body that an access modifier demands.
        !decl.has(Modifiers::PARTIAL)
            || member.kind != MemberKind::Method
            || member.code.is_some()
            || decl.has(Modifiers::EXTERN)
            || Accessibility::written(decl.modifiers).is_some()
    }

    /// Whether it carries `[CompilerGenerated]` once compiled, as an implicit constructor does not.
    pub fn is_marked_generated(&self, id: DeclId) -> bool {
        let decl = &self[id];
        let is_automatic = decl.kind.is_accessor()
            && self.parent(id).and_then(|it| self.backing_field(it)).is_some()
            && self.code(id).is_none();
        let marker = crate::name!("System.Runtime.CompilerServices.CompilerGeneratedAttribute");
        is_automatic
            || matches!(
                decl.implicit,
                Some(Implicit::Accessor | Implicit::BackingField | Implicit::EntryPoint)
            )
            || (decl.implicit == Some(Implicit::RecordMember) && decl.kind.is_method())
            || self.attributes_of_class(id, marker).next().is_some()
    }

    fn is_positional(&self, member: DeclId) -> bool {
        matches!(self[member].source, Source::Member(MemberSource { is_synthetic: true, .. }))
            && self.member(member).is_some_and(|it| it.accessors.len() == 2)
    }

    pub(crate) fn accessor(&self, id: DeclId) -> Option<&Accessor> {
        let DeclKind::Method(MethodKind::Accessor(kind)) = self[id].kind else { return None };
        self.member(id)?.accessors.iter().find(|accessor| accessor.kind == kind)
    }

    /// The nearest declaration, from this one outward, that was lowered from a member.
    pub(crate) fn member_source(&self, id: DeclId) -> Option<(DeclId, MemberSource)> {
        self.member_origin(id).map(|(owner, _, source)| (owner, source))
    }

    fn member_origin(&self, id: DeclId) -> Option<(DeclId, FileId, MemberSource)> {
        let mut index = Some(id.index).filter(|&it| it != 0)?;
        let decls = &self.interior(id).decls;
        while index != 0 {
            let decl = &decls[index as usize];
            if let Source::Member(source) = decl.source {
                return Some((id.sibling(index), decl.location.file, source));
            }
            index = decl.parent;
        }
        None
    }

    pub(crate) fn member_at(&self, id: DeclId, file: FileId, source: MemberSource) -> &Member {
        if source.is_synthetic {
            return &self.interior(id).synthetic[source.index as usize];
        }
        &self.file(file).summary.types[source.type_index as usize].members[source.index as usize]
    }
}

impl ParameterSlot {
    pub(crate) fn of(self, member: &Member) -> Option<&Parameter> {
        match self {
            Self::Written(index) => member.parameters.get(index as usize),
            Self::Receiver => member.extension.as_ref().map(|block| &block.receiver),
            Self::Value => None,
        }
    }
}

pub(crate) fn method_type_parameters(member: &Member) -> impl Iterator<Item = &TypeParameter> {
    member.extension.iter().flat_map(|block| &block.type_parameters).chain(&member.type_parameters)
}

fn address(name: Name) -> usize {
    name.as_ptr().addr()
}
