//! The shape of a polynomial: its stationary point, or its path of steepest ascent.

use nalgebra::{DMatrix, DVector};

use super::Fit;
use crate::data::Dataset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StationaryKind {
    Minimum,
    Maximum,
    Saddle,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stationary {
    /// The indices of the factors that it is taken over; the rest stay at the middle of the region.
    pub factors: Vec<usize>,
    pub settings: Vec<f64>,
    pub kind: StationaryKind,
    /// Of the matrix of coded second-order coefficients, greatest first.
    pub eigenvalues: Vec<f64>,
    pub inside: bool,
}

/// A polynomial as a function of its numeric factors in coded units.
struct Coded<'a> {
    fit: &'a Fit,
    data: &'a Dataset,
    factors: Vec<usize>,
    degree: usize,
}

impl<'a> Coded<'a> {
    fn new(fit: &'a Fit, data: &'a Dataset) -> Option<Self> {
        let terms = fit.polynomial()?.terms();
        let power = |term: &super::Term, at: usize| {
            term.0.iter().find(|part| part.0 == at).map_or(0, |part| usize::from(part.1))
        };
        let factors: Vec<usize> =
            data.numeric().into_iter().filter(|&at| terms.iter().any(|term| power(term, at) > 0)).collect();
        let degree = terms.iter().map(|term| factors.iter().map(|&at| power(term, at)).sum()).max()?;
        Some(Self { fit, data, factors, degree })
    }

    fn settings(&self, coded: &[f64]) -> Vec<f64> {
        let mut settings = self.data.centre();
        self.factors.iter().zip(coded).for_each(|(&at, &x)| settings[at] = self.data.factors[at].coding.decode(x));
        settings
    }

    /// The value with the given factors moved from the centre. Differences of these are exact up to degree 2.
    fn at(&self, moves: &[(usize, f64)]) -> f64 {
        let mut coded = vec![0.0; self.factors.len()];
        moves.iter().for_each(|&(i, by)| coded[i] += by);
        self.fit.centre(&self.settings(&coded))
    }

    fn gradient(&self) -> DVector<f64> {
        DVector::from_fn(self.factors.len(), |i, _| (self.at(&[(i, 1.0)]) - self.at(&[(i, -1.0)])) / 2.0)
    }

    /// −1 where a transform turns the response upside down.
    fn direction(&self) -> f64 {
        if self.fit.scale.lambda() < 0.0 { -1.0 } else { 1.0 }
    }
}

impl Fit {
    /// `None` unless the model is of degree 2 and has one stationary point, not a ridge.
    pub fn stationary_point(&self, data: &Dataset) -> Option<Stationary> {
        let coded = Coded::new(self, data).filter(|coded| coded.degree == 2)?;
        let k = coded.factors.len();
        let corner = |i: usize, j: usize, a: f64, b: f64| a * b * coded.at(&[(i, a / 2.0), (j, b / 2.0)]);
        let b = DMatrix::from_fn(k, k, |i, j| {
            [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].iter().map(|s| corner(i, j, s.0, s.1)).sum::<f64>()
                / 2.0
        });
        let gradient = coded.gradient();
        let eigen = Some(b).filter(|b| b.iter().all(|x| x.is_finite()))?.try_symmetric_eigen(f64::EPSILON, 1000)?;
        if eigen.eigenvalues.amin() <= 1e-9 * eigen.eigenvalues.amax().max(gradient.amax()) {
            return None;
        }
        let point = &eigen.eigenvectors * eigen.eigenvectors.tr_mul(&gradient).component_div(&eigen.eigenvalues) * -0.5;
        let settings =
            Some(coded.settings(point.as_slice())).filter(|settings| settings.iter().all(|x| x.is_finite()))?;
        let mut eigenvalues = crate::stats::sorted(eigen.eigenvalues.iter().copied());
        eigenvalues.reverse();
        let kind = match eigenvalues.iter().filter(|value| *value * coded.direction() > 0.0).count() {
            0 => StationaryKind::Maximum,
            rising if rising == k => StationaryKind::Minimum,
            _ => StationaryKind::Saddle,
        };
        let inside = coded.factors.iter().all(|&at| data.factors[at].reach(settings[at]) <= 1.0 + 1e-9);
        Some(Stationary { factors: coded.factors, settings, kind, eigenvalues, inside })
    }
}

/// For a first-order model, settings along its steepest path at each coded distance from the centre.
pub fn steepest_path(fit: &Fit, data: &Dataset, ascent: bool, distances: &[f64]) -> Option<Vec<Vec<f64>>> {
    let coded = Coded::new(fit, data).filter(|coded| coded.degree == 1)?;
    let direction = coded.gradient().try_normalize(0.0)? * coded.direction() * if ascent { 1.0 } else { -1.0 };
    Some(distances.iter().map(|&distance| coded.settings((&direction * distance).as_slice())).collect())
}
