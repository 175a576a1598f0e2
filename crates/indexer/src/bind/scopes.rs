//! Binds the namespace declarations and using directives of every file.

use std::sync::Arc;

use aspectlint_project::GlobalUsing;
use aspectlint_summary::{FileSummary, Modifiers, Name, Scope, TypeRef, Using};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Position, Site, Symbol};
use crate::lower::{join, namespace_parts};
use crate::{AssemblyId, FileId, Graph, Type, name};

/// Neighbouring files repeat their namespaces and directives, so each task remembers what it met.
const FILES_PER_TASK: usize = 512;

pub(crate) struct BoundScope {
    pub(super) parent: Option<u32>,
    /// `namespace A.B` opens `A.B` and `A`, in that order. The usings belong to the first.
    pub(super) namespaces: Arc<[Name]>,
    pub(super) imports: Imports,
}

#[derive(Default)]
pub(crate) struct Imports {
    pub(super) namespaces: Box<[Name]>,
    /// The namespaces that were not found, as they are written.
    missing: Box<[Name]>,
    pub(super) statics: Box<[Type]>,
    aliases: Box<[(Name, Symbol)]>,
}

/// What a namespace declaration opens, by the namespace around it and its own name.
type Opened = FxHashMap<(Name, Name), Arc<[Name]>>;
/// What a using directive means, by the assembly and the namespace that it stands in.
type Imported = FxHashMap<(AssemblyId, Name, Name), Option<Symbol>>;

impl Imports {
    pub(super) fn alias(&self, name: Name) -> Option<&Symbol> {
        self.aliases.iter().find(|alias| alias.0 == name).map(|alias| &alias.1)
    }
}

impl Graph {
    /// The namespaces that a file imports and that its assembly cannot see, as they are written.
    pub fn missing_namespaces(&self, file: FileId) -> impl Iterator<Item = Name> {
        let file = self.file(file);
        let global = self[file.assembly].global_imports.missing.iter();
        let global =
            global.filter(|&&it| file.summary.global_usings.contains(&Using::Namespace(it)));
        file.scopes.iter().flat_map(|scope| &scope.imports.missing).chain(global).copied()
    }
}

pub(crate) fn bind_usings(graph: &mut Graph) {
    graph.files.par_chunks_mut(FILES_PER_TASK).for_each(|files| {
        let mut opened = Opened::default();
        for file in files {
            file.scopes = open_scopes(&file.summary.scopes, &mut opened);
        }
    });
    let assemblies: Vec<_> = graph.assembly_ids().collect();
    let global: Vec<_> = assemblies.par_iter().map(|&it| global_imports(graph, it)).collect();
    for (assembly, imports) in graph.assemblies.iter_mut().zip(global) {
        assembly.global_imports = imports;
    }

    // A directive can rely on those of the scopes around it, so outer scopes are bound first.
    let with_usings = |file: FileId| {
        let graph = &*graph;
        let scopes = graph.file(file).summary.scopes.iter().zip(0..);
        let sites =
            scopes.filter(|it| !it.0.usings.is_empty()).map(move |it| using_site(file, it.1));
        sites.map(|site| (graph.scope_chain(site).count(), site))
    };
    let files: Vec<FileId> = graph.file_ids().collect();
    let mut sites: Vec<(usize, Site)> = files.into_par_iter().flat_map_iter(with_usings).collect();
    sites.sort_by_key(|it| it.0);
    for level in sites.chunk_by(|a, b| a.0 == b.0) {
        let bind = |sites: &[(usize, Site)]| {
            let mut imported = Imported::default();
            let bind_one = |&(_, site): &(usize, Site)| {
                let usings = &graph.file(site.file).summary.scopes[site.scope as usize].usings;
                bind_imports(graph, site, usings.iter(), &mut imported)
            };
            sites.iter().map(bind_one).collect::<Vec<_>>()
        };
        let bound: Vec<_> = level.par_chunks(FILES_PER_TASK).map(bind).collect();
        for ((_, site), imports) in level.iter().zip(bound.into_iter().flatten()) {
            graph.files[site.file.0 as usize].scopes[site.scope as usize].imports = imports;
        }
    }
}

fn open_scopes(scopes: &[Scope], opened: &mut Opened) -> Vec<BoundScope> {
    let mut bound: Vec<BoundScope> = Vec::with_capacity(scopes.len());
    for scope in scopes {
        let parent = scope.parent.filter(|&parent| (parent as usize) < bound.len());
        let outer = parent.map_or(name!(""), |it| bound[it as usize].namespaces[0]);
        let open = || {
            let mut full_name = outer;
            let enter = |part| {
                full_name = join(full_name, ".", part);
                full_name
            };
            let namespaces: Vec<Name> = namespace_parts(scope.namespace).map(enter).collect();
            if namespaces.is_empty() {
                [outer].into()
            } else {
                namespaces.into_iter().rev().collect()
            }
        };
        let namespaces = opened.entry((outer, scope.namespace)).or_insert_with(open).clone();
        bound.push(BoundScope { parent, namespaces, imports: Imports::default() });
    }
    bound
}

fn global_imports(graph: &Graph, assembly: AssemblyId) -> Imports {
    let files = &graph[assembly].files;
    let Some(&first) = files.iter().find(|&&file| !graph.file(file).scopes.is_empty()) else {
        return Imports::default();
    };
    let path = |text: &str| TypeRef::global(text.trim().trim_start_matches("global::"));
    let of_project = graph.project(assembly).into_iter().flat_map(|project| &project.usings);
    let of_project: Vec<Using> = of_project
        .map(|using| match using {
            GlobalUsing::Namespace(name) => Using::Namespace(path(name).dotted().into()),
            GlobalUsing::Static(name) => Using::Static(path(name).into()),
            GlobalUsing::Alias { alias, target } => {
                Using::Alias(Name::from(alias), path(target).into())
            }
        })
        .collect();
    let written = files.iter().flat_map(|&file| &graph.file(file).summary.global_usings);
    bind_imports(graph, using_site(first, 0), written.chain(&of_project), &mut Imported::default())
}

fn bind_imports<'a>(
    graph: &Graph,
    site: Site,
    usings: impl Iterator<Item = &'a Using>,
    imported: &mut Imported,
) -> Imports {
    let (mut namespaces, mut missing, mut statics, mut aliases) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let assembly = graph.file(site.file).assembly;
    // Without file-local types and directives further out, a name means the same in every file.
    let FileSummary { scopes, types, .. } = &*graph.file(site.file).summary;
    let is_shared = graph
        .scope_chain(site)
        .filter_map(|it| it.parent)
        .all(|it| scopes[it as usize].usings.is_empty())
        && !types.iter().any(|it| it.modifiers.contains(Modifiers::FILE));
    let around = graph.scope_chain(site).next().filter(|_| is_shared).map(|it| it.namespaces[0]);
    for using in usings {
        match using {
            &Using::Namespace(name) => {
                let bind = || graph.bind_symbol(site, &TypeRef::from_dotted(&name));
                let shared =
                    |around| imported.entry((assembly, around, name)).or_insert_with(bind).clone();
                match around.map_or_else(bind, shared) {
                    Some(Symbol::Namespace(namespace)) => namespaces.push(namespace),
                    Some(Symbol::Type(_)) => {}
                    None => missing.push(name),
                }
            }
            Using::Static(ty) => statics.push(graph.bind_type(site, ty)),
            Using::Alias(alias, target) => {
                let symbol = match graph.bind_symbol(site, target) {
                    Some(namespace @ Symbol::Namespace(_)) => namespace,
                    _ => Symbol::Type(graph.bind_type(site, target).bounded()),
                };
                aliases.push((*alias, symbol));
            }
        }
    }
    Imports {
        namespaces: namespaces.into(),
        missing: missing.into(),
        statics: statics.into(),
        aliases: aliases.into(),
    }
}

fn using_site(file: FileId, scope: u32) -> Site {
    Site { scope, position: Position::Using, ..Site::top(file) }
}
