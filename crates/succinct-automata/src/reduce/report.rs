//! The report, format 1: a result's figures and the words of its proof.

use std::io::{self, Write};

use succinct_core::kernel::HashMap;
use succinct_core::{Alphabet, Class, Stop, Words};
use succinct_formats::{Kind, json_string};
use succinct_generators::{Bound, Proof};

use crate::Reduction;
use crate::proof::certificate::list;

/// Words that are written out in full take quadratic space for a long chain. Past this many letters they are
/// written as trees, and only a part of them in full.
const MAX_LETTERS: u64 = 20_000_000;
const SHORTENED_LETTERS: u64 = 100_000;

/// How a report names the end of a search.
pub fn stop_name(stop: Option<Stop>) -> &'static str {
    match stop {
        None => "finished",
        Some(Stop::Memory) => "memory-limit",
        Some(Stop::Time) => "time-limit",
        Some(Stop::Interrupt) => "interrupt",
        Some(_) => "effort",
    }
}

impl Reduction {
    /// Writes the report as JSON.
    pub fn write_report(&self, out: &mut dyn Write) -> io::Result<()> {
        let document = self.document();
        let proof = self.proof();
        let alphabet = document.alphabet();
        let shortened = (proof.prefixes().letters() + proof.suffixes().letters() > MAX_LETTERS)
            .then(|| shorten(proof, document.kind()));
        let plain = shortened.as_ref().unwrap_or(proof);
        let mut out = io::BufWriter::new(out);
        writeln!(out, "{{\n  \"format\": 1,\n  \"kind\": \"{}\",", document.kind())?;
        if let Some(field) = self.scope().field() {
            writeln!(out, "  \"field\": \"{field}\",")?;
        }
        if let Some(generators) = self.scope().group() {
            writeln!(out, "  \"group\": {},", list(generators, |cycles| json_string(cycles)))?;
        }
        if let Some(letters) = self.scope().alphabet() {
            writeln!(out, "  \"alphabet\": {},", list(letters, |letter| json_string(letter)))?;
        }
        if self.scope().keeps_zero_apart() {
            writeln!(out, "  \"zero_apart\": true,")?;
        }
        writeln!(out, "  \"method\": \"{}\",", self.method())?;
        writeln!(out, "  \"states\": {},\n  \"size\": {},", document.state_count(), document.size())?;
        writeln!(
            out,
            "  \"lower_bound\": {},\n  \"smallest\": {},",
            plain.lower_bound(),
            self.is_smallest()
        )?;
        writeln!(out, "  \"stop\": \"{}\",\n  \"proof\": {{", stop_name(self.stop()))?;
        let letters: Vec<String> = Class::all(alphabet.class_count())
            .map(|class| json_string(alphabet.spell(&[class])[0]))
            .collect();
        write_words(&mut out, "prefixes", plain.prefixes(), &letters, ",")?;
        write_words(&mut out, "suffixes", plain.suffixes(), &letters, "")?;
        write!(out, "  }}")?;
        let mut bounds: Vec<String> =
            self.bounds().iter().filter_map(|bound| bound_json(bound, &letters)).collect();
        if shortened.is_some() {
            bounds.push(format!(
        "{{\n    \"kind\": \"table\",\n    \"lower_bound\": {},\n    \"prefix_tree\": {},\n    \"suffix_tree\": {}\n  }}",
        proof.lower_bound(), tree(proof.prefixes(), false, alphabet), tree(proof.suffixes(), true, alphabet)));
        }
        if !bounds.is_empty() {
            write!(out, ",\n  \"bounds\": [{}]", bounds.join(", "))?;
        }
        if let Some(certificate) = self.certificate() {
            write!(out, ",\n  \"certificate\": {certificate}")?;
        }
        writeln!(out, "\n}}")?;
        out.flush()
    }
}

/// `letters` has a letter of each class, as JSON.
fn bound_json(bound: &Bound, letters: &[String]) -> Option<String> {
    let spell = |words: &Words| list(words.iter(), |word| list(word, |class| letters[class.index()].clone()));
    let words = |proof: &Proof| {
        format!("\"prefixes\": {},\n    \"suffixes\": {}", spell(proof.prefixes()), spell(proof.suffixes()))
    };
    let (kind, record) = match bound {
        Bound::Fooling(proof) => ("fooling", words(proof)),
        Bound::Antichain(proof) => ("antichain", words(proof)),
        Bound::Pumping(proof, class) => {
            ("pumping", format!("\"letter\": {},\n    {}", letters[class.index()], words(proof)))
        }
        Bound::Sum(parts) => {
            let parts: Option<Vec<String>> = parts.iter().map(|part| bound_json(part, letters)).collect();
            ("sum", format!("\"parts\": [{}]", parts?.join(", ")))
        }
        _ => return None,
    };
    Some(format!(
        "{{\n    \"kind\": \"{kind}\",\n    \"lower_bound\": {},\n    {record}\n  }}",
        bound.lower_bound()
    ))
}

/// A proof with few letters. Any part of a fooling set is one; other tables show nothing in part.
fn shorten(proof: &Proof, kind: Kind) -> Proof {
    if !matches!(kind, Kind::Nfa | Kind::Universal) {
        return Proof::default();
    }
    let [prefixes, suffixes] =
        [proof.prefixes(), proof.suffixes()].map(|words| words.fold(0u64, |length, _| length + 1));
    let mut letters = 0;
    let fits = |pair: &usize| {
        letters += prefixes[*pair] + suffixes[*pair];
        letters <= SHORTENED_LETTERS
    };
    let count = (0..prefixes.len()).take_while(fits).count();
    Proof::new(count, proof.prefixes().select(0..count), proof.suffixes().select(0..count))
}

/// `letters` has a letter of each class, as JSON.
fn write_words(
    out: &mut impl Write,
    key: &str,
    words: &Words,
    letters: &[String],
    after: &str,
) -> io::Result<()> {
    write!(out, "    \"{key}\": [")?;
    for (index, word) in words.iter().enumerate() {
        out.write_all(if index == 0 { b"\n      [" } else { b",\n      [" })?;
        for (place, class) in word.iter().enumerate() {
            out.write_all(if place == 0 { b"" } else { b"," })?;
            out.write_all(letters[class.index()].as_bytes())?;
        }
        out.write_all(b"]")?;
    }
    writeln!(out, "{}]{after}", if words.is_empty() { "" } else { "\n    " })
}

/// Words as a tree. A prefix grows at its end, and a suffix (`backward`) at its start.
fn tree(words: &Words, backward: bool, alphabet: &Alphabet) -> String {
    let mut numbers: HashMap<(usize, Class), usize> = HashMap::default();
    let mut nodes = Vec::new();
    let mut extend = |parent: &usize, class: Class| {
        *numbers.entry((*parent, class)).or_insert_with(|| {
            nodes.push((*parent, class));
            nodes.len()
        })
    };
    let listed: Vec<usize> = if words.is_reversed() == backward {
        words.pruned().fold(0, extend)
    } else {
        let follow = |mut word: Vec<Class>| {
            if backward {
                word.reverse();
            }
            word.into_iter().fold(0, |node, class| extend(&node, class))
        };
        words.iter().map(follow).collect()
    };
    format!(
        "{{\"letters\": {}, \"nodes\": {}, \"words\": {}}}",
        list(Class::all(alphabet.class_count()), |class| json_string(alphabet.spell(&[class])[0])),
        list(nodes, |(parent, class)| format!("[{parent},{}]", class.index())),
        list(listed, |node| node.to_string())
    )
}
