//! Inference in HM(X), where X is structural subtyping.
//!
//! Two types are comparable only if they have the same shape, so the search splits in two.
//! Unification finds the shapes, and then every constraint is between leaves.
//!
//! | pass | from | to |
//! | --- | --- | --- |
//! | `order` | the inequalities that the user gives | a lattice for each component |
//! | `lower` | abstract syntax | the certificate's terms, and the types that are written |
//! | `shapes` | terms | the shape of each, by Algorithm W |
//! | `generate` | terms and shapes | types and constraints, which `simplify` and `bounds` reduce |
//! | `emit` | all these | the certificate |

mod bounds;
mod emit;
mod generate;
mod lower;
mod order;
mod program;
mod shapes;
mod simplify;
mod types;
mod unify;
mod written;

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tycert_checker::show::HmxStatement;
use tycert_schema::Certificate;

use crate::diagnostic::{Diagnostic, Error};
use crate::options::Options;
use crate::source::{Source, Span};
pub(crate) use order::Order;

/// The most nodes that each pass visits or makes. It stands for a second or two.
const MAX_WORK: u64 = 1 << 24;

type Result<T = ()> = std::result::Result<T, Diagnostic>;

/// The signature of a program, and its certificate.
pub(crate) fn infer(
    source: &Source,
    options: &Options,
) -> std::result::Result<(String, Certificate), Error> {
    let order = Order::new(&options.subtypes)?;
    let program = lower::program(source, options, &order)?;
    let passes = || {
        let shapes = shapes::infer(&program, &order)?;
        let typing = generate::typing(&program, &order, shapes)?;
        emit::certificate(&program, &order, typing)
    };
    let mut certificate = passes().map_err(|fault| fault.in_source(source))?;
    program.finish(source, &mut certificate);
    Ok((signature(&certificate, options.expression), certificate))
}

/// As `ocamlc -i`, it lists the last definition of each name.
fn signature(certificate: &Certificate, is_expression: bool) -> String {
    let HmxStatement { claims, constraint, solution, .. } = HmxStatement::of(certificate);
    let last: FxHashMap<_, _> = claims.iter().enumerate().map(|(n, (name, _))| (name, n)).collect();
    let mut text = String::new();
    for (n, (name, scheme)) in claims.iter().enumerate() {
        let _ = match name {
            Some(defined) if last[name] == n => writeln!(text, "val {defined} : {scheme}"),
            None if is_expression => writeln!(text, "- : {scheme}"),
            _ => Ok(()),
        };
    }
    if !constraint.is_empty() {
        let (constraint, solution) = (constraint.join(", "), solution.join(", "));
        let _ = writeln!(text, "(* under {constraint}; solved by {solution} *)");
    }
    text
}

/// The work that a pass has done, and the term that it is at.
#[derive(Default)]
struct Work {
    done: u64,
    at: Span,
}

impl Work {
    fn spend(&mut self, nodes: usize) -> Result {
        self.done += nodes as u64;
        if self.done <= MAX_WORK {
            return Ok(());
        }
        Err(past_limit(self.at, "work in inferring types and constraints", MAX_WORK))
    }
}

fn past_limit(span: Span, name: &str, limit: u64) -> Diagnostic {
    Diagnostic::limit(span, format!("the program is past the limit on {name}, which is {limit}"))
}

/// Declines a construct by its name.
fn outside(span: Span, construct: &str) -> Diagnostic {
    Diagnostic::declined(span, format!("{construct}, in the calculus hmx"))
        .note("it has functions, `let`, literals, arithmetic and references")
}
