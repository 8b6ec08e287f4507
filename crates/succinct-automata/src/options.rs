//! What to reduce to, and how.

use std::fmt;
use std::str::FromStr;

use succinct_core::Budget;
use succinct_formats::{Format, Kind, Output, UnknownName};
use succinct_generators::{Objective, Search};
use succinct_monads::{Field, Symmetry};

/// How generators are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fewest states that any method finds, with a lower bound.
    #[default]
    Best,
    /// The paper's main construction: generators among the states of the minimal DFA.
    Residuals,
    /// The same result by the paper's own steps, which list the free algebra. For tiny inputs.
    Enumerate,
    /// Merging by simulation, without determinizing. For NFAs.
    Simulation,
    /// The átomaton: an NFA whose states accept the atoms of the language.
    Atoms,
    /// The distromaton: an NFA whose states accept the least intersections of residuals.
    Distributive,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] =
        &[Self::Best, Self::Residuals, Self::Enumerate, Self::Simulation, Self::Atoms, Self::Distributive];

    /// The name in reports and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Best => "best",
            Self::Residuals => "residuals",
            Self::Enumerate => "enumerate",
            Self::Simulation => "simulation",
            Self::Atoms => "atoms",
            Self::Distributive => "distributive",
        }
    }

    /// Whether it gives no other kind than an NFA.
    pub(crate) fn is_for_nfas(self) -> bool {
        matches!(self, Self::Simulation | Self::Atoms | Self::Distributive)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("method", name, Self::ALL, Self::name)
    }
}

/// The options of [`reduce`](crate::reduce).
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) kind: Option<Kind>,
    pub(crate) method: Method,
    pub(crate) objective: Objective,
    pub(crate) field: Option<Field>,
    pub(crate) symmetries: Option<Vec<Symmetry<Output>>>,
    pub(crate) effort: u64,
    pub(crate) budget: Budget,
    pub(crate) explain: bool,
    pub(crate) prove: bool,
    pub(crate) complete: bool,
    pub(crate) format: Format,
}

impl Default for Options {
    fn default() -> Self {
        let effort = Search::DEFAULT_EFFORT;
        let budget = Budget::default();
        Self {
            kind: None,
            method: Method::Best,
            objective: Objective::States,
            field: None,
            symmetries: None,
            effort,
            budget,
            explain: false,
            prove: true,
            complete: false,
            format: Format::Json,
        }
    }
}

impl Options {
    /// The kind of the result. By default it is symmetric if there are symmetries, weighted if there is a
    /// field or the outputs are numbers, nfa if the input accepts and rejects, and otherwise dfa. Where the
    /// [`output_format`](Self::output_format) cannot hold that kind, it is one that it can.
    pub fn to(mut self, kind: Kind) -> Self {
        self.kind = Some(kind);
        self
    }

    /// How generators are found.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// What to make small. With [`Objective::Size`], the states plus the size of the result never exceed those of an
    /// input of the same kind.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    /// The field of a weighted result. By default it is that of the input, or the rationals.
    pub fn field(mut self, field: Field) -> Self {
        self.field = Some(field);
        self
    }

    /// The generators of the group of a symmetric result. By default they are those of the input, or else the
    /// permutations of letters and outputs that map its minimal machine onto itself are sought.
    pub fn symmetries(mut self, generators: Vec<Symmetry<Output>>) -> Self {
        self.symmetries = Some(generators);
        self
    }

    /// How long [`Method::Best`] searches, as in [`Search::effort`]. An effort above the default also raises
    /// the budget's work in proportion.
    pub fn effort(mut self, effort: u64) -> Self {
        self.effort = effort;
        self
    }

    /// The limits on work, memory and time, the interrupt flag and the progress hook.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Whether to work out [`Reduction::explanation`](crate::Reduction::explanation).
    pub fn explain(mut self, yes: bool) -> Self {
        self.explain = yes;
        self
    }

    /// Whether a report may be wanted, as it may by default. The search then writes down a certificate, and
    /// methods that bring no lower bound get a quick one from sampled words.
    pub fn prove(mut self, yes: bool) -> Self {
        self.prove = yes;
        self
    }

    /// Whether the result is a DFA that keeps its dead state, so that no transition is missing.
    pub fn complete(mut self, yes: bool) -> Self {
        self.complete = yes;
        self
    }

    /// The format in which the result will be written. The result is then one that the format holds as it is:
    /// where there is room for only one initial state, the search is for such an automaton.
    pub fn output_format(mut self, format: Format) -> Self {
        self.format = format;
        self
    }

    /// The budget with its work scaled to the effort.
    pub fn scaled_budget(&self) -> Budget {
        let work = u128::from(self.budget.left()) * u128::from(self.effort.max(Search::DEFAULT_EFFORT))
            / u128::from(Search::DEFAULT_EFFORT);
        self.budget
            .clone()
            .with_work(u64::try_from(work).unwrap_or(u64::MAX).saturating_add(self.budget.spent()))
    }
}
