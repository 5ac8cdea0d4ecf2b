//! A whole plant in a workbook. [`layout`] lists its sheets; the orders are read like any other table.

mod changeovers;
mod equipment;
mod hours;
mod index;
pub mod layout;
mod operations;
pub mod quoting;
mod records;
mod settings;

use super::grid::Grid;
use super::header::has_table;
use super::reading::Tables;
use super::sheets::is_routing;
use super::workbook::{Workbook, only_sheet};
use crate::input::scalar::Scalars;
use crate::input::{DecimalMark, ReadOptions, build};
use crate::shop::spec::ShopSpec;
use crate::wording::{listed, quoted};
use crate::{Error, Message, Result, Shop};
use layout::{
    CHANGEOVERS, Key, Layout, MACHINE_TIMES, MACHINES, NEEDS, ORDERS, PINS, POOLS, READ_ME, ROUTING, SETTINGS, SHEETS,
    SHIFTS, STAGES, TIME_OFF,
};
use records::Records;

/// Whether `workbook` is to be read as a plant: it lists stages, and `options` do not take one table from it.
pub fn is_in(workbook: &mut Workbook, options: &ReadOptions) -> Result<bool> {
    let has_settings = workbook.sheet_names().any(|sheet| SETTINGS.is_called(sheet));
    if options.plant.is_some() || options.machines.is_some() || options.sheet.is_some() && !has_settings {
        return Ok(false);
    }
    for layout in [&STAGES, &MACHINES] {
        let Some(sheet) = workbook.sheet_names().find(|sheet| layout.is_called(sheet)).map(str::to_owned) else {
            continue;
        };
        let grid = workbook.first_rows(&sheet)?;
        // A table of orders may be called "Stages" too, but it is alone.
        let is_alone = workbook.sheet_names().count() == 1;
        let lists_stages = Records::of(&grid, layout)
            .is_ok_and(|records| records.has(Key::Stage) && (!is_alone || records.has(Key::Machines)));
        if lists_stages {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn read(mut workbook: Workbook, options: &ReadOptions) -> Result<Shop> {
    let mut warnings = Vec::new();
    let names: Vec<String> = workbook.sheet_names().map(str::to_owned).collect();
    let mut grids = Vec::new();
    for sheet in &names {
        if let Some(&layout) = SHEETS.iter().find(|layout| layout.is_called(sheet)) {
            grids.push((layout, plant_grid(&mut workbook, sheet)?));
        }
    }
    let tables = order_tables(&mut workbook, options, &mut warnings)?;
    let read = || {
        let sheets = Sheets::of(&grids, &mut warnings)?;
        let mut plant = settings::read(sheets.one(&SETTINGS)?, workbook.source().stem(), options)?;
        let mut scalars = Scalars::new(plant.clock, options);
        scalars.learn(sheets.all.iter().flat_map(|sheet| sheet.1.scalars()), Some(DecimalMark::Point));
        sheets.add_plant(&mut plant, &mut scalars)?;
        let mut shop = match tables {
            Some(tables) => Tables { plant: Some(plant), warnings, ..tables }
                .into_shop_with(options, |shop| sheets.add_to_jobs(shop, &mut scalars))?,
            None => sheets.add_to_jobs(&mut plant, &mut scalars).and_then(|()| build(plant, warnings, options))?,
        };
        shop.add_warnings_in_front(scalars.warnings());
        Ok(shop)
    };
    read().map_err(|error: Error| grids.iter().fold(error, |error, (_, grid)| grid.locate(error)))
}

fn plant_grid<'a>(workbook: &mut Workbook<'a>, sheet: &str) -> Result<Grid<'a>> {
    let mut grid = workbook.grid(sheet)?;
    grid.is_of_plant = true;
    Ok(grid)
}

/// The orders and any routing. `None` for a plant with no orders.
fn order_tables<'a>(
    workbook: &mut Workbook<'a>,
    options: &ReadOptions,
    warnings: &mut Vec<Message>,
) -> Result<Option<Tables<'a>>> {
    let is_own = |sheet: &String| READ_ME.is_called(sheet) || SHEETS.iter().any(|layout| layout.is_called(sheet));
    let mut others = workbook.sheets_where(|grid| grid.rows().next().is_some())?;
    others.retain(|sheet| !is_own(sheet));
    let mut routings = workbook.sheets_where(is_routing)?;
    routings.retain(|sheet| others.contains(sheet));
    let stated = options.sheet.as_ref().map(|sheet| workbook.sheet_called(sheet)).transpose()?;
    let named = |layout: &Layout| workbook.sheet_names().find(|sheet| layout.is_called(sheet)).map(str::to_owned);
    let named_routing = named(&ROUTING);
    let orders = match stated.or_else(|| named(&ORDERS)) {
        Some(sheet) => Some(sheet),
        None => {
            let mut tables = workbook.sheets_where(has_table)?;
            tables.retain(|sheet| others.contains(sheet) && Some(sheet) != named_routing.as_ref());
            if tables.len() > 1 {
                tables.retain(|sheet| !routings.contains(sheet));
            }
            (!tables.is_empty()).then(|| only_sheet(&tables)).transpose()?
        }
    };
    others.retain(|sheet| Some(sheet) != orders.as_ref());
    let orders = orders.map(|sheet| plant_grid(workbook, &sheet)).transpose()?;
    let mut tables = orders.filter(|grid| grid.rows().len() > 1).map(|grid| Tables::of(grid, options));
    if let Some(tables) = tables.as_mut().filter(|_| options.routing.is_none()) {
        let unnamed = || routings.into_iter().find(|sheet| others.contains(sheet) && tables.needs_routing());
        if let Some(sheet) = named_routing.clone().or_else(unnamed) {
            others.retain(|other| *other != sheet);
            tables.routing = Some(plant_grid(workbook, &sheet)?).filter(|grid| grid.rows().len() > 1);
        }
    }
    others.retain(|sheet| Some(sheet) != named_routing.as_ref());
    if !others.is_empty() {
        let known = listed([&ORDERS, &ROUTING].iter().chain(&SHEETS).map(|layout| layout.name()));
        warnings.push(
            format!("these sheets were not read: {}; a plant's sheets are called {known}", listed(others)).into(),
        );
    }
    Ok(tables)
}

/// The sheets that describe the plant.
struct Sheets<'a> {
    all: Vec<(&'static Layout, Records<'a>)>,
    /// Stands for each that the workbook lacks.
    empty: Records<'a>,
}

impl<'a> Sheets<'a> {
    fn of(grids: &'a [(&'static Layout, Grid)], warnings: &mut Vec<Message>) -> Result<Self> {
        let mut all = Vec::new();
        for (layout, grid) in grids {
            // A list of machines that only counts them is one of stages.
            let counts = || Records::of(grid, &STAGES).is_ok_and(|records| records.has(Key::Machines));
            let only_counts =
                layout.name() == MACHINES.name() && !Records::of(grid, layout)?.has(Key::Machine) && counts();
            let layout = if only_counts { &STAGES } else { *layout };
            let records = Records::of(grid, layout)?;
            records.check_others(layout, warnings)?;
            if let Some(hidden) = records.iter().find(|record| record.row.is_hidden()) {
                let (row, sheet) = (hidden.row.label(), layout.name());
                warnings.push(format!("{row} of the sheet {sheet} is hidden or filtered out, but was read").into());
            }
            all.push((layout, records));
        }
        Ok(Self { all, empty: Records::default() })
    }

    fn each(&self, layout: &Layout) -> Vec<&Records<'a>> {
        self.all.iter().filter(|sheet| sheet.0.name() == layout.name()).map(|sheet| &sheet.1).collect()
    }

    fn one(&self, layout: &Layout) -> Result<&Records<'a>> {
        let mut filled = self.each(layout).into_iter().filter_map(|sheet| Some((sheet, sheet.iter().next()?)));
        match (filled.next(), filled.next()) {
            (_, Some((_, second))) => {
                Err(second
                    .error(format!("two sheets hold the {}", quoted(layout.name())), "put their rows on one sheet"))
            }
            (first, None) => Ok(first.map_or(&self.empty, |first| first.0)),
        }
    }

    fn add_plant(&self, plant: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
        plant.stages = equipment::stages(self.one(&STAGES)?, self.one(&MACHINES)?, scalars)?;
        if plant.stages.is_empty() {
            return Err(Error::input("the plant has no stages").with_help("list them on the sheet Stages, one a row"));
        }
        plant.pools = equipment::pools(self.one(&POOLS)?)?;
        hours::add(self.one(&SHIFTS)?, &self.each(&TIME_OFF), plant, scalars)?;
        changeovers::add(self.one(&CHANGEOVERS)?, plant, scalars)
    }

    fn add_to_jobs(&self, shop: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
        // The workbook is the shop, so a shop file that is made of it keeps all its columns.
        shop.passing_details.clear();
        operations::add_machine_times(self.one(&MACHINE_TIMES)?, shop, scalars)?;
        operations::add_needs(self.one(&NEEDS)?, shop)?;
        operations::add_pins(self.one(&PINS)?, shop, scalars)
    }
}
