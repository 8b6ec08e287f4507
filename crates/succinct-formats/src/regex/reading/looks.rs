//! What look-around asks of a word, letter by letter.
//!
//! Each position in the body of a look-ahead is a variable, which says "from here the rest of the word completes a
//! match". A look-ahead is then a condition on the rest of the word, and reading a letter turns it into another.
//!
//! Look-behind is decided by the *past*: the positions of its body that some suffix of the word so far leads to. Each
//! comes with a condition, since a body may itself look ahead.

use std::collections::BTreeMap;
use std::rc::Rc;

use succinct_core::kernel::{HashMap, IndexSet, Table};
use succinct_core::{Budget, Stop};

use super::conditions::{Condition, Conditions};
use super::positions::{Label, Positions};
use super::tree::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Past(usize);

impl Past {
    /// That of the empty word. It also stands for any past that no longer matters.
    pub(super) const NONE: Self = Self(0);
}

/// Where a position leads without reading, each under a condition.
pub(super) struct Moves {
    /// To the positions that read next.
    pub(super) onward: Vec<(u32, Condition)>,
    /// To the end of a match.
    pub(super) ending: Condition,
}

pub(super) struct Looks<'a> {
    positions: &'a Positions,
    follows: Table<u32>,
    /// For each set, its classes of characters in order.
    classes: &'a [Vec<u32>],
    /// The position of each variable.
    variables: Vec<u32>,
    needs_past: Vec<bool>,
    conditions_need_past: bool,
    pub(super) conditions: Conditions,
    pasts: IndexSet<Vec<(u32, Condition)>>,
    known_moves: HashMap<(Past, u32), Rc<Moves>>,
    known_values: HashMap<(Past, u32), Condition>,
    /// A class, or `None` for the end of the word.
    known_steps: HashMap<(Past, Condition, Option<u32>), Condition>,
    known_pasts: HashMap<(Past, u32), Past>,
    bytes: usize,
}

/// The positions of the bodies that look ahead.
pub(super) fn variables(positions: &Positions) -> Vec<u32> {
    let ahead = positions.looks.iter().filter(|look| look.side == Side::Ahead);
    ahead.flat_map(|look| look.positions.clone()).collect()
}

/// For each position, whether it can lead to a look-behind.
fn needs_past(positions: &Positions) -> Vec<bool> {
    let looks = (0..).zip(&positions.labels).filter_map(|(position, label)| match label {
        Label::Look { look, .. } => Some((position, positions.looks[*look as usize].positions.start)),
        _ => None,
    });
    let links = positions.follows.iter().copied().chain(looks);
    let sources = Table::group(positions.labels.len(), links.map(|(from, to)| (to as usize, from)));
    let behind = positions.looks.iter().filter(|look| look.side == Side::Behind);
    let mut waiting = Vec::from_iter(behind.map(|look| look.positions.start));
    let mut needs = vec![false; sources.len()];
    while let Some(position) = waiting.pop() {
        if !std::mem::replace(&mut needs[position as usize], true) {
            waiting.extend(sources.row(position as usize));
        }
    }
    needs
}

impl<'a> Looks<'a> {
    /// There must be fewer than 2^16 `variables`.
    pub(super) fn new(positions: &'a Positions, variables: Vec<u32>, classes: &'a [Vec<u32>]) -> Self {
        let links = positions.follows.iter().map(|&(from, to)| (from as usize, to));
        let needs_past = needs_past(positions);
        Self {
            positions,
            follows: Table::group(positions.labels.len(), links),
            classes,
            conditions: Conditions::new(variables.len() as u16),
            conditions_need_past: variables.iter().any(|&position| needs_past[position as usize]),
            variables,
            needs_past,
            pasts: IndexSet::from_iter([Vec::new()]),
            known_moves: HashMap::default(),
            known_values: HashMap::default(),
            known_steps: HashMap::default(),
            known_pasts: HashMap::default(),
            bytes: 0,
        }
    }

    /// The classes that a position reads.
    pub(super) fn reads(&self, position: u32) -> &'a [u32] {
        match self.positions.labels[position as usize] {
            Label::Set(set) => &self.classes[set as usize],
            _ => &[],
        }
    }

    pub(super) fn position_of(&self, variable: usize) -> u32 {
        self.variables[variable]
    }

    /// The past, as far as it can still matter to a position under a condition.
    pub(super) fn relevant(&self, past: Past, position: u32, condition: Condition) -> Past {
        let matters =
            self.needs_past[position as usize] || condition != Condition::TRUE && self.conditions_need_past;
        if matters { past } else { Past::NONE }
    }

    /// That the rest of the word completes a match from a position of a body that looks ahead.
    pub(super) fn completes(&mut self, position: u32) -> Condition {
        match self.positions.is_last[position as usize] {
            true => Condition::TRUE,
            false => self.conditions.variable(self.variables.partition_point(|&other| other < position)),
        }
    }

    fn remember(&mut self, items: usize, budget: &mut Budget) -> Result<(), Stop> {
        self.bytes += 60 + 8 * items;
        budget.hold(self.bytes)?;
        budget.spend(100 + 50 * items)
    }

    pub(super) fn moves(&mut self, past: Past, from: u32, budget: &mut Budget) -> Result<Rc<Moves>, Stop> {
        if let Some(known) = self.known_moves.get(&(past, from)) {
            return Ok(known.clone());
        }
        let mut reached: BTreeMap<u32, Condition> = BTreeMap::new();
        let mut ending = Condition::FALSE;
        let mut waiting = vec![(from, Condition::TRUE)];
        while let Some((position, condition)) = waiting.pop() {
            if self.positions.is_last[position as usize] {
                ending = self.conditions.or(ending, condition, budget)?;
            }
            for link in self.follows.range(position as usize) {
                budget.spend(50)?;
                let next = self.follows.items()[link];
                let before = reached.get(&next).copied().unwrap_or(Condition::FALSE);
                let now = self.conditions.or(before, condition, budget)?;
                reached.insert(next, now);
                if now != before
                    && let Label::Look { look, is_negated } = self.positions.labels[next as usize]
                {
                    let value = self.value(past, look, budget)?;
                    let value = if is_negated { self.conditions.not(value) } else { value };
                    waiting.push((next, self.conditions.and(now, value, budget)?));
                }
            }
        }
        reached.retain(|&next, condition| *condition != Condition::FALSE && !self.reads(next).is_empty());
        self.remember(reached.len() + 10, budget)?;
        let moves = Rc::new(Moves { onward: reached.into_iter().collect(), ending });
        self.known_moves.insert((past, from), moves.clone());
        Ok(moves)
    }

    /// The condition under which the body of a look-around matches here.
    fn value(&mut self, past: Past, look: u32, budget: &mut Budget) -> Result<Condition, Stop> {
        if let Some(&known) = self.known_values.get(&(past, look)) {
            return Ok(known);
        }
        let body = &self.positions.looks[look as usize];
        let mut value = Condition::FALSE;
        if body.side == Side::Ahead {
            value = self.completes(body.positions.start);
        } else {
            let mut threads = vec![(body.positions.start, Condition::TRUE)];
            threads
                .extend(self.pasts[past.0].iter().filter(|(position, _)| body.positions.contains(position)));
            for (position, condition) in threads {
                let ending = self.moves(past, position, budget)?.ending;
                let ends = self.conditions.and(condition, ending, budget)?;
                value = self.conditions.or(value, ends, budget)?;
            }
        }
        self.remember(self.pasts[past.0].len() / 16, budget)?;
        self.known_values.insert((past, look), value);
        Ok(value)
    }

    /// Whether a condition holds if the word ends here.
    pub(super) fn holds_at_end(
        &mut self,
        past: Past,
        condition: Condition,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(self.step(past, condition, None, budget)? == Condition::TRUE)
    }

    /// What is left of a condition after a letter of a class, or at the end of the word.
    pub(super) fn step(
        &mut self,
        past: Past,
        condition: Condition,
        class: Option<u32>,
        budget: &mut Budget,
    ) -> Result<Condition, Stop> {
        if condition <= Condition::TRUE {
            return Ok(condition);
        }
        if let Some(&known) = self.known_steps.get(&(past, condition, class)) {
            return Ok(known);
        }
        let branches = self.conditions.branches(condition);
        let result = if let [(variable, [0, 1])] = branches[..] {
            self.step_variable(past, variable, class, budget)?
        } else {
            let mut values = vec![Condition::FALSE, Condition::TRUE];
            for (variable, links) in branches {
                budget.spend(200)?;
                let variable = self.completes(self.variables[variable]);
                let test = self.step(past, variable, class, budget)?;
                values.push(self.conditions.branch(test, links.map(|link| values[link]), budget)?);
            }
            values[values.len() - 1]
        };
        self.remember(0, budget)?;
        self.known_steps.insert((past, condition, class), result);
        Ok(result)
    }

    fn step_variable(
        &mut self,
        past: Past,
        variable: usize,
        class: Option<u32>,
        budget: &mut Budget,
    ) -> Result<Condition, Stop> {
        let moves = self.moves(past, self.variables[variable], budget)?;
        let mut result = self.step(past, moves.ending, class, budget)?;
        budget.spend(10 * moves.onward.len())?;
        for &(next, condition) in &moves.onward {
            if class.is_some_and(|class| self.reads(next).binary_search(&class).is_ok()) {
                let left = self.step(past, condition, class, budget)?;
                let completes = self.completes(next);
                let both = self.conditions.and(left, completes, budget)?;
                result = self.conditions.or(result, both, budget)?;
            }
        }
        Ok(result)
    }

    /// The past after one more letter.
    pub(super) fn next_past(&mut self, past: Past, class: u32, budget: &mut Budget) -> Result<Past, Stop> {
        if let Some(&known) = self.known_pasts.get(&(past, class)) {
            return Ok(known);
        }
        let behind = self.positions.looks.iter().filter(|look| look.side == Side::Behind);
        let mut threads = self.pasts[past.0].clone();
        threads.extend(behind.map(|look| (look.positions.start, Condition::TRUE)));
        let mut reached: BTreeMap<u32, Condition> = BTreeMap::new();
        for (position, condition) in threads {
            let moves = self.moves(past, position, budget)?;
            budget.spend(50 + 10 * moves.onward.len())?;
            for &(next, own) in &moves.onward {
                if self.reads(next).binary_search(&class).is_ok() {
                    let both = self.conditions.and(condition, own, budget)?;
                    let left = self.step(past, both, Some(class), budget)?;
                    let known = reached.entry(next).or_insert(Condition::FALSE);
                    *known = self.conditions.or(*known, left, budget)?;
                }
            }
        }
        reached.retain(|_, condition| *condition != Condition::FALSE);
        self.remember(reached.len(), budget)?;
        let next = Past(self.pasts.insert_full(reached.into_iter().collect()).0);
        self.known_pasts.insert((past, class), next);
        Ok(next)
    }
}
