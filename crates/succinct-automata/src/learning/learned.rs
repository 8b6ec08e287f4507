//! The last hypothesis, made small.

use succinct_formats::Document;
use succinct_learn::{Ending, Status};

use crate::{Options, Reduction, Scope, reduce};

/// A learned automaton, and what it took.
#[derive(Clone, Debug)]
pub struct Learned {
    pub(super) hypothesis: Document,
    /// What gives the hypothesis the kind that was asked for, and what came of that.
    pub(super) options: Options,
    pub(super) reduction: Option<Reduction>,
    pub(super) status: Status,
    pub(super) ending: Ending,
    pub(super) notes: Vec<String>,
}

impl Learned {
    /// A hypothesis need not be canonical, nor of the kind that was asked for.
    #[doc(hidden)]
    pub fn reduced(mut self) -> Self {
        match reduce(&self.hypothesis, &self.options) {
            Ok(reduction) => self.reduction = Some(reduction),
            // The answers may have taken hours, so the hypothesis is kept.
            Err(error) => self
                .notes
                .push(format!("the result is the {} as it was learned: {error}", self.hypothesis.kind())),
        }
        self
    }

    /// The automaton. Only a teacher can tell whether it is right.
    pub fn document(&self) -> &Document {
        self.reduction.as_ref().map_or(&self.hypothesis, Reduction::document)
    }

    /// The queries, tests and rounds. Answers that were known beforehand do not count.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why learning ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// If a teacher has approved the automaton, and none of its kind has fewer states: the scope within which that holds.
    pub fn smallest_within(&self) -> Option<&Scope> {
        let proven = self.reduction.as_ref().filter(|reduction| reduction.is_smallest());
        proven.filter(|_| self.ending == Ending::Approved).map(Reduction::scope)
    }

    /// What the user should hear of, such as a symmetry that the system lacks.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
