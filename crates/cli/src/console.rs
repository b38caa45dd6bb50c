//! Standard output, remarks on standard error, and exit codes.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};

/// An end that is not bad input or an I/O error, which exit with 2.
#[derive(Debug)]
pub enum Halt {
    /// An undecodable array or a failed cross-check.
    Failed(String),
    /// Ctrl-C or SIGTERM.
    Interrupted { signal: u8, note: String },
    /// Whoever read our output has seen enough.
    ClosedPipe,
}

impl Display for Halt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(note) | Self::Interrupted { note, .. } => out.write_str(note),
            Self::ClosedPipe => Ok(()),
        }
    }
}

impl std::error::Error for Halt {}

pub fn exit_code(result: Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let (code, prefix) = match error.downcast_ref() {
        Some(Halt::ClosedPipe) => return ExitCode::SUCCESS,
        Some(Halt::Failed(_)) => (1, ""),
        Some(Halt::Interrupted { signal, .. }) => (128 + signal, ""),
        None => (2, "error: "),
    };
    remark(format_args!("{prefix}{error:#}"));
    ExitCode::from(code)
}

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn remark(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Halt::ClosedPipe.into()),
        written => written.context("cannot write to standard output"),
    }
}

/// Users' text for a message: quoted, cut short, and with control characters escaped.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).flat_map(|c| c.escape_debug()).collect();
    format!("`{shown}{}`", if text.chars().count() > 40 { "..." } else { "" })
}

/// "did you mean …?", or else the whole list.
pub fn suggestion(wrong: &str, choices: &[&str]) -> String {
    let distance = |choice: &str| strsim::damerau_levenshtein(&wrong.to_lowercase(), choice);
    match choices.iter().min_by_key(|choice| distance(choice)) {
        Some(nearest) if distance(nearest) <= nearest.len().div_ceil(3) => {
            format!("did you mean `{nearest}`?")
        }
        _ => format!("use one of {}", choices.join(", ")),
    }
}

/// "1 row", "3 rows".
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == N::from(1) { "" } else { "s" })
}

/// The first few items, and how many more there are.
pub fn first_few(items: &[String], few: usize, separator: &str) -> String {
    match items.len().checked_sub(few) {
        Some(more @ 2..) => format!("{}{separator}and {more} more", items[..few].join(separator)),
        _ => items.join(separator),
    }
}
