//! The zip archive of XML parts that an XLSX or OpenDocument workbook is.

use super::damaged;
use crate::wording::{grouped, quoted};
use crate::{Error, Result, limits};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::io::{BufReader, Cursor, Read};
use std::ops::ControlFlow;

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// The parts that are held whole, at many times their size, and the most tags that each may have.
const HELD_PARTS: [(&str, u64); 4] = [
    ("styles.xml", 1_000_000),
    ("sharedstrings.xml", 12_000_000),
    ("workbook.xml", 100_000),
    ("workbook.xml.rels", 100_000),
];

/// Unpacks every part once and keeps nothing, since the sizes that an archive states may be false.
pub fn open(bytes: &[u8], most: usize) -> Result<Archive<'_>> {
    let too_large = || limits::too_many_bytes("the unpacked workbook", most);
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|stated| stated > most as u128) {
        return Err(too_large());
    }
    let mut unpacked = 0;
    let mut buffer = vec![0; 1 << 16];
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let most_tags = HELD_PARTS.into_iter().find(|held| name.ends_with(held.0)).map(|held| held.1);
        let mut tags = 0;
        while let length @ 1.. = part.read(&mut buffer).map_err(damaged)? {
            unpacked += length;
            if unpacked > most {
                return Err(too_large());
            }
            let Some(most_tags) = most_tags else { continue };
            tags += buffer[..length].iter().filter(|&&byte| byte == b'<').count() as u64;
            if tags > most_tags {
                let cause = format!("{} is over the limit of {} tags", quoted(&name), grouped(most_tags));
                return Err(Error::input(cause).with_help("copy the table into a new workbook, or save it as CSV"));
            }
        }
    }
    Ok(archive)
}

/// The part whose path ends in `name`, whatever its letter case and its slashes.
pub fn part_called(archive: &mut Archive, name: &str) -> Option<usize> {
    let wanted = name.trim_start_matches('/').to_lowercase();
    (0..archive.len()).find(|&index| {
        let path = archive.by_index_raw(index).map(|part| String::from_utf8_lossy(part.name_raw()).to_lowercase());
        let folder = |path: String| Some(path.replace('\\', "/").strip_suffix(&wanted)?.to_owned());
        path.ok().and_then(folder).is_some_and(|folder| folder.is_empty() || folder.ends_with('/'))
    })
}

/// Shows `visit` the events of a part. An empty element comes as a start and an end.
pub fn walk(archive: &mut Archive, part: usize, mut visit: impl FnMut(Event) -> Result<ControlFlow<()>>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(part).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    let mut depth = 0_usize;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        match event {
            Event::Eof => return Ok(()),
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        // The parser keeps every open tag. Drawings nest deeper than shops do.
        limits::NESTING.check(depth / 8)?;
        if visit(event)?.is_break() {
            return Ok(());
        }
    }
}

/// The attribute with this name, in any namespace.
pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(std::result::Result::ok);
    attributes.find(|each| each.key.local_name().as_ref() == name)?.normalized_value(XmlVersion::Implicit1_0).ok()
}
