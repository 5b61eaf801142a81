//! The rules that bind variables, and generalise nothing.

use tycert_schema::*;

use super::steps::{Evidence, Goal};
use super::{Subject, Variable, Walk};
use crate::grade::reading::LineId;
use crate::grade::types::Sigma;

impl Walk<'_> {
    /// `∀x̄ ∉ L. Γ, x̄ : σ̄`
    pub(super) fn bind(&mut self, variables: Vec<Variable>) -> Fresh<TermAtom> {
        let in_use = self.exercise().assumptions.len() + self.variables.len();
        variables.iter().for_each(|variable| self.types.fix(&variable.scheme));
        let fresh = Fresh::above(in_use as u32, variables.len() as u32);
        self.variables.extend(variables);
        fresh
    }

    /// A variable that has a type. If its binder's line does not say which, its premise's context may.
    fn monomorphic(
        &mut self,
        name: String,
        ty: TypeId,
        premise: Option<LineId>,
        binder: &str,
    ) -> Variable {
        let written = if self.types.has_hole(ty) { self.written_for(premise, &name) } else { None };
        let ty = written.filter(|it| it.kinds.is_empty()).map_or(ty, |it| it.body);
        let excuse = Some(format!("a variable that {binder} binds has one type"));
        Variable { is_in_doubt: self.types.has_hole(ty), excuse, ..Variable::of(name, ty.into()) }
    }

    /// The two sides of the arrow that a goal must state.
    pub(super) fn arrow(&mut self, goal: &Goal) -> [TypeId; 2] {
        let (ty, hole) = (self.concluded(goal), self.types.hole);
        if let Type::Arrow(from, to) = *self.types.get(ty) {
            return [from, to];
        }
        let arrow = self.types.add(Type::Arrow(hole, hole));
        self.gives(goal.below.rule, arrow, ty, &mut Vec::new());
        [hole; 2]
    }

    /// A conclusion in place of one that is blank or wrong, with which the kernel reaches the premises.
    pub(super) fn stand_in(&mut self, goal: &Goal, [from, to]: [TypeId; 2]) -> Option<Sigma> {
        let is_usable = goal.scheme.kinds.is_empty() && !self.types.has_hole(goal.scheme.body);
        let is_arrow = matches!(self.types.get(goal.scheme.body), Type::Arrow(..));
        (!is_usable || !is_arrow).then(|| self.types.add(Type::Arrow(from, to)).into())
    }

    pub(super) fn abs(&mut self, goal: &Goal, body: TermId) -> Evidence {
        let rule = goal.below.rule;
        let ([from, to], line) = (self.arrow(goal), self.premises(rule, 1, "the body")[0]);
        self.annotated(Subject::Parameter(goal.term), from);
        let name = self.renamed(self.binder(goal.term, 0), line).remove(0);
        let x = self.monomorphic(name, from, line, "a function");
        let scheme = self.stand_in(goal, [x.scheme.body, to]);
        let fresh = self.bind(vec![x]);
        let (premise, stated) = self.typed(line, body, goal.below);
        self.needs(rule, to, stated, &mut Vec::new());
        Evidence { rule: Rule::Abs(fresh), premises: [premise].into(), scheme }
    }

    pub(super) fn rec(&mut self, goal: &Goal, bindings: &[Recursive]) -> Evidence {
        let (count, ty, hole) = (bindings.len(), self.concluded(goal), self.types.hole);
        let types = match self.types.get(ty) {
            _ if count == 1 => vec![ty],
            Type::Tuple(parts) if parts.len() == count => parts.to_vec(),
            _ => {
                let tuple = self.types.add(Type::Tuple(vec![hole; count][..].into()));
                self.gives("Rec", tuple, ty, &mut Vec::new());
                vec![hole; count]
            }
        };
        let lines = self.premises("Rec", count, "what each name stands for");
        let names = self.renamed(self.binder(goal.term, 0), lines[0]).into_iter().zip(&types);
        let all: Vec<_> =
            names.map(|(name, &ty)| self.monomorphic(name, ty, lines[0], "`rec`")).collect();
        let claims = all
            .iter()
            .map(|it| Claim { scheme: it.scheme.body.into(), generalise: None })
            .collect();
        let (fresh, mut premises) = (self.bind(all), List::new());
        for ((line, binding), ty) in lines.into_iter().zip(bindings).zip(types) {
            if let Some(premise) = (count == 1).then(|| self.dubois(goal, binding.body)).flatten() {
                premises.push(premise);
                continue;
            }
            let (premise, stated) = self.typed(line, binding.body, goal.below);
            self.needs("Rec", ty, stated, &mut Vec::new());
            premises.push(premise);
        }
        let rule = Rule::Rec(Box::new(Rec { fresh, claims, arguments: List::new() }));
        Evidence { rule, premises, scheme: None }
    }

    /// In Dubois's rule, the premise of `rec f x. e` is about `e`. Its line then stands for the step
    /// for `λx. e` too.
    fn dubois(&mut self, goal: &Goal, function: TermId) -> Option<StepId> {
        let (&Term::Abs { body, .. }, &[line]) = (&self.exercise().terms[function], goal.premises)
        else {
            return None;
        };
        if self.is_about(line, function) {
            return None;
        }
        let x = Variable::of(self.binder(function, 0).remove(0), self.types.hole.into());
        self.variables.push(x);
        let is_about_the_body = self.is_about(line, body);
        self.variables.pop();
        is_about_the_body.then(|| {
            let goal = Goal { term: function, scheme: goal.scheme.clone(), ..*goal };
            let evidence = self.abs(&goal, body);
            self.push(evidence, function, &goal.scheme, Some(self.line)).0
        })
    }

    pub(super) fn object(&mut self, goal: &Goal, Object { methods, .. }: &Object) -> Evidence {
        let (ty, lines) =
            (self.concluded(goal), self.premises("Object", methods.len(), "the methods"));
        let first = lines.first().copied().flatten();
        let name = self.renamed(self.binder(goal.term, 0), first).remove(0);
        let this = self.monomorphic(name, ty, first, "an object");
        let fresh = self.bind(vec![this]);
        let (premises, stated): (Vec<_>, Vec<_>) = lines
            .into_iter()
            .zip(methods)
            .map(|(line, it)| self.typed(line, it.1, goal.below))
            .unzip();
        let signature = self.types.of_object(methods.iter().map(|it| it.0).collect());
        self.fit("Object", &signature, &stated, ty);
        let rule = Rule::Object(Box::new(Methods { fresh, opened: vec![None; methods.len()] }));
        Evidence { rule, premises: premises[..].into(), scheme: None }
    }
}

impl Variable {
    pub fn of(name: String, scheme: Sigma) -> Self {
        Self { name, scheme, is_in_doubt: false, excuse: None }
    }
}
