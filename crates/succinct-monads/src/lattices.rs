//! T-automata on algebras that are given by their operations. The laws are checked on pairs of elements, with the
//! order as bit rows, so a lattice may have thousands of elements.

use succinct_core::kernel::{BitMatrix, HashMap, bits};
use succinct_core::{Budget, Class, Dfa, StateId, TAutomaton, TAutomatonError};

use crate::{Formula, Formulas, Gate, Powerset, StateSet};

type Checked<T> = Result<T, TAutomatonError>;

fn law(holds: bool, fault: impl FnOnce() -> String) -> Checked<()> {
    if holds { Ok(()) } else { Err(TAutomatonError::NotAnAlgebra(fault())) }
}

fn pairs(count: usize) -> impl Iterator<Item = (StateId, StateId)> {
    StateId::all(count).flat_map(move |x| StateId::all(count).map(move |y| (x, y)))
}

/// An operation that is idempotent, commutative and associative, and has a neutral element.
struct Semilattice {
    table: Vec<StateId>,
    /// Row x holds each y that absorbs x.
    above: BitMatrix,
    neutral: StateId,
}

impl Semilattice {
    fn of(&self, x: StateId, y: StateId) -> StateId {
        self.table[x.index() * self.above.len() + y.index()]
    }

    /// `output` is that of the neutral element: false where outputs are joined by "or", and true for "and".
    fn new(
        name: &str,
        operation: impl Fn(StateId, StateId) -> StateId,
        machine: &Dfa,
        output: bool,
        budget: &mut Budget,
    ) -> Checked<Self> {
        if !machine.is_total() {
            return Err(TAutomatonError::Partial);
        }
        let count = machine.state_count();
        budget.hold(count.saturating_mul(4 * count))?;
        budget.spend(count * count * (20 + count / 32))?;
        let table = pairs(count).map(|(x, y)| operation(x, y)).collect();
        let mut lattice = Self { table, above: BitMatrix::new(count, count), neutral: StateId::default() };
        for (x, y) in pairs(count) {
            let z = lattice.of(x, y);
            law(z.index() < count, || format!("the {name} of {x:?} and {y:?} is no state"))?;
            law(z == lattice.of(y, x), || format!("the {name} of {x:?} and {y:?} depends on their order"))?;
            law(x != y || z == x, || format!("the {name} of {x:?} with itself is another element"))?;
            if z == y {
                lattice.above.set(x.index(), y.index());
            }
        }
        // Distinct elements have distinct rows. If the operation intersects rows, it is as associative as that is.
        for (x, y) in pairs(count) {
            let [left, right, both] =
                [x, y, lattice.of(x, y)].map(|element| lattice.above.row(element.index()));
            let intersects =
                left.iter().zip(right).map(|(left, right)| left & right).eq(both.iter().copied());
            law(intersects, || format!("the {name} is not associative at {x:?} and {y:?}"))?;
        }
        let neutral = StateId::all(count).find(|x| bits::count(lattice.above.row(x.index())) == count);
        lattice.neutral = neutral
            .ok_or_else(|| TAutomatonError::NotAnAlgebra(format!("no element is neutral for the {name}")))?;
        lattice.require_homomorphism(name, machine, output, budget)?;
        Ok(lattice)
    }

    fn require_homomorphism(
        &self,
        name: &str,
        machine: &Dfa,
        output: bool,
        budget: &mut Budget,
    ) -> Checked<()> {
        let fault = |place: String| Err(TAutomatonError::NotAHomomorphism(place));
        let count = machine.state_count();
        let is_neutral = |x: StateId| *machine.output(x) == output;
        if !is_neutral(self.neutral)
            || machine.transitions(self.neutral).any(|(_, target)| target != self.neutral)
        {
            return fault(format!("at the neutral element of the {name}"));
        }
        if let Some((x, y)) =
            pairs(count).find(|&(x, y)| is_neutral(self.of(x, y)) != (is_neutral(x) && is_neutral(y)))
        {
            return fault(format!("at the output of the {name} of {x:?} and {y:?}"));
        }
        for class in Class::all(machine.class_count()) {
            budget.spend(5 * count * count)?;
            let targets: Vec<StateId> = StateId::all(count).filter_map(|x| machine.step(x, class)).collect();
            let next = |x: StateId| targets[x.index()];
            if let Some((x, y)) =
                pairs(count).find(|&(x, y)| next(self.of(x, y)) != self.of(next(x), next(y)))
            {
                return fault(format!("at the {name} of {x:?} and {y:?} on {class:?}"));
            }
        }
        Ok(())
    }

    fn of_all(&self, elements: impl Iterator<Item = StateId>) -> StateId {
        elements.fold(self.neutral, |x, y| self.of(x, y))
    }
}

struct DistributiveLattice {
    join: Semilattice,
    meet: Semilattice,
}

impl DistributiveLattice {
    fn new(
        machine: &Dfa,
        join: impl Fn(StateId, StateId) -> StateId,
        meet: impl Fn(StateId, StateId) -> StateId,
        budget: &mut Budget,
    ) -> Checked<Self> {
        let join = Semilattice::new("join", join, machine, false, budget)?;
        let meet = Semilattice::new("meet", meet, machine, true, budget)?;
        let count = machine.state_count();
        let mut irreducible = bits::full(count);
        bits::remove(&mut irreducible, join.neutral.index());
        for (x, y) in pairs(count) {
            let z = join.of(x, y);
            law((z == y) == (meet.of(x, y) == x), || {
                format!("the join and the meet order {x:?} and {y:?} differently")
            })?;
            if z != x && z != y {
                bits::remove(&mut irreducible, z.index());
            }
        }
        // A finite lattice is distributive if each irreducible element below a join is below one of its operands.
        for (x, y) in pairs(count) {
            let [left, right, both] = [x, y, join.of(x, y)].map(|element| meet.above.row(element.index()));
            let splits =
                (0..both.len()).all(|word| both[word] & !(left[word] | right[word]) & irreducible[word] == 0);
            law(splits, || format!("the meet does not distribute over the join of {x:?} and {y:?}"))?;
        }
        Ok(Self { join, meet })
    }

    /// Without a complement the formula has no negation.
    fn evaluate(&self, formula: &Formula, complement: &[StateId]) -> StateId {
        formula.fold(&mut HashMap::default(), |gate, values: &HashMap<_, StateId>| {
            let inputs = gate.inputs().iter().map(|input| values[input]);
            match gate {
                Gate::Constant(false) | Gate::Or(_) => self.join.of_all(inputs),
                Gate::Constant(true) | Gate::And(_) => self.meet.of_all(inputs),
                Gate::State(element) => *element,
                Gate::Not(input) => complement[values[input].index()],
            }
        })
    }
}

impl Powerset {
    /// The T-automaton whose states are a semilattice under `join`.
    ///
    /// ```
    /// use succinct_monads::{Budget, Class, Dfa, Powerset, StateId};
    ///
    /// // The subsets of ten places, as bits. The letter shifts them, and the last place accepts.
    /// let shift = (0..1024).map(|set| (StateId::new(set), Class::new(0), StateId::new(2 * set % 1024)));
    /// let machine = Dfa::new(1, false, (0..1024).map(|set| set >= 512), Some(StateId::new(1)), shift)?;
    /// let union = |x: StateId, y: StateId| StateId::new(x.index() | y.index());
    /// Powerset::NONDETERMINISTIC.semilattice(machine, union, &mut Budget::default())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The law that fails, with the elements at which it does, or the limit that ended the work.
    pub fn semilattice(
        self,
        machine: Dfa,
        join: impl Fn(StateId, StateId) -> StateId,
        budget: &mut Budget,
    ) -> Result<TAutomaton<Self>, TAutomatonError> {
        let join = Semilattice::new("join", join, &machine, self == Self::UNIVERSAL, budget)?;
        Ok(TAutomaton::from_checked(self, machine, move |set: &StateSet| {
            join.of_all(set.states().iter().copied())
        }))
    }
}

impl Formulas {
    /// The T-automaton of the alternating monad whose states are a distributive lattice.
    ///
    /// # Errors
    ///
    /// The law that fails, with the elements at which it does, or the limit that ended the work.
    pub fn distributive_lattice(
        machine: Dfa,
        join: impl Fn(StateId, StateId) -> StateId,
        meet: impl Fn(StateId, StateId) -> StateId,
        budget: &mut Budget,
    ) -> Result<TAutomaton<Self>, TAutomatonError> {
        let lattice = DistributiveLattice::new(&machine, join, meet, budget)?;
        Ok(TAutomaton::from_checked(Self::ALTERNATING, machine, move |formula| {
            lattice.evaluate(formula, &[])
        }))
    }

    /// The T-automaton of the Boolean monad whose states are a Boolean algebra.
    ///
    /// # Errors
    ///
    /// The law that fails, with the elements at which it does, or the limit that ended the work.
    pub fn boolean_algebra(
        machine: Dfa,
        join: impl Fn(StateId, StateId) -> StateId,
        meet: impl Fn(StateId, StateId) -> StateId,
        complement: impl Fn(StateId) -> StateId,
        budget: &mut Budget,
    ) -> Result<TAutomaton<Self>, TAutomatonError> {
        let lattice = DistributiveLattice::new(&machine, join, meet, budget)?;
        let DistributiveLattice { join, meet } = &lattice;
        // Complements are unique in a distributive lattice, so whatever keeps joins and meets keeps them too.
        let complements: Vec<StateId> = StateId::all(machine.state_count()).map(complement).collect();
        for (x, &other) in StateId::all(complements.len()).zip(&complements) {
            let holds = other.index() < complements.len()
                && join.of(x, other) == meet.neutral
                && meet.of(x, other) == join.neutral;
            law(holds, || format!("{other:?} is no complement of {x:?}"))?;
        }
        Ok(TAutomaton::from_checked(Self::BOOLEAN, machine, move |formula| {
            lattice.evaluate(formula, &complements)
        }))
    }
}
