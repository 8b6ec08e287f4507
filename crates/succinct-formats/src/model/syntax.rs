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
/// Where a term is one state, perhaps negated, as in the example of [`Monad`](crate::Monad):
///
/// ```
/// # use succinct_formats::{Algebra, DistributiveLaw, Expression, Monad, Names, Output, StateId, Syntax};
/// # #[derive(Clone, Debug)] struct Negation;
/// # impl Monad for Negation { type Term = (bool, StateId); fn unit(&self, q: StateId) -> Self::Term { (false, q) }
/// #     fn bind(&self, t: &Self::Term, mut f: impl FnMut(StateId) -> Self::Term) -> Self::Term { let u = f(t.1); (u.0 != t.0, u.1) } }
/// # impl Algebra<Self> for Negation { type Element = bool;
/// #     fn evaluate(&self, t: &(bool, StateId), mut g: impl FnMut(StateId) -> bool) -> bool { g(t.1) != t.0 } }
/// # impl DistributiveLaw for Negation {}
/// impl Syntax for Negation {
///     fn kind(&self) -> String { "negation".to_owned() }
///     fn write_output(&self, accepts: &bool) -> Output { Output::Bool(*accepts) }
///     fn read_output(&self, output: &Output) -> Option<bool> { Some(!output.to_weight()?.is_zero()) }
///     fn write_term(&self, &(negated, q): &(bool, StateId)) -> Expression {
///         if negated { Expression::apply("not", [Expression::State(q)]) } else { Expression::State(q) }
///     }
///     fn read_term(&self, expression: &Expression) -> Option<(bool, StateId)> {
///         match expression {
///             Expression::State(q) => Some((false, *q)),
///             Expression::Apply(name, of) if name == "not" && of.len() == 1 => self.read_term(&of[0]).map(|(negated, q)| (!negated, q)),
///             _ => None,
///         }
///     }
/// }
/// assert_eq!(Negation.write_term(&(true, StateId::new(0))).to_text(&Names::numbered("q", 1)), "not(q0)");
/// ```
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
