//! Files of each format version, which every later release must open whole. Never edit the fixtures.

use succinct_automata::prelude::*;

use crate::{parse, path};

#[test]
fn format_1_opens_with_its_proofs() {
    let fixture = |name: String| std::fs::read(path("data/format-1").join(name)).unwrap();
    let input = parse(fixture("input.mata".into()));
    for &kind in Kind::ALL {
        let (result, report) = (
            parse(fixture(format!("{kind}.json"))),
            Report::from_json(&fixture(format!("{kind}.report.json"))).unwrap(),
        );
        assert_eq!((result.kind(), report.kind()), (kind, kind));
        assert_eq!(check(&input, &result, &report, &mut Budget::default()).unwrap(), Verdict::Holds);
    }
    for (name, original) in [("bits.json", "bits.mata"), ("tracks.json", "tracks.txt")] {
        let original = parse(crate::dialects::content(original));
        let format = if name == "bits.json" { Format::Mata } else { Format::Walnut };
        assert_eq!(crate::text(&parse(fixture(name.into())), format), crate::text(&original, format));
    }
}
