//! Weighted automata as nalgebra matrices.

use nalgebra::{DMatrix, DVector, RowDVector};
use num_rational::BigRational;
use succinct_core::{Budget, Class, StateId, Stop, SuccinctAutomaton};

use crate::{Field, FieldError, Vector, VectorSpace, Weight, WeightedAutomaton};

/// Why matrices are no linear representation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// A matrix or the output vector does not match the initial vector.
    #[error("expected a shape of {expected:?}, found {found:?}")]
    Shape {
        /// The rows and columns that the initial vector calls for.
        expected: (usize, usize),
        /// The rows and columns given.
        found: (usize, usize),
    },
}

/// A linear representation: the word a₁…aₙ has the weight `initial · M[a₁] ⋯ M[aₙ] · outputs`.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearRepresentation {
    initial: RowDVector<BigRational>,
    transitions: Vec<DMatrix<BigRational>>,
    outputs: DVector<BigRational>,
}

impl LinearRepresentation {
    /// A representation with one square matrix for each letter class.
    pub fn new(
        initial: RowDVector<BigRational>,
        transitions: Vec<DMatrix<BigRational>>,
        outputs: DVector<BigRational>,
    ) -> Result<Self, MatrixError> {
        let states = initial.len();
        let shapes = transitions.iter().map(|matrix| ((states, states), matrix.shape()));
        match shapes.chain([((states, 1), outputs.shape())]).find(|(expected, found)| expected != found) {
            Some((expected, found)) => Err(MatrixError::Shape { expected, found }),
            None => Ok(Self { initial, transitions, outputs }),
        }
    }

    /// The dense matrices of an automaton, if the budget has room for them.
    pub fn from_automaton(automaton: &WeightedAutomaton, budget: &Budget) -> Result<Self, Stop> {
        let states = automaton.state_count();
        let classes = automaton.class_count();
        budget.hold(states.saturating_mul(states).saturating_mul(classes * size_of::<BigRational>()))?;
        let mut initial = RowDVector::zeros(states);
        for (q, weight) in automaton.initial().terms() {
            initial[q.index()] = weight.into();
        }
        let mut transitions: Vec<_> = (0..classes).map(|_| DMatrix::zeros(states, states)).collect();
        for (p, class, vector) in automaton.all_transitions() {
            for (q, weight) in vector.terms() {
                transitions[class.index()][(p.index(), q.index())] = weight.into();
            }
        }
        let outputs = DVector::from_iterator(states, automaton.outputs().iter().map(BigRational::from));
        Ok(Self { initial, transitions, outputs })
    }

    /// The automaton with these matrices, over a field.
    pub fn to_automaton(&self, field: Field) -> Result<WeightedAutomaton, FieldError> {
        fn vector<'a>(entries: impl Iterator<Item = &'a BigRational>) -> Vector {
            Vector::new(
                Field::RATIONAL,
                entries.enumerate().map(|(q, entry)| (StateId::new(q), entry.into())),
            )
        }
        let transitions = StateId::all(self.initial.len()).flat_map(|p| {
            let matrices = Class::all(self.transitions.len()).zip(&self.transitions);
            matrices.map(move |(class, matrix)| (p, class, vector(matrix.row(p.index()).iter())))
        });
        let monad = VectorSpace::new(Field::RATIONAL);
        let initial = vector(self.initial.iter());
        let outputs = self.outputs.iter().map(Weight::from).collect();
        let rational =
            SuccinctAutomaton::from_sorted(monad, self.transitions.len(), outputs, initial, transitions);
        VectorSpace::new(field).convert(&rational)
    }

    /// The initial row vector.
    pub fn initial(&self) -> &RowDVector<BigRational> {
        &self.initial
    }

    /// The matrix of each letter class. Rows are sources, and columns are targets.
    pub fn transitions(&self) -> &[DMatrix<BigRational>] {
        &self.transitions
    }

    /// The column vector of outputs.
    pub fn outputs(&self) -> &DVector<BigRational> {
        &self.outputs
    }
}
