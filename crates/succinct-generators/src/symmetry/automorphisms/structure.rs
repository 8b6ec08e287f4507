//! A minimal machine as the search for automorphisms sees it.
//!
//! The *points* are what gets permuted: classes of letters, or a Mealy machine's inputs and outputs, and then the
//! outputs of states. The states follow, since no two have one language.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet, Table};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop, Value};

use crate::symmetry::orbits::images;

/// A class has its size as its sort, and these are beyond any size.
const INPUT: u64 = u64::MAX;
const RESPONSE: u64 = u64::MAX - 1;
const OUTPUT: u64 = u64::MAX - 2;

pub(super) struct Structure {
    /// Its outputs are the labels of the machine given.
    pub(super) machine: MooreMachine<u32>,
    /// The letters of each class. All permutations of them are automorphisms.
    pub(super) members: Vec<Vec<usize>>,
    /// The points that make a class: an input and an output, or twice its own.
    pub(super) parts: IndexSet<[usize; 2]>,
    /// Only points of one sort can be exchanged.
    pub(super) sorts: Vec<u64>,
    pub(super) first_output: usize,
}

impl Structure {
    /// Letters with the same transitions become one class.
    pub(super) fn plain<O: Value>(machine: &MooreMachine<O>) -> Self {
        let moves =
            machine.all_transitions().map(|(source, letter, target)| (letter.index(), [source, target]));
        let moves: Table<[StateId; 2]> = Table::group(machine.class_count(), moves);
        let mut twins: IndexMap<&[[StateId; 2]], Vec<usize>> = IndexMap::default();
        for (letter, row) in moves.rows().enumerate() {
            twins.entry(row).or_default().push(letter);
        }
        let members: Vec<Vec<usize>> = twins.into_values().collect();
        let parts = (0..members.len()).map(|class| [class; 2]).collect();
        let sorts = members.iter().map(|letters| letters.len() as u64).collect();
        Self::new(machine, members, parts, sorts)
    }

    /// Letters that are on no transition are left out, and stay in place.
    pub(super) fn paired<O: Value>(machine: &MooreMachine<O>, pairs: &[(&str, &str)]) -> Self {
        let mut is_used = vec![false; pairs.len()];
        for (_, letter, _) in machine.all_transitions() {
            is_used[letter.index()] = true;
        }
        let used = || (0..pairs.len()).filter(|&letter| is_used[letter]);
        let mut points = IndexSet::from_iter(used().map(|letter| (INPUT, pairs[letter].0)));
        let parts = used()
            .map(|letter| {
                [(INPUT, pairs[letter].0), (RESPONSE, pairs[letter].1)]
                    .map(|point| points.insert_full(point).0)
            })
            .collect();
        let sorts = points.into_iter().map(|(sort, _)| sort).collect();
        Self::new(machine, used().map(|letter| vec![letter]).collect(), parts, sorts)
    }

    fn new<O: Value>(
        machine: &MooreMachine<O>,
        members: Vec<Vec<usize>>,
        parts: IndexSet<[usize; 2]>,
        mut sorts: Vec<u64>,
    ) -> Self {
        let graph = match members.len() == machine.class_count() {
            true => machine.graph().clone(),
            false => machine
                .graph()
                .with_classes(&Vec::from_iter(members.iter().map(|letters| Some(Class::new(letters[0]))))),
        };
        // The null output, and any that no state has, is of a sort of its own.
        let first_output = sorts.len();
        let labels = 0..machine.values().len() as u32;
        sorts.extend(labels.clone().map(|label| OUTPUT - 1 - u64::from(label)));
        for &label in machine.labels().iter().filter(|&&label| label != 0) {
            sorts[first_output + label as usize] = OUTPUT;
        }
        let machine = MooreMachine::from_graph(graph, None, machine.labels().to_vec(), labels.collect());
        Self { machine, members, parts, sorts, first_output }
    }

    /// Where a permutation of the points takes each class, if to a class at all.
    pub(super) fn on_classes(&self, image: &[usize]) -> Option<Vec<usize>> {
        self.parts.iter().map(|parts| self.parts.get_index_of(&parts.map(|point| image[point]))).collect()
    }

    /// The exact test: whether a permutation of the points takes the language of each state to that of a state.
    pub(super) fn is_automorphism(&self, image: &[usize], budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(30 * (image.len() + self.parts.len()))?;
        let keeps_sorts = image.iter().zip(&self.sorts).all(|(&point, &sort)| self.sorts[point] == sort);
        let Some(classes) = self.on_classes(image).filter(|_| keeps_sorts) else { return Ok(false) };
        budget.spend(60 * (self.machine.state_count() + self.machine.transition_count()))?;
        let on_output = |&label: &u32| (image[self.first_output + label as usize] - self.first_output) as u32;
        Ok(!images(&self.machine, |class| classes[class], on_output).contains(&None))
    }
}

/// A permutation that takes each cell to that of its colour, and moves as few points as it can.
pub(super) fn matching(from: &HashMap<u64, Vec<usize>>, to: &HashMap<u64, Vec<usize>>) -> Option<Vec<usize>> {
    let mut image = Vec::from_iter(0..from.values().map(Vec::len).sum());
    for (colour, sources) in from {
        let targets = to.get(colour).filter(|targets| targets.len() == sources.len())?;
        let leaving = sources.iter().filter(|point| targets.binary_search(point).is_err());
        let arriving = targets.iter().filter(|point| sources.binary_search(point).is_err());
        for (&source, &target) in leaving.zip(arriving) {
            image[source] = target;
        }
    }
    Some(image)
}
