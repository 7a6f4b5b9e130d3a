//! The values of a cut over its window.

use std::ops::Range;

use super::channel::Channel;
use super::cut::{Cut, Line, Trace, Values};
use super::layout::Place;
use super::net::{Baseline, Net, air_level, air_levels};
use super::spectrum::{Spectrum, fundamental, is_mains};
use super::{Recording, average, rounded};
use crate::Result;
use crate::base::refuse;
use crate::format::{count, short};
use crate::table::Meaning;

const THUMBNAIL_SPANS: usize = 64;
const MOST_LINES: usize = 10;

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
