//! The encoder and the decoder for one word at a time, written to be read. The tests hold the lane
//! versions to these.

use super::constituent::Constituent;
use super::matrix::lagrange_weights;
use crate::field::Field;

/// Evaluates Σ m_e·x^(e mod r)·g(x)^⌊e/r⌋ at every point.
pub(super) fn encode(code: &Constituent, message: &[u16]) -> Vec<u16> {
    let (field, r, size) = (&code.field, code.shape.r(), code.shape.group_size());
    let symbol = |(j, &x): (usize, &u16)| {
        let basis = (0..).map(|e| field.mul(field.pow(x, e % r), field.pow(code.levels[j / size], e / r)));
        field.dot(message.iter().copied(), basis)
    };
    code.points.iter().enumerate().map(symbol).collect()
}

/// The Reed–Solomon word with 2·errors + erasures ≤ `checks`, if there is one.
pub(super) fn decode(
    field: &Field,
    points: &[u16],
    checks: usize,
    received: &[Option<u16>],
) -> Option<Vec<u16>> {
    let weights = lagrange_weights(field, points);
    let syndrome = |word: &[u16], j: usize| {
        field.dot(
            word.iter().copied(),
            points.iter().zip(&weights).map(|(&x, &u)| field.mul(u, field.pow(x, j))),
        )
    };
    let mut word: Vec<u16> = received.iter().map(|symbol| symbol.unwrap_or(0)).collect();
    let syndromes: Vec<u16> = (0..checks).map(|j| syndrome(&word, j)).collect();
    let times_syndromes =
        |poly: &[u16], k: usize| field.dot(poly.iter().copied(), syndromes[..=k].iter().rev().copied());
    let times_x = |poly: &[u16]| [&[0], &poly[..checks]].concat();
    let minus_multiple = |a: &[u16], ratio: u16, b: &[u16]| -> Vec<u16> {
        a.iter().zip(b).map(|(&a, &b)| field.sub(a, field.mul(ratio, b))).collect()
    };

    // The locator starts as the product of 1 − X·x over the erased points X.
    let mut locator: Vec<u16> = (0..=checks).map(|i| u16::from(i == 0)).collect();
    let erasures = received.iter().filter(|symbol| symbol.is_none()).count();
    for (&point, _) in points.iter().zip(received).filter(|(_, symbol)| symbol.is_none()) {
        locator = minus_multiple(&locator, point, &times_x(&locator));
    }

    // Berlekamp–Massey extends it by the errors.
    let (mut previous, mut previous_discrepancy, mut errors) = (locator.clone(), 1, 0);
    for k in erasures..checks {
        previous = times_x(&previous);
        let discrepancy = times_syndromes(&locator, k);
        let next =
            minus_multiple(&locator, field.mul(discrepancy, field.inverse(previous_discrepancy)), &previous);
        if discrepancy != 0 && 2 * errors + erasures <= k {
            (previous, previous_discrepancy, errors) = (locator, discrepancy, k + 1 - errors - erasures);
        }
        locator = next;
    }
    if 2 * errors + erasures > checks {
        return None;
    }

    // Forney's formula gives the value at each root.
    let evaluator: Vec<u16> = (0..checks).map(|k| times_syndromes(&locator, k)).collect();
    let derivative: Vec<u16> =
        locator.iter().enumerate().map(|(i, &c)| field.mul(field.integer(i), c)).collect();
    let mut roots = 0;
    for (b, &point) in points.iter().enumerate().filter(|&(_, &point)| point != 0) {
        let at_inverse =
            |poly: &[u16]| field.dot(poly.iter().copied(), (0..).map(|i| field.pow(field.inverse(point), i)));
        if at_inverse(&locator) == 0 {
            let denominator = field.mul(weights[b], at_inverse(&derivative));
            word[b] = field.add(word[b], field.mul(at_inverse(&evaluator), field.inverse(denominator)));
            roots += 1;
        }
    }
    // A fault at the point zero shows as a missing degree, and only in the first syndrome.
    if let Some(b) = points.iter().position(|&point| point == 0).filter(|_| locator[errors + erasures] == 0) {
        word[b] = field.sub(word[b], field.mul(syndrome(&word, 0), field.inverse(weights[b])));
        roots += 1;
    }
    (roots == errors + erasures).then_some(word)
}
