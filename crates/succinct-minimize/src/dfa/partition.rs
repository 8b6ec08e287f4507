//! A partition that is refined by marking elements and splitting them off.

pub(crate) struct Partition {
    /// The elements, each block together and its marked ones first.
    elements: Vec<u32>,
    /// For each element, its block and its position in `elements`.
    places: Vec<(u32, u32)>,
    blocks: Vec<Span>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Partition {
    /// Element `i` starts in block `block_of[i]`. Blocks are numbered without gaps.
    pub(crate) fn new(block_of: &[u32]) -> Self {
        let mut blocks = vec![Span::default(); block_of.iter().max().map_or(0, |&last| last as usize + 1)];
        for &block in block_of {
            blocks[block as usize].end += 1;
        }
        let mut start = 0;
        for span in &mut blocks {
            let size = span.end;
            *span = Span { start, unmarked: start, end: start };
            start += size;
        }
        let mut elements = vec![0; block_of.len()];
        let place = |(element, &block): (u32, &u32)| {
            let span = &mut blocks[block as usize];
            elements[span.end as usize] = element;
            span.end += 1;
            (block, span.end - 1)
        };
        let places = (0..).zip(block_of).map(place).collect();
        Self { elements, places, blocks, touched: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn block_of(&self, element: usize) -> u32 {
        self.places[element].0
    }

    pub(crate) fn members(&self, block: usize) -> &[u32] {
        let span = self.blocks[block];
        &self.elements[span.start as usize..span.end as usize]
    }

    #[inline]
    pub(crate) fn mark(&mut self, element: u32) {
        let (block, position) = self.places[element as usize];
        let span = &mut self.blocks[block as usize];
        if position < span.unmarked || span.end - span.start == 1 {
            return;
        }
        if span.unmarked == span.start {
            self.touched.push(block);
        }
        let other = self.elements[span.unmarked as usize];
        self.elements.swap(position as usize, span.unmarked as usize);
        self.places[other as usize].1 = position;
        self.places[element as usize].1 = span.unmarked;
        span.unmarked += 1;
    }

    /// Parts the marked from the unmarked in each block. The smaller part becomes a new block, so an
    /// element changes its block at most log n times.
    pub(crate) fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let Span { start, unmarked, end } = self.blocks[block as usize];
            let span = |start, end| Span { start, unmarked: start, end };
            if unmarked == end {
                self.blocks[block as usize] = span(start, end);
                continue;
            }
            let marked = span(start, unmarked);
            let rest = span(unmarked, end);
            let (small, large) =
                if unmarked - start <= end - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[block as usize] = large;
            for &element in &self.elements[small.start as usize..small.end as usize] {
                self.places[element as usize].0 = self.blocks.len() as u32;
            }
            self.blocks.push(small);
        }
    }

    pub(crate) fn into_blocks(self) -> Vec<u32> {
        self.places.into_iter().map(|(block, _)| block).collect()
    }
}
