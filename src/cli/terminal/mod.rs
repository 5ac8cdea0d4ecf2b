//! Standard output, standard error and files.

mod files;
mod target;

pub use files::{check_target, is_stream, save};

use files::cannot_write;
use flowshop::{Advice, Result};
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
