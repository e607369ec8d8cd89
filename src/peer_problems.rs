//! The two problems on which the integrator is compared with other validated solvers.
//! They are public for the benchmark only, and no part of the stable interface.
//!
//! Both use Townsend's law, D = 1/10 and v = v*(−1), and run from ξ = 0 to 25.

use crate::check::Proved;
use crate::check::algebra::{Expression, Exterior, Series};
use crate::check::arithmetic::{Backend, Ball, Bounds, DoubleBall, Exact, Mag, Multi, Scalar};
use crate::check::model::{Constants, Law, Parameters};
use crate::check::ode::{Accuracy, Field, Flow, LinearSystem, Piece, Pilot, Step, Transport};
use crate::error::Result;
use crate::search::ode::Navigator;

const END: f64 = 25.0;

/// The steps, and the last state (σ, ρ, −E).
fn orbit<T: Backend>(constants: &Constants, accuracy: Accuracy) -> Result<(Vec<Step<T>>, Vec<T>)> {
    let [sigma, rho, e] = [0, 1, 2].map(Expression::input);
    let [v, d] = [constants.speed, constants.diffusion].map(Expression::enclosed);
    let charge = sigma.clone() - rho;
    let components = [
        (e.clone() * sigma.clone() - v.clone() * charge.clone()) / d,
        -(sigma * Law::default().rate(e)) / v,
        charge,
    ];
    let (field, guide, zero) =
        (Field::<T>::new(&components, constants.mantissa), Navigator::default(), [T::zero(); 3]);
    let mut flow = Flow::new(
        &field,
        &[0.15625, 0.140625, 0.125].map(T::constant),
        &zero,
        guide.course(&field, &zero, accuracy),
    )?;
    let (mut steps, mut left) = (Vec::new(), END);
    while left > 0.0 {
        // Step lengths have 8 significant bits, so this difference is exact.
        let step = flow.advance(left)?;
        left -= step.length();
        steps.push(step);
    }
    Ok((steps, flow.state()))
}

fn constants() -> Result<Proved<Constants>> {
    Constants::new(&Parameters::new(Exact::from(-1), "0.1".parse()?)?, 127)
}

/// E and σ at the end, for the front equations from (σ, ρ, E) = (0.15625, 0.140625, −0.125).
pub fn flow() -> Result<[Bounds; 2]> {
    let (_, end) = orbit::<Ball>(&*constants()?, Accuracy { bits: 53, order: 24 })?;
    Ok([Bounds::new(-end[2].to_multi())?, Bounds::new(end[0].to_multi())?])
}

/// φ and τ at the end, for w′ = Mw along that orbit at k = 1/4 and s = 3/64, from w = (1, 1, 1, 1, 1).
pub fn transport() -> Result<[Bounds; 2]> {
    let constants = constants()?;
    let (steps, _) = orbit::<DoubleBall>(&constants, Accuracy { bits: 59, order: 24 })?;
    let (k, s, one) = (DoubleBall::constant(0.25), DoubleBall::constant(0.046875), DoubleBall::one());
    let [d, v] = [constants.diffusion, constants.speed].map(DoubleBall::from_multi);
    let [field, sigma, screening, rate, ion_gain, electron_gain] = [0, 1, 2, 3, 4, 5];
    let system =
        LinearSystem::new(vec![-v / d, DoubleBall::zero(), s / v, DoubleBall::zero(), DoubleBall::zero()])
            .with_profile((0, 0), one / d, field)
            .with_constant((0, 1), s / d + k * k)
            .with_profile((0, 1), one / d, screening)
            .with_profile((0, 2), -one / d, sigma)
            .with_profile((0, 3), one / d, electron_gain)
            .with_constant((1, 0), one)
            .with_profile((2, 1), -one / v, rate)
            .with_profile((2, 3), one / v, ion_gain)
            .with_constant((3, 1), -one)
            .with_constant((3, 2), one)
            .with_constant((3, 4), -k * k)
            .with_constant((4, 3), -one);

    let rates = Law::default().rates::<DoubleBall>(2, constants.mantissa);
    let [per_d, v] = [Multi::one() / constants.diffusion, constants.speed].map(DoubleBall::from_multi);
    // The natural sizes: τ relaxes at a rate near 10, and the fields vary over distances 1/k.
    let (scale, guide) = ([10.0, 1.0, 1.0, 4.0, 16.0].map(DoubleBall::constant), Navigator::default());
    let mut steering = Pilot::<DoubleBall>::real(&guide, Accuracy { bits: 50, order: 24 });
    let mut transport = Transport::new(Exterior::new(5, 1), &[one; 5], &scale, 24, &mut *steering)?;
    for (length, tube) in steps.iter().map(|step| (DoubleBall::constant(step.length()), step.tube())) {
        let (sigma, rho, field, rates) = (&tube[0], &tube[1], &tube[2], rates.on_series(&tube[2..]));
        let (charge, ion_gain) = (sigma - rho, sigma * &rates[1]);
        let slope = &(&(field * sigma) - &(&charge * v)) * per_d;
        let profiles =
            [field, sigma, &(&(sigma + &charge) - &rates[0]), &rates[0], &ion_gain, &(&ion_gain - &slope)];
        let profiles = profiles
            .map(|profile: &Series<_>| {
                profile.trimmed(Mag::power_of_two(-54) * profile.coefficient(0).magnitude())
            })
            .to_vec();
        transport.advance(&system, &Piece { length, profiles }, &scale)?;
    }
    let end = transport.form();
    Ok([Bounds::new(end[4].to_multi())?, Bounds::new(end[0].to_multi())?])
}

#[cfg(test)]
mod tests {
    use crate::testing::exact;

    /// The values are from a 30-digit floating-point run, and the widths are those of CAPD 6.1, or for φ a thousandth of it.
    #[test]
    fn both_problems_hold_the_reference_values_more_tightly_than_the_peer() {
        let values = [super::flow().unwrap(), super::transport().unwrap()].concat();
        let references = [
            "-0.9900506309976594842372",
            "2.129523855566247796477e-6",
            "690.8218015876980081821",
            "0.04869632607454803503269",
        ];
        for ((value, reference), width) in
            values.into_iter().zip(references).zip([3.0e-13, 1.1e-16, 1.3e-10, 2.1e-10])
        {
            assert!(value.contains(&exact(reference)) && value.width() <= width, "{value} for {reference}");
        }
    }
}
