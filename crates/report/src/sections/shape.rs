//! The shape of a fitted surface: perturbation, stationary point and steepest path.

use chipfit_charts::{Axis, Figure, Ink, Panel, Point, Series, Style};
use chipfit_engine::data::Dataset;
use chipfit_engine::format::{list, short, with_unit};
use chipfit_engine::model::{Fit, StationaryKind, steepest_path};
use chipfit_engine::stats::spaced;

use crate::sheet::{digits, factor_headings, settings};
use crate::slice::with_setting;
use crate::{Block, Sheet, Value};

pub(super) fn perturbation(data: &Dataset, fit: &Fit) -> Option<Figure> {
    let (response, numeric, mut centre) = (data.response(fit.response).ok()?, data.numeric(), data.centre());
    numeric.iter().for_each(|&at| centre[at] = data.factors[at].coding.decode(0.0));
    let line = |(index, &at): (usize, &usize)| {
        let value = |coded: f64| fit.value(&with_setting(&centre, at, data.factors[at].coding.decode(coded)));
        let points = spaced((-1.0, 1.0), 21).map(|coded| Point::new(coded, value(coded).unwrap_or(f64::NAN)));
        Series::new(Style::Line, Ink::Series(index), points).named(&data.factors[at].name)
    };
    let series = numeric.iter().enumerate().map(line).collect();
    let panel = Panel::new(Axis::new("Coded setting").over((-1.0, 1.0)), Axis::new(response.heading()), series);
    let description = format!("One factor moves at a time, from {}.", data.settable(&centre));
    (!numeric.is_empty()).then(|| Figure::plot("Perturbation plot", description, panel))
}

pub(super) fn blocks(data: &Dataset, fit: &Fit) -> Vec<Block> {
    let Ok(response) = data.response(fit.response) else { return vec![] };
    let mut blocks = Vec::new();
    if let Some(point) = fit.stationary_point(data) {
        let kind = match point.kind {
            StationaryKind::Minimum => "a minimum",
            StationaryKind::Maximum => "a maximum",
            StationaryKind::Saddle => "a saddle",
        };
        let value = fit.value(&point.settings).map(|value| with_unit(&short(value), &response.unit));
        let place = match value.filter(|_| point.inside) {
            Some(value) => format!("It lies inside the tested region, and {} is {value} there.", response.name),
            None => "It lies outside the tested region, where the model cannot be trusted.".into(),
        };
        blocks.push(Block::Note(format!(
            "The stationary point is {kind} of {}, at {}. {place} The eigenvalues of the coded second-order terms are {}: all above 0 at a minimum, all below at a maximum.",
            fit.analysed,
            data.describe(&point.settings, |at| point.factors.contains(&at)),
            list(point.eigenvalues.iter().map(|value| short(*value)))
        )));
    }
    const DISTANCES: [f64; 7] = [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0];
    for (ascent, caption) in [(false, "Path of steepest descent"), (true, "Path of steepest ascent")] {
        let Some(path) = steepest_path(fit, data, ascent, &DISTANCES) else { continue };
        let sheet = Sheet::new(caption, ["Coded distance"]).and(factor_headings(data)).and([response.heading()]);
        let mut sheet = sheet.noting("Beyond the tested region these are settings to try, not predictions to trust.");
        let possible = |at: &&Vec<f64>| data.numeric().iter().all(|&i| at[i] > 0.0 || data.factors[i].span().0 <= 0.0);
        for (at, distance) in path.iter().take_while(possible).zip(DISTANCES) {
            sheet
                .push([Value::Plain(distance)].into_iter().chain(settings(data, at)).chain([digits(fit.value(at), 4)]));
        }
        blocks.push(Block::Table(sheet));
    }
    blocks
}
