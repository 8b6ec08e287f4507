//! Circles among the entries of each folder. A folder counts as one entry of its parent.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::PathBuf;

/// A file, and one that it imports from.
pub type Import = (PathBuf, PathBuf);

/// For each entry, the entries beside it that it imports from, with one import that shows it.
type Graph<'a> = BTreeMap<PathBuf, BTreeMap<PathBuf, &'a Import>>;

/// Circles that together have every entry that lies on any.
pub fn find(imports: &BTreeSet<Import>) -> Vec<Vec<Import>> {
    let mut graph = Graph::new();
    for import @ (from, to) in imports.iter().filter(|(from, to)| from != to) {
        let shared = from.iter().zip(to).take_while(|(ours, theirs)| ours == theirs).count();
        let [source, target] = [from, to].map(|file| PathBuf::from_iter(file.iter().take(shared + 1)));
        graph.entry(source).or_default().entry(target).or_insert(import);
    }
    let mut shown = BTreeSet::new();
    let mut circles = Vec::new();
    for entry in graph.keys() {
        if !shown.contains(entry)
            && let Some(circle) = shortest_circle(&graph, entry)
        {
            shown.extend(circle.iter().copied());
            circles.push(circle.windows(2).map(|pair| graph[pair[0]][pair[1]].clone()).collect());
        }
    }
    circles
}

/// The entries on the way from one back to itself.
fn shortest_circle<'a>(graph: &'a Graph, start: &'a PathBuf) -> Option<Vec<&'a PathBuf>> {
    let mut ways = VecDeque::from([vec![start]]);
    let mut seen = BTreeSet::new();
    while let Some(way) = ways.pop_front() {
        for next in graph.get(*way.last()?).into_iter().flat_map(BTreeMap::keys) {
            let longer = [&way[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                ways.push_back(longer);
            }
        }
    }
    None
}
