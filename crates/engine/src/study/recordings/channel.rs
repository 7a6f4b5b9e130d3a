//! What a channel can measure, and the column that it goes to.

use super::{ChannelUse, Filled, is_empty};
use crate::signal::Values;
use crate::table::{Column, ColumnId, Meaning, Role, Table};
use crate::{Result, limits};

const SUFFIXES: [&str; 3] = ["", " peak", " RMS"];

/// What a channel can be set to measure, each with its symbol and its usual unit.
const MEASURES: [(Meaning, &str, &str); 9] = [
    (Meaning::TangentialForce, "Fc", "N"),
    (Meaning::FeedForce, "Ff", "N"),
    (Meaning::PassiveForce, "Fp", "N"),
    (Meaning::ForceX, "Fx", "N"),
    (Meaning::ForceY, "Fy", "N"),
    (Meaning::ForceZ, "Fz", "N"),
    (Meaning::Force, "F", "N"),
    (Meaning::Torque, "Mz", "N·m"),
    (Meaning::Power, "P", "W"),
];

impl ChannelUse {
    /// The quantities that a channel can be set to.
    pub fn meanings() -> impl Iterator<Item = Meaning> {
        MEASURES.into_iter().map(|(meaning, ..)| meaning)
    }

    /// The column that its mean fills.
    pub fn column(&self) -> Option<ColumnId> {
        Some(self.columns[0]?.id)
    }

    /// Whether `unit` is one that its quantity can be computed in.
    pub(crate) fn knows(&self, unit: &str) -> bool {
        !unit.is_empty()
            && self
                .meaning
                .is_some_and(|meaning| meaning.scale(unit).is_some())
    }

    /// What the values of one file are multiplied by to stand in `column`.
    pub(crate) fn factor(&self, values: &Values, column: &Column) -> f64 {
        let size = |unit: &str| self.meaning?.scale(unit);
        let own = size(&values.unit).unwrap_or(1.0);
        self.scale * size(&column.unit).map_or(1.0, |wanted| own / wanted)
    }

    /// The column for one of its statistics. A mean goes to a result of the same quantity, or else of the same name.
    pub(super) fn bind(
        &self,
        statistic: usize,
        sample: &Values,
        taken: &[ColumnId],
        table: &mut Table,
    ) -> Result<Filled> {
        let measure = MEASURES
            .iter()
            .find(|(meaning, ..)| Some(*meaning) == self.meaning);
        let symbol = measure.filter(|_| sample.meaning != self.meaning);
        let name = symbol
            .map_or(&self.name[..], |(_, symbol, _)| symbol)
            .to_string()
            + SUFFIXES[statistic];
        let meaning = self.meaning.filter(|_| statistic == 0);
        let results = || {
            let is_free =
                |column: &&Column| column.formula.is_none() && !taken.contains(&column.id);
            table
                .columns
                .iter()
                .filter(|column| column.role == Role::Response)
                .filter(is_free)
        };
        let suiting = || results().filter(|column| meaning.is_some() && column.meaning == meaning);
        let of_quantity = suiting()
            .find(|column| Some(column.id) == self.chosen)
            .or(suiting().next());
        let of_name = results()
            .find(|column| column.name == name && (meaning.is_none() || column.meaning.is_none()));
        // A plan's "Cutting force" has not yet said which force it is.
        let of_any_force = results().find(|column| {
            meaning == Some(Meaning::TangentialForce) && column.meaning == Some(Meaning::Force)
        });
        let undecided = of_any_force
            .map(|column| column.id)
            .filter(|&id| is_empty(table, id));
        if let Some(column) = of_quantity.or(of_name) {
            return Ok(Filled {
                id: column.id,
                is_added: false,
            });
        }
        if let Some(id) = undecided {
            let readings = table.column(id).and_then(|own| own.reading_of.clone());
            for column in &mut table.columns {
                if column.id == id || readings.is_some() && column.reading_of == readings {
                    column.meaning = meaning;
                }
            }
            return Ok(Filled {
                id,
                is_added: false,
            });
        }
        limits::check_table(0, table.columns.len() + 1)?;
        let unit = match measure {
            Some((.., usual)) if !self.knows(&sample.unit) => usual,
            _ => &sample.unit[..],
        };
        let column = table.insert_column(table.columns.len(), &name, unit, Role::Response);
        column.meaning = meaning;
        Ok(Filled {
            id: column.id,
            is_added: true,
        })
    }
}
