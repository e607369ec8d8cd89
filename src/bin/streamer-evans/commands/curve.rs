//! `curve`: the whole dispersion curve, its maximum, its zero and its end.

use crate::arguments::{FrontArguments, PictureArguments, ProofArguments};
use crate::failure::Outcome;
use crate::report::Report;
use crate::{files, plot, samples};
use streamer_evans::{Front, Statement};

/// The wave numbers at D = 0, as powers of ten, and how many values there are to each decade.
const DECADES: [i32; 2] = [-3, 2];
const PER_DECADE: u32 = 10;

/// Prove the whole dispersion curve, its maximum, its zero and its end
#[derive(clap::Args)]
#[command(
    after_help = "At D = 0 the curve has no zero and no end; it is enclosed at 51 wave numbers from 0.001 to 100.\n\n\
Example:\n  streamer-evans curve --field -1 --diffusion 0.1 --plot curve.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    front: FrontArguments,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    picture: PictureArguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.picture.check_writable()?;
        let front = self.proof.prove(&self.front)?;
        if front.lambda_star().is_none() {
            return self.run_without_diffusion(&front);
        }
        let curve = front.curve()?;
        if let Some(path) = &self.picture.csv {
            let samples = samples::curve(&curve)?;
            files::write(path, samples::csv("k", ["s"], samples.iter().map(|(k, s)| (k, [*s]))).as_bytes())?;
        }
        if let Some(path) = &self.picture.plot {
            plot::certified::curve(front.parameters(), &curve, &samples::curve(&curve)?).write(path)?;
        }
        let mut report = Report::about("curve", front.parameters());
        report.enclosure("k_max", "k_max", curve.k_max()).enclosure("s_max", "s_max", curve.s_max());
        report.enclosure("k_0", "k₀", curve.k_0()).enclosure("k_end", "k_end", curve.k_end());
        report.key("tube_height", curve.tube_height());
        report.proved("one branch s(k) rises from s(0) = 0 to its only maximum, is positive exactly on (0, k₀), and stays above −Dk² until k_end.");
        self.proof.certify(|| [Statement::front(&front), Statement::curve(&front, &curve)])?;
        report.print(self.proof.json)
    }

    fn run_without_diffusion(&self, front: &Front) -> Outcome {
        let [first, last] = DECADES;
        let powers = samples::evenly(first.into(), last.into(), PER_DECADE * last.abs_diff(first));
        let proved = samples::at(powers.map(|power| 10f64.powf(power)), |k| front.growth(k))?;
        let samples: Vec<_> = proved.iter().map(|(k, growth)| (k.clone(), growth.s())).collect();
        if let Some(path) = &self.picture.csv {
            files::write(path, samples::csv("k", ["s"], samples.iter().map(|(k, s)| (k, [*s]))).as_bytes())?;
        }
        if let Some(path) = &self.picture.plot {
            plot::certified::curve_without_diffusion(front, &samples)?.write(path)?;
        }

        let mut report = Report::about("curve", front.parameters());
        for key in ["k_max", "s_max", "k_0", "k_end"] {
            report.key(key, ());
        }
        for (k, s) in samples.iter().step_by(PER_DECADE as usize) {
            report.digits(&format!("s({k})"), *s);
        }
        let (k, s): (Vec<_>, Vec<_>) = samples.into_iter().unzip();
        let (count, from, to) = (k.len(), &k[0], &k[k.len() - 1]);
        report.key("k", &k).key("s", s).proved(&format!(
            "there is no k₀: each k > 0 has an eigenvalue in (0, f(|E∞|)), and s = 0 is none. \
             A simple, locally unique one is enclosed at each of {count} wave numbers from {from} to {to}, but not between them."
        ));
        self.proof.certify(|| proved.iter().map(|(k, growth)| Statement::growth(front, k, growth)))?;
        report.print(self.proof.json)
    }
}
