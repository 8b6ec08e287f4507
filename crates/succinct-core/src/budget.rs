//! Limits on work, memory and time, and the progress hook.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Why a computation ended before it was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The allowed work is spent.
    #[error("the effort is spent")]
    Effort,
    /// A table would not fit in the allowed memory.
    #[error("the memory limit is reached")]
    Memory,
    /// The deadline has passed.
    #[error("the time limit is reached")]
    Time,
    /// The interrupt flag was raised.
    #[error("interrupted")]
    Interrupt,
}

impl Stop {
    /// Whether the stop came from outside, so that no other attempt can do better.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Time | Self::Interrupt)
    }

    /// Of the stops of two steps in turn, the one to report: that from outside, or else the earlier.
    pub fn decisive(earlier: Option<Self>, later: Option<Self>) -> Option<Self> {
        earlier.filter(|stop| stop.is_final()).or(later.filter(|stop| stop.is_final())).or(earlier).or(later)
    }
}

/// What a progress hook is told, every few milliseconds of work.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way, such as "determinizing".
    pub stage: &'static str,
    /// The work spent so far.
    pub spent: u64,
}

/// The resources that a computation may use.
///
/// Work is counted in steps of about a nanosecond and memory by the size of the tables built, so both stop at
/// the same point on every machine. Only the deadline and the interrupt flag depend on the clock.
#[derive(Clone)]
pub struct Budget {
    limit: u64,
    spent: u64,
    next_poll: u64,
    memory: usize,
    short_of_memory: bool,
    stage: &'static str,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

const POLL_EVERY: u64 = 1 << 20;

/// A computation holds a few large tables at once, so each gets this share of the memory.
const TABLES_AT_ONCE: usize = 4;

/// Tables are indexed by 32 bits, and their items take four bytes or more.
const LARGEST_TABLE: u64 = 15 << 30;

impl Default for Budget {
    /// 10^10 steps and 2 GiB.
    fn default() -> Self {
        Self {
            limit: 10_000_000_000,
            spent: 0,
            next_poll: 0,
            memory: 2 << 30,
            short_of_memory: false,
            stage: "starting",
            deadline: None,
            interrupt: None,
            progress: None,
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Budget");
        fields.field("limit", &self.limit).field("spent", &self.spent).field("memory", &self.memory);
        fields.finish_non_exhaustive()
    }
}

impl Budget {
    /// Allows this many steps in all.
    pub fn with_work(mut self, steps: u64) -> Self {
        self.limit = steps;
        self.next_poll = 0;
        self
    }

    /// Allows tables of about this many bytes in all.
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// Stops at this moment.
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Stops once the flag is raised.
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Calls the hook as work goes on, from any thread.
    pub fn with_progress(mut self, hook: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(hook));
        self
    }

    /// The steps spent so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The steps still allowed.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// Names the step under way, for the progress hook.
    pub fn enter(&mut self, stage: &'static str) {
        self.stage = stage;
    }

    /// Counts `steps` of work.
    ///
    /// # Errors
    ///
    /// If the work or the time is used up, or the user has interrupted.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Counts the arithmetic on a value of so many machine words, which is quadratic for long ones. It also looks at
    /// the clock, since code from outside may take far longer than any count says.
    #[doc(hidden)]
    pub fn spend_on_value(&mut self, words: usize) -> Result<(), Stop> {
        self.spend(words.saturating_mul(words) / 4)?;
        self.outside_stop().map_or(Ok(()), Err)
    }

    /// The stop from outside that is due, if any: the interrupt or the deadline.
    pub fn outside_stop(&self) -> Option<Stop> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Stop::Interrupt);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Time)
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if let Some(stop) = self.outside_stop() {
            return Err(stop);
        }
        if self.spent > self.limit {
            return Err(Stop::Effort);
        }
        if let Some(hook) = &self.progress {
            hook(Progress { stage: self.stage, spent: self.spent });
        }
        self.next_poll = self.spent.saturating_add(POLL_EVERY).min(self.limit.saturating_add(1));
        Ok(())
    }

    /// Checks that one table may take this many bytes.
    ///
    /// # Errors
    ///
    /// [`Stop::Memory`], if it may not.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), Stop> {
        let fits = bytes <= self.memory / TABLES_AT_ONCE && bytes as u64 <= LARGEST_TABLE;
        if fits { Ok(()) } else { Err(Stop::Memory) }
    }

    /// Runs an attempt that may spend at most `steps` of what is left.
    pub fn within<T>(&mut self, steps: u64, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.limit;
        self.limit = limit.min(self.spent.saturating_add(steps));
        self.next_poll = self.next_poll.min(self.limit.saturating_add(1));
        let result = attempt(self);
        self.limit = limit;
        result
    }

    /// Like [`within`](Self::within), for an attempt that may fail: `None` if it ran out of work or memory.
    pub fn attempt<T>(
        &mut self,
        steps: u64,
        attempt: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match self.within(steps, attempt) {
            Ok(value) => Ok(Some(value)),
            Err(stop) if stop.is_final() => Err(stop),
            Err(stop) => {
                self.short_of_memory |= stop == Stop::Memory;
                Ok(None)
            }
        }
    }

    /// Gives `round` ever larger shares of work, until it has an answer. It is for methods of which it is not known
    /// beforehand which is the quickest: each round tries them all, and answers `None` if none has ended.
    ///
    /// # Errors
    ///
    /// The first error of a round, or the end of the budget between two rounds.
    pub fn race<T>(
        &mut self,
        first: u64,
        grow: impl Fn(u64) -> u64,
        mut round: impl FnMut(u64, &mut Self) -> Result<Option<T>, Stop>,
    ) -> Result<T, Stop> {
        let mut share = first;
        loop {
            if let Some(answer) = round(share, self)? {
                return Ok(answer);
            }
            self.spend(1)?;
            share = grow(share);
        }
    }

    /// Whether an [`attempt`](Self::attempt) was given up for want of memory.
    pub fn was_short_of_memory(&self) -> bool {
        self.short_of_memory
    }

    /// Runs two attempts side by side, each with at most `steps`, and counts the work of both.
    /// The outcome does not depend on the number of threads.
    pub fn join<A: Send, B: Send>(
        &mut self,
        steps: u64,
        first: impl FnOnce(&mut Self) -> A + Send,
        second: impl FnOnce(&mut Self) -> B + Send,
    ) -> (A, B) {
        let mut left = self.clone();
        let mut right = self.clone();
        // Below this, waking a second thread costs more than it saves.
        let results = if steps < 2_000_000 {
            (left.within(steps, first), right.within(steps, second))
        } else {
            rayon::join(|| left.within(steps, first), || right.within(steps, second))
        };
        self.short_of_memory = left.short_of_memory || right.short_of_memory;
        self.spent = left.spent.saturating_add(right.spent - self.spent);
        results
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_stops_at_its_quota_and_the_rest_remains() {
        let mut budget = Budget::default().with_work(100);
        assert_eq!(budget.attempt(10, |b| b.spend(10)), Ok(Some(())));
        assert_eq!(budget.attempt(10, |b| b.spend(11)), Ok(None));
        assert_eq!(budget.spend(79), Ok(()));
        assert_eq!(budget.spend(1), Err(Stop::Effort));
    }

    #[test]
    fn stops_from_outside_pass_through_attempts() {
        let mut late = Budget::default().with_deadline(Instant::now());
        assert_eq!(late.attempt(10, |b| b.spend(1)), Err(Stop::Time));
        let mut interrupted = Budget::default().with_interrupt(Arc::new(AtomicBool::new(true)));
        assert_eq!(interrupted.attempt(10, |b| b.spend(1)), Err(Stop::Interrupt));
    }

    #[test]
    fn the_hook_hears_the_stage() {
        let heard = Arc::new(AtomicBool::new(false));
        let flag = heard.clone();
        let mut budget =
            Budget::default().with_progress(move |p| flag.store(p.stage == "testing", Ordering::Relaxed));
        budget.enter("testing");
        budget.spend(1).unwrap();
        assert!(heard.load(Ordering::Relaxed));
    }
}
