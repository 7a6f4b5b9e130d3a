//! The runs and readings that Taguchi's analysis of one response uses.

use super::grade;
use super::runs::Run;
use crate::data::{Dataset, Sample};
use crate::design::Kind;
use crate::format::{count, runs_are};
use crate::study::SnKind;
use crate::{Analysis, Finding, Result};

/// The runs that have readings of the response, and those readings.
pub(super) struct Readings {
    pub(super) runs: Vec<Run>,
    pub(super) values: Vec<Vec<f64>>,
    across_blocks: bool,
}

impl Readings {
    /// Half of the least reading above 0, if any reading is 0.
    pub(super) fn half_of_least(&self) -> Option<f64> {
        let all = || self.values.iter().flatten().copied();
        let least = all().filter(|value| *value > 0.0).reduce(f64::min)?;
        all().any(|value| value == 0.0).then_some(least / 2.0)
    }

    /// Drops the runs beside a whole design that have a level of their own, of which nothing could be said.
    pub(super) fn drop_further_runs(&mut self, data: &Dataset) -> Option<Finding> {
        if !data.design.has_further_runs
            || !(data.design.is_array() || data.design.kind == Kind::Factorial)
        {
            return None;
        }
        let all = Run::in_use(data);
        let mut rows = Vec::new();
        for index in (0..self.runs.len()).rev() {
            let is_alone = |(factor, level): (usize, &f64)| {
                !data.factors[factor].is_block
                    && all
                        .iter()
                        .filter(|run| run.settings[factor] == *level)
                        .count()
                        == 1
            };
            if self.runs[index].settings.iter().enumerate().any(is_alone) {
                rows.splice(..0, self.runs.remove(index).rows(data));
                self.values.remove(index);
            }
        }
        let message = format!(
            "{} off the levels of the {}, and left out of this analysis.\nRuns that check a result belong with the confirmation runs.",
            runs_are(&rows),
            data.design.kind.title()
        );
        (!rows.is_empty()).then(|| Finding::remark("further-runs", message))
    }

    pub(super) fn of(analysis: &Analysis, sample: &Sample, goal: SnKind) -> Result<Self> {
        let data = sample.data;
        if let Some(scoring) = analysis.study().scoring(sample.response.id) {
            let grades = grade::scorer(analysis, &scoring)?.scores();
            let graded = |run: Run| grades[run.points[0]].map(|grade| (run, vec![grade]));
            let (runs, values) = Run::in_use(data).into_iter().filter_map(graded).unzip();
            return Ok(Self {
                runs,
                values,
                across_blocks: false,
            });
        }
        let grouped = |across_blocks: bool| {
            let runs = Run::of(data, &sample.points, across_blocks);
            Self {
                values: runs
                    .iter()
                    .map(|run| run.readings(sample.response))
                    .collect(),
                runs,
                across_blocks,
            }
        };
        let within_blocks = grouped(false);
        // Where each block is one pass through the array, the only scatter to be had is that between the blocks.
        let lacks_scatter = matches!(goal, SnKind::Nominal | SnKind::Variance)
            && within_blocks
                .values
                .iter()
                .all(|readings| readings.len() == 1);
        Ok(if lacks_scatter {
            grouped(true)
        } else {
            within_blocks
        })
    }
}

pub(super) fn remark_on_rows(readings: &Readings) -> Option<Finding> {
    let rows: usize = readings.runs.iter().map(|run| run.points.len()).sum();
    if rows == readings.runs.len() {
        return None;
    }
    let message = format!(
        "Rows with the same settings{} are taken as readings of one run, so the {rows} rows make {}. Regression counts every row.",
        if readings.across_blocks {
            ", in whatever block,"
        } else {
            ""
        },
        count(readings.runs.len(), "run")
    );
    Some(Finding::remark("replicates-as-readings", message))
}
