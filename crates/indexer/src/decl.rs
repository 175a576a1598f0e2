//! One node of the graph.

use aspectlint_summary::{AccessorKind, Modifiers, Name, TypeKind};

use crate::{AssemblyId, Location};

/// Within an assembly, ids follow source order, and a member's id is above its container's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclId {
    pub assembly: AssemblyId,
    /// The place among the assembly's *heads*, which are itself, its module, its namespaces and its
    /// types. A member has that of its type.
    pub(crate) head: u32,
    /// Zero for a head, and otherwise the place among what lies in the type.
    pub(crate) index: u32,
}

impl DeclId {
    pub(crate) fn of_head(assembly: AssemblyId, head: u32) -> Self {
        Self { assembly, head, index: 0 }
    }

    /// Another declaration in the same type.
    pub(crate) fn sibling(self, index: u32) -> Self {
        Self { index, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Decl {
    pub kind: DeclKind,
    /// The metadata name without arity or explicit interface: `List`, `.ctor`, `get_Size`.
    /// A namespace has its full name, and a return value an empty one.
    pub name: Name,
    /// Those written on any part, and those that the language implies: a constant is static, an
    /// interface method is abstract or virtual, and an accessor has its property's.
    pub modifiers: Modifiers,
    pub accessibility: Accessibility,
    pub implicit: Option<Implicit>,
    /// The name. An implicit declaration has that of what brings it about.
    pub location: Location,
    /// For a head another head, and otherwise an index in the same type.
    pub(crate) parent: u32,
    /// One past its last accessor or parameter. A head does not know its end.
    pub(crate) end: u32,
    pub(crate) source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclKind {
    Assembly,
    Module,
    Namespace,
    Type(TypeKind),
    Field,
    /// Indexers too.
    Property,
    Event,
    Method(MethodKind),
    Parameter,
    /// Every method but a constructor has one, void or not.
    ReturnValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MethodKind {
    Ordinary,
    Constructor,
    StaticConstructor,
    Finalizer,
    Operator,
    Accessor(AccessorKind),
}

/// Why the compiler emits a declaration that nobody wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implicit {
    /// The default constructor, or the static one that runs initializers.
    Constructor,
    /// Of a field-like event or a positional property. `get;` is written, so it is not one.
    Accessor,
    BackingField,
    /// `Equals`, `ToString` and the like, and the properties of positional parameters.
    RecordMember,
    /// What holds top-level statements.
    EntryPoint,
    /// A setter's `value`, or an accessor's copy of an indexer's parameter.
    Parameter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accessibility {
    Private,
    PrivateProtected,
    Protected,
    Internal,
    ProtectedInternal,
    Public,
}

/// How to find what a declaration was lowered from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    None,
    Member(MemberSource),
    Parameter(ParameterSlot),
}

/// A member in the file of the declaration's location.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemberSource {
    pub(crate) type_index: u32,
    pub(crate) index: u32,
    /// Whether `index` counts the type's synthetic members rather than the written ones.
    pub(crate) is_synthetic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ParameterSlot {
    Written(u32),
    /// The receiver of an extension block.
    Receiver,
    Value,
}

impl DeclKind {
    pub fn is_type(self) -> bool {
        matches!(self, Self::Type(_))
    }

    /// Constructors and accessors too.
    pub fn is_method(self) -> bool {
        matches!(self, Self::Method(_))
    }

    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Method(MethodKind::Constructor | MethodKind::StaticConstructor))
    }

    pub fn is_accessor(self) -> bool {
        matches!(self, Self::Method(MethodKind::Accessor(_)))
    }

    pub fn is_member(self) -> bool {
        matches!(self, Self::Field | Self::Property | Self::Event | Self::Method(_))
    }

    /// The word for it in messages.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Assembly => "assembly",
            Self::Module => "module",
            Self::Namespace => "namespace",
            Self::Type(TypeKind::Class) => "class",
            Self::Type(TypeKind::Struct) => "struct",
            Self::Type(TypeKind::Interface) => "interface",
            Self::Type(TypeKind::Enum) => "enum",
            Self::Type(TypeKind::Delegate) => "delegate",
            Self::Field => "field",
            Self::Property => "property",
            Self::Event => "event",
            Self::Method(MethodKind::Constructor | MethodKind::StaticConstructor) => "constructor",
            Self::Method(_) => "method",
            Self::Parameter => "parameter",
            Self::ReturnValue => "return value",
        }
    }
}

impl Decl {
    pub fn has(&self, modifiers: Modifiers) -> bool {
        self.modifiers.intersects(modifiers)
    }
}

impl Accessibility {
    pub(crate) fn written(modifiers: Modifiers) -> Option<Self> {
        let has = |flag| modifiers.contains(flag);
        Some(match () {
            () if has(Modifiers::PUBLIC) => Self::Public,
            () if has(Modifiers::PROTECTED | Modifiers::INTERNAL) => Self::ProtectedInternal,
            () if has(Modifiers::PROTECTED | Modifiers::PRIVATE) => Self::PrivateProtected,
            () if has(Modifiers::PROTECTED) => Self::Protected,
            () if has(Modifiers::INTERNAL) || has(Modifiers::FILE) => Self::Internal,
            () if has(Modifiers::PRIVATE) => Self::Private,
            () => return None,
        })
    }
}
