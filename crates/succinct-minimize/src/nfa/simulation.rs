//! The simulation preorder.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use succinct_core::kernel::{BitMatrix, Block, Graph, Stepper, Successors, bits, sets};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};

use super::components::{Place, places};

/// A set of states. Many states start with the same large one, so it is shared.
type Row = Arc<[Block]>;

/// The work of looking up one state's transitions on one class.
const LOOKUP: usize = 16;

/// The largest forward simulation on an NFA. On a trim DFA it is language inclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simulation {
    /// Row q holds the states that simulate q.
    above: Vec<Row>,
}

impl Simulation {
    /// Computes the preorder. Its memory goes by the pairs that are in it.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        match Self::partial(nfa, budget) {
            (simulation, None) => Ok(simulation),
            (_, Some(stop)) => Err(stop),
        }
    }

    /// The largest simulation, or a smaller one and the limit that was met. States are settled after their
    /// successors, and one that is not settled is simulated by itself alone.
    pub(crate) fn partial(nfa: &Nfa, budget: &mut Budget) -> (Self, Option<Stop>) {
        budget.enter("computing simulation");
        let back = nfa.graph().reverse();
        let mut refinement = Refinement::new(nfa, &back);
        let stop = refinement.run(budget).err();
        let Refinement { mut above, places, current, .. } = refinement;
        if stop.is_some() {
            for state in (0..above.len()).filter(|&state| places[state].component >= current) {
                above[state] = sets::from_sorted([state]).into();
            }
        }
        (Self { above }, stop)
    }

    /// The slow twin of [`new`](Self::new): strikes out pairs until all that remain obey the definition.
    pub fn naive(nfa: &Nfa) -> Self {
        let states = StateId::all(nfa.state_count());
        let pairs = states.clone().flat_map(|q| states.clone().map(move |p| (q, p)));
        let mut above = BitMatrix::new(states.len(), states.len());
        for (q, p) in pairs.clone() {
            above.set(q.index(), p.index());
        }
        while let Some((q, p)) = pairs.clone().find(|&(q, p)| {
            let answered = |(a, s): (_, StateId)| {
                nfa.transitions(p).any(|(b, t)| a == b && above.get(s.index(), t.index()))
            };
            above.get(q.index(), p.index())
                && (nfa.is_accepting(q) && !nfa.is_accepting(p) || !nfa.transitions(q).all(answered))
        }) {
            bits::remove(above.row_mut(q.index()), p.index());
        }
        Self { above: above.rows().map(|row| sets::from_dense(row).into()).collect() }
    }

    /// Whether `large` simulates `small`, and so accepts all that it does.
    pub fn holds(&self, small: StateId, large: StateId) -> bool {
        sets::contains(self.above(small), large.index())
    }

    /// The states that simulate this one.
    #[doc(hidden)]
    pub fn above(&self, state: StateId) -> &[Block] {
        &self.above[state.index()]
    }
}

/// Rows only shrink. When a target's has, each source keeps the states that can follow it into that row.
struct Refinement<'a> {
    graph: &'a Graph,
    back: &'a Graph,
    above: Vec<Row>,
    sizes: Vec<usize>,
    bytes: usize,
    places: Vec<Place>,
    /// The component that is being settled.
    current: u32,
    /// Within a component the smallest row goes first: it is the cheapest, and it cuts the most.
    queue: BinaryHeap<Reverse<(u32, u32, u32, StateId)>>,
    has_changed: Vec<bool>,
}

impl<'a> Refinement<'a> {
    fn new(nfa: &'a Nfa, back: &'a Graph) -> Self {
        let states = nfa.state_count();
        let starts: [Row; 2] = [
            sets::from_sorted(0..states).into(),
            sets::from_sorted(nfa.accepting().map(StateId::index)).into(),
        ];
        let sizes = starts.each_ref().map(|row| sets::count(row));
        let start_of = nfa.outputs().iter().map(|&accepts| usize::from(accepts));
        Self {
            graph: nfa.graph(),
            back,
            above: start_of.clone().map(|start| starts[start].clone()).collect(),
            sizes: start_of.map(|start| sizes[start]).collect(),
            bytes: starts.iter().map(|row| size_of_val(&**row)).sum(),
            places: places(nfa.graph(), back),
            current: 0,
            queue: BinaryHeap::new(),
            has_changed: vec![false; states],
        }
    }

    fn enqueue(&mut self, state: StateId) {
        let Place { component, finished } = self.places[state.index()];
        self.has_changed[state.index()] = true;
        self.queue.push(Reverse((component, self.sizes[state.index()] as u32, finished, state)));
    }

    fn replace(&mut self, state: StateId, row: &[Block]) {
        let old = std::mem::replace(&mut self.above[state.index()], row.into());
        self.bytes += size_of_val(row);
        if Arc::strong_count(&old) == 1 {
            self.bytes -= size_of_val(&*old);
        }
        self.sizes[state.index()] = sets::count(row);
        if self.places[state.index()].component == self.current {
            self.enqueue(state);
        }
    }

    fn run(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        budget.spend(20 * self.graph.edge_count() + 100 * self.graph.len())?;
        let stepper = Stepper::new(self.back);
        let mut sources = Successors::default();
        let mut order: Vec<(u32, StateId)> =
            self.places.iter().map(|place| place.component).zip(StateId::all(self.places.len())).collect();
        order.sort_unstable();
        for component in order.chunk_by(|left, right| left.0 == right.0) {
            self.current = component[0].0;
            for &(_, state) in component {
                self.enqueue(state);
            }
            while let Some(Reverse((.., target))) = self.queue.pop() {
                if std::mem::take(&mut self.has_changed[target.index()]) {
                    self.refine_sources(target, &stepper, &mut sources, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Takes the cheapest of three ways: one step back from the row on all classes, one on a single class, or a
    /// test of each state that a source has left.
    fn refine_sources(
        &mut self,
        target: StateId,
        stepper: &Stepper,
        sources: &mut Successors,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (graph, back) = (self.graph, self.back);
        let row = self.above[target.index()].clone();
        let size = self.sizes[target.index()];
        let mut all_classes = None;
        let mut has_stepped = false;
        let mut spent = 0;
        let mut kept = Vec::new();
        for (class, edges) in back.runs(target) {
            let candidates: usize = edges.iter().map(|edge| self.sizes[edge.target.index()]).sum();
            let work = LOOKUP * size.min(candidates);
            spent += work;
            let step_work = || sets::ones(&row).map(|state| 4 + back.edges(StateId::new(state)).len()).sum();
            if !has_stepped && spent > size && 3 * work + spent > *all_classes.get_or_insert_with(step_work) {
                budget.spend(stepper.step(&row, sources))?;
                has_stepped = true;
            }
            let one_class = (!has_stepped && size < candidates).then(|| step_back(back, &row, class));
            let allowed = if has_stepped { Some(sources.on(class)) } else { one_class.as_deref() };
            budget.spend(if has_stepped { 10 } else { work })?;
            for source in edges.iter().map(|edge| edge.target) {
                let own = &self.above[source.index()];
                if let Some(allowed) = allowed {
                    budget.spend(10 + 4 * own.len().min(allowed.len()))?;
                    kept.clear();
                    kept.extend(sets::common(own, allowed));
                } else {
                    let can_follow = |&state: &usize| {
                        graph
                            .on(StateId::new(state), class)
                            .iter()
                            .any(|edge| sets::contains(&row, edge.target.index()))
                    };
                    kept = sets::from_sorted(sets::ones(own).filter(can_follow));
                }
                if kept != **own {
                    budget.spend(100 + 2 * kept.len())?;
                    self.replace(source, &kept);
                    budget.hold(self.bytes + 16 * self.queue.len())?;
                }
            }
        }
        Ok(())
    }
}

/// The states with a transition on a class into a set.
fn step_back(back: &Graph, set: &[Block], class: Class) -> Vec<Block> {
    let edges = sets::ones(set).flat_map(|state| back.on(StateId::new(state), class));
    let mut sources: Vec<usize> = edges.map(|edge| edge.target.index()).collect();
    sources.sort_unstable();
    sets::from_sorted(sources)
}
