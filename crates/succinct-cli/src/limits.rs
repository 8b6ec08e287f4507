//! The budget that the options give, with Ctrl-C and the progress bar.

use std::io::IsTerminal;

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use succinct_automata::generators::Search;
use succinct_automata::{Budget, Options};

use crate::args::Limits;
use crate::signals::interrupt;

/// Work that takes less time than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// What all budgets of one call share.
pub struct Watch {
    start: Instant,
    bar: Option<Arc<OnceLock<ProgressBar>>>,
    /// Whether Ctrl-C ends the search and keeps its result, rather than the process.
    graceful: bool,
}

impl Watch {
    pub fn new(quiet: bool, graceful: bool) -> Self {
        Self {
            start: Instant::now(),
            bar: (!quiet && std::io::stderr().is_terminal()).then(Arc::default),
            graceful,
        }
    }

    /// Options with a fresh budget. The time limit runs from now.
    pub fn options(&self, limits: &Limits) -> Options {
        Options::default().effort(limits.effort).budget(self.budget(limits))
    }

    /// The budget for reading or writing patterns. A time limit or a low effort is meant for the search, which
    /// can stop early and still give a result, so neither holds here.
    pub fn for_patterns(limits: &Limits) -> Budget {
        let budget = limits.memory_limit.into_iter().fold(Budget::default(), Budget::with_memory);
        Options::default().effort(limits.effort.max(Search::DEFAULT_EFFORT)).budget(budget).scaled_budget()
    }

    pub fn budget(&self, limits: &Limits) -> Budget {
        let mut budget = limits.memory_limit.into_iter().fold(Budget::default(), Budget::with_memory);
        budget = limits
            .time_limit
            .and_then(|limit| Instant::now().checked_add(limit))
            .into_iter()
            .fold(budget, Budget::with_deadline);
        if self.graceful {
            budget = budget.with_interrupt(interrupt());
        }
        if let Some(bar) = self.bar.clone() {
            let start = self.start;
            budget = budget.with_progress(move |progress| {
                if start.elapsed() > PATIENCE {
                    let bar =
                        bar.get_or_init(|| spinner(start, "{spinner} {msg}: {human_pos} steps, {elapsed}"));
                    bar.set_message(progress.stage);
                    bar.set_position(progress.spent);
                }
            });
        }
        budget
    }

    /// Shows a message in place of the steps of a search.
    pub fn show(&self, message: impl FnOnce() -> String) {
        if let Some(bar) = self.bar.as_ref().filter(|_| self.start.elapsed() > PATIENCE) {
            bar.get_or_init(|| spinner(self.start, "{spinner} {msg}, {elapsed}")).set_message(message());
        }
    }

    /// Runs `print` while no bar is on the screen.
    pub fn aside(&self, print: impl FnOnce()) {
        match self.bar.as_ref().and_then(|bar| bar.get()) {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn clear(&self) {
        self.bar.iter().filter_map(|bar| bar.get()).for_each(ProgressBar::finish_and_clear);
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.clear();
    }
}

fn spinner(start: Instant, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new_spinner().with_style(style).with_elapsed(start.elapsed())
}
