//! What Kienzle's and Taylor's laws add to a fit.

use chipfit_charts::{Axis, Body, Figure, Ink, Panel, Point, Series, Style};
use chipfit_engine::Analysis;
use chipfit_engine::cutting::{KienzleLaw, TaylorLaw};
use chipfit_engine::data::Dataset;
use chipfit_engine::format::{short, significant};
use chipfit_engine::model::{Detail, Fit};
use chipfit_engine::stats::extent;

use super::diagnostics::dots;
use crate::sheet::{digits, places, text};
use crate::slice::{sweep, with_setting};
use crate::{Block, Sheet, glossary};

pub(super) fn blocks(analysis: &Analysis, fit: &Fit) -> Vec<Block> {
    match (&fit.detail, analysis.data()) {
        (Detail::Kienzle(law), _) => kienzle(law),
        (Detail::Taylor(law), Ok(data)) => taylor(analysis, data, fit, law),
        (Detail::Solved(reason), _) => {
            vec![Block::Note(format!("{reason} Its intervals come from the delta method, and are approximate."))]
        }
        _ => vec![],
    }
}

fn kienzle(law: &KienzleLaw) -> Vec<Block> {
    let headings = ["Cutting speed (m/min)", "kc1.1 (N/mm²)", "mc", "mv"];
    let mut sheet = Sheet::new("Kienzle constants", headings).explaining(&[glossary::KIENZLE]);
    let thickness = extent(law.runs.iter().map(|run| run.1)).unwrap_or((0.1, 1.0));
    let mut series = Vec::new();
    for (index, &(speed, kc, mc)) in law.constants.iter().enumerate() {
        sheet.push([digits(speed, 4), digits(kc, 6), places(mc, 5), places(law.mv, 5)]);
        let line = <[f64; 2]>::from(thickness).map(|h| Point::new(h, kc * h.powf(1.0 - mc)));
        let name = speed.map(|speed| format!("{} m/min", short(speed))).unwrap_or_default();
        series.push(Series::new(Style::Line, Ink::Series(index), line).named(name));
        let runs = law.runs.iter().filter(|run| run.3 == index).map(|run| Point::new(run.1, run.2).keyed(run.0));
        series.push(Series::new(Style::Dots, Ink::Series(index), runs));
    }
    let corrected = if law.mv.is_some() { " Forces are corrected to 100 m/min." } else { "" };
    let axes = ["Chip thickness h (mm)", "Force per chip width (N/mm)"].map(|title| Axis::new(title).logarithmic());
    let [x, y] = axes;
    let description = format!("On logarithmic axes the law is a line of slope 1 − mc.{corrected}");
    let mut figures = vec![Figure::plot("Kienzle plot", description, Panel::new(x, y, series))];
    if law.constants.len() > 1 {
        let panel = |title: &str, value: fn(&(Option<f64>, f64, f64)) -> f64| {
            let points = law.constants.iter().filter_map(|own| Some(Point::new(own.0?, value(own))));
            Panel::new(
                Axis::new(headings[0]),
                Axis::new(title),
                vec![Series::new(Style::LineWithDots, Ink::Series(0), points)],
            )
        };
        let panels = Body::Panels(vec![panel(headings[1], |own| own.1), panel("mc", |own| own.2)]);
        figures.push(Figure::new(
            "Constants against speed",
            "Predictions between the tested speeds are interpolated.",
            panels,
        ));
    }
    vec![Block::Figures(figures), Block::Table(sheet.compact())]
}

fn taylor(analysis: &Analysis, data: &Dataset, fit: &Fit, law: &TaylorLaw) -> Vec<Block> {
    let Ok(life) = data.response(fit.response) else { return vec![] };
    let (speed, centre, setup) = (&data.factors[law.speed], data.centre(), &analysis.study().setup);
    let power = |name: &str, exponent: f64| format!("·{name}^{}", significant(exponent, 5));
    let others: String = law.exponents.iter().map(|&(at, exponent)| power(&data.factors[at].name, exponent)).collect();
    let form =
        format!("In Taylor's form: {}{}{others} = {}.", speed.name, power(&life.name, law.n), significant(law.c, 6));

    let held = data.describe(&centre, |at| at != law.speed && !data.factors[at].is_block);
    let held = if held.is_empty() { held } else { format!(" at {held}") };
    let line = sweep(speed, 2)
        .into_iter()
        .filter_map(|x| Some(Point::new(x, fit.value(&with_setting(&centre, law.speed, x))?)));
    let speed_of = |run: usize| {
        data.points.binary_search_by_key(&run, |point| point.number).ok().map(|at| data.points[at].settings[law.speed])
    };
    let series = vec![
        Series::new(Style::Line, Ink::Series(1), line).named(format!("The law{held}")),
        dots(fit, |run| Some((speed_of(run.run)?, run.measured))).named("Runs"),
    ];
    let panel = Panel::new(Axis::new(speed.heading()).logarithmic(), Axis::new(life.heading()).logarithmic(), series);

    let mut sheet =
        Sheet::new(format!("Best speeds{held}"), ["Production", &speed.heading(), "Tool life (min)", "Speed is"]);
    let aims = [("Fastest", law.fastest(fit, &centre, setup)), ("Cheapest", law.cheapest(fit, &centre, setup))];
    for (name, best) in aims.iter().filter_map(|(name, best)| Some((name, (*best)?))) {
        let tested = if (speed.region.0..=speed.region.1).contains(&best.speed) {
            "inside the tested range"
        } else {
            "outside the tested range"
        };
        sheet.push([text(*name), digits(best.speed, 4), digits(best.life_minutes, 4), text(tested)]);
    }
    let missing = (sheet.rows.len() < 2).then(|| {
        Block::Note("The fastest speed needs n between 0 and 1 and the tool change time in the setup. The cheapest also needs the cost of an edge and the machine rate.".into())
    });
    let figure = Figure::plot("Taylor plot", "On logarithmic axes the law is a line of slope −1/n.", panel);
    let speeds = (!sheet.rows.is_empty()).then(|| Block::Table(sheet.explaining(&[glossary::TAYLOR])));
    [Block::Note(form), Block::Figures(vec![figure])].into_iter().chain(speeds).chain(missing).collect()
}
