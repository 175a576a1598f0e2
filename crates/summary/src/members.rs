//! A type's list of members, which stays packed after it is deserialised until somebody reads it.
//!
//! Members are most of a summary, and a run looks at those of few types.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Attribute, Member, MemberKind, Modifiers, Name, TypeRef};

#[derive(Clone)]
pub struct Members {
    digest: Digest,
    list: OnceLock<Box<[Member]>>,
    /// The list as postcard wrote it. Empty where the list was there from the start.
    packed: Box<[u8]>,
}

/// What is known of the members without unpacking them.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Digest {
    /// About how many members, accessors, parameters and return values they stand for.
    pub size: u32,
    /// That of each attribute that is written on or in any of them, with few repeats.
    pub attributes: Box<[AttributeShape]>,
    /// False if none is a constant with a value, or has a parameter with a default.
    pub has_constants: bool,
    /// False if none extends another type.
    pub has_extensions: bool,
}

/// An attribute without its values.
#[derive(Clone, Serialize, Deserialize)]
pub struct AttributeShape {
    pub name: TypeRef,
    /// The names of its `Name = value` arguments.
    pub properties: Box<[Name]>,
}

impl Members {
    pub fn digest(&self) -> &Digest {
        &self.digest
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut [Member])) {
        let _unpacked: &[Member] = self;
        let mut list = self.list.take().unwrap_or_default();
        change(&mut list);
        *self = list.into_vec().into();
    }
}

impl Digest {
    fn of(members: &[Member]) -> Self {
        /// How far back a repeat is looked for, which keeps the time linear.
        const MEMORY: usize = 16;
        let mut attributes: Vec<AttributeShape> = Vec::new();
        for attribute in members.iter().flat_map(Member::all_attributes) {
            if !attributes.iter().rev().take(MEMORY).any(|shape| shape.fits(attribute)) {
                attributes.push(AttributeShape::of(attribute));
            }
        }
        let size = |it: &Member| match it.kind {
            MemberKind::Field => 1,
            MemberKind::Event => 8,
            _ => (2 + it.parameters.len()) * (1 + it.accessors.len()) + it.accessors.len() / 2,
        };
        let has_constant = |it: &Member| {
            it.constant.is_some() || it.parameters.iter().any(|it| it.default.is_some())
        };
        let extends = |it: &Member| {
            it.extension.is_some()
                || it.parameters.first().is_some_and(|it| it.modifiers.contains(Modifiers::THIS))
        };
        Self {
            size: members.iter().map(size).sum::<usize>().try_into().unwrap_or(u32::MAX),
            attributes: attributes.into(),
            has_constants: members.iter().any(has_constant),
            has_extensions: members.iter().any(extends),
        }
    }
}

impl AttributeShape {
    pub fn of(attribute: &Attribute) -> Self {
        let properties = attribute.properties.iter().map(|it| it.0).collect();
        Self { name: attribute.name.clone(), properties }
    }

    fn fits(&self, attribute: &Attribute) -> bool {
        self.name == attribute.name
            && self.properties.iter().eq(attribute.properties.iter().map(|it| &it.0))
    }
}

impl From<Vec<Member>> for Members {
    fn from(list: Vec<Member>) -> Self {
        let digest = Digest::of(&list);
        Self { digest, list: list.into_boxed_slice().into(), packed: Box::default() }
    }
}

impl Default for Members {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Deref for Members {
    type Target = [Member];

    fn deref(&self) -> &[Member] {
        // The cache hands out only what this very build has written, under a checksum.
        self.list.get_or_init(|| postcard::from_bytes(&self.packed).expect("members unpack"))
    }
}

impl<'a> IntoIterator for &'a Members {
    type Item = &'a Member;
    type IntoIter = std::slice::Iter<'a, Member>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Members {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Debug for Members {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(formatter)
    }
}

/// Serde would write a plain slice one byte at a time.
struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

impl Serialize for Members {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let packed = postcard::to_stdvec(&**self).map_err(S::Error::custom)?;
        (&self.digest, Bytes(&packed)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Members {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (digest, packed) = <(Digest, &[u8])>::deserialize(deserializer)?;
        Ok(Self { digest, list: OnceLock::new(), packed: packed.into() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Span;

    #[test]
    fn members_come_back_packed_and_unpack_to_what_they_were() {
        let field = |name: &str| {
            let modifiers = Modifiers::empty();
            Member::bare(
                MemberKind::Field,
                name.into(),
                modifiers,
                TypeRef::Omitted,
                Span::default(),
            )
        };
        let written = Members::from(vec![field("a"), field("b")]);
        let read: Members = postcard::from_bytes(&postcard::to_stdvec(&written).unwrap()).unwrap();
        assert_eq!((read.digest().size, read.list.get()), (2, None));
        assert_eq!(read, written);
    }
}
