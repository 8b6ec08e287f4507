//! Finds the permutations of letters and outputs that map a minimal machine onto itself.
//!
//! Points are singled out one after another until colours tell all apart (McKay's individualization and refinement).
//! Then, from the last to the first, each is sent to the others of its colour. The group is never listed.

mod colouring;
mod structure;

use succinct_core::{Alphabet, Budget, Letter, MooreMachine, Stop, Value};
use succinct_monads::{Field, Symmetry, Weight};

use self::colouring::Colouring;
use self::structure::{Structure, matching};

/// A group of automorphisms, by its generators.
#[derive(Clone, Debug)]
pub struct Automorphisms<O> {
    generators: Vec<Symmetry<O>>,
    order: Weight,
    stop: Option<Stop>,
}

impl<O> Automorphisms<O> {
    /// The generators. Each has been verified.
    pub fn generators(&self) -> &[Symmetry<O>] {
        &self.generators
    }

    /// The number of elements that the generators make.
    pub fn order(&self) -> &Weight {
        &self.order
    }

    /// The limit that ended the search. The group may then be a part of the whole.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// The permutations of letters and outputs that map a minimal machine onto itself. They need not fix the initial
/// state, and they do fix the null output. The machine reads the letters of `alphabet`, each as a class of its own.
///
/// `pairs` has the input and the output of each letter of a Mealy machine, which are then permuted apart.
///
/// ```
/// use succinct_generators::{Alphabet, Budget, Class, MooreMachine, StateId, automorphisms};
///
/// // The last letter read, with `b` for the empty word.
/// let moves = StateId::all(2).flat_map(|state| [0, 1].map(|a| (state, Class::new(a), StateId::new(a))));
/// let machine = MooreMachine::new(2, "", ["a", "b"], Some(StateId::new(1)), moves)?;
/// let group = automorphisms(&Alphabet::new(["a", "b"])?, &machine, None, &mut Budget::default());
/// assert_eq!(group.order().to_string(), "2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// If `alphabet` or `pairs` has another length than the machine has classes.
pub fn automorphisms<O: Value>(
    alphabet: &Alphabet,
    machine: &MooreMachine<O>,
    pairs: Option<&[(&str, &str)]>,
    budget: &mut Budget,
) -> Automorphisms<O> {
    assert!(
        alphabet.len() == machine.class_count() && pairs.is_none_or(|pairs| pairs.len() == alphabet.len())
    );
    budget.enter("seeking symmetries");
    let structure =
        pairs.map_or_else(|| Structure::plain(machine), |pairs| Structure::paired(machine, pairs));
    let mut search = Search {
        structure: &structure,
        levels: Vec::new(),
        found: Vec::new(),
        leaders: Vec::from_iter(0..structure.sorts.len()),
        factors: Vec::new(),
    };
    let stop = search.run(budget).err();

    let name = |letter: usize| alphabet.name(Letter::new(letter));
    let Structure { members, first_output, .. } = &structure;
    let spell = |image: &Vec<usize>| {
        let classes = structure.on_classes(image).expect("it was verified");
        let moved = classes.into_iter().enumerate().filter(|(from, to)| from != to);
        let letters = moved.flat_map(|(from, to)| members[from].iter().zip(&members[to]));
        let values = machine.values();
        let outputs = values
            .iter()
            .zip(&image[*first_output..])
            .map(|(from, to)| (from.clone(), values[to - first_output].clone()));
        Symmetry::new(
            letters.map(|(&from, &to)| (name(from), name(to))),
            outputs.filter(|(from, to)| from != to),
        )
    };
    let mut generators: Vec<Symmetry<O>> = search.found.iter().rev().map(spell).collect();
    for twins in members.iter().filter(|twins| twins.len() > 1) {
        let cycle = |length: usize| {
            Symmetry::new(
                (0..length).map(|place| (name(twins[place]), name(twins[(place + 1) % length]))),
                [],
            )
        };
        generators.push(cycle(2));
        generators.extend((twins.len() > 2).then(|| cycle(twins.len())));
        search.factors.extend(2..=twins.len());
    }
    let order = search
        .factors
        .iter()
        .fold(Weight::ONE, |order, &factor| Field::RATIONAL.multiply(&order, &(factor as i64).into()));
    Automorphisms { generators, order, stop }
}

/// A colouring on the way to the first one that tells all points apart.
struct Level {
    colouring: Colouring,
    /// The points of one colour, of which the first is singled out next. It is empty on the last level.
    cell: Vec<usize>,
}

struct Search<'a> {
    structure: &'a Structure,
    levels: Vec<Level>,
    /// The automorphisms, as permutations of the points.
    found: Vec<Vec<usize>>,
    /// The orbits of the points under those, as a forest.
    leaders: Vec<usize>,
    /// For each level, the places to which its point is known to go while those before it stay.
    factors: Vec<usize>,
}

impl Search<'_> {
    fn run(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let mut colouring = Colouring::new(self.structure, budget)?;
        loop {
            budget.hold(2 * self.levels.len() * colouring.bytes())?;
            let shared = colouring.cells().into_values().filter(|cell| cell.len() > 1);
            let cell = shared.min_by_key(|cell| cell[0]).unwrap_or_default();
            let next = cell
                .first()
                .map(|&point| colouring.singling_out(point, self.structure, budget))
                .transpose()?;
            self.levels.push(Level { colouring, cell });
            let Some(next) = next else { break };
            colouring = next;
        }
        (0..self.levels.len() - 1).rev().try_for_each(|depth| {
            let outcome = self.complete_orbit(depth, budget);
            let cell = self.levels[depth].cell.clone();
            let orbit = cell.iter().filter(|&&point| self.leader(point) == self.leader(cell[0])).count();
            self.factors.push(orbit);
            outcome
        })
    }

    fn leader(&mut self, mut point: usize) -> usize {
        while self.leaders[point] != point {
            self.leaders[point] = self.leaders[self.leaders[point]];
            point = self.leaders[point];
        }
        point
    }

    /// Tries to send the point of a level to one point of each other orbit in its cell.
    fn complete_orbit(&mut self, depth: usize, budget: &mut Budget) -> Result<(), Stop> {
        let cell = self.levels[depth].cell.clone();
        let mut tried = vec![cell[0]];
        for &target in &cell[1..] {
            budget.spend(10 * tried.len())?;
            if tried.iter().any(|&other| self.leader(other) == self.leader(target)) {
                continue;
            }
            tried.push(target);
            if let Some(image) = self.extend(depth, target, budget)? {
                for (point, &other) in image.iter().enumerate() {
                    let [first, second] = [point, other].map(|point| self.leader(point));
                    self.leaders[first] = second;
                }
                self.found.push(image);
            }
        }
        Ok(())
    }

    /// An automorphism that fixes the points of the levels before `first`, and sends that level's to `target`.
    fn extend(&self, first: usize, target: usize, budget: &mut Budget) -> Result<Option<Vec<usize>>, Stop> {
        let is_wanted = |image: &Vec<usize>| {
            let mut earlier = self.levels[..first].iter().map(|level| level.cell[0]);
            image[self.levels[first].cell[0]] == target && earlier.all(|point| image[point] == point)
        };
        // For each level from `first` on, a colouring like its own and the points still to be tried there.
        let mut stack = vec![(self.levels[first].colouring.clone(), vec![target])];
        while let Some((colouring, untried)) = stack.last_mut() {
            let Some(point) = untried.pop() else {
                stack.pop();
                continue;
            };
            let theirs = colouring.singling_out(point, self.structure, budget)?;
            let Level { colouring: ours, cell } = &self.levels[first + stack.len()];
            if ours.digest() != theirs.digest() {
                continue;
            }
            // Most automorphisms move few points, so that guess spares the levels below.
            let mut cells = theirs.cells();
            if let Some(image) = matching(&ours.cells(), &cells).filter(is_wanted)
                && self.structure.is_automorphism(&image, budget)?
            {
                return Ok(Some(image));
            }
            let mut candidates =
                cell.first().and_then(|&next| cells.remove(&ours.points[next])).unwrap_or_default();
            candidates.reverse();
            stack.push((theirs, candidates));
        }
        Ok(None)
    }
}
