//! Counts of repetitions.

/// How often a term is repeated. `most` is `None` where there is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Times {
    pub(super) least: u32,
    pub(super) most: Option<u32>,
}

impl Times {
    pub(super) const ONCE: Self = Self::exactly(1);
    pub(super) const MAYBE: Self = Self { least: 0, most: Some(1) };
    pub(super) const ANY: Self = Self { least: 0, most: None };

    pub(super) const fn exactly(count: u32) -> Self {
        Self { least: count, most: Some(count) }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { least: self.least + other.least, most: self.most.zip(other.most).map(|(a, b)| a + b) }
    }

    /// Either count, if no number between them is left out.
    pub(super) fn or(self, other: Self) -> Option<Self> {
        let reaches = |low: Self, high: Self| low.most.is_none_or(|most| most + 1 >= high.least);
        (reaches(self, other) && reaches(other, self)).then(|| Self {
            least: self.least.min(other.least),
            most: self.most.zip(other.most).map(|(a, b)| a.max(b)),
        })
    }

    /// So many times the `inner` count, if no number between is left out.
    pub(super) fn of(self, inner: Self) -> Option<Self> {
        let reach = if self.least == 0 {
            Some(0)
        } else {
            inner.most.map(|most| u64::from(most) * u64::from(self.least))
        };
        let has_no_gap = self.most == Some(self.least)
            || reach.is_none_or(|reach| reach + 1 >= (u64::from(self.least) + 1) * u64::from(inner.least));
        let most = self.most.zip(inner.most).map(|(a, b)| a.checked_mul(b));
        has_no_gap.then_some(Self {
            least: self.least.checked_mul(inner.least)?,
            most: most.map_or(Some(None), |most| most.map(Some))?,
        })
    }
}
