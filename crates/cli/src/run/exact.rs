//! Exact values for a set of points.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use crisscross_codes::Family;
use crisscross_count::{self as count, Criterion, Fraction, Groups, Method};
use crisscross_sim::Fault;
use rayon::prelude::*;

use super::destination::{Destination, Kind};
use crate::grid::{Flags, Grid, Rate};
use crate::rows::{Amount, Basis, ExactRow, Point, exact_columns};

const DIGITS: u8 = 15;

/// Points that are known to be within the limits, gathered so that each curve is computed once.
pub struct Counting {
    kind: Kind,
    method: Method,
    with_counts: bool,
    curves: BTreeMap<(Groups, Criterion), Vec<(Point, Basis)>>,
}

impl Counting {
    /// `kind` chooses between the paper's counts and the predictions for joint decoders.
    pub fn new(flags: &Flags, kind: Kind) -> Result<Self> {
        let (method, with_counts) =
            (flags.one("method")?.unwrap_or_default(), flags.one("counts")?.unwrap_or(false));
        let mut curves: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for point in Grid::new(flags)?.counted_points()? {
            let (shape, (criterion, basis)) = (point.code.shape, criterion(point, kind));
            curves
                .entry((Groups::new(shape.group_size(), shape.groups())?, criterion))
                .or_default()
                .push((point, basis));
        }
        for (&(groups, criterion), points) in &curves {
            let check = || {
                count::check_fixed_weight(groups, criterion, &weights(points), method)?;
                points.iter().filter_map(|(point, _)| rates(*point)).try_for_each(|rates| {
                    let [rows, columns] = rates?;
                    count::check_independent(groups, criterion, &rows, &columns)
                })
            };
            let shape = points[0].0.code.shape;
            check()
                .with_context(|| format!("n = {}, rho = {}", shape.n(), shape.rho()))
                .map_err(|error| flags.locate(error))?;
        }
        Ok(Self { kind, method, with_counts, curves })
    }

    pub fn len(&self) -> usize {
        self.curves.values().map(Vec::len).sum()
    }

    pub fn rows(&self) -> Result<Vec<ExactRow>> {
        let curves = self.curves.par_iter().map(|(&(groups, criterion), points)| {
            let weights = weights(points);
            let by_weight = count::fixed_weight(groups, criterion, &weights, self.method)?;
            let row = |&(point, basis): &(Point, Basis)| {
                let (fraction, counts) = match point.amount {
                    Amount::Lines(t) => {
                        let fraction = by_weight[weights.partition_point(|&other| other < t)].clone();
                        let counts = self
                            .with_counts
                            .then(|| (fraction.good().to_string(), fraction.total().to_string()));
                        (fraction, counts)
                    }
                    Amount::Rates { row, column, .. } => {
                        (count::independent(groups, criterion, &decimal(row)?, &decimal(column)?)?, None)
                    }
                };
                Ok(ExactRow {
                    point,
                    basis,
                    p_local: fraction.scientific(DIGITS),
                    p_not_local: fraction.complement().scientific(DIGITS),
                    counts,
                })
            };
            points.par_iter().map(row).collect::<Result<Vec<_>>>()
        });
        Ok(curves.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// Computes the runs and writes their rows along with the earlier ones. Returns the runs' own rows.
pub fn run(runs: &[Counting], mut destination: Destination) -> Result<Vec<ExactRow>> {
    let mut own = BTreeMap::new();
    for counting in runs {
        counting.rows()?.into_iter().for_each(|row| insert(&mut own, row));
    }
    let mut all = BTreeMap::new();
    destination.earlier.exact.drain(..).chain(own.values().cloned()).for_each(|row| insert(&mut all, row));
    let with_counts = runs.iter().any(|run| run.with_counts) || all.values().any(|row| row.counts.is_some());
    let columns = exact_columns(runs.iter().any(|run| run.kind == Kind::Predicted), with_counts);
    destination.write(&columns, &all.values().map(|row| row.line(&columns)).collect::<Vec<_>>())?;
    Ok(own.into_values().collect())
}

/// A new row replaces the old one of its point, but keeps counts that only the old one had.
fn insert(rows: &mut BTreeMap<Point, ExactRow>, mut row: ExactRow) {
    row.counts = row.counts.or_else(|| rows.remove(&row.point)?.counts);
    rows.insert(row.point, row);
}

fn criterion(Point { code, fault, .. }: Point, kind: Kind) -> (Criterion, Basis) {
    let (checks, groups, is_rank) = (code.shape.rho() - 1, code.shape.groups(), code.family == Family::Rank);
    let (radius, basis) = match (kind, fault) {
        (Kind::Predicted, Fault::Erasures) if is_rank => {
            return (Criterion::RankErasureBound { radius: checks }, Basis::Bound);
        }
        (Kind::Predicted, Fault::Erasures) => (checks, Basis::Prediction),
        (Kind::Predicted, _) => {
            // Interleaving w words reaches the largest t with w·(checks − t) > t.
            let words = if is_rank { groups } else { code.shape.group_size() };
            (((words * checks).saturating_sub(1) / (words + 1)).max(checks / 2), Basis::Prediction)
        }
        (_, Fault::Erasures) => (checks, Basis::Count),
        _ => (checks / 2, Basis::Count),
    };
    (if is_rank { Criterion::Rank { radius } } else { Criterion::Cover { radius } }, basis)
}

/// The distinct values of t, in rising order.
fn weights(points: &[(Point, Basis)]) -> Vec<usize> {
    let weight =
        |(point, _): &(Point, Basis)| if let Amount::Lines(t) = point.amount { Some(t) } else { None };
    points.iter().filter_map(weight).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn decimal(rate: Rate) -> Result<Fraction, count::Error> {
    Fraction::from_decimal(rate.get())
}

fn rates(point: Point) -> Option<Result<[Fraction; 2], count::Error>> {
    let Amount::Rates { row, column, .. } = point.amount else { return None };
    Some(decimal(row).and_then(|row| Ok([row, decimal(column)?])))
}
