//! AT&T text whose weights are rationals.

use std::collections::BTreeMap;

use succinct_core::kernel::{IndexSet, Table};
use succinct_core::{Class, StateId, SuccinctAutomaton};
use succinct_monads::{Field, Vector, VectorSpace, Weight};

use super::labels::Labels;
use super::scan::Scan;
use crate::diagnostics::error::{Result, within};
use crate::escape::quote;
use crate::model::draft::{Draft, state};
use crate::{Automaton, Cause, Document, ReadError, limits};

const Q: Field = Field::RATIONAL;

pub(super) fn document(
    mut draft: Draft,
    scan: &Scan,
    letters: &[Option<u32>],
    labels: &Labels,
) -> Result<Document> {
    let names = draft.numbered.clone().unwrap_or_default();
    let weight = |label: u32| &labels.meanings[label as usize].1;
    let mut outputs = vec![Weight::ZERO; names.len()];
    for &(state, label, _) in scan.lines.iter().filter(|line| scan.is_final(line)) {
        outputs[state as usize] = weight(label).clone();
    }
    let mut moves: Vec<BTreeMap<u32, Vec<(StateId, Weight)>>> = vec![BTreeMap::new(); names.len()];
    let (mut silent, mut waiting) = (Vec::new(), vec![0; names.len()]);
    let arcs = scan.lines.iter().filter(|line| !scan.is_final(line) && !weight(line.1).is_zero());
    for &(source, label, target) in arcs {
        match letters[label as usize] {
            Some(letter) => {
                moves[source as usize].entry(letter).or_default().push((state(target), weight(label).clone()))
            }
            None => {
                silent.push((target as usize, (source as usize, label)));
                waiting[source as usize] += 1;
            }
        }
    }

    // A state is finished once all that it reaches by epsilon moves are. It then passes its own on.
    let into = Table::group(names.len(), silent.iter().copied());
    let mut ready: Vec<usize> = (0..names.len()).filter(|&state| waiting[state] == 0).collect();
    let (mut vectors, mut work) = (IndexSet::default(), 0);
    while let Some(finished) = ready.pop() {
        for (letter, terms) in std::mem::take(&mut moves[finished]) {
            let vector = Vector::new(Q, terms);
            for &(source, label) in into.row(finished) {
                work += vector.terms().iter().map(|term| 8 + term.1.bits() / 8).sum::<usize>();
                within(work, limits::TRANSITIONS, "transitions to follow in removing epsilon moves")?;
                moves[source]
                    .entry(letter)
                    .or_default()
                    .extend(vector.terms().iter().map(|(q, w)| (*q, Q.multiply(w, weight(label)))));
            }
            draft.arcs.push((finished as u32, letter, vectors.insert_full(vector).0 as u32));
        }
        for &(source, label) in into.row(finished) {
            work += outputs[finished].bits() / 8;
            within(work, limits::TRANSITIONS, "transitions to follow in removing epsilon moves")?;
            outputs[source] = Q.add(&outputs[source], &Q.multiply(&outputs[finished], weight(label)));
            waiting[source] -= 1;
            ready.extend((waiting[source] == 0).then_some(source));
        }
    }
    if let Some(stuck) = waiting.iter().position(|&count| count > 0) {
        let message = format!(
            "epsilon moves from state {} run in a cycle, whose weights have no finite sum",
            quote(&names.get(StateId::new(stuck)))
        );
        return Err(ReadError::new(Cause::Unsupported, message));
    }
    let (alphabet, names, mut arcs) = draft.classify()?;
    arcs.sort_unstable();
    let initial = Vector::new(Q, draft.initial.iter().map(|&start| (state(start), Weight::ONE)));
    let transitions = arcs
        .into_iter()
        .map(|(source, class, to)| (state(source), Class::new(class as usize), vectors[to as usize].clone()));
    let automaton = SuccinctAutomaton::from_sorted(
        VectorSpace::new(Q),
        alphabet.class_count(),
        outputs,
        initial,
        transitions,
    );
    Ok(Document::from_parts(alphabet, Automaton::Weighted(automaton), names))
}
