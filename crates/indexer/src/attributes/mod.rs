//! Attributes: the declaration that each ends up on, its class, and its arguments.

mod placement;
mod table;

use aspectlint_summary::{Attribute, Name};

use crate::{AssemblyId, Constant, DeclId, Graph, Location, Site, name};

pub use table::AttributeKind;
pub(crate) use table::{AttributeTable, Entry, bind_attributes};

/// Within an assembly, ids follow their owners, and on one owner the order of writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId {
    pub assembly: AssemblyId,
    /// That of its owner. See [`DeclId`].
    head: u32,
    /// Whether it is among those inside a type, rather than those on the assembly's heads.
    is_inner: bool,
    index: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments {
    /// The constructor's, in the order of its parameters. A `params` list is not gathered.
    pub positional: Vec<Constant>,
    pub named: Vec<(Name, Constant)>,
}

/// An assembly-level attribute in a file that no project compiles, bound as if the project
/// nearest to the file did.
#[derive(Clone, Copy, Debug)]
pub struct StrayAttribute {
    pub class: DeclId,
    pub location: Location,
}

impl Arguments {
    pub fn get(&self, name: &str) -> Option<&Constant> {
        self.named.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// The positional arguments with each array spread out, as a `params` parameter takes them.
    pub fn flattened(&self) -> impl Iterator<Item = &Constant> {
        self.positional.iter().flat_map(|value| match value {
            Constant::Array(items) => items,
            single => std::slice::from_ref(single),
        })
    }
}

impl Graph {
    /// A declaration's attributes whose class is, or derives from, the one with this name.
    pub fn attributes_of_class(
        &self,
        owner: DeclId,
        full_name: Name,
    ) -> impl Iterator<Item = AttributeId> {
        self.attributes(owner).filter(move |&it| {
            self.attribute_class(it).is_some_and(|class| self.is_a(class, full_name))
        })
    }

    pub fn attribute_owner(&self, id: AttributeId) -> DeclId {
        self.entry(id).owner
    }

    /// None when no visible type has that name.
    pub fn attribute_class(&self, id: AttributeId) -> Option<DeclId> {
        self.entry(id).class
    }

    /// False when its class is `[Conditional]` and the project defines none of those symbols.
    pub fn is_attribute_emitted(&self, id: AttributeId) -> bool {
        let Some((class, project)) = self.attribute_class(id).zip(self.project(id.assembly)) else {
            return true;
        };
        let conditional = name!("System.Diagnostics.ConditionalAttribute");
        let conditions =
            self.class_chain(class).flat_map(|it| self.attributes_of_class(it, conditional));
        let mut symbols =
            conditions.filter_map(|it| self.arguments(it).positional.first()?.as_str()).peekable();
        symbols.peek().is_none()
            || symbols.any(|symbol| project.constants.iter().any(|it| it == symbol))
    }

    pub fn attribute_syntax(&self, id: AttributeId) -> &Attribute {
        &self.entry(id).syntax
    }

    pub fn attribute_site(&self, id: AttributeId) -> Site {
        self.entry(id).site
    }

    /// Compiled attributes have no text, but each still has a location of its own.
    pub fn attribute_location(&self, id: AttributeId) -> Location {
        let entry = self.entry(id);
        let mut span = entry.syntax.span;
        if span.is_compiled() {
            let number = self.attribute_number(id);
            (span.start, span.end) = (number, number);
        }
        Location { file: entry.site.file, span }
    }

    pub fn arguments(&self, id: AttributeId) -> &Arguments {
        let Entry { site, syntax, class, arguments, .. } = self.entry(id);
        arguments.get_or_init(|| {
            let mut written: Vec<_> = syntax.arguments.iter().enumerate().collect();
            if let Some(names) = class.and_then(|class| self.constructor_taking(class, syntax)) {
                let slot = |name| names.iter().position(|&it| Some(it) == name);
                written
                    .sort_by_key(|(position, argument)| slot(argument.name).unwrap_or(*position));
            }
            let evaluate = |value| self.evaluate_constant(*site, value);
            Arguments {
                positional: written.iter().map(|(_, argument)| evaluate(&argument.value)).collect(),
                named: syntax
                    .properties
                    .iter()
                    .map(|(name, value)| (*name, evaluate(value)))
                    .collect(),
            }
        })
    }

    /// The parameter names of a constructor that has every name which the arguments use.
    fn constructor_taking(&self, class: DeclId, attribute: &Attribute) -> Option<Vec<Name>> {
        let used = || attribute.arguments.iter().filter_map(|argument| argument.name);
        used().next()?;
        let constructors = self.members_named(class, name!(".ctor")).iter();
        constructors
            .map(|&it| {
                self.parameters(it).map(|parameter| self[parameter].name).collect::<Vec<_>>()
            })
            .find(|names| used().all(|name| names.contains(&name)))
    }
}
