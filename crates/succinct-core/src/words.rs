//! Lists of words that share their beginnings.

use crate::Class;

/// A list of words, stored as a tree, so that n words of a search take O(n) memory however long they are.
#[derive(Clone, Debug, Default)]
pub struct Words {
    /// The parent and last letter of nodes 1, 2, ...; node 0 is the empty word.
    nodes: Vec<(u32, Class)>,
    listed: Vec<u32>,
    reversed: bool,
}

impl Words {
    /// The number of words.
    pub fn len(&self) -> usize {
        self.listed.len()
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// Lists the empty word, or the listed word `.0` extended by the letter `.1`. Returns its position.
    pub fn push(&mut self, extends: Option<(usize, Class)>) -> usize {
        let node = extends.map_or(0, |(parent, class)| {
            self.nodes.push((self.listed[parent], class));
            self.nodes.len() as u32
        });
        self.listed.push(node);
        self.listed.len() - 1
    }

    /// The word at a position of the list.
    pub fn get(&self, index: usize) -> Vec<Class> {
        let mut word = Vec::new();
        let mut node = self.listed[index];
        while node != 0 {
            let (parent, class) = self.nodes[node as usize - 1];
            word.push(class);
            node = parent;
        }
        if !self.reversed {
            word.reverse();
        }
        word
    }

    /// The words, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vec<Class>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The words at these positions.
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let listed = indices.into_iter().map(|index| self.listed[index]).collect();
        Self { nodes: self.nodes.clone(), listed, reversed: self.reversed }
    }

    /// Each word read backwards.
    pub fn reversed(mut self) -> Self {
        self.reversed = !self.reversed;
        self
    }

    /// Whether each word grew at its start, so that [`fold`](Self::fold) reads it backwards.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// The same words, without the parts of the tree that none of them uses.
    pub fn pruned(&self) -> Self {
        let mut used = vec![false; self.nodes.len() + 1];
        for &node in &self.listed {
            used[node as usize] = true;
        }
        for (index, &(parent, _)) in self.nodes.iter().enumerate().rev() {
            used[parent as usize] |= used[index + 1];
        }
        let mut numbers = vec![0; used.len()];
        let mut nodes = Vec::new();
        for (index, &(parent, class)) in self.nodes.iter().enumerate().filter(|(index, _)| used[index + 1]) {
            nodes.push((numbers[parent as usize], class));
            numbers[index + 1] = nodes.len() as u32;
        }
        let listed = self.listed.iter().map(|&node| numbers[node as usize]).collect();
        Self { nodes, listed, reversed: self.reversed }
    }

    /// For each word, the result of `step` over its letters in the order in which they were pushed.
    pub fn fold<T: Clone>(&self, start: T, mut step: impl FnMut(&T, Class) -> T) -> Vec<T> {
        let mut values = vec![start];
        for &(parent, class) in &self.nodes {
            values.push(step(&values[parent as usize], class));
        }
        self.listed.iter().map(|&node| values[node as usize].clone()).collect()
    }

    /// The sum of the words' lengths.
    pub fn letters(&self) -> u64 {
        self.fold(0, |length, _| length + 1).iter().sum()
    }
}

impl<W: AsRef<[Class]>> FromIterator<W> for Words {
    fn from_iter<I: IntoIterator<Item = W>>(words: I) -> Self {
        let mut list = Self::default();
        for word in words {
            let mut node = 0;
            for &class in word.as_ref() {
                list.nodes.push((node, class));
                node = list.nodes.len() as u32;
            }
            list.listed.push(node);
        }
        list
    }
}
