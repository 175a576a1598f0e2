//! `IAttribute` and its arguments.

use aspectlint_indexer::{AttributeId, Constant, Type};
use aspectlint_summary::Name;

use super::{Attribute, as_type, declaration, of_type};
use crate::{Call, Evaluator, Item, ListKind, Value, Verdict};

pub(super) fn get(evaluator: &mut Evaluator<'_>, id: AttributeId, name: &str) -> Option<Value> {
    let graph = evaluator.graph;
    Some(match name {
        "Type" => of_type(type_of(evaluator, id)),
        "ContainingDeclaration" => declaration(graph.attribute_owner(id)),
        "ConstructorArguments" => Value::sequence(
            evaluator.constructor_arguments(id)?.iter().map(|it| typed_constant(&it.1)),
        ),
        "NamedArguments" => {
            let entry = |(name, value): &(Name, Constant)| {
                Item::certain(Value::record([
                    ("Key", name.as_str().into()),
                    ("Value", typed_constant(value)),
                ]))
            };
            Value::list(ListKind::Dictionary, graph.arguments(id).named.iter().map(entry).collect())
        }
        _ => return None,
    })
}

pub(super) fn call(evaluator: &mut Evaluator<'_>, id: AttributeId, call: &Call) -> Option<Value> {
    Some(match (call.name.as_str(), &call.arguments[..]) {
        ("Construct", []) => evaluator.construct_attribute(id),
        ("TryGetNamedArgument", [Value::String(name), _]) => {
            let found = evaluator.graph.arguments(id).get(name);
            found.into_iter().for_each(|it| call.set_output(1, typed_constant(it)));
            found.is_some().into()
        }
        ("GetArgumentValue", [Value::String(name), default @ ..]) => {
            match (argument_value(evaluator, id, name)?, default) {
                (Some(value), _) => value,
                (None, [default]) => default.clone(),
                (None, _) => evaluator.default_of(call.type_arguments.first()?),
            }
        }
        ("TryGetArgumentValue", [Value::String(name), _]) => {
            let found = argument_value(evaluator, id, name)?;
            found.iter().for_each(|it| call.set_output(1, it.clone()));
            found.is_some().into()
        }
        _ => return None,
    })
}

/// A named or positional argument, whatever its case. None if the constructor is not known.
fn argument_value(
    evaluator: &mut Evaluator<'_>,
    id: AttributeId,
    name: &str,
) -> Option<Option<Value>> {
    let find = |arguments: &[(Name, Constant)]| {
        let found = arguments.iter().find(|it| it.0.eq_ignore_ascii_case(name));
        found.map(|it| plain_value(&it.1))
    };
    match find(&evaluator.graph.arguments(id).named) {
        None => Some(find(&evaluator.constructor_arguments(id)?)),
        found => Some(found),
    }
}

fn plain_value(constant: &Constant) -> Value {
    if let Constant::Type(ty) = constant { of_type(ty.clone()) } else { constant.into() }
}

pub(super) fn is_of_type(evaluator: &Evaluator<'_>, id: AttributeId, wanted: &Type) -> Verdict {
    let graph = evaluator.graph;
    let own = type_of(evaluator, id);
    // An attribute of a library that is not available goes by its name, with or without suffix.
    let short = |ty: &Type| {
        let name = evaluator.simple_name(ty);
        name.strip_suffix("Attribute").unwrap_or(name)
    };
    match (own.def(), wanted.def()) {
        (Some(class), Some(wanted)) if graph.is_a(class, graph.full_name(wanted)) => Ok(true),
        (None, _) | (_, None) if short(&own) == short(wanted) => Ok(true),
        (Some(class), None)
            if graph.unbound_base(class).is_none()
                && short(wanted).len() < evaluator.simple_name(wanted).len() =>
        {
            Ok(false)
        }
        _ => evaluator.converts(&own, wanted),
    }
}

/// `GetAllAttributesOfType` and `GetDeclarationsWithAttribute`.
pub(super) fn search(evaluator: &mut Evaluator<'_>, call: &Call) -> Option<Value> {
    let graph = evaluator.graph;
    let generic = call.type_arguments.first();
    let wanted = generic.cloned().or_else(|| as_type(evaluator, call.arguments.first()?))?;
    let is_for_owners = call.name == "GetDeclarationsWithAttribute";
    let predicate =
        call.arguments.iter().find(|it| matches!(it, Value::Function(_) | Value::Unknown(_)));
    let with_derived = call.arguments.iter().find_map(Value::as_bool).unwrap_or(is_for_owners);
    let mut items = Vec::new();
    for &id in graph.all_attributes(evaluator.project) {
        evaluator.spend(1);
        let is_exact =
            || evaluator.simple_name(&type_of(evaluator, id)) == evaluator.simple_name(&wanted);
        let mut verdict =
            if with_derived || is_exact() { is_of_type(evaluator, id, &wanted) } else { Ok(false) };
        if let Some(predicate) = predicate.filter(|_| verdict != Ok(false)) {
            let attribute = if generic.is_some() {
                evaluator.construct_attribute(id)
            } else {
                Value::host(Attribute(id))
            };
            verdict = crate::and(verdict, evaluator.test(predicate, vec![attribute]));
        }
        let value = if is_for_owners {
            declaration(graph.attribute_owner(id))
        } else {
            Value::host(Attribute(id))
        };
        items.extend(Item::certain(value).provided(verdict));
    }
    items.dedup_by(|next, kept| next.value.is_identical(&kept.value) && kept.doubt.is_none());
    Some(Value::list(ListKind::Sequence, items))
}

fn type_of(evaluator: &Evaluator<'_>, id: AttributeId) -> Type {
    let graph = evaluator.graph;
    let Some(class) = graph.attribute_class(id) else {
        return match graph.bind_type(graph.attribute_site(id), &graph.attribute_syntax(id).name) {
            Type::Unbound { spelling, arguments } if !spelling.ends_with("Attribute") => {
                Type::Unbound { spelling: format!("{spelling}Attribute").into(), arguments }
            }
            ty => ty,
        };
    };
    graph.type_of(class)
}

pub(super) fn typed_constant(constant: &Constant) -> Value {
    let (value, values) = match constant {
        Constant::Type(ty) => (of_type(ty.clone()), Value::Null),
        Constant::Enum { value, .. } => (Value::Int(*value), Value::Null),
        Constant::Array(items) => {
            (constant.into(), Value::sequence(items.iter().map(typed_constant)))
        }
        _ => (constant.into(), Value::Null),
    };
    Value::record([("IsArray", (!values.is_null()).into()), ("Value", value), ("Values", values)])
}
