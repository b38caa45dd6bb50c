//! Decoding a strip beyond half its distance, by linear algebra over GF(2).
//!
//! Locators lie in the subfield GF(2^n_l) while syndromes lie in GF(2^n). So each syndrome is n binary
//! equations, but an unknown locator, or an erased row, is only n_l unknown bits.

use super::bits;
use super::checks::Checks;
use super::dependencies::Dependencies;
use super::erasures::ErasedLines;
use super::field::{BigField, Element};
use super::gabidulin::compose;
use super::located::Located;

/// The budget for one strip, where a system costs (unknown bits)² × (64-bit words in a row).
const MAX_WORK: usize = 1 << 35;

#[derive(Default)]
pub(super) struct JointDecoder<const W: usize> {
    located: Located<W>,
    lines: ErasedLines,
    system: Dependencies,
    work_left: usize,
    /// The unknown bits, as (row, column).
    cells: Vec<(usize, usize)>,
    subspace: Vec<Element<W>>,
    images: Vec<Element<W>>,
    span: Vec<Element<W>>,
    composed: Vec<Element<W>>,
}

enum Solution {
    Unique,
    /// Several fit, or the system is past the budget.
    Unknown,
    /// None fits, so the word has errors.
    Impossible,
}

impl<const W: usize> JointDecoder<W> {
    /// Leaves the word as it was on failure.
    pub(super) fn decode(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        word: &mut [Element<W>],
        erased: &[Element<W>],
    ) -> bool {
        self.work_left = MAX_WORK;
        self.lines.cover_with_columns(erased, |mask| bits::count(mask) == field.degree());
        if self.lines.columns.len() > checks.count {
            return false;
        }
        self.located.start(field, checks, word, &self.lines.columns);
        self.cells.clear();
        self.cells.extend(
            self.located.free_columns.iter().flat_map(|&b| bits::ones(&erased[b]).map(move |row| (row, b))),
        );
        match self.fill_cells(field, checks, word) {
            Solution::Unique => true,
            Solution::Unknown => false,
            Solution::Impossible => self.decode_errors(field, checks, word, erased),
        }
    }

    fn decode_errors(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        word: &mut [Element<W>],
        erased: &[Element<W>],
    ) -> bool {
        // A column costs as many equations as μ rows, so it is the cheaper cover for more than μ cells.
        let groups = field.degree() / checks.length;
        let whole_rows = erased
            .iter()
            .fold([u64::MAX; W], |rows, mask| std::array::from_fn(|index| rows[index] & mask[index]));
        let threshold = field.degree().min(bits::count(&whole_rows) + groups + 1);
        self.lines.cover_with_columns(erased, |mask| bits::count(mask) >= threshold);
        let Some(syndromes) = checks.count.checked_sub(self.lines.columns.len()) else { return false };
        self.located.start(field, checks, word, &self.lines.columns);
        // Only ranks that leave more equations than unknowns, so that a solution is evidence.
        let rows = self.lines.rows.len();
        for rank in (0..syndromes).take_while(|rank| (syndromes - rank) * groups > rank + rows) {
            match self.find_span(field, checks, rank) {
                Solution::Unique => {}
                Solution::Unknown => return false,
                Solution::Impossible => continue,
            }
            self.located.moore.subspace_polynomial(field, 0, &mut self.subspace);
            compose(field, &self.span, &mut self.subspace, &mut self.composed);
            if !self.located.add_roots(field, checks, &self.composed, 0, rank) {
                continue;
            }
            self.cells.clear();
            self.cells.extend(
                self.located
                    .free_columns
                    .iter()
                    .flat_map(|&b| self.lines.rows.iter().map(move |&row| (row, b))),
            );
            return matches!(self.fill_cells(field, checks, word), Solution::Unique);
        }
        false
    }

    /// Prepares a system whose last vector is the right-hand side. False if it is past the budget.
    fn set_up(&mut self, unknowns: usize, equations: usize) -> bool {
        let work = (unknowns * unknowns).saturating_mul(equations * W + unknowns / 64);
        let Some(left) = self.work_left.checked_sub(work) else { return false };
        self.work_left = left;
        self.system.reset(unknowns + 1, equations * W);
        true
    }

    /// Looks for a monic Λ of degree `rank` over the subfield that vanishes on the errors' locators:
    /// Σ_i Λ_i^\[j\]·s_(j+i) = Σ_rows x^row·w_row^\[j\], where each w is one more unknown of the subfield.
    fn find_span(&mut self, field: &BigField<W>, checks: &Checks<W>, rank: usize) -> Solution {
        let (size, rows, equations) =
            (checks.length, self.lines.rows.len(), self.located.rest().len() - rank);
        let unknowns = (rows + rank) * size;
        if !self.set_up(unknowns, equations) {
            return Solution::Unknown;
        }
        let syndromes = self.located.rest();
        for unknown in 0..unknowns {
            let (element, b) = (unknown / size, unknown % size);
            for (j, entry) in self.system.vector_mut(unknown).as_chunks_mut().0.iter_mut().enumerate() {
                let factor = if element < rows {
                    bits::single(self.lines.rows[element])
                } else {
                    syndromes[j + element - rows]
                };
                *entry = field.mul(&checks.row(j)[b], &factor);
            }
        }
        self.system.vector_mut(unknowns).copy_from_slice(syndromes[rank..].as_flattened());
        let Some((_, set)) = self.system.find().next_back().filter(|&(index, _)| index == unknowns) else {
            return Solution::Impossible;
        };
        self.span.clear();
        self.span.resize(rank, [0; W]);
        for bit in
            bits::ones(set).filter(|&bit| bit < unknowns).filter_map(|bit| bit.checked_sub(rows * size))
        {
            self.span[bit / size] = bits::sum(self.span[bit / size], checks.row(0)[bit % size]);
        }
        self.span.push(BigField::one());
        Solution::Unique
    }

    /// Solves the remaining syndromes for the bits in `cells`, and then finishes the word.
    fn fill_cells(&mut self, field: &BigField<W>, checks: &Checks<W>, word: &mut [Element<W>]) -> Solution {
        let (unknowns, equations) = (self.cells.len(), self.located.rest().len());
        if unknowns > equations * field.degree() || !self.set_up(unknowns, equations) {
            return Solution::Unknown;
        }
        let mut current_column = None;
        for (unknown, &(row, b)) in self.cells.iter().enumerate() {
            if current_column.is_none() {
                self.located.moore.subspace_polynomial(field, 0, &mut self.subspace);
            }
            if current_column.replace(b) != Some(b) {
                self.images.clear();
                self.images
                    .extend(field.conjugates(checks.evaluate(field, &self.subspace, b, 0)).take(equations));
            }
            let value = bits::single(row);
            for (entry, image) in
                self.system.vector_mut(unknown).as_chunks_mut().0.iter_mut().zip(&self.images)
            {
                *entry = field.mul(image, &value);
            }
        }
        self.system.vector_mut(unknowns).copy_from_slice(self.located.rest().as_flattened());
        match self.system.find().next() {
            None => Solution::Impossible,
            Some((index, _)) if index < unknowns => Solution::Unknown,
            Some((_, set)) => {
                for &(row, b) in bits::ones(set).filter_map(|unknown| self.cells.get(unknown)) {
                    bits::flip(&mut word[b], row);
                }
                self.located.correct(field, checks, word, unknowns > 0);
                Solution::Unique
            }
        }
    }
}
