//! Verifies that a reduced automaton is equivalent to its input, and that its report is true.
//!
//! This crate is for those who do not want to trust the search. It shares the readers and the data types with
//! it, and none of its algorithms. A report may hold a certificate: steps that would take long to find and are
//! quick to verify. No step is believed until it is verified.
//!
//! ```
//! use succinct_check::{Budget, ReadOptions, Report, Verdict, check, read};
//!
//! let load = |text: &str| read(text.as_bytes(), &ReadOptions::default()).map(|file| file.into_document());
//! let input = load("@NFA-explicit\n%Initial p\n%Final q r\np a q\np a r\n")?;
//! let result = load("@NFA-explicit\n%Initial p\n%Final q\np a q\n")?;
//! let report = Report::from_json(
//!     br#"{"format": 1, "kind": "nfa", "states": 2, "lower_bound": 2,
//!          "proof": {"prefixes": [[], ["a"]], "suffixes": [["a"], []]}}"#,
//! )?;
//! assert!(matches!(check(&input, &result, &report, &mut Budget::default())?, Verdict::Holds(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To read the code, start at `claims.rs`, which calls `equivalence.rs` and then a module for each kind of bound.

mod acceptors;
mod bounds;
mod claims;
mod direction;
mod equivalence;
mod error;
mod linear;
mod machines;
mod report;
mod scope;
mod symmetric;
mod words;

pub use claims::{Verdict, check};
pub use error::{Error, ReportError};
pub use report::Report;
#[doc(hidden)]
pub use report::schema;
pub use scope::Scope;
pub use succinct_core::{Budget, Stop};
pub use succinct_formats::{
    AlignError, Document, Format, Kind, Meaning, Output, ReadError, ReadOptions, Reading, read,
};
pub use succinct_monads::{Field, FieldError};

type Hasher = foldhash::fast::FixedState;
type Map<K, V> = indexmap::IndexMap<K, V, Hasher>;
type Set<K> = indexmap::IndexSet<K, Hasher>;

/// A word over the classes of both alphabets together.
type Word = Vec<succinct_core::Class>;
