//! Which declaration a written attribute ends up on.

use aspectlint_summary::{AccessorKind, Attribute, AttributeTarget, Member, Modifiers, TypeKind};

use crate::decl::Source;
use crate::{DeclId, DeclKind, Graph, Implicit, MethodKind, Site, name};

impl Graph {
    /// Calls `found` with each attribute that ends up on a declaration, wherever it is written.
    pub(super) fn written_attributes(&self, id: DeclId, found: &mut impl FnMut(Site, &Attribute)) {
        let decl = &self[id];
        if let DeclKind::Assembly | DeclKind::Module = decl.kind {
            let is_module = decl.kind == DeclKind::Module;
            for &file in &self[id.assembly].files {
                let all = self.file(file).summary.attributes.iter();
                all.filter(|it| (it.target == Some(AttributeTarget::Module)) == is_module)
                    .for_each(|attribute| found(Site::top(file), attribute));
            }
        }
        for &(file, index) in self.info(id).into_iter().flat_map(|info| &info.parts) {
            let all = self.file(file).summary.types[index as usize].attributes.iter();
            all.filter(|it| matches!(it.target, None | Some(AttributeTarget::Type)))
                .for_each(|attribute| found(self.part_site(file, index), attribute));
        }
        let Some((owner, source)) = self.member_source(id) else { return };
        let definition = self.interior(id).partial_definitions.get(&owner.index);
        for (file, source) in
            definition.copied().into_iter().chain([(self[owner].location.file, source)])
        {
            let member = self.member_at(id, file, source);
            let mut take = |attributes: &[Attribute], targets: &[Option<AttributeTarget>]| {
                for attribute in attributes.iter().filter(|it| targets.contains(&it.target)) {
                    found(self.part_site(file, source.type_index), attribute);
                }
            };
            self.member_attributes(id, member, &mut take);
            let of_type = &self.file(file).summary.types[source.type_index as usize];
            match decl.kind {
                DeclKind::Method(_) if decl.has(Modifiers::PRIMARY) => {
                    take(&of_type.attributes, &[Some(AttributeTarget::Method)]);
                }
                DeclKind::ReturnValue if of_type.kind == TypeKind::Delegate => {
                    take(&of_type.attributes, &[Some(AttributeTarget::Return)]);
                }
                _ => {}
            }
        }
    }

    fn member_attributes(
        &self,
        id: DeclId,
        member: &Member,
        take: &mut impl FnMut(&[Attribute], &[Option<AttributeTarget>]),
    ) {
        use AttributeTarget::*;
        let decl = &self[id];
        let method = if decl.kind.is_method() { id } else { id.sibling(decl.parent) };
        let accessor_kind: Option<AccessorKind> = match self[method].kind {
            DeclKind::Method(MethodKind::Accessor(kind)) => Some(kind),
            _ => None,
        };
        let accessor = member.accessors.iter().find(|it| Some(it.kind) == accessor_kind);
        let of_method = accessor.map_or(&member.attributes, |accessor| &accessor.attributes);
        match (decl.kind, decl.source) {
            (DeclKind::Field, _) if decl.implicit == Some(Implicit::BackingField) => {
                take(&member.attributes, &[Some(Field)]);
            }
            (DeclKind::Field, _) => take(&member.attributes, &[None, Some(Field)]),
            (DeclKind::Property, _) => take(&member.attributes, &[None, Some(Property)]),
            (DeclKind::Event, _) => take(&member.attributes, &[None, Some(Event)]),
            (DeclKind::Method(_), _) if accessor_kind.is_some() && accessor.is_none() => {
                take(&member.attributes, &[Some(Method)]);
            }
            (DeclKind::Method(_), _) => take(of_method, &[None, Some(Method)]),
            (DeclKind::ReturnValue, _) => take(of_method, &[Some(Return)]),
            (DeclKind::Parameter, Source::Parameter(slot)) => match slot.of(member) {
                Some(parameter) => take(&parameter.attributes, &[None, Some(Param)]),
                None => take(of_method, &[Some(Param)]),
            },
            _ => {}
        }
    }

    /// Whether any attribute can end up on a member, or on what is inside it.
    pub(super) fn may_have_attributes(&self, id: DeclId) -> bool {
        self[id].has(Modifiers::PARTIAL | Modifiers::PRIMARY)
            || self[id].name == name!("Invoke")
            || self.member(id).is_some_and(|it| it.all_attributes().next().is_some())
    }
}
