//! From an automaton to a regular expression, by eliminating its states. The order decides the length, so several
//! are tried.

mod algebra;
mod backtracking;
mod graph;
mod spelling;
mod terms;

use std::rc::Rc;

use succinct_core::{Alphabet, Budget, Class, Nfa, Stop};

use self::backtracking::{finds_the_longest, is_exponential};
use self::graph::{Graph, Order};
use self::spelling::Speller;
use self::terms::{Factoring, Ranking, Term, Terms};
use crate::diagnostics::error::cannot_hold;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::ranges::{self, Ranges};
use crate::{
    Dialect, Document, Format, Note, OTHER_LETTER, ReadOption, WriteError, WriteOptions, limits, note,
};

/// The work of one order, and of one test of its result. It bounds the memory of the terms too.
const WORK_PER_ORDER: u64 = 400_000_000;
/// Shuffled orders are tried for this much work, or until there have been so many.
const SHUFFLING_WORK: u64 = 20_000_000;
const SHUFFLES: u64 = 24;
/// A dialect is recommended if it halves the length, and saves at least so many characters.
const WORTH_A_NOTE: usize = 40;

/// A regular expression for a language.
#[derive(Clone, Debug)]
pub struct WrittenPattern {
    text: String,
    notes: Vec<Note>,
    needs_anchors: bool,
    is_finite: bool,
}

impl WrittenPattern {
    /// The expression. It matches just the words of the language, as a whole.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether a search may find less than the longest word that starts at a place.
    pub fn needs_anchors(&self) -> bool {
        self.needs_anchors
    }

    /// What a user should hear who will match whole words.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The same for a user who may also search. Only for a finite language is the longest word sought.
    pub fn notes_for_a_search(&self) -> Vec<Note> {
        let anchor = "the pattern describes whole words; anchor it at both ends if your engine searches";
        self.notes
            .iter()
            .cloned()
            .chain((self.needs_anchors || !self.is_finite).then(|| anchor.into()))
            .collect()
    }
}

struct Candidate {
    terms: Terms,
    term: Term,
    text: String,
    needs_anchors: bool,
}

/// The best expression so far, of some automata for one language. None takes an engine exponential time. For a finite
/// language, one that finds the longest word is better than any that does not.
pub struct PatternSearch {
    options: WriteOptions,
    characters: Vec<Ranges>,
    speller: Rc<Speller>,
    caseless: Option<Speller>,
    is_empty: bool,
    is_finite: bool,
    best: Option<Candidate>,
}

impl PatternSearch {
    /// An error if a letter is no character.
    pub fn new(alphabet: &Alphabet, options: &WriteOptions) -> Result<Self, WriteError> {
        Ok(Self {
            options: options.clone(),
            characters: characters(alphabet)?,
            speller: Rc::new(Speller::new(options.dialect, options.python)),
            caseless: options.dialect.and_then(|dialect| Speller::ignoring_case(dialect, options.python)),
            is_empty: false,
            is_finite: false,
            best: None,
        })
    }

    /// Whether there is an expression that only a shorter one would replace.
    fn is_content(&self) -> bool {
        self.is_empty || self.best.as_ref().is_some_and(|best| !best.needs_anchors || !self.is_finite)
    }

    fn limit(&self) -> usize {
        self.best
            .as_ref()
            .filter(|_| self.is_content())
            .map_or(limits::PATTERN, |best| best.text.chars().count() - 1)
    }

    /// Tries an automaton and, for as long as that leaves no good expression, its DFAs. Determinizing backwards and then
    /// forwards gives the minimal one (Brzozowski).
    pub fn offer_or_determinize(&mut self, nfa: &Nfa, budget: &mut Budget) {
        self.offer(nfa, budget);
        let mut current = nfa.clone();
        for is_reversed in [true, false] {
            if !self.is_content()
                && let Ok(dfa) = budget.within(WORK_PER_ORDER, |budget| current.reverse().determinize(budget))
            {
                current = Nfa::from(&dfa);
                self.offer(&if is_reversed { current.reverse() } else { current.clone() }, budget);
            } else {
                break;
            }
        }
    }

    /// Tries an automaton in several orders. A budget that ends leaves the best so far.
    pub fn offer(&mut self, nfa: &Nfa, budget: &mut Budget) {
        let usable = |class: Class| Some(class).filter(|_| !self.characters[class.index()].is_empty());
        let nfa = nfa.with_classes(&Vec::from_iter(Class::all(nfa.class_count()).map(usable))).trim().0;
        self.is_empty = nfa.state_count() == 0;
        self.is_finite = nfa.graph().topological_order().is_some();
        let is_unambiguous = nfa.is_deterministic() || nfa.reverse().is_deterministic();
        let start = budget.spent();
        let mut orders =
            vec![Order::Growth, Order::Paths { from_the_end: true }, Order::Paths { from_the_end: false }];
        orders.extend((self.is_finite && nfa.is_deterministic()).then_some(Order::AcceptingLast));
        budget.enter("eliminating states");
        for order in orders.into_iter().chain((0..SHUFFLES).map(Order::Shuffled)) {
            if self.is_empty || matches!(order, Order::Shuffled(_)) && budget.spent() - start > SHUFFLING_WORK
            {
                break;
            }
            if self.try_order(&nfa, order, is_unambiguous, budget).is_err() {
                break;
            }
        }
    }

    fn try_order(
        &mut self,
        nfa: &Nfa,
        order: Order,
        is_unambiguous: bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for factoring in [Factoring::Free, Factoring::Unambiguous] {
            let eliminate = |budget: &mut Budget| {
                budget.hold(200 * nfa.state_count() + 50 * nfa.transition_count())?;
                budget.spend(300 * nfa.state_count() + 30 * nfa.transition_count())?;
                let terms = Terms::new(self.speller.clone(), factoring);
                // Lengths on the way do not count what ignoring case saves.
                let limit = self.limit() * if self.caseless.is_some() { 3 } else { 1 };
                Graph::new(nfa, &self.characters, terms).eliminate(order, limit, budget)
            };
            let Some((mut terms, term)) = budget.attempt(WORK_PER_ORDER, eliminate)?.flatten() else { break };
            if self.text(&terms, term).chars().count() > self.limit() {
                break;
            }
            let is_safe_by_construction = is_unambiguous && factoring == Factoring::Unambiguous;
            let found = budget.attempt(WORK_PER_ORDER, |budget| is_exponential(&terms, term, budget))?;
            if found.unwrap_or(!is_safe_by_construction) {
                continue;
            }
            let mut needs_anchors = true;
            for ranking in [Ranking::AsFound, Ranking::LongestFirst] {
                if self.is_finite && needs_anchors {
                    terms.ranking = ranking;
                    let found =
                        budget.attempt(WORK_PER_ORDER, |budget| finds_the_longest(&terms, term, budget))?;
                    needs_anchors = found != Some(true);
                }
            }
            let text = self.text(&terms, term);
            let rank = (needs_anchors, text.chars().count());
            if self.best.as_ref().is_none_or(|best| rank < (best.needs_anchors, best.text.chars().count())) {
                self.best = Some(Candidate { terms, term, text, needs_anchors });
            }
            if !needs_anchors || !self.is_finite {
                break;
            }
        }
        Ok(())
    }

    fn text(&self, terms: &Terms, term: Term) -> String {
        let spellers = [&*self.speller].into_iter().chain(&self.caseless);
        spellers.filter_map(|speller| terms.text(term, speller)).reduce(spelling::shorter).unwrap_or_default()
    }

    /// `None` if no expression was found within the limits.
    pub fn finish(self) -> Option<WrittenPattern> {
        if self.is_empty {
            return Some(WrittenPattern {
                text: spelling::NOTHING.to_owned(),
                notes: Vec::new(),
                needs_anchors: false,
                is_finite: true,
            });
        }
        let Candidate { terms, term, text, mut needs_anchors } = self.best?;
        if !self.is_finite {
            needs_anchors =
                finds_the_longest(&terms, term, &mut Budget::default().with_work(SHUFFLING_WORK)) != Ok(true);
        }
        let length = text.chars().count();
        let python = self.options.python;
        let is_far_shorter = |&dialect: &Dialect| {
            let spellers = [Speller::new(Some(dialect), python)]
                .into_iter()
                .chain(Speller::ignoring_case(dialect, python));
            let mut lengths =
                spellers.filter_map(|speller| Some(terms.text(term, &speller)?.chars().count()));
            lengths.any(|own| 2 * own <= length && own + WORTH_A_NOTE <= length)
        };
        let note = match self.options.dialect {
            None if length > WORTH_A_NOTE => {
                Dialect::ALL.iter().copied().find(is_far_shorter).map(|dialect| {
                    note!(
                        "the pattern is long because it suits several engines; with {} it can use shorthands",
                        ReadOption::Dialect.to(dialect)
                    )
                })
            }
            Some(Dialect::JavaScript) if text.contains(r"\u{") => Some("the pattern needs the flag u".into()),
            Some(Dialect::Pcre) if !text.is_ascii() || text.contains(r"\x{") => {
                Some("the pattern needs UTF mode".into())
            }
            _ => None,
        };
        Some(WrittenPattern { text, notes: Vec::from_iter(note), needs_anchors, is_finite: self.is_finite })
    }
}

/// The characters of each class.
fn characters(alphabet: &Alphabet) -> Result<Vec<Ranges>, WriteError> {
    let letters = crate::characters(alphabet).ok_or_else(|| {
        let name = alphabet.names().find(|&name| name != OTHER_LETTER && ranges::parse(name).is_none());
        let what = name
            .filter(|_| alphabet.variables().is_none())
            .map(|name| format!("the letter {}, which is not one character", quote(name)));
        cannot_hold(Format::Regex, what.unwrap_or_else(|| "bit-vector letters".to_owned()))
    })?;
    let class = |class| {
        ranges::normalized(
            alphabet.members(class).iter().flat_map(|letter| &letters[letter.index()]).copied().collect(),
        )
    };
    Ok(Class::all(alphabet.class_count()).map(class).collect())
}

/// For the automaton as it stands, or else for its DFAs. The facade's `to_regex` tries others for the language too.
pub(crate) fn write(document: &Document, options: &WriteOptions, sink: &mut Sink) -> Written {
    let view = View::acceptor(document, sink)?;
    let nfa = Nfa::from_graph(view.graph.into_owned(), view.initial, view.accepting);
    let mut search = PatternSearch::new(view.alphabet, options)?;
    search.offer_or_determinize(&nfa, &mut Budget::default());
    let pattern = search.finish().ok_or(WriteError::PatternTooLong)?;
    sink.notes.extend(pattern.notes_for_a_search());
    Ok(sink.put([pattern.text(), "\n"])?)
}
