//! Requests that make no sense for an input. The facts are here; a front end turns them into advice about its options.

use succinct_formats::{Kind, Note, Output, ReadOption, Setting, note};
use succinct_monads::Field;

/// Why a request makes no sense for an input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// Simulation, or another method for NFAs, was asked for with this kind.
    #[error("this method only gives NFAs")]
    SimulationFor(Kind),
    /// A field or a group was given, with this kind.
    #[error("a field goes with the kind weighted, and a group with the kind symmetric")]
    OptionFor(Kind),
    /// A complete result was asked for, with this kind.
    #[error("only a DFA has a dead state to keep")]
    CompleteFor(Kind),
    /// A symmetric result was asked for, and there is no group. No longer returned, since a group is then sought.
    #[error("a symmetric automaton needs a group")]
    NoGroup,
    /// Enumeration was asked for over the rationals.
    #[error("the free algebra over Q is infinite, so it cannot be listed")]
    InfiniteAlgebra,
    /// The kind only accepts and rejects, and the input does more.
    #[error("this kind only accepts and rejects, but the input has the output `{output}`")]
    #[non_exhaustive]
    NotAnAcceptor {
        /// One of the other outputs.
        output: Output,
        /// Whether all outputs are numbers, so that a weighted automaton could hold them.
        are_numbers: bool,
    },
    /// The kind only accepts and rejects, and the input gives both 0 and no output.
    #[error("the input tells the output 0 from no output, and this kind cannot")]
    ZeroApart,
    /// A weighted input takes ever new values as the word with these letters repeats.
    #[error("the input takes infinitely many values as `{}` repeats, so no finite machine has them", .0.join(" "))]
    Unbounded(Vec<String>),
    /// The kind is weighted, and the input has this output.
    #[error("a weighted automaton outputs numbers, but the input has the output `{0}`")]
    NoNumber(Output),
    /// The weights are in the first field, a prime one, and the second was asked for.
    #[error("weights modulo {0} have no value in the field {1}")]
    Fields(Field, Field),
    /// The input has this output, and the monad of the result does not.
    #[error("the input has the output `{0}`, which the monad lacks")]
    ForeignOutput(Output),
    /// A term of the monad changes the letter that its states read.
    #[error("the monad's distributive law is not the pointwise one")]
    NotPointwise,
    /// A result was to be explained by an input with other letters.
    #[error("the two automata have different alphabets")]
    Alphabets,
    /// An operation on languages was asked for, and an automaton has this output.
    #[error("this needs an automaton that accepts and rejects, but one has the output `{0}`")]
    NoLanguage(Output),
    /// Inputs were to be run on an automaton whose letters are no pairs.
    #[error("this is no Mealy machine")]
    NotMealy,
    /// A Mealy machine can answer the input with this name in more than one way.
    #[error("the machine has several outputs for the input `{0}`")]
    SeveralOutputs(String),
    /// This release has no search for the kind.
    #[error("the kind {0} is unknown here")]
    UnknownKind(Kind),
}

impl Mismatch {
    /// What would work, with the options as values for a front end to spell.
    pub fn advice(&self) -> Note {
        let to = |kind: Kind| Setting::text("to", kind);
        let field = Setting::any("field");
        match self {
            Self::SimulationFor(_) => note!("use {}, or another {}", to(Kind::Nfa), Setting::any("method")),
            Self::OptionFor(_) | Self::CompleteFor(_) => {
                note!("leave it out, or change {}", Setting::any("to"))
            }
            Self::InfiniteAlgebra => {
                note!("use {}, or {} with a prime", Setting::text("method", "residuals"), field)
            }
            Self::NotAnAcceptor { are_numbers: true, .. } => {
                note!("use {}, weighted or symmetric", to(Kind::Dfa))
            }
            Self::NotAnAcceptor { .. } | Self::NoNumber(_) => note!("use {} or symmetric", to(Kind::Dfa)),
            Self::ZeroApart => note!(
                "use {} to keep them apart, or read a Walnut file with {} if both mean reject",
                to(Kind::Dfa),
                Setting::switch(ReadOption::Acceptor, true)
            ),
            Self::Unbounded(_) => {
                note!("use {}, with {} to take them modulo a prime", to(Kind::Weighted), field)
            }
            Self::Fields(own, _) => {
                note!("keep the field {}, or go through {}", own.to_string(), to(Kind::Dfa))
            }
            other => other.remedy().into(),
        }
    }

    /// What would work, in words that name no front end's options.
    pub fn remedy(&self) -> String {
        match self {
            Self::SimulationFor(_) => "ask for the kind nfa, or for another method",
            Self::OptionFor(_) | Self::CompleteFor(_) => "leave it out, or ask for that kind",
            Self::NoGroup => "give its generating permutations",
            Self::InfiniteAlgebra => "use the method residuals, or a prime field",
            Self::NotAnAcceptor { are_numbers: true, .. } => "ask for the kind dfa, weighted or symmetric",
            Self::NotAnAcceptor { .. } | Self::NoNumber(_) => "ask for the kind dfa or symmetric",
            Self::ZeroApart => "ask for the kind dfa to keep them apart, or read a Walnut file as an acceptor if both mean reject",
            Self::Unbounded(_) => "ask for the kind weighted, with a prime field to take them modulo that prime",
            Self::Fields(own, _) => return format!("keep the field {own}, or go through the kind dfa"),
            Self::ForeignOutput(_) => "use a monad that has it",
            Self::NotPointwise => "give the construction a test for redundancy of your own",
            Self::NoLanguage(_) => "automata with other outputs can be reduced, run and compared for equivalence",
            Self::NotMealy => "run a word of its letters",
            Self::SeveralOutputs(_) => "run a trace of letters `input/output`",
            Self::Alphabets => "use the input that the result was made from",
            Self::UnknownKind(_) => "use a newer release",
        }
        .to_owned()
    }
}
