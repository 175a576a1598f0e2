//! Paths as this crate holds them: absolute, normalised text with forward slashes.
//!
//! Project files are written on Windows and read anywhere, so `std::path` cannot interpret them.

use std::path::{Path, PathBuf};

use crate::names;

/// None for a path that is not Unicode.
pub(crate) fn from_native(path: &Path) -> Option<String> {
    let absolute = std::path::absolute(path).ok()?;
    let text = absolute.to_str()?;
    if !cfg!(windows) {
        return Some(append("/".to_owned(), text.split('/')));
    }
    let text = text.replace(r"\\?\UNC\", r"\\");
    Some(join("/", text.trim_start_matches(r"\\?\")))
}

pub(crate) fn to_native(path: &str) -> PathBuf {
    into_native(path.to_owned())
}

pub(crate) fn into_native(path: String) -> PathBuf {
    if cfg!(windows) { path.replace('/', "\\").into() } else { path.into() }
}

/// Resolves a path as a project file writes it, without looking at the disk.
pub(crate) fn join(folder: &str, written: &str) -> String {
    let (root, rest) = written.split_at(root_length(written));
    let mut path = String::with_capacity(folder.len() + written.len() + 1);
    match root.len() {
        0 => path.push_str(folder),
        1 => path.push_str(&folder[..root_length(folder)]),
        3 => path.extend([&root[..1].to_ascii_uppercase(), ":/"]),
        _ => path.extend([root.replace('\\', "/").trim_end_matches('/'), "/"]),
    }
    append(path, rest.split(['/', '\\']))
}

pub(crate) fn child(folder: &str, name: &str) -> String {
    [folder, if folder.ends_with('/') { "" } else { "/" }, name].concat()
}

pub(crate) fn is_rooted(written: &str) -> bool {
    root_length(written) > 0
}

pub(crate) fn parent(path: &str) -> Option<&str> {
    let root = root_length(path);
    if path.len() <= root {
        return None;
    }
    path.get(..path.bytes().rposition(|byte| byte == b'/')?.max(root))
}

/// The folder that holds a file.
pub(crate) fn folder_of(path: &str) -> &str {
    parent(path).unwrap_or(path)
}

/// The path itself, then each folder above it.
pub(crate) fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| parent(path))
}

pub(crate) fn file_name(path: &str) -> &str {
    let slash = path.bytes().rposition(|byte| matches!(byte, b'/' | b'\\'));
    slash.map_or(path, |slash| &path[slash + 1..])
}

pub(crate) fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// With its dot.
pub(crate) fn extension(path: &str) -> &str {
    &file_name(path)[stem(path).len()..]
}

/// The part of `path` below `folder`, which is empty for the folder itself.
pub(crate) fn below<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    // Paths that differ tend to do so at their ends, which is cheap to see.
    let last =
        |text: &str| text.as_bytes().get(folder.len().wrapping_sub(1)).map(u8::to_ascii_lowercase);
    if last(path) != last(folder) && folder.is_ascii() {
        return None;
    }
    let rest = names::strip_prefix(path, folder)?;
    if rest.is_empty() || folder.ends_with('/') { Some(rest) } else { rest.strip_prefix('/') }
}

pub(crate) fn is_within(path: &str, folder: &str) -> bool {
    below(path, folder).is_some()
}

/// The way from `folder` to `path`, for messages and `MakeRelative`.
pub(crate) fn relative(path: &str, folder: &str) -> String {
    ancestors(folder)
        .enumerate()
        .find_map(|(steps, shared)| Some("../".repeat(steps) + below(path, shared)?))
        .unwrap_or_else(|| path.to_owned())
}

fn append<'a>(mut path: String, parts: impl Iterator<Item = &'a str>) -> String {
    for part in parts {
        match part {
            "" | "." => {}
            ".." => path.truncate(folder_of(&path).len()),
            _ => {
                if !path.ends_with('/') {
                    path.push('/');
                }
                path.push_str(part);
            }
        }
    }
    path
}

/// The length of `/`, `C:/` or, on Windows, `//server/share/`.
fn root_length(path: &str) -> usize {
    match path.as_bytes() {
        [b'/' | b'\\', b'/' | b'\\', _, _, ..] if cfg!(windows) => {
            path.match_indices(['/', '\\']).nth(3).map_or(path.len(), |(at, _)| at + 1)
        }
        [b'/' | b'\\', ..] => 1,
        [drive, b':', b'/' | b'\\', ..] if drive.is_ascii_alphabetic() => 3,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn written_paths_are_normalised() {
        assert_eq!(join("/a/b", r"..\c\.\d.cs"), "/a/c/d.cs");
        assert_eq!(join("/a/b", "../../../c//"), "/c");
        assert_eq!(join("/a/b", r"d:\lib\..\x.dll"), "D:/x.dll");
        assert_eq!(join("C:/a", r"\lib"), "C:/lib");
        assert_eq!(ancestors("C:/a/b").collect::<Vec<_>>(), ["C:/a/b", "C:/a", "C:/"]);
        assert_eq!(relative("/a/c/d.cs", "/a/b"), "../c/d.cs");
        assert_eq!(below("/ab/c", "/a"), None);
    }
}
