//! The table of the learner with a group. A leaf stands for an orbit of states, and the columns are closed under the
//! group. Only one letter of each orbit of a leaf's stabilizer is sifted, and the group carries that edge to the others.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet};
use succinct_core::{Class, Value};

use super::action::{Action, Halt, inconsistent_renaming};
use super::names::{Element, after};
use crate::machine::Moves;
use crate::oracle::{Answers, Oracle, OutputId};

/// The number of a list of outputs.
type Cell = u32;

/// The target of a transition, and a Mealy machine's output.
type Move = (usize, Vec<OutputId>);

/// How much likelier than any other target a loop is, and another state of the same orbit.
const LOOP_ODDS: u64 = 30;
const ORBIT_ODDS: u64 = 3;

/// A state, as a leaf seen through an element.
pub(super) struct State {
    pub(super) leaf: usize,
    pub(super) element: Element,
    /// Where each generator takes it.
    images: Vec<usize>,
}

pub(super) struct Orbits {
    generators: Vec<Element>,
    pub(super) columns: IndexSet<Vec<Class>>,
    /// For each generator, where it takes each column, and each cell that was met.
    column_images: Vec<Vec<usize>>,
    cell_images: Vec<Vec<Option<Cell>>>,
    cells: IndexSet<Vec<OutputId>>,
    pub(super) access: Vec<Vec<Class>>,
    /// The known cells of each edge that was sifted.
    edges: HashMap<(usize, Class), Vec<(usize, Cell)>>,
    /// Each state by its row, and the first state of each leaf.
    pub(super) states: IndexMap<Vec<Cell>, State>,
    pub(super) firsts: Vec<usize>,
    pub(super) machine: Moves,
    /// For each transition, the generator and the transition that it was carried from. `None` if it was sifted.
    origins: Vec<Vec<Option<(usize, usize, Class)>>>,
}

impl Orbits {
    pub(super) fn new(generators: Vec<Element>) -> Self {
        Self {
            column_images: vec![Vec::new(); generators.len()],
            cell_images: vec![Vec::new(); generators.len()],
            generators,
            columns: IndexSet::default(),
            cells: IndexSet::default(),
            access: vec![Vec::new()],
            edges: HashMap::default(),
            states: IndexMap::default(),
            firsts: Vec::new(),
            machine: Moves::default(),
            origins: Vec::new(),
        }
    }

    /// Adds a suffix with all its images, and returns its number.
    pub(super) fn add_column<O: Value>(
        &mut self,
        suffix: Vec<Class>,
        action: &mut Action<O>,
        oracle: &Oracle<O>,
    ) -> Result<usize, Halt> {
        let mut done = self.columns.len();
        let column = self.columns.insert_full(suffix).0;
        while let Some(suffix) = self.columns.get_index(done).cloned() {
            oracle.budget.hold(self.columns.len() * (100 + 4 * self.states.len()))?;
            for (generator, images) in self.generators.iter().zip(&mut self.column_images) {
                images.push(self.columns.insert_full(action.word(generator, &suffix)).0);
            }
            done += 1;
        }
        Ok(column)
    }

    fn cell<O: Value>(
        &mut self,
        word: &[Class],
        column: usize,
        action: &mut Action<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<Cell, Halt> {
        Ok(self.cells.insert_full(action.cell(word, &self.columns[column], oracle)?).0 as Cell)
    }

    /// Notes what an edge gives on a column.
    pub(super) fn ask_edge<O: Value>(
        &mut self,
        edge: (usize, Class),
        column: usize,
        action: &mut Action<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<Cell, Halt> {
        let cell = self.cell(&[&self.access[edge.0][..], &[edge.1]].concat(), column, action, oracle)?;
        self.edges.entry(edge).or_default().push((column, cell));
        Ok(cell)
    }

    fn image_of_cell<O: Value>(
        &mut self,
        generator: usize,
        cell: Cell,
        action: &mut Action<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<Cell, Halt> {
        if let Some(&Some(known)) = self.cell_images[generator].get(cell as usize) {
            return Ok(known);
        }
        let image = self
            .cells
            .insert_full(action.outputs(&self.generators[generator], &self.cells[cell as usize], oracle)?)
            .0;
        self.cell_images[generator].resize(self.cells.len(), None);
        Ok(*self.cell_images[generator][cell as usize].insert(image as Cell))
    }

    /// Asks for the row of the next leaf, and adds the states of its orbit.
    fn add_orbit<O: Value>(&mut self, action: &mut Action<O>, oracle: &mut Oracle<O>) -> Result<(), Halt> {
        let leaf = self.firsts.len();
        let mut order = Vec::from_iter(0..self.columns.len());
        order.sort_by_key(|&column| std::cmp::Reverse(self.columns[column].len()));
        let (access, mut row) = (self.access[leaf].clone(), vec![0; order.len()]);
        for column in order {
            row[column] = self.cell(&access, column, action, oracle)?;
        }
        let state = |element: Element| State { leaf, element, images: Vec::new() };
        let (first, old) = self.states.insert_full(row, state(action.names.identity()));
        if old.is_some() {
            return Err(inconsistent_renaming().into());
        }
        self.firsts.push(first);
        for done in first.. {
            let Some((row, _)) = self.states.get_index(done) else { break };
            let row = row.clone();
            oracle.budget.hold(self.states.len() * (100 + 4 * row.len()))?;
            oracle.budget.spend(200 + 20 * row.len())?;
            for generator in 0..self.generators.len() {
                let mut image = vec![0; row.len()];
                for (column, &cell) in row.iter().enumerate() {
                    image[self.column_images[generator][column]] =
                        self.image_of_cell(generator, cell, action, oracle)?;
                }
                let element = after(&self.generators[generator], &self.states[done].element);
                let entry = self.states.entry(image);
                let index = entry.index();
                entry.or_insert(state(element));
                self.states[done].images.push(index);
            }
        }
        Ok(())
    }

    /// Builds the states and the machine anew, for the columns as they are.
    pub(super) fn close<O: Value>(
        &mut self,
        action: &mut Action<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<(), Halt> {
        self.states.clear();
        self.firsts.clear();
        while self.firsts.len() < self.access.len() {
            self.add_orbit(action, oracle)?;
        }
        // A new orbit may fit edges that were sifted earlier.
        let mut leaves = 0;
        while std::mem::replace(&mut leaves, self.access.len()) < self.access.len() {
            self.sift_all(action, oracle)?;
        }
        Ok(())
    }

    fn sift_all<O: Value>(&mut self, action: &mut Action<O>, oracle: &mut Oracle<O>) -> Result<(), Halt> {
        let letters = Vec::from_iter(Class::all(oracle.alphabet().len()));
        let letter_images =
            Vec::from_iter(self.generators.iter().map(|generator| action.word(generator, &letters)));
        let is_mealy = oracle.answers() == Answers::Inputs;
        let mut moves: Vec<Vec<Option<Move>>> = Vec::new();
        self.origins.clear();
        for leaf in 0.. {
            let Some(&first) = self.firsts.get(leaf) else { break };
            moves.resize(self.states.len(), vec![None; letters.len()]);
            self.origins.resize(self.states.len(), vec![None; letters.len()]);
            for &letter in &letters {
                if moves[first][letter.index()].is_some() {
                    continue;
                }
                let target = self.sift(leaf, letter, action, oracle)?;
                let output =
                    if is_mealy { action.cell(&self.access[leaf], &[letter], oracle)? } else { Vec::new() };
                moves[first][letter.index()] = Some((target, output));
                let mut waiting = std::collections::VecDeque::from([(first, letter)]);
                while let Some((state, letter)) = waiting.pop_front() {
                    oracle.budget.spend(200)?;
                    for (generator, images) in letter_images.iter().enumerate() {
                        let (image, renamed) = (self.states[state].images[generator], images[letter.index()]);
                        if let (None, Some((target, output))) =
                            (&moves[image][renamed.index()], &moves[state][letter.index()])
                        {
                            let output = action.outputs(&self.generators[generator], output, oracle)?;
                            moves[image][renamed.index()] =
                                Some((self.states[*target].images[generator], output));
                            self.origins[image][renamed.index()] = Some((generator, state, letter));
                            waiting.push_back((image, renamed));
                        }
                    }
                }
            }
        }
        if moves.iter().flatten().any(Option::is_none) {
            return Err(inconsistent_renaming().into());
        }
        let outputs = |(row, moves): (&Vec<Cell>, &Vec<Option<Move>>)| match is_mealy {
            true => moves.iter().flatten().map(|(_, output)| output[0]).collect(),
            false => self.cells[row[0] as usize].clone(),
        };
        let next =
            moves.iter().map(|moves| moves.iter().flatten().map(|&(target, _)| target).collect()).collect();
        self.machine =
            Moves { next, outputs: self.states.keys().zip(&moves).map(outputs).collect(), is_mealy };
        Ok(())
    }

    /// The state of an edge. If none fits, the edge becomes a leaf.
    fn sift<O: Value>(
        &mut self,
        leaf: usize,
        letter: Class,
        action: &mut Action<O>,
        oracle: &mut Oracle<O>,
    ) -> Result<usize, Halt> {
        let known = self.edges.entry((leaf, letter)).or_default();
        let fits = |(_, row): &(usize, &Vec<Cell>)| known.iter().all(|&(column, cell)| row[column] == cell);
        let mut states = Vec::from_iter(self.states.keys().enumerate().filter(fits).map(|(state, _)| state));
        // A Mealy machine's edge needs a query for its output in any case.
        let mut needs_query = known.is_empty() && oracle.answers() == Answers::Inputs;
        while std::mem::take(&mut needs_query) || states.len() > 1 {
            oracle.budget.spend(10 * states.len() * self.columns.len())?;
            let Some(column) = self.best_column(&states, leaf) else { break };
            let cell = self.ask_edge((leaf, letter), column, action, oracle)?;
            states.retain(|&state| self.row(state)[column] == cell);
        }
        if let Some(&state) = states.first() {
            return Ok(state);
        }
        self.access.push([&self.access[leaf][..], &[letter]].concat());
        self.add_orbit(action, oracle)?;
        let first = self.firsts[self.firsts.len() - 1];
        self.edges.insert((leaf, letter), self.row(first).iter().copied().enumerate().collect());
        Ok(first)
    }

    pub(super) fn row(&self, state: usize) -> &[Cell] {
        self.states.get_index(state).map_or(&[], |(row, _)| row)
    }

    /// The column that is likely to leave the fewest states, and among equals the longest.
    fn best_column(&self, states: &[usize], leaf: usize) -> Option<usize> {
        let odds = |&state: &usize| match self.states[state].leaf == leaf {
            _ if state == self.firsts[leaf] => LOOP_ODDS,
            true => ORBIT_ODDS,
            false => 1,
        };
        let rows = Vec::from_iter(states.iter().map(|state| (self.row(*state), odds(state))));
        let mut shares = vec![(0, 0); self.cells.len()];
        let left = |&column: &usize| {
            for &(row, odds) in &rows {
                let share = &mut shares[row[column] as usize];
                *share = (share.0 + 1, share.1 + odds);
            }
            let taken = rows.iter().map(|(row, _)| std::mem::take(&mut shares[row[column] as usize]));
            (
                taken.map(|(count, odds)| count * odds).sum::<u64>(),
                std::cmp::Reverse(self.columns[column].len()),
            )
        };
        (0..self.columns.len()).min_by_key(left)
    }

    /// The sifted letter of the leaf from which a transition was carried, and the element that carries it.
    pub(super) fn origin(&self, mut state: usize, mut letter: Class, identity: Element) -> (Class, Element) {
        let mut element = identity;
        while let Some((generator, earlier, its_letter)) = self.origins[state][letter.index()] {
            element = after(&element, &self.generators[generator]);
            (state, letter) = (earlier, its_letter);
        }
        (letter, element)
    }
}
