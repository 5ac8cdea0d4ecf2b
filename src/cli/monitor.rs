//! The program's observer: a progress bar and Ctrl-C.

use super::{signals, terminal};
use flowshop::{Observer, Progress};
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::Once;
use std::time::{Duration, Instant};

/// A run that is over sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
/// A run that has longer to go says so.
const LONG_RUN: Duration = Duration::from_secs(120);

pub struct Monitor {
    started: Instant,
    bar: ProgressBar,
    ticking: Once,
    warned: Once,
}

impl Monitor {
    /// From here on the first Ctrl-C ends the run in good order, and a second ends the program.
    pub fn new() -> Self {
        signals::listen();
        Self { started: Instant::now(), bar: ProgressBar::no_length(), ticking: Once::new(), warned: Once::new() }
    }

    /// Clears the bar.
    pub fn finish(self) {
        self.bar.finish_and_clear();
    }

    fn show(&self, template: &str) {
        self.ticking.call_once(|| {
            if let Ok(style) = ProgressStyle::with_template(template) {
                self.bar.set_style(style);
            }
            self.bar.enable_steady_tick(Duration::from_millis(100));
        });
    }
}

impl Observer for Monitor {
    fn progress(&self, progress: Progress) {
        if self.started.elapsed() < BAR_DELAY {
            return;
        }
        match progress {
            Progress::Steps { done, total } => {
                self.show("{elapsed:>4} {wide_bar} {pos}/{len}");
                self.bar.set_length(total as u64);
                self.bar.set_position(done as u64);
            }
            Progress::Best { value, bound } => {
                self.show("{elapsed:>4} {spinner} {wide_msg}");
                let gap = value.gap_to(bound).map_or(String::new(), |gap| format!(", gap {:.2} %", 100.0 * gap));
                self.bar.set_message(format!("best {value}, bound {bound}{gap} (Ctrl-C takes it)"));
            }
            Progress::Forecast { remaining } if remaining > LONG_RUN => {
                self.warned.call_once(|| self.bar.suspend(|| terminal::tell("note", long_run_text(remaining))));
            }
            _ => {}
        }
    }

    fn cancelled(&self) -> bool {
        signals::received()
    }
}

fn long_run_text(remaining: Duration) -> String {
    format!(
        "at their pace so far, the agents need {} more. --method search gives a schedule in seconds; \
         --time-limit, or Ctrl-C, ends the negotiation early and still gives one",
        roughly(remaining)
    )
}

/// In the largest unit of which there are at least two.
fn roughly(length: Duration) -> String {
    const MINUTE: u64 = 60;
    const HOUR: u64 = 60 * MINUTE;
    const DAY: u64 = 24 * HOUR;
    let seconds = length.as_secs();
    match seconds {
        _ if seconds > 365 * DAY => "over a year".to_owned(),
        _ if seconds >= 2 * DAY => format!("about {} days", seconds / DAY),
        _ if seconds >= 2 * HOUR => format!("about {} hours", seconds / HOUR),
        _ => format!("about {} minutes", seconds / MINUTE),
    }
}
