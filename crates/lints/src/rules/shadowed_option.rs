use aspectlint_indexer::{AssemblyId, Graph};
use aspectlint_resolver::metalama::options::{Shadowing, Source};
use rayon::prelude::*;

use crate::{Context, Finding, Rule, Severity, wording};

pub(super) static RULE: Rule = Rule {
    name: "shadowed-option",
    code: "AOP209",
    severity: Severity::Warning,
    weaver_codes: &[],
    summary: "An option that was set explicitly loses to a default or a namespace value",
    documentation: r#"
Metalama merges whole options objects, defaults included, so a value meant for a wide area can come
after one that was set more narrowly, and beat it. This reports such a loss where it is certain:

- An override takes the options of its type over those of the member that it overrides.
- A class takes the options of its base class over those of its own namespace and project.
- Every class derives from `object`, which brings a default-constructed options object. A property
  initializer, or a property that cannot be null, therefore beats the namespace and the project.

Bad, since every class gets `"info"` whatever a fabric sets for its namespace:

```csharp
public string? Level { get; init; } = "info";
```

Good:

```csharp
public string? Level { get; init; }

public IHierarchicalOptions GetDefaultOptions(OptionsInitializationContext context) =>
    new LogOptions { Level = "info" };
```
"#,
    check,
};

fn check(context: &Context<'_>) -> Vec<Finding> {
    let projects: Vec<_> =
        context.projects().map(|it| it.0).filter(|&it| context.runs_metalama(it)).collect();
    let of_project = |project| {
        let all = context.resolution.shadowed_options(project).into_iter();
        all.filter_map(move |it| finding(context.graph, project, &it))
    };
    projects.into_par_iter().with_max_len(1).flat_map_iter(of_project).collect()
}

fn finding(graph: &Graph, project: AssemblyId, shadowing: &Shadowing) -> Option<Finding> {
    let Shadowing { class, property, winner, value, loser, first, count } = shadowing;
    let option = format!("{}.{property}", graph[*class].name);
    let targets = wording::targets(graph, *first, *count);
    let rival = match winner.source {
        Source::Blank => "the value that a new options object starts with".to_owned(),
        Source::Default => "the default".to_owned(),
        _ => format!("the value for {}", wording::option_scope(graph, winner.on)),
    };
    let message = format!(
        "{option} = {} is lost on {targets}: {rival}, {value}, is merged after it",
        loser.value
    );
    let help = match winner.source {
        Source::Blank if value.is_unset() => {
            "in ApplyChanges, keep the current value where the changes have none"
        }
        Source::Blank => {
            "make the property nullable and without an initializer, and give its default in GetDefaultOptions"
        }
        _ if graph[*first].kind.is_member() => {
            "set it on the override too; an override takes the options of its type over those that it inherits"
        }
        _ => {
            "set it on the class itself; a class takes all the options of its base class over those of its namespace and project"
        }
    };
    // A setting in another project may serve its own project well, so this one is asked to act.
    let is_own = loser.origin.on.assembly == project
        && graph.file(loser.origin.location.file).is_text_on_disk();
    let labels = [
        (loser.origin.location, format!("sets {}", loser.value)),
        (graph[*first].location, format!("has {value}")),
    ];
    let [(at, here), (other, there)] =
        if is_own { labels } else { [labels[1].clone(), labels[0].clone()] };
    let finding = RULE.finding(project, at, message).here(here).label(other, there);
    let subject = format!("{option} {}", graph.doc_id(loser.origin.on));
    let is_visible = graph.file(at.file).is_text_on_disk();
    is_visible.then(|| {
        finding.label(winner.location, format!("gives {value}")).subject(subject).help(help)
    })
}
