//! Where attributes are kept, and how they are found.
//!
//! Those on assemblies and types are bound at once. Of those inside a type only the names are, so
//! that a search opens just the types that hold what it is after.

use std::borrow::Cow;
use std::sync::OnceLock;

use aspectlint_summary::{
    Attribute, AttributeShape, AttributeTarget, Name, Segment, TypeKind, TypeRef,
};
use rayon::prelude::*;

use super::{Arguments, AttributeId, StrayAttribute};
use crate::{AssemblyId, DeclId, FileId, Graph, Location, Site, Symbol, Type, name};

const TYPES_PER_TASK: usize = 64;

#[derive(Default)]
pub(crate) struct AttributeTable {
    /// Sorted by owner.
    on_heads: Vec<Entry>,
    /// Sorted by type.
    inner: Vec<InnerName>,
    /// Every attribute of the assembly, sorted.
    all: OnceLock<Vec<AttributeId>>,
}

pub(crate) struct Entry {
    pub(super) owner: DeclId,
    pub(super) class: Option<DeclId>,
    pub(super) site: Site,
    pub(super) syntax: Attribute,
    pub(super) arguments: OnceLock<Arguments>,
}

/// Stands for the attributes of one shape inside a type.
struct InnerName {
    ty: DeclId,
    class: Option<DeclId>,
    site: Site,
    shape: AttributeShape,
}

/// What is known of an attribute without opening the type that it is in.
pub struct AttributeKind<'a> {
    pub class: Option<DeclId>,
    pub site: Site,
    /// As written.
    pub name: &'a TypeRef,
    /// The names of its `Name = value` arguments.
    pub properties: Cow<'a, [Name]>,
}

impl Graph {
    pub fn attributes(&self, owner: DeclId) -> impl Iterator<Item = AttributeId> {
        let is_inner = owner.index != 0;
        let entries = self.entries(owner.sibling(0), is_inner);
        let start = entries.partition_point(|entry| entry.owner < owner);
        let own = entries[start..].iter().take_while(move |entry| entry.owner == owner);
        own.zip(start as u32..).map(|(entry, index)| entry.id(index))
    }

    /// An assembly's attributes whose class is wanted, sorted.
    ///
    /// It uses rayon, so it must not be called while a shared cell is being filled.
    pub fn attributes_by_class(
        &self,
        assembly: AssemblyId,
        is_wanted: impl Fn(DeclId) -> bool,
    ) -> Vec<AttributeId> {
        let mut is_wanted = |kind: &AttributeKind<'_>| kind.class.is_some_and(&is_wanted);
        let types = self.types_holding(assembly, &mut is_wanted);
        types.par_iter().with_min_len(TYPES_PER_TASK).for_each(|&ty| _ = self.entries(ty, true));
        self.select_attributes(assembly, &types, is_wanted)
    }

    /// An assembly's attributes whose kind is wanted, sorted.
    pub fn attributes_by_kind(
        &self,
        assembly: AssemblyId,
        mut is_wanted: impl FnMut(&AttributeKind<'_>) -> bool,
    ) -> Vec<AttributeId> {
        let types = self.types_holding(assembly, &mut is_wanted);
        self.select_attributes(assembly, &types, is_wanted)
    }

    /// Every attribute of an assembly, sorted. This opens every type that has any inside.
    pub fn all_attributes(&self, assembly: AssemblyId) -> &[AttributeId] {
        self[assembly].attributes.all.get_or_init(|| self.attributes_by_kind(assembly, |_| true))
    }

    pub fn attribute_kind(&self, id: AttributeId) -> AttributeKind<'_> {
        self.entry(id).kind()
    }

    pub(super) fn attribute_number(&self, id: AttributeId) -> u32 {
        self.all_attributes(id.assembly).partition_point(|other| *other < id) as u32
    }

    pub(super) fn entry(&self, id: AttributeId) -> &Entry {
        &self.entries(DeclId::of_head(id.assembly, id.head), id.is_inner)[id.index as usize]
    }

    fn types_holding(
        &self,
        assembly: AssemblyId,
        is_wanted: &mut impl FnMut(&AttributeKind<'_>) -> bool,
    ) -> Vec<DeclId> {
        let mut holds = |&InnerName { class, site, ref shape, .. }: &InnerName| {
            is_wanted(&AttributeKind {
                class,
                site,
                name: &shape.name,
                properties: Cow::Borrowed(&shape.properties),
            })
        };
        let of_types = self[assembly].attributes.inner.chunk_by(|a, b| a.ty == b.ty);
        of_types.filter(|names| names.iter().any(&mut holds)).map(|names| names[0].ty).collect()
    }

    fn select_attributes(
        &self,
        assembly: AssemblyId,
        types: &[DeclId],
        mut is_wanted: impl FnMut(&AttributeKind<'_>) -> bool,
    ) -> Vec<AttributeId> {
        let inner = types.iter().map(|&ty| self.entries(ty, true));
        let lists = inner.chain([&*self[assembly].attributes.on_heads]);
        let wanted =
            lists.flat_map(|entries| entries.iter().zip(0..)).filter(|it| is_wanted(&it.0.kind()));
        let mut ids: Vec<AttributeId> = wanted.map(|(entry, index)| entry.id(index)).collect();
        ids.sort();
        ids
    }

    /// Those inside a type, or else those on all the heads of its assembly.
    fn entries(&self, head: DeclId, is_inner: bool) -> &[Entry] {
        if !is_inner {
            return &self[head.assembly].attributes.on_heads;
        }
        self.interior(head).attributes.get_or_init(|| self.inner_entries(head).into())
    }

    fn inner_entries(&self, ty: DeclId) -> Vec<Entry> {
        /// A type with more names than this has the rest bound again, to keep the time linear.
        const NAMES_SEARCHED: usize = 32;
        let all = &self[ty.assembly].attributes.inner;
        let names =
            &all[all.partition_point(|it| it.ty < ty)..all.partition_point(|it| it.ty <= ty)];
        let mut entries = Vec::new();
        let members = self.children(ty).take_while(|_| !names.is_empty());
        for owner in
            members.filter(|&it| self.may_have_attributes(it)).flat_map(|it| self.subtree(it))
        {
            self.written_attributes(owner, &mut |site, syntax| {
                let mut bound = names.iter().take(NAMES_SEARCHED);
                let known = bound.find(|it| it.site == site && it.shape.name == syntax.name);
                let class = known
                    .map_or_else(|| self.bind_attribute_class(site, &syntax.name), |it| it.class);
                entries.push(Entry::new(owner, class, site, syntax));
            });
        }
        entries
    }

    fn add_inner_names(&self, ty: DeclId, names: &mut Vec<InnerName>) {
        use AttributeTarget::{Method, Return};
        for &(file, index) in self.info(ty).into_iter().flat_map(|info| &info.parts) {
            let (site, part) =
                (self.part_site(file, index), &self.file(file).summary.types[index as usize]);
            // These are meant for a primary constructor or a delegate's `Invoke`.
            let handed_in =
                part.attributes.iter().filter(|it| matches!(it.target, Some(Method | Return)));
            let shapes = part.members.digest().attributes.iter().cloned();
            names.extend(shapes.chain(handed_in.map(AttributeShape::of)).map(|shape| InnerName {
                ty,
                class: self.bind_attribute_class(site, &shape.name),
                site,
                shape,
            }));
        }
    }

    /// Tries the name with and without `Attribute`, and takes the one that is an attribute class.
    fn bind_attribute_class(&self, site: Site, written: &TypeRef) -> Option<DeclId> {
        let TypeRef::Named { qualifier, segments } = written else { return None };
        let bind = |segments: &[_]| match self.bind_segments(site, *qualifier, segments)? {
            Symbol::Type(Type::Named { def, .. })
                if self.type_kind(def) == Some(TypeKind::Class) =>
            {
                Some(def)
            }
            _ => None,
        };
        let plain = bind(segments);
        if plain.is_some_and(|class| self.is_a(class, name!("System.Attribute"))) {
            return plain;
        }
        let (last, outer) = segments.split_last()?;
        let suffixed = Name::from_existing(&[last.name.as_str(), "Attribute"].concat());
        let suffixed = suffixed.and_then(|name| {
            bind(&[outer, &[Segment { name, arguments: last.arguments.clone() }]].concat())
        });
        suffixed.or(plain.filter(|&class| self.unbound_base(class).is_some()))
    }
}

impl Entry {
    fn new(owner: DeclId, class: Option<DeclId>, site: Site, syntax: &Attribute) -> Self {
        Self { owner, class, site, syntax: syntax.clone(), arguments: OnceLock::new() }
    }

    fn kind(&self) -> AttributeKind<'_> {
        let properties = self.syntax.properties.iter().map(|it| it.0).collect();
        AttributeKind { class: self.class, site: self.site, name: &self.syntax.name, properties }
    }

    fn id(&self, index: u32) -> AttributeId {
        let DeclId { assembly, head, .. } = self.owner;
        AttributeId { assembly, head, is_inner: self.owner.index != 0, index }
    }
}

pub(crate) fn bind_attributes(graph: &mut Graph, stray_files: &[FileId]) {
    let assemblies: Vec<AssemblyId> = graph.assembly_ids().collect();
    let bind = |&assembly: &AssemblyId| bind_table(graph, assembly);
    let tables: Vec<_> = assemblies.par_iter().with_max_len(1).map(bind).collect();
    for (assembly, table) in graph.assemblies.iter_mut().zip(tables) {
        assembly.attributes = table;
    }
    let bind_stray = |file: FileId, attribute: &Attribute| {
        let class = graph.bind_attribute_class(Site::top(file), &attribute.name)?;
        Some(StrayAttribute { class, location: Location { file, span: attribute.span } })
    };
    let stray = stray_files.iter().flat_map(|&file| {
        graph.file(file).summary.attributes.iter().filter_map(move |it| bind_stray(file, it))
    });
    graph.stray_attributes = stray.collect();
}

fn bind_table(graph: &Graph, assembly: AssemblyId) -> AttributeTable {
    let heads: Vec<DeclId> =
        [assembly.root(), assembly.module()].into_iter().chain(graph.types(assembly)).collect();
    let bind_chunk = |heads: &[DeclId]| {
        let mut table = AttributeTable::default();
        for &owner in heads {
            graph.written_attributes(owner, &mut |site, syntax| {
                let class = graph.bind_attribute_class(site, &syntax.name);
                table.on_heads.push(Entry::new(owner, class, site, syntax));
            });
            graph.add_inner_names(owner, &mut table.inner);
        }
        table
    };
    let chunks: Vec<AttributeTable> = heads.par_chunks(TYPES_PER_TASK).map(bind_chunk).collect();
    let mut table = AttributeTable::default();
    table.on_heads.reserve_exact(chunks.iter().map(|it| it.on_heads.len()).sum());
    table.inner.reserve_exact(chunks.iter().map(|it| it.inner.len()).sum());
    for chunk in chunks {
        table.on_heads.extend(chunk.on_heads);
        table.inner.extend(chunk.inner);
    }
    table
}
