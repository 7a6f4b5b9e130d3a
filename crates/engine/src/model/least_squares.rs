//! One QR factorisation with a rank check. Every statistic is a small function of it.

use nalgebra::{DMatrix, DVector};

use crate::stats::{finite, mean};

/// A column is aliased when less than this share of its length is new.
const RANK_TOLERANCE: f64 = 1e-9;

/// A column that is a combination of earlier ones.
#[derive(Clone, Debug)]
pub(crate) struct Aliased {
    pub column: usize,
    pub with: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct LeastSquares {
    pub estimates: Vec<f64>,
    pub residuals: Vec<f64>,
    pub leverages: Vec<f64>,
    /// Qᵀy. The squares are the sequential sums of squares.
    pub effects: Vec<f64>,
    pub residual_ss: f64,
    pub residual_df: usize,
    /// Whether the residuals are no more than rounding error.
    pub exact: bool,
    q: DMatrix<f64>,
    r: DMatrix<f64>,
    r_inverse: DMatrix<f64>,
}

pub(crate) fn matrix(rows: &[Vec<f64>]) -> DMatrix<f64> {
    // Row by row: going down the columns would fetch every row from memory again for each of them.
    DMatrix::from_row_iterator(rows.len(), rows.first().map_or(0, Vec::len), rows.iter().flatten().copied())
}

/// y − Xb for one row, with each rounding error carried along (Ogita, Rump and Oishi's Dot2).
fn precise_residual(y: f64, row: &[f64], estimates: &[f64]) -> f64 {
    let halves = |value: f64| {
        let spread = value * 134_217_729.0;
        let high = spread - (spread - value);
        (high, value - high)
    };
    let (mut sum, mut error) = (y, 0.0);
    for (&x, &b) in row.iter().zip(estimates) {
        let (product, (xh, xl), (bh, bl)) = (x * b, halves(x), halves(b));
        let next = sum - product;
        let taken = next - sum;
        error += (sum - (next - taken)) - (product + taken) - (((xh * bh - product) + xh * bl + xl * bh) + xl * bl);
        sum = next;
    }
    sum + error
}

impl LeastSquares {
    /// Fits `y` on the columns of `rows`, which must be finite and not empty. If the first column is all ones,
    /// `y` is centred first, so that a large offset costs no digits.
    pub fn solve(rows: &[Vec<f64>], y: &[f64]) -> Result<Self, Aliased> {
        let x = matrix(rows);
        let (n, p) = x.shape();
        let lengths: Vec<f64> = x.column_iter().map(|column| column.norm()).collect();
        let (q, r) = x.qr().unpack();
        let is_new = |j: usize| j < n && r[(j, j)].abs() > RANK_TOLERANCE * lengths[j];
        if let Some(column) = (0..p).find(|&j| !is_new(j)) {
            let earlier = r.view((0, 0), (column, column)).into_owned();
            let weights = earlier.solve_upper_triangular(&DVector::from_fn(column, |i, _| r[(i, column)]));
            let takes_part =
                |&j: &usize| weights.as_ref().is_some_and(|w| w[j].abs() * lengths[j] > 1e-7 * lengths[column]);
            return Err(Aliased { column, with: (0..column).filter(takes_part).collect() });
        }
        let r_inverse =
            r.solve_upper_triangular(&DMatrix::identity(p, p)).ok_or(Aliased { column: 0, with: vec![] })?;
        let offset = if rows.iter().all(|row| row[0] == 1.0) { mean(y) } else { 0.0 };
        let (mut effects, mut estimates) = (DVector::zeros(p), DVector::zeros(p));
        let mut residuals = DVector::from_iterator(n, y.iter().map(|y| y - offset));
        // The second pass is iterative refinement.
        for _ in 0..2 {
            let correction = q.tr_mul(&residuals);
            estimates += &r_inverse * &correction;
            effects += correction;
            residuals = DVector::from_fn(n, |i, _| precise_residual(y[i] - offset, &rows[i], estimates.as_slice()));
        }
        estimates[0] += offset;
        let mut leverages = vec![0.0; n];
        for column in q.as_slice().chunks(n) {
            leverages.iter_mut().zip(column).for_each(|(leverage, q)| *leverage += q * q);
        }
        let (estimates, effects) = (estimates.as_slice().to_vec(), effects.as_slice().to_vec());
        let blank = Self {
            estimates,
            residuals: vec![],
            leverages,
            effects,
            residual_ss: 0.0,
            residual_df: n - p,
            exact: true,
            q,
            r,
            r_inverse,
        };
        Ok(blank.with_residuals(residuals.as_slice().to_vec(), y))
    }

    /// The same linearisation with the residuals of a nonlinear model of `y`.
    pub fn with_residuals(mut self, residuals: Vec<f64>, y: &[f64]) -> Self {
        let squares = |values: &[f64]| values.iter().map(|v| v * v).sum::<f64>();
        self.exact = squares(&residuals) <= squares(y) * (16.0 * f64::EPSILON).powi(2);
        self.residuals = if self.exact { vec![0.0; y.len()] } else { residuals };
        self.residual_ss = squares(&self.residuals);
        self
    }

    /// The residual mean square; `None` when there is no error to test against.
    pub fn mse(&self) -> Option<f64> {
        (self.residual_df > 0 && !self.exact).then(|| self.residual_ss / self.residual_df as f64)
    }

    /// xᵀ(XᵀX)⁻¹x: the variance of the combination `x` of the estimates, in units of the error variance.
    pub fn leverage_at(&self, x: &[f64]) -> f64 {
        let columns = self.r_inverse.as_slice().chunks(x.len()).enumerate();
        columns.map(|(j, column)| column[..=j].iter().zip(x).map(|(r, x)| r * x).sum::<f64>().powi(2)).sum()
    }

    /// The diagonal of (XᵀX)⁻¹.
    pub fn unscaled_variance(&self, column: usize) -> f64 {
        self.r_inverse.row(column).norm_squared()
    }

    /// For a model whose first column is the intercept. Below its first row, R holds a column's spread about its mean.
    pub fn variance_inflation(&self, column: usize) -> f64 {
        self.r.column(column).iter().skip(1).map(|r| r * r).sum::<f64>() * self.unscaled_variance(column)
    }

    pub fn standard_error(&self, column: usize) -> Option<f64> {
        finite((self.mse()? * self.unscaled_variance(column)).sqrt())
    }

    /// The rise in residual SS if `columns` were dropped: bᵀC⁻¹b over their block C of (XᵀX)⁻¹.
    pub fn adjusted_ss(&self, columns: &[usize]) -> f64 {
        let rows = DMatrix::from_fn(self.estimates.len(), columns.len(), |i, j| self.r_inverse[(columns[j], i)]);
        let estimates = DVector::from_fn(columns.len(), |j, _| self.estimates[columns[j]]);
        rows.qr().r().tr_solve_upper_triangular(&estimates).map_or(0.0, |z| z.norm_squared())
    }

    pub fn sequential_ss(&self, columns: &[usize]) -> f64 {
        columns.iter().map(|&column| self.effects[column].powi(2)).sum()
    }

    /// The residual SS of another response on the same columns.
    pub fn residual_ss_of(&self, y: Vec<f64>) -> f64 {
        let y = DVector::from_vec(y);
        (&y - &self.q * self.q.tr_mul(&y)).norm_squared()
    }

    /// eᵢ / (1 − hᵢ). `None` at leverage 1: the other runs cannot predict this one.
    pub fn left_out_residual(&self, run: usize) -> Option<f64> {
        let free = 1.0 - self.leverages[run];
        (free > 1e-9).then(|| self.residuals[run] / free)
    }
}
