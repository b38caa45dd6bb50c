//! Figures. plotters draws each as SVG, from which PNG and PDF are rendered with a built-in font.

mod axis;
mod canvas;
mod chart;
pub mod layout;
mod observation;
mod outcomes;
pub mod pattern;
mod render;
mod request;
mod series;
mod style;

use anyhow::Result;
pub use render::{FigureFile, is_figure_name};
pub use request::PlotRequest;

use crate::rows::Results;

/// Draws results as SVG.
pub fn plot(results: &Results, request: &PlotRequest) -> Result<String> {
    let observations = observation::collect(results, request)?;
    let arrangement = series::Arrangement::new(observations, request.x)?;
    match request.y {
        Some(quantity) => chart::draw(&arrangement, quantity, request),
        None => outcomes::draw(&arrangement, request),
    }
}
