//! The graph's storage, and the ways to walk along containment.

use std::ffi::OsString;
use std::ops::Index;
use std::path::PathBuf;
use std::sync::OnceLock;

use aspectlint_project::{Project, ProjectId, Workspace};
use aspectlint_summary::{Member, Name, TypeDef, TypeKind, TypeParameter};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::attributes::{AttributeTable, Entry, StrayAttribute};
use crate::bind::{Imports, NameTable};
use crate::cache::Cache;
use crate::decl::MemberSource;
use crate::members::MembersByName;
use crate::overrides::Links;
use crate::{Decl, DeclId, DeclKind, File, FileId, Problem, Type, lower};

pub struct Graph {
    pub workspace: Workspace,
    /// Sorted by location.
    pub problems: Vec<Problem>,
    /// Assembly-level attributes in files that no project compiles.
    pub stray_attributes: Vec<StrayAttribute>,
    pub(crate) assemblies: Vec<Assembly>,
    pub(crate) files: Vec<File>,
    /// By the text of the path, which is normalised and hashes faster than its components.
    pub(crate) project_files: FxHashMap<OsString, FileId>,
    pub(crate) names: NameTable,
    pub(crate) derived: FxHashMap<DeclId, Vec<DeclId>>,
    pub(crate) cache: Cache,
}

/// The workspace's projects come first and in its order, then compiled assemblies and the catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AssemblyId(pub(crate) u32);

pub struct Assembly {
    pub name: Name,
    pub origin: AssemblyOrigin,
    /// All that it can see, transitively: projects, then compiled assemblies, then the catalog.
    pub references: Vec<AssemblyId>,
    /// Its C# files; none for a project that the selection left out.
    pub files: Vec<FileId>,
    /// Whether a part of it could not be read, so that declarations may be missing.
    pub is_incomplete: bool,
    /// For a compiled assembly that the user named, the project that stands for its file.
    pub stand_in: Option<AssemblyId>,
    /// For each assembly, its precedence when names bind here; `u32::MAX` if it cannot be seen.
    pub(crate) precedence: Vec<u32>,
    pub(crate) friends: Friends,
    pub(crate) global_imports: Imports,
    pub(crate) contents: Declarations,
    pub(crate) attributes: AttributeTable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AssemblyOrigin {
    Project(ProjectId),
    Compiled(PathBuf),
    Catalog,
}

/// Who may see an assembly's internal types.
pub(crate) enum Friends {
    Named(Vec<Name>),
    /// An `InternalsVisibleTo` argument is not a plain string.
    Anybody,
}

#[derive(Default)]
pub(crate) struct Declarations {
    /// The types come last. See [`DeclId`].
    pub(crate) heads: Vec<Decl>,
    /// One for each head.
    pub(crate) interiors: Vec<OnceLock<Box<Interior>>>,
    pub(crate) types: Vec<TypeInfo>,
    pub(crate) namespaces: FxHashMap<Name, u32>,
    pub(crate) size: usize,
}

/// What lies in one type, other than nested types.
#[derive(Default)]
pub(crate) struct Interior {
    /// The type itself comes first.
    pub(crate) decls: Vec<Decl>,
    /// What the compiler adds, written out as if it were in the source.
    pub(crate) synthetic: Vec<Member>,
    /// The defining half of each partial member, whose declaration is the implementing half.
    pub(crate) partial_definitions: FxHashMap<u32, (FileId, MemberSource)>,
    pub(crate) attributes: OnceLock<Box<[Entry]>>,
    pub(crate) by_name: OnceLock<MembersByName>,
    pub(crate) links: OnceLock<Links>,
}

pub(crate) struct TypeInfo {
    pub(crate) id: DeclId,
    pub(crate) full_name: Name,
    pub(crate) namespace: Name,
    /// Each part's file and index in that file's summary.
    pub(crate) parts: SmallVec<[(FileId, u32); 2]>,
    /// Those of the types around it, then its own.
    pub(crate) type_parameters: Box<[TypeParameter]>,
    pub(crate) arity: u32,
    pub(crate) nested: Vec<DeclId>,
    pub(crate) has_base_list: bool,
    pub(crate) base: Option<Type>,
    pub(crate) interfaces: Vec<Type>,
    pub(crate) supertypes: OnceLock<Box<[Type]>>,
    /// Its own full name and those of its supertypes.
    pub(crate) lineage: OnceLock<Box<[Name]>>,
}

impl AssemblyId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The declaration that `[assembly: ...]` attributes are on.
    pub fn root(self) -> DeclId {
        DeclId::of_head(self, 0)
    }

    pub fn module(self) -> DeclId {
        DeclId::of_head(self, 1)
    }
}

impl From<ProjectId> for AssemblyId {
    fn from(project: ProjectId) -> Self {
        Self(project.0)
    }
}

impl Index<DeclId> for Graph {
    type Output = Decl;

    #[inline]
    fn index(&self, id: DeclId) -> &Decl {
        match id.index {
            0 => &self[id.assembly].contents.heads[id.head as usize],
            index => &self.interior(id).decls[index as usize],
        }
    }
}

impl Index<AssemblyId> for Graph {
    type Output = Assembly;

    fn index(&self, id: AssemblyId) -> &Assembly {
        &self.assemblies[id.index()]
    }
}

impl Graph {
    /// Whether an assembly has any `InternalsVisibleTo`.
    pub fn has_friends(&self, id: AssemblyId) -> bool {
        !matches!(&self[id].friends, Friends::Named(names) if names.is_empty())
    }

    pub fn assembly_ids(&self) -> impl ExactSizeIterator<Item = AssemblyId> + use<> {
        (0..self.assemblies.len() as u32).map(AssemblyId)
    }

    /// Every project, with those that were loaded only as references.
    pub fn projects(&self) -> impl Iterator<Item = (AssemblyId, &Project)> {
        self.assembly_ids().zip(&self.workspace.projects)
    }

    pub fn project(&self, assembly: AssemblyId) -> Option<&Project> {
        self.workspace.projects.get(assembly.index())
    }

    /// Whether `other` is `assembly` itself or something that it references.
    pub fn sees(&self, assembly: AssemblyId, other: AssemblyId) -> bool {
        self[assembly].precedence[other.index()] != u32::MAX
    }

    /// Every declaration, sorted. This unpacks the members of all the assembly's types.
    pub fn declarations(&self, assembly: AssemblyId) -> impl Iterator<Item = DeclId> {
        let heads = 0..self[assembly].contents.heads.len() as u32;
        heads.flat_map(move |head| self.subtree(DeclId::of_head(assembly, head)))
    }

    /// About how many [`declarations`](Self::declarations) there are, for budgets.
    pub fn size(&self, assembly: AssemblyId) -> usize {
        self[assembly].contents.size
    }

    /// Every type, nested ones too, each after the one around it.
    pub fn types(&self, assembly: AssemblyId) -> impl ExactSizeIterator<Item = DeclId> {
        self[assembly].contents.types.iter().map(|info| info.id)
    }

    /// A type's place among [`types`](Self::types), for tables with one entry each.
    pub fn type_position(&self, ty: DeclId) -> Option<usize> {
        self[ty.assembly].contents.type_position(ty.head).filter(|_| ty.index == 0)
    }

    /// The namespace with this full name. The global one's is empty.
    pub fn namespace(&self, assembly: AssemblyId, name: Name) -> Option<DeclId> {
        self[assembly].contents.namespaces.get(&name).map(|&head| DeclId::of_head(assembly, head))
    }

    /// An accessor is in its property or event, a type in its namespace or outer type, and the
    /// global namespace and the module are in the assembly.
    #[inline]
    pub fn parent(&self, id: DeclId) -> Option<DeclId> {
        match (id.head, id.index) {
            (0, 0) => None,
            (_, 0) => Some(DeclId::of_head(id.assembly, self[id].parent)),
            _ => Some(id.sibling(self[id].parent)),
        }
    }

    /// The declaration itself, then each container up to the assembly.
    pub fn containers(&self, id: DeclId) -> impl Iterator<Item = DeclId> {
        std::iter::successors(Some(id), |&each| self.parent(each))
    }

    /// The nearest type around a declaration, itself not counted.
    pub fn declaring_type(&self, id: DeclId) -> Option<DeclId> {
        let outer = if id.index == 0 { self.parent(id)? } else { id.sibling(0) };
        self.type_position(outer).map(|_| outer)
    }

    /// A type's members without its nested types, a property's or event's accessors (after an
    /// indexer's parameters), or a method's parameters and return value.
    pub fn children(&self, id: DeclId) -> impl Iterator<Item = DeclId> {
        self.children_where(id, |_| true)
    }

    pub(crate) fn children_where(
        &self,
        id: DeclId,
        is_wanted: impl Fn(&Decl) -> bool,
    ) -> impl Iterator<Item = DeclId> {
        let decls = &self.interior(id).decls;
        let end = decls.get(id.index as usize).map_or(0, |it| it.end);
        let within = move |index: u32| (index < end).then_some(index);
        std::iter::successors(within(id.index + 1), move |&at| within(decls[at as usize].end))
            .filter(move |&index| is_wanted(&decls[index as usize]))
            .map(move |index| id.sibling(index))
    }

    /// The declaration itself, its children, their children and so on.
    pub fn subtree(&self, id: DeclId) -> impl Iterator<Item = DeclId> + use<> {
        let end = self.interior(id).decls.get(id.index as usize).map_or(1, |it| it.end);
        (id.index..end).map(move |index| id.sibling(index))
    }

    pub fn nested_types(&self, ty: DeclId) -> &[DeclId] {
        self.info(ty).map_or(&[], |info| &info.nested)
    }

    pub fn type_kind(&self, id: DeclId) -> Option<TypeKind> {
        match self[id].kind {
            DeclKind::Type(kind) => Some(kind),
            _ => None,
        }
    }

    /// Each written part of a type.
    pub fn type_parts(&self, ty: DeclId) -> impl Iterator<Item = (FileId, &TypeDef)> {
        let parts = self.info(ty).map_or(&[][..], |info| &info.parts);
        parts.iter().map(|&(file, index)| (file, &self.file(file).summary.types[index as usize]))
    }

    /// Writes the summaries and bodies that this run had to parse. A failure is not an error.
    pub fn save_cache(&self) {
        self.cache.save();
    }

    pub(crate) fn info(&self, ty: DeclId) -> Option<&TypeInfo> {
        self[ty.assembly].contents.types.get(self.type_position(ty)?)
    }

    /// That of the type which a declaration is or lies in, lowered when first asked for. Empty for
    /// what is outside all types.
    #[inline]
    pub(crate) fn interior(&self, id: DeclId) -> &Interior {
        let cell = &self[id.assembly].contents.interiors[id.head as usize];
        match cell.get() {
            Some(interior) => interior,
            None => self.open(id.sibling(0), cell),
        }
    }

    #[cold]
    #[inline(never)]
    fn open<'a>(&self, head: DeclId, cell: &'a OnceLock<Box<Interior>>) -> &'a Interior {
        let lower = || self.info(head).map(|info| lower::interior(self, info)).unwrap_or_default();
        cell.get_or_init(|| Box::new(lower()))
    }
}

impl Declarations {
    fn type_position(&self, head: u32) -> Option<usize> {
        (head as usize).checked_sub(self.heads.len() - self.types.len())
    }
}
