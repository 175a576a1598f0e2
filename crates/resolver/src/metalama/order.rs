//! Metalama's order of aspect layers.

use aspectlint_indexer::{AssemblyId, AttributeId, Constant, DeclId, Graph, Location, Type, name};
use aspectlint_summary::{Modifiers, Name};
use rustc_hash::FxHashMap;

use crate::{Cause, Classes, Constraint, Doubt, DoubtKind, Order, Step, Weaver};

/// The order that holds where some assemblies are used together.
pub struct Ordering {
    pub order: Order,
    /// The entries of `AspectOrder` attributes that the engine skips without a message.
    pub skipped: Vec<SkippedEntry>,
}

#[derive(Clone, Debug)]
pub struct SkippedEntry {
    pub attribute: AttributeId,
    /// The argument.
    pub location: Location,
    pub entry: Entry,
    /// The aspect class that it names, when only the layer or a concrete descendant is missing.
    pub class: Option<DeclId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// `typeof(A)`, which stands for all of A's layers.
    Type(Type),
    /// A reflection name, and after a colon a layer or `*`.
    Text(std::sync::Arc<str>),
}

/// Sorts the aspect classes of these assemblies by the `AspectOrder` attributes in them. Of two
/// classes with one name, that of the earlier assembly counts.
pub fn sort(graph: &Graph, classes: &Classes, assemblies: &[AssemblyId]) -> Ordering {
    let mut sorter = Sorter::new(graph, classes, assemblies);
    for assembly in assemblies {
        let class = name!("Metalama.Framework.Aspects.AspectOrderAttribute");
        graph
            .attributes_of_class(assembly.root(), class)
            .for_each(|attribute| sorter.add(attribute));
    }
    let mut order = Order::new(Weaver::Metalama, sorter.steps, sorter.constraints);
    order.doubts = sorter.doubts;
    Ordering { order, skipped: sorter.skipped }
}

/// The default layer, then the named ones from the root base class down.
pub fn layers(graph: &Graph, class: DeclId) -> Vec<Option<Name>> {
    let mut layers = vec![None];
    let chain: Vec<DeclId> = graph.class_chain(class).collect();
    for &owner in chain.iter().rev() {
        for attribute in
            graph.attributes_of_class(owner, name!("Metalama.Framework.Aspects.LayersAttribute"))
        {
            for layer in graph.arguments(attribute).flattened().filter_map(Constant::as_str) {
                if !layers.contains(&Some(layer.into())) {
                    layers.push(Some(layer.into()));
                }
            }
        }
    }
    layers
}

struct Sorter<'g> {
    graph: &'g Graph,
    by_name: FxHashMap<Name, DeclId>,
    steps: Vec<Step>,
    constraints: Vec<Constraint>,
    doubts: Vec<Doubt>,
    skipped: Vec<SkippedEntry>,
}

impl<'g> Sorter<'g> {
    fn new(graph: &'g Graph, classes: &Classes, assemblies: &[AssemblyId]) -> Self {
        let all = classes.of(Weaver::Metalama);
        let mut by_name = FxHashMap::default();
        for &assembly in assemblies {
            let own = &all[all.partition_point(|class| class.assembly < assembly)..];
            for &class in own.iter().take_while(|class| class.assembly == assembly) {
                by_name.entry(graph.full_name(class)).or_insert(class);
            }
        }
        let mut concrete: Vec<DeclId> =
            by_name.values().copied().filter(|&it| !graph[it].has(Modifiers::ABSTRACT)).collect();
        // The engine compares names by UTF-16 code units.
        concrete.sort_by_cached_key(|&it| graph.full_name(it).encode_utf16().collect::<Vec<_>>());
        let (mut steps, mut constraints) = (Vec::new(), Vec::new());
        for class in concrete {
            for layer in layers(graph, class) {
                if layer.is_some() {
                    let cause = Cause::Layers(graph[class].location);
                    constraints.push(Constraint {
                        outer: steps.len(),
                        inner: steps.len() - 1,
                        cause,
                    });
                }
                steps.push(Step { class, layer, rank: 0 });
            }
        }
        Self { graph, by_name, steps, constraints, doubts: Vec::new(), skipped: Vec::new() }
    }

    fn add(&mut self, attribute: AttributeId) {
        let graph = self.graph;
        let (arguments, location) =
            (graph.arguments(attribute), graph.attribute_location(attribute));
        let doubt = |name: &str, location| Doubt {
            kind: DoubtKind::UnknownArgument(name.into()),
            location,
        };
        let applies_to_derived =
            arguments.get("ApplyToDerivedTypes").map_or(Some(true), Constant::as_bool);
        let Some(applies_to_derived) = applies_to_derived else {
            return self.doubts.push(doubt("ApplyToDerivedTypes", location));
        };
        let mut is_compile_time = false;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (position, value) in arguments.flattened().enumerate() {
            let entry = match value {
                Constant::Enum { value, .. } | Constant::Int(value) => {
                    is_compile_time = *value == COMPILE_TIME;
                    continue;
                }
                Constant::Type(ty) => Entry::Type(ty.clone()),
                Constant::String(text) => Entry::Text(text.clone()),
                // The first argument may be the direction, without which nothing can be said.
                Constant::Unknown(at) if position == 0 => {
                    return self.doubts.push(doubt("direction", *at));
                }
                Constant::Unknown(at) => {
                    self.doubts.push(doubt("orderedAspectLayers", *at));
                    continue;
                }
                _ => continue,
            };
            let location = argument_location(graph, attribute, position);
            if let Entry::Type(ty) = &entry
                && ty.def().is_none_or(|class| graph.unbound_base(class).is_some())
            {
                self.doubts.push(doubt("orderedAspectTypes", location));
            }
            let (class, steps) = self.steps_of(&entry, applies_to_derived);
            if steps.is_empty() {
                self.skipped.push(SkippedEntry { attribute, location, entry, class });
            } else {
                groups.push(steps);
            }
        }
        if is_compile_time {
            groups.reverse();
        }
        let cause = Cause::Attribute(location);
        for pair in groups.windows(2) {
            for &outer in &pair[0] {
                self.constraints.extend(pair[1].iter().map(|&inner| Constraint {
                    outer,
                    inner,
                    cause,
                }));
            }
        }
    }

    fn steps_of(&self, entry: &Entry, applies_to_derived: bool) -> (Option<DeclId>, Vec<usize>) {
        let graph = self.graph;
        let (name, layer) = match entry {
            Entry::Type(ty) => (ty.def().map(|class| graph.full_name(class)), Some("*")),
            Entry::Text(text) => {
                let (name, layer) =
                    text.split_once(':').map_or((&**text, None), |it| (it.0, Some(it.1)));
                (Name::from_existing(name), layer)
            }
        };
        let Some((&name, &class)) = name.and_then(|name| self.by_name.get_key_value(&name)) else {
            return (None, Vec::new());
        };
        let matches = |step: &Step| {
            (layer == Some("*") || layer == step.layer.map(|it| it.as_str()))
                && (step.class == class || (applies_to_derived && graph.is_a(step.class, name)))
        };
        (Some(class), (0..self.steps.len()).filter(|&index| matches(&self.steps[index])).collect())
    }
}

/// `AspectOrderDirection.CompileTime`.
const COMPILE_TIME: i64 = 1;

/// Where the argument stands that [`Arguments::flattened`](aspectlint_indexer::Arguments) gives at
/// this position.
fn argument_location(graph: &Graph, attribute: AttributeId, position: usize) -> Location {
    let whole = graph.attribute_location(attribute);
    let mut written =
        graph.attribute_syntax(attribute).arguments.iter().flat_map(|it| match &it.value.kind {
            aspectlint_summary::ExprKind::Array { items, .. } => items,
            _ => std::slice::from_ref(&it.value),
        });
    written.nth(position).map_or(whole, |value| Location { span: value.span, ..whole })
}
