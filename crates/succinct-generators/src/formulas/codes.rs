//! Automata whose states are the bits of a code for the atoms.
//!
//! Read backwards, an automaton of formulas is a DFA on sets of states. Any distinct codes give a Boolean
//! automaton. An alternating one needs codes whose inclusions the transitions respect, as an antichain does.

use std::cmp::Reverse;

use succinct_core::kernel::{BitMatrix, Block, Successors, bits, sets};
use succinct_core::{Budget, StateId, Stop, SuccinctAutomaton};
use succinct_monads::Formulas;

use super::FormulaAutomaton;
use super::synthesis::Synthesis;
use crate::combinatorics::antichain::antichain_width;
use crate::powerset::atoms::Atoms;

/// The fewest bits that give `count` distinct codes.
pub(super) fn binary_width(count: usize) -> usize {
    count.max(1).next_power_of_two().ilog2() as usize
}

pub(super) struct Coder<'a> {
    monad: Formulas,
    atoms: &'a Atoms,
    /// The atoms that no residual has and that every residual has. Both are sinks, so the empty and the full
    /// code suit them, below and above any antichain.
    extremes: [Option<usize>; 2],
    others: Vec<usize>,
}

impl<'a> Coder<'a> {
    pub(super) fn new(monad: Formulas, atoms: &'a Atoms) -> Self {
        let dfa = &atoms.dfa;
        let is_sink = |atom: StateId, output: bool| {
            *dfa.output(atom) == output && dfa.transitions(atom).all(|(_, to)| to == atom)
        };
        let extremes =
            [false, true].map(|output| StateId::all(atoms.count()).position(|atom| is_sink(atom, output)));
        let others = (0..atoms.count()).filter(|&atom| !extremes.contains(&Some(atom))).collect();
        Self { monad, atoms, extremes, others }
    }

    /// The number of states.
    pub(super) fn width(&self) -> usize {
        let distinct = binary_width(self.atoms.count());
        if self.monad.has_negation() || self.others.is_empty() {
            return distinct;
        }
        // With fewer than two bits, the antichain would take the place of an extreme.
        antichain_width(self.others.len()).max(if self.atoms.count() > 1 { 2 } else { 0 })
    }

    /// Assignments of codes to atoms, each good for some languages. `rows` are generating residuals.
    pub(super) fn assignments(&self, rows: Option<&BitMatrix>) -> Vec<Vec<u64>> {
        let graph = self.atoms.dfa.graph();
        let mut codes = self.codes();
        // Neighbours in a depth-first order get neighbouring codes: a chain becomes a counter.
        let mut visited = vec![0; self.atoms.count()];
        let mut stack = vec![StateId::new(0)];
        let mut time = 0;
        while let Some(atom) = stack.pop() {
            if visited[atom.index()] == 0 {
                time += 1;
                visited[atom.index()] = time;
                stack.extend(graph.edges(atom).iter().rev().map(|edge| edge.target));
            }
        }
        let mut assignments =
            vec![self.assign(&codes, |atom| visited[atom]), self.assign(&codes, |atom| atom)];
        // Atoms with similar columns get similar codes: the states come close to residuals.
        if let Some(columns) = rows.map(BitMatrix::transpose) {
            assignments.push(self.assign(&codes, |atom| {
                columns.row(atom).iter().map(|word| word.reverse_bits()).collect::<Vec<_>>()
            }));
        }
        // The most frequent targets get the codes with the fewest ones.
        if self.monad.has_negation() {
            let mut incoming = vec![0usize; self.atoms.count()];
            for (_, _, target) in graph.triples() {
                incoming[target.index()] += 1;
            }
            codes.sort_by_key(|code| code.count_ones());
            assignments.push(self.assign(&codes, |atom| Reverse(incoming[atom])));
        }
        assignments
    }

    /// The codes for the atoms other than the extremes, in order.
    fn codes(&self) -> Vec<u64> {
        let width = self.width() as u32;
        let all = (1u64 << self.width()) - 1;
        let taken =
            |code: u64| code == 0 && self.extremes[0].is_some() || code == all && self.extremes[1].is_some();
        (0..=all)
            .filter(
                |&code| if self.monad.has_negation() { !taken(code) } else { code.count_ones() == width / 2 },
            )
            .collect()
    }

    fn assign<K: Ord>(&self, codes: &[u64], key: impl Fn(usize) -> K) -> Vec<u64> {
        let mut order = self.others.clone();
        order.sort_by_cached_key(|&atom| key(atom));
        let mut assignment = vec![0; self.atoms.count()];
        for (atom, &code) in order.into_iter().zip(codes) {
            assignment[atom] = code;
        }
        if let Some(top) = self.extremes[1] {
            assignment[top] = (1 << self.width()) - 1;
        }
        assignment
    }

    pub(super) fn automaton(
        &self,
        assignment: &[u64],
        budget: &mut Budget,
    ) -> Result<FormulaAutomaton, Stop> {
        let mut states = BitMatrix::within(self.width(), self.atoms.count(), budget)?;
        for (atom, &code) in assignment.iter().enumerate() {
            for state in bits::word_ones(0, code) {
                states.set(state, atom);
            }
        }
        let (mut sources, mut rows): (Vec<_>, Vec<Vec<Block>>) = (Vec::new(), Vec::new());
        let mut derivatives = Successors::default();
        for (state, row) in states.rows().enumerate() {
            budget.spend(self.atoms.derive.step(&sets::from_dense(row), &mut derivatives))?;
            for (class, derivative) in derivatives.iter() {
                sources.push((StateId::new(state), class));
                rows.push(derivative.to_vec());
            }
        }
        rows.push(self.atoms.language());
        let mut formulas =
            Synthesis::new(self.monad, &states).formulas(rows.iter().map(Vec::as_slice), budget)?;
        let initial = formulas.pop().expect("the initial formula is the last");
        let outputs = states.rows().map(|row| bits::contains(row, 0)).collect();
        let transitions =
            sources.into_iter().zip(formulas).map(|((state, class), formula)| (state, class, formula));
        Ok(SuccinctAutomaton::from_sorted(
            self.monad,
            self.atoms.dfa.class_count(),
            outputs,
            initial,
            transitions,
        ))
    }
}
