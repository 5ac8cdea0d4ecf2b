//! The program among other programs: redirections, files that cannot be written, and signals.
#![cfg(target_os = "linux")]

use crate::support::Folder;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

const SHOP: &str = "stages: [{name: saw, machines: 1}]\njobs: [{name: A, times: [2]}, {name: B, times: [3]}]";
/// No bound reaches its optimum, so a search on it goes on until it is stopped.
const HARD_SHOP: &str = "generate --jobs 60 --machines 2,2,2,2,2 --kind real -o shops/hard.yaml";
const ENDLESS: &str = "--time-limit 100 --threads 1";

/// Starts `script` in a shell, in which `$flowshop` is the program.
fn start(folder: &Folder, script: &str) -> Child {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).env("flowshop", env!("CARGO_BIN_EXE_flowshop")).current_dir(folder.path("."));
    shell.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn succeeded(child: Child) -> Output {
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{output:?}");
    output
}

#[test]
fn a_redirected_stream_is_added_to_and_never_replaced() {
    for (command, written) in [
        ("solve shop.yaml --trace /dev/stdout >> log", "\"round\": 1"),
        ("solve shop.yaml --trace /dev/stderr 2>> log", "\"round\": 1"),
        ("solve shop.yaml --trace /dev/fd/3 3>> log", "\"round\": 1"),
        ("solve shop.yaml --trace log >> log", "\"round\": 1"),
        ("solve shop.yaml -o link.csv 3>> log", "job,stage,machine"),
        ("convert shop.yaml -o /proc/self/fd/1 >> log", "stages:"),
        ("generate -o /dev/stdout >> log", "stages:"),
    ] {
        let folder = Folder::new();
        folder.write("shop.yaml", SHOP).write("log", "earlier\n");
        std::os::unix::fs::symlink("/dev/fd/3", folder.path("link.csv")).unwrap();
        succeeded(start(&folder, &format!("\"$flowshop\" {command}")));
        let log = folder.read("log");
        assert!(log.starts_with("earlier\n") && log.contains(written), "{command}: {log}");
    }
}

#[test]
fn the_trace_and_the_summary_can_share_standard_output() {
    let folder = Folder::new();
    succeeded(start(folder.write("shop.yaml", SHOP), "\"$flowshop\" solve shop.yaml --trace /dev/stdout > log"));
    let log = folder.read("log");
    assert!(log.starts_with("{\"round\": 1") && log.contains("makespan"), "{log}");
}

#[test]
fn a_named_pipe_gets_the_whole_result() {
    let folder = Folder::new();
    let script = "mkfifo plan.csv; cat plan.csv > got & \"$flowshop\" solve shop.yaml -o plan.csv && wait";
    succeeded(start(folder.write("shop.yaml", SHOP), script));
    assert_eq!(folder.read("got").lines().count(), 3);
}

#[test]
fn a_link_stays_a_link_even_where_its_file_is_new() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("week3.csv", folder.path("latest.csv")).unwrap();
    folder.write("shop.yaml", SHOP).run(&["solve", "shop.yaml", "-o", "latest.csv"]).output();
    assert!(folder.path("latest.csv").is_symlink());
    assert_eq!(folder.read("week3.csv").lines().count(), 3);
}

#[test]
fn a_file_that_cannot_be_written_fails_before_anything_is_read_or_run() {
    let folder = Folder::new();
    // Not even root may make a file in /proc.
    let too_long = format!("solve missing.yaml -o {}.json", "x".repeat(300));
    for command in [
        "solve missing.yaml -o /proc/plan.json",
        "solve missing.yaml --trace /proc/rounds.jsonl",
        "solve missing.yaml --trace /dev/fd/99",
        "convert missing.csv -o /proc/shop.yaml",
        "export missing.yaml -o /proc/shop.lp",
        "generate --jobs 999999999 -o /proc/shop.yaml",
        "study run --jobs 5 --results new.jsonl -o /proc/means.csv",
        "study summary missing.jsonl -o /proc/means.csv",
        "study merge missing.jsonl -o /proc/all.jsonl",
        &too_long,
    ] {
        folder.run(&command.split(' ').collect::<Vec<_>>()).fails(3, &["cannot write"]);
    }
    folder.run(&["study", "run", "--jobs", "5", "--results", "/dev/stdout"]).fails(2, &["ordinary file"]);
    assert_eq!(folder.path(".").read_dir().unwrap().count(), 0);
}

fn with_hard_shop() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("shops")).unwrap();
    folder.run(&HARD_SHOP.split(' ').collect::<Vec<_>>()).output();
    folder
}

/// A set of signals that Linux gives for a process, such as those that it catches.
fn signal_set(child: &Child, name: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim(), 16).unwrap()
}

fn bit(signal: Signal) -> u64 {
    1 << (signal as u32 - 1)
}

/// Sends `signal` as soon as the program catches all three.
fn send(child: &mut Child, signal: Signal) {
    let all = bit(Signal::SIGINT) | bit(Signal::SIGTERM) | bit(Signal::SIGHUP);
    while signal_set(child, "SigCgt:") & all != all {
        assert_eq!(child.try_wait().unwrap(), None, "the program ended by itself");
        std::thread::sleep(Duration::from_millis(5));
    }
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

#[test]
fn each_signal_ends_a_run_with_what_it_has() {
    let folder = with_hard_shop();
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        for command in [
            "solve shops/hard.yaml --method search -o plan.json",
            "gap shops/hard.yaml --methods search",
            "study run --shops shops --methods search --results study.jsonl",
        ] {
            // The tests themselves may run under nohup.
            let mut child = start(&folder, &format!("exec env --default-signal=HUP \"$flowshop\" {command} {ENDLESS}"));
            send(&mut child, signal);
            let warnings = String::from_utf8(succeeded(child).stderr).unwrap();
            assert!(warnings.contains("cut short"), "{signal} in {command}: {warnings}");
        }
        assert_eq!(serde_json::from_str::<Value>(&folder.read("plan.json")).unwrap()["cut_short"], "interrupted");
        folder.run(&["check", "shops/hard.yaml", "plan.json"]).output();
        std::fs::remove_file(folder.path("plan.json")).unwrap();
    }
}

#[test]
fn under_nohup_a_hangup_does_not_end_the_run() {
    let folder = with_hard_shop();
    let mut child =
        start(&folder, &format!("exec nohup \"$flowshop\" solve shops/hard.yaml --method search {ENDLESS}"));
    send(&mut child, Signal::SIGHUP);
    std::thread::sleep(Duration::from_millis(300));
    assert_eq!(child.try_wait().unwrap(), None);
    assert_eq!(signal_set(&child, "ShdPnd:"), bit(Signal::SIGHUP), "a thread took the signal");
    send(&mut child, Signal::SIGTERM);
    succeeded(child);
}

#[test]
fn agents_with_hours_to_go_say_so_where_there_is_no_terminal() {
    let folder = Folder::new();
    folder.run(&["generate", "--jobs", "5000", "--stages", "10", "-o", "shop.yaml"]).output();
    let mut child = start(&folder, "exec \"$flowshop\" solve shop.yaml --time-limit 200 --threads 1 > summary");
    let mut messages = BufReader::new(child.stderr.take().unwrap());
    let mut note = String::new();
    messages.read_line(&mut note).unwrap();
    assert!(["minutes more", "--method search", "--time-limit"].iter().all(|words| note.contains(words)), "{note}");
    send(&mut child, Signal::SIGTERM);
    succeeded(child);
}
