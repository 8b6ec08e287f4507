//! The monad G × (-) of a group that acts on letters and outputs (section 6.1.3).

use std::fmt::Display;
use std::sync::Arc;

use dashu_int::UBig;
use succinct_core::kernel::IndexSet;
use succinct_core::{
    Algebra, Alphabet, Budget, Class, DistributiveLaw, FiniteMonad, FreeSize, Monad, StateId, Stop, Value,
};

use super::chain::StabilizerChain;
use crate::{Field, Permutation, Weight};

/// A permutation of letters and outputs, by name. What it does not name stays in place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry<O> {
    letters: Vec<(String, String)>,
    outputs: Vec<(O, O)>,
}

impl<O> Symmetry<O> {
    /// Sends the first of each pair to the second.
    pub fn new<S: Into<String>>(
        letters: impl IntoIterator<Item = (S, S)>,
        outputs: impl IntoIterator<Item = (O, O)>,
    ) -> Self {
        let letters = letters.into_iter().map(|(from, to)| (from.into(), to.into())).collect();
        Self { letters, outputs: outputs.into_iter().collect() }
    }

    /// Each letter named, with its image.
    pub fn letters(&self) -> &[(String, String)] {
        &self.letters
    }

    /// Each output named, with its image.
    pub fn outputs(&self) -> &[(O, O)] {
        &self.outputs
    }
}

/// Why a [`Symmetry`] is no element of a group on an alphabet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GroupError {
    /// It names a letter that the alphabet lacks.
    #[error("the symmetry names the letter `{0}`, which is not in the alphabet")]
    UnknownLetter(String),
    /// It moves an output that no generator names, or the null output.
    #[error("the group cannot move the output `{0}`")]
    FixedOutput(String),
    /// It gives a letter or output two images.
    #[error("the symmetry is no permutation: `{0}` has two images")]
    TwoImages(String),
    /// It sends two letters, or two outputs, to one.
    #[error("the symmetry is no permutation: it sends both `{0}` and `{1}` to `{2}`")]
    TwoPreimages(String, String, String),
    /// The alphabet has a class of several letters, which a permutation could break up.
    #[error("a group acts on an alphabet with each letter in a class of its own")]
    SharedClass,
}

/// A state seen through a group element, or nothing: the target of a missing transition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shifted(Option<(Permutation, StateId)>);

impl Shifted {
    /// The pair (g, x).
    pub fn new(by: Permutation, state: StateId) -> Self {
        Self(Some((by, state)))
    }

    /// The group element and the state, unless the term is the missing one.
    pub fn parts(&self) -> Option<(&Permutation, StateId)> {
        self.0.as_ref().map(|(by, state)| (by, *state))
    }
}

/// The monad of a finite group, given by generating permutations. Its algebras are the group's actions.
#[derive(Clone, Debug)]
pub struct GroupAction<O>(Arc<Group<O>>);

#[derive(Debug)]
struct Group<O> {
    alphabet: Alphabet,
    /// The outputs that are points, numbered after the letters.
    outputs: IndexSet<O>,
    null: O,
    identity: Permutation,
    generators: Vec<Permutation>,
}

impl<O: Value + Display> GroupAction<O> {
    /// The group that `generators` make. `null`, the output after a missing transition, stays in place.
    pub fn new(alphabet: &Alphabet, null: O, generators: &[Symmetry<O>]) -> Result<Self, GroupError> {
        if alphabet.class_count() != alphabet.len() {
            return Err(GroupError::SharedClass);
        }
        let named = generators.iter().flat_map(|generator| &generator.outputs).flat_map(|(a, b)| [a, b]);
        let outputs: IndexSet<O> = named.filter(|&output| *output != null).cloned().collect();
        let identity = Permutation::identity(alphabet.len() + outputs.len());
        let mut group = Group { alphabet: alphabet.clone(), outputs, null, identity, generators: Vec::new() };
        group.generators =
            generators.iter().map(|symmetry| group.permutation(symmetry)).collect::<Result<_, _>>()?;
        Ok(Self(Arc::new(group)))
    }

    /// A symmetry as a permutation of this group's points.
    pub fn permutation(&self, symmetry: &Symmetry<O>) -> Result<Permutation, GroupError> {
        self.0.permutation(symmetry)
    }

    /// An element in cycle notation: `e`, `(ab)` or `(in out)`. A cycle of outputs is left out if it reads
    /// like one of letters.
    pub fn cycles(&self, by: &Permutation) -> String {
        let mut seen = vec![false; by.degree()];
        let mut cycles = Vec::new();
        for first in (0..by.degree()).filter(|&point| by.apply(point) != point) {
            let orbit = std::iter::successors(Some(first), |&point| Some(by.apply(point)));
            let names: Vec<String> = orbit
                .take_while(|&point| !std::mem::replace(&mut seen[point], true))
                .map(|point| self.0.name(point))
                .collect();
            let cycle = format!(
                "({})",
                names.join(if names.iter().all(|name| name.chars().count() == 1) { "" } else { " " })
            );
            if !names.is_empty() && !cycles.contains(&cycle) {
                cycles.push(cycle);
            }
        }
        if cycles.is_empty() { "e".to_owned() } else { cycles.concat() }
    }
}

impl<O: Value + Display> Group<O> {
    fn name(&self, point: usize) -> String {
        match point.checked_sub(self.alphabet.len()) {
            Some(output) => self.outputs[output].to_string(),
            None => self.alphabet.name(succinct_core::Letter::new(point)).to_owned(),
        }
    }

    fn permutation(&self, symmetry: &Symmetry<O>) -> Result<Permutation, GroupError> {
        let letter = |name: &String| {
            self.alphabet
                .letter(name)
                .map(|a| a.index())
                .ok_or_else(|| GroupError::UnknownLetter(name.clone()))
        };
        let output = |output: &O| {
            let index =
                self.outputs.get_index_of(output).ok_or_else(|| GroupError::FixedOutput(output.to_string()));
            index.map(|index| self.alphabet.len() + index)
        };
        let letters = symmetry.letters.iter().map(|(a, b)| Ok((letter(a)?, letter(b)?)));
        let outputs =
            symmetry.outputs.iter().filter(|(a, b)| a != b).map(|(a, b)| Ok((output(a)?, output(b)?)));
        let mut images = vec![None; self.identity.degree()];
        for pair in letters.chain(outputs) {
            let (from, to) = pair?;
            if *images[from].get_or_insert(to) != to {
                return Err(GroupError::TwoImages(self.name(from)));
            }
        }
        let images: Vec<usize> =
            images.iter().enumerate().map(|(point, image)| image.unwrap_or(point)).collect();
        let mut preimages = vec![None; images.len()];
        for (point, &image) in images.iter().enumerate() {
            if let Some(other) = preimages[image].replace(point) {
                return Err(GroupError::TwoPreimages(self.name(other), self.name(point), self.name(image)));
            }
        }
        Ok(Permutation::new(images.into_iter().map(|image| image as u32).collect()))
    }
}

impl<O: Value> GroupAction<O> {
    /// The generating permutations.
    pub fn generators(&self) -> &[Permutation] {
        &self.0.generators
    }

    /// The unit of the group.
    pub fn identity(&self) -> &Permutation {
        &self.0.identity
    }

    /// The letters that the group acts on.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    /// The number of letters. They are the first points.
    pub fn letter_count(&self) -> usize {
        self.0.alphabet.len()
    }

    /// The output after a missing transition.
    pub fn null(&self) -> &O {
        &self.0.null
    }

    /// The outputs that the generators name. They are the points after the letters.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &O> {
        self.0.outputs.iter()
    }

    /// The point of an output, if a generator names it.
    pub fn point(&self, output: &O) -> Option<usize> {
        self.0.outputs.get_index_of(output).map(|index| self.letter_count() + index)
    }

    /// The action on outputs.
    pub fn act(&self, by: &Permutation, output: O) -> O {
        self.point(&output)
            .map_or(output, |point| self.0.outputs[by.apply(point) - self.letter_count()].clone())
    }

    /// An element of the group by name, without its fixed points.
    pub fn symmetry(&self, by: &Permutation) -> Symmetry<O> {
        let names: Vec<&str> = self.0.alphabet.names().collect();
        let letters = (0..names.len()).map(|a| (names[a], names[by.apply(a)])).filter(|(a, b)| a != b);
        let outputs =
            self.0.outputs.iter().map(|o| (o.clone(), self.act(by, o.clone()))).filter(|(a, b)| a != b);
        Symmetry::new(letters, outputs)
    }

    /// The number of elements.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn order(&self, budget: &mut Budget) -> Result<Weight, Stop> {
        let chain = StabilizerChain::new(0..self.identity().degree(), self.generators(), budget)?;
        let sizes = chain.levels().map(|(_, cosets)| Weight::from(cosets.len() as i64));
        Ok(sizes.fold(Weight::ONE, |order, size| Field::RATIONAL.multiply(&order, &size)))
    }

    /// The position of the first of these permutations that is no element of the group.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn first_outside(
        &self,
        elements: &[&Permutation],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        match elements.iter().position(|element| element.degree() != self.identity().degree()) {
            None => {
                crate::group::membership::first_outside(self.identity(), self.generators(), elements, budget)
            }
            foreign => Ok(foreign),
        }
    }
}

impl<O: Value> Monad for GroupAction<O> {
    type Term = Shifted;

    fn unit(&self, state: StateId) -> Shifted {
        Shifted::new(self.identity().clone(), state)
    }

    fn bind(&self, term: &Shifted, mut f: impl FnMut(StateId) -> Shifted) -> Shifted {
        Shifted(term.parts().and_then(|(g, x)| f(x).0.map(|(h, y)| (g.after(&h), y))))
    }

    fn missing(&self) -> Option<Shifted> {
        Some(Shifted(None))
    }

    fn fault(&self, term: &Shifted) -> Option<String> {
        let found = term.parts()?.0.degree();
        let expected = self.identity().degree();
        (found != expected).then(|| format!("a permutation has {found} points, and the group has {expected}"))
    }

    fn size(&self, term: &Shifted) -> usize {
        // The identity is the plainest choice, and a long permutation weighs on the budget.
        term.parts().map_or(0, |(by, _)| if by.is_identity() { 1 } else { 2 + by.degree() / 16 })
    }
}

impl<O: Value> Algebra<Self> for GroupAction<O> {
    type Element = O;

    fn evaluate(&self, term: &Shifted, mut g: impl FnMut(StateId) -> O) -> O {
        term.parts().map_or_else(|| self.null().clone(), |(by, state)| self.act(by, g(state)))
    }
}

impl<O: Value> DistributiveLaw for GroupAction<O> {
    /// ρ(g, o, f) = (g · o, λa. (g, f(g⁻¹ · a))).
    fn step(
        &self,
        term: &Shifted,
        class: Class,
        mut delta: impl FnMut(StateId, Class) -> Shifted,
    ) -> Shifted {
        let read = term.parts().map_or(class, |(by, _)| Class::new(by.preimage(class.index())));
        self.bind(term, |state| delta(state, read))
    }
}

impl<O: Value> FiniteMonad for GroupAction<O> {
    fn free_size(&self, states: usize) -> FreeSize {
        self.free_size_within(states, &mut Budget::default()).unwrap_or_else(|_| FreeSize::huge("too many"))
    }

    fn free_size_within(&self, states: usize, budget: &mut Budget) -> Result<FreeSize, Stop> {
        let chain = StabilizerChain::new(0..self.identity().degree(), self.generators(), budget)?;
        let size = chain.levels().fold(UBig::from(states), |size, (_, cosets)| size * cosets.len()) + 1u8;
        Ok(u64::try_from(&size).map_or_else(|_| FreeSize::huge(size.to_string()), FreeSize::exactly))
    }

    fn elements(&self, states: usize) -> Vec<Shifted> {
        let mut group = IndexSet::from_iter([self.identity().clone()]);
        let mut next = 0;
        while let Some(element) = group.get_index(next).filter(|_| states > 0).cloned() {
            group.extend(self.generators().iter().map(|generator| generator.after(&element)));
            next += 1;
        }
        let pairs =
            group.iter().flat_map(|by| StateId::all(states).map(|state| Shifted::new(by.clone(), state)));
        pairs.chain([Shifted(None)]).collect()
    }
}
