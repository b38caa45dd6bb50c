//! Results as rows: their columns, their order, and the formats they are written in.

mod exact;
mod format;
mod point;
mod simulated;
mod slices;

pub use exact::{Basis, ExactRow, exact_columns};
pub use format::Format;
pub use point::{Amount, CodeName, Point, TrialPoint};
pub use simulated::{Intervals, SIMULATED_COLUMNS, SimulatedRow};
pub use slices::{Ledger, Slice, join_neighbours};

/// Rows of both kinds.
#[derive(Default)]
pub struct Results {
    pub exact: Vec<ExactRow>,
    pub simulated: Vec<SimulatedRow>,
}

/// Whether any kind of result file has a column of this name.
pub fn is_column(name: &str) -> bool {
    SIMULATED_COLUMNS.contains(&name) || exact_columns(true, true).contains(&name)
}
