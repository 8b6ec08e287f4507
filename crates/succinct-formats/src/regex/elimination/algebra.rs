//! Repetition, sequence and choice, each with the laws that make the result shorter.

use super::terms::{Factoring, Node, Term, Terms};
use crate::model::ranges::{self, Ranges};
use crate::regex::times::Times;

/// The longest run of parts that is recognized when it comes twice in a row.
const MAX_PERIOD: usize = 16;
/// How deep one choice is factored within another. It bounds the recursion.
const MAX_FACTORING: usize = 12;

/// The end of a sequence at which two are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Front,
    Back,
}

impl Terms {
    pub(super) fn set(&mut self, ranges: Ranges) -> Term {
        self.add(Node::Set(ranges::normalized(ranges)))
    }

    /// A term as a repetition, if only of itself once.
    fn power(&self, term: Term) -> (Term, Times) {
        if let &Node::Repeat(inner, times) = self.node(term) { (inner, times) } else { (term, Times::ONCE) }
    }

    fn parts(&self, term: Term) -> Vec<Term> {
        if let Node::Sequence(parts) = self.node(term) { parts.clone() } else { vec![term] }
    }

    pub(super) fn repeat(&mut self, term: Term, mut times: Times) -> Term {
        if term == Term::EMPTY || times.most == Some(0) {
            return Term::EMPTY;
        }
        if times.most == Some(1) && (times.least == 1 || self.is_nullable(term)) {
            return term;
        }
        if self.is_nullable(term) {
            times.least = 0;
        }
        match self.node(term).clone() {
            Node::Repeat(inner, own) if let Some(product) = times.of(own) => self.repeat(inner, product),
            // Under a star, an alternative needs no star of its own.
            Node::Choice(alternatives) if times == Times::ANY => {
                let bare = |alternative| {
                    Some(self.power(alternative))
                        .filter(|(_, own)| own.least <= 1)
                        .map_or(alternative, |(inner, _)| inner)
                };
                let bare: Vec<Term> = alternatives.into_iter().map(bare).collect();
                let inner = bare.into_iter().reduce(|all, next| self.choice(all, next)).unwrap_or(term);
                self.add(Node::Repeat(inner, times))
            }
            _ => self.add(Node::Repeat(term, times)),
        }
    }

    pub(super) fn sequence(&mut self, terms: &[Term]) -> Term {
        let mut parts = Vec::new();
        for &term in terms {
            let own = self.parts(term);
            // Within a sequence all is merged already, so only its first parts can merge with what is before.
            let (near, far) = own.split_at(own.len().min(if parts.is_empty() { 0 } else { 2 * MAX_PERIOD }));
            for &part in near {
                parts.push(part);
                while self.merge_end(&mut parts) {}
            }
            parts.extend(far);
        }
        if let [only] = parts[..] { only } else { self.add(Node::Sequence(parts)) }
    }

    /// Turns the last parts into one repetition if they repeat, and says whether they did.
    fn merge_end(&mut self, parts: &mut Vec<Term>) -> bool {
        self.work += 4;
        for width in 1..=MAX_PERIOD.min(parts.len().saturating_sub(1)) {
            let (before, run) = parts.split_at(parts.len() - width);
            let (last, times) = self.power(parts[parts.len() - 1]);
            let (first, own) = self.power(before[before.len() - 1]);
            let spells =
                |term: Term, run: &[Term]| matches!(self.node(term), Node::Sequence(own) if own == run);
            let (count, inner, times) = if width == 1 && first == last {
                (2, last, own.plus(times))
            } else if spells(first, run) {
                (width + 1, first, own.plus(Times::ONCE))
            } else if spells(last, &parts[before.len() - 1..parts.len() - 1]) {
                (width + 1, last, times.plus(Times::ONCE))
            } else if width > 1 && before.ends_with(run) {
                (2 * width, self.add(Node::Sequence(run.to_vec())), Times::exactly(2))
            } else {
                continue;
            };
            parts.truncate(parts.len() - count);
            let merged = self.repeat(inner, times);
            parts.extend(self.parts(merged));
            return true;
        }
        false
    }

    pub(super) fn choice(&mut self, left: Term, right: Term) -> Term {
        self.choice_within(left, right, MAX_FACTORING)
    }

    /// The alternatives of a term, and whether the empty word is one more.
    fn alternatives(&self, term: Term) -> (Vec<Term>, bool) {
        match *self.node(term) {
            _ if term == Term::EMPTY => (Vec::new(), true),
            Node::Choice(ref alternatives) => (alternatives.clone(), false),
            Node::Repeat(inner, Times::MAYBE) => (self.alternatives(inner).0, true),
            _ => (vec![term], false),
        }
    }

    fn choice_within(&mut self, left: Term, right: Term, depth: usize) -> Term {
        if let Some(merged) = self.merge_counts(left, right) {
            return merged;
        }
        let (mut all, left_is_optional) = self.alternatives(left);
        let (added, right_is_optional) = self.alternatives(right);
        for mut new in added {
            while let Some((index, merged)) =
                (0..all.len()).find_map(|index| Some((index, self.merge(all[index], new, depth)?)))
            {
                all.remove(index);
                new = merged;
            }
            all.push(new);
        }
        // A merger can give a choice that is optional, whose alternatives belong among these.
        let mut is_optional = left_is_optional || right_is_optional;
        let mut flat = Vec::new();
        for (alternatives, has_empty) in all.into_iter().map(|term| self.alternatives(term)) {
            flat.extend(alternatives);
            is_optional |= has_empty;
        }
        flat.sort_unstable();
        flat.dedup();
        let whole = match flat[..] {
            [] => Term::EMPTY,
            [only] => only,
            _ => self.add(Node::Choice(flat)),
        };
        self.repeat(whole, if is_optional { Times::MAYBE } else { Times::ONCE })
    }

    fn merge_counts(&mut self, left: Term, right: Term) -> Option<Term> {
        let [(base, ours), (other, theirs)] = [left, right].map(|term| self.power(term));
        ours.or(theirs).filter(|_| base == other).map(|times| self.repeat(base, times))
    }

    /// One alternative for two, if that is no longer.
    fn merge(&mut self, left: Term, right: Term, depth: usize) -> Option<Term> {
        self.work += 4;
        if let (Node::Set(ours), Node::Set(theirs)) = (self.node(left), self.node(right)) {
            return Some(self.set([&ours[..], theirs].concat()));
        }
        self.merge_counts(left, right).or_else(|| {
            let mut both = [left, right].map(|term| self.parts(term));
            let mut front = self.common(&mut both, End::Front);
            let back = match self.factoring {
                Factoring::Prefixes => Vec::new(),
                _ => self.common(&mut both, End::Back),
            };
            if front.is_empty() && back.is_empty() {
                return None;
            }
            let depth = depth.checked_sub(1)?;
            let [ours, theirs] = both.map(|parts| self.sequence(&parts));
            front.push(self.choice_within(ours, theirs, depth));
            front.extend(back.into_iter().rev());
            // The two would need parentheses too, sooner or later.
            Some(self.sequence(&front))
                .filter(|&merged| self.length(merged) <= self.length(left) + self.length(right) + 3)
        })
    }

    /// Takes what two sequences share at one end off both, and returns it from that end inwards.
    fn common(&mut self, both: &mut [Vec<Term>; 2], end: End) -> Vec<Term> {
        let turn = |both: &mut [Vec<Term>; 2]| {
            both.iter_mut().filter(|_| end == End::Front).for_each(|parts| parts.reverse())
        };
        self.work += (both[0].len() + both[1].len()) / 8;
        turn(both);
        let mut shared = Vec::new();
        while let (Some(&ours), Some(&theirs)) = (both[0].last(), both[1].last()) {
            let [(base, first), (other, second)] = [ours, theirs].map(|term| self.power(term));
            // Both have this much, and what is left of each is a count again.
            let spare = |times: Times| times.most.map(|most| most - times.least);
            let least = first.least.min(second.least);
            let spare = [first, second].into_iter().filter_map(spare).min();
            let times = match self.factoring == Factoring::Free || first == second {
                true => Times { least, most: spare.map(|spare| least + spare) },
                false => Times::exactly(least),
            };
            if base != other || times.most == Some(0) {
                break;
            }
            shared.push(self.repeat(base, times));
            for (parts, own) in both.iter_mut().zip([first, second]) {
                let least = own.least - least;
                let most = times.most.map_or(Some(least), |taken| own.most.map(|most| most - taken));
                let rest = self.repeat(base, Times { least, most });
                parts.pop();
                parts.extend(Some(rest).filter(|&rest| rest != Term::EMPTY));
            }
        }
        turn(both);
        shared
    }
}
