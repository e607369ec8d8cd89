//! Time, memory and width of the main jobs; see `docs/performance.md`.
//!
//! `--peer PROGRAM` runs another solver in turn on the two shared problems; the first one sets the unit T.
//! `--baseline PROGRAM` runs another build of the command line in turn. `--only TEXT` picks jobs by name.

use serde_json::Value;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use streamer_evans::{Bounds, Exact, Result, peer_problems};

const OURS: &str = env!("CARGO_BIN_EXE_streamer-evans");
const ROUNDS: usize = 5;
const FRONT: &str = "--field -1 --diffusion 0.1";
/// E∞, D, and a k of about k₀/2, for ε from 1e-2 down to 2e-9.
const THIN_LAYERS: [(&str, &str, &str); 6] = [
    ("-0.12", "0.1", "0.002"),
    ("-1", "1e-4", "8"),
    ("-0.05", "0.25", "2.5e-6"),
    ("-1", "1e-8", "800"),
    ("-50", "1e-10", "90000"),
    ("-0.05", "1e-10", "0.13"),
];

/// The values that follow a flag.
fn option(flag: &str) -> Vec<String> {
    let arguments: Vec<_> = std::env::args().collect();
    arguments.windows(2).filter(|pair| pair[0] == flag).map(|pair| pair[1].clone()).collect()
}

/// The result of a job, and its time in seconds.
fn timed<R>(job: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    (job(), start.elapsed().as_secs_f64())
}

/// The seconds and the two widths that a peer prints when given the problem's name.
fn peer_figures(program: &str, problem: &str) -> [f64; 3] {
    let output = Command::new(program).arg(problem).output().expect("the peer runs");
    let numbers: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect();
    numbers.try_into().expect("the peer prints its seconds and two widths")
}

/// Prints one shared problem, and returns the time of the first peer.
fn shared_problem(name: &str, solve: fn() -> Result<[Bounds; 2]>) -> Option<f64> {
    let ([first, second], peers) =
        (solve().expect("the problem is solved").map(Bounds::width), option("--peer"));
    let (mut time, mut best) = (f64::INFINITY, vec![[f64::INFINITY; 3]; peers.len()]);
    for _ in 0..ROUNDS {
        time = (0..10).map(|_| timed(solve).1).fold(time, f64::min);
        for (best, peer) in best.iter_mut().zip(&peers) {
            *best = std::cmp::min_by(*best, peer_figures(peer, name), |a, b| a[0].total_cmp(&b[0]));
        }
    }
    println!("{name:<28} {:>9.1} ms  widths {first:.1e} and {second:.1e}", 1e3 * time);
    for ([own_time, own_first, own_second], peer) in best.iter().zip(&peers) {
        let ratios = [own_time / time, own_first / first, own_second / second];
        println!(
            "  {peer:<26} {:>9.1} ms  widths {own_first:.1e} and {own_second:.1e}  over ours {ratios:.1?}",
            1e3 * own_time
        );
    }
    best.first().map(|figures| figures[0])
}

/// The peak resident memory of a running process in MB, where `/proc` tells it.
fn peak_memory(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kilobytes.parse::<f64>().ok()? / 1e3)
}

/// The output, the seconds and the memory of one run on two threads.
fn run(program: &str, arguments: &str) -> (Vec<u8>, f64, f64) {
    let (mut command, start) = (Command::new(program), Instant::now());
    command.args(arguments.split(' ')).arg("--json").env("RAYON_NUM_THREADS", "2");
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("the program runs");
    let process = child.id();
    let watcher = std::thread::spawn(move || {
        let pause = |_: &f64| std::thread::sleep(Duration::from_millis(10));
        std::iter::from_fn(|| peak_memory(process)).inspect(pause).fold(f64::NAN, f64::max)
    });
    let output = child.wait_with_output().expect("the program ends");
    (output.stdout, start.elapsed().as_secs_f64(), watcher.join().expect("the watcher ends"))
}

fn relative_width(enclosure: &Value) -> Option<f64> {
    let end = |key: &str| Some(enclosure[key].as_str()?.parse::<Exact>().ok()?.to_f64());
    Some((end("hi")? - end("lo")?) / end("lo")?.abs())
}

/// A run of the whole process.
struct Job<'a> {
    name: &'a str,
    arguments: &'a str,
    /// The result whose width is printed.
    key: &'a str,
    rounds: usize,
    has_baseline: bool,
}

impl Job<'_> {
    /// Prints its figures, and returns its best time.
    fn run(&self, unit: Option<f64>) -> Option<f64> {
        let Self { name, arguments, key, rounds, has_baseline } = *self;
        option("--only").iter().all(|text| name.contains(text)).then_some(())?;
        let baseline = option("--baseline").pop().filter(|_| has_baseline);
        let (mut output, mut time, mut memory, mut other) = (Value::Null, f64::INFINITY, f64::NAN, f64::NAN);
        for _ in 0..rounds {
            let (text, seconds, peak) = run(OURS, arguments);
            memory = memory.max(peak);
            (output, time) = (serde_json::from_slice(&text).expect("JSON"), time.min(seconds));
            other = baseline.as_ref().map_or(other, |program| other.min(run(program, arguments).1));
        }
        let notes = [
            unit.map(|unit| format!("{:.2} T", time / unit)),
            baseline.map(|_| format!("baseline over ours {:.1}", other / time)),
            relative_width(&output[key]).map(|width| format!("relative width of {key} {width:.1e}")),
        ];
        let notes: Vec<_> = notes.into_iter().flatten().collect();
        println!("{name:<28} {:>9.1} ms  {:.0} MB  {}", 1e3 * time, memory, notes.join("  "));
        Some(time)
    }
}

fn main() {
    shared_problem("flow", peer_problems::flow);
    let unit = shared_problem("transport", peer_problems::transport);
    let job = |name: &str, arguments: &str, key: &str, rounds: usize, has_baseline: bool| {
        Job { name, arguments, key, rounds, has_baseline }.run(unit)
    };
    let growth = format!("growth {FRONT} -k 0.144");
    let usual = [
        job("growth", &growth, "s", 2 * ROUNDS, true),
        job("curve", &format!("curve {FRONT}"), "k_0", 3, true),
    ];
    job("audit --table", "audit --table", "", 1, true);
    job("growth, 30 digits", &format!("{growth} --digits 30"), "", 1, true);
    job("growth, 100 digits", &format!("{growth} --digits 100"), "", 1, false);
    job("spectrum --gap", &format!("spectrum {FRONT} --gap"), "", 1, false);
    job("verify", "verify proofs/certificates/field-1-diffusion-0.1.json", "", 1, false);
    for (field, diffusion, k) in THIN_LAYERS {
        let front = format!("--field {field} --diffusion {diffusion}");
        let times = [
            job(&format!("growth at {field}, {diffusion}"), &format!("growth {front} -k {k}"), "s", 3, false),
            job(&format!("curve at {field}, {diffusion}"), &format!("curve {front}"), "k_0", 3, false),
        ];
        let ratios: Vec<f64> =
            times.iter().zip(usual).filter_map(|(time, usual)| Some((*time)? / usual?)).collect();
        if !ratios.is_empty() {
            println!("  over (−1, 0.1): {ratios:.1?}");
        }
    }
}
