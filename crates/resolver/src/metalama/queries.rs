//! `IQuery<T>` and the older `IAspectReceiver<T>`. As in the engine, a query is only a recipe until
//! the class of its aspect has its turn, so one that merely validates code is never run.

use std::sync::Arc;

use aspectlint_evaluator::{
    Call, Evaluator, Item, ListKind, Reason, Receiver, Unknown, Value, code_model,
};
use aspectlint_indexer::{DeclId, DeclKind, Location, Type};
use aspectlint_summary::Name;

use super::builder::Builder;
use super::host::Weave;

const MAX_QUERY_STEPS: usize = 256;

/// A query may hold this many entries, and [`ENTRIES_PER_DECLARATION`] more for each declaration.
const MAX_ENTRIES: usize = 10_000;
const ENTRIES_PER_DECLARATION: usize = 4;

/// The further steps for each declaration of the project that code may take on the compilation.
pub(super) const STEPS_PER_DECLARATION: u64 = 200;

#[derive(Clone)]
pub(super) struct Query {
    start: Value,
    steps: Vec<Arc<Step>>,
}

struct Step {
    name: Name,
    type_arguments: Vec<Type>,
    arguments: Vec<Value>,
    location: Location,
}

#[derive(Clone)]
pub(super) struct Entry {
    /// A declaration, or unknown for any number of those in `within`.
    pub(super) item: Item,
    pub(super) tag: Value,
    pub(super) within: DeclId,
}

#[derive(Default)]
pub(super) struct Selected {
    pub(super) entries: Vec<Entry>,
    pub(super) rejected: Vec<(DeclId, Location)>,
}

impl Query {
    pub(super) fn of(start: Value) -> Self {
        Self { start, steps: Vec::new() }
    }

    pub(super) fn start(&self) -> &Value {
        &self.start
    }
}

impl Entry {
    /// What a selector or a factory is called with.
    pub(super) fn arguments_for(&self, function: &Value) -> Vec<Value> {
        let takes_tag = matches!(function, Value::Function(it) if it.arity() == Some(2));
        [self.item.value.clone()].into_iter().chain(takes_tag.then(|| self.tag.clone())).collect()
    }
}

impl Weave<'_> {
    pub(super) fn query_call(&self, evaluator: &mut Evaluator<'_>, call: &Call) -> Option<Value> {
        let receiver = call.receiver.value()?;
        let name = call.name.as_str();
        // Before `Outbound`, a builder selected its targets with `With` and `WithTargetMembers`.
        let is_oldest = matches!(
            (name, call.arguments.first()),
            ("With" | "WithTarget" | "WithTargetMembers", Some(Value::Function(_)))
        );
        let of_builder = receiver
            .as_host::<Builder>()
            .filter(|_| is_oldest)
            .map(|it| Query::of(it.target.clone()));
        let query = receiver.as_host::<Query>().or(of_builder.as_ref())?;
        match name {
            _ if is_oldest => {}
            "Select"
            | "SelectMany"
            | "Where"
            | "OfType"
            | "Tag"
            | "WithTag"
            | "SelectTypes"
            | "SelectTypesDerivedFrom"
            | "SelectDeclarationsWithAttribute"
            | "SelectReflectionType"
            | "SelectReflectionTypes"
            | "SelectReferencedAssembly" => {}
            "AfterAllAspects" | "BeforeAnyAspect" => return Some(receiver.clone()),
            "ToCollection" => {
                let entries = self.select(evaluator, query, self.project.root()).entries;
                return Some(Value::list(
                    ListKind::Sequence,
                    entries.into_iter().map(|it| it.item).collect(),
                ));
            }
            _ => return is_validation(name).then_some(Value::Null),
        }
        if query.steps.len() >= MAX_QUERY_STEPS {
            return Some(Unknown { location: call.location, reason: Reason::Limit }.into());
        }
        let condition = call
            .arguments
            .iter()
            .find_map(|it| if let Value::Function(it) = it { it.location() } else { None });
        let (type_arguments, arguments) = (call.type_arguments.clone(), call.arguments.clone());
        let location = condition.unwrap_or_else(|| call.own_location(self.graph));
        let mut query = query.clone();
        query.steps.push(Arc::new(Step { name: call.name, type_arguments, arguments, location }));
        Some(Value::host(query))
    }

    pub(super) fn select(
        &self,
        evaluator: &mut Evaluator<'_>,
        query: &Query,
        scope: DeclId,
    ) -> Selected {
        let size = self.graph.size(self.project);
        let item =
            query.start.as_unknown().map_or_else(|| Item::certain(query.start.clone()), Item::any);
        let mut selected = Selected {
            entries: vec![Entry { item, tag: Value::Null, within: scope }],
            ..Default::default()
        };
        for step in &query.steps {
            for entry in std::mem::take(&mut selected.entries) {
                let ((), halt) = evaluator.isolated(|evaluator| {
                    if entry.within == self.project.root() {
                        evaluator.allow(STEPS_PER_DECLARATION * size as u64);
                    }
                    evaluator.blame(step.location);
                    self.apply(evaluator, step, &entry, &mut selected);
                });
                let is_full = selected.entries.len() > MAX_ENTRIES + ENTRIES_PER_DECLARATION * size;
                if is_full || (halt.is_some() && evaluator.is_exhausted()) {
                    let item =
                        Item::any(Unknown { location: step.location, reason: Reason::Limit });
                    selected.entries = vec![Entry { item, tag: Value::Null, within: scope }];
                    break;
                }
            }
        }
        selected
    }

    fn apply(
        &self,
        evaluator: &mut Evaluator<'_>,
        step: &Step,
        entry: &Entry,
        into: &mut Selected,
    ) {
        let graph = self.graph;
        let Some(decl) = code_model::as_declaration(evaluator, &entry.item.value) else {
            // What is known and is no declaration of the graph, such as null, can take no aspect.
            let rest = entry.item.value.as_unknown().map(Item::any);
            return into.entries.extend(rest.map(|item| Entry { item, ..entry.clone() }));
        };
        let first = step.arguments.first().unwrap_or(&Value::Null);
        let run =
            |evaluator: &mut Evaluator<'_>| evaluator.invoke(first, entry.arguments_for(first));
        let mut kept = |evaluator: &mut Evaluator<'_>, passes: Value| {
            let verdict = evaluator.verdict(&passes);
            into.rejected.extend((verdict == Ok(false)).then_some((decl, step.location)));
            Vec::from_iter(Item::certain(entry.item.value.clone()).provided(verdict))
        };
        let items = match step.name.as_str() {
            "Where" => {
                let passes = run(evaluator);
                kept(evaluator, passes)
            }
            "OfType" => {
                let passes = step
                    .type_arguments
                    .first()
                    .map(|ty| evaluator.is_instance(&entry.item.value, ty));
                kept(evaluator, passes.map_or(Value::Null, Value::from))
            }
            "Tag" | "WithTag" => {
                return into.entries.push(Entry { tag: run(evaluator), ..entry.clone() });
            }
            "Select" | "SelectMany" | "With" | "WithTarget" | "WithTargetMembers" => {
                match run(evaluator) {
                    many @ (Value::List(_) | Value::Unknown(_)) => evaluator.items(&many),
                    one => vec![Item::certain(one)],
                }
            }
            _ => self
                .select_built_in(evaluator, step, decl)
                .unwrap_or_else(|| vec![Item::any(evaluator.unknown())]),
        };
        for item in
            items.into_iter().filter_map(|it| it.provided(entry.item.doubt.map_or(Ok(true), Err)))
        {
            // What is selected from a member or a type is taken to lie in that type.
            let known = code_model::as_declaration(evaluator, &item.value).unwrap_or(decl);
            let within = code_model::closest_type(graph, known).unwrap_or(known);
            into.entries.push(Entry { item, tag: entry.tag.clone(), within });
        }
    }

    fn select_built_in(
        &self,
        evaluator: &mut Evaluator<'_>,
        step: &Step,
        decl: DeclId,
    ) -> Option<Vec<Item>> {
        let graph = self.graph;
        let certain = |decl| Item::certain(code_model::declaration(decl));
        let topmost = graph.containers(decl).filter(|&it| graph[it].kind.is_type()).last();
        let container = if graph[decl].kind.is_type() { decl } else { topmost.unwrap_or(decl) };
        let first = step.arguments.first();
        let items = match step.name.as_str() {
            "SelectTypes" => {
                let with_nested = first.map_or(Some(true), Value::as_bool)?;
                code_model::types_in(graph, container, with_nested)
                    .into_iter()
                    .map(certain)
                    .collect()
            }
            "SelectTypesDerivedFrom" if graph[decl].kind == DeclKind::Assembly => {
                let options =
                    step.arguments.get(1).map_or(Some("All"), |it| evaluator.enum_name(it))?;
                code_model::derived_types(
                    evaluator,
                    &code_model::as_type(evaluator, first?)?,
                    options,
                )
            }
            "SelectTypesDerivedFrom" => {
                let base = code_model::as_type(evaluator, first?)?;
                let derived =
                    |ty| certain(ty).provided(evaluator.converts(&graph.type_of(ty), &base));
                code_model::types_in(graph, container, true)
                    .into_iter()
                    .filter_map(derived)
                    .collect()
            }
            "SelectDeclarationsWithAttribute" => {
                let receiver = Receiver::Value(code_model::declaration(decl));
                let mut call = Call::new(
                    receiver,
                    "GetDeclarationsWithAttribute".into(),
                    step.arguments.clone(),
                    step.location,
                );
                call.type_arguments = step.type_arguments.clone();
                let found = code_model::call(evaluator, &call)?;
                evaluator.items(&found)
            }
            "SelectReflectionType" | "SelectReflectionTypes" => {
                let types = evaluator.spread(&step.arguments).ok()?;
                types
                    .iter()
                    .map(|it| code_model::as_type(evaluator, it)?.def().map(certain))
                    .collect::<Option<_>>()?
            }
            // Nothing in another assembly can take an aspect.
            _ => Vec::new(),
        };
        evaluator.spend(items.len()).then_some(items)
    }
}

/// The operators of Metalama and its architecture extension that only check code.
fn is_validation(name: &str) -> bool {
    const NAMES: [&str; 14] = [
        "ReportDiagnostic",
        "SuppressDiagnostic",
        "SuggestCodeFix",
        "Validate",
        "ValidateReferences",
        "ValidateInboundReferences",
        "ValidateOutboundReferences",
        "CanOnlyBeUsedFrom",
        "CannotBeUsedFrom",
        "InternalsCanOnlyBeUsedFrom",
        "InternalsCannotBeUsedFrom",
        "MustRespectNamingConvention",
        "MustRespectRegexNamingConvention",
        "Experimental",
    ];
    NAMES.contains(&name.strip_prefix("DerivedTypes").unwrap_or(name))
}
