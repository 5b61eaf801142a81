//! The systems and the calculi, by their names on the command line.

use tycert_schema::{Calculus, System};

/// A value of `--system`.
#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub enum SystemName {
    /// Damas and Milner's declarative system
    Dm,
    /// The syntax-directed system
    DmPrime,
    /// Pottier's HM(X): the default for the calculus hmx
    Hmx,
    /// Pottier's B(T), with no type variable, for the calculus hmx
    Ground,
}

/// A value of `--calculus`.
#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub enum CalculusName {
    /// OCaml's: state, objects and the relaxed value restriction
    Ocaml,
    /// The papers': no state, undeclared records, and every `let` generalises
    Pure,
    /// Functions, `let` and references, with subtyping and the strict value restriction
    Hmx,
}

impl From<SystemName> for System {
    fn from(name: SystemName) -> Self {
        match name {
            SystemName::Hmx => Self::Hmx,
            SystemName::Ground => Self::Ground,
            SystemName::Dm => Self::Dm,
            SystemName::DmPrime => Self::DmPrime,
        }
    }
}

impl From<CalculusName> for Calculus {
    fn from(name: CalculusName) -> Self {
        match name {
            CalculusName::Ocaml => Self::Ocaml,
            CalculusName::Hmx => Self::Hmx,
            CalculusName::Pure => Self::Pure,
        }
    }
}
