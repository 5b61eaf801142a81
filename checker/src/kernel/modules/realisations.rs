//! When a function keeps all that a name promises, and an instance is what it says it is.
//!
//! Each row is checked once, and may rely on what the others promise. That is sound for
//! definitions and variance, where a cycle can hide no counterexample. It is not for injectivity,
//! which is therefore proved in rounds.

use tycert_schema::*;

use super::at_row;
use super::closures::{Arguments, Binder, Closure, Environment, FREE, Frame, Head, Named};
use super::comparison::{Comparison, Task};
use super::names::{Function, Names, Role, is_data};
use crate::kernel::core::context::Context;
use crate::kernel::core::declarations::Contents;
use crate::kernel::core::hash::Map;
use crate::kernel::core::promises::within;
use crate::kernel::core::rejection::{Result, Violation};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::schemes::Kind;
use crate::kernel::core::types::{NODE, Ty};
use crate::kernel::core::variance::Polarity;
use crate::kernel::equations::is_injective;

pub fn check<'c>(k: &mut Kernel<'c>, names: &Names<'c>, initial: Context) -> Result {
    let c = k.certificate;
    for (id, realisation) in c.realisations.iter() {
        at_row(k, "realisations", id);
        let functions = &names.realisations[id.index()];
        let mut it = Comparison::new(k, names, initial, Some(id));
        let wanted =
            if functions.seals { FREE } else { it.closures.push(FREE, Frame::Realised(id))? };
        for (name, _) in &realisation.types {
            let kept = it.realises((*name, wanted), &functions.of[name]).and_then(|()| it.finish());
            kept.map_err(|fault| in_name(*name, fault))?;
        }
    }
    for (id, _) in c.declarations.iter() {
        if let Role::Instance(Instance { of, at }) = names[id].role {
            at_row(k, "declarations", id);
            let mut it = Comparison::new(k, names, initial, None);
            let wanted = it.closures.push(FREE, Frame::Realised(at))?;
            it.require(Task::Definitions([(of, wanted), (id, FREE)])).and_then(|()| it.finish())?;
        }
    }
    injectivity(k, names)
}

fn in_name(name: DeclarationId, fault: Violation) -> Violation {
    match fault {
        Violation::Limit(..) => fault,
        _ => Violation::InName(name, Box::new(fault)),
    }
}

impl<'a, 'c: 'a> Comparison<'a, 'c> {
    pub fn realises(&mut self, (id, outer): Named, function: &'a Function) -> Result {
        let scopes = [&self.closures.names[id].between, function.under];
        let [wanted, found] = self.enter(scopes, [outer, FREE], true)?;
        let k = &mut *self.closures.k;
        let (tables, definition) = (k.tables, &k.certificate.declarations[id].definition);
        if is_data(definition) || *definition == Definition::Extensible {
            // At any other arguments, it would not be injective.
            let parameters = k.types.variables(function.parameters)?;
            return match *k.types.node(function.body) {
                Type::Declared(other, ref at)
                    if at.iter().eq(parameters.iter().map(|it| &it.0)) =>
                {
                    self.require(Task::Definitions([(id, wanted), (other, found)]))
                }
                _ => Err(Violation::Shape {
                    expected: "a name at the parameters",
                    found: function.body.0,
                }),
            };
        }
        let (variances, body) =
            (&tables.declarations.variances, (function.body, Polarity::COVARIANT));
        let positions =
            variances.of_variables(k.types, &tables.schemes, &function.kinds, vec![body])?;
        within(&positions, &variances.parameters[id.index()])?;

        // The name is unfolded, and not its body. In a cycle the two stop at different arguments,
        // and it is the name that other comparisons meet.
        let arguments = self.unknowns(id)?;
        let found = Closure::Applied((id, wanted), arguments);
        match definition {
            Definition::Private { .. } => self.private((id, wanted), arguments, found),
            Definition::Row(_) => self.row((id, wanted), arguments, found),
            _ => Ok(()),
        }
    }

    /// The function is the name's representation, or a private type that leads to it.
    fn private(&mut self, named: Named, arguments: Arguments, mut found: Closure) -> Result {
        self.finish()?;
        let (contents, inside) = self.held(named, arguments)?;
        let wanted = self.closures.close(contents.types[0].0, inside);
        loop {
            let fault =
                match self.require(Task::Types([wanted, found])).and_then(|()| self.finish()) {
                    Err(fault) if !matches!(fault, Violation::Limit(..)) => fault,
                    outcome => return outcome,
                };
            let is_private = |it| matches!(it, &Definition::Private { .. });
            let (contents, inside) = match self.closures.head(found)? {
                Head::Name(next, _, at) if is_private(self.definition(next)) => {
                    self.held(next, at)?
                }
                _ => return Err(fault),
            };
            found = self.closures.close(contents.types[0].0, inside);
        }
    }

    /// The function has a kind, which entails the name's.
    fn row(&mut self, named: Named, arguments: Arguments, body: Closure) -> Result {
        let (wanted, left) = self.kind(named, arguments)?;
        let (found, right) = match self.closures.head(body)? {
            Head::Exact(kind, inside) => (kind, inside),
            Head::Name(other, _, arguments) => self.kind(other, arguments)?,
            _ => return Err(Violation::Unmatched("the sort of type")),
        };
        self.closures.k.types.spend(wanted.size() + found.size())?;
        found.entails(wanted.constraint, &[])?;
        for &(label, ty) in wanted.relation.iter().filter(|&&(label, _)| !found.discards(label)) {
            let entry = found.entry(label).ok_or(Violation::MissingLabel(label))?;
            self.types([ty, entry], [left, right])?;
        }
        Ok(())
    }

    /// The kind of a name that must be a row, and the environment of its types.
    fn kind(&mut self, named: Named, arguments: Arguments) -> Result<(Kind<'c>, Environment)> {
        let Definition::Row(kind) = self.definition(named) else {
            return Err(Violation::Unmatched("the sort of type"));
        };
        let kind = self.closures.k.tables.schemes.kinds[kind.index()].clone();
        Ok((kind, self.held(named, arguments)?.1))
    }

    /// What a private type or a row holds, and its environment at these arguments.
    fn held(
        &mut self,
        (id, valuation): Named,
        at: Arguments,
    ) -> Result<(&'c Contents, Environment)> {
        let contents = &self.closures.k.tables.declarations.contents[id.index()][0];
        Ok((contents, self.closures.bind(Binder::Given(at), &contents.kinds, valuation)?))
    }

    fn definition(&self, (id, _): Named) -> &'c Definition {
        &self.closures.k.certificate.declarations[id].definition
    }
}

/// Each function is injective where its name is marked so. The marks of a sealed name count once
/// its function has been shown to keep them, and those of an instance once all that it applies has.
fn injectivity(k: &mut Kernel, names: &Names) -> Result {
    let (c, tables) = (k.certificate, k.tables);
    let marked = |id| !tables.injective(id).is_empty() && !is_data(&c.declarations[id].definition);
    let of_row =
        |it: &Realisation| Vec::from_iter(it.types.iter().map(|it| it.0).filter(|&id| marked(id)));
    let mut unproved = Vec::from_iter(c.realisations.rows().iter().map(of_row));
    let derived = |id| matches!(names[id].role, Role::Sealed(_) | Role::Instance(_));
    let mut doubtful =
        Vec::from_iter(c.declarations.iter().map(|(id, _)| marked(id) && derived(id)));
    while let Some(first) = unproved.iter().position(|row| !row.is_empty()) {
        k.types.spend(unproved.len() + doubtful.len())?;
        let mut progress = false;
        for (functions, row) in names.realisations.iter().zip(&mut unproved) {
            for id in std::mem::take(row) {
                let reached = determined(k, &functions.of[&id], &doubtful)?;
                if tables.injective(id).iter().all(|&n| reached[n as usize]) {
                    (doubtful[id.index()], progress) = (false, true);
                } else {
                    row.push(id);
                }
            }
        }
        for (id, _) in c.declarations.iter() {
            if let Role::Instance(Instance { of, at }) = names[id].role
                && !doubtful[of.index()]
                && unproved[at.index()].is_empty()
            {
                progress |= std::mem::take(&mut doubtful[id.index()]);
            }
        }
        if !progress {
            at_row(k, "realisations", RealisationId::new(first as u32));
            return Err(in_name(unproved[first][0], Violation::Unmatched("injectivity")));
        }
    }
    Ok(())
}

/// For each variable of a function, whether its result determines it.
pub fn determined(k: &mut Kernel, function: &Function, doubtful: &[bool]) -> Result<Vec<bool>> {
    k.types.spend(function.kinds.len())?;
    let mut reached = vec![false; function.kinds.len()];
    let (mut pending, mut seen) = (vec![function.body], Map::default());
    while let Some(ty) = pending.pop() {
        if k.types.ceilings(ty).bound == 0 || seen.insert(ty, ()).is_some() {
            continue;
        }
        let parts = match *k.types.node(ty) {
            Type::Declared(id, _) if doubtful[id.index()] => Vec::new(),
            Type::Bound(n) => {
                reached[n as usize] = true;
                let kind = function.kinds[n as usize].map(|id| &k.tables.schemes.kinds[id.index()]);
                let labels = kind.map_or(&[][..], |kind| &kind.constraint.required);
                labels.iter().filter_map(|&label| kind?.entry(label)).collect()
            }
            ref node => node.parts().iter().copied().map(Ty).collect(),
        };
        k.types.spend(NODE * (1 + parts.len()))?;
        pending.extend((0..parts.len()).filter(|&n| is_injective(k, ty, n)).map(|n| parts[n]));
    }
    Ok(reached)
}
