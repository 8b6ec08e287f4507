//! Picks the reader and the writer of each built-in kind.

mod dfa;
mod formulas;
mod sets;
pub(crate) mod symmetric;
mod weighted;

use succinct_monads::Formulas;

use super::{File, Version, Writer};
use crate::Document;
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::io::sink::{Sink, Written};
use crate::model::automaton::Automaton;
use crate::model::kind::Kind;

pub(crate) fn read_json(text: &str, notes: &mut Notes) -> Result<Document> {
    let top = File::open(text)?;
    let kind = top.field("kind")?;
    let kind: Kind = kind.string()?.parse().map_err(|error| malformed(kind.0, format!("{error}")))?;
    let walnut_header = top.get("walnut").map(|header| header.string().map(String::from)).transpose()?;
    let mealy = top.get("mealy");
    let file = File::new(top, kind == Kind::Nfa)?;
    let mut document = match kind {
        Kind::Dfa => dfa::read(file),
        Kind::Nfa => sets::read(file, Automaton::Nfa),
        Kind::Universal => sets::read(file, Automaton::Universal),
        Kind::Afa => formulas::read(file, Formulas::ALTERNATING),
        Kind::Boolean => formulas::read(file, Formulas::BOOLEAN),
        Kind::Symmetric => symmetric::read(file, notes),
        Kind::Weighted => weighted::read(file),
    }?;
    document.conventions.walnut_header = walnut_header;
    match mealy {
        Some(mealy) if mealy.boolean()? => {
            document.into_mealy().map_err(|error| malformed(mealy.0, error.to_string()))
        }
        _ => Ok(document),
    }
}

/// The bytes up to which a symmetric automaton is written in format 1, which every release reads.
const SPELLED_BYTES: usize = 1 << 20;

pub(crate) fn write_json(document: &Document, sink: &mut Sink) -> Written {
    let has_group =
        document.automaton.group().is_some_and(|group| group.generators().iter().any(|by| !by.is_identity()));
    let version =
        if has_group && !fits_spelled(document) { Version::NamedElements } else { Version::Spelled };
    write_version(document, version, sink)
}

fn fits_spelled(document: &Document) -> bool {
    let mut room = &mut vec![0u8; SPELLED_BYTES][..];
    let out = std::io::BufWriter::with_capacity(0, &mut room as &mut dyn std::io::Write);
    let mut sink = Sink { format: crate::Format::Json, rename: false, out, notes: Notes::default() };
    write_version(document, Version::Spelled, &mut sink).is_ok()
}

fn write_version(document: &Document, version: Version, sink: &mut Sink) -> Written {
    let mut writer = Writer::new(version, document.kind().name(), &document.alphabet, &document.names, sink)?;
    writer.walnut_header = document.conventions.walnut_header.as_deref();
    writer.is_mealy = document.is_mealy();
    if document.is_mealy() {
        writer.field("mealy", "true")?;
    }
    if document.automaton.omits_zero() {
        writer.field("missing", "0")?;
    }
    match &document.automaton {
        Automaton::Dfa(machine) => dfa::write(machine, &mut writer),
        Automaton::Nfa(nfa) | Automaton::Universal(nfa) => sets::write(nfa, &mut writer),
        Automaton::Formulas(automaton) => formulas::write(automaton, &mut writer),
        Automaton::Symmetric(automaton) => symmetric::write(automaton, &mut writer),
        Automaton::Weighted(automaton) => weighted::write(automaton, &mut writer),
    }
}
