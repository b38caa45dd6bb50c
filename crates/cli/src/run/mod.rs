//! From points to rows.

pub mod autopsy;
mod counting;
pub mod crosscheck;
pub mod destination;
pub mod exact;
mod monitor;
mod plan;
pub mod simulate;

pub use counting::Counting;
pub use plan::Requests;
