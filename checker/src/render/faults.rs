//! What the kernel says of each step of a certificate that is no proof.
//!
//! A picture draws a step with a plain bar only if the kernel has passed it. A forged
//! certificate is judged up to its first fault. An attempt of the inferencer's is well formed, so
//! the kernel can go on past each clash of types in it.

use rustc_hash::FxHashMap;
use tycert_schema::{Certificate, Id, Type, TypeId};

use super::tree::Mark;
use crate::kernel::{Types, walk};
use crate::{Place, Violation};

/// The kernel's findings.
pub struct Faults {
    /// The steps that were judged, each with what is wrong with it.
    judged: FxHashMap<Key, Vec<Violation>>,
    /// Where the walk ended early, if it did.
    pub stop: Option<Place>,
    /// The certificate's types, and then those of the violations.
    pub types: Vec<Type>,
    offset: u32,
}

type Key = (&'static str, usize);

fn key(place: Place) -> Key {
    match place {
        Place::Step(id) => ("steps", id.index()),
        Place::PatternStep(id) => ("pattern_steps", id.index()),
        Place::SubtypingStep(id) => ("subtyping_steps", id.index()),
        Place::Item(n) => ("items", n),
        Place::Row(table, row) => (table, row),
    }
}

/// Whether a violation leaves the shape of the derivation sound.
fn is_clash(violation: &Violation) -> bool {
    use Violation::*;
    matches!(
        violation,
        Mismatch { .. }
            | Shape { .. }
            | NotEntailed(_)
            | MissingEntry(..)
            | MissingLabel(_)
            | UnhandledTags
    )
}

impl Faults {
    pub fn of(certificate: &Certificate, is_attempt: bool) -> Self {
        let (mut judged, mut types) =
            (FxHashMap::<Key, Vec<Violation>>::default(), Types::default());
        let stop = walk(certificate, &mut types, &mut |place, fault| {
            let resumes = is_attempt && !matches!(place, Place::Row(..));
            let goes_on = fault.is_none_or(|violation| resumes && is_clash(violation));
            if goes_on {
                judged.entry(key(place)).or_default().extend(fault.cloned());
            }
            goes_on
        });
        let stop = stop.err().map(|(place, violation)| {
            judged.entry(key(place)).or_default().push(violation);
            place
        });
        let offset = certificate.types.len() as u32;
        let shifted =
            types.into_table().into_iter().map(|ty| ty.map(|part| TypeId(part.0 + offset)));
        let types = certificate.types.rows().iter().cloned().chain(shifted).collect();
        Self { judged, stop, types, offset }
    }

    /// What is wrong at a place.
    pub fn at(&self, place: Place) -> &[Violation] {
        self.judged.get(&key(place)).map_or(&[], Vec::as_slice)
    }

    /// The mark of a place, if the kernel has reported on it.
    pub fn mark(&self, place: Place) -> Option<Mark> {
        let violations = self.judged.get(&key(place))?;
        Some(if violations.is_empty() { Mark::Plain } else { Mark::Failed })
    }

    /// The row of `types` for a type of a violation.
    pub fn ty(&self, ty: TypeId) -> TypeId {
        TypeId(ty.0 + self.offset)
    }
}
