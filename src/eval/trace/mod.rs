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

use tycert_checker::{Verdict, convert, show};
use tycert_schema::{Certificate, Form, System};

use super::library::Library;
use super::link::link;
use super::outcome::{Declined, End};
use crate::eval::runtime::Channels;
use crate::eval::runtime::{Abort, Result, Runtime};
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
        let certificate =
            convert(verdict, System::DmPrime).map_err(|error| Declined(error.to_string()))?;
        let mut world = World::new(certificate.calculus, library);
        match Loader::new(&mut world, &certificate, None).program() {
            Ok(claim) => Ok(Self { world, runtime: Runtime::new(channels, fuel), claim }),
            Err(Abort::Declined(why)) => Err(Declined(why)),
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
        Ok(show::term(&certificate, certificate.items[0].term, 1000))
    }
}
