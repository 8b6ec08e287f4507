//! A regular expression as its position automaton (Glushkov). The whole word must match.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};
use succinct_core::kernel::IndexSet;

use crate::diagnostics::error::{Result, malformed, unsupported, within};
use crate::model::draft::Draft;
use crate::model::ranges::{self, Ranges};
use crate::{Document, Names, limits};

/// The positions, after counted repetitions are spelled out.
const MAX_POSITIONS: usize = 2_000_000;
/// Up to this many characters beyond ASCII that the pattern treats alike are each a letter.
const MAX_LISTED: u32 = 256;

/// The positions at which a part's matches can begin and end, and whether it matches the empty word.
#[derive(Default)]
struct Part {
    first: Vec<u32>,
    last: Vec<u32>,
    nullable: bool,
}

impl Part {
    fn add_choice(&mut self, choice: Self) {
        self.first.extend(choice.first);
        self.last.extend(choice.last);
        self.nullable |= choice.nullable;
    }
}

const EMPTY: Part = Part { first: Vec::new(), last: Vec::new(), nullable: true };

struct Builder<'a> {
    pattern: &'a str,
    sets: IndexSet<Ranges>,
    /// The set of characters at each position. Position 0 is the start, and has none.
    positions: Vec<usize>,
    follows: Vec<(u32, u32)>,
    work: usize,
}

/// A pattern as it stands in the input, and what it says.
pub(crate) struct Pattern<'a> {
    pub(crate) place: &'a str,
    pub(crate) hir: Hir,
}

impl<'a> Pattern<'a> {
    /// `flags` are some of `imsx`.
    pub(crate) fn parse(place: &'a str, flags: &str) -> Result<Self> {
        let mut parser = ParserBuilder::new();
        parser
            .nest_limit(limits::NESTING as u32)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'));
        parser.dot_matches_new_line(flags.contains('s')).ignore_whitespace(flags.contains('x'));
        let hir = parser.build().parse(place).map_err(|error| {
            let (span, cause) = match &error {
                regex_syntax::Error::Parse(error) => (error.span(), error.kind().to_string()),
                regex_syntax::Error::Translate(error) => (error.span(), error.kind().to_string()),
                _ => return malformed(place, error.to_string()),
            };
            malformed(place.get(span.start.offset..span.end.offset).unwrap_or(place), cause)
        })?;
        Ok(Self { place, hir })
    }
}

pub(crate) fn read(pattern: &str) -> Result<Document> {
    union([Pattern::parse(pattern, "")])
}

pub(crate) fn union<'a>(patterns: impl IntoIterator<Item = Result<Pattern<'a>>>) -> Result<Document> {
    let mut builder =
        Builder { pattern: "", sets: IndexSet::default(), positions: vec![0], follows: Vec::new(), work: 0 };
    let mut whole = Part::default();
    for pattern in patterns {
        let Pattern { place, hir } = pattern?;
        builder.pattern = place;
        whole.add_choice(builder.part(&hir, true, true)?);
    }
    builder.link(&[0], &whole.first)?;

    let sets = Vec::from_iter(builder.sets);
    within(
        sets.len()
            .saturating_mul(sets.iter().filter(|set| set.len() > 1 || set.iter().any(|r| r.0 < r.1)).count()),
        limits::TRANSITIONS / 10,
        "pairs of character classes",
    )?;
    let (mut draft, mut letters_of) = (Draft::default(), vec![Vec::new(); sets.len()]);
    for (holders, piece) in ranges::pieces(&sets) {
        let wide: Ranges =
            piece.iter().filter(|range| range.1 > 127).map(|&(first, last)| (first.max(128), last)).collect();
        let is_wide = wide.iter().map(|(first, last)| last - first + 1).sum::<u32>() > MAX_LISTED;
        let listed = piece
            .iter()
            .flat_map(|&(first, last)| first..=if is_wide { last.min(127) } else { last })
            .filter_map(char::from_u32);
        let letters: Vec<u32> = listed
            .map(String::from)
            .chain(is_wide.then(|| ranges::spell(&wide)))
            .map(|name| draft.letters.intern(&name))
            .collect();
        holders.into_iter().for_each(|set| letters_of[set].extend(&letters));
    }
    let letters = |position: u32| &letters_of[builder.positions[position as usize]];
    draft
        .reserve(builder.follows.iter().map(|&(_, to)| letters(to).len()).sum())
        .map_err(|error| error.at(builder.pattern))?;
    draft.arcs = builder
        .follows
        .iter()
        .flat_map(|&(from, to)| letters(to).iter().map(move |&letter| (from, letter, to)))
        .collect();
    draft.accepting = whole.last.into_iter().chain(whole.nullable.then_some(0)).collect();
    (draft.initial, draft.numbered) = (vec![0], Some(Names::numbered("q", builder.positions.len())));
    Ok(draft.into_nfa()?.with_text(true))
}

impl Builder<'_> {
    fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        within(self.work, limits::TRANSITIONS, "transitions").map_err(|error| error.at(self.pattern))
    }

    fn link(&mut self, from: &[u32], to: &[u32]) -> Result<()> {
        self.spend(from.len().saturating_mul(to.len()))?;
        self.follows.extend(from.iter().flat_map(|&from| to.iter().map(move |&to| (from, to))));
        Ok(())
    }

    fn position(&mut self, set: Ranges) -> Result<Part> {
        within(self.positions.len(), MAX_POSITIONS, "characters once repetitions are spelled out")
            .map_err(|error| error.at(self.pattern))?;
        self.spend(set.len())?;
        let here = vec![self.positions.len() as u32];
        self.positions.push(self.sets.insert_full(set).0);
        Ok(Part { first: here.clone(), last: here, nullable: false })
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

    /// `at_start` and `at_end` say that nothing can be read before, or after, the part. Anchors hold there.
    fn part(&mut self, hir: &Hir, at_start: bool, at_end: bool) -> Result<Part> {
        self.spend(1)?;
        match hir.kind() {
            HirKind::Empty => Ok(EMPTY),
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().try_fold(EMPTY, |part, c| {
                    let next = self.position(vec![(c as u32, c as u32)])?;
                    self.then(part, next)
                })
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.position(class.iter().map(|r| (r.start() as u32, r.end() as u32)).collect())
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.position(class.iter().map(|r| (r.start().into(), r.end().into())).collect())
            }
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if at_start => Ok(EMPTY),
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if at_end => Ok(EMPTY),
            HirKind::Look(_) => Err(unsupported(
                self.pattern,
                "word boundaries, and anchors inside the pattern, cannot be read",
            )),
            HirKind::Capture(group) => self.part(&group.sub, at_start, at_end),
            HirKind::Concat(parts) => {
                let reads = |part: &Hir| part.properties().maximum_len() != Some(0);
                let (first, last) = (
                    parts.iter().position(reads).unwrap_or(parts.len()),
                    parts.iter().rposition(reads).unwrap_or(0),
                );
                parts.iter().enumerate().try_fold(EMPTY, |whole, (index, part)| {
                    let next = self.part(part, at_start && index <= first, at_end && index >= last)?;
                    self.then(whole, next)
                })
            }
            HirKind::Alternation(choices) => choices.iter().try_fold(Part::default(), |mut whole, choice| {
                whole.add_choice(self.part(choice, at_start, at_end)?);
                Ok(whole)
            }),
            HirKind::Repetition(repetition) => {
                let (once, copies) =
                    (repetition.max == Some(1), repetition.max.unwrap_or(repetition.min.max(1)));
                // A match may end after any copy from the least number on, which keeps `x{0,n}` linear.
                let (mut whole, mut ends, mut nullable) = (EMPTY, Vec::new(), repetition.min == 0);
                for copy in 1..=copies {
                    let next = self.part(&repetition.sub, at_start && once, at_end && once)?;
                    if repetition.max.is_none() && copy == copies {
                        self.link(&next.last, &next.first)?;
                    }
                    let own_ends = (copy > repetition.min).then(|| next.last.clone());
                    whole = self.then(whole, next)?;
                    ends.extend(own_ends.unwrap_or_else(|| {
                        if copy == repetition.min { whole.last.clone() } else { Vec::new() }
                    }));
                    nullable |= whole.nullable;
                }
                Ok(Part { first: whole.first, last: ends, nullable })
            }
        }
    }
}
