//! Base classes and interfaces, and what follows from them.

use aspectlint_summary::{Keyword, Name, TypeKind, TypeRef};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::TypeInfo;
use crate::{AssemblyId, DeclId, Graph, Problem, ProblemKind, Truth, Type, name};

/// The levels of base types above any type.
const MAX_INHERITANCE_DEPTH: u32 = 500;
/// Generic interfaces can multiply at each level; further ones are left out.
const MAX_SUPERTYPES: usize = 4096;
/// A base list can name a type that is inherited from another base list, and so on.
const MAX_BINDING_ROUNDS: usize = 8;

impl Graph {
    /// The written base class, which may be unbound. `object` is none.
    pub fn base_type(&self, ty: DeclId) -> Option<&Type> {
        self.info(ty)?.base.as_ref()
    }

    /// The interfaces that the type itself lists.
    pub fn interfaces(&self, ty: DeclId) -> &[Type] {
        self.info(ty).map_or(&[], |info| &info.interfaces)
    }

    /// The type itself, then its base classes as far as they are known.
    pub fn class_chain(&self, ty: DeclId) -> impl Iterator<Item = DeclId> {
        std::iter::successors(Some(ty), |&each| self.base_type(each)?.def())
    }

    /// The base class at which the chain breaks off, if any.
    pub fn unbound_base(&self, ty: DeclId) -> Option<&Type> {
        self.base_type(self.class_chain(ty).last()?)
    }

    /// All base classes, nearest first, then all interfaces, in terms of the type's own parameters.
    pub fn supertypes(&self, ty: DeclId) -> &[Type] {
        let Some(info) = self.info(ty) else { return &[] };
        info.supertypes.get_or_init(|| {
            let outward = |it: &Type| Some(self.base_type(it.def()?)?.substitute(it.arguments()));
            let mut all: Vec<Type> = std::iter::successors(info.base.clone(), outward).collect();
            all.extend_from_slice(&info.interfaces);
            self.add_inherited_interfaces(&mut all);
            all.into()
        })
    }

    /// Whether a type is, derives from or implements the type with this reflection name.
    pub fn is_a(&self, ty: DeclId, full_name: Name) -> bool {
        let Some(info) = self.info(ty) else { return false };
        let lineage = info.lineage.get_or_init(|| {
            let above = self.supertypes(ty).iter().filter_map(Type::def);
            std::iter::once(ty).chain(above).map(|it| self.full_name(it)).collect()
        });
        lineage.contains(&full_name)
    }

    /// The types that list this one as their base class or as an interface.
    pub fn derived_types(&self, ty: DeclId) -> &[DeclId] {
        self.derived.get(&ty).map_or(&[], Vec::as_slice)
    }

    /// Every type in the graph for which [`is_a`](Self::is_a) holds, sorted.
    pub fn all_that_are(&self, full_name: Name) -> Vec<DeclId> {
        let mut found = self.types_named(full_name).to_vec();
        let mut seen: FxHashSet<DeclId> = found.iter().copied().collect();
        let mut next = 0;
        while let Some(&ty) = found.get(next) {
            found.extend(self.derived_types(ty).iter().filter(|&&derived| seen.insert(derived)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// The declaration of a named type, or of the class behind a keyword or `Nullable<T>`.
    pub fn definition(&self, from: AssemblyId, ty: &Type) -> Option<DeclId> {
        match ty {
            Type::Keyword(it) => {
                self.find_type(from, Name::from(&format!("System.{}", it.system_name())))
            }
            Type::Nullable(_) => self.find_type(from, name!("System.Nullable`1")),
            Type::Array { .. } => self.find_type(from, name!("System.Array")),
            _ => ty.def(),
        }
    }

    /// Whether an identity, reference or boxing conversion leads from `source` to `target`.
    /// An open target, as in `typeof(List<>)`, takes any type arguments.
    pub fn converts(&self, from: AssemblyId, source: &Type, target: &Type) -> Truth {
        let is_open = !target.arguments().is_empty()
            && target.arguments().iter().all(|it| *it == Type::unbound(""));
        let same_head = |it: &Type| match (it.def(), target.def()) {
            (Some(left), Some(right)) => self.full_name(left) == self.full_name(right),
            _ => false,
        };
        let matches = |it: &Type| self.same_type(it, target) || (is_open && same_head(it));
        if matches(source) || matches!(target, Type::Keyword(Keyword::Object | Keyword::Dynamic)) {
            return (*source != Type::Keyword(Keyword::Void)).into();
        }
        let target_def = self.definition(from, target);
        if target_def.is_some_and(|def| self[def].has(aspectlint_summary::Modifiers::SEALED))
            && !same_head(source)
            && !matches!(source, Type::Parameter { .. })
        {
            return Truth::No;
        }
        let Some(def) = self.definition(from, source) else {
            // A type of a missing library cannot derive from one that is declared in source.
            let is_foreign = matches!(source, Type::Unbound { .. })
                && target_def.is_some_and(|def| self.project(def.assembly).is_some());
            let is_void = *source == Type::Keyword(Keyword::Void);
            return if is_foreign || is_void { Truth::No } else { Truth::Unknown };
        };
        let supertypes = || self.supertypes(def).iter().map(|it| it.substitute(source.arguments()));
        if supertypes().any(|it| matches(&it)) || self.is_implied_base(def, target_def) {
            return Truth::Yes;
        }
        let target_is_class =
            target_def.is_some_and(|it| self.type_kind(it) == Some(TypeKind::Class));
        let may_hide_target = match target_def {
            Some(def) if self.project(def.assembly).is_some() => false,
            _ if target_is_class => self.unbound_base(def).is_some(),
            // The catalog lists only the common interfaces of its classes.
            None if self.class_chain(def).any(|it| self.project(it.assembly).is_none()) => true,
            _ => supertypes().any(|it| it.def().is_none()),
        };
        let may_be_variant =
            !target_is_class && supertypes().chain([source.clone()]).any(|it| same_head(&it));
        let is_array = matches!(source, Type::Array { .. }) && !target_is_class;
        if may_hide_target || may_be_variant || is_array { Truth::Unknown } else { Truth::No }
    }

    /// Appends the interfaces of everything in the list, each once.
    pub(crate) fn add_inherited_interfaces(&self, all: &mut Vec<Type>) {
        let mut seen: FxHashSet<Type> = all.iter().cloned().collect();
        let mut next = 0;
        while next < all.len() && all.len() < MAX_SUPERTYPES {
            let owner = all[next].clone();
            let listed = owner.def().map_or(&[][..], |def| self.interfaces(def));
            let listed = listed.iter().map(|it| it.substitute(owner.arguments()));
            all.extend(listed.filter(|it| seen.insert(it.clone())));
            next += 1;
        }
    }

    fn is_implied_base(&self, ty: DeclId, base: Option<DeclId>) -> bool {
        let base = base.map(|def| self.full_name(def)).unwrap_or_default();
        matches!(
            (self.type_kind(ty), base.as_str()),
            (Some(TypeKind::Struct | TypeKind::Enum), "System.ValueType")
                | (Some(TypeKind::Enum), "System.Enum")
                | (Some(TypeKind::Delegate), "System.Delegate" | "System.MulticastDelegate")
        )
    }

    fn info_mut(&mut self, ty: DeclId) -> Option<&mut TypeInfo> {
        let position = self.type_position(ty)?;
        self.assemblies[ty.assembly.index()].contents.types.get_mut(position)
    }
}

/// An unbound first base is a class or an interface, and only its name can tell which.
pub(crate) fn is_named_like_interface(name: &str) -> bool {
    let mut letters = name.rsplit('.').next().unwrap_or_default().chars();
    letters.next() == Some('I') && letters.next().is_some_and(char::is_uppercase)
}

pub(crate) fn bind_bases(graph: &mut Graph) {
    let all: Vec<DeclId> = graph.assembly_ids().flat_map(|it| graph.types(it)).collect();
    let deriving: Vec<DeclId> = all
        .into_par_iter()
        .filter(|&ty| graph.info(ty).is_some_and(|it| it.has_base_list))
        .collect();
    let mut pending = deriving.clone();
    let mut cut = FxHashSet::default();
    for _ in 0..MAX_BINDING_ROUNDS {
        let bound: Vec<_> = pending
            .par_iter()
            .map(|&ty| (ty, bind_base_list(graph, ty), may_name_inherited_type(graph, ty)))
            .collect();
        let mut has_changed = false;
        pending.clear();
        for (ty, (base, interfaces), is_open) in bound {
            if let Some(info) = graph.info_mut(ty) {
                has_changed |= (&info.base, &info.interfaces) != (&base, &interfaces);
                (info.base, info.interfaces) = (base, interfaces);
            }
            pending.extend(is_open.then_some(ty));
        }
        if !has_changed {
            break;
        }
        cut.extend(cut_loops(graph, &deriving));
        pending.retain(|ty| !cut.contains(ty));
    }
    let mut derived = FxHashMap::<DeclId, Vec<DeclId>>::default();
    derived.reserve(deriving.len() / 2);
    for &ty in &deriving {
        for base in direct_supertypes(graph, ty) {
            derived.entry(base).or_default().push(ty);
        }
    }
    graph.derived = derived;
    for ty in cut {
        let location = graph[ty].location;
        graph.problems.push(Problem { kind: ProblemKind::InheritanceLoop, location });
    }
}

fn may_name_inherited_type(graph: &Graph, ty: DeclId) -> bool {
    fn names_nested(graph: &Graph, written: &TypeRef) -> bool {
        match written {
            TypeRef::Named { segments, .. } => segments.iter().any(|segment| {
                graph.names.get(segment.name).has_nested_types()
                    || segment.arguments.iter().any(|it| names_nested(graph, it))
            }),
            TypeRef::Keyword(_) => false,
            _ => true,
        }
    }
    graph.type_parts(ty).flat_map(|(_, part)| &part.bases).any(|base| names_nested(graph, base))
}

fn bind_base_list(graph: &Graph, ty: DeclId) -> (Option<Type>, Vec<Type>) {
    let (mut base, mut interfaces) = (None, Vec::new());
    let kind = graph.type_kind(ty);
    let parts = graph.info(ty).filter(|_| kind != Some(TypeKind::Enum)).map(|info| &info.parts);
    for &(file, index) in parts.into_iter().flatten() {
        let site = graph.part_site(file, index).in_base_list();
        let written: &[TypeRef] = &graph.file(file).summary.types[index as usize].bases;
        for (position, written) in written.iter().enumerate() {
            let bound = graph.bind_type(site, written).bounded();
            let is_interface = match &bound {
                Type::Named { def, .. } => graph.type_kind(*def) == Some(TypeKind::Interface),
                Type::Unbound { spelling, .. } => {
                    position > 0
                        || kind != Some(TypeKind::Class)
                        || is_named_like_interface(spelling)
                }
                _ => continue,
            };
            if is_interface && !interfaces.contains(&bound) {
                interfaces.push(bound);
            } else if !is_interface && base.as_ref().and_then(Type::def).is_none() {
                base = Some(bound);
            }
        }
    }
    (base, interfaces)
}

fn direct_supertypes(graph: &Graph, ty: DeclId) -> impl Iterator<Item = DeclId> {
    graph.base_type(ty).into_iter().chain(graph.interfaces(ty)).filter_map(Type::def)
}

/// Unbinds the bases of each type that closes a loop or lies too deep, and returns those types.
fn cut_loops(graph: &mut Graph, types: &[DeclId]) -> Vec<DeclId> {
    const OPEN: u32 = u32::MAX;
    let heads = graph.assemblies.iter().map(|assembly| assembly.contents.heads.len());
    let mut depths: Vec<Vec<Option<u32>>> = heads.map(|count| vec![None; count]).collect();
    let mut cut = Vec::new();
    let mut stack = Vec::new();
    for &start in types {
        stack.push((start, false));
        while let Some((ty, is_closing)) = stack.pop() {
            if is_closing {
                let above = direct_supertypes(graph, ty)
                    .filter_map(|it| depths[it.assembly.index()][it.head as usize])
                    .max();
                let mut depth = above.map_or(0, |depth| depth.saturating_add(1));
                if depth > MAX_INHERITANCE_DEPTH {
                    cut.push(ty);
                    depth = 0;
                }
                depths[ty.assembly.index()][ty.head as usize] = Some(depth);
            } else if let depth @ None = &mut depths[ty.assembly.index()][ty.head as usize] {
                *depth = Some(OPEN);
                stack.push((ty, true));
                stack.extend(direct_supertypes(graph, ty).map(|base| (base, false)));
            }
        }
    }
    for &ty in &cut {
        let unbind = |it: &Type| it.def().map_or(it.clone(), |def| Type::unbound(&graph[def].name));
        let unbound =
            (graph.base_type(ty).map(unbind), graph.interfaces(ty).iter().map(unbind).collect());
        if let Some(info) = graph.info_mut(ty) {
            (info.base, info.interfaces) = unbound;
        }
    }
    cut
}
