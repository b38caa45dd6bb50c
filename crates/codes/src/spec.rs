//! A code named in full: family, shape and field.

use std::fmt;

use crate::cover::Cosets;
use crate::{ParameterError, Shape, field};

/// A construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The paper's code: Tamo–Barg words on the diagonals of blocks, which lie on diagonals in turn.
    Cover,
    /// The binary Gabidulin-based code of Kadhe, El Rouayheb, Duursma and Sprintson.
    Rank,
    /// Tamo–Barg words on plain diagonals. It has locality in columns only.
    Diagonal,
    /// Roth's code: MDS words on plain diagonals.
    Roth,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[Self::Cover, Self::Rank, Self::Diagonal, Self::Roth];

    /// The name used in flags and result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cover => "cover",
            Self::Rank => "rank",
            Self::Diagonal => "diagonal",
            Self::Roth => "roth",
        }
    }

    /// The largest n for which a code can be built.
    pub fn max_n(self) -> usize {
        if self == Self::Rank { 1023 } else { 4095 }
    }
}

/// Parameters that are known to give a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spec {
    family: Family,
    shape: Shape,
    q: u32,
}

impl Spec {
    /// Without `q`, the field is GF(256) if that carries the code, else the smallest GF(2^m) that
    /// does, else the smallest prime field. The rank code is binary.
    ///
    /// # Errors
    /// n must be within the family's limit, the field must carry the code, and Roth's code needs a
    /// [`Shape::mds`].
    pub fn new(family: Family, shape: Shape, q: Option<u32>) -> Result<Self, ParameterError> {
        let (name, n, limit) = (family.name(), shape.n(), family.max_n());
        let refuse = |condition: String, advice: String| Err(ParameterError { condition, advice });
        if n > limit {
            let size = if family == Family::Roth { 1 } else { shape.group_size() };
            let advice = match limit / size * size {
                0 => format!("try r + rho - 1 of at most {limit}"),
                n => format!("try n = {n} or less"),
            };
            return refuse(format!("n = {n} is past the limit of {limit} for the {name} code"), advice);
        }
        if family == Family::Roth && shape.groups() > 1 {
            return refuse("the roth code has one group".into(), "use Shape::mds".into());
        }
        let q = match (family, q) {
            (Family::Rank, None | Some(2)) => 2,
            (Family::Rank, Some(q)) => {
                return refuse(format!("the rank code is binary, so q cannot be {q}"), "try q = 2".into());
            }
            (_, q) => choose_field(shape, q)?,
        };
        Ok(Self { family, shape, q })
    }

    /// The construction.
    pub fn family(self) -> Family {
        self.family
    }

    /// The sizes.
    pub fn shape(self) -> Shape {
        self.shape
    }

    /// The number of values that a cell can hold.
    pub fn q(self) -> u32 {
        self.q
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = self.shape;
        write!(out, "{} code, n = {}, k = {}", self.family.name(), shape.n(), shape.k())?;
        if self.family != Family::Roth {
            write!(out, ", r = {}, ρ = {}", shape.r(), shape.rho())?;
        }
        write!(out, " over GF({})", self.q)
    }
}

fn default_field(shape: Shape) -> Option<u32> {
    let binary = std::iter::once(256).chain((1..=16).map(|m| 1 << m));
    binary.chain(3..field::MAX_ORDER).find(|&q| Cosets::choose(shape, q).is_some() && field::is_supported(q))
}

fn choose_field(shape: Shape, wanted: Option<u32>) -> Result<u32, ParameterError> {
    let (n, size) = (shape.n(), shape.group_size());
    let condition = match wanted {
        Some(q) if !field::is_supported(q) => {
            format!("q = {q} must be a power of two up to 65536 or a prime below that")
        }
        Some(q) if Cosets::choose(shape, q).is_some() => return Ok(q),
        Some(q) if (q as usize) < n => format!("GF({q}) has fewer than n = {n} evaluation points"),
        Some(q) => format!(
            "GF({q}) cannot carry this code: the group size {size} must divide q - 1 with n < q, \
             or it and q must both be powers of two"
        ),
        None => match default_field(shape) {
            Some(q) => return Ok(q),
            None => format!("no field of up to 65536 elements has {} cosets of size {size}", shape.groups()),
        },
    };
    let advice = match default_field(shape) {
        Some(q) => format!("try q = {q}, for GF({q})"),
        None => smaller_groups_advice(shape),
    };
    Err(ParameterError { condition, advice })
}

/// Shrinks the groups until some field has them. A power of two always ends the search.
fn smaller_groups_advice(shape: Shape) -> String {
    let with_size = |size: usize| {
        let r = shape.r().min(size);
        let smaller =
            Shape::new(size * shape.groups(), shape.k().min(r * shape.groups()), r, size + 1 - r).ok()?;
        let (n, k, rho, q) = (smaller.n(), smaller.k(), smaller.rho(), default_field(smaller)?);
        Some(format!("try n = {n}, k = {k}, r = {r}, rho = {rho}, for GF({q})"))
    };
    (1..shape.group_size()).rev().find_map(with_size).unwrap_or_default()
}
