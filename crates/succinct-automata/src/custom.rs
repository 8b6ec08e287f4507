//! Reducing, running, comparing and explaining, for a monad of your own.
//!
//! The monad implements [`RowMonad`] and [`Syntax`]. The manual's page "A new monad" walks through an example.

use std::borrow::Cow;

use succinct_core::{Alphabet, Budget, MooreMachine, StateId, SuccinctAutomaton};
use succinct_formats::{Automaton, Document, Names, Output};
use succinct_generators::{ColumnTable, Origin, Outcome, combination, reduce_automaton, reduce_machine};

use crate::language::Language;
use crate::{Difference, Error, Mismatch, parse_word};
pub use succinct_formats::{Expression, MonadDocument, Syntax};
pub use succinct_generators::{RowMonad, check_combine};

/// Reduces an automaton of a built-in kind to one of the monad: the paper's construction on its minimal machine.
///
/// # Errors
///
/// If the monad lacks one of the input's outputs or has not the pointwise law, or if the budget ends.
pub fn reduce<M: RowMonad + Syntax>(
    monad: &M,
    input: &Document,
    budget: &mut Budget,
) -> Result<MonadDocument<M>, Error> {
    let machine = machine(monad, input, budget)?;
    let outcome = reduce_machine(monad, &machine, budget)?;
    let sources = match outcome.origin() {
        Origin::Residuals(words) if matches!(input.automaton(), Automaton::Dfa(_)) => {
            words.fold(machine.initial(), |state, class| machine.step((*state)?, class)).into_iter().collect()
        }
        _ => None,
    };
    Ok(document(input.alphabet(), input.names(), sources, outcome))
}

/// Reduces an automaton of the monad itself, without determinizing it. The result is never larger.
///
/// # Errors
///
/// If the monad has not the pointwise law, or if the budget ends.
pub fn reduce_own<M: RowMonad + Syntax>(
    input: &MonadDocument<M>,
    budget: &mut Budget,
) -> Result<MonadDocument<M>, Error> {
    let outcome = reduce_automaton(input.automaton(), budget)?;
    let sources = match outcome.origin() {
        Origin::Merged(image) => StateId::all(outcome.automaton().state_count())
            .map(|new| image.iter().position(|&old| old == Some(new)).map(StateId::new))
            .collect(),
        _ => None,
    };
    Ok(document(input.alphabet(), input.names(), sources, outcome))
}

/// States that remain of the input keep their names. New ones get names that the input lacks.
fn document<M: Syntax>(
    alphabet: &Alphabet,
    old: &Names,
    sources: Option<Vec<StateId>>,
    outcome: Outcome<SuccinctAutomaton<M>>,
) -> MonadDocument<M> {
    let automaton = outcome.into_automaton();
    let names = sources.map_or_else(
        || crate::reduce::explain::fresh_names(old, automaton.state_count()),
        |sources| old.select(sources),
    );
    MonadDocument::new(alphabet.clone(), automaton)
        .and_then(|document| document.with_names(names))
        .expect("the parts are those of the input")
}

/// The input as a Moore machine with the monad's outputs. A deterministic input keeps its states.
fn machine<M: Syntax>(
    monad: &M,
    input: &Document,
    budget: &mut Budget,
) -> Result<MooreMachine<M::Element>, Error> {
    let language = Language::of(input.automaton(), budget)?;
    let machine: Cow<_> = language.machine(input.alphabet(), budget)?;
    let read =
        |output: &Output| monad.read_output(output).ok_or_else(|| Mismatch::ForeignOutput(output.clone()));
    let outputs = StateId::all(machine.state_count())
        .map(|state| read(machine.output(state)))
        .collect::<Result<Vec<_>, _>>()?;
    // A total machine never gives its null, so the monad need not have it.
    let null = if machine.is_total() { outputs[0].clone() } else { read(machine.null())? };
    Ok(MooreMachine::new(machine.class_count(), null, outputs, machine.initial(), machine.all_transitions())
        .expect("the transitions are those of a machine"))
}

/// The output for a word, which is typed as for [`parse_word`].
///
/// # Errors
///
/// If the word has a letter that the alphabet lacks.
pub fn run<M: Syntax>(document: &MonadDocument<M>, word: &str) -> Result<M::Element, Error> {
    let alphabet = document.alphabet();
    let classes: Vec<_> =
        parse_word(alphabet, word)?.into_iter().map(|letter| alphabet.class_of(letter)).collect();
    Ok(document.automaton().run(&classes))
}

/// The minimal Moore machine, as a document that the rest of the library takes.
///
/// # Errors
///
/// If the budget ends, as it must where the automaton reaches infinitely many terms.
pub fn determinize<M: Syntax>(document: &MonadDocument<M>, budget: &mut Budget) -> Result<Document, Error> {
    let monad = document.automaton().monad();
    let machine = document.automaton().determinize(budget)?.completed_within(budget)?;
    let machine = machine.map_outputs(|output| monad.write_output(output)).with_null(Output::Null);
    let minimal = succinct_minimize::minimize(&machine).into_automaton();
    Ok(Document::new(document.alphabet().clone(), Automaton::Dfa(minimal))
        .expect("it reads the same classes"))
}

/// Compares an automaton of the monad with one of a built-in kind, as [`equivalent`](crate::equivalent) does. The
/// other's outputs count as the monad reads them. To compare two of the monad, [`determinize`] one.
///
/// # Errors
///
/// If the monad lacks one of the other's outputs, if the alphabets cannot be compared, or if the budget ends.
pub fn equivalent<M: Syntax>(
    left: &MonadDocument<M>,
    right: &Document,
    budget: &mut Budget,
) -> Result<Option<Difference>, Error> {
    let monad = left.automaton().monad();
    let theirs = SuccinctAutomaton::from_moore(monad.clone(), &machine(monad, right, budget)?);
    let theirs = MonadDocument::new(right.alphabet().clone(), theirs).expect("it reads the same classes");
    crate::equivalent(&determinize(left, budget)?, &determinize(&theirs, budget)?, budget)
}

/// A line for each state of the input, such as `q3 = max(q1, 2(q2))`: its language as a term of the result. For an
/// input that is no DFA, the lines are for the states of its DFA.
///
/// # Errors
///
/// If the two have other alphabets, if the monad has not the pointwise law, or if the budget ends.
pub fn explain<M: RowMonad + Syntax>(
    input: &Document,
    result: &MonadDocument<M>,
    budget: &mut Budget,
) -> Result<Vec<String>, Error> {
    let monad = result.automaton().monad();
    let machine = machine(monad, input, budget)?;
    let is_own = matches!(input.automaton(), Automaton::Dfa(_));
    let names = if is_own {
        input.names().clone()
    } else {
        crate::reduce::explain::fresh_names(result.names(), machine.state_count())
    };
    let states =
        MonadDocument::new(input.alphabet().clone(), SuccinctAutomaton::from_moore(monad.clone(), &machine))
            .expect("it reads the same classes");
    lines(&states, &names, result, budget)
}

/// [`explain`] for an input of the monad itself.
///
/// # Errors
///
/// As for [`explain`].
pub fn explain_own<M: RowMonad + Syntax>(
    input: &MonadDocument<M>,
    result: &MonadDocument<M>,
    budget: &mut Budget,
) -> Result<Vec<String>, Error> {
    lines(input, input.names(), result, budget)
}

/// Both automata go into one table, where each named state's row is sought among the combinations of the result's.
fn lines<M: RowMonad + Syntax>(
    input: &MonadDocument<M>,
    names: &Names,
    result: &MonadDocument<M>,
    budget: &mut Budget,
) -> Result<Vec<String>, Error> {
    if !input.alphabet().names().eq(result.alphabet().names()) {
        return Err(Mismatch::Alphabets.into());
    }
    let monad = result.automaton().monad();
    let count = result.automaton().state_count();
    let shift = |state: StateId| StateId::new(state.index() + count);
    let mut transitions = Vec::new();
    let letters = input.alphabet().len();
    for (letter, class) in succinct_core::Letter::all(letters).zip(succinct_core::Class::all(letters)) {
        let [ours, theirs] = [result, input].map(|side| side.alphabet().class_of(letter));
        transitions.extend(
            StateId::all(count).map(|state| (state, class, result.automaton().transition(state, ours))),
        );
        for state in StateId::all(input.automaton().state_count()) {
            transitions.push((
                shift(state),
                class,
                monad.map(&input.automaton().transition(state, theirs), shift),
            ));
        }
        budget.hold(64 * transitions.len())?;
    }
    let outputs = [result.automaton().outputs(), input.automaton().outputs()].concat();
    let both = SuccinctAutomaton::new(
        monad.clone(),
        letters,
        outputs,
        result.automaton().initial().clone(),
        transitions,
    )
    .expect("the states are those of both");
    let table = ColumnTable::of_automaton(&both, budget)?;
    let row = |state: StateId| table.row(table.element_of(state));
    let generators: Vec<_> = StateId::all(count).map(row).collect();
    let mut lines = Vec::new();
    for (state, name) in StateId::all(names.len()).zip(names.iter()) {
        let same = generators
            .iter()
            .position(|generator| *generator == row(shift(state)))
            .map(|same| result.names().get(StateId::new(same)));
        lines.push(match (same, combination(monad, row(shift(state)), &generators, budget)?) {
            (Some(same), _) if same == name => format!("{name} stays"),
            (Some(same), _) => format!("{name} = {same}"),
            (None, Some(term)) => format!("{name} = {}", monad.write_term(&term).to_text(result.names())),
            (None, None) => format!("{name} is not needed"),
        });
    }
    Ok(lines)
}
