//! An automaton of any kind, with its names.

use succinct_core::{Alphabet, Letter, StateId};

use super::error::DocumentError;
use crate::{Automaton, Kind, Names};

/// An automaton with its alphabet and the names of its states: what a file holds.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) alphabet: Alphabet,
    pub(crate) automaton: Automaton,
    pub(crate) names: Names,
    pub(crate) conventions: Conventions,
}

/// What a file says beyond the automaton, and a result takes over from its input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conventions {
    /// Walnut's first line, which fixes the number systems and the reading direction.
    pub(crate) walnut_header: Option<String>,
    /// Whether AT&T text had its spaces and tabs as themselves, as foma writes them.
    pub(crate) has_bare_spaces: bool,
    /// Whether each letter is a pair `input/output`.
    pub(crate) is_mealy: bool,
    /// Whether the words are text, so that every character counts as a letter, named or not.
    pub(crate) is_text: bool,
}

impl Document {
    /// A document whose states are named `q0`, `q1`, and so on.
    pub fn new(alphabet: Alphabet, automaton: Automaton) -> Result<Self, DocumentError> {
        if automaton.class_count() != alphabet.class_count() {
            return Err(DocumentError::Classes(alphabet.class_count(), automaton.class_count()));
        }
        if let Some(fault) = automaton.fault(&alphabet) {
            return Err(fault);
        }
        let names = Names::numbered("q", automaton.state_count());
        Ok(Self::from_parts(alphabet, automaton, names))
    }

    /// The same document with these names for its states.
    pub fn with_names(self, names: Names) -> Result<Self, DocumentError> {
        names.fit(self.state_count())?;
        Ok(Self { names, ..self })
    }

    pub(crate) fn from_parts(alphabet: Alphabet, automaton: Automaton, names: Names) -> Self {
        debug_assert_eq!(automaton.shape(), (names.len(), alphabet.class_count()));
        Self { alphabet, automaton, names, conventions: Conventions::default() }
    }

    /// A document for another automaton over the same letters. Trusts that the parts go together.
    #[doc(hidden)]
    pub fn derive(&self, alphabet: Alphabet, automaton: Automaton, names: Names) -> Self {
        Self { conventions: self.conventions.clone(), ..Self::from_parts(alphabet, automaton, names) }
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
        self.automaton.size(&self.alphabet.class_sizes())
    }

    /// The transitions of a DFA, an NFA or a universal automaton, letter by letter. In the other kinds they lead to
    /// combinations, which the typed automaton gives.
    pub fn transitions(&self) -> Option<impl Iterator<Item = (StateId, Letter, StateId)>> {
        let graph = match &self.automaton {
            Automaton::Dfa(machine) => machine.graph(),
            Automaton::Nfa(nfa) | Automaton::Universal(nfa) => nfa.graph(),
            _ => return None,
        };
        Some(graph.triples().flat_map(|(source, class, target)| {
            self.alphabet.members(class).iter().map(move |&letter| (source, letter, target))
        }))
    }

    /// The alphabet, the automaton and the names.
    pub fn into_parts(self) -> (Alphabet, Automaton, Names) {
        (self.alphabet, self.automaton, self.names)
    }
}

impl From<Document> for Automaton {
    fn from(document: Document) -> Self {
        document.automaton
    }
}

/// The letters are named `0`, `1`, and so on, one for each class.
impl TryFrom<Automaton> for Document {
    type Error = DocumentError;

    fn try_from(automaton: Automaton) -> Result<Self, DocumentError> {
        let letters = (0..automaton.class_count()).map(|class| class.to_string());
        Self::new(Alphabet::new(letters).expect("the numbers differ"), automaton)
    }
}
