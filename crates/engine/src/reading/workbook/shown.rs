//! Turns a stored number into text, as a per cent, a time or a date where its format makes it one.

use calamine::{ExcelDateTime, ExcelDateTimeType};

use crate::table::cell::{Numeral, numeral};

pub(super) const SECONDS_A_DAY: f64 = 86_400.0;

/// The serial number of the day after 9999-12-31.
const END_OF_CALENDAR: f64 = 2_958_466.0;

/// What a number format makes of a number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Shown {
    #[default]
    Number,
    Percent,
    Date,
    Time,
}

impl Shown {
    /// The formats that Excel knows by number, with those of its East Asian and Thai editions.
    pub fn built_in(id: u32) -> Self {
        match id {
            9 | 10 | 67 | 68 => Self::Percent,
            14..=17 | 22 | 27..=31 | 34..=36 | 50..=58 | 71..=74 | 77 | 81 => Self::Date,
            18..=21 | 32 | 33 | 45..=47 | 75 | 76 | 78..=80 => Self::Time,
            _ => Self::Number,
        }
    }

    /// Reads a format code such as `0.0%` or `[mm]:ss`.
    pub fn from_code(code: &str) -> Self {
        let symbols = symbols(code);
        let lead = symbols.chars().find(|&symbol| "0#?@ydhms".contains(symbol));
        let is_general = symbols.contains("general") || symbols.contains("standard");
        if is_general || !matches!(lead, Some('y' | 'd' | 'h' | 'm' | 's')) {
            return if symbols.contains('%') {
                Self::Percent
            } else {
                Self::Number
            };
        }
        if symbols.contains(['y', 'd']) || !symbols.contains(['h', 's', '[']) {
            Self::Date
        } else {
            Self::Time
        }
    }

    /// `from_1904` says that the workbook counts its days from 1904 and not from 1900.
    pub fn text(self, value: f64, from_1904: bool) -> String {
        // A time stamp may be formatted to show only its time of day. No cut lasts for ten years.
        let is_duration = value.abs() < 3_650.0;
        match self {
            Self::Number => number(value),
            Self::Percent => percent(value),
            Self::Time if is_duration => duration(value * SECONDS_A_DAY),
            // Spreadsheets turn a typed 1.5 into a date; its serial number must not pass for a setting.
            _ if (0.0..END_OF_CALENDAR).contains(&value) => date(value, from_1904),
            _ => number(value),
        }
    }
}

/// The first section of a format code in lower case, without its literal text, colours and conditions.
fn symbols(code: &str) -> String {
    let mut symbols = String::new();
    let mut characters = code.chars().map(|character| character.to_ascii_lowercase());
    while let Some(character) = characters.next() {
        match character {
            ';' => break,
            '\\' | '_' | '*' => _ = characters.next(),
            '"' => _ = characters.find(|&character| character == '"'),
            '[' => {
                let inside: String = characters
                    .by_ref()
                    .take_while(|&character| character != ']')
                    .collect();
                let is_elapsed_time = inside.chars().all(|character| "hms".contains(character));
                if is_elapsed_time {
                    symbols.push('[');
                    symbols.push_str(&inside);
                }
            }
            _ => symbols.push(character),
        }
    }
    symbols
}

/// A stored number is never doubtful, so a zero keeps 1.234 from being taken for 1234.
pub(super) fn number(value: f64) -> String {
    let text = value.to_string();
    if matches!(numeral(&text), Some(Numeral::Doubtful { .. })) {
        text + "0"
    } else {
        text
    }
}

/// Rounds to the 15 digits that spreadsheets keep, since 0.07 × 100 is 7.000000000000001.
pub(super) fn percent(fraction: f64) -> String {
    let hundredths = fraction * 100.0;
    number(format!("{hundredths:.14e}").parse().unwrap_or(hundredths)) + "%"
}

/// `h:mm:ss` with total hours and up to six decimals. Two parts would not say whether the first is hours or minutes.
pub(super) fn duration(seconds: f64) -> String {
    let microseconds = (seconds.abs() * 1e6).round() as u64;
    let sign = if seconds < 0.0 && microseconds > 0 {
        "-"
    } else {
        ""
    };
    let whole = microseconds / 1_000_000;
    let decimals = format!(".{:06}", microseconds % 1_000_000);
    let decimals = decimals.trim_end_matches('0').trim_end_matches('.');
    format!(
        "{sign}{}:{:02}:{:02}{decimals}",
        whole / 3600,
        whole / 60 % 60,
        whole % 60
    )
}

fn date(serial: f64, from_1904: bool) -> String {
    let stamp = ExcelDateTime::new(serial, ExcelDateTimeType::DateTime, from_1904);
    let (year, month, day, hour, minute, second, _) = stamp.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
}

/// An ISO 8601 date, with or without a time, written as the dates of other workbooks are.
pub(super) fn iso_date(stamp: &str) -> String {
    let (day, time) = stamp.split_once('T').unwrap_or((stamp, "00:00:00"));
    format!("{day} {}", time.get(..8).unwrap_or(time))
}

/// The seconds in an ISO 8601 duration such as `PT00H31M37S`.
pub(super) fn iso_seconds(duration: &str) -> Option<f64> {
    let sign = if duration.starts_with('-') { -1.0 } else { 1.0 };
    let (days, time) = duration
        .trim_start_matches('-')
        .strip_prefix('P')?
        .split_once('T')?;
    let days = days.rsplit(['Y', 'M']).next()?;
    let mut seconds = 0.0;
    for part in [days, time]
        .into_iter()
        .flat_map(|half| half.split_inclusive(['D', 'H', 'M', 'S']))
    {
        let size = match part.chars().next_back()? {
            'D' => SECONDS_A_DAY,
            'H' => 3600.0,
            'M' => 60.0,
            'S' => 1.0,
            _ => return None,
        };
        seconds += size * part[..part.len() - 1].parse::<f64>().ok()?;
    }
    Some(sign * seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn format_codes_are_told_apart() {
        let codes = [
            (
                Shown::Number,
                &[
                    "General",
                    "0.00",
                    "0\"%\"",
                    "0\\%",
                    "0.0 \"mm\"",
                    "0.0 mm",
                    "[Red]0.0E+00",
                    "@",
                ][..],
            ),
            (Shown::Percent, &["0%", "[Blue]0.0\\ %;-0.0%"]),
            (Shown::Date, &["yyyy-mm-dd", "d/m h:mm", "[$-409]mmm"]),
            (Shown::Time, &["h:mm", "[h]:mm", "h:mm AM/PM", "[mm]"]),
            (
                Shown::Time,
                &["[mm]:ss", "mm:ss.0", "[$-F400]h:mm:ss\\ AM/PM", "[s]"],
            ),
        ];
        for (shown, codes) in codes {
            for code in codes {
                assert_eq!(Shown::from_code(code), shown, "{code}");
            }
        }
    }
}
