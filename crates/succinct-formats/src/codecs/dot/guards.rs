//! Labels that are guards: formulas over variables, as LTLf2DFA and Spot draw them, or MONA's stacked tracks. Each is
//! turned into Mata's syntax, in which bit-vector letters are kept.

use super::labels::shown;
use super::parser::Digraph;
use crate::model::bit_vectors::expression;

/// How guards are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// In a file of ours.
    Mata,
    Formulas,
    /// A line for each of so many tracks, and a column of `0`, `1` and `X` for each alternative.
    Tracks(usize),
}

/// The labels of a drawing, if all of them could be guards.
pub(super) struct Guess {
    pub(super) notation: Notation,
    /// Whether taking them for letters would be plainly wrong.
    pub(super) is_plain: bool,
    /// The position of a label that speaks for guards.
    pub(super) example: usize,
}

/// MONA names its graphs so, and LTLf2DFA does as well.
pub(super) fn is_mona(graph: &Digraph) -> bool {
    graph.name.is_some_and(|name| name.raw() == "MONA_DFA")
}

fn is_spot(graph: &Digraph) -> bool {
    graph.nodes.get("I").is_some_and(|node| node.attributes.has_style("invis"))
}

/// Whether the graph's caption is one of Spot's conditions on infinite words.
pub(super) fn is_on_infinite_words(graph: &Digraph) -> bool {
    let caption = graph.attributes.label.map(shown).unwrap_or_default();
    ["Büchi", "Buchi", "Buechi", "Inf(", "Fin(", "[Rabin", "[Streett", "[parity"]
        .iter()
        .any(|mark| caption.contains(mark))
}

/// A label without the acceptance marks that Spot puts on a line below it, if it has such.
pub(super) fn without_marks(label: &str) -> Option<&str> {
    let (guard, marks) = label.rsplit_once('\n')?;
    let is_mark = |c: char| c.is_numeric() || "{}, ".contains(c);
    (marks.chars().all(is_mark) && marks.contains(|c: char| c == '{' || !c.is_ascii())).then_some(guard)
}

/// The variable of a track, counted from 0.
pub(super) fn track_name(track: usize) -> String {
    format!("a{}", track + 1)
}

/// For each track, its bit in each alternative.
fn tracks(label: &str) -> Option<Vec<Vec<&str>>> {
    let rows = Vec::from_iter(label.lines().map(|line| Vec::from_iter(line.trim().split([' ', ',']))));
    let is_row =
        |row: &Vec<&str>| row.len() == rows[0].len() && row.iter().all(|bit| ["0", "1", "X"].contains(bit));
    rows.iter().all(is_row).then_some(rows)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Not,
    And,
    Or,
    Bracket(&'a str),
    Constant(bool),
    /// As Mata's syntax has it, or with its quotes.
    Name(&'a str),
}

const NOT: [char; 3] = ['!', '~', '¬'];
const AND: [char; 2] = ['&', '∧'];
const OR: [char; 2] = ['|', '∨'];

fn tokens(label: &str) -> Vec<Token<'_>> {
    let ends_name = |c: char| {
        c.is_whitespace()
            || "()\"".contains(c)
            || [&NOT[..], &AND, &OR].iter().any(|signs| signs.contains(&c))
    };
    let mut tokens = Vec::new();
    let mut rest = label.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => expression::Tokens(rest).next().map_or(rest.len(), str::len),
            _ if rest.starts_with("&&") || rest.starts_with("||") => 2,
            _ if ends_name(first) => first.len_utf8(),
            _ => rest.find(ends_name).unwrap_or(rest.len()),
        };
        tokens.push(match &rest[..length] {
            _ if NOT.contains(&first) => Token::Not,
            _ if AND.contains(&first) => Token::And,
            _ if OR.contains(&first) => Token::Or,
            bracket @ ("(" | ")") => Token::Bracket(bracket),
            "1" | "true" | "True" | "TRUE" | "\\true" | "⊤" => Token::Constant(true),
            "0" | "false" | "False" | "FALSE" | "\\false" | "⊥" => Token::Constant(false),
            name => Token::Name(name),
        });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Whether the tokens are a formula in which each name looks like a variable.
fn is_formula(tokens: &[Token]) -> bool {
    let is_variable = |name: &str| {
        name.starts_with('"')
            || name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphanumeric() || "_.[]'".contains(c))
    };
    let mut depth = 0usize;
    let mut expects_operand = true;
    for token in tokens {
        match (expects_operand, token) {
            (true, Token::Not) => {}
            (true, Token::Bracket("(")) => depth += 1,
            (true, Token::Constant(_)) => expects_operand = false,
            (true, Token::Name(name)) if is_variable(name) => expects_operand = false,
            (false, Token::And | Token::Or) => expects_operand = true,
            (false, Token::Bracket(")")) if depth > 0 => depth -= 1,
            _ => return false,
        }
    }
    depth == 0 && !expects_operand
}

impl Notation {
    /// The notation of labels that are said to be guards.
    pub(super) fn of(graph: &Digraph, labels: &[String]) -> Self {
        let is_no_constant = |label: &String| label.contains(['X', '\n', ',']);
        match Self::of_tracks(labels) {
            Some(tracks) if is_mona(graph) || labels.iter().any(is_no_constant) => tracks,
            _ => Self::Formulas,
        }
    }

    fn of_tracks(labels: &[String]) -> Option<Self> {
        let count = tracks(labels.first()?)?.len();
        labels
            .iter()
            .all(|label| tracks(label).is_some_and(|rows| rows.len() == count))
            .then_some(Self::Tracks(count))
    }

    /// A guard in Mata's syntax.
    pub(super) fn translate(self, label: &str) -> String {
        if self == Self::Mata {
            return label.to_owned();
        }
        let Self::Tracks(_) = self else {
            let spell = |token| match token {
                Token::Not => "!".into(),
                Token::And => "&".into(),
                Token::Or => "|".into(),
                Token::Constant(value) => format!("\\{value}").into(),
                Token::Name(name) if !name.starts_with('"') => expression::spell(name),
                Token::Bracket(text) | Token::Name(text) => text.into(),
            };
            return Vec::from_iter(tokens(label).into_iter().map(spell)).join(" ");
        };
        let rows = tracks(label).unwrap_or_default();
        let alternative = |column: usize| {
            let literals = rows.iter().enumerate().filter(|(_, row)| row[column] != "X");
            let literal = |(track, row): (usize, &Vec<&str>)| {
                format!(" & {}{}", if row[column] == "0" { "!" } else { "" }, track_name(track))
            };
            format!("\\true{}", literals.map(literal).collect::<String>())
        };
        Vec::from_iter((0..rows.first().map_or(1, Vec::len)).map(alternative)).join(" | ")
    }
}

impl Guess {
    pub(super) fn new(graph: &Digraph, labels: &[String]) -> Option<Self> {
        if let Some(notation @ Notation::Tracks(count)) = Notation::of_tracks(labels) {
            let free = labels.iter().position(|label| label.contains('X'));
            // By hand, `0\n1` is a choice and `X` a letter. Columns side by side under each other are neither.
            let stacked =
                labels.iter().position(|label| count > 1 && label.contains(' ') && label.contains(','));
            return match (is_mona(graph), free.or(stacked)) {
                (true, example) => Some(Self {
                    notation,
                    is_plain: count != 1 || free.is_some(),
                    example: example.unwrap_or(0),
                }),
                (false, Some(example)) if count > 1 => Some(Self { notation, is_plain: true, example }),
                _ => None,
            };
        }
        let formulas = Vec::from_iter(labels.iter().map(|label| tokens(label)));
        if !formulas.iter().all(|tokens| is_formula(tokens)) {
            return None;
        }
        let first_with = |wanted: Token| formulas.iter().position(|tokens| tokens.contains(&wanted));
        let [not, and, or, truth] =
            [Token::Not, Token::And, Token::Or, Token::Constant(true)].map(first_with);
        // Alone, `!a` is often a message that is sent, `a|b` a choice and `1` a letter.
        let (is_plain, example) = match is_mona(graph) || is_spot(graph) {
            true => {
                let has_zero = first_with(Token::Constant(false)).is_some();
                let sign = not.or(and).or(or).or(truth.filter(|_| !has_zero));
                (sign.is_some(), sign.or((!has_zero && !labels.is_empty()).then_some(0))?)
            }
            false => {
                let named_true = labels
                    .iter()
                    .position(|label| label == "true")
                    .filter(|_| first_with(Token::Constant(false)).is_none());
                let has_variable = formulas.iter().flatten().any(|token| matches!(token, Token::Name(_)));
                (not.is_some() && has_variable && and.or(truth).is_some(), and.or(not).or(named_true)?)
            }
        };
        Some(Self { notation: Notation::Formulas, is_plain, example })
    }
}
