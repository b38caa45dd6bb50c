//! Interleaved timing, so that a change in the machine's load reaches every contender alike.

use std::time::Instant;

use anyhow::Result;

const ROUNDS: usize = 7;

/// Does some work, checks it, and returns the seconds for one unit of it.
pub type Contender<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

/// Each contender's median over the rounds.
pub fn race(mut contenders: Vec<Contender<'_>>) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            times.push(contender()?);
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(times.iter().map(|times| times[ROUNDS / 2]).collect())
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// Three digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", 2 - (value.log10() as usize).min(2))
}
