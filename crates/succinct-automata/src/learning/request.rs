//! What to learn, from which system, and how.

use succinct_core::{Alphabet, Budget, Letter};
use succinct_formats::{Document, Format, Kind, Output};
use succinct_learn::{Answers, Error, Failure, Renaming, Session, Status};
use succinct_monads::Field;

use super::answer::Answer;
use super::kinds::{Goal, Rounds, learn};
use super::learned::Learned;
use super::system::{System, classes};
use crate::{equivalent, respond};

/// A request to learn a system.
pub struct Learning<'a> {
    system: System<'a>,
    goal: Goal<'a>,
    rounds: Rounds<'a>,
}

impl<'a> Learning<'a> {
    /// The tests that a hypothesis must pass by default.
    pub const DEFAULT_TESTS: u64 = Session::<()>::DEFAULT_TESTS;

    /// The system is a function that runs a word from a fresh start.
    pub fn new(alphabet: Alphabet, system: impl FnMut(&[Letter]) -> Result<Answer, Failure> + 'a) -> Self {
        let rename = Box::new(|output: &Output, by: Renaming| {
            Ok(if let Output::Text(text) = output { Output::Text(by.text(text)) } else { output.clone() })
        });
        Self {
            system: System::new(alphabet, Box::new(system)),
            goal: Goal {
                kind: None,
                field: None,
                format: Format::Json,
                names: Vec::new(),
                rename,
                null: "null",
            },
            rounds: Rounds {
                teacher: None,
                examples: Vec::new(),
                tests: Self::DEFAULT_TESTS,
                seed: 0,
                progress: Box::new(|_| ()),
            },
        }
    }

    /// The system is a known automaton, which is also an exact teacher. `budget` is for each of the teacher's
    /// answers. A Mealy machine answers for each input, and any other automaton for the word.
    pub fn of_target(target: &'a Document, budget: Budget) -> Self {
        let inputs = target.inputs();
        let alphabet = inputs.clone().unwrap_or_else(|| target.alphabet().clone());
        let system = move |word: &[Letter]| {
            let Some(inputs) = &inputs else { return Ok(Answer::One(crate::run(target, word)?)) };
            let outputs = respond(target, &Vec::from_iter(word.iter().map(|&input| inputs.name(input))))?;
            let output = |text: Option<&str>| text.map_or(Output::Null, |text| Output::Text(text.to_owned()));
            Ok(Answer::Many(outputs.into_iter().map(output).collect()))
        };
        let teacher = move |hypothesis: &Document| match equivalent(target, hypothesis, &mut budget.clone()) {
            Ok(difference) => Ok(difference.map(|difference| difference.word().to_vec())),
            Err(crate::Error::Stopped(stop)) => Err(stop.into()),
            Err(error) => Err(error.into()),
        };
        let answers = if target.is_mealy() { Answers::Inputs } else { Answers::Word };
        Self::new(alphabet, system).answers(answers).teacher(teacher)
    }

    /// The kind of the result. By default it is symmetric if there are interchangeable names, and dfa for a Mealy machine.
    /// Otherwise the first answer decides: nfa for true or false, weighted for a number, and dfa for the rest.
    pub fn to(mut self, kind: Kind) -> Self {
        self.goal.kind = Some(kind);
        self
    }

    /// The field of a weighted result. By default it is the rationals.
    pub fn field(mut self, field: Field) -> Self {
        self.goal.field = Some(field);
        self
    }

    /// The format in which the result will be written, as in [`Options::output_format`](crate::Options::output_format).
    pub fn output_format(mut self, format: Format) -> Self {
        self.goal.format = format;
        self
    }

    /// What the system says about a word. By default its first answer shows that.
    pub fn answers(mut self, answers: Answers) -> Self {
        self.system.answers = Some(answers);
        self
    }

    /// Names that occur within the letters, and that the system should treat alike.
    pub fn interchangeable(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.goal.names = names.into_iter().map(Into::into).collect();
        self
    }

    /// What becomes of an output when those names are permuted. By default they are replaced in its text.
    pub fn rename_output(
        mut self,
        rename: impl FnMut(&Output, Renaming) -> Result<Output, Failure> + 'a,
    ) -> Self {
        self.goal.rename = Box::new(rename);
        self
    }

    /// The name of null as an output of a Mealy machine.
    #[doc(hidden)]
    pub fn null_name(mut self, name: &'a str) -> Self {
        self.goal.null = name;
        self
    }

    /// A function from a hypothesis to the letters of a word on which it is wrong, if there is one. Without a teacher,
    /// seeded tests stand in.
    pub fn teacher(
        mut self,
        teacher: impl FnMut(&Document) -> Result<Option<Vec<String>>, Failure> + 'a,
    ) -> Self {
        self.rounds.teacher = Some(Box::new(teacher));
        self
    }

    /// Words to try before any other, such as long ones that random tests would not come upon.
    pub fn examples(mut self, words: &[Vec<Letter>]) -> Self {
        self.rounds.examples = words.iter().map(|word| classes(word)).collect();
        self
    }

    /// Without a teacher, the tests that a hypothesis must pass.
    pub fn tests(mut self, count: u64) -> Self {
        self.rounds.tests = count;
        self
    }

    /// The seed of those tests.
    pub fn seed(mut self, seed: u64) -> Self {
        self.rounds.seed = seed;
        self
    }

    /// Calls the hook with each new hypothesis.
    pub fn progress(mut self, hook: impl FnMut(Status) + 'a) -> Self {
        self.rounds.progress = Box::new(hook);
        self
    }

    /// Asks each word up to this many times, until one answer has most of the votes.
    pub fn repeat(mut self, times: usize) -> Self {
        self.system.repeat = times;
        self
    }

    /// Calls the system at most this often, for queries and tests together.
    pub fn max_queries(mut self, limit: u64) -> Self {
        self.system.max_queries = limit;
        self
    }

    /// The limits on the learner's own work, with the deadline and the interrupt flag. By default only memory is limited.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.system.budget = budget;
        self
    }

    /// The answers of an earlier run. With them, this run takes the same steps, and asks none of those words.
    pub fn remember(mut self, answers: Vec<(Vec<Letter>, Answer)>) -> Self {
        self.system.known = answers;
        self
    }

    /// Hands on each new answer as it comes.
    pub fn on_answer(mut self, listener: impl FnMut(&[Letter], &Answer) -> Result<(), Failure> + 'a) -> Self {
        self.system.listener = Box::new(listener);
        self
    }

    /// Learns until no counterexample is found, or a limit is reached.
    ///
    /// # Errors
    ///
    /// If the system or the teacher fails, answers conflict, or a limit comes before the first hypothesis.
    pub fn run(self) -> Result<Learned, Error> {
        self.run_unreduced().map(Learned::reduced)
    }

    /// The part of [`run`](Self::run) that keeps to this thread.
    #[doc(hidden)]
    pub fn run_unreduced(self) -> Result<Learned, Error> {
        learn(self.system, self.goal, self.rounds)
    }
}
