//! From points to rows.

pub mod autopsy;
pub mod crosscheck;
pub mod destination;
pub mod exact;
mod monitor;
mod plan;
pub mod simulate;

pub use plan::Requests;
