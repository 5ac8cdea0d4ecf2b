//! The schedule as a table of one row an operation, the same in CSV and in a workbook.

use super::rules::BatchNumbers;
use crate::shop::{Feature, Ticks};
use crate::{Schedule, Shop};
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Job,
    Stage,
    Machine,
    Start,
    End,
    StartDate,
    EndDate,
    Leave,
    LeaveDate,
    Batch,
    Pinned,
    Needs,
}

pub(super) enum Field<'a> {
    Empty,
    Text(Cow<'a, str>),
    Count(u32),
    Time(Ticks),
    Date(Ticks),
}

pub(super) struct ScheduleTable<'a> {
    shop: &'a Shop,
    schedule: &'a Schedule,
    batches: BatchNumbers,
    /// Those that the shop has a use for.
    pub columns: Vec<Column>,
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Self::Job => "job",
            Self::Stage => "stage",
            Self::Machine => "machine",
            Self::Start => "start",
            Self::End => "end",
            Self::StartDate => "start_date",
            Self::EndDate => "end_date",
            Self::Leave => "leave",
            Self::LeaveDate => "leave_date",
            Self::Batch => "batch",
            Self::Pinned => "pinned",
            Self::Needs => "needs",
        }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Job | Self::Stage | Self::Machine | Self::Pinned | Self::Needs)
    }
}

impl<'a> ScheduleTable<'a> {
    pub fn new(shop: &'a Shop, schedule: &'a Schedule) -> Self {
        let has_leaves = shop.stages.iter().any(|stage| stage.buffer.is_some());
        let optional = [
            (Column::StartDate, shop.has_dates()),
            (Column::EndDate, shop.has_dates()),
            (Column::Leave, has_leaves),
            (Column::LeaveDate, has_leaves && shop.has_dates()),
            (Column::Batch, shop.has(Feature::Batches)),
            (Column::Pinned, shop.has_pins()),
            (Column::Needs, shop.has(Feature::Pools)),
        ];
        let mut columns = vec![Column::Job, Column::Stage, Column::Machine, Column::Start, Column::End];
        columns.extend(optional.into_iter().filter_map(|(column, is_used)| is_used.then_some(column)));
        Self { shop, schedule, batches: BatchNumbers::new(shop, schedule), columns }
    }

    pub fn header(&self) -> Vec<&'static str> {
        self.columns.iter().map(|column| column.title()).collect()
    }

    pub fn row(&self, op: usize) -> impl Iterator<Item = Field<'a>> {
        self.columns.iter().map(move |&column| self.field(column, op))
    }

    pub fn has(&self, column: Column, op: usize) -> bool {
        !matches!(self.field(column, op), Field::Empty)
    }

    pub fn field(&self, column: Column, op: usize) -> Field<'a> {
        let shop = self.shop;
        let slot = self.schedule.slots[op];
        let text = |text: &'a str| Field::Text(text.into());
        match column {
            Column::Job => text(&shop.job_of(op).name),
            Column::Stage => text(&shop.stage_of(op).name),
            Column::Machine => text(&shop.machines[slot.machine].name),
            Column::Start => Field::Time(slot.start),
            Column::End => Field::Time(slot.end),
            Column::StartDate => Field::Date(slot.start),
            Column::EndDate => Field::Date(slot.end),
            Column::Leave => self.schedule.stated_leave(shop, op).map_or(Field::Empty, Field::Time),
            Column::LeaveDate => self.schedule.stated_leave(shop, op).map_or(Field::Empty, Field::Date),
            Column::Batch => self.batches.of(op).map_or(Field::Empty, Field::Count),
            Column::Pinned => shop.pinned_part(op).map_or(Field::Empty, text),
            Column::Needs => shop.needs_text(op).map_or(Field::Empty, |needs| Field::Text(needs.into())),
        }
    }
}
