//! A phrase beside a term or a pattern of the exercise. It may name the bound variables as it likes,
//! and leave parts out with `…`.

use tycert_schema::*;

use super::{Binder, Subject};
use crate::grade::reading::{Arm, Fields, Phrase, WrittenType, is_constructor, unqualified};
use crate::stack::deep;

/// One comparison, with what it has met.
pub struct Comparison<'a> {
    pub exercise: &'a Certificate,
    /// The names of the variables in scope, innermost last. One that is elided has none.
    pub names: Vec<Option<String>>,
    pub binders: Vec<(Binder, Vec<Option<String>>)>,
    pub annotations: Vec<(Subject, &'a WrittenType)>,
}

/// `x`, for `x₁`.
pub fn unnumbered(name: &str) -> &str {
    let numbered = name.rsplit_once('/').filter(|(_, number)| number.parse::<u32>().is_ok());
    numbered.map_or(name, |(name, _)| name)
}

/// Whether a phrase names an assumption, with its path or as if its module were open.
pub fn names(phrase: &Phrase, assumption: &Assumption) -> bool {
    let ends_in = |long: &str, short| long.strip_suffix(short).is_some_and(|it| it.ends_with('.'));
    match (phrase, &assumption.origin) {
        (Phrase::Literal(Literal::String(written)), Origin::Format(format)) => written == format,
        (Phrase::Name(written), _) => {
            let (written, name) = (unnumbered(written), &*assumption.name);
            written.strip_prefix("Stdlib.").unwrap_or(written) == name || ends_in(name, written)
        }
        _ => false,
    }
}

/// `f` and `x`, for `f x`.
fn applied(phrase: &Phrase) -> Option<(&Phrase, &Phrase)> {
    if let Phrase::App(parts) = phrase { Some((&parts[0], &parts[1])) } else { None }
}

fn is_called(phrase: &Phrase, name: &str) -> bool {
    matches!(phrase, Phrase::Name(it) if unqualified(it) == unqualified(name))
}

/// `x`, for `word x`.
fn prefixed<'p>(phrase: &'p Phrase, word: &str) -> Option<&'p Phrase> {
    applied(phrase).filter(|(head, _)| is_called(head, word)).map(|(_, operand)| operand)
}

/// `a` and `b`, for `a sign b`.
fn infixed<'p>(phrase: &'p Phrase, sign: &str) -> Option<[&'p Phrase; 2]> {
    applied(phrase).and_then(|(head, right)| Some([prefixed(head, sign)?, right]))
}

/// The values of these fields, if no other is written. In a pattern, some may be left out.
fn fields<'p>(written: &'p Fields, names: &[&str], is_pattern: bool) -> Option<Vec<&'p Phrase>> {
    let value = |name: &&str| written.iter().find(|it| unqualified(&it.0) == *name).map(|it| &it.1);
    let values: Vec<_> = names.iter().map(value).collect();
    let is_whole = values.iter().flatten().count() == written.len();
    let values = values.into_iter().map(|it| it.or(is_pattern.then_some(&Phrase::Elided)));
    values.collect::<Option<_>>().filter(|_| is_whole)
}

impl<'a> Comparison<'a> {
    pub fn term(&mut self, phrase: &'a Phrase, id: TermId) -> bool {
        let c = self.exercise;
        let innermost =
            |name: &String| self.names.iter().rev().position(|it| it.as_ref() == Some(name));
        let local = if let Phrase::Name(name) = phrase { innermost(name) } else { None };
        deep(|| match (phrase, &c.terms[id]) {
            (Phrase::Elided, _) => true,
            (Phrase::Typed(inner, ty), _) => {
                self.annotations.push((Subject::Term(id), ty));
                self.term(inner, id)
            }
            (_, Term::Bound(index)) => local == Some(*index as usize),
            (_, Term::Free(atom)) => local.is_none() && names(phrase, &c.assumptions[*atom]),
            (Phrase::Literal(written), Term::Literal(literal)) => written == literal,
            (Phrase::App(parts), &Term::App(f, x)) => {
                let piped = infixed(phrase, "|>").map(|[x, f]| [f, x]).or(infixed(phrase, "@@"));
                let ways = piped.into_iter().chain([[&parts[0], &parts[1]]]);
                ways.into_iter()
                    .any(|[head, argument]| self.term(head, f) && self.term(argument, x))
            }
            (Phrase::Function(arms), Term::Abs { body, .. }) => {
                self.simple(arms, Subject::Parameter(id), id, *body)
            }
            (Phrase::Match(written, arms), Term::Let { bound, body, .. }) => {
                self.term(written, *bound) && self.simple(arms, Subject::Term(*bound), id, *body)
            }
            (Phrase::Function(arms), Term::Function(cases)) => self.cases(arms, id, cases),
            (Phrase::Match(written, arms), Term::Match { scrutinee: first, cases })
            | (Phrase::Try(written, arms), Term::Try { body: first, cases }) => {
                self.term(written, *first) && self.cases(arms, id, cases)
            }
            (Phrase::Rec(written), Term::Rec(bindings)) if written.len() == bindings.len() => {
                let names = written.iter().map(|(name, _)| Some(name.clone())).collect();
                let bodies =
                    written.iter().zip(bindings).map(|(it, binding)| (&it.1, binding.body));
                self.under((id, 0), names, bodies)
            }
            (Phrase::Object(this, written), Term::Object(object)) => {
                let labels: Vec<_> = object.methods.iter().map(|&(it, _)| &*c.labels[it]).collect();
                let mut name = [None];
                self.variable(this, Subject::Term(id), &mut name[0])
                    && fields(written, &labels, false).is_some_and(|bodies| {
                        let methods = object.methods.iter().map(|&(_, body)| body);
                        self.under((id, 0), name.into(), bodies.into_iter().zip(methods))
                    })
            }
            (Phrase::Form("#", parts), &Term::Send(object, method)) => {
                is_called(&parts[1], &c.labels[method]) && self.term(&parts[0], object)
            }
            (_, Term::Form(form, operands)) => {
                self.operands(phrase, *form, operands.len(), false).is_some_and(|parts| {
                    parts.into_iter().zip(operands).all(|(it, &e)| self.term(it, e))
                })
            }
            _ => false,
        })
    }

    /// Compares terms in the scope of a binder's variables.
    fn under(
        &mut self,
        binder: Binder,
        names: Vec<Option<String>>,
        terms: impl IntoIterator<Item = (&'a Phrase, TermId)>,
    ) -> bool {
        let outer = self.names.len();
        self.names.extend(names.iter().cloned());
        self.binders.push((binder, names));
        let agree = terms.into_iter().all(|(phrase, term)| self.term(phrase, term));
        self.names.truncate(outer);
        agree
    }

    /// The one case of a `λ` or a `let`, whose variable has the type of `typed`.
    fn simple(&mut self, arms: &'a [Arm], typed: Subject, id: TermId, body: TermId) -> bool {
        let ([arm @ Arm { guard: None, .. }], mut name) = (arms, None) else { return false };
        self.variable(&arm.pattern, typed, &mut name)
            && self.under((id, 0), vec![name], [(&arm.body, body)])
    }

    fn cases(&mut self, arms: &'a [Arm], id: TermId, cases: &[Case]) -> bool {
        arms.len() == cases.len()
            && arms.iter().zip(cases).enumerate().all(|(n, (arm, case))| {
                let mut names = vec![None; case.names.len()];
                let terms =
                    arm.guard.as_ref().zip(case.guard).into_iter().chain([(&arm.body, case.body)]);
                arm.guard.is_some() == case.guard.is_some()
                    && self.pattern(&arm.pattern, case.pattern, &mut names)
                    && self.under((id, n), names, terms)
            })
    }

    /// Whether a phrase is a variable, and has the name that this one has had so far, if any.
    fn variable(&mut self, phrase: &'a Phrase, typed: Subject, name: &mut Option<String>) -> bool {
        match phrase {
            Phrase::Elided => true,
            Phrase::Typed(inner, ty) => {
                self.annotations.push((typed, ty));
                self.variable(inner, typed, name)
            }
            Phrase::Name(it) => !is_constructor(it) && name.get_or_insert_with(|| it.clone()) == it,
            _ => false,
        }
    }

    /// `names` has a place for each variable of the pattern, and perhaps more.
    pub fn pattern(
        &mut self,
        phrase: &'a Phrase,
        id: PatternId,
        names: &mut [Option<String>],
    ) -> bool {
        let (c, subject) = (self.exercise, Subject::Pattern(id));
        deep(|| match (phrase, &c.patterns[id]) {
            (Phrase::Elided, _) => true,
            (Phrase::Typed(inner, ty), _) => {
                self.annotations.push((subject, ty));
                self.pattern(inner, id, names)
            }
            (_, Pattern::Any) => is_called(phrase, "_"),
            (_, Pattern::Var) => self.variable(phrase, subject, &mut names[0]),
            (Phrase::Literal(written), Pattern::Literal(literal)) => written == literal,
            (_, &Pattern::Range(low, high)) => matches!(
                infixed(phrase, ".."),
                Some([&Phrase::Literal(Literal::Char(a)), &Phrase::Literal(Literal::Char(b))])
                    if (a.min(b), a.max(b)) == (low.min(high), low.max(high))
            ),
            (_, &Pattern::Alias(inner)) => infixed(phrase, "as").is_some_and(|[left, name]| {
                self.pattern(left, inner, names)
                    && self.variable(name, subject, &mut names[variables(c, inner)])
            }),
            (_, Pattern::Or { left, right, order }) => {
                infixed(phrase, "|").is_some_and(|[a, b]| {
                    self.pattern(a, *left, names) && {
                        let mut own: Vec<_> =
                            order.iter().map(|&n| names[n as usize].clone()).collect();
                        self.pattern(b, *right, &mut own)
                    }
                })
            }
            (_, Pattern::Form(form, parts)) => {
                let mut first = 0;
                self.operands(phrase, *form, parts.len(), true).is_some_and(|written| {
                    written.into_iter().zip(parts).all(|(phrase, &part)| {
                        let own = &mut names[first..];
                        first += variables(c, part);
                        self.pattern(phrase, part, own)
                    })
                })
            }
            _ => false,
        })
    }

    /// The operands of a phrase, if it is this form with so many.
    fn operands(
        &self,
        phrase: &'a Phrase,
        form: FormId,
        count: usize,
        is_pattern: bool,
    ) -> Option<Vec<&'a Phrase>> {
        let c = self.exercise;
        let field_names = |id: &DeclarationId| match &c.declarations[*id].definition {
            Definition::Record { fields, .. } => fields.iter().map(|it| &*it.name).collect(),
            _ => Vec::new(),
        };
        let constructed = |name: &str| match count {
            0 => is_called(phrase, name).then(Vec::new),
            2 if name == "::" => infixed(phrase, name).map(Vec::from),
            _ => match prefixed(phrase, name)? {
                Phrase::Form(",", parts) if count > 1 => Some(parts.iter().collect()),
                // In `C _`, the one wildcard is for all the arguments.
                all if count == 1 || matches!(all, Phrase::Elided) || is_called(all, "_") => {
                    Some(vec![all; count])
                }
                _ => None,
            },
        };
        let projected = |phrase: &'a Phrase, field: &str| match phrase {
            Phrase::Form(".", parts) if is_called(&parts[1], field) => Some(&parts[0]),
            _ => None,
        };
        let operands = match (&c.forms[form], phrase) {
            (Form::Tuple(_), Phrase::Form(",", parts))
            | (Form::Array(_), Phrase::Form("[|", parts))
            | (Form::If | Form::When, Phrase::Form("if", parts))
            | (Form::Sequence, Phrase::Form(";", parts))
            | (Form::While, Phrase::Form("while", parts))
            | (Form::ForUp, Phrase::Form("to", parts))
            | (Form::ForDown, Phrase::Form("downto", parts)) => parts.iter().collect(),
            (Form::Construct(id, n), _) => constructed(match &c.declarations[*id].definition {
                Definition::Variant(all) => &all[*n as usize].name,
                Definition::Indexed(all) => &all[*n as usize].name,
                _ => return None,
            })?,
            (Form::Exception(id), _) => constructed(&c.exceptions[*id].constructor.name)?,
            (Form::Tag(tag) | Form::ConstantTag(tag), _) => {
                constructed(&format!("`{}", c.labels[*tag]))?
            }
            (Form::Lazy, _) => constructed("lazy")?,
            (Form::Raise, _) => constructed(if is_pattern { "exception" } else { "raise" })?,
            (Form::Assert, _) => constructed("assert")?,
            (Form::AssertFalse, _) => match prefixed(phrase, "assert")? {
                Phrase::Literal(Literal::Bool(false)) => Vec::new(),
                _ => return None,
            },
            (Form::And, _) => infixed(phrase, "&&").or(infixed(phrase, "&"))?.into(),
            (Form::Or, _) => infixed(phrase, "||").or(infixed(phrase, "or"))?.into(),
            (Form::LetException(id), Phrase::Form("exception", parts)) => {
                is_called(&parts[0], &c.exceptions[*id].constructor.name)
                    .then(|| vec![&parts[1]])?
            }
            (Form::Record(id), Phrase::Record(None, all)) => {
                fields(all, &field_names(id), is_pattern)?
            }
            (Form::Structure(labels), Phrase::Record(None, all)) => {
                fields(all, &Vec::from_iter(labels.iter().map(|&it| &*c.labels[it])), false)?
            }
            (Form::Update(id, changed), Phrase::Record(Some(old), all)) => {
                let names: Vec<_> = changed.iter().map(|&n| field_names(id)[n as usize]).collect();
                [&**old].into_iter().chain(fields(all, &names, false)?).collect()
            }
            (Form::Field(id, n), _) => vec![projected(phrase, field_names(id)[*n as usize])?],
            (Form::Get(label), _) => vec![projected(phrase, &c.labels[*label])?],
            (Form::Assign(id, n), Phrase::Form("<-", parts)) => {
                vec![projected(&parts[0], field_names(id)[*n as usize])?, &parts[1]]
            }
            _ => return None,
        };
        Some(operands).filter(|operands| operands.len() == count)
    }
}

/// How many variables a pattern binds.
pub fn variables(c: &Certificate, pattern: PatternId) -> usize {
    match &c.patterns[pattern] {
        Pattern::Var => 1,
        Pattern::Alias(inner) => 1 + deep(|| variables(c, *inner)),
        Pattern::Or { order, .. } => order.len(),
        Pattern::Form(_, parts) => deep(|| parts.iter().map(|&part| variables(c, part)).sum()),
        _ => 0,
    }
}
