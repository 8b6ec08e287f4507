//! Seeded automata with awkward names and letters, and files in the tools' own languages.

use fastrand::Rng;
use succinct_automata::prelude::*;
use succinct_tests::random::{self, below};

use crate::tools::Tool;

/// No word of these has two spellings, since foma gets its words as plain text.
const LETTERS: [&str; 16] =
    ["a", "q", " ", "\"", "@", "&", "%", "0", "7", "ж", "世", "+Pl", "x y", "#", "<", "\\"];
const NAMES: [&str; 12] =
    ["0", "12", "a b", "q\"", "p@r", "x&y", "&lt;", "Жук", "true", "node", "label->", "{0|1}"];
const OUTPUTS: [&str; 8] = ["door open", "5", "A & B", "a|b", "ж", "<x>", "@", "ok"];

fn some<'a>(rng: &mut Rng, count: usize, all: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut all = Vec::from_iter(all);
    rng.shuffle(&mut all);
    all.truncate(count);
    all
}

/// Leaves out what the tool's own syntax cannot spell.
fn letters(rng: &mut Rng, tool: Tool) -> Vec<&'static str> {
    let unspellable: &[&str] = match tool {
        Tool::Aalpy => &["\"", "\\"],
        Tool::Mata => &["\\"],
        _ => &[],
    };
    some(rng, 3, LETTERS.into_iter().filter(|letter| !unspellable.contains(letter)))
}

/// An NFA that accepts some word with a letter.
pub fn nfa(rng: &mut Rng, tool: Tool) -> Document {
    let mut nfas = std::iter::repeat_with(|| random::nfa_with(rng, 4, 3, 110));
    let nfa = nfas.find(|nfa| nfa.trim().0.transition_count() > 0).expect("the draws do not run out");
    let alphabet = Alphabet::new(letters(rng, tool)).expect("the letters differ");
    let document = Document::new(alphabet, Automaton::Nfa(nfa));
    document
        .and_then(|document| document.with_names(Names::from_iter(some(rng, 4, NAMES))))
        .expect("the parts go together")
}

/// A complete machine. `letter` spells a transition's letter from its input.
fn machine(
    rng: &mut Rng,
    inputs: &[&str],
    letter: fn(&mut Rng, &str) -> String,
    output: fn(&mut Rng) -> Output,
) -> Document {
    let names = some(rng, 4, NAMES);
    let mut builder = AutomatonBuilder::new();
    builder.initial(names[0]);
    for name in &names {
        builder.output(name, output(rng));
        for input in inputs {
            builder.transition(name, &letter(rng, input), names[below(rng, 4)]);
        }
    }
    builder.build().expect("it is deterministic")
}

pub fn moore(rng: &mut Rng) -> Document {
    let inputs = letters(rng, Tool::Aalpy);
    machine(
        rng,
        &inputs,
        |_, input| input.to_owned(),
        |rng| Output::from_text(OUTPUTS[below(rng, OUTPUTS.len())]),
    )
}

pub fn mealy(rng: &mut Rng) -> Document {
    let inputs = some(rng, 2, ["a", "7", "x y", "ж", "SYN&ACK", "@"]);
    let pair = |rng: &mut Rng, input: &str| format!("{input}/{}", OUTPUTS[below(rng, 4)]);
    machine(rng, &inputs, pair, |_| Output::Bool(true)).into_mealy().expect("the letters are pairs")
}

/// An expression of foma that accepts some word, often with "any other letter".
pub fn foma_expression(rng: &mut Rng, depth: usize) -> String {
    fn part(rng: &mut Rng, depth: usize) -> String {
        if depth == 0 {
            return ["a", "b", "\" \"", "?"][below(rng, 4)].to_owned();
        }
        let [left, right] = [(); 2].map(|()| part(rng, depth - 1));
        match below(rng, 5) {
            0 => format!("[{left} | {right}]"),
            1 => format!("[~{left}]"),
            2 => format!("[$ {left}]"),
            _ => format!("[{left} {right}]"),
        }
    }
    format!("{} | a", part(rng, depth))
}

/// A graph that uses Graphviz's rules for strictness, keys, subgraphs and the scope of attributes.
pub fn drawing(rng: &mut Rng) -> String {
    let strict = if below(rng, 3) == 0 { "strict " } else { "" };
    format!(
        "{strict}digraph {{ edge [label=a]; {} z [shape=doublecircle]; __start0 -> p [style=solid, dir=forward] }}\n",
        statements(rng, 14, 2)
    )
}

fn statements(rng: &mut Rng, count: usize, depth: usize) -> String {
    let pick = |rng: &mut Rng, choices: &[&'static str]| choices[below(rng, choices.len())];
    let node = |rng: &mut Rng| pick(rng, &["p", "q", "\"r\"", "r", "s:n"]);
    let shape = |rng: &mut Rng| pick(rng, &["[shape=doublecircle]", "[shape=circle]"]);
    let edge = |rng: &mut Rng| {
        pick(
            rng,
            &[
                "",
                "[label=b]",
                "[label=a]",
                "[label=\"&eacute;\"]",
                "[label=\"\" + \"b\"]",
                "[dir=back]",
                "[style=invis]",
            ],
        )
    };
    let group = |rng: &mut Rng| match depth {
        0 => format!("{{ {} {} }}", node(rng), node(rng)),
        _ => format!(
            "{} {{ {} }}",
            pick(rng, &["", "subgraph one", "subgraph two"]),
            statements(rng, 2, depth - 1)
        ),
    };
    let statement = |rng: &mut Rng| match below(rng, 10) {
        0 => format!("node {};", shape(rng)),
        1 => format!("edge [] {};", edge(rng)),
        2 => format!("{} {};", node(rng), shape(rng)),
        3 => format!("{} {};", group(rng), shape(rng)),
        4 => format!("{} -> {} {};", node(rng), group(rng), edge(rng)),
        5 | 6 => format!("{} -> {} [key=k] {};", node(rng), node(rng), edge(rng)),
        _ => format!("{} -> {} {};", node(rng), node(rng), edge(rng)),
    };
    (0..count).map(|_| statement(rng)).collect::<Vec<_>>().join("\n")
}
