//! `growth`: the growth rate s(k) of a ripple.

use crate::arguments::{FrontArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use rayon::prelude::*;
use streamer_evans::{Error, Exact, Growth, Statement};

/// Prove the growth rate s(k) of a ripple
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streamer-evans growth --field -1 --diffusion 0.1 -k 0.05,0.144")]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// The wave number k ≥ 0, or a comma-separated list of them
    #[arg(short, value_name = "K", required = true, value_delimiter = ',', allow_hyphen_values = true)]
    k: Vec<Exact>,
    #[command(flatten)]
    proof: ProofArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let front = self.proof.prove(&self.front)?;
        let results: Vec<_> = self.k.par_iter().map(|k| front.growth(k)).collect();
        let errors = || results.iter().filter_map(|result| result.as_ref().err());
        if let Some(error) = errors().find(|error| matches!(error, Error::BadInput(_)) || results.len() == 1)
        {
            return Err(error.clone().into());
        }

        let mut report = Report::about("growth", front.parameters());
        for (k, result) in self.k.iter().zip(&results) {
            match result {
                Ok(growth) => report.digits(&format!("s({k})"), growth.s()),
                Err(error) => report.line(format!("s({k}): {error}")),
            };
        }
        let rates: Vec<_> = results.iter().map(|result| result.as_ref().ok().map(Growth::s)).collect();
        let isolations: Vec<_> =
            results.iter().map(|result| result.as_ref().ok().and_then(Growth::isolation)).collect();
        match self.k.as_slice() {
            [k] => report.key("k", k).key("s", rates[0]).key("isolation", isolations[0]),
            list => report.key("k", list).key("s", &rates).key("isolation", &isolations),
        };
        if isolations.iter().any(Option::is_some) {
            report.proved(
                "for k > 0, each enclosure holds a simple, locally unique zero of the Evans function.",
            );
        } else if rates.iter().any(Option::is_some) {
            report.proved("s(0) = 0, because a translation of the front is again a front.");
        }
        let proved = self.k.iter().zip(&results).filter_map(|(k, result)| Some((k, result.as_ref().ok()?)));
        self.proof.certify(|| proved.map(|(k, growth)| Statement::growth(&front, k, growth)))?;
        report.print(self.proof.json)?;
        errors().next().map_or(Ok(()), |error| Err(error.clone().into()))
    }
}
