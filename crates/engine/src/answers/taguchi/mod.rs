//! Taguchi analysis: S/N ratios, level means and the additive model, for S/N and for means.

mod effects;
mod gain;
mod grade;
mod interactions;
mod readings;
mod runs;

pub use effects::{Effects, FactorEffect};

pub use gain::{Gain, Outcome};
pub use interactions::InteractionEffect;

pub use crate::data::score::GreyTable;

use self::readings::{Readings, remark_on_rows};
use crate::answers::machine::overloads_at;
use crate::data::{ALL_BLOCKS, Dataset, Sample};
use crate::format::list;
use crate::model::{Estimate, Transform};
use crate::stats::{finite, mean, sum_of_squares};
use crate::study::{ResponseId, SnKind};
use crate::work::Steps;
use crate::{Analysis, Error, Finding, Result};

impl SnKind {
    /// The ratio in dB, or why these readings have none.
    pub fn ratio(self, readings: &[f64]) -> std::result::Result<f64, &'static str> {
        let mean_of = |each: &dyn Fn(f64) -> f64| {
            mean(&readings.iter().map(|&y| each(y)).collect::<Vec<_>>())
        };
        let variance = sum_of_squares(readings) / (readings.len() as f64 - 1.0);
        let (noise, why_not) = match self {
            Self::Smaller => (
                mean_of(&|y| y * y),
                "is 0, so its smaller-is-better ratio is infinite",
            ),
            Self::Larger if readings.iter().any(|y| *y <= 0.0) => {
                return Err("is 0 or less, and larger-is-better needs values above 0");
            }
            Self::Larger => (
                mean_of(&|y| 1.0 / (y * y)),
                "is too near 0 for a larger-is-better ratio",
            ),
            Self::Nominal | Self::Variance if readings.len() < 2 => {
                return Err("has one reading, and nominal-is-best needs repeated readings");
            }
            Self::Nominal => (
                variance / mean(readings).powi(2),
                "has equal readings or a mean of 0, so its ratio is infinite",
            ),
            Self::Variance => (variance, "has equal readings, so its ratio is infinite"),
            Self::Target(target) => (
                mean_of(&|y| (y - target).powi(2)),
                "is exactly on target, so its ratio is infinite",
            ),
        };
        finite(-10.0 * noise.log10() + 0.0).ok_or(why_not)
    }
}

/// Taguchi's analysis of one response.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Taguchi {
    /// The S/N ratio in use.
    pub goal: SnKind,
    /// The runs used, each by its first row, counted from 1.
    pub runs: Vec<usize>,
    /// All the rows of each run. Rows with the same settings are readings of one run.
    pub rows: Vec<Vec<usize>>,
    /// The analysis of the S/N ratios.
    pub sn: Effects,
    /// The analysis of the runs' means.
    pub means: Effects,
    /// Warnings and remarks about this analysis.
    pub findings: Vec<Finding>,
    /// Whether some reading is below 0.
    pub signed: bool,
    best: Vec<f64>,
    /// Each run's settings and readings.
    readings: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Taguchi {
    /// The goal in use for a response.
    pub fn goal(analysis: &Analysis, response: ResponseId) -> SnKind {
        let larger = analysis
            .data()
            .and_then(|data| data.response(response))
            .is_ok_and(|response| response.larger_is_better());
        analysis
            .study()
            .taguchi(response)
            .goal
            .unwrap_or(if larger {
                SnKind::Larger
            } else {
                SnKind::Smaller
            })
    }

    /// With the goal and the pooling that the study has for the response.
    pub async fn of(analysis: &Analysis, response: ResponseId) -> Result<Self> {
        let sample = analysis.sample(response)?;
        let goal = Self::goal(analysis, response);
        let spec = analysis.study().taguchi(response);
        let data = sample.data;
        let pairs = interactions::pairs(data, &spec.interactions)?;
        let mut readings = Readings::of(analysis, &sample, goal)?;
        let beside = readings.drop_further_runs(data);
        let rows: Vec<Vec<usize>> = readings.runs.iter().map(|run| run.rows(data)).collect();
        // TOPSIS gives 0 to a run that is worst in every response. That is no fault, and has no ratio.
        let stand_in = readings
            .half_of_least()
            .filter(|_| response == ResponseId::Topsis && goal == SnKind::Larger);
        let ratio = |(values, rows): (&Vec<f64>, &Vec<usize>)| {
            let values = stand_in
                .as_ref()
                .filter(|_| values[0] == 0.0)
                .map_or(&values[..], std::slice::from_ref);
            goal.ratio(values).map_err(|cause| {
                let message = format!(
                    "In {} {}, {} {cause}.\nCorrect it, leave the run out, or choose another goal.",
                    if rows.len() == 1 { "run" } else { "runs" },
                    list(rows),
                    sample.response.name
                );
                Error::new(message).at(rows[0], sample.response.columns.first().copied())
            })
        };
        let ratios = readings
            .values
            .iter()
            .zip(&rows)
            .map(ratio)
            .collect::<Result<_>>()?;
        let mut steps = Steps::new(2);
        steps.begin().await;
        let sn = Effects::new(data, &readings.runs, ratios, &spec.pooled, &pairs).await?;
        steps.begin().await;
        let means = readings.values.iter().map(|values| mean(values)).collect();
        let means = Effects::new(data, &readings.runs, means, &spec.pooled, &pairs).await?;
        let signed = readings
            .values
            .iter()
            .flatten()
            .any(|reading| *reading < 0.0);
        let runs = rows.iter().map(|rows| rows[0]).collect();
        let mut result = Self {
            best: if stand_in.is_some() {
                means.highest()
            } else {
                sn.highest()
            },
            readings: readings
                .runs
                .iter()
                .map(|run| run.settings.clone())
                .zip(readings.values.iter().cloned())
                .collect(),
            goal,
            runs,
            rows,
            sn,
            means,
            findings: vec![],
            signed,
        };
        result
            .findings
            .extend(result.warning_on_signs(&sample, &readings));
        if stand_in.is_some() {
            let message = "A run that is worst in every response has the score 0, and so no S/N ratio. The best levels are those of the mean scores. In the ratios alone, half of the next lowest score stands in for the 0.";
            result
                .findings
                .push(Finding::warning("zero-score", message));
        }
        for overload in overloads_at(analysis, &result.best()) {
            let message = format!(
                "The best levels are beyond the machine. {}",
                overload.marked()
            );
            result.findings.push(Finding {
                message,
                ..overload
            });
        }
        result.findings.extend(beside);
        result.findings.extend(remark_on_rows(&readings));
        result.findings.extend(remarks(data, &result.sn));
        Ok(result)
    }

    /// The levels with the highest predicted S/N ratio: each factor's highest mean, unless it interacts with another.
    pub fn best(&self) -> Vec<f64> {
        self.best.clone()
    }

    /// Whether [`Taguchi::implied`] is the response itself.
    pub fn implies_response(&self) -> bool {
        matches!(self.goal, SnKind::Smaller | SnKind::Larger) && !self.signed
    }

    /// What the S/N ratio predicted at tested levels stands for. For smaller and larger is better that is the size of
    /// the response. For the other ratios it is s/ȳ, s, or the root mean square distance from the target.
    pub fn implied(&self, settings: &[f64]) -> Option<Estimate> {
        let ratio = self.sn.predict(settings)?;
        let sign = if self.goal == SnKind::Larger {
            1.0
        } else {
            -1.0
        };
        let per_decibel = sign * std::f64::consts::LN_10 / 20.0;
        let spread = ratio
            .spread
            .map(|spread| spread.times(per_decibel * per_decibel));
        Estimate::new(ratio.value * per_decibel, Transform::LN, spread, false)
    }

    /// The mean at tested levels by adding effects. `None` where that gives 0 or less though no reading was negative.
    pub fn mean(&self, settings: &[f64]) -> Option<Estimate> {
        let estimate = self.means.predict(settings)?;
        if self.signed {
            return Some(estimate);
        }
        (estimate.value > 0.0).then(|| estimate.never_negative())
    }

    /// Two of the ratios take no notice of a sign.
    fn warning_on_signs(&self, sample: &Sample, readings: &Readings) -> Option<Finding> {
        let name = &sample.response.name;
        let has_positive = readings
            .values
            .iter()
            .flatten()
            .any(|reading| *reading > 0.0);
        let message = match self.goal {
            SnKind::Smaller if self.signed => {
                let lowest = |factor: &FactorEffect| {
                    factor
                        .levels
                        .iter()
                        .min_by(|(_, a), (_, b)| a.total_cmp(b))
                        .map_or(ALL_BLOCKS, |&(setting, _)| setting)
                };
                let settings: Vec<f64> = self.means.factors.iter().map(lowest).collect();
                format!(
                    "{name} has values below 0, and the smaller-is-better ratio seeks 0, not the lowest value. If the most negative is best, go by the analysis of means: {name} is lowest at {}.",
                    sample.data.settable(&settings)
                )
            }
            SnKind::Nominal if self.signed && has_positive => format!(
                "{name} has values on both sides of 0, so ȳ²/s² rewards a mean far from 0 as much as little scatter.\nUse the ratio of s² alone, or the one on a target."
            ),
            _ => return None,
        };
        Some(
            Finding::warning("signed-values", message)
                .in_column(sample.response.columns.first().copied()),
        )
    }
}

fn remarks(data: &Dataset, effects: &Effects) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !effects.balanced {
        let message = "The runs are not a balanced array, as with a lost run or a dummy level, so the factors were fitted as categorical by least squares. Level means and sums of squares are adjusted, and contributions need not add up to 100 %.";
        findings.push(Finding::remark("unbalanced", message));
    }
    let kept = effects
        .factors
        .iter()
        .filter(|effect| !effect.pooled)
        .filter_map(|effect| effect.ss);
    let explained: f64 = kept
        .chain(effects.interactions.iter().map(|effect| effect.ss))
        .sum();
    if effects.balanced
        && (explained + effects.error_ss - effects.total_ss).abs() > 1e-8 * effects.total_ss
    {
        let message = "In this array the interactions are partly mixed with other effects. Their sums of squares are adjusted for each other, and contributions need not add up to 100 %.";
        findings.push(Finding::remark("partly-confounded", message));
    }
    if effects.error_df == 0 {
        findings.push(Finding::remark("saturated", "The factors use every degree of freedom, so there is no F test or interval.\nPool the weakest factors into error to get them."));
    }
    let pooled: Vec<&String> = effects
        .factors
        .iter()
        .zip(&data.factors)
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
