//! The global search: a space-filling sample, then the local solver from its best well-separated points.

use super::Problem;
use super::local::{Candidate, polish};
use crate::sort::Sort;
use crate::stats::halton;

/// Points of the sample that one step evaluates.
const BATCH: usize = 256;
const MOST_OPTIMA: usize = 10;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    pub settings: Vec<f64>,
    pub desirability: f64,
    /// The limits, by index, that it lies on.
    pub binding: Vec<usize>,
    /// The limits, by index, that it misses.
    pub missed: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// Distinct optima, best first.
    Optima(Vec<Solution>),
    Infeasible {
        /// Limits, by index, that cannot be met together, though any fewer of them can.
        conflict: Vec<usize>,
        nearest: Solution,
    },
}

impl Problem {
    pub(super) fn solution(&self, settings: Vec<f64>) -> Solution {
        let margins: Vec<f64> = self.bounds.iter().map(|bound| bound.margin(&settings).unwrap_or(-1.0)).collect();
        let with = |wanted: fn(f64) -> bool| (0..margins.len()).filter(|&index| wanted(margins[index])).collect();
        Solution {
            desirability: self.desirability(&settings).unwrap_or(0.0),
            binding: with(|margin| margin.abs() < 1e-5),
            missed: with(|margin| margin < -super::problem::TOLERANCE),
            settings,
        }
    }
}

/// Samples and polishes, a step at a time.
pub(super) struct Sweep {
    pub problem: Problem,
    samples: usize,
    starts: usize,
    /// The combination of categorical levels being searched.
    base: usize,
    sample: Vec<Candidate>,
    queue: Vec<Candidate>,
    pub found: Vec<Candidate>,
}

impl Sweep {
    pub fn new(problem: Problem, thorough: bool) -> Self {
        let k = problem.free.len();
        let samples = if k == 0 { 1 } else { (1 << k.min(8)) + k * if thorough { 256 } else { 64 } };
        Self {
            problem,
            samples,
            starts: if thorough { 6 + 2 * k } else { 2 },
            base: 0,
            sample: vec![],
            queue: vec![],
            found: vec![],
        }
    }

    /// The corners come first, since that is where most optima lie.
    fn shares(&self, index: usize) -> Vec<f64> {
        let k = self.problem.free.len();
        match index < 1 << k.min(8) {
            true if k <= 8 => (0..k).map(|bit| (index >> bit & 1) as f64).collect(),
            true => halton(index + 500, k).into_iter().map(f64::round).collect(),
            false => halton(index, k),
        }
    }

    /// Does a little work, and returns whether all of it is done.
    pub fn step(&mut self) -> bool {
        if self.base == self.problem.bases.len() {
            self.found.order_by(|a, b| a.merit.order(&b.merit));
            return true;
        }
        if self.sample.len() < self.samples {
            for index in self.sample.len()..self.samples.min(self.sample.len() + BATCH) {
                self.sample.push(Candidate::new(&self.problem, self.base, self.shares(index)));
            }
            if self.sample.len() == self.samples {
                self.choose_starts();
            }
        } else if let Some(start) = self.queue.pop() {
            self.found.push(polish(&self.problem, start));
        } else {
            self.base += 1;
            self.sample.clear();
        }
        false
    }

    /// First the points that are best in their neighbourhood, then others that lie apart from those.
    fn choose_starts(&mut self) {
        self.sample.order_by(|a, b| a.merit.order(&b.merit));
        let radius = (1.5 * (self.samples as f64).powf(-1.0 / self.problem.free.len().max(1) as f64)).clamp(0.05, 0.45);
        let is_peak = |&(index, point): &(usize, &Candidate)| {
            self.sample[..index].iter().all(|better| better.distance(point) > radius)
        };
        self.queue = self
            .sample
            .iter()
            .enumerate()
            .take(1200)
            .filter(is_peak)
            .map(|(_, point)| point.clone())
            .take(self.starts)
            .collect();
        for point in &self.sample {
            if self.queue.len() < self.starts / 2 && self.queue.iter().all(|start| start.distance(point) > 0.3) {
                self.queue.push(point.clone());
            }
        }
    }

    pub fn progress(&self) -> f64 {
        let within = 0.5 * self.sample.len() as f64 / self.samples as f64;
        let polished = if self.sample.len() == self.samples {
            0.5 * (1.0 - self.queue.len() as f64 / self.starts as f64)
        } else {
            0.0
        };
        ((self.base as f64 + within + polished) / self.problem.bases.len() as f64).min(1.0)
    }

    /// Once done: the best point, if it meets every limit.
    pub fn feasible(&self) -> Option<&Candidate> {
        self.found.first().filter(|best| best.merit.violation == 0.0)
    }
}

pub struct Search {
    sweep: Sweep,
    /// While looking for the conflict: the limits still suspected, the next to try without, and that trial.
    blame: Option<(Vec<usize>, usize, Option<Sweep>)>,
}

impl Search {
    pub fn new(problem: Problem) -> Self {
        Self { sweep: Sweep::new(problem, true), blame: None }
    }

    pub fn problem(&self) -> &Problem {
        &self.sweep.problem
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.sweep.progress()
    }

    /// Does a little work, and gives the outcome once there is one.
    pub fn step(&mut self) -> Option<Outcome> {
        if !self.sweep.step() {
            return None;
        }
        if self.sweep.feasible().is_some() {
            return Some(Outcome::Optima(self.distinct()));
        }
        // Drop each limit in turn; it stays dropped if the others still conflict.
        let problem = &self.sweep.problem;
        let (suspects, next, trial) = self.blame.get_or_insert_with(|| ((0..problem.bounds.len()).collect(), 0, None));
        if *next < suspects.len() {
            let others =
                suspects.iter().filter(|&&index| index != suspects[*next]).map(|&index| problem.bounds[index].clone());
            let sweep =
                trial.get_or_insert_with(|| Sweep::new(Problem { bounds: others.collect(), ..problem.clone() }, false));
            if sweep.step() {
                if sweep.feasible().is_some() {
                    *next += 1
                } else {
                    _ = suspects.remove(*next)
                }
                *trial = None;
            }
            return None;
        }
        let nearest = self
            .sweep
            .found
            .first()
            .map_or_else(|| problem.bases.concat(), |best| problem.settings(best.base, &best.shares));
        Some(Outcome::Infeasible { conflict: suspects.clone(), nearest: problem.solution(nearest) })
    }

    pub fn run(mut self) -> Outcome {
        loop {
            if let Some(outcome) = self.step() {
                return outcome;
            }
        }
    }

    /// Two optima are one if the straight way between them never gets worse than the poorer.
    fn distinct(&self) -> Vec<Solution> {
        let problem = &self.sweep.problem;
        let joined = |better: &Candidate, poorer: &Candidate| {
            let between =
                |share: f64| better.shares.iter().zip(&poorer.shares).map(|(a, b)| a + (b - a) * share).collect();
            let no_dip = |share: f64| {
                let merit = Candidate::new(problem, better.base, between(share)).merit;
                merit.violation < 1e-4 && merit.score > poorer.merit.score - 1e-5
            };
            better.distance(poorer) < 0.02
                || better.base == poorer.base && [0.02, 0.25, 0.5, 0.75, 0.98].into_iter().all(no_dip)
        };
        let mut kept: Vec<&Candidate> = Vec::new();
        for candidate in self.sweep.found.iter().filter(|candidate| candidate.merit.violation == 0.0) {
            let worthless = !kept.is_empty() && problem.ramps.len() > 1 && candidate.merit.score <= 0.0;
            if kept.len() < MOST_OPTIMA && !worthless && !kept.iter().any(|better| joined(better, candidate)) {
                kept.push(candidate);
            }
        }
        kept.iter().map(|best| problem.solution(problem.settings(best.base, &best.shares))).collect()
    }
}
