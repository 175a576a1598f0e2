//! Chooses the configuration and the framework that a project is evaluated for, and reads what
//! the compiler is told under them.

use std::sync::Arc;

use aspectlint_text::CodePage;

use crate::framework::Framework;
use crate::load::Loader;
use crate::msbuild::{Evaluation, Item, escape};
use crate::solution::Solution;
use crate::xml::Document;
use crate::{GlobalUsing, LoadOptions, names, paths};

/// Runs the pass over properties, again whenever it shows what a real build would have passed in.
pub(crate) fn evaluate_properties<'a>(
    loader: &Loader<'a>,
    document: &'a Arc<Document>,
    solution: Option<&Solution>,
    used_by: Option<&Framework>,
) -> Evaluation<'a> {
    let run = |globals: &[(String, String)]| {
        let mut evaluation = Evaluation::new(loader.disk, &document.path, globals);
        evaluation.read_properties(document);
        evaluation
    };
    let mut globals = global_properties(loader.options, solution, &document.path);
    let mut evaluation = run(&globals);
    // Visual Studio and solution builds pass both in, and `Directory.Build.props` often relies on it.
    if evaluation.needs_configuration.get() {
        for name in ["Configuration", "Platform"] {
            globals.push((name.to_owned(), evaluation.properties.text(name).into_owned()));
        }
        // The frameworks seldom depend on the configuration, so one more pass usually settles both.
        if let Some(chosen) = choose_framework(&evaluation, loader.options, used_by) {
            let settled = run(&[&globals[..], &[("TargetFramework".to_owned(), chosen)]].concat());
            let offered = |evaluation: &Evaluation| {
                evaluation.properties.text("TargetFrameworks").into_owned()
            };
            if offered(&settled) == offered(&evaluation)
                && settled.properties.doubt("TargetFrameworks").is_none()
            {
                return settled;
            }
        }
        evaluation = run(&globals);
    }
    let Some(chosen) = choose_framework(&evaluation, loader.options, used_by) else {
        return evaluation;
    };
    let doubt = evaluation.properties.doubt("TargetFrameworks").cloned();
    globals.push(("TargetFramework".to_owned(), chosen));
    evaluation = run(&globals);
    if let Some(doubt) = doubt.filter(|_| wanted_framework(loader.options).is_none()) {
        evaluation.report_doubt(&doubt, "the target framework");
    }
    evaluation
}

pub(crate) fn framework(evaluation: &Evaluation) -> Option<Framework> {
    let text = |name| evaluation.properties.text(name);
    Framework::parse(&text("TargetFramework")).filter(|_| evaluation.uses_sdk).or_else(|| {
        Framework::parse(&format!(
            "{},Version={}",
            text("TargetFrameworkIdentifier"),
            text("TargetFrameworkVersion")
        ))
    })
}

pub(crate) fn constants(evaluation: &mut Evaluation, framework: Option<&Framework>) -> Vec<String> {
    for name in ["DefineConstants", "TargetFramework"] {
        if let Some(doubt) = evaluation.properties.doubt(name).cloned() {
            evaluation.report_doubt(&doubt, "which constants are defined");
        }
    }
    let properties = &evaluation.properties;
    let mut constants: Vec<_> = split_constants(&properties.text("DefineConstants")).collect();
    if evaluation.uses_sdk && properties.is("DisableDiagnosticTracing", "true") {
        constants.retain(|constant| constant != "TRACE");
    }
    if evaluation.uses_sdk && !properties.is("DisableImplicitFrameworkDefines", "true") {
        constants.extend(framework.into_iter().flat_map(Framework::symbols));
    }
    constants
}

/// The constants of files with no project: those that a new project would have.
pub(crate) fn loose_constants(options: &LoadOptions) -> Vec<String> {
    let configuration = options.configuration.as_deref().unwrap_or("Debug");
    let framework = wanted_framework(options).and_then(Framework::parse);
    let mut constants =
        vec!["TRACE".to_owned(), configuration.to_uppercase().replace(['-', '.', ' '], "_")];
    constants.extend(framework.iter().flat_map(Framework::symbols));
    constants
}

pub(crate) fn split_constants(text: &str) -> impl Iterator<Item = String> {
    let parts = text.split(|c: char| c == ';' || c == ',' || c.is_whitespace());
    parts.filter(|part| !part.is_empty()).map(str::to_owned)
}

pub(crate) fn code_page(evaluation: &mut Evaluation) -> Option<CodePage> {
    let written = evaluation.properties.text("CodePage");
    if matches!(&*written, "" | "0") {
        return None;
    }
    let code_page = written.parse().ok().and_then(CodePage::new);
    let site = evaluation.properties.get("CodePage").and_then(|property| property.set_at.clone());
    if let (None, Some(site)) = (code_page, site) {
        evaluation.report(site.element(), "this code page is not supported".to_owned());
    }
    code_page
}

pub(crate) fn usings(evaluation: &Evaluation) -> Vec<GlobalUsing> {
    // Only the SDK turns these items into source.
    let items = evaluation.items.of_kind("Using").iter().filter(|_| evaluation.uses_sdk);
    let mut seen = rustc_hash::FxHashSet::default();
    let using = |item: &Item| match (item.metadata("Alias"), item.spec.clone()) {
        (alias, target) if !alias.is_empty() => GlobalUsing::Alias { alias, target },
        (_, target) if names::same(&item.metadata("Static"), "true") => GlobalUsing::Static(target),
        (_, target) => GlobalUsing::Namespace(target),
    };
    items.map(using).filter(|using| seen.insert(using.clone())).collect()
}

pub(crate) fn internals_visible_to(evaluation: &Evaluation) -> Vec<String> {
    let attributes = (evaluation.items.of_kind("AssemblyAttribute").iter())
        .filter(|item| item.spec.trim_end_matches("Attribute").ends_with("InternalsVisibleTo"))
        .map(|item| item.metadata("_Parameter1"));
    let items = evaluation.items.of_kind("InternalsVisibleTo").iter().map(|item| item.spec.clone());
    items.chain(attributes).map(|name| simple_name(&name).to_owned()).collect()
}

/// An assembly's name without its version, culture and key.
pub fn simple_name(full_name: &str) -> &str {
    full_name.split(',').next().unwrap_or(full_name).trim()
}

/// Later entries win.
fn global_properties(
    options: &LoadOptions,
    solution: Option<&Solution>,
    project: &str,
) -> Vec<(String, String)> {
    let mut globals = Vec::new();
    let mut set =
        |name: &str, value: &str| globals.push((name.to_owned(), escape(value).into_owned()));
    if let Some(configuration) = &options.configuration {
        set("Configuration", configuration);
    }
    if let Some(Solution { path, configurations, .. }) = solution {
        set("SolutionPath", path);
        set("SolutionDir", &paths::child(paths::folder_of(path), ""));
        set("SolutionFileName", paths::file_name(path));
        set("SolutionName", paths::stem(path));
        set("SolutionExt", paths::extension(path));
        if let Some((configuration, platform)) = configurations.get(project) {
            set("Configuration", configuration);
            set("Platform", platform);
        }
    }
    // Forcing a framework on a project that does not target it would describe no real build.
    let given = options.properties.iter().filter(|(name, _)| !names::same(name, "TargetFramework"));
    globals.extend(given.cloned());
    globals
}

fn wanted_framework(options: &LoadOptions) -> Option<&str> {
    let property =
        options.properties.iter().rfind(|(name, _)| names::same(name, "TargetFramework"));
    options.framework.as_deref().or(property.map(|(_, value)| value.as_str()))
}

/// None for a project with a single framework.
fn choose_framework(
    evaluation: &Evaluation,
    options: &LoadOptions,
    used_by: Option<&Framework>,
) -> Option<String> {
    if !evaluation.uses_sdk || !evaluation.properties.text("TargetFramework").is_empty() {
        return None;
    }
    let offered = evaluation.properties.text("TargetFrameworks");
    let wanted = wanted_framework(options);
    let exact = || {
        names::list(&offered).find(|name| wanted.is_some_and(|wanted| names::same(name, wanted)))
    };
    let nearest = |framework: &Framework| framework.nearest(names::list(&offered));
    let chosen = (used_by.and_then(nearest).or_else(exact))
        .or_else(|| nearest(&Framework::parse(wanted?)?))
        .or_else(|| names::list(&offered).next());
    chosen.or(wanted).map(str::to_owned)
}
