//! Drops the states that are unions of others, without determinizing.

use succinct_core::kernel::{Block, Graph, SetTable, Table, sets};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};
use succinct_minimize::Simulation;
use succinct_minimize::kernel::{Claim, Inclusion, Rewrite};

use crate::nfa_search::tables::grid::transposed;
use crate::nfa_search::tables::sampled::Reached;
use crate::powerset::unions::Unions;
use crate::quotas;

/// Each state's row over some suffixes.
struct Sample {
    /// For each suffix, the states that accept it.
    columns: Table<Block>,
    rows: SetTable,
    row_of: Vec<usize>,
    states_with: Table<StateId>,
    /// For each row, whether it is a union of smaller ones.
    is_union: Vec<bool>,
    /// An index of all rows, for finding those within one.
    all: Unions,
}

impl Sample {
    fn new(columns: Table<Block>, states: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let mut rows = SetTable::default();
        let row_of: Vec<usize> =
            transposed(columns.rows(), states, budget)?.rows().map(|row| rows.intern(row).0).collect();
        let states_with = Table::group(rows.len(), row_of.iter().copied().zip(StateId::all(states)));
        let own = Unions::primes(&rows, columns.len(), budget)?.1;
        let mut all = Unions::new(columns.len(), None);
        for row in (0..rows.len()).filter(|&row| !rows.get(row).is_empty()) {
            all.add(&rows, row);
        }
        Ok(Self {
            columns,
            rows,
            row_of,
            states_with,
            is_union: own.iter().map(Vec::is_empty).collect(),
            all,
        })
    }

    fn add_suffix(&mut self, accepting: &[StateId], budget: &mut Budget) -> Result<(), Stop> {
        self.columns.push_row(sets::from_sorted(accepting.iter().map(|state| state.index())));
        *self = Self::new(std::mem::take(&mut self.columns), self.row_of.len(), budget)?;
        Ok(())
    }

    /// The other states whose rows lie within a state's, if together they have all of it.
    fn suspected_parts(
        &mut self,
        state: StateId,
        is_left: impl Fn(StateId) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StateId>>, Stop> {
        let row = self.row_of[state.index()];
        let is_other = |other: &StateId| *other != state && is_left(*other);
        budget.spend(10 + self.states_with.row(row).len())?;
        if !self.is_union[row] && !self.states_with.row(row).iter().any(is_other) {
            return Ok(None);
        }
        let within = self.all.within(&self.rows, row, budget)?;
        let mut parts: Vec<StateId> =
            within.into_iter().flat_map(|row| self.states_with.row(row)).copied().filter(is_other).collect();
        parts.sort_unstable();
        Ok(Some(parts))
    }
}

/// Whether a state accepts just what some others do together.
enum Union {
    Proved(Vec<Claim>),
    Refuted(Vec<Class>),
    Undecided,
}

fn test_union(
    inclusion: &Inclusion,
    state: StateId,
    parts: &[StateId],
    record: bool,
    budget: &mut Budget,
) -> Result<Union, Stop> {
    let mut claims = Vec::new();
    let test = |budget: &mut Budget| {
        for (small, large) in [(parts, &[state][..]), (&[state], parts)] {
            if let Some(word) = inclusion.search(small, large, record.then_some(&mut claims), budget)? {
                return Ok(Union::Refuted(word));
            }
        }
        Ok(Union::Proved(claims))
    };
    Ok(budget.attempt(quotas::ONE_UNION, test)?.unwrap_or(Union::Undecided))
}

/// Drops the states that are unions of others. A state that is isolated on a sample of suffixes is isolated;
/// a suspected union is settled by antichains, and a counterexample joins the sample.
/// The step comes with its claims if `record` is set.
pub(crate) fn drop_unions(nfa: &Nfa, record: bool, budget: &mut Budget) -> Result<(Nfa, Rewrite), Stop> {
    let states = nfa.state_count();
    let reverse = nfa.reverse();
    let mut sample = Sample::new(Reached::new(&reverse, budget)?.sets, states, budget)?;
    let simulation = Simulation::new(nfa, budget)?;
    let inclusion = Inclusion::new(nfa, Some(&simulation));
    // For each dropped state, the states that it was the union of when it went.
    let mut parts: Vec<Option<Vec<StateId>>> = vec![None; states];
    let mut claims = Vec::new();
    for state in StateId::all(states).rev() {
        while let Some(within) =
            sample.suspected_parts(state, |other| parts[other.index()].is_none(), budget)?
        {
            let word = match test_union(&inclusion, state, &within, record, budget)? {
                Union::Proved(found) => {
                    parts[state.index()] = Some(within);
                    claims.extend(found);
                    break;
                }
                Union::Undecided => break,
                Union::Refuted(word) => word,
            };
            let accepting = word
                .iter()
                .rev()
                .fold(reverse.initial().to_vec(), |set, &class| reverse.graph().post(&set, class));
            sample.add_suffix(&accepting, budget)?;
        }
    }
    // States went from last to first, so a part that went later is resolved earlier here.
    let mut resolved: Vec<Vec<StateId>> = StateId::all(states).map(|state| vec![state]).collect();
    for (state, parts) in parts.iter().enumerate().filter_map(|(state, parts)| Some((state, parts.as_ref()?)))
    {
        let mut all: Vec<StateId> = parts.iter().flat_map(|part| resolved[part.index()].clone()).collect();
        all.sort_unstable();
        all.dedup();
        resolved[state] = all;
    }
    let edges = nfa
        .graph()
        .triples()
        .flat_map(|(p, class, q)| resolved[q.index()].iter().map(move |&part| (p, class, part)));
    budget.hold(8 * edges.clone().count())?;
    let initial = nfa.initial().iter().flat_map(|state| resolved[state.index()].clone()).collect();
    let graph = Graph::from_triples(states, nfa.class_count(), edges);
    let replaced =
        StateId::all(states).zip(parts).filter_map(|(state, parts)| Some((state, parts?))).collect();
    let mut step = Rewrite { replaced, ..Rewrite::default() };
    if record {
        step.justify(nfa, &simulation, claims);
    }
    Ok((Nfa::from_graph(graph, initial, nfa.outputs().to_vec()).trim().0, step))
}

#[cfg(test)]
mod tests {

    use succinct_minimize::distinguish_nfas;

    use super::*;
    use crate::nfa_search::polish::own_states::own_generators;

    #[test]
    fn no_union_is_left_and_the_language_is_kept() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut state = || StateId::new(rng.usize(..8));
            let transitions: Vec<_> = (0..20).map(|i| (state(), Class::new(i % 2), state())).collect();
            let nfa = Nfa::new(2, (0..8).map(|q| q < 3).collect(), [state(), state()], transitions)
                .unwrap()
                .trim()
                .0;
            let budget = &mut Budget::default();
            let sampled = drop_unions(&nfa, false, budget).unwrap().0;
            let exact = own_generators(&nfa, budget).unwrap().0;
            assert_eq!(distinguish_nfas(&sampled, &nfa, budget), Ok(None), "seed {seed}");
            assert_eq!(distinguish_nfas(&exact, &nfa, budget), Ok(None), "seed {seed}");
            let starting = |states: &[StateId]| {
                Nfa::from_graph(sampled.graph().clone(), states.to_vec(), sampled.outputs().to_vec())
            };
            let mut same = |a: &[StateId], b: &[StateId]| {
                distinguish_nfas(&starting(a), &starting(b), budget) == Ok(None)
            };
            for state in StateId::all(sampled.state_count()) {
                let within: Vec<_> = StateId::all(sampled.state_count())
                    .filter(|&q| q != state && same(&[q, state], &[state]))
                    .collect();
                assert!(!same(&within, &[state]), "seed {seed}");
            }
        }
    }
}
