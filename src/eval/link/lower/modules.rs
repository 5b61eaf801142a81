//! Modules. A structure is a block, a functor is a function, and sealing does nothing.
//!
//! An exception that a module or a `let exception` brings is a variable, whose value is its
//! constructor. So each application of a functor has its own.

use tycert_schema::{Label, ModuleBinder, Structure};

use super::*;
use crate::eval::runtime::head::Member;

impl<'c> Lowering<'_, 'c> {
    pub(super) fn member(&self, label: Label, is_exception: bool) -> Member {
        Member::new(&self.certificate.labels[label], is_exception)
    }

    pub(super) fn structure(&mut self, Structure { values, exceptions }: &Structure) -> Expr {
        let mut members = Vec::new();
        for &(label, term) in values {
            members.push((self.member(label, false), self.term(term)));
        }
        for &(label, id) in exceptions {
            let global = || Value::block(self.unit.heads.exception(id), Vec::new()).into();
            members.push((self.member(label, true), self.generated(id).unwrap_or_else(global)));
        }
        let places = members.iter().map(|&(member, _)| member).zip(0..).collect();
        let head = Head::new(Sort::Module(places), "");
        Expr::Operation(
            Operation::Build(head.into()),
            members.into_iter().map(|(_, term)| term).collect(),
        )
    }

    /// The variable for an exception's constructor, unless it is the same throughout the run.
    pub(super) fn generated(&self, id: ExceptionId) -> Option<Term> {
        match self.exceptions.iter().rfind(|&&(bound, _)| bound == id) {
            Some(&(_, level)) => Some(self.level(level)),
            None => self.linker.exception(&self.unit, id).map(Term::from),
        }
    }

    /// Goes under a variable for an exception.
    pub(super) fn with_exception(
        &mut self,
        id: ExceptionId,
        inner: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        self.exceptions.push((id, self.depth));
        let term = self.under([None], inner);
        self.exceptions.pop();
        term
    }

    /// What a binder binds. The binder's exceptions are also those of a recursive group within
    /// it, where they are members of the hole.
    pub(super) fn module(&mut self, id: TermId, binder: &'c ModuleBinder) -> Term {
        let schema::Term::Rec(group) = &self.certificate.terms[id] else { return self.term(id) };
        let [schema::Recursive { name, body, .. }] = &group[..] else { return self.term(id) };
        if self.as_function(*body).is_some() {
            return self.term(id);
        }
        if order::may_reorder_effects(self.certificate, id, *body) {
            self.linker.declined =
                Some("effects in recursive modules that OCaml may evaluate in another order");
        }
        let tied = self.under([Some(name)], |this| {
            let whole = this.with_members(this.depth - 1, &binder.exceptions, *body);
            Expr::operation(Operation::Tie, [Expr::Bound(0).into(), whole])
        });
        let hole = Expr::operation(Operation::Hole, []);
        Term::at(Expr::Let(hole.into(), tied.into()), self.site(id))
    }

    /// A term under the variable of a module, and under those of its exceptions.
    pub(super) fn in_module(&mut self, binder: &'c ModuleBinder, body: TermId) -> Term {
        self.under([Some(&binder.name)], |this| {
            this.with_members(this.depth - 1, &binder.exceptions, body)
        })
    }

    fn with_members(
        &mut self,
        module: u32,
        exceptions: &[(Label, ExceptionId)],
        body: TermId,
    ) -> Term {
        let Some((&(label, id), rest)) = exceptions.split_first() else { return self.term(body) };
        let constructor = self.exception_of(self.level(module), label);
        Expr::Let(
            constructor,
            self.with_exception(id, |this| deep(|| this.with_members(module, rest, body))),
        )
        .into()
    }

    fn exception_of(&self, module: Term, label: Label) -> Term {
        Expr::operation(Operation::Member(self.member(label, true)), [module]).into()
    }

    /// `let X = e in (X, X.E₁, …, X.Eₙ)`, for the item `module X = e`.
    pub fn module_item(&mut self, e: TermId, binder: &'c ModuleBinder) -> Term {
        let module = Term::from(Expr::Bound(0));
        let exceptions =
            binder.exceptions.iter().map(|&(label, _)| self.exception_of(module.clone(), label));
        let all = [module.clone()].into_iter().chain(exceptions).collect();
        let tuple = Expr::Operation(Operation::Build(Head::builtin(|heads| &heads.tuple)), all);
        Expr::Let(self.module(e, binder), tuple.into()).into()
    }
}
