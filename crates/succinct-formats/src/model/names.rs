//! The names of states.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use succinct_core::StateId;
use succinct_core::kernel::Hasher;

use crate::DocumentError;

/// A name for each state.
#[derive(Clone, Debug)]
pub struct Names(Store);

#[derive(Clone, Debug)]
enum Store {
    Numbered { prefix: String, count: usize },
    Listed { text: String, ends: Vec<usize> },
}

impl Default for Names {
    fn default() -> Self {
        Self(Store::Listed { text: String::new(), ends: Vec::new() })
    }
}

impl Names {
    /// The prefix followed by 0, 1, 2, and so on.
    pub fn numbered(prefix: &str, count: usize) -> Self {
        Self(Store::Numbered { prefix: prefix.to_owned(), count })
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        match &self.0 {
            Store::Numbered { count, .. } => *count,
            Store::Listed { ends, .. } => ends.len(),
        }
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of one of the states.
    #[inline]
    pub fn get(&self, state: StateId) -> Cow<'_, str> {
        let index = state.index();
        match &self.0 {
            Store::Numbered { prefix, .. } => [prefix, itoa::Buffer::new().format(index)].concat().into(),
            Store::Listed { text, ends } => {
                text[if index == 0 { 0 } else { ends[index - 1] }..ends[index]].into()
            }
        }
    }

    /// The names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> {
        StateId::all(self.len()).map(|state| self.get(state))
    }

    /// The names of these states, which are distinct.
    pub fn select(&self, states: impl IntoIterator<Item = StateId>) -> Self {
        let (mut selected, mut digits) = (Self::default(), itoa::Buffer::new());
        for state in states {
            match &self.0 {
                Store::Numbered { prefix, .. } => selected.push_parts(prefix, digits.format(state.index())),
                Store::Listed { .. } => selected.push(&self.get(state)),
            }
        }
        selected
    }

    /// Whether these can be the names of so many states.
    pub(crate) fn fit(&self, states: usize) -> Result<(), DocumentError> {
        if self.len() != states {
            return Err(DocumentError::NameCount(self.len(), states));
        }
        let mut seen = succinct_core::kernel::HashSet::default();
        self.iter()
            .find(|name| !seen.insert(name.clone()))
            .map_or(Ok(()), |name| Err(DocumentError::RepeatedName(name.into_owned())))
    }

    /// Whether the names are 0, 1, 2, and so on by construction.
    pub(crate) fn are_indices(&self) -> bool {
        matches!(&self.0, Store::Numbered { prefix, .. } if prefix.is_empty())
    }

    /// Whether we made the names up, so that nobody misses them. Plain numbers may be a file's own.
    pub(crate) fn are_made_up(&self) -> bool {
        matches!(&self.0, Store::Numbered { prefix, .. } if !prefix.is_empty())
    }

    pub(crate) fn push(&mut self, name: &str) {
        self.push_parts("", name);
    }

    fn push_parts(&mut self, prefix: &str, rest: &str) {
        if let Store::Numbered { .. } = self.0 {
            *self = self.select(StateId::all(self.len()));
        }
        if let Store::Listed { text, ends } = &mut self.0 {
            text.extend([prefix, rest]);
            ends.push(text.len());
        }
    }

    /// A name that no state has: `stem`, with a number if need be.
    pub(crate) fn unused(&self, stem: &str) -> String {
        let taken: succinct_core::kernel::HashSet<_> =
            self.iter().filter(|name| name.starts_with(stem)).collect();
        let candidates = [stem.to_owned()].into_iter().chain((1..).map(|number| format!("{stem}{number}")));
        { candidates }.find(|name| !taken.contains(name.as_str())).expect("the numbers do not run out")
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut list = Self::default();
        names.into_iter().for_each(|name| list.push(name.as_ref()));
        list
    }
}

/// Numbers distinct names in the order in which they come.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    names: Names,
    /// A name of up to seven bytes is its own key, with its length. A longer one has a hash with the top bit
    /// set, and is compared in full.
    table: HashTable<(u64, u32)>,
}

#[inline]
fn key(name: &str) -> u64 {
    if name.len() < 8 {
        name.bytes().fold(name.len() as u64, |key, byte| key << 8 | u64::from(byte))
    } else {
        Hasher::default().hash_one(name) | 1 << 63
    }
}

impl Interner {
    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        let key = key(name);
        let same = |&(known, id): &(u64, u32)| known == key && (name.len() < 8 || self.name(id) == name);
        self.table.find(succinct_core::kernel::mix(key), same).map(|entry| entry.1)
    }

    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let (id, hash) =
                (self.names.len() as u32, |entry: &(u64, u32)| succinct_core::kernel::mix(entry.0));
            self.names.push(name);
            self.table.insert_unique(hash(&(key(name), id)), (key(name), id), hash);
            id
        })
    }

    /// Adds a name that is not there yet: `stem`, with primes if need be.
    pub(crate) fn fresh(&mut self, stem: &str) -> u32 {
        let mut name = stem.to_owned();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        self.intern(&name)
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn name(&self, id: u32) -> Cow<'_, str> {
        self.names.get(StateId::new(id as usize))
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn into_names(self) -> Names {
        self.names
    }
}

/// A key that sorts `a2` before `a10`.
pub(crate) fn natural(name: &str) -> (&str, usize, &str) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, name.len(), name)
}
