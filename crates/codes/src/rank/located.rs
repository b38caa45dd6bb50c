//! The faults of a word whose locators are known.
//!
//! A fault of rank one adds a *value* a to a set of columns. Its *locator* is the sum of those columns'
//! check elements h_b, and it adds a·locator^\[j\] to syndrome j.

use super::bits;
use super::checks::Checks;
use super::dependencies::Dependencies;
use super::field::{BigField, Element};
use super::moore::Moore;

/// A word's syndromes, with the faults whose locators are known taken out.
#[derive(Default)]
pub(super) struct Located<const W: usize> {
    pub(super) moore: Moore<W>,
    /// Eliminated by `moore`.
    syndromes: Vec<Element<W>>,
    /// The set of columns of each known locator.
    supports: Vec<[u64; W]>,
    /// What remains of the columns once each locator has claimed one. Their check elements and the
    /// known locators together are a basis.
    pub(super) free_columns: Vec<usize>,
    roots: Dependencies,
}

impl<const W: usize> Located<W> {
    /// There must be no more erased columns than checks.
    pub(super) fn start(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        word: &[Element<W>],
        erased_columns: &[usize],
    ) {
        self.syndromes.clear();
        self.syndromes.extend((0..checks.count).map(|j| checks.syndrome(field, word, j)));
        self.moore.reset(checks.count);
        self.supports.clear();
        self.free_columns.clear();
        self.free_columns.extend((0..checks.length).filter(|b| !erased_columns.contains(b)));
        for &b in erased_columns {
            self.moore.push(field, checks.row(0)[b]);
            self.supports.push(bits::single(b));
        }
        self.moore.eliminate(field, &mut self.syndromes, 0);
    }

    /// The syndromes of the faults that are still unknown.
    pub(super) fn rest(&self) -> &[Element<W>] {
        &self.syndromes[self.moore.size()..]
    }

    pub(super) fn is_complete(&self) -> bool {
        bits::is_zero(self.rest().as_flattened())
    }

    /// Adds the locators whose twists are roots of `polynomial`, if just `expected` are new.
    pub(super) fn add_roots(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        polynomial: &[Element<W>],
        twist: usize,
        expected: usize,
    ) -> bool {
        self.roots.reset(self.free_columns.len(), W);
        for (index, &b) in self.free_columns.iter().enumerate() {
            self.roots.vector_mut(index).copy_from_slice(&checks.evaluate(field, polynomial, b, twist));
        }
        let (roots, known) = (self.roots.find(), self.moore.size());
        if roots.len() != expected {
            return false;
        }
        // From the top down, so that removing a claimed column moves none that is still needed.
        for (claimed, set) in roots.rev() {
            let (mut support, mut locator) = ([0; W], [0; W]);
            for b in bits::ones(set).map(|index| self.free_columns[index]) {
                bits::flip(&mut support, b);
                locator = bits::sum(locator, checks.row(0)[b]);
            }
            self.moore.push(field, locator);
            self.supports.push(support);
            self.free_columns.remove(claimed);
        }
        self.moore.eliminate(field, &mut self.syndromes, known);
        true
    }

    /// Solves for the values and adds them in, once the word has no faults but the located ones.
    pub(super) fn correct(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        word: &mut [Element<W>],
        word_changed: bool,
    ) {
        let values = &mut self.syndromes[..self.moore.size()];
        if word_changed {
            for (j, syndrome) in values.iter_mut().enumerate() {
                *syndrome = checks.syndrome(field, word, j);
            }
            self.moore.eliminate(field, values, 0);
        }
        self.moore.solve(field, checks.length, values);
        for (value, support) in values.iter().zip(&self.supports) {
            for b in bits::ones(support) {
                word[b] = bits::sum(word[b], *value);
            }
        }
    }
}
