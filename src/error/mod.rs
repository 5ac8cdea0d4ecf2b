//! The one error type: a cause, a place and a remedy.

mod message;
mod no_schedule;
mod setting;

pub use message::{Advice, Message};
pub use no_schedule::NoSchedule;
pub use setting::Setting;

pub(crate) use message::message;

use std::fmt;

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or an option is wrong, or a method does not fit the shop.
    Input,
    /// A solver failed or gave an answer that cannot be used.
    Solver,
    /// The operating system failed.
    System,
    /// Validation found a solver and the closed form to disagree.
    Disagreement,
    /// The shop has no schedule, or none was found. [`Error::no_schedule`] says which, and names the jobs.
    NoSchedule,
}

/// What went wrong, where, and what to do about it.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: Message,
    place: Option<String>,
    help: Option<Message>,
    origin: Option<Origin>,
    is_over_limit: bool,
    no_schedule: Option<NoSchedule>,
}

/// A reader's own mark for a spot in its file. Only that reader can turn it into a place.
pub(crate) type Origin = u32;

impl Error {
    /// An error of the given kind.
    pub fn new(kind: ErrorKind, cause: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            cause: cause.into(),
            place: None,
            help: None,
            origin: None,
            is_over_limit: false,
            no_schedule: None,
        }))
    }

    pub(crate) fn without_schedule(cause: impl Into<Message>, details: NoSchedule) -> Self {
        let mut error = Self::new(ErrorKind::NoSchedule, cause);
        error.0.no_schedule = Some(details);
        error
    }

    /// Where a run ended without a schedule: whether that is proven, and the jobs in conflict.
    pub fn no_schedule(&self) -> Option<&NoSchedule> {
        self.0.no_schedule.as_ref()
    }

    /// An error in a file or an option.
    pub fn input(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    /// A failure of a solver.
    pub fn solver(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Solver, cause)
    }

    /// A failure of the operating system.
    pub fn system(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::System, cause)
    }

    /// Adds what the user can do, unless the error says so already.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<Message>) -> Self {
        self.0.help.get_or_insert_with(|| help.into());
        self
    }

    /// Adds the file, line or cell, unless the error has a place already.
    #[must_use]
    pub fn with_place(mut self, place: impl Into<String>) -> Self {
        self.0.place.get_or_insert_with(|| place.into());
        self
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        self.0.cause.as_str()
    }

    /// The file, with its line or cell where that is known.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// What the user can do.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_ref().map(Message::as_str)
    }

    /// The settings that the cause and the remedy name, in that order.
    pub fn advice(&self) -> impl Iterator<Item = &Advice> {
        self.0.cause.advice().chain(self.0.help.iter().flat_map(Message::advice))
    }

    /// The same error, with each setting that it names worded by `word`: as a flag, an argument or a field of a form.
    #[must_use]
    pub fn worded(mut self, word: impl Fn(&Advice) -> String) -> Self {
        self.0.cause = self.0.cause.worded(&word);
        self.0.help = self.0.help.map(|help| help.worded(&word));
        self
    }

    /// Puts the job or stage concerned in front of the cause.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.cause = message![format!("{subject}: "), self.0.cause];
        self
    }

    /// Puts the setting whose value is at fault in front of the cause.
    pub(crate) fn about_setting(mut self, setting: Setting) -> Self {
        self.0.cause = message![setting, ": ", self.0.cause];
        self
    }

    pub(crate) fn at(mut self, origin: Origin) -> Self {
        self.0.origin.get_or_insert(origin);
        self
    }

    /// Marks input that is refused for its size.
    pub(crate) fn over_limit(mut self) -> Self {
        self.0.is_over_limit = true;
        self
    }

    pub(crate) fn is_over_limit(&self) -> bool {
        self.0.is_over_limit
    }

    pub(crate) fn origin(&self) -> Option<Origin> {
        self.0.origin
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        if let Some(place) = &self.0.place {
            write!(f, "\n  --> {place}")?;
        }
        if let Some(help) = &self.0.help {
            write!(f, "\n  help: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
