//! A recording seen from afar: thinned, and smoothed until teeth and mains hum are gone.

use std::ops::Range;

use super::channel::{Channel, watched};
use super::cut::Line;
use super::spectrum::{Spectrum, fundamental};
use super::{average, quantile};
use crate::stats::extent;
use crate::table::Meaning;

const MOST_POINTS: usize = 1 << 14;
/// Teeth pass more often than this, in Hz, and cuts follow each other less often.
const SLOWEST_TOOTH: f64 = 1.5;

pub(super) struct Outline<'a> {
    /// The samples that one point stands for.
    pub block: usize,
    /// The points over which it is smoothed.
    pub width: usize,
    /// The indices of the channels that show the cuts, the one with the widest range first. All are in its unit.
    pub watched: Vec<usize>,
    /// One for each of those.
    pub curves: Vec<Vec<f64>>,
    /// The channel with the widest range.
    pub lead: &'a Channel,
}

/// The mean over `width` points around each. At the ends the window stays inside.
fn boxcar(points: &[f64], width: f64) -> Vec<f64> {
    let length = points.len() as f64;
    let width = width.clamp(1.0, length);
    let mut sums = vec![0.0];
    for point in points {
        sums.push(sums[sums.len() - 1] + point);
    }
    let sum_to = |place: f64| {
        let whole = (place as usize).min(points.len() - 1);
        sums[whole] + (place - whole as f64) * points[whole]
    };
    let mean = |index: usize| {
        let start = (index as f64 + 0.5 - width / 2.0).clamp(0.0, length - width);
        (sum_to(start + width) - sum_to(start)) / width
    };
    (0..points.len()).map(mean).collect()
}

/// The median of `span` points around each, which keeps steps and drops spikes.
fn running_median(points: &[f64], span: usize) -> Vec<f64> {
    let median = |index: usize| {
        let start = index.saturating_sub(span / 2);
        let end = (index + span / 2 + 1).min(points.len());
        quantile(
            points[start..end].iter().copied().step_by(span / 15 + 1),
            0.5,
        )
    };
    (0..points.len()).map(median).collect()
}

/// The strongest frequency that repeats within the cuts, and the strongest that is no harmonic of it.
fn ripples(thinned: &[Vec<f32>], rate: f64) -> Vec<f64> {
    let spectrum = Spectrum::of(&thinned.iter().map(Vec::as_slice).collect::<Vec<_>>(), rate);
    // The cuts' own edges give amplitudes that fall as 1/f.
    let slow = spectrum
        .amplitudes
        .iter()
        .take((SLOWEST_TOOTH / spectrum.step) as usize + 1);
    let edges = slow
        .enumerate()
        .map(|(bin, amplitude)| amplitude * bin as f64 * spectrum.step);
    let of_edges = edges.fold(0.0, f64::max);
    let mut lines = spectrum.lines();
    lines.retain(|line| line.hz >= SLOWEST_TOOTH && line.amplitude * line.hz > 2.0 * of_edges);
    let Some(first) = fundamental(&lines) else {
        return vec![];
    };
    let is_apart = |line: &&Line| (line.hz / first - (line.hz / first).round()).abs() > 0.05;
    let second = lines.iter().find(is_apart).map(|line| line.hz);
    [first].into_iter().chain(second).collect()
}

pub(super) fn range_of(points: &[f64]) -> f64 {
    extent(points.iter().copied()).map_or(0.0, |(low, high)| high - low)
}

impl<'a> Outline<'a> {
    pub fn of(channels: &'a [Channel], rate: f64) -> Self {
        let watched = watched(channels);
        let length = channels[0].samples.len();
        let block = length.div_ceil(MOST_POINTS);
        let thin = |&index: &usize| -> Vec<f32> {
            let blocks = channels[index].samples.chunks_exact(block);
            blocks.map(|block| average(block) as f32).collect()
        };
        let thinned: Vec<Vec<f32>> = watched.iter().map(thin).collect();
        let points = thinned[0].len() as f64;
        let rate = rate / block as f64;
        // A hundredth of a short recording. A long one may hold many cuts, and gets less.
        let usual = (0.25 * rate).clamp(points / 500.0, points / 100.0);
        let whole_periods =
            |hz: f64, wanted: f64| (wanted * hz / rate).round().max(1.0) * rate / hz;
        let widths = match ripples(&thinned, rate)[..] {
            [first, second] => vec![
                whole_periods(first, usual),
                whole_periods(second, usual / 2.0),
            ],
            [only] => vec![whole_periods(only, usual)],
            _ => vec![usual],
        };
        let smooth = |(&index, thinned): (&usize, &Vec<f32>)| {
            let mut curve: Vec<f64> = thinned.iter().map(|&point| point.into()).collect();
            if channels[index].meaning == Some(Meaning::Power) {
                // The spindle's start and stop spike above the cut, for a second or two.
                let span = (4.0 * rate).min(points / 10.0).max(9.0 / block as f64);
                curve = running_median(&curve, span.min(points / 4.0) as usize);
            }
            widths
                .iter()
                .fold(curve, |curve, &width| boxcar(&curve, width))
        };
        let mut curves: Vec<(usize, Vec<f64>)> = watched
            .iter()
            .copied()
            .zip(watched.iter().zip(&thinned).map(smooth))
            .collect();
        let size = |(index, curve): &(usize, Vec<f64>)| {
            let channel = &channels[*index];
            range_of(curve)
                * channel
                    .meaning
                    .and_then(|m| m.scale(&channel.unit))
                    .unwrap_or(1.0)
        };
        let widest =
            (0..curves.len()).max_by(|&a, &b| size(&curves[a]).total_cmp(&size(&curves[b])));
        curves.swap(0, widest.unwrap_or(0));
        let lead = &channels[curves[0].0];
        // Channels of unknown kinds cannot be added up.
        curves.truncate(if lead.is_force() { usize::MAX } else { 1 });
        curves.retain(|(index, _)| channels[*index].unit == lead.unit);
        let (watched, curves) = curves.into_iter().unzip();
        Self {
            block,
            width: widths.iter().copied().fold(1.0, f64::max).ceil() as usize,
            watched,
            curves,
            lead,
        }
    }

    pub fn len(&self) -> usize {
        self.curves[0].len()
    }

    pub fn is_power(&self) -> bool {
        self.lead.meaning == Some(Meaning::Power)
    }

    /// The samples behind some points.
    pub fn samples(&self, points: &Range<usize>) -> Range<usize> {
        points.start * self.block..points.end * self.block
    }

    /// The standard deviation of the lead channel's own samples behind some points.
    pub fn scatter(&self, points: &Range<usize>) -> f64 {
        let samples = &self.lead.samples[self.samples(points)];
        let mean = average(samples);
        let mut squares = 0.0;
        for &sample in samples {
            squares += (f64::from(sample) - mean).powi(2);
        }
        (squares / samples.len().max(1) as f64).sqrt()
    }

    /// The usual step of a curve from one smoothing window to the next.
    pub fn noise(&self, curve: &[f64]) -> f64 {
        let pairs = curve.iter().zip(curve.iter().skip(self.width));
        // For normal noise this is the median step, and the edges of many cuts raise it less.
        let step = 2.1 * quantile(pairs.map(|(early, late)| (late - early).abs()), 0.25);
        if !self.is_power() {
            return step;
        }
        // A running median has flat stretches, and a meter shows only whole steps of its last digit.
        let jumps = || {
            self.lead
                .samples
                .windows(2)
                .map(|pair| f64::from(pair[1] - pair[0]).abs())
        };
        let scatter = quantile(jumps().take(MOST_POINTS), 0.5)
            / (self.width as f64 * self.block as f64).sqrt();
        let digit = jumps()
            .filter(|jump| *jump > 0.0)
            .fold(f64::INFINITY, f64::min);
        step.max(scatter / 2.0)
            .max(digit.min(self.largest() / 10.0) / 10.0)
    }

    /// The greatest size of the lead curve.
    pub fn largest(&self) -> f64 {
        self.curves[0]
            .iter()
            .fold(0.0, |most, point| point.abs().max(most))
    }
}
