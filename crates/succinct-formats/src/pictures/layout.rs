//! Where the nodes, edges and labels of a picture go.
//!
//! Nodes stand in columns by their distance from the start, with a column of labels between each two. An edge has a
//! slot in each column that it passes. Slots move towards their neighbours, as far as those beside them leave room.
//! General layout engines rank by longest paths instead, which makes an automaton several times as wide.

use std::ops::{Add, Mul, Sub};

use super::{Label, Picture, Shape};

/// The width of a character of the monospaced font, the height of a line, and that of a loop with one line on it.
const CHAR: f64 = 8.5;
pub(super) const LINE: f64 = 16.0;
pub(super) const LOOP: f64 = 46.0;
/// The room between two slots of a column, and the least and the most between two columns.
const SPACING: f64 = 10.0;
const GAP: [f64; 2] = [22.0, 90.0];
/// The width of a column that an edge may cross at a slant, without running into what is beside it.
const NARROW: f64 = 60.0;
/// The sweeps that may change the order within a column, and those that then only straighten the edges.
const ORDERING_SWEEPS: usize = 12;
const STRAIGHTENING_SWEEPS: usize = 30;

/// In pixels. `y` runs downwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

pub(super) fn width(text: &str) -> f64 {
    CHAR * text.chars().map(|c| if c >= '\u{2e80}' { 2.0 } else { 1.0 }).sum::<f64>()
}

pub(super) fn size(label: &Label) -> Point {
    let widest = label.lines.iter().map(|line| width(line)).fold(0.0, f64::max);
    Point::new(widest + 4.0, LINE * label.lines.len() as f64)
}

pub(super) fn radius(shape: Shape, label: &str) -> f64 {
    match shape {
        Shape::Start => 1.0,
        Shape::Conjunction => 7.0,
        Shape::Operator => (width(label) / 2.0 + 4.0).max(10.0),
        Shape::State | Shape::Accepting => (width(label) / 2.0 + 9.0).max(19.0),
    }
}

/// An edge between two different nodes.
pub(super) struct Route {
    pub(super) edge: usize,
    /// The centre of its label.
    pub(super) middle: Point,
    /// Its start, and then two control points and an end for each cubic piece.
    pub(super) curve: Vec<Point>,
}

pub(super) struct Layout {
    pub(super) centres: Vec<Point>,
    pub(super) routes: Vec<Route>,
}

/// The place of a node, of a label, or of an edge that only passes.
#[derive(Default)]
struct Slot {
    column: usize,
    y: f64,
    width: f64,
    /// The room that it takes above and below `y`.
    above: f64,
    below: f64,
    neighbours: Vec<usize>,
}

/// The first slots are those of the nodes.
struct Grid {
    slots: Vec<Slot>,
    columns: Vec<Vec<usize>>,
}

/// For each node, the edges on a shortest way from a start. A part that none reaches has its own.
fn depths(picture: &Picture) -> Vec<usize> {
    let count = picture.nodes.len();
    let mut order = Vec::from_iter((0..count).filter(|&node| picture.nodes[node].0 == Shape::Start));
    let mut depths = vec![0; count];
    for next in 0..count {
        if next == order.len()
            && let Some(node) = (0..count).find(|node| !order.contains(node))
        {
            depths[node] = 1;
            order.push(node);
        }
        for (source, target, _) in &picture.edges {
            if *source == order[next] && !order.contains(target) {
                depths[*target] = depths[*source] + 1;
                order.push(*target);
            }
        }
    }
    depths
}

impl Grid {
    fn add(&mut self, slot: Slot) -> usize {
        self.columns.resize(self.columns.len().max(slot.column + 1), Vec::new());
        self.columns[slot.column].push(self.slots.len());
        self.slots.push(slot);
        self.slots.len() - 1
    }

    /// The slots of an edge, its ends included. The second has its label.
    fn connect(&mut self, source: usize, target: usize, label: &Label) -> Vec<usize> {
        let [from, to] = [source, target].map(|node| self.slots[node].column);
        let between: Vec<usize> =
            if to < from { (to + 1..from).rev().collect() } else { (from + 1..to.max(from + 2)).collect() };
        let mut path = vec![source];
        for column in between {
            let Point { x: width, y: height } = if path.len() == 1 { size(label) } else { Point::default() };
            path.push(self.add(Slot {
                column,
                width,
                above: height / 2.0,
                below: height / 2.0,
                ..Slot::default()
            }));
        }
        path.push(target);
        for pair in path.windows(2) {
            self.slots[pair[0]].neighbours.push(pair[1]);
            self.slots[pair[1]].neighbours.push(pair[0]);
        }
        path
    }

    /// Moves a column towards its neighbours in the columns that `counts`.
    fn settle(&mut self, column: usize, may_reorder: bool, counts: impl Fn(usize) -> bool) {
        let wish = |slot: usize| {
            let others = self.slots[slot]
                .neighbours
                .iter()
                .map(|&other| &self.slots[other])
                .filter(|other| counts(other.column));
            let heights = Vec::from_iter(others.map(|other| other.y));
            if heights.is_empty() {
                self.slots[slot].y
            } else {
                heights.iter().sum::<f64>() / heights.len() as f64
            }
        };
        let mut wishes = Vec::from_iter(self.columns[column].iter().map(|&slot| (slot, wish(slot))));
        if may_reorder {
            wishes.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        // Slots that would overlap move as one block, to the mean of their wishes.
        let mut offsets = Vec::new();
        let mut blocks: Vec<(f64, usize)> = Vec::new();
        let mut bottom = 0.0;
        for &(slot, wish) in &wishes {
            offsets.push(bottom + self.slots[slot].above);
            bottom += self.slots[slot].above + self.slots[slot].below + SPACING;
            let mut block = (wish - offsets[offsets.len() - 1], 1);
            while let Some((sum, count)) =
                blocks.pop_if(|(sum, count)| *sum / *count as f64 > block.0 / block.1 as f64)
            {
                block = (block.0 + sum, block.1 + count);
            }
            blocks.push(block);
        }
        let shifts =
            blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&(slot, _), offset), shift) in wishes.iter().zip(offsets).zip(shifts) {
            self.slots[slot].y = offset + shift;
        }
        self.columns[column] = wishes.into_iter().map(|(slot, _)| slot).collect();
    }

    fn arrange(&mut self) {
        let count = self.columns.len();
        for sweep in 0..ORDERING_SWEEPS + STRAIGHTENING_SWEEPS {
            let is_forward = sweep % 2 == 0;
            let is_ordering = sweep < ORDERING_SWEEPS;
            for column in (0..count).map(|step| if is_forward { step } else { count - 1 - step }) {
                // At first only the side that has just been settled counts.
                self.settle(column, is_ordering, |other| {
                    sweep > ORDERING_SWEEPS / 2 || (other < column) == is_forward
                });
            }
        }
    }

    /// The left and the right edge of each column. Steep edges get a wider gap.
    fn spans(&self) -> Vec<[f64; 2]> {
        let mut left = 0.0;
        let span = |(column, members): (usize, &Vec<usize>)| {
            let slots = || members.iter().map(|&slot| &self.slots[slot]);
            let right = left + slots().map(|slot| slot.width).fold(0.0, f64::max);
            let onward =
                slots().flat_map(|slot| slot.neighbours.iter().map(move |&other| (slot, &self.slots[other])));
            let rise = onward
                .filter(|(_, other)| other.column > column)
                .map(|(slot, other)| (slot.y - other.y).abs())
                .fold(0.0, f64::max);
            [std::mem::replace(&mut left, right + (rise / 3.0).clamp(GAP[0], GAP[1])), right]
        };
        self.columns.iter().enumerate().map(span).collect()
    }
}

impl Layout {
    pub(super) fn new(picture: &Picture) -> Self {
        let mut grid = Grid { slots: Vec::new(), columns: Vec::new() };
        let radii = Vec::from_iter(picture.nodes.iter().map(|(shape, text)| radius(*shape, text)));
        for (node, (depth, &radius)) in depths(picture).into_iter().zip(&radii).enumerate() {
            let on_loop = picture
                .on_loop(node)
                .map_or(Point::default(), |label| size(label) + Point::new(0.0, LOOP - LINE));
            let width = (2.0 * radius).max(on_loop.x);
            grid.add(Slot {
                column: 2 * depth,
                width,
                above: radius + on_loop.y + SPACING,
                below: radius + SPACING,
                ..Slot::default()
            });
        }
        let edges = picture.edges.iter().enumerate().filter(|(_, edge)| edge.0 != edge.1);
        let paths = Vec::from_iter(
            edges.map(|(edge, (source, target, label))| (edge, grid.connect(*source, *target, label))),
        );
        grid.arrange();
        let spans = grid.spans();
        let centre = |slot: usize| {
            Point::new(spans[grid.slots[slot].column].iter().sum::<f64>() / 2.0, grid.slots[slot].y)
        };
        let route = |(edge, path): (usize, Vec<usize>)| {
            // Where the edge enters and leaves each column on its way. One that turns back does so at its label.
            let mut gates = Vec::new();
            for three in path.windows(3) {
                let [before, own, after] = [0, 1, 2].map(|place| grid.slots[three[place]].column);
                let side =
                    |other: usize| Point::new(spans[own][usize::from(other > own)], grid.slots[three[1]].y);
                let middle = centre(three[1]);
                match spans[own] {
                    [left, right] if right - left < NARROW => {
                        gates.push(Gate { at: middle, is_level: false })
                    }
                    _ => gates
                        .extend([side(before), middle, side(after)].map(|at| Gate { at, is_level: true })),
                }
            }
            let ends = [path[0], path[path.len() - 1]].map(|node| (centre(node), radii[node]));
            Route { edge, middle: centre(path[1]), curve: curve(ends, &gates) }
        };
        Self {
            routes: paths.into_iter().map(route).collect(),
            centres: (0..radii.len()).map(centre).collect(),
        }
    }
}

/// A point that an edge passes.
#[derive(Clone, Copy)]
struct Gate {
    at: Point,
    is_level: bool,
}

/// From the rim of one circle to that of another, smoothly through the gates.
fn curve([from, to]: [(Point, f64); 2], gates: &[Gate]) -> Vec<Point> {
    let rim = |(centre, radius): (Point, f64), gate: Gate| {
        let aim = gate.at - centre;
        Gate { at: centre + aim * (radius / aim.length().max(1.0)), is_level: false }
    };
    let stops = [&[rim(from, gates[0])], gates, &[rim(to, gates[gates.len() - 1])]].concat();
    // The control point beside a stop, on the way to the one before or after it.
    let handle = |own: usize, towards: usize| {
        let Gate { at, is_level } = stops[own];
        let way = stops[towards].at - at;
        let tangent =
            stops[towards].at - stops.get((2 * own).wrapping_sub(towards)).map_or(at, |behind| behind.at);
        at + if is_level {
            Point::new(way.x / 2.0, 0.0)
        } else {
            tangent * (way.length() / 3.0 / tangent.length().max(1.0))
        }
    };
    let pieces =
        (1..stops.len()).flat_map(|next| [handle(next - 1, next), handle(next, next - 1), stops[next].at]);
    [stops[0].at].into_iter().chain(pieces).collect()
}
