//! SAT for what is small enough: is there an NFA on k unions of atoms?

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use succinct_core::kernel::{bits, sets};
use succinct_core::{Budget, Class, StateId, Stop};

use super::atom_table::{AtomTable, Sets};
use super::grid;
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
pub(super) enum Given<'a> {
    /// The cells of a fooling set each get a state, which breaks the symmetry.
    Fooling(&'a [grid::Cell]),
    /// The language itself is a member.
    Language,
}

/// A family of `states` sets in which the language and each derivative is a union of members, if the solver
/// finds one within `conflicts`.
pub(super) fn family(
    atom_table: &AtomTable,
    states: usize,
    given: Given,
    conflicts: usize,
    budget: &mut Budget,
) -> Result<Option<Sets>, Stop> {
    let dfa = &atom_table.atoms.dfa;
    let atoms = atom_table.atoms.count();
    let fooling = if let Given::Fooling(cells) = given { cells } else { &[] };
    let triples = (states * states).saturating_mul(atoms * dfa.class_count());
    if triples > quotas::SAT_TRIPLES || states < fooling.len() {
        return Ok(None);
    }
    budget.enter("solving");
    budget.spend(1000 * triples)?;
    let mut solver = Solver::new(SolverOpts::default(), Conflicts { left: conflicts, watch: budget.clone() });
    let fresh = |solver: &mut Solver<Conflicts>, count: usize| -> Vec<Lit> {
        (0..count).map(|_| Lit::new(solver.new_var_default(), true)).collect()
    };
    let clause =
        |solver: &mut Solver<Conflicts>, literals: &[Lit]| solver.add_clause_reuse(&mut literals.to_vec());
    let has: Vec<Vec<Lit>> = (0..states).map(|_| fresh(&mut solver, atoms)).collect();
    let truth = fresh(&mut solver, 1)[0];
    clause(&mut solver, &[truth]);
    // The set with the atoms `wanted` is the union of some chosen members.
    let is_union = |solver: &mut Solver<Conflicts>, wanted: &dyn Fn(StateId) -> Lit| {
        let chosen = fresh(solver, states);
        for atom in StateId::all(atoms) {
            let wanted = wanted(atom);
            let by = if wanted == !truth { Vec::new() } else { fresh(solver, states) };
            for state in 0..states {
                clause(solver, &[!chosen[state], !has[state][atom.index()], wanted]);
                if let Some(&by) = by.get(state) {
                    clause(solver, &[!by, chosen[state]]);
                    clause(solver, &[!by, has[state][atom.index()]]);
                }
            }
            clause(solver, &[&by[..], &[!wanted]].concat());
        }
    };
    is_union(&mut solver, &|atom| if *dfa.output(atom) { truth } else { !truth });
    for has in &has {
        for class in Class::all(dfa.class_count()) {
            is_union(&mut solver, &|atom| dfa.step(atom, class).map_or(!truth, |longer| has[longer.index()]));
        }
    }
    for (has, cell) in has.iter().zip(fooling) {
        clause(&mut solver, &[has[cell.column]]);
        for atom in (0..atoms).filter(|&atom| !atom_table.evidence.grid.get(cell.row, atom)) {
            clause(&mut solver, &[!has[atom]]);
        }
    }
    if let (Given::Language, Some(first)) = (given, has.first()) {
        for (atom, &has) in StateId::all(atoms).zip(first) {
            clause(&mut solver, &[if *dfa.output(atom) { has } else { !has }]);
        }
    }
    let solved = solver.solve_limited(&[]) == lbool::TRUE;
    budget.spend(30 * solver.num_propagations() as usize)?;
    let set = |has: &Vec<Lit>| {
        sets::from_dense(&bits::collect(
            atoms,
            (0..atoms).filter(|&atom| solver.value_lit(has[atom]) == lbool::TRUE),
        ))
    };
    Ok(solved.then(|| has.iter().map(set).collect()))
}
