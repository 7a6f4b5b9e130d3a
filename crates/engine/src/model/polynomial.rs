//! A polynomial in coded units, and its least squares.

use super::anova::{RowKind, Source};
use super::basis::Placed;
use super::term::Group;
use super::{Basis, Model, Step, Term, sampled_factors};
use crate::base::refuse;
use crate::data::{Factor, Sample};
use crate::format::{count, list};
use crate::formula::Equation;
use crate::solve::{Aliased, LeastSquares, Span};
use crate::stats::dot;
use crate::study::ModelSpec;
use crate::work::{RUNS_A_STEP, Steps, each};
use crate::{Error, Result, limits};

/// A fitted polynomial.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Polynomial {
    /// The steps of backward elimination, if there were any.
    pub steps: Vec<Step>,
    /// In coded units; one for each combination of categorical levels.
    pub coded_equations: Vec<Equation>,
    pub(crate) basis: Basis,
    pub(crate) estimates: Vec<f64>,
}

impl Polynomial {
    /// Its terms in sequential order, blocks included.
    pub fn terms(&self) -> Vec<Term> {
        self.basis.term_list()
    }

    /// The dataset's factors as this model codes them.
    pub fn factors(&self) -> &[Factor] {
        &self.basis.factors
    }

    /// Whether some term holds both of the factors with these indices.
    pub fn joins(&self, a: usize, b: usize) -> bool {
        let mut terms = self.basis.terms.iter();
        terms.any(|placed| placed.term.power_of(a) > 0 && placed.term.power_of(b) > 0)
    }

    /// The rows of its ANOVA: the model, and then each group with its terms.
    pub(crate) fn sources(&self) -> Vec<Source> {
        let basis = &self.basis;
        let mut sources = vec![Source {
            name: "Model".into(),
            kind: RowKind::Model,
            columns: (1..basis.width()).collect(),
        }];
        for group in Group::ALL {
            let members = basis
                .terms
                .iter()
                .filter(|placed| placed.term.group(&basis.factors) == group);
            sources.push(Source {
                name: group.title().into(),
                kind: RowKind::Group,
                columns: members
                    .clone()
                    .flat_map(|placed| placed.columns.clone())
                    .collect(),
            });
            if group != Group::Block {
                sources.extend(members.map(|placed| Source {
                    name: placed.term.name(&basis.factors),
                    kind: RowKind::Term,
                    columns: placed.columns.clone().collect(),
                }));
            }
        }
        sources
    }
}

impl Model for Polynomial {
    fn linearise(&self, settings: &[f64]) -> (f64, Vec<f64>) {
        let row = self.basis.row(settings);
        (dot(&row, &self.estimates), row)
    }

    fn centre(&self, settings: &[f64]) -> f64 {
        self.basis.predict(settings, &self.estimates)
    }
}

/// The sample's factors, coded as `spec` asks.
pub(crate) fn coded_factors(sample: &Sample, spec: &ModelSpec) -> Vec<Factor> {
    let mut factors = sampled_factors(sample);
    if spec.log_factors {
        for factor in factors.iter_mut().filter(|factor| factor.is_numeric()) {
            let (least, _) = factor.span();
            factor.coding.log |= least.min(factor.coding.low) > 0.0;
        }
    }
    factors
}

/// The model matrix, run by run.
pub(crate) async fn rows(sample: &Sample<'_>, basis: &Basis) -> Result<Vec<Vec<f64>>> {
    let settings = sample.settings();
    let rows = each(sample.len(), RUNS_A_STEP, &mut |run| {
        basis.row(settings[run])
    })
    .await;
    if rows
        .iter()
        .flatten()
        .any(|x| x.is_nan() || x.abs() > limits::MAGNITUDE)
    {
        refuse!(
            "The coded settings are too large to fit.\nCode each factor with values near its own range."
        );
    }
    Ok(rows)
}

/// Fits `terms`, or says why they cannot be estimated and which of them can.
pub(crate) async fn solve(
    sample: &Sample<'_>,
    factors: &[Factor],
    terms: Vec<Term>,
    y: &[f64],
) -> Result<(Basis, LeastSquares)> {
    let basis = Basis::new(factors, terms)?;
    let mut steps = Steps::new(2);
    steps.begin().await;
    let rows = rows(sample, &basis).await?;
    steps.begin().await;
    match LeastSquares::solve(&rows, y).await {
        Ok(squares) => Ok((basis, squares)),
        Err(aliased) => Err(Error::new(format!(
            "{}\n{}",
            cause(sample, &basis, &aliased),
            way_out(&basis, &aliased)
        ))),
    }
}

fn cause(sample: &Sample, basis: &Basis, aliased: &Aliased) -> String {
    if basis.width() > sample.len() {
        return format!(
            "The model has {} coefficients, but there are only {} with a value of {}.",
            basis.width(),
            count(sample.len(), "run"),
            sample.response.name
        );
    }
    let term = basis.owner(aliased.column);
    let mut partners: Vec<String> = aliased
        .with
        .iter()
        .map(|&column| basis.owner(column))
        .collect();
    partners.dedup();
    partners.retain(|partner| *partner != term);
    if partners.is_empty() {
        format!("These runs never vary {term}, so it cannot be estimated.")
    } else {
        format!(
            "In these runs {term} cannot be told apart from {}: they are aliased.",
            list(partners)
        )
    }
}

/// Names the terms, in order, whose columns are independent of those kept before them.
fn way_out(basis: &Basis, aliased: &Aliased) -> String {
    let mut span = Span::new(&aliased.columns);
    let is_estimable = |placed: &&Placed| span.take(&aliased.columns, placed.columns.clone());
    let names = list(
        basis
            .terms
            .iter()
            .filter(is_estimable)
            .map(|placed| placed.term.label(&basis.factors)),
    );
    if names.is_empty() {
        "Add runs.".into()
    } else {
        format!("They can estimate {names}. Switch the other terms off, or add runs.")
    }
}
