//! Names the design of a table, whatever the order of its runs and columns.

use std::collections::BTreeMap;

use super::orthogonal::{self, is_orthogonal};
use super::screening::is_definitive;
use super::{Array, Design, Kind, product, repair};
use crate::format::{count, significant};
use crate::sort::unique;
use crate::stats::distinct;

/// What a design needs to know of a factor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axis {
    Numeric,
    Categorical,
    Block,
}

/// Settings as level indices, so that rounded levels do no harm.
struct Grid {
    levels: Vec<Vec<f64>>,
    /// Each distinct point, with the number of its runs.
    points: BTreeMap<Vec<usize>, usize>,
}

impl Grid {
    fn new(runs: &[&[f64]], factors: &[usize]) -> Self {
        let levels: Vec<Vec<f64>> = factors
            .iter()
            .map(|&factor| distinct(runs.iter().map(|run| run[factor])))
            .collect();
        let mut points = BTreeMap::new();
        for run in runs {
            let point = factors
                .iter()
                .zip(&levels)
                .map(|(&factor, levels)| levels.partition_point(|level| *level < run[factor]));
            *points.entry(point.collect()).or_insert(0) += 1;
        }
        Self { levels, points }
    }

    fn counts(&self) -> Vec<usize> {
        self.levels.iter().map(Vec::len).collect()
    }

    /// Each point in steps from the middle level, if all factors have this odd number of levels.
    fn centred(&self, levels: usize) -> Option<Vec<Vec<i32>>> {
        let steps = |point: &Vec<usize>| {
            point
                .iter()
                .map(|&level| level as i32 - levels as i32 / 2)
                .collect()
        };
        self.counts()
            .iter()
            .all(|&count| count == levels)
            .then(|| self.points.keys().map(steps).collect())
    }

    fn centre_runs(&self) -> usize {
        self.points
            .get(
                &self
                    .counts()
                    .iter()
                    .map(|count| count / 2)
                    .collect::<Vec<_>>(),
            )
            .copied()
            .unwrap_or(0)
    }
}

impl Design {
    pub(super) fn with_further_runs(mut self, runs: usize) -> Self {
        self.details
            .push(format!("and {}", count(runs, "further run")));
        self.two_level = false;
        self.has_further_runs = true;
        self
    }
}

pub(crate) fn recognise(factors: &[Axis], runs: &[&[f64]]) -> Design {
    if let Some(design) = exactly(factors, runs) {
        return design;
    }
    // Looking for a near miss is quadratic in the runs, and no standard design is larger than this.
    if runs.len() > 130 {
        return Design::default();
    }
    let with_more = (1..=runs.len() / 3).find_map(|extra| {
        Some(exactly(factors, &runs[..runs.len() - extra])?.with_further_runs(extra))
    });
    let near = repair::near_miss(factors, runs);
    // A misprint names one run for certain; a mere gap is the weaker reading.
    match near {
        Some(near)
            if with_more.is_none()
                || near
                    .flaw
                    .as_ref()
                    .is_some_and(|flaw| flaw.missing.is_none()) =>
        {
            near
        }
        _ => with_more.unwrap_or_default(),
    }
}

/// The design that `runs` are, with none missing or added.
pub(crate) fn exactly(factors: &[Axis], runs: &[&[f64]]) -> Option<Design> {
    let all: Vec<usize> = (0..factors.len())
        .filter(|&index| factors[index] != Axis::Block)
        .collect();
    let numeric: Vec<usize> = all
        .iter()
        .copied()
        .filter(|&index| factors[index] == Axis::Numeric)
        .collect();
    let whole = Grid::new(runs, &all);
    let part = (numeric != all).then(|| Grid::new(runs, &numeric));
    let continuous = part.as_ref().unwrap_or(&whole);
    if all.len() < 2 || whole.counts().iter().any(|&levels| levels < 2) {
        return None;
    }
    let categories = product(
        all.iter()
            .filter(|factor| !numeric.contains(factor))
            .map(|&factor| whole.levels[factor].len()),
    );
    let crossed = whole.points.len() == continuous.points.len().saturating_mul(categories);
    if crossed
        && let Some(design) = composite(continuous, &numeric, factors.len())
            .or_else(|| box_behnken(continuous))
            .or_else(|| definitive(continuous))
    {
        return Some(design);
    }
    on_levels(&whole, &numeric).or_else(|| with_centre_runs(runs, &all, &numeric, continuous))
}

/// A design on levels, to which centre runs add a middle level that no other run has. `all` and `numeric` index the
/// factors, and `continuous` is the grid of the numeric ones.
fn with_centre_runs(
    runs: &[&[f64]],
    all: &[usize],
    numeric: &[usize],
    continuous: &Grid,
) -> Option<Design> {
    let factors = || numeric.iter().copied().zip(&continuous.levels);
    let is_centre =
        |run: &[f64]| factors().all(|(factor, levels)| run[factor] == levels[levels.len() / 2]);
    let corners: Vec<&[f64]> = runs.iter().copied().filter(|run| !is_centre(run)).collect();
    if corners.len() == runs.len() {
        return None;
    }
    let grid = Grid::new(&corners, all);
    let lost_middle = |(factor, levels): (usize, &Vec<f64>)| {
        let [low, middle, high] =
            [0, levels.len() / 2, levels.len() - 1].map(|index| levels[index]);
        let is_central = (2.0 * middle - low - high).abs() < 0.4 * (high - low);
        is_central && levels.len() % 2 == 1 && grid.levels[factor].len() + 1 == levels.len()
    };
    let mut design = on_levels(&grid, numeric)?;
    if !factors().all(lost_middle) {
        return None;
    }
    if design.two_level && design.is_array() && design.kind != Kind::Array(Array::L12) {
        design.kind = Kind::Fractional;
    }
    design
        .details
        .push(count(runs.len() - corners.len(), "centre run"));
    Some(design)
}

fn composite(grid: &Grid, numeric: &[usize], factors: usize) -> Option<Design> {
    let k = numeric.len();
    let points = grid
        .centred(5)
        .or_else(|| grid.centred(3))
        .filter(|_| k >= 2)?;
    let moved = |point: &Vec<i32>| point.iter().filter(|step| **step != 0).count();
    let (axial, cube): (Vec<_>, Vec<_>) = points
        .iter()
        .filter(|point| moved(point) > 0)
        .partition(|point| moved(point) == 1);
    let size = |points: &[&Vec<i32>]| {
        let sizes: Vec<i32> = unique(
            points
                .iter()
                .flat_map(|point| point.iter().map(|step| step.abs()))
                .filter(|step| *step > 0),
        );
        if let [only] = sizes[..] {
            Some(only as usize)
        } else {
            None
        }
    };
    let reach = size(&axial)?;
    let side = size(&cube)?;
    let signs: Vec<Vec<usize>> = cube
        .iter()
        .map(|point| point.iter().map(|step| usize::from(*step > 0)).collect())
        .collect();
    let sound = axial.len() == 2 * k
        && cube.iter().all(|point| moved(point) == k)
        && is_orthogonal(&signs, &vec![2; k]);
    // Face-centred in two factors is the 3² factorial; only its many centre runs give it away.
    if !sound || k == 2 && reach == side && (1..4).contains(&grid.centre_runs()) {
        return None;
    }
    let mut design = Design {
        kind: Kind::Ccd,
        for_quadratic: true,
        cube: vec![None; factors],
        ..Design::default()
    };
    let mut alphas = Vec::new();
    for (&factor, levels) in numeric.iter().zip(&grid.levels) {
        let around = |steps: usize| {
            (
                levels[levels.len() / 2 - steps],
                levels[levels.len() / 2 + steps],
            )
        };
        design.cube[factor] = Some(around(side));
        let width = |(low, high): (f64, f64)| high - low;
        alphas.push(width(around(reach)) / width(around(side)));
    }
    let (least, greatest) = crate::stats::extent(alphas)?;
    let least = significant(least, 3);
    let greatest = significant(greatest, 3);
    design.details.push(if reach == side {
        "face-centred".into()
    } else if least == greatest {
        format!("α = {least}")
    } else {
        format!("α from {least} to {greatest}")
    });
    if 2 * cube.len() == 1 << k {
        design.details.push("half fraction".into());
    }
    design.details.push(count(grid.centre_runs(), "centre run"));
    Some(design)
}

fn box_behnken(grid: &Grid) -> Option<Design> {
    let k = grid.levels.len();
    let (groups, size) = *[(3, 2), (6, 2), (10, 2), (6, 3), (7, 3)].get(k.checked_sub(3)?)?;
    let mut supports: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    for point in grid.centred(3)? {
        *supports
            .entry((0..k).filter(|&factor| point[factor] != 0).collect())
            .or_insert(0) += 1;
    }
    supports.remove(&Vec::new());
    let together = |a: usize, b: usize| {
        supports
            .keys()
            .any(|support| support.contains(&a) && support.contains(&b))
    };
    let sound = supports.len() == groups
        && supports
            .iter()
            .all(|(support, points)| support.len() == size && *points == 1 << size)
        && (0..k).all(|a| (0..a).all(|b| together(a, b)));
    let details = vec![count(grid.centre_runs(), "centre run")];
    sound.then(|| Design {
        kind: Kind::BoxBehnken,
        details,
        for_quadratic: true,
        ..Design::default()
    })
}

fn definitive(grid: &Grid) -> Option<Design> {
    is_definitive(&grid.centred(3)?, grid.levels.len()).then(|| Design {
        kind: Kind::Dsd,
        details: vec![count(grid.centre_runs(), "centre run")],
        ..Design::default()
    })
}

/// Full factorials, orthogonal arrays and two-level fractions.
fn on_levels(grid: &Grid, numeric: &[usize]) -> Option<Design> {
    let counts = grid.counts();
    let two_level = counts.iter().all(|&levels| levels == 2);
    if counts.iter().any(|&levels| levels < 2) {
        return None;
    }
    if product(counts.iter().copied()) == grid.points.len() {
        let mut details = vec![
            counts
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join("×"),
        ];
        let fewest = grid.points.values().min().copied().unwrap_or(1);
        if fewest > 1 {
            details.push(count(fewest, "replicate"));
        }
        if counts.iter().all(|levels| levels % 2 == 1) && grid.centre_runs() > fewest {
            details.push(count(grid.centre_runs(), "centre run"));
        }
        let for_quadratic = !numeric.is_empty() && numeric.iter().all(|&factor| counts[factor] > 2);
        return Some(Design {
            kind: Kind::Factorial,
            details,
            for_quadratic,
            two_level,
            ..Design::default()
        });
    }
    orthogonal::recognise(&grid.points, &counts)
}
