//! Text for a person, which may name settings without knowing how the caller spells them.

use super::Setting;
use std::fmt;
use std::ops::Range;

/// A setting that a message names, perhaps with the value that would help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    setting: Setting,
    value: Option<String>,
}

/// A cause, a remedy or a warning. The settings in it are marked, so that each front end can word them its own way.
///
/// ```
/// let error = flowshop::Shop::from_yaml("{start: 2027-01-04, stages: [{machines: 1}]}").unwrap_err();
/// let error = error.worded(|advice| format!("{}={:?}", advice.setting().name(), advice.value().unwrap_or("…")));
/// assert!(error.help().unwrap().ends_with("unit=\"min\""));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// Each setting, with the part of the text that spells it.
    marks: Vec<(Range<usize>, Advice)>,
}

/// Joins text, settings and other messages: `message!["give ", Setting::Unit.to("min")]`.
macro_rules! message {
    ($($piece:expr),+ $(,)?) => { $crate::Message::default()$(.followed_by($piece))+ };
}
pub(crate) use message;

impl Setting {
    /// The advice to give this setting `value`.
    pub(crate) fn to(self, value: impl fmt::Display) -> Advice {
        Advice { setting: self, value: Some(value.to_string()) }
    }
}

impl Advice {
    /// The setting.
    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// The value to give it, where the message suggests one.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The spelling of a message that no front end has worded. Programs match on it, so it stays as it was released.
    fn default_spelling(&self) -> String {
        match &self.value {
            Some(value) => format!("--{} {value}", self.setting.name()),
            None => format!("--{}", self.setting.name()),
        }
    }
}

impl Message {
    /// The text as it is worded now.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The settings that it names, in order.
    pub fn advice(&self) -> impl Iterator<Item = &Advice> {
        self.marks.iter().map(|(_, advice)| advice)
    }

    /// The same message, with each setting worded by `word`.
    #[must_use]
    pub fn worded(&self, word: impl Fn(&Advice) -> String) -> Self {
        let mut worded = Self::default();
        let mut copied_until = 0;
        for (span, advice) in &self.marks {
            worded.text.push_str(&self.text[copied_until..span.start]);
            worded.push_advice(&word(advice), advice.clone());
            copied_until = span.end;
        }
        worded.followed_by(&self.text[copied_until..])
    }

    pub(crate) fn followed_by(mut self, next: impl Into<Self>) -> Self {
        let next = next.into();
        let offset = self.text.len();
        self.marks
            .extend(next.marks.into_iter().map(|(span, advice)| (offset + span.start..offset + span.end, advice)));
        self.text.push_str(&next.text);
        self
    }

    fn push_advice(&mut self, spelling: &str, advice: Advice) {
        let start = self.text.len();
        self.text.push_str(spelling);
        self.marks.push((start..self.text.len(), advice));
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        Self { text: text.into(), marks: Vec::new() }
    }
}

impl From<Advice> for Message {
    fn from(advice: Advice) -> Self {
        let mut message = Self::default();
        message.push_advice(&advice.default_spelling(), advice);
        message
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Advice { setting, value: None }.into()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
