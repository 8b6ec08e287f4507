//! Reducing, comparing and checking.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use succinct_automata as sa;
use succinct_automata::formats::UnknownName;
use succinct_automata::{Kind, Method, Objective, Options, Report, Verdict};

use crate::document::Document;
use crate::errors::{self, guarded, usage};
use crate::values::named;
use crate::work::{self, Limits, is_tiny_dfa};

/// Only the keywords that were given are in `goal`.
fn options(input: &sa::Document, goal: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in goal.iter().filter(|(_, value)| !value.is_none()) {
        let name = || value.str()?.extract().map(Some);
        options = match &*key.extract::<String>()? {
            "to" => named(options, name()?, Options::to)?,
            "method" => named::<_, Method>(options, name()?, Options::method)?,
            "field" => named(options, name()?, Options::field)?,
            "output_format" => named(options, name()?, Options::output_format)?,
            "objective" => {
                let name = value.str()?;
                let objective =
                    UnknownName::find("objective", name.to_str()?, Objective::ALL, Objective::name);
                options.objective(objective.map_err(usage)?)
            }
            "symmetry" => {
                options.symmetries(input.read_symmetries(value.extract()?).map_err(errors::reading)?)
            }
            "explain" => options.explain(value.is_truthy()?),
            "complete" => options.complete(value.is_truthy()?),
            other => return Err(usage(format!("`{other}` is no option"))),
        };
    }
    Ok(options)
}

/// A smaller automaton, and what is known of it.
#[pyclass(frozen, module = "succinct_automata._native")]
pub struct Reduction(sa::Reduction);

#[pymethods]
impl Reduction {
    #[getter]
    fn document(&self) -> Document {
        self.0.document().clone().into()
    }

    #[getter]
    fn lower_bound(&self) -> usize {
        self.0.lower_bound()
    }

    #[getter]
    fn stop(&self) -> Option<&'static str> {
        self.0.stop().map(|stop| sa::stop_name(Some(stop)))
    }

    #[getter]
    fn scope(&self) -> String {
        self.0.scope().to_string()
    }

    #[getter]
    fn group_order(&self) -> Option<String> {
        self.0.group_order().map(ToString::to_string)
    }

    #[getter]
    fn generators(&self) -> Vec<String> {
        self.0.generators()
    }

    #[getter]
    fn explanation(&self) -> Option<Vec<String>> {
        self.0.explanation().map(<[String]>::to_vec)
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn report(&self, py: Python) -> PyResult<Vec<u8>> {
        let mut json = Vec::new();
        py.detach(|| guarded(|| Ok(self.0.write_report(&mut json)?)))?;
        Ok(json)
    }
}

/// Reduces an automaton.
#[pyfunction]
pub fn reduce(
    py: Python,
    document: &Document,
    goal: &Bound<PyDict>,
    limits: &Bound<PyDict>,
) -> PyResult<Reduction> {
    let input = &document.0;
    let options = options(input, goal)?;
    let is_quick = is_tiny_dfa(input)
        && goal.get_item("to")?.is_some_and(|kind| kind.eq(Kind::Dfa.name()).unwrap_or(false));
    work::run(py, &Limits::new(limits)?, is_quick, |allowance| {
        sa::reduce(input, &allowance.apply(options)).map(Reduction).map_err(errors::other)
    })
}

/// The kind, the seconds, and either the reduction or why there is none.
type Row = (&'static str, f64, Option<Reduction>, Option<String>);

/// Reduces to every kind that applies.
#[pyfunction]
pub fn compare(
    py: Python,
    document: &Document,
    goal: &Bound<PyDict>,
    limits: &Bound<PyDict>,
) -> PyResult<Vec<Row>> {
    let options = options(&document.0, goal)?;
    let row = |contender: &sa::Contender| {
        let result = contender.result();
        (
            contender.kind().name(),
            contender.time().as_secs_f64(),
            result.ok().cloned().map(Reduction),
            result.err().map(ToString::to_string),
        )
    };
    work::run(py, &Limits::new(limits)?, false, |allowance| {
        Ok(sa::compare(&document.0, || allowance.apply(options.clone()))
            .map_err(errors::other)?
            .iter()
            .map(row)
            .collect())
    })
}

/// What is wrong with a result or its report, if anything is.
#[pyfunction]
pub fn check(
    py: Python,
    given: &Document,
    result: &Document,
    report: &[u8],
    limits: &Bound<PyDict>,
) -> PyResult<Option<String>> {
    work::run(py, &Limits::new(limits)?, false, |allowance| {
        let verdict = Report::from_json(report)
            .and_then(|report| sa::check(&given.0, &result.0, &report, &mut allowance.budget()));
        Ok(match verdict.map_err(errors::other)? {
            Verdict::Holds => None,
            Verdict::Differs(difference) => {
                Some(format!("the two differ on the word {:?}", difference.word()))
            }
            Verdict::WrongReport(fault) => Some(fault),
            other => Some(format!("{other:?}")),
        })
    })
}
