//! The time-out, as seen from inside a computation.

use std::cell::Cell;

use crate::{Error, Host};

/// The clock is read once for this many coefficients or field products.
const WORK_BETWEEN_READINGS: usize = 1024;

/// When a run must end. A loop that finds it passed stops early with a meaningless value, so
/// `enforce` comes before any use of such a value.
pub struct Deadline<'a> {
    host: Option<&'a dyn Host>,
    at_ms: f64,
    unclocked_work: Cell<usize>,
    has_passed: Cell<bool>,
}

impl<'a> Deadline<'a> {
    /// This many milliseconds from now.
    pub fn after(milliseconds: f64, host: &'a dyn Host) -> Self {
        Self {
            host: Some(host),
            at_ms: host.now_ms() + milliseconds,
            ..Self::never()
        }
    }

    /// No deadline.
    pub fn never() -> Self {
        Self {
            host: None,
            at_ms: f64::INFINITY,
            unclocked_work: Cell::new(0),
            has_passed: Cell::new(false),
        }
    }

    /// Whether there is time for about this many more coefficients or field products.
    #[inline]
    pub(crate) fn allows(&self, work: usize) -> bool {
        self.unclocked_work
            .update(|before| before.saturating_add(work));
        if self.unclocked_work.get() >= WORK_BETWEEN_READINGS {
            !self.has_passed_now()
        } else {
            !self.has_passed.get()
        }
    }

    /// Fails unless there is time for this much more work.
    #[inline]
    pub(crate) fn admit(&self, work: usize) -> Result<(), Error> {
        if self.allows(work) {
            Ok(())
        } else {
            self.enforce()
        }
    }

    /// Reads the clock.
    pub(crate) fn has_passed_now(&self) -> bool {
        self.unclocked_work.set(0);
        self.has_passed
            .update(|before| before || self.host.is_some_and(|host| host.now_ms() > self.at_ms));
        self.has_passed.get()
    }

    /// Fails if any work has been cut short.
    pub(crate) fn enforce(&self) -> Result<(), Error> {
        if self.has_passed.get() {
            return Err(Error::Timeout(
                "the verifier did not finish within the timeout".into(),
            ));
        }
        Ok(())
    }
}
