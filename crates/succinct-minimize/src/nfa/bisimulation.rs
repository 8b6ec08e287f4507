//! Bisimulation on NFAs, by refining only where a successor has changed its block.

use succinct_core::kernel::Table;
use succinct_core::{Budget, Nfa, StateId, Stop};

use crate::Quotient;
use crate::dfa::partition::Partition;
use crate::dfa::refine::firsts;
use crate::rewrite::Rewrite;

/// Trims the NFA and merges bisimilar states, forwards and backwards, until none are left.
///
/// It lists no pairs of states, so it is quicker than [`reduce_by_simulation`](crate::reduce_by_simulation).
/// If the budget ends, the NFA reached so far comes back with the reason.
pub fn reduce_by_bisimulation(nfa: &Nfa, budget: &mut Budget) -> (Quotient<Nfa>, Option<Stop>) {
    record_bisimulation(nfa, false, budget)
}

/// [`reduce_by_bisimulation`], which also writes down its steps if `record` is set.
pub fn record_bisimulation(nfa: &Nfa, record: bool, budget: &mut Budget) -> (Quotient<Nfa>, Option<Stop>) {
    let mut quotient = Quotient::trimmed(nfa);
    let stop =
        both_ways(&mut quotient, budget, |quotient, budget| merge_bisimilar(quotient, record, budget)).err();
    (quotient, stop)
}

/// Applies `reduce` forwards and backwards in turn, until neither shrinks the NFA.
pub(crate) fn both_ways(
    quotient: &mut Quotient<Nfa>,
    budget: &mut Budget,
    reduce: impl Fn(&mut Quotient<Nfa>, &mut Budget) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let size = |nfa: &Nfa| (nfa.state_count(), nfa.graph().edge_count() + nfa.initial().len());
    let mut reversed = false;
    let mut idle = 0;
    let mut outcome = Ok(());
    while idle < 2 && outcome.is_ok() {
        let before = size(quotient.automaton());
        outcome = reduce(quotient, budget);
        // A pass leaves little for a second one in its own direction.
        idle = if size(quotient.automaton()) < before { 1 } else { idle + 1 };
        quotient.reverse();
        reversed = !reversed;
    }
    if reversed {
        quotient.reverse();
    }
    outcome
}

pub(crate) fn merge_bisimilar(
    quotient: &mut Quotient<Nfa>,
    record: bool,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let nfa = quotient.automaton();
    budget.enter("merging bisimilar states");
    let graph = nfa.graph();
    let outputs = nfa.outputs();
    budget.spend(20 * graph.edge_count())?;
    let sources = Table::group(graph.len(), graph.triples().map(|(p, _, q)| (q.index(), p.index() as u32)));
    let by_output: Vec<u32> = outputs.iter().map(|&output| u32::from(output != outputs[0])).collect();
    let mut partition = Partition::new(&by_output);
    let mut dirty: Vec<u32> = (0..graph.len() as u32).collect();
    let mut is_dirty = vec![false; graph.len()];
    let mut signatures = Vec::<u64>::new();
    let mut signature = Vec::new();
    let mut keyed = Vec::new();
    while !dirty.is_empty() {
        signatures.clear();
        keyed.clear();
        for state in dirty.drain(..) {
            is_dirty[state as usize] = false;
            let block = partition.block_of(state as usize);
            if partition.members(block as usize).len() > 1 {
                signature.extend(graph.edges(StateId::new(state as usize)).iter().map(|edge| {
                    (edge.class.index() as u64) << 32 | u64::from(partition.block_of(edge.target.index()))
                }));
                signature.sort_unstable();
                signature.dedup();
                keyed.push((block, signatures.len()..signatures.len() + signature.len(), state));
                signatures.append(&mut signature);
            }
        }
        budget.spend(20 * signatures.len() + 60 * keyed.len())?;
        // A dirty state has a successor in a new block and a clean one has none, so the two always differ.
        let key =
            |(block, range, _): &(u32, std::ops::Range<usize>, u32)| (*block, &signatures[range.clone()]);
        keyed.sort_unstable_by(|a, b| key(a).cmp(&key(b)));
        let known = partition.len();
        for group in keyed.chunk_by(|a, b| key(a) == key(b)) {
            for &(_, _, state) in group {
                partition.mark(state);
            }
            partition.split();
        }
        for &moved in (known..partition.len()).flat_map(|block| partition.members(block)) {
            let sources = sources.row(moved as usize).iter();
            dirty.extend(sources.filter(|&&source| !std::mem::replace(&mut is_dirty[source as usize], true)));
        }
    }
    let first = firsts(&partition.into_blocks());
    quotient.advance(Quotient::merging(nfa, &first).recording(record.then(|| Rewrite::merging(&first))));
    Ok(())
}
