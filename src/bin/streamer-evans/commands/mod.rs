//! One module for each command.

mod curve;
mod evans;
mod front;
mod growth;
mod simulate;
mod slope;
mod verify;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Front(front::Arguments),
    Growth(growth::Arguments),
    Evans(evans::Arguments),
    Curve(curve::Arguments),
    Slope(slope::Arguments),
    Simulate(Box<simulate::Arguments>),
    Verify(verify::Arguments),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Front(arguments) => arguments.run(),
            Self::Growth(arguments) => arguments.run(),
            Self::Evans(arguments) => arguments.run(),
            Self::Curve(arguments) => arguments.run(),
            Self::Slope(arguments) => arguments.run(),
            Self::Simulate(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
        }
    }
}
