//! What a DOT graph stands for. Nothing in the format says so, so the kind is inferred.

use succinct_core::kernel::{HashSet, IndexSet};

use super::arrows::{Arrow, Drawing};
use super::choices;
use super::guards::{self, Guess, Notation};
use super::labels::{items, listed, listed_pairs, node_output, pair, shown, stacked_pairs, trimmed};
use super::lexer::Token;
use super::parser::{Digraph, Node, parse};
use crate::diagnostics::error::{Result, ambiguous, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::io::epsilon::note_likely_epsilon;
use crate::io::sections::choose_section;
use crate::model::bit_vectors::guards::Guards;
use crate::model::draft::Draft;
use crate::{Document, DotKind, Note, Output, ReadError, ReadOption, ReadOptions, Setting, note};

struct Reader<'g, 'a> {
    graph: &'g Digraph<'a>,
    drawing: Drawing<'g, 'a>,
    options: &'g ReadOptions,
    /// Whether the file is one of ours.
    is_own: bool,
}

/// What the labels of the edges stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    Letters,
    /// Letters, after a note that they may be guards. No other reading needs a note then.
    DoubtfulLetters,
    Guards(Notation),
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let graphs = parse(text)?;
    let graph = &graphs[choose_section(graphs.len(), options, notes)?];
    if let Some(keyword) = graph.undirected {
        return Err(unsupported(keyword.0, "expected `digraph`: an automaton is a directed graph"));
    }
    let picture = |kind: Token| {
        unsupported(kind.0, "this file is only a picture").with_help("read the automaton from its JSON file")
    };
    let own_kind = graph
        .attributes
        .kind
        .map(|kind| kind.raw().parse::<DotKind>().map_err(|_| picture(kind)))
        .transpose()?;
    let reader =
        Reader { graph, drawing: Drawing::new(graph, options, notes)?, options, is_own: own_kind.is_some() };
    if guards::is_on_infinite_words(graph) {
        notes.push("the drawing is read as an automaton on finite words; a reduction need not keep its Büchi language".to_owned());
    }
    let reading = reader.label_reading(notes);
    reader.require_labels_and_a_start(reading)?;
    let kind = options.dot_kind.or(own_kind).map_or_else(|| reader.infer(notes), Ok)?;
    reader.document(kind, reading, notes)
}

fn say_kind(label: Token, doubt: &str, help: Note) -> ReadError {
    ambiguous(label.0, doubt, help).settled_by(&[ReadOption::DotKind])
}

impl<'g, 'a> Reader<'g, 'a> {
    fn states(&self) -> impl Iterator<Item = (&'g String, &'g Node<'a>)> + Clone {
        self.graph
            .nodes
            .iter()
            .zip(&self.drawing.is_state)
            .filter(|(_, is_state)| **is_state)
            .map(|(node, _)| node)
    }

    fn label(&self, arrow: &Arrow<'g, 'a>) -> Option<Token<'a>> {
        if self.is_own { arrow.edge.attributes.label } else { arrow.label() }
    }

    /// The text of a label that may be a guard.
    fn guard(&self, arrow: &Arrow<'g, 'a>) -> String {
        let text = self.label(arrow).map(|label| if self.is_own { label.text() } else { shown(label) });
        let text = text.unwrap_or_default();
        guards::without_marks(&text).filter(|_| !self.is_own).unwrap_or(&text).trim().to_owned()
    }

    fn label_reading(&self, notes: &mut Notes) -> Labels {
        let options = self.options;
        if self.is_own && self.graph.attributes.variables.is_some() {
            return Labels::Guards(Notation::Mata);
        }
        let is_choice = options.comma_is_choice || options.label_is_choice;
        let is_settled = self.is_own || is_choice || options.dot_kind == Some(DotKind::Mealy);
        if options.guards == Some(false) || options.guards.is_none() && is_settled {
            return Labels::Letters;
        }
        let labels = self.drawing.transitions.iter().map(|arrow| self.guard(arrow));
        let labels = Vec::from_iter(IndexSet::from_iter(labels.filter(|label| !options.is_epsilon(label))));
        let notation = match Guess::new(self.graph, &labels) {
            _ if options.guards == Some(true) => Notation::of(self.graph, &labels),
            None => return Labels::Letters,
            Some(Guess { is_plain: false, example, .. }) => {
                let label = quote(&labels[example]);
                notes.push(note!(
                    "the label {} is read as one letter; {} makes it a condition on variables",
                    &label,
                    ReadOption::Guards.on()
                ));
                return Labels::DoubtfulLetters;
            }
            Some(Guess { notation, .. }) => {
                let what = match notation {
                    Notation::Formulas | Notation::Mata => "formulas over variables",
                    Notation::Tracks(_) => "MONA's tracks, which are the variables a1, a2 and so on",
                };
                notes.push(note!(
                    "the labels are read as {}; {} makes each one letter",
                    what,
                    Setting::switch(ReadOption::Guards, false)
                ));
                notation
            }
        };
        let has_marks =
            |arrow: &Arrow| arrow.label().is_some_and(|label| guards::without_marks(&shown(label)).is_some());
        if self.drawing.transitions.iter().any(has_marks) {
            notes.push(
                "the acceptance marks on the edges are passed over; only a double circle accepts".to_owned(),
            );
        }
        if guards::is_mona(self.graph) && self.states().any(|(_, node)| node.attributes.has_shape(&["box"])) {
            notes.push("MONA's don't-care states, the boxes, are read as rejecting".to_owned());
        }
        Labels::Guards(notation)
    }

    /// One error names every flag that is needed.
    fn require_labels_and_a_start(&self, reading: Labels) -> Result<()> {
        let mut unlabelled = self.drawing.transitions.iter().filter(|arrow| self.label(arrow).is_none());
        let may_be_blank =
            self.options.epsilon.as_deref() == Some("") || reading == Labels::Guards(Notation::Tracks(0));
        let unlabelled = unlabelled.next().filter(|_| !may_be_blank);
        // OpenFst draws its start in bold.
        let likeliest =
            self.states().find(|(_, node)| node.attributes.has_style("bold")).or(self.states().next());
        let start = likeliest.filter(|_| self.drawing.initial.is_empty() && !self.is_own);
        match (unlabelled, start) {
            (None, None) => Ok(()),
            (Some(arrow), None) => Err(ambiguous(
                arrow.edge.arrow.0,
                "this edge has no label",
                note!("if it is an epsilon move, use {}", ReadOption::Epsilon.to("")),
            )
            .settled_by(&[ReadOption::Epsilon])),
            (unlabelled, Some((id, node))) => {
                let mut help = note!("name it, as with {}", ReadOption::Start.to(crate::visible(id)));
                if unlabelled.is_some() {
                    help = note!(
                        "{}, and use {} if edges without a label are epsilon moves",
                        help,
                        ReadOption::Epsilon.to("")
                    );
                }
                Err(ambiguous(node.token.0, "no arrow marks the initial state", help)
                    .settled_by(&[ReadOption::Start]))
            }
        }
    }

    fn is_deterministic(&self) -> bool {
        let mut seen = HashSet::default();
        let mut transitions = self.drawing.transitions.iter();
        self.drawing.initial.len() == 1
            && transitions
                .all(|arrow| arrow.label().is_some_and(|label| seen.insert((arrow.from, shown(label)))))
    }

    fn infer(&self, notes: &mut Notes) -> Result<DotKind> {
        let any_kind = || note!("use {}, moore or mealy", ReadOption::DotKind.to("acceptor"));
        let labels: Vec<Token> = self.drawing.transitions.iter().filter_map(Arrow::label).collect();
        let is_pair = |label: &Token| stacked_pairs(*label).is_some() || pair(&shown(*label)).is_some();
        let is_stochastic = |label: &Token| {
            label.raw().rsplit_once(':').is_some_and(|(_, chance)| {
                chance.contains('.') && chance.parse::<succinct_monads::Weight>().is_ok()
            })
        };
        let pairs = labels.iter().filter(|label| is_pair(label)).count();
        let states = self.states().map(|(_, node)| &node.attributes);
        let with_output: Vec<_> = states.clone().filter(|node| node_output(node, false).is_some()).collect();
        let all_have_outputs = !with_output.is_empty() && with_output.len() == states.clone().count();
        if states.clone().any(|node| node.is_double()) || !self.drawing.exits.is_empty() {
            if all_have_outputs && self.is_deterministic() {
                notes.push(note!(
                    "each node has an output, so the double circles are passed over; {} reads them instead",
                    ReadOption::DotKind.to("acceptor")
                ));
                return Ok(DotKind::Moore);
            } else if !with_output.is_empty() {
                notes.push(note!("the graph is read as an acceptor, though some nodes seem to have outputs; {} reads those", ReadOption::DotKind.to("moore")));
            } else if pairs > 0 && pairs == labels.len() {
                notes.push(note!(
                    "the graph is read as an acceptor, though its edges seem to have outputs; {} reads those",
                    ReadOption::DotKind.to("mealy")
                ));
            }
            Ok(DotKind::Acceptor)
        } else if !labels.is_empty() && labels.iter().all(is_stochastic) {
            Err(say_kind(
                labels[0],
                "the labels end in probabilities, and stochastic machines cannot be read",
                note!("if they are part of the letters, use {}", ReadOption::DotKind.any()),
            ))
        } else if all_have_outputs {
            Ok(DotKind::Moore)
        } else if let Some(label) = with_output.first().and_then(|node| node.label).filter(|_| pairs == 0) {
            Err(say_kind(
                label,
                "this node has an output, as in a Moore machine, but others have none",
                any_kind(),
            ))
        } else if pairs == 0 {
            notes.push(note!("no node is a double circle or has an output, so the automaton accepts nothing; {} reads the nodes' labels as outputs", ReadOption::DotKind.to("moore")));
            Ok(DotKind::Acceptor)
        } else if let Some(&label) = labels.iter().find(|label| !is_pair(label)) {
            Err(say_kind(
                label,
                "this edge has no output, but others have one, as in a Mealy machine",
                any_kind(),
            ))
        } else {
            Ok(DotKind::Mealy)
        }
    }

    /// A note on the first label that looks like several letters and is read as one.
    fn note_choices(&self, kind: DotKind, notes: &mut Notes) {
        if self.is_own || self.options.label_is_choice || self.options.guards == Some(false) {
            return;
        }
        let plain = self.drawing.transitions.iter().filter(|arrow| arrow.edge.attributes.letters.is_none());
        let plain = plain
            .filter_map(Arrow::label)
            .filter(|label| kind != DotKind::Mealy || stacked_pairs(*label).is_none());
        let labels = IndexSet::from_iter(plain.map(shown));
        let is_list = |label: &&String| match kind {
            DotKind::Mealy => listed_pairs(trimmed(label)).is_some(),
            _ => items(trimmed(label)).is_some(),
        };
        let is_choice = |label: &&String| match label.split_once('/').filter(|_| kind == DotKind::Mealy) {
            Some((inputs, _)) => choices::is_likely(inputs.trim(), |_| false),
            None => choices::is_likely(label, |part| labels.contains(part)),
        };
        let has_more = |label: &&String| {
            let is_several = |item: &&str| {
                let inputs = item
                    .split_once('/')
                    .filter(|_| kind == DotKind::Mealy)
                    .map_or(*item, |pair| pair.0.trim());
                choices::is_likely(inputs, |_| false)
            };
            !is_list(label) || items(label).is_some_and(|items| items.iter().any(is_several))
        };
        let choice =
            labels.iter().filter(is_choice).find(has_more).map(|label| (label, ReadOption::LabelIsChoice));
        let list = labels.iter().find(is_list).filter(|_| !self.options.comma_is_choice);
        if let Some((label, option)) = choice.or(list.map(|label| (label, ReadOption::CommaIsChoice))) {
            notes.push(note!(
                "the label {} is read as one letter; {} makes it a choice",
                quote(trimmed(label)),
                option.on()
            ));
        }
    }

    /// The letters of a transition.
    fn letters(&self, arrow: &Arrow<'g, 'a>, kind: DotKind) -> Result<Vec<String>> {
        let Some(label) = self.label(arrow) else { return Ok(vec![String::new()]) };
        if let Some(letters) = arrow.edge.attributes.letters {
            return listed(letters);
        }
        if let Some(pairs) = stacked_pairs(label).filter(|_| kind == DotKind::Mealy) {
            return Ok(pairs);
        }
        let text = if self.is_own { label.text() } else { trimmed(&shown(label)).to_owned() };
        let is_choice = self.options.label_is_choice && !self.is_own;
        let is_list = is_choice || self.options.comma_is_choice && !self.is_own;
        if kind != DotKind::Mealy {
            return Ok(match items(&text) {
                _ if is_choice => choices::letters(&text),
                Some(items) if is_list => items.into_iter().map(String::from).collect(),
                _ => vec![text],
            });
        }
        let pairs = listed_pairs(&text).filter(|_| is_list).or_else(|| Some(vec![pair(&text)?]));
        let pairs = pairs.ok_or_else(|| malformed(label.0, "expected `input/output`"))?;
        let spread = |pair: String| match crate::model::mealy::split_pair(&pair).filter(|_| is_choice) {
            Some((inputs, output)) => {
                choices::letters(inputs).iter().map(|input| format!("{input}/{output}")).collect()
            }
            None => vec![pair],
        };
        Ok(pairs.into_iter().flat_map(spread).collect())
    }

    /// Adds the transitions, with bit-vector letters. `numbers` has the state of each node.
    fn add_guarded(&self, notation: Notation, numbers: &[u32], draft: &mut Draft) -> Result<()> {
        let mut guards = Guards::default();
        let mut variables = self.graph.attributes.variables.map(listed).transpose()?.unwrap_or_default();
        if let Notation::Tracks(count) = notation {
            variables.extend((0..count).map(guards::track_name));
        }
        let mut texts = IndexSet::default();
        let mut gates = Vec::new();
        for arrow in &self.drawing.transitions {
            let (source, target) = (numbers[arrow.from], numbers[arrow.to]);
            let listed = arrow.edge.attributes.letters.map(listed).transpose()?;
            for text in listed.unwrap_or_else(|| vec![self.guard(arrow)]) {
                if self.options.is_epsilon(&text) {
                    draft.epsilon.push((source, target));
                    continue;
                }
                let (number, is_new) = texts.insert_full(text);
                if is_new {
                    let place = self.label(arrow).unwrap_or(arrow.edge.arrow).0;
                    let gate = guards.parse(&notation.translate(&texts[number]));
                    gates.push(gate.map_err(|error| error.at(place))?);
                }
                draft.arcs.push((source, number as u32, target));
            }
        }
        // Variables that no guard has come last, where they do not stretch the diagrams.
        for variable in variables {
            guards.variables.intern(&variable);
        }
        draft.split_guards(&guards, &gates)
    }

    /// Adds the transitions, with named letters.
    fn add_lettered(&self, kind: DotKind, numbers: &[u32], draft: &mut Draft) -> Result<()> {
        for letter in self.graph.attributes.letters.map(listed).transpose()?.unwrap_or_default() {
            draft.letters.intern(&letter);
        }
        for arrow in &self.drawing.transitions {
            let (source, target) = (numbers[arrow.from], numbers[arrow.to]);
            for letter in self.letters(arrow, kind)? {
                if self.options.is_epsilon(&letter) {
                    draft.epsilon.push((source, target));
                } else {
                    draft.arcs.push((source, draft.letters.intern(&letter), target));
                }
            }
            draft.reserve(0)?;
        }
        Ok(())
    }

    fn output(&self, id: &str, node: &Node) -> Result<Output> {
        let attributes = &node.attributes;
        let bare = || {
            Some(shown(attributes.label?).replace("\\N", id).trim().to_owned())
                .filter(|label| !self.is_own && !label.is_empty())
        };
        let text = match attributes.state {
            Some(state) => listed(state)?.into_iter().nth(1),
            None => node_output(attributes, self.is_own).or_else(bare),
        };
        Ok(text.map_or(Output::Null, |text| Output::from_text(&text)))
    }

    fn document(&self, kind: DotKind, reading: Labels, notes: &mut Notes) -> Result<Document> {
        let mut draft = Draft::default();
        let mut numbers = vec![0; self.graph.nodes.len()];
        for (count, (id, node)) in (0..).zip(self.states()) {
            let listed =
                node.attributes.state.map(listed).transpose()?.and_then(|state| state.into_iter().next());
            let name = listed.or(node.attributes.name.map(Token::text));
            if draft.states.intern(name.as_ref().unwrap_or(id)) != count {
                return Err(malformed(node.token.0, "this node has the name of another"));
            }
            numbers[self.graph.nodes.get_index_of(id).expect("it is a node")] = count;
            draft.accepting.extend((kind == DotKind::Mealy || node.attributes.is_double()).then_some(count));
        }
        draft.initial.extend(self.drawing.initial.iter().map(|&node| numbers[node]));
        draft.accepting.extend(self.drawing.exits.iter().map(|&node| numbers[node]));
        if !self.drawing.exits.is_empty() && kind == DotKind::Acceptor {
            notes.push("a state with an arrow that leads nowhere is read as accepting".to_owned());
        }
        match reading {
            Labels::Guards(notation) => self.add_guarded(notation, &numbers, &mut draft)?,
            _ => self.add_lettered(kind, &numbers, &mut draft)?,
        }
        if reading == Labels::Letters {
            self.note_choices(kind, notes);
        }
        if !self.is_own && draft.variables.is_none() {
            note_likely_epsilon(&draft, self.options, notes);
        }
        match kind {
            DotKind::Acceptor => draft.into_acceptor(),
            DotKind::Mealy => draft.into_mealy(),
            DotKind::Moore => draft
                .into_moore(self.states().map(|(id, node)| self.output(id, node)).collect::<Result<_>>()?),
        }
    }
}
