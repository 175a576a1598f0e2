//! Every type and namespace of the graph by name, whichever assembly declares it.

use std::sync::OnceLock;

use aspectlint_summary::{Modifiers, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::Friends;
use crate::{AssemblyId, AssemblyOrigin, DeclId, DeclKind, Graph};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Container {
    /// The address of the interned name, which compares faster than its text.
    Namespace(usize),
    Type(DeclId),
}

/// The types that share a simple name, sorted by container.
#[derive(Clone, Copy)]
pub(super) struct Namesakes<'a>(&'a [Declared]);

struct Declared {
    container: Container,
    arity: u32,
    id: DeclId,
}

impl Container {
    pub(super) fn namespace(full_name: Name) -> Self {
        Self::Namespace(full_name.as_ptr().addr())
    }
}

impl Namesakes<'_> {
    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn within(self, container: Container, arity: usize) -> impl Iterator<Item = DeclId> {
        let rest = &self.0[self.0.partition_point(|it| it.container < container)..];
        let here = rest.iter().take_while(move |it| it.container == container);
        here.filter(move |it| it.arity as usize == arity).map(|it| it.id)
    }
}

#[derive(Default)]
pub(crate) struct NameTable {
    /// By simple name first: most names have a few declarations, in which a miss costs nothing.
    types: FxHashMap<Name, Vec<Declared>>,
    by_full_name: FxHashMap<Name, Vec<DeclId>>,
    /// Lets most lookups skip the walk through enclosing types and their bases.
    nested_names: FxHashSet<Name>,
    /// From a namespace and a simple name to the full name and who declares it.
    namespaces: FxHashMap<(Name, Name), (Name, Vec<AssemblyId>)>,
    extension_methods: OnceLock<FxHashMap<Name, Vec<DeclId>>>,
}

impl NameTable {
    pub(crate) fn new(graph: &Graph) -> Self {
        let infos = || graph.assemblies.iter().flat_map(|assembly| &assembly.contents.types);
        let by_container = || {
            let mut table = Self::default();
            table.types.reserve(infos().count());
            for info in infos() {
                let name = graph[info.id].name;
                let container = match graph.declaring_type(info.id) {
                    Some(outer) => {
                        table.nested_names.insert(name);
                        Container::Type(outer)
                    }
                    None => Container::namespace(info.namespace),
                };
                table.types.entry(name).or_default().push(Declared {
                    container,
                    arity: info.arity,
                    id: info.id,
                });
            }
            table.types.values_mut().for_each(|all| all.sort_by_key(|it| it.container));
            table
        };
        let by_full_name = || {
            let mut table = Self::default();
            table.by_full_name.reserve(infos().count());
            for info in infos() {
                table.by_full_name.entry(info.full_name).or_default().push(info.id);
            }
            for assembly in graph.assembly_ids() {
                for &full_name in graph[assembly].contents.namespaces.keys() {
                    let (outer, name) = full_name.rsplit_once('.').unwrap_or(("", &full_name));
                    let entry = table.namespaces.entry((outer.into(), name.into()));
                    entry.or_insert_with(|| (full_name, Vec::new())).1.push(assembly);
                }
            }
            table
        };
        let (first, second) = rayon::join(by_container, by_full_name);
        Self { types: first.types, nested_names: first.nested_names, ..second }
    }

    pub(super) fn types(&self, name: Name) -> Namesakes<'_> {
        Namesakes(self.types.get(&name).map_or(&[], Vec::as_slice))
    }

    pub(crate) fn is_nested_type_name(&self, name: Name) -> bool {
        self.nested_names.contains(&name)
    }

    pub(super) fn namespace(&self, outer: Name, name: Name) -> Option<(Name, &[AssemblyId])> {
        self.namespaces.get(&(outer, name)).map(|(full_name, declarers)| (*full_name, &**declarers))
    }

    pub(super) fn extension_methods(&self, graph: &Graph, name: Name) -> &[DeclId] {
        let table = self.extension_methods.get_or_init(|| {
            let mut table = FxHashMap::<Name, Vec<DeclId>>::default();
            let types = graph.assembly_ids().flat_map(|assembly| graph.types(assembly));
            let extends = |ty| graph.type_parts(ty).any(|it| it.1.members.digest().has_extensions);
            let holders = types.filter(|&ty| graph[ty].has(Modifiers::STATIC) && extends(ty));
            for method in holders.flat_map(|ty| graph.children(ty)) {
                let has_receiver = |first: DeclId| graph[first].has(Modifiers::THIS);
                if matches!(graph[method].kind, DeclKind::Method(_))
                    && (graph.parameters(method).next().is_some_and(has_receiver)
                        || graph.member(method).is_some_and(|it| it.extension.is_some()))
                {
                    table.entry(graph[method].name).or_default().push(method);
                }
            }
            table
        });
        table.get(&name).map_or(&[], Vec::as_slice)
    }
}

impl Friends {
    pub(super) fn include(&self, assembly: Name) -> bool {
        match self {
            Self::Named(names) => names.iter().any(|name| name.eq_ignore_ascii_case(&assembly)),
            Self::Anybody => true,
        }
    }
}

impl Graph {
    /// Every type with this reflection name, in any assembly.
    pub fn types_named(&self, full_name: Name) -> &[DeclId] {
        self.names.by_full_name.get(&full_name).map_or(&[], Vec::as_slice)
    }

    /// The type that this reflection name means in an assembly.
    pub fn find_type(&self, from: AssemblyId, full_name: Name) -> Option<DeclId> {
        let visible =
            self.types_named(full_name).iter().filter(|def| self.sees(from, def.assembly));
        visible.min_by_key(|def| self[from].precedence[def.assembly.index()]).copied()
    }

    /// The catalog's description of a type, which may be the type itself.
    pub fn catalog_twin(&self, ty: DeclId) -> Option<DeclId> {
        let mut twins = self.types_named(self.full_name(ty)).iter().copied();
        twins.find(|twin| self[twin.assembly].origin == AssemblyOrigin::Catalog)
    }
}
