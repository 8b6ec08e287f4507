//! Writes a picture for TikZ's `automata` library, in the form that people edit by hand.

use std::io::Write;

use super::layout::{Layout, Point, Route};
use super::{Label, Picture, Shape, drawable};
use crate::io::sink::{Sink, Written};

/// TeX's points for one pixel of the layout.
const SCALE: f64 = 0.6;
/// The points past which TeX's arithmetic overflows.
const MAX_EXTENT: f64 = 5000.0;
/// How far the middle of an edge strays, for its length and the sine of its bend.
const BULGE: f64 = 0.3;

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathrm{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// Text that pdfLaTeX sets without any package. A character that it lacks is given by its code point.
fn escape(text: &str) -> String {
    let spell = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '<' | '>' | '|' => format!("${c}$"),
        '"' => r"\texttt{\char34}".to_owned(),
        // In braces these form no ligature, and `\\` before them takes no option.
        '[' | '*' | '`' | '\'' | '-' => format!("{{{c}}}"),
        ' '..='~' => c.into(),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => c.into(),
        'α'..='ω' => format!("$\\{}$", GREEK[c as usize - 'α' as usize]),
        '…' => r"\ldots{}".to_owned(),
        '␣' => r"\textvisiblespace{}".to_owned(),
        '⊥' => r"$\bot$".to_owned(),
        '¬' => r"$\neg$".to_owned(),
        '∨' => r"$\vee$".to_owned(),
        '∧' => r"$\wedge$".to_owned(),
        '·' => r"$\cdot$".to_owned(),
        _ => format!("\\textsf{{U+{:04X}}}", u32::from(c)),
    };
    text.chars().map(spell).collect()
}

fn lines(label: &Label) -> String {
    Vec::from_iter(label.lines.iter().map(|line| escape(line))).join(r"\\")
}

fn label_node(label: &Label) -> String {
    match label.lines.len() {
        0 => String::new(),
        1 => format!(" node {{{}}}", lines(label)),
        _ => format!(r" node[align=center, font=\footnotesize] {{{}}}", lines(label)),
    }
}

/// An edge on the layout's own curve, with its label on it. `at` spells a point.
fn exact_edge(
    (from, to, label): &(usize, usize, Label),
    route: &Route,
    at: impl Fn(Point) -> String,
) -> String {
    let mut path = format!(r"  \draw[->] (n{from})");
    let mut pieces = route.curve[1..].chunks_exact(3).peekable();
    while let Some(piece) = pieces.next() {
        let end = if pieces.peek().is_some() { at(piece[2]) } else { format!("(n{to})") };
        path += &format!(" .. controls {} and {} .. {end}", at(piece[0]), at(piece[1]));
    }
    if !label.lines.is_empty() {
        let style = r"align=center, font=\footnotesize, fill=white, inner sep=1pt";
        path += &format!(";\n  \\node[{style}] at {} {{{}}}", at(route.middle), lines(label));
    }
    path + ";"
}

/// The options with which an edge passes a point. The layout's y runs downwards.
fn bend(from: Point, to: Point, by: Point) -> String {
    let [along, aside] = [to - from, by - from];
    let leftwards = (along.y * aside.x - along.x * aside.y) / along.length().powi(2).max(1.0);
    let degrees = (leftwards.abs() / BULGE).min(0.9).asin().to_degrees().round();
    match degrees {
        ..8.0 => String::new(),
        _ if leftwards < 0.0 => format!("[bend right={degrees}, swap]"),
        _ => format!("[bend left={degrees}]"),
    }
}

pub(crate) fn write(states: usize, picture: impl FnOnce() -> Picture, sink: &mut Sink) -> Written {
    let picture = drawable(states, picture)?;
    let layout = Layout::new(&picture);
    let extent = layout.centres.iter().map(|centre| centre.x.abs().max(centre.y.abs())).fold(1.0, f64::max);
    let scale = SCALE.min(MAX_EXTENT / extent);
    let at = |point: Point| {
        format!("({}, {})", (scale * point.x).round() as i64, -(scale * point.y).round() as i64)
    };
    let out = &mut sink.out;
    writeln!(out, r"% In the preamble: \usepackage{{tikz}} \usetikzlibrary{{automata}}")?;
    writeln!(out, r"\begin{{tikzpicture}}[x=1pt, y=1pt, >=stealth, auto, initial text=, font=\small]")?;
    // A plain arrow into a state is the library's own.
    let is_plain_start = |(from, to, label): &&(usize, usize, Label)| {
        picture.nodes[*from].0 == Shape::Start && label.lines.is_empty() && *to < states
    };
    let starts: Vec<_> = picture.edges.iter().filter(is_plain_start).collect();
    for (index, ((shape, text), centre)) in picture.nodes.iter().zip(&layout.centres).enumerate() {
        let style = match shape {
            Shape::Start if starts.iter().any(|start| start.0 == index) => continue,
            Shape::Start => "inner sep=0pt",
            Shape::State => "state",
            Shape::Accepting => "state, accepting",
            Shape::Conjunction => "fill, inner sep=3pt",
            Shape::Operator => "circle, draw, inner sep=1pt",
        };
        let initial = if starts.iter().any(|start| start.1 == index) { ", initial" } else { "" };
        writeln!(out, r"  \node[{style}{initial}] (n{index}) at {} {{{}}};", at(*centre), escape(text))?;
    }
    // A label of several lines only fits where the layout has left room for it, so then every edge keeps its curve.
    let is_crowded = layout.routes.iter().any(|route| picture.edges[route.edge].2.lines.len() > 1);
    for (index, (from, to, label)) in
        picture.edges.iter().enumerate().filter(|(_, edge)| !is_plain_start(edge))
    {
        let options = match layout.routes.iter().find(|route| route.edge == index) {
            None => "[loop above]".to_owned(),
            Some(route) if is_crowded => {
                writeln!(out, "{}", exact_edge(&picture.edges[route.edge], route, at))?;
                continue;
            }
            // Both ways within a column, the layout's two curves would become the same bend.
            Some(_)
                if layout.centres[*from].x == layout.centres[*to].x
                    && picture.edges.iter().any(|edge| (edge.0, edge.1) == (*to, *from)) =>
            {
                "[bend left=40]".to_owned()
            }
            Some(route) => bend(layout.centres[*from], layout.centres[*to], route.middle),
        };
        writeln!(out, r"  \path[->] (n{from}) edge{options}{} (n{to});", label_node(label))?;
    }
    if !picture.legend.is_empty() {
        let lines: Vec<String> = picture.legend.iter().map(|entry| escape(&entry.lines.concat())).collect();
        writeln!(
            out,
            r"  \node[align=left, anchor=north west] at (current bounding box.south west) {{{}}};",
            lines.join(r"\\")
        )?;
    }
    Ok(writeln!(out, r"\end{{tikzpicture}}")?)
}
