//! The nodes and edges of DOT graphs as Graphviz builds them, with the attributes that matter to an automaton.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet};

use super::lexer::{Token, tokens};
use super::{KIND, LETTERS, NAME, STATE, VARIABLES};
use crate::diagnostics::error::{Result, malformed, unsupported, within};
use crate::limits;

type Pairs<'a> = Vec<(Token<'a>, Token<'a>)>;

#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    pub(super) label: Option<Token<'a>>,
    /// A label that is drawn beside an edge, or at one of its ends.
    pub(super) side_label: Option<Token<'a>>,
    pub(super) shape: Option<Token<'a>>,
    pub(super) style: Option<Token<'a>>,
    pub(super) peripheries: Option<Token<'a>>,
    pub(super) dir: Option<Token<'a>>,
    pub(super) arrowhead: Option<Token<'a>>,
    pub(super) arrowtail: Option<Token<'a>>,
    pub(super) kind: Option<Token<'a>>,
    pub(super) name: Option<Token<'a>>,
    pub(super) state: Option<Token<'a>>,
    pub(super) letters: Option<Token<'a>>,
    pub(super) variables: Option<Token<'a>>,
}

impl<'a> Attributes<'a> {
    fn set(&mut self, pairs: &[(Token<'a>, Token<'a>)]) {
        for &(key, value) in pairs {
            *match &*key.raw() {
                "label" => &mut self.label,
                "xlabel" | "headlabel" | "taillabel" => &mut self.side_label,
                "shape" => &mut self.shape,
                "style" => &mut self.style,
                "peripheries" => &mut self.peripheries,
                "dir" => &mut self.dir,
                "arrowhead" => &mut self.arrowhead,
                "arrowtail" => &mut self.arrowtail,
                KIND => &mut self.kind,
                NAME => &mut self.name,
                STATE => &mut self.state,
                LETTERS => &mut self.letters,
                VARIABLES => &mut self.variables,
                _ => continue,
            } = Some(value);
        }
    }

    pub(super) fn has_shape(&self, shapes: &[&str]) -> bool {
        self.shape.is_some_and(|own| shapes.iter().any(|shape| own.raw().trim().eq_ignore_ascii_case(shape)))
    }

    pub(super) fn has_style(&self, style: &str) -> bool {
        self.style.is_some_and(|own| own.raw().to_ascii_lowercase().contains(style))
    }

    pub(super) fn is_double(&self) -> bool {
        self.has_shape(&["doublecircle", "doubleoctagon"])
            || self.peripheries.is_some_and(|count| count.raw() == "2")
    }
}

pub(super) struct Node<'a> {
    /// Its first mention.
    pub(super) token: Token<'a>,
    pub(super) attributes: Attributes<'a>,
}

pub(super) struct Edge<'a> {
    pub(super) tail: usize,
    pub(super) head: usize,
    pub(super) arrow: Token<'a>,
    /// Shared by the edges of one statement.
    pub(super) attributes: std::rc::Rc<Attributes<'a>>,
}

#[derive(Default)]
pub(super) struct Digraph<'a> {
    /// The keyword of a graph that is not directed.
    pub(super) undirected: Option<Token<'a>>,
    pub(super) name: Option<Token<'a>>,
    pub(super) attributes: Attributes<'a>,
    pub(super) nodes: IndexMap<String, Node<'a>>,
    pub(super) edges: Vec<Edge<'a>>,
}

/// The defaults for new nodes and edges.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

/// What a subgraph keeps for when it is opened again by its name.
#[derive(Default)]
struct Subgraph<'a> {
    node_defaults: Pairs<'a>,
    edge_defaults: Pairs<'a>,
    nodes: IndexSet<usize>,
    /// In a strict graph, the ends of its edges.
    edges: IndexSet<(usize, usize)>,
    children: HashMap<String, Subgraph<'a>>,
}

struct Parser<'a> {
    tokens: std::iter::Peekable<std::vec::IntoIter<Token<'a>>>,
    end: &'a str,
    graph: Digraph<'a>,
    is_strict: bool,
    /// The edges that a later statement can name again, by their ends and their key.
    named_edges: HashMap<(usize, usize, Option<String>), usize>,
    /// The nodes and edges that statements have touched, which subgraphs can multiply.
    work: usize,
}

pub(super) fn parse(text: &str) -> Result<Vec<Digraph<'_>>> {
    let mut parser = Parser {
        tokens: tokens(text)?.into_iter().peekable(),
        end: &text[text.len()..],
        graph: Digraph::default(),
        is_strict: false,
        named_edges: HashMap::default(),
        work: 0,
    };
    let mut graphs = vec![parser.graph()?];
    while parser.tokens.peek().is_some() {
        graphs.push(parser.graph()?);
    }
    Ok(graphs)
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Result<Token<'a>> {
        self.tokens.next().ok_or_else(|| malformed(self.end, "the file ends too early"))
    }

    fn accept(&mut self, text: &str) -> Option<Token<'a>> {
        self.tokens.next_if(|token| token.is(text))
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        let token = self.next()?;
        if token.is(text) { Ok(()) } else { Err(malformed(token.0, format!("expected `{text}`"))) }
    }

    fn id(&mut self) -> Result<Token<'a>> {
        let token = self.next()?;
        if token.is_id() { Ok(token) } else { Err(malformed(token.0, "expected a name")) }
    }

    fn spend(&mut self, work: usize, place: Token) -> Result<()> {
        self.work = self.work.saturating_add(work);
        within(self.work, limits::TRANSITIONS / 10, "edges").map_err(|error| error.at(place.0))
    }

    fn graph(&mut self) -> Result<Digraph<'a>> {
        self.is_strict = self.accept("strict").is_some();
        self.named_edges.clear();
        let keyword = self.next()?;
        if keyword.is("graph") {
            self.graph.undirected = Some(keyword);
        } else if !keyword.is("digraph") {
            return Err(unsupported(keyword.0, "expected `digraph`"));
        }
        self.graph.name = self.tokens.next_if(|token| token.is_id());
        self.expect("{")?;
        self.block(&mut Subgraph::default(), &Defaults::default(), 0)?;
        self.accept(";");
        Ok(std::mem::take(&mut self.graph))
    }

    fn pairs(&mut self) -> Result<Pairs<'a>> {
        let mut pairs = Vec::new();
        while self.accept("[").is_some() {
            while self.accept("]").is_none() {
                let key = self.id()?;
                self.expect("=")?;
                pairs.push((key, self.id()?));
                self.accept(",").or_else(|| self.accept(";"));
            }
        }
        Ok(pairs)
    }

    /// The statements up to a closing brace.
    fn block(&mut self, scope: &mut Subgraph<'a>, outer: &Defaults<'a>, depth: usize) -> Result<()> {
        let mut defaults = Box::new(outer.clone());
        defaults.node.set(&scope.node_defaults);
        defaults.edge.set(&scope.edge_defaults);
        loop {
            let token = self.next()?;
            if token.is("}") {
                return Ok(());
            } else if token.is("node") {
                let pairs = self.pairs()?;
                defaults.node.set(&pairs);
                scope.node_defaults.extend(pairs);
            } else if token.is("edge") {
                let pairs = self.pairs()?;
                defaults.edge.set(&pairs);
                scope.edge_defaults.extend(pairs);
            } else if token.is("graph") || token.is_id() && self.accept("=").is_some() {
                let pairs = if token.is("graph") { self.pairs()? } else { vec![(token, self.id()?)] };
                if depth == 0 {
                    self.graph.attributes.set(&pairs);
                }
            } else if !token.is(";") {
                self.statement(token, scope, &defaults, depth)?;
            }
        }
    }

    /// Some nodes, a subgraph, or a chain of edges between such.
    fn statement(
        &mut self,
        first: Token<'a>,
        scope: &mut Subgraph<'a>,
        defaults: &Defaults<'a>,
        depth: usize,
    ) -> Result<()> {
        let mut ends = vec![self.end(first, scope, defaults, depth)?];
        let mut arrows = Vec::new();
        while let Some(arrow) = self.accept(if self.graph.undirected.is_some() { "--" } else { "->" }) {
            let token = self.next()?;
            ends.push(self.end(token, scope, defaults, depth)?);
            arrows.push(arrow);
        }
        let pairs = self.pairs()?;
        if !arrows.is_empty() {
            self.connect(&ends, &arrows, &pairs, &defaults.edge, scope)?;
        } else if !opens_subgraph(first) {
            for &node in &ends[0] {
                self.graph.nodes[node].attributes.set(&pairs);
            }
        }
        if depth > 0 {
            scope.nodes.extend(ends.into_iter().flatten());
        }
        Ok(())
    }

    fn connect(
        &mut self,
        ends: &[Vec<usize>],
        arrows: &[Token<'a>],
        pairs: &Pairs<'a>,
        defaults: &Attributes<'a>,
        scope: &mut Subgraph<'a>,
    ) -> Result<()> {
        let mut attributes = std::rc::Rc::new(defaults.clone());
        std::rc::Rc::make_mut(&mut attributes).set(pairs);
        let key = pairs.iter().rfind(|(key, _)| key.raw() == "key").map(|(_, value)| value.text());
        for (pair, &arrow) in ends.windows(2).zip(arrows) {
            self.spend(pair[0].len().saturating_mul(pair[1].len()), arrow)?;
            for (tail, head) in pair[0].iter().flat_map(|&tail| pair[1].iter().map(move |&head| (tail, head)))
            {
                let is_taken = self.is_strict && !scope.edges.insert((tail, head));
                if let Some(&known) = self.named_edges.get(&(tail, head, key.clone())) {
                    std::rc::Rc::make_mut(&mut self.graph.edges[known].attributes).set(pairs);
                    continue;
                }
                // A strict graph has no room for a second key. Graphviz looks only in the subgraph at hand.
                if is_taken {
                    continue;
                }
                if self.is_strict {
                    self.named_edges.entry((tail, head, None)).or_insert(self.graph.edges.len());
                }
                if key.is_some() {
                    self.named_edges.insert((tail, head, key.clone()), self.graph.edges.len());
                }
                self.graph.edges.push(Edge { tail, head, arrow, attributes: attributes.clone() });
            }
        }
        Ok(())
    }

    /// The nodes at one end of an edge.
    fn end(
        &mut self,
        mut token: Token<'a>,
        scope: &mut Subgraph<'a>,
        defaults: &Defaults<'a>,
        depth: usize,
    ) -> Result<Vec<usize>> {
        if opens_subgraph(token) {
            return self.subgraph(token, scope, defaults, depth);
        }
        let mut nodes = Vec::new();
        loop {
            if !token.is_id() {
                return Err(malformed(token.0, "expected a node"));
            }
            let entry = self.graph.nodes.entry(token.text());
            nodes.push(entry.index());
            entry.or_insert_with(|| Node { token, attributes: defaults.node.clone() });
            while self.accept(":").is_some() {
                self.id()?;
            }
            if self.accept(",").is_none() {
                return Ok(nodes);
            }
            token = self.next()?;
        }
    }

    fn subgraph(
        &mut self,
        first: Token<'a>,
        scope: &mut Subgraph<'a>,
        defaults: &Defaults<'a>,
        depth: usize,
    ) -> Result<Vec<usize>> {
        within(depth + 1, limits::NESTING, "levels of subgraphs").map_err(|error| error.at(first.0))?;
        let mut nameless = Subgraph::default();
        let mut inner = &mut nameless;
        if first.is("subgraph") {
            if let Some(name) = self.tokens.next_if(|token| token.is_id()) {
                inner = scope.children.entry(name.text()).or_default();
                self.spend(inner.nodes.len() + inner.node_defaults.len() + inner.edge_defaults.len(), name)?;
            }
            self.expect("{")?;
        }
        self.block(inner, defaults, depth + 1)?;
        self.spend(inner.edges.len(), first)?;
        scope.edges.extend(&inner.edges);
        Ok(inner.nodes.iter().copied().collect())
    }
}

fn opens_subgraph(token: Token) -> bool {
    token.is("subgraph") || token.is("{")
}
