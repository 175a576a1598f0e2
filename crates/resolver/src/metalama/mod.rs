//! What Metalama does: the order of layers, aspect instances, and hierarchical options.

mod aspect_class;
mod builder;
mod eligibility;
mod explain;
mod fabrics;
mod host;
mod inheritance;
pub mod multicast;
pub mod options;
mod order;
mod outcome;
mod pipeline;
mod queries;
mod request;
mod schedule;

use std::sync::OnceLock;

use aspectlint_indexer::{AssemblyId, Graph};

use crate::filters::Patterns;
use crate::{Classes, Order, Target, Weaver};

pub use aspect_class::{is_marked_inheritable, target_kinds};
pub use order::{Entry, Ordering, SkippedEntry, layers, sort};
pub use outcome::{Gap, IneligibleUse, LateChild, ProjectOutcome, Refusal};

pub struct Outcomes<'g> {
    graph: &'g Graph,
    /// One for each assembly. A compiled one has only what it hands on to its inheritors.
    assemblies: Vec<OnceLock<ProjectOutcome>>,
    registry: options::Registry,
}

/// What all projects are resolved with.
struct Shared<'s> {
    graph: &'s Graph,
    classes: &'s Classes,
    /// Complete for everything that the project at hand references.
    outcomes: &'s Outcomes<'s>,
    fabrics: fabrics::Fabrics,
    patterns: Patterns,
}

pub(crate) fn resolve<'g>(graph: &'g Graph, classes: &Classes) -> Outcomes<'g> {
    let assemblies = graph.assembly_ids().map(|_| OnceLock::new()).collect();
    let outcomes = Outcomes { graph, assemblies, registry: options::Registry::new(graph) };
    let (fabrics, patterns) = (fabrics::Fabrics::new(graph), Patterns::default());
    let shared = Shared { graph, classes, outcomes: &outcomes, fabrics, patterns };
    let weight = |project: AssemblyId| match graph.project(project) {
        Some(it) if !it.holds_aspect_tests => graph
            .attributes_by_class(project, |it| classes.weaver(it) == Some(Weaver::Metalama))
            .len(),
        _ => 0,
    };
    schedule::after_references(graph, weight, |assembly| {
        _ = outcomes.assemblies[assembly.index()].set(pipeline::run(&shared, assembly));
    });
    outcomes
}

impl Outcomes<'_> {
    pub fn project(&self, project: AssemblyId) -> Option<&ProjectOutcome> {
        self.assemblies.get(project.index())?.get()
    }

    pub fn order(&self, project: AssemblyId) -> Option<&Order> {
        self.graph.project(project)?;
        self.project(project).map(|outcome| &outcome.ordering.order)
    }

    pub fn gaps(&self, project: AssemblyId) -> &[Gap] {
        self.project(project).map_or(&[], |outcome| &outcome.gaps)
    }

    /// Sorted.
    pub fn targets(&self, project: AssemblyId) -> &[Target] {
        self.project(project).map_or(&[], |outcome| &outcome.targets)
    }
}

/// The references whose aspects, orders and fabrics reach a project. A project of aspect tests is
/// built without Metalama, so it offers none.
fn providers(graph: &Graph, project: AssemblyId) -> impl Iterator<Item = AssemblyId> {
    let references = graph[project].references.iter().copied();
    references.filter(|&it| graph.project(it).is_none_or(|it| !it.holds_aspect_tests))
}
