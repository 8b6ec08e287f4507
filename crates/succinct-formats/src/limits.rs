//! The sizes past which input is refused.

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
/// The characters of the regular expressions that are read, once their repetitions are spelled out.
pub const POSITIONS: usize = 2_000_000;
/// The characters of a regular expression that is written.
pub const PATTERN: usize = 100_000;
/// The nodes and edges of an SVG or TikZ picture together.
pub const PICTURE: usize = 400;
