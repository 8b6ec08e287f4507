//! Each claim of a report, in turn.

use succinct_core::{Budget, Class};
use succinct_formats::{Alignment, Automaton, Document, Kind, Meaning, find_letter};

use crate::bounds::nfa::NfaBounds;
use crate::bounds::tables::{columns, fooling_set};
use crate::equivalence::{Form, Pair};
use crate::error::{Halt, require};
use crate::report::schema::WordTree;
use crate::{Error, Report, Scope, Set, linear, machines, symmetric};

/// What [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The result is equivalent to the input, and the report is true within this scope.
    Holds(Scope),
    /// The result differs from the input on the word with these letters.
    Differs(Vec<String>),
    /// The report is wrong in this way.
    WrongReport(String),
}

/// Checks that `result` is equivalent to `input`, that the report's figures are its own, and that each proof
/// shows its bound. [`Meaning::between`] says when two outputs are the same.
///
/// # Errors
///
/// If the budget ends, or if the two automata cannot be compared.
pub fn check(
    input: &Document,
    result: &Document,
    report: &Report,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    budget.enter("checking");
    let alignment = Alignment::new(input.alphabet(), result.alphabet())?;
    let pair = Pair { input, result, alignment: &alignment, meaning: Meaning::between(input, result) };
    match all_claims(&pair, report, budget) {
        Ok(scope) => Ok(Verdict::Holds(scope)),
        Err(Halt::Differs(word)) => {
            Ok(Verdict::Differs(alignment.alphabet().spell(&word).into_iter().map(String::from).collect()))
        }
        Err(Halt::Wrong(fault)) => Ok(Verdict::WrongReport(fault)),
        Err(Halt::Failed(error)) => Err(error),
    }
}

fn all_claims(pair: &Pair, report: &Report, budget: &mut Budget) -> Result<Scope, Halt> {
    let forms = pair.equivalent_forms(report.fields.certificate.as_ref(), budget)?;
    let scope = Scope::of(pair.input, pair.result);
    figures(pair, report, &scope)?;
    let proof = report.fields.proof.clone().unwrap_or_default();
    let shows = |claimed: usize, shown: usize| {
        require(claimed <= shown, || {
            format!("the report claims that {claimed} states are needed, and its proof shows {shown}")
        })
    };
    if report.fields.lower_bound > 0 {
        let shown = table(pair, &forms, report.kind(), [&proof.prefixes.0, &proof.suffixes.0], budget)?;
        shows(report.fields.lower_bound, shown)?;
    }
    for bound in &report.fields.bounds {
        let shown = match &*bound.kind {
            "table" => table(pair, &forms, report.kind(), [&bound.prefix_tree, &bound.suffix_tree], budget)?,
            _ if matches!(report.kind(), Kind::Nfa | Kind::Universal) => {
                let class_of = |name: &str| joint_class(pair, name);
                let input = forms[0].acceptor().ok().filter(|_| !bound.letters.is_empty());
                NfaBounds { result: &*forms[1].acceptor()?, input: input.as_deref(), class_of: &class_of }
                    .shown(bound, budget)?
            }
            other => {
                return Err(Halt::Wrong(format!(
                    "a bound is of the kind `{other}`, which this release does not know for {}",
                    report.kind()
                )));
            }
        };
        shows(bound.lower_bound, shown)?;
    }
    Ok(scope)
}

/// The report's figures against the result.
fn figures(pair: &Pair, report: &Report, scope: &Scope) -> Result<(), Halt> {
    let (result, fields) = (pair.result, &report.fields);
    // A format may not tell a DFA from an NFA, or an alternating automaton from a Boolean one.
    let is_of_kind = match (report.kind(), result.automaton()) {
        (Kind::Dfa, Automaton::Nfa(nfa)) => nfa.is_deterministic(),
        (Kind::Nfa, Automaton::Dfa(_)) | (Kind::Boolean, Automaton::Formulas(_)) => true,
        (kind, _) => kind == result.kind(),
    };
    require(is_of_kind, || {
        format!("the report is for kind {}, and the result is of kind {}", report.kind(), result.kind())
    })?;
    let states = result.state_count();
    require(fields.states == states, || {
        format!("the report says {} states, and the result has {states}", fields.states)
    })?;
    // Reading splits bit vectors anew, which can change the number of letters.
    if let Some(size) = fields.size.filter(|_| pair.input.alphabet().variables().is_none()) {
        require(size == result.size(), || {
            format!("the report says size {size}, and the result has size {}", result.size())
        })?;
    }
    let bound = report.lower_bound();
    require(bound <= states, || {
        format!("the report claims that {bound} states are needed, and the result has {states}")
    })?;
    require(fields.smallest != Some(true) || bound == states, || {
        format!("the report calls {states} states the fewest, and its bound is {bound}")
    })?;
    require(fields.field.is_none() || fields.field == scope.field().map(|field| field.to_string()), || {
        "the report names another field than the result's".to_owned()
    })?;
    if let Some(letters) = &fields.alphabet {
        let own = pair.input.alphabet();
        let is_own = Set::from_iter(letters.iter().map(String::as_str)) == Set::from_iter(own.names());
        require(is_own && !pair.alignment.left().contains(&None), || {
            "the report names another alphabet than that of the input and the result".to_owned()
        })?;
    }
    require(fields.group.is_none() || fields.group.as_deref() == scope.group(), || {
        "the report names another group than the result's".to_owned()
    })
}

/// The bound that a table of prefixes and suffixes shows for a kind. Two kinds need no words.
fn table(
    pair: &Pair,
    [input, result]: &[Form; 2],
    kind: Kind,
    words: [&WordTree; 2],
    budget: &mut Budget,
) -> Result<usize, Halt> {
    let class_of = |name: &str| joint_class(pair, name);
    let (prefixes, suffixes) = (words[0].resolve(&class_of)?, words[1].resolve(&class_of)?);
    match (kind, pair.result.automaton(), result) {
        (Kind::Dfa, ..) => {
            Ok(machines::fewest_states(&result.machine(pair.meaning, budget)?, pair.meaning, budget)?)
        }
        (_, Automaton::Symmetric(automaton), _) => {
            let machine = pair.machine_over_letters(input, automaton, budget)?;
            Ok(symmetric::fewest_states(automaton, &machine, pair.meaning, budget)?)
        }
        (.., Form::Weighted(automaton)) => linear::rank(automaton, &prefixes, &suffixes, budget),
        (Kind::Nfa | Kind::Universal, ..) => fooling_set(&*result.acceptor()?, &prefixes, &suffixes, budget),
        _ => {
            let acceptor = input
                .acceptor()
                .ok()
                .filter(|input| input.is_paths())
                .map_or_else(|| result.acceptor(), Ok)?;
            Ok(columns(&acceptor, &prefixes, &suffixes, kind == Kind::Afa, budget)?)
        }
    }
}

/// A joint class within the letter of this name. Any words at all make a sound proof, so where the joint
/// alphabet splits the letter, any piece will do.
fn joint_class(pair: &Pair, name: &str) -> Option<Class> {
    let within = |document: &Document, classes: &[Option<Class>]| {
        let class = document.alphabet().class_of(find_letter(document.alphabet(), name)?);
        classes.iter().position(|&own| own == Some(class)).map(Class::new)
    };
    let joint = pair.alignment.alphabet();
    let named = joint.letter(name).map(|letter| joint.class_of(letter));
    named
        .or_else(|| within(pair.input, pair.alignment.left()))
        .or_else(|| within(pair.result, pair.alignment.right()))
}
