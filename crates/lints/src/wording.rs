//! Words for the resolver's outcomes, shared by the rules and by every report.

use std::path::{Component, MAIN_SEPARATOR, Path};

use aspectlint_indexer::{
    Arguments, AssemblyId, AssemblyOrigin, Constant, DeclId, Graph, Location,
};
use aspectlint_resolver::filters::{Category, Filter, Rejection};
use aspectlint_resolver::metalama::options::{Origin, Source};
use aspectlint_resolver::metalama::{Refusal, target_kinds};
use aspectlint_resolver::postsharp::Subject;
use aspectlint_resolver::{Candidate, Cause, Doubt, DoubtKind, Fate, Step, Weaver};

const MAX_LISTED: usize = 6;
const MAX_EXCERPT_CHARACTERS: usize = 80;

/// An aspect class as it is written in brackets: `Audit` for `Aspects.AuditAttribute`.
pub fn aspect(graph: &Graph, class: DeclId) -> &'static str {
    let name = graph[class].name.as_str();
    name.strip_suffix("Attribute").filter(|short| !short.is_empty()).unwrap_or(name)
}

/// `Notify`, or with a layer `Notify:Late`.
pub fn step(graph: &Graph, step: &Step) -> String {
    with_layer(aspect(graph, step.class), step)
}

/// A step, given the name to call its class by.
pub fn with_layer(class: &str, step: &Step) -> String {
    step.layer.map_or_else(|| class.to_owned(), |layer| format!("{class}:{layer}"))
}

/// As [`step`], but with the full name if another class among these has the same short one.
pub fn step_among<'a>(
    graph: &Graph,
    own: &Step,
    all: impl IntoIterator<Item = &'a Step>,
) -> String {
    let short = aspect(graph, own.class);
    let is_namesake = |it: &Step| it.class != own.class && aspect(graph, it.class) == short;
    let class =
        if all.into_iter().any(is_namesake) { graph.full_name(own.class).as_str() } else { short };
    own.layer.map_or(class.to_owned(), |layer| format!("{class}:{layer}"))
}

/// What orders two aspects, as a noun.
pub fn cause(cause: Cause, weaver: Weaver) -> &'static str {
    match (cause, weaver) {
        (Cause::Attribute(_), Weaver::Metalama) => "AspectOrder",
        (Cause::Attribute(_), Weaver::PostSharp) => "dependency",
        (Cause::Layers(_), _) => "Layers",
        (Cause::Priority(..), _) => "AspectPriority",
    }
}

/// `AspectOrder at App/Order.cs:3`, or `AspectOrder in Acme.Aspects`.
pub fn cause_at(graph: &Graph, what: Cause, weaver: Weaver) -> String {
    let location = what.location();
    let preposition = if graph.file(location.file).is_text_on_disk() { "at" } else { "in" };
    format!("{} {preposition} {}", cause(what, weaver), place(graph, location))
}

/// The attribute at a location that has no source to show: `[Layers("Late")] on Notify`.
pub fn compiled_attribute(graph: &Graph, location: Location) -> Option<String> {
    let file = Some(graph.file(location.file)).filter(|it| !it.is_text_on_disk())?;
    let attribute = *graph
        .all_attributes(file.assembly)
        .iter()
        .find(|&&it| graph.attribute_location(it) == location)?;
    let (class, owner) = (graph.attribute_class(attribute)?, graph.attribute_owner(attribute));
    let text =
        format!("{}({})", aspect(graph, class), arguments(graph, graph.arguments(attribute)));
    Some(match owner == file.assembly.root() {
        true => format!("[assembly: {text}]"),
        false => format!("[{text}] on {}", graph.display_name(owner)),
    })
}

/// `A, B and C`. The end of a long list is only counted.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MAX_LISTED + 1 {
        let rest = items.split_off(MAX_LISTED).len();
        items.push(format!("{rest} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Their names as a [`list`], each once.
pub fn assemblies(graph: &Graph, assemblies: impl IntoIterator<Item = AssemblyId>) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    list(assemblies.into_iter().filter(|&it| seen.insert(it)).map(|it| graph[it].name.to_string()))
}

/// The file or folder that an assembly comes from.
pub fn origin(graph: &Graph, assembly: AssemblyId) -> String {
    match graph[assembly].origin {
        AssemblyOrigin::Catalog => "built in".to_owned(),
        _ => path(graph, &graph.file(graph[assembly.root()].location.file).path),
    }
}

/// A path relative to the analysed folder, with forward slashes.
pub fn path(graph: &Graph, path: &Path) -> String {
    relative_path(&graph.workspace.root, path)
}

/// A path relative to any folder, with forward slashes. Both must be absolute.
pub fn relative_path(root: &Path, path: &Path) -> String {
    // `index` asks once for each declaration, and nearly always for a path below the root.
    let below = path.to_str().zip(root.to_str()).and_then(|(path, root)| path.strip_prefix(root));
    if let Some(below) = below.and_then(|it| it.strip_prefix(MAIN_SEPARATOR)) {
        return if cfg!(windows) { below.replace('\\', "/") } else { below.to_owned() };
    }
    let is_same = |(a, b): &(Component<'_>, Component<'_>)| {
        a == b || (cfg!(windows) && a.as_os_str().eq_ignore_ascii_case(b))
    };
    let shared = root.components().zip(path.components()).take_while(is_same).count();
    if shared == 0 {
        return path.to_string_lossy().replace('\\', "/");
    }
    let up = root.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    let parts: Vec<std::borrow::Cow<'_, str>> = up.chain(down).collect();
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

/// `App/Till.cs:9`, or the name of a compiled or built-in library.
pub fn place(graph: &Graph, location: Location) -> String {
    let file = graph.file(location.file);
    match location.span.line {
        _ if !file.is_text_on_disk() => graph[file.assembly].name.to_string(),
        0 => path(graph, &file.path),
        line => format!("{}:{line}", path(graph, &file.path)),
    }
}

/// The text at a location on one line, shortened if it is long.
pub fn excerpt(graph: &Graph, location: Location) -> Option<String> {
    let text = graph.text(location.file)?.text.get(location.span.range())?;
    let mut line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(MAX_EXCERPT_CHARACTERS) {
        line.replace_range(end.., "...");
    }
    Some(line).filter(|line| !line.is_empty())
}

/// A constant in C# notation. One that is not known keeps its source text.
pub fn constant(graph: &Graph, value: &Constant) -> String {
    match value {
        Constant::Null => "null".to_owned(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::Real(value) => value.to_string(),
        Constant::Char(letter) => format!("'{letter}'"),
        Constant::String(text) => format!("\"{text}\""),
        Constant::Enum { ty, value } => match graph.enum_member_names(*ty, *value) {
            names if names.is_empty() => value.to_string(),
            names => names.join(" | "),
        },
        Constant::Type(ty) => format!("typeof({})", graph.display_type(ty)),
        Constant::Array(items) => {
            format!(
                "[{}]",
                items.iter().map(|it| constant(graph, it)).collect::<Vec<_>>().join(", ")
            )
        }
        Constant::Unknown(location) => excerpt(graph, *location).unwrap_or_else(|| "?".to_owned()),
    }
}

/// `"all", Level = 2`, without the properties that only steer multicasting.
pub fn arguments(graph: &Graph, arguments: &Arguments) -> String {
    let positional = arguments.positional.iter().map(|value| constant(graph, value));
    let named = arguments
        .named
        .iter()
        .filter(|(name, _)| !aspectlint_resolver::filters::steers_multicast(name));
    let named = named.map(|(name, value)| format!("{name} = {}", constant(graph, value)));
    positional.chain(named).collect::<Vec<_>>().join(", ")
}

/// The reason why something is uncertain, as a clause.
pub fn doubt(graph: &Graph, doubt: Doubt) -> String {
    let at = place(graph, doubt.location);
    match doubt.kind {
        DoubtKind::UnknownArgument(name) => format!("the value of {name} at {at} is not known"),
        DoubtKind::Unevaluated => match excerpt(graph, doubt.location) {
            Some(code) => format!("`{code}` at {at} cannot be evaluated"),
            None => format!("the code at {at} cannot be evaluated"),
        },
        DoubtKind::NoSource(method) => {
            let library = graph[method.assembly].name;
            format!("{} exists only as compiled code in {library}", graph.display_name(method))
        }
        DoubtKind::UnknownSupertype(ty) => {
            let missing = graph.supertypes(ty).iter().find(|it| it.def().is_none());
            let missing = missing.map_or("a base type".to_owned(), |it| graph.display_type(it));
            format!("{} depends on {missing}, which is not available", graph.display_name(ty))
        }
        DoubtKind::Pattern => {
            format!("the regular expression at {at} cannot be translated, or takes too long")
        }
        DoubtKind::Tie => {
            format!("it ties on level and AttributePriority with the attribute at {at}")
        }
        DoubtKind::Condition => format!("the condition of the element at {at} cannot be evaluated"),
        DoubtKind::ThroughAbstract => format!(
            "the attribute at {at} can only be inherited through an abstract method, which PostSharp 1.5 skips and later versions may not"
        ),
        DoubtKind::ThroughProperty => format!(
            "the attribute at {at} would be inherited from a property or event, which PostSharp documents for accessors only"
        ),
        DoubtKind::SwitchedOff => format!("weaving is switched off at {at}"),
        DoubtKind::Introduced => {
            format!("it depends on what the aspect at {at} introduces, which is not modelled")
        }
        DoubtKind::Limit => {
            format!("the code at {at} takes more steps or memory than the evaluator allows")
        }
        DoubtKind::AspectTest => {
            "it is in a project of aspect tests, whose files are woven one at a time".to_owned()
        }
        DoubtKind::MaybeRemoved => format!("the attribute at {at} may remove it"),
    }
}

/// What cannot be known because of a fabric or an aspect, as a sentence without a full stop.
pub fn gap(graph: &Graph, gap: &aspectlint_resolver::metalama::Gap) -> String {
    let (owner, scope) = (aspect(graph, gap.owner.class), graph.display_name(gap.scope));
    format!("{owner} may add aspects to {scope} that are not listed: {}", doubt(graph, gap.doubt))
}

/// What became of a candidate, as a clause.
pub fn fate(graph: &Graph, candidate: &Candidate) -> String {
    match &candidate.fate {
        Fate::Applied => "applied".to_owned(),
        Fate::Excludes => "its filters match, so it removes the instances before it".to_owned(),
        Fate::Filtered(cause) => rejection(graph, *cause, &candidate.instance.arguments),
        Fate::ExcludedBy(by) => format!("removed by the exclude at {}", place(graph, *by)),
        Fate::ReplacedBy(by) => format!("removed by AttributeReplace at {}", place(graph, *by)),
        Fate::SupersededBy(by) => {
            format!(
                "a target takes one instance of this aspect, and the one at {} wins",
                place(graph, *by)
            )
        }
        Fate::PassedOn => {
            "not woven here, only passed on to members, overrides or implementations".to_owned()
        }
        Fate::Ineligible(cause) => {
            format!("not eligible: {}", refusal(graph, cause, candidate.instance.class))
        }
        Fate::Skipped(at) => format!("it calls SkipAspect at {}", place(graph, *at)),
        Fate::ReportsError(at) => {
            format!("it reports an error at {}, which fails the build", place(graph, *at))
        }
        Fate::TooLate(parent) => {
            format!("{} adds it too late, after its class has been applied", aspect(graph, *parent))
        }
        Fate::Rejected { at, condition } => {
            let code = excerpt(graph, *condition)
                .map_or("the condition".to_owned(), |it| format!("`{it}`"));
            format!(
                "{code} at {} is false for {}",
                place(graph, *condition),
                graph.display_name(*at)
            )
        }
        Fate::NotSelected => "the query does not select this declaration".to_owned(),
        Fate::Introduces(at) => {
            format!(
                "it introduces members at {}; they and their aspects are not shown",
                place(graph, *at)
            )
        }
        Fate::MayAddOthers => "it may add aspects that cannot be seen".to_owned(),
        Fate::Refused(by) => {
            format!("CompileTimeValidate at {} refuses this target", place(graph, *by))
        }
    }
}

/// `the method Till.Open()`. The name of a return value says what it is already.
pub fn with_noun(graph: &Graph, decl: DeclId) -> String {
    match graph[decl].kind {
        aspectlint_indexer::DeclKind::ReturnValue => graph.display_name(decl),
        kind => format!("the {} {}", kind.noun(), graph.display_name(decl)),
    }
}

/// Why a Metalama aspect does not take a declaration, as a clause.
pub fn refusal(graph: &Graph, refusal: &Refusal, class: DeclId) -> String {
    match refusal {
        Refusal::Kind => format!("it goes only on {}", target_kinds(graph, class).join(", ")),
        Refusal::Rule { reason: Some(reason), .. } => reason.to_string(),
        Refusal::Rule { location, .. } => {
            format!("the rule at {} refuses it", place(graph, *location))
        }
    }
}

/// The attribute that makes Metalama run `outer` around `inner`, and so apply `inner` first.
pub fn metalama_order(graph: &Graph, outer: DeclId, inner: DeclId) -> String {
    let [outer, inner] = [outer, inner].map(|it| type_expression(graph, it));
    format!(
        "[assembly: AspectOrder(AspectOrderDirection.RunTime, typeof({outer}), typeof({inner}))]"
    )
}

/// Why a filter turned a declaration away, as a clause.
pub fn rejection(graph: &Graph, rejection: Rejection, arguments: &Arguments) -> String {
    let Rejection { filter, at, category, is_from_class } = rejection;
    let written = filter.property().filter(|_| !is_from_class).and_then(|property| {
        Some(format!("{property} = {}", constant(graph, arguments.get(property)?)))
    });
    let rule = written.unwrap_or_else(|| "the usage that the aspect class declares".to_owned());
    let name = graph.display_name(at);
    match filter {
        Filter::Assemblies => format!("{rule} aims it at other assemblies than {name}"),
        Filter::Types => format!("{rule} does not match {}", graph.full_name(at)),
        Filter::Members | Filter::Parameters => {
            format!("{rule} does not match {}", graph.metadata_name(at))
        }
        Filter::TypeAttributes | Filter::MemberAttributes | Filter::ParameterAttributes => {
            format!(
                "{rule} does not allow the {} of {name}",
                category.map_or("flags", category_name)
            )
        }
        Filter::Elements => {
            format!("{rule} does not allow this kind of target ({})", graph[at].kind.noun())
        }
        Filter::ExtensionBlock => {
            format!("{name} is in an extension block, and AllowExtensionBlockMembers is not set")
        }
        Filter::NestedType => {
            format!("an attribute on a type does not reach its nested type {name}")
        }
        Filter::StrictInheritance => {
            format!("Strict inheritance reaches only overrides and implementations, not {name}")
        }
        Filter::Culture => format!(
            "the pattern and {name} differ in the case of an I, which counts on a Turkish build machine, and this project's text is Turkish"
        ),
        Filter::Generated => format!("the weaver skips {name}"),
    }
}

/// `Till.Open()`, or `Till.Open() and 3 other declarations`.
pub fn targets(graph: &Graph, first: DeclId, total: usize) -> String {
    match total {
        ..=1 => graph.display_name(first),
        _ => format!("{} and {}", graph.display_name(first), count(total - 1, "other declaration")),
    }
}

/// A type as `typeof` needs it anywhere: `Shop.Outer.Inner`.
pub fn type_expression(graph: &Graph, class: DeclId) -> String {
    let unbound = |part: &str| match part.split_once('`') {
        Some((name, arity)) => {
            format!("{name}<{}>", ",".repeat(arity.parse::<usize>().unwrap_or(1).saturating_sub(1)))
        }
        None => part.to_owned(),
    };
    graph.full_name(class).split('+').map(unbound).collect::<Vec<_>>().join(".")
}

/// What a PostSharp dependency is on: `an aspect with the role "Caching"`.
pub fn subject(subject: Subject) -> String {
    match subject {
        Subject::Type(name) => name.rsplit(['.', '+']).next().unwrap_or_default().to_owned(),
        Subject::Role(role) => format!("an aspect with the role \"{role}\""),
        Subject::Effect(effect) => format!("an aspect with the effect \"{effect}\""),
    }
}

/// Where an options object came from: `a fabric, for the namespace Shop (App/Fabric.cs:9)`.
pub fn option_origin(graph: &Graph, origin: &Origin) -> String {
    let (scope, at) = (option_scope(graph, origin.on), place(graph, origin.location));
    match origin.source {
        Source::Blank => format!("a new {} ({at})", graph[origin.on].name),
        Source::Default => format!("the defaults of {scope} ({at})"),
        Source::Attribute => format!("an attribute on {scope} ({at})"),
        Source::Fabric => format!("a fabric, for {scope} ({at})"),
        Source::Aspect => format!("an aspect, for {scope} ({at})"),
        Source::Provider => format!("the aspect on {scope} ({at})"),
    }
}

/// What options were set on.
pub fn option_scope(graph: &Graph, decl: DeclId) -> String {
    let name = graph[decl].name;
    match graph[decl].kind {
        aspectlint_indexer::DeclKind::Assembly => format!("the project {name}"),
        aspectlint_indexer::DeclKind::Namespace if name.is_empty() => {
            "the global namespace".to_owned()
        }
        aspectlint_indexer::DeclKind::Namespace => format!("the namespace {name}"),
        _ => graph.display_name(decl),
    }
}

/// `1 method`, `2 methods`.
pub fn count(number: usize, noun: &str) -> String {
    match noun {
        _ if number == 1 => format!("1 {noun}"),
        _ if noun.ends_with('s') => format!("{number} {noun}es"),
        _ if let Some(stem) = noun.strip_suffix('y') => format!("{number} {stem}ies"),
        _ => format!("{number} {noun}s"),
    }
}

/// The candidate that a misspelt name most likely means.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).clamp(1, 4);
    let plausible =
        candidates.into_iter().filter(|it| it.len().abs_diff(name.len()) <= 2 * tolerance);
    let distances = plausible.map(|it| (strsim::osa_distance(&name, &it.to_lowercase()), it));
    distances.filter(|it| it.0 <= tolerance).min().map(|it| it.1)
}

pub(crate) fn category_name(category: Category) -> &'static str {
    match category {
        Category::Visibility => "visibility",
        Category::Scope => "scope (static or instance)",
        Category::Abstraction => "abstraction (abstract or not)",
        Category::Virtuality => "virtuality",
        Category::Implementation => "implementation (managed or extern)",
        Category::Literality => "literality (constant or not)",
        Category::Generation => "origin (written or compiler-generated)",
        Category::Direction => "direction",
    }
}

/// The assembly-level attribute that makes PostSharp enter `outer` before `inner`.
pub fn postsharp_order(graph: &Graph, outer: DeclId, inner: DeclId) -> String {
    format!(
        "[assembly: AspectTypeDependency(AspectDependencyAction.Order, AspectDependencyPosition.Before, typeof({}), TargetType = typeof({}))]",
        type_expression(graph, inner),
        type_expression(graph, outer)
    )
}
