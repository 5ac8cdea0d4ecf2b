//! Ctrl-C, and the signals that act as it does: SIGTERM and SIGHUP.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// What cut a run short, in a message.
pub const IN_WORDS: &str = "Ctrl-C or another signal";

/// A signal this soon after the first is the same one: `timeout` and `make` send it to the program and to its group.
const ECHO: Duration = Duration::from_millis(500);
const INTERRUPTED_STATUS: i32 = 130;

static FIRST_RECEIVED: OnceLock<Instant> = OnceLock::new();

/// From here on the first signal is only noted, and a second ends the program.
pub fn listen() {
    // Fails only where a handler is set already, or none can be: a signal then does what it did before.
    let _ = ctrlc::set_handler(|| {
        if FIRST_RECEIVED.get_or_init(Instant::now).elapsed() > ECHO {
            std::process::exit(INTERRUPTED_STATUS);
        }
    });
}

pub fn received() -> bool {
    FIRST_RECEIVED.get().is_some()
}

/// Under `nohup` SIGHUP is ignored, and [`listen`] would undo that, so it is blocked as well.
/// This must come before any thread is started, as threads inherit what is blocked.
pub fn respect_nohup() {
    #[cfg(unix)]
    if is_hangup_ignored() {
        // Fails only for a signal that does not exist.
        let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGHUP).thread_block();
    }
}

/// Asking the system directly would need unsafe code. Linux tells it in a file.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    const HANGUP_BIT: u128 = 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.map_or_else(child_survives_hangup, |ignored| ignored & HANGUP_BIT != 0)
}

/// A child inherits the signals that are ignored.
#[cfg(unix)]
fn child_survives_hangup() -> bool {
    std::process::Command::new("/bin/sh").args(["-c", "kill -HUP $$"]).output().is_ok_and(|run| run.status.success())
}
