//! Colours that no automorphism changes. They only guide the search, so a collision costs time and nothing else.

use succinct_core::kernel::{HashMap, HashSet, mix};
use succinct_core::{Budget, Stop};

use super::structure::Structure;

#[derive(Clone)]
pub(super) struct Colouring {
    pub(super) points: Vec<u64>,
    states: Vec<u64>,
}

fn add(sum: &mut u64, colour: u64) {
    *sum = sum.wrapping_add(colour);
}

impl Colouring {
    pub(super) fn new(structure: &Structure, budget: &mut Budget) -> Result<Self, Stop> {
        let points = structure.sorts.iter().map(|&sort| mix(sort)).collect();
        Self { points, states: vec![0; structure.machine.state_count()] }.refined(structure, budget)
    }

    /// With a colour of its own for one point.
    pub(super) fn singling_out(
        &self,
        point: usize,
        structure: &Structure,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut colouring = self.clone();
        colouring.points[point] = mix(!colouring.points[point]);
        colouring.refined(structure, budget)
    }

    pub(super) fn bytes(&self) -> usize {
        8 * (self.points.len() + self.states.len())
    }

    /// The points of each colour, in order.
    pub(super) fn cells(&self) -> HashMap<u64, Vec<usize>> {
        let mut cells: HashMap<u64, Vec<usize>> = HashMap::default();
        for (point, &colour) in self.points.iter().enumerate() {
            cells.entry(colour).or_default().push(point);
        }
        cells
    }

    /// The same for two colourings that an automorphism takes to each other.
    pub(super) fn digest(&self) -> u64 {
        self.points.iter().chain(&self.states).fold(0, |sum, &colour| sum.wrapping_add(colour))
    }

    /// Ends when a round tells nothing new, or when trying every permutation that is left would cost less than the
    /// rounds so far. A long chain takes a round for each of its states.
    fn refined(mut self, structure: &Structure, budget: &mut Budget) -> Result<Self, Stop> {
        let mut known = 0;
        for rounds in 0u64.. {
            budget.spend(60 * self.points.len())?;
            let cells = self.cells();
            let orders = cells.values().flat_map(|cell| 1..=cell.len() as u64);
            if rounds >= (orders.fold(1, u64::saturating_mul) - 1).saturating_mul(4) {
                break;
            }
            // The first rounds often settle the points, so the states are not counted for them.
            if rounds >= 2 {
                budget.spend(15 * self.states.len())?;
                let count = cells.len() + HashSet::from_iter(&self.states).len();
                if std::mem::replace(&mut known, count) >= count {
                    break;
                }
            }
            budget.spend(6 * (self.states.len() + structure.machine.transition_count()))?;
            self = self.round(structure);
        }
        Ok(self)
    }

    /// Each state and point takes in the colours of what it is on a transition with.
    fn round(&self, structure: &Structure) -> Self {
        let machine = &structure.machine;
        let mut next = Self {
            points: self.points.iter().map(|&colour| mix(colour)).collect(),
            states: self.states.iter().map(|&colour| mix(colour)).collect(),
        };
        let of_class = |&[input, output]: &[usize; 2]| mix(self.points[input] ^ mix(self.points[output]));
        let classes: Vec<u64> = structure.parts.iter().map(of_class).collect();
        let mut class_sums = vec![0; classes.len()];
        for (source, row) in machine.graph().rows().enumerate() {
            let output = structure.first_output + machine.labels()[source] as usize;
            let own = mix(self.states[source] ^ self.points[output]);
            add(&mut next.points[output], own);
            add(&mut next.states[source], own.rotate_left(7));
            for edge in row {
                let colour =
                    mix(own.wrapping_add(classes[edge.class.index()]) ^ self.states[edge.target.index()]);
                add(&mut class_sums[edge.class.index()], colour);
                add(&mut next.states[source], colour.rotate_left(21));
                add(&mut next.states[edge.target.index()], colour.rotate_left(42));
            }
        }
        for (parts, sum) in structure.parts.iter().zip(class_sums) {
            for &point in parts {
                add(&mut next.points[point], mix(sum));
            }
        }
        next
    }
}
