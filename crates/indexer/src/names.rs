//! The names of declarations and types: for reflection, for documentation ids, and for people.

use std::borrow::Cow;
use std::fmt::Write;

use aspectlint_summary::{Modifiers, Name};

use crate::{DeclId, DeclKind, Graph, MethodKind, Type};

/// `ValueTuple` holds this many items, and the rest in one more.
const TUPLE_WIDTH: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// ``System.Collections.Generic.List{`0}``
    DocumentationId,
    /// `System.Collections.Generic.List<T>`, as in the names of explicit implementations.
    Qualified,
    /// `List<T>`, with keywords.
    Short,
}

impl Graph {
    /// A type's reflection name, ``Ns.Outer`1+Inner``. Anything else has its plain name.
    pub fn full_name(&self, id: DeclId) -> Name {
        self.info(id).map_or(self[id].name, |info| info.full_name)
    }

    /// The full name of the namespace that a declaration is or is in.
    pub fn namespace_name(&self, id: DeclId) -> Name {
        let namespace = self.containers(id).find(|&it| self[it].kind == DeclKind::Namespace);
        namespace.map_or(crate::name!(""), |it| self[it].name)
    }

    /// The name in the compiled assembly: ``List`1``, `.ctor`, `System.IDisposable.Dispose`.
    pub fn metadata_name(&self, id: DeclId) -> Cow<'static, str> {
        let name = self[id].name.as_str();
        if let Some(info) = self.info(id) {
            return info.full_name.as_str().rsplit(['.', '+']).next().unwrap_or(name).into();
        }
        let Some(interface) = self.explicit_interface(id) else { return name.into() };
        let mut text = String::new();
        self.write_type(&mut text, &interface, Notation::Qualified);
        format!("{text}.{name}").into()
    }

    /// The documentation-comment id. Those of an assembly and a module are `A:Name` and
    /// `A:Name/module`, since C# defines none.
    pub fn doc_id(&self, id: DeclId) -> String {
        let decl = &self[id];
        let parent = self.parent(id).unwrap_or(id);
        let prefix = match decl.kind {
            DeclKind::Assembly => return format!("A:{}", decl.name),
            DeclKind::Module => return format!("A:{}/module", decl.name),
            DeclKind::Namespace => return format!("N:{}", decl.name),
            DeclKind::Parameter => return format!("{}/{}", self.doc_id(parent), decl.name),
            DeclKind::ReturnValue => return self.doc_id(parent) + "/return",
            DeclKind::Type(_) => return format!("T:{}", self.full_name(id).replace('+', ".")),
            DeclKind::Field => 'F',
            DeclKind::Property => 'P',
            DeclKind::Event => 'E',
            DeclKind::Method(_) => 'M',
        };
        let owner = self.declaring_type(id).map(|ty| self.full_name(ty)).unwrap_or_default();
        let mut text = format!("{prefix}:{}.", owner.replace('+', "."));
        let is_qualified = self.member(id).is_some_and(|it| it.explicit_interface.is_some());
        text.extend(self.metadata_name(id).chars().map(|letter| match letter {
            '.' => '#',
            '<' if is_qualified => '{',
            '>' if is_qualified => '}',
            other => other,
        }));
        match self.type_parameters(id).count() {
            0 => {}
            arity => _ = write!(text, "``{arity}"),
        }
        if self.parameters(id).next().is_some() {
            self.write_parameters(&mut text, id, Notation::DocumentationId);
        }
        if matches!(decl.name.as_str(), "op_Implicit" | "op_Explicit" | "op_CheckedExplicit") {
            text.push('~');
            self.write_type(&mut text, &self.type_of(id), Notation::DocumentationId);
        }
        text
    }

    /// The name for messages, without the namespace: `Till.Open(int)`.
    pub fn display_name(&self, id: DeclId) -> String {
        let decl = &self[id];
        let parent = self.parent(id).unwrap_or(id);
        match (decl.kind, self.declaring_type(id)) {
            (DeclKind::Parameter, _) => format!("{} of {}", decl.name, self.display_name(parent)),
            (DeclKind::ReturnValue, _) => {
                format!("the return value of {}", self.display_name(parent))
            }
            (_, Some(ty)) => format!("{}.{}", self.display_name(ty), self.own_display_name(id)),
            (_, None) => self.own_display_name(id),
        }
    }

    /// The name for a list under its container: `Open(int)`.
    pub fn own_display_name(&self, id: DeclId) -> String {
        let decl = &self[id];
        let mut text = String::new();
        if let Some(interface) = self.explicit_interface(id) {
            self.write_type(&mut text, &interface, Notation::Short);
            text.push('.');
        }
        match (decl.kind, self.declaring_type(id)) {
            (DeclKind::Method(MethodKind::Constructor), Some(ty)) => text.push_str(&self[ty].name),
            (DeclKind::Method(MethodKind::StaticConstructor), _) => text.push_str("cctor"),
            (DeclKind::ReturnValue, _) => text.push_str("return"),
            _ => text.push_str(&decl.name),
        }
        let type_parameters: Vec<_> = self.type_parameters(id).map(|it| it.name.as_str()).collect();
        if !type_parameters.is_empty() {
            _ = write!(text, "<{}>", type_parameters.join(", "));
        }
        if (decl.kind.is_method() && !decl.kind.is_accessor()) || self.is_indexer(id) {
            self.write_parameters(&mut text, id, Notation::Short);
        }
        text
    }

    /// A type as C# programmers write it: `List<int>`.
    pub fn display_type(&self, ty: &Type) -> String {
        let mut text = String::new();
        self.write_type(&mut text, ty, Notation::Short);
        text
    }

    /// A type with its namespaces: `System.Collections.Generic.List<System.Int32>`.
    pub fn qualified_type(&self, ty: &Type) -> String {
        let mut text = String::new();
        self.write_type(&mut text, ty, Notation::Qualified);
        text
    }

    pub fn is_indexer(&self, id: DeclId) -> bool {
        self[id].kind == DeclKind::Property && self.parameters(id).next().is_some()
    }

    fn write_parameters(&self, text: &mut String, id: DeclId, notation: Notation) {
        text.push('(');
        for (position, parameter) in self.parameters(id).enumerate() {
            if position > 0 {
                text.push_str(notation.separator());
            }
            let passing =
                [(Modifiers::REF, "ref "), (Modifiers::OUT, "out "), (Modifiers::IN, "in ")];
            let passing = passing.iter().find(|it| self[parameter].has(it.0)).map(|it| it.1);
            if notation == Notation::Short {
                text.push_str(passing.unwrap_or_default());
            }
            self.write_type(text, &self.type_of(parameter), notation);
            if notation == Notation::DocumentationId && passing.is_some() {
                text.push('@');
            }
        }
        text.push(')');
    }

    fn write_type(&self, text: &mut String, ty: &Type, notation: Notation) {
        let is_short = notation == Notation::Short;
        match ty {
            Type::Keyword(keyword) if is_short => text.push_str(keyword.spelling()),
            Type::Keyword(keyword) => _ = write!(text, "System.{}", keyword.system_name()),
            Type::Named { def, arguments } => self.write_named(text, *def, arguments, notation),
            Type::Parameter { index, of_method, .. } if notation == Notation::DocumentationId => {
                _ = write!(text, "{}{index}", if *of_method { "``" } else { "`" });
            }
            Type::Parameter { name, .. } => text.push_str(name),
            Type::Array { element, rank } => {
                self.write_type(text, element, notation);
                let has_bounds = notation == Notation::DocumentationId && *rank > 1;
                let dimensions = vec![if has_bounds { "0:" } else { "" }; usize::from(*rank)];
                _ = write!(text, "[{}]", dimensions.join(","));
            }
            Type::Nullable(inner) | Type::Pointer(inner)
                if is_short || matches!(ty, Type::Pointer(_)) =>
            {
                self.write_type(text, inner, notation);
                text.push(if matches!(ty, Type::Pointer(_)) { '*' } else { '?' });
            }
            Type::Nullable(_) | Type::Pointer(_) => {
                text.push_str("System.Nullable");
                self.write_arguments(text, ty.arguments(), notation);
            }
            Type::Tuple(items) if is_short => self.write_list(text, items, ['(', ')'], notation),
            Type::Tuple(items) => {
                text.push_str("System.ValueTuple");
                let (first, rest) = items.split_at(items.len().min(TUPLE_WIDTH));
                let rest = (!rest.is_empty()).then(|| Type::Tuple(rest.to_vec().into()));
                let items: Vec<Type> = first.iter().cloned().chain(rest).collect();
                self.write_arguments(text, &items, notation);
            }
            Type::FunctionPointer(items) => {
                text.push_str("delegate*");
                self.write_arguments(text, items, notation);
            }
            Type::Unbound { spelling, arguments } => {
                text.push_str(spelling);
                self.write_arguments(text, arguments, notation);
            }
        }
    }

    fn write_named(&self, text: &mut String, def: DeclId, arguments: &[Type], notation: Notation) {
        let own_count = self.type_parameters(def).count();
        let (outer_arguments, own) = arguments.split_at(arguments.len().saturating_sub(own_count));
        let namespace = self.namespace_name(def);
        if let Some(outer) = self.declaring_type(def) {
            self.write_named(text, outer, outer_arguments, notation);
            text.push('.');
        } else if notation != Notation::Short && !namespace.is_empty() {
            _ = write!(text, "{namespace}.");
        }
        text.push_str(&self[def].name);
        self.write_arguments(text, own, notation);
    }

    fn write_arguments(&self, text: &mut String, arguments: &[Type], notation: Notation) {
        let brackets = if notation == Notation::DocumentationId { ['{', '}'] } else { ['<', '>'] };
        if !arguments.is_empty() {
            self.write_list(text, arguments, brackets, notation);
        }
    }

    fn write_list(
        &self,
        text: &mut String,
        types: &[Type],
        brackets: [char; 2],
        notation: Notation,
    ) {
        text.push(brackets[0]);
        for (position, ty) in types.iter().enumerate() {
            if position > 0 {
                text.push_str(notation.separator());
            }
            self.write_type(text, ty, notation);
        }
        text.push(brackets[1]);
    }
}

impl Notation {
    fn separator(self) -> &'static str {
        if self == Self::Short { ", " } else { "," }
    }
}
