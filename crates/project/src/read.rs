//! The one way that aspectlint reads a user's file.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Why a file was not read. The text names the cause and leaves the path to the caller.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum ReadError {
    #[error("it does not exist")]
    NotFound,
    #[error("permission to read it is denied")]
    PermissionDenied,
    #[error("it is not a regular file")]
    NotAFile,
    #[error("it is a symbolic link that leads back to itself")]
    LinkLoop,
    #[error("it is larger than the limit of {}", describe_size(*limit))]
    TooLarge { limit: u64 },
    #[error("{0}")]
    Other(String),
}

/// Reads a regular file of at most `limit` bytes. Devices and pipes are refused without waiting.
pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, ReadError> {
    let (mut file, metadata) = open_regular(path)?;
    let length = usize::try_from(metadata.len()).ok().filter(|_| metadata.len() <= limit);
    let length = length.ok_or(ReadError::TooLarge { limit })?;
    // Reading only the stated length saves the call that would find the end, and leaves the
    // files of `/proc` unread, which state a length of zero.
    let mut bytes = Vec::with_capacity(length);
    file.by_ref().take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Opens a regular file, for a reader that needs only parts of it and sets its own limits.
pub fn open_file(path: &Path) -> Result<File, ReadError> {
    open_regular(path).map(|(file, _)| file)
}

fn open_regular(path: &Path) -> Result<(File, std::fs::Metadata), ReadError> {
    let file = open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() { Ok((file, metadata)) } else { Err(ReadError::NotAFile) }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        #[cfg(unix)]
        match error.raw_os_error() {
            Some(libc::ELOOP) => return Self::LinkLoop,
            Some(libc::ENXIO) => return Self::NotAFile,
            _ => {}
        }
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::NotFound,
            ErrorKind::PermissionDenied => Self::PermissionDenied,
            ErrorKind::IsADirectory => Self::NotAFile,
            _ => Self::Other(error.to_string()),
        }
    }
}

/// A link must lead to a file of its own kind, or a repository could have any file on the machine
/// parsed and quoted by linking `a.cs` to it.
fn open(path: &Path) -> Result<File, ReadError> {
    if let Some(file) = open_unless_link(path)? {
        return Ok(file);
    }
    let target = path.canonicalize()?;
    let extension = |path: &Path| path.extension().map(OsStr::to_ascii_lowercase);
    if extension(path) != extension(&target) {
        return Err(ReadError::Other("it is a symbolic link to another kind of file".to_owned()));
    }
    open_unless_link(&target)?.ok_or(ReadError::LinkLoop)
}

#[cfg(unix)]
fn open_unless_link(path: &Path) -> io::Result<Option<File>> {
    use std::os::unix::fs::OpenOptionsExt;
    // Opening a pipe would otherwise wait for a writer.
    let flags = libc::O_NONBLOCK | libc::O_NOCTTY | libc::O_NOFOLLOW;
    match File::options().read(true).custom_flags(flags).open(path) {
        Err(error) if error.raw_os_error() == Some(libc::ELOOP) => Ok(None),
        result => result.map(Some),
    }
}

#[cfg(not(unix))]
fn open_unless_link(path: &Path) -> io::Result<Option<File>> {
    if path.symlink_metadata()?.is_symlink() { Ok(None) } else { File::open(path).map(Some) }
}

fn describe_size(bytes: u64) -> String {
    const MEBIBYTE: u64 = 1 << 20;
    if bytes >= MEBIBYTE && bytes.is_multiple_of(MEBIBYTE) {
        return format!("{} MiB", bytes / MEBIBYTE);
    }
    format!("{bytes} bytes")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_regular_files_within_the_limit_are_read() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.cs");
        std::fs::write(&file, "class A {}").unwrap();
        assert_eq!(read_file(&file, 10), Ok(b"class A {}".to_vec()));
        assert_eq!(read_file(&file, 9), Err(ReadError::TooLarge { limit: 9 }));
        assert_eq!(read_file(&folder.path().join("b.cs"), 10), Err(ReadError::NotFound));
        assert!(read_file(folder.path(), 1 << 20).is_err());
    }

    #[cfg(unix)]
    #[test]
    fn pipes_and_link_loops_are_refused_at_once() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe.cs");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert_eq!(read_file(&pipe, 10), Err(ReadError::NotAFile));
        let link = folder.path().join("link.cs");
        std::os::unix::fs::symlink(&link, &link).unwrap();
        assert_eq!(read_file(&link, 10), Err(ReadError::LinkLoop));
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed_only_to_a_file_of_its_kind() {
        let folder = tempfile::tempdir().unwrap();
        for (name, is_read) in [("shared.cs", true), ("secret.txt", false)] {
            let link = folder.path().join(format!("{name}.link.cs"));
            std::fs::write(folder.path().join(name), "text").unwrap();
            std::os::unix::fs::symlink(name, &link).unwrap();
            assert_eq!(read_file(&link, 10).is_ok(), is_read);
        }
    }
}
