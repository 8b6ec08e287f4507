//! Reads finite automata, Moore and Mealy machines, and regular expressions.

use roxmltree::Node;
use succinct_core::kernel::HashMap;

use super::{expression, xml};
use crate::diagnostics::error::{Result, malformed, unsupported, within};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::model::draft::Draft;
use crate::{Document, Note, Output, ReadOption, ReadOptions, limits, note};

fn child<'a>(node: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(tag))
}

fn value<'a>(node: Node<'a, 'a>, tag: &str) -> Option<&'a str> {
    child(node, tag).map(|child| child.text().unwrap_or_default())
}

struct Reader<'a> {
    text: &'a str,
    options: &'a ReadOptions,
    draft: Draft,
    ids: HashMap<&'a str, u32>,
    doubts: Vec<Note>,
    /// What they are about. There is one note on each topic.
    topics: Vec<&'static str>,
    /// In a machine with outputs, words from one state share the states of a common beginning.
    middles: HashMap<(u32, u32), u32>,
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let text = xml::without_doctype(text.trim_start());
    let xml = xml::parse(text)?;
    let mut reader = Reader {
        text,
        options,
        draft: Draft::default(),
        ids: HashMap::default(),
        doubts: Vec::new(),
        topics: Vec::new(),
        middles: HashMap::default(),
    };
    let root = xml.root_element();
    let eighth = root
        .descendants()
        .find(|node| node.children().any(|part| part.attribute("type") == Some("state_set")));
    let (place, kind) = match (eighth, child(root, "type")) {
        (Some(machine), _) => (machine, machine.attribute("type").unwrap_or_default()),
        (_, Some(kind)) if root.has_tag_name("structure") => (kind, kind.text().unwrap_or_default().trim()),
        _ => return Err(unsupported(reader.place(root), "this XML file is no JFLAP automaton")),
    };
    let mut outputs = match (eighth, kind) {
        (Some(machine), "fsa") => reader.eighth(machine).map(|()| Vec::new())?,
        (None, "fa" | "moore" | "mealy") => reader.seventh(child(root, "automaton").unwrap_or(root), kind)?,
        (None, "re") => {
            let node = child(root, "expression")
                .ok_or_else(|| malformed(reader.place(root), "<expression> is missing"))?;
            return expression::read(node.text().unwrap_or_default(), reader.place(node), notes);
        }
        _ => {
            let what = match kind {
                "pda" => "a pushdown automaton".to_owned(),
                "turing" | "turingbb" => "a Turing machine".to_owned(),
                "grammar" => "a grammar".to_owned(),
                _ => format!("of type {}", quote(kind)),
            };
            return Err(unsupported(
                reader.place(place),
                format!("this is {what}; only finite automata can be read"),
            ));
        }
    };
    let Reader { mut draft, ids, doubts, .. } = reader;
    notes.extend(doubts);
    if draft.states.len() > ids.len() {
        notes.push(format!(
            "the file has {} states; transitions that read several characters add {} more",
            ids.len(),
            draft.states.len() - ids.len()
        ));
    }
    if draft.initial.is_empty() && !ids.is_empty() {
        notes.push("no state is marked initial, so the automaton accepts nothing".to_owned());
    }
    match kind {
        "moore" => {
            // In the middle of a word there is no output.
            outputs.resize(draft.states.len(), Output::Null);
            draft.into_moore(outputs)
        }
        "mealy" => {
            draft.accepting = (0..draft.states.len() as u32).collect();
            draft.into_mealy()
        }
        _ => draft.into_acceptor(),
    }
}

impl<'a> Reader<'a> {
    fn place(&self, node: Node) -> &'a str {
        &self.text[node.range()]
    }

    fn doubt(&mut self, topic: &'static str, note: impl FnOnce() -> Note) {
        if !self.topics.contains(&topic) {
            self.topics.push(topic);
            self.doubts.push(note());
        }
    }

    fn declare(&mut self, node: Node, id: Option<&'a str>, name: Option<&str>) -> Result<u32> {
        let id = id.map(str::trim).ok_or_else(|| malformed(self.place(node), "this state has no id"))?;
        let state = self.draft.states.fresh(&name.map_or_else(|| format!("q{id}"), str::to_owned));
        self.ids.insert(id, state).map_or(Ok(state), |_| {
            Err(malformed(self.place(node), format!("two states have the id {}", quote(id))))
        })
    }

    /// The state that an element names, by its text or by an `id` within.
    fn state(&self, parent: Node<'a, 'a>, tag: &str) -> Result<u32> {
        let node =
            child(parent, tag).ok_or_else(|| malformed(self.place(parent), format!("<{tag}> is missing")))?;
        let id = value(node, "id").or(node.text()).unwrap_or_default().trim();
        self.ids
            .get(id)
            .copied()
            .ok_or_else(|| malformed(self.place(node), format!("no state has the id {}", quote(id))))
    }

    fn seventh(&mut self, machine: Node<'a, 'a>, kind: &str) -> Result<Vec<Output>> {
        let (mut outputs, mut starts) = (Vec::new(), Vec::new());
        for node in machine.children().filter(|node| node.has_tag_name("state")) {
            let state = self.declare(node, node.attribute("id"), node.attribute("name"))?;
            starts.extend(
                child(node, "initial")
                    .map(|_| (node.attribute("id").and_then(|id| id.trim().parse::<i64>().ok()), state)),
            );
            self.draft.accepting.extend(child(node, "final").map(|_| state));
            outputs.push(value(node, "output").map_or(Output::Null, Output::from_text));
        }
        self.draft.initial.extend(starts.iter().max().map(|start| start.1));
        self.doubts.extend(
            (starts.len() > 1)
                .then(|| "several states are marked initial; as in JFLAP, the highest id counts".into()),
        );
        for node in machine.children().filter(|node| node.has_tag_name("transition")) {
            let (source, target, read) =
                (self.state(node, "from")?, self.state(node, "to")?, value(node, "read").unwrap_or_default());
            match kind {
                "fa" => self.transition(node, source, read, target)?,
                _ if read.is_empty() => {
                    return Err(unsupported(
                        self.place(node),
                        "a machine with outputs must read a letter on each transition",
                    ));
                }
                _ => {
                    let output = (kind == "mealy").then(|| value(node, "transout").unwrap_or_default());
                    for word in self.choices(read) {
                        self.word_with_output(source, word, output, target);
                    }
                }
            }
        }
        Ok(outputs)
    }

    /// A Mealy machine gives its `output` with the last letter, and the empty one before.
    fn word_with_output(&mut self, mut source: u32, word: &str, output: Option<&str>, target: u32) {
        for (at, input) in word.char_indices() {
            let is_last = at + input.len_utf8() == word.len();
            let letter = self.draft.letters.intern(&match output {
                Some(output) => format!("{input}/{}", if is_last { output } else { "" }),
                None => input.into(),
            });
            let states = &mut self.draft.states;
            let next = match is_last {
                true => target,
                false => *self
                    .middles
                    .entry((source, letter))
                    .or_insert_with(|| states.fresh(&format!("m{}", states.len()))),
            };
            self.draft.arcs.push((source, letter, next));
            source = next;
        }
    }

    /// The words of a label: itself, unless commas are to part them.
    fn choices<'l>(&mut self, read: &'l str) -> Vec<&'l str> {
        // An editor may have put the text on a line of its own.
        let read = if read.contains('\n') { read.trim() } else { read };
        if read.len() > 1 && read.contains(',') {
            if self.options.comma_is_choice {
                return read.split(',').map(str::trim).collect();
            }
            self.doubt("comma", || {
                note!(
                    "as in JFLAP, {} is a word with a comma in it; {} makes it a choice",
                    quote(read),
                    ReadOption::CommaIsChoice.on()
                )
            });
        } else if read.len() > 1 && read.contains(['*', '+', '|', '(']) {
            self.doubt("expression", || {
                format!("as in JFLAP, {} is a plain word, not a regular expression", quote(read)).into()
            });
        }
        vec![read]
    }

    fn eighth(&mut self, machine: Node<'a, 'a>) -> Result<()> {
        let part =
            |name: &'static str| machine.children().filter(move |part| part.attribute("type") == Some(name));
        let items = |name: &'static str| part(name).flat_map(|part| part.children()).filter(Node::is_element);
        items("input_alph")
            .filter_map(|symbol| symbol.text())
            .for_each(|symbol| _ = self.draft.letters.intern(symbol));
        for node in items("state_set") {
            self.declare(node, value(node, "id"), value(node, "name"))?;
        }
        self.draft.accepting =
            items("final_states").map(|node| self.state(node, "id")).collect::<Result<_>>()?;
        self.draft.initial = items("start_state")
            .filter(|node| child(*node, "id").is_some())
            .map(|node| self.state(node, "id"))
            .collect::<Result<_>>()?;
        for node in items("transition_set") {
            let (source, target, read) = (
                self.state(node, "from")?,
                self.state(node, "to")?,
                value(node, "input").unwrap_or_default(),
            );
            match self.draft.letters.find(read).filter(|_| self.options.epsilon.as_deref() != Some(read)) {
                Some(letter) => self.draft.arcs.push((source, letter, target)),
                None => self.transition(node, source, read, target)?,
            }
        }
        Ok(())
    }

    fn transition(&mut self, node: Node, source: u32, read: &str, target: u32) -> Result<()> {
        if let Some((_, range)) = read.split_once('[') {
            let [first, '-', last, ']'] = range.chars().take(4).collect::<Vec<_>>()[..] else {
                return Err(malformed(self.place(node), "to JFLAP, `[` starts a range such as `[a-z]`"));
            };
            within((first..=last).count(), limits::DERIVED_LETTERS, "letters in a range")
                .and(self.draft.reserve((first..=last).count()))?;
            (first..=last).for_each(|letter| self.word(source, letter.encode_utf8(&mut [0; 4]), target));
        } else {
            for word in self.choices(read) {
                self.word(source, word, target);
            }
        }
        Ok(())
    }

    fn word(&mut self, mut source: u32, word: &str, target: u32) {
        if word.is_empty() || self.options.is_epsilon(word) {
            return self.draft.epsilon.push((source, target));
        }
        if self.options.epsilon.is_none() && ["λ", "ε"].contains(&word) {
            self.doubt("epsilon", || {
                note!(
                    "as in JFLAP, a typed `{}` is a letter; {} makes it the empty word",
                    word,
                    ReadOption::Epsilon.to(word)
                )
            });
        }
        for (at, letter) in word.char_indices() {
            let end = at + letter.len_utf8();
            let next = if end == word.len() {
                target
            } else {
                self.draft.states.fresh(&format!("m{}", self.draft.states.len()))
            };
            self.draft.arcs.push((source, self.draft.letters.intern(&word[at..end]), next));
            source = next;
        }
    }
}
