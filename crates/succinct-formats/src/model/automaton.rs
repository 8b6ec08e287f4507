//! An automaton of any built-in kind. Other code asks it for what it needs, and seldom matches on it.

use succinct_core::{Alphabet, Budget, Class, MooreMachine, Nfa, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Field, Formulas, Gate, GroupAction, Weight, WeightedAutomaton};

use crate::{DocumentError, Kind, Output};

/// An automaton of one of the kinds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Automaton {
    /// A Moore machine. Its null is false if it accepts and rejects, and otherwise [`Output::Null`] or 0.
    Dfa(MooreMachine<Output>),
    /// An NFA.
    Nfa(Nfa),
    /// A universal automaton, with the states, transitions and outputs of this NFA.
    Universal(Nfa),
    /// An alternating or a Boolean automaton, as its monad says.
    Formulas(SuccinctAutomaton<Formulas>),
    /// A symmetric automaton.
    Symmetric(SuccinctAutomaton<GroupAction<Output>>),
    /// A weighted automaton.
    Weighted(WeightedAutomaton),
}

impl Automaton {
    /// The kind.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Dfa(_) => Kind::Dfa,
            Self::Nfa(_) => Kind::Nfa,
            Self::Universal(_) => Kind::Universal,
            Self::Formulas(automaton) if automaton.monad().has_negation() => Kind::Boolean,
            Self::Formulas(_) => Kind::Afa,
            Self::Symmetric(_) => Kind::Symmetric,
            Self::Weighted(_) => Kind::Weighted,
        }
    }

    /// The numbers of states and of letter classes.
    pub(crate) fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dfa(machine) => (machine.state_count(), machine.class_count()),
            Self::Nfa(nfa) | Self::Universal(nfa) => (nfa.state_count(), nfa.class_count()),
            Self::Formulas(automaton) => (automaton.state_count(), automaton.class_count()),
            Self::Symmetric(automaton) => (automaton.state_count(), automaton.class_count()),
            Self::Weighted(automaton) => (automaton.state_count(), automaton.class_count()),
        }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.shape().0
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.shape().1
    }

    /// Class `c` stands for `letters[c]` letters.
    pub(crate) fn size(&self, letters: &[u64]) -> u64 {
        match self {
            Self::Dfa(machine) => machine.graph().size(letters),
            Self::Nfa(nfa) | Self::Universal(nfa) => nfa.graph().size(letters),
            Self::Formulas(automaton) => Formulas::size(automaton, letters),
            Self::Symmetric(automaton) => {
                automaton.all_transitions().map(|(_, class, _)| letters[class.index()]).sum()
            }
            Self::Weighted(automaton) => {
                let moves = automaton.all_transitions();
                moves.map(|(_, class, to)| letters[class.index()] * to.terms().len() as u64).sum()
            }
        }
    }

    /// The output of one of its states.
    pub fn output(&self, state: StateId) -> Output {
        match self {
            Self::Dfa(machine) => machine.output(state).clone(),
            Self::Nfa(nfa) | Self::Universal(nfa) => Output::Bool(nfa.is_accepting(state)),
            Self::Formulas(automaton) => Output::Bool(automaton.outputs()[state.index()]),
            Self::Symmetric(automaton) => automaton.outputs()[state.index()].clone(),
            Self::Weighted(automaton) => Output::Number(automaton.outputs()[state.index()].clone()),
        }
    }

    /// The output for a word over its classes.
    pub fn run(&self, word: &[Class]) -> Output {
        match self {
            Self::Dfa(machine) => machine.run(word).clone(),
            Self::Nfa(nfa) => Output::Bool(nfa.accepts(word)),
            Self::Universal(nfa) => Output::Bool(!nfa.clone().dual().accepts(word)),
            Self::Formulas(automaton) => Output::Bool(Formulas::accepts(automaton, word)),
            Self::Symmetric(automaton) => automaton.run(word),
            Self::Weighted(automaton) => Output::Number(automaton.run(word)),
        }
    }

    /// The same as [`run`](Self::run), for a long word on a large automaton.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn run_within(&self, word: &[Class], budget: &mut Budget) -> Result<Output, Stop> {
        Ok(match self {
            Self::Nfa(nfa) | Self::Universal(nfa) => {
                let mut states = nfa.initial().to_vec();
                for &class in word {
                    budget.spend(20 + 50 * states.len())?;
                    states = nfa.graph().post(&states, class);
                }
                let mut outputs = states.into_iter().map(|state| nfa.is_accepting(state));
                let is_universal = self.kind() == Kind::Universal;
                Output::Bool(if is_universal { outputs.all(|yes| yes) } else { outputs.any(|yes| yes) })
            }
            Self::Formulas(automaton) => Output::Bool(Formulas::accepts_within(automaton, word, budget)?),
            Self::Weighted(automaton) => {
                let mut vector = automaton.initial().clone();
                for &class in word {
                    budget.spend_on_value(vector.terms().len().isqrt() * 20)?;
                    vector = automaton.step(&vector, class);
                }
                Output::Number(automaton.output(&vector))
            }
            Self::Dfa(_) | Self::Symmetric(_) => self.run(word),
        })
    }

    /// The output for a word with a letter that the automaton lacks. A machine gives it past a missing transition too.
    pub fn rejection(&self) -> Output {
        match self {
            Self::Dfa(machine) => machine.null().clone(),
            Self::Symmetric(automaton) => automaton.monad().null().clone(),
            Self::Weighted(_) => Output::Number(Weight::ZERO),
            _ => Output::Bool(false),
        }
    }

    /// The field of a weighted automaton.
    pub fn field(&self) -> Option<Field> {
        if let Self::Weighted(automaton) = self { Some(automaton.monad().field()) } else { None }
    }

    /// The group of a symmetric automaton.
    pub fn group(&self) -> Option<&GroupAction<Output>> {
        if let Self::Symmetric(automaton) = self { Some(automaton.monad()) } else { None }
    }

    /// The outputs that the states of a [machine](Kind::is_machine) have, some perhaps more than once.
    pub fn values(&self) -> Option<&[Output]> {
        match self {
            Self::Dfa(machine) => Some(machine.values()),
            Self::Symmetric(automaton) => Some(automaton.outputs()),
            _ => None,
        }
    }

    /// The values of a machine, and those that its group can make of them.
    pub(crate) fn all_values(&self) -> impl Iterator<Item = &Output> {
        self.values().into_iter().flatten().chain(self.group().into_iter().flat_map(GroupAction::outputs))
    }

    /// Whether a machine has missing transitions, and they give 0.
    pub(crate) fn omits_zero(&self) -> bool {
        let is_total = match self {
            Self::Dfa(machine) => machine.is_total(),
            Self::Symmetric(automaton) => {
                automaton.initial().parts().is_some()
                    && automaton.all_transitions().count()
                        == automaton.state_count() * automaton.class_count()
            }
            _ => true,
        };
        !is_total && self.rejection() == Output::Number(Weight::ZERO)
    }

    /// Why no file could hold the automaton over this alphabet.
    pub(crate) fn fault(&self, alphabet: &Alphabet) -> Option<DocumentError> {
        match self {
            Self::Formulas(automaton) if !automaton.monad().has_negation() => {
                let negates =
                    Formulas::circuit(automaton).0.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
                negates.then_some(DocumentError::Negation)
            }
            Self::Symmetric(own)
                if [own.class_count(), own.monad().letter_count()] != [alphabet.len(); 2] =>
            {
                Some(DocumentError::Group)
            }
            _ => DocumentError::of_null(&self.rejection()),
        }
    }
}

fn is_truth(output: &Output) -> bool {
    matches!(output, Output::Null | Output::Bool(_))
}

/// States that no word reaches do not count, so an automaton and its reduction get the same answer.
pub(super) fn only_accepts_and_rejects(automaton: &Automaton) -> bool {
    let all_reached = |start: Option<StateId>,
                       fits: &dyn Fn(StateId) -> bool,
                       targets: &dyn Fn(StateId) -> Vec<StateId>| {
        let mut seen = vec![false; automaton.state_count()];
        let mut waiting = Vec::from_iter(start);
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                if !fits(state) {
                    return false;
                }
                waiting.extend(targets(state));
            }
        }
        true
    };
    match automaton {
        _ if automaton.omits_zero() => false,
        Automaton::Dfa(machine) => {
            let targets = |state| machine.transitions(state).map(|(_, target)| target).collect();
            machine.values().iter().all(is_truth)
                || all_reached(machine.initial(), &|state| is_truth(machine.output(state)), &targets)
        }
        Automaton::Symmetric(automaton) => {
            let group = automaton.monad();
            let keeps_truth = |output: &Output| {
                group.generators().iter().all(|by| is_truth(&group.act(by, output.clone())))
            };
            let is_closed = [false, true].map(Output::Bool).iter().all(keeps_truth);
            let fits = |state: StateId| {
                let output = &automaton.outputs()[state.index()];
                is_truth(output) && (is_closed || group.point(output).is_none())
            };
            let targets =
                |state| automaton.transitions(state).filter_map(|(_, to)| Some(to.parts()?.1)).collect();
            all_reached(automaton.initial().parts().map(|(_, state)| state), &fits, &targets)
        }
        _ => true,
    }
}
