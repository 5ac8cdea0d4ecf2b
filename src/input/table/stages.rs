//! The stages that a table names, and how many machines each has. That is never guessed.

use super::grid::Cell;
use super::names::{Names, folded, name};
use super::reading::Reading;
use crate::error::{Origin, message};
use crate::input::machine_count;
use crate::shop::Ticks;
use crate::shop::spec::{JobSpec, MachineSpec, StageSpec, Work};
use crate::wording::{counted, listed, quoted, suggestion};
use crate::{Error, Message, Result, Setting, limits};
use std::collections::HashSet;

/// A stage that only the table knows.
pub struct NewStage<'a> {
    pub name: String,
    pub origin: Origin,
    /// The number of its machines, as the table writes it.
    pub count: Option<&'a str>,
    /// The machines that rows name.
    machines: Vec<MachineSpec>,
    spellings: HashSet<&'a str>,
}

impl<'a> NewStage<'a> {
    pub fn new(name: &str, count: Option<&'a str>, origin: Origin) -> Self {
        Self { name: name.to_owned(), origin, count, machines: Vec::new(), spellings: HashSet::new() }
    }

    pub fn add_machine(&mut self, cell: Cell<'a>) -> Result<()> {
        if self.spellings.insert(cell.text()) {
            limits::MACHINES.check(self.spellings.len()).map_err(|error| error.at(cell.origin))?;
            let name = name(cell)?;
            let likeness = folded(&name);
            if self.machines.iter().all(|machine| folded(&machine.name) != likeness) {
                self.machines.push(MachineSpec::new(name, cell.origin));
            }
        }
        Ok(())
    }

    pub fn has_machines(&self) -> bool {
        self.count.is_some() || !self.machines.is_empty()
    }

    fn into_spec(self, stated: Option<usize>) -> Result<StageSpec> {
        let about = |error: Error| error.about(format_args!("stage {}", quoted(&self.name))).at(self.origin);
        let of_table = || self.count.map_or(Ok(self.machines.len()), machine_count);
        let count = stated.map_or_else(of_table, Ok).map_err(about)?;
        limits::MACHINES.check(count)?;
        if count < self.machines.len() {
            let named = listed(self.machines.iter().map(|machine| &machine.name));
            let error = Error::input(format!("it is to have {}, but its rows name {named}", counted(count, "machine")));
            return Err(about(error.with_help("correct the count, or leave it out")));
        }
        let mut spec = StageSpec::numbered(&self.name, count, self.origin);
        spec.machines.retain(|numbered| self.machines.iter().all(|named| named.name != numbered.name));
        spec.machines.splice(0..0, self.machines);
        spec.machines.truncate(count);
        Ok(spec)
    }
}

/// Adds `stages` to the shop. `caution` says how else the table might be read, for when that is in doubt.
pub fn add(stages: Vec<NewStage>, caution: Message, reading: &mut Reading) -> Result<()> {
    limits::STAGES.check(stages.len())?;
    let names = listed(stages.iter().map(|stage| &stage.name));
    let ones = Setting::Machines.to(vec!["1"; stages.len()].join(","));
    let origin = stages.first().map_or(0, |stage| stage.origin);
    let counts = reading.options.machines.as_deref();
    if let Some(counts) = counts.filter(|counts| counts.len() != stages.len()) {
        let (counts, found) = (counted(counts.len(), "count"), counted(stages.len(), "stage"));
        return Err(Error::input(message![
            Setting::Machines,
            format!(" has {counts}, but the table has {found}: {names}")
        ])
        .with_help(message!["if those are the stages, give one count for each, as in ", ones, caution])
        .at(origin));
    }
    if let Some(stage) = stages.iter().find(|stage| counts.is_none() && !stage.has_machines()) {
        let example = format!(" with a shop file, or write them like {}", quoted(&format!("{} (2)", stage.name)));
        return Err(Error::input(format!("the table does not say how many machines its stages have ({names})"))
            .with_help(message!["give ", ones, ", or ", Setting::Shop, example, caution])
            .at(stage.origin));
    }
    for (index, stage) in stages.into_iter().enumerate() {
        reading.spec.stages.push(stage.into_spec(counts.map(|counts| counts[index]))?);
    }
    Ok(())
}

/// Refuses a `count` of machines that the plant's `stage` does not have.
pub fn check_count(count: Option<&str>, stage: &StageSpec) -> Result<()> {
    let machines = stage.machines.len();
    if count.is_none_or(|count| machine_count(count).ok() == Some(machines)) {
        return Ok(());
    }
    let has = counted(machines, "machine");
    Err(Error::input(format!("the table contradicts the plant, which has {has} at stage {}", quoted(&stage.name)))
        .with_help("correct the table or the plant, or leave the count out"))
}

/// The machines of every stage, by name.
pub struct Machines<'s> {
    stages: &'s [StageSpec],
    names: Vec<Names<'s>>,
}

impl<'s> Machines<'s> {
    pub fn of(stages: &'s [StageSpec]) -> Self {
        Self { stages, names: stages.iter().map(|stage| Names::new(stage.machines.iter().map(|m| &m.name))).collect() }
    }

    pub fn find(&self, stage: usize, cell: Cell) -> Option<usize> {
        let name = self.names[stage].in_cell(cell)?;
        self.stages[stage].machines.iter().position(|machine| machine.name == name)
    }

    /// The machine of `stage` that `cell` names. The stage's own name stands for any.
    pub fn named(&self, stage: usize, cell: Option<Cell>) -> Result<Option<usize>> {
        let Some(cell) = cell else { return Ok(None) };
        let spec = &self.stages[stage];
        match self.find(stage, cell) {
            None if folded(cell.text()) != folded(&spec.name) => {
                Err(Error::input(format!("stage {} has no machine {}", quoted(&spec.name), quoted(cell.text())))
                    .with_help(suggestion(cell.text(), spec.machines.iter().map(|machine| &*machine.name)))
                    .at(cell.origin))
            }
            found => Ok(found),
        }
    }
}

/// Adds an operation to jobs, and remembers the first setup that belongs to none.
#[derive(Default)]
pub struct Steps {
    idle_setup: Option<String>,
}

impl Steps {
    pub fn add(&mut self, job: &mut JobSpec, stage: usize, work: Option<Work>, setup: Option<Ticks>) {
        match work {
            Some(work) => {
                job.steps.push((stage, work));
                if setup.is_some() {
                    job.visit_mut(stage).setup = setup;
                }
            }
            None if setup.is_some_and(|setup| setup > 0) => {
                self.idle_setup.get_or_insert_with(|| quoted(&job.name));
            }
            None => {}
        }
    }

    pub fn warning(self) -> Option<Message> {
        self.idle_setup
            .map(|job| format!("a setup with no run time was left out with its stage, first for job {job}").into())
    }
}
