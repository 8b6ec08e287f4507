//! The nodes and edges of a DOT graph, with the attributes that matter to an automaton.

use succinct_core::kernel::IndexMap;

use super::lexer::{Token, tokens};
use super::{KIND, LETTERS, NAME};
use crate::error::{Result, malformed, unsupported, within};
use crate::limits;

#[derive(Clone, Copy, Default)]
pub(super) struct Attributes<'a> {
    pub(super) label: Option<Token<'a>>,
    pub(super) shape: Option<Token<'a>>,
    pub(super) peripheries: Option<Token<'a>>,
    pub(super) kind: Option<Token<'a>>,
    pub(super) name: Option<Token<'a>>,
    pub(super) letters: Option<Token<'a>>,
}

impl<'a> Attributes<'a> {
    fn set(&mut self, pairs: &[(Token<'a>, Token<'a>)]) {
        for &(key, value) in pairs {
            *match key.raw() {
                "label" => &mut self.label,
                "shape" => &mut self.shape,
                "peripheries" => &mut self.peripheries,
                KIND => &mut self.kind,
                NAME => &mut self.name,
                LETTERS => &mut self.letters,
                _ => continue,
            } = Some(value);
        }
    }
}

#[derive(Default)]
pub(super) struct Digraph<'a> {
    pub(super) attributes: Attributes<'a>,
    /// Each node by id, with its first mention.
    pub(super) nodes: IndexMap<String, (Token<'a>, Attributes<'a>)>,
    /// Each edge with its arrow.
    pub(super) edges: Vec<(usize, usize, Token<'a>, Attributes<'a>)>,
}

struct Parser<'a> {
    tokens: std::iter::Peekable<std::vec::IntoIter<Token<'a>>>,
    end: &'a str,
    graph: Digraph<'a>,
}

pub(super) fn parse(text: &str) -> Result<Digraph<'_>> {
    let mut parser = Parser {
        tokens: tokens(text)?.into_iter().peekable(),
        end: &text[text.len()..],
        graph: Digraph::default(),
    };
    parser.accept("strict");
    let keyword = parser.next()?;
    if !keyword.is("digraph") {
        return Err(unsupported(keyword.0, "expected `digraph`: an automaton is a directed graph"));
    }
    parser.tokens.next_if(|token| token.is_id());
    parser.expect("{")?;
    parser.block([Attributes::default(); 2], 0)?;
    parser.accept(";");
    parser
        .tokens
        .next()
        .map_or(Ok(parser.graph), |token| Err(malformed(token.0, "nothing may follow the graph")))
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

    fn pairs(&mut self) -> Result<Vec<(Token<'a>, Token<'a>)>> {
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

    /// The statements up to a closing brace, with the defaults for nodes and for edges. Returns the nodes named.
    fn block(&mut self, mut defaults: [Attributes<'a>; 2], depth: usize) -> Result<Vec<usize>> {
        let mut named = Vec::new();
        loop {
            let token = self.next()?;
            if token.is("}") {
                return Ok(named);
            } else if token.is("node") || token.is("edge") {
                defaults[usize::from(token.is("edge"))].set(&self.pairs()?);
            } else if token.is("graph") || token.is_id() && self.accept("=").is_some() {
                let pairs = if token.is("graph") { self.pairs()? } else { vec![(token, self.id()?)] };
                self.graph.attributes.set(&pairs);
            } else if !token.is(";") {
                self.statement(token, defaults, depth, &mut named)?;
            }
        }
    }

    /// A node, a subgraph, or a chain of edges between such.
    fn statement(
        &mut self,
        first: Token<'a>,
        defaults: [Attributes<'a>; 2],
        depth: usize,
        named: &mut Vec<usize>,
    ) -> Result<()> {
        let (mut ends, mut arrows) = (vec![self.end(first, defaults, depth)?], Vec::new());
        while let Some(arrow) = self.accept("->") {
            let token = self.next()?;
            ends.push(self.end(token, defaults, depth)?);
            arrows.push(arrow);
        }
        let (pairs, mut attributes) = (self.pairs()?, defaults[1]);
        attributes.set(&pairs);
        if arrows.is_empty() {
            ends[0].iter().for_each(|&node| self.graph.nodes[node].1.set(&pairs));
        }
        for (pair, arrow) in ends.windows(2).zip(arrows) {
            within(self.graph.edges.len() + pair[0].len() * pair[1].len(), limits::TRANSITIONS / 10, "edges")
                .map_err(|error| error.at(arrow.0))?;
            self.graph.edges.extend(
                pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| (from, to, arrow, attributes))),
            );
        }
        named.extend(ends.into_iter().flatten());
        Ok(())
    }

    fn end(
        &mut self,
        mut token: Token<'a>,
        defaults: [Attributes<'a>; 2],
        depth: usize,
    ) -> Result<Vec<usize>> {
        if token.is("subgraph") {
            self.tokens.next_if(|token| token.is_id());
            self.expect("{")?;
        }
        if token.is("subgraph") || token.is("{") {
            within(depth + 1, limits::NESTING, "levels of subgraphs").map_err(|error| error.at(token.0))?;
            return self.block(defaults, depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            if !token.is_id() {
                return Err(malformed(token.0, "expected a node"));
            }
            let entry = self.graph.nodes.entry(token.text());
            nodes.push(entry.index());
            entry.or_insert((token, defaults[0]));
            while self.accept(":").is_some() {
                self.id()?;
            }
            if self.accept(",").is_none() {
                return Ok(nodes);
            }
            token = self.next()?;
        }
    }
}
