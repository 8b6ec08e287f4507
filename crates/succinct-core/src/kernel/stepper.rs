//! The successors of a set of states, on all classes at once. Subsets, rows over atoms and antichains all
//! move by this one routine.

use super::{Block, Graph, Table, sets};
use crate::Class;

/// Up to 64 targets of one state on one class.
#[derive(Clone, Copy, Debug, Default)]
struct Move {
    class: u32,
    index: u32,
    bits: u64,
}

#[derive(Clone, Debug)]
pub struct Stepper {
    moves: Table<Move>,
    width: usize,
    /// The number of words in one dense set for each class.
    slots: usize,
}

/// The non-empty successors of one set, and the scratch space that makes them.
#[derive(Clone, Debug, Default)]
pub struct Successors {
    blocks: Vec<Block>,
    /// Each class, with the position of its first block.
    starts: Vec<(Class, usize)>,
    sums: Vec<u64>,
    gathered: Vec<Move>,
    spare: Vec<Move>,
    places: Vec<usize>,
}

impl Successors {
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Class, &[Block])> {
        let ends = self.starts.iter().skip(1).map(|&(_, start)| start).chain([self.blocks.len()]);
        self.starts.iter().zip(ends).map(|(&(class, start), end)| (class, &self.blocks[start..end]))
    }

    pub fn on(&self, class: Class) -> &[Block] {
        self.starts.binary_search_by_key(&class, |start| start.0).map_or(&[], |i| {
            &self.blocks[self.starts[i].1..self.starts.get(i + 1).map_or(self.blocks.len(), |next| next.1)]
        })
    }

    /// By class, then by index. Many moves are dealt out by class first, which leaves them nearly in order.
    fn sort(&mut self, moves: &mut Vec<Move>, classes: usize) {
        if moves.len() < 32 + classes / 4 {
            return moves.sort_unstable_by_key(|step| u64::from(step.class) << 32 | u64::from(step.index));
        }
        self.places.clear();
        self.places.resize(classes + 1, 0);
        for step in moves.iter() {
            self.places[step.class as usize + 1] += 1;
        }
        for class in 0..classes {
            self.places[class + 1] += self.places[class];
        }
        self.spare.resize(moves.len(), Move::default());
        for &step in moves.iter() {
            self.spare[self.places[step.class as usize]] = step;
            self.places[step.class as usize] += 1;
        }
        std::mem::swap(moves, &mut self.spare);
        for run in moves.chunk_by_mut(|a, b| a.class == b.class) {
            run.sort_unstable_by_key(|step| step.index);
        }
    }

    #[inline]
    fn push(&mut self, Move { class, index, bits }: Move) {
        let class = Class::new(class as usize);
        if self.starts.last().is_none_or(|last| last.0 != class) {
            self.starts.push((class, self.blocks.len()));
        } else if let Some(last) = self.blocks.last_mut().filter(|last| last.index == index) {
            last.bits |= bits;
            return;
        }
        self.blocks.push(Block { index, bits });
    }
}

impl Stepper {
    pub fn new(graph: &Graph) -> Self {
        let mut moves = Table::with_capacity(graph.len(), graph.edge_count());
        for row in graph.rows() {
            let runs =
                row.chunk_by(|a, b| a.class == b.class && a.target.index() / 64 == b.target.index() / 64);
            moves.push_row(runs.map(|run| Move {
                class: run[0].class.index() as u32,
                index: (run[0].target.index() / 64) as u32,
                bits: run.iter().fold(0, |bits, edge| bits | 1 << (edge.target.index() % 64)),
            }));
        }
        let width = graph.len().div_ceil(64);
        Self { moves, width, slots: width.saturating_mul(graph.classes()) }
    }

    /// The successors of `set` on one class, and the work done.
    pub fn step_on(&self, set: &[Block], class: Class) -> (Vec<Block>, usize) {
        let class = class.index() as u32;
        let mut blocks = Vec::new();
        for moves in sets::ones(set).map(|state| self.moves.row(state)) {
            let from = moves.partition_point(|step| step.class < class);
            let on_class = moves[from..].iter().take_while(|step| step.class == class);
            blocks.extend(on_class.map(|step| Block { index: step.index, bits: step.bits }));
        }
        let work = 40 + 12 * sets::count(set) + 6 * blocks.len();
        blocks.sort_unstable_by_key(|block| block.index);
        let merged = blocks.chunk_by(|a, b| a.index == b.index).map(|run| Block {
            index: run[0].index,
            bits: run.iter().fold(0, |bits, block| bits | block.bits),
        });
        (merged.collect(), work)
    }

    /// Fills `out` with the successors of `set`, and returns the work done.
    pub fn step(&self, set: &[Block], out: &mut Successors) -> usize {
        out.blocks.clear();
        out.starts.clear();
        let mut members = sets::ones(set);
        let mut gathered = std::mem::take(&mut out.gathered);
        gathered.clear();
        // Few moves are sorted. Once they are too many for that to pay, they are summed in a dense table.
        let sparse = members.by_ref().all(|state| {
            gathered.extend_from_slice(self.moves.row(state));
            gathered.len() * 16 < self.slots
        });
        let mut work = 20 + gathered.len();
        if sparse {
            out.sort(&mut gathered, self.slots / self.width.max(1));
            for &step in &gathered {
                out.push(step);
            }
            work *= 8;
        } else {
            let mut sums = std::mem::take(&mut out.sums);
            sums.resize(self.slots, 0);
            let mut add = |moves: &[Move]| {
                for m in moves {
                    sums[m.class as usize * self.width + m.index as usize] |= m.bits;
                }
                work += 4 + moves.len();
            };
            add(&gathered);
            for state in members {
                add(self.moves.row(state));
            }
            for (class, words) in sums.chunks_exact_mut(self.width.max(1)).enumerate() {
                let start = out.blocks.len();
                for (index, word) in (0..).zip(words).filter(|(_, word)| **word != 0) {
                    out.blocks.push(Block { index, bits: std::mem::take(word) });
                }
                if out.blocks.len() > start {
                    out.starts.push((Class::new(class), start));
                }
            }
            out.sums = sums;
            work += self.slots;
        }
        out.gathered = gathered;
        work + 3 * out.blocks.len() + 12 * out.starts.len()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::StateId;

    #[test]
    fn a_step_on_one_class_and_on_all_give_the_targets() {
        let (states, classes) = (200, 3);
        for seed in 0..50 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let triples = Vec::from_iter((0..rng.usize(..2000)).map(|_| {
                let [source, target] = [(); 2].map(|()| StateId::new(rng.usize(..states)));
                (source, Class::new(rng.usize(..classes)), target)
            }));
            let stepper = Stepper::new(&Graph::from_triples(states, classes, triples.iter().copied()));
            let set = sets::from_sorted((0..states).filter(|_| rng.u64(..=seed) == 0));
            let mut successors = Successors::default();
            stepper.step(&set, &mut successors);
            for class in Class::all(classes) {
                let leaving =
                    triples.iter().filter(|edge| edge.1 == class && sets::contains(&set, edge.0.index()));
                let targets = sets::from_sorted(BTreeSet::from_iter(leaving.map(|edge| edge.2.index())));
                assert_eq!(stepper.step_on(&set, class).0, targets);
                assert_eq!(successors.on(class), targets);
            }
        }
    }
}
