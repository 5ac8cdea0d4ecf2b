//! Orders that name a product, and a second table with the times of each product.

use super::by_job::{read_rows, shape};
use super::column::Column;
use super::columns::Table;
use super::fields::Fields;
use super::grid::Row;
use super::heading::is_total;
use super::names::{Names, name};
use super::naming::{line_columns, name_column};
use super::reading::Reading;
use super::totals;
use super::vocabulary::Role;
use crate::error::message;
use crate::input::Totals;
use crate::shop::ONE;
use crate::shop::spec::{JobSpec, Work};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result, Setting, limits};
use std::collections::HashMap;

pub fn jobs<'a>(mut orders: Table<'a>, mut routing: Table, reading: &mut Reading) -> Result<Vec<JobSpec>> {
    let key = name_routes_by_product(&mut routing, reading)?;
    let products = product_column(&mut orders, &key)?;
    let names = name_column(&orders, reading.options)
        .filter(|names| names.index != products.index || !names.has_repeats(&orders.rows));
    let names = names.map(|names| names.index).and_then(|index| orders.remove(index));
    if reading.options.totals != Some(Totals::Job) {
        let is_summary = |row: &mut Row| {
            products.value(*row).is_none_or(|cell| is_total(cell.text()))
                && totals::label(*row, names.as_ref()).is_some()
        };
        let summaries: Vec<Row> = orders.rows.extract_if(.., is_summary).collect();
        reading.warnings.extend(totals::left_out(&summaries));
    }
    limits::JOBS.check(orders.rows.len())?;
    if let Some(column) = orders.columns.iter().find(|column| column.is_stage && column.is_filled()) {
        return Err(Error::input(format!(
            "the orders have times of their own in column {}, besides the routing",
            column.label()
        ))
        .with_help(message!["leave out the routing, or give ", Setting::Ignore.to(column.label())])
        .at(column.origin));
    }

    let place = routing.header.lower.grid.title();
    reading.ordered = Some(products.values(&orders.rows).map(name).collect::<Result<_>>()?);
    let routes = reading.jobs(routing)?;
    reading.ordered = None;

    let lines = line_columns(&orders);
    let mut fields = Fields::take(&mut orders)?;
    fields.carry(orders.columns, |_| true, reading)?;
    fields.learn(&orders.rows, &[], None, reading)?;
    reading.account.shape = format!(
        "{}, each with the routing of its {} in {place}",
        shape(names.as_ref(), &orders.rows),
        products.label()
    );
    let mut jobs = read_rows(&orders.rows, names.as_ref(), &lines, fields, reading)?;
    add_routes(&mut jobs, &orders.rows, &products, &routes)?;
    Ok(jobs)
}

/// Makes the products the names of the routing's rows, and returns that column's heading.
fn name_routes_by_product(routing: &mut Table, reading: &Reading) -> Result<String> {
    let key = routing.ranked(Role::Product).first().copied().or_else(|| name_column(routing, reading.options));
    let key = key.ok_or_else(|| {
        Error::input("no column of the routing names the products")
            .with_help(message!["head it \"product\", or name it with ", Setting::Column.to("product=HEADING")])
            .at(routing.header.lower.first().origin)
    })?;
    let (index, title) = (key.index, key.title.clone());
    for column in &mut routing.columns {
        match column.role {
            _ if column.index == index => (column.role, column.is_stated) = (Some(Role::Name), true),
            Some(Role::Quantity) if column.values(&routing.rows).any(|cell| cell.text() != "1") => {
                return Err(Error::input(format!("the routing has quantities in column {}", column.label()))
                    .with_help("give its times for one piece, and remove that column")
                    .at(column.origin));
            }
            Some(
                Role::Name | Role::Quantity | Role::Release | Role::Due | Role::FinishBy | Role::Weight | Role::After,
            ) => {
                column.role = Some(Role::Detail);
            }
            _ => {}
        }
    }
    Ok(title)
}

/// The orders' column with the heading of the routing's `key`, or else with any heading for a product.
fn product_column<'a>(orders: &mut Table<'a>, key: &str) -> Result<Column<'a>> {
    let stated = orders.with(Role::Product).find(|column| column.is_stated);
    let alike = orders.columns.iter().find(|column| !key.is_empty() && column.is_called(key));
    let index = stated.or(alike).or(orders.ranked(Role::Product).first().copied()).map(|column| column.index);
    let column = orders.columns.iter_mut().find(|column| Some(column.index) == index).ok_or_else(|| {
        Error::input("no column of the orders names their products")
            .with_help(message!["head it \"product\", or name it with ", Setting::Column.to("product=HEADING")])
    })?;
    column.role = column.role.or(Some(Role::Product));
    Ok(column.clone())
}

fn add_routes(jobs: &mut [JobSpec], rows: &[Row], products: &Column, routes: &[JobSpec]) -> Result<()> {
    let known = Names::new(routes.iter().map(|route| &route.name));
    let by_name: HashMap<&str, &JobSpec> = routes.iter().map(|route| (&*route.name, route)).collect();
    let mut operations = 0;
    let mut values = 0;
    for (job, &row) in jobs.iter_mut().zip(rows) {
        let cell = row.get(products.index).ok_or_else(|| {
            Error::input(format!("job {} has no product in column {}", quoted(&job.name), products.label()))
                .with_help("name its product, or remove the row")
                .at(row.first().origin)
        })?;
        let route = known.in_cell(cell).map(|name| by_name[name]).ok_or_else(|| {
            let others = suggestion(cell.text(), routes.iter().map(|route| &*route.name));
            Error::input(format!("job {}: the routing has no product {}", quoted(&job.name), quoted(cell.text())))
                .with_help(if routes.is_empty() {
                    "add its rows to the routing".into()
                } else {
                    format!("add its rows to the routing; {others}")
                })
                .at(cell.origin)
        })?;
        operations += route.steps.len();
        values +=
            route.steps.iter().map(|step| if let Work::Only(times) = &step.1 { times.len() } else { 1 }).sum::<usize>();
        limits::OPERATIONS.check(operations)?;
        limits::VALUES.check(values)?;
        job.steps.clone_from(&route.steps);
        job.visits.clone_from(&route.visits);
        job.family = job.family.take().or_else(|| route.family.clone());
        if job.size == ONE {
            job.size = route.size;
        }
    }
    Ok(())
}
