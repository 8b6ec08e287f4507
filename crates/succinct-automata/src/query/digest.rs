//! A hash that equivalent automata share.

use succinct_core::kernel::mix;
use succinct_core::{Budget, Class, Nfa, StateId};
use succinct_formats::{Document, Meaning, Output};

use crate::Error;
use crate::language::Language;

/// A number that is the same for any two automata that give every word the same output. It comes from the shortest
/// words that are not rejected: from their length, and from the least letter at each place.
///
/// # Errors
///
/// If the budget ends, or a weighted automaton has infinitely many outputs.
#[doc(hidden)]
pub fn digest(document: &Document, budget: &mut Budget) -> Result<u64, Error> {
    let alphabet = document.alphabet();
    let language = Language::of(document.automaton(), budget)?;
    let nfa = match language {
        Language::Words { .. } => language.nfa(false, alphabet, budget)?.into_owned(),
        _ => language.machine(alphabet, budget)?.to_nfa(|output| !Meaning::TRUTH.same(output, &Output::Null)),
    };
    let [from_start, to_end] = [&nfa, &nfa.reverse()].map(distances);
    let Some(length) = nfa.initial().iter().filter_map(|state| to_end[state.index()]).min() else {
        return Ok(0);
    };
    // Equal automata can split ranges, or assignments, into other letters. The first character stays the same.
    let characters = succinct_formats::characters_of_letters(alphabet);
    let key = |class: Class| {
        let members = alphabet.members(class).iter().filter(|_| alphabet.variables().is_none());
        let name = |letter: &succinct_core::Letter| match characters[letter.index()].first() {
            Some(&(first, _)) => (first, ""),
            None => (u32::MAX, alphabet.name(*letter)),
        };
        members.map(name).min()
    };
    let keys = Vec::from_iter(Class::all(alphabet.class_count()).map(key));
    let mut least = vec![Vec::new(); length];
    for (source, class, target) in nfa.all_transitions() {
        if let Some((before, after)) = from_start[source.index()].zip(to_end[target.index()])
            && before + 1 + after == length
        {
            least[before].extend(keys[class.index()]);
        }
    }
    let letters = least.into_iter().filter_map(|keys| keys.into_iter().min());
    let parts = letters.flat_map(|(first, name)| name.bytes().map(u32::from).chain([first]));
    Ok(parts.fold(1 + length as u64, |hash, part| mix(hash) ^ u64::from(part)))
}

/// For each state, the length of a shortest word that reaches it.
fn distances(nfa: &Nfa) -> Vec<Option<usize>> {
    let mut distances = vec![None; nfa.state_count()];
    let mut waiting = std::collections::VecDeque::<(StateId, usize)>::from_iter(
        nfa.initial().iter().map(|&state| (state, 0)),
    );
    while let Some((state, distance)) = waiting.pop_front() {
        if distances[state.index()].is_none() {
            distances[state.index()] = Some(distance);
            waiting.extend(nfa.transitions(state).map(|(_, target)| (target, distance + 1)));
        }
    }
    distances
}
