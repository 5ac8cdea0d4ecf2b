//! Small pieces of English that messages share.

const NAMES_LISTED: usize = 12;
const CLOSE_ENOUGH: f64 = 0.8;

/// A name in quotes, safe for a terminal and cut where it is very long.
pub(crate) fn quoted(name: &str) -> String {
    const LONGEST: usize = 200;
    let shown: String = name.chars().take(LONGEST).collect();
    let more = if shown.len() < name.len() { "…" } else { "" };
    format!("\"{}{more}\"", printable(&shown))
}

/// Text with its control characters spelt out, so that it cannot steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// "a, b, c", cut after a dozen.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(NAMES_LISTED).map(|name| printable(name.as_ref())).collect();
    match names.count() {
        0 => {}
        more => shown.push(format!("and {more} more")),
    }
    shown.join(", ")
}

/// "1 job", "2 jobs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// "2,000,000".
pub(crate) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// The known name that `typed` most likely stands for.
pub(crate) fn closest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let short = |name: &str| name.chars().take(64).collect::<String>().to_lowercase();
    let typed = short(typed);
    known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&typed, &short(name)), name))
        .filter(|(likeness, _)| *likeness >= CLOSE_ENOUGH)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// The remedy for an unknown name: the likely one, and the choices.
pub(crate) fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    let choices = listed(known.clone());
    match closest(typed, known) {
        Some(name) => format!("did you mean {}? The choices are: {choices}", quoted(name)),
        None => format!("the choices are: {choices}"),
    }
}

/// Defines an enum whose variants have fixed names in files and on the command line. Those under `reported`
/// appear in results, and cannot be asked for. Those under `const NAME` are listed there and not in `ALL`.
macro_rules! named_enum {
    ($(#[$doc:meta])* $vis:vis enum $type:ident as $noun:literal {
        $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)+
    } $(reported {
        $($(#[$reported_doc:meta])* $reported:ident = $reported_name:literal,)+
    })? $($(#[$group_doc:meta])* const $group:ident {
        $($(#[$member_doc:meta])* $member:ident = $member_name:literal,)+
    })?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $vis enum $type {
            $($(#[$variant_doc])* $variant,)+
            $($($(#[$reported_doc])* $reported,)+)?
            $($($(#[$member_doc])* $member,)+)?
        }

        impl $type {
            /// Every value, unless the type's own description sets some apart.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
            /// The names of the values in [`Self::ALL`].
            pub const NAMES: &'static [&'static str] = &[$($name),+];
            $($(#[$group_doc])* pub const $group: &'static [Self] = &[$(Self::$member),+];)?

            /// Its name in files and on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                    $($(Self::$reported => $reported_name,)+)?
                    $($(Self::$member => $member_name,)+)?
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let mut values = Self::ALL.iter()$(.chain(Self::$group))?.copied();
                values.find(|value| value.name().eq_ignore_ascii_case(text.trim())).ok_or_else(|| {
                    $crate::Error::input(format!("unknown {} {}", $noun, $crate::wording::quoted(text)))
                        .with_help($crate::wording::suggestion(text, Self::NAMES.iter().copied()))
                })
            }
        }
    };
}
pub(crate) use named_enum;
