//! Monte Carlo trials of array codes under crisscross faults.
//!
//! A trial draws a message, encodes it, sends it through a [`Channel`], decodes it and compares. Its
//! randomness depends only on the seed, the code, the channel and the trial's number, so a [`Tally`]
//! is the same on any threads and kernels, and tallies of different ranges of trials add up.
//!
//! ```
//! use crisscross_codes::{Code, Family, Shape, Spec};
//! use crisscross_sim::{Channel, Fault, Load, Setup, Simulator, clopper_pearson};
//!
//! let code = Code::new(Spec::new(Family::Cover, Shape::new(9, 4, 2, 2)?, None)?);
//! let setup = Setup::new(Channel { fault: Fault::Erasures, load: Load::Lines(2) }, 1);
//! let tally = Simulator::new(&code).run(&setup, 0..10_000)?;
//!
//! // Of the 153 pairs of lines, 54 can be repaired locally.
//! let interval = clopper_pearson(tally.ok_local, tally.trials(), 0.001);
//! assert!(interval.contains(&(54.0 / 153.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Campaign`] runs many such points on all cores.

mod campaign;
mod channel;
mod interval;
mod random;
mod tally;
mod trial;

pub use campaign::{Campaign, FAILURE_BATCH, Job};
pub use channel::{Channel, ChannelError, Fault, Load};
pub use interval::clopper_pearson;
pub use tally::{Outcome, Tally};
pub use trial::{Replay, Setup, Simulator, random_message};
