//! Long work, run in slices so that the page stays alive.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use crate::browser::now;

/// The first slice is longer, so that short work is done before the page is drawn again.
const FIRST_SLICE_MS: f64 = 60.0;
const SLICE_MS: f64 = 25.0;

pub enum Step<T> {
    /// How far the work has come, from 0 to 1.
    Going(f64),
    Done(T),
}

pub struct Task<T> {
    /// The last result. It stays while the next is worked out.
    pub result: RwSignal<Option<Arc<T>>>,
    pub progress: RwSignal<Option<f64>>,
    pub cancelled: RwSignal<bool>,
    /// Changes to ask for the work again.
    attempt: RwSignal<u32>,
    /// Work stops once this is no longer the number that it was started under.
    ticket: StoredValue<u32>,
}

impl<T> Clone for Task<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Task<T> {}

impl<T: Send + Sync + 'static> Task<T> {
    /// Runs the work that `plan` gives, and starts afresh whenever a signal that `plan` read changes.
    pub fn new<W: FnMut() -> Step<T> + 'static>(plan: impl Fn() -> Option<W> + 'static) -> Self {
        let task = Self {
            result: RwSignal::new(None),
            progress: RwSignal::new(None),
            cancelled: RwSignal::new(false),
            attempt: RwSignal::new(0),
            ticket: StoredValue::new(0),
        };
        Effect::new(move || {
            task.attempt.track();
            task.ticket.update_value(|ticket| *ticket += 1);
            task.cancelled.set(false);
            match plan() {
                Some(work) => untrack(|| task.slice(task.ticket.get_value(), Box::new(work), FIRST_SLICE_MS)),
                None => task.clear(),
            }
        });
        task
    }

    fn slice(self, ticket: u32, mut work: Box<dyn FnMut() -> Step<T>>, length: f64) {
        let end = now() + length;
        while self.ticket.get_value() == ticket {
            match work() {
                Step::Done(result) => {
                    self.progress.set(None);
                    return self.result.set(Some(Arc::new(result)));
                }
                Step::Going(progress) if now() > end => {
                    self.progress.set(Some(progress));
                    return set_timeout(move || self.slice(ticket, work, SLICE_MS), Duration::ZERO);
                }
                Step::Going(_) => {}
            }
        }
    }

    fn clear(self) {
        self.progress.set(None);
        self.result.maybe_update(|result| result.take().is_some());
    }

    pub fn cancel(self) {
        self.ticket.update_value(|ticket| *ticket += 1);
        self.cancelled.set(true);
        self.clear();
    }

    pub fn retry(self) {
        self.attempt.update(|attempt| *attempt += 1);
    }
}
