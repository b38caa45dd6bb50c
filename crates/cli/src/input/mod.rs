//! Reading files as people save them.

pub mod array_file;
pub mod experiment;
pub mod result_file;
pub mod text;
