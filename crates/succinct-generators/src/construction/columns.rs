//! The table of columns, for any outputs.

use succinct_core::kernel::IndexSet;
use succinct_core::{
    Budget, Class, DistributiveLaw, MooreMachine, StateId, Stop, SuccinctAutomaton, Value, Words,
};

use crate::StateSpace;

/// Why an automaton has no table of columns.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// A term of the monad changes the letter that its states read, as a group does. A combination of languages
    /// is then not the same combination of rows.
    #[error("the monad's distributive law is not the pointwise one")]
    NotPointwise,
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Languages as rows over the *columns* of an automaton.
///
/// The column of a suffix is the output that each state gives it. The columns are the vector of outputs, closed
/// backwards under the transitions, so they tell all languages of the states apart. A combination of languages is
/// the same combination of rows, column by column.
///
/// As a [`StateSpace`], its elements are the distinct rows, and those that words reach are found on demand.
/// [`BitRows`](crate::BitRows) is its fast form for accept and reject.
///
/// ```
/// use succinct_generators::{Budget, Class, ColumnTable, MooreMachine, StateId};
///
/// // A machine that counts to two.
/// let steps = [(0, 1), (1, 2), (2, 2)].map(|(p, q)| (StateId::new(p), Class::new(0), StateId::new(q)));
/// let machine = MooreMachine::new(1, 0, [0, 1, 2], Some(StateId::new(0)), steps)?;
/// let table = ColumnTable::of_machine(&machine, &mut Budget::default())?;
/// assert_eq!(table.column_count(), 3);
/// assert_eq!(table.row(table.element_of(StateId::new(1))), [1, 2, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ColumnTable<O> {
    classes: usize,
    /// For each column and class, the column of its suffix with that class put before it.
    longer: Vec<usize>,
    suffixes: Words,
    rows: IndexSet<Box<[O]>>,
    initial: usize,
    /// The row of each state of the automaton.
    elements: Vec<usize>,
    seeds: Vec<usize>,
}

/// The columns, each as the output of every state.
struct Columns<O> {
    values: IndexSet<Vec<O>>,
    longer: Vec<usize>,
    suffixes: Words,
}

impl<O: Value> Columns<O> {
    /// `before` gives the column of a suffix with a class put before it, and `words` the size of an output.
    fn close(
        outputs: Vec<O>,
        classes: usize,
        mut before: impl FnMut(&[O], Class, &mut Budget) -> Result<Vec<O>, Stop>,
        words: impl Fn(&O) -> usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.enter("finding columns");
        let column_bytes = 64 + size_of_val(&outputs[..]) + 8 * classes;
        let mut columns =
            Self { values: IndexSet::from_iter([outputs]), longer: Vec::new(), suffixes: Words::default() };
        columns.suffixes.push(None);
        let mut bytes = column_bytes;
        let mut next = 0;
        while next < columns.values.len() {
            for class in Class::all(classes) {
                let column = before(&columns.values[next], class, budget)?;
                budget.spend(50 + 10 * column.len())?;
                let long_words = column.iter().map(|output| words(output).saturating_sub(1)).sum::<usize>();
                let (index, is_new) = columns.values.insert_full(column);
                if is_new {
                    bytes += column_bytes + 8 * long_words;
                    budget.hold(bytes)?;
                    columns.suffixes.push(Some((next, class)));
                }
                columns.longer.push(index);
            }
            next += 1;
        }
        Ok(columns)
    }

    fn into_table(self, states: usize, classes: usize, initial: impl Fn(&[O]) -> O) -> ColumnTable<O> {
        let mut rows = IndexSet::default();
        let initial = rows.insert_full(self.values.iter().map(|column| initial(column)).collect()).0;
        let row = |state: usize| self.values.iter().map(|column| column[state].clone()).collect();
        let elements = (0..states).map(|state| rows.insert_full(row(state)).0).collect();
        ColumnTable {
            classes,
            longer: self.longer,
            suffixes: self.suffixes.reversed(),
            rows,
            initial,
            elements,
            seeds: Vec::new(),
        }
    }
}

impl<O: Value> ColumnTable<O> {
    /// The table of a Moore machine.
    ///
    /// # Errors
    ///
    /// The limit that ended the work. There can be exponentially many columns.
    pub fn of_machine(machine: &MooreMachine<O>, budget: &mut Budget) -> Result<Self, Stop> {
        let states = StateId::all(machine.state_count());
        let value = |column: &[O], state: Option<StateId>| {
            state.map_or(machine.null(), |state| &column[state.index()]).clone()
        };
        let before = |column: &[O], class, _: &mut Budget| {
            Ok(states.clone().map(|state| value(column, machine.step(state, class))).collect())
        };
        let outputs = states.clone().map(|state| machine.output(state).clone()).collect();
        let columns = Columns::close(outputs, machine.class_count(), before, |_| 1, budget)?;
        Ok(columns.into_table(states.len(), machine.class_count(), |column| value(column, machine.initial())))
    }

    /// The table of a succinct automaton. It is not determinized.
    ///
    /// # Errors
    ///
    /// If the monad's law is not the pointwise one, or a limit ended the work.
    pub fn of_automaton<M: DistributiveLaw<Element = O>>(
        automaton: &SuccinctAutomaton<M>,
        budget: &mut Budget,
    ) -> Result<Self, TableError> {
        require_pointwise(automaton)?;
        let monad = automaton.monad();
        let value =
            |column: &[O], term: &M::Term| monad.evaluate(term, |state| column[state.index()].clone());
        let before = |column: &[O], class, budget: &mut Budget| {
            let entry = |state| {
                let term = automaton.transition(state, class);
                budget.spend(20 + 10 * monad.size(&term))?;
                let output = value(column, &term);
                budget.spend_on_value(monad.output_size(&output)).map(|()| output)
            };
            StateId::all(automaton.state_count()).map(entry).collect()
        };
        let outputs = automaton.outputs().to_vec();
        let words = |output: &O| monad.output_size(output);
        let columns = Columns::close(outputs, automaton.class_count(), before, words, budget)?;
        Ok(columns.into_table(automaton.state_count(), automaton.class_count(), |column| {
            value(column, automaton.initial())
        }))
    }

    /// Has the construction try the automaton's own states first, whether or not a word reaches their rows.
    pub fn with_own_states(mut self) -> Self {
        self.seeds = self.elements.clone();
        self
    }

    /// The number of columns. Column 0 is that of the empty word.
    pub fn column_count(&self) -> usize {
        self.suffixes.len()
    }

    /// A shortest suffix for each column.
    pub fn suffixes(&self) -> &Words {
        &self.suffixes
    }

    /// The element of a state of the automaton. States with one language have one element.
    pub fn element_of(&self, state: StateId) -> usize {
        self.elements[state.index()]
    }

    /// The row of an element that the table has given out.
    pub fn row(&self, element: usize) -> &[O] {
        &self.rows[element]
    }
}

impl<O: Value> StateSpace for ColumnTable<O> {
    type Output = O;

    fn class_count(&self) -> usize {
        self.classes
    }

    fn initial(&self) -> Option<usize> {
        Some(self.initial)
    }

    fn output(&self, element: usize) -> O {
        self.rows[element][0].clone()
    }

    fn successors(&mut self, element: usize, budget: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        let columns = self.column_count();
        budget.spend(self.classes * (50 + 10 * columns))?;
        budget.hold((self.rows.len() + self.classes).saturating_mul(48 + columns * size_of::<O>()))?;
        let mut successors = Vec::new();
        for class in Class::all(self.classes) {
            let row = &self.rows[element];
            let derivative = (0..columns)
                .map(|column| row[self.longer[column * self.classes + class.index()]].clone())
                .collect();
            successors.push((class, self.rows.insert_full(derivative).0));
        }
        Ok(successors)
    }

    fn seeds(&self) -> Vec<usize> {
        self.seeds.clone()
    }
}

/// Tests on the automaton's own terms that each state reads the class that the term does.
pub(crate) fn require_pointwise<M: DistributiveLaw>(
    automaton: &SuccinctAutomaton<M>,
) -> Result<(), TableError> {
    let monad = automaton.monad();
    let terms: IndexSet<&M::Term> =
        automaton.all_transitions().map(|(_, _, term)| term).chain([automaton.initial()]).collect();
    let mut is_pointwise = true;
    for (term, class) in
        terms.iter().flat_map(|term| Class::all(automaton.class_count()).map(move |class| (term, class)))
    {
        monad.step(term, class, |state, read| {
            is_pointwise &= read == class;
            monad.unit(state)
        });
    }
    if is_pointwise { Ok(()) } else { Err(TableError::NotPointwise) }
}
