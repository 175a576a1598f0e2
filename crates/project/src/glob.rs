//! MSBuild's wildcards: `*`, `?` and `**`, matched without regard to letter case.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::disk::Disk;
use crate::limits::{MAX_FOLDERS, MAX_ITEMS, MAX_MATCHES, MAX_NAME_LENGTH, MAX_PATH_LENGTH};
use crate::msbuild::unescape;
use crate::walk::Walk;
use crate::{Problem, names, paths};

/// A path, with or without wildcards.
#[derive(Debug)]
pub(crate) struct Glob {
    /// The part before the first wildcard.
    base: String,
    segments: Vec<Segment>,
}

#[derive(Debug, PartialEq)]
enum Segment {
    AnyFolders,
    Name(String),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum GlobError {
    #[error("it would search the whole disk, as happens when a property in it is not set")]
    WholeDisk,
    #[error("the project's wildcards reach more than the limit of {MAX_FOLDERS} folders")]
    TooManyFolders,
    #[error("the project's items need more than the limit of {MAX_MATCHES} steps")]
    TooManyMatches,
    #[error("the project has more than the limit of {MAX_ITEMS} items")]
    TooManyItems,
    #[error("it is longer than the limit of {MAX_PATH_LENGTH} bytes")]
    TooLong,
}

/// The work that the wildcards of one project have done.
#[derive(Default)]
pub(crate) struct Effort {
    folders: Cell<usize>,
    matches: Cell<usize>,
}

impl Effort {
    pub(crate) fn spend(&self, matches: usize) -> Result<(), GlobError> {
        self.matches.set(self.matches.get().saturating_add(matches));
        if self.matches.get() > MAX_MATCHES { Err(GlobError::TooManyMatches) } else { Ok(()) }
    }

    fn enter_folder(&self) -> Result<(), GlobError> {
        self.folders.set(self.folders.get() + 1);
        if self.folders.get() > MAX_FOLDERS { Err(GlobError::TooManyFolders) } else { Ok(()) }
    }
}

impl Glob {
    /// `written` still has its `%xx` escapes, which never count as wildcards.
    pub(crate) fn new(folder: &str, written: &str) -> Self {
        let Some(wildcard) = written.find(['*', '?']).filter(|_| written.len() <= MAX_PATH_LENGTH)
        else {
            return Self { base: paths::join(folder, &unescape(written)), segments: Vec::new() };
        };
        let split = written[..wildcard].rfind(['/', '\\']).map_or(0, |at| at + 1);
        let mut segments = Vec::new();
        for part in written[split..].split(['/', '\\']) {
            match part {
                "" | "." => {}
                "**" if segments.last() == Some(&Segment::AnyFolders) => {}
                "**" => segments.push(Segment::AnyFolders),
                "*.*" => segments.push(Segment::Name("*".to_owned())),
                _ => segments.push(Segment::Name(unescape(part).into_owned())),
            }
        }
        if segments.last() == Some(&Segment::AnyFolders) {
            segments.push(Segment::Name("*".to_owned()));
        }
        Self { base: paths::join(folder, &unescape(&written[..split])), segments }
    }

    pub(crate) fn has_wildcards(&self) -> bool {
        !self.segments.is_empty()
    }

    pub(crate) fn base(&self) -> &str {
        &self.base
    }

    /// An estimate of what one match costs.
    pub(crate) fn cost(&self) -> usize {
        self.segments.iter().fold(
            1 + self.segments.len().pow(2) / 64,
            |cost, segment| match segment {
                Segment::AnyFolders => cost + 1,
                Segment::Name(name) => cost + name.len().pow(2) / 64,
            },
        )
    }

    pub(crate) fn matches(&self, path: &str) -> bool {
        match self.segments.split_last() {
            None => names::same(path, &self.base),
            Some((Segment::Name(name), folders)) => {
                paths::below(path, &self.base).is_some_and(|rest| {
                    let slash = memchr::memrchr(b'/', rest.as_bytes());
                    let (folder, file) =
                        slash.map_or(("", rest), |at| (&rest[..at], &rest[at + 1..]));
                    !file.is_empty() && name_matches(name, file) && folders_match(folders, folder)
                })
            }
            Some(_) => false,
        }
    }

    /// Whether every file in and below a folder matches.
    pub(crate) fn covers(&self, folder: &str) -> bool {
        let [.., Segment::AnyFolders, Segment::Name(name)] = &self.segments[..] else {
            return false;
        };
        let folders = &self.segments[..self.segments.len() - 1];
        name == "*"
            && paths::below(folder, &self.base).is_some_and(|rest| folders_match(folders, rest))
    }

    /// The files that match, leaving out folders that `excludes` cover as a whole.
    pub(crate) fn files(
        &self,
        disk: &Disk,
        excludes: &[Glob],
        effort: &Effort,
        problems: &mut Vec<Problem>,
    ) -> Result<Vec<String>, GlobError> {
        let Some((Segment::Name(name), folders)) = self.segments.split_last() else {
            return Ok(Vec::new());
        };
        let fixed = folders.iter().take_while(|segment| **segment != Segment::AnyFolders).count();
        if fixed < folders.len() && paths::parent(&self.base).is_none() {
            return Err(GlobError::WholeDisk);
        }
        let Some(start) = disk.folder(&self.base) else {
            return Ok(Vec::new());
        };
        let mut walk = Walk::new(disk, &start.path);
        let mut files = Vec::new();
        let mut pending = vec![(start.path.clone(), 0)];
        while let Some((folder, depth)) = pending.pop() {
            effort.enter_folder()?;
            effort.spend(excludes.iter().map(Glob::cost).sum())?;
            if excludes.iter().any(|exclude| exclude.covers(&folder)) {
                continue;
            }
            let listing = disk.list(&folder);
            effort.spend(listing.entries().len() * self.cost())?;
            walk.note_error(&listing);
            if folders_match(folders, paths::below(&folder, &start.path).unwrap_or_default()) {
                let found = listing.entries().iter().filter(|entry| !entry.is_folder);
                let found = found.filter(|entry| name_matches(name, &entry.name));
                files.extend(found.map(|entry| listing.path_of(entry)));
            }
            for entry in listing.folders().rev() {
                let can_match = match folders.get(depth) {
                    Some(Segment::Name(name)) if depth < fixed => name_matches(name, &entry.name),
                    _ => fixed < folders.len(),
                };
                let path = listing.path_of(entry);
                let is_excluded = entry.is_link && excludes.iter().any(|glob| glob.covers(&path));
                if can_match && !is_excluded && walk.enters(&listing, entry) {
                    pending.push((path, depth + 1));
                }
            }
        }
        problems.append(&mut walk.problems);
        Ok(files)
    }
}

/// Drops the paths that any of the globs matches, trying for each path only the globs above it.
pub(crate) fn remove_matches<'a>(files: &mut Vec<String>, globs: impl Iterator<Item = &'a Glob>) {
    if files.is_empty() {
        return;
    }
    let mut by_base: FxHashMap<String, Vec<&Glob>> = FxHashMap::default();
    for glob in globs {
        by_base.entry(glob.base.to_lowercase()).or_default().push(glob);
    }
    let effort = Effort::default();
    files.retain(|file| {
        let lower = file.to_lowercase();
        let mut above = paths::ancestors(&lower).filter_map(|base| by_base.get(base)).flatten();
        !above.any(|glob| effort.spend(glob.cost()).is_err() || glob.matches(file))
    });
}

fn folders_match(segments: &[Segment], folder: &str) -> bool {
    segments == [Segment::AnyFolders]
        || sequence_matches(
            segments.iter(),
            folder.split('/').filter(|part| !part.is_empty()),
            |segment| **segment == Segment::AnyFolders,
            |segment, part| matches!(segment, Segment::Name(name) if name_matches(name, part)),
        )
}

fn name_matches(pattern: &str, name: &str) -> bool {
    match pattern.strip_prefix('*') {
        Some(suffix) if !suffix.contains(['*', '?']) => names::ends_with(name, suffix),
        _ if name.len() > MAX_NAME_LENGTH => false,
        _ => sequence_matches(
            pattern.chars(),
            name.chars(),
            |wanted| *wanted == '*',
            |wanted, found| wanted == '?' || names::fold(wanted) == names::fold(found),
        ),
    }
}

/// Matches with one point to return to, the last star, which keeps the time quadratic at worst.
fn sequence_matches<Pattern: Iterator + Clone, Input: Iterator + Clone>(
    mut pattern: Pattern,
    mut input: Input,
    is_star: impl Fn(&Pattern::Item) -> bool,
    accepts: impl Fn(Pattern::Item, Input::Item) -> bool,
) -> bool {
    let mut last_star = None;
    loop {
        let wanted = pattern.next();
        if wanted.as_ref().is_some_and(&is_star) {
            last_star = Some((pattern.clone(), input.clone()));
            continue;
        }
        let Some(found) = input.next() else {
            return wanted.is_none();
        };
        if wanted.is_some_and(|wanted| accepts(wanted, found)) {
            continue;
        }
        let Some((after_star, unmatched)) = &mut last_star else {
            return false;
        };
        unmatched.next();
        (pattern, input) = (after_star.clone(), unmatched.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(pattern: &str, path: &str, expected: bool) {
        assert_eq!(Glob::new("/p", pattern).matches(path), expected, "{pattern} on {path}");
    }

    #[test]
    fn wildcards_match_as_in_msbuild() {
        check("**/*.cs", "/p/a.cs", true);
        check("**/*.cs", "/p/x/y/A.CS", true);
        check("**/*.cs", "/q/a.cs", false);
        check("*.cs", "/p/x/a.cs", false);
        check(r"Old\**", "/p/old/x/a.cs", true);
        check(r"Old\**", "/p/older/a.cs", false);
        check("**/.*/**", "/p/x/.git/y/a.cs", true);
        check("**/.*/**", "/p/x/.a.cs", false);
        check("../q/a?c*.cs", "/q/abcde.cs", true);
        check("**/x/**/y/*.*", "/p/x/x/y/z/y/a", true);
        check("É*.cs", "/p/été.cs", true);
        check("a%2A.cs", "/p/ab.cs", false);
    }
}
