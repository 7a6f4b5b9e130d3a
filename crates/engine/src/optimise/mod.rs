//! The best settings under the user's goals and limits.

mod local;
mod pareto;
mod problem;
mod ramp;
mod rounding;
mod search;
mod sweep;

pub use pareto::Front;
pub use problem::{Bound, Problem};
pub use ramp::{Ramp, overall};
pub use search::{Outcome, Solution};
