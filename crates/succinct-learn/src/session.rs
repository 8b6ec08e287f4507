//! The rounds of learning: a hypothesis, a word on which it is wrong, a better hypothesis.

use succinct_core::kernel::mix;
use succinct_core::{Class, Stop, Value};

use crate::error::{Error, Failure};
use crate::learner::Learner;
use crate::oracle::Oracle;

/// A test that was asked before does not count. There are at most so many draws for each one that should.
const DRAWS_PER_TEST: u64 = 3;

/// Why learning ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The teacher found no word on which the hypothesis is wrong.
    Approved,
    /// The hypothesis passed this many tests, and agrees with every answer so far. It may still be wrong.
    Passed(u64),
    /// The system has been asked as often as it may be.
    QueryLimit,
    /// The budget ended.
    Stopped(Stop),
}

/// How far learning has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The states of the last hypothesis.
    pub states: usize,
    /// The calls of the system for the learner.
    pub queries: u64,
    /// Those for tests and examples.
    pub tests: u64,
    /// The letters of both.
    pub symbols: u64,
    /// The hypotheses that were put to the teacher or to the tests.
    pub rounds: u64,
}

/// The last hypothesis.
#[derive(Clone, Debug)]
pub struct Learned<H> {
    hypothesis: H,
    status: Status,
    ending: Ending,
}

impl<H> Learned<H> {
    /// The hypothesis.
    pub fn hypothesis(&self) -> &H {
        &self.hypothesis
    }

    /// The hypothesis.
    pub fn into_hypothesis(self) -> H {
        self.hypothesis
    }

    /// What it took.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why it is the last.
    pub fn ending(&self) -> Ending {
        self.ending
    }
}

type Teacher<'a, H> = dyn FnMut(&H) -> Result<Option<Vec<Class>>, Failure> + 'a;

/// Drives a learner whose hypotheses are of the type `H`.
pub struct Session<'a, H> {
    teacher: Option<Box<Teacher<'a, H>>>,
    examples: Vec<Vec<Class>>,
    tests: u64,
    seed: u64,
    progress: Box<dyn FnMut(Status) + 'a>,
    status: Status,
    last: Option<H>,
}

impl<H> Default for Session<'_, H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, H> Session<'a, H> {
    /// The tests that a hypothesis must pass by default.
    pub const DEFAULT_TESTS: u64 = 2000;

    /// A session with seeded tests in place of a teacher.
    pub fn new() -> Self {
        let (progress, status) = (Box::new(|_| ()), Status::default());
        Self {
            teacher: None,
            examples: Vec::new(),
            tests: Self::DEFAULT_TESTS,
            seed: 0,
            progress,
            status,
            last: None,
        }
    }

    /// A function from a hypothesis to a word on which it is wrong, if there is one.
    pub fn teacher(mut self, teacher: impl FnMut(&H) -> Result<Option<Vec<Class>>, Failure> + 'a) -> Self {
        self.teacher = Some(Box::new(teacher));
        self
    }

    /// Words to try before any other, such as long ones that random tests would not come upon.
    pub fn examples(mut self, words: Vec<Vec<Class>>) -> Self {
        self.examples = words;
        self
    }

    /// Without a teacher, the tests that a hypothesis must pass.
    pub fn tests(mut self, count: u64) -> Self {
        self.tests = count;
        self
    }

    /// The seed of those tests.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Calls the hook with each new hypothesis.
    pub fn progress(mut self, hook: impl FnMut(Status) + 'a) -> Self {
        self.progress = Box::new(hook);
        self
    }

    /// Learns until no counterexample is found, or a limit is reached.
    ///
    /// # Errors
    ///
    /// If the system or the teacher fails, answers conflict, or a limit comes before the first hypothesis.
    pub fn run<O: Value>(
        mut self,
        learner: &mut impl Learner<O, Hypothesis = H>,
        oracle: &mut Oracle<O>,
    ) -> Result<Learned<H>, Error> {
        let ending = self.rounds(learner, oracle);
        self.count(oracle);
        let (hypothesis, ending) = match (self.last, ending) {
            (Some(last), Ok(ending)) => (last, ending),
            (Some(last), Err(Error::QueryLimit)) => (last, Ending::QueryLimit),
            (Some(last), Err(Error::Stopped(stop))) => (last, Ending::Stopped(stop)),
            (_, ending) => return Err(ending.err().unwrap_or(Error::QueryLimit)),
        };
        Ok(Learned { hypothesis, status: self.status, ending })
    }

    fn count<O: Value>(&mut self, oracle: &Oracle<O>) {
        (self.status.queries, self.status.symbols) = (oracle.calls() - self.status.tests, oracle.symbols());
    }

    fn rounds<O: Value>(
        &mut self,
        learner: &mut impl Learner<O, Hypothesis = H>,
        oracle: &mut Oracle<O>,
    ) -> Result<Ending, Error> {
        self.examples.iter().try_for_each(|word| oracle.admit(word))?;
        learner.start(oracle)?;
        // A hypothesis can be wrong again where an earlier one was. Finding that out costs no query.
        let mut known = Vec::new();
        let mut examples = std::mem::take(&mut self.examples).into_iter();
        loop {
            while let Some(word) = known.iter().find(|word: &&Vec<Class>| learner.is_wrong_on(word, oracle)) {
                learner.refine(word, oracle)?;
            }
            self.status.states = learner.state_count();
            self.count(oracle);
            (self.progress)(self.status);
            self.last = Some(learner.hypothesis(oracle));
            let mut found = None;
            while found.is_none()
                && let Some(example) = examples.next()
            {
                self.test(&example, oracle)?;
                found = learner.is_wrong_on(&example, oracle).then(|| example.clone());
                known.push(example);
            }
            let word = match found {
                Some(word) => word,
                None => match self.counterexample(learner, oracle)? {
                    Sought::Wrong(word) => word,
                    Sought::Done(ending) => return Ok(ending),
                },
            };
            if !learner.refine(&word, oracle)? {
                return Err(Error::NoCounterexample(oracle.spell(&word)));
            }
            known.push(word);
        }
    }

    fn test<O: Value>(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<(), Error> {
        let before = oracle.calls();
        let answer = oracle.ask(word);
        self.status.tests += oracle.calls() - before;
        answer.map(drop)
    }

    fn counterexample<O: Value>(
        &mut self,
        learner: &impl Learner<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<Sought, Error> {
        self.status.rounds += 1;
        if let Some((teacher, hypothesis)) = self.teacher.as_mut().zip(self.last.as_ref()) {
            let stop = |failure| Error::of(failure, &oracle.budget, Error::Callback);
            return Ok(teacher(hypothesis)
                .map_err(stop)?
                .map_or(Sought::Done(Ending::Approved), Sought::Wrong));
        }
        if let Some(word) =
            oracle.told_words().filter(|word| learner.is_wrong_on(word, oracle)).min_by_key(Vec::len)
        {
            return Ok(Sought::Wrong(word));
        }
        let mut passed = 0;
        for draw in 0..self.tests.saturating_mul(DRAWS_PER_TEST) {
            let word = learner.test_word(mix(mix(mix(self.seed) ^ self.status.rounds) ^ draw));
            if passed == self.tests {
                break;
            }
            passed += u64::from(oracle.peek(&word).is_none());
            self.test(&word, oracle)?;
            if learner.is_wrong_on(&word, oracle) {
                return Ok(Sought::Wrong(word));
            }
        }
        Ok(Sought::Done(Ending::Passed(passed)))
    }
}

enum Sought {
    Wrong(Vec<Class>),
    Done(Ending),
}
