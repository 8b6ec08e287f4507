//! The alternating monad of upsets and the double contravariant powerset (sections 6.1.1 and 6.1.2).

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use succinct_core::kernel::{Edge, Graph, HashMap, SetTable, bits, sets};
use succinct_core::{
    Algebra, Budget, Class, Dfa, DistributiveLaw, FiniteMonad, FreeSize, Monad, Nfa, StateId, Stop,
    SuccinctAutomaton,
};

use super::diagrams::{Operation, combine};
use crate::{Circuit, Formula, Gate, GateId};

/// Past this many nodes of its decision diagram, a formula is left as it is written.
const NORMAL_FORM_LIMIT: usize = 1 << 16;
/// Likewise past this much work.
const NORMAL_FORM_WORK: u64 = 200_000_000;

/// A monad of Boolean functions of the states, each written as a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formulas {
    negation: bool,
}

impl Formulas {
    /// Formulas without negation: the upsets of sets of states. Its automata are alternating.
    pub const ALTERNATING: Self = Self { negation: false };
    /// All formulas: the sets of sets of states. Its algebras are the complete atomic Boolean algebras.
    pub const BOOLEAN: Self = Self { negation: true };

    /// Whether formulas may negate.
    pub fn has_negation(self) -> bool {
        self.negation
    }

    /// One circuit for a whole automaton, with the gate of its initial formula and then of each transition.
    pub fn circuit(automaton: &SuccinctAutomaton<Self>) -> (Circuit, Vec<GateId>) {
        let transitions = automaton.all_transitions().map(|(_, _, formula)| formula);
        Circuit::gather([automaton.initial()].into_iter().chain(transitions))
    }

    /// The edges of the automaton's shared graph: one for each state and letter that has a transition, and
    /// one for each input of a gate. Class `c` stands for `class_sizes[c]` letters.
    pub fn size(automaton: &SuccinctAutomaton<Self>, class_sizes: &[u64]) -> u64 {
        let inner: usize = Self::circuit(automaton).0.gates().map(|(_, gate)| gate.inputs().len()).sum();
        inner as u64
            + automaton.all_transitions().map(|(_, class, _)| class_sizes[class.index()]).sum::<u64>()
    }

    /// The same as [`SuccinctAutomaton::run`], reading backwards so that no formula grows with the word.
    pub fn accepts(automaton: &SuccinctAutomaton<Self>, word: &[Class]) -> bool {
        let unlimited = &mut Budget::default().with_work(u64::MAX);
        Self::accepts_within(automaton, word, unlimited).expect("nothing ends this budget")
    }

    /// The same within a budget.
    #[doc(hidden)]
    pub fn accepts_within(
        automaton: &SuccinctAutomaton<Self>,
        word: &[Class],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let value =
            |formula: &Formula, accepts: &[bool]| automaton.monad().evaluate(formula, |q| accepts[q.index()]);
        let mut accepts = automaton.outputs().to_vec();
        for &class in word.iter().rev() {
            budget.spend(500 * accepts.len())?;
            accepts = StateId::all(accepts.len())
                .map(|q| value(&automaton.transition(q, class), &accepts))
                .collect();
        }
        Ok(value(automaton.initial(), &accepts))
    }

    /// The automaton as an NFA, if it only has disjunctions, or as a universal automaton (`universal`), if
    /// it only has conjunctions.
    pub fn to_sets(automaton: &SuccinctAutomaton<Self>, universal: bool) -> Option<Nfa> {
        let (circuit, roots) = Self::circuit(automaton);
        // One more state, the last, stands for the constant that no set of states gives.
        let sink = StateId::new(automaton.state_count());
        let classes = automaton.class_count();
        let state =
            |id: &GateId| if let Gate::State(state) = circuit.gate(*id) { Some(*state) } else { None };
        let set = |root: &GateId| match (circuit.gate(*root), universal) {
            (Gate::Constant(value), _) => Some(Vec::from_iter((*value != universal).then_some(sink))),
            (Gate::Or(inputs), false) | (Gate::And(inputs), true) => inputs.iter().map(state).collect(),
            _ => state(root).map(|state| vec![state]),
        };
        let sets = roots.iter().map(set).collect::<Option<Vec<_>>>()?;
        let given = automaton.all_transitions().zip(&sets[1..]);
        let mut edges: Vec<_> =
            given.flat_map(|((p, class, _), set)| set.iter().map(move |&q| (p, class, q))).collect();
        for p in StateId::all(sink.index() + 1).filter(|&p| universal || p == sink) {
            let listed: Vec<Class> =
                if p == sink { Vec::new() } else { automaton.transitions(p).map(|t| t.0).collect() };
            edges.extend(
                Class::all(classes)
                    .filter(|class| listed.binary_search(class).is_err())
                    .map(|class| (p, class, sink)),
            );
        }
        Nfa::new(classes, [automaton.outputs(), &[!universal]].concat(), sets[0].iter().copied(), edges).ok()
    }

    /// A DFA for the reversed language. Read backwards, such an automaton is deterministic: its
    /// configuration is the set of states that accept the rest of the word.
    pub fn reversed_dfa(automaton: &SuccinctAutomaton<Self>, budget: &mut Budget) -> Result<Dfa, Stop> {
        budget.enter("determinizing");
        let (circuit, roots) = Self::circuit(automaton);
        let mut by_class = vec![Vec::new(); automaton.class_count()];
        for ((state, class, _), root) in automaton.all_transitions().zip(&roots[1..]) {
            by_class[class.index()].push((state.index(), root.index()));
        }
        let edges: usize = circuit.gates().map(|(_, gate)| 1 + gate.inputs().len()).sum();
        let mut configurations = SetTable::default();
        configurations
            .intern(&sets::from_sorted((0..automaton.state_count()).filter(|&q| automaton.outputs()[q])));
        let mut graph = Graph::new(by_class.len());
        let mut labels = Vec::new();
        let mut values = Vec::new();
        let mut members = vec![Vec::new(); 64];
        while graph.len() < configurations.len() {
            let batch = (configurations.len() - graph.len()).min(64);
            budget.spend(3 * edges + batch * (roots.len() + 80 * by_class.len()))?;
            budget.hold(configurations.bytes() + graph.bytes())?;
            let mut states = vec![0u64; automaton.state_count()];
            for lane in 0..batch {
                for q in sets::ones(configurations.get(graph.len() + lane)) {
                    states[q] |= 1 << lane;
                }
            }
            values.clear();
            for (_, gate) in circuit.gates() {
                values.push(gate.evaluate(|q| states[q.index()], |input| values[input.index()]));
            }
            labels.extend((0..batch).map(|lane| (values[roots[0].index()] >> lane & 1) as u32));
            let mut rows = vec![Vec::new(); batch];
            for (class, transitions) in Class::all(by_class.len()).zip(&by_class) {
                for &(state, root) in transitions {
                    let lanes = bits::word_ones(0, values[root]).take_while(|&lane| lane < batch);
                    for lane in lanes {
                        members[lane].push(state);
                    }
                }
                for (row, members) in rows.iter_mut().zip(&mut members) {
                    let target = configurations.intern(&sets::from_sorted(members.drain(..))).0;
                    row.push(Edge { class, target: StateId::new(target) });
                }
            }
            for row in rows {
                graph.push_row(row);
            }
        }
        Ok(Dfa::from_graph(graph, Some(StateId::new(0)), labels, vec![false, true]))
    }

    /// The formula that follows the decision diagram of `term`, which only depends on its meaning.
    fn normal_form(self, term: &Formula, budget: &mut Budget) -> Result<Formula, Stop> {
        let mut states = Vec::new();
        self.for_each_state(term, |state| states.push(state));
        states.sort_unstable();
        let count = u16::try_from(states.len()).ok().filter(|&count| count < 60_000).ok_or(Stop::Effort)?;
        let variables = BddVariableSet::new_anonymous(count);
        let diagram =
            term.fold(&mut HashMap::default(), |gate, diagrams: &HashMap<GateId, Result<Bdd, Stop>>| {
                let of = |input: &GateId| diagrams[input].as_ref().map_err(|stop| *stop);
                let mut junction = |mut sum: Bdd, operation: Operation| {
                    for input in gate.inputs() {
                        sum = combine(&sum, of(input)?, operation, budget)?;
                        if sum.size() > NORMAL_FORM_LIMIT {
                            return Err(Stop::Effort);
                        }
                    }
                    Ok(sum)
                };
                match gate {
                    Gate::Constant(true) => Ok(variables.mk_true()),
                    Gate::Constant(false) => Ok(variables.mk_false()),
                    Gate::State(q) => {
                        Ok(variables.mk_var(BddVariable::from_index(states.partition_point(|p| p < q))))
                    }
                    Gate::Not(input) => of(input).map(Bdd::not),
                    Gate::And(_) => junction(variables.mk_true(), op_function::and),
                    Gate::Or(_) => junction(variables.mk_false(), op_function::or),
                }
            })?;
        Ok(Formula::build(|circuit| {
            let mut gates = vec![circuit.constant(false), circuit.constant(true)];
            for node in diagram.pointers().skip(2) {
                let [low, high] =
                    [diagram.low_link_of(node), diagram.high_link_of(node)].map(|n| gates[n.to_index()]);
                gates.push(self.branch(circuit, states[diagram.var_of(node).to_index()], low, high));
            }
            gates[diagram.root_pointer().to_index()]
        }))
    }

    /// "If `state` then `high` else `low`". Without negation `low` implies `high`, so it needs no guard.
    fn branch(self, circuit: &mut Circuit, state: StateId, low: GateId, high: GateId) -> GateId {
        let state = circuit.state(state);
        let guard = if self.negation { circuit.not(state) } else { circuit.constant(true) };
        let cases = [circuit.and([state, high]), circuit.and([guard, low])];
        circuit.or(cases)
    }

    fn with_table(self, circuit: &mut Circuit, table: u64, states: usize) -> GateId {
        let Some(last) = states.checked_sub(1) else { return circuit.constant(table & 1 == 1) };
        let [low, high] = [table, table >> (1 << last)].map(|half| self.with_table(circuit, half, last));
        self.branch(circuit, StateId::new(last), low, high)
    }
}

/// The truth table of each element of the monad's free algebra on at most six states. Bit `v` is the value
/// where the states in `v` are true: the table is the upset, or the set of full conjunctions.
pub fn truth_tables(monad: Formulas, states: usize) -> Vec<u64> {
    (0..states).fold(vec![0, 1], |halves, state| {
        let pairs = halves.iter().flat_map(|&high| halves.iter().map(move |&low| (low, high)));
        let allowed = pairs.filter(|(low, high)| monad.negation || low & !high == 0);
        allowed.map(|(low, high)| low | high << (1 << state)).collect()
    })
}

impl Monad for Formulas {
    type Term = Formula;

    fn unit(&self, state: StateId) -> Formula {
        Formula::build(|circuit| circuit.state(state))
    }

    fn bind(&self, term: &Formula, mut f: impl FnMut(StateId) -> Formula) -> Formula {
        Formula::build(|circuit| {
            circuit.import(term, |circuit, state| circuit.import(&f(state), Circuit::state))
        })
    }

    fn normalize(&self, term: Formula) -> Formula {
        self.normal_form(&term, &mut Budget::default().with_work(NORMAL_FORM_WORK)).unwrap_or(term)
    }

    fn normalize_within(&self, term: Formula, budget: &mut Budget) -> Result<Formula, Stop> {
        let normal = budget.attempt(NORMAL_FORM_WORK, |budget| self.normal_form(&term, budget))?;
        budget.spend(1).map(|()| normal.unwrap_or(term))
    }

    fn missing(&self) -> Option<Formula> {
        Some(Formula::build(|circuit| circuit.constant(false)))
    }

    fn for_each_state(&self, term: &Formula, mut visit: impl FnMut(StateId)) {
        term.for_each_gate(|gate| {
            if let Gate::State(state) = gate {
                visit(*state);
            }
        });
    }

    fn size(&self, term: &Formula) -> usize {
        let mut edges = 1;
        term.for_each_gate(|gate| edges += gate.inputs().len());
        edges
    }
}

impl Algebra<Self> for Formulas {
    type Element = bool;

    fn evaluate(&self, term: &Formula, mut g: impl FnMut(StateId) -> bool) -> bool {
        let lanes = term.fold(&mut HashMap::default(), |gate, values| {
            gate.evaluate(|state| u64::from(g(state)), |input| values[&input])
        });
        lanes & 1 == 1
    }
}

impl DistributiveLaw for Formulas {}

impl FiniteMonad for Formulas {
    fn free_size(&self, states: usize) -> FreeSize {
        const DEDEKIND: [u64; 8] = [2, 3, 6, 20, 168, 7581, 7_828_354, 2_414_682_040_998];
        match (self.negation, states) {
            (false, 0..8) => FreeSize::exactly(DEDEKIND[states]),
            (false, 8) => FreeSize::huge("56130437228687557907788"),
            (false, _) => FreeSize::huge(format!("more than 2^C({states}, {})", states / 2)),
            (true, 0..6) => FreeSize::power(2, 1 << states),
            (true, _) => FreeSize::huge(format!("2^(2^{states})")),
        }
    }

    fn elements(&self, states: usize) -> Vec<Formula> {
        let formula =
            |table| self.normalize(Formula::build(|circuit| self.with_table(circuit, table, states)));
        truth_tables(*self, states).into_iter().map(formula).collect()
    }
}
