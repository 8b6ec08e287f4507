//! The words of a report: as lists of letters, or as a tree in which they share their common parts.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde::ser::Error;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use succinct_formats::json_string;

use crate::{Map, Set};

/// Node 0 is the empty word. Each other node is an earlier one with a letter added: at the end of a prefix, or at
/// the start of a suffix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordTree {
    pub letters: Vec<String>,
    /// The parent and the letter of nodes 1, 2, and so on.
    pub nodes: Vec<(u32, u32)>,
    pub words: Vec<u32>,
}

/// Words that are written out as lists of letters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listed<const BACKWARD: bool>(pub WordTree);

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

impl<const BACKWARD: bool> Serialize for Listed<BACKWARD> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let WordTree { letters, nodes, words } = &self.0;
        // A letter can be long, and stands in many words. So it is escaped only once.
        let spelled = letters.iter().map(|letter| RawValue::from_string(json_string(letter)));
        let letters: Vec<_> = spelled.collect::<Result<_, _>>().map_err(S::Error::custom)?;
        let last_step = |node: u32| node.checked_sub(1).map(|index| nodes[index as usize]);
        serializer.collect_seq(words.iter().map(|&node| {
            let steps = std::iter::successors(last_step(node), |&(parent, _)| last_step(parent));
            let mut word = Vec::from_iter(steps.map(|(_, letter)| &letters[letter as usize]));
            if !BACKWARD {
                word.reverse();
            }
            word
        }))
    }
}
