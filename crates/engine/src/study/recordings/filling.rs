//! The edits through which recordings change the run table.

use std::sync::Arc;

use super::{ChannelUse, Recordings, is_empty};
use crate::Result;
use crate::study::{ColumnEdit, MillingForce, Study, columns};
use crate::table::{ColumnId, Meaning};

/// Edits a column. If that changes its unit, the cells that recordings gave in a known unit follow.
pub(in crate::study) fn edit_column(
    study: &mut Study,
    id: ColumnId,
    edit: ColumnEdit,
) -> Result<()> {
    let before = study.recordings.written(&study.table);
    columns::apply(study, id, edit)?;
    let recordings = &study.recordings;
    let has_unit = |channel: &ChannelUse| {
        !channel.is_used
            || recordings
                .sample(channel)
                .is_none_or(|values| channel.knows(&values.unit))
    };
    let Some(position) = study
        .table
        .position(id)
        .filter(|_| recordings.channels.iter().all(has_unit))
    else {
        return Ok(());
    };
    let after = recordings.written(&study.table);
    for run in &mut study.table.runs {
        let place = (run.id, id);
        if let Some(text) = after
            .get(place)
            .filter(|_| before.get(place) == Some(&run.cells[position]))
        {
            Arc::make_mut(&mut run.cells)[position].clone_from(text);
        }
    }
    Ok(())
}

/// Gives the study new recordings, and changes those cells whose recorded value they change. So a cell that the user
/// has typed over stays until its own recording changes.
pub(in crate::study) fn apply(study: &mut Study, mut new: Recordings) -> Result<()> {
    new.check()?;
    let old = std::mem::take(&mut study.recordings);
    let table = &mut study.table;
    let before = old.written(table);
    new.bind(&old, table)?;
    let after = new.written(table);
    let mut covered = old.covered.clone();
    for &(key @ (run, column), _) in before.cells().chain(after.cells()) {
        let position = table.position(column);
        let Some((run, position)) = table
            .runs
            .iter_mut()
            .find(|other| other.id == run)
            .zip(position)
        else {
            continue;
        };
        match after.get(key) {
            Some(text) if before.get(key) != Some(text) => {
                let earlier =
                    std::mem::replace(&mut Arc::make_mut(&mut run.cells)[position], text.clone());
                if before.get(key).is_none() && !earlier.is_empty() {
                    covered.push((key, earlier));
                }
            }
            None if before.get(key) == Some(&run.cells[position]) => {
                let earlier = covered.iter().find(|(place, _)| *place == key);
                Arc::make_mut(&mut run.cells)[position] =
                    earlier.map(|(_, text)| text.clone()).unwrap_or_default();
            }
            _ => {}
        }
    }
    covered.retain(|(place, _)| after.get(*place).is_some());
    new.covered = covered;
    for gone in old
        .filled()
        .filter(|old| old.is_added && new.filled().all(|filled| filled.id != old.id))
    {
        if is_empty(&study.table, gone.id) {
            columns::apply(study, gone.id, ColumnEdit::Remove)?;
        }
    }
    let measures = |meaning| {
        new.channels
            .iter()
            .any(|c| c.is_used && c.meaning == Some(meaning))
    };
    let has_plane = measures(Meaning::ForceX)
        && measures(Meaning::ForceY)
        && !measures(Meaning::TangentialForce);
    let known = if has_plane {
        Some(MillingForce::MeanResultant)
    } else {
        measures(Meaning::TangentialForce).then_some(MillingForce::MeanTangential)
    };
    // The columns hold means, so a milling study need not be asked which force it has.
    if known.is_some()
        && before.0 != after.0
        && (study.setup.force_is.is_none() || old.channels != new.channels)
    {
        study.setup.force_is = known;
        study.setup.is_force_assumed = false;
    }
    study.recordings = new;
    Ok(())
}
