//! Regular expressions, each stored once, and their text.

use succinct_core::kernel::IndexMap;

use super::spelling;
use crate::model::ranges::Ranges;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Term(u32);

impl Term {
    /// The empty word.
    pub(super) const EMPTY: Self = Self(0);
}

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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Set(Ranges),
    /// Of none of them, or of two and more. None is a sequence itself.
    Sequence(Vec<Term>),
    /// Of two and more. None is a choice, or the empty word.
    Choice(Vec<Term>),
    Repeat(Term, Times),
}

#[derive(Clone, Copy)]
struct Measures {
    length: usize,
    /// The levels of nesting, as the `regex` crate counts them.
    depth: usize,
    is_nullable: bool,
}

pub(super) struct Terms {
    nodes: IndexMap<Node, Measures>,
    /// The parts of all terms that were asked for, as a measure of work and memory.
    pub(super) work: usize,
}

impl Terms {
    pub(super) fn new() -> Self {
        let empty = (Node::Sequence(Vec::new()), Measures { length: 0, depth: 0, is_nullable: true });
        Self { nodes: IndexMap::from_iter([empty]), work: 0 }
    }

    pub(super) fn node(&self, term: Term) -> &Node {
        self.nodes.get_index(term.0 as usize).expect("it is one of these terms").0
    }

    pub(super) fn length(&self, term: Term) -> usize {
        self.nodes[term.0 as usize].length
    }

    pub(super) fn depth(&self, term: Term) -> usize {
        self.nodes[term.0 as usize].depth
    }

    pub(super) fn is_nullable(&self, term: Term) -> bool {
        self.nodes[term.0 as usize].is_nullable
    }

    /// The length within a sequence.
    pub(super) fn bound_length(&self, term: Term) -> usize {
        self.length(term) + 2 * usize::from(self.is_choice(term))
    }

    fn is_choice(&self, term: Term) -> bool {
        matches!(self.node(term), Node::Choice(_))
    }

    /// The term for a node as it stands.
    pub(super) fn add(&mut self, node: Node) -> Term {
        self.work += match &node {
            Node::Set(ranges) => 4 + ranges.len(),
            Node::Sequence(parts) | Node::Choice(parts) => 4 + parts.len(),
            Node::Repeat(..) => 4,
        };
        let index = self.nodes.get_index_of(&node).unwrap_or_else(|| {
            let measures = self.measure(&node);
            self.nodes.insert_full(node, measures).0
        });
        Term(index as u32)
    }

    fn measure(&self, node: &Node) -> Measures {
        let deepest = |parts: &[Term]| {
            parts.iter().map(|&part| self.depth(part) + usize::from(self.is_choice(part))).max().unwrap_or(0)
        };
        match node {
            Node::Set(ranges) => {
                Measures { length: spelling::set(ranges).chars().count(), depth: 2, is_nullable: false }
            }
            Node::Sequence(parts) => Measures {
                length: parts.iter().map(|&part| self.bound_length(part)).sum(),
                depth: 1 + deepest(parts),
                is_nullable: parts.iter().all(|&part| self.is_nullable(part)),
            },
            Node::Choice(parts) => Measures {
                length: parts.iter().map(|&part| self.length(part) + 1).sum::<usize>() - 1,
                depth: 1 + deepest(parts),
                is_nullable: parts.iter().any(|&part| self.is_nullable(part)),
            },
            &Node::Repeat(inner, times) => Measures {
                length: self.shortest_repeat(inner, times).1,
                depth: 3 + self.depth(inner),
                is_nullable: times.least == 0 || self.is_nullable(inner),
            },
        }
    }

    /// How many copies to write out before a quantifier for the rest, and the length of that: `aa` beats `a{2}`.
    fn shortest_repeat(&self, inner: Term, times: Times) -> (u32, usize) {
        let grouped = self.length(inner) + if matches!(self.node(inner), Node::Set(_)) { 0 } else { 2 };
        let length = |copies: u32| {
            let rest = quantifier_after(copies, times).map_or(0, |quantifier| grouped + quantifier.len());
            (copies, copies as usize * self.bound_length(inner) + rest)
        };
        (0..=times.least.min(4)).map(length).min_by_key(|&(_, length)| length).unwrap_or_default()
    }

    pub(super) fn text(&self, term: Term) -> String {
        let mut text = String::new();
        self.spell(term, false, &mut text);
        if text.is_empty() { spelling::EMPTY_WORD.to_owned() } else { text }
    }

    fn spell(&self, term: Term, is_grouped: bool, text: &mut String) {
        text.extend(is_grouped.then_some('('));
        match self.node(term) {
            Node::Set(ranges) => *text += &spelling::set(ranges),
            Node::Sequence(parts) => {
                for &part in parts {
                    self.spell(part, self.is_choice(part), text);
                }
            }
            Node::Choice(parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    text.extend((index > 0).then_some('|'));
                    self.spell(part, false, text);
                }
            }
            &Node::Repeat(inner, times) => {
                let copies = self.shortest_repeat(inner, times).0;
                for _ in 0..copies {
                    self.spell(inner, self.is_choice(inner), text);
                }
                if let Some(quantifier) = quantifier_after(copies, times) {
                    self.spell(inner, !matches!(self.node(inner), Node::Set(_)), text);
                    *text += &quantifier;
                }
            }
        }
        text.extend(is_grouped.then_some(')'));
    }
}

/// The quantifier for what is left after some copies, if anything is.
fn quantifier_after(copies: u32, times: Times) -> Option<String> {
    (times.most != Some(copies))
        .then(|| spelling::quantifier(times.least - copies, times.most.map(|most| most - copies)))
}
