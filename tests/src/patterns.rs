//! Seeded regular expressions with look-around, and a backtracking matcher for them.

use std::fmt;

use fastrand::Rng;

/// The characters that the expressions tell apart.
pub const LETTERS: [char; 4] = ['a', 'b', '-', '\n'];

const SETS: [(&str, &str); 7] =
    [("a", "a"), ("b", "b"), ("-", "-"), ("[ab]", "ab"), (r"\W", "-\n"), (".", "ab-"), ("[^a]", "b-\n")];

/// An expression in the syntax that the dialects share.
#[derive(Clone, Debug)]
pub enum Expression {
    /// Its text, and which of the [`LETTERS`] it has.
    Set(&'static str, &'static str),
    /// `^`, `\b` or `\B`.
    Anchor(&'static str),
    /// One after the other.
    Sequence(Vec<Self>),
    /// The first, or else the second.
    Choice(Box<[Self; 2]>),
    /// The least and the most rounds, and whether it is lazy.
    Repeat(Box<Self>, usize, Option<usize>, bool),
    /// A look-around or an atomic group, by what follows its `(?`.
    Group(&'static str, Box<Self>),
}

impl Expression {
    /// An expression whose special groups are among `groups`.
    pub fn random(rng: &mut Rng, depth: usize, groups: &[&'static str]) -> Self {
        let mut part = || Self::random(&mut rng.fork(), depth.saturating_sub(1), groups);
        if depth == 0 {
            let (text, letters) = SETS[rng.usize(..SETS.len())];
            let is_anchor = !groups.is_empty() && rng.u8(..8) == 0;
            return if is_anchor {
                Self::Anchor(["^", r"\b", r"\B"][rng.usize(..3)])
            } else {
                Self::Set(text, letters)
            };
        }
        let parts = [part(), part()];
        let [first, _] = parts.clone();
        match rng.u8(..9) {
            0 | 1 => Self::Choice(Box::new(parts)),
            2 | 3 => {
                let least = rng.usize(..3);
                Self::Repeat(
                    Box::new(first),
                    least,
                    rng.bool().then(|| least + rng.usize(..3)),
                    rng.u8(..4) == 0,
                )
            }
            4 | 5 if !groups.is_empty() => Self::Group(groups[rng.usize(..groups.len())], Box::new(first)),
            _ => Self::Sequence(parts.into()),
        }
    }

    /// Where the matches from `at` end, in the order in which an engine finds them. A place stands once for each way.
    pub fn ends(&self, word: &[char], at: usize) -> Vec<usize> {
        let is_word = |place: Option<usize>| {
            place.and_then(|place| word.get(place)).is_some_and(char::is_ascii_alphabetic)
        };
        let here = |holds: bool| Vec::from_iter(holds.then_some(at));
        match self {
            Self::Set(_, letters) => {
                Vec::from_iter(word.get(at).filter(|&&own| letters.contains(own)).map(|_| at + 1))
            }
            Self::Anchor("^") => here(at == 0),
            Self::Anchor(text) => here((is_word(at.checked_sub(1)) != is_word(Some(at))) == (*text == r"\b")),
            Self::Sequence(parts) => parts.iter().fold(vec![at], |places, part| {
                places.into_iter().flat_map(|at| part.ends(word, at)).collect()
            }),
            Self::Choice(parts) => parts.iter().flat_map(|part| part.ends(word, at)).collect(),
            Self::Repeat(body, least, most, is_lazy) => {
                let rest = Self::Repeat(
                    body.clone(),
                    least.saturating_sub(1),
                    most.map(|most| most.saturating_sub(1)),
                    *is_lazy,
                );
                let rounds =
                    body.ends(word, at).into_iter().filter(|&end| end > at || *least > 0 || *most == Some(1));
                let more = rounds.filter(|_| *most != Some(0)).flat_map(|end| rest.ends(word, end)).collect();
                if *is_lazy { [here(*least == 0), more].concat() } else { [more, here(*least == 0)].concat() }
            }
            Self::Group(">", body) => body.ends(word, at).into_iter().take(1).collect(),
            Self::Group(sign @ ("=" | "!"), body) => here(body.ends(word, at).is_empty() == (*sign == "!")),
            Self::Group(sign, body) => {
                here((0..=at).any(|from| body.ends(word, from).contains(&at)) == (*sign == "<="))
            }
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(text, _) | Self::Anchor(text) => f.write_str(text),
            Self::Sequence(parts) => parts.iter().try_for_each(|part| part.fmt(f)),
            Self::Choice(parts) => write!(f, "(?:{}|{})", parts[0], parts[1]),
            Self::Repeat(body, least, most, is_lazy) => {
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                write!(f, "(?:{body}){{{least},{most}}}{}", if *is_lazy { "?" } else { "" })
            }
            Self::Group(sign, body) => write!(f, "(?{sign}{body})"),
        }
    }
}

/// All words of up to so many of these letters.
pub fn texts(letters: &[char], length: usize) -> Vec<String> {
    let words = crate::random::words(letters.len(), length).into_iter();
    words.map(|word| word.iter().map(|class| letters[class.index()]).collect()).collect()
}
