//! The `crisscross` command.
//!
//! Data runs one way: flags or TOML (`args`, `input`) → points (`grid`) → exact values or trials (`run`)
//! → `rows` → `figure`.

mod args;
mod commands;
mod console;
mod figure;
mod grid;
mod input;
mod out_file;
mod rows;
mod run;

fn main() -> std::process::ExitCode {
    console::exit_code(commands::run(args::parse()))
}
