//! The way to the checker, which is a crate of its own.

use succinct_check::Error as CheckError;
use succinct_core::{Budget, Class};
use succinct_formats::{Alignment, Document, Kind};

use super::certificate::Record;
use crate::query::equivalence::difference;
use crate::{Difference, Error, Mismatch};

/// A report as read from a file. Nothing in it is trusted until [`check`] has passed it.
#[derive(Clone, Debug)]
pub struct Report(succinct_check::Report);

impl Report {
    /// Reads a report.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        succinct_check::Report::from_json(bytes).map(Self).map_err(|error| Error::Report(error.to_string()))
    }

    /// The kind of the result.
    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    /// The states that the result is said to have.
    pub fn states(&self) -> usize {
        self.0.states()
    }

    /// The states that any automaton of its kind is said to need, by the best of its bounds.
    pub fn lower_bound(&self) -> usize {
        self.0.lower_bound()
    }
}

/// What [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The result is equivalent to the input, and the report is true. [`Scope::of`](crate::Scope::of) names the
    /// field, the group or the alphabet of the bound, and [`Meaning::modulus`](crate::Meaning::modulus) a prime modulo which
    /// the two agree.
    Holds,
    /// The result differs from the input.
    Differs(Difference),
    /// The report is wrong in this way.
    WrongReport(String),
}

/// Checks that `result` is equivalent to `input`, that the report's figures are its own, and that the proof
/// shows the lower bound. The verdict is that of [`succinct_check::check`].
///
/// If the report is from a release that wrote no certificates, the search suggests one. The checker
/// verifies it like any other.
///
/// # Errors
///
/// If the alphabets cannot be compared, or the budget ends. A false claim is a verdict, not an error.
pub fn check(
    input: &Document,
    result: &Document,
    report: &Report,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    let mut completed = None;
    if report.0.predates_certificates() {
        let field = crate::Meaning::between(input, result).field();
        let record = budget.within(budget.left() / 2, |budget| Record::of_input(input, field, budget));
        let json = record.ok().and_then(|record| serde_json::to_vec(&record.certificate(input)?).ok());
        completed = json.and_then(|json| report.0.clone().with_certificate(&json).ok());
    }
    Ok(match succinct_check::check(input, result, completed.as_ref().unwrap_or(&report.0), budget)? {
        succinct_check::Verdict::Holds(_) => Verdict::Holds,
        succinct_check::Verdict::Differs(letters) => {
            let alignment = Alignment::new(input.alphabet(), result.alphabet())?;
            let joint = alignment.alphabet();
            let word: Vec<Class> =
                letters.iter().filter_map(|name| Some(joint.class_of(joint.letter(name)?))).collect();
            Verdict::Differs(difference(input, result, &alignment, &word))
        }
        succinct_check::Verdict::WrongReport(fault) => Verdict::WrongReport(fault),
        other => Verdict::WrongReport(format!("{other:?}")),
    })
}

impl From<CheckError> for Error {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Stopped(stop) => stop.into(),
            CheckError::Alphabets(error) => error.into(),
            CheckError::Field(error) => error.into(),
            CheckError::Fields(own, other) => Mismatch::Fields(own, other).into(),
            CheckError::NoNumber(output) => Mismatch::NoNumber(output).into(),
            CheckError::Kind(kind) => Mismatch::UnknownKind(kind).into(),
            other => Self::Report(other.to_string()),
        }
    }
}
