//! Keeps the lemmas of a refutation that it needs, by checking them from the last to the first.

use succinct_core::kernel::Table;
use succinct_core::{Budget, Stop};

/// Twice the variable, plus one if it is negated.
type Literal = u32;

fn literal(number: i32) -> Literal {
    2 * number.unsigned_abs() + u32::from(number < 0)
}

/// Unit propagation with two watched literals, and the reasons that it gives.
struct Propagator {
    literals: Vec<Literal>,
    /// Where each clause starts, and the last one ends.
    starts: Vec<usize>,
    /// The clauses from this one on are not learned yet.
    born: usize,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(u32, Literal)>>,
    is_true: Vec<bool>,
    /// For each variable, the clause that set it, and whether that is marked as used.
    reasons: Vec<Option<u32>>,
    is_traced: Vec<bool>,
    trail: Vec<Literal>,
    done: usize,
    /// For each clause, the last one whose check needs it.
    last_use: Vec<Option<usize>>,
    work: usize,
}

impl Propagator {
    fn set(&mut self, literal: Literal, reason: Option<u32>) {
        self.is_true[literal as usize] = true;
        self.reasons[literal as usize / 2] = reason;
        self.trail.push(literal);
    }

    fn is_false(&self, literal: Literal) -> bool {
        self.is_true[literal as usize ^ 1]
    }

    fn backtrack(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.is_true[literal as usize] = false;
            self.is_traced[literal as usize / 2] = false;
        }
        self.done = length;
    }

    /// Adds a clause and propagates. Returns a clause that is false, if there is one.
    fn add(&mut self, clause: &[i32]) -> Option<u32> {
        let (index, start) = (self.born as u32, self.literals.len());
        self.literals.extend(clause.iter().map(|&number| literal(number)));
        self.starts.push(self.literals.len());
        self.last_use.push(None);
        self.born += 1;
        self.work += 20 * clause.len();
        self.literals[start..].sort_by_key(|&own| self.is_true[own as usize ^ 1]);
        let [first, second] = [start, start + 1].map(|at| self.literals.get(at).copied());
        if let Some((first, second)) = first.zip(second) {
            self.watches[first as usize].push((index, second));
            self.watches[second as usize].push((index, first));
        }
        let Some(first) = first.filter(|&first| !self.is_false(first)) else { return Some(index) };
        if second.is_none_or(|second| self.is_false(second)) && !self.is_true[first as usize] {
            self.set(first, Some(index));
        }
        self.propagate()
    }

    fn propagate(&mut self) -> Option<u32> {
        while let Some(&assigned) = self.trail.get(self.done) {
            self.done += 1;
            let falsified = assigned ^ 1;
            let mut watchers = std::mem::take(&mut self.watches[falsified as usize]);
            let mut conflict = None;
            self.work += 10 + 3 * watchers.len();
            watchers.retain_mut(|(clause, blocker)| {
                if *clause as usize >= self.born {
                    return false;
                }
                if conflict.is_some() || self.is_true[*blocker as usize] {
                    return true;
                }
                let own =
                    &mut self.literals[self.starts[*clause as usize]..self.starts[*clause as usize + 1]];
                if own[0] == falsified {
                    own.swap(0, 1);
                }
                *blocker = own[0];
                if self.is_true[own[0] as usize] {
                    return true;
                }
                if let Some(free) = (2..own.len()).find(|&at| !self.is_true[own[at] as usize ^ 1]) {
                    own.swap(1, free);
                    self.watches[own[1] as usize].push((*clause, own[0]));
                    return false;
                }
                match self.is_false(*blocker) {
                    true => conflict = Some(*clause),
                    false => self.set(*blocker, Some(*clause)),
                }
                true
            });
            self.watches[falsified as usize] = watchers;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Marks a clause, and the reasons of its literals, as needed by the check of `user`.
    fn trace(&mut self, clause: u32, user: usize) {
        let mut waiting = vec![clause as usize];
        while let Some(clause) = waiting.pop() {
            self.last_use[clause].get_or_insert(user);
            for &own in &self.literals[self.starts[clause]..self.starts[clause + 1]] {
                self.work += 3;
                if !std::mem::replace(&mut self.is_traced[own as usize / 2], true) {
                    waiting.extend(self.reasons[own as usize / 2].map(|reason| reason as usize));
                }
            }
        }
    }

    /// A clause that is false if the lemma is.
    fn refute(&mut self, lemma: &[i32]) -> Option<u32> {
        for own in lemma.iter().map(|&number| literal(number)) {
            if self.is_true[own as usize] {
                return self.reasons[own as usize / 2];
            }
            if !self.is_false(own) {
                self.set(own ^ 1, None);
            }
        }
        self.propagate()
    }
}

/// The lemmas that the refutation needs. Each starts with its lifetime: for how many further lemmas it is needed, where
/// the final conflict counts as one. `None` if the lemmas are no refutation.
pub(super) fn trim(
    variables: usize,
    clauses: &Table<i32>,
    lemmas: &Table<i32>,
    budget: &mut Budget,
) -> Result<Option<Vec<Vec<i32>>>, Stop> {
    budget.enter("trimming a proof");
    let mut own = Propagator {
        literals: Vec::new(),
        starts: vec![0],
        born: 0,
        watches: vec![Vec::new(); 2 * variables + 2],
        is_true: vec![false; 2 * variables + 2],
        reasons: vec![None; variables + 1],
        is_traced: vec![false; variables + 1],
        trail: Vec::new(),
        done: 0,
        last_use: Vec::new(),
        work: 0,
    };
    let mut trail_before = Vec::new();
    let conflict = clauses.rows().chain(lemmas.rows()).find_map(|clause| {
        trail_before.push(own.trail.len());
        own.add(clause)
    });
    let Some(conflict) = conflict else { return Ok(None) };
    let end = own.born;
    own.trace(conflict, end);
    let mut kept = Vec::new();
    for index in (clauses.len()..end).rev() {
        own.born = index;
        own.backtrack(trail_before[index]);
        if own.last_use[index].is_some() {
            let Some(conflict) = own.refute(lemmas.row(index - clauses.len())) else { return Ok(None) };
            own.trace(conflict, index);
            kept.push(index);
            budget.spend(std::mem::take(&mut own.work))?;
        }
    }
    kept.reverse();
    let lemma = |(place, &index): (usize, &usize)| {
        let lifetime = kept.partition_point(|&other| Some(other) < own.last_use[index]) - place;
        [&[lifetime as i32], lemmas.row(index - clauses.len())].concat()
    };
    Ok(Some(kept.iter().enumerate().map(lemma).collect()))
}
