//! The fronts of one check, each proved from its witness.

use super::witness::{FrontWitness, Inputs};
use crate::check::arithmetic::Exact;
use crate::check::evans::Evans;
use crate::check::front::Identity;
use crate::check::model::{Constants, Law, Parameters};
use crate::check::precision::Precision;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::search::front::{prove_layer, prove_near};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A front takes tens of megabytes, so only the latest few are kept.
const KEPT_LEVELS: usize = 4;

/// The front that a tube belongs to.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Gas(&'a Inputs),
    /// The diffusion layer, for wave numbers from this one on.
    Layer(&'a Exact),
}

/// All that a claim may use besides its own fields.
pub(super) struct Checker<'a> {
    laws: &'a [Law],
    pub progress: &'a Progress,
    /// The arithmetic for an accuracy in bits. Only unit tests change it.
    pub precision: fn(u32) -> Precision,
    levels: Vec<(Inputs, FrontWitness, Arc<Evans>)>,
    /// The first front that was proved for each input.
    first_fronts: BTreeMap<Inputs, Identity>,
}

impl<'a> Checker<'a> {
    /// A checker on plain intervals alone. `laws` come before those of the crate.
    pub fn new(laws: &'a [Law], progress: &'a Progress) -> Self {
        Self {
            laws,
            progress,
            precision: Precision::plain,
            levels: Vec::new(),
            first_fronts: BTreeMap::new(),
        }
    }

    pub fn parameters(&self, inputs: &Inputs) -> Result<Parameters> {
        let name = &inputs.ionization;
        let known = self.laws.iter().cloned().chain(name.parse().ok()).find(|law| law.to_string() == *name);
        let law = known.ok_or_else(|| {
            Error::BadInput(format!(
                "the ionization law '{name}' is not built in; check it with the library's Verifier::with_law"
            ))
        })?;
        Ok(Parameters::new(inputs.field.clone(), inputs.diffusion.clone())?.with_ionization(law))
    }

    pub fn subject(&mut self, subject: Subject, witness: &FrontWitness) -> Result<Arc<Evans>> {
        match subject {
            Subject::Gas(inputs) => self.level(inputs, witness),
            Subject::Layer(least) => self.layer(least, witness.bits).map(Arc::new),
        }
    }

    /// Proves the diffusion layer, as far back as the wave numbers from `least` on feel it.
    pub fn layer(&self, least: &Exact, bits: u32) -> Result<Evans> {
        prove_layer(least.to_f64(), (self.precision)(bits), self.progress)
    }

    /// Proves a front, and that it is the same one as before for these `inputs`.
    pub fn level(&mut self, inputs: &Inputs, witness: &FrontWitness) -> Result<Arc<Evans>> {
        if let Some((.., level)) = self.levels.iter().find(|kept| (&kept.0, &kept.1) == (inputs, witness)) {
            return Ok(level.clone());
        }
        let (parameters, precision) = (self.parameters(inputs)?, (self.precision)(witness.bits));
        let level = Arc::new(prove_near(
            &Constants::new(&parameters, precision.mantissa())?,
            &witness.sigma_minus,
            precision,
            self.progress,
        )?);
        let front = level.front().identity();
        self.first_fronts.entry(inputs.clone()).or_insert_with(|| front.clone()).require_same(&front)?;
        self.levels.truncate(KEPT_LEVELS - 1);
        self.levels.insert(0, (inputs.clone(), witness.clone(), level.clone()));
        Ok(level)
    }
}
