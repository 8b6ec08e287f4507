//! A monad that the library does not ship: max-min automata, or fuzzy automata, over the grades 0 to `top`.
//!
//! A path has the least grade on it, and a word has the greatest grade of its paths.

use std::collections::BTreeMap;

use succinct_automata::Output;
use succinct_automata::base::{Algebra, DistributiveLaw, FiniteMonad, FreeSize, Monad, StateId};
use succinct_automata::custom::{Expression, RowMonad, Syntax};

/// The grade of each state, where that is not 0.
pub type Graded = BTreeMap<StateId, u8>;

/// The monad, for a chain of grades.
#[derive(Clone, Copy, Debug)]
pub struct MaxMin {
    /// The highest grade. It is at least 1.
    pub top: u8,
}

/// The greatest grade given to each state.
fn graded(pairs: impl IntoIterator<Item = (StateId, u8)>) -> Graded {
    let mut term = Graded::new();
    for (state, grade) in pairs.into_iter().filter(|pair| pair.1 > 0) {
        let known = term.entry(state).or_default();
        *known = grade.max(*known);
    }
    term
}

impl Monad for MaxMin {
    type Term = Graded;

    fn unit(&self, state: StateId) -> Graded {
        graded([(state, self.top)])
    }

    fn bind(&self, term: &Graded, mut f: impl FnMut(StateId) -> Graded) -> Graded {
        graded(
            term.iter().flat_map(|(&state, &cap)| {
                f(state).into_iter().map(move |(next, grade)| (next, grade.min(cap)))
            }),
        )
    }

    fn missing(&self) -> Option<Graded> {
        Some(Graded::new())
    }
}

impl Algebra<Self> for MaxMin {
    type Element = u8;

    fn evaluate(&self, term: &Graded, mut g: impl FnMut(StateId) -> u8) -> u8 {
        term.iter().map(|(&state, &grade)| g(state).min(grade)).max().unwrap_or(0)
    }
}

impl DistributiveLaw for MaxMin {}

impl RowMonad for MaxMin {
    /// Each generator gets the highest grade that keeps it below the row. If any term gives the row, this one does.
    fn combine(&self, row: &[u8], generators: &[&[u8]]) -> Option<Graded> {
        let highest = |generator: &&[u8]| {
            let caps = generator.iter().zip(row).filter(|(own, wanted)| own > wanted);
            caps.map(|(_, &wanted)| wanted).min().unwrap_or(self.top)
        };
        Some(graded(StateId::all(generators.len()).zip(generators.iter().map(highest))))
    }
}

impl Syntax for MaxMin {
    fn kind(&self) -> String {
        format!("max-min-{}", self.top)
    }

    fn write_term(&self, term: &Graded) -> Expression {
        let capped = |(&state, &grade): (&StateId, &u8)| match Expression::State(state) {
            whole if grade == self.top => whole,
            state => Expression::apply(grade, [state]),
        };
        Expression::apply("max", term.iter().map(capped))
    }

    fn read_term(&self, expression: &Expression) -> Option<Graded> {
        match expression {
            Expression::State(state) => Some(self.unit(*state)),
            Expression::Apply(name, operands) => {
                let cap = if name == "max" { self.top } else { self.read_output(&Output::from_text(name))? };
                let terms =
                    operands.iter().map(|operand| self.read_term(operand)).collect::<Option<Vec<_>>>()?;
                Some(graded(terms.into_iter().flatten().map(|(state, grade)| (state, grade.min(cap)))))
            }
            _ => None,
        }
    }

    fn write_output(&self, grade: &u8) -> Output {
        Output::Number(i64::from(*grade).into())
    }

    fn read_output(&self, output: &Output) -> Option<u8> {
        output.to_weight()?.to_string().parse().ok().filter(|grade| *grade <= self.top)
    }

    fn choice(&self) -> Option<&str> {
        Some("max")
    }
}

/// Only `enumerate` needs this, as the slow twin to test against.
impl FiniteMonad for MaxMin {
    fn free_size(&self, states: usize) -> FreeSize {
        FreeSize::power(u64::from(self.top) + 1, states)
    }

    fn elements(&self, states: usize) -> Vec<Graded> {
        StateId::all(states).fold(vec![Graded::new()], |terms, state| {
            let extend = |term: &Graded, grade| graded(term.clone().into_iter().chain([(state, grade)]));
            terms.iter().flat_map(|term| (0..=self.top).map(|grade| extend(term, grade))).collect()
        })
    }
}
