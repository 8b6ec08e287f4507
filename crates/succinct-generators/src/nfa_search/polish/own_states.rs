//! An NFA's own states as generators: over the atoms of its states, each state's language is a row.

use succinct_core::kernel::{Edge, Graph, SetTable, Subsets, sets};
use succinct_core::{Budget, Nfa, StateId, Stop};

use crate::nfa_search::tables::grid::transposed;
use crate::powerset::unions::Unions;

/// Drops each state that is a union of others, and leads each transition to as few states as it takes.
/// Every state that stays keeps its language. Returns what became of each state, too.
pub(crate) fn own_generators(nfa: &Nfa, budget: &mut Budget) -> Result<(Nfa, Vec<Option<StateId>>), Stop> {
    let mut subsets = Subsets::new(&nfa.reverse());
    subsets.advance(budget)?;
    let atoms = subsets.sets();
    let mut rows = SetTable::default();
    let row_of: Vec<usize> =
        transposed(atoms.iter(), nfa.state_count(), budget)?.rows().map(|row| rows.intern(row).0).collect();
    let (mut unions, own) = Unions::primes(&rows, atoms.len(), budget)?;
    let mut kept = Vec::new();
    let mut state_of = vec![None; rows.len()];
    for (state, &row) in StateId::all(row_of.len()).zip(&row_of).filter(|(_, row)| !own[**row].is_empty()) {
        state_of[row].get_or_insert_with(|| {
            kept.push(state);
            StateId::new(kept.len() - 1)
        });
    }

    let mut sum = succinct_core::kernel::bits::empty(atoms.len());
    let mut fewest = |given: &[StateId], budget: &mut Budget| -> Result<Vec<StateId>, Stop> {
        let same: Option<Vec<StateId>> = given.iter().map(|state| state_of[row_of[state.index()]]).collect();
        if let Some(same) = same.as_ref().filter(|same| same.len() <= 1) {
            return Ok(same.clone());
        }
        budget.spend((1 + given.len()) * sum.len())?;
        for state in given {
            sets::add_to(rows.get(row_of[state.index()]), &mut sum);
        }
        let target = rows.intern(&sets::from_dense(&sum)).0;
        sum.fill(0);
        let parts: Vec<StateId> =
            unions.parts(&rows, target, budget)?.into_iter().filter_map(|row| state_of[row]).collect();
        let mut fewest = same.filter(|same| same.len() <= parts.len()).unwrap_or(parts);
        fewest.sort_unstable();
        fewest.dedup();
        Ok(fewest)
    };
    let mut graph = Graph::new(nfa.class_count());
    let mut row = Vec::new();
    for &state in &kept {
        for (class, run) in nfa.graph().runs(state) {
            let targets = fewest(&Vec::from_iter(run.iter().map(|edge| edge.target)), budget)?;
            row.extend(targets.into_iter().map(|target| Edge { class, target }));
        }
        graph.push_row(row.drain(..));
    }
    let accepting = kept.iter().map(|&state| nfa.is_accepting(state)).collect();
    let (trimmed, image) = Nfa::from_graph(graph, fewest(nfa.initial(), budget)?, accepting).trim();
    Ok((trimmed, row_of.iter().map(|&row| image[state_of[row]?.index()]).collect()))
}
