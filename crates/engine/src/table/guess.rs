//! Guesses each column's role from its name, its unit and how its values repeat.

use super::lexicon::{guess_meaning, is_block, is_label, is_mean, is_worked_out};
use super::{Cell, Column, Meaning, Role, Table, twins};
use crate::sort::{Sort, unique};
use crate::stats::{distinct, extent, mean};
use crate::work::each;

/// How the values of a column are spread.
struct Profile {
    runs: usize,
    values: Vec<Option<f64>>,
    numbers: Vec<f64>,
    levels: Vec<f64>,
    texts: usize,
    text_levels: usize,
}

impl Profile {
    fn of(table: &Table, position: usize) -> Self {
        let cells: Vec<Cell> = table.cells(position).collect();
        let values: Vec<Option<f64>> = cells.iter().map(|cell| cell.number()).collect();
        let numbers: Vec<f64> = values.iter().flatten().copied().collect();
        let texts: Vec<&str> =
            cells.iter().filter_map(|c| if let Cell::Text(text) = c { Some(*text) } else { None }).collect();
        let text_levels = unique(texts.iter().copied()).len();
        Self {
            runs: cells.len(),
            values,
            levels: distinct(numbers.iter().copied()),
            numbers,
            texts: texts.len(),
            text_levels,
        }
    }

    fn is_text(&self) -> bool {
        self.texts > self.numbers.len()
    }

    /// Few values, each used again and again, as a planned factor has.
    fn has_levels(&self) -> bool {
        let (levels, n) = (self.levels.len(), self.numbers.len());
        n > 0 && levels * 2 <= n + 1 && (levels <= 7 || levels * levels <= n)
    }

    fn counts_the_runs(&self) -> bool {
        self.runs > 3 && self.levels.len() == self.runs && self.levels.iter().zip(1..).all(|(v, n)| *v == f64::from(n))
    }
}

fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', '_', '-', '.', '#'])
}

fn first_guess(column: &Column, profile: &Profile) -> Role {
    let levels = profile.text_levels + profile.levels.len();
    match column.meaning {
        _ if is_block(&column.name) => Role::Block,
        _ if is_label(&column.name) && column.unit.is_empty() => Role::Label,
        _ if profile.is_text() => {
            let complete = (profile.texts + profile.numbers.len()) * 10 >= profile.runs * 8;
            if complete && levels > 1 && levels * 3 <= profile.runs * 2 { Role::Factor } else { Role::Label }
        }
        _ if is_worked_out(&column.name) => Role::Ignored,
        _ if profile.numbers.is_empty() => Role::Response,
        Some(meaning) if meaning.is_setting() && (profile.has_levels() || !column.unit.is_empty()) => Role::Factor,
        Some(meaning) if meaning.is_setting() && !profile.counts_the_runs() => Role::Factor,
        Some(meaning) if !meaning.is_setting() && meaning != Meaning::Temperature => Role::Response,
        _ if stem(&column.name).eq_ignore_ascii_case("y") => Role::Response,
        _ if stem(&column.name).eq_ignore_ascii_case("x") || profile.has_levels() => Role::Factor,
        _ if profile.counts_the_runs() && column.unit.is_empty() => Role::Label,
        _ => Role::Response,
    }
}

pub(super) async fn guess_roles(table: &mut Table) {
    let profiles = each(table.columns.len(), 1, &mut |position| Profile::of(table, position)).await;
    for (column, profile) in table.columns.iter_mut().zip(&profiles) {
        column.meaning = guess_meaning(&column.name, &column.unit).filter(|_| !profile.is_text());
        let coded = profile.has_levels() && profile.levels[0] <= 0.0;
        if column.unit.is_empty() && column.name == "F" && profile.has_levels() && profile.levels.len() <= 5 {
            // A feed in capitals, or the sixth column of an array.
            column.meaning = (profile.levels[0] > 0.0 && profile.levels[0] < 1.0).then_some(Meaning::FeedPerRev);
        }
        if column.unit.is_empty() && matches!(&column.name[..], "a" | "d" | "s" | "n") && !profile.has_levels() {
            column.meaning = None;
        }
        column.role = first_guess(column, profile);
        column.categorical = profile.is_text() && column.role == Role::Factor;
        // No speed or depth is 0 or less, so these are codes, and no energy may be computed from them.
        if matches!(column.role, Role::Label | Role::Block)
            || coded && column.unit.is_empty() && column.role == Role::Factor
        {
            column.meaning = None;
        }
    }
    let values: Vec<&[Option<f64>]> = profiles.iter().map(|profile| &profile.values[..]).collect();
    for (position, twin) in twins::natural_twins(table, &values).into_iter().enumerate() {
        let is_factor = table.columns[position].role == Role::Factor;
        if is_factor && (twin.is_some() || twins::follows_from_others(table, position)) {
            table.columns[position].role = Role::Ignored;
            let name = &table.columns[position].name;
            table
                .notes
                .push(format!("Column {name} follows from the other settings, so it is not a factor of its own."));
        }
    }
    ensure_response(table, &profiles);
    let has_y = table.columns.iter().any(|column| column.name.eq_ignore_ascii_case("y"));
    if has_y && !profiles.iter().any(Profile::has_levels) {
        take_unknown_as_factors(table, &[]);
    }
    ensure_factors(table, &[]);
    group_readings(table, &profiles);
    settle_forces(table);
}

/// Coarse results can pass for a factor. With no response, takes the unrecognised column that has more values
/// than any other; in a run sheet without results there is none.
fn ensure_response(table: &mut Table, profiles: &[Profile]) {
    let mut factors: Vec<usize> =
        (0..table.columns.len()).filter(|&at| table.columns[at].role == Role::Factor).collect();
    factors.order_by_key(|&at| profiles[at].levels.len());
    let [.., second, most] = factors[..] else { return };
    let unknown = table.columns[most].meaning.is_none_or(|meaning| !meaning.is_setting())
        && stem(&table.columns[most].name) != "x";
    if unknown
        && profiles[most].levels.len() > profiles[second].levels.len()
        && table.columns.iter().all(|column| column.role != Role::Response)
    {
        table.columns[most].role = Role::Response;
    }
}

/// In a table with no repeated levels, takes every unrecognised column but the response as a factor.
/// `responses` holds the columns that the user named as responses.
pub(crate) fn ensure_factors(table: &mut Table, responses: &[super::ColumnId]) {
    if table.columns.iter().all(|column| column.role != Role::Factor) {
        take_unknown_as_factors(table, responses);
    }
}

fn take_unknown_as_factors(table: &mut Table, responses: &[super::ColumnId]) {
    let is_known = |c: &Column| {
        let named_y = stem(&c.name).eq_ignore_ascii_case("y");
        c.role == Role::Response
            && (responses.contains(&c.id) || c.meaning.is_some_and(|m| m != Meaning::Temperature) || named_y)
    };
    let any_known = table.columns.iter().any(is_known);
    let last = table.columns.iter().rfind(|column| column.role == Role::Response).map(|column| column.id);
    for column in &mut table.columns {
        if column.role == Role::Response && !is_known(column) && (any_known || Some(column.id) != last) {
            column.role = Role::Factor;
            column.reading_of = None;
        }
    }
}

/// Responses such as F1, F2 and F3 are readings of F, unless their sizes differ too much for that.
fn group_readings(table: &mut Table, profiles: &[Profile]) {
    let is_numbered = |c: &Column| c.role == Role::Response && !stem(&c.name).is_empty() && stem(&c.name) != c.name;
    for position in 0..table.columns.len() {
        let first = table.columns[position].clone();
        if !is_numbered(&first) || first.reading_of.is_some() {
            continue;
        }
        let name = stem(&first.name);
        let alike = |c: &Column| is_numbered(c) && stem(&c.name) == name && c.unit == first.unit;
        let members: Vec<usize> = (0..table.columns.len()).filter(|&at| alike(&table.columns[at])).collect();
        let means = extent(members.iter().map(|&at| mean(&profiles[at].numbers)));
        if members.len() < 2 || means.is_some_and(|(low, high)| high - low > 0.25 * high.abs().max(low.abs())) {
            continue;
        }
        for &at in &members {
            table.columns[at].reading_of = Some(name.into());
        }
        for column in &mut table.columns {
            let is_their_mean = is_mean(&column.name) && (column.unit == first.unit || column.unit.is_empty());
            if column.role == Role::Response && column.reading_of.is_none() && (is_their_mean || column.name == name) {
                column.role = Role::Ignored;
            }
        }
    }
}

/// Settles the force symbols whose meaning depends on their company.
fn settle_forces(table: &mut Table) {
    let has = |table: &Table, meaning: Meaning| table.columns.iter().any(|column| column.meaning == Some(meaning));
    let symbol = |column: &Column| stem(&column.name).to_lowercase();
    let beside_fc = table.columns.iter().any(|column| symbol(column) == "fc");
    let beside_axes = has(table, Meaning::ForceX) && has(table, Meaning::ForceY);
    let beside_fp = table.columns.iter().any(|column| symbol(column) == "fp");
    let has_companions = has(table, Meaning::FeedForce) || has(table, Meaning::PassiveForce);
    let has_tangential = has(table, Meaning::TangentialForce);
    for column in table.columns.iter_mut().filter(|column| column.meaning.is_some_and(Meaning::is_force)) {
        let name = super::lexicon::fold(&column.name);
        let says_cutting = ["cutting", "de corte"].iter().any(|word| name.contains(word)) && !name.contains("result");
        column.meaning = match symbol(column).as_str() {
            // Beside Fc, Ft is the thrust force.
            "ft" if beside_fc => Some(Meaning::PassiveForce),
            "fr" if beside_axes || beside_fp || !(has_tangential || column.name.starts_with("Fr")) => {
                Some(Meaning::Force)
            }
            _ if says_cutting && has_companions && !has_tangential && column.meaning == Some(Meaning::Force) => {
                Some(Meaning::TangentialForce)
            }
            _ => column.meaning,
        };
    }
}
