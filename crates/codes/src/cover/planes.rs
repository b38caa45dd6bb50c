//! An array stored word by word, in bundles of [`LANES`] words that lie side by side.

use std::slice::{ChunksExact, ChunksExactMut};

use super::layout::Layout;
use crate::frame::symbol_below;
use crate::kernel::{Block, LANES, Symbol};

/// Symbol j of word s is lane s mod 32 of block ⌊s / 32⌋·length + j. Lanes past the last word hold
/// zeros, which are valid words.
#[derive(Clone)]
pub(crate) struct Planes<S> {
    layout: Layout,
    q: u32,
    words: usize,
    length: usize,
    symbols: Vec<Block<S>>,
    /// Masks for the erased symbols. Empty while none is marked, which spares error-only trials.
    erased: Vec<Block<S>>,
}

impl<S: Symbol> Planes<S> {
    pub(super) fn new(layout: Layout, q: u32, words: usize, length: usize) -> Self {
        let symbols = vec![Block::default(); words.div_ceil(LANES) * length];
        Self { layout, q, words, length, symbols, erased: Vec::new() }
    }

    pub(super) fn bundles(&self) -> ChunksExact<'_, Block<S>> {
        self.symbols.chunks_exact(self.length)
    }

    pub(super) fn bundles_mut(&mut self) -> ChunksExactMut<'_, Block<S>> {
        self.symbols.chunks_exact_mut(self.length)
    }

    /// All blocks of symbols, and all masks or none.
    pub(super) fn blocks_mut(&mut self) -> (&mut [Block<S>], &mut [Block<S>]) {
        (&mut self.symbols, &mut self.erased)
    }

    pub(super) fn clear_marks(&mut self) {
        self.erased.clear();
    }

    #[inline(always)]
    fn block_index(&self, word: usize, position: usize) -> usize {
        word / LANES * self.length + position
    }

    #[inline]
    pub(super) fn symbol(&self, word: usize, position: usize) -> Option<u16> {
        let (block, lane) = (self.block_index(word, position), word % LANES);
        let is_erased = self.erased.get(block).is_some_and(|mask| mask.0[lane] != S::default());
        (!is_erased).then(|| self.symbols[block].0[lane].into())
    }

    pub(super) fn set_symbol(&mut self, word: usize, position: usize, symbol: Option<u16>) {
        if symbol.is_none() {
            self.allow_marks();
        }
        let (block, lane) = (self.block_index(word, position), word % LANES);
        self.symbols[block].0[lane] = S::truncate(symbol.unwrap_or(0));
        if let Some(mask) = self.erased.get_mut(block) {
            mask.0[lane] = if symbol.is_none() { S::ALL_ONES } else { S::default() };
        }
    }

    fn allow_marks(&mut self) {
        self.erased.resize(self.symbols.len(), Block::default());
    }

    /// The lanes of a bundle that hold words.
    fn live_lanes(&self, bundle: usize) -> usize {
        (self.words - bundle * LANES).min(LANES)
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> Option<u16> {
        self.symbol(self.layout.word_at(row, column), column)
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, cell: Option<u16>) {
        self.set_symbol(self.layout.word_at(row, column), column, cell);
    }

    pub(crate) fn copy_from(&mut self, source: &Self) {
        (self.layout, self.q, self.words, self.length) =
            (source.layout, source.q, source.words, source.length);
        self.symbols.clone_from(&source.symbols);
        self.erased.clone_from(&source.erased);
    }

    pub(crate) fn randomize(&mut self, source: &mut impl FnMut() -> u64) {
        self.clear_marks();
        for bundle in 0..self.words.div_ceil(LANES) {
            let live = self.live_lanes(bundle);
            for block in &mut self.symbols[bundle * self.length..][..self.length] {
                *block = random_block(self.q, live, source);
            }
        }
    }

    pub(crate) fn randomize_column(&mut self, column: usize, source: &mut impl FnMut() -> u64) {
        for bundle in 0..self.words.div_ceil(LANES) {
            self.symbols[bundle * self.length + column] =
                random_block(self.q, self.live_lanes(bundle), source);
        }
    }

    pub(crate) fn randomize_row(&mut self, row: usize, source: &mut impl FnMut() -> u64) {
        let (q, length, symbols) = (self.q, self.length, &mut self.symbols[..]);
        let mut drawn = Block::default();
        self.layout.walk_row(row, length, |word, column| {
            if column.is_multiple_of(LANES) {
                drawn = random_block(q, (length - column).min(LANES), source);
            }
            symbols[word / LANES * length + column].0[word % LANES] = drawn.0[column % LANES];
        });
    }

    pub(crate) fn erase_column(&mut self, column: usize) {
        self.allow_marks();
        for bundle in 0..self.words.div_ceil(LANES) {
            self.symbols[bundle * self.length + column] = Block::default();
            self.erased[bundle * self.length + column] = first_lanes(self.live_lanes(bundle));
        }
    }

    pub(crate) fn erase_row(&mut self, row: usize) {
        self.allow_marks();
        let (length, symbols, erased) = (self.length, &mut self.symbols[..], &mut self.erased[..]);
        self.layout.walk_row(row, length, |word, column| {
            let (block, lane) = (word / LANES * length + column, word % LANES);
            symbols[block].0[lane] = S::default();
            erased[block].0[lane] = S::ALL_ONES;
        });
    }
}

#[inline(always)]
fn first_lanes<S: Symbol>(live: usize) -> Block<S> {
    Block(std::array::from_fn(|lane| if (lane as u8) < live as u8 { S::ALL_ONES } else { S::default() }))
}

/// Uniform symbols in the first `live` lanes. Binary fields cut several from each random word.
#[inline(always)]
fn random_block<S: Symbol>(q: u32, live: usize, source: &mut impl FnMut() -> u64) -> Block<S> {
    let mut block = Block::default();
    if !q.is_power_of_two() {
        block.0[..live].fill_with(|| S::truncate(symbol_below(q, source())));
        return block;
    }
    let per_word = (64 / S::BITS) as usize;
    for first in (0..LANES).step_by(per_word) {
        let random = if first < live { source() } else { 0 };
        for offset in 0..per_word {
            block.0[first + offset] = S::truncate((random >> (offset as u32 * S::BITS)) as u16);
        }
    }
    let (keep, largest) = (first_lanes::<S>(live), S::truncate((q - 1) as u16));
    Block(std::array::from_fn(|lane| block.0[lane] & keep.0[lane] & largest))
}

impl<S: Symbol> PartialEq for Planes<S> {
    fn eq(&self, other: &Self) -> bool {
        let is_clear = |masks: &[Block<S>]| masks.iter().all(|mask| *mask == Block::default());
        self.symbols == other.symbols
            && (self.erased == other.erased || is_clear(&self.erased) && is_clear(&other.erased))
    }
}

impl<S: Symbol> Eq for Planes<S> {}
