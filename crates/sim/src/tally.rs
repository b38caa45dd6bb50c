//! The four outcomes of a trial, and their counts.

use std::ops::AddAssign;

/// How a trial ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Local decoding alone gave back the sent array.
    OkLocal,
    /// The global decoder was needed, and gave back the sent array.
    OkGlobal,
    /// The decoder gave up.
    Detected,
    /// The decoder claimed success with a wrong array.
    Miscorrected,
}

/// How many trials had each [`Outcome`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// See [`Outcome::OkLocal`].
    pub ok_local: u64,
    /// See [`Outcome::OkGlobal`].
    pub ok_global: u64,
    /// See [`Outcome::Detected`].
    pub detected: u64,
    /// See [`Outcome::Miscorrected`].
    pub miscorrected: u64,
}

impl Tally {
    /// All trials.
    pub fn trials(self) -> u64 {
        self.ok_local + self.ok_global + self.failures()
    }

    /// The trials that did not give back the sent array.
    pub fn failures(self) -> u64 {
        self.detected + self.miscorrected
    }

    pub(crate) fn record(&mut self, outcome: Outcome) {
        *match outcome {
            Outcome::OkLocal => &mut self.ok_local,
            Outcome::OkGlobal => &mut self.ok_global,
            Outcome::Detected => &mut self.detected,
            Outcome::Miscorrected => &mut self.miscorrected,
        } += 1;
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.ok_local += other.ok_local;
        self.ok_global += other.ok_global;
        self.detected += other.detected;
        self.miscorrected += other.miscorrected;
    }
}
