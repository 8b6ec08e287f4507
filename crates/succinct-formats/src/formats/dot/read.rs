//! What a DOT graph stands for. Nothing in the format says so, so the kind is inferred.

use succinct_core::kernel::HashSet;

use super::arrows::{Arrow, Drawing};
use super::labels::{items, listed, listed_pairs, node_output, pair, shown, stacked_pairs, trimmed};
use super::lexer::Token;
use super::parser::{Digraph, Node, parse};
use crate::error::{Result, ambiguous, malformed, quote, unsupported};
use crate::shared::draft::Draft;
use crate::shared::epsilon::note_likely_epsilon;
use crate::shared::sections::choose_section;
use crate::{Document, DotKind, Output, ReadError, ReadOption, ReadOptions};

struct Reader<'g, 'a> {
    graph: &'g Digraph<'a>,
    drawing: Drawing<'g, 'a>,
    options: &'g ReadOptions,
    /// Whether the file is one of ours.
    is_own: bool,
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Document> {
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
    reader.require_labels_and_a_start()?;
    let kind = options.dot_kind.or(own_kind).map_or_else(|| reader.infer(notes), Ok)?;
    reader.document(kind, notes)
}

fn say_kind(label: Token, doubt: &str, help: &str) -> ReadError {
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

    /// One error names every flag that is needed.
    fn require_labels_and_a_start(&self) -> Result<()> {
        let mut unlabelled = self.drawing.transitions.iter().filter(|arrow| self.label(arrow).is_none());
        let unlabelled = unlabelled.next().filter(|_| self.options.epsilon.as_deref() != Some(""));
        // OpenFst draws its start in bold.
        let likeliest =
            self.states().find(|(_, node)| node.attributes.has_style("bold")).or(self.states().next());
        let start = likeliest.filter(|_| self.drawing.initial.is_empty() && !self.is_own);
        match (unlabelled, start) {
            (None, None) => Ok(()),
            (Some(arrow), None) => Err(ambiguous(
                arrow.edge.arrow.0,
                "this edge has no label",
                "if it is an epsilon move, use --epsilon ''",
            )
            .settled_by(&[ReadOption::Epsilon])),
            (unlabelled, Some((id, node))) => {
                let also = unlabelled
                    .map_or("", |_| ", and use --epsilon '' if edges without a label are epsilon moves");
                let help = format!("name it, as with --start {}{also}", crate::visible(id));
                Err(ambiguous(node.token.0, "no arrow marks the initial state", &help)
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

    fn infer(&self, notes: &mut Vec<String>) -> Result<DotKind> {
        const SAY_KIND: &str = "use --dot-kind acceptor, moore or mealy";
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
                notes.push("each node has an output, so the double circles are passed over; --dot-kind acceptor reads them instead".to_owned());
                return Ok(DotKind::Moore);
            } else if !with_output.is_empty() {
                notes.push("the graph is read as an acceptor, though some nodes seem to have outputs; --dot-kind moore reads those".to_owned());
            } else if pairs > 0 && pairs == labels.len() {
                notes.push("the graph is read as an acceptor, though its edges seem to have outputs; --dot-kind mealy reads those".to_owned());
            }
            Ok(DotKind::Acceptor)
        } else if !labels.is_empty() && labels.iter().all(is_stochastic) {
            Err(say_kind(
                labels[0],
                "the labels end in probabilities, and stochastic machines cannot be read",
                "if they are part of the letters, use --dot-kind",
            ))
        } else if all_have_outputs {
            Ok(DotKind::Moore)
        } else if let Some(label) = with_output.first().and_then(|node| node.label).filter(|_| pairs == 0) {
            Err(say_kind(
                label,
                "this node has an output, as in a Moore machine, but others have none",
                SAY_KIND,
            ))
        } else if pairs == 0 {
            notes.push("no node is a double circle or has an output, so the automaton accepts nothing; --dot-kind moore reads the nodes' labels as outputs".to_owned());
            Ok(DotKind::Acceptor)
        } else if let Some(&label) = labels.iter().find(|label| !is_pair(label)) {
            Err(say_kind(
                label,
                "this edge has no output, but others have one, as in a Mealy machine",
                SAY_KIND,
            ))
        } else {
            Ok(DotKind::Mealy)
        }
    }

    /// The letters of a transition. `list` gets the first label that looks like a list and is not read as one.
    fn letters(
        &self,
        arrow: &Arrow<'g, 'a>,
        kind: DotKind,
        list: &mut Option<String>,
    ) -> Result<Vec<String>> {
        let Some(label) = self.label(arrow) else { return Ok(vec![String::new()]) };
        if let Some(letters) = arrow.edge.attributes.letters {
            return listed(letters);
        }
        if let Some(pairs) = stacked_pairs(label).filter(|_| kind == DotKind::Mealy) {
            return Ok(pairs);
        }
        let text = if self.is_own { label.text() } else { trimmed(&shown(label)).to_owned() };
        let choices = match kind {
            _ if self.is_own => None,
            DotKind::Mealy => listed_pairs(&text),
            _ => items(&text).map(|items| items.into_iter().map(String::from).collect()),
        };
        match choices {
            Some(choices) if self.options.comma_is_choice => return Ok(choices),
            Some(_) => drop(list.get_or_insert_with(|| text.clone())),
            None => {}
        }
        match kind {
            DotKind::Mealy => {
                Ok(vec![pair(&text).ok_or_else(|| malformed(label.0, "expected `input/output`"))?])
            }
            _ => Ok(vec![text]),
        }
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

    fn document(&self, kind: DotKind, notes: &mut Vec<String>) -> Result<Document> {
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
        for letter in self.graph.attributes.letters.map(listed).transpose()?.unwrap_or_default() {
            draft.letters.intern(&letter);
        }
        let mut list = None;
        for arrow in &self.drawing.transitions {
            let (source, target) = (numbers[arrow.from], numbers[arrow.to]);
            for letter in self.letters(arrow, kind, &mut list)? {
                if self.options.is_epsilon(&letter) {
                    draft.epsilon.push((source, target));
                } else {
                    draft.arcs.push((source, draft.letters.intern(&letter), target));
                }
            }
            draft.reserve(0)?;
        }
        if let Some(label) = list {
            notes.push(format!(
                "the label {} is read as one letter; --comma-is-choice makes it a choice",
                quote(&label)
            ));
        }
        if !self.is_own {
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
