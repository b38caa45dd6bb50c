//! Message to codeword in two steps, and back: first each group's r local coefficients, then its n_l
//! symbols.

use super::constituent::Constituent;
use super::matrix::Matrix;
use super::planes::Planes;
use crate::kernel::{Lanes, Vector};

pub(super) struct Encoder<L: Lanes> {
    /// Entry v·r + i is the coefficient of x^i on group v.
    coefficients: Vec<L::Vector>,
    inputs: Vec<L::Split>,
}

impl<L: Lanes> Encoder<L> {
    pub(super) fn new(lanes: &L, code: &Constituent) -> Self {
        let (r, groups, zero) = (code.shape.r(), code.shape.groups(), lanes.splat(0));
        Self { coefficients: vec![zero; groups * r], inputs: vec![lanes.split(zero); r.max(groups)] }
    }

    #[inline(always)]
    pub(super) fn encode(
        &mut self,
        lanes: &L,
        code: &Constituent,
        message: &Planes<L::Symbol>,
        array: &mut Planes<L::Symbol>,
    ) {
        let (k, r, size, groups) =
            (code.shape.k(), code.shape.r(), code.shape.group_size(), code.shape.groups());
        let (coefficients, inputs) = (&mut self.coefficients[..], &mut self.inputs[..]);
        array.clear_marks();
        for (message, words) in message.bundles().zip(array.bundles_mut()) {
            for i in 0..r {
                let mut terms = 0;
                while i + r * terms < k {
                    inputs[terms] = lanes.split(lanes.load(&message[i + r * terms]));
                    terms += 1;
                }
                code.level_powers.apply(
                    lanes,
                    0..groups,
                    &inputs[..terms],
                    #[inline(always)]
                    |v, sum| coefficients[v * r + i] = sum,
                );
            }
            for v in 0..groups {
                for i in 0..r {
                    inputs[i] = lanes.split(coefficients[v * r + i]);
                }
                let positions = v * size..(v + 1) * size;
                code.point_powers.apply(
                    lanes,
                    positions,
                    &inputs[..r],
                    #[inline(always)]
                    |j, sum| words[j] = sum.to_block(),
                );
            }
        }
    }

    /// Interpolates from the first r symbols of the first ⌈k / r⌉ groups.
    #[inline(always)]
    pub(super) fn extract(
        &mut self,
        lanes: &L,
        code: &Constituent,
        array: &Planes<L::Symbol>,
        message: &mut Planes<L::Symbol>,
    ) {
        let (k, r, size) = (code.shape.k(), code.shape.r(), code.shape.group_size());
        let (groups, coefficients, inputs) =
            (k.div_ceil(r), &mut self.coefficients[..], &mut self.inputs[..]);
        let within: Vec<Matrix> =
            (0..groups).map(|v| Matrix::interpolation(&code.field, &code.points[v * size..][..r])).collect();
        let across = Matrix::interpolation(&code.field, &code.levels[..groups]);
        for (words, message) in array.bundles().zip(message.bundles_mut()) {
            for (v, matrix) in within.iter().enumerate() {
                for b in 0..r {
                    inputs[b] = lanes.split(lanes.load(&words[v * size + b]));
                }
                matrix.apply(lanes, 0..r, &inputs[..r], |i, sum| coefficients[v * r + i] = sum);
            }
            for i in 0..r {
                for v in 0..groups {
                    inputs[v] = lanes.split(coefficients[v * r + i]);
                }
                across.apply(lanes, 0..(k - i).div_ceil(r), &inputs[..groups], |j, sum| {
                    message[i + r * j] = sum.to_block()
                });
            }
        }
    }
}
