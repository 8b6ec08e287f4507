//! The system, behind a tree of all its answers.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet};
use succinct_core::{Alphabet, Budget, Class, Value};

use crate::error::{Error, Failure};

/// What a system says about a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answers {
    /// One output.
    #[default]
    Word,
    /// One output for each prefix, the empty one first.
    Prefixes,
    /// One output for each letter, as a Mealy machine gives.
    Inputs,
}

impl Answers {
    /// Every way to answer.
    pub const ALL: &[Self] = &[Self::Word, Self::Prefixes, Self::Inputs];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::Prefixes => "prefixes",
            Self::Inputs => "inputs",
        }
    }

    /// How many outputs a word of this length gets. They are those of its longest prefixes.
    pub fn count(self, length: usize) -> usize {
        match self {
            Self::Word => 1,
            Self::Prefixes => length + 1,
            Self::Inputs => length,
        }
    }
}

/// The number of an output.
pub(crate) type OutputId = u32;

/// A word in the tree.
#[derive(Clone, Copy)]
struct Node {
    /// The word without its last letter, and that letter.
    parent: u32,
    letter: Class,
    /// The output, and the query that gave it.
    answer: Option<(OutputId, u32)>,
    /// Whether the learner has been told. Answers of an earlier run are told only when they are asked for, so that
    /// a run that resumes takes the same steps.
    is_told: bool,
}

type System<'a, O> = dyn FnMut(&[Class]) -> Result<Vec<O>, Failure> + 'a;
type Listener<'a, O> = dyn FnMut(&[Class], &[O]) -> Result<(), Failure> + 'a;

/// A system that is asked about no word twice. Each query starts it afresh.
pub struct Oracle<'a, O> {
    alphabet: Alphabet,
    answers: Answers,
    system: Box<System<'a, O>>,
    listener: Option<Box<Listener<'a, O>>>,
    repeat: usize,
    limit: u64,
    pub(crate) budget: Budget,
    pub(crate) outputs: IndexSet<O>,
    nodes: Vec<Node>,
    children: HashMap<(u32, Class), u32>,
    /// The words that the learner has been told about.
    told: Vec<u32>,
    /// The calls of the system, and the letters that they had.
    calls: u64,
    symbols: u64,
}

impl<'a, O: Value> Oracle<'a, O> {
    /// The system is a function from a word to its outputs, as `answers` says. Letter `i` is class `i`.
    pub fn new(
        alphabet: Alphabet,
        answers: Answers,
        system: impl FnMut(&[Class]) -> Result<Vec<O>, Failure> + 'a,
    ) -> Self {
        Self {
            alphabet: alphabet.grouped_by(|letter| letter),
            answers,
            system: Box::new(system),
            listener: None,
            repeat: 1,
            limit: u64::MAX,
            budget: Budget::default().with_work(u64::MAX),
            outputs: IndexSet::default(),
            nodes: vec![Node {
                parent: 0,
                letter: Class::new(0),
                answer: None,
                is_told: answers == Answers::Inputs,
            }],
            children: HashMap::default(),
            told: Vec::new(),
            calls: 0,
            symbols: 0,
        }
    }

    /// Asks each word up to this many times, until one answer has most of the votes.
    pub fn repeat(mut self, times: usize) -> Self {
        self.repeat = times.max(1);
        self
    }

    /// Calls the system at most this often, for queries and tests together.
    pub fn max_queries(mut self, limit: u64) -> Self {
        self.limit = limit;
        self
    }

    /// The budget of the learner's own work. By default only its memory is limited.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Hands on each new answer as it comes, for a later run to [`remember`](Self::remember).
    pub fn on_answer(mut self, listener: impl FnMut(&[Class], &[O]) -> Result<(), Failure> + 'a) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// The letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// What the system says about a word.
    pub fn answers(&self) -> Answers {
        self.answers
    }

    /// How often the system was called.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// The letters of all those calls.
    pub fn symbols(&self) -> u64 {
        self.symbols
    }

    pub(crate) fn spell(&self, word: &[Class]) -> Vec<String> {
        self.alphabet.spell(word).into_iter().map(String::from).collect()
    }

    pub(crate) fn admit(&self, word: &[Class]) -> Result<(), Error> {
        let foreign = word.iter().find(|letter| letter.index() >= self.alphabet.len());
        foreign.map_or(Ok(()), |letter| Err(Error::UnknownLetter(letter.index())))
    }

    /// Takes in an answer that the system gave earlier.
    ///
    /// # Errors
    ///
    /// If it is no answer to such a word, or conflicts with another.
    pub fn remember(&mut self, word: &[Class], outputs: &[O]) -> Result<(), Error> {
        self.admit(word)?;
        self.store(word, outputs, &mut self.path(word))
    }

    /// Completes the word's path, and notes the outputs on it.
    fn store(&mut self, word: &[Class], outputs: &[O], path: &mut Vec<u32>) -> Result<(), Error> {
        let expected = self.answers.count(word.len());
        if outputs.len() != expected {
            let fault = format!("the answer has {} outputs, and should have {expected}", outputs.len());
            return Err(Error::System(self.spell(word), fault.into()));
        }
        for &letter in &word[path.len() - 1..] {
            let parent = path[path.len() - 1];
            path.push(self.nodes.len() as u32);
            self.children.insert((parent, letter), self.nodes.len() as u32);
            self.nodes.push(Node { parent, letter, answer: None, is_told: false });
        }
        let (query, answered) = (path[word.len()], &path[path.len() - expected..]);
        for (&node, output) in answered.iter().zip(outputs) {
            if let Some((_, other)) =
                self.nodes[node as usize].answer.filter(|&(id, _)| self.output(id) != output)
            {
                let other = self.word_of(other);
                let earlier = Vec::from_iter(
                    self.ids(&self.path(&other)).into_iter().map(|id| self.output(id).clone()),
                );
                return Err(self.conflict([(&other, &earlier), (word, outputs)]));
            }
        }
        for (&node, output) in answered.iter().zip(outputs) {
            self.nodes[node as usize].answer.get_or_insert_with(|| {
                let known = self.outputs.get_index_of(output);
                (known.unwrap_or_else(|| self.outputs.insert_full(output.clone()).0) as OutputId, query)
            });
        }
        Ok(())
    }

    fn conflict(&self, traces: [(&[Class], &[O]); 2]) -> Error {
        Error::Conflict(Box::new(traces.map(|(word, outputs)| (self.spell(word), format!("{outputs:?}")))))
    }

    pub(crate) fn output(&self, id: OutputId) -> &O {
        &self.outputs[id as usize]
    }

    fn word_of(&self, node: u32) -> Vec<Class> {
        let nodes = std::iter::successors(Some(node), |&node| Some(self.nodes[node as usize].parent));
        let mut word =
            Vec::from_iter(nodes.take_while(|&node| node != 0).map(|node| self.nodes[node as usize].letter));
        word.reverse();
        word
    }

    /// The nodes of a word's prefixes, as far as the tree has them.
    fn path(&self, word: &[Class]) -> Vec<u32> {
        let mut letters = word.iter();
        let mut path = Vec::with_capacity(word.len() + 1);
        path.extend(std::iter::successors(Some(0), |&node| {
            self.children.get(&(node, *letters.next()?)).copied()
        }));
        path
    }

    /// The outputs of the answer to the word with this path.
    fn ids(&self, path: &[u32]) -> Vec<OutputId> {
        let answered = &path[path.len() - self.answers.count(path.len() - 1)..];
        answered.iter().map(|&node| self.nodes[node as usize].answer.unwrap_or_default().0).collect()
    }

    /// The answer to a word, if the learner has been told it.
    pub(crate) fn peek(&self, word: &[Class]) -> Option<Vec<OutputId>> {
        let path = self.path(word);
        path.get(word.len()).filter(|&&node| self.nodes[node as usize].is_told).map(|_| self.ids(&path))
    }

    /// The words that the learner has been told about, but for prefixes that came with them.
    pub(crate) fn told_words(&self) -> impl ExactSizeIterator<Item = Vec<Class>> {
        self.told.iter().map(|&node| self.word_of(node))
    }

    /// The answer to a word. The system is called only if no earlier answer has it.
    ///
    /// # Errors
    ///
    /// If the system fails, its answers conflict, or a limit is reached.
    pub fn query(&mut self, word: &[Class]) -> Result<Vec<O>, Error> {
        self.admit(word)?;
        Ok(self.ask(word)?.into_iter().map(|id| self.output(id).clone()).collect())
    }

    /// The same, by the numbers of the outputs.
    pub(crate) fn ask(&mut self, word: &[Class]) -> Result<Vec<OutputId>, Error> {
        self.budget.spend(100 + 20 * word.len())?;
        let mut path = self.path(word);
        if path.get(word.len()).is_none_or(|&node| {
            !self.nodes[node as usize].is_told && self.nodes[node as usize].answer.is_none()
        }) {
            self.budget.hold(40 * self.nodes.len())?;
            let outputs = self.vote(word)?;
            self.store(word, &outputs, &mut path)?;
            self.listener
                .as_mut()
                .map_or(Ok(()), |listener| listener(word, &outputs))
                .map_err(Error::Callback)?;
        }
        if !self.nodes[path[word.len()] as usize].is_told {
            self.told.push(path[word.len()]);
            for &node in &path[path.len() - self.answers.count(word.len())..] {
                self.nodes[node as usize].is_told = true;
            }
        }
        Ok(self.ids(&path))
    }

    fn vote(&mut self, word: &[Class]) -> Result<Vec<O>, Error> {
        if self.repeat == 1 {
            return self.call(word);
        }
        let mut votes: IndexMap<Vec<O>, usize> = IndexMap::default();
        for _ in 0..self.repeat {
            let outputs = self.call(word)?;
            let count = votes.entry(outputs.clone()).or_default();
            *count += 1;
            if 2 * *count > self.repeat {
                return Ok(outputs);
            }
        }
        let answers = Vec::from_iter(votes.keys());
        Err(self.conflict([(word, answers[0]), (word, answers[1])]))
    }

    fn call(&mut self, word: &[Class]) -> Result<Vec<O>, Error> {
        self.budget.outside_stop().map_or(Ok(()), Err)?;
        if self.calls >= self.limit {
            return Err(Error::QueryLimit);
        }
        self.calls += 1;
        self.symbols += word.len() as u64;
        let answer = (self.system)(word);
        answer.map_err(|failure| {
            Error::of(failure, &self.budget, |failure| Error::System(self.spell(word), failure))
        })
    }
}
