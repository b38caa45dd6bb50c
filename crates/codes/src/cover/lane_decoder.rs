//! Reed–Solomon decoding of errors and erasures, for one word in each lane.
//!
//! This is the algorithm of `plain.rs` (Berlekamp–Massey, a root search, Forney's formula) with masks
//! in place of branches. A step is skipped only when no lane needs it.

use super::reed_solomon::ReedSolomon;
use crate::kernel::{Block, Lanes, Vector};

pub(super) struct LaneDecoder<L: Lanes> {
    /// The number of erasures in each lane.
    erasures: L::Vector,
    /// The number of faults that the locator stands for in each lane.
    faults: L::Vector,
    /// The lanes that have failed.
    failed: L::Vector,
    /// The most faults in any lane, which bounds every degree.
    degree: usize,
    syndromes: Vec<L::Vector>,
    syndrome_factors: Vec<L::Factor>,
    locator: Vec<L::Vector>,
    locator_factors: Vec<L::Factor>,
    /// The locator before its last change of length, shifted up since.
    previous: Vec<L::Vector>,
    /// Locator times syndromes.
    evaluator: Vec<L::Vector>,
    /// For each position, the lanes that have a fault there.
    is_fault: Vec<L::Vector>,
    splits: Vec<L::Split>,
    derivative_splits: Vec<L::Split>,
}

/// One bundle's symbols, and its erasure masks or none.
pub(super) struct Words<'a, S> {
    pub(super) symbols: &'a mut [Block<S>],
    pub(super) erased: &'a mut [Block<S>],
}

impl<L: Lanes> LaneDecoder<L> {
    pub(super) fn new(lanes: &L, length: usize, checks: usize) -> Self {
        let zero = lanes.splat(0);
        let (vectors, factors) = (vec![zero; checks + 1], vec![lanes.factor(zero); checks + 1]);
        Self {
            erasures: zero,
            faults: zero,
            failed: zero,
            degree: 0,
            syndromes: vectors.clone(),
            syndrome_factors: factors.clone(),
            locator: vectors.clone(),
            locator_factors: factors,
            previous: vectors.clone(),
            evaluator: vectors,
            is_fault: vec![zero; length],
            splits: vec![lanes.split(zero); length],
            derivative_splits: vec![lanes.split(zero); checks + 1],
        }
    }

    /// Whether the chosen syndromes are zero in every lane.
    #[inline(always)]
    pub(super) fn passes(
        &mut self,
        lanes: &L,
        code: &ReedSolomon,
        symbols: &[Block<L::Symbol>],
        checks: impl Iterator<Item = usize>,
    ) -> bool {
        self.split(lanes, symbols);
        let mut nonzero = lanes.splat(0);
        for check in checks {
            nonzero = nonzero.or(code.parity.dot(lanes, check, &self.splits[..symbols.len()]));
        }
        nonzero.is_zero()
    }

    /// Repairs and unmarks every word within the radius. Returns the mask of the others, which stay
    /// as they were.
    #[inline(always)]
    pub(super) fn decode(&mut self, lanes: &L, code: &ReedSolomon, words: Words<'_, L::Symbol>) -> L::Vector {
        let has_syndromes = self.find_syndromes(lanes, code, words.symbols);
        self.count_erasures(lanes, code.checks, words.erased);
        if !has_syndromes && self.degree == 0 {
            return self.failed;
        }
        self.locate_erasures(lanes, code, words.erased);
        if self.locate_errors(lanes, code.checks) {
            self.find_roots(lanes, code);
            for k in 0..self.degree {
                self.evaluator[k] = self.convolve(lanes, k);
            }
        }
        self.correct(lanes, code, words.symbols);
        for mask in words.erased {
            *mask = lanes.load(mask).and(self.failed).to_block();
        }
        self.failed
    }

    #[inline(always)]
    fn split(&mut self, lanes: &L, symbols: &[Block<L::Symbol>]) {
        for (split, block) in self.splits.iter_mut().zip(symbols) {
            *split = lanes.split(lanes.load(block));
        }
    }

    #[inline(always)]
    fn find_syndromes(&mut self, lanes: &L, code: &ReedSolomon, symbols: &[Block<L::Symbol>]) -> bool {
        self.split(lanes, symbols);
        let (syndromes, mut nonzero) = (&mut self.syndromes[..], lanes.splat(0));
        code.parity.apply(
            lanes,
            0..code.checks,
            &self.splits[..symbols.len()],
            #[inline(always)]
            |j, syndrome| {
                syndromes[j] = syndrome;
                nonzero = nonzero.or(syndrome);
            },
        );
        !nonzero.is_zero()
    }

    #[inline(always)]
    fn count_erasures(&mut self, lanes: &L, checks: usize, erased: &[Block<L::Symbol>]) {
        let (limit, mut count, mut too_many) = (lanes.splat(checks as u16), lanes.splat(0), lanes.splat(0));
        for mask in erased {
            let mask = lanes.load(mask);
            // Noticed on the way, because 256 erasures would wrap a byte.
            too_many = too_many.or(mask.and(count.equals(limit)));
            count = count.minus(mask);
        }
        self.failed = too_many;
        self.erasures = count.without(too_many);
        self.faults = self.erasures;
        self.degree = 0;
        self.raise_degree(lanes);
    }

    #[inline(always)]
    fn raise_degree(&mut self, lanes: &L) {
        while !self.faults.without(self.faults.at_most(lanes.splat(self.degree as u16))).is_zero() {
            self.degree += 1;
        }
    }

    /// Sets the locator to the product of 1 − X_b·x over the erased positions.
    #[inline(always)]
    fn locate_erasures(&mut self, lanes: &L, code: &ReedSolomon, erased: &[Block<L::Symbol>]) {
        self.locator.fill(lanes.splat(0));
        self.locator[0] = lanes.splat(1);
        let locator = &mut self.locator[..=self.degree];
        for (b, mask) in erased.iter().enumerate() {
            let mask = lanes.load(mask).without(self.failed);
            self.is_fault[b] = mask;
            let mut lower = mask.and(lanes.splat(1));
            for coefficient in &mut locator[1..] {
                let term = lanes.scale(&lanes.split(lower), code.points[b]);
                lower = coefficient.and(mask);
                *coefficient = lanes.sub(*coefficient, term);
            }
        }
        self.factor_locator(lanes);
    }

    #[inline(always)]
    fn factor_locator(&mut self, lanes: &L) {
        for i in 1..=self.degree {
            self.locator_factors[i] = lanes.factor(self.locator[i]);
        }
    }

    /// The coefficient of x^k in locator times syndromes.
    #[inline(always)]
    fn convolve(&self, lanes: &L, k: usize) -> L::Vector {
        let mut sum = self.syndromes[k];
        for (coefficient, syndrome) in
            self.locator_factors[1..=self.degree].iter().zip(self.syndrome_factors[..k].iter().rev())
        {
            sum = lanes.add(sum, lanes.multiply(coefficient, syndrome));
        }
        sum
    }

    /// Berlekamp–Massey, where a lane with f erasures joins at step f. False if no lane has an error;
    /// the evaluator and the fault masks are then complete already.
    #[inline(always)]
    fn locate_errors(&mut self, lanes: &L, checks: usize) -> bool {
        let zero = lanes.splat(0);
        let mut previous_discrepancy = lanes.splat(1);
        // Most steps change nothing, so `previous` catches up on its shifts only when it is used.
        let mut shifts_done = 0;
        for k in 0..checks {
            let step = lanes.splat(k as u16);
            self.syndrome_factors[k] = lanes.factor(self.syndromes[k]);
            self.evaluator[k] = self.convolve(lanes, k);
            let discrepancy = self.evaluator[k].and(self.erasures.at_most(step)).without(self.failed);
            if discrepancy.is_zero() {
                continue;
            }
            if shifts_done == 0 {
                self.previous.copy_from_slice(&self.locator);
            }
            for missed in shifts_done..=k {
                self.shift_previous(lanes, missed, checks);
            }
            shifts_done = k + 1;

            let room = step.minus(self.faults.minus(self.erasures));
            let grows = self.faults.at_most(room).without(discrepancy.equals(zero));
            self.faults = grows.select(room.minus(grows), self.faults);
            self.raise_degree(lanes);

            let ratio = lanes.factor(lanes.divide(discrepancy, previous_discrepancy));
            previous_discrepancy = grows.select(discrepancy, previous_discrepancy);
            self.previous[0] = grows.and(lanes.splat(1)).or(self.previous[0]);
            for i in 1..=self.degree {
                let old = self.locator[i];
                self.locator[i] = lanes.sub(old, lanes.multiply(&ratio, &lanes.factor(self.previous[i])));
                self.previous[i] = grows.select(old, self.previous[i]);
            }
            for coefficient in &mut self.previous[self.degree + 1..=checks] {
                *coefficient = coefficient.without(grows);
            }
            self.factor_locator(lanes);
        }
        shifts_done > 0
    }

    #[inline(always)]
    fn shift_previous(&mut self, lanes: &L, step: usize, checks: usize) {
        let has_joined = self.erasures.at_most(lanes.splat(step as u16));
        let mut lower = lanes.splat(0);
        for coefficient in &mut self.previous[..=checks.min(step + 1)] {
            let old = *coefficient;
            *coefficient = has_joined.select(lower, old);
            lower = old;
        }
    }

    /// Fails the lanes past the radius, and those whose locator has repeated or too few roots.
    #[inline(always)]
    fn find_roots(&mut self, lanes: &L, code: &ReedSolomon) {
        let zero = lanes.splat(0);
        for i in 0..=self.degree {
            self.splits[i] = lanes.split(self.locator[i]);
        }
        let (is_fault, mut roots) = (&mut self.is_fault[..], zero);
        code.roots.apply(
            lanes,
            0..code.points.len(),
            &self.splits[..=self.degree],
            #[inline(always)]
            |b, value| {
                is_fault[b] = value.equals(zero);
                roots = roots.minus(is_fault[b]);
            },
        );
        if code.zero.is_some() {
            // A fault at the point zero adds to the count but not to the degree.
            for i in 1..=self.degree {
                roots =
                    roots.minus(self.faults.equals(lanes.splat(i as u16)).and(self.locator[i].equals(zero)));
            }
        }
        let errors = self.faults.minus(self.erasures);
        let within_radius = self.faults.at_most(lanes.splat(code.checks as u16).minus(errors));
        let located = within_radius.and(roots.equals(self.faults));
        self.failed = self.failed.or(zero.equals(located));
    }

    /// Forney's formula.
    #[inline(always)]
    fn correct(&mut self, lanes: &L, code: &ReedSolomon, symbols: &mut [Block<L::Symbol>]) {
        let degree = self.degree;
        for i in 0..degree {
            self.splits[i] = lanes.split(self.evaluator[i]);
            let derivative = lanes.scale(&lanes.split(self.locator[i + 1]), code.degrees[i + 1]);
            self.derivative_splits[i] = lanes.split(derivative);
        }
        for (b, block) in symbols.iter_mut().enumerate() {
            let is_fault = self.is_fault[b].without(self.failed);
            if is_fault.is_zero() {
                continue;
            }
            let numerator = code.numerators.dot(lanes, b, &self.splits[..degree]);
            let mut denominator = lanes.splat(0);
            for (term, &power) in self.derivative_splits[..degree].iter().zip(&code.roots.row(b)[1..]) {
                denominator = lanes.add(denominator, lanes.scale(term, power));
            }
            *block =
                lanes.add(lanes.load(block), lanes.divide(numerator, denominator).and(is_fault)).to_block();
        }
        if let Some((b, inverse_weight)) = code.zero.filter(|_| code.checks > 0) {
            // Only the first check sees this position, so what is left of that check is its fault.
            self.split(lanes, symbols);
            let leftover = code.parity.dot(lanes, 0, &self.splits[..symbols.len()]).without(self.failed);
            symbols[b] = lanes
                .sub(lanes.load(&symbols[b]), lanes.scale(&lanes.split(leftover), inverse_weight))
                .to_block();
        }
    }
}
