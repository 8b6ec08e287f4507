//! One formula in the solver. The words that a model misses are added, until it is an NFA or there is none.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, Var, intmap::AsIndex, lbool};
use succinct_core::kernel::{BitMatrix, Table, bits};
use succinct_core::{Budget, Nfa, StateId, Stop};

use super::formula::Formula;
use crate::bound::Pair;
use crate::nfa_search::tables::full_table::{FullTable, Word};

/// The work of one clause in building a formula, and of one propagation in solving it.
pub(super) const WORK_PER_CLAUSE: usize = 100;
const WORK_PER_PROPAGATION: usize = 50;
/// The conflicts between two looks at the budget, and the words that are added after one model.
const CONFLICTS_PER_CALL: usize = 500;
const WORDS_PER_MODEL: usize = 8;

/// Writes the lemmas down. It counts conflicts, not time, so that runs repeat.
#[derive(Default)]
struct Recorder {
    lemmas: Table<i32>,
    last: usize,
}

impl Callbacks for Recorder {
    fn on_new_clause(&mut self, clause: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            let number =
                |literal: &Lit| (literal.var().idx() as i32 + 1) * if literal.sign() { 1 } else { -1 };
            self.lemmas.push_row(clause.iter().map(number));
        }
    }

    fn stop(&self) -> bool {
        self.lemmas.len() >= self.last
    }
}

fn literal(number: i32) -> Lit {
    Lit::new(Var::from_index(number.unsigned_abs() as usize - 1), number > 0)
}

pub(super) enum Solved {
    Nfa(Nfa),
    Impossible,
    /// The work is spent, and the solver can go on.
    Open,
}

pub(super) struct Instance {
    pub(super) formula: Formula,
    /// The cells that were added for missing words.
    pub(super) cells: Vec<Pair>,
    solver: Solver<Recorder>,
    /// The clauses that the solver has.
    given: usize,
    one_initial: bool,
}

impl Instance {
    pub(super) fn new(formula: Formula, one_initial: bool) -> Self {
        let solver = Solver::new(SolverOpts::default(), Recorder::default());
        Self { formula, cells: Vec::new(), solver, given: 0, one_initial }
    }

    pub(super) fn lemmas(&self) -> &Table<i32> {
        &self.solver.cb().lemmas
    }

    /// Goes on until the budget has spent `end`.
    pub(super) fn solve(&mut self, table: &FullTable, end: u64, budget: &mut Budget) -> Result<Solved, Stop> {
        budget.enter("solving");
        while budget.spent() < end {
            self.give_clauses(budget)?;
            self.solver.cb_mut().last = self.lemmas().len() + CONFLICTS_PER_CALL;
            let before = self.solver.num_propagations();
            let answer = self.solver.solve_limited(&[]);
            budget.spend(1000 + WORK_PER_PROPAGATION * (self.solver.num_propagations() - before) as usize)?;
            budget.hold(2 * self.lemmas().bytes())?;
            if answer == lbool::FALSE {
                return Ok(Solved::Impossible);
            }
            if answer == lbool::TRUE {
                let nfa = self.model(table);
                let missing = missing_words(table, &nfa, budget)?;
                if missing.is_empty() {
                    return Ok(Solved::Nfa(nfa));
                }
                for word in missing {
                    let pair = self.formula.split(&word);
                    self.formula.cell(table, &pair);
                    self.cells.push(pair);
                }
            }
        }
        Ok(Solved::Open)
    }

    fn give_clauses(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(4 * self.formula.clauses.bytes())?;
        while (self.solver.num_vars() as i32) < self.formula.variables {
            self.solver.new_var_default();
        }
        let mut literals = Vec::new();
        for clause in self.given..self.formula.clauses.len() {
            literals.clear();
            literals.extend(self.formula.clauses.row(clause).iter().map(|&number| literal(number)));
            self.solver.add_clause_reuse(&mut literals);
        }
        let added =
            self.formula.clauses.len() - std::mem::replace(&mut self.given, self.formula.clauses.len());
        budget.spend(WORK_PER_CLAUSE * added)
    }

    /// The NFA of the model's codes. It accepts all that the model's own NFA does.
    fn model(&self, table: &FullTable) -> Nfa {
        let states = self.formula.code(0).len();
        let mut codes = BitMatrix::new(0, states);
        for row in 0..table.rows.len() {
            let has = |(_, variable): &(usize, i32)| {
                table.rows.is_full(row) || self.solver.value_lit(literal(*variable)) == lbool::TRUE
            };
            codes.push_row(&bits::collect(
                states,
                self.formula.code(row).enumerate().filter(has).map(|(state, _)| state),
            ));
        }
        let nfa = table.nfa_of(&codes);
        match self.one_initial {
            true => Nfa::from_graph(nfa.graph().clone(), vec![StateId::new(0)], nfa.outputs().to_vec()),
            false => nfa,
        }
    }
}

/// Some shortest words of the language that an NFA of up to 64 states rejects.
fn missing_words(table: &FullTable, nfa: &Nfa, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let set =
        |states: &mut dyn Iterator<Item = StateId>| states.fold(0u64, |set, state| set | 1 << state.index());
    let accepting = set(&mut nfa.accepting());
    let of_letter = |&class| {
        let of_state = |state| set(&mut nfa.graph().on(state, class).iter().map(|edge| edge.target));
        Vec::from_iter(StateId::all(nfa.state_count()).map(of_state))
    };
    let targets = Vec::from_iter(table.classes.iter().map(of_letter));
    budget.spend(20 * nfa.transition_count() + 100 * table.rows.len() * table.letters())?;
    let mut reached = vec![(0, set(&mut nfa.initial().iter().copied()), Word::new())];
    let mut least: Vec<Vec<u64>> = vec![Vec::new(); table.rows.len()];
    let (mut missing, mut done) = (Vec::new(), 0);
    while let Some((row, states, word)) =
        reached.get(done).filter(|_| missing.len() < WORDS_PER_MODEL).cloned()
    {
        done += 1;
        if table.rows.ones.get(row, 0) && states & accepting == 0 {
            missing.push(word);
            continue;
        }
        for (letter, &next) in
            table.rows.next[row].iter().enumerate().filter(|&(_, &next)| !table.rows.is_empty(next))
        {
            let image = bits::word_ones(0, states).fold(0, |image, state| image | targets[letter][state]);
            budget.spend(20 + least[next].len())?;
            if least[next].iter().all(|smaller| smaller & !image != 0) {
                least[next].push(image);
                reached.push((next, image, [&word[..], &[letter]].concat()));
            }
        }
        budget.hold(200 * reached.len())?;
    }
    Ok(missing)
}
