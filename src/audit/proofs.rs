//! The proofs that the claims on one front share, and the enclosure of each claim's subject.

use super::claim::Subject;
use super::finding::{Enclosed, Scope};
use super::quantity::{Formula, Scales};
use crate::api::{Curve, Front, Layer, Options, Region, Slope};
use crate::certificate::Statement;
use crate::check::arithmetic::{Bounds, Exact, Multi, Scalar};
use crate::error::{Error, Result};

/// A proof that none of the subjects needs is absent.
pub(super) struct Proofs {
    front: Option<Result<Front>>,
    /// It ties each growth rate to the branch from k = 0.
    curve: Option<Result<Curve>>,
    slope: Option<Result<Slope>>,
    layer: Option<Result<Layer>>,
    /// One for each of those proofs that succeeded.
    pub statements: Vec<Statement>,
}

fn proved<T>(proof: &Option<Result<T>>) -> Result<&T> {
    proof.as_ref().expect("each proof that a subject needs was tried").as_ref().map_err(Error::clone)
}

/// The curve of `front`, and its statement. Without `is_sharp` it is spared the digits of the options.
fn prove_curve(front: &Front, is_sharp: bool) -> Result<(Curve, Statement)> {
    if !is_sharp && front.options.digits.is_some() {
        let options = Options { digits: None, ..front.options.clone() };
        return prove_curve(&Front::prove_with(front.parameters(), options)?, true);
    }
    let curve = front.curve()?;
    let statement = Statement::curve(front, &curve)?;
    Ok((curve, statement))
}

/// The scope of a zero that is alone in `isolation`, for a quantity that `read` makes of it.
fn local(isolation: Bounds, read: impl Fn(Multi) -> Multi) -> Result<Scope> {
    let [from, to] = isolation.get().ends().map(|end| Bounds::new(read(end)));
    Ok(Scope::Local(Box::new([from?, to?])))
}

impl Proofs {
    /// All `subjects` have the same front.
    pub fn new(subjects: &[&Subject], options: Options) -> Self {
        let needs = |test: fn(Formula) -> bool| subjects.iter().any(|subject| test(subject.quantity.formula));
        let parameters = subjects[0].parameters.as_ref();
        let needs_landmarks = needs(|formula| matches!(formula, Formula::Curve(_)));
        let needs_branch = needs(|formula| matches!(formula, Formula::Growth(_)))
            && parameters.is_some_and(|parameters| parameters.diffusion().0 != 0);

        let layer = needs(|formula| matches!(formula, Formula::Layer)).then(|| Layer::prove_with(&options));
        let front = parameters.map(|parameters| Front::prove_with(parameters, options));
        let curve = (needs_landmarks || needs_branch).then(|| prove_curve(proved(&front)?, needs_landmarks));
        let slope = needs(|formula| matches!(formula, Formula::Slope(_))).then(|| proved(&front)?.slope());
        let statements = [
            layer.is_some().then(|| Statement::layer(proved(&layer)?)),
            front.is_some().then(|| Statement::front(proved(&front)?)),
            curve.is_some().then(|| Ok(proved(&curve)?.1.clone())),
            slope.is_some().then(|| Statement::slope(proved(&front)?, proved(&slope)?)),
        ];
        let statements = statements.into_iter().flatten().flatten().collect();
        Self { front, curve: curve.map(|proof| Ok(proof?.0)), slope, layer, statements }
    }

    /// Sets `statement` if the subject needs a proof of its own.
    pub fn enclose(&self, subject: &Subject, statement: &mut Option<Statement>) -> Result<Enclosed> {
        let k = || subject.k.as_ref().expect("a subject has the k that it needs");
        let front = || proved(&self.front);
        let whole = |value| Ok(Enclosed { value: Bounds::new(value)?, scope: Scope::Whole });
        match subject.quantity.formula {
            Formula::Front(read) => whole(read(front()?)?),
            Formula::Curve(read) => {
                let scope = if subject.quantity.key == "k_end" { Scope::Continued } else { Scope::Whole };
                Ok(Enclosed {
                    value: Bounds::new(read(&Scales::new(front()?, proved(&self.curve)?)?))?,
                    scope,
                })
            }
            Formula::Slope(read) => whole(read(front()?, proved(&self.slope)?)?),
            Formula::Growth(read) => self.growth(k(), read, statement),
            Formula::Count(read) => {
                let (count, said) = read(front()?, k())?;
                *statement = Some(said);
                whole(Multi::constant(count as f64))
            }
            Formula::Region => {
                let (parameters, progress) = (front()?.parameters(), &front()?.options.progress);
                Region::require_law(parameters.ionization())?;
                let [field, diffusion] = [parameters.field(), parameters.diffusion()].map(Exact::clone);
                let region =
                    Region::prove_with([field.clone(), field], [0.into(), diffusion], progress, None)?;
                let region = region.with_largest(progress)?;
                *statement = Statement::region(&region)?.into_iter().next();
                whole(region.k_0_scaled().get())
            }
            Formula::Layer => {
                let layer = proved(&self.layer)?;
                Ok(Enclosed { value: layer.k_0_limit(), scope: local(layer.isolation(), |end| end)? })
            }
            Formula::Evans(read) => {
                let s = subject.s.as_ref().expect("Δ has its s");
                let value = front()?.evans(k(), s)?;
                *statement = Some(Statement::evans(front()?, k(), s, &value)?);
                whole(read(&value).get())
            }
        }
    }

    /// A function of s(k). With diffusion that is the branch from k = 0; without, one eigenvalue.
    fn growth(
        &self,
        k: &Exact,
        read: fn(&Front, Multi, Multi) -> Multi,
        statement: &mut Option<Statement>,
    ) -> Result<Enclosed> {
        let front = proved(&self.front)?;
        front.options.progress.go_on()?;
        let has_branch = front.parameters().diffusion().0 != 0 && k.0 > 0;
        let growth = if has_branch {
            proved(&self.curve).and_then(|_| front.growth_on_curve(k))
        } else {
            front.growth(k)
        }?;
        *statement = Some(Statement::growth(front, k, &growth)?);
        let read = |s: Multi| read(front, k.enclose(s.precision()), s);
        let scope = match growth.isolation() {
            Some(isolation) if !has_branch => local(isolation, read)?,
            _ if growth.s().upper() < 0.0 => Scope::Continued,
            _ => Scope::Whole,
        };
        Ok(Enclosed { value: Bounds::new(read(growth.s().get()))?, scope })
    }
}
