//! The layers of a language. A layer has the words that stand between one of its entries and one of its exits.

use succinct_core::{Budget, Class, Nfa, StateId};

use super::language::Language;
use crate::Set;
use crate::error::{Halt, require};
use crate::report::schema::Layer;

/// An automaton for each layer, if no two layers can share a state. Each has a letter for every entry and every exit,
/// after the language's own. The states of an NFA that serve a layer, with a start and an end, are an NFA for it.
pub(super) fn automata(language: &Language, layers: &[Layer], budget: &mut Budget) -> Result<Vec<Nfa>, Halt> {
    let mut automata = Vec::new();
    let mut bytes = 0;
    for (index, layer) in layers.iter().enumerate() {
        language.admit(layer.entries.iter().chain(&layer.exits))?;
        let rows = closure(language, layer);
        // A state that served two layers would join an entry of the later one to an exit of the earlier.
        for (earlier, other) in layers[..index].iter().enumerate() {
            budget.spend(10 + rows.len() * other.exits.iter().map(|exit| 1 + exit.len()).sum::<usize>())?;
            let is_apart =
                rows.iter().all(|&row| other.exits.iter().all(|exit| !language.accepts(row, exit)));
            require(is_apart, || format!("layers {} and {} could share a state", earlier + 1, index + 1))?;
        }
        let size = language.rows.len()
            * (1 + language.letters + layer.exits.iter().map(|exit| 1 + exit.len()).sum::<usize>());
        bytes += 16 * size;
        budget.spend(20 * size).and_then(|()| budget.hold(bytes))?;
        automata.push(automaton(language, layer));
    }
    Ok(automata)
}

/// The rows that the entries lead to, and all that follow them.
fn closure(language: &Language, layer: &Layer) -> Set<usize> {
    let mut rows = Set::from_iter(layer.entries.iter().map(|entry| language.rows.run(0, entry)));
    let mut done = 0;
    while let Some(&row) = rows.get_index(done) {
        rows.extend(&language.rows.next[row]);
        done += 1;
    }
    rows
}

fn automaton(language: &Language, layer: &Layer) -> Nfa {
    let (start, end) = (language.rows.len(), language.rows.len() + 1);
    let first_exit = language.letters + layer.entries.len();
    let mut transitions = Vec::new();
    let mut add = |source, letter, target| {
        transitions.push((StateId::new(source), Class::new(letter), StateId::new(target)))
    };
    for (letter, entry) in (language.letters..).zip(&layer.entries) {
        add(start, letter, language.rows.run(0, entry));
    }
    for (row, targets) in language.rows.next.iter().enumerate() {
        targets.iter().enumerate().for_each(|(letter, &target)| add(row, letter, target));
        let exits = (first_exit..).zip(&layer.exits).filter(|(_, exit)| language.accepts(row, exit));
        exits.for_each(|(letter, _)| add(row, letter, end));
    }
    let accepting = (0..=end).map(|state| state == end).collect();
    let nfa = Nfa::new(first_exit + layer.exits.len(), accepting, [StateId::new(start)], transitions);
    nfa.expect("each state is a row, the start or the end").trim().0
}
