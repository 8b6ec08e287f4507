//! The bounds that go through the cases of an NFA with one state too few: disjoint cycles, and refutations.

use succinct_core::{Budget, Stop};

use super::formula::Formula;
use super::language::Language;
use super::propagation::refutes;
use crate::error::{Halt, require};
use crate::report::schema::{Bound, Case, Pair};
use crate::{Map, Set};

struct Cases<'a> {
    language: &'a Language,
    /// The states that are to be too few, and the letter of the cycles.
    states: usize,
    letter: usize,
}

/// The bound, if every case that can arise is ruled out.
pub(super) fn shown(bound: &Bound, language: &Language, budget: &mut Budget) -> Result<usize, Halt> {
    let letter = bound.letters.iter().position(|letter| Some(letter) == bound.letter.as_ref());
    let letter = letter
        .ok_or_else(|| Halt::Wrong("the letter of the cycles is not among the bound's letters".to_owned()))?;
    let Some(states) = bound.lower_bound.checked_sub(1) else { return Ok(0) };
    let cases = Cases { language, states, letter };
    let listed: Map<&[usize], &Case> = bound.cases.iter().map(|case| (&case.cycles[..], case)).collect();
    let mut arising = Set::from_iter([Vec::new()]);
    let mut done = 0;
    while let Some(cycles) = arising.get_index(done).cloned() {
        done += 1;
        let wrong = |fault: &str| format!("with {states} states and the cycles {cycles:?}, {fault}");
        let case = listed.get(&cycles[..]).ok_or_else(|| Halt::Wrong(wrong("the case is missing")))?;
        language.admit(case.word.iter().chain(&case.pinned).chain(&case.cells).flatten())?;
        let outcome = match &case.word {
            Some(word) => cases.branch(&cycles, word, budget).map(|more| arising.extend(more)),
            None if bound.encoding == Some(1) => cases.refute(case, budget),
            None => Err(Halt::Wrong(
                "there is no word, nor a refutation in an encoding that this release knows".to_owned(),
            )),
        };
        outcome
            .map_err(|halt| if let Halt::Wrong(fault) = &halt { Halt::Wrong(wrong(fault)) } else { halt })?;
    }
    Ok(bound.lower_bound)
}

impl Cases<'_> {
    fn pump(&self, row: usize, times: usize) -> usize {
        (0..times).fold(row, |row, _| self.language.rows.next[row][self.letter])
    }

    /// Whether the suffix stays accepted however often `length` letters are put before it.
    fn is_safe(
        &self,
        mut row: usize,
        suffix: &[usize],
        length: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut seen = Set::default();
        while seen.insert(row) {
            budget.spend(30 + length + suffix.len())?;
            if !self.language.accepts(row, suffix) {
                return Ok(false);
            }
            row = self.pump(row, length);
        }
        Ok(true)
    }

    /// Requires an accepted cell whose paths meet no cycle of these lengths where its prefix ends.
    fn avoids(
        &self,
        cycles: &[usize],
        row: usize,
        suffix: &[usize],
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        require(self.language.accepts(row, suffix), || "a word is not accepted".to_owned())?;
        for &length in cycles {
            require(!self.is_safe(row, suffix, length, budget)?, || {
                format!("a word could use the cycle of length {length}")
            })?;
        }
        Ok(())
    }

    /// With as many letters between its two parts as there are states left, the word repeats one of those states.
    /// Returns the cases for the lengths that this new cycle can have.
    fn branch(
        &self,
        cycles: &[usize],
        [prefix, suffix]: &Pair,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<usize>>, Halt> {
        let left = self.states - cycles.iter().sum::<usize>();
        budget.spend(left.saturating_mul(left).saturating_add(prefix.len()))?;
        let row = self.language.rows.run(0, prefix);
        self.avoids(cycles, self.pump(row, left), suffix, budget)?;
        let mut cases = Vec::new();
        for length in 1..=left {
            if self.is_safe(self.pump(row, left - length), suffix, length, budget)? {
                let mut more = [cycles, &[length]].concat();
                more.sort_unstable();
                cases.push(more);
            }
        }
        Ok(cases)
    }

    fn refute(&self, case: &Case, budget: &mut Budget) -> Result<(), Halt> {
        let language = self.language;
        let rows = Vec::from_iter(case.pinned.iter().map(|[prefix, _]| language.rows.run(0, prefix)));
        for (index, (&row, [_, suffix])) in rows.iter().zip(&case.pinned).enumerate() {
            self.avoids(&case.cycles, row, suffix, budget)?;
            for (&other_row, [_, other_suffix]) in rows.iter().zip(&case.pinned).take(index) {
                budget.spend(10 + suffix.len() + other_suffix.len())?;
                require(
                    !language.accepts(row, other_suffix) || !language.accepts(other_row, suffix),
                    || "two pinned cells could share a state".to_owned(),
                )?;
            }
        }
        if case.cycles.iter().sum::<usize>() + case.pinned.len() > self.states {
            return Ok(());
        }
        let is_accepted = |[prefix, suffix]: &Pair| language.accepts(language.rows.run(0, prefix), suffix);
        require(case.cells.iter().all(is_accepted), || "a word is not accepted".to_owned())?;
        let formula = Formula::new(language, self.states, self.letter, case, budget)?;
        require(refutes(formula.variables, formula.clauses, &case.lemmas, budget)?, || {
            "the lemmas do not refute the formula".to_owned()
        })
    }
}
