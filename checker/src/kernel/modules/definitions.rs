//! The comparison of two definitions: signatures, functor types, data types and the rest.

use std::mem::discriminant;

use tycert_schema::*;

use super::closures::{Environment, Named, Valuation};
use super::comparison::{Both, Comparison};
use super::names::is_data;
use crate::kernel::core::declarations::Contents;
use crate::kernel::core::promises::within;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::types::Ty;

impl<'a, 'c: 'a> Comparison<'a, 'c> {
    pub fn definitions(&mut self, [(a, left), (b, right)]: Both<Named>) -> Result {
        let (k, both) = (&*self.closures.k, [left, right]);
        let (tables, [wanted, found]) =
            (k.tables, [a, b].map(|id| &k.certificate.declarations[id]));
        count("type parameters", wanted.parameters.len(), found.parameters.len())?;
        self.closures.k.types.spend(wanted.parameters.len())?;
        match (&wanted.definition, &found.definition) {
            (Definition::Signature(s), Definition::Signature(t)) => {
                let inside = self.enter([s.hides.as_slice(), t.hides.as_slice()], both, true)?;
                return self.components([s, t], inside);
            }
            (Definition::Functor(f), Definition::Functor(g)) => {
                let inside = self.enter([&[f.binds], &[g.binds]], both, true)?;
                let row = |id| self.closures.k.types.row(id);
                let pairs =
                    [[row(f.parameter)?, row(g.parameter)?], [row(f.result)?, row(g.result)?]];
                return pairs.into_iter().try_for_each(|pair| self.types(pair, inside));
            }
            (s, t) => {
                self.closures.k.types.spend(members(s).iter().map(|name| name.len()).sum())?;
                ensure(
                    discriminant(s) == discriminant(t),
                    Violation::Unmatched("the sort of type"),
                )?;
                ensure(members(s) == members(t), Violation::Unmatched("constructors or fields"))?;
            }
        }
        if !is_data(&wanted.definition) {
            let [s, t] = [a, b].map(|id| &tables.declarations.variances.parameters[id.index()]);
            within(s, t).and(within(t, s))?;
            let [s, t] = [a, b].map(|id| tables.injective(id));
            ensure(s == t, Violation::Unmatched("injectivity"))?;
        }
        let [s, t] = [a, b].map(|id| &tables.declarations.contents[id.index()]);
        for (s, t) in s.iter().zip(t) {
            let inside = self.contents([s, t], both)?;
            let [left, right] = [s, t].map(|it| self.closures.k.types.node(it.result).parts());
            left.iter().zip(&right).try_for_each(|(&a, &b)| self.types([Ty(a), Ty(b)], inside))?;
        }
        Ok(())
    }

    /// All but the results, which the caller compares under the same quantifiers.
    fn contents(
        &mut self,
        [a, b]: Both<&'a Contents>,
        both: Both<Valuation>,
    ) -> Result<Both<Environment>> {
        count("arguments", a.types.len(), b.types.len())?;
        let inside = self.quantifiers([&a.kinds, &b.kinds], both)?;
        for (&(a, wanted), &(b, found)) in a.types.iter().zip(&b.types) {
            ensure(wanted == found, Violation::Unmatched("mutability"))?;
            self.types([a, b], inside)?;
        }
        Ok(inside)
    }

    /// The values and exceptions of two signatures, whatever they hide.
    pub fn components(&mut self, [a, b]: Both<&Signature>, both: Both<Valuation>) -> Result {
        for (label, schemes) in side_by_side("values", &a.values, &b.values)? {
            self.within(label);
            self.schemes(schemes, both)?;
        }
        self.exceptions([&a.exceptions, &b.exceptions], both)
    }

    pub fn schemes(&mut self, [a, b]: Both<Polytype>, both: Both<Valuation>) -> Result {
        let [a, b] = [self.closures.k.scheme(a)?, self.closures.k.scheme(b)?];
        let inside = self.quantifiers([a.kinds, b.kinds], both)?;
        self.types([a.body, b.body], inside)
    }

    pub fn exceptions(
        &mut self,
        [a, b]: Both<&[(Label, ExceptionId)]>,
        both: Both<Valuation>,
    ) -> Result {
        for (label, ids) in side_by_side("exceptions", a, b)? {
            self.within(label);
            self.exception(ids, both)?;
        }
        Ok(())
    }

    pub fn exception(&mut self, ids: Both<ExceptionId>, both: Both<Valuation>) -> Result {
        let rows = &self.closures.k.tables.declarations.exceptions;
        let contents = ids.map(|id| &rows[id.index()]);
        let inside = self.contents(contents, both)?;
        self.types(contents.map(|it| it.result), inside)
    }
}

/// Two lists that must have the same labels in the same order.
fn side_by_side<T: Copy>(
    of: &'static str,
    wanted: &[(Label, T)],
    found: &[(Label, T)],
) -> Result<Vec<(Label, Both<T>)>> {
    count(of, wanted.len(), found.len())?;
    let pairs = wanted.iter().zip(found).map(|(&(label, a), &(other, b))| {
        ensure(label == other, Violation::MissingComponent(label)).map(|()| (label, [a, b]))
    });
    pairs.collect()
}

/// The names of a definition's constructors or fields.
fn members(definition: &Definition) -> Vec<&str> {
    match definition {
        Definition::Variant(all) => all.iter().map(|it| &*it.name).collect(),
        Definition::Indexed(all) => all.iter().map(|it| &*it.name).collect(),
        Definition::Record { fields, .. } => fields.iter().map(|it| &*it.name).collect(),
        _ => Vec::new(),
    }
}
