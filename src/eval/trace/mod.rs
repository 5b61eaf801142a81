//! Subject reduction, run as a program: each step of reduction turns the derivation of a term
//! into a derivation of its reduct, at the same type. Nothing is inferred.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `derivation`, `world` | derivations as trees, and the tables and store that they refer to |
//! | `load`, `save` | from and to certificates |
//! | `substitute` | the substitution lemmas |
//! | `reduce`, `matching`, `forms`, `constants` | the rules of reduction |

mod constants;
mod derivation;
mod forms;
mod load;
mod matching;
mod reduce;
mod save;
mod substitute;
mod world;

use std::collections::BTreeSet;

use tycert_checker::show::{Notation, Terms};
use tycert_checker::{Verdict, convert};
use tycert_schema::{Certificate, Declaration, Definition, Field, Form, Origin, System, Type};

use super::library::Library;
use super::link::link;
use super::outcome::{Declined, End};
use crate::eval::runtime::Channels;
use crate::eval::runtime::{Abort, Halt, Result, Runtime};
use derivation::{Claim, Term};
use load::Loader;
use reduce::{Reducer, Step};
use world::World;

/// A term that is being reduced.
pub(crate) struct Trace<'io> {
    world: World,
    runtime: Runtime<'io>,
    claim: Claim,
}

impl<'io> Trace<'io> {
    /// The program as one term, which may take `fuel` steps.
    pub fn new(
        verdict: &Verdict,
        library: &'static Library,
        fuel: u64,
        channels: Channels<'io>,
    ) -> std::result::Result<Self, Declined> {
        link(verdict.certificate(), library)?;
        if let Some(construct) = uncovered(verdict.certificate()) {
            return Err(Declined(format!("a trace does not cover {construct}")));
        }
        let certificate =
            convert(verdict, System::DmPrime).map_err(|error| Declined(error.to_string()))?;
        let mut world = World::new(certificate.calculus, library);
        match Loader::new(&mut world, &certificate, None).program() {
            Ok(claim) => Ok(Self { world, runtime: Runtime::new(channels, fuel), claim }),
            Err(Abort::Halt(Halt::Declined(why))) => Err(Declined(why)),
            Err(_) => Err(Declined("the program is not one that a trace covers".into())),
        }
    }

    /// The derivation of the present term. The kernel has not seen it yet.
    pub fn certificate(&mut self) -> std::result::Result<Certificate, End> {
        self.world.made = 0;
        Ok(save::certificate(&mut self.world, &self.claim)?)
    }

    /// Takes a step and names its rule, or else says how the run ends.
    pub fn step(&mut self) -> std::result::Result<&'static str, End> {
        self.world.made = 0;
        let mut reducer =
            Reducer { world: &mut self.world, runtime: &mut self.runtime, generalised: Vec::new() };
        let outer = self.claim.variables.len() + self.claim.garbage.len();
        let rule = match reducer.step_under(&mut self.claim, false)? {
            Step::To(_, rule) => rule,
            Step::Value => return Err(End::Value(Some(self.shown(self.claim.clone())?))),
            Step::Raised(exception) => {
                // The root's own variables stay where they are.
                let loose = &mut self.world.loose;
                loose.truncate(loose.len() - outer);
                self.claim.garbage.append(loose);
                if matches!(&self.claim.body.term, Term::Form(Form::Raise, _, own) if std::rc::Rc::ptr_eq(&own[0], &exception))
                {
                    return Err(End::Uncaught(
                        self.shown(Claim { body: exception, ..self.claim.clone() })?,
                    ));
                }
                self.claim.body = self.world.raise(exception, self.claim.body.ty);
                "raise"
            }
        };
        self.runtime.step()?;
        Ok(rule)
    }

    fn shown(&mut self, claim: Claim) -> Result<String> {
        let certificate = save::certificate(&mut self.world, &claim)?;
        Ok(shown(&certificate, 1000))
    }
}

/// A construct of a certificate for which no substitution lemma is written here.
fn uncovered(c: &Certificate) -> Option<&'static str> {
    let in_declarations = c.declarations.rows().iter().filter_map(|it| match it.definition {
        Definition::Signature(_) | Definition::Functor(_) => Some("modules other than namespaces"),
        Definition::Indexed(_) => Some("GADTs"),
        Definition::Extensible => Some("extensible variants"),
        Definition::Row(_) => Some("private rows"),
        _ => None,
    });
    let is_polymorphic = |field: &Field| matches!(c.types[field.ty], Type::Poly(..));
    let has_polymorphic_field = |it: &Declaration| matches!(&it.definition, Definition::Record { fields, .. } if fields.iter().any(is_polymorphic));
    let others = [
        (c.types.rows().iter().any(|ty| matches!(ty, Type::Labelled(..))), "labelled arguments"),
        (c.forms.rows().iter().any(|form| matches!(form, Form::Call(_))), "labelled arguments"),
        (c.forms.rows().contains(&Form::Unreachable), "refutation cases"),
        (c.declarations.rows().iter().any(has_polymorphic_field), "polymorphic fields"),
        (!c.extensions.is_empty(), "exceptions with type variables"),
        (
            c.details.iter().any(|detail| detail.atoms > 0),
            "types that mention a locally abstract one",
        ),
    ];
    in_declarations.chain(others.into_iter().filter(|it| it.0).map(|it| it.1)).next()
}

/// The term of a step, in about `room` columns. Substitution carries names under their
/// namesakes, so each later one has a number: `let not/1 = true in not not/1`. An exception
/// has a prime.
pub(crate) fn shown(step: &Certificate, room: usize) -> String {
    let mut step = step.clone();
    let mentioned = step.forms.rows().iter().filter_map(|form| match form {
        Form::Exception(id) | Form::LetException(id) => Some(*id),
        _ => None,
    });
    let mut mentioned = Vec::from_iter(mentioned.collect::<BTreeSet<_>>());
    mentioned.sort_by_key(|&id| step.exceptions[id].origin != Origin::Prelude);
    let mut taken = BTreeSet::new();
    for id in mentioned {
        let name = &mut step.exceptions[id].constructor.name;
        while !taken.insert(name.clone()) {
            *name = format!("{name}'").into();
        }
    }
    let mut terms = Terms::new(&step, Notation::Ocaml);
    terms.start(step.assumptions.iter().map(|(atom, _)| atom));
    terms.term(step.items[0].term, room).to_string()
}
