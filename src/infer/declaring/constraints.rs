//! Constraints on type parameters, of which the kernel knows nothing.
//!
//! While a group is read, a parameter is unified like any variable. Then it is made plain again,
//! and what it had become is the declaration's `constraint`. The variables within that are further
//! parameters, which no one writes: `'a t constraint 'a = 'b list` is `('b list, 'b) t`.

use rustc_hash::FxHashMap;

use super::{Declarer, Result, named};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{Contents, DeclId, Parameter};
use crate::infer::types::{Head, Polarity, Rank, Reading, Shape, Ty};
use crate::source::Span;
use crate::syntax::ast::{self, Arguments, TypeDecl, TypeExprId};

/// What each node of a pattern stands for.
type Matching = FxHashMap<Ty, Ty>;

impl Declarer<'_, '_> {
    /// Whether some parameters are no longer distinct plain variables.
    pub(super) fn are_constrained(&self, parameters: &[Ty]) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        !parameters.iter().all(|&ty| self.is_plain(ty) && seen.insert(self.env.types.resolve(ty)))
    }

    /// The variables within some parameters, in an order that equal constraints agree on.
    fn implicit_parameters(&mut self, parameters: &[Ty]) -> Vec<Ty> {
        let types = &mut self.env.types;
        let (all, mut found) = (types.make(Head::Tuple, parameters), Vec::new());
        for ty in types.reachable(all).into_iter().chain(types.written_variables(parameters)) {
            let is_parameter = parameters.iter().any(|&it| types.resolve(it) == ty);
            if types.is_variable(ty) && !is_parameter && !found.contains(&ty) {
                found.push(ty);
            }
        }
        found
    }

    /// How some types are an instance of others as they stand, if they are.
    pub(super) fn matching(&mut self, patterns: &[Ty], targets: &[Ty]) -> Option<Matching> {
        let (types, mut matching) = (&mut self.env.types, Matching::default());
        let mut pending: Vec<_> = patterns.iter().copied().zip(targets.iter().copied()).collect();
        while let Some((pattern, target)) = pending.pop() {
            // An abbreviation that was read alone is not expanded.
            if let Shape::Compound(Head::Named(id), parts) = types.shape(pattern)
                && let Some(arguments) = types.parts_under(Head::Declared(id), target)
            {
                pending.extend(types[parts].iter().copied().zip(types[arguments].iter().copied()));
                continue;
            }
            let pattern = types.expand(pattern);
            if let Some(known) = matching.insert(pattern, target) {
                types.equal(known, target).then_some(())?;
                continue;
            }
            match (types.shape(pattern), types.view(target)) {
                (Shape::Var(_), _) => {}
                (Shape::Kinded(kind), _) => {
                    let (own, wanted) = (types.kind_of(target)?, &types[kind]);
                    (own.sort == wanted.sort && own.exceeds(wanted).is_none()).then_some(())?;
                    let shared = wanted.allowed().map(|it| Some((it.ty, own.get(it.label)?.ty)));
                    pending.extend(shared.flatten());
                }
                (Shape::Compound(f, xs), Shape::Compound(g, ys))
                    if f == g && xs.len() == ys.len() =>
                {
                    pending.extend(types[xs].iter().copied().zip(types[ys].iter().copied()));
                }
                _ => types.equal(pattern, target).then_some(())?,
            }
        }
        Some(matching)
    }

    /// Within its group, a constraint is not passed on: a use must meet it already. So reading a
    /// declaration alone, with no abbreviation of the group expanded, must give the same one.
    pub(super) fn check_own_constraints(&mut self, id: DeclId, written: &TypeDecl) -> Result {
        let (types, variables) = (&self.env.types, self.env.declarations[id].variables());
        let is_own =
            |ty| matches!(types.shape(ty), Shape::Compound(Head::Named(it), _) if it == id);
        if types.written_nodes(&variables).into_iter().any(is_own) {
            // Its constraint mentions it, and cannot be read without its expansion.
            return Ok(());
        }
        let parameters = self.parameters(&written.params)?;
        let read = |this: &mut Self| {
            this.type_constraints(&written.constraints)?;
            this.annotations(&regular_types(written))
        };
        self.naming(named(&parameters), read)?;
        let alone: Vec<Ty> = parameters.iter().map(|it| it.variable).collect();
        match self.matching(&variables, &alone) {
            Some(_) => Ok(()),
            None => Err(unsatisfied(written.span)),
        }
    }

    /// Each use of a constrained type of the present group, with its implicit arguments.
    pub(super) fn constrained_uses(
        &mut self,
        roots: &[Ty],
        span: Span,
    ) -> Result<Vec<(Ty, Vec<Ty>)>> {
        let mut uses = Vec::new();
        for ty in self.env.types.all_nodes(roots) {
            let Shape::Compound(Head::Declared(id) | Head::Named(id), _) = self.env.types.shape(ty)
            else {
                continue;
            };
            let (decl, arguments) = (&self.env.declarations[id], self.env.types.written_parts(ty));
            let (parameters, arguments) = (decl.variables(), Vec::from_iter(arguments));
            if self.present.binary_search(&id).is_err()
                || decl.inline
                || !self.are_constrained(&parameters)
            {
                continue;
            }
            let matching = self.matching(&parameters, &arguments).ok_or_else(|| {
                unsatisfied(span).label(format!("it uses {}", self.excerpts().ty(ty)))
            })?;
            let implicit = self.implicit_parameters(&parameters);
            let implicit =
                implicit.iter().map(|it| matching.get(it).copied()).collect::<Option<_>>();
            let construct = "a recursive type whose constraint has a variable that it may not use";
            uses.push((ty, implicit.ok_or_else(|| Diagnostic::declined(span, construct))?));
        }
        Ok(uses)
    }

    /// The parameters that a constrained declaration is to have, some of them not plain yet.
    fn all_parameters(&mut self, id: DeclId) -> Vec<Parameter> {
        let decl = &self.env.declarations[id];
        let (mut parameters, variables) = (decl.parameters.clone(), decl.variables());
        let (implicit, env) = (self.implicit_parameters(&variables), &mut *self.reader.env);
        let stated = parameters.iter().map(|it| (it.variable, it.variance)).collect();
        let positions =
            env.types.positions(&env.declarations, Reading::Written, stated, Rank::default());
        parameters.extend(implicit.into_iter().map(|variable| {
            let variance = positions.get(&variable).copied().unwrap_or_default();
            let variance =
                if variance.occurs() { variance } else { variance.union(Polarity::BOTH) };
            Parameter { variance, implicit: true, ..Parameter::unknown(variable) }
        }));
        parameters
    }

    /// Makes the parameters of a declaration plain, and notes what they must be equal to.
    fn release(&mut self, id: DeclId, mut parameters: Vec<Parameter>, equal: &[Ty]) {
        let (types, mut variables) = (&mut self.env.types, Vec::new());
        for parameter in &mut parameters {
            let ty = types.resolve(parameter.variable);
            let is_own = matches!(types.shape(ty), Shape::Var(_)) && !variables.contains(&ty);
            parameter.variable = if is_own { ty } else { types.fresh() };
            variables.push(parameter.variable);
        }
        let result = types.make(Head::Declared(id), &variables);
        let constraint = Some(self.contents(&variables, equal, result));
        let decl = &self.env.declarations[id];
        let regular = decl.constructors().iter().map(|it| it.contents).filter(|it| !it.indexed);
        let records: Vec<_> = regular.map(|it| self.env.inline_record(it)).collect();
        let mut holders = Vec::new();
        for record in records {
            holders.push(record.map(|record| self.reparametrise(record, &parameters)));
        }
        self.reparametrise(id, &parameters);
        let env = &mut *self.reader.env;
        let regular = env.declarations[id].constructors_mut().filter(|it| !it.indexed);
        for (contents, holder) in regular.zip(holders) {
            contents.types = holder.map_or(contents.types, |ty| env.types.list(&[ty]));
        }
        env.declarations[id].constraint = constraint;
    }

    /// Gives a declaration other parameters, and returns it at those.
    fn reparametrise(&mut self, id: DeclId, parameters: &[Parameter]) -> Ty {
        let env = &mut *self.reader.env;
        let decl = &mut env.declarations[id];
        decl.parameters = parameters.to_vec();
        let quantifiers = env.types.list(&decl.variables());
        let result = env.types.compound(Head::Declared(id), quantifiers);
        for contents in decl.contents_mut().filter(|it| !it.indexed) {
            *contents = Contents { quantifiers, result, ..*contents };
        }
        result
    }

    /// Makes the parameters of a new constructor plain. They may have the kinds that the type
    /// which it extends demands of them, and be no more constrained than that.
    pub(super) fn release_extension(
        &mut self,
        id: DeclId,
        parameters: &[Ty],
        span: Span,
    ) -> Result {
        if !self.are_constrained(parameters) {
            return Ok(());
        }
        let general = parameters.iter().map(|_| self.fresh()).collect();
        let general = self.constrained_arguments(id, general, span)?;
        if general.len() == parameters.len() && self.matching(parameters, &general).is_some() {
            parameters.iter().for_each(|&ty| _ = self.env.types.detach_kind(ty, None));
        }
        if self.are_constrained(parameters) {
            let construct = "an extension whose parameters are constrained by more than a kind";
            return Err(Diagnostic::declined(span, construct));
        }
        Ok(())
    }

    /// Takes the constraints of the present declarations out of their parameters.
    pub(super) fn separate_constraints(
        &mut self,
        constrained: &[DeclId],
        mut uses: Vec<(Ty, Vec<Ty>)>,
    ) {
        let all: Vec<_> = constrained.iter().map(|&id| self.all_parameters(id)).collect();
        uses.sort();
        uses.dedup_by_key(|it| it.0);
        uses.iter().for_each(|(ty, implicit)| self.env.types.add_arguments(*ty, implicit));
        for (&id, parameters) in constrained.iter().zip(all) {
            let types = &mut self.env.types;
            let equal = parameters.iter().map(|it| match types.resolve(it.variable) {
                ty if types.expand(ty) == ty && types.is_variable(ty) => {
                    types.detach_kind(ty, None)
                }
                ty => ty,
            });
            let equal: Vec<Ty> = equal.collect();
            self.release(id, parameters, &equal);
        }
    }
}

fn unsatisfied(span: Span) -> Diagnostic {
    Diagnostic::type_error(span, "this declaration does not meet the constraints of its group")
}

/// The types of a declaration that may mention its parameters.
fn regular_types(written: &TypeDecl) -> Vec<TypeExprId> {
    let mut types = Vec::from_iter(written.manifest);
    match &written.definition {
        ast::Definition::Record(fields) => types.extend(fields.iter().map(|it| it.ty)),
        ast::Definition::Variant(constructors) => {
            for constructor in constructors.iter().filter(|it| it.result.is_none()) {
                match &constructor.arguments {
                    Arguments::Tuple(arguments) => types.extend(arguments),
                    Arguments::Record(fields) => types.extend(fields.iter().map(|it| it.ty)),
                }
            }
        }
        ast::Definition::Abstract | ast::Definition::Extensible => {}
    }
    types
}
