//! Tells from a file's metadata that it is still what an earlier run read.
//!
//! This rests on the time of the last change of status, which the system sets at each call of
//! `write` and no program can set back. Where that time is missing or coarse there is no stamp, and
//! the file is read. Further writes through a memory mapping that stays open go unnoticed.

use std::path::Path;
use std::time::{Duration, SystemTime};

use xxhash_rust::xxh3::xxh3_128_with_seed;

/// The clock of a file system moves in ticks of up to 16 ms, and a second write within one tick
/// would leave the stamp as it is. So a file has none until it has been at rest for far longer.
pub(crate) const TIME_TO_SETTLE: Duration = Duration::from_millis(250);

/// Take it before reading the file. A write in between then gives a stamp that never comes again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(u128);

impl Stamp {
    /// `now` may be any time before the call.
    #[cfg(unix)]
    pub(crate) fn of(path: &Path, now: SystemTime) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        // A link has none, since whether it may be followed is decided when it is opened.
        let file = path.symlink_metadata().ok().filter(std::fs::Metadata::is_file)?;
        let changed = settled(file.ctime(), file.ctime_nsec(), now)?;
        let (seconds, fraction) = (file.mtime() as u64, file.mtime_nsec() as u64);
        let facts = [file.dev(), file.ino(), file.size(), seconds, fraction, changed];
        let facts = facts.map(u64::to_le_bytes);
        let seed = xxhash_rust::xxh3::xxh3_64(facts.as_flattened());
        Some(Self(xxh3_128_with_seed(path.as_os_str().as_encoded_bytes(), seed)))
    }

    #[cfg(not(unix))]
    pub(crate) fn of(_: &Path, _: SystemTime) -> Option<Self> {
        None
    }

    /// Stands for the file's text, which also depends on how its bytes are decoded.
    pub(crate) fn with_code_page(self, number: u64) -> u128 {
        xxh3_128_with_seed(&self.0.to_le_bytes(), number)
    }
}

/// A time of change in nanoseconds, if it can be relied on. A whole second marks a file system
/// that keeps no finer time, or an image whose times are all fixed.
#[cfg_attr(not(unix), allow(dead_code))]
fn settled(seconds: i64, nanoseconds: i64, now: SystemTime) -> Option<u64> {
    let fraction = u32::try_from(nanoseconds).ok().filter(|it| (1..1_000_000_000).contains(it))?;
    let changed = Duration::new(seconds.try_into().ok()?, fraction);
    let age = now.duration_since(SystemTime::UNIX_EPOCH).ok()?.checked_sub(changed)?;
    (age >= TIME_TO_SETTLE).then_some(changed.as_nanos() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_that_is_recent_or_coarse_or_to_come_is_not_relied_on() {
        let now = SystemTime::UNIX_EPOCH + Duration::from_millis(100_500);
        assert_eq!(settled(100, 7, now), Some(100_000_000_007));
        for (seconds, nanoseconds) in [(100, 400_000_000), (50, 0), (200, 7), (-1, 7)] {
            assert_eq!(settled(seconds, nanoseconds, now), None, "{seconds} {nanoseconds}");
        }
    }
}
