//! The table of the built-in kinds. All else that this crate knows of a kind is in the kind's own module.

mod conversions;
pub(crate) mod custom;
mod dfa;
pub(crate) mod expression;
mod formulas;
mod sets;
pub(crate) mod symmetric;
mod weighted;

use std::fmt;
use std::str::FromStr;

use succinct_core::{Alphabet, Class, MooreMachine, Nfa, StateId, SuccinctAutomaton};
use succinct_monads::{Formulas, GroupAction, WeightedAutomaton};

use self::sets::Sets;
use crate::error::{Result, malformed};
use crate::formats::json::{File, Version, Writer};
use crate::pictures::{Arrows, Picture};
use crate::shared::view::{Sink, Written};
use crate::{Document, DocumentError, Output, UnknownName};

/// The kinds of automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Deterministic, with any outputs.
    Dfa,
    /// Nondeterministic: some path accepts.
    Nfa,
    /// Universal: every path accepts.
    Universal,
    /// Alternating: transitions lead to formulas without negation.
    Afa,
    /// Boolean: transitions lead to any formulas.
    Boolean,
    /// Transitions carry elements of a group.
    Symmetric,
    /// Transitions lead to linear combinations.
    Weighted,
}

/// An automaton of one of the kinds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Automaton {
    /// A Moore machine. Its null is false if it accepts and rejects, and otherwise [`Output::Null`] or 0.
    Dfa(MooreMachine<Output>),
    /// An NFA.
    Nfa(Nfa),
    /// A universal automaton, with the states, transitions and outputs of this NFA.
    Universal(Nfa),
    /// An alternating or a Boolean automaton, as its monad says.
    Formulas(SuccinctAutomaton<Formulas>),
    /// A symmetric automaton.
    Symmetric(SuccinctAutomaton<GroupAction<Output>>),
    /// A weighted automaton.
    Weighted(WeightedAutomaton),
}

type Reader = fn(File, &mut Vec<String>) -> Result<Document>;

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Dfa, Self::Nfa, Self::Universal, Self::Afa, Self::Boolean, Self::Symmetric, Self::Weighted];

    /// The name, and the reader of its JSON.
    fn row(self) -> (&'static str, Reader) {
        match self {
            Self::Dfa => ("dfa", |file, _| dfa::read(file)),
            Self::Nfa => ("nfa", |file, _| sets::read(file, Automaton::Nfa)),
            Self::Universal => ("universal", |file, _| sets::read(file, Automaton::Universal)),
            Self::Afa => ("afa", |file, _| formulas::read(file, Formulas::ALTERNATING)),
            Self::Boolean => ("boolean", |file, _| formulas::read(file, Formulas::BOOLEAN)),
            Self::Symmetric => ("symmetric", symmetric::read),
            Self::Weighted => ("weighted", |file, _| weighted::read(file)),
        }
    }

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        self.row().0
    }
}

/// What a kind's module says of one of its automata.
pub(crate) trait Contents {
    fn kind(&self) -> Kind;

    /// The numbers of states and of letter classes.
    fn shape(&self) -> (usize, usize);

    /// Class `c` stands for `class_sizes[c]` letters.
    fn size(&self, class_sizes: &[u64]) -> u64;

    fn output(&self, state: StateId) -> Output;

    fn run(&self, word: &[Class]) -> Output;

    /// Why no file could hold the automaton over this alphabet.
    fn fault(&self, _alphabet: &Alphabet) -> Option<DocumentError> {
        None
    }

    /// Writes the fields that follow `kind`.
    fn write_json(&self, writer: &mut Writer) -> Written;

    /// Where the arrows point. Nodes that are no states are added to the picture.
    fn arrows(&self, picture: &mut Picture) -> Arrows;
}

impl Automaton {
    pub(crate) fn contents(&self) -> Box<dyn Contents + '_> {
        match self {
            Self::Dfa(machine) => Box::new(machine),
            Self::Nfa(nfa) => Box::new(Sets { nfa, universal: false }),
            Self::Universal(nfa) => Box::new(Sets { nfa, universal: true }),
            Self::Formulas(automaton) => Box::new(automaton),
            Self::Symmetric(automaton) => Box::new(automaton),
            Self::Weighted(automaton) => Box::new(automaton),
        }
    }

    /// The kind.
    pub fn kind(&self) -> Kind {
        self.contents().kind()
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.contents().shape().0
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.contents().shape().1
    }

    /// The output of one of its states.
    pub fn output(&self, state: StateId) -> Output {
        self.contents().output(state)
    }

    /// The output for a word over its classes.
    pub fn run(&self, word: &[Class]) -> Output {
        self.contents().run(word)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("kind", name, Self::ALL, Self::name)
    }
}

pub(crate) fn read_json(text: &str, notes: &mut Vec<String>) -> Result<Document> {
    let top = File::open(text)?;
    let kind = top.field("kind")?;
    let kind: Kind = kind.string()?.parse().map_err(|error| malformed(kind.0, format!("{error}")))?;
    let walnut_header = top.get("walnut").map(|header| header.string().map(String::from)).transpose()?;
    let mealy = top.get("mealy");
    let mut document = kind.row().1(File::new(top, kind == Kind::Nfa)?, notes)?;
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
    let has_group = matches!(&document.automaton, Automaton::Symmetric(automaton)
        if automaton.monad().generators().iter().any(|by| !by.is_identity()));
    let version =
        if has_group && !fits_spelled(document) { Version::NamedElements } else { Version::Spelled };
    write_version(document, version, sink)
}

fn fits_spelled(document: &Document) -> bool {
    let mut room = &mut vec![0u8; SPELLED_BYTES][..];
    let out = std::io::BufWriter::with_capacity(0, &mut room as &mut dyn std::io::Write);
    let mut sink = Sink { format: crate::Format::Json, rename: false, out, notes: Vec::new() };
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
    document.automaton.contents().write_json(&mut writer)
}

pub(crate) fn picture(document: &Document) -> Picture {
    let contents = document.automaton.contents();
    let outputs = StateId::all(document.state_count()).map(|state| contents.output(state));
    Picture::new(&document.alphabet, &document.names, document.is_mealy(), outputs, |picture| {
        contents.arrows(picture)
    })
}
