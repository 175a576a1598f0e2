//! The one place where the bytes of a user's file become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The encoding of files that have no byte-order mark and are not valid UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct CodePage(u16);

impl CodePage {
    /// The Windows code page with this number, if it can be decoded.
    pub fn new(number: u16) -> Option<Self> {
        codepage::to_encoding_no_replacement(number).map(|_| Self(number))
    }

    /// The code page of an encoding name, as an XML declaration gives it.
    pub fn from_label(label: &str) -> Option<Self> {
        Encoding::for_label(label.as_bytes()).and_then(codepage::from_encoding).and_then(Self::new)
    }

    pub fn number(self) -> u16 {
        self.0
    }

    fn encoding(self) -> &'static Encoding {
        codepage::to_encoding(self.0).unwrap_or(encoding_rs::WINDOWS_1252)
    }
}

impl Default for CodePage {
    fn default() -> Self {
        Self(1252)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it holds binary data, not text")]
    Binary,
    #[error("it is saved as UTF-32; save it as UTF-8")]
    Utf32,
}

/// Decodes a file. Byte-order marks and a closing Ctrl-Z are dropped; line ends are kept.
///
/// Every offset in aspectlint counts bytes of the text that this returns.
pub fn decode(bytes: &[u8], fallback: CodePage) -> Result<Cow<'_, str>, DecodeError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(DecodeError::Utf32);
    }
    let text = match Encoding::for_bom(bytes).map(|(found, _)| found).or(unmarked_utf16(bytes)) {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
        None => UTF_8
            .decode_without_bom_handling_and_without_replacement(bytes)
            .unwrap_or_else(|| fallback.encoding().decode_without_bom_handling(bytes).0),
    };
    // The C# compiler takes two NUL characters in a row as the sign of a binary file.
    if memchr::memmem::find(text.as_bytes(), b"\0\0").is_some() {
        return Err(DecodeError::Binary);
    }
    Ok(match text {
        Cow::Borrowed(text) => Cow::Borrowed(trim_markers(text)),
        Cow::Owned(text) => Cow::Owned(trim_markers(&text).to_owned()),
    })
}

/// Source and project files open with ASCII, so in UTF-16 every other byte of the start is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn trim_markers(text: &str) -> &str {
    let text = text.trim_start_matches('\u{FEFF}');
    text.trim_end_matches(['\r', '\n']).strip_suffix('\u{1A}').unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], expected: Result<&str, DecodeError>) {
        assert_eq!(decode(bytes, CodePage::default()), expected.map(Cow::Borrowed));
    }

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        check("caf\u{e9}".as_bytes(), Ok("café"));
        check(b"\xEF\xBB\xBFcaf\xC3\xA9", Ok("café"));
        check(b"\xEF\xBB\xBF\xEF\xBB\xBFcaf\xC3\xA9", Ok("café"));
        check(b"caf\xE9", Ok("café"));
        check(b"\xFF\xFEc\0a\0f\0\xE9\0", Ok("café"));
        check(b"\xFE\xFF\0c\0a\0f\0\xE9", Ok("café"));
        check(b"c\0a\0f\0\xE9\0", Ok("café"));
        check(b"\0c\0a\0f\0\xE9", Ok("café"));
        check(b"caf\xE9\x1A", Ok("café"));
    }

    #[test]
    fn the_code_page_decides_what_is_not_utf8() {
        let cyrillic = CodePage::new(1251).unwrap();
        assert_eq!(decode(b"\xC4\xE0", cyrillic).unwrap(), "Да");
        assert_eq!(CodePage::from_label("windows-1251"), Some(cyrillic));
        assert_eq!(CodePage::new(7), None);
    }

    #[test]
    fn what_is_not_text_is_refused() {
        check(b"MZ\x90\0\x03\0\0\0", Err(DecodeError::Binary));
        check(b"\xFF\xFE\0\0c\0\0\0", Err(DecodeError::Utf32));
    }
}
