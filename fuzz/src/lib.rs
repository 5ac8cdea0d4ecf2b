//! What the fuzz targets ask of a reader: no panic, errors with a place, and shops that survive being written.

use flowshop::input::{Layout, ReadOptions, read_shop_from};
use flowshop::{Shop, Unit};
use std::io::{Cursor, Write};

pub fn read(bytes: &[u8], name: &str, options: &ReadOptions) {
    match read_shop_from(bytes, name, options) {
        Ok(shop) => {
            let written = shop.to_yaml();
            let again = Shop::from_yaml(&written).unwrap_or_else(|error| panic!("{error}\n{written}"));
            assert_eq!(again.to_yaml(), written);
        }
        Err(error) => assert!(error.place().is_some() && error.help().is_some(), "{error}"),
    }
}

pub fn plant() -> Shop {
    Shop::from_yaml(include_str!("../../instances/print-shop.yaml")).unwrap()
}

/// Options that the length of the input picks, so that the seeds stay ordinary files.
pub fn table_options(bytes: &[u8]) -> ReadOptions {
    let options = ReadOptions::new();
    match bytes.len() % 8 {
        0 => options,
        1 => options.shop(plant()),
        2 => options.machines([2, 1]),
        3 => options.stages(["B", "cut"]).ignore(["D"]),
        4 => options.machines([2, 1]).layout(Layout::ByStage),
        5 => options.layout(Layout::ByOperation).column("time", "D"),
        _ => options.unit(Unit::Hours).start("2027-01-04 06:00"),
    }
}

/// A zip archive of these parts, each with its name.
pub fn archive<'a>(parts: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
