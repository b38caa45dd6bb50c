//! From the text of flags, or of an experiment's keys, to the points to run.

mod flags;
mod points;
mod values;

pub use flags::Flags;
pub use points::{Grid, MAX_TRIALS, Shard, one_channel, one_spec, parse_trials};
pub use values::{MAX_POINTS, Rate, Value, parse_list};
