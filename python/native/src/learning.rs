//! Learning from a Python function. It all happens on the caller's thread, as a system may need.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyString};
use succinct_automata::formats::UnknownName;
use succinct_automata::learning::{Answer, Answers, Ending, Error, Failure, Learning};
use succinct_automata::{Alphabet, Budget, Letter, Output, Stop, stop_name};
use succinct_cli::Cache;

use crate::document::Document;
use crate::errors::{self, ConflictError, LimitError, usage};
use crate::values::named;
use crate::values::{from_python, to_python};
use crate::work::{self, Limits};

/// The attributes that the package's `learn` hands over.
#[derive(FromPyObject)]
pub struct Request<'py> {
    system: Bound<'py, PyAny>,
    letters: Vec<Bound<'py, PyAny>>,
    names: Vec<String>,
    to: Option<String>,
    field: Option<String>,
    answers: String,
    teacher: Option<Bound<'py, PyAny>>,
    examples: Vec<Vec<usize>>,
    cache: Option<PathBuf>,
    interchangeable: Vec<String>,
    rename: Bound<'py, PyAny>,
    /// Gives an output as the engine holds it, and the text from which `recall` can make the object again.
    keep: Bound<'py, PyAny>,
    recall: Bound<'py, PyAny>,
    max_queries: Option<u64>,
    tests: Option<u64>,
    seed: u64,
    repeat: usize,
    progress: Option<Bound<'py, PyAny>>,
}

/// The automaton, the queries, symbols, tests and rounds, the tests that it passed, the stop, and the notes.
type Outcome = (Document, [u64; 4], Option<u64>, Option<&'static str>, Vec<String>);

/// How often signals are looked at while the learner itself is at work.
const POLL: Duration = Duration::from_millis(25);

/// Ctrl-C ends learning as a limit does. Any other exception is carried to the caller.
fn failure(error: PyErr) -> Failure {
    if Python::attach(|py| error.is_instance_of::<PyKeyboardInterrupt>(py)) {
        Stop::Interrupt.into()
    } else {
        error.into()
    }
}

/// Ends the learner's own work on an exception from elsewhere: a signal handler, or the progress function.
#[derive(Clone, Default)]
struct Alarm {
    flag: Arc<AtomicBool>,
    error: Arc<Mutex<Option<PyErr>>>,
}

impl Alarm {
    fn raise(&self, error: PyErr) {
        self.flag.store(true, Ordering::Relaxed);
        *self.error.lock().unwrap_or_else(PoisonError::into_inner) =
            failure(error).downcast().ok().map(|error| *error);
    }

    fn watch(&self, budget: Budget) -> Budget {
        let (alarm, polled) = (self.clone(), Mutex::new(Instant::now()));
        budget.with_interrupt(self.flag.clone()).with_progress(move |_| {
            let mut polled = polled.lock().unwrap_or_else(PoisonError::into_inner);
            if polled.elapsed() > POLL {
                *polled = Instant::now();
                // Other threads of Python get their turn too.
                Python::attach(|py| py.detach(|| ()));
                Python::attach(|py| py.check_signals()).unwrap_or_else(|error| alarm.raise(error));
            }
        })
    }
}

impl Request<'_> {
    fn output(&self, value: &Bound<PyAny>, answers: Answers, cache: Option<&Cache>) -> PyResult<Output> {
        if value.is_none()
            || value.is_exact_instance_of::<PyString>()
            || answers != Answers::Inputs && value.is_instance_of::<PyBool>()
        {
            return from_python(value);
        }
        let (plain, literal): (Bound<PyAny>, Option<String>) = self.keep.call1((value,))?.extract()?;
        cache.zip(literal).map_or(Ok(()), |(cache, literal)| cache.remark(&literal)).map_err(usage)?;
        from_python(&plain)
    }

    fn ask(&self, word: &[Letter], answers: Answers, cache: Option<&Cache>) -> PyResult<Answer> {
        let word = PyList::new(self.system.py(), word.iter().map(|letter| &self.letters[letter.index()]))?;
        let answer = self.system.call1((&word,))?;
        if answers == Answers::Word {
            return self.output(&answer, answers, cache).map(Answer::One);
        }
        let Some(outputs) = answer.try_iter().ok().filter(|_| !answer.is_instance_of::<PyString>()) else {
            return Err(usage(format!(
                "on the query {word:?}: expected a list of outputs, and not {answer:?}"
            )));
        };
        outputs.map(|output| self.output(&output?, answers, cache)).collect::<PyResult<_>>().map(Answer::Many)
    }

    fn learning<'a>(
        &'a self,
        alphabet: Alphabet,
        cache: Option<&'a Cache>,
        alarm: &'a Alarm,
    ) -> PyResult<Learning<'a>> {
        let py = self.system.py();
        let answers =
            UnknownName::find("way to answer", &self.answers, Answers::ALL, Answers::name).map_err(usage)?;
        let examples =
            Vec::from_iter(self.examples.iter().map(|word| word.iter().copied().map(Letter::new).collect()));
        let mut learning =
            Learning::new(alphabet, move |word| self.ask(word, answers, cache).map_err(failure))
                .answers(answers)
                .null_name("None")
                .examples(&examples)
                .interchangeable(&self.interchangeable)
                .seed(self.seed)
                .repeat(self.repeat)
                .on_answer(move |word, answer| Ok(cache.map_or(Ok(()), |cache| cache.record(word, answer))?))
                .rename_output(move |output, by| {
                    let arguments =
                        (to_python(py, output)?, Vec::from_iter(by.pairs()), by.text(&output.to_string()));
                    self.rename
                        .call1(arguments)
                        .and_then(|image| self.output(&image, answers, cache))
                        .map_err(failure)
                });
        learning =
            named(named(learning, self.to.clone(), Learning::to)?, self.field.clone(), Learning::field)?;
        learning = self.max_queries.into_iter().fold(learning, Learning::max_queries);
        learning = self.tests.into_iter().fold(learning, Learning::tests);
        if let Some(teacher) = &self.teacher {
            learning = learning.teacher(|hypothesis| {
                teacher
                    .call1((Document(hypothesis.clone()),))
                    .and_then(|word| word.extract())
                    .map_err(failure)
            });
        }
        if let Some(progress) = &self.progress {
            learning = learning.progress(|status| {
                let figures = (status.states, status.queries + status.tests, status.rounds);
                progress.call1(figures).map_or_else(|error| alarm.raise(error), drop)
            });
        }
        Ok(learning)
    }
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::System(_, cause) | Error::Callback(cause) if cause.is::<PyErr>() => {
            cause.downcast().map_or_else(usage, |error: Box<PyErr>| *error)
        }
        Error::Conflict(_) => {
            ConflictError::new_err(format!("{error}; each query must start afresh, and repeat= takes a vote"))
        }
        Error::QueryLimit => LimitError::new_err((format!("no hypothesis yet: {error}"), "max-queries")),
        Error::Stopped(Stop::Interrupt) => PyKeyboardInterrupt::new_err(()),
        Error::Stopped(stop) => errors::stopped(stop),
        error => usage(error),
    }
}

/// Learns a system.
#[pyfunction]
pub fn learn(py: Python, request: Request, limits: &Bound<PyDict>) -> PyResult<Outcome> {
    let alphabet = Alphabet::new(&request.names).map_err(usage)?;
    let mut cache =
        request.cache.as_deref().map(|path| Cache::open(path, &alphabet)).transpose().map_err(usage)?;
    let known = cache.as_mut().map(|cache| std::mem::take(&mut cache.answers)).unwrap_or_default();
    for literal in cache.iter().flat_map(|cache| &cache.remarks) {
        request.recall.call1((literal,))?;
    }
    let alarm = Alarm::default();
    let learned = work::run_here(&Limits::new(limits)?, |allowance| {
        let budget = alarm.watch(allowance.budget().with_work(u64::MAX));
        let learning = request.learning(alphabet, cache.as_ref(), &alarm)?;
        learning.remember(known).budget(budget).run_unreduced().map_err(exception)
    });
    if let Some(error) = alarm.error.lock().unwrap_or_else(PoisonError::into_inner).take() {
        return Err(error);
    }
    let learned = learned?;
    let learned = work::run(py, &Limits::default(), false, |_| Ok(learned.reduced()))?;
    let (passed, stop) = match learned.ending() {
        Ending::Approved => (None, None),
        Ending::Passed(tests) => (Some(tests), None),
        Ending::Stopped(stop) => (None, Some(stop_name(Some(stop)))),
        _ => (None, Some("max-queries")),
    };
    let status = learned.status();
    let figures = [status.queries, status.symbols, status.tests, status.rounds];
    Ok((learned.document().clone().into(), figures, passed, stop, learned.notes().to_vec()))
}
