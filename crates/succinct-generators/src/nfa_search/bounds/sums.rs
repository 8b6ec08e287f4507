//! Bounds that add up. A rectangle of zeros splits a table into two blocks that no rectangle of ones joins, so each
//! block needs states of its own: as many as a fooling set or an antichain within it shows.

use std::cmp::Reverse;
use std::rc::Rc;

use succinct_core::kernel::{BitMatrix, HashMap, IndexMap, IndexSet, bits, sets};
use succinct_core::{Budget, Stop};

use crate::combinatorics::antichain::{antichain_width, fullest_level, largest_antichain};
use crate::nfa_search::tables::grid::Cell;
use crate::nfa_search::tables::residual_table::ResidualTable;
use crate::nfa_search::tables::word_table::WordTable;
use crate::{Bound, Proof, quotas};

/// Some rows and some columns, as bit sets.
type TableBlock = [Vec<u64>; 2];

/// The rows and columns that show a bound on one block.
#[derive(Default)]
struct Part {
    is_fooling: bool,
    bound: usize,
    lines: [Vec<usize>; 2],
}

fn total(parts: &[Rc<Part>]) -> usize {
    parts.iter().map(|part| part.bound).sum()
}

/// The best bound found on the table, or on blocks of it. `fooling` is a fooling set of `word_table` to start from.
pub(crate) fn best_bound(
    table: &ResidualTable,
    word_table: &WordTable,
    fooling: &[Cell],
    work: u64,
    budget: &mut Budget,
) -> Result<Bound, Stop> {
    budget.enter("seeking antichains");
    let columns = word_table.grid.columns.len();
    let mut rows = BitMatrix::new(0, columns);
    for row in table.rows.iter() {
        rows.push_row(&sets::to_dense(row, columns));
    }
    let in_table = |cell: &Cell| {
        let row = table.rows.iter().position(|row| row == word_table.grid.rows.row(cell.row))?;
        Some(Cell { row, ..*cell })
    };
    let whole = [bits::full(rows.len()), bits::full(columns)];
    let columns = rows.transpose();
    let mut blocks = Blocks {
        lines: [rows, columns],
        fooling: fooling.iter().filter_map(in_table).collect(),
        known: HashMap::default(),
        end: budget.spent() + work,
    };
    let mut best = Vec::new();
    for depth in 0..=quotas::SPLIT_DEPTH {
        let parts = blocks.split(&whole, depth, budget)?;
        if total(&parts) > total(&best) {
            best = parts;
        }
    }

    let bound = |part: &Rc<Part>| {
        let [rows, columns] = part.lines.each_ref().map(|lines| lines.iter().copied());
        let proof = word_table.orient(Proof::new(
            part.bound,
            table.prefixes.select(rows),
            word_table.suffixes.select(columns),
        ));
        if part.is_fooling { Bound::Fooling(proof) } else { Bound::Antichain(proof) }
    };
    Ok(match &best[..] {
        [only] => bound(only),
        parts => Bound::Sum(parts.iter().map(bound).collect()),
    })
}

struct Blocks {
    /// The table by rows, and by columns.
    lines: [BitMatrix; 2],
    fooling: Vec<Cell>,
    known: HashMap<TableBlock, Rc<Part>>,
    /// The work at which to split no more.
    end: u64,
}

impl Blocks {
    /// Rates each split by its two blocks as they stand, and splits the blocks of the best few further.
    fn split(
        &mut self,
        block: &TableBlock,
        depth: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Rc<Part>>, Stop> {
        let mut best = vec![self.part(block, budget)?];
        if depth == 0 || budget.spent() >= self.end {
            return Ok(best);
        }
        let mut rated = Vec::new();
        for halves in self.splits(block, budget)? {
            if budget.spent() < self.end {
                rated.push((
                    self.part(&halves[0], budget)?.bound + self.part(&halves[1], budget)?.bound,
                    halves,
                ));
            }
        }
        rated.sort_by_key(|(bound, _)| Reverse(*bound));
        for (_, [first, second]) in rated.iter().take(quotas::SPLIT_WIDTH) {
            let mut parts =
                [self.split(first, depth - 1, budget)?, self.split(second, depth - 1, budget)?].concat();
            parts.retain(|part| part.bound > 0);
            if total(&parts) > total(&best) {
                best = parts;
            }
        }
        Ok(best)
    }

    /// For each line, the largest rectangle of zeros with all the zeros of that line, and the blocks beside it.
    fn splits(&self, block: &TableBlock, budget: &mut Budget) -> Result<IndexSet<[TableBlock; 2]>, Stop> {
        let mut splits = IndexSet::default();
        for (side, lines) in self.lines.iter().enumerate() {
            for line in bits::ones(&block[side]) {
                budget.spend(300 + bits::count(&block[side]) * (2 + lines.width()))?;
                let mut zeros = block[1 - side].clone();
                bits::subtract(&mut zeros, lines.row(line));
                let alike =
                    bits::ones(&block[side]).filter(|&other| !bits::intersects(lines.row(other), &zeros));
                let alike = bits::collect(lines.len(), alike);
                let mut halves = [block.clone(), block.clone()];
                bits::subtract(&mut halves[side][1 - side], &zeros);
                bits::subtract(&mut halves[1 - side][side], &alike);
                halves[side][side] = alike;
                halves[1 - side][1 - side] = zeros;
                if halves.iter().flatten().all(|lines| !bits::is_empty(lines)) {
                    splits.insert(halves);
                }
            }
        }
        Ok(splits)
    }

    /// The better of a fooling set and an antichain on one block.
    fn part(&mut self, block: &TableBlock, budget: &mut Budget) -> Result<Rc<Part>, Stop> {
        budget.spend(100)?;
        if let Some(part) = self.known.get(block) {
            return Ok(part.clone());
        }
        let mut best = self.fooling_set(block, budget)?;
        for side in [0, 1] {
            if antichain_width(bits::count(&block[side])) > best.bound {
                best = Some(self.antichain(block, side, budget)?)
                    .filter(|part| part.bound > best.bound)
                    .unwrap_or(best);
            }
        }
        Ok(self.known.entry(block.clone()).or_insert(Rc::new(best)).clone())
    }

    /// The known fooling set as far as it lies in the block, then cells of thin rows and columns.
    fn fooling_set(&self, [rows, columns]: &TableBlock, budget: &mut Budget) -> Result<Part, Stop> {
        let table = &self.lines[0];
        let is_within = |cell: &Cell| bits::contains(rows, cell.row) && bits::contains(columns, cell.column);
        let mut chosen: Vec<Cell> = self.fooling.iter().copied().filter(is_within).collect();
        let mut order: Vec<usize> = bits::ones(rows).collect();
        order.sort_by_cached_key(|&row| bits::count_common(table.row(row), columns));
        let mut free = columns.clone();
        for row in order {
            budget.spend(60 + chosen.len() * (3 + table.width()))?;
            free.copy_from_slice(columns);
            bits::intersect(&mut free, table.row(row));
            for cell in chosen.iter().filter(|cell| table.get(row, cell.column)) {
                bits::subtract(&mut free, table.row(cell.row));
            }
            let thinnest =
                bits::ones(&free).min_by_key(|&column| bits::count_common(self.lines[1].row(column), rows));
            chosen.extend(thinnest.map(|column| Cell { row, column }));
        }
        let lines =
            [chosen.iter().map(|cell| cell.row).collect(), chosen.iter().map(|cell| cell.column).collect()];
        Ok(Part { is_fooling: true, bound: chosen.len(), lines })
    }

    /// A largest antichain of the block's rows (side 0) or columns.
    fn antichain(&self, block: &TableBlock, side: usize, budget: &mut Budget) -> Result<Part, Stop> {
        let mut first_with = IndexMap::default();
        for line in bits::ones(&block[side]) {
            budget.spend(150 + 4 * block[1 - side].len())?;
            let mut within = block[1 - side].clone();
            bits::intersect(&mut within, self.lines[side].row(line));
            first_with.entry(within).or_insert(line);
        }
        let mut distinct = BitMatrix::new(0, self.lines[side].columns());
        for line in first_with.keys() {
            distinct.push_row(line);
        }
        let all = Vec::from_iter(0..distinct.len());
        let mut chosen = fullest_level(&distinct, &all);
        if antichain_width(all.len()) > antichain_width(chosen.len()) {
            chosen = budget
                .attempt(quotas::SLICE, |budget| largest_antichain(&distinct, &all, budget))?
                .unwrap_or(chosen);
        }
        let mut part = Part { bound: antichain_width(chosen.len()), ..Part::default() };
        part.lines[side] = chosen.into_iter().map(|index| first_with[index]).collect();
        part.lines[1 - side] = bits::ones(&block[1 - side]).collect();
        Ok(part)
    }
}
