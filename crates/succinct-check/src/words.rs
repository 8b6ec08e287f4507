//! The words of a proof, as a tree in which they share their common parts.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, SeqAccess, Visitor};
use succinct_core::{Class, Stop};

use crate::error::{Halt, require};
use crate::{Map, Set, Word};

/// Node 0 is the empty word. Each other node is an earlier one with a letter added: at the end of a prefix, or at
/// the start of a suffix.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct WordTree {
    letters: Vec<String>,
    /// The parent and the letter of nodes 1, 2, and so on.
    nodes: Vec<(u32, u32)>,
    words: Vec<u32>,
}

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

/// Words that are written out as lists of letters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listed<const BACKWARD: bool>(pub(crate) WordTree);
pub(crate) type Prefixes = Listed<false>;
pub(crate) type Suffixes = Listed<true>;

impl<'de, const BACKWARD: bool> Deserialize<'de> for Listed<BACKWARD> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, const BACKWARD: bool> Visitor<'de> for Listed<BACKWARD> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of words")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        #[derive(Deserialize)]
        struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

        let mut letters: Set<Cow<str>> = Set::default();
        let mut nodes: Map<(u32, u32), ()> = Map::default();
        while let Some(mut word) = list.next_element::<Vec<Name>>()? {
            if BACKWARD {
                word.reverse();
            }
            let mut node = 0;
            for Name(name) in word {
                let letter = letters.insert_full(name).0 as u32;
                node = nodes.insert_full((node, letter), ()).0 as u32 + 1;
            }
            self.0.words.push(node);
        }
        self.0.letters = letters.into_iter().map(Cow::into_owned).collect();
        self.0.nodes = nodes.into_keys().collect();
        Ok(self)
    }
}
