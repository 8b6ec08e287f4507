//! Turns a finite automaton into the smallest equivalent one it can find, and proves how small it can be.
//!
//! This is the crate for most programs: [`read`] a file, [`reduce`] it, [`write()`] the result. It re-exports
//! the crates that it is made of, each of which can also be used alone.
//!
//! ```
//! use succinct_automata::prelude::*;
//!
//! let regex = ReadOptions::default().input_format(Format::Regex);
//! let input = read(b"(a|b)*a(a|b)(a|b)", &regex)?.into_document();
//! let reduction = reduce(&input, &Options::default().to(Kind::Nfa))?;
//! assert_eq!(reduction.document().state_count(), 4);
//! assert!(reduction.is_smallest());
//! assert!(equivalent(&input, reduction.document(), &mut Budget::default())?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod custom;
mod error;
mod language;
pub mod learning;
mod mismatch;
pub mod operations;
mod options;
mod proof;
mod query;
mod reduce;

pub use error::Error;
pub use mismatch::Mismatch;
pub use options::{Method, Options};
pub use proof::check::{Report, Verdict, check};
pub use query::digest::digest;
pub use query::equivalence::{Difference, equivalent};
pub use query::mealy::{Responses, respond};
pub use query::run::{parse_letters, parse_text, parse_word, run, run_named};
pub use reduce::comparison::{Contender, compare};
pub use reduce::reduction::{Reduction, reduce};
pub use reduce::report::stop_name;
pub use succinct_check::Scope;
pub use succinct_core::{
    Alphabet, Budget, Class, Dfa, Letter, MooreMachine, Nfa, StateId, Stop, UniversalAutomaton, Words,
};
pub use succinct_formats::{
    AlignError, Automaton, AutomatonBuilder, Dialect, Document, DocumentError, Format, Kind, Match, Meaning,
    Names, Note, Output, Pattern, ReadError, ReadOption, ReadOptions, Reading, Setting, SettingValue,
    UnknownName, WriteError, WriteOptions, WrittenPattern, read, read_pattern, read_patterns, read_words,
    write, write_with_notes,
};
pub use succinct_generators::{Bound, EnumerateError, Objective, Proof};
pub use succinct_monads::{Field, FieldError, GroupError, Symmetry, Weight};
pub use {
    succinct_check as checker, succinct_core as base, succinct_formats as formats,
    succinct_generators as generators, succinct_learn as learner, succinct_minimize as minimize,
    succinct_monads as monads,
};

/// The names that most programs need.
pub mod prelude {
    pub use crate::{
        Alphabet, AutomatonBuilder, Class, Dfa, Letter, MooreMachine, Names, Nfa, Objective, StateId,
    };
    pub use crate::{
        Automaton, Budget, Document, Field, Format, Kind, Method, Options, Output, ReadOptions, Reduction,
    };
    pub use crate::{
        Report, Stop, Verdict, WriteOptions, check, equivalent, parse_word, read, reduce, run, write,
    };
}
