//! Hopcroft's refinement for partial transition functions, in O(m log n).

use succinct_core::kernel::{Graph, Table};

use super::partition::Partition;

/// The coarsest stable refinement of `block_of`. Edges into states that are not `alive` count as missing.
pub(crate) fn refine(graph: &Graph, alive: &[bool], block_of: &[u32]) -> Vec<u32> {
    let edges = graph.triples().filter(|(_, _, target)| alive[target.index()]);
    let incoming = edges.map(|(p, class, q)| (q.index(), (class.index() as u32, p.index() as u32)));
    let incoming = Table::group(graph.len(), incoming);
    let mut partition = Partition::new(block_of);
    let mut sources: Vec<Vec<u32>> = vec![Vec::new(); graph.classes()];
    let mut classes = Vec::new();
    // With missing transitions every first block must serve as a splitter. After that, only the smaller
    // half of a split has to, and it is the one that gets a new number.
    let mut waiting: Vec<usize> = (0..partition.len()).collect();
    while let Some(splitter) = waiting.pop() {
        for &state in partition.members(splitter) {
            for &(class, source) in incoming.row(state as usize) {
                if sources[class as usize].is_empty() {
                    classes.push(class as usize);
                }
                sources[class as usize].push(source);
            }
        }
        let known = partition.len();
        for class in classes.drain(..) {
            for source in sources[class].drain(..) {
                partition.mark(source);
            }
            partition.split();
        }
        waiting.extend(known..partition.len());
    }
    partition.into_blocks()
}
