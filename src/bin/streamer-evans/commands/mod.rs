//! One module for each command.

mod audit;
mod completions;
mod curve;
mod evans;
mod figures;
mod front;
mod growth;
mod layer;
mod mode;
mod physical;
mod region;
mod simulate;
mod slope;
mod spectrum;
mod sweep;
mod verify;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Front(front::Arguments),
    Growth(growth::Arguments),
    Mode(mode::Arguments),
    Evans(evans::Arguments),
    Curve(curve::Arguments),
    Slope(slope::Arguments),
    Layer(layer::Arguments),
    Region(region::Arguments),
    Physical(physical::Arguments),
    Sweep(sweep::Arguments),
    Merge(sweep::MergeArguments),
    Spectrum(spectrum::Arguments),
    Simulate(Box<simulate::Arguments>),
    Figures(figures::Arguments),
    Verify(verify::Arguments),
    Completions(completions::Arguments),
    Audit(audit::Arguments),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Front(arguments) => arguments.run(),
            Self::Growth(arguments) => arguments.run(),
            Self::Mode(arguments) => arguments.run(),
            Self::Evans(arguments) => arguments.run(),
            Self::Curve(arguments) => arguments.run(),
            Self::Slope(arguments) => arguments.run(),
            Self::Layer(arguments) => arguments.run(),
            Self::Region(arguments) => arguments.run(),
            Self::Physical(arguments) => arguments.run(),
            Self::Sweep(arguments) => arguments.run(),
            Self::Merge(arguments) => arguments.run(),
            Self::Spectrum(arguments) => arguments.run(),
            Self::Simulate(arguments) => arguments.run(),
            Self::Figures(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run::<Self>(),
            Self::Audit(arguments) => arguments.run(),
        }
    }
}
