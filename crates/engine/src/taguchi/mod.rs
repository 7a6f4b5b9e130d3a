//! Taguchi analysis: S/N ratios, level means and the additive model, for S/N and for means.

mod effects;
mod grey;

pub use effects::{Effects, FactorEffect};
pub use grey::GreyTable;
pub(crate) use grey::grey_table;

use crate::data::Sample;
use crate::format::list;
use crate::stats::{finite, mean, sum_of_squares};
use crate::study::{ResponseId, SnKind};
use crate::work::Steps;
use crate::{Analysis, Error, Finding, Result};

impl SnKind {
    /// The ratio in dB, or why these readings have none.
    pub fn ratio(self, readings: &[f64]) -> std::result::Result<f64, &'static str> {
        let mean_of = |each: &dyn Fn(f64) -> f64| mean(&readings.iter().map(|&y| each(y)).collect::<Vec<_>>());
        let variance = sum_of_squares(readings) / (readings.len() as f64 - 1.0);
        let (noise, why_not) = match self {
            Self::Smaller => (mean_of(&|y| y * y), "is 0, so its smaller-is-better ratio is infinite"),
            Self::Larger if readings.iter().any(|y| *y <= 0.0) => {
                return Err("is 0 or less, and larger-is-better needs values above 0");
            }
            Self::Larger => (mean_of(&|y| 1.0 / (y * y)), "is too near 0 for a larger-is-better ratio"),
            Self::Nominal | Self::Variance if readings.len() < 2 => {
                return Err("has one reading, and nominal-is-best needs repeated readings");
            }
            Self::Nominal => {
                (variance / mean(readings).powi(2), "has equal readings or a mean of 0, so its ratio is infinite")
            }
            Self::Variance => (variance, "has equal readings, so its ratio is infinite"),
            Self::Target(target) => {
                (mean_of(&|y| (y - target).powi(2)), "is exactly on target, so its ratio is infinite")
            }
        };
        finite(-10.0 * noise.log10() + 0.0).ok_or(why_not)
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Taguchi {
    pub goal: SnKind,
    /// The runs used, counted from 1.
    pub runs: Vec<usize>,
    pub sn: Effects,
    pub means: Effects,
    pub findings: Vec<Finding>,
}

impl Taguchi {
    /// The goal in use for a response.
    pub fn goal(analysis: &Analysis, response: ResponseId) -> SnKind {
        let larger =
            analysis.data().and_then(|data| data.response(response)).is_ok_and(|response| response.larger_is_better());
        analysis.study().taguchi(response).goal.unwrap_or(if larger { SnKind::Larger } else { SnKind::Smaller })
    }

    pub async fn of(analysis: &Analysis, response: ResponseId) -> Result<Self> {
        let (sample, goal) = (analysis.sample(response)?, Self::goal(analysis, response));
        let pooled = analysis.study().taguchi(response).pooled;
        let ratio = |run: usize| {
            goal.ratio(&sample.response.readings[sample.points[run]]).map_err(|cause| {
                let message = format!(
                    "In run {}, {} {cause}. Correct it, leave the run out, or choose another goal.",
                    sample.number(run),
                    sample.response.name
                );
                Error::new(message).at(sample.number(run), sample.response.columns.first().copied())
            })
        };
        let mut steps = Steps::new(2);
        steps.begin().await;
        let sn = Effects::new(&sample, (0..sample.len()).map(ratio).collect::<Result<_>>()?, &pooled).await?;
        steps.begin().await;
        let means = Effects::new(&sample, sample.y.clone(), &pooled).await?;
        let findings = remarks(&sample, &sn);
        Ok(Self { goal, runs: (0..sample.len()).map(|run| sample.number(run)).collect(), sn, means, findings })
    }

    /// Settings with every factor at the level of its highest mean S/N.
    pub fn best(&self) -> Vec<f64> {
        self.sn
            .factors
            .iter()
            .map(|factor| if factor.is_block { crate::data::ALL_BLOCKS } else { factor.highest })
            .collect()
    }
}

fn remarks(sample: &Sample, effects: &Effects) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !effects.balanced {
        let message = "The runs are not a balanced array, so the factors were fitted as categorical by least squares. Level means and sums of squares are adjusted, and contributions need not add up to 100 %.";
        findings.push(Finding::remark("unbalanced", message));
    }
    if effects.error_df == 0 {
        findings.push(Finding::remark("saturated", "The factors use every degree of freedom, so there is no F test or interval. Pool the weakest factors into error to get them."));
    }
    let pooled: Vec<&String> = effects
        .factors
        .iter()
        .zip(&sample.data.factors)
        .filter(|(effect, _)| effect.pooled)
        .map(|(_, factor)| &factor.name)
        .collect();
    if !pooled.is_empty() {
        findings.push(Finding::remark(
            "pooled",
            format!(
                "Pooled into error: {}. Pooling factors because they look small makes the other p values optimistic.",
                list(pooled)
            ),
        ));
    }
    findings
}
