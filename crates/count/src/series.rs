//! The counts as coefficients of generating polynomials.
//!
//! P_m(x) = Σ_{i ≤ m} C(n_l, i)·x^i lists the ways for one group to hold at most m bad lines, so
//! P_m^μ lists the ways for every group to do so.

use num_bigint::BigUint;
use rayon::prelude::*;

use crate::{Criterion, Groups, binomial};

pub(crate) fn count(
    groups: Groups,
    criterion: Criterion,
    weights: &[usize],
    totals: &[BigUint],
) -> Vec<BigUint> {
    let open: Vec<usize> = weights.iter().copied().filter(|&t| criterion.is_open(groups, t)).collect();
    let mut counted = match (open.iter().max(), criterion) {
        (None, _) => Vec::new(),
        (Some(&top), Criterion::Cover { radius }) => cover(groups, radius, &open, top),
        (Some(&top), _) => rank(groups, &criterion.column_allowances(groups), &open, top),
    }
    .into_iter();
    let answer = |(&t, total): (&usize, &BigUint)| {
        if t <= criterion.radius() {
            total.clone()
        } else if criterion.is_open(groups, t) {
            counted.next().unwrap_or_default()
        } else {
            BigUint::ZERO
        }
    };
    weights.iter().zip(totals).map(answer).collect()
}

/// Σ_m (P_m·P_{l−m})^μ − Σ_m (P_m·P_{l−1−m})^μ. The first sum counts a pattern once for each way to
/// share l between its rows and its columns, and the second takes away all but one of them.
fn cover(groups: Groups, radius: usize, weights: &[usize], top: usize) -> Vec<BigUint> {
    let ways: Vec<BigUint> = binomial::row(groups.size).take(radius + 1).collect();
    let shares = |lines: usize| {
        // Swapping rows and columns gives the same polynomial, so half of the terms count double.
        sum((0..=lines / 2).into_par_iter().map(|rows| {
            let series = power(&product(&ways[..=rows], &ways[..=lines - rows]), groups.count, top);
            let doubling = usize::from(2 * rows != lines);
            weights.iter().map(|&t| series.get(t).map_or(BigUint::ZERO, |c| c << doubling)).collect()
        }))
    };
    let (shared, repeated) = rayon::join(|| shares(radius), || shares(radius - 1));
    shared.into_iter().zip(repeated).map(|(shared, repeated)| shared - repeated).collect()
}

/// Σ_a C(n, a)·x^a·P_b^μ, where b is the allowance beside a bad rows.
fn rank(groups: Groups, allowances: &[usize], weights: &[usize], top: usize) -> Vec<BigUint> {
    let ways: Vec<BigUint> = binomial::row(groups.size).take(allowances[0] + 1).collect();
    let row_ways: Vec<BigUint> = binomial::row(groups.lines()).take(allowances.len().min(top + 1)).collect();
    sum((0..ways.len()).into_par_iter().map(|allowance| {
        let columns = power(&ways[..=allowance], groups.count, top);
        let rows: Vec<usize> = (0..row_ways.len()).filter(|&a| allowances[a] == allowance).collect();
        let coefficient = |&t: &usize| {
            rows.iter().filter_map(|&a| Some(&row_ways[a] * columns.get(t.checked_sub(a)?)?)).sum()
        };
        weights.iter().map(coefficient).collect()
    }))
}

fn sum(terms: impl ParallelIterator<Item = Vec<BigUint>>) -> Vec<BigUint> {
    terms
        .reduce_with(|left, right| left.into_iter().zip(right).map(|(a, b)| a + b).collect())
        .unwrap_or_default()
}

fn product(left: &[BigUint], right: &[BigUint]) -> Vec<BigUint> {
    let mut result = vec![BigUint::ZERO; left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            result[i + j] += a * b;
        }
    }
    result
}

/// `base` to the `exponent`, up to x^`top`, by J. C. P. Miller's recurrence
/// k·c_k = Σ_j ((exponent + 1)·j − k)·a_j·c_{k−j}, which needs a_0 = 1.
fn power(base: &[BigUint], exponent: usize, top: usize) -> Vec<BigUint> {
    let degree = base.len() - 1;
    let mut series = vec![BigUint::from(1u8)];
    for k in 1..=top.min(degree * exponent) {
        let (mut gain, mut loss) = (BigUint::ZERO, BigUint::ZERO);
        for j in 1..=degree.min(k) {
            let reach = (exponent + 1) * j;
            let term = &base[j] * reach.abs_diff(k) * &series[k - j];
            *(if reach > k { &mut gain } else { &mut loss }) += term;
        }
        series.push((gain - loss) / k);
    }
    series
}
