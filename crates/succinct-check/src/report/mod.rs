//! The report, format 1, as read from a file.

mod layout;
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
mod words;

use serde::Deserialize;
use succinct_formats::Kind;

use self::schema::Fields;
use crate::ReportError;

/// A report as read from a file. Nothing in it is trusted until [`check`](crate::check) has passed it.
#[derive(Clone, Debug)]
pub struct Report {
    kind: Kind,
    pub(crate) fields: Fields,
}

fn malformed(error: impl ToString) -> ReportError {
    ReportError::Malformed(error.to_string())
}

impl Report {
    /// Reads a report.
    ///
    /// # Errors
    ///
    /// If the bytes are no report, or one of a later format.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ReportError> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let text = succinct_formats::decode_text(bytes).map_err(malformed)?;
        let Version { format } = serde_json::from_str(&text).map_err(malformed)?;
        if format != 1 {
            return Err(ReportError::Format(format));
        }
        let fields: Fields = serde_json::from_str(&text).map_err(malformed)?;
        Ok(Self { kind: fields.kind.parse().map_err(malformed)?, fields })
    }

    /// Whether the report is from a release that wrote no certificates, nor the field `smallest`.
    pub fn predates_certificates(&self) -> bool {
        self.fields.certificate.is_none() && self.fields.smallest.is_none()
    }

    /// The same report with this certificate, from any source: it is verified like the report's own.
    ///
    /// # Errors
    ///
    /// If the bytes are not the JSON of a certificate.
    pub fn with_certificate(mut self, json: &[u8]) -> Result<Self, ReportError> {
        self.fields.certificate = Some(serde_json::from_slice(json).map_err(malformed)?);
        Ok(self)
    }

    /// The kind of the result.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The states that the result is said to have.
    pub fn states(&self) -> usize {
        self.fields.states
    }

    /// The states that any automaton of its kind is said to need, by the best of the report's bounds.
    pub fn lower_bound(&self) -> usize {
        self.fields.bounds.iter().map(|bound| bound.lower_bound).fold(self.fields.lower_bound, usize::max)
    }
}
