//! Constant matrices, applied to a whole bundle of words at once.

use std::ops::Range;

use crate::field::Field;
use crate::kernel::Lanes;

pub(super) struct Matrix {
    columns: usize,
    entries: Vec<u16>,
}

impl Matrix {
    pub(super) fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> u16) -> Self {
        let entry = &entry;
        Self {
            columns,
            entries: (0..rows).flat_map(|row| (0..columns).map(move |column| entry(row, column))).collect(),
        }
    }

    /// Entry (b, i) is `points[b]` to the power i.
    pub(super) fn powers(field: &Field, points: &[u16], count: usize) -> Self {
        Self::from_fn(points.len(), count, |b, i| field.pow(points[b], i))
    }

    /// The inverse of the square matrix of [`powers`](Self::powers). Column b holds the coefficients
    /// of the Lagrange polynomial of point b.
    pub(super) fn interpolation(field: &Field, points: &[u16]) -> Self {
        let size = points.len();
        let mut vanishing = vec![1];
        for &point in points {
            vanishing.insert(0, 0);
            for i in 1..vanishing.len() {
                vanishing[i - 1] = field.sub(vanishing[i - 1], field.mul(point, vanishing[i]));
            }
        }
        let mut entries = vec![0; size * size];
        for (b, (&point, weight)) in points.iter().zip(lagrange_weights(field, points)).enumerate() {
            // Synthetic division of the vanishing polynomial by x − point.
            let mut coefficient = 0;
            for i in (0..size).rev() {
                coefficient = field.add(vanishing[i + 1], field.mul(coefficient, point));
                entries[i * size + b] = field.mul(coefficient, weight);
            }
        }
        Self { columns: size, entries }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[u16] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// One row times `inputs`, which may be fewer than the columns.
    #[inline(always)]
    pub(super) fn dot<L: Lanes>(&self, lanes: &L, row: usize, inputs: &[L::Split]) -> L::Vector {
        self.tile::<L, 1>(lanes, row, inputs)[0]
    }

    /// Calls `emit(row, product)` for each of `rows`, in order.
    #[inline(always)]
    pub(super) fn apply<L: Lanes>(
        &self,
        lanes: &L,
        rows: Range<usize>,
        inputs: &[L::Split],
        mut emit: impl FnMut(usize, L::Vector),
    ) {
        let mut row = rows.start;
        while row + 4 <= rows.end {
            for (offset, product) in self.tile::<L, 4>(lanes, row, inputs).into_iter().enumerate() {
                emit(row + offset, product);
            }
            row += 4;
        }
        for row in row..rows.end {
            emit(row, self.dot(lanes, row, inputs));
        }
    }

    /// Several rows share each load of an input.
    #[inline(always)]
    fn tile<L: Lanes, const ROWS: usize>(
        &self,
        lanes: &L,
        first: usize,
        inputs: &[L::Split],
    ) -> [L::Vector; ROWS] {
        let rows: [&[u16]; ROWS] = std::array::from_fn(|offset| &self.row(first + offset)[..inputs.len()]);
        let mut sums = [lanes.splat(0); ROWS];
        for (column, input) in inputs.iter().enumerate() {
            for offset in 0..ROWS {
                sums[offset] = lanes.add(sums[offset], lanes.scale(input, rows[offset][column]));
            }
        }
        sums
    }
}

/// For each point, 1 over the product of its differences from the others.
pub(super) fn lagrange_weights(field: &Field, points: &[u16]) -> Vec<u16> {
    let differences = |point: u16| {
        points.iter().filter(move |&&other| other != point).map(move |&other| field.sub(point, other))
    };
    points.iter().map(|&point| field.inverse(field.product(differences(point)))).collect()
}
