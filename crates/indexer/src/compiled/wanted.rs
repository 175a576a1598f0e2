//! The names by which summaries may mean a type of a compiled library.
//!
//! Nothing is bound yet, so every part of a dotted name counts as a simple name, unless the name
//! starts with `global::` as all in metadata do. A name too many costs a little time and changes no
//! answer.

use aspectlint_summary::{
    Attribute, Expr, ExprKind, FileSummary, InterpolatedPart, Member, Name, TypeRef, Using,
};
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

#[derive(Default)]
pub(super) struct Wanted {
    types: FxHashSet<Name>,
    qualified: FxHashSet<NameKey>,
    /// These may lack the suffix `Attribute`.
    attributes: FxHashSet<Name>,
}

/// Stands for a name, so that the many that nobody wants need not be kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct NameKey(u64);

const MAX_NAME_PARTS: usize = 64;

impl NameKey {
    pub(super) fn of(name: &str) -> Self {
        Self(xxh3_64(name.as_bytes()))
    }

    pub(super) fn within(namespace: &str, name: &str) -> Self {
        Self(xxh3_64_with_seed(name.as_bytes(), xxh3_64(namespace.as_bytes())))
    }
}

impl Wanted {
    pub(super) fn with_bases_in(mut self, summary: &FileSummary) -> Self {
        summary.types.iter().flat_map(|ty| &ty.bases).for_each(|base| self.add_type(base));
        self
    }

    /// Bases, and what attributes, constants and the using directives that name types refer to.
    pub(super) fn with_all_in(mut self, summary: &FileSummary) -> Self {
        let usings = summary.scopes.iter().flat_map(|scope| &scope.usings);
        for using in usings.chain(&summary.global_usings) {
            if let Using::Static(ty) | Using::Alias(_, ty) = using {
                self.add_type(ty);
            }
        }
        self.add_attributes(&summary.attributes);
        for ty in &summary.types {
            self.add_attributes(&ty.attributes);
            let digest = ty.members.digest();
            if !digest.attributes.is_empty() || digest.has_constants {
                ty.members.iter().for_each(|member| self.add_member(member));
            }
        }
        self.with_bases_in(summary)
    }

    pub(super) fn union(mut self, other: Self) -> Self {
        self.types.extend(other.types);
        self.qualified.extend(other.qualified);
        self.attributes.extend(other.attributes);
        self
    }

    pub(super) fn keys(self) -> FxHashSet<NameKey> {
        let suffixed = self.attributes.iter().map(|name| NameKey::of(&format!("{name}Attribute")));
        self.types
            .iter()
            .map(|name| NameKey::of(name))
            .chain(suffixed)
            .chain(self.qualified)
            .collect()
    }

    fn add_member(&mut self, member: &Member) {
        self.add_attributes(&member.attributes);
        member.accessors.iter().for_each(|accessor| self.add_attributes(&accessor.attributes));
        member.parameters.iter().for_each(|parameter| self.add_attributes(&parameter.attributes));
        let defaults = member.parameters.iter().flat_map(|parameter| &parameter.default);
        defaults.chain(&member.constant).for_each(|value| self.add_value(value));
    }

    fn add_attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes {
            // A source attribute that binds is known not to be an aspect of a missing library.
            if let TypeRef::Named { segments, .. } = &attribute.name
                && !attribute.span.is_compiled()
            {
                self.attributes.extend(segments.last().map(|segment| segment.name));
                self.add_type(&attribute.name);
            }
            attribute.arguments.iter().for_each(|argument| self.add_value(&argument.value));
            attribute.properties.iter().for_each(|(_, value)| self.add_value(value));
        }
    }

    fn add_type(&mut self, ty: &TypeRef) {
        let TypeRef::Named { qualifier, segments } = ty else { return };
        if *qualifier != Some(crate::name!("global")) {
            self.types.extend(segments.iter().map(|segment| segment.name));
            return;
        }
        // Any of the parts may be the one at which the namespace ends.
        let mut namespace = String::new();
        for segment in segments.iter().take(MAX_NAME_PARTS) {
            self.qualified.insert(NameKey::within(&namespace, &segment.name));
            namespace.extend([if namespace.is_empty() { "" } else { "." }, &segment.name]);
        }
    }

    /// Only the forms that a constant expression can take.
    fn add_value(&mut self, value: &Expr) {
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            match &value.kind {
                ExprKind::Name { name, .. } => drop(self.types.insert(*name)),
                ExprKind::Member { target, name, .. } => {
                    self.types.insert(*name);
                    pending.push(target);
                }
                ExprKind::Type(ty) | ExprKind::TypeOf(ty) | ExprKind::Default(ty) => {
                    self.add_type(ty)
                }
                ExprKind::Cast { ty, operand } => {
                    self.add_type(ty);
                    pending.push(operand);
                }
                ExprKind::Unary { operand, .. } => pending.push(operand),
                ExprKind::Binary { left, right, .. } => pending.extend([&**left, right]),
                ExprKind::Conditional { condition, then, otherwise } => {
                    pending.extend([&**condition, then, otherwise]);
                }
                ExprKind::Array { items, .. } => pending.extend(items),
                ExprKind::Interpolated(parts) => {
                    pending.extend(parts.iter().filter_map(|part| match part {
                        InterpolatedPart::Hole { value, .. } => Some(value),
                        InterpolatedPart::Text(_) => None,
                    }))
                }
                _ => {}
            }
        }
    }
}
