//! The columns of a model matrix. Each term has its own, and the matrix is their concatenation.

use std::ops::Range;

use super::Term;
use super::term::Part;
use crate::data::{Factor, Sample};
use crate::design::{combinations, product};
use crate::sort::Sort;
use crate::stats::distinct;
use crate::{Result, limits};

/// The sum-to-zero contrast of one level of a categorical factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Contrast {
    /// Among the dataset's factors.
    pub factor: usize,
    /// Among that factor's levels.
    pub level: usize,
}

impl Contrast {
    /// 0 for the average over levels, and not a number at a level without runs.
    pub fn value(self, factors: &[Factor], settings: &[f64]) -> f64 {
        let levels = &factors[self.factor].levels;
        let setting = settings[self.factor];
        match levels.iter().position(|&level| level == setting) {
            None if setting < 0.0 => 0.0,
            None => f64::NAN,
            Some(level) if level + 1 == levels.len() => -1.0,
            Some(level) => f64::from(level == self.level),
        }
    }

    /// Such as `Insert[coated]`.
    pub fn name(self, factors: &[Factor]) -> String {
        let factor = &factors[self.factor];
        format!(
            "{}[{}]",
            factor.name,
            factor.label(factor.levels[self.level])
        )
    }
}

/// One column of a model matrix: coded powers times contrasts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial {
    pub powers: Vec<Part>,
    pub contrasts: Vec<Contrast>,
}

impl Monomial {
    pub fn name(&self, factors: &[Factor]) -> String {
        let mut by_factor: Vec<(usize, String)> = Vec::new();
        for part in &self.powers {
            let factor = &factors[part.factor];
            let mut name = if factor.coding.log {
                format!("ln({})", factor.name)
            } else {
                factor.name.clone()
            };
            if part.power != 1 {
                name += &format!("^{}", part.power);
            }
            by_factor.push((part.factor, name));
        }
        for contrast in &self.contrasts {
            by_factor.push((contrast.factor, contrast.name(factors)));
        }
        if by_factor.is_empty() {
            return "Intercept".into();
        }
        by_factor.order_by(Ord::cmp);
        by_factor
            .into_iter()
            .map(|(_, name)| name)
            .collect::<Vec<_>>()
            .join("*")
    }
}

/// A term with its place in the model matrix.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub term: Term,
    pub columns: Range<usize>,
}

/// The columns of a polynomial: the intercept, and then each term's.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    pub factors: Vec<Factor>,
    pub terms: Vec<Placed>,
    pub columns: Vec<Monomial>,
}

/// The dataset's factors, with only those categorical levels that the sample has.
pub(crate) fn sampled_factors(sample: &Sample) -> Vec<Factor> {
    let mut factors = sample.data.factors.clone();
    for (index, factor) in factors.iter_mut().enumerate() {
        if !factor.is_numeric() {
            factor.levels = distinct(sample.settings().iter().map(|settings| settings[index]));
        }
    }
    factors
}

impl Basis {
    /// A term with no column, as that of a factor with one level, is left out.
    pub fn new(factors: &[Factor], terms: Vec<Term>) -> Result<Self> {
        let mut basis = Self {
            factors: factors.to_vec(),
            terms: vec![],
            columns: vec![Monomial::default()],
        };
        for term in terms {
            let (powers, categorical): (Vec<Part>, Vec<Part>) = term
                .parts
                .iter()
                .partition(|part| factors[part.factor].is_numeric());
            let counts: Vec<usize> = categorical
                .iter()
                .map(|part| factors[part.factor].levels.len().saturating_sub(1))
                .collect();
            let start = basis.width();
            limits::check_coefficients(product(counts.iter().copied()).saturating_add(start))?;
            for levels in combinations(&counts) {
                let contrast = |(part, level): (&Part, usize)| Contrast {
                    factor: part.factor,
                    level,
                };
                basis.columns.push(Monomial {
                    powers: powers.clone(),
                    contrasts: categorical.iter().zip(levels).map(contrast).collect(),
                });
            }
            if basis.width() > start {
                basis.terms.push(Placed {
                    term,
                    columns: start..basis.width(),
                });
            }
        }
        Ok(basis)
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn term_list(&self) -> Vec<Term> {
        self.terms
            .iter()
            .map(|placed| placed.term.clone())
            .collect()
    }

    pub fn row(&self, settings: &[f64]) -> Vec<f64> {
        let coded = self.coded(settings);
        let value = |column: &Monomial| self.value(column, &coded, settings);
        self.columns.iter().map(value).collect()
    }

    /// The row times `estimates`, which searches ask for so often that no row is kept.
    pub fn predict(&self, settings: &[f64], estimates: &[f64]) -> f64 {
        let coded = self.coded(settings);
        let mut sum = 0.0;
        for (column, estimate) in self.columns.iter().zip(estimates) {
            sum += estimate * self.value(column, &coded, settings);
        }
        sum
    }

    fn coded(&self, settings: &[f64]) -> [f64; limits::FACTORS] {
        let mut coded = [0.0; limits::FACTORS];
        for ((slot, factor), &value) in coded.iter_mut().zip(&self.factors).zip(settings) {
            *slot = factor.coding.code(value);
        }
        coded
    }

    #[inline(always)]
    fn value(&self, column: &Monomial, coded: &[f64], settings: &[f64]) -> f64 {
        let mut product = 1.0;
        for part in &column.powers {
            let x = coded[part.factor];
            product *= match part.power {
                1 => x,
                2 => x * x,
                power => (1..power).fold(x, |raised, _| raised * x),
            };
        }
        for contrast in &column.contrasts {
            product *= contrast.value(&self.factors, settings);
        }
        product
    }

    /// The name of the term that a column belongs to, for a sentence.
    pub fn owner(&self, column: usize) -> String {
        let owner = self
            .terms
            .iter()
            .find(|placed| placed.columns.contains(&column));
        owner.map_or("the intercept".into(), |placed| {
            placed.term.label(&self.factors)
        })
    }
}
