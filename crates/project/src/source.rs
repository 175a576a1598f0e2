//! The text of project, solution and configuration files, and what of it may be shown.

use std::ops::Range;
use std::path::Path;

use aspectlint_text::{CodePage, decode};
use memchr::memmem;

use crate::disk::Disk;
use crate::limits::MAX_FILE_SIZE;
use crate::{names, read_file};

/// The text that the offsets of a [`Place`](crate::Place) count in, for quoting in output.
///
/// Licence keys are replaced by asterisks of the same length. None for a file that cannot be
/// read, or that is neither XML nor a solution.
pub fn read_for_display(path: &Path) -> Option<String> {
    let text = text_of(&read_file(path, MAX_FILE_SIZE).ok()?).ok()?;
    let is_known = text.trim_start().starts_with('<') || is_solution(&text);
    is_known.then(|| mask_licences(text))
}

/// The error is the cause, as a clause.
pub(crate) fn read_text(disk: &Disk, path: &str) -> Result<String, String> {
    text_of(&disk.read(path, MAX_FILE_SIZE).map_err(|error| error.to_string())?)
}

fn text_of(bytes: &[u8]) -> Result<String, String> {
    let text = decode(bytes, declared_code_page(bytes).unwrap_or_default());
    Ok(text.map_err(|error| error.to_string())?.into_owned())
}

pub(crate) fn is_solution(text: &str) -> bool {
    text.contains("Visual Studio Solution File") || text.contains("Project(\"")
}

/// Blanks merge-conflict markers and the incoming side, and says where the first one was.
pub(crate) fn resolve_conflicts(text: &mut String) -> Option<(usize, String)> {
    memmem::find(text.as_bytes(), b"<<<<<<<")?;
    let mut first = None;
    let mut resolved = String::with_capacity(text.len());
    let (mut is_in_conflict, mut is_incoming) = (false, false);
    for line in text.split_inclusive(['\n', '\r']) {
        let opens = line.starts_with("<<<<<<<");
        if opens {
            first.get_or_insert(resolved.len());
            is_in_conflict = true;
        }
        is_incoming |=
            is_in_conflict && (line.starts_with("=======") || line.starts_with("|||||||"));
        if opens || is_incoming {
            let content = line.trim_end_matches(['\n', '\r']);
            resolved.extend([&" ".repeat(content.len()), &line[content.len()..]]);
        } else {
            resolved.push_str(line);
        }
        if line.starts_with(">>>>>>>") {
            (is_in_conflict, is_incoming) = (false, false);
        }
    }
    *text = resolved;
    Some((first?, "it holds merge-conflict markers".to_owned()))
}

pub(crate) fn mentions_licence(text: &str) -> bool {
    text.as_bytes().windows(6).any(|window| window.eq_ignore_ascii_case(b"licens"))
}

fn declared_code_page(bytes: &[u8]) -> Option<CodePage> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&declaration[..memchr::memchr(b'>', declaration)?]).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A file that claims to be Unicode and is not was saved in a legacy code page.
    CodePage::from_label(label).filter(|_| !names::starts_with(label, "utf"))
}

/// Works on plain text, because the XML may be broken just where the key is.
pub(crate) fn mask_licences(text: String) -> String {
    let mut secrets: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for markup in text.split_inclusive('<') {
        let name_end = markup.find(|c: char| c.is_whitespace() || c == '>').unwrap_or(markup.len());
        let name = &markup[..name_end];
        let is_property = names::ends_with(name, "Property") && mentions_licence(markup);
        if !name.starts_with('/') && (mentions_licence(name) || is_property) {
            secrets.push(start + name_end..start + markup.len());
        }
        start += markup.len();
    }
    let mut start = 0;
    for word in text.as_bytes().split(|byte| !byte.is_ascii_uppercase() && !byte.is_ascii_digit()) {
        // Keys are long runs of capitals and digits, wherever they stand.
        if word.len() >= 40 {
            secrets.push(start..start + word.len());
        }
        start += word.len() + 1;
    }
    let mut bytes = text.into_bytes();
    for byte in secrets.into_iter().flatten() {
        if !b" \t\r\n<>/=\"'".contains(&bytes[byte]) {
            bytes[byte] = b'*';
        }
    }
    String::from_utf8(bytes).unwrap_or_default()
}
