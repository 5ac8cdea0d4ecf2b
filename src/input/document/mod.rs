//! YAML and JSON as one flat tree. A node's number is its [`Origin`]; its line is looked up only for an error.

mod json;
mod load;
mod prescan;
mod yaml;

pub(super) use json::syntax_error as json_error;

use super::source::Source;
use super::text::line_and_column;
use crate::error::Origin;
use crate::wording::{quoted, suggestion};
use crate::{Error, Result, limits};
use load::Loader;
use std::cell::Cell;
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Yaml,
    Json,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Null,
    /// A number or a truth value, which the parser may have respelt: 1.10 as 1.1.
    Typed,
    Text,
    /// YAML's `<<`.
    Merge,
    List,
    Map,
}

/// A scalar's span in the tree's text, or the span of the nodes within a list or map.
#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    start: u32,
    end: u32,
}

#[derive(Default)]
struct Tree {
    entries: Vec<Entry>,
    text: String,
    /// Whether a name was asked of a node that the parser may have respelt.
    respelt_name: Cell<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree,
    pub origin: Origin,
}

/// The values of a map whose keys are fixed.
pub(super) struct Fields<'a>(Vec<(Node<'a>, Node<'a>)>);

pub(super) struct Document<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub syntax: Syntax,
}

impl Document<'_> {
    /// Hands the root to `read`: a second time, with every scalar as typed, if it took a number for a name.
    pub fn read<T>(&self, read: impl Fn(Node) -> Result<T>) -> Result<T> {
        prescan::check(self.text, self.syntax).map_err(|(error, at)| error.with_place(self.place(at)))?;
        let tree = self.load(None)?;
        let result = read(Node { tree: &tree, origin: 0 });
        if !tree.respelt_name.get() {
            return result;
        }
        drop(result);
        read(Node { tree: &self.load(Some(&tree.entries))?, origin: 0 })
    }

    /// Turns the origin of `error` into a line and a column.
    pub fn locate(&self, error: Error) -> Error {
        // Finding the line takes as long as reading did, and a limit is to be refused at once.
        let is_worth_it = self.text.len() < limits::MEBIBYTE || !error.is_over_limit();
        let Some(origin) = error.origin().filter(|_| is_worth_it) else { return error };
        let mut loader = Loader::new(self.text, self.syntax, None, Some(origin));
        let found = match self.syntax {
            Syntax::Yaml => yaml::find(&mut loader),
            Syntax::Json => json::find(&mut loader),
        };
        match found {
            Some((line, column)) => error.with_place(self.source.line(format_args!("{line}:{column}"))),
            None => error,
        }
    }

    fn place(&self, at: usize) -> String {
        let (line, column) = line_and_column(self.text, at);
        self.source.line(format_args!("{line}:{column}"))
    }

    fn load(&self, shape: Option<&[Entry]>) -> Result<Tree> {
        let mut loader = Loader::new(self.text, self.syntax, shape, None);
        match self.syntax {
            Syntax::Yaml => yaml::load(&mut loader, self.source),
            Syntax::Json => json::load(&mut loader, self.source),
        }?;
        Ok(loader.tree)
    }
}

fn too_large_expanded() -> Error {
    limits::too_many_bytes("the file, with its aliases expanded,", limits::FILE_BYTES)
}

impl<'a> Node<'a> {
    pub fn is_null(self) -> bool {
        self.entry().kind == Kind::Null
    }

    pub fn is_list(self) -> bool {
        self.entry().kind == Kind::List
    }

    pub fn is_map(self) -> bool {
        self.entry().kind == Kind::Map
    }

    /// Reads a single value, and marks any error with its place.
    pub fn parse<T>(self, parse: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        if self.is_list() || self.is_map() {
            return Err(self.unexpected("a single value"));
        }
        parse(self.text()).map_err(|error| error.at(self.origin))
    }

    pub fn name(self) -> Result<&'a str> {
        if matches!(self.entry().kind, Kind::Typed | Kind::Null) {
            self.tree.respelt_name.set(true);
        }
        self.parse(Ok)
    }

    /// The items of a list. `wanted` says what should stand here otherwise.
    pub fn items(self, wanted: &str) -> Result<impl Iterator<Item = Self> + Clone + use<'a>> {
        if self.is_list() { Ok(self.children()) } else { Err(self.unexpected(wanted)) }
    }

    /// The items of a list, or the node itself where it is no list.
    pub fn one_or_more(self) -> impl Iterator<Item = Self> {
        let (list, one) = if self.is_list() { (Some(self), None) } else { (None, Some(self)) };
        list.into_iter().flat_map(Self::children).chain(one)
    }

    /// The keys and values of a map, with those that it merges in.
    pub fn pairs(self, wanted: &str) -> Result<Vec<(Self, Self)>> {
        const FEW: usize = 16;
        if !self.is_map() {
            return Err(self.unexpected(wanted));
        }
        let (mut pairs, mut seen) = (Vec::<(Self, Self)>::new(), HashSet::new());
        let mut add = |(key, value): (Self, Self)| {
            let among_first = pairs.iter().take(FEW).any(|pair| pair.0.text() == key.text());
            let new = !among_first && (pairs.len() < FEW || seen.insert(key.text()));
            pairs.extend(new.then_some((key, value)));
            new
        };
        let (mut children, mut merged) = (self.children(), None);
        while let Some((key, value)) = children.next().zip(children.next()) {
            let new = if key.entry().kind == Kind::Merge { merged.replace(value).is_none() } else { add((key, value)) };
            if !new {
                return Err(Error::input(format!("the key {} is given twice", quoted(key.text())))
                    .with_help("keep one of the two")
                    .at(key.origin));
            }
        }
        for map in merged.into_iter().flat_map(Self::one_or_more) {
            for pair in map.pairs("a map to merge, like `<<: *defaults`")? {
                add(pair);
            }
        }
        Ok(pairs)
    }

    pub fn fields(self, wanted: &str) -> Result<Fields<'a>> {
        self.pairs(wanted).map(Fields)
    }

    /// The value of `key` in this map itself, whatever else is wrong with it.
    pub fn peek(self, key: &str) -> Option<Self> {
        let mut children = self.is_map().then(|| self.children())?;
        std::iter::from_fn(|| children.next().zip(children.next())).find(|pair| pair.0.text() == key).map(|pair| pair.1)
    }

    pub fn unexpected(self, wanted: &str) -> Error {
        let found = match self.entry().kind {
            Kind::Null => "nothing".to_owned(),
            Kind::List => "a list".to_owned(),
            Kind::Map => "a map".to_owned(),
            _ => quoted(self.text()),
        };
        Error::input(format!("expected {wanted}, but found {found}"))
            .with_help("check the brackets and the indentation here; text with commas, colons or brackets needs quotes")
            .at(self.origin)
    }

    fn entry(self) -> Entry {
        self.tree.entries[self.origin as usize]
    }

    fn text(self) -> &'a str {
        let Entry { start, end, .. } = self.entry();
        &self.tree.text[start as usize..end as usize]
    }

    fn children(self) -> impl Iterator<Item = Self> + Clone {
        let Entry { start, end, .. } = self.entry();
        let within = move |origin| (origin < end).then_some(Self { origin, ..self });
        std::iter::successors(within(start), move |child| {
            within(if child.is_list() || child.is_map() { child.entry().end } else { child.origin + 1 })
        })
    }
}

impl<'a> Fields<'a> {
    pub fn allow_only(&self, known: &[&str]) -> Result<()> {
        match self.0.iter().find(|(key, _)| !known.contains(&key.text())) {
            None => Ok(()),
            Some((key, _)) => {
                let cramped = key.text().split_once(':').filter(|(name, _)| known.contains(name));
                let help = match cramped {
                    Some((name, value)) => {
                        format!("put a space after the colon: {}", quoted(&format!("{name}: {value}")))
                    }
                    None => suggestion(key.text(), known.iter().copied()),
                };
                Err(Error::input(format!("unknown key {}", quoted(key.text()))).with_help(help).at(key.origin))
            }
        }
    }

    /// The value of `key`, even where that is nothing.
    pub fn given(&self, key: &str) -> Option<Node<'a>> {
        self.0.iter().find(|pair| pair.0.text() == key).map(|pair| pair.1)
    }

    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.given(key).filter(|value| !value.is_null())
    }

    /// Reads the single value of `key`, and names the key in any error.
    pub fn parse<T>(&self, key: &str, parse: impl FnOnce(&'a str) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(|value| value.parse(parse).map_err(|error| error.about(format_args!("`{key}`")))).transpose()
    }

    pub fn name(&self, key: &str) -> Result<Option<String>> {
        Ok(self.get(key).map(Node::name).transpose()?.map(str::to_owned))
    }
}
