//! All that a load has seen of the disk, so that its result can be used again while that holds.
//!
//! Loading depends on nothing but its options and what [`Disk`](crate::disk::Disk) tells it. No
//! timestamp is relied on: each question is asked again.

use std::hash::{Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3Default;

use crate::disk::{kind_of, real_path};
use crate::listing::Listing;
use crate::{paths, read_file};

/// Each question, with the hash of its answer.
#[derive(Default, Serialize, Deserialize)]
pub struct Observations(Vec<(Question, u64)>);

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Question {
    /// The entries of a folder whose names have one of these endings.
    Entries {
        folder: String,
        endings: Vec<String>,
    },
    Content {
        file: String,
        limit: u64,
    },
    Kind(String),
    RealPath(String),
}

#[derive(Default)]
pub(crate) struct Observer(Mutex<Vec<(Question, u64)>>);

impl Observations {
    /// Whether the disk still gives the same answers.
    pub fn still_hold(&self) -> bool {
        self.0.par_iter().with_max_len(64).all(|(question, answer)| question.ask() == *answer)
    }
}

impl Question {
    fn ask(&self) -> u64 {
        match self {
            Self::Entries { folder, endings } => Listing::read(folder, false).digest(endings),
            Self::Content { file, limit } => digest(&read_file(&paths::to_native(file), *limit)),
            Self::Kind(path) => digest(&kind_of(path)),
            Self::RealPath(path) => digest(&real_path(path)),
        }
    }
}

impl Observer {
    pub(crate) fn note(&self, question: Question, answer: u64) {
        self.seen().push((question, answer));
    }

    /// A file that changed between two reads stays in with both answers, and so never holds.
    pub(crate) fn finish(&self) -> Observations {
        let mut seen = std::mem::take(&mut *self.seen());
        seen.sort_unstable();
        seen.dedup();
        Observations(seen)
    }

    fn seen(&self) -> MutexGuard<'_, Vec<(Question, u64)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) fn digest(answer: &impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    answer.hash(&mut hasher);
    hasher.finish()
}
