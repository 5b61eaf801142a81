//! Terms and patterns, up to the names of their variables. Each has a derivation, so it is
//! a tree no larger than its certificate.

use tycert_checker::show::Row;
use tycert_schema::*;

use super::{Comparison, pairwise};
use crate::stack::deep;

impl Comparison<'_> {
    /// The first two subterms whose heads differ.
    pub(super) fn first_difference(&mut self, a: TermId, b: TermId) -> Option<(TermId, TermId)> {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let older = pending.len();
            let mut part = |a: &TermId, b: &TermId| {
                pending.push((*a, *b));
                true
            };
            if !self.head(&self.given.terms[a], &self.source.terms[b], &mut part) {
                return Some((a, b));
            }
            pending[older..].reverse();
        }
        None
    }

    /// Whether two terms agree but for their subterms, which are handed to `part`.
    fn head(
        &mut self,
        a: &Term,
        b: &Term,
        part: &mut impl FnMut(&TermId, &TermId) -> bool,
    ) -> bool {
        use Term::*;
        match (a, b) {
            (Bound(_) | Literal(_) | Primitive(_), _) => a == b,
            (Free(a), Free(b)) => self.variable(*a, *b),
            (Abs { body: a, .. }, Abs { body: b, .. })
            | (Coerce(a), Coerce(b))
            | (Seal(a), Seal(b)) => part(a, b),
            (App(a1, a2), App(b1, b2))
            | (Let { bound: a1, body: a2, .. }, Let { bound: b1, body: b2, .. }) => {
                part(a1, b1) && part(a2, b2)
            }
            (Rec(a), Rec(b)) => {
                pairwise(a, b, |a, b| a.polymorphic == b.polymorphic && part(&a.body, &b.body))
            }
            (Match { scrutinee: a, cases: c }, Match { scrutinee: b, cases: d })
            | (Try { body: a, cases: c }, Try { body: b, cases: d }) => {
                part(a, b) && self.cases(c, d, part)
            }
            (Function(a), Function(b)) => self.cases(a, b, part),
            (Form(f, a), Form(g, b)) => self.form(*f, *g) && pairwise(a, b, part),
            (Object(a), Object(b)) => {
                pairwise(&a.methods, &b.methods, |(l, a), (m, b)| self.label(*l, *m) && part(a, b))
            }
            (Send(a, l), Send(b, m)) | (Component(a, l), Component(b, m)) => {
                self.label(*l, *m) && part(a, b)
            }
            (Structure(a), Structure(b)) => {
                self.exceptions(&a.exceptions, &b.exceptions)
                    && pairwise(&a.values, &b.values, |(l, a), (m, b)| {
                        self.label(*l, *m) && part(a, b)
                    })
            }
            (Functor(a), Functor(b)) => {
                self.exceptions(&a.parameter.exceptions, &b.parameter.exceptions)
                    && part(&a.body, &b.body)
            }
            (LetModule(a), LetModule(b)) => {
                self.exceptions(&a.binder.exceptions, &b.binder.exceptions)
                    && part(&a.bound, &b.bound)
                    && part(&a.body, &b.body)
            }
            _ => false,
        }
    }

    /// The atoms of the items' variables follow those of the assumptions.
    pub(super) fn variable(&mut self, a: TermAtom, b: TermAtom) -> bool {
        let defined =
            |atom: TermAtom, c: &Certificate| atom.index().checked_sub(c.assumptions.len());
        match (defined(a, self.given), defined(b, self.source)) {
            (None, None) => self.namesakes(Row::Assumption(a), Row::Assumption(b)),
            (a, b) => a == b,
        }
    }

    fn cases(
        &mut self,
        a: &[Case],
        b: &[Case],
        part: &mut impl FnMut(&TermId, &TermId) -> bool,
    ) -> bool {
        pairwise(a, b, |a, b| {
            self.pattern(a.pattern, b.pattern)
                && pairwise(a.guard.as_slice(), b.guard.as_slice(), &mut *part)
                && part(&a.body, &b.body)
        })
    }

    pub(super) fn pattern(&mut self, a: PatternId, b: PatternId) -> bool {
        use Pattern::*;
        deep(|| match (&self.given.patterns[a], &self.source.patterns[b]) {
            (a @ (Any | Var | Literal(_) | Range(..)), b) => a == b,
            (Form(f, a), Form(g, b)) => {
                self.form(*f, *g) && pairwise(a, b, |a, b| self.pattern(*a, *b))
            }
            (Alias(a), Alias(b)) => self.pattern(*a, *b),
            (Or { left: a1, right: a2, order: p }, Or { left: b1, right: b2, order: q }) => {
                p == q && self.pattern(*a1, *b1) && self.pattern(*a2, *b2)
            }
            _ => false,
        })
    }

    /// The exceptions of a structure, or of a variable for a module.
    pub(super) fn exceptions(
        &mut self,
        a: &[(Label, ExceptionId)],
        b: &[(Label, ExceptionId)],
    ) -> bool {
        pairwise(a, b, |a, b| {
            self.label(a.0, b.0) && self.namesakes(Row::Exception(a.1), Row::Exception(b.1))
        })
    }

    fn form(&mut self, a: FormId, b: FormId) -> bool {
        use Form::*;
        match (&self.given.forms[a], &self.source.forms[b]) {
            (Construct(a, m), Construct(b, n))
            | (Field(a, m), Field(b, n))
            | (Assign(a, m), Assign(b, n)) => m == n && self.name(*a, *b),
            (Record(a), Record(b)) => self.name(*a, *b),
            (Update(a, m), Update(b, n)) => m == n && self.name(*a, *b),
            (Exception(a), Exception(b)) | (LetException(a), LetException(b)) => {
                self.namesakes(Row::Exception(*a), Row::Exception(*b))
            }
            (Tag(l), Tag(m)) | (ConstantTag(l), ConstantTag(m)) | (Get(l), Get(m)) => {
                self.label(*l, *m)
            }
            (Structure(l), Structure(m)) => pairwise(l, m, |l, m| self.label(*l, *m)),
            (Labelled(p), Labelled(q)) => self.parameter(*p, *q),
            (Call(a), Call(b)) => pairwise(a, b, |a, b| {
                let (p, q) = (a.parameter.as_slice(), b.parameter.as_slice());
                a.later == b.later && pairwise(p, q, |&p, &q| self.parameter(p, q))
            }),
            // The others name no row.
            (a, b) => a == b,
        }
    }
}
