//! The one call, and its result.

use succinct_check::Scope;
use succinct_check::schema::Certificate;
use succinct_core::Stop;
use succinct_formats::{Automaton, Cycles, Document, Output, as_written};
use succinct_generators::{Bound, Proof};
use succinct_monads::Weight;

use super::explain::Lineage;
use super::kinds;
use crate::language::is_boolean;
use crate::{Error, Method, Options};

/// A smaller automaton, and what is known of it.
#[derive(Clone, Debug)]
pub struct Reduction {
    document: Document,
    method: Method,
    proof: Proof,
    bounds: Vec<Bound>,
    stop: Option<Stop>,
    group_order: Option<Weight>,
    explanation: Option<Vec<String>>,
    scope: Scope,
    notes: Vec<String>,
    pub(super) certificate: Option<Certificate>,
}

/// Reduces an automaton of any kind to a small equivalent one of any kind.
///
/// A search that a limit ends early still gives its best result, with [`Reduction::stop`]. States that remain
/// of the input keep their names. The same input and options give the same result on any number of threads.
///
/// ```
/// use succinct_automata::prelude::*;
///
/// let input = read(b"(a|b)*a(a|b)", &ReadOptions::default().input_format(Format::Regex))?.into_document();
/// let reduction = reduce(&input, &Options::default().to(Kind::Dfa))?;
/// assert_eq!((reduction.document().state_count(), reduction.is_smallest()), (4, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`Error::Mismatch`] if the options do not suit each other or the input. [`Error::Stopped`] if the budget ends
/// before there is any result.
pub fn reduce(input: &Document, options: &Options) -> Result<Reduction, Error> {
    let kind = options.kind.unwrap_or_else(|| kinds::default_kind(input, options));
    let found = kinds::find(input, kind, options)?;
    let lineage = Lineage::new(input, &found);
    let names = lineage.names();
    let explanation = options.explain.then(|| lineage.explain(&names)).flatten();
    let mut document = input.derive(found.alphabet, found.automaton, names);
    let mut notes = Vec::new();
    if document.state_count() <= 1
        && let Some(cause) = why_nothing_is_accepted(input)
    {
        notes.push(format!("the result accepts nothing, since {cause}; if that is a surprise, the file may be in another format"));
    }
    if let Some(completed) = options.complete.then(|| document.completed()).flatten() {
        document = completed;
        notes.push("one state is the dead state, which the bound does not count".to_owned());
    }
    let meaning = crate::Meaning::of(input);
    let (document, added) = as_written(document, input, meaning, options.format);
    notes.extend(added);
    if kind.has_group() && found.stop.is_some() {
        notes.push(
            "the search for symmetries ended early, so the group may be a part of the whole".to_owned(),
        );
    }
    if kind.has_field() && !meaning.may_be_missing(&Output::Number(0.into())) {
        notes.push(
            "a weighted automaton gives 0 where the input is undefined; the kind dfa keeps the two apart"
                .to_owned(),
        );
    }
    Ok(Reduction {
        scope: Scope::of(input, &document),
        certificate: found.record.certificate(input),
        document,
        method: options.method,
        proof: found.proof,
        bounds: found.bounds,
        stop: found.stop,
        group_order: found.group_order,
        explanation,
        notes,
    })
}

/// For a DFA or an NFA that has transitions and accepts no word.
fn why_nothing_is_accepted(input: &Document) -> Option<&'static str> {
    let nfa = match input.automaton() {
        Automaton::Nfa(nfa) => nfa.clone(),
        Automaton::Dfa(machine) if is_boolean(machine.values()) => {
            machine.to_nfa(|output| *output == Output::Bool(true))
        }
        _ => return None,
    };
    Some(match nfa.accepting().next() {
        _ if nfa.transition_count() == 0 || nfa.trim().0.state_count() > 0 => return None,
        _ if nfa.initial().is_empty() => "no state of the input is initial",
        None => "no state of the input accepts",
        Some(_) => "no path of the input leads from an initial state to an accepting one",
    })
}

impl Reduction {
    /// The result. It has the whole alphabet of the input.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The result.
    pub fn into_document(self) -> Document {
        self.document
    }

    /// The method used.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The lower bound of the usual sort for the kind, with its words over the classes of the result's alphabet.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// Bounds of other sorts that beat the [`proof`](Self::proof).
    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// The states that any automaton of this kind needs, by the best bound and within the [`scope`](Self::scope).
    pub fn lower_bound(&self) -> usize {
        self.bounds.iter().map(Bound::lower_bound).fold(self.proof.lower_bound(), usize::max)
    }

    /// Whether the bound is met, so that no automaton of this kind has fewer states, within the [`scope`](Self::scope).
    pub fn is_smallest(&self) -> bool {
        self.lower_bound() == self.document.state_count()
    }

    /// The field, the group or the alphabet within which the bound holds.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// The generators of a symmetric result's group, in cycles. For a Mealy machine they are over its inputs and,
    /// after a slash, over its outputs, and long ones are cut short.
    pub fn generators(&self) -> Vec<String> {
        let Some(group) = self.document.automaton().group() else { return Vec::new() };
        let cycles = Cycles::new(group, self.document.is_mealy());
        group.generators().iter().map(|by| cycles.of(by)).collect()
    }

    /// The number of elements of a symmetric result's group. For a large group that was given, it is not worked out.
    pub fn group_order(&self) -> Option<&Weight> {
        self.group_order.as_ref()
    }

    /// What the user should hear of, such as a state that was added for the output format.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The limit that ended the search early.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// What became of each state of the input, such as `q3 = q1 + 2·q2`. It is there if
    /// [`Options::explain`] asked for it and the result's states relate to the input's.
    pub fn explanation(&self) -> Option<&[String]> {
        self.explanation.as_deref()
    }
}
