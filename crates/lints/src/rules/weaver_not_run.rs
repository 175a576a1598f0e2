use aspectlint_indexer::{AssemblyId, DeclId, Location, name};
use aspectlint_project::{Project, Weaving};
use aspectlint_resolver::Weaver;

use crate::{Context, Finding, Rule, Severity, wording};

pub(super) static RULE: Rule = Rule {
    name: "weaver-not-run",
    code: "AOP208",
    severity: Severity::Warning,
    weaver_codes: &[],
    summary: "Aspects are used, but nothing weaves them",
    documentation: r#"
An aspect is an ordinary attribute until a weaver runs, so the project compiles and the aspect
silently does nothing. This reports a project that applies aspects without the weaver's package or
with `SkipPostSharp` or `MetalamaEnabled` switching it off, and a file of assembly-level aspects
that no project compiles.

Bad:

```xml
<PackageReference Include="PostSharp.Redist" Version="2024.1.7" />
```

Good:

```xml
<PackageReference Include="PostSharp" Version="2024.1.7" />
```
"#,
    check,
};

fn check(context: &Context<'_>) -> Vec<Finding> {
    let mut findings = uncompiled_files(context);
    for (id, project) in context.projects() {
        findings.extend(
            [Weaver::PostSharp, Weaver::Metalama]
                .into_iter()
                .filter_map(|weaver| idle(context, id, project, weaver)),
        );
    }
    findings
}

fn idle(
    context: &Context<'_>,
    id: AssemblyId,
    project: &Project,
    weaver: Weaver,
) -> Option<Finding> {
    let graph = context.graph;
    let (weaving, package) = match weaver {
        Weaver::PostSharp => (&project.postsharp, "PostSharp"),
        Weaver::Metalama => (&project.metalama, "Metalama.Framework"),
    };
    if matches!(weaving, Weaving::Enabled | Weaving::Unknown) {
        return None;
    }
    let (class, used_at) = first_use(context, id, weaver)?;
    let (aspect, weaver, name) = (wording::aspect(graph, class), weaver.name(), &project.name);
    let Weaving::Disabled { property, set_at } = weaving else {
        return Some(
            RULE.finding(id, used_at, format!("{name} uses {aspect}, but {weaver} does not run in its build"))
                .here("is never woven")
                .label(graph[id.root()].location, "nothing here brings the weaver in")
                .subject(format!("{name} {weaver}"))
                .help(format!("add the {package} package to {name}; a reference to the library alone does not weave")),
        );
    };
    // Without a place, the user has switched it off on the command line.
    let switch = graph.locate(set_at.as_ref()?)?;
    Some(
        RULE.finding(
            id,
            switch,
            format!("{name} uses {aspect}, but {property} switches {weaver} off"),
        )
        .label(used_at, "is never woven")
        .subject(property)
        .help(format!("remove {property}, or set it only where aspects are not wanted")),
    )
}

fn first_use(
    context: &Context<'_>,
    project: AssemblyId,
    weaver: Weaver,
) -> Option<(DeclId, Location)> {
    let (graph, resolution) = (context.graph, context.resolution);
    let targets = match weaver {
        Weaver::PostSharp => resolution.postsharp.targets(project),
        Weaver::Metalama => resolution.metalama.targets(project),
    };
    let instances = targets
        .iter()
        .flat_map(|target| &*target.aspects)
        .map(|it| (it.instance.class, it.instance.origin));
    let is_aspect =
        |class| weaver == Weaver::Metalama && resolution.classes.weaver(class) == Some(weaver);
    let written = graph.attributes_by_class(project, is_aspect).into_iter();
    let written =
        written.filter_map(|it| Some((graph.attribute_class(it)?, graph.attribute_location(it))));
    instances
        .chain(written)
        .find(|it| graph.file(it.1.file).assembly == project || it.1.span.line > 0)
}

fn uncompiled_files(context: &Context<'_>) -> Vec<Finding> {
    let graph = context.graph;
    let matters = |class| {
        context.resolution.classes.weaver(class).is_some()
            || graph.is_a(class, name!("Metalama.Framework.Aspects.AspectOrderAttribute"))
    };
    let stray: Vec<_> = graph.stray_attributes.iter().filter(|it| matters(it.class)).collect();
    let mut findings = Vec::new();
    for of_file in stray.chunk_by(|a, b| a.location.file == b.location.file) {
        let (first, file) = (of_file[0], graph.file(of_file[0].location.file));
        if graph
            .project(file.assembly)
            .is_none_or(|project| !project.is_requested || project.is_incomplete)
        {
            continue;
        }
        let (path, aspect) =
            (wording::path(graph, &file.path), wording::aspect(graph, first.class));
        findings.push(
            RULE.finding(file.assembly, first.location, format!("no project compiles {path}, so its assembly-level {aspect} has no effect"))
                .help("add the file to the projects that should have it with <Compile Include>, or delete it"),
        );
    }
    findings
}
