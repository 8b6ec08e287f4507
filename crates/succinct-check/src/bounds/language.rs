//! A language over the letters that a bound lists, as its minimal DFA and its table.

use succinct_core::{Budget, Class, Nfa, Stop};

use crate::Set;
use crate::acceptors::subsets::Stepper;
use crate::error::{Halt, require};

/// A word whose letters are places in the bound's list.
pub(super) type Word = Vec<usize>;

/// A complete DFA that starts in state 0. Its states are numbered breadth first, by the order of the letters.
pub(super) struct Dfa {
    pub(super) next: Vec<Vec<usize>>,
}

impl Dfa {
    /// The DFA of all that `step` reaches from `start`, and what each state is.
    pub(super) fn explore<T: std::hash::Hash + Eq>(
        start: T,
        letters: usize,
        budget: &mut Budget,
        mut step: impl FnMut(&T, usize, &mut Budget) -> Result<(T, usize), Stop>,
    ) -> Result<(Self, Vec<T>), Stop> {
        let mut items = Set::from_iter([start]);
        let (mut next, mut bytes) = (Vec::new(), 0);
        while next.len() < items.len() {
            let mut targets = Vec::new();
            for letter in 0..letters {
                let (item, size) = step(&items[next.len()], letter, budget)?;
                let (target, is_new) = items.insert_full(item);
                bytes += 8 + if is_new { 80 + size } else { 0 };
                budget.spend(50 + size).and_then(|()| budget.hold(bytes))?;
                targets.push(target);
            }
            next.push(targets);
        }
        Ok((Self { next }, items.into_iter().collect()))
    }

    pub(super) fn len(&self) -> usize {
        self.next.len()
    }

    pub(super) fn run<'a>(&self, state: usize, word: impl IntoIterator<Item = &'a usize>) -> usize {
        word.into_iter().fold(state, |state, &letter| self.next[state][letter])
    }

    /// The first word that the search took to each state.
    pub(super) fn words(&self) -> Vec<Word> {
        let mut words = vec![Word::new()];
        for (state, targets) in self.next.iter().enumerate() {
            for (letter, &target) in targets.iter().enumerate() {
                if target == words.len() {
                    words.push([&words[state][..], &[letter]].concat());
                }
            }
        }
        words
    }
}

/// An NFA for the language of a bound or, if `is_complement`, for all other words.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) nfa: &'a Nfa,
    pub(crate) is_complement: bool,
}

pub(super) struct Language {
    pub(super) letters: usize,
    /// The minimal DFA, whose states are the rows.
    pub(super) rows: Dfa,
    pub(super) accepting: Vec<bool>,
}

impl Language {
    /// The words that have only these letters. An NFA for all words gives one for those, with no more states. The
    /// source that is quickest to determinize is used.
    pub(super) fn new(sources: &[Source], letters: &[Class], budget: &mut Budget) -> Result<Self, Stop> {
        let round = |work: u64, budget: &mut Budget| {
            for source in sources {
                if let Some(found) =
                    budget.attempt(work, |budget| Self::of_subsets(*source, letters, budget))?
                {
                    return Ok(Some(found));
                }
            }
            Ok(None)
        };
        budget.race(1_000_000, |work| work.saturating_mul(4), round)?.minimized(budget)
    }

    fn of_subsets(source: Source, letters: &[Class], budget: &mut Budget) -> Result<Self, Stop> {
        let mut stepper = Stepper::new(source.nfa);
        let (rows, sets) =
            Dfa::explore(source.nfa.initial().to_vec(), letters.len(), budget, |set, letter, budget| {
                stepper.on(set, letters[letter], budget).map(|next| (next, 4 * set.len()))
            })?;
        let accepts =
            |set: &Vec<_>| set.iter().any(|&state| source.nfa.is_accepting(state)) != source.is_complement;
        Ok(Self { letters: letters.len(), rows, accepting: sets.iter().map(accepts).collect() })
    }

    /// Moore's refinement.
    fn minimized(self, budget: &mut Budget) -> Result<Self, Stop> {
        let mut blocks = Vec::from_iter(self.accepting.iter().map(|&accepts| usize::from(accepts)));
        let mut count = 0;
        loop {
            budget.spend(self.rows.len() * (100 + 10 * self.letters))?;
            let mut signatures = Set::default();
            let refine = |(state, targets): (usize, &Vec<usize>)| {
                signatures
                    .insert_full(Vec::from_iter([&state].into_iter().chain(targets).map(|&own| blocks[own])))
                    .0
            };
            blocks = self.rows.next.iter().enumerate().map(refine).collect();
            if std::mem::replace(&mut count, signatures.len()) == count {
                break;
            }
        }
        let mut member = vec![0; count];
        blocks.iter().enumerate().for_each(|(state, &block)| member[block] = state);
        let step = |&block: &usize, letter: usize, _: &mut Budget| {
            Ok((blocks[self.rows.next[member[block]][letter]], 0))
        };
        let (rows, order) = Dfa::explore(blocks[0], self.letters, budget, step)?;
        let accepting = order.into_iter().map(|block| self.accepting[member[block]]).collect();
        Ok(Self { letters: self.letters, rows, accepting })
    }

    /// The DFA that reads suffixes from their end, and for each of its states the rows that accept them.
    pub(super) fn columns(&self, budget: &mut Budget) -> Result<(Dfa, Vec<Vec<bool>>), Stop> {
        Dfa::explore(self.accepting.clone(), self.letters, budget, |column, letter, _| {
            Ok((self.rows.next.iter().map(|targets| column[targets[letter]]).collect(), column.len()))
        })
    }

    pub(super) fn accepts(&self, row: usize, suffix: &[usize]) -> bool {
        self.accepting[self.rows.run(row, suffix)]
    }

    /// Refuses words with a letter that is not in the list.
    pub(super) fn admit<'a>(&self, words: impl IntoIterator<Item = &'a Word>) -> Result<(), Halt> {
        require(words.into_iter().flatten().all(|&letter| letter < self.letters), || {
            "a word of a bound has a letter that the bound does not list".to_owned()
        })
    }
}
