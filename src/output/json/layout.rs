//! Where the lines of a JSON document break, so that it reads well and a `diff` shows the operations that moved.

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io::{self, Write};

/// The objects that are short enough for one line. So is every item of a list.
const SHORT_OBJECTS: [&str; 3] = ["objective", "stats", "totals"];

/// Writes an object with one field a line, and its lists with one item a line.
pub fn write_document(out: &mut dyn Write, document: &impl Serialize) -> io::Result<()> {
    write(out, document, Layout::default())?;
    writeln!(out)
}

/// Writes a value as one line.
pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value, Layout::on_one_line())?;
    writeln!(out)
}

/// Writes a list with one item a line.
pub fn write_list(out: &mut dyn Write, items: &[impl Serialize]) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            write!(out, ",\n ")?;
        }
        write(out, item, Layout::on_one_line())?;
    }
    writeln!(out, "]")
}

fn write(out: &mut dyn Write, value: &impl Serialize, layout: Layout) -> io::Result<()> {
    // serde_json writes a few bytes at a time, which is slow through a `dyn Write`.
    let mut buffer = io::BufWriter::new(out);
    value.serialize(&mut Serializer::with_formatter(&mut buffer, layout))?;
    buffer.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
}

#[derive(Default)]
struct Layout {
    /// The objects and lists that are open and have a line for each member, outermost first.
    spread: Vec<Container>,
    /// How many more are open within the present line.
    open_in_line: usize,
    is_in_key: bool,
    /// The key of the field that is being written.
    key: String,
}

struct Container {
    is_list: bool,
    has_members: bool,
}

impl Layout {
    fn on_one_line() -> Self {
        Self { open_in_line: 1, ..Self::default() }
    }

    fn open(&mut self, is_list: bool) {
        let is_item = self.spread.last().is_some_and(|outer| outer.is_list);
        if self.open_in_line > 0 || is_item || SHORT_OBJECTS.contains(&self.key.as_str()) {
            self.open_in_line += 1;
        } else {
            self.spread.push(Container { is_list, has_members: false });
        }
    }

    fn begin_member<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if self.open_in_line > 0 {
            return if first { Ok(()) } else { out.write_all(b", ") };
        }
        if !first {
            out.write_all(b",")?;
        }
        if let Some(container) = self.spread.last_mut() {
            container.has_members = true;
        }
        self.break_line(out)
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open_in_line > 0 {
            self.open_in_line -= 1;
        } else if self.spread.pop().is_some_and(|container| container.has_members) {
            self.break_line(out)?;
        }
        out.write_all(bracket)
    }

    fn break_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n")?;
        self.spread.iter().try_for_each(|_| out.write_all(b"  "))
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(true);
        out.write_all(b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_member(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(false);
        out.write_all(b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_in_key = self.open_in_line == 0;
        self.key.clear();
        self.begin_member(out, first)
    }

    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if self.is_in_key {
            self.key.push_str(fragment);
        }
        out.write_all(fragment.as_bytes())
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.is_in_key = false;
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    /// In plain decimals: 0 and 0.000001, where serde_json would write 0.0 and 1e-6.
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        write!(out, "{value}")
    }
}
