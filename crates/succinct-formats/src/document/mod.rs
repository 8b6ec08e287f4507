//! An automaton of any kind, with its names.

pub(crate) mod align;
pub(crate) mod fit;
pub(crate) mod meaning;
pub(crate) mod names;
pub(crate) mod output;

use std::fmt;
use std::str::FromStr;

use succinct_core::kernel::HashSet;
use succinct_core::{Alphabet, Dfa, MooreMachine, Nfa, SuccinctAutomaton, UniversalAutomaton};
use succinct_monads::{Formulas, Gate, GroupAction, WeightedAutomaton};

use crate::{Names, Output, UnknownName};

/// The kinds of automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Deterministic, with any outputs.
    Dfa,
    /// Nondeterministic: some path accepts.
    Nfa,
    /// Universal: every path accepts.
    Universal,
    /// Alternating: transitions lead to formulas without negation.
    Afa,
    /// Boolean: transitions lead to any formulas.
    Boolean,
    /// Transitions carry elements of a group.
    Symmetric,
    /// Transitions lead to linear combinations.
    Weighted,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Dfa, Self::Nfa, Self::Universal, Self::Afa, Self::Boolean, Self::Symmetric, Self::Weighted];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dfa => "dfa",
            Self::Nfa => "nfa",
            Self::Universal => "universal",
            Self::Afa => "afa",
            Self::Boolean => "boolean",
            Self::Symmetric => "symmetric",
            Self::Weighted => "weighted",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("kind", name, Self::ALL, Self::name)
    }
}

/// An automaton of one of the kinds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Automaton {
    /// A Moore machine. Its null is false if it accepts and rejects, and otherwise [`Output::Null`] or 0.
    Dfa(MooreMachine<Output>),
    /// An NFA.
    Nfa(Nfa),
    /// A universal automaton, with the states, transitions and outputs of this NFA.
    Universal(Nfa),
    /// An alternating or a Boolean automaton, as its monad says.
    Formulas(SuccinctAutomaton<Formulas>),
    /// A symmetric automaton.
    Symmetric(SuccinctAutomaton<GroupAction<Output>>),
    /// A weighted automaton.
    Weighted(WeightedAutomaton),
}

impl Automaton {
    /// The kind.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Dfa(_) => Kind::Dfa,
            Self::Nfa(_) => Kind::Nfa,
            Self::Universal(_) => Kind::Universal,
            Self::Formulas(automaton) if automaton.monad().has_negation() => Kind::Boolean,
            Self::Formulas(_) => Kind::Afa,
            Self::Symmetric(_) => Kind::Symmetric,
            Self::Weighted(_) => Kind::Weighted,
        }
    }

    /// The numbers of states and of letter classes.
    fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dfa(a) => (a.state_count(), a.class_count()),
            Self::Nfa(a) | Self::Universal(a) => (a.state_count(), a.class_count()),
            Self::Formulas(a) => (a.state_count(), a.class_count()),
            Self::Symmetric(a) => (a.state_count(), a.class_count()),
            Self::Weighted(a) => (a.state_count(), a.class_count()),
        }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.shape().0
    }
}

impl From<Dfa> for Automaton {
    fn from(dfa: Dfa) -> Self {
        let dfa = if *dfa.null() { Nfa::from(&dfa).into_dfa().unwrap_or(dfa) } else { dfa };
        Self::Dfa(dfa.map_outputs(|&accepts| Output::Bool(accepts)))
    }
}

impl From<UniversalAutomaton> for Automaton {
    fn from(automaton: UniversalAutomaton) -> Self {
        Self::Universal(automaton.into_complement().dual())
    }
}

/// Why an alphabet, an automaton and names do not go together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DocumentError {
    /// The automaton reads another number of classes than the alphabet has.
    #[error("the alphabet has {0} letter classes, and the automaton reads {1}")]
    Classes(usize, usize),
    /// There are not as many names as states.
    #[error("there are {0} names for {1} states")]
    NameCount(usize, usize),
    /// Two states have one name.
    #[error("two states are named `{0}`")]
    RepeatedName(String),
    /// An alternating automaton has a negation.
    #[error("an alternating automaton cannot negate; use the Boolean monad")]
    Negation,
    /// A group needs each letter in a class of its own.
    #[error("the group does not act on this alphabet")]
    Group,
    /// Files have no way to give this output to the words past a missing transition.
    #[error("the null output must be null, false or 0, not `{0}`")]
    Null(Output),
}

/// An automaton with its alphabet and the names of its states: what a file holds.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) alphabet: Alphabet,
    pub(crate) automaton: Automaton,
    pub(crate) names: Names,
    /// Walnut's first line, which fixes the number systems and the reading direction.
    pub(crate) walnut_header: Option<String>,
}

impl Document {
    /// A document whose states are named `q0`, `q1`, and so on.
    pub fn new(alphabet: Alphabet, automaton: Automaton) -> Result<Self, DocumentError> {
        let (states, classes) = automaton.shape();
        let negates = |a| Formulas::circuit(a).0.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
        let silent = |null: &Output| {
            matches!(null, Output::Null | Output::Bool(false)) || *null == Output::Number(0.into())
        };
        match &automaton {
            _ if classes != alphabet.class_count() => {
                Err(DocumentError::Classes(alphabet.class_count(), classes))
            }
            Automaton::Formulas(a) if !a.monad().has_negation() && negates(a) => Err(DocumentError::Negation),
            Automaton::Symmetric(a) if [classes, a.monad().letter_count()] != [alphabet.len(); 2] => {
                Err(DocumentError::Group)
            }
            Automaton::Symmetric(a) if !silent(a.monad().null()) => {
                Err(DocumentError::Null(a.monad().null().clone()))
            }
            Automaton::Dfa(a) if !silent(a.null()) => Err(DocumentError::Null(a.null().clone())),
            _ => Ok(Self::from_parts(alphabet, automaton, Names::numbered("q", states))),
        }
    }

    /// The same document with these names for its states.
    pub fn with_names(self, names: Names) -> Result<Self, DocumentError> {
        if names.len() != self.state_count() {
            return Err(DocumentError::NameCount(names.len(), self.state_count()));
        }
        let mut seen = HashSet::default();
        if let Some(name) = names.iter().find(|name| !seen.insert(name.clone())) {
            return Err(DocumentError::RepeatedName(name.into_owned()));
        }
        drop(seen);
        Ok(Self { names, ..self })
    }

    pub(crate) fn from_parts(alphabet: Alphabet, automaton: Automaton, names: Names) -> Self {
        debug_assert_eq!(automaton.shape(), (names.len(), alphabet.class_count()));
        Self { alphabet, automaton, names, walnut_header: None }
    }

    /// A document for another automaton over the same letters. Trusts that the parts go together.
    #[doc(hidden)]
    pub fn derive(&self, alphabet: Alphabet, automaton: Automaton, names: Names) -> Self {
        Self { walnut_header: self.walnut_header.clone(), ..Self::from_parts(alphabet, automaton, names) }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The automaton.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The names of the states.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The kind of the automaton.
    pub fn kind(&self) -> Kind {
        self.automaton.kind()
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// The states named in combinations, over all states and letters; for formulas, the edges of the shared
    /// graph. For a DFA or an NFA, that is the number of transitions.
    pub fn size(&self) -> u64 {
        let sizes = self.alphabet.class_sizes();
        match &self.automaton {
            Automaton::Dfa(a) => a.graph().size(&sizes),
            Automaton::Nfa(a) | Automaton::Universal(a) => a.graph().size(&sizes),
            Automaton::Formulas(a) => Formulas::size(a, &sizes),
            Automaton::Symmetric(a) => a.all_transitions().count() as u64,
            Automaton::Weighted(a) => {
                a.all_transitions().map(|(_, class, to)| sizes[class.index()] * to.terms().len() as u64).sum()
            }
        }
    }
}
