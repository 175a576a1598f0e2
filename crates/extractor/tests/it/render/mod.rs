//! Summaries as short texts that tests can compare.

pub(crate) mod code;

use aspectlint_summary::*;

/// Each declaration and problem, with ` | ` between them.
pub(crate) fn file(summary: &FileSummary) -> String {
    let mut items =
        Vec::from_iter(summary.global_usings.iter().map(|it| format!("global {}", using(it))));
    for (index, scope) in summary.scopes.iter().enumerate() {
        let prefix = namespace(summary, index as u32);
        items.extend(scope.usings.iter().map(|it| format!("{prefix}{}", using(it))));
    }
    items.extend(summary.attributes.iter().map(attribute));
    items.extend(summary.top_level_statements.map(|span| format!("statements@{}", span.line)));
    for declared in &summary.types {
        items.push(words([
            join(&declared.attributes, " ", attribute),
            modifiers(declared.modifiers),
            lower(declared.kind),
            type_name(summary, declared) + &type_parameters(&declared.type_parameters),
            around(": ", join(&declared.bases, ", ", ty), ""),
            around("{ ", join(&declared.members, "; ", member), " }"),
        ]));
    }
    items.extend(summary.problems.iter().map(|it| format!("{:?}@{}", it.kind, it.span.line)));
    items.join(" | ")
}

pub(crate) fn member(member: &Member) -> String {
    let extension = member.extension.iter().map(|it| {
        format!("extension{}({})", type_parameters(&it.type_parameters), parameter(&it.receiver))
    });
    let interface: String = member.explicit_interface.iter().map(|it| ty(it) + ".").collect();
    let accessor = |it: &Accessor| {
        let attributes = join(&it.attributes, " ", attribute);
        words([
            attributes,
            modifiers(it.modifiers),
            lower(it.kind),
            it.code.map(lower_kind).unwrap_or_default(),
        ])
    };
    words([
        extension.collect(),
        join(&member.attributes, " ", attribute),
        modifiers(member.modifiers),
        lower(member.kind),
        if member.ty == TypeRef::Omitted { String::new() } else { ty(&member.ty) },
        format!("{interface}{}{}", member.name, type_parameters(&member.type_parameters))
            + &around("(", join(&member.parameters, ", ", parameter), ")"),
        around("{", join(&member.accessors, ", ", accessor), "}"),
        member.constant.iter().map(|it| format!("= {}", code::expr(it))).collect(),
        member.code.map(lower_kind).unwrap_or_default(),
    ])
}

pub(crate) fn ty(written: &TypeRef) -> String {
    match written {
        TypeRef::Keyword(keyword) => keyword.spelling().to_owned(),
        TypeRef::Named { qualifier, segments } => {
            let qualifier: String = qualifier.iter().map(|it| format!("{it}::")).collect();
            qualifier + &join(segments, ".", |it| generic(it.name, &it.arguments))
        }
        TypeRef::Array { element, rank } => format!("array{rank}({})", ty(element)),
        TypeRef::Nullable(inner) => ty(inner) + "?",
        TypeRef::Pointer(inner) => ty(inner) + "*",
        TypeRef::Tuple(elements) => format!("({})", join(elements, ", ", ty)),
        TypeRef::FunctionPointer(types) => format!("fn<{}>", join(types, ", ", ty)),
        TypeRef::Omitted => "_".to_owned(),
    }
}

pub(crate) fn join<T>(items: &[T], separator: &str, render: impl Fn(&T) -> String) -> String {
    items.iter().map(render).collect::<Vec<_>>().join(separator)
}

fn generic(name: Name, arguments: &[TypeRef]) -> String {
    name.to_string() + &around("<", join(arguments, ", ", ty), ">")
}

fn type_name(summary: &FileSummary, declared: &TypeDef) -> String {
    let outer = match declared.parent {
        Some(parent) => type_name(summary, &summary.types[parent as usize]) + "+",
        None => namespace(summary, declared.scope),
    };
    outer + &declared.name
}

fn namespace(summary: &FileSummary, scope: u32) -> String {
    let scope = &summary.scopes[scope as usize];
    let outer = scope.parent.map(|parent| namespace(summary, parent)).unwrap_or_default();
    if scope.namespace.is_empty() { outer } else { format!("{outer}{}.", scope.namespace) }
}

fn using(using: &Using) -> String {
    match using {
        Using::Namespace(name) => format!("using {name}"),
        Using::Static(name) => format!("using static {}", ty(name)),
        Using::Alias(alias, target) => format!("using {alias} = {}", ty(target)),
    }
}

fn attribute(attribute: &Attribute) -> String {
    let target: String = attribute.target.iter().map(|it| lower(it) + ": ").collect();
    let properties =
        attribute.properties.iter().map(|it| format!("{}={}", it.0, code::expr(&it.1)));
    let arguments =
        Vec::from_iter(attribute.arguments.iter().map(code::argument).chain(properties));
    format!("[{target}{}{}]", ty(&attribute.name), around("(", arguments.join(", "), ")"))
}

fn parameter(parameter: &Parameter) -> String {
    words([
        join(&parameter.attributes, " ", attribute),
        modifiers(parameter.modifiers),
        ty(&parameter.ty),
        parameter.name.to_string(),
        parameter.default.iter().map(|it| format!("= {}", code::expr(it))).collect(),
    ])
}

fn type_parameters(parameters: &[TypeParameter]) -> String {
    let one =
        |it: &TypeParameter| format!("{}{}", it.name, if it.is_value_type { ":value" } else { "" });
    around("<", join(parameters, ", ", one), ">")
}

fn modifiers(modifiers: Modifiers) -> String {
    words(modifiers.iter_names().map(|(name, _)| name.to_lowercase()))
}

fn lower_kind(code: Code) -> String {
    lower(code.kind)
}

fn lower(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

fn around(before: &str, text: String, after: &str) -> String {
    if text.is_empty() { text } else { format!("{before}{text}{after}") }
}

fn words(words: impl IntoIterator<Item = String>) -> String {
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
