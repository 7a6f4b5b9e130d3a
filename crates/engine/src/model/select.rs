//! The fit summary, and the model that a table opens with.

use super::{Fit, RowKind, Transform, polynomial};
use crate::data::Sample;
use crate::stats::{f_tail, finite};
use crate::study::{Family, ModelSpec, ResponseId};
use crate::table::Meaning;
use crate::work::Steps;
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
    pub async fn of(analysis: &Analysis, response: ResponseId) -> Result<Self> {
        Ok(Self::new(&analysis.sample(response)?, &analysis.study().model(response), analysis.study().confidence())
            .await)
    }

    async fn new(sample: &Sample<'_>, spec: &ModelSpec, confidence: f64) -> Self {
        let mut steps = Steps::new(4);
        let mut fit = async |family: Family| {
            steps.begin().await;
            polynomial::fit(sample, &ModelSpec { transform: spec.transform, ..family.into() }).await
        };
        let residual = |fit: &Fit| (fit.quality.residual_ss, fit.quality.residual_df);
        let mut below = fit(Family::Terms(vec![])).await.as_ref().map_or((0.0, 0), residual);
        let mut summary = Self { rows: vec![], suggested: Family::Linear };
        for family in [Family::Linear, Family::Interaction, Family::Quadratic] {
            let mut row = SummaryRow { family: family.clone(), ..SummaryRow::default() };
            match fit(family.clone()).await {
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

pub(super) async fn automatic(analysis: &Analysis, sample: &Sample<'_>, spec: &ModelSpec) -> Result<Fit> {
    let chosen = async |family: Family, reason: &str| {
        let mut fit = super::fit(analysis, sample, &spec.with_family(family)).await?;
        fit.reason = Some(format!("Chipfit chose this model because {reason}."));
        let is_plain_life = sample.response.meaning == Some(Meaning::ToolLife) && fit.scale == Transform::NONE;
        if is_plain_life && fit.family.is_polynomial() {
            let message = format!(
                "Tool life seldom follows a polynomial. Before relying on {}, see whether Taylor's law or a log transform predicts it better.",
                sample.response.name
            );
            fit.findings.push(Finding::remark("life-model", message));
        }
        Result::Ok(fit)
    };
    let mut steps = Steps::new(2);
    steps.begin().await;
    let fit = if sample.data.design.for_quadratic
        && let Ok(fit) = chosen(Family::Quadratic, "the design was made for it").await
    {
        fit
    } else {
        let suggested = FitSummary::new(sample, spec, analysis.study().confidence()).await.suggested;
        steps.begin().await;
        chosen(suggested, "the fit summary suggests it").await?
    };
    if *spec == ModelSpec::default() && fit.impossible(sample).is_some() {
        let reason = format!("the {} model predicts 0 or less inside the tested region", fit.family.name());
        return Ok(chosen(Family::Power, &reason).await.unwrap_or(fit));
    }
    Ok(fit)
}
