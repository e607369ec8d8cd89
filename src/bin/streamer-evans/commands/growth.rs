//! `growth`: a growth rate of a ripple.

use crate::arguments::{FrontArguments, ProofArguments, wave_numbers};
use crate::failure::{Failure, Outcome};
use crate::output::Print;
use rayon::prelude::*;
use streamer_evans::sweep::Grid;
use streamer_evans::{Error, Exact, Report, Statement};

/// The most wave numbers in one call.
const MAX_POINTS: u64 = 100_000;

/// Prove a growth rate s of a ripple: a simple, locally unique zero of the Evans function
#[derive(clap::Args)]
#[command(after_help = "Examples:
  streamer-evans growth --field -1 --diffusion 0.1 -k 0.05,0.144
  streamer-evans growth --field -1 --diffusion 0.1 -k 0:0.8:9 --on-curve")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// The wave numbers k ≥ 0: a list of numbers and of ranges START:STOP:COUNT[:log], with commas
    #[arg(short, value_name = "GRID", required = true, allow_hyphen_values = true)]
    k: Vec<Grid>,
    /// Also prove that each zero lies on the branch s(k) from k = 0; it needs D > 0, and costs a `curve`
    #[arg(long)]
    on_curve: bool,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let wave_numbers = wave_numbers(&self.k, MAX_POINTS)?;
        if self.on_curve && *self.front.parameters()?.diffusion() == Exact::default() {
            return Err(Failure::BadInput("--on-curve needs D > 0".into()));
        }
        let front = self.proof.prove(&self.front)?;
        if self.on_curve {
            // This proves the curve once, for all threads.
            front.growth_on_curve(&Exact::default())?;
        }
        let prove = |k: &Exact| if self.on_curve { front.growth_on_curve(k) } else { front.growth(k) };
        let results: Vec<_> = wave_numbers.into_par_iter().map(|k| (k.clone(), prove(&k))).collect();
        let errors = || results.iter().filter_map(|(_, result)| result.as_ref().err());
        if let Some(error) = errors().find(|error| matches!(error, Error::BadInput(_)) || results.len() == 1)
        {
            return Err(error.clone().into());
        }
        let proved = results.iter().filter_map(|(k, result)| Some((k, result.as_ref().ok()?)));
        Report::growth(&front, &results, self.on_curve).print(self.proof.json)?;
        self.proof.certify(|| proved.map(|(k, growth)| Statement::growth(&front, k, growth)))?;
        let stop = errors().find(|error| matches!(error, Error::Stopped { .. }));
        stop.or(errors().next()).map_or(Ok(()), |error| Err(error.clone().into()))
    }
}
