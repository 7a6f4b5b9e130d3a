//! The best settings under the user's goals and limits. A search is a series of short steps, so that a page
//! can run it in slices.

mod local;
mod pareto;
mod problem;
mod ramp;
mod rounding;
mod search;

pub use pareto::Front;
pub use problem::{Bound, Problem};
pub use ramp::{Ramp, overall};
pub use search::{Outcome, Search, Solution};
