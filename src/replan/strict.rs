//! Replanning without facts: what the plan had before now has happened, and the shop must agree with it.

use super::old_plan::{Index, OldPlan};
use crate::error::{Message, Setting, message};
use crate::schedule::{Placed, Started, resolve, violations};
use crate::shop::{Shop, Ticks};
use crate::wording::quoted;
use crate::{Error, Fact, Result, State, ViolationKind};

pub(super) fn started(shop: &Shop, old: &OldPlan, now: Ticks) -> Result<Vec<Option<Started>>> {
    // A finished job may be taken out of the file; one that is still on a machine may not.
    let index = Index::new(shop);
    let needed = old.removed.iter().filter(|line| index.jobs.contains_key(&*line.job) || line.end.0 > now);
    let lines = old.lines.iter().flatten().chain(needed).filter(|line| line.start.0 < now);
    let (kept, mut found) = resolve(shop, lines.copied());
    found.extend(violations(shop, &|op| kept[op]));
    if let Some(first) = found.first() {
        let more = if found.len() > 1 { format!(" (and {} more)", found.len() - 1) } else { String::new() };
        let help = match first.kind() {
            ViolationKind::Unknown => Some("keep a job, stage or machine in the shop until its started work has ended"),
            ViolationKind::Changeover => {
                Some("if a finished job ran between the two, put it back in the shop; else correct the changeover")
            }
            _ => None,
        };
        return Err(contradiction(shop, now, format_args!("{first}{more}"), help));
    }
    check_order(shop, &kept, now)?;
    let started = kept.into_iter().map(|slot| {
        let state = if slot?.end <= now { State::Done } else { State::Running };
        Some(Started { slot: slot?, leave: None, fact: Fact { state, reported: None, work: None } })
    });
    Ok(started.collect())
}

fn contradiction(shop: &Shop, now: Ticks, what: impl std::fmt::Display, help: Option<&str>) -> Error {
    let usual_help = || message!["correct the shop or the plan, or set ", Setting::Now, " before that start"];
    Error::input(format!("the shop contradicts work that had started by {}: {what}", shop.moment(now)))
        .with_help(help.map_or_else(usual_help, Message::from))
}

fn check_order(shop: &Shop, kept: &Placed, now: Ticks) -> Result<()> {
    // Whether a job and all that it comes after have started in full.
    let mut under_way = vec![false; shop.jobs.len()];
    for &index in &shop.precedence_order {
        let job = &shop.jobs[index];
        let waits_for = job.after.iter().find(|&&before| !under_way[before]);
        let waits_for = waits_for.map(|&before| format!("job {}", quoted(&shop.jobs[before].name)));
        let first_open = job.ops.clone().find(|&op| kept[op].is_none());
        under_way[index] = waits_for.is_none() && first_open.is_none();
        let Some(last_started) = job.ops.clone().rfind(|&op| kept[op].is_some()) else { continue };
        if let Some(earlier) = waits_for.or(first_open.filter(|&op| op < last_started).map(|op| shop.describe(op))) {
            let later = shop.describe(last_started);
            let what = format!("{later} has started, but {earlier} must come first and is still to do");
            return Err(contradiction(shop, now, what, None));
        }
    }
    Ok(())
}
