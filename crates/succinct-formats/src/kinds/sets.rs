//! Nondeterministic and universal automata.

use succinct_core::kernel::HashMap;
use succinct_core::{Class, Nfa, StateId};

use super::Contents;
use crate::error::Result;
use crate::formats::json::{File, Json, Writer, join};
use crate::pictures::{Arrows, Picture, Shape};
use crate::shared::view::Written;
use crate::{Automaton, Document, Kind, Output};

pub(super) struct Sets<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) universal: bool,
}

pub(super) fn read(mut file: File, kind: fn(Nfa) -> Automaton) -> Result<Document> {
    file.add_arcs(Json::list)?;
    file.draft.accepting =
        (0..).zip(file.accepting()?).filter(|state| state.1).map(|state| state.0).collect();
    let (alphabet, names, nfa) = file.draft.into_parts()?;
    Ok(Document::from_parts(alphabet, kind(nfa), names))
}

impl Contents for Sets<'_> {
    fn kind(&self) -> Kind {
        if self.universal { Kind::Universal } else { Kind::Nfa }
    }

    fn shape(&self) -> (usize, usize) {
        (self.nfa.state_count(), self.nfa.class_count())
    }

    fn size(&self, class_sizes: &[u64]) -> u64 {
        self.nfa.graph().size(class_sizes)
    }

    fn output(&self, state: StateId) -> Output {
        Output::Bool(self.nfa.is_accepting(state))
    }

    fn run(&self, word: &[Class]) -> Output {
        Output::Bool(if self.universal {
            !self.nfa.clone().dual().accepts(word)
        } else {
            self.nfa.accepts(word)
        })
    }

    fn write_json(&self, writer: &mut Writer) -> Written {
        let names = writer.names.clone();
        let name = |state: StateId| names[state.index()].as_str();
        let moves = |state| {
            let runs = self.nfa.graph().runs(state);
            runs.map(|(class, run)| (class, join("[", run.iter().map(|edge| name(edge.target)), "]").into()))
                .collect()
        };
        let initial = join("[", self.nfa.initial().iter().copied().map(name), "]");
        writer.body(|state| self.nfa.is_accepting(state).to_string(), &initial, moves)
    }

    fn arrows(&self, picture: &mut Picture) -> Arrows {
        let nfa = self.nfa;
        if !self.universal {
            return Arrows::plain(nfa.initial().iter().copied(), nfa.graph());
        }
        let mut squares: HashMap<Vec<StateId>, usize> = HashMap::default();
        let mut all = |states: Vec<StateId>| match states[..] {
            [only] => (only.index(), None),
            _ => {
                let square = |states: &Vec<StateId>| {
                    picture.gate(Shape::Conjunction, "", states.iter().map(|state| state.index()))
                };
                (*squares.entry(states).or_insert_with_key(square), None)
            }
        };
        let initial = vec![all(nfa.initial().to_vec())];
        let moves = |state| {
            Class::all(nfa.class_count())
                .map(|class| (class, all(nfa.graph().post(&[state], class))))
                .collect()
        };
        Arrows { initial, moves: StateId::all(nfa.state_count()).map(moves).collect() }
    }
}
