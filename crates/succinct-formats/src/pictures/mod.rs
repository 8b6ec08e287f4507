//! An automaton of any kind as a drawing in the paper's notation: black squares for conjunctions, `x/g` for
//! group elements and weights, and `q, o` for outputs.

pub(crate) mod svg;

use succinct_core::kernel::{Graph, IndexMap};
use succinct_core::{Alphabet, Class, DistributiveLaw, Letter, StateId, SuccinctAutomaton};

use crate::shared::view::by_target;
use crate::{Names, Output};

/// The characters after which a label is cut short.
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
    pub(crate) edges: Vec<(usize, usize, String)>,
}

fn visible(text: &str) -> String {
    let mut shown = crate::visible(&String::from_iter(text.chars().take(MAX_LABEL))).into_owned();
    shown.extend(text.chars().nth(MAX_LABEL).map(|_| '…'));
    shown
}

/// Letters as a label, with runs of numbers or characters as ranges, or as the few that are missing.
pub(crate) fn letters(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let own = list(alphabet, letters);
    if letters.len() <= 4 || own.len() <= 12 {
        return own;
    }
    let missing: Vec<Letter> =
        Letter::all(alphabet.len()).filter(|letter| letters.binary_search(letter).is_err()).collect();
    let rest =
        if missing.is_empty() { "any".to_owned() } else { format!("all but {}", list(alphabet, &missing)) };
    if rest.len() < own.len() { rest } else { own }
}

fn list(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let rank = |&letter: &Letter| {
        let (name, mut chars) = (alphabet.name(letter), alphabet.name(letter).chars());
        let number = name
            .parse::<u32>()
            .ok()
            .filter(|number| number.to_string() == name)
            .map(|number| (0, i64::from(number)));
        number.or(chars.next().filter(|_| chars.next().is_none()).map(|c| (1, c as i64)))
    };
    let mut letters = letters.to_vec();
    letters.sort_by_cached_key(rank);
    let shown = |letter: Letter| if alphabet.name(letter) == " " { "␣" } else { alphabet.name(letter) };
    let runs = letters.chunk_by(|a, b| rank(a).zip(rank(b)).is_some_and(|(a, b)| (a.0, a.1 + 1) == b));
    let parts = runs.map(|run| match run {
        [first, _, _, .., last] => format!("{}-{}", shown(*first), shown(*last)),
        _ => run.iter().map(|&letter| shown(letter)).collect::<Vec<_>>().join(","),
    });
    visible(&parts.take(MAX_LABEL).collect::<Vec<_>>().join(","))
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
        outputs: impl Iterator<Item = Output>,
        arrows: impl FnOnce(&mut Self) -> Arrows,
    ) -> Self {
        let mut picture = Self { nodes: Vec::new(), edges: Vec::new() };
        picture.nodes.extend(names.iter().zip(outputs).map(|(name, output)| match output {
            Output::Bool(accepts) => (if accepts { Shape::Accepting } else { Shape::State }, visible(&name)),
            Output::Null => (Shape::State, visible(&format!("{name}, ⊥"))),
            output => (Shape::State, visible(&format!("{name}, {output}"))),
        }));
        let Arrows { initial, moves } = arrows(&mut picture);
        for (target, note) in initial {
            let start = picture.node(Shape::Start, "");
            picture.edges.push((start, target, note.map(|note| visible(&note)).unwrap_or_default()));
        }
        for (source, moves) in moves.into_iter().enumerate() {
            let mut labels: IndexMap<usize, Vec<String>> = IndexMap::default();
            for ((target, note), on) in by_target(alphabet, moves.into_iter()) {
                let on = letters(alphabet, &on);
                let on = if note.is_some() && on.contains(',') { format!("{{{on}}}") } else { on };
                labels
                    .entry(target)
                    .or_default()
                    .push(note.map_or_else(|| on.clone(), |note| format!("{on}/{note}")));
            }
            picture.edges.extend(
                labels.into_iter().map(|(target, labels)| (source, target, visible(&labels.join(", ")))),
            );
        }
        picture
    }

    fn node(&mut self, shape: Shape, label: &str) -> usize {
        self.nodes.push((shape, label.to_owned()));
        self.nodes.len() - 1
    }

    pub(crate) fn gate(&mut self, shape: Shape, label: &str, inputs: impl Iterator<Item = usize>) -> usize {
        let node = self.node(shape, label);
        self.edges.extend(inputs.map(|input| (node, input, String::new())));
        node
    }
}
