//! The fixture holds quantiles of `scipy.stats.beta`.

use crisscross_sim::clopper_pearson;

#[test]
fn intervals_match_scipy_up_to_1e12_trials() {
    for line in include_str!("fixtures/scipy-intervals.csv").lines().skip(1) {
        let fields: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
        let interval = clopper_pearson(fields[0] as u64, fields[1] as u64, fields[2]);
        for (found, expected) in [(*interval.start(), fields[3]), (*interval.end(), fields[4])] {
            // Near 1 the digits that matter are those of the distance from 1.
            assert!(
                (found - expected).abs() <= 1e-7 * expected.min(1.0 - expected) + 3e-16 * expected,
                "{line}: {found}"
            );
        }
    }
}
