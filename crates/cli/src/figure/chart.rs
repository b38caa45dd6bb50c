//! A probability against a parameter: exact values as lines, simulated ones as points with intervals.

use anyhow::Result;
use crisscross_codes::{Decoder, Family};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::PlotRequest;
use super::axis::Axis;
use super::canvas::{self, Area, Frame, Heading, INK, LINE, Pixel, TEXT, WIDTH};
use super::observation::{Estimate, Quantity};
use super::series::{Arrangement, Series};
use super::style::{Legend, Look, stroke, tint};
use crate::rows::Basis;

const PLOT_HEIGHT: i32 = 860;

struct Curve {
    label: String,
    look: Look,
    basis: Option<Basis>,
    /// Simulated points with no line of their own are joined faintly, to guide the eye.
    is_joined: bool,
    points: Vec<(f64, Estimate)>,
}

pub(super) fn draw(arrangement: &Arrangement, quantity: Quantity, request: &PlotRequest) -> Result<String> {
    let curves = curves(&arrangement.series, quantity);
    let places = curves.iter().flat_map(|curve| &curve.points).map(|&(x, _)| x);
    let x = Axis::for_parameter(arrangement.x, places.chain(request.marks.iter().map(|&(x, _)| x)), 9.0);
    let y = y_axis(&curves, request);
    // On a log axis zero has no place, and for a failure it is the limit that matters.
    let shows_limits = request.log_y || !matches!(quantity, Quantity::Local | Quantity::Global);
    let is_limit = |curve: &Curve, estimate: &Estimate| {
        shows_limits && curve.basis.is_none() && estimate.value.is_infinite()
    };

    let heading = Heading::new(request.title.as_deref(), &arrangement.shared);
    let has_limits =
        curves.iter().any(|curve| curve.points.iter().any(|(_, estimate)| is_limit(curve, estimate)));
    let labels = curves.iter().map(|curve| curve.label.clone());
    let legend = Legend::new(labels.chain(has_limits.then(|| "none seen: upper limit".to_owned())).collect());
    let plot_top =
        heading.height() + if request.marks.iter().all(|(_, label)| label.is_empty()) { 0 } else { LINE };
    let legend_top = plot_top + PLOT_HEIGHT;
    canvas::draw(legend_top + legend.height(), |area| {
        heading.draw(area)?;
        let region = area.clone().shrink((0, plot_top), (WIDTH, PLOT_HEIGHT));
        let plot = Plot {
            area,
            frame: Frame::draw(&region, &x, &y, [arrangement.x.axis_label(), quantity.axis_label()], TEXT)?,
            x: &x,
            y: &y,
        };
        request.marks.iter().try_for_each(|(place, label)| plot.mark(*place, label))?;
        curves.iter().try_for_each(|curve| plot.line(curve))?;
        for curve in curves.iter().filter(|curve| curve.basis.is_none()) {
            curve.points.iter().try_for_each(|(x, estimate)| {
                plot.point(curve.look, *x, estimate, is_limit(curve, estimate))
            })?;
        }
        legend.draw(area, legend_top, |entry, left, right| {
            let middle = ((left.0 + right.0) / 2, left.1);
            match curves.get(entry) {
                Some(curve) if curve.basis.is_some() && curve.points.len() > 1 => {
                    stroke(area, &[left, right], curve.pen(), curve.look.dashes())
                }
                Some(curve) if curve.basis.is_some() => dot(area, middle, curve.look),
                Some(curve) => curve.look.draw_marker(area, middle),
                None => upper_limit(area, (middle.0, middle.1 - 14), INK),
            }
        })
    })
}

impl Curve {
    fn pen(&self) -> ShapeStyle {
        match self.basis {
            Some(Basis::Count) => self.look.colour().stroke_width(5),
            Some(_) => self.look.colour().stroke_width(2),
            None => tint(self.look.colour(), 0.45).stroke_width(2),
        }
    }
}

fn curves(series: &[Series], quantity: Quantity) -> Vec<Curve> {
    // An exact series shares its look with the first simulated one of the same parameters.
    let mut groups: Vec<Vec<&Series>> = Vec::new();
    for one in series {
        let agrees = |other: &Series| {
            one.cells.iter().zip(&other.cells).all(|(a, b)| a == b || a.is_empty() || b.is_empty())
        };
        match groups.iter_mut().find(|group| {
            group.len() == 1 && group[0].basis.is_some() && one.basis.is_none() && agrees(group[0])
        }) {
            Some(group) => group.push(one),
            None => groups.push(vec![one]),
        }
    }
    // By decoder and then by code, so that a curve keeps its look from one figure to the next.
    groups.sort_by_key(|group| {
        let has = |name: &str| group[0].cells.iter().any(|cell| cell == name);
        (has(Decoder::Joint.name()), Family::ALL.iter().position(|family| has(family.name())))
    });
    let kinds_differ = series.iter().any(|one| one.basis != series[0].basis);
    let curve = |look: usize, one: &Series, is_alone: bool| {
        let kind = match one.basis {
            None => "simulated",
            Some(Basis::Count) => "exact",
            Some(Basis::Prediction) => "prediction",
            Some(Basis::Bound) if quantity == Quantity::Local => "upper bound",
            Some(Basis::Bound) => "lower bound",
        };
        let label = match one.name.as_str() {
            "" => kind.to_owned(),
            name if kinds_differ || one.basis > Some(Basis::Count) => format!("{name}, {kind}"),
            name => name.to_owned(),
        };
        let points = one.points.iter().filter_map(|&(x, data)| Some((x, data.estimate(quantity)?))).collect();
        Curve {
            label,
            look: Look(look),
            basis: one.basis,
            is_joined: one.basis.is_some() || is_alone,
            points,
        }
    };
    groups
        .iter()
        .enumerate()
        .flat_map(|(look, group)| group.iter().map(move |one| (look, *one, group.len() == 1)))
        .map(|(look, one, is_alone)| curve(look, one, is_alone))
        .collect()
}

fn y_axis(curves: &[Curve], request: &PlotRequest) -> Axis {
    let ends =
        curves.iter().flat_map(|curve| &curve.points).flat_map(|(_, estimate)| [estimate.low, estimate.high]);
    let (low, high) = ends
        .filter(|log| log.is_finite())
        .fold((0.0f64, f64::NEG_INFINITY), |(low, high), log| (low.min(log), high.max(log)));
    if !request.log_y {
        let top = if (-300.0..-0.5).contains(&high) { 10f64.powf(high) * 1.05 } else { 1.0 };
        return Axis::linear(0.0..top, 0.0, 6.0).padded();
    }
    // The slack below leaves room for the arrows of upper limits.
    let bottom = request.y_min.map_or((low - 0.04 * (high - low).max(3.0)).floor(), f64::log10);
    let top = if high > bottom { high.ceil().max(bottom + 1.0).min(0.0) } else { 0.0 };
    Axis::logarithmic(bottom.min(top - 0.5)..top, 10.0).padded()
}

struct Plot<'a, 'b> {
    area: &'a Area<'b>,
    frame: Frame,
    x: &'a Axis,
    y: &'a Axis,
}

impl Plot<'_, '_> {
    fn height(&self, log: f64) -> f64 {
        if self.y.is_log { log } else { 10f64.powf(log) }
    }

    /// Values below the axis land on its bottom edge.
    fn pixel(&self, x: f64, log: f64) -> Pixel {
        self.frame.pixel(self.x.place(x), self.height(log).max(self.y.span.start))
    }

    fn is_visible(&self, log: f64) -> bool {
        self.height(log) >= self.y.span.start
    }

    fn mark(&self, place: f64, label: &str) -> Result<()> {
        let [bottom, top] =
            [self.y.span.start, self.y.span.end].map(|y| self.frame.pixel(self.x.place(place), y));
        stroke(self.area, &[bottom, top], INK.stroke_width(3), &[14.0, 10.0])?;
        // Above the frame, where no curve can run through it.
        let half = (canvas::text_width(label, TEXT - 2) / 2 + 10).min(WIDTH / 2);
        canvas::write(
            self.area,
            label,
            canvas::font(TEXT - 2),
            HPos::Center,
            (top.0.clamp(half, WIDTH - half), top.1 - LINE / 2),
        )
    }

    fn line(&self, curve: &Curve) -> Result<()> {
        let dashes = if curve.basis.is_some() { curve.look.dashes() } else { &[] };
        for run in curve
            .points
            .split(|(_, estimate)| self.height(estimate.value).is_infinite())
            .filter(|_| curve.is_joined)
        {
            let mut path = Vec::new();
            for (index, (x, estimate)) in run.iter().enumerate() {
                if let Some((last_x, last)) = run[..index]
                    .last()
                    .filter(|(_, last)| self.is_visible(last.value) != self.is_visible(estimate.value))
                {
                    let share = (self.y.span.start - last.value) / (estimate.value - last.value);
                    path.push(self.frame.pixel(
                        self.x.place(*last_x) * (1.0 - share) + self.x.place(*x) * share,
                        self.y.span.start,
                    ));
                }
                if self.is_visible(estimate.value) {
                    path.push(self.pixel(*x, estimate.value));
                } else {
                    stroke(self.area, &std::mem::take(&mut path), curve.pen(), dashes)?;
                }
            }
            match path[..] {
                [only] if curve.basis.is_some() => dot(self.area, only, curve.look)?,
                _ => stroke(self.area, &path, curve.pen(), dashes)?,
            }
        }
        Ok(())
    }

    fn point(&self, look: Look, x: f64, estimate: &Estimate, is_limit: bool) -> Result<()> {
        let [centre, low, high] = [estimate.value, estimate.low, estimate.high].map(|log| self.pixel(x, log));
        if !self.is_visible(if is_limit { estimate.high } else { estimate.value }) {
            return Ok(());
        }
        if is_limit {
            return upper_limit(self.area, high, look.colour());
        }
        let pen = look.colour().stroke_width(2);
        for path in [
            [low, high],
            [(low.0 - 6, low.1), (low.0 + 6, low.1)],
            [(high.0 - 6, high.1), (high.0 + 6, high.1)],
        ] {
            stroke(self.area, &path, pen, &[])?;
        }
        look.draw_marker(self.area, centre)
    }
}

/// An exact value with no neighbour to draw a line to.
fn dot(area: &Area<'_>, centre: Pixel, look: Look) -> Result<()> {
    Ok(area.draw(&Circle::new(centre, 7, look.colour().filled()))?)
}

/// A bar at the limit, with an arrow down from it.
fn upper_limit(area: &Area<'_>, (x, y): Pixel, colour: RGBColor) -> Result<()> {
    let strokes: [&[Pixel]; 3] = [
        &[(x - 10, y), (x + 10, y)],
        &[(x, y), (x, y + 26)],
        &[(x - 7, y + 16), (x, y + 27), (x + 7, y + 16)],
    ];
    strokes.into_iter().try_for_each(|path| stroke(area, path, colour.stroke_width(3), &[]))
}
