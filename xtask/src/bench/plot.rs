//! The ratios as bars on a logarithmic scale.

use super::report::Total;

const LEFT: f64 = 470.0;
const DECADE: f64 = 100.0;
const ROW: f64 = 20.0;

pub fn ratios(totals: &[Total]) -> String {
    let x = |ratio: f64| LEFT + DECADE * (1.0 + ratio.clamp(0.1, 1000.0).log10());
    let (width, bottom) = (x(1000.0) + 60.0, 34.0 + ROW * totals.len() as f64);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{LEFT}\" y=\"18\" font-weight=\"bold\">The peer's time over ours (right of 1× we are faster)</text>\n",
        bottom + 24.0
    );
    for tick in [0.1, 1.0, 10.0, 100.0, 1000.0] {
        svg += &format!(
            "<path d=\"M{0} 28V{bottom}\" stroke=\"#ccc\"/><text x=\"{0}\" y=\"{1}\" text-anchor=\"middle\">{tick}×</text>\n",
            x(tick),
            bottom + 16.0
        );
    }
    for (index, total) in totals.iter().enumerate() {
        let (ratio, y) = (total.seconds[1] / total.seconds[0], 46.0 + ROW * index as f64);
        let (from, to, colour) =
            if ratio >= 1.0 { (x(1.0), x(ratio), "#2b6cb0") } else { (x(ratio), x(1.0), "#c53030") };
        svg += &format!(
            "<text x=\"{}\" y=\"{y}\" text-anchor=\"end\">{} · {}</text>",
            LEFT - 10.0,
            total.work,
            total.peer
        );
        svg += &format!(
            "<rect x=\"{from:.1}\" y=\"{}\" width=\"{:.1}\" height=\"14\" fill=\"{colour}\"/>",
            y - 11.0,
            to - from
        );
        svg += &format!("<text x=\"{:.1}\" y=\"{y}\">{ratio:.1}×</text>\n", to + 5.0);
    }
    svg + "</svg>\n"
}
