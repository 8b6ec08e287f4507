//! Interchangeable names within letters, and the groups that permute them.
//!
//! A group here permutes the names of each of some blocks freely. Those elements that fix some names permute the other
//! names of each block, so its chain of stabilizers is known without being built, and no group is ever listed.

use succinct_core::{Alphabet, Class};

use crate::error::Error;

/// Where each name goes.
pub(super) type Element = Vec<usize>;

pub(super) fn after(second: &[usize], first: &[usize]) -> Element {
    first.iter().map(|&name| second[name]).collect()
}

pub(super) fn inverse(element: &[usize]) -> Element {
    let mut inverse = element.to_vec();
    element.iter().enumerate().for_each(|(name, &image)| inverse[image] = name);
    inverse
}

/// Names that a system should treat alike, such as those of its clients.
#[derive(Clone, Debug)]
pub struct Names {
    names: Vec<String>,
    alphabet: Alphabet,
    /// For each letter, the names in it from left to right.
    in_letter: Vec<Vec<usize>>,
}

/// A permutation of some [`Names`].
#[derive(Clone, Copy, Debug)]
pub struct Renaming<'a> {
    pub(super) names: &'a Names,
    pub(super) element: &'a [usize],
}

/// Whether two characters in a row are part of one word or one number.
fn cling(left: Option<char>, right: Option<char>) -> bool {
    left.zip(right).is_some_and(|(left, right)| {
        left.is_numeric() && right.is_numeric()
            || left.is_alphabetic() && right.is_alphabetic() && !(left.is_lowercase() && right.is_uppercase())
    })
}

impl Names {
    /// A name counts within a letter unless it is only a part of a word or of a number: `c1` is not in `c10`.
    ///
    /// # Errors
    ///
    /// If a name is empty, is given twice or is in no letter, or if swapping two names makes of a letter none.
    pub fn new(
        alphabet: &Alphabet,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self, Error> {
        let mut own = Self {
            names: names.into_iter().map(Into::into).collect(),
            alphabet: alphabet.clone(),
            in_letter: Vec::new(),
        };
        own.in_letter = alphabet
            .names()
            .map(|letter| own.find(letter).into_iter().map(|(_, name)| name).collect())
            .collect();
        for (index, name) in own.names.iter().enumerate() {
            if own.names[..index].contains(name) || !own.in_letter.iter().flatten().any(|&own| own == index) {
                return Err(Error::Unsuitable(format!(
                    "the interchangeable name `{name}` is given twice, or is in no letter"
                )));
            }
            let swap = own.swap(0, index);
            for letter in alphabet.names() {
                let image = own.renaming(&swap).text(letter);
                if alphabet.letter(&image).is_none() || own.renaming(&swap).text(&image) != letter {
                    return Err(Error::Unsuitable(format!(
                        "swapping `{}` and `{name}` makes `{image}` of the letter `{letter}`, which is not its counterpart in the alphabet",
                        own.names[0]
                    )));
                }
            }
        }
        Ok(own)
    }

    /// Where each name stands in a text. Of two at one place, the longer counts.
    fn find(&self, text: &str) -> Vec<(usize, usize)> {
        let (mut found, mut free) = (Vec::new(), 0);
        for (at, first) in text.char_indices() {
            let stands = |name: &usize| {
                let own = &self.names[*name];
                let rest = text[at..].strip_prefix(own.as_str()).filter(|_| !own.is_empty());
                rest.is_some_and(|rest| !cling(own.chars().last(), rest.chars().next()))
            };
            if at >= free
                && !cling(text[..at].chars().last(), Some(first))
                && let Some(name) =
                    (0..self.names.len()).filter(stands).max_by_key(|&name| self.names[name].len())
            {
                found.push((at, name));
                free = at + self.names[name].len();
            }
        }
        found
    }

    pub(super) fn identity(&self) -> Element {
        (0..self.names.len()).collect()
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.names[index]
    }

    pub(super) fn swap(&self, first: usize, second: usize) -> Element {
        let mut element = self.identity();
        element.swap(first, second);
        element
    }

    pub(super) fn renaming<'a>(&'a self, element: &'a [usize]) -> Renaming<'a> {
        Renaming { names: self, element }
    }

    pub(super) fn in_letter(&self, letter: Class) -> &[usize] {
        &self.in_letter[letter.index()]
    }

    /// A swap and a rotation of each block. They generate the group.
    pub(super) fn generators(&self, blocks: &[Vec<usize>]) -> Vec<Element> {
        let rotation = |block: &[usize]| {
            let mut element = self.identity();
            block.iter().zip(block.iter().cycle().skip(1)).for_each(|(&name, &next)| element[name] = next);
            element
        };
        let swaps = blocks.iter().filter(|block| block.len() > 1).map(|block| rotation(&block[..2]));
        swaps.chain(blocks.iter().filter(|block| block.len() > 2).map(|block| rotation(block))).collect()
    }

    /// The element that takes a word to its least image: each name goes to the first of its block that is still free.
    /// So the least image of a prefix is a prefix of that of the word.
    pub(super) fn least(&self, blocks: &[Vec<usize>], word: &[Class]) -> Element {
        let mut element = self.identity();
        for block in blocks {
            let mut order = Vec::new();
            for &name in word.iter().flat_map(|&letter| self.in_letter(letter)).chain(block) {
                if block.contains(&name) && !order.contains(&name) {
                    order.push(name);
                }
            }
            order.into_iter().zip(block).for_each(|(name, &image)| element[name] = image);
        }
        element
    }
}

impl Renaming<'_> {
    /// Each name, with the one that takes its place.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.element.iter().enumerate().map(|(name, &image)| (self.names.name(name), self.names.name(image)))
    }

    /// A text with each name in it replaced.
    pub fn text(&self, text: &str) -> String {
        let (mut renamed, mut done) = (String::new(), 0);
        for (at, name) in self.names.find(text) {
            renamed.extend([&text[done..at], self.names.name(self.element[name])]);
            done = at + self.names.name(name).len();
        }
        renamed + &text[done..]
    }

    /// The same for a text of fields that each belong to a name and stand in a fixed order, such as `c0_ACK__c1_EMPTY`.
    /// Each renamed field goes to the place of its new name.
    pub fn fields(&self, text: &str, separator: &str) -> String {
        let owner = |field: &str| self.names.find(field).first().map(|&(_, name)| name);
        let fields = Vec::from_iter(text.split(separator).map(|field| (owner(field), field)));
        let mut left = fields.clone();
        let renamed = fields.iter().map(|&(place, _)| {
            let source = left.iter().position(|&(own, _)| own.map(|name| self.element[name]) == place)?;
            Some(self.text(left.remove(source).1))
        });
        renamed.collect::<Option<Vec<_>>>().map_or_else(|| self.text(text), |fields| fields.join(separator))
    }

    /// Where each letter goes.
    pub(super) fn letters(&self) -> Vec<Class> {
        let alphabet = &self.names.alphabet;
        let image = |(own, name): (usize, &str)| {
            alphabet.letter(&self.text(name)).map_or(own, |letter| letter.index())
        };
        alphabet.names().enumerate().map(image).map(Class::new).collect()
    }
}
