//! The group at work on words and outputs. Only the least image of a word is asked, and its answer is renamed back.

use succinct_core::kernel::{HashMap, IndexMap};
use succinct_core::{Class, Value};

use super::names::{Element, Names, Renaming, inverse};
use crate::error::{Error, Failure};
use crate::oracle::{Oracle, OutputId};

pub(super) type Rename<'a, O> = dyn FnMut(&O, Renaming) -> Result<O, Failure> + 'a;

/// Why a step was not completed.
pub(super) enum Halt {
    /// The system does not treat the names of this swap alike on this word.
    Asymmetric(Vec<Class>, [usize; 2]),
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

pub(super) struct Action<'a, O> {
    pub(super) names: Names,
    /// The names that are still taken to be interchangeable, in blocks.
    pub(super) blocks: Vec<Vec<usize>>,
    pub(super) rename: Box<Rename<'a, O>>,
    /// For each element that was met, where it takes the letters, and the outputs that were met with it.
    elements: IndexMap<Element, (Vec<Class>, HashMap<OutputId, OutputId>)>,
}

impl<'a, O: Value> Action<'a, O> {
    pub(super) fn new(names: Names, rename: Box<Rename<'a, O>>) -> Self {
        Self { blocks: vec![names.identity()], names, rename, elements: IndexMap::default() }
    }

    fn index(&mut self, element: &[usize]) -> usize {
        self.elements.get_index_of(element).unwrap_or_else(|| {
            self.elements
                .insert_full(element.to_vec(), (self.names.renaming(element).letters(), HashMap::default()))
                .0
        })
    }

    pub(super) fn word(&mut self, element: &[usize], word: &[Class]) -> Vec<Class> {
        let index = self.index(element);
        word.iter().map(|letter| self.elements[index].0[letter.index()]).collect()
    }

    pub(super) fn outputs(
        &mut self,
        element: &[usize],
        outputs: &[OutputId],
        oracle: &mut Oracle<O>,
    ) -> Result<Vec<OutputId>, Error> {
        if element.is_sorted() {
            return Ok(outputs.to_vec());
        }
        let index = self.index(element);
        let known = &mut self.elements[index].1;
        let renamed = |&id: &OutputId| {
            if let Some(&image) = known.get(&id) {
                return Ok(image);
            }
            let image = (self.rename)(oracle.output(id), self.names.renaming(element));
            let image = image.map_err(|failure| Error::of(failure, &oracle.budget, Error::Callback))?;
            Ok(*known.entry(id).or_insert(oracle.outputs.insert_full(image).0 as OutputId))
        };
        outputs.iter().map(renamed).collect()
    }

    /// The answer to a word, if the system has the symmetry.
    pub(super) fn ask(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<Vec<OutputId>, Halt> {
        let element = self.names.least(&self.blocks, word);
        let least = self.word(&element, word);
        let answer = oracle.ask(&least)?;
        // Names that have not come yet can be swapped without changing the word, so that may change no output.
        let first = least.len() + 1 - answer.len();
        for block in self.blocks.clone() {
            for pair in block.windows(2) {
                let unaware = least
                    .iter()
                    .take_while(|&&letter| !self.names.in_letter(letter).contains(&pair[0]))
                    .count();
                let outputs = &answer[..(unaware + 1).saturating_sub(first)];
                if self.outputs(&self.names.swap(pair[0], pair[1]), outputs, oracle)? != outputs {
                    return Err(Halt::Asymmetric(least[..unaware].to_vec(), [pair[0], pair[1]]));
                }
            }
        }
        Ok(self.outputs(&inverse(&element), &answer, oracle)?)
    }

    /// The outputs that a word gives along a suffix.
    pub(super) fn cell(
        &mut self,
        prefix: &[Class],
        suffix: &[Class],
        oracle: &mut Oracle<O>,
    ) -> Result<Vec<OutputId>, Halt> {
        let mut answer = self.ask(&[prefix, suffix].concat(), oracle)?;
        Ok(answer.split_off(answer.len() - oracle.answers().count(suffix.len())))
    }

    /// Whether the system itself answers a swapped word with the swapped outputs.
    fn respects(
        &mut self,
        [first, second]: [usize; 2],
        word: &[Class],
        oracle: &mut Oracle<O>,
    ) -> Result<bool, Error> {
        let swap = self.names.swap(first, second);
        let answer = oracle.ask(word)?;
        Ok(self.outputs(&swap, &answer, oracle)? == oracle.ask(&self.word(&swap, word))?)
    }

    /// Requires the system's own answer to a word to be the renamed one.
    pub(super) fn confirm(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<(), Halt> {
        if self.ask(word, oracle)? == oracle.ask(word)? {
            return Ok(());
        }
        // Swap by swap to the least image. The system must break one of those swaps.
        let (mut word, mut element) = (word.to_vec(), self.names.least(&self.blocks, word));
        while let Some(name) = (0..element.len()).find(|&name| element[name] != name) {
            let pair = [name, element[name]];
            if !self.respects(pair, &word, oracle)? {
                return Err(Halt::Asymmetric(word, pair));
            }
            word = self.word(&self.names.swap(pair[0], pair[1]), &word);
            element.swap(pair[0], pair[1]);
        }
        Err(inconsistent_renaming().into())
    }

    /// Parts two names, and keeps the swaps that hold on the word that told them apart.
    pub(super) fn shrink(
        &mut self,
        word: &[Class],
        pair: [usize; 2],
        oracle: &mut Oracle<O>,
    ) -> Result<(), Error> {
        let swapped = self.word(&self.names.swap(pair[0], pair[1]), word);
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        for old in self.blocks.clone() {
            let first = blocks.len();
            'names: for name in old {
                for block in blocks[first..]
                    .iter_mut()
                    .filter(|block| name != pair[0].max(pair[1]) || !block.contains(&pair[0].min(pair[1])))
                {
                    if self.respects([block[0], name], word, oracle)?
                        && self.respects([block[0], name], &swapped, oracle)?
                    {
                        block.push(name);
                        continue 'names;
                    }
                }
                blocks.push(vec![name]);
            }
        }
        self.blocks = blocks;
        Ok(())
    }
}

pub(super) fn inconsistent_renaming() -> Error {
    Error::Unsuitable("renaming an output twice does not give what renaming it once by both does".to_owned())
}
