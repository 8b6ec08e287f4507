//! The report, format 1: a result's figures and the words of its proof.

use std::io::{self, Write};

use serde::Deserialize;
use succinct_core::{Alphabet, Stop, Words};
use succinct_formats::Kind;

use crate::{Error, Reduction};

const FORMAT: u64 = 1;
/// The letters of a proof. Its words are written out in full, which for a long chain takes quadratic space.
const MAX_LETTERS: u64 = 200_000_000;

/// How a report names the end of a search.
pub fn stop_name(stop: Option<Stop>) -> &'static str {
    match stop {
        None => "finished",
        Some(Stop::Memory) => "memory-limit",
        Some(Stop::Time) => "time-limit",
        Some(Stop::Interrupt) => "interrupt",
        Some(_) => "effort",
    }
}

impl Reduction {
    /// Writes the report as JSON. It fails before the first byte if the proof has over 200 million letters.
    pub fn write_report(&self, out: &mut dyn Write) -> io::Result<()> {
        let (document, proof) = (self.document(), self.proof());
        if proof.prefixes().letters() + proof.suffixes().letters() > MAX_LETTERS {
            return Err(io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("the words of the proof have more than {MAX_LETTERS} letters"),
            ));
        }
        let stop = stop_name(self.stop());
        let mut out = io::BufWriter::new(out);
        writeln!(
            out,
            "{{\n  \"format\": {FORMAT},\n  \"kind\": \"{}\",\n  \"method\": \"{}\",",
            document.kind(),
            self.method()
        )?;
        writeln!(out, "  \"states\": {},\n  \"size\": {},", document.state_count(), document.size())?;
        writeln!(
            out,
            "  \"lower_bound\": {},\n  \"stop\": \"{stop}\",\n  \"proof\": {{",
            proof.lower_bound()
        )?;
        write_words(&mut out, "prefixes", proof.prefixes(), document.alphabet(), ",")?;
        write_words(&mut out, "suffixes", proof.suffixes(), document.alphabet(), "")?;
        writeln!(out, "  }}\n}}")?;
        out.flush()
    }
}

fn write_words(
    out: &mut impl Write,
    key: &str,
    words: &Words,
    alphabet: &Alphabet,
    after: &str,
) -> io::Result<()> {
    write!(out, "    \"{key}\": [")?;
    for (index, word) in words.iter().enumerate() {
        out.write_all(if index == 0 { b"\n      " } else { b",\n      " })?;
        serde_json::to_writer(&mut *out, &alphabet.spell(&word))?;
    }
    writeln!(out, "{}]{after}", if words.is_empty() { "" } else { "\n    " })
}

/// A report as read from a file. Nothing in it is trusted until [`check`](crate::check) has passed it.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) kind: Kind,
    pub(crate) fields: Fields,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Fields {
    kind: String,
    pub(crate) states: usize,
    pub(crate) size: Option<u64>,
    pub(crate) lower_bound: usize,
    pub(crate) proof: Option<Table>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Table {
    pub(crate) prefixes: Vec<Vec<String>>,
    pub(crate) suffixes: Vec<Vec<String>>,
}

impl Report {
    /// Reads a report.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let fault = |error: &dyn std::fmt::Display| Error::Report(error.to_string());
        let text = succinct_formats::decode_text(bytes).map_err(|error| fault(&error))?;
        let version: Version = serde_json::from_str(&text).map_err(|error| fault(&error))?;
        if version.format != FORMAT {
            return Err(fault(&format_args!(
                "it is in format {}, and this release reads format {FORMAT}",
                version.format
            )));
        }
        let fields: Fields = serde_json::from_str(&text).map_err(|error| fault(&error))?;
        Ok(Self { kind: fields.kind.parse().map_err(|error| fault(&error))?, fields })
    }

    /// The kind of the result.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The states that the result is said to have.
    pub fn states(&self) -> usize {
        self.fields.states
    }

    /// The states that any automaton of its kind is said to need.
    pub fn lower_bound(&self) -> usize {
        self.fields.lower_bound
    }
}
