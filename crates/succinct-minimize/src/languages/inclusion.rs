//! Inclusion of two NFAs' languages. No method is the quickest on all inputs, so they take turns.

use succinct_core::kernel::IndexSet;
use succinct_core::{Budget, Class, Nfa, Stop, Words};

use super::antichains::{Antichains, Goal};
use super::equivalence::Comparison;
use super::product::{MOVE, PAIR};

/// The work of the first turn, for each transition: about what it takes to reverse the two.
const FIRST_SHARE: u64 = 20;
/// Turns stay short, since the loser runs on to the end of its own.
const LARGEST_SHARE: u64 = 4_000_000;
/// The other methods start from nothing each time, so their turn comes only when antichains have taken so many times as much.
const LEAD_OF_ANTICHAINS: u64 = 3;

/// Whether `right` accepts every word of `left`. That needs no shortest word, so it can be far quicker than
/// [`word_outside`].
///
/// # Errors
///
/// If the budget ends.
pub fn is_included(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<bool, Stop> {
    match right.is_deterministic() && left.is_deterministic() {
        true => Ok(outside_a_dfa(left, right, budget)?.is_none()),
        false => Ok(race(left, right, Goal::AnyWord, budget)?.is_none()),
    }
}

/// A shortest word that `left` accepts and `right` rejects. `None` if the one language lies within the other.
///
/// # Errors
///
/// If the budget ends.
pub fn word_outside(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    if right.is_deterministic() {
        return outside_a_dfa(left, right, budget);
    }
    match is_included(left, right, budget)? {
        true => Ok(None),
        false => race(left, right, Goal::ShortestWord, budget),
    }
}

fn race(left: &Nfa, right: &Nfa, goal: Goal, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let first = 50_000 + FIRST_SHARE * (left.transition_count() + right.transition_count()) as u64;
    let start = budget.spent();
    let mut forward = Antichains::new(left, right, goal);
    if let Some(word) = budget.attempt(first, |budget| forward.advance(budget))? {
        return Ok(word);
    }
    let reverses = [left, right].map(Nfa::reverse);
    let mut backward = Antichains::new(&reverses[0], &reverses[1], goal);
    forward.look_ahead(reverses.each_ref());
    backward.look_ahead([left, right]);
    let mut runners = [Some(forward), Some(backward)];
    let mut others = Some(Comparison::first_share(left, right));
    let round = |share: u64, budget: &mut Budget| {
        let [forward, backward] = &mut runners;
        let run = |runner: &mut Option<Antichains>, budget: &mut Budget| {
            let outcome = runner.as_mut().map_or(Err(Stop::Memory), |own| own.advance(budget));
            runner.take_if(|_| outcome == Err(Stop::Memory));
            outcome
        };
        match budget.join(share, |budget| run(forward, budget), |budget| run(backward, budget)) {
            (Ok(word), _) => return Ok(Some(word)),
            (_, Ok(word)) => return Ok(Some(word.map(|word| word.into_iter().rev().collect()))),
            _ => budget.spend(1)?,
        }
        let is_alone = runners.iter().all(Option::is_none);
        let Some(share) = others else { return if is_alone { Err(Stop::Memory) } else { Ok(None) } };
        if !is_alone
            && budget.spent() - start < (LEAD_OF_ANTICHAINS + 1).saturating_mul(share).saturating_mul(4)
        {
            return Ok(None);
        }
        // Where the two are alike, simulation or small DFAs show at once what antichains need many sets for.
        others = Some(share.saturating_mul(4));
        match Comparison::new(&left.union(right), right).round(share, budget) {
            Err(Stop::Memory) => Ok(others.take().and(None)),
            outcome => outcome,
        }
    };
    budget.race(first, |share| (2 * share).min(LARGEST_SHARE), round)
}

/// Breadth first through the pairs, up to the first that shows a word.
fn outside_a_dfa(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let start = right.initial().first().copied();
    let mut pairs = IndexSet::from_iter(left.initial().iter().map(|&state| (state, start)));
    let mut words = Words::default();
    while words.len() < pairs.len() {
        words.push(None);
    }
    let mut next = 0;
    while let Some(&(ours, theirs)) = pairs.get_index(next) {
        if left.is_accepting(ours) && !theirs.is_some_and(|state| right.is_accepting(state)) {
            return Ok(Some(words.get(next)));
        }
        budget.spend(PAIR + MOVE * left.transitions(ours).len())?;
        budget.hold(PAIR * pairs.len())?;
        for (class, target) in left.transitions(ours) {
            if pairs.insert((
                target,
                theirs.and_then(|state| Some(right.graph().on(state, class).first()?.target)),
            )) {
                words.push(Some((next, class)));
            }
        }
        next += 1;
    }
    Ok(None)
}
