//! The sheets of a plant and their columns, for the reader and the writer alike.

use crate::input::table::vocabulary::{Role, key};
use crate::wording::named_enum;

named_enum! {
    /// A column of a plant's sheet, or a row of its settings.
    pub enum Key as "column" {
        Job = "job",
        Stage = "stage",
        Machine = "machine",
        Machines = "machines",
        Pool = "pool",
        Transport = "transport",
        Resumable = "resumable",
        Changeover = "changeover",
        Setup = "setup",
        Buffer = "buffer",
        MaxWait = "max wait",
        Batch = "batch",
        Speed = "speed",
        Family = "family",
        Days = "days",
        From = "from",
        Until = "until",
        To = "to",
        Time = "time",
        Size = "size",
        Units = "units",
        Start = "start",
        Quantity = "quantity",
        Release = "release",
        Due = "due",
        FinishBy = "finish by",
        Weight = "weight",
        After = "after",
        Setting = "setting",
        Value = "value",
        Format = "format",
        Name = "name",
        Unit = "unit",
        DueTime = "due time",
        Objective = "objective",
        SameOrder = "same order",
    }
}

impl Key {
    /// Whether `heading`, which has `role` in a table of orders, is another word for it.
    pub(super) fn is_also(self, heading: &str, role: Option<Role>) -> bool {
        let (own_role, words): (_, &[&str]) = match self {
            Self::Job => (Some(Role::Name), &[]),
            Self::Stage => (Some(Role::Stage), &["operation", "process"]),
            Self::Machine => (Some(Role::Machine), &[]),
            Self::Machines => (Some(Role::Machines), &["count", "number", "quantity", "qty"]),
            Self::Setup => (Some(Role::Setup), &[]),
            Self::Family => (Some(Role::Family), &[]),
            Self::Time => (Some(Role::Time), &["changeover", "changeover time"]),
            Self::Changeover => (None, &["changeover time"]),
            Self::Transport => (None, &["transport time"]),
            Self::Batch => (None, &["batch size"]),
            Self::Days => (None, &["day", "weekday", "weekdays"]),
            Self::From => (None, &["start", "begin", "date", "day", "first day", "from family", "from to"]),
            Self::Until => (None, &["to", "end", "last day"]),
            Self::To => (None, &["to family"]),
            Self::Size | Self::Units => (Some(Role::Quantity), &["count", "number", "capacity"]),
            Self::Setting => (None, &["key", "name", "parameter"]),
            _ => (None, &[]),
        };
        own_role.is_some() && own_role == role || words.iter().any(|word| key(word) == key(heading))
    }

    /// Whether its cells are names, and not numbers or dates.
    pub fn is_text(self) -> bool {
        use Key::{After, Days, Family, Job, Machine, Pool, Resumable, Setting, Stage, To};
        matches!(self, Job | Stage | Machine | Pool | Family | Days | To | After | Resumable | Setting)
    }
}

pub struct Layout {
    /// The first is the one that is written.
    pub names: &'static [&'static str],
    pub purpose: &'static str,
    /// Each with what it holds.
    pub columns: &'static [(Key, &'static str)],
}

impl Layout {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn is_called(&self, sheet: &str) -> bool {
        self.names.iter().any(|name| key(name) == key(sheet))
    }
}

const OF_STAGE: (Key, &str) = (Key::Stage, "Empty, with no machine and no pool, means the whole plant.");
const OF_MACHINE: (Key, &str) = (Key::Machine, "For this machine only.");
const OF_POOL: (Key, &str) = (Key::Pool, "For this pool only.");
const JOB: (Key, &str) = (Key::Job, "A job of the sheet Orders.");
const STAGE: (Key, &str) = (Key::Stage, "A stage of the sheet Stages.");

/// The stages and their setups come between the first column and the others.
pub const ORDERS: Layout = Layout {
    names: &["Orders", "Jobs", "Order book"],
    purpose: "One row a job, with its time at each stage. Add any columns of your own, such as the customer.",
    columns: &[
        (Key::Job, "A name or number that no other job has."),
        (Key::Quantity, "Multiplies the times, but not the setups. Empty is 1."),
        (Key::Family, "Jobs of one family need no changeover between them, and may share a batch."),
        (Key::Release, "The job cannot start earlier."),
        (Key::Due, "The job should end by then. A date alone means the end of that day, or the setting due time."),
        (Key::FinishBy, "A hard deadline: there is no plan unless the job ends by then."),
        (Key::Weight, "How much the job's lateness counts. Empty is 1."),
        (Key::Size, "The job's share of a batch. Empty is 1."),
        (Key::After, "The jobs that must end before this one starts, between commas."),
    ],
};

pub const ROUTING: Layout = Layout {
    names: &["Routing", "Routings", "Routes"],
    purpose: "Add this sheet, with the columns product, stage and time, if the orders name a product in place of times.",
    columns: &[],
};

pub const STAGES: Layout = Layout {
    names: &["Stages"],
    purpose: "One row a stage, in the order in which the jobs pass them. Each has a column in Orders.",
    columns: &[
        (Key::Stage, "Its name."),
        (Key::Machines, "How many equal machines it has. Leave it empty where the sheet Machines lists them."),
        (Key::Setup, "A fixed part of each operation's time. In Orders, a column like \"weld setup\" replaces it."),
        (Key::Changeover, "The time between two different families. For times by family, use the sheet Changeovers."),
        (Key::Transport, "The time from this stage to the job's next one."),
        (Key::Resumable, "Yes if work may pause while the machine is off. Otherwise it must fit in one stretch."),
        (
            Key::Buffer,
            "Places for jobs that have done this stage. With 0, a job blocks its machine. Empty is no limit.",
        ),
        (Key::MaxWait, "The longest that a job may wait after this stage. Empty is no limit."),
        (Key::Batch, "What the sizes of the jobs that run together may add up to. Empty is one job at a time."),
    ],
};

pub const MACHINES: Layout = Layout {
    names: &["Machines"],
    purpose: "One row a machine, for the stages whose machines have names or differ.",
    columns: &[
        STAGE,
        (Key::Machine, "Its name."),
        (Key::Speed, "At 2, it takes half the time. Empty is 1."),
        (Key::Family, "What it is set up for when the plan starts."),
        (Key::Changeover, "Replaces its stage's."),
    ],
};

pub const SHIFTS: Layout = Layout {
    names: &["Shifts", "Shift", "Working hours"],
    purpose: "One row a shift. A machine works its own shifts, else its stage's, else the plant's, else always.",
    columns: &[
        (Key::Days, "Like mon-fri, sat, \"mon, wed\" or daily."),
        (Key::From, "The time of day at which the shift begins."),
        (Key::Until, "When it ends, on the next day if that is not later. A break is the gap between two rows."),
        OF_STAGE,
        OF_MACHINE,
        OF_POOL,
    ],
};

pub const TIME_OFF: Layout = Layout {
    names: &["Time off", "Holidays", "Downtime"],
    purpose: "One row a holiday or a stop.",
    columns: &[
        (Key::From, "The first day off, or the date and time at which a stop begins."),
        (Key::Until, "The last day off, or the date and time at which the stop ends. Empty is one day."),
        OF_STAGE,
        OF_MACHINE,
        OF_POOL,
    ],
};

pub const CHANGEOVERS: Layout = Layout {
    names: &["Changeovers", "Changeover"],
    purpose: "The time from one family to another. A pair that is not listed needs none.",
    columns: &[
        STAGE,
        (Key::Machine, "Empty is every machine of the stage that has no changeovers of its own."),
        (Key::From, "The family of the job before."),
        (Key::To, "The family of the job after. In place of this column and the next, each family may have a column."),
        (Key::Time, "How long the changeover takes."),
    ],
};

pub const POOLS: Layout = Layout {
    names: &["Pools", "Pool"],
    purpose: "People and tools that operations share.",
    columns: &[(Key::Pool, "Its name."), (Key::Size, "How many there are. Empty is 1.")],
};

pub const NEEDS: Layout = Layout {
    names: &["Needs"],
    purpose: "What an operation holds of the pools from its start to its end.",
    columns: &[
        STAGE,
        (Key::Job, "Empty is every job. A job's own needs add to those."),
        (Key::Pool, "A pool of the sheet Pools."),
        (Key::Units, "How many it holds. Empty is 1."),
    ],
};

pub const MACHINE_TIMES: Layout = Layout {
    names: &["Machine times"],
    purpose: "For work that only some machines can do: one row for each of them. Leave its cell in Orders empty.",
    columns: &[
        JOB,
        STAGE,
        (Key::Machine, "A machine that can do it."),
        (Key::Time, "Its time on that machine. The quantity multiplies it, and the speed does not count."),
    ],
};

pub const PINS: Layout = Layout {
    names: &["Pins"],
    purpose: "Operations whose machine, start or both are fixed.",
    columns: &[
        JOB,
        STAGE,
        (Key::Machine, "The machine that it must have."),
        (Key::Start, "The start that it must have."),
    ],
};

pub const SETTINGS: Layout = Layout {
    names: &["Settings"],
    purpose: "The unit of time, the start of the plan, and what to minimise.",
    columns: &[(Key::Setting, "Leave these names as they are."), (Key::Value, "Empty is the default.")],
};

/// The rows of [`SETTINGS`].
pub const SETTING_ROWS: [(Key, &str); 7] = [
    (Key::Name, "What the reports call the plant."),
    (Key::Unit, "What a time of 1 means on every sheet: s, min, h or d."),
    (Key::Start, "The date and time at which the plan starts. Dates and shifts need it."),
    (Key::DueTime, "The time of day that a due date alone means. Empty is the end of the day."),
    (
        Key::Objective,
        "makespan, total-tardiness, tardy-jobs, max-tardiness, total-flow-time or changeover-time, \
         or several, like total-tardiness=10, changeover-time=1.",
    ),
    (Key::SameOrder, "Yes if every stage must start the jobs in one order."),
    (Key::Format, "The version of this layout."),
];

pub const READ_ME: Layout = Layout { names: &["Read me", "Notes", "Help"], purpose: "", columns: &[] };

/// Those that describe the plant, in the order in which they are written after the orders.
pub const SHEETS: [&Layout; 10] =
    [&STAGES, &MACHINES, &SHIFTS, &TIME_OFF, &CHANGEOVERS, &POOLS, &NEEDS, &MACHINE_TIMES, &PINS, &SETTINGS];
