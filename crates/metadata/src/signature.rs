//! Turns signatures (II.23.2) and links to types into types as C# spells them.

use aspectlint_summary::{Keyword, Modifiers, Segment, TypeRef};

use crate::assembly::Walk;
use crate::bytes::Reader;
use crate::names::{VISIBILITY, split_arity};
use crate::schema::{TYPE_TABLES, Table, nested_class, type_def, type_ref, type_spec};
use crate::tables::{BAD_LINK, Row};
use crate::{Error, Result, deeper};

/// What the numbered type parameters of a signature stand for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Generics<'a> {
    /// Those of the types around it come first.
    pub(crate) of_type: &'a [TypeRef],
    pub(crate) of_method: &'a [TypeRef],
}

/// The type of a field, parameter or return value.
pub(crate) struct Slot {
    pub(crate) ty: TypeRef,
    /// Any of `REF` and `VOLATILE`.
    pub(crate) modifiers: Modifiers,
    /// On the return value of a setter, it makes that an `init` accessor.
    pub(crate) is_init_only: bool,
}

pub(crate) struct MethodSignature {
    pub(crate) result: Slot,
    pub(crate) parameters: Vec<Slot>,
}

pub(crate) const STRING: u8 = 0x0e;
pub(crate) const CLASS: u8 = 0x12;
pub(crate) const VECTOR: u8 = 0x1d;
const POINTER: u8 = 0x0f;
const BY_REFERENCE: u8 = 0x10;
const VALUE_TYPE: u8 = 0x11;
const TYPE_PARAMETER: u8 = 0x13;
const ARRAY: u8 = 0x14;
const GENERIC_INSTANCE: u8 = 0x15;
const TYPED_REFERENCE: u8 = 0x16;
const FUNCTION_POINTER: u8 = 0x1b;
const METHOD_PARAMETER: u8 = 0x1e;
const REQUIRED_MODIFIER: u8 = 0x1f;
const OPTIONAL_MODIFIER: u8 = 0x20;
const SENTINEL: u8 = 0x41;

const MALFORMED: Error = Error::Damaged("a signature is malformed");

impl<'a> Walk<'a> {
    pub(crate) fn field_signature(&self, mut blob: Reader<'_>, generics: Generics) -> Result<Slot> {
        blob.u8()?;
        self.slot(&mut blob, generics, 0)
    }

    pub(crate) fn method_signature(
        &self,
        blob: &mut Reader<'_>,
        generics: Generics,
        depth: usize,
    ) -> Result<MethodSignature> {
        const IS_GENERIC: u8 = 0x10;
        if blob.u8()? & IS_GENERIC != 0 {
            blob.compressed()?;
        }
        let count = blob.compressed()?;
        let result = self.slot(blob, generics, depth)?;
        let parameters = (0..count).map(|_| self.slot(blob, generics, depth));
        Ok(MethodSignature { result, parameters: parameters.collect::<Result<_>>()? })
    }

    /// The type that a row of `TypeDef`, `TypeRef` or `TypeSpec` stands for.
    pub(crate) fn type_of_row(&self, row: Row, generics: Generics) -> Result<TypeRef> {
        if row.table != Table::TypeSpec {
            return self.named_row(row, Vec::new());
        }
        Ok(self.slot(&mut self.tables.blob(row, type_spec::SIGNATURE)?, generics, 0)?.ty)
    }

    /// The namespace and own name of a type, both empty for a constructed type.
    pub(crate) fn plain_name(&self, row: Row) -> Result<(&'a str, &'a str)> {
        let (namespace, name) = match row.table {
            Table::TypeDef => (type_def::NAMESPACE, type_def::NAME),
            Table::TypeRef => (type_ref::NAMESPACE, type_ref::NAME),
            _ => return Ok(("", "")),
        };
        let (namespace, name) = (self.tables.text(row, namespace)?, self.tables.text(row, name)?);
        self.spend_bytes(namespace.len() + name.len())?;
        Ok((namespace, name))
    }

    /// The type with this path of metadata names, outermost first. Each takes as many of the
    /// arguments as its suffix says, and those that are missing are omitted, as in `List<>`.
    pub(crate) fn named(
        &self,
        namespace: &str,
        path: &[&str],
        arguments: Vec<TypeRef>,
    ) -> Result<TypeRef> {
        let arguments = match (namespace, path) {
            ("System", [name]) => match shorthand(name, arguments) {
                Ok(ty) => return Ok(ty),
                Err(arguments) => arguments,
            },
            _ => arguments,
        };
        let parts = self.namespace_parts(namespace)?.into_iter();
        let mut segments: Vec<_> =
            parts.map(|name| Segment { name, arguments: Box::default() }).collect();
        let mut arguments = arguments.into_iter();
        for (position, name) in path.iter().enumerate() {
            let (name, mut arity) = split_arity(name);
            if position + 1 == path.len() {
                arity = arity.max(arguments.len());
            }
            self.spend(arity)?;
            let own = (0..arity).map(|_| arguments.next().unwrap_or(TypeRef::Omitted));
            segments.push(Segment { name: self.intern(name)?, arguments: own.collect() });
        }
        Ok(TypeRef::Named { qualifier: Some("global".into()), segments: segments.into() })
    }

    fn named_row(&self, mut row: Row, arguments: Vec<TypeRef>) -> Result<TypeRef> {
        let mut path = Vec::new();
        loop {
            deeper(path.len())?;
            let (namespace, name) = self.plain_name(row)?;
            path.insert(0, name);
            match self.outer_type(row)? {
                Some(outer) => row = outer,
                None => return self.named(namespace, &path, arguments),
            }
        }
    }

    fn outer_type(&self, row: Row) -> Result<Option<Row>> {
        let tables = self.tables;
        match row.table {
            Table::TypeRef => {
                let scope = tables.optional_link(row, type_ref::SCOPE)?;
                Ok(scope.filter(|scope| scope.table == Table::TypeRef))
            }
            Table::TypeDef if tables.number(row, type_def::FLAGS)? & VISIBILITY <= 1 => Ok(None),
            Table::TypeDef => {
                let nesting =
                    tables.linking_to(Table::NestedClass, nested_class::INNER, row).next();
                nesting.map(|nesting| tables.link(nesting, nested_class::OUTER)).transpose()
            }
            _ => Err(BAD_LINK),
        }
    }

    fn slot(&self, blob: &mut Reader<'_>, generics: Generics, depth: usize) -> Result<Slot> {
        let (mut modifiers, mut is_init_only) = (Modifiers::empty(), false);
        loop {
            self.spend(1)?;
            match blob.u8()? {
                SENTINEL => {}
                BY_REFERENCE => modifiers |= Modifiers::REF,
                REQUIRED_MODIFIER | OPTIONAL_MODIFIER => match self.plain_name(type_link(blob)?)?.1
                {
                    "IsVolatile" => modifiers |= Modifiers::VOLATILE,
                    "IsExternalInit" => is_init_only = true,
                    _ => {}
                },
                code => {
                    let ty = self.element(code, blob, generics, deeper(depth)?)?;
                    return Ok(Slot { ty, modifiers, is_init_only });
                }
            }
        }
    }

    fn element(
        &self,
        code: u8,
        blob: &mut Reader<'_>,
        generics: Generics,
        depth: usize,
    ) -> Result<TypeRef> {
        let inner = |blob: &mut Reader<'_>| self.slot(blob, generics, depth).map(|slot| slot.ty);
        Ok(match code {
            CLASS | VALUE_TYPE => self.named_row(type_link(blob)?, Vec::new())?,
            GENERIC_INSTANCE => {
                blob.u8()?;
                let definition = type_link(blob)?;
                let arguments = (0..blob.compressed()?).map(|_| inner(blob));
                self.named_row(definition, arguments.collect::<Result<_>>()?)?
            }
            TYPE_PARAMETER | METHOD_PARAMETER => {
                let known =
                    if code == TYPE_PARAMETER { generics.of_type } else { generics.of_method };
                self.copy(known.get(blob.compressed()? as usize).ok_or(MALFORMED)?)?
            }
            POINTER => TypeRef::Pointer(inner(blob)?.into()),
            VECTOR => TypeRef::Array { element: inner(blob)?.into(), rank: 1 },
            ARRAY => {
                let element = inner(blob)?.into();
                let rank = u8::try_from(blob.compressed()?).map_err(|_| MALFORMED)?;
                // The sizes and then the lower bounds, neither of which C# can spell.
                for _ in 0..2 {
                    let count = blob.compressed()?;
                    self.spend(count as usize)?;
                    (0..count).try_for_each(|_| blob.compressed().map(drop))?;
                }
                TypeRef::Array { element, rank }
            }
            FUNCTION_POINTER => {
                let signature = self.method_signature(blob, generics, depth)?;
                let slots = signature.parameters.into_iter().chain([signature.result]);
                TypeRef::FunctionPointer(slots.map(|slot| slot.ty).collect())
            }
            TYPED_REFERENCE => TypeRef::global("System.TypedReference"),
            _ => TypeRef::Keyword(primitive(code).ok_or(MALFORMED)?),
        })
    }

    /// Clones a type, and pays for its size.
    pub(crate) fn copy(&self, ty: &TypeRef) -> Result<TypeRef> {
        self.spend(size(ty))?;
        Ok(ty.clone())
    }
}

/// The keyword that an element type code stands for (II.23.1.16).
pub(crate) fn primitive(code: u8) -> Option<Keyword> {
    use Keyword::*;
    const FROM_ONE: [Keyword; 14] = [
        Void, Bool, Char, SByte, Byte, Short, UShort, Int, UInt, Long, ULong, Float, Double, String,
    ];
    match code {
        0x18 => Some(NInt),
        0x19 => Some(NUInt),
        0x1c => Some(Object),
        _ => FROM_ONE.get(usize::from(code).checked_sub(1)?).copied(),
    }
}

/// The name of a type or its definition, without type arguments.
pub(crate) fn dotted_name(ty: &TypeRef) -> Option<String> {
    let TypeRef::Named { segments, .. } = ty else { return None };
    Some(Segment::join(segments))
}

/// C#'s own spelling of a type in `System`. The arguments come back where it has none.
fn shorthand(
    name: &str,
    mut arguments: Vec<TypeRef>,
) -> std::result::Result<TypeRef, Vec<TypeRef>> {
    match (split_arity(name).0, arguments.len()) {
        ("Nullable", 1) => Ok(TypeRef::Nullable(arguments.remove(0).into())),
        ("ValueTuple", 2..=7) => Ok(TypeRef::Tuple(arguments.into())),
        ("ValueTuple", 8) => {
            let rest = match &arguments[7] {
                TypeRef::Tuple(rest) => rest.clone(),
                TypeRef::Named { segments, .. } => match &**segments {
                    [_, last] if last.name == "ValueTuple" => last.arguments.clone(),
                    _ => return Err(arguments),
                },
                _ => return Err(arguments),
            };
            arguments.splice(7.., rest);
            Ok(TypeRef::Tuple(arguments.into()))
        }
        _ => Keyword::from_system_name(name).map(TypeRef::Keyword).ok_or(arguments),
    }
}

fn type_link(blob: &mut Reader<'_>) -> Result<Row> {
    Row::from_link(blob.compressed()?, TYPE_TABLES)?.ok_or(BAD_LINK)
}

fn size(ty: &TypeRef) -> usize {
    let sum = |types: &[TypeRef]| 1 + types.iter().map(size).sum::<usize>();
    match ty {
        TypeRef::Keyword(_) | TypeRef::Omitted => 1,
        TypeRef::Named { segments, .. } => segments.iter().map(|part| sum(&part.arguments)).sum(),
        TypeRef::Array { element: inner, .. }
        | TypeRef::Nullable(inner)
        | TypeRef::Pointer(inner) => 1 + size(inner),
        TypeRef::Tuple(types) | TypeRef::FunctionPointer(types) => sum(types),
    }
}
