//! The power law y = C·∏xᵢ^aᵢ, as a fit of the logarithms and by least squares on y itself.

use std::sync::Arc;

use super::loglinear::{LogLinear, check_positive};
use super::nonlinear::{Curve, Minimum, left_out, minimise};
use super::{Detail, Fit, Model, Solution, Transform};
use crate::Result;
use crate::data::{Factor, Sample};
use crate::formula::Expr;
use crate::stats::dot;
use crate::study::Family;
use crate::work::Steps;

/// A power law in some of the factors.
#[derive(Clone)]
pub(crate) struct PowerLaw {
    pub logs: LogLinear,
    /// The indices of the factors that have exponents.
    pub factors: Vec<usize>,
}

impl Model for PowerLaw {
    fn linearise(&self, settings: &[f64]) -> (f64, Vec<f64>) {
        let (log, row) = self.logs.linearise(settings);
        (log.exp(), row.iter().map(|x| x * log.exp()).collect())
    }
}

struct Rows(Vec<Vec<f64>>);

impl Curve for Rows {
    fn value(&self, parameters: &[f64], run: usize) -> f64 {
        dot(&self.0[run], parameters).exp()
    }

    fn gradient(&self, parameters: &[f64], run: usize) -> Vec<f64> {
        let value = self.value(parameters, run);
        self.0[run].iter().map(|x| x * value).collect()
    }
}

impl PowerLaw {
    fn new(sample: &Sample, include: &dyn Fn(&Factor) -> bool) -> Result<Self> {
        let mut logs = LogLinear::new(sample, "Constant", |_| true);
        let factors: Vec<usize> =
            sample.data.numeric().into_iter().filter(|&at| include(&sample.data.factors[at])).collect();
        for &at in &factors {
            check_positive(sample, at)?;
            logs.add(&sample.data.factors[at].name, move |settings| settings[at].ln());
        }
        Ok(Self { logs, factors })
    }

    /// The factors with their exponents. `variable` gives the index under which to write a factor.
    pub fn parts(&self, variable: impl Fn(usize) -> usize) -> Vec<Expr> {
        self.factors
            .iter()
            .zip(&self.logs.estimates[1..])
            .map(|(&at, &exponent)| Expr::Variable(variable(at)).power(exponent))
            .collect()
    }

    /// By least squares, started from the log fit.
    async fn solved(sample: &Sample<'_>) -> Result<(Self, Rows, Vec<String>, Minimum)> {
        let mut law = Self::new(sample, &|_| true)?;
        let (_, start) = law.logs.solve(sample).await?;
        let names: Vec<String> =
            law.logs.coefficients(&start).into_iter().map(|coefficient| coefficient.term).collect();
        let rows = Rows(sample.settings().iter().map(|settings| law.logs.row(settings)).collect());
        let minimum = minimise(&rows, &sample.y, &start.estimates, &names).await?;
        law.logs.estimates = minimum.squares.estimates.clone();
        Ok((law, rows, names, minimum))
    }

    pub async fn by_least_squares(sample: &Sample<'_>) -> Result<Self> {
        Self::solved(sample).await.map(|solved| solved.0)
    }
}

pub(crate) async fn log_fit(sample: &Sample<'_>, family: Family, include: &dyn Fn(&Factor) -> bool) -> Result<Fit> {
    let mut law = PowerLaw::new(sample, include)?;
    let mut fit = law.logs.fit(sample, family, None).await?;
    fit.equations = law.logs.equations(sample, &law.parts(|at| at));
    Ok(fit)
}

pub(super) async fn least_squares(sample: &Sample<'_>) -> Result<Fit> {
    let mut steps = Steps::new(2);
    steps.begin().await;
    let (law, rows, names, Minimum { squares, stopped }) = PowerLaw::solved(sample).await?;
    steps.begin().await;
    let refitted = left_out(&rows, &sample.y, &squares.estimates, &names).await;
    let (coefficients, equations) = (law.logs.coefficients(&squares), law.logs.equations(sample, &law.parts(|at| at)));
    let solution = Solution::nonlinear(Arc::new(law), Transform::NONE, sample.y.clone(), squares, refitted);
    let mut fit = Fit::new(sample, Family::Power, solution);
    (fit.coefficients, fit.equations, fit.detail) = (coefficients, equations, Detail::Solved(stopped));
    Ok(fit)
}
