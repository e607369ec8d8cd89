//! Time, memory and width of the main jobs; see `docs/performance.md`.
//!
//! `cargo bench -- --peer PROGRAM` runs a peer solver in between, and prints ratios.

use serde_json::Value;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use streamer_evans::{Bounds, Exact, Result, peer_problems};

const ROUNDS: usize = 5;
/// E∞, D, and a k of about k₀/2, for ε from 1e-2 down to 2e-9.
const THIN_LAYERS: [(&str, &str, &str); 6] = [
    ("-1", "1e-4", "8"),
    ("-0.12", "0.1", "0.002"),
    ("-0.05", "0.25", "2.5e-6"),
    ("-1", "1e-8", "800"),
    ("-50", "1e-10", "90000"),
    ("-0.05", "1e-10", "0.13"),
];

/// The best time of a job, in seconds.
fn best_time<R>(rounds: usize, mut job: impl FnMut() -> R) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(job());
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(once).fold(f64::INFINITY, f64::min)
}

/// The best seconds and the two widths of a peer, which prints these when given the problem's name.
fn peer_figures(program: &str, problem: &str) -> [f64; 3] {
    let run = |_| {
        let output = Command::new(program).arg(problem).output().expect("the peer runs");
        let numbers: Vec<f64> =
            String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect();
        <[f64; 3]>::try_from(numbers).expect("the peer prints its seconds and two widths")
    };
    (0..ROUNDS).map(run).min_by(|a, b| a[0].total_cmp(&b[0])).expect("at least one round")
}

/// Prints one shared problem, and returns the peer's time.
fn shared_problem(name: &str, solve: fn() -> Result<[Bounds; 2]>, peer: Option<&str>) -> Option<f64> {
    let [first, second] = solve().expect("the problem is solved").map(Bounds::width);
    let time = best_time(10 * ROUNDS, solve);
    println!("{name:<24} {:>9.1} ms  widths {first:.1e} and {second:.1e}", 1e3 * time);
    let [peer_time, peer_first, peer_second] = peer_figures(peer?, name);
    println!("{:<24} {:>9.1} ms  widths {peer_first:.1e} and {peer_second:.1e}", "  peer", 1e3 * peer_time);
    println!(
        "{:<24} {:>9.1} ×   widths {:.1} × and {:.1} ×",
        "  peer over ours",
        peer_time / time,
        peer_first / first,
        peer_second / second
    );
    Some(peer_time)
}

fn program(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_streamer-evans"));
    command.args(arguments.split(' ')).arg("--json").env("RAYON_NUM_THREADS", "2");
    command
}

/// The peak resident memory of a run in MB, where `/proc` tells it.
fn peak_memory(arguments: &str) -> f64 {
    let mut child = program(arguments).stdout(Stdio::null()).spawn().expect("the program runs");
    let mut peak = f64::NAN;
    while child.try_wait().expect("the program can be watched").is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok());
        peak = kilobytes.map_or(peak, |kilobytes| kilobytes / 1e3);
        std::thread::sleep(Duration::from_millis(1));
    }
    peak
}

fn relative_width(enclosure: &Value) -> Option<f64> {
    let end = |key: &str| Some(enclosure[key].as_str()?.parse::<Exact>().ok()?.to_f64());
    Some((end("hi")? - end("lo")?) / end("lo")?.abs())
}

/// Prints one run of the whole process, and returns its time and memory.
fn job(name: &str, arguments: &str, key: &str, rounds: usize, unit: Option<f64>) -> [f64; 2] {
    let mut output = Value::Null;
    let time = best_time(rounds, || {
        output = serde_json::from_slice(&program(arguments).output().expect("the program runs").stdout)
            .expect("JSON");
    });
    let memory = peak_memory(arguments);
    let in_units = unit.map_or(String::new(), |unit| format!("  {:.2} T", time / unit));
    let width = relative_width(&output[key])
        .map_or(String::new(), |width| format!("  relative width of {key} {width:.1e}"));
    println!("{name:<24} {:>9.1} ms  {memory:.0} MB{in_units}{width}", 1e3 * time);
    [time, memory]
}

fn main() {
    let peer = std::env::args().skip_while(|argument| argument != "--peer").nth(1);
    shared_problem("flow", peer_problems::flow, peer.as_deref());
    let unit = shared_problem("transport", peer_problems::transport, peer.as_deref());

    let [growth, _] = job("growth", "growth --field -1 --diffusion 0.1 -k 0.144", "s", ROUNDS, unit);
    let [curve, _] = job("curve", "curve --field -1 --diffusion 0.1", "k_0", 3, unit);
    job("the table's 90 cells", "audit --table", "", 1, unit);
    // Each k is near the k_max of its curve.
    let mild = job("growth at D = 0.01", "growth --field -1 --diffusion 0.01 -k 0.35", "s", ROUNDS, unit);
    let stiff = job("growth at D = 0.001", "growth --field -1 --diffusion 0.001 -k 0.8", "s", ROUNDS, unit);
    println!(
        "{:<24} {:>9.1} ×   memory {:.1} ×",
        "  0.001 over 0.01",
        stiff[0] / mild[0],
        stiff[1] / mild[1]
    );
    for (field, diffusion, k) in THIN_LAYERS {
        let front = format!("--field {field} --diffusion {diffusion}");
        let [rate, _] =
            job(&format!("growth at {field}, {diffusion}"), &format!("growth {front} -k {k}"), "s", 3, unit);
        let [whole, _] = job("  curve", &format!("curve {front}"), "k_0", 1, unit);
        println!("{:<24} {:>9.1} ×   curve {:.1} ×", "  growth over (−1, 0.1)", rate / growth, whole / curve);
    }
}
