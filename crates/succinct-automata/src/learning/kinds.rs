//! The learner for each kind, and its rounds.

use succinct_core::{Alphabet, Class, SuccinctAutomaton, Value};
use succinct_formats::{Automaton, Document, Format, Kind, Output};
use succinct_learn::{
    Answers, Error, Failure, Learner, Machine, Names, Oracle, Renaming, Session, Status, SymmetricLearner,
    TableLearner,
};
use succinct_monads::{Field, Formulas, Powerset};

use super::answer::{Answer, Shown, shown, verdict, weight};
use super::documents::{Table, past_null, unsuitable};
use super::learned::Learned;
use super::system::System;
use crate::Options;

type Teacher<'a> = dyn FnMut(&Document) -> Result<Option<Vec<String>>, Failure> + 'a;
type Rename<'a> = dyn FnMut(&Output, Renaming) -> Result<Output, Failure> + 'a;

/// What is to be learned.
pub(super) struct Goal<'a> {
    pub(super) kind: Option<Kind>,
    pub(super) field: Option<Field>,
    pub(super) format: Format,
    pub(super) names: Vec<String>,
    pub(super) rename: Box<Rename<'a>>,
    pub(super) null: &'a str,
}

/// Where counterexamples come from.
pub(super) struct Rounds<'a> {
    pub(super) teacher: Option<Box<Teacher<'a>>>,
    pub(super) examples: Vec<Vec<Class>>,
    pub(super) tests: u64,
    pub(super) seed: u64,
    pub(super) progress: Box<dyn FnMut(Status) + 'a>,
}

/// The letters of a teacher's word. For a Mealy machine that may be a trace.
fn counterexample(alphabet: &Alphabet, names: &[String], is_mealy: bool) -> Result<Vec<Class>, Failure> {
    let class = |name: &String| {
        let input = || alphabet.letter(name.split_once('/').filter(|_| is_mealy)?.0);
        let letter = alphabet.letter(name).or_else(input);
        let letter =
            letter.ok_or_else(|| format!("the teacher's word has `{name}`, which is not in the alphabet"))?;
        Ok(alphabet.class_of(letter))
    };
    names.iter().map(class).collect()
}

impl Rounds<'_> {
    /// The last hypothesis, as it is and as a document. `complete` makes a counterexample of the teacher's word.
    fn run<O: Value, H>(
        self,
        learner: &mut impl Learner<O, Hypothesis = H>,
        mut oracle: Oracle<O>,
        document: impl Fn(&H, &Alphabet) -> Result<Document, Error>,
        complete: impl Fn(&H, usize, Vec<Class>) -> Vec<Class>,
    ) -> Result<(Learned, H), Error> {
        let alphabet = oracle.alphabet().clone();
        let mut session =
            Session::new().examples(self.examples).tests(self.tests).seed(self.seed).progress(self.progress);
        if let Some(mut teacher) = self.teacher {
            let (alphabet, document) = (&alphabet, &document);
            session = session.teacher(move |hypothesis| {
                let shown = document(hypothesis, alphabet)?;
                let Some(names) = teacher(&shown)? else { return Ok(None) };
                Ok(Some(complete(
                    hypothesis,
                    alphabet.len(),
                    counterexample(alphabet, &names, shown.is_mealy())?,
                )))
            });
        }
        let last = session.run(learner, &mut oracle)?;
        let learned = Learned {
            hypothesis: document(last.hypothesis(), &alphabet)?,
            options: Options::default(),
            reduction: None,
            status: last.status(),
            ending: last.ending(),
            notes: Vec::new(),
        };
        Ok((learned, last.into_hypothesis()))
    }

    fn succinct<O: Value, H: Clone>(
        self,
        mut learner: impl Learner<O, Hypothesis = H>,
        oracle: Oracle<O>,
        automaton: impl Fn(H) -> Automaton,
    ) -> Result<Learned, Error> {
        let document = |hypothesis: &H, alphabet: &Alphabet| {
            Document::new(alphabet.clone(), automaton(hypothesis.clone())).map_err(unsuitable)
        };
        Ok(self.run(&mut learner, oracle, document, |_, _, word| word)?.0)
    }
}

fn sets(automaton: SuccinctAutomaton<Powerset>) -> Automaton {
    let nfa = Powerset::flatten(&automaton);
    if *automaton.monad() == Powerset::UNIVERSAL { Automaton::Universal(nfa) } else { Automaton::Nfa(nfa) }
}

/// The last hypothesis, and the options that give it its final form.
pub(super) fn learn(mut system: System, mut goal: Goal, rounds: Rounds) -> Result<Learned, Error> {
    let names = (!goal.names.is_empty()).then(|| Names::new(&system.alphabet, &goal.names)).transpose()?;
    if goal.field.is_some() && goal.kind.is_some_and(|kind| !kind.has_field()) {
        return Err(unsuitable("a field goes with the kind weighted"));
    }
    let given = goal.kind.or(goal.field.map(|_| Kind::Weighted));

    let is_deterministic = names.is_some() || system.answers == Some(Answers::Inputs);
    let needs_probe = system.answers.is_none() || given.is_none() && !is_deterministic;
    let first = if needs_probe { system.probe()? } else { Vec::new() };
    let is_mealy = system.answers == Some(Answers::Inputs);
    if let Some(input) = system.alphabet.names().find(|name| is_mealy && name.contains('/') && *name != "/") {
        return Err(unsuitable(format!(
            "the input `{input}` has a slash, which parts an input from its output"
        )));
    }
    let kind = given.unwrap_or_else(|| match names {
        Some(_) if goal.format.holds_every_kind() => Kind::Symmetric,
        None if !is_mealy => Answer::kind(&first),
        _ => Kind::Dfa,
    });
    let (field, null) = (goal.field.unwrap_or(Field::RATIONAL), goal.null);
    let table =
        |machine: &Machine<Shown>, alphabet: &Alphabet| Table::new(machine, alphabet, null).document();
    let mut learned = match (names, kind) {
        (Some(names), _) => {
            let mut learner =
                SymmetricLearner::new(names, |output: &Shown, by| (goal.rename)(&output.0, by).map(Shown));
            let (learned, machine) = rounds.run(&mut learner, system.oracle(shown)?, table, past_null)?;
            with_group(learned, Table::new(&machine, &system.alphabet, null), &mut learner, kind)?
        }
        _ if is_mealy || kind.is_machine() => {
            rounds.run(&mut TableLearner::deterministic(), system.oracle(shown)?, table, past_null)?.0
        }
        (_, Kind::Nfa) => rounds.succinct(TableLearner::nondeterministic(), system.oracle(verdict)?, sets)?,
        (_, Kind::Universal) => rounds.succinct(TableLearner::universal(), system.oracle(verdict)?, sets)?,
        (_, Kind::Weighted) => {
            let oracle = system.oracle(move |output| weight(output, field))?;
            rounds.succinct(TableLearner::weighted(field), oracle, Automaton::Weighted)?
        }
        (_, Kind::Boolean) => rounds.succinct(
            TableLearner::new(Formulas::BOOLEAN),
            system.oracle(verdict)?,
            Automaton::Formulas,
        )?,
        _ => rounds.succinct(
            TableLearner::new(Formulas::ALTERNATING),
            system.oracle(verdict)?,
            Automaton::Formulas,
        )?,
    };
    learned.status.queries += system.probed.0;
    learned.status.symbols += system.probed.1;
    // Only a search for a group needs any effort.
    let effort = if kind.has_group() && goal.names.is_empty() {
        succinct_generators::Search::DEFAULT_EFFORT
    } else {
        0
    };
    let options = learned.options.effort(effort).prove(false).output_format(goal.format);
    let options = goal.field.into_iter().fold(options, Options::field);
    // Where no kind was asked for, the format may need another than the one that was learned.
    let is_free = given.is_none() && !goal.format.holds_every_kind() && kind != Kind::Dfa;
    learned.options = if is_free { options } else { options.to(kind) };
    Ok(learned)
}

fn with_group(
    mut learned: Learned,
    mut table: Table,
    learner: &mut SymmetricLearner<Shown>,
    kind: Kind,
) -> Result<Learned, Error> {
    for asymmetry in learner.asymmetries() {
        let ([first, second], word) = (&asymmetry.names, serde_json::Value::from(asymmetry.word.clone()));
        learned.notes.push(format!(
            "the system does not treat `{first}` and `{second}` alike on {word}, so the group is smaller"
        ));
    }
    if kind.has_group() {
        learned.options = learned.options.symmetries(table.symmetries(learner)?);
        learned.hypothesis = table.document()?;
    }
    Ok(learned)
}
