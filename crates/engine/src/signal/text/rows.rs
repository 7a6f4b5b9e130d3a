//! Collects the rows of numbers, line by line.

use super::fields::split;
use super::plain::{Plain, is_line_end};
use super::shape::{Kind, Shape};
use crate::base::Decimal;
use crate::signal::axis::Stamps;

const DAY: f64 = 86_400.0;
const MOST_THREADS: usize = 4;

/// The field that holds the time.
#[derive(Clone, Copy)]
pub(super) struct TimeField {
    pub position: usize,
    /// The size of its unit.
    pub seconds: f64,
}

pub(super) struct Rows {
    shape: Shape,
    /// Whether commas and points are exchanged before parsing.
    swaps_marks: bool,
    /// `None` if some field is a clock or a text.
    plain: Option<Plain>,
    /// Room for the numbers of plain lines, one for each thread.
    batches: Vec<Vec<f64>>,
    time: Option<TimeField>,
    /// The position of each channel's field.
    positions: Vec<usize>,
    /// The last value of each field, which also stands in for one that is missing.
    values: Vec<f64>,
    /// What to add to a clock's time, so that it counts from the first row.
    clock_offset: Option<f64>,
    last_clock: f64,
    pub samples: Vec<Vec<f32>>,
    pub stamps: Stamps,
    pub skipped_lines: usize,
    pub missing_values: usize,
}

impl Rows {
    /// Makes room for `expected` rows.
    pub fn new(
        mut shape: Shape,
        time: Option<TimeField>,
        positions: Vec<usize>,
        expected: usize,
    ) -> Self {
        let swaps_marks = shape.mark == Decimal::Comma && shape.separator != b',';
        if swaps_marks {
            shape.mark = Decimal::Point;
        }
        let plain = Plain {
            separator: shape.separator,
            width: shape.kinds.len(),
        };
        // A browser reports no threads.
        let threads =
            std::thread::available_parallelism().map_or(1, |count| count.get().min(MOST_THREADS));
        Self {
            plain: shape
                .kinds
                .iter()
                .all(|kind| *kind == Kind::Number)
                .then_some(plain),
            batches: vec![vec![]; threads],
            values: vec![0.0; shape.kinds.len()],
            samples: positions
                .iter()
                .map(|_| Vec::with_capacity(expected))
                .collect(),
            shape,
            swaps_marks,
            time,
            positions,
            clock_offset: None,
            last_clock: 0.0,
            stamps: Stamps::new(),
            skipped_lines: 0,
            missing_values: 0,
        }
    }

    /// Takes whole lines.
    pub fn take(&mut self, text: &mut [u8]) {
        if self.swaps_marks {
            for byte in text.iter_mut() {
                // The two marks differ in one bit.
                *byte ^= u8::from(*byte | 2 == b'.') << 1;
            }
        }
        let mut batches = std::mem::take(&mut self.batches);
        let parts = in_parts(text, batches.len());
        let lengths = self.plain.map_or(vec![0; parts.len()], |plain| {
            parse_side_by_side(plain, &parts, &mut batches)
        });
        for ((part, length), batch) in parts.into_iter().zip(lengths).zip(&mut batches) {
            let mut rest = &part[length..];
            self.keep_rows(batch);
            while !rest.is_empty() {
                let end = rest
                    .iter()
                    .position(is_line_end)
                    .map_or(rest.len(), |end| end + 1);
                self.any_line(rest[..end].trim_ascii_end());
                rest = &rest[end..];
                if let Some(plain) = self.plain {
                    rest = &rest[plain.parse(rest, batch)..];
                    self.keep_rows(batch);
                }
            }
        }
        self.batches = batches;
    }

    /// Keeps the numbers of plain lines.
    fn keep_rows(&mut self, numbers: &[f64]) {
        let width = self.values.len();
        // Built for size, an iterator would be a call for each number.
        for (samples, &position) in self.samples.iter_mut().zip(&self.positions) {
            let kept = samples.len();
            samples.resize(kept + numbers.len() / width, 0.0);
            let mut index = position;
            for sample in &mut samples[kept..] {
                *sample = numbers[index] as f32;
                index += width;
            }
        }
        if let Some(time) = self.time {
            let mut index = time.position;
            while index < numbers.len() {
                self.stamps.push(numbers[index] * time.seconds);
                index += width;
            }
        }
        if let Some(last) = numbers.rchunks_exact(width).next() {
            self.values.copy_from_slice(last);
        }
    }

    fn any_line(&mut self, line: &[u8]) {
        let fields = split(line, self.shape.separator);
        if fields.iter().all(|field| field.is_empty()) {
            return;
        }
        let has_time = self
            .time
            .is_none_or(|time| self.shape.value(&fields, time.position).is_some());
        if !has_time || !self.shape.is_row(&fields) {
            self.skipped_lines += 1;
            return;
        }
        for position in 0..self.values.len() {
            match self.shape.value(&fields, position) {
                Some(value) => self.values[position] = value,
                None => self.missing_values += usize::from(self.positions.contains(&position)),
            }
        }
        self.keep_row();
    }

    fn keep_row(&mut self) {
        for (samples, &position) in self.samples.iter_mut().zip(&self.positions) {
            samples.push(self.values[position] as f32);
        }
        let Some(time) = self.time else { return };
        let value = self.values[time.position];
        if self.shape.kinds[time.position] == Kind::Number {
            return self.stamps.push(value * time.seconds);
        }
        let offset = self.clock_offset.get_or_insert(-value);
        if self.last_clock - value > DAY / 2.0 {
            *offset += DAY;
        }
        self.last_clock = value;
        self.stamps.push(value + *offset);
    }
}

/// Whole lines in so many parts of about one length. A short text stays in one.
fn in_parts(mut text: &[u8], count: usize) -> Vec<&[u8]> {
    let length = (text.len() / count).max(1 << 16);
    let mut parts = Vec::new();
    while parts.len() + 1 < count
        && let Some(past) = text.iter().skip(length).position(is_line_end)
    {
        let (part, rest) = text.split_at(length + past);
        parts.push(part);
        text = rest;
    }
    parts.push(text);
    parts
}

/// [`Plain::parse`] of each part, all but the first on threads of their own.
fn parse_side_by_side(plain: Plain, parts: &[&[u8]], batches: &mut [Vec<f64>]) -> Vec<usize> {
    let mut lengths = vec![0; parts.len()];
    std::thread::scope(|scope| {
        let mut jobs = parts.iter().zip(batches).zip(&mut lengths);
        let own = jobs.next();
        for ((part, batch), length) in jobs {
            batch.clear();
            // Where no thread can be started, the part is read afterwards.
            let _ = std::thread::Builder::new()
                .spawn_scoped(scope, || *length = plain.parse(part, batch));
        }
        if let Some(((part, batch), length)) = own {
            *length = plain.parse(part, batch);
        }
    });
    lengths
}
