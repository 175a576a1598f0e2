//! C# name binding: from a name as it is spelled, in the place where it stands, to what it means.

mod scopes;
mod table;

use std::sync::Arc;

use aspectlint_summary::{Keyword, Name, Segment, TypeKind, TypeRef};

use crate::members::method_type_parameters;
use crate::{Accessibility, DeclId, FileId, Graph, Type, name};

pub(crate) use scopes::{BoundScope, Imports, bind_usings};
pub(crate) use table::NameTable;
use table::{Container, Namesakes};

/// A place in the source, as far as it decides what names mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub file: FileId,
    /// The type whose members are in scope.
    pub ty: Option<DeclId>,
    member: Option<DeclId>,
    scope: u32,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Position {
    Inside,
    /// In the base list, where the type's parameters are in scope and its members are not.
    BaseList,
    /// In a using directive, which the directives beside it do not affect.
    Using,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    /// By full name.
    Namespace(Name),
    Type(Type),
}

impl Site {
    pub(crate) fn top(file: FileId) -> Self {
        Self { file, ty: None, member: None, scope: 0, position: Position::Inside }
    }

    pub(crate) fn in_base_list(self) -> Self {
        Self { position: Position::BaseList, ..self }
    }
}

impl Graph {
    /// Where the names in a declaration's signature and code bind.
    pub fn site(&self, id: DeclId) -> Site {
        let file = self[id].location.file;
        if let Some((owner, source)) = self.member_source(id) {
            return Site { member: Some(owner), ..self.part_site(file, source.type_index) };
        }
        let first_part = self.info(id).map(|info| info.parts[0]);
        first_part.map_or(Site::top(file), |(file, index)| self.part_site(file, index))
    }

    pub fn bind_type(&self, site: Site, written: &TypeRef) -> Type {
        let all = |items: &[TypeRef]| items.iter().map(|it| self.bind_type(site, it)).collect();
        let one = |inner: &TypeRef| Arc::new(self.bind_type(site, inner));
        match written {
            TypeRef::Keyword(keyword) => Type::Keyword(*keyword),
            TypeRef::Named { segments, .. } => match self.bind_symbol(site, written) {
                Some(Symbol::Type(ty)) => ty,
                _ => self.unbound_type(site, segments),
            },
            TypeRef::Array { element, rank } => Type::Array { element: one(element), rank: *rank },
            TypeRef::Nullable(inner) => match self.bind_type(site, inner) {
                inner if self.is_nullable_value(site, &inner) => Type::Nullable(Arc::new(inner)),
                inner => inner,
            },
            TypeRef::Pointer(inner) => Type::Pointer(one(inner)),
            TypeRef::Tuple(items) => Type::Tuple(all(items)),
            TypeRef::FunctionPointer(items) => Type::FunctionPointer(all(items)),
            TypeRef::Omitted => Type::unbound(""),
        }
    }

    /// What a dotted name means; none if any part of it cannot be found.
    pub fn bind_symbol(&self, site: Site, written: &TypeRef) -> Option<Symbol> {
        let TypeRef::Named { qualifier, segments } = written else {
            return Some(Symbol::Type(self.bind_type(site, written)));
        };
        self.bind_segments(site, *qualifier, segments)
    }

    /// The type or namespace that a simple name means.
    pub fn lookup(&self, site: Site, name: Name, arguments: &[TypeRef]) -> Option<Symbol> {
        if arguments.is_empty()
            && let Some(member) = site.member.and_then(|member| self.member(member))
            && let Some((parameter, index)) =
                method_type_parameters(member).zip(0..).find(|it| it.0.name == name)
        {
            let is_value_type = parameter.is_value_type;
            return Some(Symbol::Type(Type::Parameter {
                name,
                index,
                of_method: true,
                is_value_type,
            }));
        }
        let namesakes = self.names.get(name);
        let enclosing = std::iter::successors(site.ty, |&ty| self.declaring_type(ty));
        for ty in enclosing {
            let info = self.info(ty)?;
            if arguments.is_empty()
                && let Some(index) = info.type_parameters.iter().rposition(|it| it.name == name)
                && index + info.arity as usize >= info.type_parameters.len()
            {
                let is_value_type = info.type_parameters[index].is_value_type;
                let index = index as u32;
                return Some(Symbol::Type(Type::Parameter {
                    name,
                    index,
                    of_method: false,
                    is_value_type,
                }));
            }
            let members_in_scope = site.position != Position::BaseList || site.ty != Some(ty);
            if members_in_scope
                && namesakes.has_nested_types()
                && let Some(found) =
                    self.nested_type(site, &self.own_type(ty), namesakes, arguments)
            {
                return Some(Symbol::Type(found));
            }
        }
        self.lookup_in_namespaces(site, name, namesakes, arguments)
    }

    /// The type or namespace `outer.name`.
    pub fn lookup_in(
        &self,
        site: Site,
        outer: &Symbol,
        name: Name,
        arguments: &[TypeRef],
    ) -> Option<Symbol> {
        let namesakes = self.names.get(name);
        match outer {
            Symbol::Namespace(namespace) => {
                self.namespace_member(site, *namespace, namesakes, arguments)
            }
            Symbol::Type(ty) => self.nested_type(site, ty, namesakes, arguments).map(Symbol::Type),
        }
    }

    /// The fields, properties or methods that a simple name means: those of the nearest enclosing
    /// type that has any, most derived first, or else those that `using static` brings in.
    pub fn lookup_members(&self, site: Site, name: Name) -> Vec<DeclId> {
        let enclosing = std::iter::successors(site.ty, |&ty| self.declaring_type(ty));
        let mut found = enclosing.map(|ty| self.inherited_members(ty, name));
        found.find(|members| !members.is_empty()).unwrap_or_else(|| {
            let imported = self.imports(site).flat_map(|imports| &imports.statics);
            let imported = imported.filter_map(Type::def);
            imported.flat_map(|ty| self.members_named(ty, name)).copied().collect()
        })
    }

    /// The members with this name in a type and its supertypes, most derived first.
    pub fn inherited_members(&self, ty: DeclId, name: Name) -> Vec<DeclId> {
        let is_interface = self.type_kind(ty) == Some(TypeKind::Interface);
        let interfaces = if is_interface { self.supertypes(ty) } else { &[] };
        let owners = self.class_chain(ty).chain(interfaces.iter().filter_map(Type::def));
        owners.flat_map(|owner| self.members_named(owner, name)).copied().collect()
    }

    /// The extension methods with this name that are in scope, nearest first.
    pub fn extension_methods(&self, site: Site, name: Name) -> Vec<DeclId> {
        let from = self.file(site.file).assembly;
        let candidates = self.names.extension_methods(self, name);
        let in_namespace = |namespace: Name| {
            candidates.iter().copied().filter(move |&method| {
                self.sees(from, method.assembly) && self.namespace_name(method) == namespace
            })
        };
        let mut found = Vec::new();
        for scope in self.scope_chain(site) {
            found.extend(scope.namespaces.iter().flat_map(|&it| in_namespace(it)));
        }
        for imports in self.imports(site) {
            found.extend(imports.namespaces.iter().flat_map(|&it| in_namespace(it)));
            let owners = || imports.statics.iter().filter_map(Type::def);
            found.extend(
                candidates.iter().filter(|&&it| owners().any(|ty| self.parent(it) == Some(ty))),
            );
        }
        found
    }

    pub(crate) fn part_site(&self, file: FileId, type_index: u32) -> Site {
        let contents = self.file(file);
        let scope = contents.summary.types[type_index as usize].scope;
        Site { ty: contents.types.get(type_index as usize).copied(), scope, ..Site::top(file) }
    }

    pub(crate) fn bind_segments(
        &self,
        site: Site,
        qualifier: Option<Name>,
        segments: &[Segment],
    ) -> Option<Symbol> {
        let (first, rest) = segments.split_first()?;
        let start = match qualifier {
            None => self.lookup(site, first.name, &first.arguments)?,
            Some(alias) => {
                // An extern alias names the global namespace of some reference.
                let aliased = self.imports(site).find_map(|imports| imports.alias(alias));
                let global = Symbol::Namespace(name!(""));
                let outer = aliased.filter(|_| alias != name!("global")).unwrap_or(&global);
                self.lookup_in(site, outer, first.name, &first.arguments)?
            }
        };
        rest.iter()
            .try_fold(start, |outer, it| self.lookup_in(site, &outer, it.name, &it.arguments))
    }

    fn lookup_in_namespaces(
        &self,
        site: Site,
        name: Name,
        namesakes: &Namesakes,
        arguments: &[TypeRef],
    ) -> Option<Symbol> {
        let assembly = &self[self.file(site.file).assembly];
        for (depth, scope) in self.scope_chain(site).enumerate() {
            let skips_usings = depth == 0 && site.position == Position::Using;
            // Only an alias can give a meaning to a name that nothing has.
            let levels = if namesakes.is_empty() { 1 } else { scope.namespaces.len() };
            for (level, &namespace) in scope.namespaces.iter().take(levels).enumerate() {
                if let Some(found) = self.namespace_member(site, namespace, namesakes, arguments) {
                    return Some(found);
                }
                if level > 0 || skips_usings {
                    continue;
                }
                let global = scope.parent.is_none().then_some(&assembly.global_imports);
                let imports = || [Some(&scope.imports), global].into_iter().flatten();
                if let Some(found) = self.imported(site, imports, name, namesakes, arguments) {
                    return Some(found);
                }
            }
        }
        None
    }

    fn imported<'a, I: Iterator<Item = &'a Imports>>(
        &self,
        site: Site,
        imports: impl Fn() -> I,
        name: Name,
        namesakes: &Namesakes,
        arguments: &[TypeRef],
    ) -> Option<Symbol> {
        if arguments.is_empty()
            && let Some(aliased) = imports().find_map(|imports| imports.alias(name))
        {
            return Some(aliased.clone());
        }
        if !namesakes.has_types() {
            return None;
        }
        // Code that compiles has no ambiguity here, except with a catalog class that the project
        // does not really reference. So the candidate from the nearest assembly wins.
        let precedence = &self[self.file(site.file).assembly].precedence;
        let nearest = imports()
            .flat_map(|imports| &imports.namespaces)
            .filter_map(|&it| {
                self.declared_type(site, Container::namespace(it), namesakes, arguments.len())
            })
            .min_by_key(|def| precedence[def.assembly.index()]);
        let found = nearest.map(|def| self.instantiate(site, def, &[], arguments)).or_else(|| {
            let mut statics = imports().flat_map(|imports| &imports.statics);
            statics.find_map(|ty| self.nested_type(site, ty, namesakes, arguments))
        });
        found.map(Symbol::Type)
    }

    fn namespace_member(
        &self,
        site: Site,
        namespace: Name,
        namesakes: &Namesakes,
        arguments: &[TypeRef],
    ) -> Option<Symbol> {
        let container = Container::namespace(namespace);
        if let Some(def) = self.declared_type(site, container, namesakes, arguments.len()) {
            return Some(Symbol::Type(self.instantiate(site, def, &[], arguments)));
        }
        let inner = namesakes.namespace_in(container)?;
        // The catalog comes last, and everybody sees its namespaces.
        let precedence = &self[self.file(site.file).assembly].precedence;
        let is_visible = arguments.is_empty()
            && inner.declarers.iter().rev().any(|it| precedence[it.index()] != u32::MAX);
        is_visible.then_some(Symbol::Namespace(inner.full_name))
    }

    /// A type nested in `outer` or inherited by it.
    fn nested_type(
        &self,
        site: Site,
        outer: &Type,
        namesakes: &Namesakes,
        arguments: &[TypeRef],
    ) -> Option<Type> {
        let mut owner = outer.clone();
        loop {
            let def = owner.def()?;
            if let Some(found) =
                self.declared_type(site, Container::ty(def), namesakes, arguments.len())
            {
                return Some(self.instantiate(site, found, owner.arguments(), arguments));
            }
            owner = self.base_type(def)?.substitute(owner.arguments());
        }
    }

    /// Of the types with one name in one container, the accessible one that is nearest.
    #[inline]
    fn declared_type(
        &self,
        site: Site,
        container: Container,
        namesakes: &Namesakes,
        arity: usize,
    ) -> Option<DeclId> {
        let mut candidates = namesakes.types_in(container, arity).peekable();
        candidates.peek()?;
        let from = self.file(site.file).assembly;
        candidates
            .filter(|&def| self.sees(from, def.assembly) && self.is_accessible(site, def))
            .min_by_key(|def| {
                (self[from].precedence[def.assembly.index()], self[*def].location.file != site.file)
            })
    }

    fn is_accessible(&self, site: Site, def: DeclId) -> bool {
        let from = self.file(site.file).assembly;
        match self[def].accessibility {
            _ if self[def].has(aspectlint_summary::Modifiers::FILE) => {
                self[def].location.file == site.file
            }
            Accessibility::Internal | Accessibility::PrivateProtected => {
                from == def.assembly || self[def.assembly].friends.include(self[from].name)
            }
            Accessibility::Private => {
                let is_inside = |ty| self.containers(ty).any(|it| Some(it) == self.parent(def));
                site.ty.is_some_and(is_inside) || self.project(from).is_none()
            }
            _ => true,
        }
    }

    fn instantiate(&self, site: Site, def: DeclId, outer: &[Type], own: &[TypeRef]) -> Type {
        let own = own.iter().map(|argument| self.bind_type(site, argument));
        self.named_type(def, outer.iter().cloned().chain(own).collect())
    }

    fn unbound_type(&self, site: Site, segments: &[Segment]) -> Type {
        if let [only] = segments
            && let Some(keyword) = Keyword::from_spelling(&only.name)
        {
            return Type::Keyword(keyword);
        }
        let spelling = match segments {
            [only] => only.name,
            _ => Name::from(&Segment::join(segments)),
        };
        let arguments = segments.iter().flat_map(|segment| &segment.arguments);
        Type::Unbound {
            spelling,
            arguments: arguments.map(|it| self.bind_type(site, it)).collect(),
        }
    }

    /// Whether `T?` is `Nullable<T>` rather than an annotation.
    fn is_nullable_value(&self, site: Site, ty: &Type) -> bool {
        match ty {
            Type::Keyword(keyword) => {
                !matches!(keyword, Keyword::Object | Keyword::Dynamic | Keyword::String)
            }
            Type::Named { def, .. } => {
                matches!(self.type_kind(*def), Some(TypeKind::Struct | TypeKind::Enum))
            }
            Type::Parameter { is_value_type, .. } => *is_value_type,
            Type::Tuple(_) => true,
            // Without nullable reference types, only a value type can take the question mark.
            Type::Unbound { .. } => !self
                .project(self.file(site.file).assembly)
                .is_some_and(|it| it.has_nullable_context),
            _ => false,
        }
    }

    fn scope_chain(&self, site: Site) -> impl Iterator<Item = &BoundScope> {
        let scopes = &self.file(site.file).scopes;
        let outer = |scope: &&BoundScope| scopes.get(scope.parent? as usize);
        std::iter::successors(scopes.get(site.scope as usize), outer)
    }

    fn imports(&self, site: Site) -> impl Iterator<Item = &Imports> {
        let global = &self[self.file(site.file).assembly].global_imports;
        self.scope_chain(site).map(|scope| &scope.imports).chain([global])
    }
}
