//! From the typed automata to [`Automaton`], and back.

use succinct_core::{Dfa, MooreMachine, Nfa, SuccinctAutomaton, UniversalAutomaton};
use succinct_monads::{Formulas, GroupAction, WeightedAutomaton};

use crate::{Automaton, Output};

impl From<Dfa> for Automaton {
    fn from(dfa: Dfa) -> Self {
        let dfa = if *dfa.null() { Nfa::from(&dfa).into_dfa().unwrap_or(dfa) } else { dfa };
        Self::Dfa(dfa.map_outputs(|&accepts| Output::Bool(accepts)))
    }
}

impl From<UniversalAutomaton> for Automaton {
    fn from(automaton: UniversalAutomaton) -> Self {
        Self::Universal(automaton.into_complement().dual())
    }
}

/// The error gives the automaton back.
impl TryFrom<Automaton> for UniversalAutomaton {
    type Error = Automaton;

    fn try_from(automaton: Automaton) -> Result<Self, Automaton> {
        match automaton {
            Automaton::Universal(nfa) => Ok(Self::complement_of(nfa.dual())),
            other => Err(other),
        }
    }
}

/// A machine that only accepts and rejects, or an NFA without a choice. The error gives the automaton back.
impl TryFrom<Automaton> for Dfa {
    type Error = Automaton;

    fn try_from(automaton: Automaton) -> Result<Self, Automaton> {
        match automaton {
            Automaton::Dfa(machine)
                if machine.values().iter().all(|output| matches!(output, Output::Null | Output::Bool(_))) =>
            {
                Ok(machine.map_outputs(|output| *output == Output::Bool(true)))
            }
            Automaton::Nfa(nfa) => nfa.into_dfa().map_err(Automaton::Nfa),
            other => Err(other),
        }
    }
}

impl From<Nfa> for Automaton {
    fn from(nfa: Nfa) -> Self {
        Self::Nfa(nfa)
    }
}

/// An NFA, or a machine that only accepts and rejects. The error gives the automaton back.
impl TryFrom<Automaton> for Nfa {
    type Error = Automaton;

    fn try_from(automaton: Automaton) -> Result<Self, Automaton> {
        match automaton {
            Automaton::Nfa(nfa) => Ok(nfa),
            other => Ok(Self::from(&Dfa::try_from(other)?)),
        }
    }
}

macro_rules! both_ways {
    ($($variant:ident($inner:ty)),*) => {$(
        impl From<$inner> for Automaton {
            fn from(automaton: $inner) -> Self {
                Self::$variant(automaton)
            }
        }

        /// The error gives the automaton back.
        impl TryFrom<Automaton> for $inner {
            type Error = Automaton;

            fn try_from(automaton: Automaton) -> Result<Self, Automaton> {
                match automaton {
                    Automaton::$variant(inner) => Ok(inner),
                    other => Err(other),
                }
            }
        }
    )*};
}

both_ways! {
    Dfa(MooreMachine<Output>),
    Formulas(SuccinctAutomaton<Formulas>),
    Symmetric(SuccinctAutomaton<GroupAction<Output>>),
    Weighted(WeightedAutomaton)
}
