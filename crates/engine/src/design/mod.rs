//! Experimental designs: their points, and recognising them in a table.

mod arrays;
mod assign;
pub(crate) mod fraction;
mod orthogonal;
mod recognise;
mod repair;
pub(crate) mod screening;
pub(crate) mod surface;

pub use arrays::Array;
pub use fraction::Aliases;
pub(crate) use recognise::{Axis, exactly, recognise};
pub use surface::Alpha;

// Facades: the released paths of higher layers' items.
pub use crate::answers::augment::{NextRuns, next_runs};
pub use crate::answers::experiment::{Capability, Experiment, TermPower};
pub use crate::plan::{Advice, Plan, PlanFactor, Planned, Purpose, advise};

/// A kind of design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One of Taguchi's orthogonal arrays.
    Array(Array),
    /// A central composite design.
    Ccd,
    /// A Box–Behnken design.
    BoxBehnken,
    /// Every combination of the levels.
    Factorial,
    /// A two-level fraction.
    Fractional,
    /// None of those.
    #[default]
    Custom,
    /// A definitive screening design.
    Dsd,
    /// A D- or I-optimal design, which an [`Experiment`] makes.
    Optimal,
}

impl Kind {
    /// Every design that can be planned.
    pub fn plannable() -> impl Iterator<Item = Self> {
        Array::all().map(Self::Array).chain([
            Self::Ccd,
            Self::BoxBehnken,
            Self::Factorial,
            Self::Fractional,
            Self::Dsd,
            Self::Optimal,
        ])
    }

    /// The spelling in commands and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Array(array) => array.name(),
            Self::Ccd => "ccd",
            Self::BoxBehnken => "box-behnken",
            Self::Factorial => "factorial",
            Self::Fractional => "fractional",
            Self::Custom => "custom",
            Self::Dsd => "dsd",
            Self::Optimal => "optimal",
        }
    }

    /// Its name inside a sentence.
    pub(crate) fn noun(self) -> String {
        match self {
            Self::Array(_) | Self::BoxBehnken => self.title(),
            _ => self.title().to_lowercase(),
        }
    }

    /// Its name on a card or in a legend.
    pub fn short_title(self) -> String {
        match self {
            Self::Array(array) => format!("Taguchi {}", array.name()),
            _ => self.title().replace(" design", ""),
        }
    }

    /// Its name in a menu.
    pub fn title(self) -> String {
        match self {
            Self::Array(array) => format!("Taguchi {} orthogonal array", array.name()),
            Self::Ccd => "Central composite design".into(),
            Self::BoxBehnken => "Box–Behnken design".into(),
            Self::Factorial => "Full factorial design".into(),
            Self::Fractional => "Fractional factorial design".into(),
            Self::Custom => "Custom design".into(),
            Self::Dsd => "Definitive screening design".into(),
            Self::Optimal => "Optimal design".into(),
        }
    }
}

/// What a table's settings turn out to be.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// Its kind.
    pub kind: Kind,
    /// Such as "α = 1.316, 6 centre runs".
    pub details: Vec<String>,
    /// Whether it was made to carry a quadratic.
    pub(crate) for_quadratic: bool,
    /// Whether every run is a corner or the centre.
    pub(crate) two_level: bool,
    /// The cube levels of each factor of a central composite design.
    pub(crate) cube: Vec<Option<(f64, f64)>>,
    /// Whether the table has runs beside those of the design.
    pub(crate) has_further_runs: bool,
    pub(crate) flaw: Option<Flaw>,
}

/// The one point that a table lacks to be its design.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flaw {
    pub suspects: Vec<Suspect>,
    /// The point, if simply adding it completes the design too.
    pub missing: Option<Vec<f64>>,
}

/// A run that would complete the design if it had other settings.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Suspect {
    /// Its index among the points.
    pub point: usize,
    pub meant: Vec<f64>,
}

impl Design {
    /// Its kind's title, with the details in brackets.
    pub fn title(&self) -> String {
        let details = if self.details.is_empty() {
            String::new()
        } else {
            format!(" ({})", self.details.join(", "))
        };
        format!("{}{details}", self.kind.title())
    }

    /// Whether it is one of Taguchi's arrays.
    pub fn is_array(&self) -> bool {
        matches!(self.kind, Kind::Array(_))
    }
}

pub(crate) fn compare_points(a: &[f64], b: &[f64]) -> std::cmp::Ordering {
    a.iter()
        .zip(b)
        .map(|(a, b)| a.total_cmp(b))
        .find(|order| order.is_ne())
        .unwrap_or(a.len().cmp(&b.len()))
}

/// Every combination of level indices, the first factor changing fastest.
pub(crate) fn combinations(levels: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    let digits = |mut index: usize| {
        let digit = |&count: &usize| {
            let digit = index % count;
            index /= count;
            digit
        };
        levels.iter().map(digit).collect()
    };
    (0..product(levels.iter().copied())).map(digits)
}

pub(crate) fn product(counts: impl IntoIterator<Item = usize>) -> usize {
    counts.into_iter().fold(1, usize::saturating_mul)
}
