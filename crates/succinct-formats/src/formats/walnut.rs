//! Walnut's word automata. A letter is one digit for each track, with spaces between.

use succinct_core::kernel::HashSet;
use succinct_core::{Alphabet, StateId};
use succinct_monads::Weight;

use crate::error::{Result, ambiguous, cannot_hold, malformed, quote, unsupported, within};
use crate::shared::draft::Draft;
use crate::shared::view::{Sink, View, Written};
use crate::{Document, Output, ReadOptions, limits};

/// The digits of a track. A named system keeps them in other files, so there they are those seen.
struct Track {
    digits: Vec<i64>,
    named: bool,
}

fn integer(text: &str) -> Result<i64> {
    text.parse().map_err(|_| malformed(text, format!("expected an integer, found {}", quote(text))))
}

fn tracks(header: &str) -> Result<Vec<Track>> {
    let (mut rest, mut tracks) = (header.trim(), Vec::new());
    while !rest.is_empty() {
        let end = if rest.starts_with('{') {
            rest.find('}').map(|end| end + 1)
        } else {
            rest.find(char::is_whitespace)
        };
        let (track, after) = rest.split_at(end.unwrap_or(rest.len()));
        let system = track.strip_prefix("msd_").or(track.strip_prefix("lsd_"));
        tracks.push(match (system, track.strip_prefix('{').and_then(|set| set.strip_suffix('}'))) {
            (Some(system), _) => match system.strip_prefix("neg_").unwrap_or(system).parse::<usize>() {
                Ok(base) => {
                    within(base, limits::DERIVED_LETTERS, "digits").map_err(|error| error.at(track))?;
                    Track { digits: (0..base as i64).collect(), named: false }
                }
                Err(_) => Track { digits: Vec::new(), named: true },
            },
            (_, Some(set)) => Track {
                digits: set.split(',').map(|digit| integer(digit.trim())).collect::<Result<_>>()?,
                named: false,
            },
            _ => return Err(malformed(track, "expected a track such as `msd_2` or `{0,1}`")),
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
    let tracks = tracks(header)?;
    if !tracks.iter().any(|track| track.named) {
        tuples(tracks.iter().map(|track| &track.digits[..]))
            .iter()
            .for_each(|letter| _ = draft.letters.intern(letter));
    }
    let (mut outputs, mut moves) = (Vec::new(), Vec::new());
    for line in lines {
        match (line.split_once("->"), &line.split_whitespace().collect::<Vec<_>>()[..]) {
            (Some(_), _) if line.contains('/') => {
                return Err(unsupported(line, "this is a transducer; only word automata can be read"));
            }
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
    let document = if boolean && (options.acceptor || choice.is_some()) {
        draft.accepting =
            (0..).zip(&outputs).filter(|(_, output)| **output == 1).map(|(state, _)| state).collect();
        draft.into_acceptor()
    } else {
        draft
            .into_moore(outputs.into_iter().map(|output| Output::Number(output.into())).collect())
            .map_err(|error| error.at(choice.unwrap_or(header)))
    };
    Ok(Document { walnut_header: Some(header.split_whitespace().collect::<Vec<_>>().join(" ")), ..document? })
}

fn letters(inputs: &str, tracks: &[Track]) -> Result<Vec<String>> {
    if inputs.split_whitespace().count() != tracks.len() {
        return Err(malformed(inputs, format!("expected one input for each of the {} tracks", tracks.len())));
    }
    let choices = inputs.split_whitespace().zip(tracks).map(|(input, track)| match input {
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
    let header = document.walnut_header.clone().filter(fits).unwrap_or_else(|| derived_header(view.alphabet));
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
