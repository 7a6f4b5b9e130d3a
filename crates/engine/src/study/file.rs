//! The study file: versioned JSON. `docs/study-file.md` describes it.

use serde::{Deserialize, Serialize};

use super::edit::{check_confidence, check_model};
use super::{Grey, Study};
use crate::error::refuse;
use crate::sort::unique;
use crate::table::Table;
use crate::{Error, Result, limits};

const FORMAT: &str = "chipfit-study";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct File<S> {
    format: String,
    version: u32,
    study: S,
}

/// Whether text is meant as a study file, sound or not, and so must not be read as a table.
pub(crate) fn looks_like_study(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().starts_with('{')
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("This is not a whole Chipfit study file ({cause}). Open an undamaged copy, or the run table."))
}

impl Study {
    /// The study file, with one line for each column and run.
    pub fn to_json(&self) -> String {
        let file = File { format: FORMAT.into(), version: VERSION, study: self };
        let mut text = String::new();
        // Every key is a string and every number finite, so this cannot fail.
        write_json(&serde_json::to_value(file).unwrap_or_default(), 0, &mut text);
        text + "\n"
    }

    pub fn from_json(text: &str) -> Result<Study> {
        let text = text.trim_start_matches('\u{feff}');
        // The version is read first, so that a newer file is refused by name and not by its first new key.
        let head: File<Option<serde::de::IgnoredAny>> = serde_json::from_str(text).map_err(damaged)?;
        if head.format != FORMAT || head.version == 0 {
            return Err(damaged("its format is not chipfit-study"));
        }
        if head.version > VERSION {
            refuse!(
                "This study is in file version {}, and this Chipfit reads up to version {VERSION}. Open it in a newer \
                 Chipfit.",
                head.version
            );
        }
        let study = serde_json::from_str::<File<Study>>(text).map_err(damaged)?.study;
        study.room.iter().chain([&study.table]).try_for_each(check_table)?;
        study.setup.values.iter().try_for_each(|(key, value)| key.check(*value))?;
        study.models.iter().try_for_each(|(_, spec)| check_model(spec))?;
        study.grey.iter().try_for_each(Grey::check)?;
        study.aims.check()?;
        check_confidence(study.confidence())?;
        Ok(study)
    }
}

fn check_table(table: &Table) -> Result<()> {
    limits::check_table(table.runs.len(), table.columns.len())?;
    if let Some(run) = table.runs.iter().position(|run| run.cells.len() != table.columns.len()) {
        return Err(damaged(format!("run {} does not have one cell for each column", run + 1)));
    }
    let columns = unique(table.columns.iter().map(|column| column.id.0));
    let runs = unique(table.runs.iter().map(|run| run.id.0));
    let unique = columns.len() == table.columns.len() && runs.len() == table.runs.len();
    if !unique || columns.iter().chain(&runs).any(|id| *id > table.next_id) {
        return Err(damaged("its ids are not unique, or exceed next_id"));
    }
    if table.columns.iter().any(|column| column.coding.is_some_and(|(low, high)| low >= high)) {
        return Err(damaged("a coding's low value is not below its high value"));
    }
    Ok(())
}

/// Indents the outer levels, and keeps each item of a list on one line.
fn write_json(value: &serde_json::Value, depth: usize, text: &mut String) {
    use serde_json::Value;
    let (items, brackets): (Vec<(Option<&String>, &Value)>, _) = match value {
        Value::Object(map) if !map.is_empty() => {
            (map.iter().map(|(key, value)| (Some(key), value)).collect(), ['{', '}'])
        }
        Value::Array(items) if !items.is_empty() => (items.iter().map(|item| (None, item)).collect(), ['[', ']']),
        _ => return text.push_str(&value.to_string()),
    };
    text.push(brackets[0]);
    for (index, (key, item)) in items.into_iter().enumerate() {
        text.push_str(if index == 0 { "\n" } else { ",\n" });
        text.push_str(&" ".repeat(depth + 1));
        if let Some(key) = key {
            text.push_str(&format!("{}: ", Value::from(key.as_str())));
            write_json(item, depth + 1, text);
        } else {
            text.push_str(&item.to_string());
        }
    }
    text.push_str(&format!("\n{}{}", " ".repeat(depth), brackets[1]));
}
