//! The bytes of a file or a stream, within the limit on their size.

use crate::wording::printable;
use crate::{Error, Result, limits};
use std::io::{self, Read};
use std::path::Path;

pub(super) struct Source {
    /// What messages call it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    pub fn open(path: &Path, most: usize) -> Result<Self> {
        if path == Path::new("-") {
            return Self::read(io::stdin().lock(), "standard input", most);
        }
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| unreadable(&name, &error))?;
        if file.metadata().is_ok_and(|file| file.len() > most as u64) {
            return Err(too_large(&name, most));
        }
        Self::read(file, &name, most)
    }

    pub fn read(reader: impl Read, name: &str, most: usize) -> Result<Self> {
        let mut bytes = Vec::new();
        reader.take(most as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
        if bytes.len() > most {
            return Err(too_large(name, most));
        }
        bytes.shrink_to_fit();
        Ok(Self { name: printable(name), bytes })
    }

    /// The name of a shop that has none of its own.
    pub fn stem(&self) -> String {
        Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub fn line(&self, line: impl std::fmt::Display) -> String {
        format!("{}:{line}", self.name)
    }

    /// Tells a workbook from text, and refuses what is neither.
    pub fn is_workbook(&self) -> Result<bool> {
        match self.bytes[..] {
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => Ok(true),
            [0x1F, 0x8B, ..] => Err(Error::input("the file is packed with gzip").with_help("unpack it first")),
            _ => Ok(false),
        }
    }
}

fn too_large(name: &str, most: usize) -> Error {
    limits::too_many_bytes("the file", most).with_place(printable(name))
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    use io::ErrorKind::{InvalidFilename, IsADirectory, NotADirectory, NotFound, PermissionDenied};
    let cause = format!("cannot read the file: {error}");
    let error = match error.kind() {
        NotFound | NotADirectory | InvalidFilename => Error::input(cause).with_help("check its name and folder"),
        IsADirectory => Error::input(cause).with_help("name a file, not a folder"),
        PermissionDenied => Error::input(cause).with_help("check who may read it"),
        _ => Error::system(cause).with_help("check the disk or the program that feeds it"),
    };
    error.with_place(printable(name))
}
