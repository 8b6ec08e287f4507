//! An automaton of any kind as a drawing in the paper's notation: black squares for conjunctions, `x/g` for
//! group elements and weights, and `q, o` for outputs.

pub(crate) mod svg;

use succinct_core::kernel::{HashMap, IndexMap};
use succinct_core::{Alphabet, Class, Letter, StateId};
use succinct_monads::{Circuit, Formulas, Gate, GateId, Permutation, Weight};

use crate::shared::view::by_target;
use crate::{Automaton, Document, Output};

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
type Target = (usize, Option<String>);

impl Picture {
    pub(crate) fn new(document: &Document) -> Self {
        let mut picture = Self { nodes: Vec::new(), edges: Vec::new() };
        let states = StateId::all(document.state_count());
        let outputs: Vec<Output> = match &document.automaton {
            Automaton::Dfa(machine) => states.clone().map(|state| machine.output(state).clone()).collect(),
            Automaton::Nfa(nfa) | Automaton::Universal(nfa) => {
                nfa.outputs().iter().copied().map(Output::Bool).collect()
            }
            Automaton::Formulas(automaton) => automaton.outputs().iter().copied().map(Output::Bool).collect(),
            Automaton::Symmetric(automaton) => automaton.outputs().to_vec(),
            Automaton::Weighted(automaton) => {
                automaton.outputs().iter().cloned().map(Output::Number).collect()
            }
        };
        picture.nodes.extend(document.names.iter().zip(outputs).map(|(name, output)| match output {
            Output::Bool(accepts) => (if accepts { Shape::Accepting } else { Shape::State }, visible(&name)),
            Output::Null => (Shape::State, visible(&format!("{name}, ⊥"))),
            output => (Shape::State, visible(&format!("{name}, {output}"))),
        }));
        let (initial, moves) = picture.targets(document);
        for (target, note) in initial {
            let start = picture.node(Shape::Start, "");
            picture.edges.push((start, target, note.map(|note| visible(&note)).unwrap_or_default()));
        }
        for (source, moves) in moves.into_iter().enumerate() {
            let mut labels: IndexMap<usize, Vec<String>> = IndexMap::default();
            for ((target, note), on) in by_target(&document.alphabet, moves.into_iter()) {
                let on = letters(&document.alphabet, &on);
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

    /// Where the initial arrow points, and where each state's edges do.
    fn targets(&mut self, document: &Document) -> (Vec<Target>, Vec<Vec<(Class, Target)>>) {
        fn spread(class: Class, targets: Vec<Target>) -> impl Iterator<Item = (Class, Target)> {
            targets.into_iter().map(move |target| (class, target))
        }
        let states = StateId::all(document.state_count());
        let plain = |state: StateId| (state.index(), None);
        let edges = |graph: &succinct_core::kernel::Graph| {
            graph
                .rows()
                .map(|row| row.iter().map(|edge| (edge.class, plain(edge.target))).collect())
                .collect()
        };
        match &document.automaton {
            Automaton::Dfa(machine) => {
                (machine.initial().into_iter().map(plain).collect(), edges(machine.graph()))
            }
            Automaton::Nfa(nfa) => (nfa.initial().iter().copied().map(plain).collect(), edges(nfa.graph())),
            Automaton::Universal(nfa) => {
                let mut squares: HashMap<Vec<StateId>, usize> = HashMap::default();
                let mut all = |states: Vec<StateId>| match states[..] {
                    [only] => plain(only),
                    _ => (
                        *squares.entry(states).or_insert_with_key(|states| {
                            self.gate(Shape::Conjunction, "", states.iter().map(|q| q.index()))
                        }),
                        None,
                    ),
                };
                let initial = vec![all(nfa.initial().to_vec())];
                (
                    initial,
                    states
                        .map(|q| {
                            Class::all(nfa.class_count())
                                .map(|class| (class, all(nfa.graph().post(&[q], class))))
                                .collect()
                        })
                        .collect(),
                )
            }
            Automaton::Formulas(automaton) => {
                let (circuit, roots) = Formulas::circuit(automaton);
                let mut roots = self.formulas(&circuit, &roots).into_iter();
                let initial = roots.next().unwrap_or_default();
                (
                    initial,
                    states
                        .map(|q| {
                            automaton
                                .transitions(q)
                                .zip(&mut roots)
                                .flat_map(|((class, _), to)| spread(class, to))
                                .collect()
                        })
                        .collect(),
                )
            }
            Automaton::Symmetric(automaton) => {
                let target = |(by, state): (&Permutation, StateId)| {
                    (state.index(), Some(automaton.monad().cycles(by)))
                };
                let initial = automaton
                    .initial()
                    .parts()
                    .map(|(by, state)| if by.is_identity() { plain(state) } else { target((by, state)) });
                (
                    Vec::from_iter(initial),
                    states
                        .map(|q| {
                            automaton
                                .transitions(q)
                                .filter_map(|(class, to)| Some((class, target(to.parts()?))))
                                .collect()
                        })
                        .collect(),
                )
            }
            Automaton::Weighted(automaton) => {
                let targets = |to: &succinct_monads::Vector| {
                    to.terms()
                        .iter()
                        .map(|(q, w)| (q.index(), (*w != Weight::ONE).then(|| w.to_string())))
                        .collect()
                };
                (
                    targets(automaton.initial()),
                    states
                        .map(|q| {
                            automaton
                                .transitions(q)
                                .flat_map(|(class, to)| spread(class, targets(to)))
                                .collect()
                        })
                        .collect(),
                )
            }
        }
    }

    fn gate(&mut self, shape: Shape, label: &str, inputs: impl Iterator<Item = usize>) -> usize {
        let node = self.node(shape, label);
        self.edges.extend(inputs.map(|input| (node, input, String::new())));
        node
    }

    /// Draws the gates, and returns the disjuncts of each root.
    fn formulas(&mut self, circuit: &Circuit, roots: &[GateId]) -> Vec<Vec<Target>> {
        let mut is_input = vec![false; circuit.gates().len()];
        circuit.gates().flat_map(|(_, gate)| gate.inputs()).for_each(|input| is_input[input.index()] = true);
        let mut nodes: Vec<Vec<usize>> = Vec::new();
        for (id, gate) in circuit.gates() {
            let inputs: Vec<usize> =
                gate.inputs().iter().flat_map(|input| nodes[input.index()].clone()).collect();
            nodes.push(match gate {
                Gate::State(state) => vec![state.index()],
                Gate::Constant(false) => Vec::new(),
                Gate::Or(_) if !is_input[id.index()] => inputs,
                Gate::Or(_) => vec![self.gate(Shape::Operator, "∨", inputs.into_iter())],
                Gate::Not(_) => vec![self.gate(Shape::Operator, "¬", inputs.into_iter())],
                Gate::Constant(true) | Gate::And(_) => {
                    vec![self.gate(Shape::Conjunction, "", inputs.into_iter())]
                }
            });
        }
        roots.iter().map(|root| nodes[root.index()].iter().map(|&node| (node, None)).collect()).collect()
    }
}
