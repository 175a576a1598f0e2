//! Types as they are spelled.

use serde::{Deserialize, Serialize};

use crate::Name;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TypeRef {
    Keyword(Keyword),
    /// `A.B<C>`, or with a qualifier `global::A.B<C>`. It may also name a namespace.
    Named {
        qualifier: Option<Name>,
        segments: Box<[Segment]>,
    },
    /// `int[][,]` is an array of rank 1 whose element is `int[,]`.
    Array {
        element: Box<TypeRef>,
        rank: u8,
    },
    Nullable(Box<TypeRef>),
    Pointer(Box<TypeRef>),
    Tuple(Box<[TypeRef]>),
    /// The parameter types, then the return type.
    FunctionPointer(Box<[TypeRef]>),
    /// No type is written, as with `var`, a constructor, or the gaps in `Dictionary<,>`.
    Omitted,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    pub name: Name,
    pub arguments: Box<[TypeRef]>,
}

impl Segment {
    /// `A.B`, without type arguments.
    pub fn join(segments: &[Self]) -> String {
        segments.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(".")
    }
}

impl TypeRef {
    /// The type or namespace with this dotted name, starting from the global namespace.
    pub fn global(dotted: &str) -> Self {
        Self::named(Some("global".into()), dotted)
    }

    /// The reverse of [`dotted`](Self::dotted).
    pub fn from_dotted(text: &str) -> Self {
        match text.split_once("::") {
            Some((qualifier, rest)) => Self::named(Some(qualifier.into()), rest),
            None => Self::named(None, text),
        }
    }

    /// `A.B` or `alias::A.B`, without type arguments. Empty for what is not a name.
    pub fn dotted(&self) -> String {
        let Self::Named { qualifier, segments } = self else { return String::new() };
        qualifier.map(|it| format!("{it}::")).unwrap_or_default() + &Segment::join(segments)
    }

    fn named(qualifier: Option<Name>, dotted: &str) -> Self {
        let segment = |name: &str| Segment { name: name.into(), arguments: Box::default() };
        let segments = dotted.split('.').map(segment).collect();
        Self::Named { qualifier, segments }
    }
}

/// A dotted name without its `alias::`.
pub fn unqualified(dotted: &str) -> &str {
    dotted.split_once("::").map_or(dotted, |(_, rest)| rest)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Keyword {
    Void,
    Object,
    Dynamic,
    String,
    Bool,
    Char,
    SByte,
    Byte,
    Short,
    UShort,
    Int,
    UInt,
    Long,
    ULong,
    NInt,
    NUInt,
    Float,
    Double,
    Decimal,
}

impl Keyword {
    /// Each keyword with its C# spelling and the name of its type in the `System` namespace.
    const TABLE: [(Self, &str, &str); 19] = [
        (Self::Void, "void", "Void"),
        (Self::Object, "object", "Object"),
        (Self::Dynamic, "dynamic", "Object"),
        (Self::String, "string", "String"),
        (Self::Bool, "bool", "Boolean"),
        (Self::Char, "char", "Char"),
        (Self::SByte, "sbyte", "SByte"),
        (Self::Byte, "byte", "Byte"),
        (Self::Short, "short", "Int16"),
        (Self::UShort, "ushort", "UInt16"),
        (Self::Int, "int", "Int32"),
        (Self::UInt, "uint", "UInt32"),
        (Self::Long, "long", "Int64"),
        (Self::ULong, "ulong", "UInt64"),
        (Self::NInt, "nint", "IntPtr"),
        (Self::NUInt, "nuint", "UIntPtr"),
        (Self::Float, "float", "Single"),
        (Self::Double, "double", "Double"),
        (Self::Decimal, "decimal", "Decimal"),
    ];

    pub fn from_spelling(spelling: &str) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.1 == spelling).map(|row| row.0)
    }

    pub fn from_system_name(name: &str) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.2 == name).map(|row| row.0)
    }

    pub fn spelling(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    /// `Int32` for `int`.
    pub fn system_name(self) -> &'static str {
        Self::TABLE[self as usize].2
    }
}
