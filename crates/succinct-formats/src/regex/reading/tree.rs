//! What a pattern says, whatever its dialect. Anchors and word boundaries are look-around here.

use succinct_core::kernel::{IndexMap, IndexSet};

use crate::model::ranges::{self, Ranges};
use crate::regex::classes::ANY;
use crate::regex::times::Times;

/// An expression. Equal ones have the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tree(u32);

impl Tree {
    /// The empty word.
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Behind,
    Ahead,
}

/// Whether a repetition first tries once more, or to stop. That matters only in an atomic group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Greed {
    Greedy,
    Lazy,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// One character of a set in [`Trees::sets`].
    Set(usize),
    Sequence(Vec<Tree>),
    Choice(Vec<Tree>),
    Repeat(Tree, Times, Greed),
    Look {
        side: Side,
        is_negated: bool,
        body: Tree,
    },
    /// A condition that surely holds where the word has nothing on this side.
    Anchor(Side, Tree),
}

#[derive(Clone, Copy)]
struct Measures {
    depth: usize,
    may_be_empty: bool,
    may_read: bool,
}

pub(super) struct Trees {
    nodes: IndexMap<Node, Measures>,
    pub(super) sets: IndexSet<Ranges>,
    /// About the memory that both take.
    pub(super) bytes: usize,
}

impl Trees {
    pub(super) fn new() -> Self {
        let mut trees = Self { nodes: IndexMap::default(), sets: IndexSet::default(), bytes: 0 };
        trees.add(Node::Sequence(Vec::new()));
        trees
    }

    pub(super) fn node(&self, tree: Tree) -> &Node {
        self.nodes.get_index(tree.0 as usize).expect("it is one of these trees").0
    }

    pub(super) fn depth(&self, tree: Tree) -> usize {
        self.nodes[tree.0 as usize].depth
    }

    /// Whether it could match the empty word, if its look-around allows.
    pub(super) fn may_be_empty(&self, tree: Tree) -> bool {
        self.nodes[tree.0 as usize].may_be_empty
    }

    pub(super) fn may_read(&self, tree: Tree) -> bool {
        self.nodes[tree.0 as usize].may_read
    }

    /// The characters of a tree that is one set.
    pub(super) fn characters(&self, tree: Tree) -> Option<&Ranges> {
        if let &Node::Set(set) = self.node(tree) { Some(&self.sets[set]) } else { None }
    }

    fn add(&mut self, node: Node) -> Tree {
        let parts = match &node {
            Node::Set(_) => &[][..],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat(part, ..) | Node::Look { body: part, .. } | Node::Anchor(_, part) => {
                std::slice::from_ref(part)
            }
        };
        let depth = 1 + parts.iter().map(|&part| self.depth(part)).max().unwrap_or(0);
        let reads = parts.iter().any(|&part| self.may_read(part));
        let (may_be_empty, may_read) = match &node {
            Node::Set(_) => (false, true),
            Node::Sequence(_) => (parts.iter().all(|&part| self.may_be_empty(part)), reads),
            Node::Choice(_) => (parts.iter().any(|&part| self.may_be_empty(part)), reads),
            Node::Repeat(part, times, _) => (times.least == 0 || self.may_be_empty(*part), reads),
            Node::Look { .. } | Node::Anchor(..) => (true, false),
        };
        let bytes = 80 + size_of_val(parts);
        let (index, old) = self.nodes.insert_full(node, Measures { depth, may_be_empty, may_read });
        self.bytes += if old.is_none() { bytes } else { 0 };
        Tree(index as u32)
    }

    pub(super) fn set(&mut self, set: Ranges) -> Tree {
        let bytes = 50 + size_of_val(&set[..]);
        let (index, is_new) = self.sets.insert_full(ranges::joined(set));
        self.bytes += if is_new { bytes } else { 0 };
        self.add(Node::Set(index))
    }

    pub(super) fn character(&mut self, character: char) -> Tree {
        self.set(vec![(character.into(), character.into())])
    }

    pub(super) fn sequence(&mut self, mut parts: Vec<Tree>) -> Tree {
        parts.retain(|&part| part != Tree::EMPTY);
        if let [only] = parts[..] { only } else { self.add(Node::Sequence(parts)) }
    }

    /// Of one or more alternatives, which an engine tries in this order.
    pub(super) fn choice(&mut self, parts: Vec<Tree>) -> Tree {
        if let [only] = parts[..] { only } else { self.add(Node::Choice(parts)) }
    }

    pub(super) fn repeat(&mut self, tree: Tree, times: Times, greed: Greed) -> Tree {
        match times {
            Times::ONCE => tree,
            _ if times.most == Some(0) => Tree::EMPTY,
            _ => self.add(Node::Repeat(tree, times, greed)),
        }
    }

    /// A match of `body` stands on this side.
    pub(super) fn look(&mut self, side: Side, body: Tree) -> Tree {
        self.add(Node::Look { side, is_negated: false, body })
    }

    /// No match of `body` stands on this side.
    pub(super) fn look_not(&mut self, side: Side, body: Tree) -> Tree {
        self.add(Node::Look { side, is_negated: true, body })
    }

    pub(super) fn anchor(&mut self, side: Side, condition: Tree) -> Tree {
        self.add(Node::Anchor(side, condition))
    }

    /// On this side is one of `ends`, or nothing.
    pub(super) fn edge(&mut self, side: Side, ends: Ranges) -> Tree {
        let others = self.set(ranges::complement(ends));
        let condition = self.look_not(side, others);
        self.anchor(side, condition)
    }

    /// The end of the word, or a line break that ends it.
    pub(super) fn last_line_end(&mut self) -> Tree {
        let line_break = self.character('\n');
        let rest =
            vec![self.repeat(line_break, Times::MAYBE, Greed::Greedy), self.edge(Side::Ahead, Vec::new())];
        let rest = self.sequence(rest);
        let condition = self.look(Side::Ahead, rest);
        self.anchor(Side::Ahead, condition)
    }

    /// There is some character on this side.
    pub(super) fn anything(&mut self, side: Side) -> Tree {
        let any = self.set(vec![ANY]);
        self.look(side, any)
    }

    /// One of the cases holds. Each says whether a character of `word` is behind, and whether one is ahead.
    pub(super) fn between(&mut self, word: Ranges, cases: &[[bool; 2]]) -> Tree {
        let body = self.set(word);
        let mut case = |has: &[bool; 2]| {
            let sides = [Side::Behind, Side::Ahead].into_iter().zip(has);
            let looks =
                sides.map(|(side, has)| self.add(Node::Look { side, is_negated: !has, body })).collect();
            self.sequence(looks)
        };
        let cases = cases.iter().map(&mut case).collect();
        self.choice(cases)
    }
}

/// The cases of `\b` and of `\B`, for [`Trees::between`].
pub(super) const BOUNDARY: &[[bool; 2]] = &[[false, true], [true, false]];
pub(super) const NO_BOUNDARY: &[[bool; 2]] = &[[false, false], [true, true]];
