//! Bound types, and answers that may be unknown.

use std::ops::Deref;
use std::sync::Arc;

use aspectlint_summary::{Keyword, Name};

use crate::{DeclId, Graph};

/// Generic hierarchies can double a type's size at each level; one past this is left unbound.
const MAX_TYPE_NODES: usize = 512;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Also what `System.Int32` and the like bind to.
    Keyword(Keyword),
    /// The arguments of the types around it come first.
    Named {
        def: DeclId,
        arguments: TypeList,
    },
    /// A type parameter. A type's index counts those of the types around it too.
    Parameter {
        name: Name,
        index: u32,
        of_method: bool,
        is_value_type: bool,
    },
    Array {
        element: Arc<Type>,
        rank: u8,
    },
    /// `Nullable<T>`. The `?` of a reference type is dropped.
    Nullable(Arc<Type>),
    Pointer(Arc<Type>),
    Tuple(TypeList),
    FunctionPointer(TypeList),
    /// A type that nothing in the graph declares, with its dotted name as it was written.
    Unbound {
        spelling: Name,
        arguments: TypeList,
    },
}

/// Most lists of type arguments are empty, and those need no allocation or count of references.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeList(Option<Arc<[Type]>>);

impl Deref for TypeList {
    type Target = [Type];

    fn deref(&self) -> &[Type] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl From<Vec<Type>> for TypeList {
    fn from(types: Vec<Type>) -> Self {
        Self((!types.is_empty()).then(|| types.into()))
    }
}

impl FromIterator<Type> for TypeList {
    fn from_iter<I: IntoIterator<Item = Type>>(types: I) -> Self {
        Vec::from_iter(types).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Truth {
    No,
    Unknown,
    Yes,
}

impl Truth {
    pub fn and(self, other: Self) -> Self {
        self.min(other)
    }

    pub fn or(self, other: Self) -> Self {
        self.max(other)
    }
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        if value { Self::Yes } else { Self::No }
    }
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Unknown => Self::Unknown,
            Self::Yes => Self::No,
        }
    }
}

impl Type {
    /// The declaration of a named type.
    pub fn def(&self) -> Option<DeclId> {
        match self {
            Self::Named { def, .. } => Some(*def),
            _ => None,
        }
    }

    /// The types that it is made of: its type arguments, or its element.
    pub fn arguments(&self) -> &[Type] {
        match self {
            Self::Keyword(_) | Self::Parameter { .. } => &[],
            Self::Named { arguments, .. }
            | Self::Unbound { arguments, .. }
            | Self::Tuple(arguments)
            | Self::FunctionPointer(arguments) => arguments,
            Self::Array { element, .. } | Self::Nullable(element) | Self::Pointer(element) => {
                std::slice::from_ref(element)
            }
        }
    }

    /// Replaces the type parameters of a type, not those of a method, with `values`.
    pub fn substitute(&self, values: &[Type]) -> Type {
        if values.is_empty() { self.clone() } else { self.replace_parameters(values).bounded() }
    }

    pub(crate) fn unbound(spelling: &str) -> Self {
        Self::Unbound { spelling: spelling.into(), arguments: TypeList::default() }
    }

    pub(crate) fn bounded(self) -> Self {
        if self.fits(&mut { MAX_TYPE_NODES }) { self } else { Self::unbound("?") }
    }

    fn fits(&self, budget: &mut usize) -> bool {
        let Some(rest) = budget.checked_sub(1) else { return false };
        *budget = rest;
        self.arguments().iter().all(|argument| argument.fits(budget))
    }

    fn replace_parameters(&self, values: &[Type]) -> Type {
        let all = |types: &[Type]| types.iter().map(|it| it.replace_parameters(values)).collect();
        let one = |ty: &Type| Arc::new(ty.replace_parameters(values));
        match self {
            Self::Parameter { index, of_method: false, .. } => {
                values.get(*index as usize).unwrap_or(self).clone()
            }
            _ if self.arguments().is_empty() => self.clone(),
            Self::Named { def, arguments } => Self::Named { def: *def, arguments: all(arguments) },
            Self::Unbound { spelling, arguments } => {
                Self::Unbound { spelling: *spelling, arguments: all(arguments) }
            }
            Self::Array { element, rank } => Self::Array { element: one(element), rank: *rank },
            Self::Nullable(element) => Self::Nullable(one(element)),
            Self::Pointer(element) => Self::Pointer(one(element)),
            Self::Tuple(items) => Self::Tuple(all(items)),
            Self::FunctionPointer(items) => Self::FunctionPointer(all(items)),
            Self::Keyword(_) | Self::Parameter { .. } => self.clone(),
        }
    }
}

impl Graph {
    /// Whether two types are the same, taking twins as one and an unbound type by its last name.
    pub fn same_type(&self, left: &Type, right: &Type) -> bool {
        use Type::*;
        let last = |spelling: &Name| spelling.as_str().rsplit('.').next().unwrap_or_default();
        let heads_match = match (left, right) {
            (Keyword(a), Keyword(b)) => a.system_name() == b.system_name(),
            (Named { def: a, .. }, Named { def: b, .. }) => {
                self.full_name(*a) == self.full_name(*b)
            }
            (Unbound { spelling: a, .. }, Unbound { spelling: b, .. }) => last(a) == last(b),
            (Unbound { spelling, .. }, Named { def, .. })
            | (Named { def, .. }, Unbound { spelling, .. }) => self[*def].name == last(spelling),
            (
                Parameter { index: a, of_method: first, .. },
                Parameter { index: b, of_method: second, .. },
            ) => (a, first) == (b, second),
            (Array { rank: a, .. }, Array { rank: b, .. }) => a == b,
            (Nullable(_), Nullable(_))
            | (Pointer(_), Pointer(_))
            | (Tuple(_), Tuple(_))
            | (FunctionPointer(_), FunctionPointer(_)) => true,
            _ => false,
        };
        let (left, right) = (left.arguments(), right.arguments());
        heads_match
            && left.len() == right.len()
            && left.iter().zip(right).all(|(a, b)| self.same_type(a, b))
    }

    /// A type with its own type parameters as arguments.
    pub(crate) fn own_type(&self, def: DeclId) -> Type {
        let parameters = self.info(def).map_or(&[][..], |info| &info.type_parameters);
        let arguments = parameters.iter().zip(0..).map(|(parameter, index)| Type::Parameter {
            name: parameter.name,
            index,
            of_method: false,
            is_value_type: parameter.is_value_type,
        });
        self.named_type(def, arguments.collect())
    }

    /// Gives the types that C# has its own syntax for in that form, so that each has one form.
    pub(crate) fn named_type(&self, def: DeclId, mut arguments: Vec<Type>) -> Type {
        if self.parent(def).is_some_and(|it| self[it].name == crate::name!("System")) {
            let name = self[def].name.as_str();
            match (name, arguments.len()) {
                ("Nullable", 1) => return Type::Nullable(Arc::new(arguments.remove(0))),
                ("ValueTuple", 2..=7) => return Type::Tuple(arguments.into()),
                (_, 0) if let Some(keyword) = Keyword::from_system_name(name) => {
                    return Type::Keyword(keyword);
                }
                _ => {}
            }
        }
        Type::Named { def, arguments: arguments.into() }
    }
}
