//! Where rows go, and the rows that were there before.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::input::result_file;
use crate::out_file::{self, OutFile};
use crate::rows::{Format, Results, SIMULATED_COLUMNS, exact_columns};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Exact,
    Predicted,
    Simulated,
}

pub struct Destination {
    /// `None` for standard output.
    pub file: Option<OutFile>,
    pub format: Format,
    pub earlier: Results,
}

/// About the longest that a row of CSV gets, counts aside.
const ROW_BYTES: u64 = 200;

impl Destination {
    /// Refuses, untouched, a file that holds anything we would not write back.
    pub fn open(path: Option<&Path>, format: Option<Format>, kind: Kind, new_rows: usize) -> Result<Self> {
        let file = out_file::claim_unless_stdout(path)?;
        let mut earlier = Results::default();
        if let Some(file) = &file {
            let refusal = || {
                format!("will not overwrite {}; move it away, or choose another path", file.name().display())
            };
            if let Some(text) = file.existing_text().with_context(refusal)? {
                earlier = own_rows(&text, kind).with_context(refusal)?;
            }
            file.reserve(new_rows as u64 * ROW_BYTES)?;
        }
        Ok(Self { format: Format::choose(format, file.is_some()), file, earlier })
    }

    pub fn write(&mut self, columns: &[&str], lines: &[String]) -> Result<()> {
        out_file::deliver(self.file.as_mut(), &self.format.render(columns, lines))
    }
}

fn own_rows(text: &str, kind: Kind) -> Result<Results> {
    let found = result_file::parse(text)?;
    let (ours, telling) = match kind {
        Kind::Simulated => (SIMULATED_COLUMNS.to_vec(), "trials"),
        Kind::Predicted => (exact_columns(true, false), "basis"),
        Kind::Exact => (exact_columns(false, true), "p_not_local"),
    };
    let is_ours = |column: &String| ours.contains(&column.as_str());
    let is_right_kind = found.columns.is_empty() || found.columns.iter().any(|column| column == telling);
    ensure!(is_right_kind, "it holds the results of another command");
    ensure!(
        found.columns.iter().all(is_ours) && !found.has_notes,
        "it has columns or notes that this command would drop"
    );
    Ok(found.results)
}
