//! The text on an edge: short enough to read, with the whole kept for a tooltip.

use succinct_core::{Alphabet, Letter};

use crate::model::mealy::split_pair;

/// The characters of a line on an edge, and of one in the legend.
const WIDTH: usize = 18;
const LEGEND_WIDTH: usize = 110;
/// The lines on an edge, before the one that counts the rest.
const LINES: usize = 3;

#[derive(Clone, Default)]
pub(crate) struct Label {
    pub(crate) lines: Vec<String>,
    /// The whole text, if the lines leave some out.
    pub(crate) whole: Option<String>,
}

/// Some letters that lead to one target, and the weight or the group element on the way.
pub(super) struct Part {
    pub(super) letters: Vec<Letter>,
    pub(super) note: Option<String>,
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// At most `width` characters, none of them a control character.
pub(crate) fn cut(text: &str, width: usize) -> String {
    let shown = crate::visible(text);
    if length(&shown) <= width {
        shown.into_owned()
    } else {
        shown.chars().take(width - 1).chain(['…']).collect()
    }
}

impl Label {
    /// An entry of the legend.
    pub(crate) fn line(text: &str) -> Self {
        Self::within(text, LEGEND_WIDTH)
    }

    pub(crate) fn short(text: &str) -> Self {
        Self::within(text, WIDTH)
    }

    fn within(text: &str, width: usize) -> Self {
        let lines = Vec::from_iter((!text.is_empty()).then(|| cut(text, width)));
        Self { lines, whole: (length(text) > width).then(|| crate::visible(text).into_owned()) }
    }

    pub(crate) fn of_letters(alphabet: &Alphabet, letters: &[Letter], is_mealy: bool) -> Self {
        Self::of_parts(alphabet, &[Part { letters: letters.to_vec(), note: None }], is_mealy)
    }

    pub(super) fn of_parts(alphabet: &Alphabet, parts: &[Part], is_mealy: bool) -> Self {
        let listed: Vec<Vec<String>> =
            parts.iter().map(|part| items(alphabet, &part.letters, is_mealy)).collect();
        let suffix = |note: &str| if is_mealy { format!(" [{note}]") } else { format!("/{note}") };
        let in_full = |(part, items): (&Part, &Vec<String>)| match &part.note {
            Some(note) if items.len() > 1 || items[0].contains(',') => {
                format!("{{{}}}{}", items.join(","), suffix(note))
            }
            note => items.join(",") + &note.as_deref().map(suffix).unwrap_or_default(),
        };
        let whole: Vec<String> =
            parts.iter().zip(&listed).map(in_full).map(|text| crate::visible(&text).into_owned()).collect();
        if length(&whole.join(", ")) <= WIDTH {
            return Self { lines: vec![whole.join(", ")], whole: None };
        }
        let mut lines: Vec<String> = Vec::new();
        let mut left_out = 0;
        for (part, items) in parts.iter().zip(&listed) {
            let suffix = part.note.as_deref().map(|note| suffix(&cut(note, WIDTH))).unwrap_or_default();
            let mut own: Vec<String> = Vec::new();
            for item in items.iter().map(|item| shortened(item, alphabet, is_mealy)) {
                let has_room = lines.len() + own.len() < LINES;
                match own.last_mut() {
                    Some(line) if suffix.is_empty() && length(line) + length(&item) < WIDTH => {
                        *line += &format!(",{item}")
                    }
                    _ if has_room => own.push(item),
                    _ => left_out += 1,
                }
            }
            lines.extend(own.into_iter().map(|line| line + &suffix));
        }
        lines.extend((left_out > 0).then(|| format!("+{left_out} more")));
        Self { lines, whole: Some(whole.join(", ")) }
    }
}

/// A long pair is shown by its input, and a formula without its spaces.
fn shortened(item: &str, alphabet: &Alphabet, is_mealy: bool) -> String {
    match split_pair(item).filter(|_| is_mealy && length(item) > WIDTH) {
        Some((input, _)) => cut(input, WIDTH),
        None if alphabet.variables().is_some() => cut(&item.replace(" & ", "&").replace(" | ", "|"), WIDTH),
        None => cut(item, WIDTH),
    }
}

/// Some letters, with runs of numbers or characters as ranges, or the few that are missing.
fn items(alphabet: &Alphabet, letters: &[Letter], is_mealy: bool) -> Vec<String> {
    let size = |items: &[String]| items.iter().map(|item| item.len() + 1).sum::<usize>();
    let own = runs(alphabet, letters);
    if letters.len() <= 4 || size(&own) <= 13 || is_mealy {
        return own;
    }
    let missing: Vec<Letter> =
        Letter::all(alphabet.len()).filter(|letter| letters.binary_search(letter).is_err()).collect();
    let mut rest = runs(alphabet, &missing);
    match rest.first_mut() {
        None => rest.push("any".to_owned()),
        Some(first) => first.insert_str(0, "all but "),
    }
    if size(&rest) < size(&own) { rest } else { own }
}

fn runs(alphabet: &Alphabet, letters: &[Letter]) -> Vec<String> {
    let rank = |&letter: &Letter| {
        let (name, mut chars) = (alphabet.name(letter), alphabet.name(letter).chars());
        let number = name
            .parse::<u32>()
            .ok()
            .filter(|number| number.to_string() == name)
            .map(|number| (0, i64::from(number)));
        number.or(chars.next().filter(|_| chars.next().is_none()).map(|c| (1, c as i64)))
    };
    let mut letters = letters.to_vec();
    letters.sort_by_cached_key(rank);
    let shown = |letter: Letter| if alphabet.name(letter) == " " { "␣" } else { alphabet.name(letter) };
    let runs = letters.chunk_by(|a, b| rank(a).zip(rank(b)).is_some_and(|(a, b)| (a.0, a.1 + 1) == b));
    let spell = |run: &[Letter]| match run {
        [first, _, _, .., last] => vec![format!("{}-{}", shown(*first), shown(*last))],
        _ => run.iter().map(|&letter| shown(letter).to_owned()).collect(),
    };
    runs.flat_map(spell).collect()
}
