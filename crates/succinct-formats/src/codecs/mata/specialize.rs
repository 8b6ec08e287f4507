//! From formulas that mix symbols and states to transitions. In a mixed circuit, state `2i` is state `i` and
//! state `2i + 1` is symbol `i`.

use succinct_core::kernel::{HashSet, IndexSet};
use succinct_core::{Class, StateId, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use crate::diagnostics::error::{Result, within};
use crate::model::bit_vectors::guards::Guards;
use crate::model::draft::{self, Draft};
use crate::model::names::Interner;
use crate::{Automaton, Document, limits};

/// Turns mixed formulas into one formula over states for each letter.
pub(super) struct Specializer<'a> {
    mixed: &'a Circuit,
    pub(super) reads_symbols: Vec<bool>,
    reads_states: Vec<bool>,
    guards: Option<Guarded>,
}

/// For bit vectors: for each gate, the number of the guard made of its parts without states, and for each
/// letter, the guards that hold.
type Guarded = (Vec<Option<usize>>, Vec<HashSet<usize>>);

impl<'a> Specializer<'a> {
    pub(super) fn new(
        mixed: &'a Circuit,
        symbols: &Interner,
        roots: &[GateId],
        bits: bool,
        draft: &mut Draft,
    ) -> Result<Self> {
        let reads = |parity: usize| {
            let mut reads: Vec<bool> = Vec::new();
            for (_, gate) in mixed.gates() {
                reads.push(
                    matches!(gate, Gate::State(q) if q.index() % 2 == parity)
                        || gate.inputs().iter().any(|input| reads[input.index()]),
                );
            }
            reads
        };
        let mut specializer = Self { mixed, reads_states: reads(0), reads_symbols: reads(1), guards: None };
        if bits {
            specializer.split(symbols, roots, draft)?;
        } else {
            symbols.names().iter().for_each(|letter| _ = draft.letters.intern(&letter));
        }
        within(
            draft.letters.len().saturating_mul(mixed.gates().len()),
            limits::TRANSITIONS,
            "parts of formulas over all letters",
        )?;
        Ok(specializer)
    }

    fn split(&mut self, symbols: &Interner, roots: &[GateId], draft: &mut Draft) -> Result<()> {
        let mut guards = Guards::default();
        symbols.names().iter().for_each(|variable| _ = guards.variables.intern(&variable));
        let is_root: HashSet<GateId> = roots.iter().copied().collect();
        let (mut copies, mut gates, mut guard_of) = (Vec::<GateId>::new(), IndexSet::default(), Vec::new());
        for (id, gate) in self.mixed.gates() {
            let pure: Vec<GateId> = gate
                .inputs()
                .iter()
                .filter(|input| !self.reads_states[input.index()])
                .map(|input| copies[input.index()])
                .collect();
            let is_guard =
                if self.reads_states[id.index()] { !pure.is_empty() } else { is_root.contains(&id) };
            copies.push(match gate {
                Gate::State(symbol) if !self.reads_states[id.index()] => {
                    guards.circuit.state(StateId::new(symbol.index() / 2))
                }
                Gate::Constant(value) => guards.circuit.constant(*value),
                Gate::Not(_) if !pure.is_empty() => guards.circuit.not(pure[0]),
                Gate::Or(_) => guards.circuit.or(pure),
                _ => guards.circuit.and(pure),
            });
            guard_of.push(is_guard.then(|| gates.insert_full(copies[id.index()]).0));
        }
        let gates = Vec::from_iter(gates);
        let split = guards.split(&gates)?;
        let mut holding = vec![HashSet::default(); split.len()];
        for (guard, letters) in split.within.rows().enumerate() {
            letters.iter().for_each(|&letter| _ = holding[letter as usize].insert(guard));
        }
        guards.spell(&gates, &split)?.iter().for_each(|letter| _ = draft.letters.intern(letter));
        (draft.variables, self.guards) = (Some(guards.sorted_variables()), Some((guard_of, holding)));
        Ok(())
    }

    /// Updates `copies`, the gate for each mixed gate, to a letter. Gates that read no symbol are made once.
    fn specialize(&self, letter: usize, circuit: &mut Circuit, copies: &mut Vec<GateId>) {
        for (id, gate) in self.mixed.gates() {
            if id.index() < copies.len() && !self.reads_symbols[id.index()] {
                continue;
            }
            let guard = self
                .guards
                .as_ref()
                .and_then(|(guard_of, holding)| Some(holding[letter].contains(&guard_of[id.index()]?)));
            let guard = guard.map(|holds| circuit.constant(holds));
            let kept = gate
                .inputs()
                .iter()
                .filter(|input| self.guards.is_none() || self.reads_states[input.index()]);
            let inputs: Vec<GateId> = kept.map(|input| copies[input.index()]).chain(guard).collect();
            let copy = match gate {
                Gate::Constant(value) => circuit.constant(*value),
                Gate::State(q) if self.reads_states[id.index()] => circuit.state(StateId::new(q.index() / 2)),
                _ if self.guards.is_some() && !self.reads_states[id.index()] => circuit.and(inputs),
                Gate::State(symbol) => circuit.constant(symbol.index() / 2 == letter),
                Gate::Not(_) => circuit.not(inputs[0]),
                Gate::And(_) => circuit.and(inputs),
                Gate::Or(_) => circuit.or(inputs),
            };
            if id.index() < copies.len() { copies[id.index()] = copy } else { copies.push(copy) }
        }
    }

    pub(super) fn into_document(
        self,
        mut draft: Draft,
        roots: &[GateId],
        initial: GateId,
        outputs: Vec<bool>,
    ) -> Result<Document> {
        let (mut circuit, mut copies, mut targets) = (Circuit::default(), Vec::new(), IndexSet::default());
        let nothing = circuit.constant(false);
        self.specialize(0, &mut circuit, &mut copies);
        for letter in 0..draft.letters.len() {
            self.specialize(letter, &mut circuit, &mut copies);
            let moves = (0..)
                .zip(roots)
                .map(|(state, root)| (state, copies[root.index()]))
                .filter(|&(_, to)| to != nothing);
            draft
                .arcs
                .extend(moves.map(|(state, to)| (state, letter as u32, targets.insert_full(to).0 as u32)));
        }
        let (alphabet, names, mut arcs) = draft.classify()?;
        arcs.sort_unstable();
        let negates = circuit.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
        let (monad, formula) =
            (if negates { Formulas::BOOLEAN } else { Formulas::ALTERNATING }, circuit.finish());
        let transitions = arcs.into_iter().map(|(state, class, to)| {
            (draft::state(state), Class::new(class as usize), formula(targets[to as usize]))
        });
        let automaton = SuccinctAutomaton::from_sorted(
            monad,
            alphabet.class_count(),
            outputs,
            formula(copies[initial.index()]),
            transitions,
        );
        Ok(Document::from_parts(alphabet, Automaton::Formulas(automaton), names))
    }
}
