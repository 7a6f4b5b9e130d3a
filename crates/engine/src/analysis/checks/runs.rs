//! Faults in single runs.

use crate::Finding;
use crate::data::{Dataset, Point, Response};
use crate::design::{Kind, Suspect, compare_points};
use crate::format::{list, plain, significant};
use crate::model::{Basis, Term};
use crate::solve::LeastSquares;
use crate::sort::Sort;
use crate::stats::{distinct, dot, sorted};
use crate::table::{Role, Table};
use crate::work::finish;

/// Names the run that should have had the design's missing point. Where several could have, the responses
/// decide, through a plane that does not depend on the model in use.
pub(super) fn broken_design(data: &Dataset) -> Option<Finding> {
    let flaw = data.design.flaw.as_ref()?;
    let basis = Basis::new(&data.factors, Term::main_effects(&data.factors)).ok()?;
    let plane = |response: &Response, moved: Option<&Suspect>| {
        let settings = |point: usize| {
            moved
                .filter(|moved| moved.point == point)
                .map_or(&data.points[point].settings, |moved| &moved.meant)
        };
        let in_use = response
            .values
            .iter()
            .enumerate()
            .filter(|(point, _)| !data.points[*point].left_out);
        let runs = in_use.filter_map(|(point, y)| Some((basis.row(settings(point)), (*y)?)));
        let (rows, y): (Vec<_>, Vec<_>) = runs.unzip();
        if rows.len() <= basis.width() {
            return None;
        }
        finish(LeastSquares::solve(&rows, &y)).ok()
    };
    // The fall in residual SS, in units of the repaired table's error variance, averaged over the responses.
    let gain = |suspect: &Suspect| {
        let of_response = |response: &Response| {
            let before = plane(response, None)?;
            let after = plane(response, Some(suspect))?;
            Some(
                ((before.residual_ss - after.residual_ss)
                    / after.mse().unwrap_or(f64::MIN_POSITIVE))
                .min(1e6),
            )
        };
        let gains: Vec<f64> = data.responses.iter().filter_map(of_response).collect();
        gains.iter().sum::<f64>() / gains.len().max(1) as f64
    };
    let likeliest = flaw
        .suspects
        .iter()
        .map(|suspect| (gain(suspect), suspect))
        .max_by(|(a, _), (b, _)| a.total_cmp(b));
    let design = data.design.kind.title();
    match (likeliest, &flaw.missing) {
        (Some((gain, Suspect { point, meant })), missing) if missing.is_none() || gain > 4.0 => {
            let run = &data.points[*point];
            let differs = |index: usize| run.settings[index] != meant[index];
            // A misprint changes one cell, unless the results speak for more.
            let verdict = if gain > 0.0
                || (0..meant.len()).filter(|&index| differs(index)).count() == 1
            {
                "It was probably run there.\nCheck the record and correct it."
            } else {
                "Its results suit its own settings, so that point was probably not run.\nCheck the record."
            };
            let message = format!(
                "Run {} breaks the {design}: it has {}, and the design's one missing point has {}. {verdict}",
                run.number,
                data.describe(&run.settings, differs),
                data.describe(meant, differs)
            );
            Some(Finding::warning("design-broken", message).at_run(run.number))
        }
        (_, missing) => {
            let point = data.settable(missing.as_ref()?);
            Some(Finding::remark(
                "design-incomplete",
                format!("One more run, at {point}, would complete the {design}."),
            ))
        }
    }
}

/// A lone value far beyond the rest of its column, which a power of ten or a change of unit would bring back.
pub(super) fn slips(table: &Table, data: &Dataset, position: usize) -> Vec<Finding> {
    let column = &table.columns[position];
    let is_sound_design = data.design.kind != Kind::Custom
        && data.design.flaw.is_none()
        && !data.design.has_further_runs;
    let is_checked = column.role == Role::Response
        || column.role == Role::Factor && !column.categorical && !is_sound_design;
    if !is_checked || column.formula.is_some() {
        return vec![];
    }
    let used = || {
        data.numbers[position]
            .iter()
            .zip(&table.runs)
            .map(|(value, run)| value.filter(|_| !run.left_out))
    };
    let values = sorted(used().flatten());
    if values.len() < 6 || values[0] <= 0.0 {
        return vec![];
    }
    let last = values.len() - 1;
    let mut findings = Vec::new();
    for (value, rest) in [(values[0], &values[1..]), (values[last], &values[..last])] {
        if let Some(slip) = Slip::of(value, rest)
            && let Some(run) = used().position(|other| other == Some(value))
            && !(column.role == Role::Response && follows_trend(data, position, run + 1))
        {
            let message = format!(
                "In run {}, {} is {}, while the others lie from {} to {}. This looks like {}: was it {}?\nCheck the record.",
                run + 1,
                column.name,
                plain(value),
                plain(rest[0]),
                plain(rest[rest.len() - 1]),
                slip.cause,
                significant(slip.meant, 6)
            );
            findings.push(
                Finding::warning("slipped-decimal", message)
                    .at_run(run + 1)
                    .in_column(column.id),
            );
        }
    }
    findings
}

/// Whether a power law through the other runs comes within a factor of 2 of this run's result, as it does for a tool
/// life at the lowest speed.
fn follows_trend(data: &Dataset, position: usize, number: usize) -> bool {
    let mut rows = Vec::new();
    let mut logs = Vec::new();
    let mut own = None;
    for (_, point) in data.in_use() {
        let Some(value) = data.numbers[position][point.number - 1] else {
            continue;
        };
        let mut row = vec![1.0];
        for (factor, &setting) in data.factors.iter().zip(&point.settings) {
            if factor.is_numeric() {
                row.push(if factor.span().0 > 0.0 {
                    setting.ln()
                } else {
                    setting
                });
            }
        }
        if point.number == number {
            own = Some((row, value.ln()));
        } else {
            rows.push(row);
            logs.push(value.ln());
        }
    }
    own.is_some_and(|(row, log)| {
        rows.len() > row.len()
            && finish(LeastSquares::solve(&rows, &logs))
                .is_ok_and(|law| (dot(&law.estimates, &row) - log).abs() < std::f64::consts::LN_2)
    })
}

struct Slip {
    meant: f64,
    cause: &'static str,
}

impl Slip {
    /// What `value` may have been, if it lies far outside `rest`, which is sorted.
    fn of(value: f64, rest: &[f64]) -> Option<Self> {
        let least = rest[0];
        let greatest = rest[rest.len() - 1];
        let gap = (least / value).max(value / greatest);
        let usual_gap = rest
            .windows(2)
            .map(|pair| pair[1] / pair[0])
            .fold(1.0, f64::max);
        if gap <= 4.0 || gap <= 2.0 * usual_gap {
            return None;
        }
        let distance = |meant: &f64| (meant / (least * greatest).sqrt()).ln().abs();
        let nearest = |factors: [f64; 3], cause: &'static str| {
            let both_ways = factors
                .into_iter()
                .flat_map(|by| [value * by, value * (1.0 / by)]);
            let inside = both_ways.filter(|meant| (least / 1.3..=greatest * 1.3).contains(meant));
            Some(Self {
                meant: inside.min_by(|a, b| distance(a).total_cmp(&distance(b)))?,
                cause,
            })
        };
        nearest(
            [10.0, 100.0, 1000.0],
            "a slipped decimal point or a wrong unit",
        )
        .or_else(|| nearest([25.4, 60.0, 4.448], "a wrong unit"))
    }
}

/// A run with all its readings.
struct Record<'a> {
    point: &'a Point,
    readings: Vec<f64>,
}

fn digits(value: &f64) -> usize {
    let text = significant(*value, 8);
    text.trim_matches(['-', '0', '.'])
        .bytes()
        .filter(u8::is_ascii_digit)
        .count()
}

/// Runs whose results agree in too many digits for chance.
pub(super) fn repeats(data: &Dataset) -> Vec<Finding> {
    let measured: Vec<&Response> = data
        .responses
        .iter()
        .filter(|response| !response.columns.is_empty())
        .collect();
    let record = |(index, point)| {
        let readings = measured
            .iter()
            .flat_map(|response| -> &Vec<f64> { &response.readings[index] });
        Record {
            point,
            readings: readings.copied().collect(),
        }
    };
    let mut runs: Vec<Record> = data.in_use().map(record).collect();
    runs.order_by(|a, b| compare_points(&a.readings, &b.readings));
    // Many equal results mean a coarse instrument, and no slip.
    let first_readings = runs.iter().filter_map(|run| run.readings.first().copied());
    let is_coarse = distinct(first_readings).len() * 4 < runs.len() * 3;
    let repeat = |pair: &[Record]| {
        let first = pair[0].point;
        let second = pair[1].point;
        let has_same_settings = first.settings == second.settings;
        if pair[0].readings != pair[1].readings || is_coarse && !has_same_settings {
            return None;
        }
        let needed = if !has_same_settings {
            6 + (runs.len() as f64).log10() as usize
        } else if first.number + 1 == second.number {
            3
        } else {
            5
        };
        let agreeing: usize = pair[0].readings.iter().map(digits).sum();
        if agreeing < needed {
            return None;
        }
        let names = list(measured.iter().map(|response| &response.name));
        let what = if has_same_settings {
            "the same settings and exactly the same"
        } else {
            "other settings but exactly the same"
        };
        let message = format!(
            "Run {} has {what} {names} as run {}.\nIf it was copied by accident, correct or delete it.",
            second.number, first.number
        );
        let finding = if agreeing >= 5 && !is_coarse {
            Finding::warning("repeated-run", message)
        } else {
            Finding::remark("repeated-run", message)
        };
        Some(finding.at_run(second.number))
    };
    runs.windows(2).filter_map(repeat).collect()
}
