//! An automaton of any kind as a drawing in the paper's notation: black squares for conjunctions, `x/g` for
//! group elements and weights, and `q, o` for outputs.

pub(crate) mod kinds;
mod labels;
mod layout;
pub(crate) mod svg;
pub(crate) mod tikz;

use succinct_core::kernel::{Graph, IndexMap};
use succinct_core::{Alphabet, Class, DistributiveLaw, StateId, SuccinctAutomaton};

use self::labels::Part;
pub(crate) use self::labels::{Label, cut};
use crate::io::view::by_target;
use crate::{Names, Output, WriteError, limits};

/// The characters after which the text in a node is cut short.
const MAX_LABEL: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Nothing: the tail of the arrow into the initial combination.
    Start,
    State,
    Accepting,
    /// With no edges leaving it, true.
    Conjunction,
    /// A negation, or a disjunction within a formula. Elsewhere a disjunction is just several edges.
    Operator,
}

/// The states are the first nodes.
pub(crate) struct Picture {
    pub(crate) nodes: Vec<(Shape, String)>,
    pub(crate) edges: Vec<(usize, usize, Label)>,
    /// What the names on the edges stand for.
    pub(crate) legend: Vec<Label>,
    pub(crate) is_mealy: bool,
}

/// The picture of an automaton, unless it is too large to draw.
fn drawable(states: usize, picture: impl FnOnce() -> Picture) -> Result<Picture, WriteError> {
    if states > limits::PICTURE {
        return Err(WriteError::TooLargeToDraw(states));
    }
    let picture = picture();
    match picture.nodes.len() + picture.edges.len() {
        count if count > limits::PICTURE => Err(WriteError::TooLargeToDraw(count)),
        _ => Ok(picture),
    }
}

/// A node that a combination points at, and what the edge says besides its letters.
pub(crate) type Target = (usize, Option<String>);

/// Where the initial arrow points, and where each state's edges do.
pub(crate) struct Arrows {
    pub(crate) initial: Vec<Target>,
    pub(crate) moves: Vec<Vec<(Class, Target)>>,
}

impl Arrows {
    pub(crate) fn plain(initial: impl IntoIterator<Item = StateId>, graph: &Graph) -> Self {
        let plain = |state: StateId| (state.index(), None);
        let moves = graph
            .rows()
            .map(|row| row.iter().map(|edge| (edge.class, plain(edge.target))).collect())
            .collect();
        Self { initial: initial.into_iter().map(plain).collect(), moves }
    }

    /// `targets` is called on the initial term, and then on each transition in order.
    pub(crate) fn of_terms<M: DistributiveLaw>(
        automaton: &SuccinctAutomaton<M>,
        mut targets: impl FnMut(&M::Term) -> Vec<Target>,
    ) -> Self {
        let initial = targets(automaton.initial());
        let mut moves = vec![Vec::new(); automaton.state_count()];
        for (state, class, term) in automaton.all_transitions() {
            moves[state.index()].extend(targets(term).into_iter().map(|target| (class, target)));
        }
        Self { initial, moves }
    }
}

impl Picture {
    pub(crate) fn new(
        alphabet: &Alphabet,
        names: &Names,
        is_mealy: bool,
        outputs: impl Iterator<Item = Output>,
        arrows: impl FnOnce(&mut Self) -> Arrows,
    ) -> Self {
        let mut picture = Self { nodes: Vec::new(), edges: Vec::new(), legend: Vec::new(), is_mealy };
        let visible = |text: &str| cut(text, MAX_LABEL);
        let outputs = Vec::from_iter(outputs);
        // A Mealy machine is drawn without double circles, unless some path of it is no trace.
        let is_plain = is_mealy && outputs.iter().all(|output| *output == Output::Bool(true));
        picture.nodes.extend(names.iter().zip(outputs).map(|(name, output)| match output {
            Output::Bool(accepts) => {
                (if accepts && !is_plain { Shape::Accepting } else { Shape::State }, visible(&name))
            }
            Output::Null => (Shape::State, visible(&format!("{name}, ⊥"))),
            output => (Shape::State, visible(&format!("{name}, {output}"))),
        }));
        let Arrows { initial, moves } = arrows(&mut picture);
        for (target, note) in initial {
            let start = picture.node(Shape::Start, "");
            picture.edges.push((start, target, Label::short(&note.unwrap_or_default())));
        }
        for (source, moves) in moves.into_iter().enumerate() {
            let mut parts: IndexMap<usize, Vec<Part>> = IndexMap::default();
            for ((target, note), letters) in by_target(alphabet, moves.into_iter()) {
                parts.entry(target).or_default().push(Part { letters, note });
            }
            picture.edges.extend(
                parts
                    .into_iter()
                    .map(|(target, parts)| (source, target, Label::of_parts(alphabet, &parts, is_mealy))),
            );
        }
        picture
    }

    fn on_loop(&self, node: usize) -> Option<&Label> {
        self.edges.iter().find(|edge| edge.0 == node && edge.1 == node).map(|edge| &edge.2)
    }

    fn node(&mut self, shape: Shape, label: &str) -> usize {
        self.nodes.push((shape, label.to_owned()));
        self.nodes.len() - 1
    }

    pub(crate) fn gate(&mut self, shape: Shape, label: &str, inputs: impl Iterator<Item = usize>) -> usize {
        let node = self.node(shape, label);
        self.edges.extend(inputs.map(|input| (node, input, Label::default())));
        node
    }
}
