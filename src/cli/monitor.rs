//! The program's observer: a progress bar and Ctrl-C.

use super::signals;
use flowshop::{Observer, Progress};
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::Once;
use std::time::{Duration, Instant};

/// A run that is over sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);

pub struct Monitor {
    started: Instant,
    bar: ProgressBar,
    ticking: Once,
}

impl Monitor {
    /// From here on the first Ctrl-C ends the run in good order, and a second ends the program.
    pub fn new() -> Self {
        signals::listen();
        Self { started: Instant::now(), bar: ProgressBar::no_length(), ticking: Once::new() }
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
            _ => {}
        }
    }

    fn cancelled(&self) -> bool {
        signals::received()
    }
}
