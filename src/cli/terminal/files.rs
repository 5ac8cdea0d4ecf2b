//! Writing files so that nothing is lost: neither the result of a long run, nor what was there before.

use super::print;
use super::target::{Target, folder_of, is_pipe};
use flowshop::{Error, Result};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Fails now, and not after a long run, where `path` cannot be written or is one of the `inputs`.
pub fn check_target(path: &Path, inputs: &[&Path]) -> Result<()> {
    let problem =
        |cause: &str, help: &str| Err(Error::input(cause).with_place(path.display().to_string()).with_help(help));
    let real = path.canonicalize().ok();
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        problem("cannot write the file: it is a folder", "name a file")
    } else if !folder_of(path).is_dir() {
        problem("cannot write the file: its folder does not exist", "create the folder first")
    } else if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
        problem("the output would overwrite the input", "choose another name")
    } else {
        try_out(path).map_err(|error| cannot_write(path, &error))
    }
}

/// Opens what [`save`] will open, and changes nothing.
fn try_out(path: &Path) -> io::Result<()> {
    match Target::of(path)? {
        Target::StandardOutput | Target::StandardError => Ok(()),
        Target::Stream if is_pipe(path) => Ok(()),
        Target::Stream => open_to_append(path).map(drop),
        Target::File(file) => {
            if file.exists() {
                open_to_append(&file)?;
            }
            draft_beside(&file).map(drop)
        }
    }
}

/// Whether `path` is anything else than an ordinary file of its own.
pub fn is_stream(path: &Path) -> bool {
    Target::of(path).is_ok_and(|target| !matches!(target, Target::File(_)))
}

/// Writes an ordinary file whole or not at all, and adds to anything else. `-` is standard output.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let saved = match Target::of(path) {
        Ok(Target::StandardOutput) => return print(write),
        Ok(Target::StandardError) => fill(io::stderr().lock(), write),
        Ok(Target::Stream) => open_to_append(path).and_then(|stream| fill(stream, write)),
        Ok(Target::File(file)) => replace(&file, write),
        Err(error) => Err(error),
    };
    saved.map_err(|error| cannot_write(path, &error))
}

fn replace(file: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let draft = draft_beside(file)?;
    if let Ok(existing) = file.metadata() {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    fill(draft.as_file(), write)?;
    // Otherwise a power cut could leave an empty file under the name of the last good plan.
    sync(draft.as_file())?;
    draft.persist(file).map_err(|failure| failure.error)?;
    // Not every system can sync a folder, and the file is whole under either name.
    let _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // Some network file systems cannot.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        synced => synced,
    }
}

fn fill(target: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(target);
    write(&mut out)?;
    out.flush()
}

fn open_to_append(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

fn draft_beside(file: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".flowshop").make_in(folder_of(file), |draft| File::create_new(draft))
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::system(format!("cannot write: {error}"))
        .with_place(path.display().to_string())
        .with_help("check that the file and its folder may be written to, and that there is room")
}
