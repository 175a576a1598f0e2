//! Writes a summary as text that can be compared with its source by eye.

use aspectlint_summary::*;

pub(crate) fn summary(summary: &FileSummary) -> String {
    let mut lines: Vec<_> = summary.attributes.iter().map(attribute).collect();
    let mut names: Vec<String> = Vec::new();
    for ty in &summary.types {
        let outer = match ty.parent {
            Some(parent) => format!("{}+", names[parent as usize]),
            None => match summary.scopes[ty.scope as usize].namespace.as_str() {
                "" => String::new(),
                namespace => format!("{namespace}."),
            },
        };
        let name = format!("{outer}{}{}", ty.name, type_parameters(&ty.type_parameters));
        lines.extend(ty.attributes.iter().map(attribute));
        let bases = enclose(" : ", &ty.bases, type_ref, "");
        lines.push(format!("{}{:?} {name}{bases}", modifiers(ty.modifiers), ty.kind));
        lines.extend(ty.members.iter().map(member));
        names.push(name);
    }
    lines.join("\n") + "\n"
}

fn member(member: &Member) -> String {
    let accessor = |it: &Accessor| format!("{}{:?}", prefix(&it.attributes, it.modifiers), it.kind);
    let parameter = |it: &Parameter| {
        let prefix = prefix(&it.attributes, it.modifiers);
        format!("{prefix}{} {}{}", type_ref(&it.ty), it.name, value(&it.default))
    };
    format!(
        "    {}{:?} {} {}{}{}{}{}{}",
        prefix(&member.attributes, member.modifiers),
        member.kind,
        type_ref(&member.ty),
        member.explicit_interface.as_ref().map_or(String::new(), |it| type_ref(it) + "."),
        member.name,
        type_parameters(&member.type_parameters),
        enclose("(", &member.parameters, parameter, ")"),
        enclose(" { ", &member.accessors, accessor, " }"),
        value(&member.constant),
    )
}

fn prefix(attributes: &[Attribute], written: Modifiers) -> String {
    join(attributes, "", |it| attribute(it) + " ") + &modifiers(written)
}

fn modifiers(modifiers: Modifiers) -> String {
    modifiers.iter_names().map(|(name, _)| name.to_lowercase() + " ").collect()
}

fn type_parameters(parameters: &[TypeParameter]) -> String {
    let one = |it: &TypeParameter| {
        format!("{}{}", it.name, if it.is_value_type { ": struct" } else { "" })
    };
    enclose("<", parameters, one, ">")
}

fn attribute(attribute: &Attribute) -> String {
    let target = attribute.target.map_or(String::new(), |target| format!("{target:?}: "));
    let arguments = attribute.arguments.iter().map(|argument| expr(&argument.value));
    let properties = attribute.properties.iter().map(|(name, it)| format!("{name} = {}", expr(it)));
    let values: Vec<_> = arguments.chain(properties).collect();
    format!("[{target}{}{}]", type_ref(&attribute.name), enclose("(", &values, String::clone, ")"))
}

fn value(value: &Option<Box<Expr>>) -> String {
    value.as_ref().map_or(String::new(), |value| format!(" = {}", expr(value)))
}

fn expr(value: &Expr) -> String {
    match &value.kind {
        ExprKind::Literal(Literal::Int(value)) => value.to_string(),
        ExprKind::Literal(Literal::String(text)) => format!("{text:?}"),
        ExprKind::Literal(other) => format!("{other:?}"),
        ExprKind::Cast { ty, operand } => format!("({}){}", type_ref(ty), expr(operand)),
        ExprKind::TypeOf(ty) => format!("typeof({})", type_ref(ty)),
        ExprKind::Array { element, items } => {
            format!("new {}[] {{ {} }}", type_ref(element), join(items, ", ", expr))
        }
        other => format!("{other:?}"),
    }
}

/// `::` is short for `global::`.
fn type_ref(ty: &TypeRef) -> String {
    match ty {
        TypeRef::Keyword(keyword) => keyword.spelling().into(),
        TypeRef::Named { qualifier, segments } => {
            let segment =
                |it: &Segment| format!("{}{}", it.name, enclose("<", &it.arguments, type_ref, ">"));
            let qualifier = qualifier.map_or(String::new(), |it| it.replace("global", "::"));
            qualifier + &join(segments, ".", segment)
        }
        TypeRef::Array { element, rank } => format!("{}[{rank}]", type_ref(element)),
        TypeRef::Nullable(inner) => type_ref(inner) + "?",
        TypeRef::Pointer(inner) => type_ref(inner) + "*",
        TypeRef::Tuple(types) => enclose("(", types, type_ref, ")"),
        TypeRef::FunctionPointer(types) => enclose("delegate*<", types, type_ref, ">"),
        TypeRef::Omitted => "_".into(),
    }
}

fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn enclose<T>(open: &str, items: &[T], show: impl Fn(&T) -> String, close: &str) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("{open}{}{close}", join(items, ", ", show))
    }
}
