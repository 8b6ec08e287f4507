//! Whether permutations lie in a group. A chain of stabilizers that is grown from random elements soon
//! confirms those that do. Only a refusal needs the complete chain, which takes far longer.

use succinct_core::kernel::{HashMap, IndexMap, mix};
use succinct_core::{Budget, Stop};

use super::chain::StabilizerChain;
use crate::Permutation;

/// After this many random elements in a row that the chain holds already, it is most likely complete.
const PATIENCE: usize = 40;

/// The position of the first of `elements` that `generators` do not make.
pub(crate) fn first_outside(
    identity: &Permutation,
    generators: &[Permutation],
    elements: &[&Permutation],
    budget: &mut Budget,
) -> Result<Option<usize>, Stop> {
    let mut chain = PartialChain::default();
    let mut random = Mixer { pool: generators.to_vec(), product: identity.clone(), draws: 0 };
    let mut complete: Option<StabilizerChain> = None;
    for (position, &element) in elements.iter().enumerate() {
        if element.is_identity() || generators.contains(element) {
            continue;
        }
        let mut idle = if complete.is_some() || generators.is_empty() { PATIENCE } else { 0 };
        while let Some((depth, _)) = chain.sift(element.clone(), budget)? {
            if idle == PATIENCE {
                if complete.is_none() {
                    complete = Some(StabilizerChain::new(0..identity.degree(), generators, budget)?);
                }
                if complete.as_ref().is_some_and(|complete| complete.contains(element)) {
                    break;
                }
                return Ok(Some(position));
            }
            // Only a change at or above the level where the element stuck can help it.
            while idle < PATIENCE {
                let Some((changed, rest)) = chain.sift(random.next(), budget)? else {
                    idle += 1;
                    continue;
                };
                idle = 0;
                chain.extend(changed, rest, budget)?;
                if changed <= depth {
                    break;
                }
            }
        }
    }
    Ok(None)
}

/// Elements of the group by product replacement, the same in every run.
struct Mixer {
    pool: Vec<Permutation>,
    product: Permutation,
    draws: u64,
}

impl Mixer {
    fn next(&mut self) -> Permutation {
        while self.pool.len() < 10 {
            self.pool.extend_from_within(..);
        }
        for _ in 0..8 {
            self.draws += 1;
            let size = self.pool.len() as u64;
            let first = mix(2 * self.draws) % size;
            let second = (first + 1 + mix(2 * self.draws + 1) % (size - 1)) % size;
            self.pool[first as usize] = self.pool[first as usize].after(&self.pool[second as usize]);
            self.product = self.product.after(&self.pool[first as usize]);
        }
        self.product.clone()
    }
}

/// Some elements of a group, which confirm many others as their products. It may miss products, and never
/// confirms anything else.
#[derive(Clone, Default)]
pub struct PartialChain {
    /// The level of a point holds elements that fix the points before it. Most points need none.
    levels: HashMap<usize, Level>,
    stored: usize,
}

#[derive(Clone, Default)]
struct Level {
    generators: Vec<Permutation>,
    /// For each other place that the point is known to go, an element that takes it back.
    returns: IndexMap<usize, Permutation>,
}

impl PartialChain {
    /// Whether an element is confirmed.
    pub fn confirms(&self, element: &Permutation, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.sift(element.clone(), budget)?.is_none())
    }

    /// Takes an element in, so that it is confirmed from now on.
    pub fn insert(&mut self, element: &Permutation, budget: &mut Budget) -> Result<(), Stop> {
        while let Some((point, rest)) = self.sift(element.clone(), budget)? {
            self.extend(point, rest, budget)?;
        }
        Ok(())
    }

    /// The permutations that are stored.
    pub fn stored(&self) -> usize {
        self.stored
    }

    /// The level at which an element leaves the chain, and what is left of it there.
    fn sift(&self, mut rest: Permutation, budget: &mut Budget) -> Result<Option<(usize, Permutation)>, Stop> {
        let degree = rest.degree();
        budget.spend(100 + degree)?;
        for point in 0..degree {
            let image = rest.apply(point);
            if image != point {
                let back = self.levels.get(&point).and_then(|level| level.returns.get(&image));
                let Some(back) = back else { return Ok(Some((point, rest))) };
                budget.spend(50 + degree)?;
                rest = back.after(&rest);
            }
        }
        Ok(None)
    }

    /// Adds an element to a level, and follows the level's point wherever its generators take it.
    fn extend(&mut self, point: usize, element: Permutation, budget: &mut Budget) -> Result<(), Stop> {
        let degree = element.degree();
        let Level { generators, returns } = self.levels.entry(point).or_default();
        generators.push(element);
        let mut waiting = vec![(point, Permutation::identity(degree))];
        waiting.extend(returns.iter().map(|(&place, back)| (place, back.clone())));
        let inverses: Vec<Permutation> = generators.iter().map(Permutation::inverse).collect();
        while let Some((place, back)) = waiting.pop() {
            budget.spend(20 * generators.len())?;
            for (generator, inverse) in generators.iter().zip(&inverses) {
                let image = generator.apply(place);
                if image != point && !returns.contains_key(&image) {
                    self.stored += 1;
                    budget.spend(30 + degree)?;
                    budget.hold(self.stored * (64 + 4 * degree))?;
                    let further = back.after(inverse);
                    returns.insert(image, further.clone());
                    waiting.push((image, further));
                }
            }
        }
        Ok(())
    }
}
