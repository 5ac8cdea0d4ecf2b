//! Users' text, kept as text in a terminal, a spreadsheet and XML.

use crate::wording::printable;
use comfy_table::CellAlignment;
use std::borrow::Cow;

/// Aligned columns under a header, safe for a terminal, with no line end after the last row.
pub(crate) fn table<H: AsRef<str>, R: IntoIterator<Item = String>>(
    header: impl IntoIterator<Item = H>,
    rows: impl IntoIterator<Item = R>,
    right_aligned_columns: impl IntoIterator<Item = impl std::borrow::Borrow<usize>>,
) -> String {
    let mut table = comfy_table::Table::new();
    table.load_style(comfy_table::presets::NOTHING);
    let header: Vec<String> = header.into_iter().map(|title| printable(title.as_ref())).collect();
    if !header.is_empty() {
        table.set_header(header);
    }
    for row in rows {
        table.add_row(row.into_iter().map(|cell| printable(&cell)));
    }
    for column in table.column_iter_mut() {
        column.set_padding((0, 2));
    }
    for index in right_aligned_columns {
        if let Some(column) = table.column_mut(*index.borrow()) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// A CSV cell that no spreadsheet takes for a formula. The schedule reader takes the added `'` off again.
pub(crate) fn safe_cell(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) { format!("'{text}").into() } else { text.into() }
}

/// Text for an XML element or attribute. Characters that XML cannot hold are spelt out.
pub(crate) fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\u{fffe}' | '\u{ffff}' => escaped.extend(c.escape_default()),
            _ => escaped.push(c),
        }
    }
    escaped
}
