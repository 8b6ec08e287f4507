//! Graphviz DOT, as AutomataLib and AALpy use it for DFAs, NFAs, and Moore and Mealy machines.

mod lexer;
mod parser;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{picture, write};

/// The graph attribute in which a file of ours says what it stands for.
const KIND: &str = "succinct_kind";
/// Ours too: a state's name where its id had to be plain, and as JSON lists, the letters behind a range and
/// those on no edge.
const NAME: &str = "succinct_name";
const LETTERS: &str = "succinct_letters";
const START: &str = "__start";
