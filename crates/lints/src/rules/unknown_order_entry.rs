use aspectlint_indexer::{AssemblyId, DeclId, Graph, name};
use aspectlint_resolver::audit::Audit;
use aspectlint_resolver::metalama::{Entry, SkippedEntry, layers};
use aspectlint_resolver::{Step, Weaver};
use aspectlint_summary::{Modifiers, Name};

use crate::{Context, Finding, Rule, Severity, wording};

pub(super) static RULE: Rule = Rule {
    name: "unknown-order-entry",
    code: "AOP202",
    severity: Severity::Warning,
    weaver_codes: &[],
    summary: "An entry of AspectOrder names no aspect, and is skipped",
    documentation: r#"
Metalama skips an entry that matches no aspect layer without a message, and orders its neighbours
as if it were not there. This reports the entries that are evidently mistakes: a short or misspelt
name, a layer that the aspect does not have, or a type that is not an aspect.

A full name from a library that is not referenced is a normal way to be ready for it, and is not
reported.

Bad, since `nameof` yields only `"Log"`:

```csharp
[assembly: AspectOrder(AspectOrderDirection.RunTime, "Shop.Zip", nameof(Log))]
```

Good:

```csharp
[assembly: AspectOrder(AspectOrderDirection.RunTime, typeof(Zip), typeof(Log))]
```
"#,
    check,
};

fn check(context: &Context<'_>) -> Vec<Finding> {
    if let Some(audit) = context.audit {
        return in_union(context, audit);
    }
    let mut findings = Vec::new();
    for (project, _) in context.projects().filter(|it| !context.is_incomplete(it.0)) {
        let Some(outcome) = context.resolution.metalama.project(project) else { continue };
        let own = outcome.ordering.skipped.iter().filter(|it| it.attribute.assembly == project);
        findings.extend(
            own.filter_map(|entry| mistake(context, project, &outcome.ordering.order.steps, entry)),
        );
    }
    findings
}

fn in_union(context: &Context<'_>, audit: &Audit) -> Vec<Finding> {
    let graph = context.graph;
    let steps = audit.report(Weaver::Metalama).map_or(&[][..], |it| &it.order.steps);
    let judge = |skipped: &SkippedEntry| {
        let library = skipped.attribute.assembly;
        let name = match &skipped.entry {
            Entry::Text(text) => text.split(':').next().and_then(Name::from_existing),
            Entry::Type(_) => None,
        };
        // The name is looked up from the library that has a class of that name, if any does.
        let mut hosts = name.into_iter().flat_map(|it| graph.types_named(it)).map(|it| it.assembly);
        let host = hosts.find(|&it| audit.union.contains(it)).unwrap_or(library);
        let finding = mistake(context, host, steps, skipped)?;
        Some(Finding { project: graph.project(library).map(|_| library), ..finding })
    };
    let skipped = audit.skipped.iter().filter(|it| !context.is_incomplete(it.attribute.assembly));
    skipped.filter_map(judge).collect()
}

/// The finding for a skipped entry, if it is evidently a mistake.
fn mistake(
    context: &Context<'_>,
    project: AssemblyId,
    steps: &[Step],
    skipped: &SkippedEntry,
) -> Option<Finding> {
    let graph = context.graph;
    let finding = |message: String| {
        RULE.finding(project, skipped.location, message).here("Metalama skips this entry")
    };
    let not_an_aspect = |class: DeclId| {
        let is_plain = graph.unbound_base(class).is_none()
            && context.resolution.classes.weaver(class) != Some(Weaver::Metalama);
        is_plain.then(|| {
            finding(format!(
                "{} is in an aspect order, but is not a Metalama aspect",
                graph.display_name(class)
            ))
            .label(graph[class].location, "does not implement IAspect")
            .help("remove the entry, or name the aspect that was meant")
        })
    };
    let text = match (&skipped.entry, skipped.class) {
        (Entry::Type(ty), None) => return not_an_aspect(ty.def()?),
        (Entry::Type(_), Some(_)) => return None,
        (Entry::Text(text), Some(class)) => {
            return missing_layer(graph, class, text).map(|(message, help)| {
                finding(message).label(graph[class].location, "the aspect").help(help)
            });
        }
        (Entry::Text(text), None) => text,
    };
    let (name, layer) = text.split_at(text.find(':').unwrap_or(text.len()));
    if let Some(class) = Name::from_existing(name).and_then(|name| graph.find_type(project, name)) {
        return not_an_aspect(class);
    }
    // An aspect of a project that this one does not reference is still a name that somebody meant.
    if Name::from_existing(name).is_some_and(|name| !graph.types_named(name).is_empty()) {
        return None;
    }
    let message = format!("\"{text}\" in an aspect order names no aspect");
    match likely_class(graph, steps, name) {
        Some(class) => {
            let help =
                format!("write the full reflection name, \"{}{layer}\"", graph.full_name(class));
            Some(finding(message).label(graph[class].location, "probably this one").help(help))
        }
        None => (!name.contains('.'))
            .then(|| finding(message).help("write the full reflection name, with its namespace")),
    }
}

fn missing_layer(graph: &Graph, class: DeclId, text: &str) -> Option<(String, String)> {
    let (_, layer) = text.split_once(':').filter(|it| it.1 != "*")?;
    let known: Vec<&str> =
        layers(graph, class).into_iter().flatten().map(|it| it.as_str()).collect();
    // A class derived from an abstract one may yet add the layer.
    let help = match wording::nearest(layer, known.iter().copied()) {
        Some(nearest) if nearest != layer => format!("did you mean the layer \"{nearest}\"?"),
        _ if graph[class].has(Modifiers::ABSTRACT) => return None,
        _ => format!("declare it with [Layers(\"{layer}\")], or drop it from the entry"),
    };
    Some((format!("{} has no layer \"{layer}\"", wording::aspect(graph, class)), help))
}

fn likely_class(graph: &Graph, steps: &[Step], name: &str) -> Option<DeclId> {
    let plain = |text: &str| {
        text.trim().replace('+', ".").to_lowercase().trim_end_matches("attribute").to_owned()
    };
    let wanted = plain(name.split(',').next().unwrap_or(name));
    let (namespace, simple) = wanted.rsplit_once('.').unwrap_or(("", &wanted));
    let root = |namespace: &str| namespace.split('.').next().unwrap_or_default().to_owned();
    let distance = |class: DeclId| {
        let full = plain(&graph.full_name(class));
        let (own_namespace, own_simple) = full.rsplit_once('.').unwrap_or(("", &full));
        // The same name under another vendor's namespace is that vendor's aspect.
        let is_moved = own_simple == simple
            && (namespace.is_empty()
                || root(namespace) == root(own_namespace)
                || own_namespace.ends_with(namespace));
        let is_misspelt = (namespace.is_empty() || namespace == own_namespace)
            && wording::nearest(simple, [own_simple]).is_some();
        if !is_moved && !is_misspelt && wanted.chars().count().abs_diff(full.chars().count()) > 2 {
            return None;
        }
        let edits = strsim::osa_distance(&wanted, &full);
        (is_moved || is_misspelt || edits <= 2).then_some((!is_moved, edits, class))
    };
    // An entry may also name an abstract base, for all that derives from it.
    let chains = steps.iter().flat_map(|step| graph.class_chain(step.class));
    let is_aspect =
        |&class: &DeclId| graph.is_a(class, name!("Metalama.Framework.Aspects.IAspect"));
    chains.filter(is_aspect).filter_map(distance).min().map(|it| it.2)
}
