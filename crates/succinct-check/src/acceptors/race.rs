//! Deciding equivalence by whichever method ends first. One direction often blows up where the other does not, so
//! both get equal shares of the budget. This module only schedules: every answer comes from another.

use succinct_core::{Budget, Dfa, Nfa, StateId, Stop};

use super::formulas::{Backwards, are_identical};
use super::subsets::{Determinize, Subsets};
use super::{Acceptor, Paths, antichains};
use crate::Word;
use crate::direction::Direction;
use crate::machines::{self, refine};

/// The first and the largest share of work that a direction gets at a time.
const FIRST_SHARE: u64 = 50_000;
const LARGEST_SHARE: u64 = 10_000_000;
/// The least work that a preferred direction gets once the other has a DFA.
const PREFERRED_SHARE: u64 = 100_000_000;

/// The determinizations of one direction. That of the second automaton starts once the first has its DFA.
#[derive(Default)]
struct Lane {
    dfas: [Option<Dfa>; 2],
    runners: Vec<(usize, Box<dyn Determinize>)>,
    started: [bool; 2],
    turned: bool,
}

impl Lane {
    fn start(&mut self, side: usize, acceptor: &Acceptor, direction: Direction) {
        if std::mem::replace(&mut self.started[side], true) {
            return;
        }
        match acceptor {
            Acceptor::Paths(paths) => match paths.oriented(direction) {
                Paths { nfa, negated } if nfa.is_deterministic() => {
                    self.dfas[side] =
                        nfa.into_dfa().ok().map(|dfa| dfa.map_outputs(|&accepts| accepts != negated));
                }
                paths => self.runners.push((side, Box::new(Subsets::new(paths)))),
            },
            Acceptor::Formulas(automaton, joint) if direction == Direction::Backward => {
                self.runners.push((side, Box::new(Backwards::new(automaton, joint))))
            }
            Acceptor::Formulas(..) => {}
        }
    }

    fn advance(&mut self, share: u64, budget: &mut Budget) -> Result<(), Stop> {
        let share = share / self.runners.len().max(1) as u64;
        for (side, mut runner) in std::mem::take(&mut self.runners) {
            match budget.within(share, |budget| runner.advance(budget)) {
                Ok(dfa) => self.dfas[side] = Some(dfa),
                Err(Stop::Effort) => self.runners.push((side, runner)),
                Err(Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
        }
        self.runners.retain(|(side, _)| self.dfas[*side].is_none());
        Ok(())
    }
}

struct Race<'a> {
    acceptors: &'a [&'a Acceptor],
    /// Forwards, then backwards.
    lanes: [Lane; 2],
    share: u64,
}

/// A DFA as paths, in the other direction.
fn turned(dfa: &Dfa) -> Paths {
    let negated = *dfa.null();
    Paths { nfa: dfa.to_nfa(|&accepts| accepts != negated).reverse(), negated }
}

impl<'a> Race<'a> {
    fn new(acceptors: &'a [&'a Acceptor]) -> Self {
        let mut lanes = <[Lane; 2]>::default();
        lanes[0].start(0, acceptors[0], Direction::Forward);
        lanes[1].start(0, acceptors[0], Direction::Backward);
        Self { acceptors, lanes, share: FIRST_SHARE }
    }

    /// Gives each direction its share. Returns whether any had work left.
    fn round(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let mut is_busy = false;
        for direction in 0..2 {
            let lane = &mut self.lanes[direction];
            let Some(dfa) = lane.dfas[0].as_mut().filter(|_| !lane.turned) else { continue };
            // From a minimal DFA, the other direction meets no two sets with one language (Brzozowski).
            *dfa = machines::minimal(dfa, budget)?;
            let other = Subsets::new(turned(dfa));
            lane.turned = true;
            is_busy = true;
            if let Some(second) = self.acceptors.get(1) {
                lane.start(1, second, Direction::BOTH[direction]);
                if lane.dfas[1].is_some() {
                    return Ok(true);
                }
            }
            if self.lanes[1 - direction].dfas[0].is_none() {
                self.lanes[1 - direction].runners.push((0, Box::new(other)));
            }
        }
        is_busy |= self.lanes.iter().any(|lane| !lane.runners.is_empty());
        budget.spend(1)?;
        let (share, [forward, backward]) = (self.share, &mut self.lanes);
        let outcomes = budget.join(
            2 * share,
            |budget| forward.advance(share, budget),
            |budget| backward.advance(share, budget),
        );
        self.share = (2 * share).min(LARGEST_SHARE);
        outcomes.0.and(outcomes.1).map(|()| is_busy)
    }

    /// Formulas have no plain way forwards, so they are determinized as formulas, from the start each time.
    fn try_formulas(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for (side, acceptor) in self.acceptors.iter().enumerate() {
            if let (Acceptor::Formulas(automaton, joint), None) = (acceptor, &self.lanes[0].dfas[side]) {
                let dfa = budget.attempt(budget.left() / 2, |budget| automaton.determinize(budget))?;
                self.lanes[0].dfas[side] = dfa.map(|dfa| dfa.with_classes(joint));
            }
        }
        Ok(())
    }

    /// Runs until `done` has an answer. Whenever the work spent has doubled, `restart` gets a share of it.
    fn run<T>(
        &mut self,
        done: impl Fn(&mut Self, &mut Budget) -> Result<Option<T>, Stop>,
        restart: impl Fn(&Self, u64, &mut Budget) -> Result<Option<T>, Stop>,
        budget: &mut Budget,
    ) -> Result<T, Stop> {
        let start = budget.spent();
        let mut due = 20 * FIRST_SHARE;
        loop {
            if let Some(answer) = done(self, budget)? {
                return Ok(answer);
            }
            let is_busy = self.round(budget)?;
            if !is_busy || budget.spent() - start >= due {
                let share = if is_busy { due / 4 } else { budget.left() / 2 };
                budget.within(share, |budget| self.try_formulas(budget))?;
                if let Some(answer) = restart(self, share, budget)? {
                    return Ok(answer);
                }
                if !is_busy && (self.lanes[0].turned || self.lanes[0].dfas[0].is_none()) {
                    return done(self, budget)?.ok_or(Stop::Memory);
                }
                due = 2 * (budget.spent() - start);
            }
        }
    }
}

/// A DFA that reads forwards.
pub(crate) fn forward_dfa(acceptor: &Acceptor, budget: &mut Budget) -> Result<Dfa, Stop> {
    Race::new(&[acceptor]).run(|race, _| Ok(race.lanes[0].dfas[0].take()), |_, _, _| Ok(None), budget)
}

/// The minimal DFA of either direction.
pub(crate) fn either_dfa(acceptor: &Acceptor, budget: &mut Budget) -> Result<(Direction, Dfa), Stop> {
    let first = |race: &mut Race, _: &mut Budget| {
        Ok((0..2).find_map(|lane| Some((Direction::BOTH[lane], race.lanes[lane].dfas[0].take()?))))
    };
    let (direction, dfa) = Race::new(&[acceptor]).run(first, |_, _, _| Ok(None), budget)?;
    Ok((direction, machines::minimal(&dfa, budget)?))
}

/// The same, in the direction asked for unless that takes far more work than the other.
pub(crate) fn preferred_dfa(
    acceptor: &Acceptor,
    direction: Direction,
    budget: &mut Budget,
) -> Result<(Direction, Dfa), Stop> {
    let start = budget.spent();
    let first = either_dfa(acceptor, budget)?;
    if first.0 == direction {
        return Ok(first);
    }
    let preferred = |budget: &mut Budget| {
        let done = |race: &mut Race, _: &mut Budget| Ok(race.lanes[direction as usize].dfas[0].take());
        machines::minimal(&Race::new(&[acceptor]).run(done, |_, _, _| Ok(None), budget)?, budget)
    };
    let share = (budget.spent() - start)
        .saturating_mul(10)
        .clamp(PREFERRED_SHARE, PREFERRED_SHARE.max(budget.left() / 4));
    Ok(budget.attempt(share, preferred)?.map_or(first, |dfa| (direction, dfa)))
}

/// A word that exactly one of two automata accepts, unless they are equivalent.
type Answer = Option<Word>;

pub(crate) fn difference(acceptors: [&Acceptor; 2], budget: &mut Budget) -> Result<Answer, Stop> {
    if are_alike(acceptors, budget)? {
        return Ok(None);
    }
    let compare = |race: &mut Race, budget: &mut Budget| {
        for (lane, direction) in race.lanes.iter().zip(Direction::BOTH) {
            if let [Some(left), Some(right)] = &lane.dfas {
                return Ok(Some(
                    machines::difference(left, right, budget)?.map(|word| direction.written(word)),
                ));
            }
        }
        Ok(None)
    };
    Race::new(&acceptors).run(compare, by_antichains, budget)
}

fn by_antichains(race: &Race, share: u64, budget: &mut Budget) -> Result<Option<Answer>, Stop> {
    let [first, Acceptor::Paths(second)] = race.acceptors else { return Ok(None) };
    let attempt = |direction: Direction, budget: &mut Budget| {
        let first = match (&race.lanes[direction as usize].dfas[0], first) {
            (Some(dfa), _) => {
                budget.hold(
                    dfa.state_count() * dfa.class_count() * usize::from(*dfa.null() != second.negated) * 8,
                )?;
                Nfa::from(&dfa.clone().map_outputs(|&accepts| accepts != second.negated))
            }
            (None, Acceptor::Paths(first)) if first.negated == second.negated => {
                first.oriented(direction).nfa
            }
            _ => return Err(Stop::Effort),
        };
        Ok(antichains::difference(&first, &second.oriented(direction).nfa, budget)?
            .map(|word| direction.written(word)))
    };
    match budget.join(
        share,
        |budget| attempt(Direction::Forward, budget),
        |budget| attempt(Direction::Backward, budget),
    ) {
        (Ok(word), _) | (_, Ok(word)) => Ok(Some(word)),
        _ => budget.spend(1).map(|()| None),
    }
}

/// Whether the two are one automaton, but for the order of its states and a state added to start in.
fn are_alike(acceptors: [&Acceptor; 2], budget: &mut Budget) -> Result<bool, Stop> {
    match acceptors {
        [Acceptor::Formulas(left, ours), Acceptor::Formulas(right, theirs)] => {
            Ok(are_identical([(left, ours), (right, theirs)]))
        }
        [Acceptor::Paths(left), Acceptor::Paths(right)]
            if left.negated == right.negated
                && left.nfa.state_count().abs_diff(right.nfa.state_count()) <= 1 =>
        {
            let both = left.nfa.with_start().union(&right.nfa.with_start());
            let blocks = refine(&both, |state: StateId| both.is_accepting(state), budget)?;
            Ok(blocks[both.initial()[0].index()] == blocks[both.initial()[1].index()])
        }
        _ => Ok(false),
    }
}
