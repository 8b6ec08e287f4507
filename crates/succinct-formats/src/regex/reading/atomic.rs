//! Atomic groups as look-ahead, after Berglund, van der Merwe, Watson and Weideman. An engine keeps the first match
//! that it finds, so each choice gets the condition that no earlier choice leads to a match.

use super::tree::{Greed, Node, Side, Tree, Trees};
use crate::regex::times::Times;

/// The copies up to which a counted repetition is written out, and the parts of one group in all.
const MAX_COPIES: u32 = 50;
const MAX_PARTS: usize = 20_000;

/// The match of `tree` that a backtracking engine finds first. `None` if it repeats a part that can be empty, where
/// the engines disagree, or is too large.
pub(super) fn first_match(trees: &mut Trees, tree: Tree) -> Option<Tree> {
    Rewriter { trees, parts: 0 }.first(tree, Tree::EMPTY)
}

struct Rewriter<'a> {
    trees: &'a mut Trees,
    parts: usize,
}

impl Rewriter<'_> {
    /// The first match of `tree` among those that a match of `rest` follows.
    fn first(&mut self, tree: Tree, rest: Tree) -> Option<Tree> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return None;
        }
        match self.trees.node(tree).clone() {
            Node::Set(_) | Node::Look { .. } | Node::Anchor(..) => Some(tree),
            Node::Sequence(mut parts) => {
                let mut rest = rest;
                for part in parts.iter_mut().rev() {
                    let whole = self.trees.sequence(vec![*part, rest]);
                    *part = self.first(*part, rest)?;
                    rest = whole;
                }
                Some(self.trees.sequence(parts))
            }
            Node::Choice(parts) => {
                let mut cases = Vec::new();
                for (index, &part) in parts.iter().enumerate() {
                    self.parts += index / 8;
                    let earlier = (index > 0).then(|| self.trees.choice(parts[..index].to_vec()));
                    let guard = earlier.map_or(Tree::EMPTY, |earlier| self.fails(earlier, rest));
                    let own = self.first(part, rest)?;
                    cases.push(self.trees.sequence(vec![guard, own]));
                }
                Some(self.trees.choice(cases))
            }
            Node::Repeat(body, times, greed) => self.repeat(body, times, greed, rest),
        }
    }

    /// No match of `tree` and then `rest` lies ahead.
    fn fails(&mut self, tree: Tree, rest: Tree) -> Tree {
        let both = self.trees.sequence(vec![tree, rest]);
        self.trees.look_not(Side::Ahead, both)
    }

    fn repeat(&mut self, body: Tree, times: Times, greed: Greed, rest: Tree) -> Option<Tree> {
        let is_set = self.trees.characters(body).is_some();
        if self.trees.may_be_empty(body) && times != Times::MAYBE {
            return None;
        }
        if is_set && (greed, rest) == (Greed::Greedy, Tree::EMPTY) && times.most.is_some() {
            let all = self.trees.repeat(body, Times::exactly(times.most?), greed);
            let fewer = vec![self.trees.repeat(body, times, greed), self.fails(body, rest)];
            let fewer = self.trees.sequence(fewer);
            return Some(self.trees.choice(vec![all, fewer]));
        }
        let spare = times.most.map(|most| most - times.least);
        if spare.unwrap_or(0) > MAX_COPIES || !is_set && times.least > MAX_COPIES {
            return None;
        }
        let mut tail = Tree::EMPTY;
        for left in spare.map_or(vec![None], |spare| (0..spare).map(Some).collect()) {
            let after = self.after(body, Times { least: 0, most: left }, rest);
            let once = self.first(body, after)?;
            let (go, stop) = match greed {
                Greed::Greedy => (Tree::EMPTY, self.fails(body, after)),
                Greed::Lazy => (self.fails(Tree::EMPTY, rest), Tree::EMPTY),
            };
            let more = self.trees.sequence(vec![go, once, tail]);
            tail = match left {
                Some(_) => self.trees.choice(vec![more, stop]),
                None => {
                    let all = self.trees.repeat(more, Times::ANY, greed);
                    self.trees.sequence(vec![all, stop])
                }
            };
        }
        let mut parts = Vec::new();
        if is_set {
            parts.push(self.trees.repeat(body, Times::exactly(times.least), greed));
        } else {
            for least in (0..times.least).rev() {
                let after = self.after(body, Times { least, most: spare.map(|spare| least + spare) }, rest);
                parts.push(self.first(body, after)?);
            }
        }
        parts.push(tail);
        Some(self.trees.sequence(parts))
    }

    fn after(&mut self, body: Tree, times: Times, rest: Tree) -> Tree {
        let more = self.trees.repeat(body, times, Greed::Greedy);
        self.trees.sequence(vec![more, rest])
    }
}
