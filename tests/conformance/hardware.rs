//! The FPGA core's backends pass the same suites as the software engines.

use hopsum_board::BOARDS;
use hopsum_link::Driver;
use hopsum_sim::{Cable, Gateware};
use hopsum_twin::{Annealer, Core, Cores, TwinSolver};

use crate::qubo;
use crate::subset::{self, Claims};

fn twins() -> impl Iterator<Item = TwinSolver> {
    BOARDS.iter().map(|board| TwinSolver::new(board.cores().unwrap()))
}

fn simulated(core: Core) -> Annealer<Driver<Cable<Gateware>>> {
    Annealer::new("sim", Driver::connect(Gateware::new(&[core]).into_cable()).unwrap())
}

#[test]
fn every_boards_twin_conforms_on_qubos() {
    twins().for_each(|twin| qubo::conform(&twin, qubo::Size { variables: 12, problems: 24 }));
}

#[test]
fn the_simulated_gateware_conforms_on_qubos() {
    qubo::conform(&simulated(Cores::SMALL.dense), qubo::Size { variables: 4, problems: 1 });
}

#[test]
fn every_boards_twin_conforms_on_subset_sums() {
    let claims = Claims { is_complete: false, effort: 1_000_000, problems: 100 };
    twins().for_each(|twin| subset::conforms(&twin, claims));
}

#[test]
fn the_simulated_gateware_conforms_on_subset_sums() {
    let claims = Claims { is_complete: false, effort: 2000, problems: 0 };
    subset::conforms(&simulated(Cores::SMALL.subset), claims);
}
