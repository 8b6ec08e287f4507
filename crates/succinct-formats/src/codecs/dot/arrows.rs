//! Which nodes of a drawing are states, and which edges are transitions or only mark a state.

use super::START;
use super::labels::shown;
use super::lexer::Token;
use super::parser::{Attributes, Digraph, Edge};
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::{Cause, ReadError, ReadOption, ReadOptions, note};

/// An edge in a direction in which it is drawn.
pub(super) struct Arrow<'g, 'a> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) edge: &'g Edge<'a>,
}

impl<'a> Arrow<'_, 'a> {
    pub(super) fn label(&self) -> Option<Token<'a>> {
        let attributes = &self.edge.attributes;
        [attributes.label, attributes.side_label].into_iter().flatten().find(|label| !label.raw().is_empty())
    }

    fn is_blank(&self) -> bool {
        self.label().is_none_or(|label| shown(label).trim().is_empty())
    }
}

/// A drawing, taken apart. The numbers are those of nodes.
pub(super) struct Drawing<'g, 'a> {
    pub(super) is_state: Vec<bool>,
    pub(super) transitions: Vec<Arrow<'g, 'a>>,
    pub(super) initial: Vec<usize>,
    /// The states with an arrow that leads nowhere, as Vcsn and many books mark acceptance.
    pub(super) exits: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    State,
    Start,
    Exit,
}

/// The arrows into a node and out of it.
#[derive(Clone, Default)]
struct Ends {
    incoming: Vec<usize>,
    outgoing: Vec<usize>,
}

/// The ways of drawing a node as next to nothing.
fn faintness(node: &Attributes) -> [bool; 4] {
    [
        node.has_style("invis"),
        node.has_shape(&["point"]),
        node.has_shape(&["none", "plaintext", "plain"]),
        node.label.is_some_and(|label| shown(label).trim().is_empty()),
    ]
}

fn drawn<'g, 'a>(graph: &'g Digraph<'a>, notes: &mut Notes) -> Vec<Arrow<'g, 'a>> {
    let mut arrows = Vec::new();
    let mut has_headless = false;
    for edge in &graph.edges {
        let is_from_start = graph.nodes.get_index(edge.tail).is_some_and(|(id, _)| id.starts_with(START));
        let attributes = &edge.attributes;
        if attributes.has_style("invis") && !is_from_start {
            continue;
        }
        let is = |value: Option<Token>, word: &str| value.is_some_and(|value| value.raw() == word);
        let has_tail =
            (is(attributes.dir, "back") || is(attributes.dir, "both")) && !is(attributes.arrowtail, "none");
        let has_head =
            !is(attributes.dir, "back") && !is(attributes.dir, "none") && !is(attributes.arrowhead, "none");
        has_headless |= !has_head && !has_tail && edge.tail != edge.head && !is_from_start;
        if has_head || !has_tail {
            arrows.push(Arrow { from: edge.tail, to: edge.head, edge });
        }
        if has_tail {
            arrows.push(Arrow { from: edge.head, to: edge.tail, edge });
        }
    }
    if has_headless {
        notes.push(
            "an edge without an arrowhead, as with `dir=none`, is read from its first node to its second"
                .to_owned(),
        );
    }
    arrows
}

impl<'g, 'a> Drawing<'g, 'a> {
    pub(super) fn new(graph: &'g Digraph<'a>, options: &ReadOptions, notes: &mut Notes) -> Result<Self> {
        let arrows = drawn(graph, notes);
        let chosen = options.start.as_deref().map(|start| find(graph, start)).transpose()?;
        let roles = Roles::new(graph, &arrows, chosen).all(options, notes);
        let mut drawing = Self {
            is_state: roles.iter().map(|&role| role == Role::State).collect(),
            transitions: Vec::new(),
            initial: Vec::from_iter(chosen.filter(|&node| roles[node] == Role::State)),
            exits: Vec::new(),
        };
        for arrow in arrows {
            match (roles[arrow.from], roles[arrow.to]) {
                (_, Role::Start) => {
                    return Err(malformed(arrow.edge.arrow.0, "this edge leads to a start marker"));
                }
                (Role::State, Role::State) => drawing.transitions.push(arrow),
                (Role::State, Role::Exit) => drawing.exits.push(arrow.from),
                (Role::Start, Role::State) if chosen.is_none_or(|node| node == arrow.from) => {
                    drawing.initial.push(arrow.to)
                }
                _ => {}
            }
        }
        Ok(drawing)
    }
}

/// The node with this id, or else with this label.
fn find(graph: &Digraph, name: &str) -> Result<usize> {
    let by_label = || {
        graph
            .nodes
            .values()
            .position(|node| node.attributes.label.is_some_and(|label| shown(label).trim() == name))
    };
    let missing =
        || ReadError::new(Cause::Malformed, format!("there is no node {} to start in", quote(name)));
    graph.nodes.get_index_of(name).or_else(by_label).ok_or_else(missing)
}

struct Roles<'r, 'g, 'a> {
    graph: &'g Digraph<'a>,
    arrows: &'r [Arrow<'g, 'a>],
    ends: Vec<Ends>,
    /// The node that the user named as the start.
    chosen: Option<usize>,
}

impl<'r, 'g, 'a> Roles<'r, 'g, 'a> {
    fn new(graph: &'g Digraph<'a>, arrows: &'r [Arrow<'g, 'a>], chosen: Option<usize>) -> Self {
        let mut ends = vec![Ends::default(); graph.nodes.len()];
        for (index, arrow) in arrows.iter().enumerate() {
            ends[arrow.from].outgoing.push(index);
            ends[arrow.to].incoming.push(index);
        }
        Self { graph, arrows, ends, chosen }
    }

    fn looks(&self, node: usize) -> &Attributes<'a> {
        &self.graph.nodes[node].attributes
    }

    fn id(&self, node: usize) -> &str {
        self.graph.nodes.get_index(node).map_or("", |(id, _)| id)
    }

    fn are_blank(&self, arrows: &[usize]) -> bool {
        arrows.iter().all(|&arrow| self.arrows[arrow].is_blank())
    }

    /// Whether nothing leads to a node, and it does not accept.
    fn is_source(&self, node: usize) -> bool {
        self.ends[node].incoming.is_empty() && !self.looks(node).is_double()
    }

    /// Whether a node is faint in a way that none of these is.
    fn is_fainter(&self, node: usize, mut others: impl Iterator<Item = usize>) -> bool {
        let own = faintness(self.looks(node));
        others.all(|other| own.iter().zip(faintness(self.looks(other))).any(|(&own, theirs)| own && !theirs))
    }

    /// The role of a node that leaves no doubt.
    fn plain(&self, node: usize, options: &ReadOptions) -> Role {
        let Ends { incoming, outgoing } = &self.ends[node];
        let is_faint = faintness(self.looks(node)).contains(&true);
        let is_idle_choice = self.chosen == Some(node) && outgoing.is_empty();
        if self.id(node).starts_with(START) {
            Role::Start
        } else if self.graph.attributes.kind.is_some() || !is_faint || is_idle_choice {
            Role::State
        } else if self.is_source(node) && self.are_blank(outgoing) {
            Role::Start
        } else if outgoing.is_empty()
            && self.are_blank(incoming)
            && !self.looks(node).is_double()
            && options.epsilon.as_deref() != Some("")
            && self.is_fainter(node, incoming.iter().map(|&arrow| self.arrows[arrow].from))
        {
            Role::Exit
        } else {
            Role::State
        }
    }

    fn all(&self, options: &ReadOptions, notes: &mut Notes) -> Vec<Role> {
        let nodes = 0..self.ends.len();
        let mut roles: Vec<Role> = nodes.clone().map(|node| self.plain(node, options)).collect();
        let is_marked = |roles: &[Role]| self.arrows.iter().any(|arrow| roles[arrow.from] == Role::Start);
        if self.graph.attributes.kind.is_some() {
            return roles;
        }
        let sources: Vec<usize> = nodes
            .filter(|&node| {
                roles[node] == Role::State && self.is_source(node) && !self.ends[node].outgoing.is_empty()
            })
            .collect();
        let has_plain_marker = is_marked(&roles);
        for &node in sources.iter().filter(|&&node| self.chosen != Some(node)) {
            let outgoing = || self.ends[node].outgoing.iter().map(|&arrow| &self.arrows[arrow]);
            let label = outgoing().filter_map(Arrow::label).map(shown).find(|label| {
                !["", "start", "init", "initial", "begin"].contains(&&*label.trim().to_lowercase())
            });
            if !self.is_fainter(node, outgoing().map(|arrow| arrow.to)) || has_plain_marker && label.is_some()
            {
                continue;
            }
            roles[node] = Role::Start;
            if let Some(label) = label.filter(|_| self.chosen.is_none()) {
                let (id, label) = (self.id(node), quote(&label));
                notes.push(note!("the arrow from {} marks the start, and its label {} is no letter; {} makes it a transition", quote(id), &label, ReadOption::Start.to(id)));
            }
        }
        // A node that is drawn like a state can mark the start too, if its arrows could be nothing else.
        let unlabelled: Vec<usize> = sources
            .into_iter()
            .filter(|&node| {
                roles[node] == Role::State
                    && self.ends[node].outgoing.iter().all(|&arrow| self.arrows[arrow].label().is_none())
            })
            .collect();
        if let [node] = unlabelled[..]
            && !is_marked(&roles)
            && (self.chosen.is_none() || options.epsilon.as_deref() != Some(""))
        {
            roles[node] = Role::Start;
            if self.chosen.is_none() {
                notes.push(note!(
                    "the edge without a label from {} marks the start; {} names another",
                    quote(self.id(node)),
                    ReadOption::Start.any()
                ));
            }
        }
        roles
    }
}
