//! Walnut's word automata. A letter is one digit for each track, with spaces between.

use succinct_core::kernel::{HashSet, IndexSet};
use succinct_core::{Alphabet, StateId};
use succinct_monads::Weight;

use crate::diagnostics::error::{Result, ambiguous, cannot_hold, malformed, unsupported, within};
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::draft::Draft;
use crate::{Document, Output, ReadOptions, limits};

/// The digits of a track. A named system keeps them in other files, so there they are those seen.
struct Track {
    digits: Vec<i64>,
    named: bool,
}

/// Walnut allows space after a sign.
fn integer(text: &str) -> Result<i64> {
    let digits: String = text.split_whitespace().collect();
    digits.parse().map_err(|_| malformed(text, format!("expected an integer, found {}", quote(text))))
}

/// The integers and stars of a line. A sign or a star needs no space before it.
fn fields(line: &str) -> Vec<&str> {
    let mut fields = Vec::new();
    let mut rest = line.trim();
    while !rest.is_empty() {
        let digits = rest.strip_prefix(['+', '-']).map_or(rest, str::trim_start);
        let length = match digits.find(|c: char| c.is_whitespace() || "+-*".contains(c)) {
            _ if rest.starts_with('*') => 1,
            end => rest.len() - digits.len() + end.unwrap_or(digits.len()),
        };
        fields.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    fields
}

/// Whether the first lines of a file are Walnut's. Any word can name a number system, so a transition must tell.
pub(crate) fn is_recognized(lines: &[&str]) -> bool {
    let is_made_of = |text: &str, signs: &str| {
        text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || signs.contains(c))
    };
    let is_transition = |line: &&str| {
        line.split_once("->")
            .is_some_and(|(inputs, targets)| is_made_of(inputs, "+-*") && is_made_of(targets, "+-/"))
    };
    match lines {
        [first, ..] if first.starts_with("msd_") || first.starts_with("lsd_") => {
            !lines.iter().skip(1).any(|line| line.contains(',') && line.contains("->") && !line.contains('#'))
        }
        [first, ..]
            if first.strip_prefix('{').is_some_and(|set| {
                set.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c))
            }) =>
        {
            true
        }
        [first, state, rest @ ..] if is_made_of(state, "+-") && tracks(first).is_ok() => {
            rest.iter().any(is_transition)
                || rest.is_empty() && ["msd", "lsd"].iter().any(|order| first.starts_with(order))
        }
        _ => false,
    }
}

/// One word of the header. The direction is `msd` and the base is 2 unless it says otherwise.
fn number_system(word: &str) -> Result<Track> {
    let system = word
        .strip_prefix("msd")
        .or(word.strip_prefix("lsd"))
        .map_or(word, |rest| rest.trim_start_matches('_'));
    let base = if system.is_empty() { "2" } else { system.strip_prefix("neg_").unwrap_or(system) };
    if !base.bytes().all(|byte| byte.is_ascii_digit()) || base.is_empty() {
        return Ok(Track { digits: Vec::new(), named: true });
    }
    let base = base.parse().unwrap_or(usize::MAX);
    within(base, limits::DERIVED_LETTERS, "digits").map_err(|error| error.at(word))?;
    Ok(Track { digits: (0..base as i64).collect(), named: false })
}

fn tracks(header: &str) -> Result<Vec<Track>> {
    let mut rest = header.trim();
    let mut tracks = Vec::new();
    while !rest.is_empty() {
        let end = match rest.starts_with('{') {
            true => rest.find('}').map_or(0, |end| end + 1),
            false => rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()),
        };
        let (track, after) = rest.split_at(end);
        tracks.push(match track.strip_prefix('{').and_then(|set| set.strip_suffix('}')) {
            Some(set) => {
                let digits =
                    set.split(',').map(|digit| integer(digit.trim())).collect::<Result<IndexSet<_>>>()?;
                Track { digits: digits.into_iter().collect(), named: false }
            }
            None if track.is_empty() => {
                return Err(malformed(rest, "expected a track such as `msd_2` or `{0,1}`"));
            }
            None => number_system(track)?,
        });
        let letters =
            tracks.iter().fold(1usize, |product, track| product.saturating_mul(track.digits.len().max(1)));
        within(letters, limits::DERIVED_LETTERS, "tuples of digits")
            .and(within(tracks.len(), 64, "tracks"))
            .map_err(|error| error.at(track))?;
        rest = after.trim_start();
    }
    Ok(tracks)
}

/// Each tuple with one of the choices in each place.
fn tuples<'a>(choices: impl Iterator<Item = &'a [i64]>) -> Vec<String> {
    choices.fold(vec![String::new()], |tuples, digits| {
        let extend = |tuple: &String, digit| {
            if tuple.is_empty() { format!("{digit}") } else { format!("{tuple} {digit}") }
        };
        tuples.iter().flat_map(|tuple| digits.iter().map(move |digit| extend(tuple, digit))).collect()
    })
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let header = lines.next().ok_or_else(|| malformed(text, "expected a line of tracks, such as `msd_2`"))?;
    let mut draft = Draft { ordered: true, initial: vec![0], ..Draft::default() };
    if let Ok(accepts) = header.parse::<bool>() {
        draft.accepting.extend(Some(draft.states.intern("0")).filter(|_| accepts));
        return lines.next().map_or_else(
            || draft.into_acceptor(),
            |line| Err(malformed(line, format!("nothing may follow `{header}`"))),
        );
    }
    if let Some(line) = lines.clone().find(|line| line.contains("->") && line.contains('/')) {
        return Err(unsupported(line, "this is a transducer; only word automata can be read"));
    }
    let tracks = tracks(header)?;
    if !tracks.iter().any(|track| track.named) {
        tuples(tracks.iter().map(|track| &track.digits[..]))
            .iter()
            .for_each(|letter| _ = draft.letters.intern(letter));
    }
    let (mut outputs, mut moves) = (Vec::new(), Vec::new());
    for line in lines {
        match (line.split_once("->"), &fields(line)[..]) {
            (Some((inputs, targets)), _) if !outputs.is_empty() => {
                moves.push((outputs.len() as u32 - 1, inputs.trim(), targets))
            }
            (None, [state, output]) => {
                if draft.states.intern(&integer(state)?.to_string()) as usize != outputs.len() {
                    return Err(malformed(state, "this state is declared twice"));
                }
                outputs.push(integer(output)?);
            }
            _ => {
                return Err(malformed(
                    line,
                    "expected a state and its output, or a transition such as `0 -> 1`",
                ));
            }
        }
    }
    if outputs.is_empty() {
        return Err(malformed(&text[text.len()..], "the file ends before its first state"));
    }
    let (mut taken, mut choice) = (HashSet::default(), None);
    for (source, inputs, targets) in moves {
        let letters = letters(inputs, &tracks)?;
        if targets.trim().is_empty() {
            return Err(malformed(targets, "this transition has no target"));
        }
        for target in targets.split_whitespace() {
            let state = draft
                .states
                .find(&integer(target)?.to_string())
                .ok_or_else(|| malformed(target, format!("the state {target} is never declared")))?;
            draft.reserve(10 * (letters.len() + taken.len())).map_err(|error| error.at(inputs))?;
            for letter in letters.iter().map(|letter| draft.letters.intern(letter)) {
                choice = choice.or((!taken.insert((source, letter))).then_some(inputs));
                draft.arcs.push((source, letter, state));
            }
        }
    }
    draft.ordered = !tracks.iter().any(|track| track.named);
    let boolean = outputs.iter().all(|output| (0..=1).contains(output));
    let mut document = if options.acceptor || boolean && choice.is_some() {
        draft.accepting =
            (0..).zip(&outputs).filter(|(_, output)| **output != 0).map(|(state, _)| state).collect();
        draft.into_acceptor()
    } else {
        draft
            .into_moore(outputs.into_iter().map(|output| Output::Number(output.into())).collect())
            .map_err(|error| error.at(choice.unwrap_or(header)))
    }?;
    document.conventions.walnut_header = Some(header.split_whitespace().collect::<Vec<_>>().join(" "));
    Ok(document)
}

fn letters(inputs: &str, tracks: &[Track]) -> Result<Vec<String>> {
    if fields(inputs).len() != tracks.len() {
        return Err(malformed(inputs, format!("expected one input for each of the {} tracks", tracks.len())));
    }
    let choices = fields(inputs).into_iter().zip(tracks).map(|(input, track)| match input {
        "*" if track.named => Err(ambiguous(
            input,
            "the digits of a named number system are not in this file",
            "write out the digits that `*` stands for",
        )),
        "*" => Ok(track.digits.clone()),
        _ => match integer(input)? {
            digit if track.named || track.digits.contains(&digit) => Ok(vec![digit]),
            digit => Err(malformed(input, format!("{digit} is no digit of its track"))),
        },
    });
    Ok(tuples(choices.collect::<Result<Vec<_>>>()?.iter().map(Vec::as_slice)))
}

/// A header for letters that are tuples of integers: the digits seen on each track.
fn derived_header(alphabet: &Alphabet) -> String {
    let mut tracks: Vec<Vec<i64>> = Vec::new();
    for letter in alphabet.names() {
        tracks.resize(letter.split(' ').count(), Vec::new());
        letter.split(' ').zip(&mut tracks).for_each(|(digit, track)| track.extend(digit.parse::<i64>()));
    }
    let spell = |mut digits: Vec<i64>| {
        digits.sort_unstable();
        digits.dedup();
        format!("{{{}}}", digits.iter().map(i64::to_string).collect::<Vec<_>>().join(","))
    };
    tracks.into_iter().map(spell).collect::<Vec<_>>().join(" ")
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let view = View::machine(document).ok_or_else(|| sink.refuse_kind(document))?;
    let width = view.alphabet.names().next().map_or(0, |letter| letter.split(' ').count());
    let is_digit = |text: &str| text.parse::<i64>().is_ok_and(|digit| digit.to_string() == text);
    sink.check_letters(view.alphabet, |letter| {
        letter.split(' ').count() == width && letter.split(' ').all(is_digit)
    })?;
    let initial = view.initial[0];
    let output = |state: StateId| match view.outputs.as_ref().map(|outputs| outputs[state.index()]) {
        None => Ok(Weight::from(i64::from(view.accepting[state.index()])).to_string()),
        Some(output) if is_digit(&output.to_string()) => Ok(output.to_string()),
        Some(output) => Err(cannot_hold(
            sink.format,
            format!("the output {}, which is no integer", quote(&output.to_string())),
        )),
    };
    let outputs = view.states().map(output).collect::<Result<Vec<_>, _>>()?;
    let fits = |header: &String| {
        !header.contains('\n')
            && tracks(header)
                .is_ok_and(|tracks| view.alphabet.names().all(|letter| letters(letter, &tracks).is_ok()))
    };
    let header = document
        .conventions
        .walnut_header
        .clone()
        .filter(fits)
        .unwrap_or_else(|| derived_header(view.alphabet));
    if header.is_empty() {
        if view.outputs.is_some() {
            return Err(cannot_hold(sink.format, "a machine with outputs and no letters"));
        }
        return Ok(sink.put([&view.accepting[initial.index()].to_string(), "\n"])?);
    }
    let numbers = view.numbers(None, false, sink);
    sink.put([&header, "\n"])?;
    for state in [initial].into_iter().chain(view.states().filter(|&state| state != initial)) {
        sink.put(["\n", &numbers[state.index()].to_string(), " ", &outputs[state.index()], "\n"])?;
        for (class, run) in view.graph.runs(state) {
            for &letter in view.alphabet.members(class) {
                sink.list(
                    &format!("{} ->", view.alphabet.name(letter)),
                    run.iter().map(|edge| numbers[edge.target.index()].to_string()),
                )?;
            }
        }
    }
    Ok(())
}
