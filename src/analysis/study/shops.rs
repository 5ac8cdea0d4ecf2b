//! The shops of a study: generated, or the files of a folder.

use super::{cannot_read, paper, place};
use crate::analysis::generate::Design;
use crate::wording::{counted, quoted};
use crate::{Error, Result, Shop};
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 9] = ["yaml", "yml", "json", "txt", "fsp", "fjs", "csv", "tsv", "xlsx"];
/// The load of a shop that came from a file.
pub(super) const NO_LOAD: &str = "all";

/// What a [`Study`](super::Study) runs on.
#[derive(Clone, Debug)]
pub struct Shops(Source);

#[derive(Clone, Debug)]
enum Source {
    Generated { designs: Vec<Design>, instances: usize },
    Files { paths: Vec<PathBuf>, best_known: BTreeMap<String, f64> },
}

/// What is known of a shop, even of one that cannot be read.
pub(super) struct Entry {
    pub name: String,
    pub load: &'static str,
    pub cell: String,
    pub best_known: Option<f64>,
    pub shop: Result<Shop>,
}

impl Shops {
    /// The 48 cells of Babayan and He, with `instances` shops each. The paper has 25.
    pub fn paper(instances: usize) -> Self {
        Self::generated(paper::designs(), instances)
    }

    /// The shops of seeds 1 to `instances` of each design.
    pub fn generated(designs: Vec<Design>, instances: usize) -> Self {
        Self(Source::Generated { designs: super::plan::distinct(&designs), instances })
    }

    /// The shop files directly in `folder`. `best_known` is a CSV table with the columns `instance` and `best_known`,
    /// where an instance is a file's name, with or without its extension.
    pub fn folder(folder: &Path, best_known: Option<&Path>) -> Result<Self> {
        let table = best_known.and_then(|path| path.canonicalize().ok());
        let mut paths = Vec::new();
        for entry in folder.read_dir().map_err(|error| cannot_read(folder, &error))? {
            let path = entry.map_err(|error| cannot_read(folder, &error))?.path();
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            let is_table = table.is_some() && path.canonicalize().ok() == table;
            let hidden = file_name(&path).starts_with('.');
            if EXTENSIONS.iter().any(|known| extension == *known) && !path.is_dir() && !is_table && !hidden {
                paths.push(path);
            }
        }
        if paths.is_empty() {
            return Err(Error::input("the folder has no shop files")
                .with_place(place(folder))
                .with_help(format!("shop files end in {}", EXTENSIONS.join(", "))));
        }
        paths.sort();
        let best_known = best_known.map(|table| read_best_known(table, &paths)).transpose()?.unwrap_or_default();
        Ok(Self(Source::Files { paths, best_known }))
    }

    pub(super) fn count(&self) -> usize {
        match &self.0 {
            Source::Generated { designs, instances } => designs.len().saturating_mul(*instances),
            Source::Files { paths, .. } => paths.len(),
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        match &self.0 {
            Source::Generated { designs, .. } => designs.iter().try_for_each(Design::check),
            Source::Files { .. } => Ok(()),
        }
    }

    /// Names no folder, so that a study can move to another machine.
    pub(super) fn settings(&self) -> [(&'static str, Json); 2] {
        match &self.0 {
            Source::Generated { designs, instances } => {
                [("shops", designs.iter().map(Design::to_string).collect()), ("instances", json!(instances))]
            }
            Source::Files { paths, best_known } => {
                [("shops", paths.iter().map(|path| file_name(path)).collect()), ("best_known", json!(best_known))]
            }
        }
    }

    /// A fingerprint of the shop's file, which tells when it has changed.
    pub(super) fn digest(&self, index: usize) -> Option<String> {
        use std::io::{BufReader, Read};
        let Source::Files { paths, .. } = &self.0 else { return None };
        let file = paths[index].is_file().then(|| std::fs::File::open(&paths[index]).ok())??;
        let bytes = BufReader::new(file.take(crate::limits::FILE_BYTES as u64)).bytes().map_while(|byte| byte.ok());
        let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Some(format!("{:016x}", bytes.fold(0xcbf2_9ce4_8422_2325, fnv)))
    }

    pub(super) fn entry(&self, index: usize) -> Entry {
        match &self.0 {
            Source::Generated { designs, instances } => {
                let (design, seed) = (&designs[index / instances], (index % instances) as u64 + 1);
                let (name, load, cell) = (design.shop_name(seed), design.load_name(), design.to_string());
                Entry { name, load, cell, best_known: None, shop: design.shop(seed) }
            }
            Source::Files { paths, best_known } => {
                let (name, shop) = (file_name(&paths[index]), Shop::read(&paths[index]));
                let size = |shop: &Shop| {
                    format!("{}, {}", counted(shop.jobs.len(), "job"), counted(shop.stages.len(), "stage"))
                };
                let cell = shop.as_ref().map_or("unreadable".to_owned(), size);
                Entry { load: NO_LOAD, cell, best_known: best_known.get(&name).copied(), name, shop }
            }
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The best known value of each of `shops` that the table has, by file name.
fn read_best_known(path: &Path, shops: &[PathBuf]) -> Result<BTreeMap<String, f64>> {
    let problem = |cause: String, line: u64| {
        Error::input(cause)
            .with_place(format!("{}:{line}", place(path)))
            .with_help("give a CSV table with the columns `instance` (a shop file's name) and `best_known` (a number)")
    };
    let file = std::fs::File::open(path).map_err(|error| cannot_read(path, &error))?;
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(file);
    let unreadable = |error: csv::Error| problem(error.to_string(), error.position().map_or(1, csv::Position::line));
    let header = reader.headers().map_err(unreadable)?.clone();
    let column = |name: &str| {
        header.iter().position(|title| title == name).ok_or_else(|| problem(format!("there is no column `{name}`"), 1))
    };
    let (instance, best) = (column("instance")?, column("best_known")?);
    let mut values = BTreeMap::new();
    for row in reader.records() {
        let row = row.map_err(unreadable)?;
        if row[best].is_empty() {
            continue;
        }
        let line = row.position().map_or(1, csv::Position::line);
        let value = row[best].parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
        let value =
            value.ok_or_else(|| problem(format!("{} is not a number of 0 or more", quoted(&row[best])), line))?;
        if values.insert(row[instance].to_owned(), value).is_some() {
            return Err(problem(format!("the instance {} is given twice", quoted(&row[instance])), line));
        }
    }
    let known = |shop: &PathBuf| {
        let name = file_name(shop);
        let value = values.get(&name).or_else(|| values.get(shop.file_stem()?.to_str()?))?;
        Some((name, *value))
    };
    let known: BTreeMap<_, _> = shops.iter().filter_map(known).collect();
    if known.is_empty() { Err(problem("the table names none of the folder's shops".into(), 1)) } else { Ok(known) }
}
