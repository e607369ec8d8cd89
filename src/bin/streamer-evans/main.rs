//! The `streamer-evans` command line.
//!
//! The Python extension includes this file as a module, and calls [`run`].

pub(crate) mod arguments;
pub(crate) mod commands;
pub(crate) mod failure;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod stop;

use clap::Parser;
use failure::Failure;
use std::ffi::OsString;
use std::process::ExitCode;

/// Steps make many short vectors. The Python extension has no such feature, and keeps the system's allocator.
#[cfg(feature = "cli")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Proves growth rates of ripples on negative streamer fronts, in interval arithmetic.
#[derive(Parser)]
#[command(
    name = "streamer-evans",
    version,
    after_help = "\
Example:
  streamer-evans growth --field -1 --diffusion 0.1 -k 0.144

Exit status: 0 proved; 1 could not prove, out of time, or no such quantity; 2 bad input;
3 a claim is refuted, or a certificate does not hold."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs the program on `arguments`, of which the first is its name, and returns the exit status.
/// It takes over Ctrl-C, so a process calls it once.
pub fn run(arguments: Vec<OsString>) -> u8 {
    output::start(arguments.iter().take_while(|word| *word != "--").any(|word| word == "--json"));
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => return usage(&error),
    };
    progress::start();
    stop::catch_ctrl_c();
    stop::conclude(cli.command.run().err())
}

/// Prints the help, or what is wrong with the arguments. A closed stream changes no status.
fn usage(error: &clap::Error) -> u8 {
    let _ = error.print();
    if !error.use_stderr() {
        return 0;
    }
    let text = error.to_string();
    let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    let failure = Failure::BadInput(cause.split_whitespace().collect::<Vec<_>>().join(" "));
    let _ = output::finish(Some(&failure));
    failure.status()
}

fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}
