//! Bit-vector labels. Decision diagrams split the assignments into the letters that the labels tell apart,
//! so the number of variables hardly matters.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddPointer, BddVariable, BddVariableSet, op_function};
use num_bigint::BigUint;
use succinct_core::kernel::{HashMap, Table};
use succinct_core::{Alphabet, Budget, Letter, StateId};
use succinct_monads::kernel::{Operation, combine};
use succinct_monads::{Circuit, Gate, GateId};

use super::expression;
use crate::diagnostics::error::{Result, within};
use crate::model::names::{Interner, natural};
use crate::{Cause, ReadError, limits};

/// The work of all operations together, and the nodes of all diagrams that are kept.
const MAX_WORK: u64 = 5_000_000_000;
const MAX_NODES: usize = 30_000_000;
/// The literals up to which a letter is spelled out along its diagram.
const MAX_SPELLED: usize = 2000;

/// The paths of a diagram up to which a guard is spelled as a sum of products.
const MAX_PRODUCTS: u32 = 16;

/// Formulas over variables. In the circuit, state `i` stands for variable `i`.
#[derive(Default)]
pub(crate) struct Guards {
    pub(crate) circuit: Circuit,
    /// In order of first use, which keeps related variables close in the diagrams.
    pub(crate) variables: Interner,
}

/// The coarsest letters of which each guard is a union. They cover every assignment.
pub(crate) struct Split {
    letters: Vec<Bdd>,
    /// For each guard, the letters within it.
    pub(crate) within: Table<u32>,
}

struct Meter(Budget);

fn too_intricate() -> ReadError {
    ReadError::new(Cause::Limit, "the bit-vector labels are too intricate to split into letters")
}

impl Meter {
    fn new() -> Self {
        Self(Budget::default().with_work(MAX_WORK))
    }

    fn apply(&mut self, a: &Bdd, b: &Bdd, operation: Operation) -> Result<Bdd> {
        combine(a, b, operation, &mut self.0).map_err(|_| too_intricate())
    }
}

impl Guards {
    pub(crate) fn parse(&mut self, text: &str) -> Result<GateId> {
        let variables = &mut self.variables;
        let gate = expression::parse(
            text,
            &expression::Constants::default(),
            &mut self.circuit,
            |circuit, token| {
                Ok(circuit.state(StateId::new(variables.intern(&expression::name(token)?) as usize)))
            },
        )?;
        within(variables.len(), limits::VARIABLES, "variables").map_err(|error| error.at(text))?;
        Ok(gate)
    }

    pub(crate) fn sorted_variables(&self) -> Vec<String> {
        let mut names: Vec<String> = self.variables.names().iter().map(Into::into).collect();
        names.sort_by(|a, b| natural(a).cmp(&natural(b)));
        names
    }

    /// The diagram of each gate.
    fn diagrams(&self, set: &BddVariableSet, meter: &mut Meter) -> Result<Vec<Bdd>> {
        let mut nodes = 0;
        let mut diagrams: Vec<Bdd> = Vec::new();
        for (_, gate) in self.circuit.gates() {
            let mut inputs = gate.inputs().iter().rev().map(|input| &diagrams[input.index()]);
            diagrams.push(match gate {
                Gate::Constant(value) => {
                    if *value {
                        set.mk_true()
                    } else {
                        set.mk_false()
                    }
                }
                Gate::State(variable) => set.mk_var(BddVariable::from_index(variable.index())),
                Gate::Not(input) => diagrams[input.index()].not(),
                Gate::And(_) => {
                    inputs.try_fold(set.mk_true(), |all, input| meter.apply(input, &all, op_function::and))?
                }
                Gate::Or(_) => {
                    inputs.try_fold(set.mk_false(), |any, input| meter.apply(input, &any, op_function::or))?
                }
            });
            nodes += diagrams.last().map_or(0, Bdd::size);
            if nodes > MAX_NODES {
                return Err(too_intricate());
            }
        }
        Ok(diagrams)
    }

    fn variable_set(&self) -> Result<BddVariableSet> {
        within(self.variables.len(), limits::VARIABLES, "variables")?;
        Ok(BddVariableSet::new_anonymous(self.variables.len() as u16))
    }

    pub(crate) fn split(&self, guards: &[GateId]) -> Result<Split> {
        let set = self.variable_set()?;
        let mut meter = Meter::new();
        let diagrams = self.diagrams(&set, &mut meter)?;
        // Letter 0 holds what no guard has claimed, so guards that are disjoint cost one step each.
        let (mut letters, mut memberships) = (vec![set.mk_true()], vec![Vec::new()]);
        let mut first: HashMap<&Bdd, usize> = HashMap::default();
        let mut entries = 0;
        let same_as: Vec<usize> = (0..guards.len())
            .map(|guard| *first.entry(&diagrams[guards[guard].index()]).or_insert(guard))
            .collect();
        for guard in (0..guards.len()).filter(|&guard| same_as[guard] == guard) {
            let mut rest = diagrams[guards[guard].index()].clone();
            for letter in 0..letters.len() {
                if rest.is_false() {
                    break;
                }
                let inside = meter.apply(&letters[letter], &rest, op_function::and)?;
                if inside.is_false() {
                    continue;
                }
                rest = meter.apply(&rest, &inside, op_function::and_not)?;
                let outside = meter.apply(&letters[letter], &inside, op_function::and_not)?;
                if outside.is_false() {
                    memberships[letter].push(guard);
                } else {
                    letters[letter] = outside;
                    letters.push(inside);
                    memberships.push([&memberships[letter][..], &[guard]].concat());
                    entries += memberships[letter].len();
                }
            }
            within(letters.len(), limits::DERIVED_LETTERS, "letters that the bit-vector labels tell apart")?;
            within(entries, limits::TRANSITIONS, "transitions")?;
        }
        letters.rotate_left(1);
        memberships.rotate_left(1);
        let pairs = (0u32..)
            .zip(&memberships)
            .flat_map(|(letter, guards)| guards.iter().map(move |&guard| (guard, letter)));
        let (distinct, mut table) = (Table::group(guards.len(), pairs), Table::default());
        for first in same_as {
            within(table.items().len(), limits::TRANSITIONS, "transitions")?;
            table.push_row(distinct.row(first).iter().copied());
        }
        Ok(Split { letters, within: table })
    }

    /// Each letter as a formula in Mata's syntax.
    pub(crate) fn spell(&self, guards: &[GateId], split: &Split) -> Result<Vec<String>> {
        let (mut total, mut texts) = (0, None);
        let spell = |(letter, diagram): (u32, &Bdd)| {
            let text = match self.along(diagram) {
                Some(text) => text,
                // Its diagram has too many paths, so it is spelled by which of the guards hold.
                None => {
                    let texts =
                        texts.get_or_insert_with(|| self.texts(guards)).as_ref().ok_or_else(too_intricate)?;
                    let sign = |guard: usize| {
                        if split.within.row(guard).binary_search(&letter).is_ok() { "" } else { "!" }
                    };
                    texts
                        .iter()
                        .enumerate()
                        .map(|(guard, text)| format!("{}({text})", sign(guard)))
                        .collect::<Vec<_>>()
                        .join(" & ")
                }
            };
            total += text.len();
            within(total, limits::FILE_BYTES / 4, "bytes of formulas for the letters").map(|()| text)
        };
        (0..).zip(&split.letters).map(spell).collect()
    }

    fn variable(&self, index: usize) -> String {
        expression::spell(&self.variables.name(index as u32)).into_owned()
    }

    /// `None` if shared parts make the guards too long to spell out.
    fn texts(&self, guards: &[GateId]) -> Option<Vec<String>> {
        // Spelling keeps the text of every gate, so all of them count.
        let mut lengths: Vec<usize> = Vec::new();
        for (_, gate) in self.circuit.gates() {
            let own =
                if let Gate::State(variable) = gate { self.variable(variable.index()).len() } else { 5 };
            let inputs = gate.inputs().iter().map(|input| lengths[input.index()].saturating_add(5));
            lengths.push(inputs.fold(own, usize::saturating_add));
        }
        if lengths.into_iter().fold(0, usize::saturating_add) > limits::FILE_BYTES / 4 {
            return None;
        }
        let formula = self.circuit.clone().finish();
        let text = |&guard: &GateId| {
            let text = formula(guard).to_text(usize::MAX, |variable| self.variable(variable.index()))?;
            Some(if expression::constant(&text).is_some() { format!("\\{text}") } else { text })
        };
        guards.iter().map(text).collect()
    }

    fn along(&self, diagram: &Bdd) -> Option<String> {
        let mut spelled: Vec<(usize, String)> = vec![(0, "\\false".to_owned()), (0, "\\true".to_owned())];
        for node in diagram.pointers().skip(2) {
            let variable = self.variable(diagram.var_of(node).to_index());
            let branch = |sign: &str, next: BddPointer| match next.as_bool() {
                Some(false) => None,
                Some(true) => Some(format!("{sign}{variable}")),
                None => Some(format!("{sign}{variable} & {}", spelled[next.to_index()].1)),
            };
            let (low, high) = (diagram.low_link_of(node), diagram.high_link_of(node));
            let literals = 1 + spelled[low.to_index()].0 + spelled[high.to_index()].0;
            let text = match (branch("!", low), branch("", high)) {
                _ if literals > MAX_SPELLED || spelled.len() > MAX_SPELLED => return None,
                (Some(low), Some(high)) => format!("({low} | {high})"),
                (low, high) => low.or(high)?,
            };
            spelled.push((literals, text));
        }
        Some(spelled.swap_remove(diagram.root_pointer().to_index()).1)
    }
}

/// For each letter of a bit-vector alphabet, the number of assignments of all variables that it stands for.
pub fn assignment_counts(alphabet: &Alphabet) -> Result<Vec<BigUint>> {
    let unions = Unions::new(alphabet)?;
    let unused =
        alphabet.variables().map_or(0, <[String]>::len).saturating_sub(unions.guards.variables.len());
    Ok(unions.letters.iter().map(|letter| letter.exact_cardinality() << unused).collect())
}

/// Spells sets of bit-vector letters as one formula each.
pub(crate) struct Unions {
    guards: Guards,
    letters: Vec<Bdd>,
    meter: Meter,
}

impl Unions {
    pub(crate) fn new(alphabet: &Alphabet) -> Result<Self> {
        let mut guards = Guards::default();
        let gates = alphabet.names().map(|name| guards.parse(name)).collect::<Result<Vec<_>>>()?;
        let mut meter = Meter::new();
        let diagrams = guards.diagrams(&guards.variable_set()?, &mut meter)?;
        Ok(Self { letters: gates.iter().map(|gate| diagrams[gate.index()].clone()).collect(), guards, meter })
    }

    /// The union of some letters: as a sum of products if that is short. `None` if it is too intricate to spell.
    pub(crate) fn spell(&mut self, letters: &[Letter]) -> Option<String> {
        let mut union = self.letters[letters.first()?.index()].clone();
        for letter in &letters[1..] {
            union = self.meter.apply(&union, &self.letters[letter.index()], op_function::or).ok()?;
        }
        if union.is_true() {
            return Some("true".to_owned());
        }
        if union.size() > MAX_SPELLED || union.exact_clause_cardinality() > MAX_PRODUCTS.into() {
            return self.guards.along(&union);
        }
        let product = |clause: BddPartialValuation| {
            let literal = |(variable, value): (BddVariable, bool)| {
                format!("{}{}", if value { "" } else { "!" }, self.guards.variable(variable.to_index()))
            };
            Vec::from_iter(clause.to_values().into_iter().map(literal)).join(" & ")
        };
        Some(Vec::from_iter(union.to_optimized_dnf().into_iter().map(product)).join(" | "))
    }
}

impl Split {
    pub(crate) fn len(&self) -> usize {
        self.letters.len()
    }
}
