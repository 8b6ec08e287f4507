//! Boolean formulas over states, with their subformulas shared.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use succinct_core::StateId;
use succinct_core::kernel::{HashMap, IndexSet, mix};

/// A gate of one [`Circuit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GateId(u32);

impl GateId {
    /// The position in the circuit. A gate comes after its inputs.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One node of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// True or false.
    Constant(bool),
    /// A state.
    State(StateId),
    /// A negation.
    Not(GateId),
    /// A conjunction of two or more.
    And(Box<[GateId]>),
    /// A disjunction of two or more.
    Or(Box<[GateId]>),
}

impl Gate {
    /// The gates that this one reads.
    pub fn inputs(&self) -> &[GateId] {
        match self {
            Self::Constant(_) | Self::State(_) => &[],
            Self::Not(input) => std::slice::from_ref(input),
            Self::And(inputs) | Self::Or(inputs) => inputs,
        }
    }

    /// The value on 64 assignments at once.
    pub(crate) fn evaluate(&self, state: impl FnOnce(StateId) -> u64, value: impl Fn(GateId) -> u64) -> u64 {
        match self {
            Self::Constant(constant) => u64::from(*constant).wrapping_neg(),
            Self::State(q) => state(*q),
            Self::Not(input) => !value(*input),
            Self::And(inputs) => inputs.iter().fold(!0, |all, &input| all & value(input)),
            Self::Or(inputs) => inputs.iter().fold(0, |any, &input| any | value(input)),
        }
    }
}

/// Gates, each stored once. Constants are folded away as gates are added.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    gates: IndexSet<Gate>,
    /// For each gate, a hash of the formula below it that does not depend on the numbering.
    digests: Vec<u64>,
}

impl Circuit {
    fn add(&mut self, gate: Gate) -> GateId {
        let (index, fresh) = self.gates.insert_full(gate);
        if fresh {
            let gate = &self.gates[index];
            let head = match gate {
                Gate::Constant(constant) => u64::from(*constant),
                Gate::Not(_) => 2,
                Gate::And(_) => 3,
                Gate::Or(_) => 4,
                Gate::State(state) => 5 + state.index() as u64,
            };
            let digest = gate
                .inputs()
                .iter()
                .fold(mix(head), |sum, id| mix(sum).wrapping_add(self.digests[id.index()]));
            self.digests.push(mix(digest));
        }
        GateId(index as u32)
    }

    /// True or false.
    pub fn constant(&mut self, value: bool) -> GateId {
        self.add(Gate::Constant(value))
    }

    /// A state.
    pub fn state(&mut self, state: StateId) -> GateId {
        self.add(Gate::State(state))
    }

    /// The negation of a gate of this circuit.
    pub fn not(&mut self, input: GateId) -> GateId {
        match *self.gate(input) {
            Gate::Constant(value) => self.constant(!value),
            Gate::Not(inner) => inner,
            _ => self.add(Gate::Not(input)),
        }
    }

    /// The conjunction of gates of this circuit.
    pub fn and(&mut self, inputs: impl IntoIterator<Item = GateId>) -> GateId {
        self.junction(true, inputs, Gate::And)
    }

    /// The disjunction of gates of this circuit.
    pub fn or(&mut self, inputs: impl IntoIterator<Item = GateId>) -> GateId {
        self.junction(false, inputs, Gate::Or)
    }

    fn junction(
        &mut self,
        neutral: bool,
        inputs: impl IntoIterator<Item = GateId>,
        gate: fn(Box<[GateId]>) -> Gate,
    ) -> GateId {
        let inputs = inputs.into_iter().filter(|&id| *self.gate(id) != Gate::Constant(neutral));
        let inputs: IndexSet<GateId> = inputs.collect();
        if inputs.iter().any(|&id| *self.gate(id) == Gate::Constant(!neutral)) {
            return self.constant(!neutral);
        }
        match inputs.len() {
            0 => self.constant(neutral),
            1 => inputs[0],
            _ => self.add(gate(inputs.into_iter().collect())),
        }
    }

    /// A gate of this circuit.
    pub fn gate(&self, id: GateId) -> &Gate {
        &self.gates[id.index()]
    }

    /// The gates, each after its inputs.
    pub fn gates(&self) -> impl ExactSizeIterator<Item = (GateId, &Gate)> {
        self.gates.iter().enumerate().map(|(index, gate)| (GateId(index as u32), gate))
    }

    /// Copies a formula into this circuit, with `state` choosing the gate for each of its states.
    pub fn import(&mut self, formula: &Formula, state: impl FnMut(&mut Self, StateId) -> GateId) -> GateId {
        self.copy(formula, &mut HashMap::default(), state)
    }

    fn copy(
        &mut self,
        formula: &Formula,
        copies: &mut HashMap<GateId, GateId>,
        mut state: impl FnMut(&mut Self, StateId) -> GateId,
    ) -> GateId {
        formula.fold(copies, |gate, copies| {
            let inputs = gate.inputs().iter().map(|input| copies[input]);
            match gate {
                Gate::Constant(value) => self.constant(*value),
                Gate::State(q) => state(self, *q),
                Gate::Not(input) => self.not(copies[input]),
                Gate::And(_) => self.and(inputs),
                Gate::Or(_) => self.or(inputs),
            }
        })
    }

    /// One circuit with just the gates of these formulas, in the order of their first use, and the gate of each.
    pub fn gather<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> (Self, Vec<GateId>) {
        let mut circuit = Self::default();
        let mut copies: HashMap<*const Self, HashMap<GateId, GateId>> = HashMap::default();
        let copy = |formula: &Formula| {
            circuit.copy(formula, copies.entry(Arc::as_ptr(&formula.circuit)).or_default(), Self::state)
        };
        let roots = formulas.into_iter().map(copy).collect();
        (circuit, roots)
    }

    /// Finishes the circuit: the function returned gives the formula of each of its gates.
    pub fn finish(self) -> impl Fn(GateId) -> Formula {
        let circuit = Arc::new(self);
        move |root| Formula { circuit: circuit.clone(), root }
    }
}

/// A Boolean formula over states. Formulas are equal if they are written alike.
#[derive(Clone)]
pub struct Formula {
    circuit: Arc<Circuit>,
    root: GateId,
}

impl Formula {
    /// The formula of the gate that `build` returns.
    pub fn build(build: impl FnOnce(&mut Circuit) -> GateId) -> Self {
        let mut circuit = Circuit::default();
        let root = build(&mut circuit);
        circuit.finish()(root)
    }

    /// Computes a value for each gate that `values` lacks, inputs first, and returns the topmost.
    /// It does not recurse, so depth is no danger.
    pub(crate) fn fold<T: Clone>(
        &self,
        values: &mut HashMap<GateId, T>,
        mut value: impl FnMut(&Gate, &HashMap<GateId, T>) -> T,
    ) -> T {
        let mut stack = vec![(self.root, false)];
        while let Some((id, ready)) = stack.pop() {
            let gate = self.circuit.gate(id);
            if ready {
                values.insert(id, value(gate, values));
            } else if !values.contains_key(&id) {
                stack.push((id, true));
                stack.extend(gate.inputs().iter().rev().map(|&input| (input, false)));
            }
        }
        values[&self.root].clone()
    }

    pub(crate) fn for_each_gate(&self, mut visit: impl FnMut(&Gate)) {
        self.fold(&mut HashMap::default(), |gate, _| visit(gate));
    }

    /// The formula as text such as `(p & q) | !r`, or `None` if that takes more than `limit` bytes.
    pub fn to_text(&self, limit: usize, name: impl Fn(StateId) -> String) -> Option<String> {
        self.fold(&mut HashMap::default(), |gate, texts: &HashMap<GateId, Option<String>>| {
            let operand = |id: &GateId| {
                let text = texts[id].as_ref()?;
                Some(if self.circuit.gate(*id).inputs().len() > 1 {
                    format!("({text})")
                } else {
                    text.clone()
                })
            };
            let joined =
                |sign| Some(gate.inputs().iter().map(operand).collect::<Option<Vec<_>>>()?.join(sign));
            let text = match gate {
                Gate::Constant(value) => value.to_string(),
                Gate::State(state) => name(*state),
                Gate::Not(input) => format!("!{}", operand(input)?),
                Gate::And(_) => joined(" & ")?,
                Gate::Or(_) => joined(" | ")?,
            };
            (text.len() <= limit).then_some(text)
        })
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.circuit, &other.circuit) {
            return self.root == other.root;
        }
        self.circuit.digests[self.root.index()] == other.circuit.digests[other.root.index()]
            && Circuit::gather([self, other]).1.is_sorted_by(|a, b| a == b)
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.circuit.digests[self.root.index()]);
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.to_text(2000, |state| format!("q{}", state.index()));
        f.write_str(text.as_deref().unwrap_or("(a long formula)"))
    }
}
