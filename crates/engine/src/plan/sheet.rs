//! The columns of a plan's table, and the settings in it that cannot be run.

use super::Plan;
use crate::Finding;
use crate::format::{list, significant, with_unit};
use crate::reading::{guess_meaning, split_header};
use crate::table::{Column, Meaning, Role, Table, parse_number};

fn add_column<'a>(table: &'a mut Table, name: &str, unit: &str, role: Role) -> &'a mut Column {
    table.insert_column(table.columns.len(), name, unit, role)
}

impl Plan {
    pub(super) fn empty_table(&self, readings: usize) -> Table {
        let mut table = Table::default();
        add_column(&mut table, "Run", "", Role::Label);
        if self.seed.is_some() {
            add_column(&mut table, "StdOrder", "", Role::Label);
        }
        if self.blocks {
            add_column(&mut table, "Block", "", Role::Block);
        }
        for factor in &self.factors {
            let column = add_column(&mut table, &factor.name, &factor.unit, Role::Factor);
            if factor.is_numeric() {
                column.meaning = guess_meaning(&factor.name, &factor.unit);
            } else {
                column.categorical = true;
                column.order = factor.levels(0);
            }
        }
        for heading in &self.responses {
            let (name, unit) = split_header(heading);
            if name.is_empty() {
                continue;
            }
            for reading in 1..=readings {
                let numbered = if readings > 1 {
                    format!("{name}{reading}")
                } else {
                    name.clone()
                };
                let column = add_column(&mut table, &numbered, &unit, Role::Response);
                column.meaning = guess_meaning(&name, &unit);
                column.reading_of = (readings > 1).then(|| name.clone());
            }
        }
        table
    }

    /// A warning for each factor that some run sets to 0 or less, or to part of a tooth, where that cannot be meant.
    pub(super) fn impossible(&self, table: &Table) -> Vec<Finding> {
        let check = |(position, column): (usize, &Column)| {
            let factor = self
                .factors
                .iter()
                .find(|factor| factor.name == column.name && column.role == Role::Factor)?;
            let is_given_positive = parse_number(&factor.at(-1.0))? > 0.0;
            let must_be_positive = match column.meaning {
                Some(meaning) => meaning.is_setting() && meaning != Meaning::RakeAngle,
                None => is_given_positive,
            };
            if !must_be_positive {
                return None;
            }
            let numbers = table.numbers(position);
            let is_broken =
                |value: &&f64| column.meaning == Some(Meaning::Teeth) && value.fract() != 0.0;
            if let Some(value) = numbers.iter().flatten().find(is_broken) {
                let message = format!(
                    "A run has {} = {}, and teeth come in whole numbers. List its levels, or use a face-centred design.",
                    column.name,
                    significant(*value, 4)
                );
                return Some(Finding::warning("impossible-setting", message));
            }
            let runs: Vec<usize> = (1..=numbers.len())
                .filter(|run| numbers[run - 1].is_some_and(|value| value <= 0.0))
                .collect();
            let first = *runs.first()?;
            let value = with_unit(
                &significant(numbers[first - 1]?, 2).replace('-', "−"),
                &column.unit,
            );
            let message = if is_given_positive {
                format!(
                    "An axial run (run {}) lands at {} = {value}, which cannot be set. Use a face-centred or inscribed design, or narrow the range.",
                    list(&runs),
                    column.name
                )
            } else {
                format!(
                    "Run {} has {} = {value}, which cannot be set. Give levels above 0.",
                    list(&runs),
                    column.name
                )
            };
            Some(Finding::warning("impossible-setting", message).at_run(first))
        };
        table.columns.iter().enumerate().filter_map(check).collect()
    }
}
