//! Binds the namespace declarations and using directives of every file.

use aspectlint_project::GlobalUsing;
use aspectlint_summary::{Name, Scope, TypeRef, Using};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Position, Site, Symbol};
use crate::lower::join;
use crate::{AssemblyId, FileId, Graph, Type};

pub(crate) struct BoundScope {
    pub(super) parent: Option<u32>,
    /// `namespace A.B` opens `A.B` and `A`, in that order. The usings belong to the first.
    pub(super) namespaces: Vec<Name>,
    pub(super) imports: Imports,
}

#[derive(Default)]
pub(crate) struct Imports {
    pub(super) namespaces: Vec<Name>,
    pub(super) statics: Vec<Type>,
    aliases: Vec<(Name, Symbol)>,
}

impl Imports {
    pub(super) fn alias(&self, name: Name) -> Option<&Symbol> {
        self.aliases.iter().find(|alias| alias.0 == name).map(|alias| &alias.1)
    }
}

pub(crate) fn bind_usings(graph: &mut Graph) {
    const FILES_PER_TASK: usize = 256;
    graph.files.par_chunks_mut(FILES_PER_TASK).for_each(|files| {
        let mut joined = Joined::default();
        files
            .iter_mut()
            .for_each(|file| file.scopes = open_scopes(&file.summary.scopes, &mut joined));
    });
    let assemblies: Vec<_> = graph.assembly_ids().collect();
    let global: Vec<_> = assemblies.par_iter().map(|&it| global_imports(graph, it)).collect();
    for (assembly, imports) in graph.assemblies.iter_mut().zip(global) {
        assembly.global_imports = imports;
    }

    // A directive can rely on those of the scopes around it, so outer scopes are bound first.
    let mut by_depth: Vec<Vec<(FileId, u32)>> = Vec::new();
    for file in graph.file_ids() {
        for (scope, index) in graph.file(file).summary.scopes.iter().zip(0..) {
            if !scope.usings.is_empty() {
                let depth = graph.scope_chain(using_site(file, index)).count();
                by_depth.resize_with(by_depth.len().max(depth + 1), Vec::new);
                by_depth[depth].push((file, index));
            }
        }
    }
    for scopes in by_depth {
        let bind = |&(file, index): &(FileId, u32)| {
            let usings = &graph.file(file).summary.scopes[index as usize].usings;
            bind_imports(graph, using_site(file, index), usings.iter())
        };
        let bound: Vec<_> = scopes.par_iter().map(bind).collect();
        for ((file, index), imports) in scopes.into_iter().zip(bound) {
            graph.files[file.0 as usize].scopes[index as usize].imports = imports;
        }
    }
}

/// The full name of a namespace, by that of the outer one and its own.
type Joined = FxHashMap<(Name, Name), Name>;

fn open_scopes(scopes: &[Scope], joined: &mut Joined) -> Vec<BoundScope> {
    let mut opened: Vec<BoundScope> = Vec::with_capacity(scopes.len());
    for scope in scopes {
        let parent = scope.parent.filter(|&parent| (parent as usize) < opened.len());
        let outer = parent.map_or(crate::name!(""), |it| opened[it as usize].namespaces[0]);
        let mut full_name = outer;
        let mut namespaces = Vec::with_capacity(scope.namespace.len().max(1));
        for &part in &scope.namespace {
            full_name =
                *joined.entry((full_name, part)).or_insert_with(|| join(full_name, ".", part));
            namespaces.push(full_name);
        }
        if namespaces.is_empty() {
            namespaces.push(outer);
        }
        namespaces.reverse();
        opened.push(BoundScope { parent, namespaces, imports: Imports::default() });
    }
    opened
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
            GlobalUsing::Namespace(name) => Using::Namespace(path(name)),
            GlobalUsing::Static(name) => Using::Static(path(name)),
            GlobalUsing::Alias { alias, target } => Using::Alias(Name::from(alias), path(target)),
        })
        .collect();
    let written = files.iter().flat_map(|&file| &graph.file(file).summary.global_usings);
    bind_imports(graph, using_site(first, 0), written.chain(&of_project))
}

fn bind_imports<'a>(graph: &Graph, site: Site, usings: impl Iterator<Item = &'a Using>) -> Imports {
    let mut imports = Imports::default();
    for using in usings {
        match using {
            Using::Namespace(name) => {
                if let Some(Symbol::Namespace(namespace)) = graph.bind_symbol(site, name) {
                    imports.namespaces.push(namespace);
                }
            }
            Using::Static(ty) => imports.statics.push(graph.bind_type(site, ty)),
            Using::Alias(alias, target) => {
                let symbol = match graph.bind_symbol(site, target) {
                    Some(namespace @ Symbol::Namespace(_)) => namespace,
                    _ => Symbol::Type(graph.bind_type(site, target).bounded()),
                };
                imports.aliases.push((*alias, symbol));
            }
        }
    }
    imports
}

fn using_site(file: FileId, scope: u32) -> Site {
    Site { scope, position: Position::Using, ..Site::top(file) }
}
