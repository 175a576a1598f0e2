//! Joins projects: breaks loops of references, and lets references and packages flow along them.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::draft::Draft;
use crate::load::Loader;
use crate::nuget::{self, Assets, Reached};
use crate::{AssemblyReference, Package, Problem, ProblemKind, Project, ProjectId, Weaving};
use crate::{XmlAttribute, names, paths, references, weaving};

pub(crate) struct Graph {
    drafts: Vec<Draft>,
    edges: Vec<Vec<Edge>>,
}

#[derive(Clone, Copy)]
struct Edge {
    target: usize,
    /// An index into the draft's links. None for a `HintPath` to the target's output.
    link: Option<usize>,
}

/// What a project gains from the graph.
pub(crate) struct Inflow {
    references: Vec<usize>,
    packages: Vec<Package>,
    assemblies: Vec<AssemblyReference>,
    postsharp: Weaving,
    metalama: Weaving,
    holds_aspect_tests: bool,
    xml_attributes: Vec<XmlAttribute>,
    problems: Vec<Problem>,
}

impl Graph {
    pub(crate) fn new(drafts: Vec<Draft>) -> Self {
        let by_path: FxHashMap<_, _> =
            drafts.iter().enumerate().map(|(index, draft)| (draft.path.as_str(), index)).collect();
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, draft) in drafts.iter().enumerate() {
            by_name.entry(draft.project.name.to_ascii_lowercase()).or_default().push(index);
        }
        // The project in whose folder a missing assembly of its own name would be built.
        let producer_of = |hint: &String| {
            let mut namesakes =
                by_name.get(&paths::stem(hint).to_ascii_lowercase())?.iter().copied();
            namesakes.find(|&index| paths::is_within(hint, paths::folder_of(&drafts[index].path)))
        };
        let edges_of = |draft: &Draft| {
            let links = draft.links.iter().enumerate().filter_map(|(index, link)| {
                Some(Edge { target: *by_path.get(link.path.as_str())?, link: Some(index) })
            });
            let outputs = draft.missing_hints.iter().filter_map(producer_of);
            links.chain(outputs.map(|target| Edge { target, link: None })).collect()
        };
        let edges = drafts.iter().map(edges_of).collect();
        let mut graph = Self { drafts, edges };
        graph.break_loops();
        graph
    }

    pub(crate) fn drafts(&self) -> &[Draft] {
        &self.drafts
    }

    pub(crate) fn inflows(&self, loader: &Loader) -> Vec<Inflow> {
        (0..self.drafts.len()).into_par_iter().map(|index| self.inflow(loader, index)).collect()
    }

    pub(crate) fn finish(
        self,
        inflows: Vec<Inflow>,
        supplied: &[AssemblyReference],
    ) -> (Vec<Project>, Vec<Problem>) {
        let names: Vec<_> = self.drafts.iter().map(|draft| draft.project.name.clone()).collect();
        let joined = self.drafts.into_par_iter().zip(inflows).zip(self.edges).enumerate();
        let (projects, problems): (_, Vec<_>) = joined
            .map(|(index, ((draft, inflow), edges))| {
                let visible = inflow.references.iter().chain([&index]);
                let from_source: Vec<_> = visible.map(|&other| names[other].as_str()).collect();
                let (mut project, mut problems) = combine(draft, inflow);
                for edge in edges.iter().filter(|edge| edge.link.is_none()) {
                    project
                        .assembly_references
                        .retain(|it| !names::same(&it.name, &names[edge.target]));
                }
                references::settle(&mut project, supplied, &from_source);
                problems
                    .iter_mut()
                    .for_each(|problem| problem.project = Some(ProjectId(index as u32)));
                (project, problems)
            })
            .unzip();
        (projects, problems.into_iter().flatten().collect())
    }

    /// Drops each reference that closes a loop, in a depth-first walk from the first project.
    fn break_loops(&mut self) {
        let mut is_done = vec![false; self.drafts.len()];
        let mut is_open = is_done.clone();
        for start in 0..self.drafts.len() {
            let mut trail = vec![(start, 0)];
            while let Some(&(current, position)) = trail.last() {
                let edge = self.edges[current].get(position).copied();
                let Some(edge) = edge.filter(|_| !is_done[current]) else {
                    (is_done[current], is_open[current]) = (true, false);
                    trail.pop();
                    continue;
                };
                is_open[current] = true;
                if is_open[edge.target] {
                    self.edges[current].remove(position);
                    self.report_loop(current, edge, &trail);
                } else {
                    trail.pop();
                    trail.extend([(current, position + 1), (edge.target, 0)]);
                }
            }
        }
    }

    fn report_loop(&mut self, current: usize, edge: Edge, trail: &[(usize, usize)]) {
        const MOST_NAMED: usize = 20;
        let Some(link) = edge.link else {
            return;
        };
        let members =
            trail.iter().map(|&(index, _)| index).skip_while(|&index| index != edge.target);
        let name = |index: usize| paths::stem(&self.drafts[index].path);
        let mut steps: Vec<_> =
            [current].into_iter().chain(members).map(name).take(MOST_NAMED + 1).collect();
        if let Some(last) = steps.get_mut(MOST_NAMED) {
            *last = "...";
        }
        let message = format!(
            "project references form a loop, so this one is ignored: {}",
            steps.join(" -> ")
        );
        let draft = &mut self.drafts[current];
        let place = draft.links[link].place.clone();
        draft.problems.push(Problem::new(ProblemKind::CircularReference, place, message));
    }

    fn inflow(&self, loader: &Loader, index: usize) -> Inflow {
        let draft = &self.drafts[index];
        let reached = self.reach(index);
        let mut packages: Vec<_> = (draft.restore.packages.iter())
            .map(|used| Reached { used, assets: used.assets, is_own: true })
            .collect();
        let mut seen = FxHashMap::default();
        for &(other, assets) in reached.iter().filter(|(_, assets)| !assets.is_empty()) {
            for used in &self.drafts[other].restore.packages {
                let assets = assets & used.passed_on;
                if assets.is_empty() {
                    continue;
                }
                if seen.is_empty() {
                    let own = packages.iter().enumerate();
                    seen.extend(own.map(|(position, own)| (own.used.key.as_str(), position)));
                }
                // The nearest mention of a package decides its version, and the project's own its assets.
                let position = *seen.entry(used.key.as_str()).or_insert(packages.len());
                match packages.get_mut(position) {
                    Some(first) if first.is_own => {}
                    Some(first) => first.assets |= assets,
                    None => packages.push(Reached { used, assets, is_own: false }),
                }
            }
        }
        let resolution = nuget::resolve(loader, draft, &packages);
        let others: Vec<_> = reached.iter().map(|&(other, _)| &self.drafts[other]).collect();
        let evidence = weaving::Evidence {
            draft,
            others: &others,
            packages: &packages,
            resolution: &resolution,
        };
        let (postsharp, metalama) = (evidence.postsharp(), evidence.metalama());
        let holds_aspect_tests = evidence.holds_aspect_tests();
        let (xml_attributes, problems) = if evidence.reads_postsharp_files(&postsharp) {
            let of_packages = || packages.iter().map(|it| it.used.package.id.clone());
            let of_assemblies = || resolution.assemblies.iter().map(|it| it.name.clone());
            draft.postsharp.read(loader.disk, || of_packages().chain(of_assemblies()).collect())
        } else {
            Default::default()
        };
        let packages = packages.iter().zip(&resolution.contents).map(|(reached, contents)| {
            Package { is_restored: contents.is_restored, ..reached.used.package.clone() }
        });
        Inflow {
            references: reached.iter().map(|&(other, _)| other).collect(),
            packages: packages.collect(),
            assemblies: resolution.assemblies,
            postsharp,
            metalama,
            holds_aspect_tests,
            xml_attributes,
            problems,
        }
    }

    /// Every project below this one, nearest first, with the assets of its packages that get here.
    fn reach(&self, start: usize) -> Vec<(usize, Assets)> {
        let mut arriving: Vec<Option<Assets>> = vec![None; self.drafts.len()];
        let mut order = Vec::new();
        let mut pending = VecDeque::from([(start, Assets::all())]);
        while let Some((current, assets)) = pending.pop_front() {
            for edge in &self.edges[current] {
                let link = edge.link.map(|link| &self.drafts[current].links[link]);
                let allowed =
                    link.map(|link| if current == start { link.received } else { link.passed_on });
                let known = arriving[edge.target];
                let wider = known.unwrap_or_default() | (assets & allowed.unwrap_or_default());
                if known.is_none() {
                    order.push(edge.target);
                }
                if known != Some(wider) {
                    arriving[edge.target] = Some(wider);
                    pending.push_back((edge.target, wider));
                }
            }
        }
        order.into_iter().map(|index| (index, arriving[index].unwrap_or_default())).collect()
    }
}

fn combine(draft: Draft, mut inflow: Inflow) -> (Project, Vec<Problem>) {
    let Draft { mut project, sources, mut problems, .. } = draft;
    problems.append(&mut inflow.problems);
    for (weaving, symbol) in [(&inflow.postsharp, "POSTSHARP"), (&inflow.metalama, "METALAMA")] {
        project.constants.extend((*weaving == Weaving::Enabled).then(|| symbol.to_owned()));
    }
    project.constants.sort();
    project.constants.dedup();
    project.sources = sources.into_iter().map(paths::into_native).collect();
    project.project_references =
        inflow.references.iter().map(|&index| ProjectId(index as u32)).collect();
    project.packages = inflow.packages;
    project.assembly_references.append(&mut inflow.assemblies);
    (project.postsharp, project.metalama) = (inflow.postsharp, inflow.metalama);
    project.holds_aspect_tests = inflow.holds_aspect_tests;
    project.xml_attributes = inflow.xml_attributes;
    project.is_incomplete = !problems.is_empty();
    (project, problems)
}
