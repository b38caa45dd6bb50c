//! Figures. plotters draws each as SVG, from which PNG and PDF are rendered with a built-in font.

mod axis;
mod canvas;
mod chart;
mod curve;
mod frame;
pub mod layout;
mod marks;
mod observation;
mod outcomes;
pub mod pattern;
mod render;
mod request;
mod series;
mod style;
mod upper_limits;

use anyhow::Result;
use crisscross_sim::Tally;
use observation::Observation;
pub use render::{FigureFile, is_figure_name};
pub use request::PlotRequest;
use series::Arrangement;

use crate::console::{counted, remark};
use crate::rows::{Basis, Point, Results, TrialPoint};

/// Draws results as SVG.
pub fn plot(results: &Results, request: &PlotRequest) -> Result<String> {
    let arrangement = arrange(observation::collect(results)?, request)?;
    if arrangement.left_out > 0 {
        remark(format_args!(
            "left out {} with no {}",
            counted(arrangement.left_out, "row"),
            arrangement.x.column()
        ));
    }
    match request.y {
        Some(quantity) => chart::draw(&arrangement, quantity, request),
        None => outcomes::draw(&arrangement, request),
    }
}

/// Finds out before the work whether results at these points can be drawn as asked.
pub fn check(
    exact: impl Iterator<Item = (Point, Basis)>,
    simulated: impl Iterator<Item = TrialPoint>,
    request: &PlotRequest,
) -> Result<()> {
    let exact = exact.map(|(point, basis)| Observation::counted(point, basis, [0.0; 2]));
    let simulated = simulated.map(|point| Observation::simulated(point, Tally::default()));
    arrange(exact.chain(simulated).collect(), request).map(drop)
}

fn arrange(observations: Vec<Observation>, request: &PlotRequest) -> Result<Arrangement> {
    Arrangement::new(observation::select(observations, request)?, request.x)
}
