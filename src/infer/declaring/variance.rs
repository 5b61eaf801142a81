//! The variance of declarations: OCaml's, which a program may rely on, and the kernel's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{Contents, DeclId, Definition, Parameter};
use crate::infer::types::{Polarity, Rank, Reading, Shape, Ty};
use crate::source::Span;
use crate::syntax::ast::VarianceMark;

type Positions = FxHashMap<Ty, Polarity>;

/// A definition, or one constructor of a GADT, as far as variance goes.
struct Clause {
    /// What stands for each parameter: a variable, an index, or what a constraint makes of it.
    parameters: Vec<Ty>,
    held: Vec<(Ty, Polarity)>,
}

impl Declarer<'_, '_> {
    /// Finds the variances of the present declarations, and holds them to their marks.
    pub(super) fn find_variances(&mut self) -> Result {
        let group = self.parameterised();
        self.least(&group, |it| &mut it.variance, Self::variance)?;
        for &id in &group {
            let decl = &self.env.declarations[id];
            if !decl.inline {
                let is_abstract = matches!(decl.definition, Definition::Abstract);
                let (marks, span) = (decl.parameters.clone(), decl.span);
                for constructor in decl.constructors().iter().filter(|it| it.contents.indexed) {
                    self.check_indices(&self.clause(constructor.contents), &marks, span)?;
                }
                for clause in self.clauses(id) {
                    self.check_clause(&clause, &marks, is_abstract, span)?;
                }
            }
        }
        Ok(())
    }

    /// Finds those that the kernel will, once their parameters are plain.
    pub(super) fn certify_variances(&mut self) -> Result {
        self.least(&self.parameterised(), |it| &mut it.certified, Self::certified)
    }

    /// Looks again at copies of declarations, in which other types have been put for some.
    pub fn recheck(mut self, copies: &[DeclId]) -> Result {
        copies.iter().try_for_each(|&id| self.check_founded(id))?;
        self.least(copies, |it| &mut it.certified, Self::certified)
    }

    fn parameterised(&self) -> Vec<DeclId> {
        let group = self.present.iter().copied();
        group.filter(|&id| !self.env.declarations[id].parameters.is_empty()).collect()
    }

    /// Gives one of the two variances the least value that covers what `find` makes of it.
    fn least(
        &mut self,
        group: &[DeclId],
        field: fn(&mut Parameter) -> &mut Polarity,
        find: fn(&mut Self, DeclId) -> Vec<Polarity>,
    ) -> Result {
        for &id in group {
            let parameters = self.env.declarations[id].parameters.iter_mut();
            parameters.for_each(|it| *field(it) = Polarity::default());
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in group {
                self.within_limits(self.env.declarations[id].span)?;
                let found = find(self, id);
                for (it, found) in self.env.declarations[id].parameters.iter_mut().zip(found) {
                    let wider = field(it).union(found);
                    changed |= wider != std::mem::replace(field(it), wider);
                }
            }
        }
        Ok(())
    }

    fn positions(&mut self, reading: Reading, held: Vec<(Ty, Polarity)>) -> Positions {
        let env = &mut *self.reader.env;
        env.types.positions(&env.declarations, reading, held, Rank::default())
    }

    /// What a constructor or a manifest holds, with the fields of an inline record in its place.
    fn held_in(&self, contents: Contents) -> Vec<(Ty, Polarity)> {
        match self.env.inline_record(contents) {
            Some(record) => self.held_by(record),
            None => Vec::from_iter(
                self.env.types[contents.types].iter().map(|&ty| (ty, Polarity::POSITIVE)),
            ),
        }
    }

    fn held_by(&self, id: DeclId) -> Vec<(Ty, Polarity)> {
        let decl = &self.env.declarations[id];
        let parts =
            decl.manifest.into_iter().chain(decl.constructors().iter().map(|it| it.contents));
        let mut held: Vec<_> = parts.flat_map(|contents| self.held_in(contents)).collect();
        if let Definition::Record(fields, contents) = &decl.definition {
            let position = |mutable| if mutable { Polarity::INVARIANT } else { Polarity::POSITIVE };
            let fields = self.env.types[contents.types].iter().zip(fields);
            held.extend(fields.map(|(&ty, field)| (ty, position(field.mutable))));
        }
        held
    }

    fn clause(&self, contents: Contents) -> Clause {
        let parameters = self.env.types.arguments(contents.result).to_vec();
        Clause { parameters, held: self.held_in(contents) }
    }

    /// None for a type that has no definition to speak of.
    fn clauses(&self, id: DeclId) -> Vec<Clause> {
        let decl = &self.env.declarations[id];
        match decl.definition {
            Definition::Abstract | Definition::Extensible if decl.manifest.is_none() => Vec::new(),
            _ if decl.is_indexed() => {
                let constructors = decl.constructors().iter().map(|it| it.contents);
                decl.manifest.into_iter().chain(constructors).map(|it| self.clause(it)).collect()
            }
            _ => {
                // What a private row leaves open is an abstract type with the same parameters.
                let open = decl.parameters.iter().filter(|_| decl.row().is_some()).map(|it| {
                    (it.variable, Polarity { injective: it.written.injective, ..it.declared() })
                });
                let held = self.held_by(id).into_iter().chain(open).collect();
                vec![Clause { parameters: decl.variables(), held }]
            }
        }
    }

    /// OCaml's variance of a declaration, given that of those that it mentions.
    fn variance(&mut self, id: DeclId) -> Vec<Polarity> {
        let (decl, clauses) = (&self.env.declarations[id], self.clauses(id));
        let concrete = !matches!(decl.definition, Definition::Abstract);
        let (marks, opaque) = (decl.parameters.clone(), decl.private || decl.is_indexed());
        let promised = |it: &Parameter| Polarity {
            injective: concrete || it.written.injective,
            ..it.declared()
        };
        match id {
            DeclId::ARRAY => return vec![Polarity::INVARIANT],
            DeclId::LAZY => return vec![Polarity::POSITIVE],
            _ if clauses.is_empty() => return marks.iter().map(promised).collect(),
            _ => {}
        }
        let mut found = vec![Polarity { injective: concrete, ..Default::default() }; marks.len()];
        for clause in clauses {
            let positions = self.occurrences(&clause, !concrete);
            for ((found, mark), &ty) in found.iter_mut().zip(&marks).zip(&clause.parameters) {
                let stated = match self.is_plain(ty) {
                    false if concrete => surely(mark),
                    _ if opaque => promised(mark),
                    false => mark.declared(),
                    true => Polarity::default(),
                };
                *found = found.union(self.at(&positions, ty)).union(stated);
            }
        }
        let settled = |it: Polarity| match it {
            _ if concrete && it.positive && it.negative => Polarity::INVARIANT,
            // What is under two arrows is weak only while an abbreviation shows it there.
            _ if concrete || opaque => Polarity { weak: it.contravariant, ..it },
            _ => it,
        };
        found.into_iter().map(settled).collect()
    }

    pub(super) fn is_plain(&self, ty: Ty) -> bool {
        matches!(self.env.types.shape(ty), Shape::Var(_))
    }

    fn at(&self, positions: &Positions, ty: Ty) -> Polarity {
        positions.get(&self.env.types.resolve(ty)).copied().unwrap_or_default()
    }

    /// Where each node stands in a clause. In an abbreviation, a constrained parameter is
    /// injective if all that it is made of is.
    fn occurrences(&mut self, clause: &Clause, is_abstract: bool) -> Positions {
        let mut held = clause.held.clone();
        let mut positions = self.positions(Reading::Written, held.clone());
        for &ty in clause.parameters.iter().filter(|_| is_abstract) {
            if !self.is_plain(ty) && self.is_determined(&positions, ty) {
                held.push((ty, Polarity::INJECTIVE));
                positions = self.positions(Reading::Written, held.clone());
            }
        }
        positions
    }

    fn is_determined(&self, positions: &Positions, ty: Ty) -> bool {
        let (types, mut pending, mut seen) = (&self.env.types, vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let expansion = types.expand(ty);
            let is_known = [ty, expansion].iter().any(|&it| self.at(positions, it).injective);
            if !is_known && seen.insert(expansion) {
                if types.is_variable(expansion) {
                    return false;
                }
                pending.extend(types.written_parts(expansion));
            }
        }
        true
    }

    /// Holds a new constructor to the variance of the type that it extends.
    pub(super) fn check_extension(&mut self, id: DeclId, contents: Contents, span: Span) -> Result {
        let mark = |&(mut it): &Parameter| {
            it.written.span = span;
            it.written.variance = match (it.variance.covariant, it.variance.contravariant) {
                (true, false) => Some(VarianceMark::Covariant),
                (false, true) => Some(VarianceMark::Contravariant),
                _ => None,
            };
            it
        };
        let marks: Vec<_> = self.env.declarations[id].parameters.iter().map(mark).collect();
        let clause = self.clause(contents);
        if contents.indexed {
            self.check_indices(&clause, &marks, span)?;
        }
        self.check_clause(&clause, &marks, false, span)
    }

    /// An index varies only if it is a variable that no other index has.
    fn check_indices(&self, clause: &Clause, marks: &[Parameter], span: Span) -> Result {
        let types = &self.env.types;
        for (n, (&index, mark)) in clause.parameters.iter().zip(marks).enumerate() {
            let others = [&clause.parameters[..n], &clause.parameters[n + 1..]].concat();
            if mark.written.variance.is_some()
                && (!self.is_plain(index)
                    || types.written_variables(&others).contains(&types.resolve(index)))
            {
                let message = "a parameter that a constructor constrains cannot have a variance";
                return Err(Diagnostic::type_error(span, message));
            }
        }
        Ok(())
    }

    fn check_clause(
        &mut self,
        clause: &Clause,
        marks: &[Parameter],
        is_abstract: bool,
        span: Span,
    ) -> Result {
        let positions = self.occurrences(clause, is_abstract);
        for (&ty, mark) in clause.parameters.iter().zip(marks) {
            let found = self.at(&positions, ty);
            let breaks = self.is_plain(ty) && !found.is_within(mark.declared());
            let broken = match mark.written.variance {
                Some(VarianceMark::Covariant) if breaks => "covariant",
                Some(VarianceMark::Contravariant) if breaks => "contravariant",
                _ if is_abstract && mark.written.injective && !found.injective => "injective",
                _ => continue,
            };
            let message = format!("this parameter is marked as {broken}, but it is not");
            return Err(Diagnostic::type_error(mark.written.span, message));
        }
        self.check_deducible(clause, marks, &positions, span)
    }

    /// A variable that stands only within parameters must surely have there each position that
    /// it may have in the definition, or else a part around it must.
    fn check_deducible(
        &mut self,
        clause: &Clause,
        marks: &[Parameter],
        positions: &Positions,
        span: Span,
    ) -> Result {
        let within = clause.parameters.iter().zip(marks).filter(|&(&ty, _)| !self.is_plain(ty));
        let within: Vec<_> = within.map(|(&ty, mark)| (ty, surely(mark))).collect();
        let (given, types) = (self.positions(Reading::Written, within), &self.env.types);
        let is_parameter =
            |ty| self.is_plain(ty) && clause.parameters.iter().any(|&it| types.resolve(it) == ty);
        let mut inner = types.written_variables(&clause.parameters);
        inner.retain(|&ty| !is_parameter(ty));
        let mut pending: Vec<Ty> = clause.held.iter().map(|it| it.0).collect();
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop().filter(|_| !inner.is_empty()) {
            let ty = types.resolve(ty);
            if !seen.insert(ty) {
                continue;
            }
            let equal = given.iter().filter(|&(&other, _)| types.equal(ty, other));
            let sure = equal.fold(Polarity::default(), |all, (_, &it)| all.union(it));
            let used = self.at(positions, ty);
            if used.covariant <= sure.positive && used.contravariant <= sure.negative {
                continue;
            }
            if inner.contains(&ty) {
                let what = if sure.injective { "the variance of " } else { "" };
                let name = self.excerpts().ty(ty);
                let message = format!("{what}{name} cannot be deduced from the type's parameters");
                return Err(Diagnostic::type_error(span, message));
            }
            pending.extend(types.written_parts(ty));
        }
        Ok(())
    }

    /// The variance that the kernel will find, or be promised.
    fn certified(&mut self, id: DeclId) -> Vec<Polarity> {
        let decl = &self.env.declarations[id];
        let marks = decl.parameters.clone();
        if decl.is_indexed()
            || decl.row().is_some()
            || matches!(decl.definition, Definition::Extensible)
        {
            return marks.iter().map(|it| it.variance.bounds()).collect();
        }
        let is_opaque = matches!(decl.definition, Definition::Abstract) && !decl.is_abbreviation();
        let held = decl.held(&self.env.types).into_iter();
        let position = |mutable| if mutable { Polarity::BOTH } else { Polarity::POSITIVE };
        let held = held.map(|(ty, mutable)| (ty, position(mutable))).collect();
        let positions = self.positions(Reading::Certified, held);
        let found = |it: &Parameter| {
            let stated = if is_opaque { it.variance.bounds() } else { Polarity::default() };
            let own = self.at(&positions, it.variable);
            Polarity { invariant: own.invariant && !is_opaque, ..own.bounds() }.union(stated)
        };
        let found: Vec<Polarity> = marks.iter().map(found).collect();
        // A promise cannot say that a parameter is unused, so such a one is called covariant.
        let promises = found.iter().zip(&marks).any(|(own, it)| own.weak && !it.variance.weak);
        let stated = |it: Polarity| Polarity {
            covariant: it.covariant || promises && !it.contravariant,
            ..it
        };
        found.into_iter().map(stated).collect()
    }
}

/// The position that its mark gives to the type that stands for a parameter.
fn surely(parameter: &Parameter) -> Polarity {
    match parameter.written.variance {
        Some(VarianceMark::Covariant) => Polarity::POSITIVE,
        Some(VarianceMark::Contravariant) => Polarity::NEGATIVE,
        None => Polarity::INVARIANT,
    }
}
