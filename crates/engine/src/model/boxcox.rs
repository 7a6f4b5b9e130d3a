//! The Box–Cox profile likelihood of a polynomial's terms.

use super::{Fit, Transform};
use crate::stats::{finite, mean, normal_quantile, spaced};

const RANGE: (f64, f64) = (-3.0, 3.0);

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoxCox {
    /// λ with its log-likelihood, relative to the greatest.
    pub curve: Vec<(f64, f64)>,
    pub best: f64,
    /// The χ² interval; an end is missing if it lies beyond ±3.
    pub interval: (Option<f64>, Option<f64>),
    /// The relative log-likelihood at the interval's ends.
    pub cut: f64,
    pub suggested: Transform,
}

impl Fit {
    /// `None` unless this is a polynomial of a positive response that leaves some error.
    pub fn box_cox(&self, confidence: f64) -> Option<BoxCox> {
        self.polynomial().and(self.quality.s)?;
        let logs: Vec<f64> = self.residuals.iter().map(|run| finite(run.measured.ln())).collect::<Option<_>>()?;
        let centre = mean(&logs);
        // Dividing y by its geometric mean makes the Jacobian 1.
        let likelihood = |lambda: f64| {
            let z = |log: &f64| {
                if lambda.abs() < 1e-9 { log - centre } else { (lambda * (log - centre)).exp_m1() / lambda }
            };
            -0.5 * logs.len() as f64 * self.squares.residual_ss_of(logs.iter().map(z).collect()).ln()
        };
        let curve: Vec<(f64, f64)> =
            spaced(RANGE, 61).map(|lambda| Some((lambda, finite(likelihood(lambda))?))).collect::<Option<_>>()?;
        let rough = curve.iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0;
        let best = bisect((rough - 0.1).max(RANGE.0), (rough + 0.1).min(RANGE.1), |l| {
            likelihood(l + 1e-5) > likelihood(l - 1e-5)
        });
        let (top, cut) = (finite(likelihood(best))?, -0.5 * normal_quantile(0.5 + confidence / 2.0).powi(2));
        let inside = |lambda: f64| likelihood(lambda) - top >= cut;
        let end = |edge: f64| (!inside(edge)).then(|| bisect(best, edge, inside));
        let suggested = [1.0, 0.0, 0.5, -1.0, -0.5, 2.0].into_iter().find(|&lambda| inside(lambda));
        Some(BoxCox {
            curve: curve.iter().map(|&(lambda, value)| (lambda, value - top)).collect(),
            best,
            interval: (end(RANGE.0), end(RANGE.1)),
            cut,
            suggested: Transform::power(suggested.unwrap_or((best * 100.0).round() / 100.0 + 0.0)),
        })
    }
}

/// The point between `from` and `to` at which `holds` stops holding.
pub(crate) fn bisect(mut from: f64, mut to: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..40 {
        let middle = (from + to) / 2.0;
        if holds(middle) { from = middle } else { to = middle }
    }
    from
}
