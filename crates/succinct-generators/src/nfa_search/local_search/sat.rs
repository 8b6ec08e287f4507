//! SAT for what is small enough: is there an NFA with k states?
//!
//! Each state gets a set of atoms that holds its language. The first question is for an NFA whose languages are just
//! those sets, which is the easier one. Where there is none, words that must be accepted are added one by one.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use succinct_core::kernel::{HashMap, bits, sets};
use succinct_core::{Budget, Class, StateId, Stop};

use super::family::Family;
use crate::nfa_search::tables::atom_table::{AtomTable, Rectangles};
use crate::nfa_search::tables::grid;
use crate::quotas;

/// Counts conflicts, not time, so that runs repeat. Only a stop from outside ends the solver sooner.
struct Conflicts {
    left: usize,
    watch: Budget,
}

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.left = if self.watch.outside_stop().is_some() { 0 } else { self.left.saturating_sub(1) };
        }
    }

    fn stop(&self) -> bool {
        self.left == 0
    }
}

/// What is settled of a family beforehand.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    /// The cells of a fooling set each get a state, which breaks the symmetry.
    Fooling(&'a [grid::Cell]),
    /// The language itself is a member.
    Language,
}

pub(crate) enum Solved {
    Family(Rectangles),
    /// No NFA has so few states. The solver gives no proof of that to report.
    Impossible,
    /// The instance is too large, or the solver gave up.
    Open,
}

impl Solved {
    pub(crate) fn into_family(self) -> Option<Rectangles> {
        if let Self::Family(sets) = self { Some(sets) } else { None }
    }
}

/// Seeks a family of `states` sets that is an NFA for the language.
pub(crate) fn family(
    atom_table: &AtomTable,
    states: usize,
    given: Given,
    budget: &mut Budget,
) -> Result<Solved, Stop> {
    let triples =
        (states * states).saturating_mul(atom_table.atoms.count() * atom_table.atoms.dfa.class_count());
    if triples > quotas::SAT_TRIPLES || matches!(given, Given::Fooling(cells) if states < cells.len()) {
        return Ok(Solved::Open);
    }
    budget.enter("solving");
    budget.spend(1000 * triples)?;
    let conflicts =
        if triples <= quotas::SAT_SMALL { quotas::SAT_CONFLICTS } else { quotas::SAT_EFFORT / triples };
    let mut encoding = Encoding::new(atom_table, states, given, conflicts, budget);
    encoding.ask_for_exact_sets();
    match encoding.solve(budget)? {
        Solved::Impossible if matches!(given, Given::Fooling(_)) => {
            Encoding::new(atom_table, states, given, conflicts, budget).word_by_word(budget)
        }
        solved => Ok(solved),
    }
}

/// A literal for each state.
type PerState = Vec<Lit>;

/// The clauses for an NFA that accepts no word outside the language.
struct Encoding<'a> {
    atom_table: &'a AtomTable,
    solver: Solver<Conflicts>,
    truth: Lit,
    /// For each state, the atoms that its language may meet.
    has: Vec<Vec<Lit>>,
    initial: PerState,
    /// For each state and class, its targets.
    targets: Vec<Vec<PerState>>,
}

impl<'a> Encoding<'a> {
    fn new(
        atom_table: &'a AtomTable,
        states: usize,
        given: Given,
        conflicts: usize,
        budget: &Budget,
    ) -> Self {
        let dfa = &atom_table.atoms.dfa;
        let mut solver =
            Solver::new(SolverOpts::default(), Conflicts { left: conflicts, watch: budget.clone() });
        let truth = fresh(&mut solver, 1)[0];
        let has = (0..states).map(|_| fresh(&mut solver, dfa.state_count())).collect();
        let initial = fresh(&mut solver, states);
        let targets = (0..states)
            .map(|_| (0..dfa.class_count()).map(|_| fresh(&mut solver, states)).collect())
            .collect();
        let mut encoding = Self { atom_table, solver, truth, has, initial, targets };
        encoding.clause(&[truth]);
        for (chosen, atom, allowed) in encoding.unions() {
            for (state, &chosen) in chosen.iter().enumerate() {
                encoding.clause(&[!chosen, !encoding.has[state][atom.index()], allowed]);
            }
        }
        encoding.break_symmetry(given);
        encoding
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.solver.add_clause_reuse(&mut literals.to_vec());
    }

    fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The initial states and each set of targets, with each atom and whether they may accept it.
    fn unions(&self) -> Vec<(PerState, StateId, Lit)> {
        let dfa = &self.atom_table.atoms.dfa;
        let atoms = || StateId::all(dfa.state_count());
        let mut unions = Vec::from_iter(
            atoms().map(|atom| (self.initial.clone(), atom, self.constant(*dfa.output(atom)))),
        );
        for (has, targets) in self.has.iter().zip(&self.targets) {
            for (class, targets) in Class::all(dfa.class_count()).zip(targets) {
                let allowed = |atom| dfa.step(atom, class).map_or(!self.truth, |longer| has[longer.index()]);
                unions.extend(atoms().map(|atom| (targets.clone(), atom, allowed(atom))));
            }
        }
        unions
    }

    fn break_symmetry(&mut self, given: Given) {
        let AtomTable { atoms, word_table, .. } = self.atom_table;
        let has = self.has.clone();
        let placed = match given {
            Given::Fooling(cells) => {
                for (has, cell) in has.iter().zip(cells) {
                    self.clause(&[has[cell.column]]);
                    for atom in (0..atoms.count()).filter(|&atom| !word_table.grid.get(cell.row, atom)) {
                        self.clause(&[!has[atom]]);
                    }
                }
                cells.len()
            }
            Given::Language => {
                for (atom, &has) in StateId::all(atoms.count()).zip(has.iter().take(1).flatten()) {
                    self.clause(&[if *atoms.dfa.output(atom) { has } else { !has }]);
                }
                has.len().min(1)
            }
        };
        // The other members can be had in any order, so they are asked for in one.
        for pair in has[placed..].windows(2) {
            let mut tied = self.truth;
            for ((&first, &second), still_tied) in
                pair[0].iter().zip(&pair[1]).zip(fresh(&mut self.solver, atoms.count()))
            {
                self.clause(&[!tied, first, !second]);
                self.clause(&[!tied, first, still_tied]);
                self.clause(&[!tied, !second, still_tied]);
                tied = still_tied;
            }
        }
    }

    /// If `wanted` holds, then some state is both chosen and accepting.
    fn meet(&mut self, wanted: Lit, chosen: &[Lit], accepting: &[Lit]) {
        let mut either = fresh(&mut self.solver, chosen.len());
        for ((&both, &chosen), &accepting) in either.iter().zip(chosen).zip(accepting) {
            self.clause(&[!both, chosen]);
            self.clause(&[!both, accepting]);
        }
        either.push(!wanted);
        self.clause(&either);
    }

    fn holders(&self, atom: StateId) -> PerState {
        self.has.iter().map(|has| has[atom.index()]).collect()
    }

    /// The language and each derivative of a member is a union of members.
    fn ask_for_exact_sets(&mut self) {
        for (chosen, atom, allowed) in self.unions() {
            if allowed != !self.truth {
                self.meet(allowed, &chosen, &self.holders(atom));
            }
        }
    }

    /// Asks for each word that the last answer missed, until none is.
    fn word_by_word(mut self, budget: &mut Budget) -> Result<Solved, Stop> {
        let AtomTable { atoms, prepend, .. } = self.atom_table;
        let states = self.has.len();
        // For each suffix, the states that accept it. Suffix 0 is the empty word, which is in atom 0.
        let mut accepting = vec![self.holders(StateId::new(0))];
        let mut longer: HashMap<(usize, Class), usize> = HashMap::default();
        while accepting.len() < quotas::SAT_SUFFIXES {
            let sets = match self.solve(budget)? {
                Solved::Family(sets) => sets,
                other => return Ok(other),
            };
            let mut family = Family::new(atoms, prepend);
            for set in &sets {
                family.add(set, budget)?;
            }
            let Some(word) = family.missing_word(budget)? else { return Ok(Solved::Family(sets)) };
            budget.spend(500 * states * states * word.len())?;
            let mut suffix = 0;
            for &class in word.iter().rev() {
                let next = *longer.entry((suffix, class)).or_insert(accepting.len());
                if next == accepting.len() {
                    accepting.push(fresh(&mut self.solver, states));
                    for state in 0..states {
                        let targets = self.targets[state][class.index()].clone();
                        self.meet(accepting[next][state], &targets, &accepting[suffix]);
                    }
                }
                suffix = next;
            }
            self.meet(self.truth, &self.initial.clone(), &accepting[suffix]);
        }
        Ok(Solved::Open)
    }

    fn solve(&mut self, budget: &mut Budget) -> Result<Solved, Stop> {
        let before = self.solver.num_propagations();
        let answer = self.solver.solve_limited(&[]);
        budget.spend(30 * (self.solver.num_propagations() - before) as usize)?;
        let set = |has: &Vec<Lit>| {
            let held = (0..has.len()).filter(|&atom| self.solver.value_lit(has[atom]) == lbool::TRUE);
            sets::from_dense(&bits::collect(has.len(), held))
        };
        Ok(if answer == lbool::TRUE {
            Solved::Family(self.has.iter().map(set).collect())
        } else if answer == lbool::FALSE {
            Solved::Impossible
        } else {
            Solved::Open
        })
    }
}

fn fresh(solver: &mut Solver<Conflicts>, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Lit::new(solver.new_var_default(), true)).collect()
}
