//! Terms and patterns, up to the names of their variables. Each has a derivation, so it is
//! a tree no larger than its certificate.

use tycert_schema::*;

use super::{Comparison, pairwise};
use crate::stack::deep;

impl Comparison<'_> {
    /// The first two subterms whose heads differ.
    pub(super) fn first_difference(&self, a: TermId, b: TermId) -> Option<(TermId, TermId)> {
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
    fn head(&self, a: &Term, b: &Term, part: &mut impl FnMut(&TermId, &TermId) -> bool) -> bool {
        use Term::*;
        match (a, b) {
            (Bound(_) | Literal(_) | Primitive(_), _) => a == b,
            (Free(a), Free(b)) => self.variable(*a, *b),
            (Abs { body: a, .. }, Abs { body: b, .. }) | (Coerce(a), Coerce(b)) => part(a, b),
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
            (Object(a), Object(b)) => pairwise(&a.methods, &b.methods, |(l, a), (m, b)| {
                self.labels.pairs(*l, *m) && part(a, b)
            }),
            (Send(a, l), Send(b, m)) => self.labels.pairs(*l, *m) && part(a, b),
            _ => false,
        }
    }

    /// The atoms of the items' variables follow those of the assumptions.
    fn variable(&self, a: TermAtom, b: TermAtom) -> bool {
        let defined =
            |atom: TermAtom, c: &Certificate| atom.index().checked_sub(c.assumptions.len());
        match (defined(a, self.given), defined(b, self.source)) {
            (None, None) => self.assumptions.pairs(a, b),
            (a, b) => a == b,
        }
    }

    fn cases(
        &self,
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

    pub(super) fn pattern(&self, a: PatternId, b: PatternId) -> bool {
        use Pattern::*;
        let part = |a: &PatternId, b: &PatternId| deep(|| self.pattern(*a, *b));
        match (&self.given.patterns[a], &self.source.patterns[b]) {
            (a @ (Any | Var | Literal(_) | Range(..)), b) => a == b,
            (Form(f, a), Form(g, b)) => self.form(*f, *g) && pairwise(a, b, part),
            (Alias(a), Alias(b)) => part(a, b),
            (Or { left: a1, right: a2, order: p }, Or { left: b1, right: b2, order: q }) => {
                p == q && part(a1, b1) && part(a2, b2)
            }
            _ => false,
        }
    }

    fn form(&self, a: FormId, b: FormId) -> bool {
        self.in_source(&self.given.forms[a]).is_some_and(|form| form == self.source.forms[b])
    }

    /// A form of the given certificate, with the source's rows in it.
    fn in_source(&self, form: &Form) -> Option<Form> {
        use Form::*;
        let mut form = form.clone();
        match &mut form {
            Construct(id, _) | Record(id) | Update(id, _) | Field(id, _) | Assign(id, _) => {
                *id = self.declarations.get(*id)?;
            }
            Exception(id) | LetException(id) => *id = self.exceptions.get(*id)?,
            Tag(label) | ConstantTag(label) | Get(label) => *label = self.labels.get(*label)?,
            Structure(labels) => {
                *labels =
                    labels.iter().map(|&label| self.labels.get(label)).collect::<Option<_>>()?
            }
            _ => {}
        }
        Some(form)
    }
}
