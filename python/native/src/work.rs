//! Long work: on other threads, without the GIL, while this one listens for Ctrl-C and reports progress.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::{ThreadPool, ThreadPoolBuilder};
use succinct_automata::generators::Search;
use succinct_automata::{Automaton, Budget, Document, Options};

use crate::errors::{guarded, usage};

/// How often signals are looked at, and progress is reported.
const POLL: Duration = Duration::from_millis(25);
/// As much as a main thread has, which the limits on nesting count on.
const STACK: usize = 8 << 20;
/// The states times the letters of a DFA on which work is over before another thread would have woken.
const TINY: usize = 1000;

/// The keywords that every long call takes.
#[derive(Default)]
pub struct Limits {
    effort: Option<u64>,
    time: Option<Duration>,
    memory: Option<usize>,
    /// Zero for all.
    threads: usize,
    progress: Option<Py<PyAny>>,
}

impl Limits {
    pub fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut limits = Self::default();
        for (key, value) in keywords {
            let key: String = key.extract()?;
            let invalid = |cause: &dyn std::fmt::Display| usage(format!("{key}={value:?}: {cause}"));
            let count = || {
                value.extract::<u64>().map_err(|_| invalid(&"expected a whole number that is not negative"))
            };
            match (&*key, value.extract::<String>()) {
                ("effort" | "time_limit" | "memory_limit" | "threads" | "progress", _) if value.is_none() => {
                }
                ("effort", _) => limits.effort = Some(count()?),
                ("time_limit", Ok(text)) => {
                    limits.time = Some(succinct_cli::parse_duration(&text).map_err(|error| invalid(&error))?)
                }
                ("time_limit", _) => {
                    let seconds = value
                        .extract::<Duration>()
                        .map(|time| time.as_secs_f64())
                        .or_else(|_| value.extract::<f64>());
                    let seconds = seconds
                        .ok()
                        .filter(|&seconds| seconds >= 0.0)
                        .ok_or_else(|| invalid(&"expected seconds"))?;
                    limits.time = Duration::try_from_secs_f64(seconds).ok();
                }
                ("memory_limit", Ok(text)) => {
                    limits.memory = Some(succinct_cli::parse_bytes(&text).map_err(|error| invalid(&error))?)
                }
                ("memory_limit", _) => limits.memory = Some(usize::try_from(count()?).unwrap_or(usize::MAX)),
                ("threads", _) if (1..=1024).contains(&count()?) => limits.threads = count()? as usize,
                ("threads", _) => return Err(invalid(&"expected 1 to 1024")),
                ("progress", _) if value.is_callable() => limits.progress = Some(value.unbind()),
                ("progress", _) => return Err(invalid(&"expected a function")),
                _ => {
                    return Err(pyo3::exceptions::PyTypeError::new_err(format!(
                        "unexpected keyword argument '{key}'"
                    )));
                }
            }
        }
        Ok(limits)
    }
}

/// What a piece of work makes its budgets from.
pub struct Allowance<'a> {
    limits: &'a Limits,
    base: Budget,
}

impl Allowance<'_> {
    /// The options with a fresh budget. The time limit runs from now.
    pub fn apply(&self, options: Options) -> Options {
        let deadline = self.limits.time.and_then(|limit| Instant::now().checked_add(limit));
        let budget = self.limits.memory.into_iter().fold(self.base.clone(), Budget::with_memory);
        options
            .effort(self.limits.effort.unwrap_or(Search::DEFAULT_EFFORT))
            .budget(deadline.into_iter().fold(budget, Budget::with_deadline))
    }

    pub fn budget(&self) -> Budget {
        self.apply(Options::default()).scaled_budget()
    }
}

/// Whether any work that takes polynomial time on this automaton is over at once.
pub fn is_tiny_dfa(document: &Document) -> bool {
    matches!(document.automaton(), Automaton::Dfa(_))
        && document.state_count() * document.alphabet().len().max(10) <= TINY
}

/// Threads for one thread of Python, so that no call waits for another's.
struct Crew {
    pool: ThreadPool,
    threads: usize,
    process: u32,
}

thread_local! {
    static CREW: RefCell<Option<Crew>> = const { RefCell::new(None) };
}

/// The crew is taken out while it works, since a progress function may call the package again.
fn hire(threads: usize) -> PyResult<Crew> {
    match CREW.take() {
        // A fork has the pool but none of its threads, and must not wait for them.
        Some(crew) if crew.process != std::process::id() => std::mem::forget(crew),
        Some(crew) if crew.threads == threads => return Ok(crew),
        _ => {}
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build();
    Ok(Crew {
        pool: pool.map_err(|error| usage(format!("cannot start threads: {error}")))?,
        threads,
        process: std::process::id(),
    })
}

/// Does the work on this thread.
pub fn run_here<T>(limits: &Limits, work: impl FnOnce(&Allowance) -> PyResult<T>) -> PyResult<T> {
    guarded(|| work(&Allowance { limits, base: Budget::default() }))
}

/// Does the work, on this thread if it `is_quick`.
pub fn run<T: Send>(
    py: Python,
    limits: &Limits,
    is_quick: bool,
    work: impl FnOnce(&Allowance) -> PyResult<T> + Send,
) -> PyResult<T> {
    if is_quick {
        return run_here(limits, work);
    }
    let interrupt = Arc::new(AtomicBool::new(false));
    let latest = Arc::new(Mutex::new(None));
    let mut base = Budget::default().with_interrupt(interrupt.clone());
    if limits.progress.is_some() {
        let latest = latest.clone();
        base = base.with_progress(move |progress| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some((progress.stage, progress.spent))
        });
    }
    let attend = |py: Python| {
        py.check_signals()?;
        let news = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        limits
            .progress
            .as_ref()
            .zip(news)
            .map_or(Ok(()), |(progress, news)| progress.call1(py, news).map(drop))
    };
    let crew = hire(limits.threads)?;
    let outcome = py.detach(|| {
        let (sender, receiver) = sync_channel(1);
        crew.pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(guarded(|| work(&Allowance { limits, base })))));
            loop {
                match receiver.recv_timeout(POLL) {
                    Ok(outcome) => return outcome,
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(attend).inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?
                    }
                    Err(RecvTimeoutError::Disconnected) => unreachable!("guarded work always answers"),
                }
            }
        })
    });
    CREW.set(Some(crew));
    let value = outcome?;
    attend(py).map(|()| value)
}
