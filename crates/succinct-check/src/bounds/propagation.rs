//! Checks a refutation by unit propagation. A lemma follows if assuming its opposite makes some clause false.

use succinct_core::{Budget, Stop};

struct Clause {
    /// The first two are watched: the clause is looked at only when one of those turns false.
    literals: Vec<i32>,
    /// The last check in which it may be used. Forgetting a clause is always sound.
    last_check: usize,
}

struct Propagator {
    clauses: Vec<Clause>,
    /// By [`slot`]: the clauses that watch a literal, each with another of its literals, and whether it is true.
    watchers: Vec<Vec<(usize, i32)>>,
    truth: Vec<bool>,
    /// The true literals in order, and how many of them have been followed up.
    trail: Vec<i32>,
    followed: usize,
    check: usize,
}

fn slot(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

impl Propagator {
    fn is_true(&self, literal: i32) -> bool {
        self.truth[slot(literal)]
    }

    /// Makes a literal true. Returns whether it was false, which is a conflict.
    fn assume(&mut self, literal: i32) -> bool {
        if !self.is_true(literal) && !self.is_true(-literal) {
            self.truth[slot(literal)] = true;
            self.trail.push(literal);
        }
        self.is_true(-literal)
    }

    /// Makes true each literal that is the last hope of a clause. Returns whether that ends in a conflict.
    fn propagate(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let mut has_conflict = false;
        while !has_conflict && self.followed < self.trail.len() {
            let falsified = -self.trail[self.followed];
            self.followed += 1;
            let mut watchers = std::mem::take(&mut self.watchers[slot(falsified)]);
            budget.spend(5 + 2 * watchers.len())?;
            watchers.retain(|&(index, other)| {
                if has_conflict || self.is_true(other) {
                    return true;
                }
                let Clause { literals, last_check } = &mut self.clauses[index];
                if *last_check < self.check {
                    return false;
                }
                if literals[0] == falsified {
                    literals.swap(0, 1);
                }
                let first = literals[0];
                match (2..literals.len()).find(|&at| !self.truth[slot(-literals[at])]) {
                    Some(free) => {
                        literals.swap(1, free);
                        self.watchers[slot(literals[1])].push((index, first));
                        false
                    }
                    None => {
                        has_conflict = self.assume(first);
                        true
                    }
                }
            });
            self.watchers[slot(falsified)] = watchers;
        }
        Ok(has_conflict)
    }

    /// Adds a clause for good. Returns whether there is a conflict now.
    fn add(&mut self, mut literals: Vec<i32>, last_check: usize, budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(20 + 5 * literals.len())?;
        literals.retain(|&literal| !self.is_true(-literal));
        match literals[..] {
            [] => return Ok(true),
            [only] => return Ok(self.assume(only) || self.propagate(budget)?),
            _ => {}
        }
        self.watchers[slot(literals[0])].push((self.clauses.len(), literals[1]));
        self.watchers[slot(literals[1])].push((self.clauses.len(), literals[0]));
        self.clauses.push(Clause { literals, last_check });
        Ok(false)
    }

    fn implies(&mut self, lemma: &[i32], budget: &mut Budget) -> Result<bool, Stop> {
        let settled = self.trail.len();
        let follows = lemma.iter().any(|&literal| self.assume(-literal)) || self.propagate(budget)?;
        self.trail.drain(settled..).for_each(|literal| self.truth[slot(literal)] = false);
        self.followed = settled;
        Ok(follows)
    }
}

/// Whether each lemma follows from the clauses and the lemmas before it, until there is a conflict without assumptions.
/// A lemma is the number of further checks in which it is needed, and then its literals.
pub(super) fn refutes(
    variables: usize,
    clauses: Vec<Vec<i32>>,
    lemmas: &[Vec<i32>],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let slots = 2 * variables + 2;
    let mut own = Propagator {
        clauses: Vec::new(),
        watchers: vec![Vec::new(); slots],
        truth: vec![false; slots],
        trail: Vec::new(),
        followed: 0,
        check: 0,
    };
    for clause in clauses {
        if own.add(clause, usize::MAX, budget)? {
            return Ok(true);
        }
    }
    for (check, lemma) in lemmas.iter().enumerate() {
        own.check = check;
        let Some((lifetime, literals)) = lemma.split_first() else { return Ok(false) };
        if literals.iter().any(|&literal| !(2..slots).contains(&slot(literal)))
            || !own.implies(literals, budget)?
        {
            return Ok(false);
        }
        if own.add(literals.to_vec(), check + lifetime.unsigned_abs() as usize, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}
