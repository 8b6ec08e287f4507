//! The words of one NFA that another accepts, or rejects.

use succinct_core::kernel::{Edge, Graph, IndexSet};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};

/// The bytes and the work of one pair of states, and of one transition between pairs.
pub(super) const PAIR: usize = 40;
pub(super) const MOVE: usize = 16;

/// The trimmed NFA on the pairs that `moves` reaches from `initial`.
fn explore<P: Copy + Eq + std::hash::Hash>(
    classes: usize,
    initial: impl IntoIterator<Item = P>,
    mut moves: impl FnMut(P, &mut Vec<(Class, P)>, &mut Budget) -> Result<bool, Stop>,
    budget: &mut Budget,
) -> Result<Nfa, Stop> {
    let mut pairs = IndexSet::from_iter(initial);
    let initial = StateId::all(pairs.len()).collect();
    let mut graph = Graph::new(classes);
    let mut accepting = Vec::new();
    let mut found = Vec::new();
    let mut row = Vec::new();
    while let Some(&pair) = pairs.get_index(accepting.len()) {
        accepting.push(moves(pair, &mut found, budget)?);
        budget.spend(PAIR + MOVE * found.len())?;
        budget.hold(PAIR * pairs.len() + graph.bytes())?;
        row.extend(
            found
                .drain(..)
                .map(|(class, pair)| Edge { class, target: StateId::new(pairs.insert_full(pair).0) }),
        );
        row.sort_unstable();
        graph.push_row(row.drain(..));
    }
    Ok(Nfa::from_graph(graph, initial, accepting).trim().0)
}

/// The words that both accept. Nothing is determinized.
///
/// # Errors
///
/// If the budget ends.
pub fn intersection(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
    budget.hold(left.initial().len().saturating_mul(PAIR * right.initial().len()))?;
    let initial = left.initial().iter().flat_map(|&p| right.initial().iter().map(move |&q| (p, q)));
    let moves = |(p, q), found: &mut Vec<_>, budget: &mut Budget| {
        for (class, ours) in left.graph().runs(p) {
            let theirs = right.graph().on(q, class);
            budget.spend(10)?;
            budget.hold(MOVE * (found.len() + ours.len() * theirs.len()))?;
            found.extend(ours.iter().flat_map(|a| theirs.iter().map(move |b| (class, (a.target, b.target)))));
        }
        Ok(left.is_accepting(p) && right.is_accepting(q))
    };
    explore(left.class_count(), initial, moves, budget)
}

/// The words that `left` accepts and `right` rejects.
///
/// Only `right` is determinized, only along the paths of `left`, and in the direction that ends first.
///
/// # Errors
///
/// If the budget ends.
pub fn difference(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
    let left = left.trim().0;
    if right.is_deterministic() {
        return difference_forwards(&left, right, budget);
    }
    let right = right.trim().0;
    let reversed = [&left, &right].map(Nfa::reverse);
    let round = |share: u64, budget: &mut Budget| {
        let outcomes = budget.join(
            share,
            |budget| difference_forwards(&left, &right, budget),
            |budget| difference_forwards(&reversed[0], &reversed[1], budget).map(|nfa| nfa.reverse()),
        );
        match outcomes {
            (Ok(forwards), Ok(backwards)) => {
                Ok(Some(std::cmp::min_by_key(forwards, backwards, Nfa::state_count)))
            }
            (Ok(nfa), _) | (_, Ok(nfa)) => Ok(Some(nfa)),
            (Err(Stop::Memory), Err(Stop::Memory)) => Err(Stop::Memory),
            _ => Ok(None),
        }
    };
    budget.race(100_000 + 100 * left.transition_count() as u64, |share| share.saturating_mul(4), round)
}

fn difference_forwards(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
    let mut subsets = IndexSet::from_iter([right.initial().to_vec()]);
    let mut bytes = 0;
    let moves = |(state, subset): (StateId, usize), found: &mut Vec<_>, budget: &mut Budget| {
        for (class, run) in left.graph().runs(state) {
            let next = right.graph().post(&subsets[subset], class);
            budget.spend(PAIR + 10 * (subsets[subset].len() + next.len()))?;
            let size = 2 * PAIR + size_of_val(&next[..]);
            let (next, is_new) = subsets.insert_full(next);
            bytes += if is_new { size } else { 0 };
            found.extend(run.iter().map(|edge| (class, (edge.target, next))));
        }
        budget.hold(bytes)?;
        Ok(left.is_accepting(state) && !subsets[subset].iter().any(|&member| right.is_accepting(member)))
    };
    explore(left.class_count(), left.initial().iter().map(|&state| (state, 0)), moves, budget)
}
