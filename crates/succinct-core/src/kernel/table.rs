//! Ragged rows in one allocation.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<T> {
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

impl<T> Table<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Self { offsets, items: Vec::with_capacity(items) }
    }

    /// Items that are sorted by their rows. They keep their allocation where they fit into it.
    pub fn from_sorted<S>(
        rows: usize,
        sorted: Vec<S>,
        row: impl Fn(&S) -> usize,
        item: impl Fn(S) -> T,
    ) -> Self {
        let mut offsets = vec![0u32; rows + 1];
        for (source, end) in sorted.iter().zip(1..) {
            offsets[row(source) + 1] = end;
        }
        let mut end = 0;
        for offset in &mut offsets {
            end = end.max(*offset);
            *offset = end;
        }
        let mut items: Vec<T> = sorted.into_iter().map(item).collect();
        items.shrink_to_fit();
        Self { offsets, items }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn range(&self, row: usize) -> std::ops::Range<usize> {
        self.offsets[row] as usize..self.offsets[row + 1] as usize
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.items[self.range(row)]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|row| self.row(row))
    }

    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.offsets.push(u32::try_from(self.items.len()).expect("limits keep tables below 2^32 items"));
    }

    pub fn bytes(&self) -> usize {
        4 * self.offsets.len() + size_of_val(&self.items[..])
    }
}

impl<T: Copy + Default> Table<T> {
    /// Puts each item into its row, keeping their order.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut offsets = vec![0u32; rows + 2];
        for (row, _) in pairs.clone() {
            offsets[row + 2] += 1;
        }
        for row in 2..offsets.len() {
            offsets[row] += offsets[row - 1];
        }
        let mut items = vec![T::default(); offsets[rows + 1] as usize];
        for (row, item) in pairs {
            items[offsets[row + 1] as usize] = item;
            offsets[row + 1] += 1;
        }
        offsets.pop();
        Self { offsets, items }
    }
}

impl<T: Copy + Ord> Table<T> {
    /// Sorts each row and drops its repeats.
    pub fn normalize(&mut self) {
        let mut start = 0;
        let mut kept = 0;
        for row in 0..self.len() {
            let end = self.offsets[row + 1] as usize;
            if kept == start && self.items[start..end].is_sorted_by(|a, b| a < b) {
                kept = end;
            } else {
                self.items[start..end].sort_unstable();
                let first = kept;
                for i in start..end {
                    if kept == first || self.items[kept - 1] != self.items[i] {
                        self.items[kept] = self.items[i];
                        kept += 1;
                    }
                }
            }
            self.offsets[row + 1] = kept as u32;
            start = end;
        }
        self.items.truncate(kept);
    }
}
