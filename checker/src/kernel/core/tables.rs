//! All that is known of a certificate before its derivations are read. Once there is a
//! [`Tables`], every row of these tables is well formed, and what it names exists.

use tycert_schema::{Calculus, Certificate, System};

use super::declarations::Declarations;
use super::rejection::{Place, Result, Violation, distinct, ensure};
use super::schemes::Schemes;
use super::syntax::Syntax;
use super::types::Types;

pub struct Tables<'c> {
    pub schemes: Schemes<'c>,
    pub declarations: Declarations,
    pub syntax: Syntax,
}

impl<'c> Tables<'c> {
    pub fn read(c: &'c Certificate, types: &mut Types, place: &mut Place) -> Result<Self> {
        *place = Place::Row("hmx", 0);
        ensure(c.calculus != Calculus::Hmx, Violation::TooFew("sections"))?;
        ensure(matches!(c.system, System::Dm | System::DmPrime), Violation::WrongSystem)?;
        // A label is its index, so two with one name would print as the same label.
        *place = Place::Row("labels", 0);
        distinct("labels", c.labels.rows().iter())?;
        types.intern_bases()?;
        each(place, "types", c.types.rows(), |ty| types.read(c, ty))?;

        let mut schemes = Schemes::default();
        each(place, "kinds", c.kinds.rows(), |kind| schemes.read_kind(c, types, kind))?;
        each(place, "schemes", c.schemes.rows(), |scheme| schemes.read_scheme(types, scheme))?;
        let declarations = Declarations::read(c, types, &schemes, place)?;

        let mut syntax = Syntax::default();
        each(place, "forms", c.forms.rows(), |form| syntax.read_form(c, types, form))?;
        each(place, "patterns", c.patterns.rows(), |pattern| syntax.read_pattern(c, pattern))?;
        each(place, "terms", c.terms.rows(), |term| syntax.read_term(c, term))?;
        Ok(Self { schemes, declarations, syntax })
    }
}

/// Reads each row of a table in order, and keeps the place.
pub fn each<'c, T, U>(
    place: &mut Place,
    table: &'static str,
    rows: &'c [T],
    mut read: impl FnMut(&'c T) -> Result<U>,
) -> Result<Vec<U>> {
    let rows = rows.iter().enumerate().map(|(n, row)| {
        *place = Place::Row(table, n);
        read(row)
    });
    rows.collect()
}
