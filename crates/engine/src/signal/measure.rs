//! The values of a cut over its window.

use std::ops::Range;

use super::channel::Channel;
use super::cut::{Cut, Line, Trace, Values};
use super::layout::Place;
use super::outline::range_of;
use super::spectrum::{Spectrum, fundamental, is_mains};
use super::{Recording, average, quantile, rounded};
use crate::Result;
use crate::base::refuse;
use crate::format::{count, short};
use crate::table::Meaning;

const THUMBNAIL_SPANS: usize = 64;
const CYCLE_POINTS: usize = 48;
const MOST_LINES: usize = 10;

/// The line that a channel would follow if nothing were cut.
#[derive(Clone, Copy, Default)]
pub(super) struct Baseline {
    /// At the first sample.
    level: f64,
    /// For each sample.
    slope: f64,
}

/// A channel's level over some air. The weights fall to 0 at both ends, so that hum of any frequency cancels.
fn air_level(channel: &Channel, span: &Range<usize>) -> f64 {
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

fn air_levels(channel: &Channel, place: &Place) -> Vec<f64> {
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
struct Net<'a> {
    samples: &'a [f32],
    window: Range<usize>,
    baseline: Baseline,
}

impl Net<'_> {
    fn at(&self, sample: usize) -> f64 {
        f64::from(self.samples[sample]) - self.baseline.at(sample)
    }

    fn mean(&self, span: Range<usize>) -> f64 {
        let ends = [span.start, span.end.max(1) - 1].map(|sample| self.baseline.at(sample));
        average(&self.samples[span]) - average(&ends)
    }

    /// The RMS, and the mean of the largest size in each `period` of samples.
    fn sizes(&self, period: f64) -> (f64, f64) {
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
    fn unevenness(&self, period: f64) -> f64 {
        let part = (self.window.len() as f64 / 5.0 / period).floor().max(1.0) * period;
        let edge = |index: usize| self.window.start + (index as f64 * part) as usize;
        let parts = 0..(self.window.len() as f64 / part) as usize;
        let means: Vec<f64> = parts
            .map(|index| self.mean(edge(index)..edge(index + 1).min(self.window.end)))
            .collect();
        range_of(&means)
    }

    /// The mean course of up to 16 periods from the middle of the window.
    fn cycle(&self, period: f64) -> Vec<f32> {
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
    fn is_clipped(&self, rms: f64, has_noisy_air: bool) -> bool {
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

impl Recording {
    pub(crate) fn cut_count(&self) -> usize {
        self.layout.places.len()
    }

    /// Each cut over its steady window. `speeds` has the spindle speed of each in rpm, or one for all, or none.
    pub fn cuts(&self, speeds: &[Option<f64>]) -> Vec<Cut> {
        let rpm = |index: usize| *speeds.get(if speeds.len() == 1 { 0 } else { index })?;
        let cut = |index: usize| self.measure(index, None, rpm(index));
        (0..self.layout.places.len()).map(cut).collect()
    }

    /// The values from `start` to `end`, in seconds, less the baseline of the nearest cut.
    pub fn cut_between(&self, start: f64, end: f64, rpm: Option<f64>) -> Result<Cut> {
        let window = self.between(start, end);
        if window.len() < 2 {
            let (first, last) = self.span();
            refuse!(
                "The window from {} to {} s holds fewer than two samples. Choose one between {} and {} s.",
                short(start),
                short(end),
                short(first),
                short(last)
            );
        }
        let (first, last) = self.span();
        Ok(Cut {
            start: start.max(first),
            end: end.min(last),
            ..self.measure(self.layout.place_of(&window), Some(window), rpm)
        })
    }

    /// The samples from one time to another, both included.
    pub(super) fn between(&self, start: f64, end: f64) -> Range<usize> {
        let slack = 0.01 / self.axis.rate;
        let before = |time: f64| self.axis.samples_before(time, self.len());
        before(start - slack)..before(end + slack).max(before(start - slack))
    }

    fn spectrum(&self, span: &Range<usize>) -> Spectrum {
        let of_channel = |&index: &usize| &self.channels[index].samples[span.clone()];
        let watched: Vec<&[f32]> = self.layout.watched.iter().map(of_channel).collect();
        Spectrum::of(&watched, self.axis.rate)
    }

    /// Those of `lines` that come from cutting, and not from the mains or the idling machine.
    fn of_cutting(&self, lines: &[Line], place: &Place, resolution: f64) -> Vec<Line> {
        let longest_air = place.air.iter().max_by_key(|span| span.len());
        let air = longest_air
            .map(|span| self.spectrum(&(span.start..span.end.min(span.start + (1 << 15)))));
        let is_background = |line: &Line| match &air {
            Some(air) => air.near(line.hz) > 0.5 * line.amplitude,
            None => lines.len() == 1 && is_mains(line.hz, resolution),
        };
        let shortened = |line: &Line| Line {
            hz: rounded(line.hz, 6),
            amplitude: rounded(line.amplitude, 3),
        };
        lines
            .iter()
            .filter(|line| !is_background(line))
            .take(MOST_LINES)
            .map(shortened)
            .collect()
    }

    /// `chosen` is the user's window, which is taken as it is.
    fn measure(&self, index: usize, chosen: Option<Range<usize>>, rpm: Option<f64>) -> Cut {
        let place = &self.layout.places[index];
        let rate = self.axis.rate;
        let is_moved = chosen.is_some();
        let mut window = chosen.unwrap_or(place.steady.clone());
        let spectrum = self.spectrum(&window);
        let all_lines = spectrum.lines();
        let lines = self.of_cutting(&all_lines, place, spectrum.resolution);
        let period = fundamental(&all_lines).map(|hz| rate / hz);
        if let Some(period) = period.filter(|_| !is_moved) {
            let whole = ((window.len() as f64 / period).floor() * period).round() as usize;
            window.end = window.start + whole.clamp(1, window.len());
        }
        let length = window.len() as f64;
        let tooth_period = fundamental(&lines).map(|hz| rate / hz);
        let revolution = rpm
            .map(|rpm| 60.0 * rate / rpm)
            .filter(|samples| (2.0..=length).contains(samples));
        let peak_period = revolution
            .or(tooth_period)
            .or(period)
            .unwrap_or(length / 10.0)
            .max(1.0);

        let net = |channel| self.net(channel, place, &window);
        let mut channels: Vec<Values> = (self.channels.iter())
            .map(|channel| self.values(channel, place, &net(channel), peak_period))
            .collect();
        let squares: f64 = self
            .layout
            .watched
            .iter()
            .map(|&index| channels[index].rms.powi(2))
            .sum();
        let pulses = lines
            .first()
            .is_some_and(|line| line.amplitude > 0.1 * squares.sqrt());
        if let Some(period) = tooth_period.filter(|period| pulses && *period >= 4.0) {
            for (values, channel) in channels
                .iter_mut()
                .zip(&self.channels)
                .filter(|(_, c)| !c.is_absolute())
            {
                values.cycle = net(channel).cycle(period);
            }
        }
        let lead = self.layout.watched[0];
        let change = net(&self.channels[lead]).unevenness(tooth_period.or(period).unwrap_or(1.0));
        let mut notes = self.notes.clone();
        if self.layout.touches > 0 && index == 0 {
            notes.push(format!(
                "Passed over as too short for a cut: {}.",
                count(self.layout.touches, "brief contact")
            ));
        }
        if !is_moved && 3 * window.len() < place.whole.len() {
            notes.push("The window holds under a third of the cut, which has more than one level.\nCheck that it is on the right one.".into());
        }
        Cut {
            start: self.shown_time(window.start),
            end: self.shown_time(window.end - 1),
            is_moved,
            rate,
            lead,
            trace: self.trace(lead, self.surroundings(index, &window), THUMBNAIL_SPANS),
            rpm,
            checksum: self.checksum(),
            lines,
            resolution: rounded(spectrum.resolution, 4),
            size: rounded(squares.sqrt(), 4),
            unevenness: rounded(change / channels[lead].rms.max(f64::MIN_POSITIVE), 2),
            is_air_far: self.layout.is_air_far,
            notes,
            channels,
        }
    }

    fn net<'a>(&self, channel: &'a Channel, place: &Place, window: &Range<usize>) -> Net<'a> {
        let baseline = if channel.is_absolute() {
            None
        } else {
            Baseline::of(channel, place)
        };
        Net {
            samples: &channel.samples,
            window: window.clone(),
            baseline: baseline.unwrap_or_default(),
        }
    }

    fn values(&self, channel: &Channel, place: &Place, net: &Net, peak_period: f64) -> Values {
        let (rms, peak) = net.sizes(peak_period);
        let levels = air_levels(channel, place);
        let is_noisy = |span: &Range<usize>| {
            channel.samples[span.clone()]
                .windows(2)
                .any(|pair| pair[0] != pair[1])
        };
        let is_power = channel.meaning == Some(Meaning::Power);
        let is_load = channel.is_force() || matches!(channel.meaning, None | Some(Meaning::Torque));
        let standby = self.layout.standby.as_ref().filter(|_| is_power);
        Values {
            name: channel.name.clone(),
            unit: channel.unit.clone(),
            meaning: channel.meaning,
            mean: rounded(net.mean(net.window.clone()), 7),
            peak: rounded(peak, 7),
            rms: rounded(rms, 7),
            air: (!levels.is_empty()).then(|| rounded(average(&levels), 5)),
            standby: standby.map(|span| rounded(air_level(channel, span), 5)),
            is_clipped: is_load
                && net.is_clipped(
                    rms,
                    channel.meaning.is_some() && place.air.iter().any(is_noisy),
                ),
            cycle: vec![],
        }
    }

    /// A sample's time, with no more decimals than tell it from the next.
    fn shown_time(&self, sample: usize) -> f64 {
        let scale = 10f64.powi(self.axis.rate.log10().ceil().max(0.0) as i32 + 2);
        (self.axis.time(sample) * scale).round() / scale
    }

    /// A cut with the air up to halfway to its neighbours, and with all of its window.
    fn surroundings(&self, index: usize, window: &Range<usize>) -> Range<usize> {
        let places = &self.layout.places;
        let whole = &places[index].whole;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| places[before].whole.end.midpoint(whole.start));
        let end = places
            .get(index + 1)
            .map_or(self.len(), |after| whole.end.midpoint(after.whole.start));
        start.min(window.start)..end.max(window.end)
    }

    pub(super) fn trace(&self, channel: usize, span: Range<usize>, most: usize) -> Trace {
        let samples = &self.channels[channel].samples[span.clone()];
        let spans = samples.len().min(most);
        let edge = |index: usize| (index as u64 * samples.len() as u64 / spans as u64) as usize;
        let ends = |index: usize| {
            let part = &samples[edge(index)..edge(index + 1)];
            let mut low = part[0];
            let mut high = part[0];
            for &sample in part {
                low = if sample < low { sample } else { low };
                high = if sample > high { sample } else { high };
            }
            (
                rounded(low.into(), 4) as f32,
                rounded(high.into(), 4) as f32,
            )
        };
        let (low, high) = (0..spans).map(ends).unzip();
        Trace {
            start: self.shown_time(span.start),
            end: self.shown_time(span.end - 1),
            low,
            high,
        }
    }

    fn checksum(&self) -> u32 {
        let some = self
            .channels
            .iter()
            .flat_map(|channel| channel.samples.iter().step_by(self.len() / 1000 + 1));
        let start = self.len() as u32 ^ (self.axis.rate as f32).to_bits();
        some.fold(start, |sum, sample| {
            sum.wrapping_mul(31).wrapping_add(sample.to_bits())
        })
    }
}
