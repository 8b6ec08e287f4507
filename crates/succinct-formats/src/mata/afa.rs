//! AFA sections, in which one formula mixes letters or variables, states, and shared nodes.

use succinct_core::kernel::{HashSet, IndexSet, Table};
use succinct_core::{Class, StateId, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use super::{Lines, selection};
use crate::draft::{self, Draft};
use crate::error::{Result, malformed, quote, within};
use crate::expression::{self, Tokens, name};
use crate::guards::Guards;
use crate::names::Interner;
use crate::{Automaton, Document, limits};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    State,
    Symbol,
    Node,
}

/// For each role: its key, the first letter that marks it, and what the file says of it.
struct Typing<'a>([(Role, &'static str, char, Naming<'a>); 3]);

enum Naming<'a> {
    Marked,
    Listed(IndexSet<std::borrow::Cow<'a, str>>),
    Rest,
}

impl<'a> Typing<'a> {
    fn new(keys: &[(&'a str, &'a str)]) -> Result<Self> {
        let mut roles = [(Role::State, "%States", 'q'), (Role::Symbol, "%Alphabet", 'a'), (Role::Node, "%Nodes", 'n')].map(|(r, k, m)| (r, k, m, Naming::Marked));
        for (_, stem, _, naming) in &mut roles {
            let lists = keys.iter().filter(|(key, _)| matches!(key.strip_prefix(*stem), Some("" | "-enum")));
            if lists.clone().next().is_some() {
                *naming = Naming::Listed(lists.flat_map(|(_, values)| Tokens(values)).map(name).collect::<Result<_>>()?);
            } else if keys.iter().any(|(key, _)| key.strip_prefix(*stem) == Some("-auto")) {
                *naming = Naming::Rest;
            }
        }
        Ok(Self(roles))
    }

    fn role(&self, token: &str) -> Result<Role> {
        let name = name(token)?;
        let find = |fits: &dyn Fn(char, &Naming) -> bool| self.0.iter().find(|(_, _, mark, naming)| fits(*mark, naming)).map(|role| role.0);
        find(&|_, naming| matches!(naming, Naming::Listed(names) if names.contains(&name)))
            .or_else(|| find(&|mark, naming| matches!(naming, Naming::Marked) && name.starts_with(mark)))
            .or_else(|| find(&|_, naming| matches!(naming, Naming::Rest)))
            .ok_or_else(|| malformed(token, format!("{} is no state, letter or node", quote(&name))))
    }

    fn listed(&self, role: Role) -> impl Iterator<Item = &str> {
        let names = self.0.iter().filter_map(move |entry| if let (true, Naming::Listed(names)) = (entry.0 == role, &entry.3) { Some(names) } else { None });
        names.flatten().map(|name| &**name)
    }
}

/// Parses into one circuit, in which state `2i` is state `i` and state `2i + 1` is symbol `i`.
struct Parser<'a> {
    typing: Typing<'a>,
    circuit: Circuit,
    states: Interner,
    symbols: Interner,
    nodes: Interner,
    node_gates: Vec<Option<GateId>>,
}

impl<'a> Parser<'a> {
    fn any_of(&mut self, formulas: &[&'a str]) -> Result<GateId> {
        let parse = |text: &&'a str| {
            expression::parse(text, &mut self.circuit, |circuit, token| match self.typing.role(token)? {
                Role::State => Ok(circuit.state(StateId::new(2 * self.states.intern(&name(token)?) as usize))),
                Role::Symbol => Ok(circuit.state(StateId::new(2 * self.symbols.intern(&name(token)?) as usize + 1))),
                Role::Node => {
                    let gate = self.nodes.find(&name(token)?).and_then(|node| self.node_gates[node as usize]);
                    gate.ok_or_else(|| malformed(token, "this node has no formula, or is defined by itself"))
                }
            })
        };
        let gates = formulas.iter().map(parse).collect::<Result<Vec<_>>>()?;
        Ok(self.circuit.or(gates))
    }

    /// Parses each node after those that it uses.
    fn define_nodes(&mut self, definitions: &Table<&'a str>) -> Result<()> {
        self.node_gates = vec![None; definitions.len()];
        let mut entered = vec![false; definitions.len()];
        let mut stack: Vec<(usize, bool)> = (0..definitions.len()).rev().map(|node| (node, false)).collect();
        while let Some((node, ready)) = stack.pop() {
            if ready {
                self.node_gates[node] = Some(self.any_of(definitions.row(node))?);
            } else if !std::mem::replace(&mut entered[node], true) {
                stack.push((node, true));
                let tokens = definitions.row(node).iter().flat_map(|text| Tokens(text));
                stack.extend(tokens.filter_map(|token| self.nodes.find(&name(token).ok()?)).map(|used| (used as usize, false)));
            }
        }
        Ok(())
    }
}

pub(super) fn read(lines: Lines, bits: bool) -> Result<Document> {
    let split = |line| {
        let mut tokens = Tokens(line);
        tokens.next().map(|first| (first, tokens.0))
    };
    let (keys, rules): (Vec<_>, Vec<_>) = lines.filter_map(split).partition(|(first, _)| first.starts_with('%'));
    let known = ["%Initial", "%Final", "%States", "%Alphabet", "%Nodes", "%Name"];
    if let Some((key, _)) = keys.iter().find(|(key, _)| !known.iter().any(|stem| key.starts_with(stem))) {
        return Err(malformed(key, format!("the key {} is unknown in an AFA", quote(key))));
    }
    let values = |stem: &str| -> Vec<&str> { keys.iter().filter(|(key, text)| key.starts_with(stem) && Tokens(text).next().is_some()).map(|key| key.1).collect() };
    let typing = Typing::new(&keys)?;
    let (mut states, mut symbols, mut nodes) = (Interner::default(), Interner::default(), Interner::default());
    typing.listed(Role::State).for_each(|name| _ = states.intern(name));
    typing.listed(Role::Symbol).for_each(|name| _ = symbols.intern(name));
    let (mut of_states, mut of_nodes) = (Vec::new(), Vec::new());
    for (head, formula) in rules {
        match typing.role(head)? {
            Role::State => of_states.push((states.intern(&name(head)?) as usize, formula)),
            Role::Node => of_nodes.push((nodes.intern(&name(head)?) as usize, formula)),
            Role::Symbol => return Err(malformed(head, "a line starts with a state or a node")),
        }
    }
    let (of_states, of_nodes) = (Table::group(states.len(), of_states.iter().copied()), Table::group(nodes.len(), of_nodes.iter().copied()));
    let mut parser = Parser { typing, circuit: Circuit::default(), states, symbols, nodes, node_gates: Vec::new() };
    parser.define_nodes(&of_nodes)?;
    let roots = of_states.rows().map(|formulas| parser.any_of(formulas)).collect::<Result<Vec<_>>>()?;
    // A plain list of initial states is their disjunction.
    let is_list = |text: &str| !Tokens(text).any(expression::is_operator);
    let starts: Vec<&str> = values("%Initial").into_iter().flat_map(|text| if is_list(text) { Tokens(text).collect() } else { vec![text] }).collect();
    let initial = parser.any_of(&starts)?;
    let selection = selection("%Final", &values("%Final"))?;
    let state = |token: &&str| match parser.typing.role(token)? {
        Role::State => Ok(parser.states.intern(&name(token)?)),
        _ => Err(malformed(token, "expected a state")),
    };
    let named = selection.tokens().iter().map(state).collect::<Result<_>>()?;
    let mut outputs = vec![false; parser.states.len()];
    selection.resolve(named, outputs.len()).into_iter().for_each(|state| outputs[state as usize] = true);

    let mut draft = Draft { ordered: bits, ..Draft::default() };
    let specializer = Specializer::new(&parser.circuit, &parser.symbols, &roots, bits, &mut draft)?;
    if specializer.reads_symbols[initial.index()] {
        return Err(malformed(starts[0].trim(), "the initial formula can only name states"));
    }
    draft.states = parser.states;
    specializer.into_document(draft, &roots, initial, outputs)
}

/// Turns mixed formulas into one formula over states for each letter.
struct Specializer<'a> {
    mixed: &'a Circuit,
    reads_symbols: Vec<bool>,
    reads_states: Vec<bool>,
    /// For bit vectors: for each gate, the number of the guard made of its parts without states, and for each
    /// letter, the guards that hold.
    guards: Option<(Vec<Option<usize>>, Vec<HashSet<usize>>)>,
}

impl<'a> Specializer<'a> {
    fn new(mixed: &'a Circuit, symbols: &Interner, roots: &[GateId], bits: bool, draft: &mut Draft) -> Result<Self> {
        let reads = |parity: usize| {
            let mut reads: Vec<bool> = Vec::new();
            for (_, gate) in mixed.gates() {
                reads.push(matches!(gate, Gate::State(q) if q.index() % 2 == parity) || gate.inputs().iter().any(|input| reads[input.index()]));
            }
            reads
        };
        let mut specializer = Self { mixed, reads_states: reads(0), reads_symbols: reads(1), guards: None };
        if bits {
            specializer.split(symbols, roots, draft)?;
        } else {
            symbols.names().iter().for_each(|letter| _ = draft.letters.intern(&letter));
        }
        within(draft.letters.len().saturating_mul(mixed.gates().len()), limits::TRANSITIONS, "parts of formulas over all letters")?;
        Ok(specializer)
    }

    fn split(&mut self, symbols: &Interner, roots: &[GateId], draft: &mut Draft) -> Result<()> {
        let mut guards = Guards::default();
        symbols.names().iter().for_each(|variable| _ = guards.variables.intern(&variable));
        let is_root: HashSet<GateId> = roots.iter().copied().collect();
        let (mut copies, mut gates, mut guard_of) = (Vec::<GateId>::new(), IndexSet::default(), Vec::new());
        for (id, gate) in self.mixed.gates() {
            let pure: Vec<GateId> = gate.inputs().iter().filter(|input| !self.reads_states[input.index()]).map(|input| copies[input.index()]).collect();
            let is_guard = if self.reads_states[id.index()] { !pure.is_empty() } else { is_root.contains(&id) };
            copies.push(match gate {
                Gate::State(symbol) if !self.reads_states[id.index()] => guards.circuit.state(StateId::new(symbol.index() / 2)),
                Gate::Constant(value) => guards.circuit.constant(*value),
                Gate::Not(_) if !pure.is_empty() => guards.circuit.not(pure[0]),
                Gate::Or(_) => guards.circuit.or(pure),
                _ => guards.circuit.and(pure),
            });
            guard_of.push(is_guard.then(|| gates.insert_full(copies[id.index()]).0));
        }
        let gates = Vec::from_iter(gates);
        let split = guards.split(&gates)?;
        let mut holding = vec![HashSet::default(); split.len()];
        for (guard, letters) in split.within.rows().enumerate() {
            letters.iter().for_each(|&letter| _ = holding[letter as usize].insert(guard));
        }
        guards.spell(&gates, &split)?.iter().for_each(|letter| _ = draft.letters.intern(letter));
        (draft.variables, self.guards) = (Some(guards.sorted_variables()), Some((guard_of, holding)));
        Ok(())
    }

    /// Updates `copies`, the gate for each mixed gate, to a letter. Gates that read no symbol are made once.
    fn specialize(&self, letter: usize, circuit: &mut Circuit, copies: &mut Vec<GateId>) {
        for (id, gate) in self.mixed.gates() {
            if id.index() < copies.len() && !self.reads_symbols[id.index()] {
                continue;
            }
            let guard = self.guards.as_ref().and_then(|(guard_of, holding)| Some(holding[letter].contains(&guard_of[id.index()]?)));
            let guard = guard.map(|holds| circuit.constant(holds));
            let kept = gate.inputs().iter().filter(|input| self.guards.is_none() || self.reads_states[input.index()]);
            let inputs: Vec<GateId> = kept.map(|input| copies[input.index()]).chain(guard).collect();
            let copy = match gate {
                Gate::Constant(value) => circuit.constant(*value),
                Gate::State(q) if self.reads_states[id.index()] => circuit.state(StateId::new(q.index() / 2)),
                _ if self.guards.is_some() && !self.reads_states[id.index()] => circuit.and(inputs),
                Gate::State(symbol) => circuit.constant(symbol.index() / 2 == letter),
                Gate::Not(_) => circuit.not(inputs[0]),
                Gate::And(_) => circuit.and(inputs),
                Gate::Or(_) => circuit.or(inputs),
            };
            if id.index() < copies.len() { copies[id.index()] = copy } else { copies.push(copy) }
        }
    }

    fn into_document(self, mut draft: Draft, roots: &[GateId], initial: GateId, outputs: Vec<bool>) -> Result<Document> {
        let (mut circuit, mut copies, mut targets) = (Circuit::default(), Vec::new(), IndexSet::default());
        let nothing = circuit.constant(false);
        self.specialize(0, &mut circuit, &mut copies);
        for letter in 0..draft.letters.len() {
            self.specialize(letter, &mut circuit, &mut copies);
            let moves = (0..).zip(roots).map(|(state, root)| (state, copies[root.index()])).filter(|&(_, to)| to != nothing);
            draft.arcs.extend(moves.map(|(state, to)| (state, letter as u32, targets.insert_full(to).0 as u32)));
        }
        let (alphabet, names, mut arcs) = draft.classify()?;
        arcs.sort_unstable();
        let negates = circuit.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
        let (monad, formula) = (if negates { Formulas::BOOLEAN } else { Formulas::ALTERNATING }, circuit.finish());
        let transitions = arcs.into_iter().map(|(state, class, to)| (draft::state(state), Class::new(class as usize), formula(targets[to as usize])));
        let automaton = SuccinctAutomaton::from_sorted(monad, alphabet.class_count(), outputs, formula(copies[initial.index()]), transitions);
        Ok(Document::from_parts(alphabet, Automaton::Formulas(automaton), names))
    }
}
