//! AFA sections, in which one formula mixes letters or variables, states, and shared nodes.

use succinct_core::StateId;
use succinct_core::kernel::{IndexSet, Table};
use succinct_monads::{Circuit, GateId};

use super::lines::{Lines, constants, pass_over, selection};
use super::specialize::Specializer;
use crate::Document;
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::model::bit_vectors::expression::{self, Constants, Tokens, name};
use crate::model::draft::Draft;
use crate::model::names::Interner;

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
        let mut roles =
            [(Role::State, "%States", 'q'), (Role::Symbol, "%Alphabet", 'a'), (Role::Node, "%Nodes", 'n')]
                .map(|(r, k, m)| (r, k, m, Naming::Marked));
        for (_, stem, _, naming) in &mut roles {
            let lists = keys.iter().filter(|(key, _)| matches!(key.strip_prefix(*stem), Some("" | "-enum")));
            if lists.clone().next().is_some() {
                *naming = Naming::Listed(
                    lists.flat_map(|(_, values)| Tokens(values)).map(name).collect::<Result<_>>()?,
                );
            } else if keys.iter().any(|(key, _)| key.strip_prefix(*stem) == Some("-auto")) {
                *naming = Naming::Rest;
            }
        }
        Ok(Self(roles))
    }

    fn role(&self, token: &str) -> Result<Role> {
        let name = name(token)?;
        let find = |fits: &dyn Fn(char, &Naming) -> bool| {
            self.0.iter().find(|(_, _, mark, naming)| fits(*mark, naming)).map(|role| role.0)
        };
        find(&|_, naming| matches!(naming, Naming::Listed(names) if names.contains(&name)))
            .or_else(|| find(&|mark, naming| matches!(naming, Naming::Marked) && name.starts_with(mark)))
            .or_else(|| find(&|_, naming| matches!(naming, Naming::Rest)))
            .ok_or_else(|| malformed(token, format!("{} is no state, letter or node", quote(&name))))
    }

    fn listed(&self, role: Role) -> impl Iterator<Item = &str> {
        let names = self.0.iter().filter_map(move |entry| {
            if let (true, Naming::Listed(names)) = (entry.0 == role, &entry.3) { Some(names) } else { None }
        });
        names.flatten().map(|name| &**name)
    }
}

/// Parses into one circuit, in which state `2i` is state `i` and state `2i + 1` is symbol `i`.
struct Parser<'a> {
    typing: Typing<'a>,
    constants: Constants<'a>,
    circuit: Circuit,
    states: Interner,
    symbols: Interner,
    nodes: Interner,
    node_gates: Vec<Option<GateId>>,
}

impl<'a> Parser<'a> {
    fn any_of(&mut self, formulas: &[&'a str]) -> Result<GateId> {
        let parse = |text: &&'a str| {
            expression::parse(text, &self.constants, &mut self.circuit, |circuit, token| {
                match self.typing.role(token)? {
                    Role::State => {
                        Ok(circuit.state(StateId::new(2 * self.states.intern(&name(token)?) as usize)))
                    }
                    Role::Symbol => {
                        Ok(circuit.state(StateId::new(2 * self.symbols.intern(&name(token)?) as usize + 1)))
                    }
                    Role::Node => {
                        let gate =
                            self.nodes.find(&name(token)?).and_then(|node| self.node_gates[node as usize]);
                        gate.ok_or_else(|| {
                            malformed(token, "this node has no formula, or is defined by itself")
                        })
                    }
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
                stack.extend(
                    tokens
                        .filter_map(|token| self.nodes.find(&name(token).ok()?))
                        .map(|used| (used as usize, false)),
                );
            }
        }
        Ok(())
    }
}

pub(super) fn read(lines: Lines, bits: bool, notes: &mut Notes) -> Result<Document> {
    let constants = constants(lines.clone(), false);
    let split = |line| {
        let mut tokens = Tokens(line);
        tokens.next().map(|first| (first, tokens.0))
    };
    let (keys, rules): (Vec<_>, Vec<_>) =
        lines.filter_map(split).partition(|(first, _)| first.starts_with('%'));
    let known = ["%Initial", "%Final", "%States", "%Alphabet", "%Nodes"];
    for (key, _) in keys.iter().filter(|(key, _)| !known.iter().any(|stem| key.starts_with(stem))) {
        pass_over(key, notes)?;
    }
    let values = |stem: &str| -> Vec<&str> {
        keys.iter()
            .filter(|(key, text)| key.starts_with(stem) && Tokens(text).next().is_some())
            .map(|key| key.1)
            .collect()
    };
    let typing = Typing::new(&keys)?;
    let (mut states, mut symbols, mut nodes) =
        (Interner::default(), Interner::default(), Interner::default());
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
    let (of_states, of_nodes) = (
        Table::group(states.len(), of_states.iter().copied()),
        Table::group(nodes.len(), of_nodes.iter().copied()),
    );
    let mut parser = Parser {
        typing,
        constants,
        circuit: Circuit::default(),
        states,
        symbols,
        nodes,
        node_gates: Vec::new(),
    };
    parser.define_nodes(&of_nodes)?;
    let roots = of_states.rows().map(|formulas| parser.any_of(formulas)).collect::<Result<Vec<_>>>()?;
    // A plain list of initial states is their disjunction.
    let is_list = |text: &str| !Tokens(text).any(expression::is_operator);
    let starts: Vec<&str> = values("%Initial")
        .into_iter()
        .flat_map(|text| if is_list(text) { Tokens(text).collect() } else { vec![text] })
        .collect();
    let initial = parser.any_of(&starts)?;
    let selection = selection("%Final", &values("%Final"), &parser.constants)?;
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
