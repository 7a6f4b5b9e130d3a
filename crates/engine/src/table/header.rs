//! Names and units from header cells.

use super::cell::{narrow, trim};
use super::lexicon::is_label;
use super::units::is_unit;

/// `Vc (m/min)` gives the name `Vc` and the unit `m/min`. So do `Vc [m/min]`, `Vc, m/min` and `Vc in m/min`.
pub(crate) fn split_header(cell: &str) -> (String, String) {
    let cell: String = trim(cell).replace('（', " (").chars().map(narrow).collect();
    let cell = cell.split_whitespace().collect::<Vec<_>>().join(" ");
    let parts = bracketed(&cell).or_else(|| trailing(&cell));
    let (name, unit) = parts.unwrap_or((&cell, ""));
    (name.trim_end_matches([' ', ',', '_', ':']).into(), unit.trim().into())
}

fn bracketed(cell: &str) -> Option<(&str, &str)> {
    let (open, close) = [('(', ')'), ('[', ']')].into_iter().find(|pair| cell.ends_with(pair.1))?;
    let mut depth = 0;
    let (at, _) = cell.char_indices().rev().find(|&(_, c)| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    let (name, unit) = (&cell[..at], &cell[at + 1..cell.len() - 1]);
    // ln(F) is a name.
    (name.is_empty() || name.ends_with(' ') || is_unit(unit)).then_some((name.trim_end_matches([' ', '/']), unit))
}

fn trailing(cell: &str) -> Option<(&str, &str)> {
    [" in ", " en ", " em ", ", ", " / ", " ", "_"].into_iter().find_map(|mark| {
        let (name, unit) = cell.rsplit_once(mark)?;
        // In "Feed s" and "Speed N" the last letter is a symbol.
        let sure = unit.chars().count() > 1 || mark.len() > 2 || unit == "N" && super::lexicon::is_force(name);
        (sure && !name.is_empty() && is_unit(unit) && !["min", "rpm"].contains(&name)).then_some((name, unit))
    })
}

/// Divides a header line that has only spaces into `width` cells, if that can be done in one clear way.
pub(super) fn split_spaced_header(line: &str, width: usize, is_units: bool) -> Option<Vec<String>> {
    let owned = |cells: Vec<&str>| cells.into_iter().map(String::from).collect::<Vec<_>>();
    let wide: Vec<&str> = line.split("  ").map(trim).filter(|cell| !cell.is_empty()).collect();
    let quoted: Vec<&str> = line.split('"').map(trim).filter(|cell| !cell.is_empty()).collect();
    if let Some(cells) = [quoted, wide].into_iter().find(|cells| cells.len() == width) {
        return Some(owned(cells));
    }
    let mut words = owned(line.split_whitespace().collect());
    if is_units {
        // The run number has no unit.
        if words.len() + 1 == width {
            words.insert(0, String::new());
        }
        return (words.len() == width).then_some(words);
    }
    let closed = |cell: &str| cell.ends_with([')', ']']);
    let unit_follows: fn(&str, &str) -> bool = |_, word| word.starts_with(['(', '[']);
    let same_label: fn(&str, &str) -> bool = |last, word| is_label(&format!("{last} {word}"));
    let same_name: fn(&str, &str) -> bool = |last, word| {
        let is_word = last.rsplit(' ').next().is_some_and(|end| end.chars().count() > 2 || end == "of" || end == "de");
        is_word && !last.ends_with([')', ']']) && !is_label(last) && word.starts_with(char::is_lowercase)
    };
    let any_words: fn(&str, &str) -> bool = |last, _| !last.ends_with([')', ']']) && !is_label(last);
    for joins in [unit_follows, same_label, same_name, any_words] {
        let mut cells: Vec<String> = Vec::new();
        for word in words {
            match cells.last_mut() {
                Some(last) if joins(last, &word) || last.contains(['(', '[']) && !closed(last) => {
                    *last = format!("{last} {word}");
                }
                _ => cells.push(word),
            }
        }
        if cells.len() <= width {
            return (cells.len() == width).then_some(cells);
        }
        words = cells;
    }
    None
}
