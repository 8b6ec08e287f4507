//! A permutation group as a chain of stabilizers (Schreier and Sims, in Knuth's form), never as a list.

use succinct_core::kernel::IndexMap;
use succinct_core::{Budget, Stop};

use crate::Permutation;

/// Level i holds the subgroup that fixes the first i points of the base.
#[derive(Clone, Debug)]
pub struct StabilizerChain {
    levels: Vec<Level>,
    stored: usize,
}

#[derive(Clone, Debug)]
struct Level {
    point: usize,
    generators: Vec<Permutation>,
    /// For each place that the point can go, an element that takes it there, and its inverse.
    cosets: IndexMap<usize, (Permutation, Permutation)>,
}

impl StabilizerChain {
    /// The group that `generators` make. `base` lists every point once.
    pub fn new(
        base: impl ExactSizeIterator<Item = usize>,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.spend(150 * base.len())?;
        let identity = Permutation::identity(base.len());
        let level = |point| {
            let cosets = IndexMap::from_iter([(point, (identity.clone(), identity.clone()))]);
            Level { point, generators: Vec::new(), cosets }
        };
        let mut chain = Self { levels: base.map(level).collect(), stored: 0 };
        generators.iter().try_for_each(|generator| chain.insert(generator.clone(), budget))?;
        Ok(chain)
    }

    /// Whether the element is in the group.
    pub fn contains(&self, element: &Permutation) -> bool {
        self.sift(0, element).0
    }

    /// Whether the element is in the subgroup of a level, and the products that it took to tell.
    fn sift(&self, from: usize, element: &Permutation) -> (bool, usize) {
        let mut rest = element.clone();
        let mut products = 1;
        for level in &self.levels[from..] {
            let image = rest.apply(level.point);
            if image != level.point {
                let Some((_, inverse)) = level.cosets.get(&image) else { return (false, products) };
                (rest, products) = (inverse.after(&rest), products + 1);
            }
        }
        (true, products)
    }

    /// Enlarges the group by an element.
    fn insert(&mut self, element: Permutation, budget: &mut Budget) -> Result<(), Stop> {
        let degree = self.levels.len();
        // A task is a new generator for a level, or a product of that level's elements.
        let mut tasks = vec![(0, element, true)];
        while let Some((depth, element, is_generator)) = tasks.pop() {
            let (known, products) = if is_generator { self.sift(depth, &element) } else { (false, 2) };
            budget.spend(products * (30 + degree))?;
            budget.hold((self.stored + tasks.len()) * (64 + 8 * degree))?;
            if known {
                continue;
            }
            let level = &mut self.levels[depth];
            let image = element.apply(level.point);
            if is_generator {
                tasks.extend(level.cosets.values().map(|(coset, _)| (depth, element.after(coset), false)));
                level.generators.push(element);
            } else if let Some((_, inverse)) = level.cosets.get(&image) {
                tasks.push((depth + 1, inverse.after(&element), true));
            } else {
                tasks.extend(
                    level.generators.iter().map(|generator| (depth, generator.after(&element), false)),
                );
                level.cosets.insert(image, (element.clone(), element.inverse()));
                self.stored += 1;
            }
        }
        Ok(())
    }

    /// For each level, its point and its coset representatives. Each element of the group is the product
    /// of one representative of each level, in order, in exactly one way.
    pub fn levels(&self) -> impl Iterator<Item = (usize, Vec<&Permutation>)> {
        self.levels.iter().map(|level| (level.point, level.cosets.values().map(|(coset, _)| coset).collect()))
    }
}
