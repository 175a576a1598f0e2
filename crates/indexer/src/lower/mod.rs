//! Turns one assembly's summaries into declarations: merges partial types and members, applies the
//! language's defaults, and adds what the compiler emits. It binds no names.
//!
//! Namespaces and types are lowered at once, and a type's [`interior`] on request.

mod members;
mod synthetic;

use std::borrow::Cow;

use aspectlint_summary::{FileSummary, Modifiers, Name, TypeDef, TypeKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::decl::Source;
use crate::graph::{Declarations, TypeInfo};
use crate::{Accessibility, AssemblyId, Decl, DeclId, DeclKind, FileId, Implicit, Location};

pub(crate) use members::interior;
pub(crate) use synthetic::add_entry_point;

pub(crate) struct Input<'a> {
    pub(crate) assembly: AssemblyId,
    pub(crate) name: Name,
    /// Where the assembly and its namespaces are said to be.
    pub(crate) home: FileId,
    pub(crate) files: Vec<(FileId, &'a FileSummary)>,
}

pub(crate) struct Output {
    pub(crate) declarations: Declarations,
    /// For each input file, the declaration of each of its types.
    pub(crate) file_types: Vec<Vec<DeclId>>,
}

pub(crate) fn lower(input: &Input<'_>) -> Output {
    let mut lowering = Lowering { input, out: Declarations::default() };
    let home = Location { file: input.home, span: Default::default() };
    lowering.push(plain(DeclKind::Assembly, input.name, 0, home));
    lowering.push(plain(DeclKind::Module, input.name, 0, home));
    let global = lowering.push(plain(DeclKind::Namespace, Name::default(), 0, home));
    lowering.out.namespaces.insert(Name::default(), global);

    let (groups, file_groups) = lowering.group_parts(global);
    lowering.out.heads.reserve_exact(groups.len());
    lowering.out.types.reserve_exact(groups.len());
    lowering.out.size = lowering.out.heads.len();
    for group in &groups {
        lowering.lower_type(group);
    }
    lowering.out.interiors.resize_with(lowering.out.heads.len(), Default::default);
    let types = &lowering.out.types;
    let ids = |groups: Vec<u32>| groups.into_iter().map(|it| types[it as usize].id).collect();
    let file_types = file_groups.into_iter().map(ids).collect();
    Output { declarations: lowering.out, file_types }
}

/// About how many declarations a part of a type gives.
fn estimate(def: &TypeDef) -> usize {
    let added = if def.modifiers.contains(Modifiers::RECORD) { 64 } else { 3 };
    added + def.members.digest().size as usize
}

struct Lowering<'a> {
    input: &'a Input<'a>,
    out: Declarations,
}

/// The parts of one type.
struct Group<'a> {
    container: Container,
    parts: SmallVec<[Part<'a>; 1]>,
}

#[derive(Clone, Copy)]
struct Part<'a> {
    file: FileId,
    index: u32,
    def: &'a TypeDef,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Container {
    Namespace(u32),
    /// An index into the groups, which is also one into the assembly's types.
    Type(u32),
}

impl<'a> Lowering<'a> {
    fn group_parts(&mut self, global: u32) -> (Vec<Group<'a>>, Vec<Vec<u32>>) {
        let mut groups: Vec<Group<'a>> =
            Vec::with_capacity(self.input.files.iter().map(|it| it.1.types.len()).sum());
        let mut partials = FxHashMap::default();
        let mut inner_namespaces = FxHashMap::default();
        let mut file_groups = Vec::with_capacity(self.input.files.len());
        for &(file, summary) in &self.input.files {
            let mut namespaces: Vec<u32> = Vec::with_capacity(summary.scopes.len());
            for scope in &summary.scopes {
                let outer = scope.parent.and_then(|parent| namespaces.get(parent as usize));
                let outer = outer.copied().unwrap_or(global);
                let open =
                    || namespace_parts(scope.namespace).fold(outer, |at, name| self.nest(at, name));
                namespaces
                    .push(*inner_namespaces.entry((outer, scope.namespace)).or_insert_with(open));
            }
            let mut own_groups: Vec<u32> = Vec::with_capacity(summary.types.len());
            for (def, index) in summary.types.iter().zip(0..) {
                let container = match def.parent.and_then(|it| own_groups.get(it as usize)) {
                    Some(&outer) => Container::Type(outer),
                    None => {
                        Container::Namespace(*namespaces.get(def.scope as usize).unwrap_or(&global))
                    }
                };
                let fresh = groups.len() as u32;
                let group = if def.modifiers.contains(Modifiers::PARTIAL) {
                    let only_in = def.modifiers.contains(Modifiers::FILE).then_some(file);
                    let key = (container, def.name, def.type_parameters.len(), only_in);
                    *partials.entry(key).or_insert(fresh)
                } else {
                    fresh
                };
                if group == fresh {
                    groups.push(Group { container, parts: SmallVec::new() });
                }
                groups[group as usize].parts.push(Part { file, index, def });
                own_groups.push(group);
            }
            file_groups.push(own_groups);
        }
        (groups, file_groups)
    }

    fn nest(&mut self, outer: u32, name: &str) -> u32 {
        let Decl { name: prefix, location, .. } = self.out.heads[outer as usize];
        let full_name = join(prefix, ".", name);
        if let Some(&known) = self.out.namespaces.get(&full_name) {
            return known;
        }
        let index = self.push(plain(DeclKind::Namespace, full_name, outer, location));
        self.out.namespaces.insert(full_name, index);
        index
    }

    fn lower_type(&mut self, group: &Group<'a>) {
        let Part { file, def, .. } = group.parts[0];
        let arity = def.type_parameters.len() as u32;
        let own_name = match arity {
            0 => Cow::Borrowed(def.name.as_str()),
            _ => format!("{}`{arity}", def.name).into(),
        };
        let id = DeclId::of_head(self.input.assembly, self.out.heads.len() as u32);
        let mut type_parameters = Vec::new();
        let (parent, namespace, full_name, default) = match group.container {
            Container::Namespace(index) => {
                let namespace = self.out.heads[index as usize].name;
                (index, namespace, join(namespace, ".", &own_name), Accessibility::Internal)
            }
            Container::Type(outer) => {
                let outer = &mut self.out.types[outer as usize];
                outer.nested.push(id);
                type_parameters.extend_from_slice(&outer.type_parameters);
                let default = default_accessibility(self.out.heads[outer.id.head as usize].kind);
                (outer.id.head, outer.namespace, join(outer.full_name, "+", &own_name), default)
            }
        };
        type_parameters.extend(def.type_parameters.iter().enumerate().map(|(at, parameter)| {
            let mut parts = group.parts.iter().filter_map(|it| it.def.type_parameters.get(at));
            let is_value_type = parts.any(|it| it.is_value_type);
            aspectlint_summary::TypeParameter { name: parameter.name, is_value_type }
        }));
        let mut modifiers: Modifiers = group.parts.iter().map(|part| part.def.modifiers).collect();
        modifiers |= match def.kind {
            TypeKind::Class => Modifiers::empty(),
            TypeKind::Interface => Modifiers::ABSTRACT,
            TypeKind::Struct | TypeKind::Enum | TypeKind::Delegate => Modifiers::SEALED,
        };
        let is_entry_point = group.parts.iter().all(|part| synthetic::is_entry_point(part.def));
        self.push(Decl {
            modifiers,
            accessibility: Accessibility::written(modifiers).unwrap_or(default),
            implicit: is_entry_point.then_some(Implicit::EntryPoint),
            ..plain(DeclKind::Type(def.kind), def.name, parent, Location { file, span: def.span })
        });
        self.out.types.push(TypeInfo {
            id,
            full_name,
            namespace,
            parts: group.parts.iter().map(|part| (part.file, part.index)).collect(),
            type_parameters: type_parameters.into(),
            arity,
            nested: Vec::new(),
            has_base_list: group.parts.iter().any(|part| !part.def.bases.is_empty()),
            base: None,
            interfaces: Vec::new(),
            supertypes: Default::default(),
            lineage: Default::default(),
        });
        self.out.size += group.parts.iter().map(|part| estimate(part.def)).sum::<usize>();
    }

    fn push(&mut self, decl: Decl) -> u32 {
        self.out.heads.push(decl);
        self.out.heads.len() as u32 - 1
    }
}

fn plain(kind: DeclKind, name: Name, parent: u32, location: Location) -> Decl {
    Decl {
        kind,
        name,
        modifiers: Modifiers::empty(),
        accessibility: Accessibility::Public,
        implicit: None,
        location,
        parent,
        end: 0,
        source: Source::None,
    }
}

fn default_accessibility(container: DeclKind) -> Accessibility {
    match container {
        DeclKind::Type(TypeKind::Class | TypeKind::Struct) => Accessibility::Private,
        _ => Accessibility::Public,
    }
}

pub(crate) fn join(prefix: Name, separator: &str, name: &str) -> Name {
    if prefix.is_empty() { name.into() } else { Name::from(&[&prefix, separator, name].concat()) }
}

pub(crate) fn namespace_parts(dotted: Name) -> impl Iterator<Item = &'static str> {
    dotted.as_str().split('.').filter(|part| !part.is_empty())
}
