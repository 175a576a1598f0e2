//! Metalama's code model (`IDeclaration`, `IType` and the rest) over the graph.
//!
//! A [`Host`](crate::Host) for Metalama passes on to these functions what it does not answer itself.

mod attributes;
mod declarations;
mod members;
mod types;

use aspectlint_indexer::{AttributeId, DeclId, DeclKind, Graph, MethodKind, Type};
use aspectlint_summary::Name;

use crate::{Call, Evaluator, Receiver, Value, Verdict};

pub use declarations::{can_be_inherited, closest_type, is_implicit};
pub use members::{Scope, derived_types, scope, types_in};
pub use types::{as_type, of_type};

/// The tags of the handles that the code model uses. A host's own start at [`FIRST_FREE_TAG`].
const DECLARATION: u8 = 0;
/// The accessors that Metalama pretends a field has, and the setter of a get-only property.
const PSEUDO_GETTER: u8 = 1;
const PSEUDO_SETTER: u8 = 2;
const PROJECT: u8 = 3;
pub const FIRST_FREE_TAG: u8 = 4;

/// An `IAttribute`.
struct Attribute(AttributeId);

/// A declaration as user code sees it. A project's assembly is its `ICompilation`.
pub fn declaration(decl: DeclId) -> Value {
    Value::Handle { tag: DECLARATION, decl }
}

/// An `IProject`.
pub fn project(evaluator: &Evaluator<'_>) -> Value {
    project_of(evaluator.project)
}

pub fn project_of(assembly: aspectlint_indexer::AssemblyId) -> Value {
    Value::Handle { tag: PROJECT, decl: assembly.root() }
}

/// The declaration that a value is; for a type with arguments, its definition.
pub fn as_declaration(evaluator: &Evaluator<'_>, value: &Value) -> Option<DeclId> {
    match value {
        Value::Handle { tag: DECLARATION, decl } => Some(*decl),
        _ => types::definition(evaluator, &value.as_host::<types::Use>()?.ty),
    }
}

/// Whether a declaration implements the interface of the code model with this simple name.
pub fn is_kind(graph: &Graph, decl: DeclId, interface: &str) -> bool {
    let kind = graph[decl].kind;
    let is_indexer = kind == DeclKind::Property && graph.is_indexer(decl);
    let is_property = kind == DeclKind::Property && !is_indexer;
    let is_field = kind == DeclKind::Field;
    let is_method = kind.is_method() && !kind.is_constructor();
    let is_parameter = matches!(kind, DeclKind::Parameter | DeclKind::ReturnValue);
    let has_accessors = matches!(kind, DeclKind::Field | DeclKind::Property | DeclKind::Event);
    match interface {
        "IDeclaration"
        | "ICompilationElement"
        | "IDisplayable"
        | "IDiagnosticLocation"
        | "IRef" => true,
        "ICompilation" | "IAssembly" => kind == DeclKind::Assembly,
        "INamedDeclaration" => !matches!(kind, DeclKind::Assembly | DeclKind::Module),
        "INamespace" => kind == DeclKind::Namespace,
        "INamespaceOrNamedType" => kind == DeclKind::Namespace || kind.is_type(),
        "INamedType" | "IType" => kind.is_type(),
        "IMemberOrNamedType" => kind.is_type() || kind.is_member(),
        "IMember" => kind.is_member(),
        "IGeneric" => kind.is_type() || is_method,
        "IMethod" => is_method,
        "IMethodBase" => kind.is_method(),
        "IConstructor" => kind.is_constructor(),
        "IHasParameters" => kind.is_method() || is_indexer,
        "IField" => is_field,
        "IProperty" => is_property,
        "IIndexer" => is_indexer,
        "IFieldOrProperty" => is_field || is_property,
        "IPropertyOrIndexer" => kind == DeclKind::Property,
        "IFieldOrPropertyOrIndexer" => is_field || kind == DeclKind::Property,
        "IEvent" => kind == DeclKind::Event,
        "IHasAccessors" => has_accessors,
        "IHasType" => has_accessors || is_parameter,
        "IExpression" => is_field || is_property || is_parameter,
        "IParameter" => is_parameter,
        _ => false,
    }
}

pub fn get(evaluator: &mut Evaluator<'_>, receiver: &Receiver, name: Name) -> Option<Value> {
    let (value, interned, name) = (receiver.value()?, name, name.as_str());
    match *value {
        Value::Handle { tag: DECLARATION, decl } => declarations::get(evaluator, decl, name)
            .or_else(|| types::get(evaluator, value, name))
            .or_else(|| members::get(evaluator, decl, name)),
        Value::Handle { tag: tag @ (PSEUDO_GETTER | PSEUDO_SETTER), decl } => {
            declarations::get_of_pseudo_accessor(evaluator, decl, tag == PSEUDO_GETTER, name)
        }
        Value::Handle { tag: PROJECT, decl } => {
            let project = evaluator.graph.project(decl.assembly)?;
            match name {
                "AssemblyName" | "Name" => Some(project.name.as_str().into()),
                "PreprocessorSymbols" => {
                    Some(Value::sequence(project.constants.iter().map(|it| it.as_str().into())))
                }
                _ => None,
            }
        }
        _ if let Some(Attribute(id)) = value.as_host() => attributes::get(evaluator, *id, name),
        _ if value.as_host::<types::Use>().is_some() => {
            types::get(evaluator, value, name).or_else(|| {
                let definition = declaration(as_declaration(evaluator, value)?);
                get(evaluator, &Receiver::Value(definition), interned)
            })
        }
        _ => None,
    }
}

pub fn call(evaluator: &mut Evaluator<'_>, call: &Call) -> Option<Value> {
    let Some(value) = call.receiver.value() else { return types::static_call(evaluator, call) };
    match value {
        Value::List(_) => members::collection_call(evaluator, value, call),
        _ if let Some(Attribute(id)) = value.as_host() => attributes::call(evaluator, *id, call),
        Value::Handle { tag: DECLARATION, .. } | Value::Host(_) => {
            types::call(evaluator, value, call).or_else(|| {
                let decl = as_declaration(evaluator, value)?;
                declarations::call(evaluator, decl, call)
                    .or_else(|| members::call(evaluator, decl, call))
            })
        }
        _ => None,
    }
}

pub fn is_instance(evaluator: &mut Evaluator<'_>, value: &Value, ty: &Type) -> Option<Verdict> {
    let interface = evaluator.simple_name(ty);
    let is_users =
        |def: DeclId| !evaluator.graph.namespace_name(def).starts_with("Metalama.Framework");
    Some(Ok(match *value {
        Value::Handle { tag: DECLARATION | PSEUDO_GETTER | PSEUDO_SETTER, .. }
            if ty.def().is_some_and(is_users) =>
        {
            false
        }
        Value::Handle { tag: DECLARATION, decl } => is_kind(evaluator.graph, decl, interface),
        Value::Handle { tag: PSEUDO_GETTER | PSEUDO_SETTER, .. } => {
            matches!(
                interface,
                "IMethod"
                    | "IMethodBase"
                    | "IHasParameters"
                    | "IMember"
                    | "IMemberOrNamedType"
                    | "INamedDeclaration"
                    | "IDeclaration"
            )
        }
        Value::Handle { tag: PROJECT, .. } => interface == "IProject",
        _ if value.as_host::<types::PartialName>().is_some() => interface == "String",
        _ if value.as_host::<Attribute>().is_some() => {
            matches!(interface, "IAttribute" | "IAttributeData" | "IDeclaration")
        }
        _ => types::is_kind(&value.as_host::<types::Use>()?.ty, interface),
    }))
}

pub fn equals(evaluator: &mut Evaluator<'_>, left: &Value, right: &Value) -> Option<Verdict> {
    if let (Some(Attribute(a)), Some(Attribute(b))) = (left.as_host(), right.as_host()) {
        return Some(Ok(a == b));
    }
    for (one, other) in [(left, right), (right, left)] {
        if let Some(name) = one.as_host::<types::PartialName>() {
            let differs = other.as_str().is_some_and(|text| !text.ends_with(name.end));
            return Some(if differs { Ok(false) } else { Err(name.why) });
        }
    }
    let (left, right) = (as_type(evaluator, left)?, as_type(evaluator, right)?);
    Some(Ok(evaluator.graph.same_type(&left, &right)))
}

fn optional(decl: Option<DeclId>) -> Value {
    decl.map_or(Value::Null, declaration)
}

fn sequence(decls: impl IntoIterator<Item = DeclId>) -> Value {
    Value::sequence(decls.into_iter().map(declaration))
}

/// A method as `INamedType.Methods` has them.
fn is_plain_method(kind: DeclKind) -> bool {
    matches!(kind, DeclKind::Method(MethodKind::Ordinary | MethodKind::Operator))
}
