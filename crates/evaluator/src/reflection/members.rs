//! `MemberInfo` and its subclasses, `ParameterInfo` and `Assembly`.

use aspectlint_indexer::{Accessibility, DeclId, DeclKind, MethodKind};
use aspectlint_summary::{AccessorKind, Modifiers};

use super::{array, element, optional};
use crate::{Call, Evaluator, Reason, Unknown, Value};

pub(super) fn get(evaluator: &mut Evaluator<'_>, id: DeclId, name: &str) -> Option<Value> {
    let graph = evaluator.graph;
    let decl = &graph[id];
    let has = |modifiers| decl.has(modifiers).into();
    let is = |accessibility| (decl.accessibility == accessibility).into();
    let is_parameter = matches!(decl.kind, DeclKind::Parameter | DeclKind::ReturnValue);
    let is_by_reference = decl.has(Modifiers::REF | Modifiers::OUT | Modifiers::IN);
    Some(match name {
        "DefinedTypes" | "ExportedTypes" => all_types(evaluator, id, name == "ExportedTypes")?,
        _ if decl.kind == DeclKind::Assembly => return None,
        "Name" if decl.kind == DeclKind::ReturnValue => Value::Null,
        "Name" => (*graph.metadata_name(id)).into(),
        "DeclaringType" | "ReflectedType" => optional(evaluator, graph.declaring_type(id)),
        "Member" if is_parameter => optional(evaluator, graph.parent(id)),
        "MemberType" => {
            let member = match decl.kind {
                kind if kind.is_constructor() => "Constructor",
                DeclKind::Field => "Field",
                DeclKind::Property => "Property",
                DeclKind::Event => "Event",
                _ => "Method",
            };
            evaluator.enum_member("System.Reflection.MemberTypes", member)
        }
        // A type that is passed by reference has no form in the graph.
        "ReturnType" | "FieldType" | "PropertyType" | "EventHandlerType" | "ParameterType"
            if !is_by_reference =>
        {
            Value::Type(graph.type_of(id))
        }
        "ReturnParameter" => optional(evaluator, graph.return_value(id)),
        "Position" => Value::Int(
            graph.parameters(graph.parent(id)?).position(|it| it == id).map_or(-1, |it| it as i64),
        ),
        "IsOut" => has(Modifiers::OUT),
        "IsIn" => has(Modifiers::IN),
        "IsRetval" => false.into(),
        "IsOptional" | "HasDefaultValue" => {
            graph.parameter(id).is_some_and(|it| it.default.is_some()).into()
        }
        "IsPublic" => is(Accessibility::Public),
        "IsPrivate" => is(Accessibility::Private),
        "IsFamily" => is(Accessibility::Protected),
        "IsAssembly" => is(Accessibility::Internal),
        "IsFamilyOrAssembly" => is(Accessibility::ProtectedInternal),
        "IsFamilyAndAssembly" => is(Accessibility::PrivateProtected),
        "IsStatic" => has(Modifiers::STATIC),
        "IsAbstract" => has(Modifiers::ABSTRACT),
        "IsLiteral" => has(Modifiers::CONST),
        "IsInitOnly" => has(Modifiers::READONLY),
        "IsVirtual" | "IsFinal" => {
            let is_open = decl.has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE)
                && !decl.has(Modifiers::SEALED);
            let why = Unknown {
                reason: Reason::UnknownSupertype(graph.declaring_type(id)?),
                ..evaluator.unknown()
            };
            why.unless(graph.is_virtual_in_il(id).and((name == "IsVirtual" || !is_open).into()))
                .into()
        }
        "IsConstructor" => (decl.kind == DeclKind::Method(MethodKind::Constructor)).into(),
        "IsSpecialName" => (decl.kind.is_method()
            && !matches!(
                decl.kind,
                DeclKind::Method(MethodKind::Ordinary | MethodKind::Finalizer)
            ))
        .into(),
        "IsGenericMethod" | "IsGenericMethodDefinition" => {
            graph.type_parameters(id).next().is_some().into()
        }
        "CanRead" => graph.getter(id).is_some().into(),
        "CanWrite" => graph.setter(id).is_some().into(),
        "GetMethod" | "SetMethod" | "AddMethod" | "RemoveMethod" => {
            optional(evaluator, accessor(evaluator, id, name))
        }
        "Attributes" if decl.kind == DeclKind::Field => field_attributes(evaluator, id)?,
        _ => return None,
    })
}

pub(super) fn call(evaluator: &mut Evaluator<'_>, id: DeclId, call: &Call) -> Option<Value> {
    let graph = evaluator.graph;
    Some(match (call.name.as_str(), &call.arguments[..]) {
        ("GetParameters" | "GetIndexParameters", []) => array(evaluator, graph.parameters(id)),
        (
            name @ ("GetGetMethod" | "GetSetMethod" | "GetAddMethod" | "GetRemoveMethod"),
            arguments,
        ) => {
            let takes_any = arguments.first().map_or(Some(false), Value::as_bool)?;
            let found = accessor(evaluator, id, name.strip_prefix("Get")?);
            optional(
                evaluator,
                found.filter(|&it| takes_any || graph[it].accessibility == Accessibility::Public),
            )
        }
        ("GetBaseDefinition", []) => {
            let root = std::iter::successors(Some(id), |&it| graph.overridden(it)).last()?;
            (!graph[root].has(Modifiers::OVERRIDE)).then(|| element(evaluator, root))?
        }
        (name @ ("GetTypes" | "GetExportedTypes"), []) => {
            all_types(evaluator, id, name == "GetExportedTypes")?
        }
        ("GetName", []) if graph[id].kind == DeclKind::Assembly => {
            Value::record([("Name", graph[id].name.as_str().into())])
        }
        _ => return None,
    })
}

fn accessor(evaluator: &Evaluator<'_>, member: DeclId, property: &str) -> Option<DeclId> {
    let graph = evaluator.graph;
    let kind = match property {
        "SetMethod" => return graph.setter(member),
        "GetMethod" => AccessorKind::Get,
        "AddMethod" => AccessorKind::Add,
        _ => AccessorKind::Remove,
    };
    graph
        .accessors(member)
        .find(|&it| graph[it].kind == DeclKind::Method(MethodKind::Accessor(kind)))
}

/// Only a project is known whole.
fn all_types(evaluator: &mut Evaluator<'_>, assembly: DeclId, only_public: bool) -> Option<Value> {
    let graph = evaluator.graph;
    graph.project(assembly.assembly).filter(|_| graph[assembly].kind == DeclKind::Assembly)?;
    // The code may then look at every declaration, and the budget has to grow with those.
    const STEPS_PER_DECLARATION: u64 = 200;
    evaluator.allow(graph.size(assembly.assembly) as u64 * STEPS_PER_DECLARATION);
    let is_public =
        |ty| graph.containers(ty).all(|it| graph[it].accessibility == Accessibility::Public);
    Some(array(
        evaluator,
        graph.types(assembly.assembly).filter(|&ty| !only_public || is_public(ty)),
    ))
}

fn field_attributes(evaluator: &Evaluator<'_>, field: DeclId) -> Option<Value> {
    let (graph, decl) = (evaluator.graph, &evaluator.graph[field]);
    let ty = graph.find_type(evaluator.project, "System.Reflection.FieldAttributes".into())?;
    let access = match decl.accessibility {
        Accessibility::Private => 1,
        Accessibility::PrivateProtected => 2,
        Accessibility::Internal => 3,
        Accessibility::Protected => 4,
        Accessibility::ProtectedInternal => 5,
        Accessibility::Public => 6,
    };
    let flags =
        [(Modifiers::STATIC, 0x10), (Modifiers::READONLY, 0x20), (Modifiers::CONST, 0x8040)];
    let value = flags.iter().filter(|it| decl.has(it.0)).fold(access, |all, it| all | it.1);
    Some(Value::Enum { ty, value })
}
