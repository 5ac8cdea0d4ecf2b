//! What a path that is to be written stands for.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Target {
    /// `-`, `/dev/stdout`, or the very file that standard output goes to.
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that is open as `/dev/fd/3`. It is added to, and never replaced.
    Stream,
    /// An ordinary file, which need not exist yet, with all links followed.
    File(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::StandardOutput);
        }
        match path.metadata() {
            Ok(existing) if is_behind(&existing, io::stdout()) => return Ok(Self::StandardOutput),
            Ok(existing) if is_behind(&existing, io::stderr()) => return Ok(Self::StandardError),
            Ok(existing) if !existing.is_file() => return Ok(Self::Stream),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
        let mut file = path.to_owned();
        for step in std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS) {
            if names_a_descriptor(&step) {
                return Ok(Self::Stream);
            }
            file = step;
        }
        Ok(Self::File(file))
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn names_a_descriptor(path: &Path) -> bool {
    let Ok(folder) = folder_of(path).canonicalize() else { return false };
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Whether `stream` writes to `file`.
#[cfg(unix)]
fn is_behind(file: &Metadata, stream: impl std::os::fd::AsFd) -> bool {
    use std::os::unix::fs::MetadataExt;
    let of_stream = stream.as_fd().try_clone_to_owned().and_then(|copy| std::fs::File::from(copy).metadata());
    of_stream.is_ok_and(|other| other.dev() == file.dev() && other.ino() == file.ino())
}

#[cfg(not(unix))]
fn is_behind<S>(_file: &Metadata, _stream: S) -> bool {
    false
}

/// Whether `path` is a named pipe. To open one waits for its reader, and to close it ends the reader's input.
#[cfg(unix)]
pub fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

#[cfg(not(unix))]
pub fn is_pipe(path: &Path) -> bool {
    path.starts_with(r"\\.\pipe\")
}
