//! The table of a language over the atoms of one direction, and families of rectangles to start from.

use succinct_core::kernel::{BitMatrix, Block, HashMap, Stepper, Successors, Table, bits, sets};
use succinct_core::{Budget, Dfa, Nfa, StateId, Stop};
use succinct_minimize::Direction;
use succinct_monads::Powerset;

use super::cells::ReducedGraph;
use super::grid::{Cell, Grid};
use super::word_table::WordTable;
use crate::Generators;
use crate::combinatorics::matching::vertex_cover;
use crate::powerset::atoms::{Atoms, BitRows};
use crate::powerset::unions::Unions;

/// Rectangles of ones, each given by its set of atoms.
pub(crate) type Rectangles = Vec<Vec<Block>>;

/// The prime rows over all atoms. A forward DFA holds the atoms of the reversed language, so then everything
/// here is about that one.
pub(crate) struct AtomTable {
    pub(crate) atoms: Atoms,
    pub(crate) prepend: Stepper,
    pub(crate) word_table: WordTable,
}

impl AtomTable {
    /// The table, and the RFSA of its prime rows as an NFA for the language itself.
    pub(crate) fn new(direction: Direction, dfa: Dfa, budget: &mut Budget) -> Result<(Self, Nfa), Stop> {
        let prepend = Stepper::new(dfa.graph());
        let atoms = Atoms::new(dfa);
        let mut rows = BitRows::smallest_first(&atoms);
        let mut unions = Unions::new(atoms.count(), None);
        let primes = Generators::find(&mut rows, &mut unions, budget)?;
        let rfsa = Powerset::flatten(&primes.automaton(&rows, &mut unions, budget)?);
        let mut table = Table::default();
        for &prime in primes.elements() {
            table.push_row(rows.table().get(prime).iter().copied());
        }
        let grid = Grid::new(table, atoms.count(), budget)?;
        let suffixes = atoms.suffixes();
        let word_table =
            WordTable { grid, prefixes: primes.words().clone(), suffixes, direction: direction.opposite() };
        let atom_table = Self { atoms, prepend, word_table };
        let rfsa = atom_table.orient(rfsa);
        Ok((atom_table, rfsa))
    }

    /// From an NFA for the language to one for this table's, and back.
    pub(crate) fn orient(&self, nfa: Nfa) -> Nfa {
        self.word_table.direction.orient(nfa)
    }

    /// The least maximal rectangle with these columns.
    pub(crate) fn closure(&self, columns: impl IntoIterator<Item = usize>) -> Vec<Block> {
        self.word_table.grid.meet(sets::ones(&self.word_table.grid.holders(columns)))
    }

    /// The prime columns: the states of the RFSA of the other direction.
    pub(crate) fn columns(&self, budget: &mut Budget) -> Result<Rectangles, Stop> {
        let grid = &self.word_table.grid;
        self.column_sets(
            bits::ones(&bits::collect(grid.columns.len(), grid.cells.iter().map(|cell| cell.column))),
            budget,
        )
    }

    fn column_sets(
        &self,
        columns: impl Iterator<Item = usize>,
        budget: &mut Budget,
    ) -> Result<Rectangles, Stop> {
        let close = |column: usize| {
            let set = self.closure([column]);
            budget
                .spend(sets::count(self.word_table.grid.columns.row(column)) * (10 + 2 * set.len()))
                .map(|()| set)
        };
        columns.map(close).collect()
    }

    /// The fewest whole rows and columns that cover the essential cells.
    pub(crate) fn lines(&self, budget: &mut Budget) -> Result<Rectangles, Stop> {
        let grid = &self.word_table.grid;
        let edges =
            Table::group(grid.rows.len(), grid.cells.iter().map(|cell| (cell.row, cell.column as u32)));
        let (rows, columns) = vertex_cover(&edges, grid.columns.len(), budget)?;
        let mut sets = self.column_sets((0..columns.len()).filter(|&column| columns[column]), budget)?;
        sets.extend((0..rows.len()).filter(|&row| rows[row]).map(|row| grid.rows.row(row).to_vec()));
        Ok(sets)
    }

    /// The rectangles of cliques that cover the reduced graph, each as wide or as tall as it can be.
    pub(crate) fn rectangles(
        &self,
        reduced: &ReducedGraph,
        cliques: Vec<Vec<Cell>>,
        wide: bool,
    ) -> Rectangles {
        let mut cliques: Vec<Vec<Cell>> =
            cliques.into_iter().chain(reduced.settled.iter().map(|&cell| vec![cell])).collect();
        let mut clique_of: HashMap<Cell, usize> = HashMap::default();
        for (index, clique) in cliques.iter().enumerate() {
            clique_of.extend(clique.iter().map(|&cell| (cell, index)));
        }
        for &(follower, leader) in reduced.followers.iter().rev() {
            let index = clique_of[&leader];
            clique_of.insert(follower, index);
            cliques[index].push(follower);
        }
        let rectangle = |clique: &Vec<Cell>| match wide {
            true => self.word_table.grid.meet(clique.iter().map(|cell| cell.row)),
            false => self.closure(clique.iter().map(|cell| cell.column)),
        };
        cliques.iter().map(rectangle).collect()
    }

    /// For each state of an NFA for this table's language, the atoms in which it accepts some word.
    pub(crate) fn least_sets(&self, nfa: &Nfa, budget: &mut Budget) -> Result<Rectangles, Stop> {
        let mut met = BitMatrix::within(nfa.state_count(), self.atoms.count(), budget)?;
        let back = nfa.graph().reverse();
        let mut stack: Vec<(StateId, StateId)> =
            nfa.accepting().map(|state| (state, StateId::new(0))).collect();
        for (state, _) in &stack {
            met.set(state.index(), 0);
        }
        while let Some((state, atom)) = stack.pop() {
            budget.spend(10 + 8 * back.edges(state).len())?;
            for edge in back.edges(state) {
                if let Some(atom) = self
                    .atoms
                    .dfa
                    .step(atom, edge.class)
                    .filter(|atom| !met.get(edge.target.index(), atom.index()))
                {
                    met.set(edge.target.index(), atom.index());
                    stack.push((edge.target, atom));
                }
            }
        }
        Ok(met.rows().map(sets::from_dense).collect())
    }

    /// For each state of such an NFA, the atoms that may follow every word that reaches it.
    pub(crate) fn greatest_sets(&self, nfa: &Nfa, budget: &mut Budget) -> Result<Rectangles, Stop> {
        let mut allowed: Vec<Option<Vec<Block>>> = vec![None; nfa.state_count()];
        for state in nfa.initial() {
            allowed[state.index()] = Some(self.atoms.language());
        }
        let mut queue = std::collections::VecDeque::from(nfa.initial().to_vec());
        let mut derivatives = Successors::default();
        while let Some(state) = queue.pop_front() {
            budget.spend(
                self.atoms
                    .derive
                    .step(allowed[state.index()].as_deref().unwrap_or_default(), &mut derivatives),
            )?;
            for (class, target) in nfa.transitions(state) {
                let known = &mut allowed[target.index()];
                let derivative = derivatives.on(class);
                budget.spend(10 + derivative.len())?;
                if known.as_ref().is_none_or(|known| !sets::is_subset(known, derivative)) {
                    sets::intersect(known.get_or_insert_with(|| derivative.to_vec()), derivative);
                    queue.push_back(target);
                }
            }
        }
        Ok(allowed.into_iter().flatten().collect())
    }
}
