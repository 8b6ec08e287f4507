//! Named letters, grouped into classes.

use std::hash::Hash;

use crate::kernel::{IndexSet, Table};
use crate::{BuildError, Class, Letter};

/// The letters of an automaton, partitioned into classes that its transitions treat alike.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    names: IndexSet<String>,
    class_of: Vec<Class>,
    members: Table<Letter>,
    variables: Option<Vec<String>>,
}

impl Alphabet {
    /// An alphabet in which letter `i` is alone in class `i`.
    ///
    /// # Errors
    ///
    /// If a letter is named twice.
    pub fn new<S: Into<String>>(letters: impl IntoIterator<Item = S>) -> Result<Self, BuildError> {
        let mut names = IndexSet::default();
        for name in letters {
            if let (index, false) = names.insert_full(name.into()) {
                return Err(BuildError::RepeatedLetter(names[index].clone()));
            }
        }
        Ok(Self { names, ..Self::default() }.grouped_by(|letter| letter))
    }

    /// The same letters, in one class for each key. Classes are numbered by their first letter.
    pub fn grouped_by<K: Hash + Eq>(mut self, mut key: impl FnMut(Letter) -> K) -> Self {
        let mut keys = IndexSet::default();
        self.class_of = Letter::all(self.len()).map(|a| Class::new(keys.insert_full(key(a)).0)).collect();
        let pairs = self.class_of.iter().enumerate().map(|(a, class)| (class.index(), Letter::new(a)));
        self.members = Table::group(keys.len(), pairs);
        self
    }

    /// Marks the letters as disjoint formulas over these Boolean variables.
    pub fn with_variables(mut self, variables: Vec<String>) -> Self {
        self.variables = Some(variables);
        self
    }

    /// The variables of a bit-vector alphabet.
    pub fn variables(&self) -> Option<&[String]> {
        self.variables.as_deref()
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is no letter.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.members.len()
    }

    /// The names of the letters, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(String::as_str)
    }

    /// The letter with this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        self.names.get_index_of(name).map(Letter::new)
    }

    /// The name of a letter of this alphabet.
    pub fn name(&self, letter: Letter) -> &str {
        &self.names[letter.index()]
    }

    /// The class of a letter of this alphabet.
    pub fn class_of(&self, letter: Letter) -> Class {
        self.class_of[letter.index()]
    }

    /// The letters in a class of this alphabet, in order. There is at least one.
    #[inline]
    pub fn members(&self, class: Class) -> &[Letter] {
        self.members.row(class.index())
    }

    /// The number of letters in each class.
    pub fn class_sizes(&self) -> Vec<u64> {
        self.members.rows().map(|members| members.len() as u64).collect()
    }

    /// A word of classes, spelled with the first letter of each.
    pub fn spell(&self, word: &[Class]) -> Vec<&str> {
        word.iter().map(|&class| self.name(self.members(class)[0])).collect()
    }
}
