//! Holds the model of an automaton of any kind, and reads and writes the files of automata tools:
//! JSON, Mata, RABIT, Timbuk, AT&T text, DOT, JFLAP and Walnut.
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

mod codecs;
mod custom;
mod detect;
mod diagnostics;
mod dialect;
mod entry;
mod escape;
mod format;
mod io;
pub mod limits;
mod model;
mod options;
mod pictures;
mod regex;
mod unknown_name;

pub use codecs::att::write_symbols;
pub use codecs::json::kinds::symmetric::write_symmetries;
pub use codecs::words::read_words;
pub use custom::MonadDocument;
pub use diagnostics::error::{Cause, ReadError, WriteError};
pub use diagnostics::note::{Note, Setting, SettingValue};
pub use dialect::{Dialect, Match};
pub use entry::{Reading, read, read_pattern, read_patterns, read_symmetries, write, write_with_notes};
pub use escape::{json_string, visible};
pub use format::Format;
pub use io::decode::decode_text;
#[doc(hidden)]
pub use io::walnut_fit::as_written;
pub use model::align::{AlignError, Alignment, covering_letter, find_letter};
pub use model::automaton::Automaton;
#[doc(hidden)]
pub use model::bit_vectors::guards::assignment_counts;
pub use model::builder::AutomatonBuilder;
#[doc(hidden)]
pub use model::characters::of_letters as characters_of_letters;
pub use model::characters::{OTHER_LETTER, characters, example_letter, first_character};
pub use model::cycles::Cycles;
pub use model::document::Document;
pub use model::error::DocumentError;
pub use model::kind::Kind;
pub use model::meaning::Meaning;
pub use model::names::Names;
pub use model::output::Output;
pub use model::syntax::{Expression, Syntax};
pub use options::{DotKind, ReadOption, ReadOptions, WriteOptions};
#[doc(hidden)]
pub use regex::elimination::PatternSearch;
pub use regex::elimination::WrittenPattern;
pub use regex::reading::Pattern;
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, Letter, Monad, MooreMachine, Nfa,
    StateId, Stop, SuccinctAutomaton, UniversalAutomaton, Value,
};
pub use succinct_monads::{
    Circuit, Field, FieldError, Formula, Formulas, Gate, GateId, GroupAction, GroupError, Permutation,
    Shifted, Symmetry, Vector, VectorSpace, Weight, WeightedAutomaton,
};
pub use unknown_name::UnknownName;
