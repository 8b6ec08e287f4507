//! The states of a pattern with look-around: those of an NFA where that stays small, and otherwise those of an
//! alternating automaton, in which each look-ahead runs beside the pattern.

use std::collections::BTreeMap;

use succinct_core::kernel::{HashMap, IndexMap, IndexSet, Table};
use succinct_core::{Budget, Stop};
use succinct_monads::GateId;

use super::assembly::{Assembly, Classes};
use super::conditions::Condition;
use super::looks::{self, Looks, Past};
use super::positions::{Label, Positions};
use super::tree::{Side, Trees};
use crate::diagnostics::error::{Result, stopped, within};

/// An NFA may have so many states, and so many more for each position. It may take so much work for each.
const NFA_STATES: usize = 4096;
const NFA_STATES_PER_POSITION: usize = 16;
const WORK_PER_STATE: u64 = 100_000;
/// Decision diagrams number their variables with 16 bits.
const MAX_VARIABLES: usize = 60_000;

pub(super) fn add(
    assembly: &mut Assembly,
    trees: &Trees,
    positions: &Positions,
    budget: &mut Budget,
) -> Result<()> {
    let mut sets = vec![Vec::new(); trees.sets.len()];
    for label in &positions.labels {
        if let Label::Set(set) = *label
            && sets[set as usize].is_empty()
        {
            sets[set as usize] = trees.sets[set as usize].clone();
        }
    }
    let classes = Classes::new(&sets, budget)?;
    let variables = looks::variables(positions);
    within(variables.len(), MAX_VARIABLES, "characters in look-ahead")?;
    let mut looks = Looks::new(positions, variables, &classes.of_set);
    let limit = NFA_STATES + NFA_STATES_PER_POSITION * positions.labels.len();
    // Without look-ahead, an alternating automaton would be no smaller.
    let nfa = if positions.looks.iter().all(|look| look.side == Side::Behind) {
        Some(Paths::explore(&mut looks, usize::MAX, budget).map_err(stopped)?)
    } else {
        let explore = |budget: &mut Budget| Paths::explore(&mut looks, limit, budget);
        budget.attempt((WORK_PER_STATE * limit as u64).min(budget.left() / 2), explore).map_err(stopped)?
    };
    match nfa {
        Some(nfa) => nfa.add_to(assembly, &classes, budget),
        None => {
            let looks = Looks::new(positions, looks::variables(positions), &classes.of_set);
            Threads { looks, assembly, states: IndexMap::default(), gates: HashMap::default() }
                .add(&classes, budget)
        }
    }
    .map_err(stopped)
}

/// An NFA whose states are a past, a position of the pattern, and what look-ahead still asks.
#[derive(Default)]
struct Paths {
    accepting: Vec<bool>,
    /// A source, a list of classes, and a target.
    arcs: Vec<(usize, usize, usize)>,
    lists: IndexSet<Vec<u32>>,
}

impl Paths {
    fn explore(looks: &mut Looks, limit: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let mut paths = Self::default();
        let mut states = IndexSet::from_iter([(Past::NONE, 0, Condition::TRUE)]);
        while let Some(&(past, position, pending)) = states.get_index(paths.accepting.len()) {
            let moves = looks.moves(past, position, budget)?;
            let mut row: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
            for &(next, condition) in &moves.onward {
                let condition = looks.conditions.and(pending, condition, budget)?;
                budget.spend(100 * looks.reads(next).len())?;
                for &class in looks.reads(next) {
                    let left = looks.step(past, condition, Some(class), budget)?;
                    if left != Condition::FALSE {
                        let past = looks.next_past(past, class, budget)?;
                        let target = states.insert_full((looks.relevant(past, next, left), next, left)).0;
                        row.entry(target).or_default().push(class);
                    }
                }
            }
            let source = paths.accepting.len();
            paths.arcs.extend(
                row.into_iter().map(|(target, list)| (source, paths.lists.insert_full(list).0, target)),
            );
            let ending = looks.conditions.and(pending, moves.ending, budget)?;
            paths.accepting.push(looks.holds_at_end(past, ending, budget)?);
            budget.hold(48 * (states.len() + paths.arcs.len()))?;
            if states.len() > limit {
                return Err(Stop::Effort);
            }
        }
        Ok(paths)
    }

    /// Leaves out the states that accept nothing.
    fn add_to(self, assembly: &mut Assembly, classes: &Classes, budget: &mut Budget) -> Result<(), Stop> {
        let count = self.accepting.len();
        let sources = Table::group(count, self.arcs.iter().map(|&(source, _, target)| (target, source)));
        let mut is_alive = vec![false; count];
        let mut waiting = Vec::from_iter((0..count).filter(|&state| self.accepting[state]));
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut is_alive[state], true) {
                waiting.extend(sources.row(state));
            }
        }
        let mut numbers = vec![Assembly::START; count];
        for state in (0..count).filter(|&state| is_alive[state]) {
            numbers[state] = if state == 0 { Assembly::START } else { assembly.state() };
            assembly.accept(numbers[state], self.accepting[state]);
        }
        let mut sets = vec![None; self.lists.len()];
        for (source, list, target) in self.arcs.into_iter().filter(|arc| is_alive[arc.2]) {
            let set = *sets[list].get_or_insert_with(|| assembly.set(classes.union(&self.lists[list])));
            assembly.arc(numbers[source], set, numbers[target], budget)?;
        }
        Ok(())
    }
}

/// What a state of the alternating automaton does at its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// It matches the rest of the pattern.
    Pattern,
    /// It finds a match of a look-ahead.
    Finds,
    /// It makes sure that there is none. With it, no formula needs a negation.
    Excludes,
}

struct Threads<'a> {
    looks: Looks<'a>,
    assembly: &'a mut Assembly,
    states: IndexMap<(Past, u32, Role), u32>,
    gates: HashMap<(Past, Condition), GateId>,
}

impl Threads<'_> {
    fn state(&mut self, past: Past, position: u32, role: Role) -> GateId {
        let key = (self.looks.relevant(past, position, Condition::TRUE), position, role);
        let state = *self.states.entry(key).or_insert_with(|| self.assembly.state());
        self.assembly.gate(state)
    }

    fn formula(&mut self, past: Past, condition: Condition, budget: &mut Budget) -> Result<GateId, Stop> {
        let [no, yes] = [false, true].map(|value| self.assembly.circuit.constant(value));
        if condition <= Condition::TRUE {
            return Ok(if condition == Condition::TRUE { yes } else { no });
        }
        if let Some(&known) = self.gates.get(&(past, condition)) {
            return Ok(known);
        }
        let mut gates = vec![no, yes];
        for (variable, links) in self.looks.conditions.branches(condition) {
            budget.spend(1000)?;
            let [low, high] = links.map(|link| gates[link]);
            let position = self.looks.position_of(variable);
            let cases = [(Role::Excludes, low, high), (Role::Finds, high, low)].map(|(role, own, other)| {
                // Where the other case is true, this one needs no test.
                let test = if own == no || other == yes { yes } else { self.state(past, position, role) };
                self.assembly.circuit.and([test, own])
            });
            gates.push(self.assembly.circuit.or(cases));
        }
        self.gates.insert((past, condition), gates[gates.len() - 1]);
        Ok(gates[gates.len() - 1])
    }

    fn add(mut self, classes: &Classes, budget: &mut Budget) -> Result<(), Stop> {
        self.states.insert((Past::NONE, 0, Role::Pattern), Assembly::START);
        let mut done = 0;
        while let Some((&(past, position, role), &source)) = self.states.get_index(done) {
            done += 1;
            let (ending, row) = match role {
                Role::Pattern => self.pattern_row(past, position, budget)?,
                _ => self.look_row(past, position, role, classes.len(), budget)?,
            };
            self.assembly.accept(source, self.looks.holds_at_end(past, ending, budget)?);
            let mut lists: BTreeMap<GateId, Vec<u32>> = BTreeMap::new();
            row.into_iter().for_each(|(class, gate)| lists.entry(gate).or_default().push(class));
            for (gate, list) in lists {
                let set = classes.union(&list);
                budget.spend(200 + 50 * set.len())?;
                let set = self.assembly.set(set);
                self.assembly.gated_arc(source, set, gate, budget)?;
            }
        }
        Ok(())
    }

    /// The condition under which a state accepts the empty word, and where it goes on each class.
    fn pattern_row(
        &mut self,
        past: Past,
        position: u32,
        budget: &mut Budget,
    ) -> Result<(Condition, Row), Stop> {
        let moves = self.looks.moves(past, position, budget)?;
        let mut row = Vec::new();
        for &(next, condition) in &moves.onward {
            for &class in self.looks.reads(next) {
                budget.spend(500)?;
                let left = self.looks.step(past, condition, Some(class), budget)?;
                if left != Condition::FALSE {
                    let past = self.looks.next_past(past, class, budget)?;
                    let both = [self.state(past, next, Role::Pattern), self.formula(past, left, budget)?];
                    row.push((class, self.assembly.circuit.and(both)));
                }
            }
        }
        Ok((moves.ending, row))
    }

    fn look_row(
        &mut self,
        past: Past,
        position: u32,
        role: Role,
        classes: usize,
        budget: &mut Budget,
    ) -> Result<(Condition, Row), Stop> {
        let completes = self.looks.completes(position);
        let condition = if role == Role::Finds { completes } else { self.looks.conditions.not(completes) };
        let mut row = Vec::new();
        for class in 0..classes as u32 {
            budget.spend(200)?;
            let left = self.looks.step(past, condition, Some(class), budget)?;
            if left != Condition::FALSE {
                let past = self.looks.next_past(past, class, budget)?;
                row.push((class, self.formula(past, left, budget)?));
            }
        }
        Ok((condition, row))
    }
}

type Row = Vec<(u32, GateId)>;
