//! Turns what PostSharp leaves of multicast attributes back into attributes as they are written.
//!
//! In assemblies woven by versions 3.0 to 6.10, every instance that survives has an `AttributeId`
//! and sits on each declaration that it reached. An inheritable one may instead be kept in a pool
//! on a generated type, and `[HasInheritedAttribute(ids)]` then stands in for it. Other multicast
//! attributes are gone, and cannot affect the assemblies that reference this one.

use aspectlint_summary::{Attribute, ExprKind, FileSummary, Literal, Member, Name, TypeDef};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Result;
use crate::assembly::Walk;
use crate::attribute_values::{integer, literal};
use crate::attributes::meaning;
use crate::schema::{Table, custom_attribute};
use crate::signature::dotted_name;
use crate::tables::Row;

/// The instances on a type, and on its members by their name and number of parameters.
#[derive(Default)]
struct Instances {
    on_type: FxHashSet<i64>,
    on_members: FxHashSet<(Name, usize, i64)>,
}

/// A pooled instance has a multiple of this added to its priority, for the level of its origin.
const PRIORITY_LEVEL: i64 = 1 << 27;

impl Walk<'_> {
    /// The attributes that a `HasInheritedAttribute` stands for.
    pub(crate) fn pooled_attributes(&self, marker: &Attribute) -> Result<Vec<Attribute>> {
        let Some(ExprKind::Array { items, .. }) =
            marker.arguments.first().map(|ids| &ids.value.kind)
        else {
            return Ok(Vec::new());
        };
        let pool = match self.pool.get() {
            Some(pool) => pool,
            None => {
                let pool = self.read_pool()?;
                self.pool.get_or_init(|| pool)
            }
        };
        let rows = items.iter().filter_map(|id| pool.get(&integer(id)?));
        rows.map(|&row| self.attribute(row).map(with_written_priority)).collect()
    }

    /// Keeps each instance only where multicasting and inheritance would not bring it anyway,
    /// since it would otherwise be counted twice, and removes the ids.
    pub(crate) fn undo_multicasting(&self, summary: &mut FileSummary) -> Result<()> {
        let on_assembly: FxHashSet<_> = summary.attributes.iter().filter_map(instance_id).collect();
        summary.attributes.iter_mut().for_each(remove_id);
        let instances: Vec<_> = summary.types.iter().map(Instances::of).collect();
        if instances.iter().all(Instances::is_empty) {
            return Ok(());
        }
        let bases = self.own_bases(summary)?;
        for (index, ty) in summary.types.iter_mut().enumerate() {
            if instances[index].is_empty() {
                continue;
            }
            let ancestors: Vec<_> =
                self.ancestors(index, &bases)?.into_iter().map(|index| &instances[index]).collect();
            self.spend(ancestors.len() * instances[index].len())?;
            let comes_to_type = |id| {
                on_assembly.contains(&id) || ancestors.iter().any(|base| base.on_type.contains(&id))
            };
            retain_origins(&mut ty.attributes, comes_to_type);
            let strip = |member: &mut Member| {
                let (name, arity) = (member.name, member.parameters.len());
                let comes_to_member = |id| {
                    comes_to_type(id)
                        || instances[index].on_type.contains(&id)
                        || ancestors.iter().any(|base| base.on_members.contains(&(name, arity, id)))
                };
                let on_member: FxHashSet<_> =
                    member.attributes.iter().filter_map(instance_id).collect();
                for (position, list) in attribute_lists(member).enumerate() {
                    retain_origins(list, |id| {
                        comes_to_member(id) || position > 0 && on_member.contains(&id)
                    });
                }
            };
            ty.members.edit(|members| members.iter_mut().for_each(strip));
        }
        Ok(())
    }

    fn read_pool(&self) -> Result<FxHashMap<i64, Row>> {
        let mut pool = FxHashMap::default();
        for holder in self.tables.rows(Table::TypeDef) {
            if !is_weaver_namespace(self.plain_name(holder)?.0) {
                continue;
            }
            for row in
                self.tables.linking_to(Table::CustomAttribute, custom_attribute::PARENT, holder)
            {
                let constructor = self.tables.link(row, custom_attribute::CONSTRUCTOR)?;
                if meaning(self.plain_name(self.declaring_type(constructor)?)?).is_none() {
                    pool.extend(instance_id(&self.attribute(row)?).map(|id| (id, row)));
                }
            }
        }
        Ok(pool)
    }

    /// For each type, those of its bases that are in the summary.
    fn own_bases(&self, summary: &FileSummary) -> Result<Vec<Vec<usize>>> {
        let mut names: Vec<String> = Vec::new();
        for ty in &summary.types {
            let name = match ty.parent {
                Some(parent) => format!("{}.{}", names[parent as usize], ty.name),
                None => {
                    let parts = [summary.scopes[ty.scope as usize].namespace, ty.name];
                    parts
                        .iter()
                        .map(Name::as_str)
                        .filter(|it| !it.is_empty())
                        .collect::<Vec<_>>()
                        .join(".")
                }
            };
            self.spend_bytes(name.len())?;
            names.push(name);
        }
        // `Base` and `Base<T>` share a name here, which is harmless: ids must match as well.
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            by_name.entry(name).or_default().push(index);
        }
        let mut all = Vec::new();
        for ty in &summary.types {
            let mut own = Vec::new();
            for found in ty.bases.iter().filter_map(|base| by_name.get(&dotted_name(base)?)) {
                self.spend(found.len())?;
                own.extend(found);
            }
            all.push(own);
        }
        Ok(all)
    }

    fn ancestors(&self, start: usize, bases: &[Vec<usize>]) -> Result<Vec<usize>> {
        let mut seen = FxHashSet::from_iter([start]);
        let (mut pending, mut ancestors) = (vec![start], Vec::new());
        while let Some(index) = pending.pop() {
            self.spend(1 + bases[index].len())?;
            for &base in bases[index].iter().filter(|&&base| seen.insert(base)) {
                pending.push(base);
                ancestors.push(base);
            }
        }
        Ok(ancestors)
    }
}

impl Instances {
    fn of(ty: &TypeDef) -> Self {
        let on_type = ty.attributes.iter().filter_map(instance_id).collect();
        let mut on_members = FxHashSet::default();
        for member in &ty.members {
            let (name, arity) = (member.name, member.parameters.len());
            let ids = member.all_attributes().filter_map(instance_id);
            on_members.extend(ids.map(|id| (name, arity, id)));
        }
        Self { on_type, on_members }
    }

    fn len(&self) -> usize {
        self.on_type.len() + self.on_members.len()
    }

    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// PostSharp puts the types that it generates in a namespace with a suffix for each assembly.
pub(crate) fn is_weaver_namespace(namespace: &str) -> bool {
    namespace.starts_with("PostSharp.ImplementationDetails")
}

/// The member's own list comes first.
fn attribute_lists(member: &mut Member) -> impl Iterator<Item = &mut Box<[Attribute]>> {
    let accessors = member.accessors.iter_mut().map(|accessor| &mut accessor.attributes);
    let parameters = member.parameters.iter_mut().map(|parameter| &mut parameter.attributes);
    [&mut member.attributes].into_iter().chain(accessors).chain(parameters)
}

fn instance_id(attribute: &Attribute) -> Option<i64> {
    integer(&attribute.properties.iter().find(|(name, _)| name == "AttributeId")?.1)
}

fn retain_origins(list: &mut Box<[Attribute]>, comes_anyway: impl Fn(i64) -> bool) {
    let mut seen = FxHashSet::default();
    let mut attributes = std::mem::take(list).into_vec();
    attributes.retain(|attribute| {
        instance_id(attribute)
            .is_none_or(|id| !comes_anyway(id) && seen.insert((id, attribute.target)))
    });
    attributes.iter_mut().for_each(remove_id);
    *list = attributes.into();
}

fn remove_id(attribute: &mut Attribute) {
    if instance_id(attribute).is_some() {
        let properties = std::mem::take(&mut attribute.properties).into_iter();
        attribute.properties = properties.filter(|(name, _)| name != "AttributeId").collect();
    }
}

fn with_written_priority(mut attribute: Attribute) -> Attribute {
    let mut properties = attribute.properties.into_vec();
    properties.retain_mut(|(name, value)| {
        let Some(stored) = integer(value).filter(|_| name == "AttributePriority") else {
            return true;
        };
        let written =
            stored.wrapping_add(PRIORITY_LEVEL / 2).rem_euclid(PRIORITY_LEVEL) - PRIORITY_LEVEL / 2;
        *value = literal(Literal::Int(written));
        written != 0
    });
    attribute.properties = properties.into();
    attribute
}
