//! Permutations of numbered points.

use std::sync::Arc;

/// A permutation of the points `0..degree`. For a [`GroupAction`](crate::GroupAction), the points are the
/// letters and then the outputs that it moves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Permutation(Arc<[u32]>);

impl Permutation {
    pub(crate) fn new(images: Vec<u32>) -> Self {
        Self(images.into())
    }

    pub(crate) fn identity(degree: usize) -> Self {
        Self((0..degree as u32).collect())
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// Whether no point moves.
    pub fn is_identity(&self) -> bool {
        (0..).zip(self.0.iter()).all(|(point, &image)| point == image)
    }

    /// Where a point goes.
    pub fn apply(&self, point: usize) -> usize {
        self.0.get(point).map_or(point, |&image| image as usize)
    }

    /// The point that goes to `image`.
    pub fn preimage(&self, image: usize) -> usize {
        self.0.iter().position(|&other| other as usize == image).unwrap_or(image)
    }

    /// The product that applies `first`, and then `self`. Both have one degree.
    pub fn after(&self, first: &Self) -> Self {
        Self(first.0.iter().map(|&point| self.0[point as usize]).collect())
    }

    /// The inverse.
    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.degree()];
        for (point, &image) in (0..).zip(self.0.iter()) {
            inverse[image as usize] = point;
        }
        Self::new(inverse)
    }
}
