//! The Pareto front of two goals, by optimising the first under a sliding limit on the second.

use super::search::Sweep;
use super::{Bound, Problem};
use crate::sort::Sort;
use crate::study::{Aim, Limit};

const POINTS: usize = 21;

pub struct Front {
    problem: Problem,
    sweep: Sweep,
    /// The best settings for each goal alone, and then for each limit in between.
    found: Vec<Vec<f64>>,
}

impl Front {
    /// For the first two goals that minimise or maximise; `None` with fewer.
    pub fn new(problem: &Problem) -> Option<Self> {
        let directed = problem.ramps.iter().filter(|ramp| matches!(ramp.goal.aim, Aim::Minimise | Aim::Maximise));
        let problem = Problem { ramps: directed.take(2).cloned().collect(), ..problem.clone() };
        (problem.ramps.len() == 2).then(|| Self { sweep: Self::alone(&problem, 0, None), problem, found: vec![] })
    }

    /// The problem with just its two goals.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    fn alone(problem: &Problem, goal: usize, extra: Option<Bound>) -> Sweep {
        let thorough = extra.is_none();
        let bounds = problem.bounds.iter().cloned().chain(extra).collect();
        Sweep::new(Problem { ramps: vec![problem.ramps[goal].clone()], bounds, ..problem.clone() }, thorough)
    }

    pub fn progress(&self) -> f64 {
        (self.found.len() as f64 + self.sweep.progress()) / POINTS as f64
    }

    /// Does a little work. Once done, gives the settings that no others beat on both goals, best on the first
    /// goal first; there are none if nothing is feasible.
    pub fn step(&mut self) -> Option<Vec<Vec<f64>>> {
        if !self.sweep.step() {
            return None;
        }
        match self.sweep.feasible() {
            Some(best) => self.found.push(self.problem.settings(best.base, &best.shares)),
            None if self.found.len() < 2 => return Some(vec![]),
            None => self.found.push(self.found[1].clone()),
        }
        let second = &self.problem.ramps[1];
        let end = |index: usize| self.found.get(index).and_then(|settings| second.quantity.value(settings));
        self.sweep = match end(0).zip(end(1)) {
            _ if self.found.len() == 1 => Self::alone(&self.problem, 1, None),
            Some((worst, best)) if self.found.len() < POINTS => {
                let value = worst + (best - worst) * (self.found.len() - 1) as f64 / (POINTS - 1) as f64;
                let limit = Limit::new(second.goal.quantity, second.goal.aim == Aim::Minimise, value);
                Self::alone(
                    &self.problem,
                    0,
                    Some(Bound::new(limit, second.quantity.clone(), second.high - second.low)),
                )
            }
            _ => return Some(self.undominated()),
        };
        None
    }

    fn undominated(&self) -> Vec<Vec<f64>> {
        let score = |goal: usize, settings: &[f64]| {
            let ramp = &self.problem.ramps[goal];
            ramp.quantity.value(settings).map_or(f64::NEG_INFINITY, |value| ramp.unclipped(value))
        };
        let mut points = self.found.clone();
        let rank = |settings: &[f64]| score(0, settings) + 1e-6 * score(1, settings);
        points.order_by(|a, b| rank(b).total_cmp(&rank(a)));
        let mut best = f64::NEG_INFINITY;
        points.retain(|settings| {
            let gains = score(1, settings) > best + 1e-6;
            best = best.max(score(1, settings));
            gains
        });
        points
    }
}
