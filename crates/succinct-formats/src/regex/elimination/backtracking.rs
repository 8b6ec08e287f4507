//! How a backtracking engine fares on a term: whether it can take exponential time, and which match it finds first.

use succinct_core::kernel::{HashMap, HashSet, IndexSet};
use succinct_core::{Budget, Stop};

use super::terms::{Node, Term, Terms};
use crate::model::ranges::{self, Ranges};
use crate::regex::times::Times;

/// A part that is repeated more often than this must be safe under a star.
const FEW_ROUNDS: u64 = 4;

enum Step<'a> {
    End,
    Read(&'a Ranges, usize),
    /// Each of these is tried in turn.
    Try(Vec<usize>),
}

/// The steps of an engine. Step 0 is the end.
struct Program<'a> {
    terms: &'a Terms,
    steps: Vec<Step<'a>>,
}

/// The steps that read or end, in the order in which an engine gets to them from some others.
struct Closure {
    steps: Vec<usize>,
    has_two_ways: bool,
}

impl<'a> Program<'a> {
    fn new(terms: &'a Terms) -> Self {
        Self { terms, steps: vec![Step::End] }
    }

    fn push(&mut self, step: Step<'a>, budget: &mut Budget) -> Result<usize, Stop> {
        self.steps.push(step);
        budget.hold(64 * self.steps.len())?;
        budget.spend(50).map(|()| self.steps.len() - 1)
    }

    /// Adds the steps of a term that `next` follows, and returns the first.
    fn compile(&mut self, term: Term, next: usize, budget: &mut Budget) -> Result<usize, Stop> {
        match self.terms.node(term) {
            Node::Set(set) => self.push(Step::Read(set, next), budget),
            Node::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, &part| self.compile(part, next, budget))
            }
            Node::Choice(parts) => {
                let firsts =
                    self.terms.ranked(parts).into_iter().map(|part| self.compile(part, next, budget));
                let firsts = firsts.collect::<Result<_, _>>()?;
                self.push(Step::Try(firsts), budget)
            }
            &Node::Repeat(body, times) => self.repeat(body, times, next, budget),
        }
    }

    fn repeat(&mut self, body: Term, times: Times, next: usize, budget: &mut Budget) -> Result<usize, Stop> {
        let (mut first, mut needed) = (next, times.least);
        if let Some(most) = times.most {
            for _ in times.least..most {
                let more = self.compile(body, first, budget)?;
                first = self.push(Step::Try(vec![more, next]), budget)?;
            }
        } else {
            let again = self.push(Step::End, budget)?;
            let more = self.compile(body, again, budget)?;
            self.steps[again] = Step::Try(vec![more, next]);
            (first, needed) = if needed == 0 { (again, 0) } else { (more, needed - 1) };
        }
        (0..needed).try_fold(first, |next, _| self.compile(body, next, budget))
    }

    fn closure(&self, from: &[usize], budget: &mut Budget) -> Result<Closure, Stop> {
        let mut closure = Closure { steps: Vec::new(), has_two_ways: false };
        let mut seen = HashSet::default();
        let mut waiting = Vec::from_iter(from.iter().rev().copied());
        while let Some(step) = waiting.pop() {
            budget.spend(30)?;
            match &self.steps[step] {
                _ if !seen.insert(step) => closure.has_two_ways = true,
                Step::Try(steps) => waiting.extend(steps.iter().rev()),
                _ => closure.steps.push(step),
            }
        }
        Ok(closure)
    }

    /// The set of each step that reads, and the step after it.
    fn reads(&self, steps: &[usize]) -> Vec<(&'a Ranges, usize)> {
        let read = |&step: &usize| {
            if let Step::Read(set, next) = self.steps[step] { Some((set, next)) } else { None }
        };
        steps.iter().filter_map(read).collect()
    }
}

/// Whether some loop of the term can match a word in two ways. The ways then double with each round.
pub(super) fn is_exponential(terms: &Terms, term: Term, budget: &mut Budget) -> Result<bool, Stop> {
    let mut seen = HashSet::default();
    let mut waiting = vec![(term, 1)];
    while let Some((term, rounds)) = waiting.pop() {
        match terms.node(term) {
            _ if !seen.insert((term, rounds)) => {}
            Node::Set(_) => {}
            Node::Sequence(parts) | Node::Choice(parts) => {
                waiting.extend(parts.iter().map(|&part| (part, rounds)))
            }
            &Node::Repeat(body, times) => match times.most.map(|most| rounds * u64::from(most)) {
                Some(rounds) if rounds <= FEW_ROUNDS => waiting.push((body, rounds)),
                _ if is_ambiguous_under_a_star(terms, body, budget)? => return Ok(true),
                _ => {}
            },
        }
    }
    Ok(false)
}

/// Runs two engines side by side, and looks for a word on which they part and meet again.
fn is_ambiguous_under_a_star(terms: &Terms, body: Term, budget: &mut Budget) -> Result<bool, Stop> {
    let mut program = Program::new(terms);
    let start = program.repeat(body, Times::ANY, 0, budget)?;
    let mut onward = HashMap::default();
    let mut pairs = IndexSet::from_iter([[start; 2]]);
    let mut done = 0;
    while let Some(&pair) = pairs.get_index(done) {
        done += 1;
        let mut both = Vec::new();
        for step in pair {
            if let std::collections::hash_map::Entry::Vacant(entry) = onward.entry(step) {
                let closure = program.closure(&[step], budget)?;
                if closure.has_two_ways {
                    return Ok(true);
                }
                entry.insert(closure.steps);
            }
            both.push(Vec::from_iter(onward[&step].iter().copied().filter(|&step| step != 0)));
        }
        budget.spend(100 + 20 * both[0].len() * both[1].len())?;
        budget.hold(40 * pairs.len())?;
        let theirs = program.reads(&both[1]);
        for (&left, (our_set, our_next)) in both[0].iter().zip(program.reads(&both[0])) {
            for (&right, &(their_set, their_next)) in both[1].iter().zip(&theirs) {
                if !ranges::meet(our_set, their_set) {
                    continue;
                }
                if our_next == their_next && (left != right || pair[0] != pair[1]) {
                    return Ok(true);
                }
                pairs.insert([our_next.min(their_next), our_next.max(their_next)]);
            }
        }
    }
    Ok(false)
}

/// Whether the first match at the start of a text is always the longest.
///
/// An engine that has a match drops all that it would have tried later. So beside the steps that are kept, this
/// follows those that were dropped, and looks for a word that only they match.
pub(super) fn finds_the_longest(terms: &Terms, term: Term, budget: &mut Budget) -> Result<bool, Stop> {
    let mut program = Program::new(terms);
    let start = program.compile(term, 0, budget)?;
    let mut states = IndexSet::from_iter([(vec![start], Vec::new())]);
    let (mut done, mut bytes) = (0, 0);
    while let Some((kept, dropped)) = states.get_index(done) {
        done += 1;
        let mut kept = program.closure(kept, budget)?.steps;
        let mut dropped = program.closure(dropped, budget)?.steps;
        match kept.iter().position(|&step| step == 0) {
            Some(end) => dropped.extend(kept.split_off(end)),
            None if dropped.contains(&0) => return Ok(false),
            None => {}
        }
        let [kept, dropped] = [kept, dropped].map(|steps| program.reads(&steps));
        let sets = Vec::from_iter(kept.iter().chain(&dropped).map(|&(set, _)| set.clone()));
        budget.spend(200 + 200 * sets.iter().map(Vec::len).sum::<usize>())?;
        for (holders, _) in ranges::pieces(&sets) {
            let (ours, theirs) = holders.split_at(holders.partition_point(|&index| index < kept.len()));
            let mut theirs = Vec::from_iter(theirs.iter().map(|&index| dropped[index - kept.len()].1));
            theirs.sort_unstable();
            theirs.dedup();
            bytes += 100 + 8 * holders.len();
            budget.hold(bytes).and_then(|()| budget.spend(20 * holders.len()))?;
            states.insert((ours.iter().map(|&index| kept[index].1).collect(), theirs));
        }
    }
    Ok(true)
}
