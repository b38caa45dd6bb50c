//! Gabidulin decoding of rank errors with row and column erasures.
//!
//! In the terms of `located.rs`, an erased column is a fault whose locator is known, and an erased row
//! one whose value is known. The decoder takes both out of the syndromes, finds the errors' locators
//! from what is left, and then solves for the rows and the values.

use super::bits;
use super::checks::Checks;
use super::dependencies::Dependencies;
use super::erasures::ErasedLines;
use super::field::{BigField, Element};
use super::key_equation::KeyEquation;
use super::located::Located;
use super::moore::Moore;

/// The bounded-distance decoder.
#[derive(Default)]
pub(super) struct Gabidulin<const W: usize> {
    located: Located<W>,
    /// The erased rows and their values x^row. Neighbouring strips mostly share them.
    rows: Vec<usize>,
    row_values: Moore<W>,
    transposed: Vec<Element<W>>,
    key_equation: KeyEquation<W>,
    subspace: Vec<Element<W>>,
    composed: Vec<Element<W>>,
    row_bits: Dependencies,
}

impl<const W: usize> Gabidulin<W> {
    /// Succeeds if 2·(error rank) + (erased lines) ≤ checks, and leaves the word as it was on failure.
    /// One decoder must always be given the same `checks`.
    pub(super) fn decode(
        &mut self,
        field: &BigField<W>,
        checks: &Checks<W>,
        word: &mut [Element<W>],
        erased: &ErasedLines,
    ) -> bool {
        if erased.len() > checks.count {
            return false;
        }
        self.located.start(field, checks, word, &erased.columns);
        let mut rows_changed = false;
        if !self.located.is_complete() {
            self.set_rows(field, checks, &erased.rows);
            if !self.only_rows_remain(field) && !self.locate_errors(field, checks) {
                return false;
            }
            rows_changed = !self.located.is_complete();
            if rows_changed && !self.fill_rows(field, checks, word) {
                return false;
            }
        }
        self.located.correct(field, checks, word, rows_changed);
        true
    }

    fn set_rows(&mut self, field: &BigField<W>, checks: &Checks<W>, rows: &[usize]) {
        if self.rows != rows {
            rows.clone_into(&mut self.rows);
            self.row_values.reset(checks.count);
            rows.iter().for_each(|&row| self.row_values.push(field, bits::single(row)));
        }
    }

    /// Reversing the N syndromes and raising term j to \[j\] swaps the roles of values and locators:
    /// the result is Σ locator^\[N−1\]·value^\[j\]. In that form the rows can be taken out too.
    fn only_rows_remain(&mut self, field: &BigField<W>) -> bool {
        self.transposed.clear();
        self.transposed
            .extend(self.located.rest().iter().rev().enumerate().map(|(j, &term)| field.frobenius(term, j)));
        self.row_values.eliminate(field, &mut self.transposed, 0);
        bits::is_zero(self.transposed[self.rows.len()..].as_flattened())
    }

    fn locate_errors(&mut self, field: &BigField<W>, checks: &Checks<W>) -> bool {
        let twist = self.transposed.len() - 1;
        let Some(span) = self.key_equation.solve(field, &self.transposed[self.rows.len()..]) else {
            return false;
        };
        // Taking out the erased columns mapped every locator through their subspace polynomial.
        self.located.moore.subspace_polynomial(field, twist, &mut self.subspace);
        compose(field, span, &mut self.subspace, &mut self.composed);
        self.located.add_roots(field, checks, &self.composed, twist, span.len() - 1)
            && (self.located.is_complete() || self.only_rows_remain(field))
    }

    /// Solves for each row's locator, and finds the columns whose check elements add up to it.
    fn fill_rows(&mut self, field: &BigField<W>, checks: &Checks<W>, word: &mut [Element<W>]) -> bool {
        let (twist, columns) = (self.transposed.len() - 1, &self.located.free_columns);
        self.row_values.solve(field, field.degree(), &mut self.transposed);
        self.located.moore.subspace_polynomial(field, twist, &mut self.subspace);
        self.row_bits.reset(columns.len() + self.rows.len(), W);
        let images = columns.iter().map(|&b| checks.evaluate(field, &self.subspace, b, twist));
        for (index, element) in images.chain(self.transposed[..self.rows.len()].iter().copied()).enumerate() {
            self.row_bits.vector_mut(index).copy_from_slice(&element);
        }
        let solutions = self.row_bits.find();
        if solutions.len() < self.rows.len() {
            return false;
        }
        for (&row, (_, set)) in self.rows.iter().zip(solutions) {
            for &b in bits::ones(set).filter_map(|index| columns.get(index)) {
                bits::flip(&mut word[b], row);
            }
        }
        true
    }
}

/// `outer`(`inner`(y)) for linearized polynomials, where `inner` is monic and gets used up.
pub(super) fn compose<const W: usize>(
    field: &BigField<W>,
    outer: &[Element<W>],
    inner: &mut [Element<W>],
    result: &mut Vec<Element<W>>,
) {
    let degree = inner.len() - 1;
    result.clear();
    result.resize(degree, [0; W]);
    result.extend(outer);
    for (i, coefficient) in outer.iter().enumerate() {
        for (sum, term) in result[i..].iter_mut().zip(&mut inner[..degree]) {
            *sum = bits::sum(*sum, field.mul(coefficient, term));
            *term = field.square(term);
        }
    }
}
