//! Regular expressions, each stored once, and their text.

use std::rc::Rc;

use succinct_core::kernel::IndexMap;

use super::spelling::{self, Speller};
use crate::model::ranges::Ranges;
use crate::regex::times::Times;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Term(u32);

impl Term {
    /// The empty word.
    pub(super) const EMPTY: Self = Self(0);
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

/// What two alternatives may share.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Factoring {
    /// All that they have in common at either end.
    Free,
    /// No part of a count that varies. That would give a word two ways to match where it had one.
    Unambiguous,
    /// The same, and only at their start.
    Prefixes,
}

/// The order in which the alternatives of a choice are written, and so tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranking {
    AsFound,
    LongestFirst,
}

#[derive(Clone, Copy)]
struct Measures {
    length: usize,
    /// The length of its longest word.
    longest: usize,
    /// The levels of nesting, as the `regex` crate counts them.
    depth: usize,
    is_nullable: bool,
}

pub(super) struct Terms {
    nodes: IndexMap<Node, Measures>,
    /// The parts of all terms that were asked for, as a measure of work and memory.
    pub(super) work: usize,
    pub(super) factoring: Factoring,
    pub(super) ranking: Ranking,
    speller: Rc<Speller>,
}

impl Terms {
    pub(super) fn new(speller: Rc<Speller>, factoring: Factoring) -> Self {
        let empty =
            (Node::Sequence(Vec::new()), Measures { length: 0, longest: 0, depth: 0, is_nullable: true });
        Self { nodes: IndexMap::from_iter([empty]), work: 0, factoring, ranking: Ranking::AsFound, speller }
    }

    /// The alternatives of a choice, in the order in which they are written.
    pub(super) fn ranked(&self, alternatives: &[Term]) -> Vec<Term> {
        let mut ranked = alternatives.to_vec();
        if self.ranking == Ranking::LongestFirst {
            ranked.sort_by_key(|&term| std::cmp::Reverse(self.longest(term)));
        }
        ranked
    }

    fn longest(&self, term: Term) -> usize {
        self.nodes[term.0 as usize].longest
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
                let length = self.speller.set(ranges).map_or(0, |text| text.chars().count());
                Measures { length, longest: 1, depth: 2, is_nullable: false }
            }
            Node::Sequence(parts) => Measures {
                longest: parts.iter().fold(0, |sum, &part| self.longest(part).saturating_add(sum)),
                length: parts.iter().map(|&part| self.bound_length(part)).sum(),
                depth: 1 + deepest(parts),
                is_nullable: parts.iter().all(|&part| self.is_nullable(part)),
            },
            Node::Choice(parts) => Measures {
                longest: parts.iter().map(|&part| self.longest(part)).max().unwrap_or(0),
                length: parts.iter().map(|&part| self.length(part) + 1).sum::<usize>() - 1,
                depth: 1 + deepest(parts),
                is_nullable: parts.iter().any(|&part| self.is_nullable(part)),
            },
            &Node::Repeat(inner, times) => Measures {
                length: self.shortest_repeat(inner, times).1,
                longest: times
                    .most
                    .map_or(usize::MAX, |most| self.longest(inner).saturating_mul(most as usize)),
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

    /// `None` if the speller ignores case, and the term does not.
    pub(super) fn text(&self, term: Term, speller: &Speller) -> Option<String> {
        let mut text = speller.opening().to_owned();
        self.spell(term, false, speller, &mut text)?;
        Some(if text.is_empty() { spelling::EMPTY_WORD.to_owned() } else { text })
    }

    fn spell(&self, term: Term, is_grouped: bool, speller: &Speller, text: &mut String) -> Option<()> {
        text.extend(is_grouped.then_some('('));
        match self.node(term) {
            Node::Set(ranges) => *text += &speller.set(ranges)?,
            Node::Sequence(parts) => {
                for &part in parts {
                    self.spell(part, self.is_choice(part), speller, text)?;
                }
            }
            Node::Choice(parts) => {
                for (index, part) in self.ranked(parts).into_iter().enumerate() {
                    text.extend((index > 0).then_some('|'));
                    self.spell(part, false, speller, text)?;
                }
            }
            &Node::Repeat(inner, times) => {
                let copies = self.shortest_repeat(inner, times).0;
                for _ in 0..copies {
                    self.spell(inner, self.is_choice(inner), speller, text)?;
                }
                if let Some(quantifier) = quantifier_after(copies, times) {
                    self.spell(inner, !matches!(self.node(inner), Node::Set(_)), speller, text)?;
                    *text += &quantifier;
                }
            }
        }
        text.extend(is_grouped.then_some(')'));
        Some(())
    }
}

/// The quantifier for what is left after some copies, if anything is.
fn quantifier_after(copies: u32, times: Times) -> Option<String> {
    (times.most != Some(copies))
        .then(|| spelling::quantifier(times.least - copies, times.most.map(|most| most - copies)))
}
