//! Draws a picture as SVG.

use super::layout::{LINE, LOOP, Layout, Point, radius, size, width};
use super::{Label, Picture, Shape, drawable};
use crate::io::sink::{Sink, Written};

const FONT: usize = 14;

pub(crate) fn escape_xml(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    // XML has no way to spell these two. Control characters are gone by now.
    text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}

pub(crate) fn write(states: usize, picture: impl FnOnce() -> Picture, sink: &mut Sink) -> Written {
    let picture = drawable(states, picture)?;
    let layout = Layout::new(&picture);
    let mut canvas = Canvas::default();
    for route in &layout.routes {
        canvas.curve(&route.curve);
        canvas.label(route.middle, &picture.edges[route.edge].2);
    }
    for (index, ((shape, label), &centre)) in picture.nodes.iter().zip(&layout.centres).enumerate() {
        canvas.node(centre, *shape, label, picture.on_loop(index));
    }
    canvas.legend(&picture.legend);
    let (low, high) = canvas.bounds.unwrap_or_default();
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

#[derive(Default)]
struct Canvas {
    shapes: String,
    texts: String,
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    fn include(&mut self, centre: Point, reach: Point) {
        let (a, b) = (centre - reach, centre + reach);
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

    /// The text is on white, so that no edge can strike it through.
    fn label(&mut self, centre: Point, label: &Label) {
        let Point { x: width, y: height } = size(label);
        if let Some(whole) = &label.whole {
            self.texts += &format!("<g><title>{}</title>\n", escape_xml(whole));
        }
        if !label.lines.is_empty() {
            let (x, y) = (centre.x - width / 2.0, centre.y - height / 2.0 + 1.0);
            self.texts += &format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{:.0}\" fill=\"white\"/>",
                height - 2.0
            );
        }
        for (index, line) in label.lines.iter().enumerate() {
            self.text(Point::new(centre.x, centre.y - (height - LINE) / 2.0 + LINE * index as f64), line);
        }
        if label.whole.is_some() {
            self.texts += "</g>\n";
        }
    }

    fn curve(&mut self, points: &[Point]) {
        let spelled = Vec::from_iter(points.iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)));
        self.shapes +=
            &format!("<path d=\"M{}C{}\" marker-end=\"url(#head)\"/>\n", spelled[0], spelled[1..].join(" "));
        for &point in points.iter().step_by(3) {
            self.include(point, Point::new(6.0, 6.0));
        }
    }

    /// Below all that is drawn, at its left.
    fn legend(&mut self, entries: &[Label]) {
        let Some((low, high)) = self.bounds else { return };
        for (index, entry) in entries.iter().enumerate() {
            let text = entry.lines.concat();
            let y = high.y + LINE * (2.0 + 1.25 * index as f64);
            self.include(Point::new(low.x + width(&text) / 2.0, y), Point::new(width(&text) / 2.0, 9.0));
            let title = entry
                .whole
                .as_ref()
                .map(|whole| format!("<title>{}</title>", escape_xml(whole)))
                .unwrap_or_default();
            self.texts += &format!(
                "<text x=\"{:.1}\" y=\"{y:.1}\" text-anchor=\"start\">{title}{}</text>\n",
                low.x,
                escape_xml(&text)
            );
        }
    }

    fn node(&mut self, centre: Point, shape: Shape, label: &str, on_loop: Option<&Label>) {
        let (Point { x, y }, r) = (centre, radius(shape, label));
        self.include(centre, Point::new(r, r));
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
            self.label(Point::new(x, foot - LOOP + 11.0 - (size(label).y - LINE) / 2.0), label);
        }
    }
}
