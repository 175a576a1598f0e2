//! Runs the projects in parallel, each as soon as all that it references is done.
//!
//! One project runs on one thread, so of those that are ready the one with the most work ahead
//! goes first. A heavy project that started last would leave the other threads idle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use aspectlint_indexer::{AssemblyId, AssemblyOrigin, Graph};
use rayon::prelude::*;

/// Calls `run` for each compiled assembly, and then for each project. `weight` guesses how long a
/// project takes, in any unit.
pub(super) fn after_references(
    graph: &Graph,
    weight: impl Fn(AssemblyId) -> usize + Sync,
    run: impl Fn(AssemblyId) + Sync,
) {
    let is_compiled = |&it: &AssemblyId| matches!(graph[it].origin, AssemblyOrigin::Compiled(_));
    graph.assembly_ids().filter(is_compiled).collect::<Vec<_>>().into_par_iter().for_each(&run);

    let projects: Vec<AssemblyId> = graph.projects().map(|it| it.0).collect();
    let weights: Vec<usize> = projects.par_iter().with_max_len(1).map(|&it| weight(it)).collect();
    let mut users = vec![Vec::new(); projects.len()];
    let mut urgency = weights.clone();
    for (id, project) in graph.projects() {
        for reference in project.project_references.iter().map(|&it| AssemblyId::from(it).index()) {
            users[reference].push(id);
            urgency[reference] = urgency[reference].max(weights[reference] + weights[id.index()]);
        }
    }
    let waiting =
        graph.projects().map(|it| AtomicUsize::new(it.1.project_references.len())).collect();
    let schedule = Schedule { users, urgency, waiting, ready: Mutex::default(), run: &run };
    rayon::scope(|scope| {
        let ready = graph.projects().filter(|(_, project)| project.project_references.is_empty());
        ready.for_each(|(id, _)| schedule.add(scope, id));
    });
}

type Ready = BinaryHeap<(usize, Reverse<AssemblyId>)>;

struct Schedule<'a> {
    users: Vec<Vec<AssemblyId>>,
    /// For each project, its weight and that of the heaviest one that waits for it.
    urgency: Vec<usize>,
    /// For each project, how many of its references are not done yet.
    waiting: Vec<AtomicUsize>,
    ready: Mutex<Ready>,
    run: &'a (dyn Fn(AssemblyId) + Sync),
}

impl Schedule<'_> {
    /// Starts one task, which takes whichever project is the most urgent by then.
    fn add<'s>(&'s self, scope: &rayon::Scope<'s>, project: AssemblyId) {
        self.ready().push((self.urgency[project.index()], Reverse(project)));
        scope.spawn(move |scope| {
            let Some((_, Reverse(project))) = self.ready().pop() else { return };
            (self.run)(project);
            for &user in &self.users[project.index()] {
                if self.waiting[user.index()].fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.add(scope, user);
                }
            }
        });
    }

    fn ready(&self) -> MutexGuard<'_, Ready> {
        self.ready.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
