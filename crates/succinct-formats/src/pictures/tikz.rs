//! Writes a picture for TikZ's `automata` library, in the form that people edit by hand.

use std::io::Write;

use super::layout::{Layout, Point};
use super::{Label, Picture, Shape, drawable};
use crate::shared::view::{Sink, Written};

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

fn label_node(label: &Label) -> String {
    let lines: Vec<String> = label.lines.iter().map(|line| escape(line)).collect();
    match lines.len() {
        0 => String::new(),
        1 => format!(" node {{{}}}", lines[0]),
        _ => format!(" node[align=center] {{{}}}", lines.join(r"\\")),
    }
}

/// The degrees to the left by which an edge must bend to pass a point. The layout's y runs downwards.
fn bend(from: Point, to: Point, by: Point) -> f64 {
    let [along, aside] = [to - from, by - from];
    let leftwards = (along.y * aside.x - along.x * aside.y) / along.length().powi(2).max(1.0);
    (leftwards / BULGE).clamp(-0.9, 0.9).asin().to_degrees().round()
}

pub(crate) fn write(states: usize, picture: impl FnOnce() -> Picture, sink: &mut Sink) -> Written {
    let picture = drawable(states, picture)?;
    let layout = Layout::new(&picture);
    let extent = layout.centres.iter().map(|centre| centre.x.abs().max(centre.y.abs())).fold(1.0, f64::max);
    let scale = SCALE.min(MAX_EXTENT / extent);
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
        writeln!(
            out,
            r"  \node[{style}{initial}] (n{index}) at ({}, {}) {{{}}};",
            (scale * centre.x).round() as i64,
            -(scale * centre.y).round() as i64,
            escape(text)
        )?;
    }
    for (index, (from, to, label)) in
        picture.edges.iter().enumerate().filter(|(_, edge)| !is_plain_start(edge))
    {
        let by = layout.routes.iter().find(|route| route.edge == index);
        let degrees = by.map_or(0.0, |route| bend(layout.centres[*from], layout.centres[*to], route.middle));
        let options = match degrees {
            _ if from == to => "[loop above]".to_owned(),
            ..-8.0 => format!("[bend right={}, swap]", -degrees),
            8.0.. => format!("[bend left={degrees}]"),
            _ => String::new(),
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
