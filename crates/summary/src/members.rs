//! A type's list of members, which stays packed after it is deserialised until somebody reads it.
//!
//! Members are most of a summary, and a run looks at those of few types.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Member, MemberKind, Modifiers};

#[derive(Clone)]
pub struct Members {
    digest: Digest,
    list: OnceLock<Box<[Member]>>,
    /// The list as postcard wrote it. Empty where the list was there from the start.
    packed: Box<[u8]>,
}

/// What is known of the members without unpacking them.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Digest {
    /// About how many members, accessors, parameters and return values they stand for.
    pub size: u32,
    /// False if no attribute is written on or in any of them.
    pub has_attributes: bool,
    /// False if none is a constant with a value, or has a parameter with a default.
    pub has_constants: bool,
    /// False if none extends another type.
    pub has_extensions: bool,
}

impl Members {
    pub fn digest(&self) -> Digest {
        self.digest
    }
}

impl Digest {
    fn add(mut self, member: &Member) -> Self {
        let Member { parameters, accessors, extension, .. } = member;
        let size = match member.kind {
            MemberKind::Field => 1,
            MemberKind::Event => 8,
            _ => (2 + parameters.len()) * (1 + accessors.len()) + accessors.len() / 2,
        };
        self.size = self.size.saturating_add(size as u32);
        self.has_attributes |= member.has_attributes();
        self.has_constants |=
            member.constant.is_some() || parameters.iter().any(|it| it.default.is_some());
        self.has_extensions |= extension.is_some()
            || parameters.first().is_some_and(|it| it.modifiers.contains(Modifiers::THIS));
        self
    }
}

impl From<Vec<Member>> for Members {
    fn from(list: Vec<Member>) -> Self {
        let digest = list.iter().fold(Digest::default(), Digest::add);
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

impl DerefMut for Members {
    /// The digest then rules nothing out, since anything may be added.
    fn deref_mut(&mut self) -> &mut [Member] {
        let size = self.digest.size;
        self.digest =
            Digest { size, has_attributes: true, has_constants: true, has_extensions: true };
        let _unpacked: &[Member] = self;
        self.list.get_mut().map_or(&mut [], |list| list)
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
        (self.digest, Bytes(&packed)).serialize(serializer)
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
    use crate::{Span, TypeRef};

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
