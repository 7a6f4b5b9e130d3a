//! Responses: single columns, repeated readings, the resultant force and the scores.

use super::Point;
use crate::Finding;
use crate::format::{heading, list, runs_are};
use crate::stats::{extent, mean};
use crate::study::{ResponseId, Study};
use crate::table::{Cell, ColumnId, Meaning, Role, Table};
use crate::work::Steps;

/// Something that was measured in each run, or worked out from what was.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Response {
    /// What the study's choices call it.
    pub id: ResponseId,
    /// Without its unit.
    pub name: String,
    /// As in its heading; empty if it has none.
    pub unit: String,
    /// The quantity that it holds, if that is known.
    pub meaning: Option<Meaning>,
    /// The columns that hold its readings; none if it is worked out from other responses.
    pub columns: Vec<ColumnId>,
    /// The readings at each of the dataset's points.
    pub readings: Vec<Vec<f64>>,
    /// Their means.
    pub values: Vec<Option<f64>>,
    /// The least and the greatest value among the runs in use.
    least: f64,
    greatest: f64,
    /// Whether the reader found that more of it is wanted.
    is_wanted: bool,
}

impl Response {
    fn new(
        id: ResponseId,
        name: &str,
        unit: &str,
        meaning: Option<Meaning>,
        readings: Vec<Vec<f64>>,
    ) -> Self {
        let values = readings
            .iter()
            .map(|readings| (!readings.is_empty()).then(|| mean(readings)))
            .collect();
        Self {
            id,
            name: name.into(),
            unit: unit.into(),
            meaning,
            columns: vec![],
            readings,
            values,
            least: 0.0,
            greatest: 0.0,
            is_wanted: false,
        }
    }

    /// Its name with its unit.
    pub fn heading(&self) -> String {
        heading(&self.name, &self.unit)
    }

    /// Whether any run has a value of it.
    pub(crate) fn is_filled(&self) -> bool {
        self.values.iter().any(Option::is_some)
    }

    pub(crate) fn is_force(&self) -> bool {
        self.meaning.is_some_and(Meaning::is_force)
    }

    /// Whether it is a force or torque that was logged with a minus sign throughout.
    pub(crate) fn is_reversed(&self) -> bool {
        (self.is_force() || self.meaning == Some(Meaning::Torque))
            && self.least < 0.0
            && self.greatest < 0.0
    }

    /// Whether a value of 0 or less is impossible. A force component measured with a sign may be negative.
    pub(crate) fn must_be_positive(&self) -> bool {
        let by_nature =
            self.is_force() || matches!(self.meaning, Some(Meaning::Roughness | Meaning::ToolLife));
        let signed = self.meaning.is_some_and(Meaning::is_component) && self.least < 0.0
            || self.is_reversed();
        // A new tool has no wear, and a meter may be zeroed on the idle machine.
        let as_measured = matches!(
            self.meaning,
            Some(
                Meaning::Wear
                    | Meaning::Power
                    | Meaning::Energy
                    | Meaning::RemovalRate
                    | Meaning::Torque
            )
        );
        by_nature && !signed || as_measured && self.least > 0.0
    }

    /// Whether more of it is wanted, as of tool life.
    pub fn larger_is_better(&self) -> bool {
        match self.meaning {
            Some(Meaning::ToolLife | Meaning::RemovalRate) => true,
            Some(meaning) => meaning.is_speed() || meaning.is_feed(),
            None => self.is_wanted || self.id.is_score(),
        }
    }
}

pub(super) async fn collect(
    study: &Study,
    numbers: &[Vec<Option<f64>>],
    points: &[Point],
    findings: &mut Vec<Finding>,
) -> Vec<Response> {
    let table = &study.table;
    let mut steps = Steps::new(table.columns.len());
    let mut responses: Vec<Response> = Vec::new();
    for (position, column) in table
        .columns
        .iter()
        .enumerate()
        .filter(|(_, column)| column.role == Role::Response)
    {
        if responses
            .iter()
            .any(|response| response.columns.contains(&column.id))
        {
            continue;
        }
        steps.begin().await;
        let is_reading = |&member: &usize| {
            let other = &table.columns[member];
            member == position
                || other.role == Role::Response
                    && other.reading_of.is_some()
                    && other.reading_of == column.reading_of
        };
        let (members, strays): (Vec<usize>, Vec<usize>) = (position..table.columns.len())
            .filter(is_reading)
            .partition(|&member| table.columns[member].unit == column.unit);
        for stray in strays {
            let message = format!(
                "{} has another unit than {}, so it is not averaged with it.\nGive both one unit.",
                table.columns[stray].name, column.name
            );
            findings.push(
                Finding::warning("reading-units", message).in_column(table.columns[stray].id),
            );
        }
        let readings = |point: &Point| {
            members
                .iter()
                .filter_map(|&member| numbers[member][point.number - 1])
                .collect()
        };
        let taken = |name: &&String| responses.iter().any(|response| response.name == **name);
        let name = column
            .reading_of
            .as_ref()
            .filter(|name| !taken(name))
            .unwrap_or(&column.name);
        let id = ResponseId::Column(column.id);
        let mut response = Response::new(
            id,
            name,
            &column.unit,
            column.meaning,
            points.iter().map(readings).collect(),
        );
        response.is_wanted = column.wanted;
        response.columns = members
            .iter()
            .map(|&member| table.columns[member].id)
            .collect();
        let in_use = response
            .values
            .iter()
            .zip(points)
            .filter(|(_, point)| !point.left_out);
        (response.least, response.greatest) =
            extent(in_use.filter_map(|(value, _)| *value)).unwrap_or((f64::INFINITY, 0.0));
        findings.extend(gaps(table, &response, &members, points));
        responses.push(response);
    }
    let free = |responses: &[Response], names: &[&str]| {
        let unused = |name: &&&str| {
            table.free_name(name) == **name && responses.iter().all(|r| r.name != **name)
        };
        names.iter().find(unused).map_or_else(
            || table.free_name(names[names.len() - 1]),
            |name| name.to_string(),
        )
    };
    responses.extend(resultant(
        &responses,
        &free(&responses, &["F", "Resultant"]),
    ));
    for (id, name) in [
        (ResponseId::GreyGrade, "Grey grade"),
        (ResponseId::Topsis, "TOPSIS score"),
    ] {
        if let Some(scoring) = study.scoring(id)
            && let Ok(scorer) = super::Scorer::new(&scoring, &responses, points)
        {
            let readings = scorer.scores().into_iter().map(Vec::from_iter).collect();
            responses.push(Response::new(
                id,
                &free(&responses, &[name]),
                "",
                None,
                readings,
            ));
        }
    }
    responses
}

fn gaps(table: &Table, response: &Response, members: &[usize], points: &[Point]) -> Vec<Finding> {
    let is_blank = |point: &Point| {
        members.iter().any(|&position| {
            table.columns[position].read(&table.runs[point.number - 1].cells[position])
                == Cell::Missing
        })
    };
    let with_readings = |wanted: &dyn Fn(usize) -> bool| -> Vec<usize> {
        let runs = points
            .iter()
            .zip(&response.readings)
            .filter(|(point, readings)| {
                !point.left_out && wanted(readings.len()) && is_blank(point)
            });
        runs.map(|(point, _)| point.number).collect()
    };
    let none = with_readings(&|n| n == 0);
    let some = with_readings(&|n| n > 0 && n < members.len());
    let name = &response.name;
    let mut findings = Vec::new();
    if !none.is_empty() && none.len() < points.len() {
        let message = format!(
            "{} left out of the analysis of {name}, which has no value there.\nFill it in to use the run.",
            runs_are(&none)
        );
        findings.push(
            Finding::remark("missing-value", message)
                .at_run(none[0])
                .in_column(response.columns[0]),
        );
    }
    if let Some(&first) = some.first() {
        let message = format!(
            "A reading of {name} is missing in run {}, so the other readings stand for it.",
            list(&some)
        );
        findings.push(
            Finding::remark("missing-reading", message)
                .at_run(first)
                .in_column(response.columns[0]),
        );
    }
    findings
}

/// One response for each direction of one frame: tool forces, or else the dynamometer's axes.
pub(crate) fn components(responses: &[Response]) -> Vec<&Response> {
    let frames = [
        [
            Meaning::TangentialForce,
            Meaning::FeedForce,
            Meaning::PassiveForce,
        ],
        [Meaning::ForceX, Meaning::ForceY, Meaning::ForceZ],
    ];
    let present = |frame: [Meaning; 3]| -> Vec<&Response> {
        // A column that is still empty would leave the resultant of the others empty too.
        let has_results = responses.iter().any(|r| r.is_force() && r.is_filled());
        let counts = |r: &&Response| r.is_filled() || !has_results;
        frame
            .iter()
            .filter_map(|&meaning| {
                responses
                    .iter()
                    .filter(counts)
                    .find(|r| r.meaning == Some(meaning))
            })
            .collect()
    };
    frames
        .map(present)
        .into_iter()
        .rev()
        .max_by_key(Vec::len)
        .filter(|found| found.len() > 1)
        .unwrap_or_default()
}

/// The root sum of squares of what `value` gives for each of the `parts`, in the unit of the first.
pub(super) fn resultant_at(
    parts: &[&Response],
    value: &dyn Fn(&Response) -> Option<f64>,
) -> Option<f64> {
    let unit = &parts.first()?.unit;
    let square = |part: &&Response| {
        let scale = if part.unit == *unit {
            1.0
        } else {
            Meaning::Force.scale(&part.unit)? / Meaning::Force.scale(unit)?
        };
        Some((value(part)? * scale).powi(2))
    };
    parts.iter().map(square).sum::<Option<f64>>().map(f64::sqrt)
}

fn resultant(responses: &[Response], name: &str) -> Option<Response> {
    let parts = components(responses);
    let unit = &parts.first()?.unit;
    // Parts in units that cannot be converted have none.
    resultant_at(&parts, &|_| Some(1.0))?;
    let at_point = |point: usize| Vec::from_iter(resultant_at(&parts, &|part| part.values[point]));
    let readings = (0..parts[0].values.len()).map(at_point).collect();
    Some(Response::new(
        ResponseId::Resultant,
        name,
        unit,
        Some(Meaning::Force),
        readings,
    ))
}
