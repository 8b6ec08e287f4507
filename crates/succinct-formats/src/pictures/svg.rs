//! Draws a picture as SVG. layout-rs places the nodes and routes the edges; loops and the markup are ours.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::pictures::{Picture, Shape};
use crate::shared::view::{Sink, Written};
use crate::{WriteError, limits};

/// Up to this many edges, layout-rs also reduces their crossings, which takes it very long on more.
const MAX_UNTANGLED: usize = 80;
const FONT: usize = 14;
/// The width of a character of the monospaced font, and the height that a loop and its label take.
const CHAR: f64 = 8.5;
const LOOP: f64 = 46.0;

pub(crate) fn escape_xml(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    // XML has no way to spell these two. Control characters are gone by now.
    text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}

fn width(text: &str) -> f64 {
    CHAR * text.chars().map(|c| if c >= '\u{2e80}' { 2.0 } else { 1.0 }).sum::<f64>()
}

fn radius(shape: Shape, label: &str) -> f64 {
    match shape {
        Shape::Start => 1.0,
        Shape::Conjunction => 7.0,
        Shape::Operator => (width(label) / 2.0 + 4.0).max(10.0),
        Shape::State | Shape::Accepting => (width(label) / 2.0 + 9.0).max(19.0),
    }
}

pub(crate) fn write(states: usize, picture: impl FnOnce() -> Picture, sink: &mut Sink) -> Written {
    if states > limits::PICTURE {
        return Err(WriteError::TooLargeToDraw(states));
    }
    let picture = picture();
    if picture.nodes.len() + picture.edges.len() > limits::PICTURE {
        return Err(WriteError::TooLargeToDraw(picture.nodes.len() + picture.edges.len()));
    }
    let mut canvas = Canvas::default();
    for (index, centre) in lay_out(&picture, &mut canvas).into_iter().enumerate() {
        let (shape, label) = &picture.nodes[index];
        let on_loop = picture.edges.iter().find(|edge| edge.0 == index && edge.1 == index);
        canvas.node(centre, *shape, label, on_loop.map(|edge| edge.2.as_str()));
    }
    let (low, high) = canvas.bounds.unwrap_or((Point::zero(), Point::zero()));
    let (x, y, width, height) = (low.x - 10.0, low.y - 10.0, high.x - low.x + 20.0, high.y - low.y + 20.0);
    let head = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">
<marker id="head" markerWidth="9" markerHeight="7" refX="8" refY="3.5" orient="auto-start-reverse"><path d="M0 0L9 3.5L0 7z"/></marker>
<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
<g fill="none" stroke="black">
"#
    );
    let text = format!("</g>\n<g font-family=\"monospace\" font-size=\"{FONT}\" text-anchor=\"middle\">\n");
    Ok(sink.put([&head, &canvas.shapes, &text, &canvas.texts, "</g>\n</svg>\n"])?)
}

/// Draws the edges between different nodes, and returns the centre of each node.
fn lay_out(picture: &Picture, canvas: &mut Canvas) -> Vec<Point> {
    if picture.nodes.is_empty() {
        return Vec::new();
    }
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let add = |graph: &mut VisualGraph, shape: ShapeKind, size: Point, margin: f64| {
        let element = Element::create(shape, StyleAttr::simple(), Orientation::LeftToRight, size);
        graph.add_node(Element {
            pos: Position::new(Point::zero(), size, Point::zero(), Point::splat(margin)),
            ..element
        })
    };
    let node = |(shape, label): &(Shape, String)| {
        add(
            &mut graph,
            ShapeKind::new_circle(""),
            Point::splat(2.0 * radius(*shape, label)),
            2.0 * LOOP - 24.0,
        )
    };
    let handles: Vec<_> = picture.nodes.iter().map(node).collect();
    // Nodes go from left to right by their distance from the start.
    let mut order: Vec<usize> =
        (0..handles.len()).filter(|&node| picture.nodes[node].0 == Shape::Start).collect();
    for next in 0..handles.len() {
        if next == order.len() {
            order.extend((0..handles.len()).find(|node| !order.contains(node)));
        }
        let source = order[next];
        for (_, target, label) in picture.edges.iter().filter(|edge| edge.0 == source && edge.1 != source) {
            if !order.contains(target) {
                order.push(*target);
            }
            // A label is a node of its own: layout-rs fails an assertion on some graphs with labelled edges.
            let middle = (!label.is_empty()).then(|| {
                add(&mut graph, ShapeKind::new_box(label), Point::new(width(label) + 4.0, 16.0), 12.0)
            });
            let stops: Vec<_> =
                [Some(handles[source]), middle, Some(handles[*target])].into_iter().flatten().collect();
            for pair in stops.windows(2) {
                let end = if pair[1] == handles[*target] { LineEndKind::Arrow } else { LineEndKind::None };
                match (Arrow { end, ..Arrow::simple("") }, order[..next].contains(target)) {
                    (arrow, false) => graph.add_edge(arrow, pair[0], pair[1]),
                    (arrow, true) => graph.add_edge(arrow.reverse(), pair[1], pair[0]),
                }
            }
        }
    }
    graph.do_it(false, picture.edges.len() > MAX_UNTANGLED, false, canvas);
    handles.into_iter().map(|handle| graph.pos(handle).center()).collect()
}

#[derive(Default)]
struct Canvas {
    shapes: String,
    texts: String,
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    fn include(&mut self, centre: Point, reach: Point) {
        let (a, b) = (centre.sub(reach), centre.add(reach));
        let (low, high) = self.bounds.unwrap_or((a, b));
        self.bounds =
            Some((Point::new(low.x.min(a.x), low.y.min(a.y)), Point::new(high.x.max(b.x), high.y.max(b.y))));
    }

    fn text(&mut self, centre: Point, text: &str) {
        if !text.is_empty() {
            self.include(centre, Point::new(width(text) / 2.0, 9.0));
            let place = format!("x=\"{:.1}\" y=\"{:.1}\"", centre.x, centre.y + 4.5);
            self.texts += &format!("<text {place}>{}</text>\n", escape_xml(text));
        }
    }

    /// Text on a white ground, so that its edge does not strike it through.
    fn edge_label(&mut self, centre: Point, text: &str) {
        if !text.is_empty() {
            let (x, y, width) = (centre.x - width(text) / 2.0 - 2.0, centre.y - 7.0, width(text) + 4.0);
            self.texts += &format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"14\" fill=\"white\"/>"
            );
            self.text(centre, text);
        }
    }

    fn node(&mut self, centre: Point, shape: Shape, label: &str, on_loop: Option<&str>) {
        let (Point { x, y }, r) = (centre, radius(shape, label));
        self.include(centre, Point::splat(r));
        let circle = |r: f64| format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{r:.1}\" fill=\"white\"/>\n");
        self.shapes += &match shape {
            Shape::Start => String::new(),
            Shape::Conjunction => format!(
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"12\" height=\"12\" fill=\"black\"/>\n",
                x - 6.0,
                y - 6.0
            ),
            Shape::Accepting => circle(r) + &circle(r - 3.5),
            Shape::State | Shape::Operator => circle(r),
        };
        self.text(centre, label);
        if let Some(label) = on_loop {
            let foot = y - (r * r - 64.0).sqrt();
            let curve = format!("M{:.1} {foot:.1}c-16 -34 32 -34 16 0", x - 8.0);
            self.shapes += &format!("<path d=\"{curve}\" marker-end=\"url(#head)\"/>\n");
            self.text(Point::new(x, foot - LOOP + 11.0), label);
        }
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        self.edge_label(centre, text);
    }

    /// The path is its start and the control point after it, then each control point before a point on it.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let pair = |(a, b): &(Point, Point)| format!("{:.1} {:.1} {:.1} {:.1}", a.x, a.y, b.x, b.y);
        let [(start, control), second, rest @ ..] = path else { return };
        let mut curve =
            format!("M{:.1} {:.1}C{:.1} {:.1} {}", start.x, start.y, control.x, control.y, pair(second));
        rest.iter().for_each(|step| curve += &format!("S{}", pair(step)));
        path.iter().for_each(|step| self.include(step.1, Point::splat(6.0)));
        let head = match heads {
            (true, _) => " marker-start=\"url(#head)\"",
            (_, true) => " marker-end=\"url(#head)\"",
            _ => "",
        };
        self.shapes += &format!("<path d=\"{curve}\"{head}/>\n");
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
