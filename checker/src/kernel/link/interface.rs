//! What a valid certificate needs from elsewhere, and what it offers.

use tycert_schema::*;

use super::copy::{Aliases, Copier, Destination, Row, detail};
use super::supplies::Supplier;
use crate::kernel::core::hash::Map;
use crate::kernel::modules::is_structural;

/// All that linking knows of a certificate. Its rows are those of the linker's table.
#[derive(Debug)]
pub struct Interface {
    /// What the caller calls the certificate.
    pub file: String,
    /// The unit that it proves, if it says.
    pub name: Option<Name>,
    pub calculus: Calculus,
    /// Its types, then its exceptions, then its values.
    pub needs: Vec<Need>,
    /// By path within the unit.
    pub offers: Vec<(Name, Supply)>,
    /// The declarations that were copied for it.
    pub names: std::ops::Range<usize>,
}

/// A row that a certificate takes on trust.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub row: Row,
    /// None until it is found, and then for an assumption of the whole.
    pub supplier: Option<Supplier>,
}

/// What may meet a need.
#[derive(Debug)]
pub enum Supply {
    /// With its number of parameters.
    Type(usize, TypeFunction),
    Exception(ExceptionId),
    Value(Polytype),
}

impl Interface {
    pub(super) fn of(file: &str, c: &Certificate, table: &mut Destination) -> Self {
        let (first, none) = (table.certificate.declarations.len(), Aliases::default());
        let mut copier = Copier::new(c, table, &none);
        let (mut needs, mut offered) = (Vec::new(), Vec::new());
        // Its tables are not the core's, and it will be refused.
        if c.calculus != Calculus::Hmx {
            needs.extend(needed(c).map(|row| Need { row: copier.row(row), supplier: None }));
            offered.extend(c.unit.iter().flat_map(|unit| offers(c, unit, &mut copier)));
        }
        copier.finish();
        Self {
            file: file.into(),
            name: c.unit.as_ref().map(|unit| unit.name.clone()),
            calculus: c.calculus,
            needs,
            offers: offered,
            names: first..table.certificate.declarations.len(),
        }
    }
}

/// The rows that a valid certificate takes on trust.
pub fn needed(c: &Certificate) -> impl Iterator<Item = Row> {
    (foreign_names(c).map(Row::Declaration))
        .chain(foreign_exceptions(c).map(Row::Exception))
        .chain(c.assumptions.iter().map(|(x, _)| Row::Assumption(x)))
}

/// The names from elsewhere that have no role: the certificate itself says what the others mean.
fn foreign_names(c: &Certificate) -> impl Iterator<Item = DeclarationId> {
    let mut is_formal = vec![false; c.declarations.len()];
    c.scopes.rows().iter().flat_map(|it| &it.formals).for_each(|id| is_formal[id.index()] = true);
    let is_foreign = move |&(id, it): &(DeclarationId, &Declaration)| {
        it.origin != Origin::Program
            && !is_formal[id.index()]
            && !is_structural(&it.definition)
            && detail(c, id).is_none_or(|detail| detail.instance.is_none())
    };
    c.declarations.iter().filter(is_foreign).map(|(id, _)| id)
}

/// The exceptions from elsewhere that are used. Any other only describes a signature's.
fn foreign_exceptions(c: &Certificate) -> impl Iterator<Item = ExceptionId> {
    let in_forms = c.forms.rows().iter().filter_map(|form| match form {
        Form::Exception(id) => Some(id),
        _ => None,
    });
    let in_structures = c.terms.rows().iter().filter_map(|term| match term {
        Term::Structure(it) => Some(it.exceptions.iter().map(|it| &it.1)),
        _ => None,
    });
    let offered = c.unit.iter().flat_map(|unit| &unit.exceptions).map(|it| &it.1);
    let mut is_used = vec![false; c.exceptions.len()];
    in_forms
        .chain(in_structures.flatten())
        .chain(offered)
        .for_each(|id| is_used[id.index()] = true);
    let rows = c.exceptions.iter();
    rows.filter(move |(id, it)| it.origin != Origin::Program && is_used[id.index()]).map(|it| it.0)
}

fn offers(c: &Certificate, unit: &Unit, copier: &mut Copier) -> Vec<(Name, Supply)> {
    let mut all = Vec::new();
    for (path, parameters, function) in &unit.types {
        all.push((path.clone(), Supply::Type(*parameters as usize, copier.function(function))));
    }
    for (path, id) in &unit.exceptions {
        all.push((path.clone(), Supply::Exception(copier.exception(*id))));
    }
    let (variables, mut components) = (variables(c), Map::default());
    for (path, x, label) in &unit.values {
        let scheme = match (variables[x.index()], label) {
            (scheme, None) => scheme,
            (module, Some(label)) => {
                let (id, it) = signature(c, module).expect("the kernel found the component");
                let all = || Map::from_iter(it.values.iter().copied());
                components.entry(id).or_insert_with(all)[label]
            }
        };
        all.push((path.clone(), Supply::Value(copier.scheme(scheme))));
    }
    all
}

/// Γ after the last item.
fn variables(c: &Certificate) -> Vec<Polytype> {
    let mut all = Vec::from_iter(c.assumptions.rows().iter().map(|it| it.scheme));
    for Item { binder, claim, .. } in &c.items {
        match binder {
            Binder::Nothing => {}
            Binder::Name(_) => all.push(claim.scheme),
            Binder::Pattern(it) => all.extend(&it.types),
            Binder::Module(it) => all.push(it.opening.map_or(claim.scheme, |it| it.ty.into())),
            _ => unreachable!("the kernel accepts no other item"),
        }
    }
    all
}

fn signature(c: &Certificate, module: Polytype) -> Option<(DeclarationId, &Signature)> {
    let Polytype::Type(ty) = module else { return None };
    let Type::Declared(id, _) = c.types[ty] else { return None };
    let Definition::Signature(it) = &c.declarations[id].definition else { return None };
    Some((id, it))
}
