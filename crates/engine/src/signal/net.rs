//! A channel's samples less its baseline, and their statistics over a window.

use super::channel::Channel;
use super::layout::Place;
use super::outline::range_of;
use super::{average, quantile, rounded};
use crate::table::Meaning;
use std::ops::Range;

const CYCLE_POINTS: usize = 48;

/// The line that a channel would follow if nothing were cut.
#[derive(Clone, Copy, Default)]
pub(super) struct Baseline {
    /// At the first sample.
    level: f64,
    /// For each sample.
    slope: f64,
}

/// A channel's level over some air. The weights fall to 0 at both ends, so that hum of any frequency cancels.
pub(super) fn air_level(channel: &Channel, span: &Range<usize>) -> f64 {
    let samples = &channel.samples[span.clone()];
    if channel.meaning == Some(Meaning::Power) {
        let some = samples.iter().step_by(samples.len() / 2000 + 1);
        return quantile(some.map(|&sample| sample.into()), 0.5);
    }
    let mut sum = 0.0;
    let mut weights = 0.0;
    // The weight changes so slowly that a block of samples can share it.
    let block = samples.len() / 4096 + 1;
    for (index, part) in samples.chunks(block).enumerate() {
        let share = ((index * block) as f64 + part.len() as f64 / 2.0) / samples.len() as f64;
        let weight = (share * (1.0 - share)).powi(2) * part.len() as f64;
        sum += weight * average(part);
        weights += weight;
    }
    sum / weights
}

pub(super) fn air_levels(channel: &Channel, place: &Place) -> Vec<f64> {
    place
        .air
        .iter()
        .map(|span| air_level(channel, span))
        .collect()
}

impl Baseline {
    /// Through the air on each side of a cut, or level with the one side.
    pub fn of(channel: &Channel, place: &Place) -> Option<Self> {
        let middle = |span: &Range<usize>| (span.start + span.end - 1) as f64 / 2.0;
        let before = place.air.first()?;
        let level = air_level(channel, before);
        let slope = place.air.get(1).map_or(0.0, |after| {
            (air_level(channel, after) - level) / (middle(after) - middle(before))
        });
        Some(Self {
            level: level - slope * middle(before),
            slope,
        })
    }

    pub fn at(self, sample: usize) -> f64 {
        self.level + self.slope * sample as f64
    }
}

/// A channel's samples in a window, less a baseline.
pub(super) struct Net<'a> {
    pub(super) samples: &'a [f32],
    pub(super) window: Range<usize>,
    pub(super) baseline: Baseline,
}

impl Net<'_> {
    fn at(&self, sample: usize) -> f64 {
        f64::from(self.samples[sample]) - self.baseline.at(sample)
    }

    pub(super) fn mean(&self, span: Range<usize>) -> f64 {
        let ends = [span.start, span.end.max(1) - 1].map(|sample| self.baseline.at(sample));
        average(&self.samples[span]) - average(&ends)
    }

    /// The RMS, and the mean of the largest size in each `period` of samples.
    pub(super) fn sizes(&self, period: f64) -> (f64, f64) {
        let periods = ((self.window.len() as f64 + 0.5) / period).max(1.0) as usize;
        let edge = |index: usize| {
            (self.window.start + (index as f64 * period).round() as usize).min(self.window.end)
        };
        let mut squares = 0.0;
        let mut peaks = 0.0;
        // What is left after the last whole period has no peak of its own.
        for index in 0..=periods {
            let span = edge(index)..if index < periods {
                edge(index + 1)
            } else {
                self.window.end
            };
            let mut level = self.baseline.at(span.start);
            let mut largest = 0.0;
            for &sample in &self.samples[span] {
                let square = (f64::from(sample) - level).powi(2);
                level += self.baseline.slope;
                squares += square;
                largest = if square > largest { square } else { largest };
            }
            peaks += if index < periods { largest.sqrt() } else { 0.0 };
        }
        (
            (squares / self.window.len() as f64).sqrt(),
            peaks / periods as f64,
        )
    }

    /// The range of the means over about five parts of the window, each of whole periods.
    pub(super) fn unevenness(&self, period: f64) -> f64 {
        let part = (self.window.len() as f64 / 5.0 / period).floor().max(1.0) * period;
        let edge = |index: usize| self.window.start + (index as f64 * part) as usize;
        let parts = 0..(self.window.len() as f64 / part) as usize;
        let means: Vec<f64> = parts
            .map(|index| self.mean(edge(index)..edge(index + 1).min(self.window.end)))
            .collect();
        range_of(&means)
    }

    /// The mean course of up to 16 periods from the middle of the window.
    pub(super) fn cycle(&self, period: f64) -> Vec<f32> {
        let periods = (((self.window.len() - 1) as f64 / period) as usize).min(16);
        let start = self.window.start as f64
            + (self.window.len() as f64 - 1.0 - periods as f64 * period) / 2.0;
        let point = |index: usize| {
            let in_period = |turn: usize| {
                let place = start + (turn as f64 + index as f64 / CYCLE_POINTS as f64) * period;
                let sample = (place as usize).min(self.window.end - 2);
                let share = place - sample as f64;
                self.at(sample) * (1.0 - share) + self.at(sample + 1) * share
            };
            rounded((0..periods).map(in_period).sum::<f64>() / periods as f64, 4) as f32
        };
        (0..CYCLE_POINTS)
            .filter(|_| periods > 0)
            .map(point)
            .collect()
    }

    /// Whether an extreme value fills over 1 % of the window and is five times as frequent as each of the next three.
    pub(super) fn is_clipped(&self, rms: f64, has_noisy_air: bool) -> bool {
        /// So many show a share of 1 % as surely as all would.
        const MOST_SAMPLES: usize = 1 << 17;
        let all = self.samples[self.window.clone()].iter().copied();
        let samples: Vec<f32> = all.step_by(self.window.len() / MOST_SAMPLES + 1).collect();
        let mut seen: Vec<f32> = Vec::new();
        let has_many_values = samples.iter().any(|sample| {
            if !seen.contains(sample) {
                seen.push(*sample);
            }
            seen.len() > 20
        });
        let at_end = |sign: f32| {
            // The four outermost values, each with its count.
            let mut outermost = [(f32::NEG_INFINITY, 0usize); 4];
            for value in samples.iter().map(|sample| sample * sign) {
                let Some(rank) = (value >= outermost[3].0)
                    .then(|| outermost.iter().position(|(known, _)| value >= *known))
                    .flatten()
                else {
                    continue;
                };
                if outermost[rank].0 != value {
                    outermost[rank..].rotate_right(1);
                    outermost[rank] = (value, 0);
                }
                outermost[rank].1 += 1;
            }
            let [(extreme, count), rest @ ..] = outermost;
            // Between two teeth a force rests at its baseline, which is no clipping.
            let is_far_out =
                (f64::from(extreme * sign) - self.baseline.at(self.window.start)).abs() > 0.5 * rms;
            let is_telling = has_many_values || has_noisy_air && 2 * count > samples.len();
            is_telling
                && is_far_out
                && 100 * count > samples.len()
                && count >= 5
                && rest.iter().all(|(_, next)| count >= 5 * next)
        };
        at_end(1.0) || at_end(-1.0)
    }
}
