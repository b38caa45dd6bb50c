//! Binomial coefficients.

use num_bigint::BigUint;

/// C(n, 0), C(n, 1), …, C(n, n).
pub(crate) fn row(n: usize) -> impl Iterator<Item = BigUint> {
    let mut next = BigUint::from(1u8);
    (0..=n).map(move |k| {
        let following = &next * (n - k) / (k + 1);
        std::mem::replace(&mut next, following)
    })
}

/// C(n, k) for each k in `wanted`, none of which exceeds n.
pub(crate) fn selected(n: usize, wanted: &[usize]) -> Vec<BigUint> {
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    order.sort_by_key(|&place| wanted[place]);
    let mut values = vec![BigUint::ZERO; wanted.len()];
    let (mut k, mut value) = (0, BigUint::from(1u8));
    for place in order {
        while k < wanted[place] {
            value = value * (n - k) / (k + 1);
            k += 1;
        }
        values[place] = value.clone();
    }
    values
}
