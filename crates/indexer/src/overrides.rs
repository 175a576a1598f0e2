//! Which members override or implement which, with generic substitution.

use aspectlint_summary::{AccessorKind, Modifiers, TypeKind};
use rustc_hash::FxHashSet;

use crate::{Accessibility, DeclId, DeclKind, Graph, Implicit, MethodKind, Truth, Type};

/// One type's pairs of a member or accessor and the one that it stands in for, sorted.
#[derive(Default)]
pub(crate) struct Links {
    overrides: Vec<(DeclId, DeclId)>,
    /// The implementing member may be one that the type inherits.
    implementations: Vec<(DeclId, DeclId)>,
}

impl Graph {
    /// The nearest member or accessor that this one overrides, if its class is known.
    pub fn overridden(&self, member: DeclId) -> Option<DeclId> {
        if !self[member].has(Modifiers::OVERRIDE) {
            return None;
        }
        partners(&self.links(self.declaring_type(member)?).overrides, member).next()
    }

    /// The interface members that this member or accessor implements for its own type.
    pub fn implemented(&self, member: DeclId) -> impl Iterator<Item = DeclId> {
        let links = self.declaring_type(member).map(|ty| &self.links(ty).implementations);
        partners(links.map_or(&[], Vec::as_slice), member)
    }

    /// Each member that implements an interface which the type lists, with the interface's member.
    pub fn interface_map(&self, ty: DeclId) -> &[(DeclId, DeclId)] {
        &self.links(ty).implementations
    }

    /// What stands directly below a declaration on a line of inheritance, in any assembly: derived
    /// and implementing types, overrides and implementations, and their parameters.
    pub fn inheritors(&self, id: DeclId) -> Vec<DeclId> {
        match (self[id].kind, self.parent(id)) {
            (DeclKind::Type(_), _) => self.derived_types(id).to_vec(),
            (DeclKind::Parameter | DeclKind::ReturnValue, Some(method)) => {
                let position = self.children(method).position(|it| it == id).unwrap_or_default();
                self.member_inheritors(method)
                    .into_iter()
                    .filter_map(|it| self.children(it).nth(position))
                    .collect()
            }
            _ => self.member_inheritors(id),
        }
    }

    /// Whether a method is virtual in IL, as it also is when it merely implements an interface.
    pub fn is_virtual_in_il(&self, method: DeclId) -> Truth {
        let decl = &self[method];
        let Some(ty) = self.declaring_type(method).filter(|_| decl.kind.is_method()) else {
            return Truth::No;
        };
        if decl.has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE) {
            return Truth::Yes;
        }
        if decl.has(Modifiers::STATIC) || decl.kind.is_constructor() {
            return Truth::No;
        }
        if self.member(method).is_some_and(|member| member.explicit_interface.is_some()) {
            return Truth::Yes;
        }
        if decl.accessibility != Accessibility::Public {
            return Truth::No;
        }
        let is_record_equality = self[ty].has(Modifiers::RECORD)
            && decl.name == "Equals"
            && self.parameters(method).map(|it| self.type_of(it).def()).eq([Some(ty)]);

        if is_record_equality || self.implemented(method).next().is_some() || self.is_lent(method) {
            return Truth::Yes;
        }
        let has_unknown_interface = self.listed_interfaces(ty).iter().any(|it| it.def().is_none());
        if has_unknown_interface { Truth::Unknown } else { Truth::No }
    }

    fn links(&self, ty: DeclId) -> &Links {
        static NONE: Links = Links { overrides: Vec::new(), implementations: Vec::new() };
        match self.info(ty) {
            Some(info) if info.base.is_some() || !info.interfaces.is_empty() => {
                self.interior(ty).links.get_or_init(|| self.find_links(ty))
            }
            _ => &NONE,
        }
    }

    /// Searches the types below a member's own. Past an override, the line goes on from that one.
    fn member_inheritors(&self, member: DeclId) -> Vec<DeclId> {
        let is_inherited =
            self[member].has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE);
        let mut found = Vec::new();
        self.visit_derived(member, |ty| {
            if !is_inherited || self.project(ty.assembly).is_none() {
                return is_inherited;
            }
            let links = self.links(ty);
            let below =
                |pairs: &[(DeclId, DeclId)]| pairs.iter().find(|it| it.1 == member).map(|it| it.0);
            let overriding = below(&links.overrides);
            found.extend(overriding);
            found.extend(links.implementations.iter().filter(|it| it.1 == member).map(|it| it.0));
            overriding.is_none()
        });
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Whether a member implements an interface for a derived class of its own assembly.
    fn is_lent(&self, member: DeclId) -> bool {
        let mut is_lent = false;
        self.visit_derived(member, |ty| {
            let is_near = ty.assembly == member.assembly;
            is_lent |= is_near
                && !self.interfaces(ty).is_empty()
                && partners(self.interface_map(ty), member).next().is_some();
            is_near && !is_lent
        });
        is_lent
    }

    /// Visits each type below a member's own once, and goes on below those for which `visit` holds.
    fn visit_derived(&self, member: DeclId, mut visit: impl FnMut(DeclId) -> bool) {
        let mut pending: Vec<DeclId> = self.declaring_type(member).into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            pending
                .extend(self.derived_types(ty).iter().filter(|&&it| seen.insert(it) && visit(it)));
        }
    }

    /// The interfaces that a type maps to its members: those it lists, and their own.
    fn listed_interfaces(&self, ty: DeclId) -> Vec<Type> {
        let mut all = self.interfaces(ty).to_vec();
        self.add_inherited_interfaces(&mut all);
        all
    }

    fn find_links(&self, ty: DeclId) -> Links {
        let own = self.own_type(ty);
        let outward = |it: &Type| Some(self.base_type(it.def()?)?.substitute(it.arguments()));
        let chain = || std::iter::successors(Some(own.clone()), outward);
        let mut links = Links::default();
        for member in self.children(ty).filter(|&it| self.may_override(it)) {
            let is_overridable = |it: DeclId| {
                self[it].has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE)
            };
            let mut above = chain().skip(1).filter_map(|base| {
                self.matching(&base, (member, &own)).find(|&it| is_overridable(it))
            });
            let Some(nearest) = above.next() else { continue };
            links.overrides.push((member, nearest));
            // A property may override just one accessor, so the other can be further up.
            for accessor in self.accessors(member) {
                let properties = std::iter::successors(Some(nearest), |&it| self.overridden(it));
                let found = properties.filter_map(|it| self.same_accessor(it, accessor)).next();
                links.overrides.extend(found.map(|above| (accessor, above)));
            }
        }
        let only_explicit = self.type_kind(ty) == Some(TypeKind::Interface);
        for interface in self.listed_interfaces(ty) {
            let members = interface.def().into_iter().flat_map(|def| self.children(def));
            for wanted in
                members.filter(|&it| self[it].has(Modifiers::ABSTRACT | Modifiers::VIRTUAL))
            {
                let found = chain().find_map(|owner| {
                    let candidates = || self.matching(&owner, (wanted, &interface));
                    let names_interface =
                        |it: Type| self.same_type(&it.substitute(owner.arguments()), &interface);
                    let explicit = candidates()
                        .find(|&it| self.explicit_interface(it).is_some_and(names_interface));
                    let is_public = |it: &DeclId| self[*it].accessibility == Accessibility::Public;
                    explicit.or_else(|| candidates().find(is_public).filter(|_| !only_explicit))
                });
                let Some(member) = found else { continue };
                links.implementations.push((member, wanted));
                let accessors = self.accessors(wanted);
                links
                    .implementations
                    .extend(accessors.filter_map(|it| Some((self.same_accessor(member, it)?, it))));
            }
        }
        for pairs in [&mut links.overrides, &mut links.implementations] {
            pairs.sort_unstable();
            pairs.dedup();
        }
        links
    }

    /// A positional property overrides an abstract one of its base record without saying so.
    fn may_override(&self, member: DeclId) -> bool {
        let decl = &self[member];
        decl.has(Modifiers::OVERRIDE)
            || (decl.kind == DeclKind::Property
                && decl.implicit == Some(Implicit::RecordMember)
                && self.is_emitted(member))
    }

    /// The members of `owner` with the name and signature of `model`, a member of the given type.
    fn matching(&self, owner: &Type, (model, of): (DeclId, &Type)) -> impl Iterator<Item = DeclId> {
        let named = owner.def().map_or(&[][..], |def| self.members_named(def, self[model].name));
        named.iter().copied().filter(move |&candidate| {
            let is_by_reference =
                |it: DeclId| self[it].has(Modifiers::REF | Modifiers::OUT | Modifiers::IN);
            let same_parameter = |(left, right): (DeclId, DeclId)| {
                let left_type = self.type_of(left).substitute(owner.arguments());
                let right_type = self.type_of(right).substitute(of.arguments());
                is_by_reference(left) == is_by_reference(right)
                    && self.same_type(
                        without_nullable_parameter(&left_type),
                        without_nullable_parameter(&right_type),
                    )
            };
            self[candidate].kind == self[model].kind
                && self.parameters(candidate).count() == self.parameters(model).count()
                && self.type_parameters(candidate).count() == self.type_parameters(model).count()
                && self.parameters(candidate).zip(self.parameters(model)).all(same_parameter)
        })
    }

    fn same_accessor(&self, member: DeclId, model: DeclId) -> Option<DeclId> {
        match self[model].kind {
            DeclKind::Method(MethodKind::Accessor(AccessorKind::Set | AccessorKind::Init)) => {
                self.setter(member)
            }
            kind => self.accessors(member).find(|&it| self[it].kind == kind),
        }
    }
}

fn partners(pairs: &[(DeclId, DeclId)], member: DeclId) -> impl Iterator<Item = DeclId> {
    let start = pairs.partition_point(|pair| pair.0 < member);
    pairs[start..].iter().take_while(move |pair| pair.0 == member).map(|pair| pair.1)
}

/// An override does not repeat `where T : struct`, and an unbound type may or may not be a value
/// type, so `T?` can bind differently on the two sides.
fn without_nullable_parameter(ty: &Type) -> &Type {
    match ty {
        Type::Nullable(inner)
            if matches!(
                **inner,
                Type::Parameter { of_method: true, .. } | Type::Unbound { .. }
            ) =>
        {
            inner
        }
        _ => ty,
    }
}
