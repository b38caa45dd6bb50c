//! The sizes of a code, and what makes them valid.

/// Why parameters give no code: the broken condition, then a nearby valid choice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{condition}; {advice}")]
pub struct ParameterError {
    pub(crate) condition: String,
    pub(crate) advice: String,
}

/// An n × n array that holds n·k symbols and has (r, ρ) locality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    n: usize,
    k: usize,
    r: usize,
    rho: usize,
}

impl Shape {
    /// The largest n. Building a code has lower limits: see [`Family::max_n`](crate::Family::max_n).
    pub const MAX_N: usize = 65_535;

    /// `k` is the constituent's dimension: 112, not 28,560, for the paper's code.
    ///
    /// # Errors
    /// All four must be at least 1, r + ρ − 1 must divide n into μ groups, and r ≤ k ≤ μ·r.
    pub fn new(n: usize, k: usize, r: usize, rho: usize) -> Result<Self, ParameterError> {
        let shape = Self { n, k, r, rho };
        if shape.is_valid() { Ok(shape) } else { Err(shape.diagnose()) }
    }

    /// The shape of an MDS array code, whose one group is the whole array.
    ///
    /// # Errors
    /// 1 ≤ k ≤ n must hold.
    pub fn mds(n: usize, k: usize) -> Result<Self, ParameterError> {
        if n > 0 && k > n {
            let advice = dimension_advice(n, k, 1, n);
            return Err(ParameterError { condition: format!("k = {k} must be at most n = {n}"), advice });
        }
        Self::new(n, k, k, n.saturating_sub(k).saturating_add(1))
    }

    /// The array's side.
    pub fn n(self) -> usize {
        self.n
    }

    /// The constituent's dimension.
    pub fn k(self) -> usize {
        self.k
    }

    /// A local code's dimension.
    pub fn r(self) -> usize {
        self.r
    }

    /// A local code's distance, ρ.
    pub fn rho(self) -> usize {
        self.rho
    }

    /// The lines in a group: n_l = r + ρ − 1.
    pub fn group_size(self) -> usize {
        self.r + self.rho - 1
    }

    /// The number of groups: μ = n / n_l.
    pub fn groups(self) -> usize {
        self.n / self.group_size()
    }

    /// The designed distance: n minus the largest exponent of the encoding polynomial.
    pub fn distance(self) -> usize {
        self.n - self.exponent(self.k - 1)
    }

    /// The exponent that message symbol `index` multiplies: the numbers i + n_l·j with i < r, in order.
    pub(crate) fn exponent(self, index: usize) -> usize {
        index % self.r + self.group_size() * (index / self.r)
    }

    /// Whether the local parity checks alone force this exponent's coefficient to zero.
    pub(crate) fn is_local_check(self, exponent: usize) -> bool {
        exponent % self.group_size() >= self.r
    }

    fn is_valid(self) -> bool {
        [self.n, self.k, self.r, self.rho].iter().all(|size| (1..=Self::MAX_N).contains(size))
            && self.n.is_multiple_of(self.group_size())
            && (self.r..=self.groups() * self.r).contains(&self.k)
    }

    fn diagnose(self) -> ParameterError {
        let Self { n, k, r, rho } = self;
        let error = |condition, advice| ParameterError { condition, advice };
        let named = [("n", n), ("k", k), ("r", r), ("rho", rho)];
        if let Some((name, _)) = named.iter().find(|(_, size)| *size == 0) {
            return error(format!("{name} must be at least 1"), self.nearby_advice());
        }
        if let Some((name, size)) = named.iter().find(|&&(name, size)| name != "k" && size > Self::MAX_N) {
            return error(
                format!("{name} = {size} is past the limit of {}", Self::MAX_N),
                self.nearby_advice(),
            );
        }
        let size = self.group_size();
        if !n.is_multiple_of(size) {
            return error(
                format!("the group size r + rho - 1 = {size} must divide n = {n}"),
                self.nearby_advice(),
            );
        }
        let most = self.groups() * r;
        let condition = format!("k = {k} must lie between r = {r} and r * n / (r + rho - 1) = {most}");
        error(condition, dimension_advice(n, k, r, most))
    }

    /// The nearest valid shapes that differ in one size, or else one that differs in several.
    fn nearby_advice(self) -> String {
        let nearest = |name: &str, from: usize, with: &dyn Fn(usize) -> Self| {
            let from = from.min(Self::MAX_N);
            let mut outwards =
                (0..=from.clamp(64, 4096)).flat_map(|step| [from.saturating_sub(step), from + step]);
            outwards.find(|&size| with(size).is_valid()).map(|size| format!("{name} = {size}"))
        };
        let single = [
            nearest("n", self.n, &|n| Self { n, ..self }),
            nearest("r", self.r, &|r| Self { r, ..self }),
            nearest("rho", self.rho, &|rho| Self { rho, ..self }),
            nearest("k", self.k, &|k| Self { k, ..self }),
        ];
        let single: Vec<String> = single.into_iter().flatten().collect();
        if !single.is_empty() {
            return format!("try {}", single.join(", or "));
        }
        let [r, rho] = [self.r, self.rho].map(|size| size.clamp(1, Self::MAX_N / 2));
        let groups = (self.n.min(Self::MAX_N) / (r + rho - 1)).max(1);
        format!(
            "try n = {}, k = {}, r = {r}, rho = {rho}",
            groups * (r + rho - 1),
            self.k.clamp(r, groups * r)
        )
    }
}

fn dimension_advice(n: usize, k: usize, least: usize, most: usize) -> String {
    if k.is_multiple_of(n) && (least..=most).contains(&(k / n)) {
        format!("k is the constituent's dimension, not the array's, so try k = {}", k / n)
    } else {
        format!("try k = {}", k.clamp(least, most))
    }
}
