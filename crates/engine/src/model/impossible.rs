//! Finds where a model predicts what its response cannot be: a force, roughness or life of 0 or less.

use super::{Detail, Fit, Transform};
use crate::data::{Response, Sample};
use crate::stats::spaced;
use crate::table::Meaning;

impl Fit {
    /// Whether a prediction of 0 or less is impossible. By the edge-force law, the mean along an axis changes its sign
    /// with the engagement, whatever sign the runs had.
    pub(crate) fn must_be_positive(&self, response: &Response) -> bool {
        let is_along_axis = response.meaning.is_some_and(Meaning::is_axis_force);
        response.must_be_positive()
            && !(is_along_axis && matches!(self.detail, Detail::EdgeForce(_)))
    }
}

/// Where in the tested region `centre`, a prediction on `scale`, is least, if it is impossible there.
pub(crate) fn impossible(
    sample: &Sample,
    scale: Transform,
    centre: &dyn Fn(&[f64]) -> f64,
) -> Option<Vec<f64>> {
    const PASSES: usize = 4;
    const TRIALS: usize = 21;
    if !sample.response.must_be_positive() || scale == Transform::LN {
        return None;
    }
    let mut least = f64::INFINITY;
    let mut lowest = sample.data.centre();
    let mut is_lowest = |settings: &[f64]| {
        let value = centre(settings);
        let is_lower = value < least;
        least = if is_lower { value } else { least };
        is_lower
    };
    for settings in sample.data.probes() {
        if is_lowest(&settings) {
            lowest = settings;
        }
    }
    // The probes can miss the floor of a valley, and with many factors the lowest corner. So descend from the lowest
    // of them, a factor at a time, until none of them moves.
    let factors = &sample.data.factors;
    let mut settled = 0;
    for (index, factor) in factors
        .iter()
        .enumerate()
        .cycle()
        .take(PASSES * factors.len())
    {
        let trials = if factor.is_block {
            vec![]
        } else if factor.is_numeric() {
            spaced(factor.region, TRIALS).collect()
        } else {
            factor.levels.clone()
        };
        let mut settings = lowest.clone();
        settled += 1;
        for trial in trials {
            settings[index] = trial;
            if is_lowest(&settings) {
                lowest[index] = trial;
                settled = 1;
            }
        }
        if settled == factors.len() {
            break;
        }
    }
    (least <= 0.0).then_some(lowest)
}
