//! Lines that are only numbers with a decimal point. Nearly all lines are, and most of a recording's time goes here.

use super::fields::SPACES;
use crate::signal::channel::LARGEST;

const TENS: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

#[inline(always)]
pub(super) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

const WHOLE_TENS: [u64; 9] = [
    1,
    10,
    100,
    1_000,
    10_000,
    100_000,
    1_000_000,
    10_000_000,
    100_000_000,
];

const EACH: u64 = 0x0101_0101_0101_0101;

/// Eight bytes as the values of digits, and the top bit of each that is none. All eight are taken at once, since a loop
/// over them would guess wrongly where each number ends.
#[inline(always)]
fn digits_and_others(bytes: u64) -> (u64, u64) {
    let values = bytes ^ (0x30 * EACH);
    (
        values,
        (values | values.wrapping_add(0x76 * EACH)) & (0x80 * EACH),
    )
}

/// The number that the first `count` digits make.
#[inline(always)]
fn joined(digits: u64, count: u32) -> u64 {
    // Zeros come in before the digits. Then neighbours are joined, into twos, fours and the whole.
    let ones = digits.unbounded_shl(64 - 8 * count);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// A number of up to eight characters beside its sign, with a point. Gives its length and the byte after it too.
#[inline(always)]
fn short_number(text: &[u8; 10]) -> Option<(f64, usize, u8)> {
    let sign = usize::from(text[0] == b'-');
    let first = u64::from_le_bytes(*text.first_chunk()?);
    let (values, others) = digits_and_others(if sign == 0 {
        first
    } else {
        first >> 8 | u64::from(text[8]) << 56
    });
    let point = others.trailing_zeros() / 8;
    let end = (others & others.wrapping_sub(1)).trailing_zeros() / 8;
    let after = *text.get(sign + end as usize)?;
    if point >= end
        || end < 2
        || text[sign + point as usize] != b'.'
        || after >= b'0' && after != b';'
    {
        return None;
    }
    let before_point = (1 << (8 * point)) - 1;
    let digits = values & before_point | values >> 8 & !before_point;
    let size = joined(digits, end - 1).cast_signed() as f64 / TENS[(end - 1 - point) as usize & 15];
    let value = f64::from_bits(size.to_bits() | (sign as u64) << 63);
    Some((value, sign + end as usize, after))
}

/// The number at `start`, and where it ends. Up to 15 digits over a power of ten are exact, and take a fraction of the
/// work of a general parser.
fn number(text: &[u8], start: usize) -> Option<(f64, usize)> {
    let byte = |index: usize| text.get(index).copied().unwrap_or(b'\n');
    let is_negative = byte(start) == b'-';
    let first = start + usize::from(is_negative);
    let mut end = first;
    let mut point = None;
    let mut whole: u64 = 0;
    loop {
        let Some(&bytes) = text.get(end..).and_then(<[u8]>::first_chunk) else {
            return any_number(text, start);
        };
        let (values, others) = digits_and_others(u64::from_le_bytes(bytes));
        let count = others.trailing_zeros() / 8;
        whole = whole
            .wrapping_mul(WHOLE_TENS[count as usize])
            .wrapping_add(joined(values, count));
        end += count as usize;
        if count == 8 {
            continue;
        }
        if point.is_some() || byte(end) != b'.' {
            break;
        }
        end += 1;
        point = Some(end);
    }
    let digits = end - first - usize::from(point.is_some());
    if !(1..TENS.len()).contains(&digits) || byte(end) | 0x20 == b'e' {
        return any_number(text, start);
    }
    let size = whole.cast_signed() as f64 / TENS[point.map_or(0, |point| end - point)];
    Some((if is_negative { -size } else { size }, end))
}

fn any_number(text: &[u8], start: usize) -> Option<(f64, usize)> {
    let is_of_number =
        |byte: &&u8| byte.is_ascii_digit() || matches!(byte, b'+' | b'-' | b'.' | b'e' | b'E');
    let end = start + text.get(start..)?.iter().take_while(is_of_number).count();
    let value: f64 = str::from_utf8(&text[start..end]).ok()?.parse().ok()?;
    (value.abs() < LARGEST).then_some((value, end))
}

#[derive(Clone, Copy)]
pub(super) struct Plain {
    pub separator: u8,
    /// The numbers that a line begins with.
    pub width: usize,
}

impl Plain {
    /// Puts the numbers of the lines that `text` begins with in `values`, and gives the length of those lines.
    pub fn parse(self, text: &[u8], values: &mut Vec<f64>) -> usize {
        // The threads' lists lie side by side, and would fight over one cache line if they were changed in place.
        let mut own = std::mem::take(values);
        let mut kept = 0;
        let mut done = 0;
        while done < text.len() {
            // Built for size, `push` would be a call for each number.
            if own.len() < kept + self.width {
                own.resize(2 * kept + self.width, 0.0);
            }
            if is_line_end(&text[done]) {
                done += 1;
            } else if let Some(end) = self.line(text, done, &mut own[kept..]) {
                done = end;
                kept += self.width;
            } else {
                break;
            }
        }
        own.truncate(kept);
        *values = own;
        done
    }

    #[inline(always)]
    fn line(self, text: &[u8], mut place: usize, values: &mut [f64]) -> Option<usize> {
        let other = if self.separator == SPACES {
            b'\t'
        } else {
            self.separator
        };
        let padding = if self.separator == SPACES {
            b'\t'
        } else {
            b' '
        };
        let mut position = 0;
        while position < self.width {
            let short = match text.get(place..).and_then(<[u8]>::first_chunk) {
                Some(bytes) => short_number(bytes),
                None => None,
            };
            let next = if let Some((value, length, after)) = short {
                values[position] = value;
                place += length;
                after
            } else {
                while place < text.len() && (text[place] == b' ' || text[place] == padding) {
                    place += 1;
                }
                (values[position], place) = number(text, place)?;
                text.get(place).copied().unwrap_or(b'\n')
            };
            position += 1;
            if next == self.separator || next == other {
                place += 1;
            } else if position == self.width && is_line_end(&next) {
                return Some(place);
            } else {
                return None;
            }
        }
        while text.get(place).is_some_and(|byte| !is_line_end(byte)) {
            place += 1;
        }
        Some(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_agrees_with_the_standard_parser_to_the_bit() {
        let mut state: u64 = 1;
        for _ in 0..30_000 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let value =
                ((state >> 20) as f64 / 2f64.powi(43) - 1.0) * 10f64.powi((state >> 60) as i32 - 5);
            let decimals = (state >> 10) as usize % 11;
            for text in [
                format!("{value:.decimals$}"),
                format!("{value:.decimals$e}"),
            ] {
                for after in [
                    "",
                    ",9",
                    ";12345678",
                    "\n1.5,2.5,3",
                    ",12345678",
                    "/123456789",
                    ":23456789",
                    "µm 12345",
                ] {
                    let line = format!("{text}{after}");
                    let (read, end) = number(line.as_bytes(), 0).unwrap();
                    if let Some((short, length, _)) =
                        line.as_bytes().first_chunk().and_then(short_number)
                    {
                        assert_eq!((short.to_bits(), length), (read.to_bits(), end), "{line}");
                    }
                    assert_eq!(
                        (read.to_bits(), end),
                        (text.parse::<f64>().unwrap().to_bits(), text.len())
                    );
                }
            }
        }
    }
}
