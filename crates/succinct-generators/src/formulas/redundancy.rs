//! The redundancy test for formulas. A row is a formula of the generators if they separate each atom in it
//! from each atom outside it: by any difference, or, without negation, by a generator that has just the first.

use succinct_core::kernel::{BitMatrix, Block, HashMap, IndexMap, bits, mix, sets};
use succinct_core::{Budget, Nfa, Stop};
use succinct_monads::{Formula, Formulas};

use super::FormulaAutomaton;
use super::synthesis::Synthesis;
use crate::powerset::atoms::{Atoms, BitRows};
use crate::{Outcome, Redundancy, RowMonad, construct};

pub(super) struct Separation {
    monad: Formulas,
    atoms: usize,
    generators: IndexMap<usize, Vec<u64>>,
    /// For each atom, a hash of the set of generators that have it.
    columns: Vec<u64>,
}

impl Separation {
    pub(super) fn new(monad: Formulas, atoms: usize) -> Self {
        Self { monad, atoms, generators: IndexMap::default(), columns: vec![0; atoms] }
    }

    fn toggle(&mut self, row: &[Block], element: usize) {
        for atom in sets::ones(row) {
            self.columns[atom] ^= mix(element as u64);
        }
    }

    fn add(&mut self, row: &[Block], element: usize) {
        self.generators.insert(element, sets::to_dense(row, self.atoms));
        self.toggle(row, element);
    }

    fn separates(&self, row: &[Block], budget: &mut Budget) -> Result<bool, Stop> {
        if self.monad.has_negation() {
            self.is_formula(row, budget)
        } else {
            self.is_positive_formula(row, budget)
        }
    }

    fn formulas<'a>(
        &self,
        generators: &[usize],
        rows: impl Iterator<Item = &'a [Block]>,
        budget: &mut Budget,
    ) -> Result<Vec<Formula>, Stop> {
        let mut states = BitMatrix::new(0, self.atoms);
        for generator in generators {
            states.push_row(&self.generators[generator]);
        }
        Synthesis::new(self.monad, &states).formulas(rows, budget)
    }

    /// Whether, for each atom of the row, the generators that have it meet within the row.
    fn is_positive_formula(&self, row: &[Block], budget: &mut Budget) -> Result<bool, Stop> {
        let dense = sets::to_dense(row, self.atoms);
        let mut covered = bits::empty(self.atoms);
        for atom in sets::ones(row) {
            if bits::contains(&covered, atom) {
                continue;
            }
            let mut meet = bits::full(self.atoms);
            let mut work = 2 * self.generators.len();
            for generator in self.generators.values().filter(|generator| bits::contains(generator, atom)) {
                bits::intersect(&mut meet, generator);
                work += 2 + dense.len() / 2;
            }
            budget.spend(work + dense.len())?;
            if !bits::is_subset(&meet, &dense) {
                return Ok(false);
            }
            bits::unite(&mut covered, &meet);
        }
        Ok(true)
    }

    /// Whether no atom outside the row has the same column as one inside.
    fn is_formula(&self, row: &[Block], budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(4 * self.atoms + 20 * sets::count(row) + self.generators.len())?;
        let dense = sets::to_dense(row, self.atoms);
        let mut inside: HashMap<u64, Vec<usize>> = HashMap::default();
        for atom in sets::ones(row) {
            inside.entry(self.columns[atom]).or_default().push(atom);
        }
        let same = |a: usize, b: usize| {
            self.generators.values().all(|g| bits::contains(g, a) == bits::contains(g, b))
        };
        let confused =
            |b: usize| inside.get(&self.columns[b]).is_some_and(|atoms| atoms.iter().any(|&a| same(a, b)));
        Ok(!(0..self.atoms).any(|atom| !bits::contains(&dense, atom) && confused(atom)))
    }
}

impl<'a> Redundancy<BitRows<'a>> for Separation {
    type Monad = Formulas;

    fn monad(&self) -> Formulas {
        self.monad
    }

    fn insert(&mut self, rows: &BitRows<'a>, element: usize) {
        self.add(rows.table().get(element), element);
    }

    fn remove(&mut self, rows: &BitRows<'a>, element: usize) {
        self.generators.swap_remove(&element);
        self.toggle(rows.table().get(element), element);
    }

    fn is_redundant(
        &mut self,
        rows: &BitRows<'a>,
        element: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.hold(self.generators.len() * (self.atoms / 8))?;
        self.separates(rows.table().get(element), budget)
    }

    fn decompose(
        &mut self,
        rows: &BitRows<'a>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Formula>, Stop> {
        self.formulas(generators, elements.iter().map(|&element| rows.table().get(element)), budget)
    }
}

impl RowMonad for Formulas {
    fn combine(&self, row: &[bool], generators: &[&[bool]]) -> Option<Formula> {
        let ones = |row: &[bool]| sets::from_sorted((0..row.len()).filter(|&column| row[column]));
        let mut test = Separation::new(*self, row.len());
        for (element, generator) in generators.iter().enumerate() {
            test.add(&ones(generator), element);
        }
        // The caller has counted this work.
        let budget = &mut Budget::default().with_work(u64::MAX);
        let row = ones(row);
        test.separates(&row, budget).ok()?.then_some(())?;
        test.formulas(&Vec::from_iter(0..generators.len()), [&row[..]].into_iter(), budget).ok()?.pop()
    }
}

/// The main construction for a monad of formulas: its states are those of the minimal DFA that are no formula
/// of the others. Redundancy is a test on rows over atoms, so the reversed language needs a small DFA.
///
/// # Errors
///
/// If the budget ends.
pub fn residual_formulas(
    monad: Formulas,
    nfa: &Nfa,
    budget: &mut Budget,
) -> Result<Outcome<FormulaAutomaton>, Stop> {
    let atoms = Atoms::of(nfa, budget)?;
    construct(&mut BitRows::new(&atoms), &mut Separation::new(monad, atoms.count()), budget)
}
