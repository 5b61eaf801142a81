//! Where ocamlc does not evaluate from right to left.
//!
//! Some of its order depends on how a term is written, which only a certificate's spans tell.
//! Without them, a `match` of one case is taken for a `let`, and `and*` for a plain function.

use tycert_schema::*;

use crate::stack::deep;

fn span(c: &Certificate, term: TermId) -> Option<Span> {
    c.source.as_ref()?.terms.get(term.index()).copied()
}

/// Whether a scrutinee is a tuple that goes from left to right. It does in `match a, b with`,
/// unless a case catches an exception, and not in `let x, y = a, b`. But OCaml takes a lone `let`
/// with a constructor for a `match`.
pub(in crate::eval) fn matches_from_left(
    c: &Certificate,
    scrutinee: TermId,
    cases: &[Case],
) -> bool {
    if !matches!(c.terms[scrutinee], Term::Form(form, _) if matches!(c.forms[form], Form::Tuple(_)))
    {
        return false;
    }
    let catches =
        |it: &Pattern| matches!(it, Pattern::Form(form, _) if c.forms[*form] == Form::Raise);
    let is_constructor = |it: &Pattern| match it {
        Pattern::Literal(literal) => matches!(literal, Literal::Unit | Literal::Bool(_)),
        Pattern::Form(form, _) => {
            matches!(c.forms[*form], Form::Construct(..) | Form::Exception(_))
        }
        _ => false,
    };
    if cases.iter().any(|case| any_part(c, case.pattern, &catches)) {
        return false;
    }
    let [Case { pattern, guard: None, .. }] = *cases else { return true };
    let written = c.source.as_ref().and_then(|source| {
        let (Span(left, _), Span(right, length)) =
            (*source.patterns.get(pattern.index())?, span(c, scrutinee)?);
        let before = source
            .text
            .get(..left as usize)?
            .trim_end_matches(|c: char| c == '(' || c.is_whitespace());
        let after = source
            .text
            .get(right as usize + length as usize..)?
            .trim_start_matches(|c: char| c == ')' || c.is_whitespace());
        Some((right < left, before.ends_with("and") || after.starts_with("and")))
    });
    let (is_match, is_one_of_several) = written.unwrap_or_default();
    is_match || (!is_one_of_several && any_part(c, pattern, &is_constructor))
}

/// Whether a pattern or any part of it is `wanted`.
fn any_part(c: &Certificate, pattern: PatternId, wanted: &impl Fn(&Pattern) -> bool) -> bool {
    let any = |parts: &[PatternId]| parts.iter().any(|&part| deep(|| any_part(c, part, wanted)));
    match &c.patterns[pattern] {
        whole if wanted(whole) => true,
        Pattern::Form(_, parts) => any(parts),
        Pattern::Alias(inner) => any(&[*inner]),
        Pattern::Or { left, right, .. } => any(&[*left, *right]),
        _ => false,
    }
}

/// The operator and the left operand, if `function argument` is `a |> f` or `a and* b`.
pub(in crate::eval) fn applies_from_left(
    c: &Certificate,
    function: TermId,
) -> Option<(TermId, TermId)> {
    let Term::App(operator, left) = c.terms[function] else { return None };
    let is_pipe = matches!(c.terms[operator], Term::Free(atom)
        if c.assumptions.get(atom).is_some_and(|it| it.origin == Origin::Prelude && &*it.name == "|>"));
    let is_product = || {
        let (Span(start, length), Span(before, _)) = (span(c, operator)?, span(c, left)?);
        let word = c.source.as_ref()?.text.get(start as usize..)?.get(..length as usize)?;
        Some(before < start && word.starts_with("and"))
    };
    (is_pipe || is_product() == Some(true)).then_some((operator, left))
}

/// Whether OCaml knows the size of a term's value. A `let rec` evaluates the others first.
pub(super) fn has_static_size(c: &Certificate, mut term: TermId) -> bool {
    // What the `let`s on the way bind, innermost last.
    let mut bound = Vec::new();
    loop {
        term = match &c.terms[term] {
            Term::Let { bound: value, body, .. } => {
                bound.push(*value);
                *body
            }
            Term::Bound(index) => {
                let place = bound.len().checked_sub(*index as usize + 1);
                let Some(value) = place.map(|place| bound.split_off(place)[0]) else {
                    return false;
                };
                value
            }
            Term::Match { cases, .. }
                if cases.len() == 1 && c.patterns[cases[0].pattern] == Pattern::Any =>
            {
                cases[0].body
            }
            Term::Coerce(inner) => *inner,
            Term::Abs { .. } | Term::Function(_) => return true,
            Term::App(function, _) => {
                return matches!(c.terms[*function], Term::Free(atom)
                    if c.assumptions.get(atom).is_some_and(|it| &*it.name == "ref"));
            }
            Term::Form(form, operands) => match c.forms[*form] {
                Form::Sequence => operands[1],
                Form::Labelled(_) => operands[0],
                Form::Array(_) | Form::Update(..) | Form::Exception(_) | Form::Lazy => {
                    return !operands.is_empty();
                }
                Form::Tuple(_) | Form::Construct(..) | Form::Tag(_) | Form::Record(_) => {
                    return !is_constant(c, term);
                }
                _ => return false,
            },
            _ => return false,
        };
    }
}

/// Whether a form whose operands are constants is one.
pub(super) fn builds_constants(c: &Certificate, form: &Form) -> bool {
    match *form {
        Form::Record(id) => matches!(&c.declarations[id].definition,
            Definition::Record { fields, .. } if fields.iter().all(|field| !field.mutable)),
        Form::Tuple(_) | Form::Construct(..) | Form::Tag(_) | Form::ConstantTag(_) => true,
        _ => false,
    }
}

fn is_constant(c: &Certificate, term: TermId) -> bool {
    match &c.terms[term] {
        Term::Literal(_) => true,
        Term::Form(form, operands) => {
            builds_constants(c, &c.forms[*form])
                && operands.iter().all(|&it| deep(|| is_constant(c, it)))
        }
        _ => false,
    }
}

/// Whether `lazy e` is born forced, as it is if `e` is a constant, a variable or a function.
pub(super) fn needs_no_suspension(c: &Certificate, term: TermId) -> bool {
    match &c.terms[term] {
        Term::Literal(_)
        | Term::Bound(_)
        | Term::Free(_)
        | Term::Abs { .. }
        | Term::Function(_) => true,
        Term::Component(..) => true,
        Term::Form(form, _) if matches!(c.forms[*form], Form::Labelled(_)) => true,
        Term::Form(form, operands) => {
            operands.is_empty()
                && matches!(c.forms[*form], Form::Construct(..) | Form::Exception(_))
        }
        _ => false,
    }
}

/// In a recursive group, OCaml starts with the modules that hold more than functions. The
/// certificate has them as they are written, which is as good unless two parts have effects.
pub(super) fn may_reorder_effects(c: &Certificate, group: TermId, body: TermId) -> bool {
    let shape = |scheme| match scheme {
        Polytype::Type(ty) => &c.types[ty],
        Polytype::Scheme { scheme } => &c.types[c.schemes[scheme].body],
    };
    let comes_early = |step: &Step| {
        let Type::Declared(id, _) = *shape(step.ty) else { return false };
        let Definition::Signature(signature) = &c.declarations[id].definition else { return false };
        let module = |label: Label| c.labels[label].split('.').next();
        let waits =
            |scheme| matches!(shape(scheme), Type::Arrow(..) | Type::Labelled(..) | Type::Lazy(_));
        let first = signature.values.first().and_then(|it| module(it.0));
        let strict = signature.values.iter().filter(|it| !waits(it.1)).map(|it| it.0);
        strict.chain(signature.exceptions.iter().map(|it| it.0)).any(|label| module(label) != first)
    };
    effects(c, body) > 1 && c.steps.rows().iter().filter(|step| step.term == group).any(comes_early)
}

/// How many parts of a term's evaluation may have an effect.
fn effects(c: &Certificate, term: TermId) -> usize {
    let sum = |parts: &[TermId]| parts.iter().map(|&part| deep(|| effects(c, part))).sum::<usize>();
    let only_makes = |it: &Assumption| {
        it.origin == Origin::Prelude
            && (&*it.name == "ref" || it.name.ends_with(".Make") || it.name.ends_with(".create"))
    };
    match &c.terms[term] {
        Term::Bound(_)
        | Term::Free(_)
        | Term::Literal(_)
        | Term::Abs { .. }
        | Term::Function(_)
        | Term::Functor(_) => 0,
        Term::App(function, argument) if matches!(c.terms[*function], Term::Free(atom) if c.assumptions.get(atom).is_some_and(only_makes)) => {
            sum(&[*argument])
        }
        Term::Let { bound, body, .. } => sum(&[*bound, *body]),
        Term::LetModule(it) => sum(&[it.bound, it.body]),
        Term::Match { scrutinee, cases } if cases.len() == 1 => sum(&[*scrutinee, cases[0].body]),
        Term::Rec(bindings) => bindings.iter().map(|it| sum(&[it.body])).sum(),
        Term::Structure(it) => it.values.iter().map(|it| sum(&[it.1])).sum(),
        Term::Component(inner, _) | Term::Seal(inner) | Term::Coerce(inner) => sum(&[*inner]),
        Term::Form(form, operands) => match &c.forms[*form] {
            Form::Sequence | Form::LetException(_) | Form::Labelled(_) | Form::Record(_) => {
                sum(operands)
            }
            form => {
                if builds_constants(c, form) {
                    sum(operands)
                } else {
                    1
                }
            }
        },
        _ => 1,
    }
}
