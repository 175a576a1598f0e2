//! Types and members as they are declared.

use serde::{Deserialize, Serialize};

use crate::{Argument, Expr, Members, Name, Span, TypeRef};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypeDef {
    /// An index into [`FileSummary::scopes`](crate::FileSummary::scopes).
    pub scope: u32,
    /// The type around this one, as an index into [`FileSummary::types`](crate::FileSummary::types).
    pub parent: Option<u32>,
    pub kind: TypeKind,
    /// Without the arity suffix.
    pub name: Name,
    pub modifiers: Modifiers,
    /// Its own only, not those of the types around it.
    pub type_parameters: Box<[TypeParameter]>,
    /// The base class and interfaces, or an enum's underlying type.
    pub bases: Box<[TypeRef]>,
    pub attributes: Box<[Attribute]>,
    /// In source order. A primary constructor comes first and has [`Modifiers::PRIMARY`]; a
    /// delegate has the one method `Invoke`; an enum's members are constant fields.
    pub members: Members,
    /// The name.
    pub span: Span,
    /// The whole declaration, from its first attribute.
    pub extent: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TypeKind {
    Class,
    Struct,
    Interface,
    Enum,
    Delegate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypeParameter {
    pub name: Name,
    /// Whether it is constrained to `struct` or `unmanaged`, which makes `T?` a `Nullable<T>`.
    pub is_value_type: bool,
}

/// One member. `int a, b;` gives two, each with the attributes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub kind: MemberKind,
    /// The metadata name without an explicit interface: `.ctor`, `.cctor`, `Finalize`,
    /// `op_Addition`, and `Item` for an indexer.
    pub name: Name,
    pub modifiers: Modifiers,
    /// The return, field, property or event type. Omitted for constructors and enum members.
    pub ty: TypeRef,
    pub explicit_interface: Option<Box<TypeRef>>,
    pub type_parameters: Box<[TypeParameter]>,
    pub parameters: Box<[Parameter]>,
    pub attributes: Box<[Attribute]>,
    /// `int P => 1;` has a getter with that body. A field-like event has none.
    pub accessors: Box<[Accessor]>,
    /// The C# 14 extension block around the member.
    pub extension: Option<Box<ExtensionBlock>>,
    /// The value of a constant or enum member, where it is written.
    pub constant: Option<Box<Expr>>,
    /// A method's body, or the initializer of a field, property or event. A constructor's starts
    /// at its `: base(...)`; a primary constructor's is the arguments that it gives to the base.
    pub code: Option<Code>,
    /// The name.
    pub span: Span,
    /// The whole declaration, from its first attribute.
    pub extent: Span,
}

impl Member {
    /// A member with nothing but these, whose extent is its name.
    pub fn bare(
        kind: MemberKind,
        name: Name,
        modifiers: Modifiers,
        ty: TypeRef,
        span: Span,
    ) -> Self {
        Self {
            kind,
            name,
            modifiers,
            ty,
            explicit_interface: None,
            type_parameters: Box::default(),
            parameters: Box::default(),
            attributes: Box::default(),
            accessors: Box::default(),
            extension: None,
            constant: None,
            code: None,
            span,
            extent: span,
        }
    }

    /// The attributes that are written on it, on its accessors and on its parameters.
    pub fn all_attributes(&self) -> impl Iterator<Item = &Attribute> {
        let receiver = self.extension.iter().map(|block| &block.receiver);
        let of_parameters = self.parameters.iter().chain(receiver).flat_map(|it| &it.attributes);
        let of_accessors = self.accessors.iter().flat_map(|it| &it.attributes);
        self.attributes.iter().chain(of_accessors).chain(of_parameters)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum MemberKind {
    Method,
    Constructor,
    Finalizer,
    Operator,
    Field,
    Property,
    Indexer,
    Event,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExtensionBlock {
    pub type_parameters: Box<[TypeParameter]>,
    /// Its name is empty where the block gives only a type.
    pub receiver: Parameter,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accessor {
    pub kind: AccessorKind,
    pub modifiers: Modifiers,
    pub attributes: Box<[Attribute]>,
    pub code: Option<Code>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum AccessorKind {
    Get,
    Set,
    Init,
    Add,
    Remove,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: Name,
    /// Any of `REF`, `OUT`, `IN`, `READONLY`, `PARAMS` and `THIS`.
    pub modifiers: Modifiers,
    pub ty: TypeRef,
    pub attributes: Box<[Attribute]>,
    pub default: Option<Box<Expr>>,
    pub span: Span,
}

/// Code that the outline skipped, and that the extractor parses on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Code {
    pub kind: CodeKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum CodeKind {
    /// `{ ... }` or `=> ...;`
    Body,
    /// `: base(...)` or `: this(...)`, and the body after it.
    ChainedBody,
    /// The expression after `=`.
    Initializer,
    /// The `(...)` after the base class of a type with a primary constructor.
    BaseArguments,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attribute {
    pub target: Option<AttributeTarget>,
    /// As written, so possibly without the `Attribute` suffix.
    pub name: TypeRef,
    /// The constructor's arguments.
    pub arguments: Box<[Argument]>,
    /// `Name = value` arguments.
    pub properties: Box<[(Name, Expr)]>,
    /// From the name to the closing parenthesis.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum AttributeTarget {
    Assembly,
    Module,
    Type,
    Method,
    Field,
    Property,
    Event,
    Param,
    Return,
    TypeVar,
}

bitflags::bitflags! {
    /// The modifiers that are written, and a few facts of the same kind.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
    pub struct Modifiers: u32 {
        const PUBLIC = 1;
        const PROTECTED = 1 << 1;
        const INTERNAL = 1 << 2;
        const PRIVATE = 1 << 3;
        const FILE = 1 << 4;
        const STATIC = 1 << 5;
        const ABSTRACT = 1 << 6;
        const VIRTUAL = 1 << 7;
        const OVERRIDE = 1 << 8;
        const SEALED = 1 << 9;
        const NEW = 1 << 10;
        const EXTERN = 1 << 11;
        const ASYNC = 1 << 12;
        const PARTIAL = 1 << 13;
        const READONLY = 1 << 14;
        const CONST = 1 << 15;
        const VOLATILE = 1 << 16;
        const REQUIRED = 1 << 17;
        /// A `ref` struct, parameter, field or return.
        const REF = 1 << 18;
        const OUT = 1 << 19;
        const IN = 1 << 20;
        const PARAMS = 1 << 21;
        const THIS = 1 << 22;
        const RECORD = 1 << 23;
        /// A primary constructor.
        const PRIMARY = 1 << 24;
        /// A method or accessor whose body holds `yield return` or `yield break`.
        const ITERATOR = 1 << 25;
        /// A property whose accessors use the C# 14 `field` keyword.
        const USES_FIELD = 1 << 26;
        /// A field or property whose initializer is the literal `0`, `false`, `null` or `default`.
        const DEFAULT_INITIALIZER = 1 << 27;
    }
}
