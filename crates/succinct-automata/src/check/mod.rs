//! Checks a result and its report against the input. The table of the proof and the bound that it shows are
//! worked out here, plainly, by code that the searches do not use.

mod bounds;
mod linear;
mod table;

use succinct_core::{Budget, Class};
use succinct_formats::{Alignment, Automaton, Document, Kind};
use succinct_minimize::minimize;

use crate::language::Language;
use crate::{Difference, Error, Options, Report, equivalent, reduce};

/// What [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The result is equivalent to the input, and the report is true.
    Holds,
    /// The result differs from the input.
    Differs(Difference),
    /// The result is equivalent, but the report is wrong in this way.
    WrongReport(String),
}

/// Checks that `result` is equivalent to `input`, that the report's figures are its own, and that the proof
/// shows the lower bound.
pub fn check(
    input: &Document,
    result: &Document,
    report: &Report,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    if let Some(difference) = equivalent(input, result, budget)? {
        return Ok(Verdict::Differs(difference));
    }
    let (fields, wrong) = (&report.fields, |text: String| Ok(Verdict::WrongReport(text)));
    // A format may not tell a DFA from an NFA, or an alternating automaton from a Boolean one.
    let is_special_case =
        matches!((result.kind(), report.kind), (Kind::Dfa, Kind::Nfa) | (Kind::Afa, Kind::Boolean))
            || report.kind == Kind::Dfa
                && matches!(result.automaton(), Automaton::Nfa(nfa) if nfa.is_deterministic());
    if result.kind() != report.kind && !is_special_case {
        return wrong(format!(
            "the report is for kind {}, and the result is of kind {}",
            report.kind,
            result.kind()
        ));
    }
    if fields.states != result.state_count() {
        return wrong(format!(
            "the report says {} states, and the result has {}",
            fields.states,
            result.state_count()
        ));
    }
    if let Some(size) =
        fields.size.filter(|&size| size != result.size() && input.alphabet().variables().is_none())
    {
        return wrong(format!("the report says size {size}, and the result has size {}", result.size()));
    }
    match shown(input, result, report, budget)? {
        Ok(bound) if bound >= fields.lower_bound => Ok(Verdict::Holds),
        Ok(bound) => wrong(format!(
            "the report claims that {} states are needed, and its proof shows {bound}",
            fields.lower_bound
        )),
        Err(fault) => wrong(fault),
    }
}

/// The bound that the proof shows, or what is wrong with it.
fn shown(
    input: &Document,
    result: &Document,
    report: &Report,
    budget: &mut Budget,
) -> Result<Result<usize, String>, Error> {
    // These two kinds need no words: their minimum is worked out again, from the result.
    if report.kind == Kind::Dfa {
        return Ok(Ok(minimize(
            &*Language::of(result.automaton(), budget)?.machine(result.alphabet(), budget)?,
        )
        .automaton()
        .state_count()));
    }
    if report.kind == Kind::Symmetric {
        return Ok(Ok(reduce(result, &Options::default().to(Kind::Symmetric).budget(budget.clone()))?
            .document()
            .state_count()));
    }
    let alignment = Alignment::new(input.alphabet(), result.alphabet())?;
    let (joint, language) =
        (alignment.alphabet(), Language::of(input.automaton(), budget)?.with_classes(alignment.left()));
    let proof = report.fields.proof.clone().unwrap_or_default();
    let mut known = succinct_core::kernel::HashMap::default();
    let mut class = |name: &String| {
        *known.entry(name.clone()).or_insert_with(|| table::joint_class(&alignment, input, result, name))
    };
    let words = [&proof.prefixes, &proof.suffixes].map(|words| {
        words
            .iter()
            .map(|word| word.iter().map(|name| class(name).ok_or(name)).collect())
            .collect::<Result<Vec<Vec<Class>>, _>>()
    });
    let (prefixes, suffixes) = match words {
        [Ok(prefixes), Ok(suffixes)] => (prefixes, suffixes),
        [Err(name), _] | [_, Err(name)] => {
            return Ok(Err(format!("the proof has the letter `{name}`, which is not in the alphabet")));
        }
    };
    if let Automaton::Weighted(automaton) = result.automaton() {
        let given = language.weighted(automaton.monad().field(), joint, budget)?;
        return linear::rank(
            &given,
            &automaton.with_classes(alignment.right()),
            &prefixes,
            &suffixes,
            budget,
        );
    }
    let table = table::accepted(&language, joint, &prefixes, &suffixes, budget)?;
    Ok(match report.kind {
        Kind::Nfa | Kind::Universal => bounds::fooling_set(&table, suffixes.len(), report.kind == Kind::Nfa),
        _ => Ok(bounds::columns(&table, suffixes.len(), report.kind == Kind::Afa, budget)?),
    })
}
