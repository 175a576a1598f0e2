//! The built-in libraries: facts about well-known classes, written as C# declarations.

use std::sync::OnceLock;

use aspectlint_project::{Project, is_within};
use aspectlint_summary::{FileSummary, unqualified};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_128;

use crate::cache::{Cache, Key};
use crate::files::Contents;
use crate::sources::{Summarised, summarise};

pub(crate) struct Library {
    /// The name of the real assembly, which is also that of its package and its root namespace.
    pub(crate) name: &'static str,
    pub(crate) file_name: &'static str,
    pub(crate) text: &'static str,
    pub(crate) presence: Presence,
}

pub(crate) enum Presence {
    /// Visible everywhere. A name binds to it only through its namespace, so that does no harm.
    Always,
    /// Visible where it is referenced, because its aspects count in Metalama's order even when
    /// they are not used. It brings the libraries that it depends on.
    Referenced { dependencies: &'static [&'static str] },
}

macro_rules! library {
    ($name:expr, $file:literal, $presence:expr) => {
        Library {
            name: $name,
            file_name: $file,
            text: include_str!(concat!("../catalog/", $file)),
            presence: $presence,
        }
    };
}

pub(crate) const LIBRARIES: &[Library] = &[
    library!("System", "system.cs", Presence::Always),
    library!("PostSharp", "postsharp.cs", Presence::Always),
    library!("PostSharp.Patterns", "postsharp-documented.cs", Presence::Always),
    library!("Metalama.Framework", "metalama.cs", Presence::Always),
    library!("Metalama.Extensions.Architecture", "metalama-architecture.cs", needs(&[])),
    library!(INJECTION, "metalama-injection.cs", needs(&[])),
    library!("Metalama.Extensions.Multicast", "metalama-multicast.cs", needs(&[])),
    library!(
        "Metalama.Patterns.Caching.Aspects",
        "metalama-caching.cs",
        needs(&[CONTRACTS, INJECTION])
    ),
    library!(CONTRACTS, "metalama-contracts.cs", needs(&[])),
    library!(IMMUTABILITY, "metalama-immutability.cs", needs(&[])),
    library!("Metalama.Patterns.Memoization", "metalama-memoization.cs", needs(&[])),
    library!(
        "Metalama.Patterns.Observability",
        "metalama-observability.cs",
        needs(&[IMMUTABILITY])
    ),
    library!("Metalama.Patterns.Wpf", "metalama-wpf.cs", needs(&[CONTRACTS])),
];

const CONTRACTS: &str = "Metalama.Patterns.Contracts";
const IMMUTABILITY: &str = "Metalama.Patterns.Immutability";
const INJECTION: &str = "Metalama.Extensions.DependencyInjection";

const fn needs(dependencies: &'static [&'static str]) -> Presence {
    Presence::Referenced { dependencies }
}

/// The summaries of the libraries, each read at most once.
pub(crate) struct Catalog {
    /// The cache's pack for the first library.
    first_pack: usize,
    summaries: Vec<OnceLock<FileSummary>>,
}

impl Catalog {
    pub(crate) fn new(first_pack: usize) -> Self {
        Self { first_pack, summaries: LIBRARIES.iter().map(|_| OnceLock::new()).collect() }
    }

    /// Reads the libraries that every project sees, which need not wait for any source.
    pub(crate) fn read_basics(&self, cache: &Cache) {
        self.read(cache, |index| matches!(LIBRARIES[index].presence, Presence::Always));
    }

    /// One answer for each library. That of one which is not needed is empty.
    pub(crate) fn finish(
        mut self,
        cache: &Cache,
        is_needed: impl Fn(usize) -> bool + Sync,
    ) -> Vec<Summarised> {
        self.read(cache, is_needed);
        let answer = |index: usize| {
            let contents = Contents::Catalog { text: LIBRARIES[index].text, key: self.key(index) };
            Summarised::new(self.summaries[index].take().unwrap_or_default(), contents)
        };
        (0..LIBRARIES.len()).map(answer).collect()
    }

    fn read(&self, cache: &Cache, is_needed: impl Fn(usize) -> bool + Sync) {
        (0..LIBRARIES.len()).into_par_iter().filter(|&index| is_needed(index)).for_each(|index| {
            let read = || summarise(LIBRARIES[index].text, &[], self.key(index), cache);
            self.summaries[index].get_or_init(read);
        });
    }

    fn key(&self, index: usize) -> Key {
        Key::new(self.first_pack + index, xxh3_128(LIBRARIES[index].text.as_bytes()))
    }
}

/// For each library, whether a project references it by name or its code imports its namespace.
pub(crate) fn referenced_libraries<'a>(
    project: &Project,
    through_assemblies: impl Iterator<Item = &'a String>,
    summaries: impl Iterator<Item = &'a FileSummary>,
) -> Vec<bool> {
    let packages = project.packages.iter().map(|package| package.id.clone());
    let assemblies = project.assembly_references.iter().map(|reference| reference.name.clone());
    let mut names: Vec<String> =
        packages.chain(assemblies).chain(through_assemblies.cloned()).collect();
    let mut seen = FxHashSet::default();
    for summary in summaries {
        for namespace in summary.imported_namespaces().filter(|it| seen.insert(it.as_ptr())) {
            let namespace = unqualified(&namespace);
            let family = namespace.strip_prefix("Metalama.").and_then(|it| it.split_once('.'));
            names.extend(family.filter(|it| it.0 != "Framework").map(|_| namespace.to_owned()));
        }
    }
    names.sort_unstable();
    names.dedup();
    let mut wanted: Vec<&Library> = LIBRARIES
        .iter()
        .filter(|library| match library.presence {
            Presence::Always => true,
            Presence::Referenced { .. } => names.iter().any(|name| is_within(name, library.name)),
        })
        .collect();
    let mut referenced = vec![false; LIBRARIES.len()];
    while let Some(library) = wanted.pop() {
        let Some(index) = LIBRARIES.iter().position(|it| it.name == library.name) else { continue };
        if !std::mem::replace(&mut referenced[index], true)
            && let Presence::Referenced { dependencies } = library.presence
        {
            wanted.extend(LIBRARIES.iter().filter(|it| dependencies.contains(&it.name)));
        }
    }
    referenced
}

/// Whether an assembly or package is named like one of a weaver's own.
pub(crate) fn is_weaver(name: &str) -> bool {
    ["PostSharp", "Metalama"].iter().any(|it| is_within(name, it))
}
