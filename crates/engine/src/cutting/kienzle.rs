//! Kienzle–Victor: F = kc1.1·b·h^(1 − mc), fitted on ln(F/b) against ln h.

use std::sync::Arc;

use super::Kinematics;
use crate::data::Sample;
use crate::error::refuse;
use crate::format::{list, quoted, short, significant};
use crate::formula::{Equation, Expr};
use crate::model::loglinear::LogLinear;
use crate::model::{Coefficient, Detail, Fit};
use crate::stats::distinct;
use crate::study::{Family, SetupKey as Key};
use crate::table::Meaning;
use crate::{Analysis, Finding, Result};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KienzleLaw {
    /// kc1.1 (N/mm²) and mc, with the cutting speed (m/min) where each speed has its own.
    pub constants: Vec<(Option<f64>, f64, f64)>,
    pub mv: Option<f64>,
    /// For the log-log plot: each run, its h (mm), its F/b (N/mm) and the index of its constants.
    /// With a speed term, F/b is corrected to 100 m/min.
    pub runs: Vec<(usize, f64, f64, usize)>,
}

/// The share of speed number `index` when interpolating linearly at `speed`. Beyond the ends it stays level.
fn share(speeds: &[f64], index: usize, speed: f64) -> f64 {
    let own = speeds[index];
    let neighbour =
        if speed < own { index.checked_sub(1).map(|below| speeds[below]) } else { speeds.get(index + 1).copied() };
    neighbour.map_or(1.0, |neighbour| (1.0 - (speed - own) / (neighbour - own)).max(0.0))
}

pub(crate) async fn fit(analysis: &Analysis, sample: &Sample<'_>, family: &Family) -> Result<Fit> {
    let (kinematics, response, settings) = (analysis.kinematics(), sample.response, sample.settings());
    let Some(newtons) = Meaning::Force.scale(&response.unit).filter(|_| response.is_force()) else {
        refuse!(
            "Kienzle's law is for a force in a known unit, and {} is not marked as one. Set its quantity on the Data tab.",
            quoted(&response.heading())
        );
    };
    let cut = kinematics.at(settings[0]);
    let _ = (cut.engaged_width(), cut.chip_thickness(), (*family != Family::Kienzle).then(|| cut.cutting_speed()));
    cut.check("Kienzle's law")?;
    let of_cut = |value: fn(&super::kinematics::Cut) -> f64| {
        let kinematics: Arc<Kinematics> = kinematics.clone();
        move |settings: &[f64]| value(&kinematics.at(settings))
    };
    let (thickness, speed) = (of_cut(|cut| cut.chip_thickness()), of_cut(|cut| cut.cutting_speed()));
    let reference = kinematics.factor(Key::Rake).map(|(at, _)| sample.data.factors[at].middle());
    let width = {
        let kinematics = kinematics.clone();
        move |settings: &[f64]| {
            let cut = kinematics.at(settings);
            cut.engaged_width() * reference.map_or(1.0, |reference| cut.rake_factor(reference)) / newtons
        }
    };
    let each = *family == Family::KienzleEach;
    let mut model = LogLinear::new(sample, "kc1.1", |factor| !each && factor.meaning.is_none());
    let speeds = if each { distinct(settings.iter().map(|at| speed(at))) } else { vec![] };
    crate::limits::check_coefficients(2 * speeds.len())?;
    if each {
        (model.features, model.multipliers) = (vec![], speeds.len());
    }
    for is_exponent in [false, true] {
        for (index, value) in speeds.iter().enumerate() {
            let name = format!("{} at {} m/min", if is_exponent { "mc" } else { "kc1.1" }, short(*value));
            let (speeds, speed, thickness) = (speeds.clone(), speed.clone(), thickness.clone());
            model.add(&name, move |at| {
                share(&speeds, index, speed(at)) * if is_exponent { thickness(at).ln() } else { 1.0 }
            });
        }
    }
    if !each {
        let thickness = thickness.clone();
        model.add("ln h", move |at| thickness(at).ln());
    }
    if *family == Family::KienzleSpeed {
        let speed = speed.clone();
        model.add("ln vc", move |at| -(speed(at) / 100.0).ln());
    }
    model.known = {
        let width = width.clone();
        Arc::new(move |at| width(at).ln())
    };
    let mut fit = model.fit(sample, family.clone(), None).await?;
    fit.analysed = format!("ln({}/b)", response.name);

    let (b, groups) = (&model.estimates, speeds.len().max(1));
    let mv = (*family == Family::KienzleSpeed).then(|| b[2]);
    let constants: Vec<_> =
        (0..groups).map(|index| (speeds.get(index).copied(), b[index].exp(), 1.0 - b[groups + index])).collect();
    // The slope on ln h is 1 − mc.
    for slope in &mut fit.coefficients[groups..2 * groups] {
        let name = if each { &slope.term } else { "mc" };
        *slope = Coefficient::against_zero(name, 1.0 - slope.estimate, slope.se, fit.quality.residual_df);
    }
    if mv.is_some() {
        fit.coefficients[2].term = "mv".into();
    }
    let plotted = |(run, at): (usize, &&[f64])| {
        let correction = mv.map_or(1.0, |mv| (speed(at) / 100.0).powf(mv));
        (
            sample.number(run),
            thickness(at),
            sample.y[run] / width(at) * correction,
            speeds.partition_point(|known| each && *known < speed(at)),
        )
    };
    let law = KienzleLaw { runs: settings.iter().enumerate().map(plotted).collect(), constants, mv };
    fit.equations = equations(&model, sample, &law, newtons, cut.is_milling());
    fit.findings = review(&law, &response.name);
    if let Some(reference) = reference {
        let message = format!(
            "kc1.1 is for a rake of {}°; the force falls by 1 % for each degree more, which the equation leaves out.",
            short(reference)
        );
        fit.findings.push(Finding::remark("kienzle-rake", message));
    }
    fit.detail = Detail::Kienzle(law);
    Ok(fit)
}

/// In b (mm), h (mm) and vc (m/min), and in milling the mean number of teeth in cut.
fn equations(model: &LogLinear, sample: &Sample, law: &KienzleLaw, newtons: f64, is_milling: bool) -> Vec<Equation> {
    let names = ["b", "h", "vc", "teeth in cut"].map(String::from).to_vec();
    let parts = |mc: f64| -> Vec<Expr> {
        let speed = law
            .mv
            .map(|mv| Expr::Product(vec![Expr::Variable(2), Expr::Reciprocal(Expr::Number(100.0).into())]).power(-mv));
        let unit = (newtons != 1.0).then(|| Expr::Reciprocal(Expr::Number(newtons).into()));
        let optional = [speed, is_milling.then_some(Expr::Variable(3)), unit].into_iter().flatten();
        [Expr::Variable(0), Expr::Variable(1).power(1.0 - mc)].into_iter().chain(optional).collect()
    };
    let written = |condition: String, constant: f64, mc: f64| {
        let right = Expr::Product([vec![Expr::Number(constant)], parts(mc)].concat());
        Equation { condition, ..Equation::new(&sample.response.name, right, names.clone(), &[]) }
    };
    match law.constants[..] {
        [(None, _, mc)] => {
            let with_constant = |equation: Equation| written(equation.condition, equation.right.value(&[], &[]), mc);
            model.equations(sample, &[]).into_iter().map(with_constant).collect()
        }
        _ => law
            .constants
            .iter()
            .map(|&(speed, kc, mc)| written(format!("vc {} m/min", short(speed.unwrap_or(0.0))), kc, mc))
            .collect(),
    }
}

fn review(law: &KienzleLaw, name: &str) -> Vec<Finding> {
    let which = |wanted: &dyn Fn(f64, f64) -> Option<f64>| {
        let at = |speed: Option<f64>| speed.map_or(String::new(), |speed| format!(" at {} m/min", short(speed)));
        let found = law
            .constants
            .iter()
            .filter_map(|&(speed, kc, mc)| Some(format!("{}{}", significant(wanted(kc, mc)?, 3), at(speed))));
        Some(list(found)).filter(|found| !found.is_empty())
    };
    let impossible = which(&|_, mc| (!(0.0..1.0).contains(&mc)).then_some(mc)).map(|mc| {
        Finding::warning("kienzle-range", format!("For {name}, mc is {mc}. That is not physical: mc lies between 0 and 1, and usually from 0.1 to 0.5. Check the runs, or fit over all speeds and a wider range of feeds."))
    });
    let unusual = which(&|_, mc| ((0.0..0.1).contains(&mc) || mc > 0.5 && mc < 1.0).then_some(mc)).map(|mc| {
        Finding::remark(
            "kienzle-range",
            format!("For {name}, mc is {mc}, outside the usual 0.1 to 0.5. Do not use it beyond the tested feeds."),
        )
    });
    let size = which(&|kc, _| (!(20.0..20_000.0).contains(&kc)).then_some(kc))
        .map(|kc| Finding::warning("kienzle-range", format!("For {name}, kc1.1 is {kc} N/mm², far from any metal's. Check the units of force, feed and depth, and the setup.")));
    [impossible, size, unusual].into_iter().flatten().collect()
}
