//! Atoms: the classes of suffixes that all residuals of a language treat alike.
//!
//! They are the states of a DFA for the reversed language. A residual is a *row*, the set of atoms that it
//! accepts, and a combination of languages is the same combination of rows.

use std::sync::OnceLock;

use succinct_core::kernel::{Block, SetTable, Stepper, Successors, sets};
use succinct_core::{Budget, Class, Dfa, Nfa, StateId, Stop, Words};
use succinct_minimize::minimal_dfa;

use crate::StateSpace;

/// The columns of a language of words to accept: the classes of suffixes that all its residuals treat alike.
#[derive(Debug)]
pub struct Atoms {
    /// Reads words backwards. Its initial state is atom 0, that of the empty word.
    pub(crate) dfa: Dfa,
    /// Takes a row to its derivatives.
    pub(crate) derive: Stepper,
    prefixes: OnceLock<Words>,
}

impl Atoms {
    /// `dfa` is reachable, starts in state 0 and accepts the reversed language.
    pub(crate) fn new(dfa: Dfa) -> Self {
        Self { derive: Stepper::new(&dfa.graph().reverse()), dfa, prefixes: OnceLock::new() }
    }

    /// All atoms of an NFA's language, with that of the suffixes that no residual accepts.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn of(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        let dfa = minimal_dfa(&nfa.reverse(), budget)?;
        Ok(Self::new(dfa.completed_within(budget)?))
    }

    /// The number of atoms. Atom 0 is that of the empty word.
    pub fn count(&self) -> usize {
        self.dfa.state_count()
    }

    /// The row of the language itself.
    pub(crate) fn language(&self) -> Vec<Block> {
        sets::from_sorted((0..self.count()).filter(|&atom| *self.dfa.output(StateId::new(atom))))
    }

    /// A shortest suffix in each atom.
    pub fn suffixes(&self) -> Words {
        by_state(self.dfa.access_words()).reversed()
    }

    /// A shortest prefix that makes the suffixes of an atom words of the language. Every atom must have one.
    pub(crate) fn prefix_for(&self, atom: StateId) -> Vec<Class> {
        let search = || {
            by_state(self.dfa.graph().reverse().access_words(sets::ones(&self.language()).map(StateId::new)))
        };
        self.prefixes.get_or_init(search).get(atom.index())
    }
}

/// The words of a search that reached every state, in the order of the states.
fn by_state((order, words): (Vec<StateId>, Words)) -> Words {
    let mut place = vec![0; order.len()];
    for (index, state) in order.iter().enumerate() {
        place[state.index()] = index;
    }
    words.select(place)
}

/// The fast form of a [`ColumnTable`](crate::ColumnTable) for accept and reject, in which a row is a set of atoms.
/// Its elements are the rows that derivatives reach: the minimal DFA, built only where it is looked at.
///
/// ```
/// use succinct_generators::{Atoms, BitRows, Budget, Class, Nfa, StateId, StateSpace};
///
/// // The one word `a`. The atoms are the empty word, `a`, and all others.
/// let [p, q] = [0, 1].map(StateId::new);
/// let nfa = Nfa::new(1, vec![false, true], [p], [(p, Class::new(0), q)])?;
/// let atoms = Atoms::of(&nfa, &mut Budget::default())?;
/// let rows = BitRows::new(&atoms);
/// assert_eq!(Vec::from_iter(rows.row(rows.initial().unwrap())), [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BitRows<'a> {
    atoms: &'a Atoms,
    table: SetTable,
    initial: Option<usize>,
    smallest_first: bool,
    scratch: Successors,
}

impl<'a> BitRows<'a> {
    /// Rows in breadth-first order.
    pub fn new(atoms: &'a Atoms) -> Self {
        let mut table = SetTable::default();
        let language = atoms.language();
        let initial = (!language.is_empty()).then(|| table.intern(&language).0);
        Self { atoms, table, initial, smallest_first: false, scratch: Successors::default() }
    }

    /// Rows with the fewest atoms first: a union is then met after its parts, as far as they are known.
    pub fn smallest_first(atoms: &'a Atoms) -> Self {
        Self { smallest_first: true, ..Self::new(atoms) }
    }

    /// The atoms of an element that the space has given out, in order.
    pub fn row(&self, element: usize) -> impl Iterator<Item = usize> {
        sets::ones(self.table.get(element))
    }

    pub(crate) fn table(&self) -> &SetTable {
        &self.table
    }
}

impl StateSpace for BitRows<'_> {
    type Output = bool;

    fn class_count(&self) -> usize {
        self.atoms.dfa.class_count()
    }

    fn initial(&self) -> Option<usize> {
        self.initial
    }

    fn output(&self, element: usize) -> bool {
        sets::ones(self.table.get(element)).next() == Some(0)
    }

    fn successors(&mut self, element: usize, budget: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        budget.spend(self.atoms.derive.step(self.table.get(element), &mut self.scratch))?;
        budget.hold(self.table.bytes())?;
        Ok(self.scratch.iter().map(|(class, row)| (class, self.table.intern(row).0)).collect())
    }

    fn null(&self) -> Option<bool> {
        Some(false)
    }

    fn priority(&self, element: usize) -> usize {
        if self.smallest_first { sets::count(self.table.get(element)) } else { 0 }
    }
}
