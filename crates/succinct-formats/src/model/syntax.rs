//! The syntax of a term, for a monad from outside this library.

use succinct_core::{DistributiveLaw, StateId};

use crate::{Names, Output};

/// A term as it is written: a state, or a named operation on other terms.
///
/// In JSON these are `"q"` and `{"name": [..]}`, and in an explanation `q` and `name(..)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expression {
    /// A state.
    State(StateId),
    /// An operation and its operands. A constant has none. With one state as its operand, it is drawn as a note on
    /// the edge to that state.
    Apply(String, Vec<Expression>),
}

impl Expression {
    /// An operation on these operands.
    pub fn apply(name: impl ToString, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(name.to_string(), operands.into_iter().collect())
    }

    /// The text of the expression, with these names for its states.
    pub fn to_text(&self, names: &Names) -> String {
        match self {
            Self::State(state) => names.get(*state).into_owned(),
            Self::Apply(name, operands) => {
                format!(
                    "{name}({})",
                    operands.iter().map(|operand| operand.to_text(names)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

/// How the terms and outputs of a monad are written. With it, its automata can be saved, read and drawn.
///
/// A term becomes an [`Expression`], which says how it is written. This one is for p in full, or q up to grade 2:
///
/// ```
/// use succinct_formats::{Expression, Names, StateId};
///
/// let [p, q] = [0, 1].map(|state| Expression::State(StateId::new(state)));
/// let term = Expression::apply("max", [p, Expression::apply(2, [q])]);
/// assert_eq!(term.to_text(&Names::from_iter(["p", "q"])), "max(p, 2(q))");
/// ```
///
/// The manual's page "A new monad" has a whole implementation.
pub trait Syntax: DistributiveLaw {
    /// The name of the kind in files.
    fn kind(&self) -> String;

    /// A term as an expression.
    fn write_term(&self, term: &Self::Term) -> Expression;

    /// The term that an expression stands for, if any.
    fn read_term(&self, expression: &Expression) -> Option<Self::Term>;

    /// An output as files have it.
    fn write_output(&self, output: &Self::Element) -> Output;

    /// The output that one of a file stands for, if any.
    fn read_output(&self, output: &Output) -> Option<Self::Element>;

    /// The operation that needs no node of its own at the top of a term: it is drawn as several edges.
    fn choice(&self) -> Option<&str> {
        None
    }
}
