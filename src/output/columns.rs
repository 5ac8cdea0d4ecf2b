//! The schedule as a table of one row an operation, the same in CSV and in a workbook.

use super::rules::BatchNumbers;
use crate::input::NEXT_BREAKDOWN;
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
    ActualStart,
    ActualEnd,
    Remaining,
    ActualMachine,
    PinMachine,
    PinStart,
    Fact,
    Reported,
    Work,
    Family,
    SetUpFor,
    Breakdowns,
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
    /// Those in which a planner types.
    pub const TO_FILL_IN: [Self; 6] =
        [Self::ActualStart, Self::ActualEnd, Self::Remaining, Self::ActualMachine, Self::PinMachine, Self::PinStart];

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
            Self::ActualStart => "actual_start",
            Self::ActualEnd => "actual_end",
            Self::Remaining => "remaining",
            Self::ActualMachine => "actual_machine",
            Self::PinMachine => "pin_machine",
            Self::PinStart => "pin_start",
            Self::Fact => "fact",
            Self::Reported => "reported",
            Self::Work => "work",
            Self::Family => "family",
            Self::SetUpFor => "set_up_for",
            Self::Breakdowns => "breakdowns",
        }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Job | Self::Stage | Self::Machine | Self::Pinned | Self::Needs | Self::Fact)
    }
}

impl<'a> ScheduleTable<'a> {
    pub fn new(shop: &'a Shop, schedule: &'a Schedule) -> Self {
        let has_pins = schedule.history.as_ref().is_some_and(|history| !history.amendments.pins.is_empty());
        Self::with(shop, schedule, if has_pins { &[Column::PinMachine, Column::PinStart] } else { &[] })
    }

    /// With the columns in which a planner types.
    pub fn to_fill_in(shop: &'a Shop, schedule: &'a Schedule) -> Self {
        Self::with(shop, schedule, &Column::TO_FILL_IN)
    }

    fn with(shop: &'a Shop, schedule: &'a Schedule, of_planner: &[Column]) -> Self {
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
        columns.extend(of_planner);
        let mut table = Self { shop, schedule, batches: BatchNumbers::new(shop, schedule), columns };
        for column in
            [Column::Fact, Column::Reported, Column::Work, Column::Family, Column::SetUpFor, Column::Breakdowns]
        {
            if schedule.history.is_some() && (0..shop.ops.len()).any(|op| table.has(column, op)) {
                table.columns.push(column);
            }
        }
        table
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
        let (fact, pin) = (self.schedule.fact(op), self.schedule.plan_pin(op));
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
            Column::ActualStart | Column::ActualEnd | Column::Remaining | Column::ActualMachine => Field::Empty,
            Column::PinMachine => pin.machine.map_or(Field::Empty, |machine| text(&shop.machines[machine].name)),
            Column::PinStart => {
                pin.start.map_or(Field::Empty, if shop.has_dates() { Field::Date } else { Field::Time })
            }
            Column::Fact => fact.map_or(Field::Empty, |fact| text(fact.state.name())),
            Column::Reported => fact.and_then(|fact| fact.reported).map_or(Field::Empty, |times| text(times.name())),
            Column::Work => fact.and_then(|fact| fact.work).map_or(Field::Empty, |work| Field::Time(work.0)),
            Column::Family => self.schedule.stated_family(op).map_or(Field::Empty, text),
            Column::SetUpFor => self.schedule.set_up_for(op).map_or(Field::Empty, text),
            Column::Breakdowns => self.breakdowns(op),
        }
    }

    /// The breakdowns belong to no row. They go back from the last, whose job is the least likely to be deleted.
    fn breakdowns(&self, op: usize) -> Field<'a> {
        let rows = self.shop.ops.len();
        let own = self.schedule.breakdowns().iter().skip(rows - 1 - op).step_by(rows);
        let texts: Vec<String> = own.map(|breakdown| breakdown.text(self.shop)).collect();
        if texts.is_empty() { Field::Empty } else { Field::Text(texts.join(NEXT_BREAKDOWN).into()) }
    }
}
