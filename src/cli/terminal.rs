//! Standard output, standard error and files.

use flowshop::{Advice, Error, Result};
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

/// Writes to standard output. A closed pipe is not an error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(cannot_write(Path::new("standard output"), &error))
        }
        _ => Ok(()),
    }
}

/// Writes `label: message` to standard error.
pub fn tell(label: &str, message: impl Display) {
    let (bold, plain) = if colour_on(&io::stderr()) { ("\x1b[1m", "\x1b[0m") } else { ("", "") };
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{bold}{label}:{plain} {message}");
}

/// A setting that the library names, as it is typed on the command line.
pub fn as_flag(advice: &Advice) -> String {
    let name = advice.setting().name();
    match advice.value() {
        Some(value) => format!("--{name} {value}"),
        None => format!("--{name}"),
    }
}

pub fn colour_on(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The columns that standard output has.
pub fn width() -> usize {
    let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    stated.or_else(|| terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into())).unwrap_or(100)
}

/// Fails now, and not after a long run, where `path` cannot be written or is one of the `inputs`.
pub fn check_target(path: &Path, inputs: &[&Path]) -> Result<()> {
    let problem =
        |cause: &str, help: &str| Err(Error::input(cause).with_place(path.display().to_string()).with_help(help));
    let real = path.canonicalize().ok();
    if path.is_dir() {
        problem("cannot write the file: it is a folder", "name a file")
    } else if !folder_of(path).is_dir() {
        problem("cannot write the file: its folder does not exist", "create the folder first")
    } else if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
        problem("the output would overwrite the input", "choose another name")
    } else {
        Ok(())
    }
}

/// Writes a file whole or not at all. `-` is standard output.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if path == Path::new("-") {
        return print(write);
    }
    let fill = |file: &std::fs::File| {
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.flush()
    };
    let existing = path.metadata().ok();
    let saved = if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A device or a pipe must not be replaced.
        std::fs::File::create(path).and_then(|file| fill(&file))
    } else {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let draft = tempfile::Builder::new()
            .prefix(".flowshop")
            .make_in(folder_of(&target), |draft| std::fs::File::create_new(draft));
        draft.and_then(|draft| {
            fill(draft.as_file())?;
            if let Some(existing) = existing {
                draft.as_file().set_permissions(existing.permissions())?;
            }
            draft.persist(&target).map(drop).map_err(|failure| failure.error)
        })
    };
    saved.map_err(|error| cannot_write(path, &error))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::system(format!("cannot write: {error}"))
        .with_place(path.display().to_string())
        .with_help("check that the folder exists, may be written to and has room")
}
