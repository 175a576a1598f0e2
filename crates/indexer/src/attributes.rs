//! Attributes: the declaration that each ends up on, its class, and its arguments.

use std::sync::OnceLock;

use aspectlint_summary::{
    AccessorKind, Attribute, AttributeTarget, Member, Modifiers, Name, Segment, TypeDef, TypeKind,
    TypeRef,
};
use rayon::prelude::*;

use crate::decl::Source;
use crate::{
    AssemblyId, Constant, DeclId, DeclKind, FileId, Graph, Implicit, Location, MethodKind, Site,
    Symbol, Type, name,
};

/// Within an assembly, ids follow their owners, and on one owner the order of writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId {
    pub assembly: AssemblyId,
    index: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments {
    /// The constructor's, in the order of its parameters. A `params` list is not gathered.
    pub positional: Vec<Constant>,
    pub named: Vec<(Name, Constant)>,
}

/// An assembly-level attribute in a file that no project compiles, bound as if the project
/// nearest to the file did.
#[derive(Clone, Copy, Debug)]
pub struct StrayAttribute {
    pub class: DeclId,
    pub location: Location,
}

#[derive(Default)]
pub(crate) struct AttributeTable {
    entries: Vec<Entry>,
}

struct Entry {
    owner: DeclId,
    class: Option<DeclId>,
    site: Site,
    syntax: Attribute,
    arguments: OnceLock<Arguments>,
}

impl Arguments {
    pub fn get(&self, name: &str) -> Option<&Constant> {
        self.named.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// The positional arguments with each array spread out, as a `params` parameter takes them.
    pub fn flattened(&self) -> impl Iterator<Item = &Constant> {
        self.positional.iter().flat_map(|value| match value {
            Constant::Array(items) => items,
            single => std::slice::from_ref(single),
        })
    }
}

impl Graph {
    /// Every attribute of an assembly, on whatever declaration.
    pub fn all_attributes(
        &self,
        assembly: AssemblyId,
    ) -> impl Iterator<Item = AttributeId> + use<> {
        (0..self[assembly].attributes.entries.len() as u32)
            .map(move |index| AttributeId { assembly, index })
    }

    pub fn attributes(&self, owner: DeclId) -> impl Iterator<Item = AttributeId> {
        let entries = &self[owner.assembly].attributes.entries;
        let start = entries.partition_point(|entry| entry.owner < owner);
        let own = entries[start..].iter().take_while(move |entry| entry.owner == owner);
        own.zip(start as u32..)
            .map(move |(_, index)| AttributeId { assembly: owner.assembly, index })
    }

    /// A declaration's attributes whose class is, or derives from, the one with this name.
    pub fn attributes_of_class(
        &self,
        owner: DeclId,
        full_name: Name,
    ) -> impl Iterator<Item = AttributeId> {
        self.attributes(owner).filter(move |&it| {
            self.attribute_class(it).is_some_and(|class| self.is_a(class, full_name))
        })
    }

    pub fn attribute_owner(&self, id: AttributeId) -> DeclId {
        self.entry(id).owner
    }

    /// None when no visible type has that name.
    pub fn attribute_class(&self, id: AttributeId) -> Option<DeclId> {
        self.entry(id).class
    }

    /// False when its class is `[Conditional]` and the project defines none of those symbols.
    pub fn is_attribute_emitted(&self, id: AttributeId) -> bool {
        let Some((class, project)) = self.attribute_class(id).zip(self.project(id.assembly)) else {
            return true;
        };
        let conditional = name!("System.Diagnostics.ConditionalAttribute");
        let conditions =
            self.class_chain(class).flat_map(|it| self.attributes_of_class(it, conditional));
        let mut symbols =
            conditions.filter_map(|it| self.arguments(it).positional.first()?.as_str()).peekable();
        symbols.peek().is_none()
            || symbols.any(|symbol| project.constants.iter().any(|it| it == symbol))
    }

    pub fn attribute_syntax(&self, id: AttributeId) -> &Attribute {
        &self.entry(id).syntax
    }

    pub fn attribute_site(&self, id: AttributeId) -> Site {
        self.entry(id).site
    }

    /// Compiled attributes have no text, but each still has a location of its own.
    pub fn attribute_location(&self, id: AttributeId) -> Location {
        let entry = self.entry(id);
        let mut span = entry.syntax.span;
        if span.is_compiled() {
            (span.start, span.end) = (id.index, id.index);
        }
        Location { file: entry.site.file, span }
    }

    pub fn arguments(&self, id: AttributeId) -> &Arguments {
        let Entry { site, syntax, class, arguments, .. } = self.entry(id);
        arguments.get_or_init(|| {
            let mut written: Vec<_> = syntax.arguments.iter().enumerate().collect();
            if let Some(names) = class.and_then(|class| self.constructor_taking(class, syntax)) {
                let slot = |name| names.iter().position(|&it| Some(it) == name);
                written
                    .sort_by_key(|(position, argument)| slot(argument.name).unwrap_or(*position));
            }
            let evaluate = |value| self.evaluate_constant(*site, value);
            Arguments {
                positional: written.iter().map(|(_, argument)| evaluate(&argument.value)).collect(),
                named: syntax
                    .properties
                    .iter()
                    .map(|(name, value)| (*name, evaluate(value)))
                    .collect(),
            }
        })
    }

    fn entry(&self, id: AttributeId) -> &Entry {
        &self[id.assembly].attributes.entries[id.index as usize]
    }

    /// The parameter names of a constructor that has every name which the arguments use.
    fn constructor_taking(&self, class: DeclId, attribute: &Attribute) -> Option<Vec<Name>> {
        let used = || attribute.arguments.iter().filter_map(|argument| argument.name);
        used().next()?;
        let constructors = self.members_named(class, name!(".ctor")).iter();
        constructors
            .map(|&it| {
                self.parameters(it).map(|parameter| self[parameter].name).collect::<Vec<_>>()
            })
            .find(|names| used().all(|name| names.contains(&name)))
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

    /// Calls `found` with each attribute that ends up on a declaration, wherever it is written.
    fn written_attributes(&self, id: DeclId, found: &mut impl FnMut(Site, &Attribute)) {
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
}

pub(crate) fn bind_attributes(graph: &mut Graph, stray_files: &[FileId]) {
    let assemblies: Vec<AssemblyId> = graph.assembly_ids().collect();
    let tables: Vec<_> =
        assemblies.par_iter().map(|&assembly| bind_table(graph, assembly)).collect();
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
    const TYPES_PER_TASK: usize = 64;
    let units: Vec<DeclId> =
        [assembly.root(), assembly.module()].into_iter().chain(graph.types(assembly)).collect();
    let bind_chunk = |units: &[DeclId]| {
        let mut entries: Vec<Entry> = Vec::new();
        let mut add = |owner: DeclId| {
            graph.written_attributes(owner, &mut |site, syntax| {
                // A type tends to use the same few attributes on all its members.
                let mut recent = entries.iter().rev().take(8);
                let known = recent.find(|it| it.site == site && it.syntax.name == syntax.name);
                let class = known
                    .map_or_else(|| graph.bind_attribute_class(site, &syntax.name), |it| it.class);
                entries.push(Entry {
                    owner,
                    class,
                    site,
                    syntax: syntax.clone(),
                    arguments: OnceLock::new(),
                });
            });
        };
        for &unit in units {
            add(unit);
            if !graph.type_parts(unit).any(|(_, part)| has_inner_attributes(part)) {
                continue;
            }
            let members = graph.children(unit).filter(|&member| may_have_attributes(graph, member));
            members.flat_map(|member| graph.subtree(member)).for_each(&mut add);
        }
        entries
    };
    AttributeTable { entries: units.par_chunks(TYPES_PER_TASK).flat_map_iter(bind_chunk).collect() }
}

/// Whether any attribute can end up on a member, or on what is inside it.
fn may_have_attributes(graph: &Graph, id: DeclId) -> bool {
    graph[id].has(Modifiers::PARTIAL | Modifiers::PRIMARY)
        || graph[id].name == name!("Invoke")
        || graph.member(id).is_some_and(Member::has_attributes)
}

/// Whether any attribute in a part of a type can end up on a member.
fn has_inner_attributes(part: &TypeDef) -> bool {
    use AttributeTarget::{Method, Return};
    part.members.digest().has_attributes
        || part.attributes.iter().any(|it| matches!(it.target, Some(Method | Return)))
}
