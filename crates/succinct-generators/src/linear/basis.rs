//! Which states are in the span of earlier ones. Elimination settles that for all of them at once, so this monad
//! has no test for one element at a time.

use dashu_int::UBig;
use dashu_ratio::RBig;
use succinct_core::{Budget, Class, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Vector, WeightedAutomaton};

use super::lift::Column;
use super::scaled::{Scaled, ScaledAutomaton};

/// With fewer words than this in the relations, a second thread costs more than it saves.
const PARALLEL_FROM: usize = 2000;

pub(super) struct Basis {
    pub(super) pivots: Vec<usize>,
    /// Each state in terms of the pivots.
    pub(super) combinations: Vec<Scaled>,
}

impl Basis {
    pub(super) fn new(pivots: &[usize], mut columns: Vec<Column>) -> Self {
        for (row, &pivot) in pivots.iter().enumerate() {
            columns[pivot].push((row, RBig::ONE));
        }
        let combinations =
            columns.iter().map(|column| Scaled::new(column.iter().map(|(row, x)| (*row, x)))).collect();
        Self { pivots: pivots.to_vec(), combinations }
    }

    /// Does some work for each item, on two threads if there is enough of it. It gets a count of the words it holds.
    fn each<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T, &mut usize, &mut Budget) -> Result<U, Stop> + Sync,
        budget: &mut Budget,
    ) -> Result<Vec<U>, Stop> {
        let all = |items: &[T], budget: &mut Budget| {
            let mut words = 0;
            items.iter().map(|item| work(item, &mut words, budget)).collect::<Result<Vec<U>, Stop>>()
        };
        if self.combinations.iter().map(Scaled::words).sum::<usize>() < PARALLEL_FROM + self.pivots.len() {
            return all(items, budget);
        }
        let (first, second) = items.split_at(items.len() / 2);
        let (first, second) =
            budget.join(u64::MAX, |budget| all(first, budget), |budget| all(second, budget));
        Ok(first?.into_iter().chain(second?).collect())
    }

    /// The automaton on the pivots, with each target written in terms of them.
    pub(super) fn automaton(
        &self,
        input: &WeightedAutomaton,
        scaled: &ScaledAutomaton,
        budget: &mut Budget,
    ) -> Result<WeightedAutomaton, Stop> {
        budget.enter("building transitions");
        let monad = *input.monad();
        let rewrite = |vector: &Scaled, words: &mut usize, budget: &mut Budget| -> Result<Vector, Stop> {
            let vector = vector.substitute(|state| &self.combinations[state], budget)?;
            *words += vector.words();
            budget.hold(16 * *words)?;
            Ok(vector.to_vector(monad.field()))
        };
        let initial = rewrite(&Scaled::from_vector(input.initial()), &mut 0, budget)?;
        let rows = StateId::all(self.pivots.len()).zip(&self.pivots);
        let moves =
            Vec::from_iter(rows.flat_map(|(state, &pivot)| {
                scaled.transitions.row(pivot).iter().map(move |step| (state, step))
            }));
        let transitions = self.each(
            &moves,
            |(state, (class, target)), words, budget| Ok((*state, *class, rewrite(target, words, budget)?)),
            budget,
        )?;
        let outputs = self.pivots.iter().map(|&pivot| input.outputs()[pivot].clone()).collect();
        Ok(SuccinctAutomaton::from_sorted(monad, input.class_count(), outputs, initial, transitions))
    }

    /// Whether each state is a combination of earlier ones alone.
    pub(super) fn is_triangular(&self) -> bool {
        self.combinations
            .iter()
            .enumerate()
            .all(|(state, own)| own.indices().all(|row| self.pivots[row] <= state))
    }

    /// The equations that `holds` checks are true modulo each prime that gave these relations. Cleared of
    /// denominators, each is a sum of products of two relations and one transition. Once the product of the primes is
    /// above this bound on such sums, they are true over the rationals, and nothing has to be computed.
    pub(super) fn largest_sum(&self, scaled: &ScaledAutomaton) -> Option<UBig> {
        let moves = scaled.transitions.items().iter().map(|(_, vector)| vector).chain([&scaled.outputs]);
        let ((common, relation), (_, transition)) =
            (Scaled::height(self.combinations.iter())?, Scaled::height(moves)?);
        Some((common + &relation) * relation.max(UBig::ONE) * transition)
    }

    /// Whether each state has exactly the output and the transitions of its combination.
    pub(super) fn holds(
        &self,
        input: &WeightedAutomaton,
        scaled: &ScaledAutomaton,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if self.pivots.len() == input.state_count() {
            return Ok(true);
        }
        // The output is checked as the transition on one more class.
        let output = Class::new(scaled.classes);
        let rewritten = |&state: &usize, _: &mut usize, budget: &mut Budget| {
            let row = scaled.transitions.row(state).iter();
            let row = row.map(|(class, to)| Ok((*class, to.substitute(|q| &self.combinations[q], budget)?)));
            let own = Scaled::new([(0, input.outputs()[state].ratio())].into_iter());
            row.chain([Ok((output, own))]).collect::<Result<Vec<_>, Stop>>()
        };
        let states = Vec::from_iter(0..input.state_count());
        let moves = self.each(&states, rewritten, budget)?;
        let zero = Scaled::ZERO;
        let on = |state: usize, class: Class| {
            moves[state]
                .binary_search_by_key(&class, |entry| entry.0)
                .map_or(&zero, |place| &moves[state][place].1)
        };
        let agrees = |&state: &usize, _: &mut usize, budget: &mut Budget| {
            let combination = &self.combinations[state];
            let involved = combination.indices().map(|row| self.pivots[row]).chain([state]);
            let mut classes: Vec<Class> = involved.flat_map(|q| &moves[q]).map(|entry| entry.0).collect();
            classes.sort_unstable();
            classes.dedup();
            for class in classes {
                if combination.substitute(|row| on(self.pivots[row], class), budget)? != *on(state, class) {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        let others =
            Vec::from_iter(states.iter().copied().filter(|state| self.pivots.binary_search(state).is_err()));
        // A wrong guess is as a rule wrong throughout, so one state goes first.
        let is_plausible = agrees(&others[others.len() - 1], &mut 0, budget)?;
        Ok(is_plausible && !self.each(&others, agrees, budget)?.contains(&false))
    }
}
