//! The test of a small family with many transitions, as a complement's has. A set of members is one integer.

use succinct_core::{Budget, Class, Dfa, StateId, Stop};

/// A bit for each slot.
pub(crate) type Members = u128;

/// An NFA that is read backwards.
pub(crate) struct DenseFamily {
    /// For each slot and class, the members that lead there.
    pub(crate) sources: Vec<Members>,
    pub(crate) initial: Members,
    pub(crate) accepting: Members,
}

/// An atom that was met with a set of members.
#[derive(Clone, Copy)]
struct Pair {
    atom: StateId,
    members: Members,
    /// The pair and the letter that it came by.
    way: Option<(u32, Class)>,
    /// The previous pair with the same atom.
    previous: Option<u32>,
}

impl DenseFamily {
    /// An atom, and a word of it that no member accepts, or no initial one though the atom is in the language.
    pub(crate) fn missed(
        &self,
        atoms: &Dfa,
        budget: &mut Budget,
    ) -> Result<Option<(StateId, Vec<Class>)>, Stop> {
        let classes = atoms.class_count();
        let mut pairs =
            vec![Pair { atom: StateId::new(0), members: self.accepting, way: None, previous: None }];
        let mut latest = vec![None; atoms.state_count()];
        latest[0] = Some(0);
        let mut sums: Vec<Members> = vec![0; classes];
        let mut next = 0;
        while let Some(&Pair { atom, members, way, .. }) = pairs.get(next) {
            if members == 0 || *atoms.output(atom) && members & self.initial == 0 {
                let steps = std::iter::successors(way, |&(pair, _)| pairs[pair as usize].way);
                return Ok(Some((atom, steps.map(|(_, class)| class).collect())));
            }
            sums.fill(0);
            let mut rest = members;
            while rest != 0 {
                let sources = &self.sources[rest.trailing_zeros() as usize * classes..][..classes];
                for (sum, sources) in sums.iter_mut().zip(sources) {
                    *sum |= sources;
                }
                rest &= rest - 1;
            }
            let mut work = 10 + members.count_ones() as usize * (2 + classes / 2);
            for (class, target) in atoms.transitions(atom) {
                let sum = sums[class.index()];
                let mut known = std::iter::successors(latest[target.index()], |&pair: &u32| {
                    pairs[pair as usize].previous
                });
                let is_known = known.any(|pair| {
                    work += 3;
                    pairs[pair as usize].members & !sum == 0
                });
                if !is_known {
                    let previous = latest[target.index()].replace(pairs.len() as u32);
                    pairs.push(Pair {
                        atom: target,
                        members: sum,
                        way: Some((next as u32, class)),
                        previous,
                    });
                    work += 10;
                }
            }
            budget.spend(work)?;
            budget.hold(size_of::<Pair>() * pairs.len())?;
            next += 1;
        }
        Ok(None)
    }
}
