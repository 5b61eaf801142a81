//! All that is known of a certificate before its derivations are read. Once there is a
//! [`Tables`], every row of these tables is well formed, and what it names exists.

use tycert_schema::{Calculus, Certificate, DeclarationId, Detail, Id, System};

use super::declarations::Declarations;
use super::rejection::{Place, Result, Violation, count, distinct, ensure, increasing, row};
use super::schemes::Schemes;
use super::syntax::Syntax;
use super::types::{Ceilings, Region, Types};

pub struct Tables<'c> {
    /// That of each declaration, if it has one.
    pub details: Vec<Option<&'c Detail>>,
    pub schemes: Schemes<'c>,
    pub declarations: Declarations,
    pub syntax: Syntax,
}

impl<'c> Tables<'c> {
    /// `scopes` has the region of each row of that table.
    pub fn read(
        c: &'c Certificate,
        scopes: &[Region],
        types: &mut Types,
        place: &mut Place,
    ) -> Result<Self> {
        *place = Place::Row("hmx", 0);
        ensure(c.calculus != Calculus::Hmx, Violation::TooFew("sections"))?;
        ensure(matches!(c.system, System::Dm | System::DmPrime), Violation::WrongSystem)?;
        // A label is its index, so two with one name would print as the same label.
        *place = Place::Row("labels", 0);
        distinct("labels", c.labels.rows().iter())?;
        let details = details(c, scopes, types, place)?;
        types.intern_bases()?;
        each(place, "types", c.types.rows(), |ty| types.read(c, ty))?;

        let mut schemes = Schemes::default();
        each(place, "kinds", c.kinds.rows(), |kind| schemes.read_kind(c, types, kind))?;
        each(place, "schemes", c.schemes.rows(), |scheme| schemes.read_scheme(types, scheme))?;
        let declarations = Declarations::read(c, &details, types, &schemes, place)?;

        let mut syntax = Syntax::default();
        each(place, "forms", c.forms.rows(), |form| syntax.read_form(c, types, form))?;
        each(place, "patterns", c.patterns.rows(), |pattern| syntax.read_pattern(c, pattern))?;
        each(place, "terms", c.terms.rows(), |term| syntax.read_term(c, term))?;
        Ok(Self { details, schemes, declarations, syntax })
    }

    /// The parameters in which a name is marked as injective.
    pub fn injective(&self, id: DeclarationId) -> &'c [u32] {
        self.details[id.index()].map_or(&[], |detail| &detail.injective)
    }
}

/// Finds each declaration's detail, and tells `types` what its name stands for.
fn details<'c>(
    c: &'c Certificate,
    scopes: &[Region],
    types: &mut Types,
    place: &mut Place,
) -> Result<Vec<Option<&'c Detail>>> {
    *place = Place::Row("details", 0);
    increasing("details", &Vec::from_iter(c.details.iter().map(|it| it.declaration)))?;
    let mut details = vec![None; c.declarations.len()];
    types.names = vec![Ceilings::default(); details.len()];
    let parameters = |id| Ok(row("declarations", c.declarations.rows(), id)?.parameters.len());
    each(place, "details", &c.details, |detail| {
        let (id, p) = (detail.declaration, parameters(detail.declaration)?);
        count("type parameters", p, detail.instance.map_or(Ok(p), |it| parameters(it.of))?)?;
        increasing("injective parameters", &detail.injective)?;
        if let Some(&last) = detail.injective.last() {
            ensure((last as usize) < p, Violation::Dangling("parameters", last))?;
        }
        let region = detail.scope.map(|scope| row("scopes", scopes, scope)).transpose()?;
        let (atoms, region) = (detail.atoms.into(), region.copied().unwrap_or_default());
        types.names[id.index()] = Ceilings { atoms, region, ..Ceilings::default() };
        details[id.index()] = Some(detail);
        Ok(())
    })?;
    Ok(details)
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
