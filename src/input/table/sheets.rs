//! Which sheet of a workbook holds the orders, and which the routings.

use super::columns::Table;
use super::grid::Grid;
use super::header::has_table;
use super::plant::layout::ROUTING;
use super::reading::Tables;
use super::suspicion::Suspicion;
use super::vocabulary::Role;
use super::workbook::{Workbook, only_sheet};
use super::{BUDGET, delimited};
use crate::error::{Origin, message};
use crate::input::source::Source;
use crate::input::{ReadOptions, text};
use crate::wording::{listed, quoted};
use crate::{Error, Message, Result, Setting};

#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// Products with no times.
    Orders,
    /// Products with times, and no orders.
    Routing,
    Other,
}

impl<'a> Tables<'a> {
    pub fn in_workbook(workbook: &mut Workbook<'a>, options: &ReadOptions) -> Result<Self> {
        let routings = workbook.sheets_where(is_routing)?;
        let mut warnings = Vec::new();
        let (sheet, filled) = match &options.sheet {
            Some(sheet) => (workbook.sheet_called(sheet)?, Vec::new()),
            None => {
                let filled = workbook.sheets_where(|grid| grid.rows().next().is_some())?;
                let has_routing = !routings.is_empty() || options.routing.is_some();
                let orders = workbook.sheets_where(|grid| has_routing && content(grid) == Content::Orders)?;
                let tables = workbook.sheets_where(has_table)?;
                let candidates = [&orders, &tables].into_iter().find(|sheets| !sheets.is_empty()).unwrap_or(&filled);
                (only_sheet(candidates)?, filled)
            }
        };
        let mut tables = Self::of(workbook.grid(&sheet)?, options);
        let mut others: Vec<&String> = filled.iter().filter(|other| **other != sheet).collect();
        if let [routing] = &routings[..]
            && tables.needs_routing()
        {
            others.retain(|other| *other != routing);
            tables.routing = options.routing.is_none().then(|| workbook.grid(routing)).transpose()?;
        }
        if !others.is_empty() {
            warnings.push(message![
                format!("read sheet {}, and not {}; ", quoted(&sheet), listed(others)),
                Setting::Sheet,
                " picks another"
            ]);
        }
        Ok(Self { warnings, ..tables })
    }

    /// Whether the orders name products, and have no times.
    pub fn needs_routing(&self) -> bool {
        content(&self.orders) == Content::Orders
    }
}

pub fn is_routing(grid: &Grid) -> bool {
    content(grid) == Content::Routing
}

/// The table of routings in a file of its own, or in the workbook of the `orders`.
pub fn routing_in<'a>(
    source: &'a Source,
    orders: &Grid,
    options: &ReadOptions,
    warnings: &mut Vec<Message>,
) -> Result<Grid<'a>> {
    let mut read = || {
        if !source.is_workbook()? {
            let text = text::decode(source, options)?;
            warnings.extend(text.warning().map(|warning| message![format!("{}: ", source.name), warning]));
            return delimited::read(source, &text.content, None, BUDGET);
        }
        let mut workbook = Workbook::open(source, BUDGET)?;
        let mut sheets = workbook.sheets_where(is_routing)?;
        if let Some(named) = workbook.sheet_names().find(|sheet| ROUTING.is_called(sheet)) {
            sheets = vec![named.to_owned()];
        }
        if sheets.is_empty() {
            sheets = workbook.sheets_where(|grid| has_table(grid) && grid.title() != orders.title())?;
        }
        match &sheets[..] {
            [sheet] => workbook.grid(sheet),
            _ => Err(Error::input(format!("the workbook has {} sheets that may hold routings", sheets.len()))
                .with_help("save the sheet with the routings as a file of its own")),
        }
    };
    let mut grid = read().map_err(|error| error.with_place(&source.name))?;
    // Beyond those of any workbook of orders.
    grid.first_origin = Origin::MAX / 2;
    Ok(grid)
}

fn content(grid: &Grid) -> Content {
    let Ok(table) = Table::survey(grid, &[], &mut Vec::new()) else { return Content::Other };
    let has_times = table.columns.iter().any(|column| {
        let may_be_times =
            matches!(column.role, None | Some(Role::Time)) && Suspicion::of(column, &table.rows, false).is_none();
        column.is_stage || column.has_times && may_be_times
    });
    let has_orders = table.has(Role::Name) || table.has(Role::Due) || table.has(Role::Quantity);
    match (table.has(Role::Product), has_times, has_orders) {
        (true, false, true) => Content::Orders,
        (true, true, false) => Content::Routing,
        _ => Content::Other,
    }
}
