//! Which fabrics act on a project, and in what order.

use std::sync::Arc;

use aspectlint_evaluator::{Evaluator, Value, code_model};
use aspectlint_indexer::{Arguments, AssemblyId, AssemblyOrigin, DeclId, Graph, name};
use aspectlint_summary::Modifiers;
use rustc_hash::FxHashMap;

use super::builder::{Owner, Run};
use super::host::Weave;
use super::queries::{Query, STEPS_PER_DECLARATION};
use super::request::{Lineage, Predecessor};
use crate::{Instance, Via};

/// The fabrics that each assembly declares.
#[derive(Default)]
pub(super) struct Fabrics(FxHashMap<AssemblyId, Vec<Fabric>>);

#[derive(Clone, Copy)]
pub(super) struct Fabric {
    kind: Kind,
    class: DeclId,
    /// The derived type on which an inheritable type fabric runs again.
    heir: Option<DeclId>,
}

/// In the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Project,
    Transitive,
    Namespace,
    Type,
}

impl Fabrics {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut all = FxHashMap::<AssemblyId, Vec<Fabric>>::default();
        for class in graph.all_that_are(name!("Metalama.Framework.Fabrics.Fabric")) {
            let kind = match () {
                () if graph[class].has(Modifiers::ABSTRACT) => continue,
                () if graph
                    .is_a(class, name!("Metalama.Framework.Fabrics.TransitiveProjectFabric")) =>
                {
                    Kind::Transitive
                }
                () if graph.is_a(class, name!("Metalama.Framework.Fabrics.ProjectFabric")) => {
                    Kind::Project
                }
                () if graph.is_a(class, name!("Metalama.Framework.Fabrics.NamespaceFabric")) => {
                    Kind::Namespace
                }
                () if graph.is_a(class, name!("Metalama.Framework.Fabrics.TypeFabric")) => {
                    Kind::Type
                }
                () => continue,
            };
            all.entry(class.assembly).or_default().push(Fabric { kind, class, heir: None });
        }
        Self(all)
    }

    pub(super) fn are_declared_in(&self, assembly: AssemblyId) -> bool {
        self.0.contains_key(&assembly)
    }

    pub(super) fn acting_on(&self, graph: &Graph, project: AssemblyId) -> Vec<Fabric> {
        let declared = |assembly| self.0.get(&assembly).into_iter().flatten().copied();
        let mut all: Vec<Fabric> =
            declared(project).filter(|it| it.kind != Kind::Transitive).collect();
        for reference in super::providers(graph, project) {
            // The vendor's compiled fabrics add none of the user's aspects, and the catalog has the rest.
            let is_vendors = matches!(graph[reference].origin, AssemblyOrigin::Compiled(_))
                && graph[reference].name.starts_with("Metalama.");
            all.extend(declared(reference).filter(|it| it.kind == Kind::Transitive && !is_vendors));
        }
        for assembly in [project].into_iter().chain(super::providers(graph, project)) {
            all.extend(declared(assembly).flat_map(|it| it.inherited_in(graph, project)));
        }
        all.sort_by_cached_key(|it| {
            let path = &graph.file(graph[it.class].location.file).path;
            // The engine sorts a project's own fabrics by path, and transitive ones by how far below they lie.
            let place = match it.kind {
                Kind::Transitive => (
                    std::cmp::Reverse(depth_below(graph, project, it.class.assembly)),
                    String::new(),
                ),
                _ => (std::cmp::Reverse(0), path.to_string_lossy().into_owned()),
            };
            let short_name = (it.kind == Kind::Project).then(|| graph[it.class].name.as_str());
            (it.kind, place, short_name, graph.full_name(it.class).as_str())
        });
        all
    }
}

impl Fabric {
    fn inherited_in(self, graph: &Graph, project: AssemblyId) -> Vec<Self> {
        let is_inheritable =
            self.kind == Kind::Type && super::is_marked_inheritable(graph, self.class);
        let Some(base) = graph.declaring_type(self.class).filter(|_| is_inheritable) else {
            return Vec::new();
        };
        let mut heirs = graph.all_that_are(graph.full_name(base));
        heirs.retain(|&it| {
            it.assembly == project && graph.supertypes(it).iter().any(|it| it.def() == Some(base))
        });
        heirs.into_iter().map(|it| Self { heir: Some(it), ..self }).collect()
    }
}

impl Weave<'_> {
    pub(super) fn run_fabric(
        &self,
        evaluator: &mut Evaluator<'_>,
        Fabric { kind, class, heir }: Fabric,
    ) -> Option<Run> {
        let graph = self.graph;
        let (method, scope) = match kind {
            Kind::Project | Kind::Transitive => ("AmendProject", self.project.root()),
            Kind::Namespace => {
                ("AmendNamespace", graph.namespace(self.project, graph.namespace_name(class))?)
            }
            Kind::Type => ("AmendType", heir.or(graph.declaring_type(class))?),
        };
        let origin = graph[class].location;
        let instance =
            Arc::new(Instance { class, origin, arguments: Arguments::default(), attribute: None });
        let lineage = Lineage::first(Predecessor::Fabric, Via::Fabric, scope);
        self.record(
            evaluator,
            Run::new(Owner { instance, lineage, scope }, Vec::new(), None),
            |evaluator| {
                evaluator.allow(STEPS_PER_DECLARATION * graph.size(self.project) as u64);
                let fabric = evaluator.construct(&graph.type_of(class), Vec::new(), origin);
                evaluator.call(
                    &fabric,
                    method,
                    vec![Value::host(Query::of(code_model::declaration(scope)))],
                );
            },
        )
    }
}

/// The length of the longest chain of references from a project down to an assembly.
fn depth_below(graph: &Graph, project: AssemblyId, assembly: AssemblyId) -> usize {
    let mut between: Vec<AssemblyId> = graph[project].references.clone();
    between.retain(|&it| it != assembly && graph.project(it).is_some() && graph.sees(it, assembly));
    between.sort_by_key(|&it| graph[it].references.len());
    let mut depths: Vec<usize> = Vec::new();
    for &upper in &between {
        let lower =
            between.iter().zip(&depths).filter(|it| graph.sees(upper, *it.0)).map(|it| *it.1);
        depths.push(lower.max().unwrap_or(0) + 1);
    }
    depths.into_iter().max().unwrap_or(0)
}
