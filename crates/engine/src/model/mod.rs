//! Fitted models. Each family supplies a value and its gradient by the coefficients; intervals,
//! diagnostics and comparison follow from those alone.

mod anova;
mod boxcox;
mod canonical;
mod compare;
mod diagnostics;
mod eliminate;
mod estimate;
mod fit;
mod least_squares;
mod lenth;
pub(crate) mod loglinear;
mod natural;
pub(crate) mod nonlinear;
pub(crate) mod polynomial;
pub(crate) mod power;
mod qr;
mod select;
mod term;
mod transform;
mod typed;

pub use anova::{AnovaRow, RowKind};
pub use boxcox::BoxCox;
pub use canonical::{Stationary, StationaryKind, steepest_path};
pub use compare::{Comparison, Score, applicable, score};
pub use diagnostics::Residual;
pub use eliminate::Step;
pub(crate) use estimate::Spread;
pub use estimate::{Estimate, Interval};
pub use fit::{Coefficient, Detail, Fit, Quality};
pub(crate) use fit::{Model, Solution};
pub(crate) use least_squares::LeastSquares;
pub use lenth::Lenth;
pub use polynomial::Polynomial;
pub use select::{FitSummary, SummaryRow};
pub(crate) use term::Basis;
pub use term::Term;
pub use transform::Transform;
pub use typed::formula_parameters;

use crate::cutting::{heated_fit, kienzle, taylor};
use crate::data::Sample;
use crate::study::{Family, ModelSpec};
use crate::{Analysis, Finding, Result};

pub(crate) async fn fit(analysis: &Analysis, sample: &Sample<'_>, spec: &ModelSpec) -> Result<Fit> {
    let mut fit = match &spec.family {
        Family::Auto => return Box::pin(select::automatic(analysis, sample, spec)).await,
        Family::Linear | Family::Interaction | Family::Quadratic | Family::Terms(_) => {
            polynomial::fit(sample, spec).await
        }
        Family::Power => power::least_squares(sample).await,
        Family::PowerLog => power::log_fit(sample, Family::PowerLog, &|_| true).await,
        Family::Kienzle | Family::KienzleSpeed | Family::KienzleEach => {
            kienzle::fit(analysis, sample, &spec.family).await
        }
        Family::Taylor => taylor::fit(sample).await,
        Family::Ratio | Family::TwoStage => heated_fit::fit(analysis, sample, &spec.family).await,
        Family::Formula { text, start } => typed::fit(analysis.study(), sample, text, start, spec.transform).await,
    }?;
    if *spec != spec.with_family(spec.family.clone()) {
        let message =
            "This model has its own terms and scale, so the transform or elimination asked for does not apply.";
        fit.findings.push(Finding::remark("option-unused", message));
    }
    fit.findings.extend(diagnostics::review(&fit, sample, analysis.study().confidence()));
    Ok(fit)
}
