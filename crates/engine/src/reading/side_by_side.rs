//! Tables that are printed in halves or thirds beside each other, each under the same headings.

use super::header::Heading;
use super::split::Row;

/// Puts such parts below each other. Returns the remark that says so, and each run's part.
pub(super) fn stack(
    headings: &mut Vec<Heading>,
    runs: &mut Vec<Row>,
) -> Option<(String, Vec<usize>)> {
    let named: Vec<usize> = (0..headings.len())
        .filter(|&position| !headings[position].name.is_empty())
        .collect();
    let are_same = |a: usize, b: usize| {
        headings[named[a]].name == headings[named[b]].name
            && headings[named[a]].unit == headings[named[b]].unit
    };
    let length = (1..named.len()).find(|&index| are_same(0, index))?;
    let is_unnamed = |run: &Row| {
        named
            .iter()
            .filter(|&&position| !run.cell(position).is_empty())
            .count()
            < run.filled()
    };
    if length < 3
        || !named.len().is_multiple_of(length)
        || !(length..named.len()).all(|index| are_same(index - length, index))
        || runs.iter().any(is_unnamed)
    {
        return None;
    }
    let mut stacked = Vec::new();
    let mut parts = Vec::new();
    for (part, positions) in named.chunks(length).enumerate() {
        for run in runs.iter() {
            let row = Row {
                line: run.line,
                cells: positions
                    .iter()
                    .map(|&position| run.cell(position).into())
                    .collect(),
            };
            if row.filled() > 0 {
                stacked.push(row);
                parts.push(part);
            }
        }
    }
    *runs = stacked;
    *headings = named[..length]
        .iter()
        .map(|&position| headings[position].clone())
        .collect();
    let remark = format!(
        "The headings stand {} times side by side, so those parts were put below each other.",
        named.len() / length
    );
    Some((remark, parts))
}
