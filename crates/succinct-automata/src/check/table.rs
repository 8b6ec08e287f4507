//! The input's answer for each prefix followed by each suffix.

use succinct_core::{Alphabet, Budget, Class, Nfa, StateId};
use succinct_formats::{Alignment, Document, find_letter};

use crate::Error;
use crate::language::Language;

/// A class of the joint alphabet within the letter of this name. Any words at all make a sound proof, so
/// where the joint alphabet splits the letter, any piece will do.
pub(super) fn joint_class(
    alignment: &Alignment,
    input: &Document,
    result: &Document,
    name: &str,
) -> Option<Class> {
    let within = |document: &Document, classes: &[Option<Class>]| {
        let class = document.alphabet().class_of(find_letter(document.alphabet(), name)?);
        classes.iter().position(|&own| own == Some(class)).map(Class::new)
    };
    let joint = alignment.alphabet();
    let named = joint.letter(name).map(|letter| joint.class_of(letter));
    named.or_else(|| within(input, alignment.left())).or_else(|| within(result, alignment.right()))
}

/// One row for each prefix.
pub(super) fn accepted(
    language: &Language,
    alphabet: &Alphabet,
    prefixes: &[Vec<Class>],
    suffixes: &[Vec<Class>],
    budget: &mut Budget,
) -> Result<Vec<Vec<bool>>, Error> {
    budget.hold(prefixes.len().saturating_mul(suffixes.len()) / 4)?;
    let complemented = matches!(language, Language::Words { complemented: true, .. });
    let nfa = language.nfa(complemented, alphabet, budget)?;
    let reverse = nfa.reverse();
    // For each state, the suffixes that it accepts.
    let mut accepts = vec![Vec::new(); nfa.state_count()];
    for (column, suffix) in suffixes.iter().enumerate() {
        reached(&reverse, suffix.iter().rev(), budget)?
            .into_iter()
            .for_each(|state| accepts[state.index()].push(column));
    }
    let row = |prefix: &Vec<Class>| {
        let mut row = vec![complemented; suffixes.len()];
        for state in reached(&nfa, prefix.iter(), budget)? {
            budget.spend(accepts[state.index()].len())?;
            accepts[state.index()].iter().for_each(|&column| row[column] = !complemented);
        }
        Ok(row)
    };
    prefixes.iter().map(row).collect()
}

fn reached<'a>(
    nfa: &Nfa,
    mut word: impl Iterator<Item = &'a Class>,
    budget: &mut Budget,
) -> Result<Vec<StateId>, Error> {
    word.try_fold(nfa.initial().to_vec(), |states, &class| {
        budget.spend(20 * states.len())?;
        Ok(nfa.graph().post(&states, class))
    })
}
