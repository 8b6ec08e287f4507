//! Reads and writes the files of automata tools: JSON, Mata, RABIT, Timbuk, AT&T text, DOT, JFLAP and Walnut.
//! It also reads regular expressions and word lists, and draws SVG.
//!
//! Everything goes through a [`Document`]: an automaton of any kind with the names of its states and letters.
//!
//! ```
//! use succinct_formats::{Format, ReadOptions, WriteOptions, read, write};
//!
//! let mata = b"@NFA-explicit\n%Initial q0\n%Final q1\nq0 a q1\nq1 b q1\n";
//! let document = read(mata, &ReadOptions::default())?.into_document();
//! let mut att = Vec::new();
//! write(&document, Format::Att, &WriteOptions::default(), &mut att)?;
//! assert_eq!(att, b"0\t1\ta\ta\n1\t1\tb\tb\n1\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod document;
mod entry;
mod error;
mod escape;
mod format;
mod formats;
mod kinds;
mod options;
mod pictures;
mod shared;

pub use document::align::{AlignError, Alignment, OTHER_LETTER, covering_letter, find_letter};
pub use document::builder::AutomatonBuilder;
pub use document::characters::{characters, first_character};
pub use document::mealy::Cycles;
pub use document::meaning::Meaning;
pub use document::names::Names;
pub use document::output::Output;
pub use document::{Document, DocumentError};
pub use entry::{Reading, read, read_pattern, read_symmetries, write};
pub use error::{Cause, ReadError, WriteError};
pub use escape::{json_string, visible};
pub use format::{Format, UnknownName};
pub use formats::att::write_symbols;
#[doc(hidden)]
pub use formats::elimination::shortest_pattern;
pub use formats::words::read_words;
pub use kinds::custom::MonadDocument;
pub use kinds::expression::{Expression, Syntax};
pub use kinds::symmetric::write_symmetries;
pub use kinds::{Automaton, Kind};
pub use options::{DotKind, ReadOption, ReadOptions, WriteOptions};
pub use shared::decode::decode_text;
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, Letter, Monad, MooreMachine, Nfa,
    StateId, Stop, SuccinctAutomaton, UniversalAutomaton, Value,
};
pub use succinct_monads::{
    Circuit, Field, FieldError, Formula, Formulas, Gate, GateId, GroupAction, GroupError, Permutation,
    Shifted, Symmetry, Vector, VectorSpace, Weight, WeightedAutomaton,
};

/// The sizes past which input is refused.
pub mod limits {
    /// The bytes of a file.
    pub const FILE_BYTES: usize = 1 << 30;
    /// The states of an automaton.
    pub const STATES: usize = 50_000_000;
    /// The transitions of an automaton, after ranges, wildcards and epsilon moves are spelled out.
    pub const TRANSITIONS: usize = 100_000_000;
    /// The depth of JSON formulas, XML elements, DOT subgraphs and groups in a regular expression.
    pub const NESTING: usize = 200;
    /// The variables of a bit-vector alphabet.
    pub const VARIABLES: usize = 1024;
    /// The letters that bit-vector labels or Walnut tracks give.
    pub const DERIVED_LETTERS: usize = 65_536;
    /// The characters of a regular expression that is written.
    pub const PATTERN: usize = 100_000;
    /// The nodes and edges of an SVG or TikZ picture together.
    pub const PICTURE: usize = 400;
}
