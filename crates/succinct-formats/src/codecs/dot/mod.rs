//! Graphviz DOT, as AutomataLib and AALpy use it for DFAs, NFAs, and Moore and Mealy machines, and as people draw.

mod arrows;
mod choices;
mod guards;
mod labels;
mod lexer;
mod parser;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{picture, write};

/// The graph attribute in which a file of ours says what it stands for. Such a file's labels are taken as they stand.
const KIND: &str = "succinct_kind";
/// Ours too: a state's name, where its id had to be plain.
const NAME: &str = "succinct_name";
/// As a JSON list: a state's name and its output, where a label cannot spell them.
const STATE: &str = "succinct_state";
/// As a JSON list: the letters that a label only shows, or those on no edge.
const LETTERS: &str = "succinct_letters";
/// As a JSON list: the variables of the guards on the edges.
const VARIABLES: &str = "succinct_variables";
const START: &str = "__start";
