//! The system with its earlier answers, from which oracles for any type of output are made.

use std::cell::RefCell;
use std::rc::Rc;

use succinct_core::{Alphabet, Budget, Class, Letter, Stop, Value};
use succinct_formats::Output;
use succinct_learn::{Answers, Error, Failure, Oracle};

use super::answer::{Answer, Shown, shown};

type Ask<'a> = dyn FnMut(&[Letter]) -> Result<Answer, Failure> + 'a;
type Listener<'a> = dyn FnMut(&[Letter], &Answer) -> Result<(), Failure> + 'a;

pub(super) struct System<'a> {
    /// Each letter is a class of its own.
    pub(super) alphabet: Alphabet,
    ask: Box<Ask<'a>>,
    pub(super) listener: Box<Listener<'a>>,
    pub(super) known: Vec<(Vec<Letter>, Answer)>,
    pub(super) answers: Option<Answers>,
    pub(super) repeat: usize,
    pub(super) max_queries: u64,
    pub(super) budget: Budget,
    /// The first answer, if it was needed to see how the system answers. The next call takes it.
    pending: Option<Answer>,
    /// The calls that the probe took, and their letters.
    pub(super) probed: (u64, u64),
}

fn letters(word: &[Class]) -> Vec<Letter> {
    word.iter().map(|class| Letter::new(class.index())).collect()
}

pub(super) fn classes(word: &[Letter]) -> Vec<Class> {
    word.iter().map(|letter| Class::new(letter.index())).collect()
}

impl<'a> System<'a> {
    pub(super) fn new(alphabet: Alphabet, ask: Box<Ask<'a>>) -> Self {
        Self {
            alphabet: alphabet.grouped_by(|letter| letter),
            ask,
            listener: Box::new(|_, _| Ok(())),
            known: Vec::new(),
            answers: None,
            repeat: 1,
            max_queries: u64::MAX,
            budget: Budget::default().with_work(u64::MAX),
            pending: None,
            probed: (0, 0),
        }
    }

    fn spell(&self, word: &[Class]) -> Vec<String> {
        self.alphabet.spell(word).into_iter().map(String::from).collect()
    }

    /// The answer to the first letter. Unless that was given, it also settles how the system answers.
    pub(super) fn probe(&mut self) -> Result<Vec<Shown>, Error> {
        let word = Vec::from_iter(Class::all(self.alphabet.len().min(1)));
        let earlier = self.known.first().map(|(word, answer)| answer.style(word.len()));
        self.answers = self.answers.or(earlier);
        if self.answers.is_none() && self.max_queries > 0 {
            let answer = (self.ask)(&letters(&word)).map_err(|failure| match failure.downcast::<Stop>() {
                Ok(stop) => Error::Stopped(*stop),
                Err(failure) => Error::System(self.spell(&word), failure),
            })?;
            self.answers = Some(answer.style(word.len()));
            self.pending = Some(answer);
        }
        let is_whole = self.answers == Some(Answers::Word);
        let mut oracle = self.oracle(shown)?;
        let outputs = oracle.query(&word)?;
        let probed = (oracle.calls(), oracle.symbols());
        drop(oracle);
        self.probed = probed;
        let plain = Vec::from_iter(outputs.iter().map(|output| output.0.clone()));
        self.known.push((
            letters(&word),
            if is_whole { Answer::One(plain[0].clone()) } else { Answer::Many(plain) },
        ));
        Ok(outputs)
    }

    /// An oracle for the outputs that `convert` makes of the system's. The listener hears the system's own.
    pub(super) fn oracle<'b, O: Value>(
        &'b mut self,
        convert: impl Fn(&Output) -> Result<O, Failure> + Copy + 'b,
    ) -> Result<Oracle<'b, O>, Error> {
        let answers = self.answers.unwrap_or_default();
        let outputs = move |answer: &Answer| match (answer, answers) {
            (Answer::One(_), Answers::Prefixes | Answers::Inputs) => Err("expected a list of outputs".into()),
            (Answer::Many(_), Answers::Word) => Err("expected one output, and not a list".into()),
            _ => answer.outputs().iter().map(convert).collect::<Result<Vec<O>, Failure>>(),
        };
        let Self { ask, listener, pending, .. } = self;
        // A vote ends on the answer that wins it.
        let last = Rc::new(RefCell::new(Answer::Many(Vec::new())));
        let heard = last.clone();
        let system = move |word: &[Class]| {
            *last.borrow_mut() = pending.take().map_or_else(|| ask(&letters(word)), Ok)?;
            outputs(&last.borrow())
        };
        let mut oracle = Oracle::new(self.alphabet.clone(), answers, system)
            .repeat(self.repeat)
            .max_queries(self.max_queries - self.probed.0)
            .budget(self.budget.clone())
            .on_answer(move |word, _| listener(&letters(word), &heard.borrow()));
        for (word, answer) in &self.known {
            let names = || word.iter().filter_map(|letter| self.alphabet.names().nth(letter.index()));
            let unfit = |failure| Error::System(names().map(String::from).collect(), failure);
            oracle.remember(&classes(word), &outputs(answer).map_err(unfit)?)?;
        }
        Ok(oracle)
    }
}
