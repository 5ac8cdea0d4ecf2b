//! The column that names the jobs that must end first.

use super::grid::Cell;
use super::names::{Names, unquoted};
use super::naming::Orders;
use crate::shop::spec::JobSpec;
use crate::{Result, limits};

/// Fills in `after` from `cells`, each with the index of its job. An order stands for all its lines.
pub fn link<'a>(jobs: &mut [JobSpec], orders: &Orders, cells: impl Iterator<Item = (usize, Cell<'a>)>) -> Result<()> {
    let names: Vec<String> = jobs.iter().map(|job| &job.name).chain(orders.keys()).cloned().collect();
    let known = Names::new(&names);
    let mut links = 0;
    for (job, cell) in cells {
        for name in listed_in(cell.intact()?, &known) {
            let lines = orders.get(&name).cloned().unwrap_or_else(|| vec![name]);
            links += lines.len();
            limits::VALUES.check(links)?;
            jobs[job].after.extend(lines);
        }
    }
    Ok(())
}

/// A cell is one name if it can be, and else a list.
fn listed_in(cell: Cell, known: &Names) -> Vec<String> {
    if let Some(whole) = known.in_cell(cell) {
        return vec![whole.to_owned()];
    }
    let in_quotes = cell.text().lines().map(|line| unquoted(line.trim())).collect::<Option<Vec<_>>>();
    if let Some(names) = in_quotes.filter(|_| cell.may_be_quoted) {
        return names;
    }
    let pieces = cell.text().split([',', ';', '|', '\n', '，', '、']).map(str::trim);
    let names_in = |piece| {
        let words = || str::split_whitespace(piece).map(|word| known.find(word)).collect();
        known.find(piece).map(|name| vec![name]).or_else(words).unwrap_or(vec![piece])
    };
    pieces.filter(|piece| !piece.is_empty() && !cell.is_dash()).flat_map(names_in).map(str::to_owned).collect()
}
