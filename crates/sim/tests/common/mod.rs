use crisscross_codes::{Code, Family, Shape, Spec};
use crisscross_sim::{Channel, Fault, Load, Setup};

pub fn code(family: Family, [n, k, r, rho]: [usize; 4], q: Option<u32>) -> Code {
    Code::new(Spec::new(family, Shape::new(n, k, r, rho).unwrap(), q).unwrap())
}

pub fn lines(fault: Fault, t: usize) -> Setup {
    Setup::new(Channel { fault, load: Load::Lines(t) }, 7)
}

pub fn rates(fault: Fault, row_rate: f64, column_rate: f64, cell_rate: f64) -> Setup {
    Setup::new(Channel { fault, load: Load::Independent { row_rate, column_rate, cell_rate } }, 7)
}
