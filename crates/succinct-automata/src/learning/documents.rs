//! Deterministic hypotheses as documents, with their symmetries.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet};
use succinct_core::{Alphabet, Class, Letter, MooreMachine, StateId};
use succinct_formats::{Automaton, Document, Output};
use succinct_learn::{Error, Machine, SymmetricLearner};
use succinct_monads::Symmetry;

use super::answer::Shown;

/// The most pairs or outputs that renaming may lead to.
const MAX_IMAGES: usize = 1 << 22;

pub(super) fn unsuitable(cause: impl ToString) -> Error {
    Error::Unsuitable(cause.to_string())
}

fn is_null(machine: &Machine<Shown>, state: StateId, letter: Class) -> bool {
    matches!(machine.response(state, letter), Some(Shown(Output::Null)))
}

/// A deterministic hypothesis over an alphabet.
pub(super) struct Table<'a> {
    machine: &'a Machine<Shown>,
    alphabet: &'a Alphabet,
    /// The outputs of a Moore machine, or those of a Mealy machine with their inputs.
    points: IndexSet<(Option<Class>, Shown)>,
    /// The transitions, and for a Mealy machine their letters are those points.
    transitions: Vec<(StateId, Class, StateId)>,
    is_mealy: bool,
    /// The name of null as an output of a Mealy machine.
    null: &'a str,
}

impl<'a> Table<'a> {
    pub(super) fn new(machine: &'a Machine<Shown>, alphabet: &'a Alphabet, null: &'a str) -> Self {
        let states = || StateId::all(machine.state_count());
        let letters = || Class::all(alphabet.len());
        let is_null = |state, letter| is_null(machine, state, letter);
        // A partial machine answers null from its first missing transition on.
        let is_dead =
            |state| letters().all(|letter| is_null(state, letter) && machine.step(state, letter) == state);
        let mut points =
            IndexSet::from_iter(states().filter_map(|state| Some((None, machine.output(state)?.clone()))));
        let is_mealy = points.is_empty();
        let mut transitions = Vec::with_capacity(machine.state_count() * alphabet.len());
        let mut pairs = HashMap::default();
        for (state, letter) in states().flat_map(|state| letters().map(move |letter| (state, letter))) {
            let target = machine.step(state, letter);
            match machine.response(state, letter) {
                Some(_) if is_null(state, letter) && is_dead(target) => {}
                Some(output) => {
                    let pair = pairs.entry((letter, machine.response_number(state, letter)));
                    let pair = *pair.or_insert_with(|| points.insert_full((Some(letter), output.clone())).0);
                    transitions.push((state, Class::new(pair), target));
                }
                None => transitions.push((state, letter, target)),
            }
        }
        Self { machine, alphabet, points, transitions, is_mealy, null }
    }

    fn name(&self, (input, output): &(Option<Class>, Shown)) -> String {
        let input = input.map_or("", |input| self.alphabet.name(Letter::new(input.index())));
        match &output.0 {
            Output::Null => format!("{input}/{}", self.null),
            output => format!("{input}/{output}"),
        }
    }

    /// The generators of the learner's group. The points gain those that the group makes of them.
    pub(super) fn symmetries(
        &mut self,
        learner: &mut SymmetricLearner<Shown>,
    ) -> Result<Vec<Symmetry<Output>>, Error> {
        let mut images = vec![(Vec::new(), Vec::new()); learner.generator_count()];
        let mut done = 0;
        while done < self.points.len() {
            let (inputs, outputs): (Vec<_>, Vec<_>) = self.points[done..].iter().cloned().unzip();
            done = self.points.len();
            if done > MAX_IMAGES {
                return Err(unsuitable("renaming the outputs leads to ever new ones"));
            }
            for (generator, (letters, points)) in images.iter_mut().enumerate() {
                let (own, renamed) = learner.apply(generator, &outputs)?;
                let inputs = inputs.iter().map(|input| input.map(|input| own[input.index()]));
                points.extend(inputs.zip(renamed).map(|point| self.points.insert_full(point).0));
                *letters = own;
            }
        }
        let symmetry = |(letters, points): &(Vec<Class>, Vec<usize>)| {
            let pairs = self.points.iter().zip(points.iter().map(|&image| &self.points[image]));
            let moved = pairs.filter(|(from, to)| from != to);
            match self.is_mealy {
                true => Symmetry::new(moved.map(|(from, to)| (self.name(from), self.name(to))), []),
                false => Symmetry::new(
                    self.alphabet.names().zip(self.alphabet.spell(letters)),
                    moved.map(|(from, to)| (from.1.0.clone(), to.1.0.clone())),
                ),
            }
        };
        Ok(images.iter().map(symmetry).collect())
    }

    pub(super) fn document(&self) -> Result<Document, Error> {
        let is_boolean = self.points.iter().all(|point| matches!(point.1.0, Output::Bool(_) | Output::Null));
        let null = if self.is_mealy || is_boolean { Output::Bool(false) } else { Output::Null };
        let output = |state| match self.machine.output(state) {
            Some(Shown(Output::Null)) => null.clone(),
            Some(Shown(output)) => output.clone(),
            None => Output::Bool(true),
        };
        let alphabet = match self.is_mealy {
            true => Alphabet::new(self.points.iter().map(|pair| self.name(pair)))
                .map_err(|error| unsuitable(format!("two outputs have the same text: {error}")))?,
            false => self.alphabet.clone(),
        };
        let outputs = StateId::all(self.machine.state_count()).map(output);
        let transitions = self.transitions.iter().copied();
        let machine =
            MooreMachine::new(alphabet.len(), null.clone(), outputs, Some(StateId::new(0)), transitions);
        let document =
            Document::new(alphabet, Automaton::Dfa(machine.map_err(unsuitable)?)).map_err(unsuitable)?;
        if self.is_mealy { document.into_mealy().map_err(unsuitable) } else { Ok(document) }
    }
}

/// To a teacher, an output of null differs from a missing transition. The system shows which it is only by what comes
/// after, so a word that ends in null goes on to the machine's nearest other output.
pub(super) fn past_null(machine: &Machine<Shown>, letters: usize, mut word: Vec<Class>) -> Vec<Class> {
    let is_null = |state, letter| is_null(machine, state, letter);
    let (mut state, mut ends_in_null) = (StateId::new(0), false);
    for &letter in &word {
        (state, ends_in_null) = (machine.step(state, letter), is_null(state, letter));
    }
    let mut ways = IndexMap::from_iter(ends_in_null.then_some((state, Vec::new())));
    for done in 0.. {
        let Some((&state, way)) = ways.get_index(done) else { break };
        let way = way.clone();
        for letter in Class::all(letters) {
            let longer = [&way[..], &[letter]].concat();
            if !is_null(state, letter) {
                word.extend(longer);
                return word;
            }
            ways.entry(machine.step(state, letter)).or_insert(longer);
        }
    }
    word
}
