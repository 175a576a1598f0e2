//! Every type and namespace of the graph by name, whichever assembly declares it.

use std::sync::OnceLock;

use aspectlint_summary::{Modifiers, Name};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::graph::Friends;
use crate::{AssemblyId, AssemblyOrigin, DeclId, DeclKind, Graph};

/// A namespace or a type, as one number that compares fast. Types sort after namespaces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Container(u64);

/// All that has one simple name. A lookup fetches it once, and then tries each scope against it.
#[derive(Default)]
pub(crate) struct Namesakes {
    /// Sorted by container, so the nested ones come last.
    types: SmallVec<[DeclaredType; 1]>,
    /// Sorted by container.
    namespaces: Vec<DeclaredNamespace>,
}

struct DeclaredType {
    container: Container,
    arity: u32,
    id: DeclId,
}

pub(super) struct DeclaredNamespace {
    container: Container,
    pub(super) full_name: Name,
    pub(super) declarers: Vec<AssemblyId>,
}

impl Container {
    const TYPE: u64 = 1 << 63;

    /// By the address of the interned name, of which the lowest bit tells nothing.
    pub(super) fn namespace(full_name: Name) -> Self {
        Self(full_name.as_ptr().addr() as u64 >> 1)
    }

    pub(super) fn ty(id: DeclId) -> Self {
        Self(Self::TYPE | u64::from(id.assembly.0) << 32 | u64::from(id.head))
    }
}

impl Namesakes {
    pub(super) fn is_empty(&self) -> bool {
        self.types.is_empty() && self.namespaces.is_empty()
    }

    pub(super) fn has_types(&self) -> bool {
        !self.types.is_empty()
    }

    /// Lets most lookups skip the walk through enclosing types and their bases.
    pub(crate) fn has_nested_types(&self) -> bool {
        self.types.last().is_some_and(|it| it.container.0 >= Container::TYPE)
    }

    pub(super) fn types_in(
        &self,
        container: Container,
        arity: usize,
    ) -> impl Iterator<Item = DeclId> {
        let rest = &self.types[self.types.partition_point(|it| it.container < container)..];
        let here = rest.iter().take_while(move |it| it.container == container);
        here.filter(move |it| it.arity as usize == arity).map(|it| it.id)
    }

    pub(super) fn namespace_in(&self, container: Container) -> Option<&DeclaredNamespace> {
        self.namespaces
            .get(self.namespaces.binary_search_by_key(&container, |it| it.container).ok()?)
    }
}

#[derive(Default)]
pub(crate) struct NameTable {
    by_name: FxHashMap<Name, Namesakes>,
    none: Namesakes,
    by_full_name: FxHashMap<Name, SmallVec<[DeclId; 1]>>,
    extension_methods: OnceLock<FxHashMap<Name, Vec<DeclId>>>,
}

impl NameTable {
    pub(crate) fn new(graph: &Graph) -> Self {
        let infos = || graph.assemblies.iter().flat_map(|assembly| &assembly.contents.types);
        let types_by_name = || {
            let mut table = FxHashMap::<Name, Namesakes>::default();
            table.reserve(infos().count() / 2);
            for info in infos() {
                let outer = graph.declaring_type(info.id);
                let container = outer.map_or(Container::namespace(info.namespace), Container::ty);
                let declared = DeclaredType { container, arity: info.arity, id: info.id };
                table.entry(graph[info.id].name).or_default().types.push(declared);
            }
            table.values_mut().for_each(|all| all.types.sort_by_key(|it| it.container));
            table
        };
        let by_full_name = || {
            let mut types = FxHashMap::<Name, SmallVec<_>>::default();
            types.reserve(infos().count());
            for info in infos() {
                types.entry(info.full_name).or_default().push(info.id);
            }
            let mut namespaces = FxHashMap::<Name, Vec<AssemblyId>>::default();
            for assembly in graph.assembly_ids() {
                for &full_name in graph[assembly].contents.namespaces.keys() {
                    namespaces.entry(full_name).or_default().push(assembly);
                }
            }
            (types, namespaces)
        };
        let (mut by_name, (by_full_name, namespaces)) = rayon::join(types_by_name, by_full_name);
        let declare = |(full_name, declarers): (Name, Vec<AssemblyId>)| {
            let (outer, name) = full_name.as_str().rsplit_once('.').unwrap_or(("", &full_name));
            let container = Container::namespace(outer.into());
            (Name::from(name), DeclaredNamespace { container, full_name, declarers })
        };
        let mut namespaces: Vec<_> = namespaces.into_iter().map(declare).collect();
        namespaces.sort_unstable_by_key(|it| it.1.container);
        for (name, declared) in namespaces {
            by_name.entry(name).or_default().namespaces.push(declared);
        }
        Self { by_name, by_full_name, ..Self::default() }
    }

    pub(crate) fn get(&self, name: Name) -> &Namesakes {
        self.by_name.get(&name).unwrap_or(&self.none)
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
        self.names.by_full_name.get(&full_name).map_or(&[], SmallVec::as_slice)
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
