//! Minimal DFAs of NFAs. One direction often blows up where the other does not, so both run side by side.

use succinct_core::kernel::Determinizer;
use succinct_core::{Budget, Dfa, Nfa, Stop};

use crate::direction::Direction;
use crate::minimize;

/// Small automata end within the first share. A large one would let the loser run on for long after the winner.
const FIRST_SHARE: u64 = 50_000;
const LARGEST_SHARE: u64 = 20_000_000;

#[derive(Debug)]
struct Runner {
    subsets: Determinizer,
    /// Whether no two subsets can have one language, and none the empty one.
    is_minimal: bool,
}

impl Runner {
    /// If the reverse is a DFA that reaches all its states, each state accepts words of its own (Brzozowski).
    fn new(nfa: &Nfa, reverse: &Nfa) -> Self {
        let is_minimal = reverse.is_deterministic()
            && !reverse.graph().reach(reverse.initial().iter().copied()).contains(&false);
        Self { subsets: Determinizer::new(nfa), is_minimal }
    }
}

/// Two subset constructions that get equal shares of work until one ends.
#[derive(Debug)]
pub struct Race {
    runners: [Option<Runner>; 2],
    share: u64,
}

impl Race {
    /// Runner 0 determinizes the NFA, and runner 1 its reverse.
    pub fn new(nfa: &Nfa) -> Self {
        let reverse = nfa.reverse();
        let runners = [Some(Runner::new(nfa, &reverse)), Some(Runner::new(&reverse, nfa))];
        Self { runners, share: FIRST_SHARE }
    }

    /// A race for the other direction of a DFA that is known already.
    pub fn from_dfa(dfa: &Dfa) -> Self {
        let mut race = Self { runners: [None, None], share: FIRST_SHARE };
        race.turn(0, dfa);
        race
    }

    /// Sets the winner to work on the other direction too, from its DFA. That meets no two subsets with one
    /// language (Brzozowski), so it can overtake the loser, which may meet many.
    pub fn turn(&mut self, winner: usize, dfa: &Dfa) {
        let reverse = Nfa::from(dfa);
        let runner = Runner::new(&reverse.reverse(), &reverse);
        if runner.subsets.is_in_words() {
            // Its steps are no slower either, so the loser would only take memory.
            self.runners = [None, None];
        }
        self.runners[winner] = Some(runner);
    }

    /// The next runner to end, with its minimal DFA. A runner that outgrows the memory drops out.
    pub fn finish(&mut self, budget: &mut Budget) -> Result<(usize, Dfa), Stop> {
        let grow = |share: u64| (share + share / 2).min(LARGEST_SHARE);
        budget.race(self.share, grow, |share, budget| {
            self.share = grow(share);
            self.round(share, budget)
        })
    }

    fn round(&mut self, share: u64, budget: &mut Budget) -> Result<Option<(usize, Dfa)>, Stop> {
        let is_done =
            |runner: &Option<Runner>| runner.as_ref().is_some_and(|runner| runner.subsets.is_done());
        if !self.runners.iter().any(is_done) {
            budget.spend(1)?;
            let outcomes = match &mut self.runners {
                [Some(a), Some(b)] => {
                    budget.join(share, |budget| a.subsets.advance(budget), |budget| b.subsets.advance(budget))
                }
                [Some(a), None] => (a.subsets.advance(budget), Ok(())),
                [None, Some(b)] => (Ok(()), b.subsets.advance(budget)),
                [None, None] => return Err(Stop::Memory),
            };
            for (runner, outcome) in self.runners.iter_mut().zip([outcomes.0, outcomes.1]) {
                match outcome {
                    Err(Stop::Memory) => *runner = None,
                    Err(stop) if stop.is_final() => return Err(stop),
                    _ => {}
                }
            }
        }
        let Some(winner) = self.runners.iter().position(is_done) else { return Ok(None) };
        let Runner { subsets, is_minimal } = self.runners[winner].take().expect("it is done");
        let dfa = subsets.into_dfa();
        Ok(Some((winner, if is_minimal { dfa } else { minimize(&dfa).into_automaton() })))
    }
}

/// The minimal DFA of the NFA's language or of its reverse, whichever is found first.
///
/// # Errors
///
/// If the budget ends.
pub fn either_minimal_dfa(nfa: &Nfa, budget: &mut Budget) -> Result<(Direction, Dfa), Stop> {
    if let Some(dfa) = minimal_if_deterministic(nfa) {
        return Ok((Direction::Forward, dfa));
    }
    let (winner, dfa) = Race::new(nfa).finish(budget)?;
    Ok((Direction::BOTH[winner], dfa))
}

/// The minimal DFA of the NFA's language, without its dead state.
///
/// # Errors
///
/// If the budget ends.
pub fn minimal_dfa(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa, Stop> {
    if let Some(dfa) = minimal_if_deterministic(nfa) {
        return Ok(dfa);
    }
    let mut race = Race::new(nfa);
    let (winner, dfa) = race.finish(budget)?;
    if winner == 0 {
        return Ok(dfa);
    }
    race.turn(winner, &dfa);
    Ok(race.finish(budget)?.1)
}

fn minimal_if_deterministic(nfa: &Nfa) -> Option<Dfa> {
    let dfa = nfa.is_deterministic().then(|| nfa.clone().into_dfa().ok())??;
    Some(minimize(&dfa).into_automaton())
}
