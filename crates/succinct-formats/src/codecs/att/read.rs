//! Picks the automaton, its states and its start.

use super::labels::Labels;
use super::scan::Scan;
use super::weighted;
use crate::diagnostics::error::{Result, ambiguous};
use crate::diagnostics::note::Notes;
use crate::io::epsilon::note_likely_epsilon;
use crate::io::sections::choose_section;
use crate::model::draft::Draft;
use crate::{Cause, Document, Names, ReadError, ReadOption, ReadOptions, note};

/// The automata of a file, between HFST's separators.
fn sections(text: &str) -> Vec<&str> {
    let (mut sections, mut start) = (Vec::new(), 0);
    for at in memchr::memmem::find_iter(text.as_bytes(), "--") {
        let before = text[..at].trim_end_matches([' ', '\t']);
        if (before.is_empty() || before.ends_with('\n')) && at >= start {
            let line = text[at..].lines().next().unwrap_or_default();
            if line.trim().bytes().all(|byte| byte == b'-') {
                sections.push(&text[start..at]);
                start = at + line.len();
            }
        }
    }
    sections.push(&text[start..]);
    sections
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let sections = sections(text);
    let section = sections[choose_section(sections.len(), options, notes)?];
    let mut scan = Scan::new(section, options.is_epsilon(""))?;
    let labels = Labels::new(&scan.labels, options, notes)?;
    let numbers = compact(&mut scan);
    let find = |name: &str| {
        let number: u32 = name.parse().ok()?;
        numbers.as_ref().map_or((number <= scan.highest).then_some(number), |numbers| {
            numbers.binary_search(&number).ok().map(|id| id as u32)
        })
    };
    let mut draft = Draft::default();
    notes.extend(
        section.trim().is_empty().then(|| "the text is empty, which is the empty language".to_owned()),
    );
    if let Some(first) = section.split_whitespace().next() {
        draft.initial.extend(match (&options.start, find(first), find("0"), labels.is_openfst) {
            (Some(start), ..) => Some(find(start).ok_or_else(|| {
                ReadError::new(Cause::Malformed, format!("there is no state {start} to start in"))
            })?),
            (_, first, zero, _) if zero.is_none() || first == zero => first,
            (_, _, zero, is_openfst) if sections.len() > 1 || is_openfst == Some(false) => zero,
            (_, first, _, Some(true)) => first,
            _ => {
                return Err(ambiguous(
                    first,
                    format!("OpenFst would start in state {first}, and foma and HFST in state 0"),
                    note!("use {} or {}", ReadOption::Start.to(first), ReadOption::Start.to("0")),
                )
                .settled_by(&[ReadOption::Start]));
            }
        });
    }
    draft.numbered = Some(match &numbers {
        Some(numbers) => numbers.iter().map(u32::to_string).collect(),
        None => Names::numbered("", scan.highest as usize + 1),
    });
    labels.declared.iter().for_each(|letter| _ = draft.letters.intern(letter));
    let letters: Vec<Option<u32>> = labels
        .meanings
        .iter()
        .map(|(letter, _)| letter.as_ref().map(|letter| draft.letters.intern(letter)))
        .collect();
    note_likely_epsilon(&draft, options, notes);
    let mut document = match options.rational_weights {
        true => weighted::document(draft, &scan, &letters, &labels),
        false => acceptor(draft, scan, &letters, &labels),
    }?;
    document.conventions.has_bare_spaces = labels.has_bare_spaces;
    Ok(document)
}

/// What the lines with some label do. A transition of weight zero does none of it.
struct Effect {
    letter: Option<u32>,
    is_epsilon: bool,
    is_final: bool,
    accepts: bool,
}

fn acceptor(mut draft: Draft, scan: Scan, letters: &[Option<u32>], labels: &Labels) -> Result<Document> {
    let effect = |label: usize| {
        let (is_final, is_present) = (scan.labels[label].1, !labels.meanings[label].1.is_zero());
        let (is_arc, letter) = (is_present && !is_final, letters[label]);
        Effect {
            letter: letter.filter(|_| is_arc),
            is_epsilon: is_arc && letter.is_none(),
            is_final,
            accepts: is_present && is_final,
        }
    };
    let effects = Vec::from_iter((0..letters.len()).map(effect));
    let mut accepts = vec![false; draft.numbered.as_ref().map_or(0, Names::len)];
    let (mut lines, mut kept) = (scan.lines, 0);
    // Final lines and transitions alternate at random, so there is no branch on which this is.
    for index in 0..lines.len() {
        let (source, label, target) = lines[index];
        let effect = &effects[label as usize];
        lines[kept] = (source, effect.letter.unwrap_or(0), target);
        kept += usize::from(effect.letter.is_some());
        // The last line on a state counts.
        accepts[source as usize] = accepts[source as usize] & !effect.is_final | effect.accepts;
        if effect.is_epsilon {
            draft.epsilon.push((source, target));
        }
    }
    lines.truncate(kept);
    lines.shrink_to_fit();
    (draft.arcs, draft.accepts) = (lines, accepts);
    draft.into_acceptor()
}

/// Renumbers the states without gaps, and returns their old numbers; `None` if there were no gaps.
fn compact(scan: &mut Scan) -> Option<Vec<u32>> {
    let used = || scan.lines.iter().flat_map(|line| [line.0, line.2]);
    let range = scan.highest as usize + 1;
    let numbers: Vec<u32> = if range <= 16 * scan.lines.len() {
        let mut is_used = vec![false; range];
        used().for_each(|state| is_used[state as usize] = true);
        if !is_used.contains(&false) {
            return None;
        }
        (0..=scan.highest).filter(|&state| is_used[state as usize]).collect()
    } else {
        std::collections::BTreeSet::from_iter(used()).into_iter().collect()
    };
    let renumber = |state: &mut u32| *state = numbers.partition_point(|&number| number < *state) as u32;
    for (source, _, target) in &mut scan.lines {
        renumber(source);
        renumber(target);
    }

    Some(numbers)
}
