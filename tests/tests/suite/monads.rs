//! The laws of each monad, groups, and matrices.

use succinct_automata::base::{Algebra, DistributiveLaw, FiniteMonad, Monad, StateId};
use succinct_automata::monads::*;
use succinct_automata::prelude::{Budget, Output};
use succinct_tests::families::first_repeat;
use succinct_tests::random::{self, alphabet, words};

use crate::for_seeds;

fn lawful<M: DistributiveLaw + FiniteMonad>(monad: M, states: usize, outputs: &[M::Element]) {
    let terms = monad.elements(states);
    assert_eq!(Some(terms.len() as u64), monad.free_size(states).count());
    assert_eq!(terms.iter().collect::<std::collections::HashSet<_>>().len(), terms.len());
    check_laws(&monad, 3, &terms, outputs).unwrap();
}

#[test]
fn every_monad_obeys_the_laws() {
    lawful(Powerset::NONDETERMINISTIC, 3, &[false, true]);
    lawful(Powerset::UNIVERSAL, 3, &[false, true]);
    lawful(Formulas::ALTERNATING, 3, &[false, true]);
    lawful(Formulas::BOOLEAN, 2, &[false, true]);
    lawful(VectorSpace::new(Field::prime(3).unwrap()), 3, &[0.into(), 1.into(), 2.into()]);
    let outputs = [Output::Null, Output::Text("a".into()), Output::Text("c".into())];
    lawful(GroupAction::new(&alphabet(3), Output::Null, &first_repeat(3).1).unwrap(), 2, &outputs);
    let rational = random::weighted(&mut fastrand::Rng::with_seed(1), Field::RATIONAL, 4, 3, 1);
    let terms: Vec<Vector> = rational.all_transitions().map(|(_, _, vector)| vector.clone()).collect();
    check_laws(rational.monad(), 2, &terms, rational.outputs()).unwrap();
}

/// Sets of states with one law broken on purpose.
#[derive(Clone, Debug)]
struct Broken(Law);

const SETS: Powerset = Powerset::NONDETERMINISTIC;

impl Monad for Broken {
    type Term = StateSet;

    fn unit(&self, state: StateId) -> StateSet {
        SETS.unit(state)
    }

    fn bind(&self, term: &StateSet, f: impl FnMut(StateId) -> StateSet) -> StateSet {
        let kept = if self.0 == Law::RightUnit { 2 } else { usize::MAX };
        SETS.bind(&term.states().iter().copied().take(kept).collect(), f)
    }
}

impl Algebra<Self> for Broken {
    type Element = bool;

    fn evaluate(&self, term: &StateSet, mut g: impl FnMut(StateId) -> bool) -> bool {
        let accepting = term.states().iter().filter(|&&state| g(state)).count();
        if self.0 == Law::AlgebraMultiplication { accepting % 2 == 1 } else { accepting > 0 }
    }
}

impl DistributiveLaw for Broken {
    fn step(
        &self,
        term: &StateSet,
        class: succinct_automata::base::Class,
        mut delta: impl FnMut(StateId, succinct_automata::base::Class) -> StateSet,
    ) -> StateSet {
        let class = if self.0 == Law::DistributiveUnit { Default::default() } else { class };
        self.bind(term, |state| delta(state, class))
    }
}

#[test]
fn the_checker_rejects_a_broken_monad() {
    let whole = [StateId::all(3).collect::<StateSet>()];
    assert_eq!(check_laws(&Broken(Law::RightUnit), 2, &whole, &[true]).unwrap_err().law(), Law::RightUnit);
    for law in [Law::AlgebraMultiplication, Law::DistributiveUnit] {
        assert_eq!(check_laws(&Broken(law), 2, &SETS.elements(3), &[false, true]).unwrap_err().law(), law);
    }
    assert_eq!(check_laws(&SETS, 2, &[], &[true]).unwrap_err().law(), Law::NoSamples);
}

#[test]
fn the_chain_of_stabilizers_counts_what_listing_does() {
    for_seeds(200, |rng| {
        let letters: Vec<String> = alphabet(6).names().map(String::from).collect();
        let mut shuffled = |count: usize| {
            let mut images = letters[..count].to_vec();
            rng.shuffle(&mut images);
            Symmetry::<u8>::new(letters.iter().cloned().zip(images), [])
        };
        let group = GroupAction::new(&alphabet(6), 0, &[shuffled(4), shuffled(6)]).unwrap();
        assert_eq!(group.free_size(1).count(), Some(group.elements(1).len() as u64));
    });
    let twelve = GroupAction::new(&alphabet(12), Output::Null, &first_repeat(12).1).unwrap();
    assert_eq!(twelve.free_size(1).count(), Some(479_001_600 + 1));
}

#[test]
fn a_map_that_is_no_permutation_is_refused_by_name() {
    let refusal = |pairs: &[(&str, &str)]| {
        GroupAction::new(&alphabet(3), 0, &[Symmetry::new(pairs.to_vec(), [])]).unwrap_err().to_string()
    };
    assert_eq!(refusal(&[("a", "b")]), "the symmetry is no permutation: it sends both `a` and `b` to `b`");
    assert_eq!(refusal(&[("a", "z")]), "the symmetry names the letter `z`, which is not in the alphabet");
}

#[test]
fn only_primes_below_the_limit_make_fields() {
    assert!(["Q", "2", "4611686018427387847"].iter().all(|name| name.parse::<Field>().is_ok()));
    assert!(
        ["0", "1", "4", "3215031751", "4611686018427388039", "R"]
            .iter()
            .all(|name| name.parse::<Field>().is_err())
    );
}

#[test]
fn matrices_give_the_same_weights() {
    for_seeds(50, |rng| {
        let automaton = random::weighted(rng, Field::RATIONAL, 4, 2, 2);
        let matrices = LinearRepresentation::from_automaton(&automaton, &Budget::default()).unwrap();
        let back = matrices.to_automaton(Field::RATIONAL).unwrap();
        for word in words(2, 3) {
            let row = word
                .iter()
                .fold(matrices.initial().clone(), |row, class| row * &matrices.transitions()[class.index()]);
            assert_eq!(Weight::from(&(row * matrices.outputs())[0]), automaton.run(&word));
            assert_eq!(back.run(&word), automaton.run(&word));
        }
    });
    let wrong = LinearRepresentation::new(
        nalgebra::RowDVector::zeros(2),
        vec![nalgebra::DMatrix::zeros(2, 3)],
        nalgebra::DVector::zeros(2),
    );
    assert_eq!(wrong, Err(MatrixError::Shape { expected: (2, 2), found: (2, 3) }));
}

#[test]
fn a_weight_outside_the_field_is_refused_wherever_it_stands() {
    use succinct_automata::base::{BuildError, Class, SuccinctAutomaton};
    let (field, state) = (Field::prime(2).unwrap(), StateId::new(0));
    let build = |weights: [&str; 3]| {
        let [output, initial, step] = weights.map(|weight| weight.parse::<Weight>().unwrap());
        let vector = |weight| Vector::new(field, [(state, weight)]);
        let transitions = [(state, Class::new(0), vector(step))];
        SuccinctAutomaton::new(VectorSpace::new(field), 1, vec![output], vector(initial), transitions)
    };
    for weights in [["1/2", "1", "1"], ["1", "1/2", "1"], ["1", "1", "1/2"]] {
        assert!(matches!(build(weights), Err(BuildError::Foreign(why)) if why.contains("modulo 2")));
    }
    assert_eq!(build(["1/3", "3", "-1"]).unwrap().run(&[Class::new(0)]), Weight::ONE);
}

#[test]
fn membership_agrees_with_the_list_of_the_group() {
    for_seeds(300, |rng| {
        let letters = alphabet(2 + random::below(rng, 5));
        let mut shuffled = || {
            let mut images: Vec<&str> = letters.names().collect();
            let moved = 1 + random::below(rng, images.len());
            rng.shuffle(&mut images[..moved]);
            Symmetry::<bool>::new(letters.names().zip(images), [])
        };
        let group = GroupAction::new(&letters, false, &[shuffled(), shuffled()]).unwrap();
        let tried: Vec<Permutation> = (0..4).map(|_| group.permutation(&shuffled()).unwrap()).collect();
        let listed = group.elements(1);
        let expected =
            tried.iter().position(|by| !listed.contains(&Shifted::new(by.clone(), StateId::new(0))));
        assert_eq!(group.first_outside(&Vec::from_iter(&tried), &mut Budget::default()), Ok(expected));
    });
}

#[test]
fn a_file_with_a_permutation_outside_its_group_is_refused() {
    let bytes = std::fs::read(crate::path("data/cases/outside-group.json")).unwrap();
    let error = succinct_automata::read(&bytes, &Default::default()).unwrap_err();
    assert!(error.message().contains("not in the group") && error.line().is_some(), "{error}");
}
