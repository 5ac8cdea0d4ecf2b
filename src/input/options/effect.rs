//! What the options do to a shop, whatever its form.

use super::{Format, ReadOptions};
use crate::error::message;
use crate::input::scalar::Scalars;
use crate::input::values::{due_time, terms};
use crate::shop::Clock;
use crate::shop::spec::ShopSpec;
use crate::{Error, Result, Setting, Unit};

impl ReadOptions {
    /// Refuses an option that `format` would leave without effect.
    pub(in crate::input) fn check_fit(&self, format: Format) -> Result<()> {
        let table = matches!(format, Format::Csv | Format::Tsv | Format::Xlsx);
        let misfits = [
            (
                Setting::Machines,
                "tables",
                self.machines.is_some() && !table && !matches!(format, Format::Pairs | Format::Matrix),
            ),
            (Setting::Column, "tables", !self.columns.is_empty() && !table),
            (Setting::Routing, "tables", self.routing.is_some() && !table),
            (Setting::Colons, "tables", self.colons.is_some() && !table),
            (Setting::Layout, "tables and bare matrices", self.layout.is_some() && !table && format != Format::Matrix),
            (Setting::Shop, "tables", self.plant.is_some() && !table),
            (Setting::Names, "tables", self.names.is_some() && !table),
            (Setting::Totals, "tables", self.totals.is_some() && !table),
            (Setting::Serials, "tables", self.serials.is_some() && !table),
            (Setting::Stages, "tables", !self.stages.is_empty() && !table),
            (Setting::Ignore, "tables", !self.ignore.is_empty() && !table),
            (
                Setting::Instance,
                "files of several shops",
                self.instance.is_some_and(|n| n != 1) && !matches!(format, Format::Taillard | Format::Pairs),
            ),
        ];
        match misfits.into_iter().find(|misfit| misfit.2) {
            None => Ok(()),
            Some((option, files, _)) => {
                Err(Error::input(message![option, format!(" is for {files}, and this file is read as {format}")])
                    .with_help(message!["leave ", option, " out, or name the file's form with ", Setting::InputFormat]))
            }
        }
    }

    /// The seconds into its day that a bare due date means, where these options say so.
    pub(in crate::input) fn seconds_of_due_time(&self) -> Result<Option<i64>> {
        self.due_time.as_deref().map(due_time).transpose().map_err(|error| error.about_setting(Setting::DueTime))
    }

    /// Gives `spec` the objective and the rules of the line that these options state.
    pub(in crate::input) fn add_rules(&self, spec: &mut ShopSpec) -> Result<()> {
        let mut scalars = Scalars::new(spec.clock, self);
        if let Some(objective) = &self.objective {
            spec.objective = terms(objective, &mut scalars).map_err(|error| error.about_setting(Setting::Objective))?;
        }
        let max_wait = self.max_wait.as_deref().map(|text| scalars.duration(text.into())).transpose();
        let max_wait = max_wait.map_err(|error| error.about_setting(Setting::MaxWait))?;
        spec.same_order |= self.same_order;
        // No job waits after the last stage.
        for stage in spec.stages.iter_mut().rev().skip(1) {
            stage.buffer = self.buffer.or(stage.buffer);
            stage.max_wait = max_wait.or(stage.max_wait);
        }
        Ok(())
    }

    /// The clock that a file states, completed by these options.
    pub(in crate::input) fn clock(&self, stated: Clock) -> Result<Clock> {
        self.clock_or_unit(stated, None)
    }

    /// `implied` is the unit where neither the file nor an option states one.
    pub(in crate::input) fn clock_or_unit(&self, stated: Clock, implied: Option<Unit>) -> Result<Clock> {
        let start = self.start.as_deref().map(|text| Scalars::new(stated, self).date(text));
        let start = start.transpose().map_err(|error| error.about_setting(Setting::Start))?;
        let clock = Clock {
            unit: agreed(Setting::Unit, stated.unit, self.unit)?.or(implied),
            start: agreed(Setting::Start, stated.start.filter(|_| start.is_none() || !self.start_overrides), start)?,
        };
        if clock.start.is_some() && clock.unit.is_none() {
            return Err(Error::input("the shop has a `start`, but no `unit` of time").with_help(message![
                "say what a time of 1 means (s, min, h or d) with `unit: min` or ",
                Setting::Unit.to("min")
            ]));
        }
        Ok(clock)
    }
}

fn agreed<T: PartialEq + std::fmt::Display>(
    setting: Setting,
    stated: Option<T>,
    option: Option<T>,
) -> Result<Option<T>> {
    match (stated, option) {
        (Some(stated), Some(option)) if stated != option => Err(Error::input(message![
            format!("the shop's {} is {stated}, but ", setting.name()),
            setting,
            format!(" says {option}")
        ])
        .with_help(message!["leave ", setting, " out, or change the file"])),
        (stated, option) => Ok(stated.or(option)),
    }
}
