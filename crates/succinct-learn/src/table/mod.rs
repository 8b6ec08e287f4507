//! One learner for every monad with the pointwise law.
//!
//! The construction makes some leaves generators, and gives each leaf a term. Only generators have edges. In the
//! hypothesis, an edge leads to the term of its leaf.

mod basis;
mod cells;
mod combiners;
pub(crate) mod identity;

use std::marker::PhantomData;

use fastrand::Rng;
use succinct_core::kernel::{HashMap, IndexSet};
use succinct_core::{Class, DistributiveLaw, StateId, SuccinctAutomaton, Value};
use succinct_generators::RowMonad;
use succinct_monads::{Field, Powerset, VectorSpace};

use self::basis::Basis;
use self::cells::{Edge, Table};
use self::combiners::{ByElimination, ByRows, BySets, Combiner, Element, Never};
use self::identity::Identity;
use crate::error::Error;
use crate::learner::{Learner, below, random_length};
use crate::machine::{Machine, Moves};
use crate::oracle::{Answers, Oracle, OutputId};

/// A test takes a letter that leads nowhere only if so many draws gave no other.
const DRAWS_FOR_A_LIVE_LETTER: usize = 8;

/// Learns an automaton of the monad `M`, and gives it as an `H`.
pub struct TableLearner<M: DistributiveLaw, H = SuccinctAutomaton<M>> {
    table: Table,
    /// The rows of the leaves as outputs, unless the table is sparse.
    rows: Vec<Vec<Element<M>>>,
    /// If it is: the output of each leaf, or in a Mealy machine those of its edges.
    outputs: Vec<Vec<OutputId>>,
    basis: Basis<M>,
    letters: usize,
    build: fn(&Self, &Oracle<Element<M>>) -> H,
    hypothesis: PhantomData<H>,
}

impl<M: RowMonad + 'static> TableLearner<M> {
    /// A learner for any monad that can combine rows. The system must not answer [for inputs](Answers::Inputs).
    pub fn new(monad: M) -> Self {
        Self::with(monad.clone(), Box::new(ByRows(monad)), false, Self::succinct)
    }
}

impl TableLearner<Powerset> {
    /// A learner of NFAs.
    pub fn nondeterministic() -> Self {
        Self::with(
            Powerset::NONDETERMINISTIC,
            Box::new(BySets::new(Powerset::NONDETERMINISTIC)),
            false,
            Self::succinct,
        )
    }

    /// A learner of universal automata.
    pub fn universal() -> Self {
        Self::with(Powerset::UNIVERSAL, Box::new(BySets::new(Powerset::UNIVERSAL)), false, Self::succinct)
    }
}

impl TableLearner<VectorSpace> {
    /// A learner of weighted automata. The system's outputs must be elements of the field.
    pub fn weighted(field: Field) -> Self {
        Self::with(VectorSpace::new(field), Box::new(ByElimination::new(field)), false, Self::succinct)
    }
}

impl<O: Value> TableLearner<Identity<O>, Machine<O>> {
    /// A learner of DFAs, Moore machines and Mealy machines.
    pub fn deterministic() -> Self {
        Self::with(Identity::default(), Box::new(Never), true, Self::machine)
    }

    fn machine(&self, oracle: &Oracle<O>) -> Machine<O> {
        let is_mealy = oracle.answers() == Answers::Inputs;
        let row = |edges: &Vec<Edge>| edges.iter().map(|edge| edge.leaf.unwrap_or(0)).collect();
        let next = self.table.edges.iter().map(row).collect();
        Moves { next, outputs: self.outputs.clone(), is_mealy }.with_outputs(oracle)
    }
}

impl<M: DistributiveLaw, H> TableLearner<M, H> {
    fn with(
        monad: M,
        combiner: Box<dyn Combiner<M>>,
        is_sparse: bool,
        build: fn(&Self, &Oracle<Element<M>>) -> H,
    ) -> Self {
        Self {
            table: Table::new(is_sparse),
            rows: Vec::new(),
            outputs: Vec::new(),
            basis: Basis::new(monad, combiner),
            letters: 0,
            build,
            hypothesis: PhantomData,
        }
    }

    fn succinct(&self, _: &Oracle<Element<M>>) -> SuccinctAutomaton<M> {
        let Basis { monad, generators, .. } = &self.basis;
        let places: HashMap<usize, StateId> =
            generators.iter().copied().zip(StateId::all(generators.len())).collect();
        let renumbered = |leaf: usize| monad.map(self.basis.term(leaf), |state| places[&state.index()]);
        let terms = Vec::from_iter((0..self.rows.len()).map(renumbered));
        let mut transitions = Vec::new();
        for &generator in generators {
            let targets = Class::all(self.letters)
                .map(|letter| (letter, terms[self.target(generator, letter)].clone()));
            transitions.extend(targets.map(|(letter, term)| (places[&generator], letter, term)));
        }
        let outputs = generators.iter().map(|&generator| self.rows[generator][0].clone()).collect();
        SuccinctAutomaton::from_sorted(monad.clone(), self.letters, outputs, terms[0].clone(), transitions)
    }

    fn target(&self, generator: usize, letter: Class) -> usize {
        self.table.edges[generator][letter.index()].leaf.expect("each edge of a generator is sifted")
    }

    /// The output of a leaf followed by a suffix, if the system has given it.
    fn known(&self, leaf: usize, suffix: &[Class], oracle: &Oracle<Element<M>>) -> Option<Element<M>> {
        Some(oracle.output(*oracle.peek(&self.table.word(leaf, None, suffix))?.last()?).clone())
    }

    fn ask(
        &self,
        leaf: usize,
        suffix: &[Class],
        oracle: &mut Oracle<Element<M>>,
    ) -> Result<Element<M>, Error> {
        let answer = oracle.ask(&self.table.word(leaf, None, suffix))?;
        Ok(oracle.output(answer[answer.len() - 1]).clone())
    }

    /// Constructs and sifts, until no leaf is added.
    fn close(&mut self, oracle: &mut Oracle<Element<M>>) -> Result<(), Error> {
        let is_mealy = oracle.answers() == Answers::Inputs;
        loop {
            let leaves = self.table.access.len();
            self.rows.resize(leaves, Vec::new());
            for (leaf, row) in self.rows.iter_mut().enumerate().filter(|_| !self.table.is_sparse) {
                row.extend(
                    (row.len()..self.table.columns.len())
                        .map(|column| oracle.output(self.table.cell(leaf, column)).clone()),
                );
            }
            self.basis.construct(&self.rows, &mut oracle.budget)?;
            self.outputs.resize(leaves, Vec::new());
            for &generator in &self.basis.generators {
                for letter in Class::all(self.letters) {
                    self.table.sift(generator, letter, oracle)?;
                    if is_mealy && self.outputs[generator].len() == letter.index() {
                        self.outputs[generator]
                            .extend(oracle.ask(&self.table.word(generator, Some(letter), &[]))?.pop());
                    }
                }
                if self.outputs[generator].is_empty() && self.table.is_sparse && !is_mealy {
                    self.outputs[generator].extend(oracle.ask(&self.table.access[generator])?.pop());
                }
            }
            if self.table.access.len() == leaves {
                return Ok(());
            }
        }
    }

    /// For each prefix of a word, the generators that the hypothesis may be in.
    fn supports(&self, word: &[Class]) -> Vec<IndexSet<usize>> {
        let mut supports = vec![self.basis.support([0])];
        for (place, &letter) in word.iter().enumerate() {
            let leaves = supports[place].iter().map(|&generator| self.target(generator, letter));
            supports.push(self.basis.support(leaves));
        }
        supports
    }

    /// The value of the hypothesis after `word`, where the generators that it may then be in have these values. It is
    /// worked out backwards, so that no term grows with the word.
    fn value(&self, word: &[Class], supports: &[IndexSet<usize>], mut values: Vec<Element<M>>) -> Element<M> {
        let of_leaf = |leaf: usize, support: &IndexSet<usize>, values: &[Element<M>]| {
            self.basis.monad.evaluate(self.basis.term(leaf), |state| {
                values[support.get_index_of(&state.index()).unwrap_or(0)].clone()
            })
        };
        for (place, &letter) in word.iter().enumerate().rev() {
            let earlier = supports[place]
                .iter()
                .map(|&generator| of_leaf(self.target(generator, letter), &supports[place + 1], &values));
            values = earlier.collect();
        }
        of_leaf(0, &supports[0], &values)
    }

    /// The length of the shortest prefix of an answered word on which the hypothesis is wrong.
    fn mistake(&self, word: &[Class], oracle: &Oracle<Element<M>>) -> Option<usize> {
        let answer = oracle.peek(word)?;
        if self.table.is_sparse {
            return self.mistake_of_machine(word, &answer, oracle.answers());
        }
        let supports = self.supports(word);
        let predicted = |length: usize| {
            let outputs =
                Vec::from_iter(supports[length].iter().map(|&generator| self.rows[generator][0].clone()));
            let decided = self.basis.combiner.decisive().filter(|own| outputs.contains(own));
            decided.unwrap_or_else(|| self.value(&word[..length], &supports, outputs))
        };
        let mut lengths = (word.len() + 1 - answer.len()..).zip(answer);
        lengths.find(|&(length, id)| predicted(length) != *oracle.output(id)).map(|(length, _)| length)
    }

    /// The same where each leaf is a state.
    fn mistake_of_machine(&self, word: &[Class], answer: &[OutputId], answers: Answers) -> Option<usize> {
        let first = word.len() + 1 - answer.len();
        let mut state = 0;
        (0..=word.len()).find(|&length| {
            let (source, letter) = (state, word[..length].last());
            state = letter.map_or(0, |&letter| self.target(source, letter));
            let output = || match letter.filter(|_| answers == Answers::Inputs) {
                Some(letter) => self.outputs[source][letter.index()],
                None => self.outputs[state][0],
            };
            length >= first && output() != answer[length - first]
        })
    }

    /// What the system gives for each generator followed by a suffix. Once one gives an output that decides every
    /// term, the others are taken to give it too.
    fn answers(
        &self,
        generators: &IndexSet<usize>,
        suffix: &[Class],
        oracle: &mut Oracle<Element<M>>,
    ) -> Result<Vec<Element<M>>, Error> {
        let decisive = self.basis.combiner.decisive();
        let mut is_decided =
            decisive.is_some() && generators.iter().any(|&own| self.known(own, suffix, oracle) == decisive);
        let mut values = Vec::new();
        for &generator in generators {
            if !is_decided {
                values.push(self.ask(generator, suffix, oracle)?);
                is_decided = values.last() == decisive.as_ref();
            }
        }
        Ok(decisive.filter(|_| is_decided).map_or(values, |decisive| vec![decisive; generators.len()]))
    }

    /// Adds a leaf or a column, or completes a row, for a word on which the hypothesis is wrong.
    fn analyze(&mut self, word: &[Class], oracle: &mut Oracle<Element<M>>) -> Result<(), Error> {
        let truth = self.ask(0, word, oracle)?;
        let supports = self.supports(word);
        // The hypothesis reads so many letters, and the system the rest.
        let is_right = |place: usize, oracle: &mut Oracle<Element<M>>| {
            let values = self.answers(&supports[place], &word[place..], oracle)?;
            Ok::<bool, Error>(self.value(&word[..place], &supports, values) == truth)
        };
        if !is_right(0, oracle)? {
            return self.table.column(word, oracle).map(drop);
        }
        // The output of a Mealy machine's last letter is that of an edge, which is known.
        let (mut right, mut wrong) = (0, word.len() - usize::from(oracle.answers() == Answers::Inputs));
        while wrong - right > 1 {
            let middle = (right + wrong) / 2;
            if is_right(middle, oracle)? { right = middle } else { wrong = middle }
        }
        let (letter, suffix) = (word[right], &word[wrong..]);
        let (generator, real) = self.culprit(&supports[right], letter, suffix, oracle)?;
        match self.ask(self.target(generator, letter), suffix, oracle)? == real {
            // The edge has the right leaf, and that has the wrong term.
            true => self.table.column(suffix, oracle).map(drop),
            false => self.table.separate(generator, letter, suffix, oracle),
        }
    }

    /// A generator whose edge mispredicts a suffix, and what the system gives there.
    fn culprit(
        &self,
        generators: &IndexSet<usize>,
        letter: Class,
        suffix: &[Class],
        oracle: &mut Oracle<Element<M>>,
    ) -> Result<(usize, Element<M>), Error> {
        let longer = [&[letter], suffix].concat();
        let support = |generator: usize| self.basis.support([self.target(generator, letter)]);
        // Those first for which the answer that decides is in already.
        let decisive = self.basis.combiner.decisive();
        let is_suspect = |generator: usize| {
            self.known(generator, &longer, oracle) == decisive
                || support(generator).iter().any(|&next| self.known(next, suffix, oracle) == decisive)
        };
        let mut order = Vec::from_iter(generators.iter().copied());
        order.sort_by_cached_key(|&generator| decisive.is_some() && !is_suspect(generator));
        for generator in order {
            let (real, support) = (self.ask(generator, &longer, oracle)?, support(generator));
            let values = self.answers(&support, suffix, oracle)?;
            let value = |state: StateId| values[support.get_index_of(&state.index()).unwrap_or(0)].clone();
            if self.basis.monad.evaluate(self.basis.term(self.target(generator, letter)), value) != real {
                return Ok((generator, real));
            }
        }
        Err(Error::Unsuitable("the monad's algebra does not keep its laws".to_owned()))
    }
}

impl<M: DistributiveLaw, H> Learner<Element<M>> for TableLearner<M, H> {
    type Hypothesis = H;

    fn start(&mut self, oracle: &mut Oracle<Element<M>>) -> Result<(), Error> {
        self.letters = oracle.alphabet().len();
        if oracle.answers() != Answers::Inputs {
            self.table.column(&[], oracle)?;
        } else if !self.table.is_sparse {
            return Err(Error::Unsuitable(
                "only a deterministic learner takes an output for each input".to_owned(),
            ));
        }
        if self.table.access.is_empty() {
            self.table.add_leaf(Vec::new(), &mut Vec::new(), oracle)?;
        }
        self.close(oracle)
    }

    fn state_count(&self) -> usize {
        self.basis.generators.len()
    }

    fn hypothesis(&self, oracle: &Oracle<Element<M>>) -> H {
        (self.build)(self, oracle)
    }

    fn refine(&mut self, word: &[Class], oracle: &mut Oracle<Element<M>>) -> Result<bool, Error> {
        oracle.admit(word)?;
        if self.rows.is_empty() {
            self.start(oracle)?;
        }
        oracle.ask(word)?;
        let mut was_wrong = false;
        while let Some(length) = self.mistake(word, oracle) {
            was_wrong = true;
            self.analyze(&word[..length], oracle)?;
            self.close(oracle)?;
        }
        Ok(was_wrong)
    }

    fn is_wrong_on(&self, word: &[Class], oracle: &Oracle<Element<M>>) -> bool {
        self.mistake(word, oracle).is_some()
    }

    fn test_word(&self, seed: u64) -> Vec<Class> {
        let rng = &mut Rng::with_seed(seed);
        let generators = &self.basis.generators;
        let mut state = (!generators.is_empty()).then(|| generators[below(generators.len(), rng)]);
        let mut word = state.map_or(Vec::new(), |state| self.table.access[state].clone());
        let mut leaf = 0;
        for _ in 0..if self.letters == 0 { 0 } else { random_length(rng) } {
            let (mut letter, mut onward) = (Class::new(0), Vec::new());
            for _ in 0..1 + below(DRAWS_FOR_A_LIVE_LETTER, rng) {
                if onward.is_empty() {
                    letter = Class::new(below(self.letters, rng));
                    leaf = state.map_or(leaf, |state| self.target(state, letter));
                    self.basis.monad.for_each_state(self.basis.term(leaf), |next| onward.push(next.index()));
                }
            }
            word.push(letter);
            state = (!onward.is_empty()).then(|| onward[below(onward.len(), rng)]);
        }
        let suffixes = Vec::from_iter(self.table.separators(leaf, below(self.rows.len(), rng)));
        word.extend(
            (!suffixes.is_empty()).then(|| suffixes[below(suffixes.len(), rng)]).into_iter().flatten(),
        );
        word
    }
}
