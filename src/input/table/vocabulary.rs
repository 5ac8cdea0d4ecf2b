//! The words that head columns, in several languages. They are listed in `headings.txt`.

use crate::wording::named_enum;
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// No heading that we know is longer, in bytes.
const LONGEST: usize = 96;

named_enum! {
    /// What a heading, or the label of a row, stands for.
    pub enum Role as "field" {
        Name = "name",
        Product = "product",
        /// The number of a row, or of a line within an order.
        Line = "line",
        Release = "release",
        Due = "due",
        FinishBy = "finish-by",
        Weight = "weight",
        Family = "family",
        Quantity = "quantity",
        Size = "size",
        After = "after",
        Stage = "stage",
        Machine = "machine",
        /// How many machines a stage has.
        Machines = "machines",
        /// The place of an operation in its job's route.
        Step = "step",
        Time = "time",
        Setup = "setup",
        /// The unit of the times in its row.
        Unit = "unit",
        /// Text that only travels with the job.
        Detail = "detail",
        /// A stage where it holds names, and a step where it holds numbers.
        Operation = "operation",
        TimeOfDay = "time-of-day",
        Total = "total",
        Average = "average",
        Statistic = "statistic",
        /// Numbers that are no times.
        Figure = "figure",
        PerPiece = "per-piece",
        Affix = "affix",
    }
}

impl Role {
    /// Those that a user can give a column.
    pub fn fields() -> &'static [Self] {
        &Self::ALL[..=Self::Detail as usize]
    }

    /// Whether its columns name something, so that "no" or "id" may be added to their headings.
    fn is_label(self) -> bool {
        use Role::{Detail, Family, Line, Machine, Name, Operation, Product, Stage, Step};
        matches!(self, Name | Product | Line | Family | Stage | Operation | Step | Machine | Detail)
    }
}

#[derive(Clone, Copy)]
pub struct Meaning {
    pub role: Role,
    /// The lower, the more surely the word has this role.
    pub rank: usize,
    /// From the first line of its role.
    pub is_usual: bool,
    /// Whether the column's place or content must agree.
    pub is_weak: bool,
}

#[derive(Default)]
struct Vocabulary {
    meanings: HashMap<String, Meaning>,
    hints: HashMap<String, Role>,
    affixes: Vec<String>,
    per_piece: Vec<String>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary = Vocabulary::default();
    let mut last_role = None;
    let mut rank = 0;
    for (role, words) in lines() {
        let is_usual = last_role.replace(role) != Some(role);
        for word in words.split(',').map(str::trim) {
            rank += 1;
            let meaning = Meaning { role, rank, is_usual, is_weak: word.starts_with('?') };
            // Keyboards without umlauts spell them out.
            for key in [key(word), key(&word.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue"))] {
                match role {
                    Role::Affix => vocabulary.affixes.push(key),
                    Role::PerPiece => vocabulary.per_piece.push(key),
                    _ if word.starts_with('~') => drop(vocabulary.hints.insert(key, role)),
                    _ => drop(vocabulary.meanings.entry(key).or_insert(meaning)),
                }
            }
        }
    }
    vocabulary.affixes.dedup();
    vocabulary
});

fn lines() -> impl Iterator<Item = (Role, &'static str)> {
    include_str!("headings.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let role = line.split('|').next().and_then(|role| role.parse().ok());
        role.zip(line.rsplit('|').next()).expect("each line of headings.txt begins with a role")
    })
}

/// What `text` means, word for word.
pub fn exact_meaning(text: &str) -> Option<Meaning> {
    VOCABULARY.meanings.get(&key(text)).copied()
}

/// What `text` means, also where it adds "no", "id" or the like to a word that we know.
pub fn meaning(text: &str) -> Option<Meaning> {
    let key = key(text);
    let known = |key: &str| VOCABULARY.meanings.get(key).copied();
    known(&key).or_else(|| {
        // A single letter is an affix only as a word of its own.
        let is_word = |affix: &&String| affix.len() > 1 || words(text).any(|word| self::key(word) == **affix);
        let affixes = VOCABULARY.affixes.iter().filter(is_word);
        let stems = affixes.flat_map(|affix| [key.strip_suffix(affix), key.strip_prefix(affix)]).flatten();
        let meaning = stems.filter_map(known).find(|meaning| meaning.role.is_label())?;
        Some(Meaning { is_usual: false, is_weak: false, ..meaning })
    })
}

/// The role that some words of an unknown heading point to. That of a figure comes first, as in "due week".
pub fn hint(text: &str) -> Option<Role> {
    let words: Vec<String> = words(text).map(key).collect();
    let pairs = words.windows(2).map(<[String]>::concat);
    let roles: Vec<Role> =
        words.iter().cloned().chain(pairs).filter_map(|key| VOCABULARY.hints.get(&key).copied()).collect();
    roles.iter().copied().find(|&role| role == Role::Figure).or(roles.first().copied())
}

/// Whether a heading ends in a word like "no" or "code".
pub fn ends_as_label(text: &str) -> bool {
    text.ends_with('#')
        || words(text).skip(1).last().is_some_and(|word| word.len() > 1 && VOCABULARY.affixes.contains(&key(word)))
}

pub fn is_per_piece(text: &str) -> bool {
    VOCABULARY.per_piece.contains(&key(text))
}

/// The usual heading of a job's field that `text` is a slip of the pen away from.
pub fn misspelt(text: &str) -> Option<Role> {
    use Role::{After, Due, Family, Quantity, Release, Weight};
    let typed = key(text);
    let is_field = |meaning: &Meaning| matches!(meaning.role, Release | Due | Weight | Family | Quantity | After);
    let usual = VOCABULARY.meanings.iter().filter(|(_, meaning)| meaning.is_usual && is_field(meaning));
    let alike = usual.filter(|(known, _)| strsim::osa_distance(&typed, known) <= 1 + known.len() / 8);
    alike.map(|(_, meaning)| meaning).min_by_key(|meaning| meaning.rank).map(|meaning| meaning.role)
}

/// Only the letters and digits, in lower case and without accents.
pub fn key(text: &str) -> String {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let mut key = String::with_capacity(text.len());
    let mut add = |c: char| match c {
        '#' => key.push_str("no"),
        'ß' => key.push_str("ss"),
        'ł' => key.push('l'),
        _ if c.is_alphanumeric() => key.push(c),
        _ => {}
    };
    if text.is_ascii() {
        text.chars().for_each(|c| add(c.to_ascii_lowercase()));
    } else {
        text.nfkd().flat_map(char::to_lowercase).for_each(add);
    }
    key
}

/// Where words begin: after a space or a sign, at a capital within a word, and at each Chinese character.
pub fn word_starts(text: &str) -> impl Iterator<Item = usize> + Clone {
    let is_letter = |c: char| c.is_alphanumeric() || unicode_normalization::char::is_combining_mark(c);
    let is_ideograph = |c: char| ('\u{4E00}'..='\u{9FFF}').contains(&c);
    let before = std::iter::once(' ').chain(text.chars());
    let begins = move |before: char, c: char| {
        is_letter(c)
            && (!is_letter(before)
                || before.is_lowercase() && c.is_uppercase()
                || is_ideograph(c)
                || is_ideograph(before))
    };
    before.zip(text.char_indices()).filter(move |&(before, (_, c))| begins(before, c)).map(|(_, (at, _))| at)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let ends = word_starts(text).skip(1).chain([text.len()]);
    word_starts(text).zip(ends).map(|(start, end)| text[start..end].trim_end_matches(|c: char| !c.is_alphanumeric()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_has_two_roles() {
        let roles = lines().filter(|line| !matches!(line.0, Role::Affix | Role::PerPiece));
        for (role, words) in roles {
            for word in words.split(',').map(str::trim).filter(|word| !word.starts_with('~')) {
                assert_eq!(exact_meaning(word).map(|meaning| meaning.role), Some(role), "{word}");
            }
        }
    }
}
