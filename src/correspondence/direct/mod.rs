//! A certificate's terms, compared with the syntax tree itself.
//!
//! The inferencer made those terms, and this walk shares no code with it. It confirms each
//! expression's shape, literals and names, and finds the binder of each variable by lexical scope.
//! What only types or signatures can decide, it takes from the term, if the name is right:
//! docs/trust.md has the list. It knows no types, so it can only confirm, and never refute.

mod calls;
mod expressions;
mod patterns;
mod scope;
mod structures;

use tycert_schema::{self as schema, Certificate, Definition, Form, Origin, Term, TermId};

use crate::source::{Source, Span};
use crate::syntax::ast::{Ast, Literal};
use crate::syntax::{self, Interner, Symbol};
use scope::Scope;
use structures::{Cursor, Left};

/// How often each term may be tried, on average, before the walk gives up.
const TRIES: usize = 16;

/// Nothing, or the place of the source that was not confirmed.
type Result<T = ()> = std::result::Result<T, Span>;

/// Confirms that `certificate`, whose variables have the source's names, has its terms.
pub(crate) fn confirm(certificate: &Certificate, source: &Source, is_expression: bool) -> Result {
    let (mut names, mut cursor) = (Interner::default(), Cursor::items());
    let end = Span::of(source.text().len()..source.text().len());
    if is_expression {
        let parsed = syntax::parse_expression(source, &mut names).map_err(|it| it.span())?;
        let mut walk = Walk::new(certificate, &parsed.ast, &names);
        walk.effect(parsed.root, &mut cursor).and_then(|()| walk.finish(cursor, end))
    } else {
        let parsed = syntax::parse_implementation(source, &mut names).map_err(|it| it.span())?;
        let mut walk = Walk::new(certificate, &parsed.ast, &names);
        walk.items(&parsed.root, &mut cursor).and_then(|()| walk.finish(cursor, end))
    }
}

struct Walk<'a> {
    c: &'a Certificate,
    ast: &'a Ast,
    names: &'a Interner,
    /// The certificate's items, in any calculus, each with the number of its first variable.
    items: Vec<(Left<'a>, TermId, u32)>,
    scope: Scope<'a>,
    /// Whether the source has had a module so far, whose term may have anything that only
    /// passes values on.
    has_modules: bool,
    /// The constructors that are other names for earlier ones.
    aliases: Vec<Symbol>,
    fuel: usize,
}

impl<'a> Walk<'a> {
    fn new(c: &'a Certificate, ast: &'a Ast, names: &'a Interner) -> Self {
        let mut globals: Vec<&str> = c.assumptions.rows().iter().map(|it| &*it.name).collect();
        let numbered = Left::of_items(c).map(|(left, term)| {
            let first = globals.len() as u32;
            globals.extend(left.names.iter().map(|name| &**name));
            (left, term, first)
        });
        let items = numbered.collect();
        let (scope, fuel) = (Scope::new(globals), TRIES * (c.terms.len() + 1));
        Self { c, ast, names, items, scope, has_modules: false, aliases: Vec::new(), fuel }
    }

    /// Whether a name of the certificate is this one, perhaps qualified.
    fn is_named(&self, name: &str, symbol: Symbol) -> bool {
        let is_module = |it: &str| it.starts_with(char::is_uppercase) && it.ends_with('.');
        name.strip_suffix(&self.names[symbol])
            .is_some_and(|path| path.is_empty() || is_module(path))
    }

    fn is_label(&self, label: schema::Label, symbol: Symbol) -> bool {
        *self.c.labels[label] == self.names[symbol]
    }

    fn form(&self, term: TermId) -> Option<(&'a Form, &'a [TermId])> {
        let Term::Form(form, operands) = &self.c.terms[term] else { return None };
        Some((&self.c.forms[*form], operands))
    }

    fn constructor(&self, form: &Form) -> Option<&'a str> {
        match *form {
            Form::Exception(id) => Some(&self.c.exceptions[id].constructor.name),
            Form::Construct(id, n) => match &self.c.declarations[id].definition {
                Definition::Variant(all) => Some(&all.get(n as usize)?.name),
                Definition::Indexed(all) => Some(&all.get(n as usize)?.name),
                _ => None,
            },
            _ => None,
        }
    }

    fn is_constructor(&self, form: &Form, symbol: Symbol) -> bool {
        self.constructor(form).is_some_and(|name| self.is_named(name, symbol))
            || (matches!(form, Form::Exception(_)) && self.aliases.contains(&symbol))
    }

    /// The names of the fields that a form reads, sets or builds, in its order.
    fn fields(&self, form: &Form) -> Option<Vec<&'a str>> {
        let declared = |id, numbers: Option<&[u32]>| {
            let Definition::Record { fields, .. } = &self.c.declarations[id].definition else {
                return None;
            };
            match numbers {
                Some(numbers) => {
                    numbers.iter().map(|&n| Some(&*fields.get(n as usize)?.name)).collect()
                }
                None => Some(fields.iter().map(|field| &*field.name).collect()),
            }
        };
        match form {
            Form::Record(id) => declared(*id, None),
            Form::Update(id, numbers) => declared(*id, Some(numbers)),
            Form::Field(id, n) | Form::Assign(id, n) => declared(*id, Some(&[*n])),
            Form::Structure(labels) => Some(labels.iter().map(|&it| &*self.c.labels[it]).collect()),
            Form::Get(label) => Some(vec![&self.c.labels[*label]]),
            _ => None,
        }
    }

    fn is_format(&self, term: &Term, text: &[u8]) -> bool {
        let Term::Free(atom) = *term else { return false };
        matches!(self.c.assumptions.get(atom).map(|it| &it.origin), Some(Origin::Format(own)) if *own.0 == *text)
    }
}

fn is_literal(written: &Literal, literal: &schema::Literal) -> bool {
    use schema::Literal as Is;
    match (written, literal) {
        (Literal::Int(a), Is::Int(b))
        | (Literal::Int64(a), Is::Int64(b))
        | (Literal::Nativeint(a), Is::Nativeint(b)) => a == b,
        (Literal::Int32(a), Is::Int32(b)) => a == b,
        (Literal::Float(a), Is::Float(b)) => a.to_bits() == b.0,
        (Literal::Char(a), Is::Char(b)) => a == b,
        (Literal::String(a), Is::String(b)) => *a == b.0,
        _ => false,
    }
}

/// Whether a constructor is this constant.
fn is_constant(symbol: Symbol, literal: &schema::Literal) -> bool {
    use schema::Literal::{Bool, Unit};
    matches!(
        (symbol, literal),
        (Symbol::UNIT, Unit) | (Symbol::TRUE, Bool(true)) | (Symbol::FALSE, Bool(false))
    )
}

fn require(holds: bool, span: Span) -> Result {
    holds.then_some(()).ok_or(span)
}

#[cfg(test)]
mod tests;
