//! `curve`: the whole dispersion curve, its maximum, its zero and its end.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::output::Print;
use streamer_evans::{Front, Report, Samples, Statement, plot};

/// Prove the branch s(k) from k = 0, with its maximum, its zero and its end
#[derive(clap::Args)]
#[command(
    after_help = "At D = 0 each k > 0 is unstable; an eigenvalue is enclosed at each of 51 wave numbers from 0.001 to 100.\n\n\
Example:\n  streamer-evans curve --field -1 --diffusion 0.1 --plot curve.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    /// For D = 0: prove instead that each k has one positive eigenvalue, which rises with k
    #[arg(long, conflicts_with_all = ["csv", "plot", "certificate", "digits"])]
    rising: bool,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    picture: PictureArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.picture.check(self.proof.guard())?;
        let front = self.proof.prove(&self.front)?;
        if self.rising {
            return Report::rising_curve(&front, &front.rising_curve()?).print(self.proof.json);
        }
        if front.lambda_star().is_none() {
            return self.run_without_diffusion(&front);
        }
        let curve = front.curve()?;
        self.picture.write(|| Samples::curve(&curve), || plot::curve(front.parameters(), &curve))?;
        self.proof.certify(|| [Statement::front(&front), Statement::curve(&front, &curve)])?;
        Report::curve(&front, &curve).print(self.proof.json)
    }

    fn run_without_diffusion(&self, front: &Front) -> Outcome {
        let (samples, proved) = Samples::separate_rates(front)?;
        self.picture.write(|| Ok(samples.clone()), || plot::separate_rates(front, &samples))?;
        let rates = samples.points().iter().zip(&proved);
        self.proof.certify(|| rates.map(|(k, growth)| Statement::growth(front, k, growth)))?;
        Report::separate_rates(front, &samples).print(self.proof.json)
    }
}
