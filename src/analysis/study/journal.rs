//! Appending to a results file, so that a study killed at any moment can go on.

use super::place;
use super::results::{Header, Results, Run, line, whole_lines};
use crate::{Error, Result};
use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Holds the file's lock for as long as it lives.
pub(super) struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    /// Opens or begins the file of the study that `header` describes, and returns what it holds.
    pub fn open(path: &Path, header: Header) -> Result<(Self, Results)> {
        let failed = |error: io::Error| cannot_write(path, &error);
        let refuse = |cause: &str, help: &str| Err(Error::input(cause).with_place(place(path)).with_help(help));
        if path.exists() && !path.is_file() {
            return refuse("results need an ordinary file", "name a file like study.jsonl");
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(failed)?;
        // Some cluster file systems have no locks. That is no reason not to run.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return refuse("another study is writing to this file", "wait for it, or give each shard its own file");
        }
        let mut journal = Self { file, path: path.to_owned() };
        let (file, mut bytes) = (&mut journal.file, Vec::new());
        file.read_to_end(&mut bytes).map_err(failed)?;
        let first_line = line(&header).map_err(failed)?;
        if first_line.starts_with(&bytes) {
            file.write_all(&first_line[bytes.len()..]).map_err(failed)?;
            bytes = first_line;
        }
        let results = Results::parse(&bytes, path)?;
        let help = "give the settings that began this file, or name a new file";
        results.header.require_settings_of(&header).map_err(|error| error.with_place(place(path)).with_help(help))?;
        let ((number, count), (asked, of)) = (results.header.shard, header.shard);
        if (number, count) != (asked, of) {
            return refuse(&format!("the results are of shard {number}/{count}, and not {asked}/{of}"), help);
        }
        let whole = whole_lines(&bytes).len() as u64;
        file.set_len(whole).and_then(|()| file.seek(SeekFrom::Start(whole))).map_err(failed)?;
        Ok((journal, results))
    }

    pub fn append(&mut self, run: &Run) -> Result<()> {
        line(run).and_then(|line| self.file.write_all(&line)).map_err(|error| cannot_write(&self.path, &error))
    }
}

/// Closing is not enough: a child process that another thread is starting would hold the lock for a moment longer.
impl Drop for Journal {
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    let cause = format!("cannot write the results: {error}");
    let error = if error.kind() == io::ErrorKind::NotFound { Error::input(cause) } else { Error::system(cause) };
    error.with_place(place(path)).with_help("check that the folder exists, may be written to and has room")
}
