//! How the states of a result relate to those of the input: their names, and the explanation.

use succinct_core::kernel::Graph;
use succinct_core::{Class, DistributiveLaw, Nfa, StateId, SuccinctAutomaton};
use succinct_formats::{Automaton, Cycles, Document, Names};
use succinct_generators::Origin;
use succinct_monads::{Powerset, Vector, Weight};

use super::job::Found;

/// The size past which a combination is not spelled out.
const MAX_TERM: usize = 400;

pub(crate) struct Lineage<'a> {
    input: &'a Document,
    found: &'a Found,
    /// The transitions and the start of a deterministic input.
    deterministic: Option<(&'a Graph, Option<StateId>)>,
    /// The state of the input that each state of the result is, if the result's states are such.
    sources: Option<Vec<Option<StateId>>>,
}

impl<'a> Lineage<'a> {
    pub(crate) fn new(input: &'a Document, found: &'a Found) -> Self {
        let deterministic = match input.automaton() {
            Automaton::Dfa(machine) => Some((machine.graph(), machine.initial())),
            Automaton::Nfa(nfa) if nfa.is_deterministic() => {
                Some((nfa.graph(), nfa.initial().first().copied()))
            }
            _ => None,
        };
        let mut lineage = Self { input, found, deterministic, sources: None };
        lineage.sources = match &found.origin {
            Origin::Residuals(words) => deterministic
                .map(|(_, start)| words.fold(start, |state, class| lineage.step((*state)?, class))),
            Origin::Basis { kept, .. } => Some(kept.iter().copied().map(Some).collect()),
            Origin::Merged(image) => {
                let mut sources = vec![None; found.automaton.state_count()];
                let merged = StateId::all(image.len()).zip(image).rev();
                for (old, new) in merged.filter_map(|(old, new)| Some((old, (*new)?))) {
                    sources[new.index()] = Some(old);
                }
                Some(sources)
            }
            _ => None,
        };
        lineage
    }

    /// Where a state of the deterministic input moves on a class of the result.
    fn step(&self, state: StateId, class: Class) -> Option<StateId> {
        let class = self.input.alphabet().class_of(self.found.alphabet.members(class)[0]);
        Some(self.deterministic?.0.on(state, class).first()?.target)
    }

    pub(crate) fn names(&self) -> Names {
        let own = self.input.names();
        match &self.sources {
            Some(sources) if !sources.contains(&None) => own.select(sources.iter().flatten().copied()),
            Some(sources) => {
                // One state may stand for the missing transitions.
                let dead = (0..)
                    .map(|primes| format!("dead{}", "_".repeat(primes)))
                    .find(|dead| own.iter().all(|name| name != *dead));
                sources
                    .iter()
                    .map(|source| {
                        source.map_or(dead.as_deref().unwrap_or_default().into(), |state| own.get(state))
                    })
                    .collect()
            }
            // An explanation has old and new names side by side, so they must differ.
            None if self.deterministic.is_some() => fresh_names(own, self.found.automaton.state_count()),
            None => Names::numbered("q", self.found.automaton.state_count()),
        }
    }

    pub(crate) fn explain(&self, names: &Names) -> Option<Vec<String>> {
        let name = |state: StateId| names.get(state).into_owned();
        let fates: Vec<String> = match (&self.found.origin, &self.found.automaton) {
            (Origin::Merged(image), _) => image
                .iter()
                .map(|new| {
                    new.map_or("is not needed".to_owned(), |new| format!("is merged into {}", name(new)))
                })
                .collect(),
            (Origin::Basis { combinations, .. }, _) if combinations.len() == self.input.state_count() => {
                combinations.iter().map(|vector| format!("= {}", sum(vector, names))).collect()
            }
            _ => self.combinations(names)?,
        };
        let stays = self.kept();
        let line = |((old, fate), stays): ((std::borrow::Cow<str>, String), Option<StateId>)| {
            format!("{old} {}", stays.map_or(&*fate, |_| "stays"))
        };
        Some(self.input.names().iter().zip(fates).zip(stays).map(line).collect())
    }

    /// Each state of a deterministic input, as a combination of the result's states.
    fn combinations(&self, names: &Names) -> Option<Vec<String>> {
        let name = |state: StateId| names.get(state).into_owned();
        let sets = |monad: Powerset, nfa: &Nfa, sign: &str, empty: &str| {
            self.follow(&monad.automaton(nfa), MAX_TERM, |set| {
                let members = Vec::from_iter(set.states().iter().copied().map(name));
                Some(if members.is_empty() { empty.to_owned() } else { members.join(sign) })
            })
        };
        match &self.found.automaton {
            Automaton::Nfa(nfa) => sets(Powerset::NONDETERMINISTIC, nfa, " | ", "false"),
            Automaton::Universal(nfa) => sets(Powerset::UNIVERSAL, nfa, " & ", "true"),
            Automaton::Formulas(result) => {
                self.follow(result, MAX_TERM, |formula| formula.to_text(MAX_TERM, name))
            }
            Automaton::Weighted(result) => self.follow(result, MAX_TERM, |vector| Some(sum(vector, names))),
            Automaton::Symmetric(result) => {
                let cycles = Cycles::new(result.monad(), self.input.is_mealy());
                self.follow(result, usize::MAX, |term| {
                    Some(match term.parts() {
                        None => result.monad().null().to_string(),
                        Some((by, state)) => cycles.applied(by, &name(state)),
                    })
                })
            }
            _ => None,
        }
    }

    /// For each state of the input, the state of the result that it is.
    fn kept(&self) -> Vec<Option<StateId>> {
        let mut kept = vec![None; self.input.state_count()];
        for (new, old) in
            self.sources.iter().flatten().enumerate().filter_map(|(new, old)| Some((new, (*old)?)))
        {
            kept[old.index()] = Some(StateId::new(new));
        }
        kept
    }

    /// A state of a deterministic input has the language of the combination that the result reaches by the
    /// same word. That holds for any monad and any method.
    fn follow<M: DistributiveLaw>(
        &self,
        result: &SuccinctAutomaton<M>,
        max_size: usize,
        spell: impl Fn(&M::Term) -> Option<String>,
    ) -> Option<Vec<String>> {
        let monad = result.monad();
        let kept = self.kept();
        let mut fates = vec![None; self.input.state_count()];
        let mut queue = std::collections::VecDeque::from_iter(
            self.deterministic?.1.map(|start| (start, Some(result.initial().clone()))),
        );
        let mut seen = succinct_core::kernel::HashSet::from_iter(self.deterministic?.1);
        while let Some((state, term)) = queue.pop_front() {
            let term = kept[state.index()]
                .map(|new| monad.unit(new))
                .or(term)
                .filter(|term| monad.size(term) <= max_size);
            let term = term.map(|term| {
                [term.clone(), monad.normalize(term)]
                    .into_iter()
                    .min_by_key(|term| monad.size(term))
                    .expect("there are two")
            });
            fates[state.index()] = Some(
                term.as_ref()
                    .and_then(&spell)
                    .map_or("is a combination too long to show".to_owned(), |text| format!("= {text}")),
            );
            for class in Class::all(result.class_count()) {
                if let Some(next) = self.step(state, class).filter(|&next| seen.insert(next)) {
                    queue.push_back((next, term.as_ref().map(|term| result.step(term, class))));
                }
            }
        }
        Some(fates.into_iter().map(|fate| fate.unwrap_or_else(|| "is unreachable".to_owned())).collect())
    }
}

fn sum(vector: &Vector, names: &Names) -> String {
    let mut text = String::new();
    for (state, weight) in vector.terms() {
        let negative = *weight < Weight::ZERO;
        let digits = weight.to_string();
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(negative)];
        text += &match digits.trim_start_matches('-') {
            "1" => names.get(*state).into_owned(),
            factor => format!("{factor}·{}", names.get(*state)),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// Names that none of `old` starts like.
pub(crate) fn fresh_names(old: &Names, count: usize) -> Names {
    let is_free = |prefix: &&str| !old.iter().any(|name| name.starts_with(prefix));
    Names::numbered(["q", "s", "p"].into_iter().find(is_free).unwrap_or("new"), count)
}
