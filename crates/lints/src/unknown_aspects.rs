//! Attributes whose classes are missing, and that may be aspects.
//!
//! Most unbound attributes belong to serializers and web frameworks, so there has to be a sign: a
//! multicast property, a place in an aspect order, a telling name, or a namespace of a missing
//! library that speaks of aspects.

use aspectlint_indexer::{AssemblyId, AttributeId, AttributeKind, FileId, Graph, Location, Type};
use aspectlint_project::{Project, Weaving};
use aspectlint_resolver::Resolution;
use aspectlint_resolver::filters::steers_multicast;
use aspectlint_resolver::metalama::Entry;
use aspectlint_resolver::postsharp::xml_class;
use aspectlint_summary::unqualified;
use rustc_hash::FxHashMap;

use crate::wording;

pub(crate) struct UnknownAspect {
    pub(crate) name: String,
    pub(crate) location: Location,
    pub(crate) library: Option<MissingLibrary>,
    /// Whether the attribute itself shows it, and not only what its file imports.
    pub(crate) is_evident: bool,
}

#[derive(Clone)]
pub(crate) struct MissingLibrary {
    pub(crate) name: String,
    pub(crate) declared_at: Option<Location>,
}

pub(crate) fn find(resolution: &Resolution<'_>, id: AssemblyId) -> Vec<UnknownAspect> {
    let graph = resolution.graph;
    let Some(project) = graph.project(id) else { return Vec::new() };
    let missing = missing_libraries(graph, project);
    let mut providers = Providers { missing: &missing, of_imports: FxHashMap::default() };
    let likely = graph.attributes_by_kind(id, |kind| signs(graph, kind, &mut providers).is_some());
    let mut found: Vec<_> =
        likely.into_iter().filter_map(|it| of_attribute(graph, it, &mut providers)).collect();
    let elements = project.xml_attributes.iter().filter(|_| project.postsharp == Weaving::Enabled);
    for element in elements.filter(|element| xml_class(graph, id, element).is_none()) {
        // A file that a whole solution shares also names aspects of libraries that this project lacks.
        let library = missing.iter().find(|it| {
            element.assembly.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(&it.name))
        });
        if let Some((library, location)) = library.zip(graph.locate(&element.place)) {
            found.push(UnknownAspect {
                name: element.type_name.clone(),
                location,
                library: Some(library.clone()),
                is_evident: true,
            });
        }
    }
    let skipped =
        resolution.metalama.project(id).into_iter().flat_map(|outcome| &outcome.ordering.skipped);
    for skipped in skipped.filter(|it| it.attribute.assembly == id) {
        if let Entry::Type(Type::Unbound { spelling, .. }) = &skipped.entry {
            let library = providers
                .of(graph, &graph.attribute_kind(skipped.attribute), spelling)
                .map(|it| it.0.clone());
            found.push(UnknownAspect {
                name: spelling.to_string(),
                location: skipped.location,
                library,
                is_evident: true,
            });
        }
    }
    found
}

/// What makes an attribute look like an aspect of a missing library.
struct Signs<'a> {
    /// The name of its class, or of the base class at which that breaks off.
    unbound: String,
    library: Option<&'a MissingLibrary>,
    is_evident: bool,
}

fn signs<'a>(
    graph: &Graph,
    kind: &AttributeKind<'_>,
    providers: &mut Providers<'a>,
) -> Option<Signs<'a>> {
    let unbound = match kind.class {
        Some(class) => graph.display_type(graph.unbound_base(class)?),
        None => unqualified(&kind.name.dotted()).to_owned(),
    };
    let is_steered =
        kind.properties.iter().any(|it| steers_multicast(it) || *it == "AspectPriority");
    let is_evident = is_steered || unbound.trim_end_matches("Attribute").ends_with("Aspect");
    if !is_evident && providers.missing.is_empty() {
        return None;
    }
    let library = providers.of(graph, kind, &unbound);
    let is_likely = is_evident || library.is_some_and(|it| it.1);
    is_likely.then(|| Signs { unbound, library: library.map(|it| it.0), is_evident })
}

fn of_attribute(
    graph: &Graph,
    attribute: AttributeId,
    providers: &mut Providers<'_>,
) -> Option<UnknownAspect> {
    let signs = signs(graph, &graph.attribute_kind(attribute), providers)?;
    let class = graph.attribute_class(attribute);
    Some(UnknownAspect {
        name: class.map_or(signs.unbound, |class| wording::aspect(graph, class).to_owned()),
        location: graph.attribute_location(attribute),
        library: signs.library.cloned(),
        is_evident: signs.is_evident,
    })
}

/// A missing library, and whether it is about aspects.
type Provider<'a> = (&'a MissingLibrary, bool);

struct Providers<'a> {
    missing: &'a [MissingLibrary],
    of_imports: FxHashMap<FileId, Option<Provider<'a>>>,
}

impl<'a> Providers<'a> {
    /// Where an unbound name in an attribute may come from, by its own prefix or its file's imports.
    fn of(&mut self, graph: &Graph, kind: &AttributeKind<'_>, name: &str) -> Option<Provider<'a>> {
        if let Some((prefix, _)) = name.rsplit_once('.') {
            return provider(&[prefix], self.missing);
        }
        let class = kind.class.filter(|&it| graph.unbound_base(it).is_some());
        let file = class.map_or(kind.site.file, |class| graph[class].location.file);
        let find = || {
            let imported = graph.missing_namespaces(file).map(|it| unqualified(it.as_str()));
            provider(&imported.collect::<Vec<_>>(), self.missing)
        };
        *self.of_imports.entry(file).or_insert_with(find)
    }
}

/// The missing library that most likely holds one of these namespaces.
fn provider<'a>(namespaces: &[&str], missing: &'a [MissingLibrary]) -> Option<Provider<'a>> {
    let pairs = namespaces
        .iter()
        .flat_map(|namespace| missing.iter().map(move |library| (namespace, library)));
    let holds = |(namespace, library): &(&&str, &MissingLibrary)| {
        namespace
            .strip_prefix(&library.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let candidates =
        pairs.filter(holds).map(|(namespace, library)| (library, speaks_of_aspects(namespace)));
    candidates
        .filter(|it| it.1 || !is_platform(&it.0.name))
        .max_by_key(|it| (it.1, it.0.name.len()))
}

pub(crate) fn speaks_of_aspects(namespace: &str) -> bool {
    let namespace = namespace.to_ascii_lowercase();
    // Most of the vendors' other packages are tooling.
    ["aspect", "postsharp.community", "metalama.community", "metalama.patterns"]
        .iter()
        .any(|word| namespace.contains(word))
        || namespace.split('.').any(|part| part == "aop")
}

pub(crate) fn is_platform(library: &str) -> bool {
    matches!(library.split('.').next(), Some("System" | "Microsoft" | "mscorlib"))
}

fn missing_libraries(graph: &Graph, project: &Project) -> Vec<MissingLibrary> {
    let assemblies = project
        .assembly_references
        .iter()
        .filter(|it| it.path.is_none())
        .map(|it| (&it.name, it.declared_at.as_ref()));
    let packages = project
        .packages
        .iter()
        .filter(|it| !it.is_restored)
        .map(|it| (&it.id, Some(&it.declared_at)));
    // The catalog stands in for the weavers' own libraries.
    let is_built_in = |name: &str| {
        matches!(name, "PostSharp" | "PostSharp.Redist" | "Metalama.Framework")
            || name.starts_with("PostSharp.Patterns.")
    };
    // These bring a test framework along, whose attributes are no aspects.
    let is_test_harness = |name: &str| name.starts_with("Metalama.Testing.");
    let all = assemblies.chain(packages).filter(|it| !is_built_in(it.0) && !is_test_harness(it.0));
    all.map(|(name, place)| MissingLibrary {
        name: name.clone(),
        declared_at: place.and_then(|it| graph.locate(it)),
    })
    .collect()
}
