//! The proofs of rows.

use super::plan::Plan;
use super::quantity::Quantity;
use super::row::Row;
use crate::error::{Error, Result};
use crate::{Bounds, Curve, Exact, Front, Progress};
use std::cell::OnceCell;
use std::ops::Range;

impl Plan {
    /// Proves the rows with these `numbers`. A row does not depend on which others are proved with it,
    /// but those of one [batch](Self::batches) share their front.
    ///
    /// What cannot be proved is a row with a reason. It is an error only if `progress` stops it.
    pub fn prove(&self, numbers: Range<u64>, progress: &Progress) -> Result<Vec<Row>> {
        let count = self.fronts() * self.rows_per_front;
        if numbers.end > count {
            return Err(Error::BadInput(format!("the rows of this sweep have numbers below {count}")));
        }
        self.proofs(numbers, progress).collect()
    }

    /// The same, as the rows are asked for.
    pub(super) fn proofs(
        &self,
        numbers: Range<u64>,
        progress: &Progress,
    ) -> impl Iterator<Item = Result<Row>> {
        let (outer, limit) = (progress.clone(), self.request.time_limit);
        let progress = limit.map_or(progress.clone(), |limit| progress.clone().with_time_limit(limit));
        let mut shared = None;
        numbers.map(move |number| {
            outer.go_on()?;
            if limit.is_some() {
                progress.restart_clock();
            }
            shared.take_if(|_| number.is_multiple_of(self.rows_per_front));
            let proofs = shared.get_or_insert_with(|| {
                let options = self.options.clone().with_progress(progress.clone());
                let front = unless_stopped(Front::prove_with(&self.parameters(number), options), &progress);
                Proofs { front, curve: OnceCell::new(), progress: progress.clone() }
            });
            let (quantity, k) = self.question(number);
            let result =
                unless_stopped(proofs.enclose(quantity, k.as_ref(), self.request.on_curve), &progress);
            outer.go_on()?;
            Ok(self.blank(number).with_result(result, limit))
        })
    }
}

/// A proof that was told to stop may have settled for less, so its `result` does not count.
fn unless_stopped<T>(result: Result<T>, progress: &Progress) -> Result<T> {
    if matches!(result, Err(Error::Stopped { .. })) { result } else { progress.go_on().and(result) }
}

/// A front, and its curve once that is needed. A curve that fails is not tried again.
struct Proofs {
    front: Result<Front>,
    curve: OnceCell<Result<Curve>>,
    progress: Progress,
}

impl Proofs {
    /// `k` is given for [`Quantity::S`].
    fn enclose(&self, quantity: Quantity, k: Option<&Exact>, on_curve: bool) -> Result<Bounds> {
        let front = self.front.as_ref().map_err(Clone::clone)?;
        let curve = || {
            self.curve
                .get_or_init(|| unless_stopped(front.curve(), &self.progress))
                .as_ref()
                .map_err(Clone::clone)
        };
        let k = || k.expect("each row of s has a k");
        Ok(match quantity {
            Quantity::VStar => front.v_star(),
            Quantity::CStar => front.c_star(),
            Quantity::LambdaStar => {
                front.lambda_star().ok_or(Error::NoSuchQuantity("there is no Λ* without diffusion".into()))?
            }
            Quantity::SigmaMinus => front.sigma_minus(),
            Quantity::LambdaMinus => front.lambda_minus(),
            Quantity::KMax => curve()?.k_max(),
            Quantity::SMax => curve()?.s_max(),
            Quantity::K0 => curve()?.k_0(),
            Quantity::KEnd => curve()?.k_end(),
            Quantity::CThreeHalves => front.slope()?.c_three_halves(),
            Quantity::S if on_curve => curve().and_then(|_| front.growth_on_curve(k()))?.s(),
            Quantity::S => front.growth(k())?.s(),
        })
    }
}
