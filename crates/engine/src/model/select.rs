//! The fit summary, and the model that a table opens with.

use super::{Fit, RowKind, Transform, polynomial};
use crate::data::Sample;
use crate::stats::{f_tail, finite};
use crate::study::{Family, ModelSpec, ResponseId};
use crate::table::Meaning;
use crate::{Analysis, Finding, Result};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SummaryRow {
    pub family: Family,
    /// Why it cannot be fitted, if so.
    pub refusal: Option<String>,
    /// The test of the terms that it adds to the model below it.
    pub f: Option<f64>,
    pub p: Option<f64>,
    pub lack_of_fit_p: Option<f64>,
    pub adj_r2: Option<f64>,
    pub pred_r2: Option<f64>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FitSummary {
    pub rows: Vec<SummaryRow>,
    pub suggested: Family,
}

impl FitSummary {
    pub fn of(analysis: &Analysis, response: ResponseId) -> Result<Self> {
        Ok(Self::new(&analysis.sample(response)?, &analysis.study().model(response), analysis.study().confidence()))
    }

    fn new(sample: &Sample, spec: &ModelSpec, confidence: f64) -> Self {
        let fit = |family: Family| polynomial::fit(sample, &ModelSpec { transform: spec.transform, ..family.into() });
        let residual = |fit: &Fit| (fit.quality.residual_ss, fit.quality.residual_df);
        let mut below = fit(Family::Terms(vec![])).as_ref().map_or((0.0, 0), residual);
        let mut summary = Self { rows: vec![], suggested: Family::Linear };
        for family in [Family::Linear, Family::Interaction, Family::Quadratic] {
            let mut row = SummaryRow { family: family.clone(), ..SummaryRow::default() };
            match fit(family.clone()) {
                Err(error) => row.refusal = Some(error.message),
                Ok(fit) => {
                    let (ss, df) = residual(&fit);
                    let added = below.1.saturating_sub(df);
                    row.f = finite((below.0 - ss).max(0.0) / added as f64 / (ss / df as f64)).filter(|_| df > 0);
                    row.p = row.f.and_then(|f| f_tail(f, added, df));
                    row.lack_of_fit_p = fit.row(RowKind::Part, "Lack of fit").and_then(|row| row.p);
                    (row.adj_r2, row.pred_r2) = (fit.quality.adj_r2, fit.quality.pred_r2);
                    let first_exact = df > 0 && ss == 0.0 && below.0 > 0.0;
                    if first_exact || row.p.is_some_and(|p| p < 1.0 - confidence) {
                        summary.suggested = family;
                    }
                    below = (ss, df);
                }
            }
            summary.rows.push(row);
        }
        summary
    }
}

pub(super) fn automatic(analysis: &Analysis, sample: &Sample, spec: &ModelSpec) -> Result<Fit> {
    let chosen = |family: Family, reason: &str| {
        super::fit(analysis, sample, &spec.with_family(family)).map(|mut fit| {
            fit.reason = Some(format!("Chipfit chose this model because {reason}."));
            let is_plain_life = sample.response.meaning == Some(Meaning::ToolLife) && fit.scale == Transform::NONE;
            if is_plain_life && fit.family.is_polynomial() {
                let message = format!(
                    "Tool life seldom follows a polynomial. Before relying on {}, see whether Taylor's law or a log transform predicts it better.",
                    sample.response.name
                );
                fit.findings.push(Finding::remark("life-model", message));
            }
            fit
        })
    };
    let by_design =
        sample.data.design.for_quadratic.then(|| chosen(Family::Quadratic, "the design was made for it").ok());
    let fit = match by_design.flatten() {
        Some(fit) => fit,
        None => chosen(
            FitSummary::new(sample, spec, analysis.study().confidence()).suggested,
            "the fit summary suggests it",
        )?,
    };
    if *spec == ModelSpec::default() && fit.impossible(sample).is_some() {
        let reason = format!("the {} model predicts 0 or less inside the tested region", fit.family.name());
        return Ok(chosen(Family::Power, &reason).unwrap_or(fit));
    }
    Ok(fit)
}
