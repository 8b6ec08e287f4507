//! What the columns after the states mean. The dialects disagree, so this is decided for the file as a whole.

use succinct_core::kernel::{HashMap, IndexMap};
use succinct_monads::Weight;

use super::scan::TABS;
use crate::diagnostics::error::{Result, ambiguous, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::io::decode;
use crate::{Cause, Note, OTHER_LETTER, ReadError, ReadOption, ReadOptions, note};

const FOMA_EPSILON: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];
const USUAL_EPSILON: [&str; 2] = ["<eps>", "<epsilon>"];

const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

fn is_flag(label: &str) -> bool {
    label.ends_with('@')
        && ["@P.", "@N.", "@R.", "@D.", "@C.", "@U.", "@E."].iter().any(|start| label.starts_with(start))
}

/// A letter as HFST spells it.
pub(super) fn escaped(letter: &str) -> String {
    ESCAPES[..2].iter().fold(letter.to_owned(), |letter, (escape, text)| letter.replace(text, escape))
}

/// Whether a letter would be read as something else.
pub(super) fn is_special(label: &str) -> bool {
    USUAL_EPSILON.contains(&label)
        || FOMA_EPSILON.contains(&label)
        || label == UNKNOWN
        || is_flag(label)
        || ESCAPES.iter().any(|(escape, _)| label.contains(escape))
}

/// The meaning of each label of a scan.
pub(super) struct Labels {
    /// The letter, or `None` for epsilon and for final lines; and the weight, which is 0 or 1 in a plain acceptor.
    pub(super) meanings: Vec<(Option<String>, Weight)>,
    /// The letters of the symbol table.
    pub(super) declared: Vec<String>,
    /// Whether the file shows that it is OpenFst's, or foma's or HFST's.
    pub(super) is_openfst: Option<bool>,
    /// Whether a space or a tab stands as itself in a label.
    pub(super) has_bare_spaces: bool,
}

/// foma separates by tabs alone, so that a space can be a symbol or part of one.
fn columns(text: &str) -> Vec<&str> {
    let halves = if text == TABS { Some((&text[..1], &text[2..])) } else { text.split_once('\t') };
    if let Some((input, output)) = halves.filter(|(input, output)| input == output && !input.is_empty()) {
        return vec![input, output];
    }
    let tabbed: Vec<&str> =
        text.split('\t')
            .map(|field| {
                if field.trim_ascii().is_empty() { &field[..field.len().min(1)] } else { field.trim_ascii() }
            })
            .collect();
    match tabbed[..] {
        [input, output] | [input, output, _] if input == output && input.contains(' ') => {
            tabbed.into_iter().filter(|field| !field.is_empty()).collect()
        }
        _ => text.split([' ', '\t']).filter(|field| !field.is_empty()).collect(),
    }
}

fn is_weight(text: &str) -> bool {
    text == "Infinity" || text.parse::<Weight>().is_ok()
}

fn weight(text: Option<&str>, options: &ReadOptions) -> Result<Weight> {
    let Some(text) = text else { return Ok(Weight::ONE) };
    if text == "Infinity" || text == "inf" {
        return Ok(Weight::ZERO);
    }
    match text.parse::<Weight>().map_err(|error| malformed(text, error.to_string()))? {
        weight if options.rational_weights => Ok(weight),
        weight if weight.is_zero() => Ok(Weight::ONE),
        _ => Err(unsupported(text, "this weight would be lost: tropical and log weights cannot be reduced")
            .with_help(note!(
                "if weights multiply along paths and add across them, use {}",
                ReadOption::RationalWeights.on()
            ))
            .settled_by(&[ReadOption::RationalWeights])),
    }
}

/// Each name with its number.
fn symbol_table(bytes: &[u8]) -> Result<IndexMap<String, u64>> {
    let text = decode::decode_text(bytes)?;
    let entry = |(index, line): (usize, &str)| {
        let parsed = line
            .trim_ascii_end()
            .rsplit_once([' ', '\t'])
            .and_then(|(name, number)| Some((name.trim_ascii().to_owned(), number.parse().ok()?)));
        parsed.ok_or_else(|| {
            ReadError::new(
                Cause::Malformed,
                format!("line {} of the symbol table is not a name and a number", index + 1),
            )
        })
    };
    text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()).map(entry).collect()
}

/// Two numbers and two empty columns are a final state as a spreadsheet pads it, or a transition without a label.
fn check_empty_labels(
    labels: &[(&str, bool)],
    split: &[Vec<&str>],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<()> {
    for (&(text, _), columns) in labels.iter().zip(split).filter(|(label, _)| label.1) {
        let number = text.trim_end_matches('\t');
        if text.len() == number.len()
            || columns.len() != 1
            || !number.bytes().all(|byte| byte.is_ascii_digit())
        {
            continue;
        }
        if weight(Some(number), options).is_err() {
            return Err(ambiguous(
                number,
                "this line has a weight that would be lost, or an empty label",
                empty_label_help(),
            )
            .settled_by(&[ReadOption::Epsilon, ReadOption::RationalWeights]));
        }
        notes.push(note!(
            "a line of two numbers and empty columns is read as a final state; {}",
            empty_label_help()
        ));
    }
    Ok(())
}

/// The weight of a transition whose columns for labels are empty. Elsewhere extra tabs only align the columns.
fn weight_after_empty_label(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\t\t").or_else(|| text.strip_prefix('\t'))?;
    Some(rest.trim_ascii_end()).filter(|rest| is_weight(rest))
}

/// For each label, its weight if it is that of an epsilon move with an empty label.
fn silent_weights<'a>(labels: &[(&'a str, bool)], options: &ReadOptions) -> Result<Vec<Option<&'a str>>> {
    let weights = labels.iter().map(|&(text, is_final)| weight_after_empty_label(text).filter(|_| !is_final));
    let weights = Vec::from_iter(weights);
    let is_unaligned =
        |&(text, is_final): &(&str, bool)| !is_final && !text.starts_with('\t') && columns(text).len() > 1;
    match weights.iter().flatten().next() {
        _ if options.is_epsilon("") => Ok(weights),
        Some(weight) if labels.iter().any(is_unaligned) => {
            Err(ambiguous(weight, "this line has an empty label before its weight", empty_label_help())
                .settled_by(&[ReadOption::Epsilon]))
        }
        _ => Ok(vec![None; labels.len()]),
    }
}

impl Labels {
    pub(super) fn new(labels: &[(&str, bool)], options: &ReadOptions, notes: &mut Notes) -> Result<Self> {
        let silent = silent_weights(labels, options)?;
        let split = labels
            .iter()
            .zip(&silent)
            .map(|(label, silent)| silent.map_or_else(|| columns(label.0), |_| Vec::new()));
        let split: Vec<Vec<&str>> = split.collect();
        check_empty_labels(labels, &split, options, notes)?;
        let arcs = || {
            split
                .iter()
                .zip(labels)
                .filter(|(columns, label)| !label.1 && !columns.is_empty())
                .map(|(columns, _)| &columns[..])
        };
        let has = |count: usize| arcs().any(|columns| columns.len() == count);
        let numeric = arcs().all(|columns| columns[0].parse::<u64>().is_ok());
        let differing = arcs().find(|columns| columns.len() == 2 && columns[0] != columns[1]);
        // One label and a weight, or two labels?
        let weighted = !has(3) && arcs().all(|columns| columns.get(1).is_none_or(|column| is_weight(column)));
        let acceptor =
            options.acceptor || weighted && (has(1) || options.rational_weights && differing.is_some());
        if let Some(columns) = differing.filter(|_| weighted && !acceptor) {
            return Err(ambiguous(
                columns[1],
                "this column may be a weight or the output of a transducer",
                note!("if it is a weight, use {}; transducers cannot be read", ReadOption::Acceptor.on()),
            )
            .settled_by(&[ReadOption::Acceptor]));
        }
        if weighted && !acceptor && has(2) && options.symbols.is_none() {
            notes.push(note!("the last two columns are equal numbers and are read as one label; {} reads the second as a weight", ReadOption::Acceptor.on()));
        }
        let table = options.symbols.as_deref().map(symbol_table).transpose()?;
        let by_number: Option<HashMap<u64, &str>> = table
            .as_ref()
            .filter(|table| numeric && !arcs().all(|columns| table.contains_key(columns[0])))
            .map(|table| table.iter().map(|(name, &number)| (number, name.as_str())).collect());
        let foma = arcs().any(|columns| FOMA_EPSILON.contains(&columns[0]) || columns[0].starts_with("@_"));
        let infinite = split.iter().any(|columns| columns.last() == Some(&"Infinity"));
        let mut is_openfst =
            if foma { Some(false) } else { (acceptor || infinite || table.is_some()).then_some(true) };

        let mut meanings = Vec::new();
        for ((columns, &(text, is_final)), silent_weight) in split.iter().zip(labels).zip(silent) {
            let (input, weight_text) = match (is_final, acceptor, &columns[..]) {
                (true, _, [] | [_]) => {
                    meanings.push((None, weight(columns.first().copied(), options)?));
                    continue;
                }
                (true, ..) => {
                    return Err(malformed(
                        columns[0],
                        format!("expected the number of a state, found {}", quote(columns[0])),
                    ));
                }
                (false, _, []) => {
                    meanings.push((None, weight(silent_weight, options)?));
                    continue;
                }
                (_, false, [UNKNOWN, output] | [UNKNOWN, output, _]) => {
                    return Err(unsupported(
                        output,
                        "this is a transducer: it turns any other letter into a different one",
                    )
                    .with_help("project it onto one side first, as with foma's `upper-side`"));
                }
                (_, true, [input] | [input, _]) => (*input, columns.get(1)),
                (_, false, [input, output] | [input, output, _]) if input == output => {
                    (*input, columns.get(2))
                }
                (_, false, [_, output] | [_, output, _]) => {
                    return Err(unsupported(
                        output,
                        "this is a transducer: the output differs from the input",
                    )
                    .with_help("project it onto one side first, as with fstproject"));
                }
                (_, false, [_]) => {
                    return Err(malformed(text, "this line has fewer columns than the others"));
                }
                _ => return Err(malformed(text, "this line has too many columns")),
            };
            let named =
                by_number.as_ref().map_or(Some(input), |names| names.get(&input.parse().ok()?).copied());
            let number = table
                .as_ref()
                .map(|table| {
                    named.and_then(|name| table.get(name).or_else(|| table.get(&escaped(name)))).ok_or_else(
                        || malformed(input, format!("the label {} is not in the symbol table", quote(input))),
                    )
                })
                .transpose()?;
            let name = named.unwrap_or(input);
            let silent = match (options.epsilon.as_deref(), number) {
                _ if FOMA_EPSILON.contains(&name) => true,
                _ if options.is_epsilon(name) => true,
                (_, Some(&number)) => number == 0,
                (Some(_), None) => false,
                (None, None) if USUAL_EPSILON.contains(&name) => {
                    is_openfst.get_or_insert(true);
                    notes.push(note!(
                        "`{}` is read as the empty word; {} or {} says otherwise",
                        name,
                        ReadOption::Symbols.any(),
                        ReadOption::Epsilon.to("none")
                    ));
                    true
                }
                (None, None) if name == "0" && numeric && is_openfst.is_none() => {
                    return Err(ambiguous(
                        input,
                        "the label 0 is the empty word to OpenFst, and a letter to foma and HFST",
                        note!(
                            "use {}, {} or {}",
                            ReadOption::Epsilon.to("0"),
                            ReadOption::Epsilon.to("none"),
                            ReadOption::Symbols.any()
                        ),
                    )
                    .settled_by(&[ReadOption::Symbols, ReadOption::Epsilon]));
                }
                (None, None) if name == "0" && numeric => {
                    notes.push(note!(
                        "the label 0 is read as the empty word, as in OpenFst; {} or {} says otherwise",
                        ReadOption::Symbols.any(),
                        ReadOption::Epsilon.to("none")
                    ));
                    true
                }
                (None, None) => false,
            };
            meanings.push((
                if silent { None } else { Some(letter(name, input)?) },
                weight(weight_text.copied(), options)?,
            ));
        }

        let declared = table
            .iter()
            .flatten()
            .filter(|(name, number)| **number != 0 && options.epsilon.as_ref() != Some(name));
        Ok(Self {
            meanings,
            declared: declared.filter_map(|(name, _)| letter(name, "").ok()).collect(),
            is_openfst,
            has_bare_spaces: arcs().any(|columns| columns[0].contains([' ', '\t'])),
        })
    }
}

fn letter(name: &str, place: &str) -> Result<String> {
    if is_flag(name) {
        return Err(unsupported(
            place,
            format!("{} stands for a flag diacritic, not for a letter", quote(name)),
        )
        .with_help("remove flags first, as with foma's `eliminate flags`"));
    }
    if name == UNKNOWN {
        return Ok(OTHER_LETTER.to_owned());
    }
    Ok(ESCAPES.iter().fold(name.to_owned(), |name, (escape, text)| name.replace(escape, text)))
}

fn empty_label_help() -> Note {
    note!("if this is a transition on the empty word, use {}", ReadOption::Epsilon.to(""))
}
