//! What differs between a project's orders, and which edit reordered two aspects.

use std::cell::OnceCell;

use aspectlint_indexer::{AssemblyId, DeclId, Location};
use aspectlint_resolver::{Order, Weaver};
use aspectlint_summary::Name;
use rustc_hash::FxHashSet;

use super::aspects::sequence_change;
use super::pairing::{AFTER, BEFORE, Both, Pairing};
use super::{Comparison, Difference, both};
use crate::commands::diff::change::{Cause, CauseKind, EffectKind, Phrase, Subject, What};

/// An aspect class and one of its layers.
type Layer = (DeclId, Option<Name>);

/// An effect on a project, with the positions on each side of two steps that stand for it.
type Reordering = (Phrase, Both<[usize; 2]>);

impl Comparison<'_> {
    pub(super) fn compare_orders(&self, projects: Both<AssemblyId>) -> Vec<Difference> {
        let mut found = Vec::new();
        for weaver in [Weaver::PostSharp, Weaver::Metalama] {
            let of_side = |side: usize| {
                self.sides[side].orders(projects[side]).find(|it| it.weaver == weaver)
            };
            let [Some(before), Some(after)] = both(of_side) else { continue };
            let orders = [before, after];
            let mut steps = Pairing::new(orders.map(|it| (0..it.steps.len()).collect()));
            steps.by(|side, at| {
                let step = orders[side].steps[at];
                Some((self.class_name(side, step.class), step.layer))
            });
            // A library can bring dozens of aspects, whose places matter only once they are used.
            let used = OnceCell::new();
            steps.pairs.retain(|it| {
                let class = after.steps[it[AFTER]].class;
                let is_own = self.graphs[AFTER].project(class.assembly).is_some();
                is_own || used.get_or_init(|| self.used_classes(projects[AFTER])).contains(&class)
            });
            let reorderings = match weaver {
                _ if orders.iter().any(|it| !it.cycles.is_empty()) => {
                    self.loops(orders, &steps.pairs)
                }
                Weaver::Metalama => self.shuffled_runs(orders, &steps.pairs),
                Weaver::PostSharp => self.changed_pairs(orders, &steps.pairs),
            };
            for (text, positions) in reorderings {
                let layers = both(|side| {
                    positions[side]
                        .map(|at| (orders[side].steps[at].class, orders[side].steps[at].layer))
                });
                let classes = layers[AFTER].map(|it| self.class_name(AFTER, it.0)).into();
                found.push(Difference {
                    cause: self.order_cause(projects, layers),
                    what: What { kind: EffectKind::ProjectOrder, text, classes },
                    detail: None,
                    subject: Subject {
                        kind: "project",
                        ..self.subject(AFTER, projects[AFTER].root())
                    },
                });
            }
        }
        found
    }

    /// Why two layers stand otherwise to each other than they did.
    pub(super) fn order_cause(
        &self,
        projects: Both<AssemblyId>,
        layers: Both<[Layer; 2]>,
    ) -> Cause {
        let order = |side: usize| {
            let weaver = self.sides[side].classes.weaver(layers[side][0].0);
            self.sides[side].orders(projects[side]).find(|it| Some(it.weaver) == weaver)
        };
        let deciding = both(|side| {
            let Some(order) = order(side) else { return Vec::new() };
            let positions = layers[side].map(|(class, layer)| order.position(class, layer));
            let [Some(one), Some(other)] = positions else { return Vec::new() };
            let paths = [order.path(one, other), order.path(other, one)];
            paths.into_iter().flatten().flatten().map(|it| it.cause.location()).collect()
        });
        let all = both(|side| {
            order(side)
                .iter()
                .flat_map(|it| &it.constraints)
                .map(|it| it.cause.location())
                .collect()
        });
        let renamed = |class: DeclId| {
            let names =
                [self.graphs[BEFORE].full_name(class).as_str(), self.class_name(BEFORE, class)];
            let text = "Aspect {} was renamed to {}";
            (names[0] != names[1]).then(|| self.cause(CauseKind::Rename, text, &names, None))
        };
        let own_rename = || layers[BEFORE].iter().find_map(|it| renamed(it.0));
        let any_rename = || order(BEFORE)?.steps.iter().find_map(|it| renamed(it.class));
        let unknown =
            || self.cause(CauseKind::Order, "What orders the aspects has changed", &[], None);
        let cause = self.edited_constraint(&deciding).or_else(own_rename).or_else(any_rename);
        cause.or_else(|| self.edited_constraint(&all)).unwrap_or_else(unknown)
    }

    fn used_classes(&self, project: AssemblyId) -> FxHashSet<DeclId> {
        let targets = self.sides[AFTER].targets(project);
        targets.iter().flat_map(|it| &*it.aspects).map(|it| it.instance.class).collect()
    }

    fn edited_constraint(&self, places: &Both<Vec<Location>>) -> Option<Cause> {
        let edited =
            both(|side| places[side].iter().copied().find(|&it| self.twin(side, it).is_none()));
        let (text, at) = match edited {
            [Some(_), Some(after)] => ("An ordering of aspects was changed", (AFTER, after)),
            [None, Some(after)] => ("An ordering of aspects was added or changed", (AFTER, after)),
            [Some(before), None] => {
                ("An ordering of aspects was removed or changed", (BEFORE, before))
            }
            [None, None] => return None,
        };
        Some(self.cause(CauseKind::Order, text, &[], Some(at)))
    }

    /// Metalama's order is total. This gives each stretch of it whose steps changed places.
    fn shuffled_runs(&self, orders: Both<&Order>, kept: &[Both<usize>]) -> Vec<Reordering> {
        let mut now = kept.to_vec();
        now.sort_unstable_by_key(|it| it[AFTER]);
        let (mut runs, mut start, mut furthest) = (Vec::new(), 0, 0);
        for (end, step) in kept.iter().enumerate() {
            furthest = furthest.max(step[AFTER]);
            if furthest > now[end][AFTER] {
                continue;
            }
            if end > start {
                let [old, new] = [&kept[start..=end], &now[start..=end]].map(|run| {
                    let names =
                        run.iter().map(|it| self.step_name(AFTER, orders[AFTER], it[AFTER]));
                    names.collect::<Vec<_>>().join(", ")
                });
                let text = Phrase::new("went from the order {} to {}", &[&old, &new]);
                runs.push((text, both(|side| [now[start][side], kept[start][side]])));
            }
            start = end + 1;
        }
        runs
    }

    /// PostSharp's order is only what its constraints say.
    fn changed_pairs(&self, orders: Both<&Order>, kept: &[Both<usize>]) -> Vec<Reordering> {
        let mut pairs = Vec::new();
        for (side, order) in orders.iter().enumerate() {
            let find = |at: usize| kept.iter().find(|it| it[side] == at).copied();
            pairs.extend(order.constraints.iter().filter_map(|it| {
                let mut pair = [find(it.outer)?, find(it.inner)?];
                pair.sort_unstable_by_key(|it| it[AFTER]);
                Some(pair)
            }));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let change = |[outer, inner]: [Both<usize>; 2]| {
            let template = sequence_change(both(|side| {
                orders[side]
                    .are_ordered(outer[side], inner[side])
                    .then(|| outer[side] < inner[side])
            }))?;
            let names = [outer, inner].map(|it| self.step_name(AFTER, orders[AFTER], it[AFTER]));
            let text = Phrase::new(template, &[&names[0], &names[1]]);
            Some((text, both(|side| [outer[side], inner[side]])))
        };
        pairs.into_iter().filter_map(change).collect()
    }

    /// With a loop there is no order to compare, only loops that came or went.
    fn loops(&self, orders: Both<&Order>, kept: &[Both<usize>]) -> Vec<Reordering> {
        let loops = both(|side| {
            let describe = |cycle: &aspectlint_resolver::Cycle| {
                let mut names: Vec<_> =
                    cycle.steps.iter().map(|&it| self.step_name(side, orders[side], it)).collect();
                names.sort_unstable();
                let on_both = kept.iter().filter(|it| cycle.steps.contains(&it[side]));
                let ends = [on_both.clone().next(), on_both.clone().next_back()];
                Some((names.join(", "), [*ends[0].or(kept.first())?, *ends[1].or(kept.last())?]))
            };
            orders[side].cycles.iter().filter_map(describe).collect::<Vec<_>>()
        });
        let templates = ["got rid of the loop through {}", "got a loop through {}"];
        let of_side = |side: usize| {
            let own =
                loops[side].iter().filter(|it| loops[1 - side].iter().all(|other| other.0 != it.0));
            let own = own.map(|(names, ends)| {
                (Phrase::new(templates[side], &[names]), both(|side| ends.map(|it| it[side])))
            });
            own.collect::<Vec<_>>()
        };
        both(of_side).concat()
    }

    fn step_name(&self, side: usize, order: &Order, position: usize) -> String {
        let step = order.steps[position];
        aspectlint_lints::wording::with_layer(self.aspect_name(side, step.class), &step)
    }
}
