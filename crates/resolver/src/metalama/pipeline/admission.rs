//! From a request to an instance on a declaration: exclusion, eligibility and inheritance.

use std::sync::Arc;

use aspectlint_evaluator::{Verdict, code_model};
use aspectlint_indexer::{DeclId, Location};
use rustc_hash::FxHashMap;

use super::Pipeline;
use crate::metalama::builder::aspect_instance;
use crate::metalama::eligibility::{ALL, DEFAULT, INHERITANCE, Judgement};
use crate::metalama::inheritance::{heirs, inheritors};
use crate::metalama::outcome::{IneligibleUse, Refusal};
use crate::metalama::request::{Predecessor, Request};
use crate::{Doubt, DoubtKind, Fate, Via};

/// The instances of one project, and [`INSTANCES_PER_DECLARATION`] more for each declaration.
const MAX_INSTANCES: usize = 100_000;
const INSTANCES_PER_DECLARATION: usize = 64;

/// What it means when a target is not eligible.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    /// The build fails. Builds are taken to succeed, so a rule that is unknown is taken to pass.
    Required,
    /// The aspect is left out.
    Optional,
}

impl Pipeline<'_> {
    /// The instances that this project inherits from those it references.
    pub(super) fn bequeathed(&self) -> Vec<Request> {
        let weave = self.weave;
        let outcomes = weave.graph[weave.project]
            .references
            .iter()
            .filter_map(|&it| weave.shared.outcomes.project(it));
        let mut copies = FxHashMap::default();
        let copy = |request: &Request| {
            let aspect =
                copies.entry(Arc::as_ptr(&request.aspect)).or_insert_with(|| request.aspect.copy());
            Request { aspect: aspect.clone(), ..request.clone() }
        };
        outcomes.filter_map(|it| it.bequests.get(&weave.project)).flatten().map(copy).collect()
    }

    pub(super) fn admit(&mut self, request: Request, demand: Demand) {
        let graph = self.weave.graph;
        let is_immune = matches!(
            request.lineage.predecessor,
            Predecessor::Attribute | Predecessor::RequiredAspect
        );
        if !is_immune && self.exclude(&request) {
            return;
        }
        let Some(root) = self.place(request, demand) else { return };
        // From another project an instance goes on down, even from an override that could start none.
        if root.lineage.via != Via::Inherited && !code_model::can_be_inherited(graph, root.target) {
            return;
        }
        self.bequeath(&root);
        for target in heirs(graph, root.target) {
            let heir = Request {
                target,
                lineage: root.offspring(Predecessor::Inherited, Via::Inherited),
                ..root.clone()
            };
            if !self.exclude(&heir)
                && let Some(heir) = self.place(heir, Demand::Optional)
            {
                self.bequeath(&heir);
            }
        }
    }

    pub(super) fn report_ineligible(&mut self, request: &Request, refusal: Refusal) {
        if request.doubt.is_none() {
            let (instance, via) = (request.aspect.instance.clone(), request.lineage.via);
            self.outcome.ineligible.push(IneligibleUse {
                instance,
                via,
                target: request.target,
                refusal,
            });
        }
    }

    pub(super) fn is_full(&self) -> bool {
        let size = self.weave.graph.size(self.weave.project);
        self.handled > MAX_INSTANCES + INSTANCES_PER_DECLARATION * size
    }

    /// Puts an instance on its target if that is eligible. Gives it back if it is inheritable.
    fn place(&mut self, mut request: Request, demand: Demand) -> Option<Request> {
        let (weave, graph, target) = (self.weave, self.weave.graph, request.target);
        self.handled += 1;
        let class = weave.class(&mut self.evaluator, request.class());
        let fits = class.build_for(graph, target).is_some();
        if !fits && !class.is_open {
            return self.refuse(&request, Refusal::Kind, demand);
        }
        if !fits && demand == Demand::Optional {
            let kind = DoubtKind::UnknownSupertype(request.class());
            request.doubt.get_or_insert(Doubt { kind, location: request.aspect.instance.origin });
        }
        let mut judgement: Judgement = weave.judge(&mut self.evaluator, request.class(), target);
        let is_inheritable =
            class.is_inheritable.map_or_else(|| self.ask_if_inheritable(&request), Ok);
        judgement.restrict_inheritance(is_inheritable);
        let hands_on = judgement.allows(INHERITANCE);
        let can_hand_on =
            request.lineage.via == Via::Inherited || code_model::can_be_inherited(graph, target);
        judgement.restrict_inheritance(Ok(can_hand_on));
        let (runs, is_kept) = (judgement.allows(DEFAULT), judgement.allows(INHERITANCE));
        if runs == Ok(false) && is_kept == Ok(false) {
            let demand = if judgement.allows(ALL) == Ok(false) { demand } else { Demand::Optional };
            return self.refuse(&request, judgement.refusal.unwrap_or(Refusal::Kind), demand);
        }
        let is_all_or_nothing =
            demand == Demand::Required && (is_kept == Ok(false) || is_kept == runs);
        let doubt_of =
            |verdict: Verdict| verdict.err().filter(|_| !is_all_or_nothing).map(Doubt::from);
        let woven = Request { doubt: request.doubt.or(doubt_of(runs)), ..request.clone() };
        if runs == Ok(false) {
            self.outcome.trail.push(woven.candidate(Fate::PassedOn));
        } else {
            let ty = code_model::closest_type(graph, target).unwrap_or(target);
            let key = (self.depths.of(graph, ty), self.depths.of(graph, target), target);
            weave.present.borrow_mut().entry(target).or_default().push(woven.clone());
            self.turn(request.class()).slots.entry(key).or_default().instances.push(woven);
        }
        request.doubt =
            request.doubt.or(is_inheritable.err().map(Doubt::from)).or(doubt_of(hands_on));
        (hands_on != Ok(false)).then_some(request)
    }

    fn refuse(&mut self, request: &Request, refusal: Refusal, demand: Demand) -> Option<Request> {
        if demand == Demand::Required {
            self.report_ineligible(request, refusal.clone());
        }
        self.outcome.trail.push(request.candidate(Fate::Ineligible(refusal)));
        None
    }

    fn ask_if_inheritable(&mut self, request: &Request) -> Verdict {
        let evaluator = &mut self.evaluator;
        let object = request.aspect.object(evaluator);
        let arguments =
            vec![code_model::declaration(request.target), aspect_instance(evaluator, request, &[])];
        evaluator.blame(request.aspect.instance.origin);
        let answer = evaluator.call(&object, "IsInheritable", arguments);
        evaluator.verdict(&answer)
    }

    fn exclude(&mut self, request: &Request) -> bool {
        let Some(location) = self.exclusion(request.target, request.class()) else { return false };
        self.outcome.trail.push(request.candidate(Fate::ExcludedBy(location)));
        true
    }

    fn exclusion(&self, target: DeclId, class: DeclId) -> Option<Location> {
        let graph = self.weave.graph;
        let mut containers = graph.containers(target).take_while(|_| !self.exclusions.is_empty());
        containers.find_map(|it| self.exclusions.get(&(it, graph.full_name(class))).copied())
    }

    fn bequeath(&mut self, from: &Request) {
        let inheritors = inheritors(self.weave.graph, from.target).into_iter();
        for target in inheritors.filter(|it| it.assembly != from.target.assembly) {
            let request = Request {
                target,
                lineage: from.offspring(Predecessor::Inherited, Via::Inherited),
                ..from.clone()
            };
            self.outcome.bequests.entry(target.assembly).or_default().push(request);
        }
    }
}
