//! One definition of an exercise, taken out of its program: a certificate that lacks only its item.
//!
//! Its assumptions are the definition's Γ: the program's own, the variables of the earlier items,
//! and those that are bound around a local definition. Types from modules are plain names in it.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::types::Types;
use crate::render::{RenderError, defined, no_such_definition, select};
use crate::stack::deep;

pub struct Question {
    pub name: Option<String>,
    pub term: TermId,
    /// The scheme that inference found.
    pub model: Polytype,
    /// With the certificate, and the kinds of the atoms around the definition.
    pub types: Types,
    /// The atoms that are free in Γ.
    pub given: Vec<TypeAtom>,
    /// The names that the program may define as abbreviations of types, which leave no other trace.
    pub abbreviations: FxHashSet<String>,
}

const IN_A_MODULE: &str = "a definition within a module that has a signature or a functor";

/// What is bound around a step.
#[derive(Clone, Default)]
struct Around<'c> {
    variables: Vec<(&'c str, Polytype)>,
    kinds: Vec<(&'c [TypeAtom], &'c [Option<KindId>])>,
}

impl Question {
    /// For the definition `def`, or else each item, of a valid certificate.
    pub fn all(c: &Certificate, def: Option<&str>) -> Result<Vec<Self>, RenderError> {
        let declined = |what: &str| RenderError::Limit(format!("this cannot be graded: {what}"));
        let selected = match def {
            _ if c.hmx.is_some() => return Err(declined("the calculus hmx")),
            Some(path) => {
                let it =
                    select(c, path).ok_or_else(|| no_such_definition(c, "definition", path))?;
                vec![(it.item, it.step)]
            }
            None if c.items.is_empty() => return Err(declined("a program with no term")),
            None => (0..c.items.len()).map(|n| (n, None)).collect(),
        };
        let question = |(n, step): (usize, Option<StepId>)| {
            let first = defined(&c.items[n]).first().map(|&(name, _)| name);
            let name = def.or(first).map(crate::show::name);
            Self::new(c, n, step, name.clone()).map_err(|construct| {
                let place = name.map(|name| format!(", in `{name}`")).unwrap_or_default();
                let has_others = def.is_none() && c.items.len() > 1;
                let advice = if has_others { "; choose another definition with --def" } else { "" };
                declined(&format!("{construct}{place}{advice}"))
            })
        };
        selected.into_iter().map(question).collect()
    }

    fn new(
        c: &Certificate,
        n: usize,
        step: Option<StepId>,
        name: Option<String>,
    ) -> Result<Self, &'static str> {
        let (item, mut around) = (&c.items[n], Around::default());
        let root = step.unwrap_or(item.root);
        unsupported(c, root).map_or(Ok(()), Err)?;
        if matches!(item.binder, Binder::Module(_)) {
            return Err(IN_A_MODULE);
        }
        let model = around.descend(c, item, root)?;

        let mut own = without_derivations(c);
        let earlier = c.items[..n].iter().flat_map(defined);
        for (name, scheme) in earlier.chain(around.variables.iter().copied()) {
            own.assumptions.push(Assumption { name: name.into(), origin: Origin::Given, scheme });
        }
        let term = detached(&mut own, c.steps[root].term, 0);
        let mut types = Types::new(own, around.kinds.iter().flat_map(|(atoms, _)| *atoms));
        for (atoms, kinds) in around.kinds {
            types.give_kinds(atoms, kinds);
        }
        let given = types.fix_assumptions();
        let text = c.source.as_ref().map_or("", |source| &source.text);
        Ok(Self { name, term, model, types, given, abbreviations: abbreviations(text) })
    }
}

/// The last word before the `=` of each `type … =`, and of each `and … =`.
fn abbreviations(text: &str) -> FxHashSet<String> {
    let last = |left: &str| {
        let mut words = left.rsplit(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
        let last = words.find(|word| !word.is_empty())?;
        let keyword = words.find(|word| !word.is_empty() && !word.starts_with('\''))?;
        ["type", "nonrec", "and"].contains(&keyword).then(|| last.to_owned())
    };
    text.split('=').filter_map(last).collect()
}

/// The first construct of a derivation for which an outline cannot be graded.
fn unsupported(c: &Certificate, root: StepId) -> Option<&'static str> {
    const GADT: &str = "a match on a GADT";
    const POLYMORPHIC: &str = "a polymorphic field or method";
    let (mut steps, mut patterns) = (vec![root], Vec::new());
    while let Some(step) = steps.pop().map(|id| &c.steps[id]) {
        match (&step.rule, &c.terms[step.term]) {
            (Rule::Coerce(_), _) => return Some("a coercion"),
            (Rule::Cast(_), _) => return Some(GADT),
            (Rule::Poly(_) | Rule::Mono(_), _) => return Some(POLYMORPHIC),
            (Rule::Send(at), _) if !at.is_empty() => return Some(POLYMORPHIC),
            (Rule::Object(it), _) if it.opened.iter().any(Option::is_some) => {
                return Some(POLYMORPHIC);
            }
            (Rule::Rec(it), _) if !it.arguments.is_empty() => return Some("polymorphic recursion"),
            (_, Term::Form(form, _)) => match c.forms[*form] {
                Form::Labelled(_) | Form::Call(_) => return Some("a labelled argument"),
                Form::Unreachable => return Some("a refutation case"),
                _ => {}
            },
            (rule, _) if is_for_modules(rule) => return Some("a module"),
            _ => {}
        }
        patterns
            .extend(cases(&step.rule).into_iter().flat_map(|it| &it.patterns).map(|it| it.root));
        steps.extend(step.premises.iter().rev());
    }
    while let Some(step) = patterns.pop().map(|id| &c.pattern_steps[id]) {
        match step.rule {
            PatternRule::Refine(_) | PatternRule::Cast(_) => return Some(GADT),
            PatternRule::Mono(_) => return Some(POLYMORPHIC),
            _ => patterns.extend(&step.premises),
        }
    }
    None
}

fn is_for_modules(rule: &Rule) -> bool {
    use Rule::*;
    matches!(rule, Structure(_) | Component(..) | Seal(_) | Functor(_) | Apply(_) | LetModule(_))
}

fn cases(rule: &Rule) -> Option<&Cases> {
    match rule {
        Rule::Match(rule) => Some(&rule.cases),
        Rule::Function(cases) | Rule::Try(cases) => Some(cases),
        _ => None,
    }
}

impl<'c> Around<'c> {
    /// Goes from an item's root to a step, and gives the scheme that the step is to prove.
    fn descend(
        &mut self,
        c: &'c Certificate,
        item: &'c Item,
        goal: StepId,
    ) -> Result<Polytype, &'static str> {
        let mut way = vec![goal];
        // A premise is an earlier row than its conclusion.
        for (id, step) in c.steps.iter().skip(goal.index()) {
            if way.last().is_some_and(|last| step.premises.contains(last)) {
                way.push(id);
            }
        }
        let mut claimed = self.claim(c, &item.claim);
        for pair in way.windows(2).rev() {
            let (premise, step) = (&c.steps[pair[0]], &c.steps[pair[1]]);
            let n = step.premises.iter().position(|&it| it == pair[0]).unwrap_or_default();
            claimed = self.enter(c, step, n)?.map_or(premise.ty, |claim| self.claim(c, claim));
        }
        Ok(claimed)
    }

    fn claim(&mut self, c: &'c Certificate, claim: &'c Claim) -> Polytype {
        claim.generalise.iter().for_each(|fresh| self.open(c, claim.scheme, fresh));
        claim.scheme
    }

    fn open(&mut self, c: &'c Certificate, scheme: Polytype, fresh: &'c Fresh<TypeAtom>) {
        if let Polytype::Scheme { scheme } = scheme {
            self.kinds.push((&fresh.atoms, &c.schemes[scheme].kinds));
        }
    }

    /// Binds what a step does for its n-th premise, and gives the claim that this proves, if any.
    fn enter(
        &mut self,
        c: &'c Certificate,
        step: &'c Step,
        n: usize,
    ) -> Result<Option<&'c Claim>, &'static str> {
        match (&step.rule, &c.terms[step.term], step.ty) {
            (rule, ..) if is_for_modules(rule) => {
                return Err(IN_A_MODULE);
            }
            (Rule::Gen(fresh), ..) => self.open(c, step.ty, fresh),
            (Rule::KindGc(it), ..) => self.kinds.push((&it.fresh.atoms, &it.kinds)),
            (Rule::Abs(_), Term::Abs { name, .. }, Polytype::Type(ty)) => {
                self.variables.push((name, c.types[ty].parts()[0].into()));
            }
            (Rule::Object(_), Term::Object(it), ty) => self.variables.push((&it.name, ty)),
            (Rule::Let(rule), ..) if n == 0 => return Ok(Some(&rule.claim)),
            (Rule::Match(rule), ..) if n == 0 => return Ok(Some(&rule.claim)),
            (Rule::Let(rule), Term::Let { name, .. }, _) => {
                self.variables.push((name, rule.claim.scheme));
            }
            (Rule::Rec(rule), Term::Rec(bindings), _) => {
                let schemes = rule.claims.iter().map(|claim| claim.scheme);
                self.variables.extend(bindings.iter().map(|it| &*it.name).zip(schemes));
                return Ok(rule.claims.get(n));
            }
            (
                rule,
                Term::Function(all) | Term::Match { cases: all, .. } | Term::Try { cases: all, .. },
                _,
            ) => {
                let term = c.steps[step.premises[n]].term;
                let typed = all.iter().zip(cases(rule).into_iter().flat_map(|it| &it.patterns));
                for (case, it) in
                    typed.filter(|(case, _)| case.body == term || case.guard == Some(term))
                {
                    self.variables.extend(case.names.iter().map(|x| &**x).zip(it.types.clone()));
                }
            }
            _ => {}
        }
        Ok(None)
    }
}

/// The tables of a certificate, with no step, and with no scope for any name.
fn without_derivations(c: &Certificate) -> Certificate {
    let mut own = Certificate::new(c.system, c.calculus);
    (own.labels, own.exceptions) = (c.labels.clone(), c.exceptions.clone());
    (own.assumptions, own.kinding) = (c.assumptions.clone(), c.kinding.clone());
    (own.types, own.kinds, own.schemes) = (c.types.clone(), c.kinds.clone(), c.schemes.clone());
    (own.forms, own.patterns, own.terms) = (c.forms.clone(), c.patterns.clone(), c.terms.clone());
    own.extensions = c.extensions.clone();
    let plain = |detail: &Detail| Detail { scope: None, instance: None, ..detail.clone() };
    own.details = c.details.iter().map(plain).collect();
    let opaque = |it: &Declaration| match it.definition {
        Definition::Signature(_) | Definition::Functor(_) => {
            let definition = Definition::Abstract(vec![Variance::Invariant; it.parameters.len()]);
            Declaration { definition, ..it.clone() }
        }
        _ => it.clone(),
    };
    own.declarations = c.declarations.rows().iter().map(opaque).collect();
    own
}

/// A term that stands under `depth` binders of its own, with the last assumptions in place of the
/// variables that are bound around it.
fn detached(c: &mut Certificate, id: TermId, depth: usize) -> TermId {
    let mut term = c.terms[id].clone();
    if let Term::Bound(index) = term
        && let Some(outside) = (index as usize).checked_sub(depth)
    {
        term = Term::Free(TermAtom((c.assumptions.len() - 1 - outside) as u32));
    }
    let mut part = |id: &mut TermId, bound: usize| *id = deep(|| detached(c, *id, depth + bound));
    match &mut term {
        Term::Abs { body, .. } => part(body, 1),
        Term::App(first, second) => [first, second].into_iter().for_each(|it| part(it, 0)),
        Term::Let { bound, body, .. } => {
            [(bound, 0), (body, 1)].into_iter().for_each(|(it, n)| part(it, n))
        }
        Term::Rec(bindings) => {
            let count = bindings.len();
            bindings.iter_mut().for_each(|binding| part(&mut binding.body, count));
        }
        Term::Match { scrutinee: first, .. }
        | Term::Try { body: first, .. }
        | Term::Send(first, _) => {
            part(first, 0);
        }
        Term::Form(_, operands) => operands.iter_mut().for_each(|it| part(it, 0)),
        Term::Object(object) => object.methods.iter_mut().for_each(|(_, it)| part(it, 1)),
        _ => {}
    }
    if let Term::Match { cases, .. } | Term::Try { cases, .. } | Term::Function(cases) = &mut term {
        for Case { names, guard, body, .. } in cases {
            guard.iter_mut().chain([body]).for_each(|it| part(it, names.len()));
        }
    }
    c.terms.push(term)
}
