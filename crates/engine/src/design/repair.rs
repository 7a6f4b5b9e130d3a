//! Finds the one point that a table lacks to be a standard design.
//!
//! In every such design a factor's levels are equally frequent, or mirror each other about a centre. So the
//! lacking point can be read off the counts, one factor at a time.

use super::recognise::{Axis, exactly};
use super::{Design, Flaw, Suspect};
use crate::stats::sorted;

struct Level {
    value: f64,
    runs: usize,
}

/// The levels among sorted values.
fn tally(values: Vec<f64>) -> Vec<Level> {
    let level = |same: &[f64]| Level {
        value: same[0],
        runs: same.len(),
    };
    values.chunk_by(|a, b| a == b).map(level).collect()
}

fn rarest(values: Vec<f64>) -> Option<f64> {
    Some(
        tally(values)
            .into_iter()
            .min_by_key(|level| level.runs)?
            .value,
    )
}

fn unmirrored(values: Vec<f64>) -> Option<f64> {
    let centre = *values.get(values.len() / 2)?;
    let (mut below, mut above): (Vec<Level>, Vec<Level>) = tally(values)
        .into_iter()
        .filter(|level| level.value != centre)
        .partition(|level| level.value < centre);
    below.reverse();
    if below.len() != above.len() {
        let outermost = if below.len() > above.len() {
            below.pop()?
        } else {
            above.pop()?
        };
        return crate::format::plain(2.0 * centre - outermost.value)
            .parse()
            .ok();
    }
    let uneven = below
        .into_iter()
        .zip(above)
        .find(|(low, high)| low.runs != high.runs);
    Some(uneven.map_or(centre, |(low, high)| {
        if low.runs < high.runs {
            low.value
        } else {
            high.value
        }
    }))
}

/// The design that `runs` make with one more point, and that point.
fn completed(factors: &[Axis], runs: &[&[f64]]) -> Option<(Design, Vec<f64>)> {
    [rarest, unmirrored].into_iter().find_map(|lacking| {
        let point = (0..factors.len())
            .map(|factor| lacking(sorted(runs.iter().map(|run| run[factor]))))
            .collect::<Option<Vec<f64>>>()?;
        Some((exactly(factors, &[runs, &[&point]].concat())?, point))
    })
}

/// Whether a run beside a whole design looks like a misprinted replicate of `point`. If not, it is a further run.
fn is_lost_replicate(factors: &[Axis], runs: &[&[f64]], index: usize, point: &[f64]) -> bool {
    let differences = |a: &[f64], b: &[f64]| {
        let settings = (0..factors.len()).filter(|&factor| factors[factor] != Axis::Block);
        settings.filter(|&factor| a[factor] != b[factor]).count()
    };
    let runs_at = |at: &[f64]| runs.iter().filter(|run| differences(run, at) == 0).count();
    let mut others = runs
        .iter()
        .filter(|run| differences(run, point) > 0 && differences(run, runs[index]) > 0);
    let is_short = others.all(|run| runs_at(run) > runs_at(point));
    // Centre runs come in any number. A misprint changes one cell, and a confirmation run stands last.
    let is_misprinted_centre =
        runs_at(point) > 1 && differences(runs[index], point) == 1 && index + 1 < runs.len();
    is_short || is_misprinted_centre
}

/// The design that `runs` are but for one missing, misprinted or further run.
pub(super) fn near_miss(factors: &[Axis], runs: &[&[f64]]) -> Option<Design> {
    // Too few runs are within one point of some design by chance.
    if runs.len() < 7 {
        return None;
    }
    let added = completed(factors, runs);
    let mut design = added.as_ref().map(|(design, _)| design.clone());
    let mut suspects = Vec::new();
    for index in 0..runs.len() {
        let others = [&runs[..index], &runs[index + 1..]].concat();
        let Some((found, mut point)) = completed(factors, &others) else {
            continue;
        };
        for factor in (0..factors.len()).filter(|&index| factors[index] == Axis::Block) {
            point[factor] = runs[index][factor];
        }
        if let Some(whole) = exactly(factors, &others)
            && !is_lost_replicate(factors, runs, index, &point)
        {
            return Some(whole.with_further_runs(1));
        }
        suspects.push(Suspect {
            point: index,
            meant: point,
        });
        design.get_or_insert(found);
    }
    let mut design = design?;
    design.details = vec!["one point missing".into()];
    design.two_level = false;
    design.flaw = Some(Flaw {
        suspects,
        missing: added.map(|(_, point)| point),
    });
    Some(design)
}
