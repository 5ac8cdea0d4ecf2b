//! Names, lists and maps as the text of YAML.

/// A name, in quotes unless every reader of YAML takes it for that text.
pub fn name(name: &str) -> String {
    const RETYPED: [&str; 7] = ["null", "true", "false", "yes", "no", "on", "off"];
    let plain = name.starts_with(char::is_alphabetic)
        && !name.ends_with(' ')
        && name.chars().all(|c| c.is_alphanumeric() || " -_./()".contains(c))
        && !RETYPED.iter().any(|word| word.eq_ignore_ascii_case(name));
    if plain {
        return name.to_owned();
    }
    let escaped = name.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}') => {
            format!("\\u{:04X}", u32::from(c))
        }
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// YAML looks only so far ahead for the colon of a key that no `?` announces.
fn pair(key: &str, value: &str, before_colon: &str) -> String {
    const LONGEST_KEY: usize = 1000;
    let space = if value.starts_with('\n') { "" } else { " " };
    if key.len() > LONGEST_KEY {
        format!("? {key}{before_colon}:{space}{value}")
    } else {
        format!("{key}:{space}{value}")
    }
}

pub fn flow_list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

pub fn flow_map<K: AsRef<str>>(pairs: impl IntoIterator<Item = (K, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().map(|(key, value)| pair(key.as_ref(), &value, " ")).collect();
    format!("{{{}}}", pairs.join(", "))
}

pub fn block_map<K: AsRef<str>>(pairs: impl IntoIterator<Item = (K, String)>) -> String {
    pairs.into_iter().map(|(key, value)| pair(key.as_ref(), &value, "\n")).collect::<Vec<_>>().join("\n")
}

pub fn block_list(items: impl Iterator<Item = String>) -> String {
    let list: String = items.map(|item| format!("\n  - {}", indented(&indented(&item)))).collect();
    if list.is_empty() { "[]".into() } else { list }
}

pub fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}
