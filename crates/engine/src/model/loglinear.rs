//! Models that are linear on the log scale: power laws, Kienzle, Taylor and the two-stage heated model.

use std::sync::Arc;

use super::anova::Source;
use super::natural::at_each_level;
use super::term::{Monomial, contrast, sampled_factors};
use super::{Coefficient, Fit, LeastSquares, Model, RowKind, Solution, Transform};
use crate::data::{Factor, Sample};
use crate::error::refuse;
use crate::format::{count, list, plain, with_unit};
use crate::formula::{Equation, Expr};
use crate::stats::dot;
use crate::study::Family;
use crate::work::{RUNS_A_STEP, each};
use crate::{Error, Result, limits};

pub(crate) type Feature = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// ln y = known part + Σ βⱼ·featureⱼ, with a multiplier for each level of each categorical factor.
#[derive(Clone)]
pub(crate) struct LogLinear {
    pub known: Feature,
    pub features: Vec<(String, Feature)>,
    /// Features whose coefficient is the logarithm of a multiplier; the first is one.
    pub multipliers: usize,
    factors: Vec<Factor>,
    /// A factor's index and a level's number, for each column after the features.
    contrasts: Vec<(usize, usize)>,
    pub estimates: Vec<f64>,
}

impl Model for LogLinear {
    fn linearise(&self, settings: &[f64]) -> (f64, Vec<f64>) {
        let row = self.row(settings);
        ((self.known)(settings) + dot(&row, &self.estimates), row)
    }
}

/// Refuses a factor whose logarithm does not exist in some run.
pub(crate) fn check_positive(sample: &Sample, at: usize) -> Result<()> {
    let factor = &sample.data.factors[at];
    let settings = sample.settings();
    let Some(run) = (0..sample.len()).find(|&run| settings[run][at] <= 0.0) else { return Ok(()) };
    let message = format!(
        "Run {} has {} = {}, and a power law needs values above 0. Give the natural values, leave the run out, or use a polynomial.",
        sample.number(run),
        factor.name,
        with_unit(&plain(settings[run][at]), &factor.unit)
    );
    Err(Error::new(message).at(sample.number(run), Some(factor.id)))
}

impl LogLinear {
    /// A model with only a constant called `constant`, and the categorical factors that `include` accepts.
    pub fn new(sample: &Sample, constant: &str, include: impl Fn(&Factor) -> bool) -> Self {
        let mut factors = sampled_factors(sample);
        factors.iter_mut().filter(|factor| !include(factor)).for_each(|factor| factor.labels = None);
        let categorical = factors.iter().enumerate().filter(|(_, factor)| !factor.is_numeric());
        let contrasts =
            categorical.flat_map(|(at, factor)| (1..factor.levels.len()).map(move |level| (at, level - 1))).collect();
        let features = vec![(constant.to_string(), Arc::new(|_: &[f64]| 1.0) as Feature)];
        Self { known: Arc::new(|_| 0.0), features, multipliers: 1, factors, contrasts, estimates: vec![] }
    }

    pub fn add(&mut self, name: &str, feature: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) {
        self.features.push((name.into(), Arc::new(feature)));
    }

    pub fn row(&self, settings: &[f64]) -> Vec<f64> {
        let contrasts = self.contrasts.iter().map(|&(at, level)| contrast(&self.factors[at], level, settings[at]));
        self.features.iter().map(|(_, feature)| feature(settings)).chain(contrasts).collect()
    }

    fn names(&self) -> Vec<String> {
        let level = |&part: &(usize, usize)| Monomial { powers: vec![], contrasts: vec![part] }.name(&self.factors);
        self.features.iter().map(|(name, _)| name.clone()).chain(self.contrasts.iter().map(level)).collect()
    }

    /// Finds the estimates, and returns what was regressed with its fit.
    pub async fn solve(&mut self, sample: &Sample<'_>) -> Result<(Vec<f64>, LeastSquares)> {
        limits::check_coefficients(self.features.len() + self.contrasts.len())?;
        let (settings, names) = (sample.settings(), self.names());
        let logs = Transform::LN.apply_all(sample, "a power law")?;
        let observed: Vec<f64> = logs.iter().zip(&settings).map(|(y, at)| y - (self.known)(at)).collect();
        let rows = each(sample.len(), RUNS_A_STEP, &mut |run| self.row(settings[run])).await;
        if let Some(run) = (0..rows.len()).find(|&run| !(rows[run].iter().sum::<f64>() + observed[run]).is_finite()) {
            let message = format!(
                "Run {} has settings at which this model has no value. Check that its speed, feed and depths are above 0, and that the width of cut is within the diameter.",
                sample.number(run)
            );
            return Err(Error::new(message).at(sample.number(run), None));
        }
        if names.len() > sample.len() {
            refuse!(
                "The model has {} coefficients, but there are only {}. Add runs, or use fewer factors.",
                names.len(),
                count(sample.len(), "run")
            );
        }
        let squares = LeastSquares::solve(&rows, &observed).await.map_err(|aliased| {
            let partners = if aliased.with.is_empty() { "0".into() } else { list(aliased.with.iter().map(|&column| &names[column])) };
            Error::new(format!("In these runs {} cannot be told apart from {partners}. Add runs that vary them separately, or use another model.", names[aliased.column]))
        })?;
        self.estimates = squares.estimates.clone();
        Ok((observed, squares))
    }

    pub fn coefficients(&self, squares: &LeastSquares) -> Vec<Coefficient> {
        let coefficient = |(column, name): (usize, &String)| {
            let tested = Coefficient::tested(name, squares, column);
            if column < self.multipliers || column >= self.features.len() { tested.exponentiated() } else { tested }
        };
        self.names().iter().enumerate().map(coefficient).collect()
    }

    /// The equations `constant·parts`, with the constant of each combination of categorical levels.
    pub fn equations(&self, sample: &Sample, parts: &[Expr]) -> Vec<Equation> {
        at_each_level(&self.factors, |levels| {
            let contrasts = self.contrasts.iter().zip(&self.estimates[self.features.len()..]);
            let shift: f64 =
                contrasts.map(|(&(at, level), b)| b * contrast(&self.factors[at], level, levels[at])).sum();
            let right = Expr::Product([&[Expr::Number((self.estimates[0] + shift).exp())], parts].concat());
            Equation::new(&sample.response.name, right, sample.data.names(), &sample.settings())
        })
    }

    /// Fits on the log scale. `refitted` is for a model with an earlier stage; see [`Solution`].
    pub async fn fit(
        &mut self,
        sample: &Sample<'_>,
        family: Family,
        refitted: Option<Vec<Option<f64>>>,
    ) -> Result<Fit> {
        let (observed, squares) = self.solve(sample).await?;
        let source = |name: &str, kind: RowKind, columns: Vec<usize>| Source { name: name.into(), kind, columns };
        let mut sources = vec![source("Model", RowKind::Model, (1..self.estimates.len()).collect())];
        if self.multipliers == 1 {
            sources.extend(
                self.features
                    .iter()
                    .enumerate()
                    .skip(1)
                    .map(|(column, (name, _))| source(name, RowKind::Term, vec![column])),
            );
            for (at, factor) in self.factors.iter().enumerate() {
                let columns = (self.features.len()..)
                    .zip(&self.contrasts)
                    .filter(|(_, part)| part.0 == at)
                    .map(|(column, _)| column);
                sources.push(source(
                    if factor.is_block { "Block" } else { &factor.name },
                    RowKind::Term,
                    columns.collect(),
                ));
            }
        } else {
            sources.clear();
        }
        let coefficients = self.coefficients(&squares);
        let solution = Solution {
            model: Arc::new(self.clone()),
            scale: Transform::LN,
            observed,
            squares,
            sources,
            refitted,
            flat: false,
        };
        let mut fit = Fit::new(sample, family, solution);
        fit.coefficients = coefficients;
        Ok(fit)
    }
}
