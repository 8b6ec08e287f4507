//! The free vector space monad (section 6.2).

use succinct_core::kernel::Table;
use succinct_core::{Algebra, DistributiveLaw, FiniteMonad, FreeSize, Monad, StateId, SuccinctAutomaton};

use crate::{Field, FieldError, Weight};

/// The succinct automata of the vector space monad.
pub type WeightedAutomaton = SuccinctAutomaton<VectorSpace>;

/// A linear combination of states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Vector(Vec<(StateId, Weight)>);

impl Vector {
    /// The sum of the weighted states. A weight that has no value in `field` stays as it is, and
    /// [`SuccinctAutomaton::new`] refuses it.
    pub fn new(field: Field, terms: impl IntoIterator<Item = (StateId, Weight)>) -> Self {
        let mut terms: Vec<_> =
            terms.into_iter().map(|(state, weight)| (state, field.reduce(weight))).collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, sum| {
            let same = next.0 == sum.0;
            if same {
                sum.1 = field.add(&sum.1, &next.1);
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self(terms)
    }

    /// The states with a weight other than zero, in order.
    pub fn terms(&self) -> &[(StateId, Weight)] {
        &self.0
    }
}

/// The monad of finite linear combinations over a field. Its algebras are the vector spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorSpace {
    field: Field,
}

impl VectorSpace {
    /// The monad for a field.
    pub fn new(field: Field) -> Self {
        Self { field }
    }

    /// The field.
    pub fn field(self) -> Field {
        self.field
    }

    /// The automaton with each weight taken into this monad's field.
    pub fn convert(self, automaton: &WeightedAutomaton) -> Result<WeightedAutomaton, FieldError> {
        let vector = |vector: &Vector| {
            let terms = vector.0.iter().map(|(state, weight)| Ok((*state, self.field.element(weight)?)));
            Ok(Vector::new(self.field, terms.collect::<Result<Vec<_>, FieldError>>()?))
        };
        let outputs =
            automaton.outputs().iter().map(|weight| self.field.element(weight)).collect::<Result<_, _>>()?;
        let transitions =
            automaton.all_transitions().map(|(state, class, to)| Ok((state, class, vector(to)?)));
        let transitions = transitions.collect::<Result<Vec<_>, FieldError>>()?;
        let initial = vector(automaton.initial())?;
        Ok(SuccinctAutomaton::from_sorted(self, automaton.class_count(), outputs, initial, transitions))
    }

    /// The automaton on the same states that gives each word the weight of its reverse.
    pub fn transpose(automaton: &WeightedAutomaton) -> WeightedAutomaton {
        let states = automaton.state_count();
        let arcs = automaton.all_transitions().flat_map(|(p, class, to)| {
            to.0.iter().map(move |(q, weight)| (q.index(), Some((class, p, weight))))
        });
        let arcs = Table::group(states, arcs);
        let mut transitions = Vec::new();
        for (state, row) in StateId::all(states).zip(arcs.rows()) {
            let mut row: Vec<_> = row.iter().flatten().collect();
            row.sort_by_key(|arc| arc.0);
            transitions.extend(row.chunk_by(|a, b| a.0 == b.0).map(|run| {
                (state, run[0].0, Vector(run.iter().map(|arc| (arc.1, arc.2.clone())).collect()))
            }));
        }
        let mut outputs = vec![Weight::ZERO; states];
        for (state, weight) in &automaton.initial().0 {
            outputs[state.index()] = weight.clone();
        }
        let monad = *automaton.monad();
        let initial = Vector::new(monad.field, StateId::all(states).zip(automaton.outputs().iter().cloned()));
        SuccinctAutomaton::from_sorted(monad, automaton.class_count(), outputs, initial, transitions)
    }
}

impl Monad for VectorSpace {
    type Term = Vector;

    fn unit(&self, state: StateId) -> Vector {
        Vector(vec![(state, Weight::ONE)])
    }

    fn bind(&self, term: &Vector, mut f: impl FnMut(StateId) -> Vector) -> Vector {
        let scaled = term.0.iter().flat_map(|(state, factor)| {
            f(*state).0.into_iter().map(move |(target, weight)| (target, Weight(weight.0 * &factor.0)))
        });
        Vector::new(self.field, scaled)
    }

    fn missing(&self) -> Option<Vector> {
        Some(Vector::default())
    }

    fn fault(&self, term: &Vector) -> Option<String> {
        term.0.iter().find_map(|(_, weight)| self.output_fault(weight))
    }

    fn for_each_state(&self, term: &Vector, mut visit: impl FnMut(StateId)) {
        for (state, _) in &term.0 {
            visit(*state);
        }
    }

    fn size(&self, term: &Vector) -> usize {
        term.0.iter().map(|(_, weight)| 1 + weight.bits() / 64).sum()
    }
}

impl Algebra<Self> for VectorSpace {
    type Element = Weight;

    fn evaluate(&self, term: &Vector, mut g: impl FnMut(StateId) -> Weight) -> Weight {
        term.0
            .iter()
            .fold(Weight::ZERO, |sum, (state, weight)| self.field.add(&sum, &Weight(g(*state).0 * &weight.0)))
    }
}

impl DistributiveLaw for VectorSpace {
    fn output_size(&self, weight: &Weight) -> usize {
        1 + weight.bits() / 64
    }

    fn output_fault(&self, weight: &Weight) -> Option<String> {
        self.field.modulus().and_then(|_| self.field.element(weight).err()).map(|error| error.to_string())
    }
}

impl FiniteMonad for VectorSpace {
    fn free_size(&self, states: usize) -> FreeSize {
        match self.field.modulus() {
            Some(prime) => FreeSize::power(prime, states),
            None if states == 0 => FreeSize::exactly(1),
            None => FreeSize::huge("infinitely many"),
        }
    }

    fn elements(&self, states: usize) -> Vec<Vector> {
        StateId::all(states).fold(vec![Vector::default()], |shorter, state| {
            let extend = |weight: u64, Vector(terms): &Vector| {
                Vector::new(self.field, terms.iter().cloned().chain([(state, Weight::from(weight as i64))]))
            };
            let weights = 0..self.field.modulus().unwrap_or(1);
            weights.flat_map(|weight| shorter.iter().map(move |vector| extend(weight, vector))).collect()
        })
    }
}
