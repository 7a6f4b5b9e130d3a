//! Heated cutting: a room-temperature table beside the heated one, and the models that join them.

use std::sync::Arc;

use crate::data::Sample;
use crate::error::refuse;
use crate::formula::{Equation, Expr};
use crate::model::loglinear::{LogLinear, check_positive};
use crate::model::nonlinear::folds;
use crate::model::power::PowerLaw;
use crate::model::{Coefficient, Fit, LeastSquares, Model, Solution, Transform};
use crate::stats::{distinct, finite, mean};
use crate::study::{Family, ResponseId};
use crate::table::Meaning;
use crate::{Analysis, Error, Result};

/// One heated run beside its twin at room temperature.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduction {
    pub run: usize,
    pub temperature: f64,
    pub room: f64,
    pub heated: f64,
}

impl Reduction {
    /// (FR − FT)/FR in per cent.
    pub fn percent(&self) -> f64 {
        100.0 * (self.room - self.heated) / self.room
    }
}

/// The two tables, matched.
pub struct Heating<'a> {
    /// The index of the temperature factor.
    pub temperature: usize,
    /// For each room factor, its index among the heated ones.
    shared: Vec<usize>,
    heated: Sample<'a>,
    room: Sample<'a>,
}

/// A model's errors by run and by temperature.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeatedErrors {
    /// In per cent of the measurement, run by run.
    pub percent: Vec<Option<f64>>,
    /// Each temperature with its mean error in per cent and its mean of −10·log₁₀(ŷ − y)².
    pub by_temperature: Vec<(f64, Option<f64>, Option<f64>)>,
    /// Σ nⱼ·(mⱼ − m)² of those decibel means: the smaller, the more evenly the error spreads.
    pub unevenness: Option<f64>,
}

/// R, the room power law, as a function of the heated study's settings.
#[derive(Clone)]
struct RoomLaw(PowerLaw, Vec<usize>);

impl RoomLaw {
    fn at(&self, settings: &[f64]) -> f64 {
        self.0.centre(&self.1.iter().map(|&at| settings[at]).collect::<Vec<_>>())
    }

    fn expr(&self) -> Expr {
        Expr::Product([vec![Expr::Number(self.0.logs.estimates[0].exp())], self.0.parts(|at| self.1[at])].concat())
    }
}

/// R/(a·T + b).
struct Ratio {
    room: RoomLaw,
    temperature: usize,
    line: [f64; 2],
}

impl Model for Ratio {
    fn linearise(&self, settings: &[f64]) -> (f64, Vec<f64>) {
        let t = settings[self.temperature];
        let ratio = self.line[0] * t + self.line[1];
        let value = self.room.at(settings) / ratio;
        (value, vec![-value * t / ratio, -value / ratio])
    }
}

impl<'a> Heating<'a> {
    pub fn of(analysis: &'a Analysis, response: ResponseId) -> Result<Self> {
        Self::new(analysis, analysis.sample(response)?)
    }

    fn new(analysis: &'a Analysis, heated: Sample<'a>) -> Result<Self> {
        let Some(room) = analysis.room() else {
            refuse!(
                "This model needs the same runs at room temperature. Add that table on the Data tab, or with --room."
            );
        };
        let in_room = |error: Error| Error::new(format!("In the room-temperature table: {error}"));
        let (data, factors) = (room.data().map_err(in_room)?, &heated.data.factors);
        let own = heated.response;
        let twin = data
            .responses
            .iter()
            .find(|r| r.name == own.name)
            .or(data.responses.iter().find(|r| r.meaning == own.meaning));
        let Some(twin) = twin.filter(|twin| twin.unit == own.unit) else {
            refuse!("The room-temperature table has no column {}. Give both tables the same headings.", own.heading());
        };
        let mut shared = Vec::new();
        for factor in &data.factors {
            let Some(at) =
                factors.iter().position(|f| f.heading() == factor.heading() && f.is_numeric() && factor.is_numeric())
            else {
                refuse!(
                    "{} of the room-temperature table is not a numeric factor of the heated one. Give both tables the same headings.",
                    factor.heading()
                );
            };
            shared.push(at);
        }
        let rest: Vec<usize> = (0..factors.len()).filter(|at| !shared.contains(at) && !factors[*at].is_block).collect();
        match rest[..] {
            [temperature]
                if factors[temperature].meaning == Some(Meaning::Temperature) && factors[temperature].is_numeric() =>
            {
                Ok(Self { temperature, shared, heated, room: data.sample(twin).map_err(in_room)? })
            }
            _ => refuse!(
                "The heated table must have the room table's factors and one more, the temperature. Check the roles and quantities on the Data tab."
            ),
        }
    }

    fn is_twin(&self, heated: &[f64], room: &[f64]) -> bool {
        self.shared.iter().zip(room).all(|(&at, value)| heated[at] == *value)
    }

    /// The heated runs that have a twin.
    pub fn reductions(&self) -> Vec<Reduction> {
        let room = self.room.settings();
        let reduction = |(run, settings): (usize, &&[f64])| {
            let twins: Vec<f64> =
                room.iter().zip(&self.room.y).filter(|(at, _)| self.is_twin(settings, at)).map(|(_, y)| *y).collect();
            let room = finite(mean(&twins)).filter(|room| *room > 0.0)?;
            Some(Reduction {
                run: self.heated.number(run),
                temperature: settings[self.temperature],
                room,
                heated: self.heated.y[run],
            })
        };
        self.heated.settings().iter().enumerate().filter_map(reduction).collect()
    }

    /// Each temperature with its mean measured ratio FR/FT.
    pub fn ratios(&self) -> Vec<(f64, f64)> {
        let runs = self.reductions();
        let at = |t: f64| {
            runs.iter().filter(|run| run.temperature == t).map(|run| run.room / run.heated).collect::<Vec<_>>()
        };
        distinct(runs.iter().map(|run| run.temperature)).into_iter().map(|t| (t, mean(&at(t)))).collect()
    }

    fn room_law(&self) -> Result<RoomLaw> {
        let law = PowerLaw::by_least_squares(&self.room)
            .map_err(|error| Error::new(format!("In the room-temperature table: {error}")))?;
        Ok(RoomLaw(law, self.shared.clone()))
    }

    /// The force at room temperature, as a function of the heated study's settings.
    pub fn room_force(&self) -> Result<impl Fn(&[f64]) -> Option<f64> + use<>> {
        self.room_law().map(|law| move |settings: &[f64]| finite(law.at(settings)))
    }

    pub fn errors(&self, fit: &Fit) -> HeatedErrors {
        let temperatures: Vec<f64> = self.heated.settings().iter().map(|settings| settings[self.temperature]).collect();
        let percent: Vec<Option<f64>> =
            fit.residuals.iter().map(|run| finite(100.0 * (run.fitted? / run.measured - 1.0).abs())).collect();
        let decibels: Vec<Option<f64>> =
            fit.residuals.iter().map(|run| finite(-20.0 * (run.fitted? - run.measured).abs().log10())).collect();
        let mean_at = |values: &[Option<f64>], t: Option<f64>| {
            let own = values.iter().zip(&temperatures).filter(|(_, own)| t.is_none_or(|t| t == **own));
            own.map(|(value, _)| *value).collect::<Option<Vec<f64>>>().map(|values| mean(&values))
        };
        let overall = mean_at(&decibels, None);
        let by_temperature: Vec<_> = distinct(temperatures.clone())
            .into_iter()
            .map(|t| (t, mean_at(&percent, Some(t)), mean_at(&decibels, Some(t))))
            .collect();
        let part = |row: &(f64, _, Option<f64>)| {
            Some(temperatures.iter().filter(|t| **t == row.0).count() as f64 * (row.2? - overall?).powi(2))
        };
        HeatedErrors { unevenness: by_temperature.iter().map(part).sum(), by_temperature, percent }
    }

    fn ratio(&self) -> Result<Ratio> {
        Transform::LN.apply_all(&self.heated, "a ratio of forces")?;
        let (rows, ratios): (Vec<Vec<f64>>, Vec<f64>) =
            self.ratios().into_iter().map(|(t, ratio)| (vec![1.0, t], ratio)).unzip();
        let Some(line) = (rows.len() > 1).then(|| LeastSquares::solve(&rows, &ratios).ok()).flatten() else {
            refuse!(
                "The ratio model needs runs at two temperatures or more whose settings are in the room table too. Add them, or use the two-stage model."
            );
        };
        Ok(Ratio {
            room: self.room_law()?,
            temperature: self.temperature,
            line: [line.estimates[1], line.estimates[0]],
        })
    }

    fn two_stage(&self) -> Result<(LogLinear, RoomLaw)> {
        check_positive(&self.heated, self.temperature)?;
        let (room, temperature) = (self.room_law()?, self.temperature);
        let (mut model, law) = (LogLinear::new(&self.heated, "Constant", |_| false), room.clone());
        model.add("Room force", move |settings| law.at(settings).ln());
        model.add(&self.heated.data.factors[temperature].name, move |settings| settings[temperature].ln());
        model.solve(&self.heated)?;
        Ok((model, room))
    }

    /// Each run's residual when both stages are refitted without it and without its twin.
    fn left_out<M: Model>(&self, observed: &[f64], refit: impl Fn(&Heating) -> Result<M>) -> Vec<Option<f64>> {
        let (heated, room, folds) = (self.heated.settings(), self.room.settings(), folds(observed.len()));
        let without = |fold: usize| {
            let room =
                self.room.keeping(|run| !heated.iter().skip(fold).step_by(folds).any(|at| self.is_twin(at, room[run])));
            let rest = Heating {
                heated: self.heated.keeping(|run| run % folds != fold),
                room,
                shared: self.shared.clone(),
                temperature: self.temperature,
            };
            refit(&rest).ok()
        };
        let models: Vec<Option<M>> = (0..folds).map(without).collect();
        (0..observed.len())
            .map(|run| finite(observed[run] - models[run % folds].as_ref()?.centre(heated[run])))
            .collect()
    }
}

pub(crate) fn fit(analysis: &Analysis, sample: &Sample, family: &Family) -> Result<Fit> {
    let heating = Heating::new(analysis, sample.clone())?;
    let (settings, temperature) = (sample.settings(), Expr::Variable(heating.temperature));
    if *family == Family::TwoStage {
        let (mut model, room) = heating.two_stage()?;
        let refitted =
            heating.left_out(&Transform::LN.apply_all(sample, "a power law")?, |rest| Ok(rest.two_stage()?.0));
        let mut fit = model.fit(sample, Family::TwoStage, Some(refitted))?;
        fit.equations =
            model.equations(sample, &[room.expr().power(model.estimates[1]), temperature.power(model.estimates[2])]);
        return Ok(fit);
    }
    let model = heating.ratio()?;
    let (fitted, rows): (Vec<f64>, Vec<Vec<f64>>) = settings.iter().map(|at| model.linearise(at)).unzip();
    let residuals: Vec<f64> = sample.y.iter().zip(&fitted).map(|(y, fitted)| y - fitted).collect();
    let linearised = fitted
        .iter()
        .all(|value| value.is_finite() && *value > 0.0)
        .then(|| LeastSquares::solve(&rows, &residuals).ok());
    let Some(mut squares) = linearised.flatten().map(|squares| squares.with_residuals(residuals, &sample.y)) else {
        refuse!(
            "The line through the force ratios is not above 0 in every run. Use the two-stage model or a power law."
        );
    };
    squares.estimates = model.line.to_vec();
    let line =
        Expr::Sum(vec![Expr::Product(vec![Expr::Number(model.line[0]), temperature]), Expr::Number(model.line[1])]);
    let right = Expr::Product(vec![model.room.expr(), Expr::Reciprocal(line.into())]);
    // The line is not a least-squares fit of the forces, so its coefficients get no tests.
    let coefficients = ["a", "b"]
        .into_iter()
        .zip(model.line)
        .map(|(term, estimate)| Coefficient { term: term.into(), estimate, ..Coefficient::default() })
        .collect();
    let refitted = Some(heating.left_out(&sample.y, |rest| rest.ratio()));
    let solution = Solution {
        model: Arc::new(model),
        scale: Transform::NONE,
        observed: sample.y.clone(),
        squares,
        sources: vec![],
        refitted,
        flat: false,
    };
    let mut fit = Fit::new(sample, Family::Ratio, solution);
    fit.coefficients = coefficients;
    fit.equations = vec![Equation::new(&sample.response.name, right, sample.data.names(), &settings)];
    Ok(fit)
}
