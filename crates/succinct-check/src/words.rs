//! Follows the words of a proof through an automaton.

use succinct_core::{Class, Stop};

use crate::Word;
use crate::error::{Halt, require};
use crate::report::schema::WordTree;

/// A tree that is known to be well formed, with classes for its letters.
pub(crate) struct Words {
    nodes: Vec<(usize, Class)>,
    words: Vec<usize>,
}

impl WordTree {
    pub(crate) fn resolve(&self, class_of: &dyn Fn(&str) -> Option<Class>) -> Result<Words, Halt> {
        let class = |name: &String| {
            class_of(name).ok_or_else(|| {
                Halt::Wrong(format!("the proof has the letter `{name}`, which is not in the alphabet"))
            })
        };
        let classes = self.letters.iter().map(class).collect::<Result<Vec<Class>, Halt>>()?;
        let is_node = |(index, &(parent, letter)): (usize, &(u32, u32))| {
            parent as usize <= index && (letter as usize) < classes.len()
        };
        let is_tree = self.nodes.iter().enumerate().all(is_node)
            && self.words.iter().all(|&node| node as usize <= self.nodes.len());
        require(is_tree, || "a tree of words names a node or a letter that it lacks".to_owned())?;
        Ok(Words {
            nodes: self
                .nodes
                .iter()
                .map(|&(parent, letter)| (parent as usize, classes[letter as usize]))
                .collect(),
            words: self.words.iter().map(|&node| node as usize).collect(),
        })
    }
}

impl Words {
    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }
    /// For each word, where `step` leads from `start` over its letters, in the order in which they were added.
    pub(crate) fn follow<T: Clone>(
        &self,
        start: T,
        mut step: impl FnMut(&T, Class) -> Result<T, Stop>,
    ) -> Result<Vec<T>, Stop> {
        // A value is dropped once its last child has it, so a long word does not keep all of its steps.
        let mut uses = vec![0usize; self.nodes.len() + 1];
        for &node in self.nodes.iter().map(|(parent, _)| parent).chain(&self.words) {
            uses[node] += 1;
        }
        let mut values = vec![Some(start)];
        for &(parent, class) in &self.nodes {
            values.push(Some(step(values[parent].as_ref().expect("it still has a use"), class)?));
            uses[parent] -= 1;
            if uses[parent] == 0 {
                values[parent] = None;
            }
        }
        let mut take = |&node: &usize| {
            uses[node] -= 1;
            if uses[node] == 0 { values[node].take() } else { values[node].clone() }
        };
        Ok(self.words.iter().filter_map(&mut take).collect())
    }
}

/// The word that a search took to one of its items. Each item has the one that it came from, and the letter.
pub(crate) fn trace(ways: &[Option<(usize, Class)>], item: usize) -> Word {
    let steps = std::iter::successors(ways[item], |&(earlier, _)| ways[earlier]);
    let mut word: Word = steps.map(|(_, class)| class).collect();
    word.reverse();
    word
}
