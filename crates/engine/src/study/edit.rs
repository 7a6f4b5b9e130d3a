//! The named edits: the only way in which a study changes.

use std::sync::Arc;

use super::{
    Aims, Attempt, ColumnEdit, Confirmation, Dial, Direction, Grey, Lab, MillingForce, ModelSpec,
    Planning, PowerSource, Process, Recordings, ResponseId, Scoring, SetupKey, Study, TaguchiSpec,
    columns, confirmation, recordings, sheet,
};
use crate::base::refuse;
use crate::reading::split_header;
use crate::sort::unique;
use crate::table::{ColumnId, Role, RunId, Table};
use crate::{Result, limits};

/// A change to a study. Each is one step of undo.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Several edits that succeed, fail and are undone as one.
    All(Vec<Edit>),
    /// The study's title.
    Title(String),
    /// A new table. Columns with the same heading keep their models and goals.
    ReplaceTable(Table),
    /// A run sheet with results written in.
    FillFromSheet(Table),
    /// The runs at room temperature, or none.
    Room(Option<Table>),
    /// New texts for some cells. One whose run or column is gone is passed over.
    Cells(Vec<(RunId, ColumnId, String)>),
    /// New runs before a given one, or at the end.
    AddRuns {
        /// The run that they go before.
        before: Option<RunId>,
        /// Each run's cells. Any that it lacks are empty.
        rows: Vec<Vec<String>>,
    },
    /// Deletes these runs.
    RemoveRuns(Vec<RunId>),
    /// Leaves a run out of every result, or puts it back.
    LeaveOut(RunId, bool),
    /// A new column before a given one, or at the end; a formula makes it a derived column.
    AddColumn {
        /// The column that it goes before.
        before: Option<ColumnId>,
        /// Its name with its unit.
        heading: String,
        /// The formula that fills it.
        formula: Option<String>,
    },
    /// A change to one column.
    Column(ColumnId, ColumnEdit),
    /// Gives a setup value, or clears it.
    Setup(SetupKey, Option<f64>),
    /// The process, in place of the guess.
    Process(Process),
    /// Where cutting power comes from; `None` for the best force that the table has.
    PowerFrom(Option<PowerSource>),
    /// Whether a milling cutter is centred on the cut.
    Centred(bool),
    /// The response under discussion.
    Focus(ResponseId),
    /// A response's model.
    Model(ResponseId, ModelSpec),
    /// A response's S/N ratio and pooling.
    Taguchi(ResponseId, TaguchiSpec),
    /// The grey relational grade, or none.
    Grey(Option<Grey>),
    /// The goals and limits.
    Aims(Aims),
    /// The level of intervals, such as 0.95.
    Confidence(f64),
    /// Which force a milling table holds.
    ForceIs(Option<MillingForce>),
    /// Up or down milling.
    Direction(Option<Direction>),
    /// The recordings with their runs and channels. Their values fill the run table.
    Recordings(Recordings),
    /// The grey relational grade or the TOPSIS score. One without responses is removed.
    Scoring(Scoring),
    /// All the confirmation runs.
    Confirmations(Vec<Confirmation>),
    /// What the study was planned for.
    Planning(Option<Planning>),
    /// The steps in which the machine can be set; see [`Setup::steps`](super::Setup::steps).
    Steps(Dial, Vec<f64>),
    /// The virtual lab of which the study is the truth, or none.
    Lab(Option<Lab>),
    /// A student's attempt at a virtual lab.
    Attempt(Attempt),
    /// Who wrote the report.
    Author(String),
}

fn choose<T: Default + PartialEq>(
    choices: &mut Vec<(ResponseId, T)>,
    response: ResponseId,
    choice: T,
) {
    choices.retain(|(id, _)| *id != response);
    if choice != T::default() {
        choices.push((response, choice));
    }
}

pub(super) fn check_model(spec: &ModelSpec) -> Result<()> {
    if spec
        .reduce
        .is_some_and(|alpha| !(alpha > 0.0 && alpha < 1.0))
    {
        refuse!("Backward elimination needs a threshold between 0 and 1, such as 0.10.");
    }
    if !(-10.0..=10.0).contains(&spec.transform.lambda()) {
        refuse!("The power of a transform must lie between −10 and 10.");
    }
    Ok(())
}

pub(super) fn check_confidence(level: f64) -> Result<()> {
    if !(0.5..=0.9999).contains(&level) {
        refuse!("The confidence level must lie between 0.5 and 0.9999, such as 0.95.");
    }
    Ok(())
}

impl Study {
    /// The study after `edit`. This one stays as it was, so a refused edit loses nothing.
    pub fn edited(&self, edit: Edit) -> Result<Study> {
        let mut study = self.clone();
        study.apply(edit)?;
        Ok(study)
    }

    pub(crate) fn apply(&mut self, edit: Edit) -> Result<()> {
        let changes_runs = matches!(
            edit,
            Edit::ReplaceTable(_)
                | Edit::FillFromSheet(_)
                | Edit::Cells(_)
                | Edit::AddRuns { .. }
                | Edit::RemoveRuns(_)
                | Edit::LeaveOut(..)
                | Edit::Recordings(_)
        );
        if changes_runs {
            // No earlier model of these runs was ever seen.
            self.earlier_rule.clear();
        }
        let table = &mut self.table;
        match edit {
            Edit::All(edits) => edits.into_iter().try_for_each(|edit| self.apply(edit))?,
            Edit::Title(title) => self.title = title,
            Edit::Author(author) => self.author = author,
            Edit::ReplaceTable(new) => {
                replace(table, new);
                self.recordings.release();
                self.planning = None;
            }
            Edit::Recordings(new) => recordings::apply(self, new)?,
            Edit::ForceIs(stated) => {
                self.setup.force_is = stated;
                self.setup.is_force_assumed = false;
            }
            Edit::Direction(direction) => self.setup.direction = direction,
            Edit::FillFromSheet(filled) => sheet::fill(table, &filled)?,
            Edit::Room(room) => self.room = room,
            Edit::Cells(cells) => {
                let positions = unique(table.runs.iter().map(|run| run.id).zip(0usize..));
                for (run, column, text) in cells {
                    if let Ok(found) = positions.binary_search_by_key(&run, |&(id, _)| id)
                        && let Some(column) = table.position(column)
                    {
                        let (_, position) = positions[found];
                        Arc::make_mut(&mut table.runs[position].cells)[column] = text;
                    }
                }
            }
            Edit::AddRuns { before, rows } => {
                limits::check_table(table.runs.len() + rows.len(), 0)?;
                let position = table
                    .runs
                    .iter()
                    .position(|run| Some(run.id) == before)
                    .unwrap_or(table.runs.len());
                for (offset, cells) in rows.into_iter().enumerate() {
                    table.insert_run(position + offset, cells);
                }
            }
            Edit::RemoveRuns(runs) => {
                let runs = unique(runs);
                table
                    .runs
                    .retain(|run| runs.binary_search(&run.id).is_err());
            }
            Edit::LeaveOut(id, out) => {
                for run in table.runs.iter_mut().filter(|run| run.id == id) {
                    run.left_out = out;
                }
            }
            Edit::AddColumn {
                before,
                heading,
                formula,
            } => {
                limits::check_table(0, table.columns.len() + 1)?;
                let position = before
                    .and_then(|id| table.position(id))
                    .unwrap_or(table.columns.len());
                let (name, unit) = split_header(&heading);
                let id = table
                    .insert_column(
                        position,
                        if name.is_empty() { "New column" } else { &name },
                        &unit,
                        Role::Response,
                    )
                    .id;
                if let Some(formula) = formula {
                    columns::apply(self, id, ColumnEdit::Formula(formula))?;
                }
            }
            Edit::Column(id, edit) => recordings::edit_column(self, id, edit)?,
            Edit::Setup(key, value) => self.setup.set(key, value)?,
            Edit::Process(process) => self.setup.process = Some(process),
            Edit::PowerFrom(source) => self.setup.power_from = source,
            Edit::Centred(centred) => self.setup.centred = centred,
            Edit::Focus(response) => self.focus = Some(response),
            Edit::Model(response, spec) => {
                check_model(&spec)?;
                self.earlier_rule.retain(|other| *other != response);
                choose(&mut self.models, response, spec);
            }
            Edit::Taguchi(response, spec) => choose(&mut self.taguchi, response, spec),
            Edit::Grey(grey) => {
                grey.iter().try_for_each(|grey| grey.scoring().check())?;
                self.grey = grey;
            }
            Edit::Scoring(scoring) => self.set_scoring(scoring)?,
            Edit::Confirmations(runs) => {
                confirmation::check(&runs)?;
                self.confirmations = runs;
            }
            Edit::Planning(planning) => {
                planning.iter().try_for_each(Planning::check)?;
                self.planning = planning;
            }
            Edit::Steps(dial, steps) => self.setup.set_steps(dial, steps)?,
            Edit::Lab(lab) => {
                lab.iter().try_for_each(Lab::check)?;
                self.lab = lab;
            }
            Edit::Attempt(attempt) => self.attempt = Some(attempt),
            Edit::Aims(aims) => {
                aims.check()?;
                self.aims = aims;
            }
            Edit::Confidence(level) => {
                check_confidence(level)?;
                self.confidence = Some(level);
            }
        }
        Ok(())
    }
}

fn replace(table: &mut Table, mut new: Table) {
    let offset = table.next_id;
    for column in &mut new.columns {
        let same = table
            .columns
            .iter()
            .find(|old| old.name == column.name && old.unit == column.unit);
        column.id = same.map_or(ColumnId(column.id.0.saturating_add(offset)), |old| old.id);
    }
    new.next_id = new.next_id.saturating_add(offset);
    *table = new;
}
