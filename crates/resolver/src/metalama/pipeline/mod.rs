//! One project's pipeline: its fabrics, then each aspect class in compile-time order.

mod admission;
mod sources;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use aspectlint_evaluator::{Evaluator, Value, code_model};
use aspectlint_indexer::{AssemblyId, DeclId, Implicit, Location, name};
use aspectlint_project::Weaving;
use aspectlint_summary::Name;
use rustc_hash::FxHashMap;

use super::builder::{Builder, Owner, Run, Source};
use super::host::Weave;
use super::inheritance::Depths;
use super::outcome::ProjectOutcome;
use super::request::{Aspect, Lineage, Predecessor, Request};
use super::{Shared, sort};
use crate::{Applied, Doubt, DoubtKind, Fate, Instance, Step, Target, Via, Weaver};

struct Pipeline<'p> {
    weave: &'p Weave<'p>,
    evaluator: Evaluator<'p>,
    outcome: ProjectOutcome,
    /// By the full name of the class, since a twin of it may be the one that is named.
    turns: FxHashMap<Name, Turn>,
    /// The index in the order of the step that is running. Steps run from the last to the first.
    step: usize,
    /// Each `ExcludeAspect`, by its declaration and the name of a class that it lists.
    exclusions: FxHashMap<(DeclId, Name), Location>,
    depths: Depths,
    /// The instances and options that have been looked at, to be held against the limit.
    handled: usize,
}

/// What there is to do for one aspect class.
#[derive(Default)]
struct Turn {
    /// The index in the order of its default layer.
    position: Option<usize>,
    requests: Vec<Request>,
    sources: Vec<Source>,
    /// Keyed in the order of processing: by the depth of the type, then of the target.
    slots: BTreeMap<(u32, u32, DeclId), Slot>,
}

/// The instances of one class on one declaration.
#[derive(Default)]
struct Slot {
    /// Once it has run, the primary one is first.
    instances: Vec<Request>,
    has_run: bool,
    is_skipped: bool,
    /// Why it is not woven, if it is not.
    fate: Option<Fate>,
    introduces: Option<Location>,
}

pub(super) fn run(shared: &Shared<'_>, assembly: AssemblyId) -> ProjectOutcome {
    let graph = shared.graph;
    let project = graph.project(assembly);
    let is_woven =
        project.is_some_and(|it| !it.holds_aspect_tests || are_independent(shared, assembly));
    let visible = [assembly].into_iter().chain(super::providers(graph, assembly));
    let visible: Vec<AssemblyId> = visible.filter(|_| is_woven).collect();
    let weave = Weave::new(shared, assembly);
    let mut pipeline = Pipeline {
        weave: &weave,
        evaluator: Evaluator::new(graph, assembly, &weave),
        outcome: ProjectOutcome::new(sort(graph, shared.classes, &visible)),
        turns: FxHashMap::default(),
        step: usize::MAX,
        exclusions: FxHashMap::default(),
        depths: Depths::default(),
        handled: 0,
    };
    let written = pipeline.read_attributes();
    match project {
        Some(_) if is_woven => pipeline.weave_project(written),
        Some(_) => pipeline.list_unwoven(written),
        None => pipeline.hand_on_from_library(written),
    }
    pipeline.finish()
}

/// Whether the files of a project of aspect tests give together what they give one at a time.
fn are_independent(shared: &Shared<'_>, project: AssemblyId) -> bool {
    let order = name!("Metalama.Framework.Aspects.AspectOrderAttribute");
    !shared.fabrics.are_declared_in(project)
        && shared.graph.attributes_of_class(project.root(), order).next().is_none()
}

impl Pipeline<'_> {
    fn read_attributes(&mut self) -> Vec<Request> {
        let Weave { graph, shared, project, .. } = *self.weave;
        let mut requests = Vec::new();
        let is_aspect = |class| shared.classes.weaver(class) == Some(Weaver::Metalama);
        let is_exclusion = |class| {
            graph.full_name(class) == name!("Metalama.Framework.Aspects.ExcludeAspectAttribute")
        };
        for attribute in graph.attributes_by_class(project, |it| is_aspect(it) || is_exclusion(it))
        {
            let Some(class) = graph.attribute_class(attribute) else { continue };
            let target = graph.attribute_owner(attribute);
            // An indexer's accessors have copies of its parameters.
            let is_copy = || {
                graph[target].implicit == Some(Implicit::Parameter)
                    && graph.parameter(target).is_some()
            };
            if is_aspect(class) && !is_copy() {
                let aspect =
                    Aspect::new(Arc::new(Instance::of_attribute(graph, attribute, class)), None);
                let lineage = Lineage::first(Predecessor::Attribute, Via::Attribute, target);
                requests.push(Request { aspect, target, lineage, doubt: None });
            } else if is_exclusion(class) {
                for value in graph.arguments(attribute).flattened() {
                    if let aspectlint_indexer::Constant::Type(ty) = value
                        && let Some(class) = ty.def()
                    {
                        self.exclusions.insert(
                            (target, graph.full_name(class)),
                            graph.attribute_location(attribute),
                        );
                    }
                }
            }
        }
        requests
    }

    fn weave_project(&mut self, written: Vec<Request>) {
        let Weave { graph, shared, project, .. } = *self.weave;
        let steps = self.outcome.ordering.order.steps.clone();
        if graph[project].files.is_empty() {
            return;
        }
        for (position, step) in steps.iter().enumerate().filter(|it| it.1.layer.is_none()) {
            self.turn(step.class).position = Some(position);
        }
        for request in written.into_iter().chain(self.bequeathed()) {
            self.turn(request.class()).requests.push(request);
        }
        self.weave.read_option_attributes(&mut self.evaluator);
        let fabrics = shared.fabrics.acting_on(graph, project).into_iter();
        let runs: Vec<Run> =
            fabrics.filter_map(|it| self.weave.run_fabric(&mut self.evaluator, it)).collect();
        runs.into_iter().for_each(|run| self.take_effects(run, None));
        for (index, &step) in steps.iter().enumerate().rev() {
            self.step = index;
            self.run_step(step);
        }
        self.outcome.multicasts = self.weave.multicasting.finish();
        self.outcome.options = self.weave.options.finish();
    }

    /// The test runner weaves each file alone, so only what is written on a declaration is shown.
    fn list_unwoven(&mut self, written: Vec<Request>) {
        for mut request in written {
            request.doubt = Some(Doubt {
                kind: DoubtKind::AspectTest,
                location: request.aspect.instance.origin,
            });
            self.turn(request.class())
                .slots
                .entry((0, 0, request.target))
                .or_default()
                .instances
                .push(request);
        }
    }

    /// A compiled library keeps its attributes, and the inheritable ones still act.
    fn hand_on_from_library(&mut self, written: Vec<Request>) {
        for request in written {
            if self.weave.class(&mut self.evaluator, request.class()).is_inheritable != Some(false)
            {
                self.admit(request, admission::Demand::Optional);
            }
        }
        self.turns.clear();
        self.outcome.trail.clear();
    }

    fn turn(&mut self, class: DeclId) -> &mut Turn {
        self.turns.entry(self.weave.graph.full_name(class)).or_default()
    }

    fn run_step(&mut self, Step { class, layer, .. }: Step) {
        let mut done = None;
        loop {
            // An aspect can add further instances of its own class, to declarations further down.
            self.collect(class);
            let slots = &mut self.turn(class).slots;
            let after = done.map_or(std::ops::Bound::Unbounded, std::ops::Bound::Excluded);
            let Some((&key, slot)) = slots.range_mut((after, std::ops::Bound::Unbounded)).next()
            else {
                return;
            };
            let mut slot = std::mem::take(slot);
            self.run_slot(&mut slot, layer);
            self.turn(class).slots.insert(key, slot);
            done = Some(key);
        }
    }

    fn run_slot(&mut self, slot: &mut Slot, layer: Option<Name>) {
        let (weave, graph) = (self.weave, self.weave.graph);
        let is_first = !std::mem::replace(&mut slot.has_run, true);
        if is_first {
            self.choose_primary(&mut slot.instances);
        }
        let Some(primary) = slot.instances.first().filter(|_| !slot.is_skipped).cloned() else {
            return;
        };
        let class = weave.class(&mut self.evaluator, primary.class());
        let scope = code_model::closest_type(graph, primary.target).unwrap_or(primary.target);
        if is_first {
            weave.take_aspect_options(&mut self.evaluator, &primary);
        }
        if let Some(Some(method)) = class.build_for(graph, primary.target) {
            let lineage = primary.offspring(Predecessor::ChildAspect, Via::Child);
            let owner = Owner { instance: primary.aspect.instance.clone(), lineage, scope };
            let object = primary.aspect.object(&mut self.evaluator);
            let builder = Value::host(Builder { target: code_model::declaration(primary.target) });
            let run = weave.record(
                &mut self.evaluator,
                Run::new(owner, slot.instances.clone(), layer),
                |evaluator| {
                    if scope == weave.project.root() {
                        evaluator.allow(
                            super::queries::STEPS_PER_DECLARATION
                                * graph.size(weave.project) as u64,
                        );
                    }
                    evaluator.call_method(method, Some(&object), vec![builder]);
                },
            );
            let Some(mut run) = run else { return };
            if let Some(fate) = run.skipped.take() {
                if let Fate::Ineligible(refusal) = &fate {
                    self.report_ineligible(&primary, refusal.clone());
                }
                (slot.is_skipped, slot.fate) = (true, Some(fate));
                return;
            }
            let doubt = primary.doubt.or(run.doubt);
            slot.instances[0].doubt = doubt;
            slot.fate = slot.fate.take().or(run.fate.take());
            slot.introduces = slot.introduces.or(run.introduces.first().map(|it| it.1));
            self.take_effects(run, doubt);
        }
        if let Some(location) = class.introduces.filter(|_| slot.fate.is_none()) {
            slot.introduces.get_or_insert(location);
            weave.extended.borrow_mut().entry(scope).or_insert(location);
        }
    }

    fn choose_primary(&mut self, instances: &mut [Request]) {
        let graph = self.weave.graph;
        instances.sort_by_cached_key(|it| {
            let Lineage { degree, root, predecessor, .. } = it.lineage;
            let depth =
                if root.assembly == self.weave.project { self.depths.of(graph, root) } else { 0 };
            (degree, Reverse(depth), predecessor)
        });
        // Where the first may be missing, an equal one that is surely there gives the same result.
        let is_equal =
            |it: &Request| it.aspect.instance.arguments == instances[0].aspect.instance.arguments;
        let sure = instances.iter().position(|it| it.doubt.is_none());
        if let Some(sure) = sure.filter(|&sure| instances[..=sure].iter().all(is_equal)) {
            instances[..=sure].rotate_right(1);
        }
    }

    fn finish(mut self) -> ProjectOutcome {
        let mut turns: Vec<(Name, Turn)> =
            self.turns.into_iter().filter(|it| !it.1.slots.is_empty()).collect();
        turns.sort_by_key(|(name, turn)| (turn.position, name.as_str()));
        let mut woven: Vec<(DeclId, Applied)> = Vec::new();
        let trail = &mut self.outcome.trail;
        let mut other_trail = std::mem::take(trail);
        let switch = match self.weave.graph.project(self.weave.project).map(|it| &it.metalama) {
            Some(Weaving::Disabled { set_at: Some(place), .. }) => self.weave.graph.locate(place),
            _ => None,
        };
        let switch = switch.map(|location| Doubt { kind: DoubtKind::SwitchedOff, location });
        for mut slot in turns.into_iter().flat_map(|it| it.1.slots.into_values()) {
            slot.instances.iter_mut().for_each(|it| it.doubt = switch.or(it.doubt));
            let Some((primary, others)) = slot.instances.split_first() else { continue };
            if slot.fate.is_none() {
                let secondary = others.iter().map(Request::applied).collect();
                woven.push((primary.target, Applied { secondary, ..primary.applied() }));
            }
            trail.push(primary.candidate(slot.fate.unwrap_or(Fate::Applied)));
            trail.extend(slot.introduces.map(|at| primary.candidate(Fate::Introduces(at))));
            trail.extend(
                others
                    .iter()
                    .map(|it| it.candidate(Fate::SupersededBy(primary.aspect.instance.origin))),
            );
        }
        trail.append(&mut other_trail);
        trail.sort_by_key(|it| it.0);
        woven.sort_by_key(|it| it.0);
        let target = |group: &[(DeclId, Applied)]| Target {
            decl: group[0].0,
            aspects: group.iter().map(|it| it.1.clone()).collect(),
        };
        self.outcome.extended = self.weave.extended.take();
        self.outcome.targets = woven.chunk_by(|a, b| a.0 == b.0).map(target).collect();
        self.outcome
    }
}
