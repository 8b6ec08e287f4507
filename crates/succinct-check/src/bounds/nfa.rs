//! The bounds that only hold for NFAs and universal automata: antichains, sums, pumping, cases and layers.

use succinct_core::{Budget, Class, StateId};

use super::language::{Language, Source};
use super::tables::{antichain_width, distinct_lines, fooling_set, is_antichain, sets};
use super::{cases, layers};
use crate::acceptors::subsets::Stepper;
use crate::acceptors::{Acceptor, Paths};
use crate::error::{Halt, require};
use crate::report::schema::Bound;
use crate::words::Words;
use crate::{Map, Set};

pub(crate) struct NfaBounds<'a> {
    pub(crate) result: &'a Acceptor,
    /// It is known to be equivalent, and may be easier to determinize.
    pub(crate) input: Option<&'a Acceptor>,
    pub(crate) class_of: &'a dyn Fn(&str) -> Option<Class>,
}

impl NfaBounds<'_> {
    /// The number of states that the evidence of a bound shows to be needed.
    pub(crate) fn shown(&self, bound: &Bound, budget: &mut Budget) -> Result<usize, Halt> {
        match &*bound.kind {
            "sum" => self.sum(&bound.parts, budget),
            "pumping" => self.pumping(bound, budget),
            "cycles" | "refutation" => cases::shown(bound, &self.language(bound, budget)?, budget),
            "layers" => self.layers(bound, budget),
            _ => self.part(bound, budget),
        }
    }

    /// The language of the result's paths, over the letters that a bound lists.
    fn language(&self, bound: &Bound, budget: &mut Budget) -> Result<Language, Halt> {
        let letters: Option<Vec<Class>> = bound.letters.iter().map(|name| (self.class_of)(name)).collect();
        let (Acceptor::Paths(result), Some(letters)) = (self.result, letters) else {
            return Err(Halt::Wrong("a bound lists a letter that is not in the alphabet".to_owned()));
        };
        let mut sources = vec![Source { nfa: &result.nfa, is_complement: false }];
        if let Some(Acceptor::Paths(input)) = self.input {
            sources.push(Source { nfa: &input.nfa, is_complement: input.negated != result.negated });
        }
        Ok(Language::new(&sources, &letters, budget)?)
    }

    /// The start and the end of a layer's automaton are no states of the whole.
    fn layers(&self, bound: &Bound, budget: &mut Budget) -> Result<usize, Halt> {
        let automata = layers::automata(&self.language(bound, budget)?, &bound.layers, budget)?;
        let mut shown = 0;
        for (layer, nfa) in bound.layers.iter().zip(automata) {
            let letters = nfa.class_count();
            let class_of = |name: &str| name.parse().ok().filter(|&letter| letter < letters).map(Class::new);
            let result = &Acceptor::Paths(Paths { nfa, negated: false });
            shown += NfaBounds { result, input: None, class_of: &class_of }
                .shown(&layer.bound, budget)?
                .saturating_sub(2);
        }
        Ok(shown)
    }

    fn words(&self, bound: &Bound) -> Result<[Words; 2], Halt> {
        Ok([bound.prefixes.0.resolve(self.class_of)?, bound.suffixes.0.resolve(self.class_of)?])
    }

    /// A bound on the states that lie between one of its prefixes and one of its suffixes.
    fn part(&self, bound: &Bound, budget: &mut Budget) -> Result<usize, Halt> {
        let [prefixes, suffixes] = self.words(bound)?;
        match &*bound.kind {
            "fooling" => fooling_set(self.result, &prefixes, &suffixes, budget),
            "antichain" => self.antichain(&prefixes, &suffixes, budget),
            other => Err(Halt::Wrong(format!(
                "a bound is of the kind `{other}`, which this release does not know there"
            ))),
        }
    }

    /// A row is decided by the states that its prefix reaches, and more states give a larger row. So it is for columns.
    fn antichain(&self, prefixes: &Words, suffixes: &Words, budget: &mut Budget) -> Result<usize, Halt> {
        let (states, [rows, columns]) = sets(self.result, prefixes, suffixes, budget)?;
        let mut shown = 0;
        for (lines, across) in [(&rows, &columns), (&columns, &rows)] {
            let distinct = distinct_lines(lines, across, states, budget)?;
            if is_antichain(&distinct, budget)? {
                shown = shown.max(antichain_width(distinct.len()));
            }
        }
        Ok(shown)
    }

    /// A state that served two parts would join a prefix of each to a suffix of the other.
    fn sum(&self, parts: &[Bound], budget: &mut Budget) -> Result<usize, Halt> {
        let mut shown = 0;
        let mut earlier: Vec<[Set<StateId>; 2]> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let own = self.part(part, budget)?;
            require(part.lower_bound <= own, || {
                format!("part {} of a sum claims {} states, and shows {own}", index + 1, part.lower_bound)
            })?;
            shown += own;
            let [prefixes, suffixes] = self.words(part)?;
            let [reached, accepting] = sets(self.result, &prefixes, &suffixes, budget)?
                .1
                .map(|sets| Set::from_iter(sets.into_iter().flatten()));
            for (other, [their_reached, their_accepting]) in earlier.iter().enumerate() {
                budget.spend(20 + 5 * (reached.len() + accepting.len()))?;
                require(
                    reached.is_disjoint(their_accepting) || accepting.is_disjoint(their_reached),
                    || format!("parts {} and {} of a sum could share a state", other + 1, index + 1),
                )?;
            }
            earlier.push([reached, accepting]);
        }
        Ok(shown)
    }

    /// The powers of a Boolean matrix of k rows are periodic from (k − 1)² + 1 on (Wielandt).
    fn pumping(&self, bound: &Bound, budget: &mut Budget) -> Result<usize, Halt> {
        let [prefixes, suffixes] = self.words(bound)?;
        let [rows, columns] = sets(self.result, &prefixes, &suffixes, budget)?.1;
        let class = bound.letter.as_deref().and_then(self.class_of);
        let (Acceptor::Paths(paths), Some(class), [start], [goal]) =
            (self.result, class, &rows[..], &columns[..])
        else {
            return Err(Halt::Wrong(
                "a pumping bound needs one prefix, one suffix and a letter of the alphabet".to_owned(),
            ));
        };
        let mut stepper = Stepper::new(&paths.nfa);
        let mut seen_at: Map<Vec<StateId>, usize> = Map::default();
        let mut outputs = Vec::new();
        let mut bytes = 0;
        let mut set = start.clone();
        while !seen_at.contains_key(&set) {
            bytes += 64 + size_of_val(&set[..]);
            budget.hold(bytes)?;
            let next = stepper.on(&set, class, budget)?;
            outputs.push(set.iter().any(|state| goal.contains(state)));
            seen_at.insert(std::mem::replace(&mut set, next), outputs.len() - 1);
        }
        // The outputs can be periodic before the sets are.
        let period = outputs.len() - seen_at[&set];
        let last_break = (0..seen_at[&set]).rev().find(|&power| outputs[power] != outputs[power + period]);
        Ok(last_break.map_or(0, |power| (0..=power).find(|root| root * root >= power).unwrap_or(power) + 1))
    }
}
