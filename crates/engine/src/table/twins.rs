//! Columns that say again what another column says, in coded levels.

use super::{Column, Role, Table};
use crate::stats::{correlation, distinct};

/// The values of two columns in the runs that have both, with each run's index.
pub(crate) fn paired(a: &[Option<f64>], b: &[Option<f64>]) -> Vec<(usize, f64, f64)> {
    a.iter()
        .zip(b)
        .enumerate()
        .filter_map(|(run, (a, b))| Some((run, (*a)?, (*b)?)))
        .collect()
}

/// Whether the values look like −1, 0, 1 or like level numbers 1, 2, 3.
fn looks_coded(column: &Column, values: &[Option<f64>]) -> bool {
    are_codes(
        column,
        &distinct(values.iter().flatten().copied()),
        values.len(),
    )
}

/// The same of a column's levels, in so many runs.
pub(crate) fn are_codes(column: &Column, levels: &[f64], runs: usize) -> bool {
    (column.unit.is_empty() || column.unit.contains("cod")) && are_code_levels(levels, runs)
}

/// The same whatever the column's unit.
pub(crate) fn are_code_levels(levels: &[f64], runs: usize) -> bool {
    let numbered = levels
        .iter()
        .zip(1..)
        .all(|(level, number)| *level == f64::from(number));
    let symmetric = levels.contains(&-1.0)
        && levels.contains(&1.0)
        && levels.iter().all(|level| level.abs() < 3.0);
    let repeated = (2..=7).contains(&levels.len()) && levels.len() * 2 <= runs + 1;
    repeated && (numbered || symmetric)
}

/// For each column, the position of the factor of which it is the coded form.
pub(crate) fn natural_twins(table: &Table, numbers: &[&[Option<f64>]]) -> Vec<Option<usize>> {
    let coded: Vec<bool> = table
        .columns
        .iter()
        .zip(numbers)
        .map(|(column, values)| looks_coded(column, values))
        .collect();
    let is_natural = |position: usize| {
        !coded[position]
            && table.columns[position].role == Role::Factor
            && !table.columns[position].categorical
    };
    let follows = |a: usize, b: usize| {
        let (x, y): (Vec<f64>, Vec<f64>) = paired(numbers[a], numbers[b])
            .into_iter()
            .map(|(_, x, y)| (x, y))
            .unzip();
        x.len() > 3 && correlation(&x, &y).is_some_and(|r| r > 0.85)
    };
    let twin = |index: usize| {
        (0..coded.len()).find(|&other| coded[index] && is_natural(other) && follows(index, other))
    };
    (0..coded.len()).map(twin).collect()
}
