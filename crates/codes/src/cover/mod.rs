//! The codes that lay n constituent words on the diagonals of an array: cover, diagonal and Roth.
//!
//! All words belong to one code, so they are encoded and decoded side by side, one in each vector lane.

mod constituent;
mod encoder;
mod engine;
mod faults;
mod interleaved;
mod joint;
mod lane_decoder;
mod layout;
mod locator;
mod matrix;
#[cfg(test)]
mod plain;
mod planes;
mod reed_solomon;
#[cfg(test)]
mod tests;
mod triples;

pub(crate) use constituent::Cosets;
pub(crate) use engine::construct;
pub(crate) use planes::Planes;
