//! The recordings behind a study's results, and how they fill the run table.

mod channel;
mod filling;

pub(super) use filling::{apply, edit_column};

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::base::refuse;
use crate::signal::{Cut, Values, rounded};
use crate::sort::Sort;
use crate::stats::mean;
use crate::table::{Cell, Column, ColumnId, Meaning, RunId, Table, is_default};

/// What the study keeps of its recordings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Recordings {
    /// What each channel is, once for all files.
    pub channels: Vec<ChannelUse>,
    /// Whether each channel's peak gets a column beside its mean.
    #[serde(skip_serializing_if = "is_default")]
    pub with_peak: bool,
    /// The same for its RMS.
    #[serde(skip_serializing_if = "is_default")]
    pub with_rms: bool,
    /// Every cut of every file.
    pub takes: Vec<Arc<Take>>,
    /// What stood in a cell before a recording filled it. It comes back when the recording goes.
    #[serde(skip_serializing_if = "is_default")]
    covered: Vec<(Place, String)>,
}

/// One cut of one file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Take {
    /// The file's name.
    pub file: String,
    /// Which of the file's cuts it is, from 1; `None` for the only one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub number: Option<usize>,
    /// The run whose results it gives.
    #[serde(default, skip_serializing_if = "is_default")]
    pub run: Option<RunId>,
    /// Its window and its values.
    pub cut: Cut,
}

/// What becomes of the channels with one name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ChannelUse {
    /// As in the files.
    pub name: String,
    /// Whether it fills a column.
    pub is_used: bool,
    /// The quantity that it measures, if that is known.
    #[serde(default, skip_serializing_if = "is_default")]
    pub meaning: Option<Meaning>,
    /// What its values are multiplied by; below 0 to reverse them.
    pub scale: f64,
    /// The column that was chosen for its mean, of several that would suit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub chosen: Option<ColumnId>,
    /// Where its mean, peak and RMS go.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) columns: [Option<Filled>; 3],
}

/// A column that a channel fills.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Filled {
    pub id: ColumnId,
    /// Whether it was added for the channel, and so goes with it.
    is_added: bool,
}

/// A cell of the table.
type Place = (RunId, ColumnId);

/// The texts that recordings give, in the order of their places.
pub(crate) struct Written(Vec<(Place, String)>);

impl Written {
    pub fn get(&self, place: Place) -> Option<&String> {
        let index = self
            .0
            .binary_search_by_key(&place, |(place, _)| *place)
            .ok()?;
        self.cells().nth(index).map(|(_, text)| text)
    }

    pub fn cells(&self) -> impl Iterator<Item = &(Place, String)> {
        self.0.iter()
    }
}

/// Whether the table has this column, with nothing in it.
fn is_empty(table: &Table, column: ColumnId) -> bool {
    let position = table.position(column);
    position.is_some_and(|position| table.cells(position).all(|cell| cell == Cell::Missing))
}

impl Take {
    /// Its file's name, with its number if the file has several cuts.
    pub fn title(&self) -> String {
        match self.number {
            Some(number) => format!("{}, cut {number}", self.file),
            None => self.file.clone(),
        }
    }

    pub(crate) fn values(&self, channel: &str) -> Option<&Values> {
        self.cut
            .channels
            .iter()
            .find(|values| values.name == channel)
    }
}

impl Recordings {
    /// Adds a file's cuts in place of any earlier ones of that name, and takes up its new channels.
    pub(crate) fn put(&mut self, file: &str, takes: Vec<Take>) {
        self.takes.retain(|take| take.file != file);
        let channels = takes.first().map_or(&[][..], |take| &take.cut.channels);
        let is_load =
            |values: &Values| ChannelUse::meanings().any(|meaning| values.meaning == Some(meaning));
        let has_loads = channels.iter().any(is_load);
        for values in channels {
            if self.channels.iter().any(|known| known.name == values.name) {
                continue;
            }
            // Of three channels in newtons with no telling names, none is known to be the force.
            let twins = channels
                .iter()
                .filter(|other| other.meaning == values.meaning)
                .count();
            self.channels.push(ChannelUse {
                name: values.name.clone(),
                is_used: is_load(values)
                    || !has_loads && values.meaning != Some(Meaning::SpindleSpeed),
                meaning: values.meaning.filter(|_| is_load(values) && twins == 1),
                scale: 1.0,
                chosen: None,
                columns: [None; 3],
            });
        }
        self.takes.extend(takes.into_iter().map(Arc::new));
    }

    /// The first file's values of a channel.
    pub fn sample(&self, channel: &ChannelUse) -> Option<&Values> {
        self.takes
            .iter()
            .find_map(|take| take.values(&channel.name))
    }

    /// The takes of a run.
    pub(crate) fn of_run(&self, run: RunId) -> impl Iterator<Item = &Take> {
        self.takes
            .iter()
            .map(|take| &**take)
            .filter(move |take| take.run == Some(run))
    }

    /// The cells that the takes give. Several of one run fill its repeated readings, or else are averaged.
    pub(crate) fn written(&self, table: &Table) -> Written {
        let mut numbers: Vec<(Place, f64)> = Vec::new();
        for channel in &self.channels {
            for (statistic, filled) in channel.columns.iter().enumerate() {
                let Some(first) = filled.and_then(|filled| table.column(filled.id)) else {
                    continue;
                };
                let is_reading = |other: &&Column| {
                    other.id == first.id
                        || first.reading_of.is_some() && other.reading_of == first.reading_of
                };
                let readings: Vec<&Column> = table.columns.iter().filter(is_reading).collect();
                let mut earlier: Vec<RunId> = Vec::new();
                for take in &self.takes {
                    let Some((run, values)) = take.run.zip(take.values(&channel.name)) else {
                        continue;
                    };
                    let repeats = earlier.iter().filter(|other| **other == run).count();
                    let column = readings[repeats % readings.len()];
                    earlier.push(run);
                    let factor = channel.factor(values, column);
                    let value = [
                        values.mean * factor,
                        values.peak * factor.abs(),
                        values.rms * factor.abs(),
                    ];
                    numbers.push(((run, column.id), value[statistic]));
                }
            }
        }
        numbers.order_by_key(|(place, _)| *place);
        let text = |same: &[(Place, f64)]| {
            let (place @ (_, column), _) = same[0];
            let values: Vec<f64> = same.iter().map(|(_, value)| *value).collect();
            Some((
                place,
                table.column(column)?.write(rounded(mean(&values), 5)),
            ))
        };
        Written(
            numbers
                .chunk_by(|(a, _), (b, _)| a == b)
                .filter_map(text)
                .collect(),
        )
    }

    /// Parts the takes from their runs and columns, for a table that has others.
    pub(super) fn release(&mut self) {
        self.covered.clear();
        for take in &mut self.takes {
            Arc::make_mut(take).run = None;
        }
        for channel in &mut self.channels {
            channel.columns = [None; 3];
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.takes.iter().any(|take| !take.cut.is_sound()) {
            refuse!(
                "A recording in this study is damaged. Open an undamaged copy, or the run table."
            );
        }
        let is_sound = |channel: &&ChannelUse| (1e-12..=1e12).contains(&channel.scale.abs());
        if let Some(channel) = self.channels.iter().find(|channel| !is_sound(channel)) {
            refuse!(
                "The scale of {} must be a number other than 0, such as 1 or 500.",
                channel.name
            );
        }
        Ok(())
    }

    /// Gives each statistic that is wanted a column, and takes the column of each that is not.
    fn bind(&mut self, old: &Self, table: &mut Table) -> Result<()> {
        let samples: Vec<Option<Values>> = self
            .channels
            .iter()
            .map(|channel| self.sample(channel).cloned())
            .collect();
        let wanted = [true, self.with_peak, self.with_rms];
        for (channel, sample) in self.channels.iter_mut().zip(&samples) {
            let is_same = |other: &&ChannelUse| {
                other.name == channel.name
                    && other.meaning == channel.meaning
                    && other.chosen == channel.chosen
            };
            let before = old
                .channels
                .iter()
                .find(is_same)
                .map_or([None; 3], |old| old.columns);
            let is_used = channel.is_used && sample.is_some();
            channel.columns = std::array::from_fn(|statistic| {
                before[statistic].filter(|filled| {
                    is_used && wanted[statistic] && table.column(filled.id).is_some()
                })
            });
        }
        let mut taken: Vec<ColumnId> = self.filled().map(|filled| filled.id).collect();
        for (channel, sample) in self.channels.iter_mut().zip(&samples) {
            let Some(sample) = sample.as_ref().filter(|_| channel.is_used) else {
                continue;
            };
            for statistic in (0..3).filter(|&statistic| wanted[statistic]) {
                if channel.columns[statistic].is_none() {
                    let mut filled = channel.bind(statistic, sample, &taken, table)?;
                    filled.is_added |= old
                        .filled()
                        .any(|other| other.id == filled.id && other.is_added);
                    taken.push(filled.id);
                    channel.columns[statistic] = Some(filled);
                }
            }
        }
        let mut has_sample = samples.iter().map(Option::is_some);
        self.channels.retain(|_| has_sample.next() == Some(true));
        Ok(())
    }

    fn filled(&self) -> impl Iterator<Item = Filled> {
        self.channels
            .iter()
            .flat_map(|channel| channel.columns)
            .flatten()
    }
}
