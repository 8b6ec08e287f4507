//! Inclusions between sets of states of one NFA, by antichains that simulation cuts short. The pairs that are met are
//! claims that a checker can verify.

use succinct_core::kernel::{HashMap, SetTable, Stepper, Successors, bits, sets};
use succinct_core::{Budget, Class, Nfa, StateId, Stop, Words};

use crate::Simulation;
use crate::rewrite::Claim;

/// Decides inclusions between the languages of sets of states of one NFA.
#[derive(Debug)]
pub struct Inclusion<'a> {
    nfa: &'a Nfa,
    stepper: Stepper,
    accepting: Vec<u64>,
    /// Which states are known to accept all that others do.
    above: Option<&'a Simulation>,
}

impl<'a> Inclusion<'a> {
    /// Prepares for questions on `nfa`. Known inclusions, `above`, cut the search short.
    pub fn new(nfa: &'a Nfa, above: Option<&'a Simulation>) -> Self {
        let accepting = bits::collect(nfa.state_count(), nfa.accepting().map(StateId::index));
        Self { nfa, stepper: Stepper::new(nfa.graph()), accepting, above }
    }

    /// A shortest word that a state of `small` accepts and no state of `large` does. `large` is sorted.
    pub fn counterexample(
        &self,
        small: &[StateId],
        large: &[StateId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Class>>, Stop> {
        self.search(small, large, None, budget)
    }

    /// [`counterexample`](Self::counterexample). If there is none, the pairs met are added to `claims`.
    pub fn search(
        &self,
        small: &[StateId],
        large: &[StateId],
        claims: Option<&mut Vec<Claim>>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Class>>, Stop> {
        let mut subsets = SetTable::default();
        let mut words = Words::default();
        let start = subsets.intern(&sets::from_sorted(large.iter().map(|state| state.index()))).0;
        let mut least: HashMap<StateId, Vec<usize>> = HashMap::default();
        let mut pairs: Vec<(StateId, usize)> = Vec::new();
        for &state in small {
            pairs.push((state, start));
            words.push(None);
        }
        let mut successors = Successors::default();
        let mut stepped = None;
        let mut next = 0;
        while let Some(&(state, subset)) = pairs.get(next) {
            if self.nfa.is_accepting(state) && !sets::meets(subsets.get(subset), &self.accepting) {
                return Ok(Some(words.get(next)));
            }
            budget.hold(subsets.bytes() + 48 * pairs.len())?;
            if stepped.replace(subset) != Some(subset) {
                budget.spend(self.stepper.step(subsets.get(subset), &mut successors))?;
            }
            for (class, target) in self.nfa.transitions(state) {
                let set = successors.on(class);
                let covered = match self.above {
                    Some(above) => sets::common(set, above.above(target)).next().is_some(),
                    None => sets::contains(set, target.index()),
                };
                if covered {
                    continue;
                }
                let known = least.entry(target).or_default();
                budget.spend(20 + 8 * known.len())?;
                if !known.iter().any(|&other| sets::is_subset(subsets.get(other), set)) {
                    known.retain(|&other| !sets::is_subset(set, subsets.get(other)));
                    let subset = subsets.intern(set).0;
                    known.push(subset);
                    pairs.push((target, subset));
                    words.push(Some((next, class)));
                }
            }
            next += 1;
        }
        if let Some(claims) = claims {
            claims.extend(pairs.iter().map(|&(state, subset)| {
                (state, sets::ones(subsets.get(subset)).map(StateId::new).collect())
            }));
        }
        Ok(None)
    }
}
