//! The position automaton of an expression (Glushkov). A look-around is a position that reads nothing, and its body
//! has positions of its own.

use succinct_core::Budget;
use succinct_core::kernel::IndexSet;

use super::tree::{Node, Side, Tree, Trees};
use crate::diagnostics::error::{Result, stopped, within};
use crate::limits;
use crate::regex::times::Times;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// Before the first character of the pattern, or of a look-around's body.
    Start,
    Set(u32),
    Look {
        look: u32,
        is_negated: bool,
    },
}

/// The body of a look-around.
pub(super) struct Look {
    pub(super) side: Side,
    /// The first is its start.
    pub(super) positions: std::ops::Range<u32>,
}

/// Position 0 is the start of the pattern.
#[derive(Default)]
pub(super) struct Positions {
    pub(super) labels: Vec<Label>,
    pub(super) follows: Vec<(u32, u32)>,
    /// Whether a match, of the pattern or of a body, can end at a position.
    pub(super) is_last: Vec<bool>,
    pub(super) looks: Vec<Look>,
}

/// The positions at which a part's matches can begin and end, and whether it matches the empty word.
#[derive(Default)]
struct Part {
    first: Vec<u32>,
    last: Vec<u32>,
    nullable: bool,
}

const EMPTY: Part = Part { first: Vec::new(), last: Vec::new(), nullable: true };

/// Whether nothing can be read before a part, and after it. Anchors hold there.
#[derive(Clone, Copy, Default)]
struct Place {
    at_start: bool,
    at_end: bool,
}

struct Builder<'a> {
    trees: &'a Trees,
    built: Positions,
    bodies: IndexSet<(Side, Tree)>,
    budget: &'a mut Budget,
}

impl Positions {
    pub(super) fn new(trees: &Trees, tree: Tree, budget: &mut Budget) -> Result<Self> {
        let mut builder = Builder { trees, built: Self::default(), bodies: IndexSet::default(), budget };
        builder.whole(tree, Place { at_start: true, at_end: true })?;
        while let Some(&(side, body)) = builder.bodies.get_index(builder.built.looks.len()) {
            let positions = builder.whole(body, Place::default())?;
            builder.built.looks.push(Look { side, positions });
        }
        Ok(builder.built)
    }
}

impl Builder<'_> {
    fn whole(&mut self, tree: Tree, place: Place) -> Result<std::ops::Range<u32>> {
        let first = self.built.labels.len() as u32;
        let start = self.position(Label::Start)?;
        let part = self.part(tree, place)?;
        for last in self.then(start, part)?.last {
            self.built.is_last[last as usize] = true;
        }
        Ok(first..self.built.labels.len() as u32)
    }

    fn link(&mut self, from: &[u32], to: &[u32]) -> Result<()> {
        let links = from.len().saturating_mul(to.len());
        let all = links.saturating_add(self.built.follows.len());
        within(all, limits::TRANSITIONS, "transitions")?;
        self.budget
            .hold(all.saturating_mul(16))
            .and_then(|()| self.budget.spend(5 * links))
            .map_err(stopped)?;
        self.built.follows.extend(from.iter().flat_map(|&from| to.iter().map(move |&to| (from, to))));
        Ok(())
    }

    fn position(&mut self, label: Label) -> Result<Part> {
        let here = self.built.labels.len();
        within(here, limits::POSITIONS, "characters once repetitions are spelled out")?;
        self.built.labels.push(label);
        self.built.is_last.push(false);
        Ok(Part { first: vec![here as u32], last: vec![here as u32], nullable: false })
    }

    fn then(&mut self, mut left: Part, mut right: Part) -> Result<Part> {
        self.link(&left.last, &right.first)?;
        if left.nullable {
            left.first.append(&mut right.first);
        }
        if right.nullable {
            left.last.append(&mut right.last);
        } else {
            left.last = right.last;
        }
        Ok(Part { nullable: left.nullable && right.nullable, ..left })
    }

    fn part(&mut self, tree: Tree, place: Place) -> Result<Part> {
        self.budget.spend(50).map_err(stopped)?;
        match *self.trees.node(tree) {
            Node::Set(set) => self.position(Label::Set(set as u32)),
            Node::Look { side, is_negated, body } => {
                let look = self.bodies.insert_full((side, body)).0 as u32;
                self.position(Label::Look { look, is_negated })
            }
            Node::Anchor(Side::Behind, _) if place.at_start => Ok(EMPTY),
            Node::Anchor(Side::Ahead, _) if place.at_end => Ok(EMPTY),
            Node::Anchor(_, condition) => self.part(condition, place),
            Node::Sequence(ref parts) => self.sequence(parts, place),
            Node::Choice(ref parts) => parts.iter().try_fold(Part::default(), |mut whole, &part| {
                let part = self.part(part, place)?;
                whole.first.extend(part.first);
                whole.last.extend(part.last);
                whole.nullable |= part.nullable;
                Ok(whole)
            }),
            Node::Repeat(body, times, _) => self.repeat(body, times, place),
        }
    }

    fn sequence(&mut self, parts: &[Tree], place: Place) -> Result<Part> {
        let runs = Vec::from_iter(parts.chunk_by(|left, right| left == right));
        let reads = |run: &&[Tree]| self.trees.may_read(run[0]);
        let first = runs.iter().position(reads).unwrap_or(runs.len());
        let last = runs.iter().rposition(reads).unwrap_or(0);
        let mut whole = EMPTY;
        for (index, run) in runs.into_iter().enumerate() {
            let place =
                Place { at_start: place.at_start && index <= first, at_end: place.at_end && index >= last };
            let next = match run {
                [only] => self.part(*only, place)?,
                _ => self.repeat(run[0], Times::exactly(run.len() as u32), place)?,
            };
            whole = self.then(whole, next)?;
        }
        Ok(whole)
    }

    /// Each copy leads only to the next, and a match may end after any copy from the least number on. A body that
    /// matches the empty word needs no least number, so `(a?){n}` is as small as `a{0,n}`.
    fn repeat(&mut self, body: Tree, times: Times, place: Place) -> Result<Part> {
        let place =
            if times.most == Some(1) || !self.trees.may_read(body) { place } else { Place::default() };
        let mut copy = self.part(body, place)?;
        let least = if copy.nullable { 0 } else { times.least };
        let mut whole = Part { first: copy.first.clone(), last: Vec::new(), nullable: least == 0 };
        let copies = if copy.first.is_empty() { 1 } else { times.most.unwrap_or(least) };
        for done in 1..copies {
            let next = self.part(body, place)?;
            self.link(&copy.last, &next.first)?;
            if done >= least {
                whole.last.append(&mut copy.last);
            }
            copy = next;
        }
        if times.most.is_none() {
            self.link(&copy.last, &copy.first)?;
        }
        whole.last.append(&mut copy.last);
        Ok(whole)
    }
}
