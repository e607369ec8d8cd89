//! The `streamer-evans` command line.

mod arguments;
mod commands;
mod failure;
mod files;
mod plot;
mod progress;
mod report;
mod samples;
mod sweep;

use clap::Parser;
use std::process::ExitCode;

/// Proves growth rates of ripples on negative streamer fronts, in interval arithmetic.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Example:
  streamer-evans growth --field -1 --diffusion 0.1 -k 0.144

Exit status: 0 proved; 1 could not prove, or no such quantity; 2 bad input;
3 a claim is refuted, or a certificate does not hold."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let outcome = Cli::parse().command.run();
    progress::clear();
    outcome.map_or_else(failure::Failure::announce, |()| ExitCode::SUCCESS)
}
