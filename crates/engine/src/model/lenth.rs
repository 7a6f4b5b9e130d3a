//! Lenth's method: judges the effects of a two-level design without an error term.

use super::Term;
use super::anova::is_centre;
use crate::Analysis;
use crate::sort::Sort;
use crate::stats::{dot, median, normal_quantile, t_quantile};
use crate::study::ResponseId;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lenth {
    /// Each effect (high minus low) with its half-normal score, largest in size first.
    pub effects: Vec<(String, f64, f64)>,
    /// The pseudo standard error.
    pub pse: f64,
    /// The margin of error for one effect, and for all at once.
    pub margin: f64,
    pub simultaneous: f64,
}

impl Lenth {
    /// Uses every orthogonal contrast that the corner runs have, whatever the model in use. Of effects that are
    /// aliased, the lowest in order gives the name. `None` unless the design is a whole two-level one.
    pub fn of(analysis: &Analysis, response: ResponseId) -> Option<Self> {
        let all = analysis.sample(response).ok().filter(|sample| sample.data.design.two_level)?;
        let (factors, settings) = (&all.data.factors, all.settings());
        let sample = all.keeping(|run| !is_centre(&all, settings[run]));
        let y = analysis.study().model(response).transform.apply_all(&sample, "").ok().filter(|y| y.len() <= 256)?;
        let settings = sample.settings();
        let two_level: Vec<usize> =
            (0..factors.len()).filter(|&at| !factors[at].is_block || factors[at].levels.len() == 2).collect();
        let signs = |term: &[usize]| -> Vec<f64> {
            settings
                .iter()
                .map(|run| term.iter().map(|&at| if run[at] == factors[at].levels[0] { -1.0 } else { 1.0 }).product())
                .collect()
        };
        let mut columns = vec![(vec![], vec![1.0; y.len()])];
        let mut terms: Vec<Vec<usize>> = two_level.iter().map(|&at| vec![at]).collect();
        while !terms.is_empty() && terms.len() < 2000 && columns.len() < y.len() {
            for term in &terms {
                let column = signs(term);
                if columns.iter().all(|(_, kept)| dot(kept, &column) == 0.0) {
                    columns.push((term.clone(), column));
                }
            }
            let longer = |term: &Vec<usize>| -> Vec<Vec<usize>> {
                two_level
                    .iter()
                    .filter(|&&at| Some(&at) > term.last() && !factors[at].is_block)
                    .map(|&at| [&term[..], &[at]].concat())
                    .collect()
            };
            terms = terms.iter().flat_map(longer).collect();
        }
        if two_level.iter().any(|&at| !factors[at].is_block && columns.iter().all(|(term, _)| *term != [at])) {
            return None;
        }
        let effect = |(term, column): &(Vec<usize>, Vec<f64>)| {
            (Term::new(term.iter().map(|&at| (at, 1))).name(factors), 2.0 * dot(column, &y) / y.len() as f64, 0.0)
        };
        let mut effects: Vec<(String, f64, f64)> = columns[1..].iter().map(effect).collect();
        effects.order_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let m = effects.len() as f64;
        for (rank, effect) in effects.iter_mut().rev().enumerate() {
            effect.2 = normal_quantile(0.5 + 0.5 * (rank as f64 + 0.5) / m);
        }
        let sizes = effects.iter().map(|effect| effect.1.abs());
        let rough = 1.5 * median(sizes.clone())?;
        let pse = 1.5 * median(sizes.filter(|size| *size < 2.5 * rough)).filter(|pse| *pse > 0.0 && m >= 3.0)?;
        let level = analysis.study().confidence();
        let margin = |level: f64| Some(pse * t_quantile(0.5 + level / 2.0, m / 3.0)?);
        Some(Self { effects, pse, margin: margin(level)?, simultaneous: margin(level.powf(1.0 / m))? })
    }
}
