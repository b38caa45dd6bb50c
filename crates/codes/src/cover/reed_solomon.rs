//! The tables of a Reed–Solomon code on any points X_b.

use super::matrix::{Matrix, lagrange_weights};
use crate::field::Field;

pub(super) struct ReedSolomon {
    pub(super) points: Vec<u16>,
    /// The number of parity checks, one less than the distance.
    pub(super) checks: usize,
    /// Entry (j, b) is u_b·X_b^j, where u_b is the Lagrange weight. Row j gives syndrome j.
    pub(super) parity: Matrix,
    /// Entry (b, j) is X_b^−j: it evaluates a locator where position b would be a root.
    pub(super) roots: Matrix,
    /// Entry (b, j) is X_b^−j / u_b, for the numerator of Forney's formula.
    pub(super) numerators: Matrix,
    /// j as a field element, for the derivative in its denominator.
    pub(super) degrees: Vec<u16>,
    /// The position whose point is zero, and 1 / u there. No locator has a root for it.
    pub(super) zero: Option<(usize, u16)>,
}

impl ReedSolomon {
    pub(super) fn new(field: &Field, points: &[u16], checks: usize) -> Self {
        let weights = lagrange_weights(field, points);
        let inverses: Vec<u16> = points.iter().map(|&point| field.inverse(point)).collect();
        let roots = Matrix::powers(field, &inverses, checks + 1);
        Self {
            points: points.to_vec(),
            checks,
            parity: Matrix::from_fn(checks, points.len(), |j, b| {
                field.mul(weights[b], field.pow(points[b], j))
            }),
            numerators: Matrix::from_fn(points.len(), checks, |b, j| {
                field.mul(roots.row(b)[j], field.inverse(weights[b]))
            }),
            roots,
            degrees: (0..=checks).map(|j| field.integer(j)).collect(),
            zero: points.iter().position(|&point| point == 0).map(|b| (b, field.inverse(weights[b]))),
        }
    }
}
