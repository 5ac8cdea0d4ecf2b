//! Studies: what they run, how they resume, and how they are summed up. `scripts/slurm-test` runs one on Slurm.

use crate::support::{Folder, Run, project_file};
use flowshop::generate::Design;
use flowshop::study::{Results, Shops, Study};
use flowshop::{Method, Observer, Options, Progress};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};

const SMALL: &str = "--jobs 21 --stages 2,3 --instances 4 --methods agents,spt --placement closed-form";
const ONE_JOB: &str = "stages: [{name: a, machines: 1}]\njobs: [{name: A, times: [6]}]\n";

fn study(folder: &Folder, line: &str) -> Run {
    folder.run(&["study"].into_iter().chain(line.split(' ')).collect::<Vec<_>>())
}

/// The runs of a file, without their times.
fn runs(folder: &Folder, name: &str) -> Vec<flowshop::study::Run> {
    let mut runs: Vec<_> = Results::read(&folder.path(name)).unwrap().runs().cloned().collect();
    runs.iter_mut().flat_map(|run| &mut run.result).for_each(|result| result.seconds = 0.0);
    runs
}

#[test]
fn each_method_is_crossed_with_what_concerns_it() {
    let folder = Folder::new();
    let line = "run --jobs 4 --instances 1 --methods agents,neh,sp1-h1 --rules shapley,largest-marginal --seeds 3-4 \
                --also-without-inner-game --backends microlp --validate --results r.jsonl";
    assert!(study(&folder, line).output().contains("validated; 0 disagreements"));
    let runs = runs(&folder, "r.jsonl");
    let variants: Vec<_> = runs.iter().map(|run| (run.variant.as_str(), run.seed)).collect();
    let agents = ["agents", "agents/no-inner-game", "agents/largest-marginal", "agents/largest-marginal/no-inner-game"];
    assert_eq!(variants[..4], agents.map(|name| (name, None)));
    assert_eq!(variants[4..], [("neh", None), ("sp1-h1", Some(3)), ("sp1-h1", Some(4))]);
    let first = runs[0].result.as_ref().unwrap();
    assert!(first.mip_solves > 0 && first.validated == first.mip_solves);
}

#[test]
fn a_run_is_what_solve_gives_on_the_generated_shop() {
    let folder = Folder::new();
    let line =
        "run --jobs 22 --machines 2,3,2 --loads light-2 --instances 3 --rules largest-marginal --results r.jsonl";
    study(&folder, &format!("{line} --placement closed-form")).output();
    let shop = folder.run(&["generate", "--jobs=22", "--machines=2,3,2", "--load=light-2", "--seed=3"]).output();
    let solve = ["solve", "-", "--rule=largest-marginal", "--placement=closed-form", "--format=json"];
    let (solved, run) = (folder.run_with_input(&solve, shop).json(), runs(&folder, "r.jsonl").remove(2));
    assert_eq!(solved["shop"], run.shop);
    assert_eq!(solved["makespan"].as_f64(), run.result.map(|result| result.value));
}

#[test]
fn a_study_that_is_killed_resumes_with_nothing_lost_or_repeated() {
    let folder = Folder::new();
    let line = "run --jobs 25 --instances 500 --methods neh,spt --results";
    study(&folder, &format!("{line} straight.jsonl")).output();
    let mut command = Command::new(env!("CARGO_BIN_EXE_flowshop"));
    command.arg("study").args(line.split(' ')).arg(folder.path("killed.jsonl")).args(["--threads", "1"]);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while folder.path("killed.jsonl").metadata().map_or(0, |file| file.len()) < 5000 {
        assert!(child.try_wait().unwrap().is_none());
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let before = folder.read("killed.jsonl");
    study(&folder, &format!("{line} killed.jsonl")).output();
    let after = folder.read("killed.jsonl");
    assert!(after.starts_with(&before));
    assert_eq!(after.lines().count(), 1001);
    assert_eq!(runs(&folder, "killed.jsonl"), runs(&folder, "straight.jsonl"));
}

#[test]
fn a_file_cut_at_any_byte_resumes() {
    let folder = Folder::new();
    let small = Study::new(Shops::generated(vec![Design::new(3, &[1, 2])], 2)).methods(&[Method::Spt]);
    let small = small.results_file(folder.path("r.jsonl"));
    small.run(&()).unwrap();
    let (whole, straight) = (folder.read("r.jsonl"), runs(&folder, "r.jsonl"));
    for length in 0..=whole.len() {
        folder.write("r.jsonl", &whole[..length]);
        small.run(&()).unwrap();
        assert_eq!((folder.read("r.jsonl").lines().count(), runs(&folder, "r.jsonl")), (3, straight.clone()));
    }
}

#[test]
fn an_interrupted_run_is_not_kept() {
    struct StopsAfterOne(AtomicBool);
    impl Observer for StopsAfterOne {
        fn progress(&self, _: Progress) {
            self.0.store(true, Ordering::Relaxed);
        }
        fn cancelled(&self) -> bool {
            self.0.load(Ordering::Relaxed)
        }
    }
    let shops = Shops::generated(vec![Design::new(3, &[2; 3]), Design::new(5000, &[2; 3])], 1);
    let both = Study::new(shops).options(Options::new(Method::Neh).threads(2));
    let results = both.run(&StopsAfterOne(false.into())).unwrap();
    assert_eq!((results.runs().len(), results.missing()), (1, 1));
}

#[test]
fn results_are_never_mixed_or_overwritten() {
    let folder = Folder::new();
    study(&folder, &format!("run {SMALL} --results r.jsonl")).output();
    let before = folder.read("r.jsonl");
    for (flags, word) in
        [("--time-limit 5", "`time_limit`"), ("--inner-rounds 1", "`inner_game`"), ("--shard 1/2", "shard 1/1")]
    {
        study(&folder, &format!("run {SMALL} --results r.jsonl {flags}")).fails(2, &[word, "r.jsonl"]);
    }
    let held = std::fs::File::open(folder.path("r.jsonl")).unwrap();
    held.lock().unwrap();
    study(&folder, &format!("run {SMALL} --results r.jsonl")).fails(2, &["another study"]);
    assert_eq!(folder.read("r.jsonl"), before);

    folder.write("notes.txt", "no line end");
    study(&folder, &format!("run {SMALL} --results notes.txt")).fails(2, &["not the results file"]);
    assert_eq!(folder.read("notes.txt"), "no line end");
    folder.write("later.jsonl", before.replace("\"format\":1", "\"format\":2"));
    study(&folder, "summary later.jsonl").fails(2, &["format 2"]);
    folder.write("twice.jsonl", format!("{before}{}\n", before.lines().last().unwrap()));
    study(&folder, "summary twice.jsonl").fails(2, &["twice.jsonl:18", "there twice"]);
}

#[test]
fn a_bad_shop_stops_nothing_and_is_run_once_mended() {
    let folder = Folder::new();
    folder
        .write("=a&b.yaml", ONE_JOB)
        .write("bad.yaml", "stages: 7")
        .write("best.csv", "instance,best_known\n=a&b,4\nbad,6\n");
    let line = "run --shops . --best-known best.csv --methods neh --results r.jsonl --format csv --by shop -o plot.svg";
    for _ in 0..2 {
        let run = study(&folder, line);
        run.fails(0, &["neh on \"bad.yaml\" failed"]);
        assert!(run.stdout.contains("\n'=a&b.yaml,neh,1,1,0,6.000,best-known,1.500000,,,"), "{}", run.stdout);
        assert_eq!(folder.read("r.jsonl").lines().count(), 3);
    }
    assert!(folder.read("plot.svg").contains(">=a&amp;b.yaml<"));
    folder.write("bad.yaml", ONE_JOB);
    assert!(study(&folder, line).output().contains("\nbad.yaml,neh,1,1,0,6.000,best-known,1.000000"));
    folder.write("bad.yaml", ONE_JOB.replace('6', "7"));
    study(&folder, line).fails(2, &["\"bad.yaml\" has changed"]);
    folder.write("best.csv", "instance,best_known\nbad,six\n");
    study(&folder, line).fails(2, &["best.csv:2", "\"six\""]);
}

#[test]
fn shards_from_the_sbatch_script_merge_into_a_straight_run() {
    let folder = Folder::new();
    let shards = "it's`a`$folder\n#SBATCH";
    study(&folder, &format!("run {SMALL} --results straight.jsonl")).output();
    study(&folder, &format!("slurm --shards 3 --folder {shards} -o job.sh -- {SMALL}")).output();
    assert!(folder.read("job.sh").contains("#SBATCH --array=1-3\n"));
    let task = |number| {
        assert!(
            Command::new("sh")
                .arg(folder.path("job.sh"))
                .env("SLURM_ARRAY_TASK_ID", number)
                .output()
                .unwrap()
                .status
                .success()
        );
    };
    let merge = format!("merge {shards} -o merged.jsonl");
    task("1");
    task("3");
    let third = format!("{shards}/shard-3.jsonl");
    folder.write(&third, folder.read(&third).trim_end());
    study(&folder, &merge).fails(2, &["shard 2/3 is missing, shard 3/3 lacks 1 run"]);
    study(&folder, &format!("{merge} --partial")).fails(0, &["7 runs are missing"]);
    assert_eq!(study(&folder, "compare straight.jsonl merged.jsonl").status, 1);
    task("2");
    task("3");
    study(&folder, &merge).output();
    assert_eq!(runs(&folder, "merged.jsonl"), runs(&folder, "straight.jsonl"));
    assert!(study(&folder, "compare straight.jsonl merged.jsonl").output().starts_with("16 equal, 0 different"));
    study(&folder, &format!("{merge} {third}")).fails(2, &["shard 3/3 is given twice"]);
    study(&folder, &format!("{merge} straight.jsonl")).fails(2, &["one of 1 shards"]);
    study(&folder, "slurm --shards 2 --folder f -- --jobs 5 --methods nhe").fails(2, &["nhe"]);
}

/// The file is as release 0.1.0 wrote it. Later releases must keep opening it.
#[test]
fn the_first_format_opens_resumes_and_is_summed_up() {
    let folder = Folder::new();
    let saved = std::fs::read_to_string(project_file("tests/saved/study-format-1.jsonl")).unwrap();
    folder.write("r.jsonl", &saved);
    let summary =
        study(&folder, "run --jobs 8 --instances 3 --methods spt,sp1-h1 --seeds 1,2 --results r.jsonl --format csv");
    assert_eq!(folder.read("r.jsonl"), saved);
    // The expected figures were computed from the file with Python's statistics module, and t = 4.3027.
    let summary = summary.output();
    assert!(summary.contains("spt,3,3,0,372.333,stage-bound,1.373139,1.245388,1.500890,"), "{summary}");
    assert!(summary.contains("sp1-h1,3,6,0,344.000,stage-bound,1.270090,1.105468,1.434712,"), "{summary}");

    folder.write("other.jsonl", saved.replacen("\"value\":", "\"value\":1", 1));
    let comparison = study(&folder, "compare r.jsonl other.jsonl");
    assert!(comparison.status == 1 && comparison.stdout.contains("8 equal, 1 different"));
    folder.write("other.jsonl", saved.replacen("\"disagreements\":0", "\"disagreements\":2", 1));
    study(&folder, "summary other.jsonl").fails(1, &["disagree"]);
}

#[test]
fn the_agents_do_at_least_as_well_as_in_the_paper() {
    let tables = study(&Folder::new(), "paper --instances 1").output();
    let means = tables.lines().filter_map(|line| line.strip_prefix("mean"));
    let means: Vec<Vec<f64>> =
        means.map(|line| line.split_whitespace().map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!(means.iter().map(|line| line[5]).collect::<Vec<_>>(), [1.119, 1.068, 1.069]);
    assert!(means.iter().all(|line| (1.0..=line[5]).contains(&line[4])), "{tables}");
    assert_eq!(tables.lines().filter(|line| line.starts_with("30 ") || line.starts_with("50 ")).count(), 48);
}

#[test]
fn an_array_beyond_the_default_size_of_slurm_gets_a_warning() {
    let warnings = |shards: usize| {
        let run = study(&Folder::new(), &format!("slurm --shards {shards} --folder f -- --paper"));
        assert!(run.stdout.contains(&format!("--array=1-{shards}\n")), "{}", run.stderr);
        run.stderr
    };
    assert_eq!(warnings(1000), "");
    assert!(warnings(1001).contains("MaxArraySize above 1001"));
}
