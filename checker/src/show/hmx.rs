//! The constraints, constrained schemes and rules of the calculus `hmx`.

use rustc_hash::FxHashSet;
use tycert_schema::hmx::{Constraint, Goal, Inequality, Law, Primitive, Rule, Scheme, Step};
use tycert_schema::{Certificate, ConstraintId, System, Term, TypeAtom, TypeId};

use super::printer::{Opening, Printer};
use super::writer::{Level, Node, Writer};
use super::{Notation, Style, Text, names};

/// The bound variables that get a letter. Their number is a field that can be anything.
const LETTERS: u32 = 1 << 16;

impl<'c> Printer<'c> {
    /// `∀α β[β ≤ α]. (α → β) → α → β`, or `('a -> 'b) -> 'a -> 'b where 'b <= 'a`. Its
    /// variables have the names of `atoms`, if those are given.
    pub(crate) fn constrained(&mut self, scheme: Scheme, atoms: Option<&[TypeAtom]>) -> Text {
        let opening = atoms.and_then(|atoms| self.open(atoms));
        let conjuncts = conjuncts(self.certificate, scheme.constraint);
        let list = match conjuncts.first() {
            Some(Conjunct::Exists(_, list)) => list,
            _ => &[][..],
        };
        let mut writer = Writer::new(self);
        writer.prepare(scheme.variables, Some(scheme.body), list, opening);
        let body = writer.printer.node(scheme.body, opening);
        if writer.printer.notation == Notation::Ocaml {
            writer.write(body, Level::Alias);
            writer.out.push(Style::Keyword, if list.is_empty() { "" } else { " where " });
            writer.inequalities(list, opening);
            return writer.out;
        }
        if scheme.variables > 0 || !list.is_empty() {
            writer.quantifier("∀", scheme.variables, opening);
            writer.symbol(if list.is_empty() { "" } else { "[" });
            writer.inequalities(list, opening);
            writer.symbol(if list.is_empty() { ". " } else { "]. " });
        }
        writer.write(body, Level::Alias);
        writer.out
    }

    /// The conjuncts of a constraint, none of which is `true`.
    pub(crate) fn conjuncts(&mut self, constraint: Option<ConstraintId>) -> Vec<Text> {
        let mut texts = Vec::new();
        for conjunct in conjuncts(self.certificate, constraint) {
            match conjunct {
                Conjunct::Exists(0, list) => {
                    texts.extend(list.iter().map(|&pair| self.inequality(pair)));
                }
                Conjunct::Exists(variables, list) => {
                    let mut writer = Writer::new(self);
                    writer.prepare(variables, None, list, None);
                    let ocaml = writer.printer.notation == Notation::Ocaml;
                    writer.quantifier(if ocaml { "exists " } else { "∃" }, variables, None);
                    writer.symbol(".(");
                    writer.inequalities(list, None);
                    texts.push(writer.out.with(Style::Symbol, ")"));
                }
                Conjunct::Unknown(text) => texts.push(text),
            }
        }
        texts
    }

    /// A constraint, on one line.
    pub(crate) fn constraint(&mut self, constraint: Option<ConstraintId>) -> Text {
        match &self.conjuncts(constraint)[..] {
            [] => Text::of(Style::Constant, "true"),
            all => Text::join(all, if self.notation == Notation::Ocaml { ", " } else { " ∧ " }),
        }
    }

    /// `a ≤ b`
    pub(crate) fn inequality(&mut self, pair: Inequality) -> Text {
        let mut writer = Writer::new(self);
        writer.prepare(0, None, &[pair], None);
        writer.inequalities(&[pair], None);
        writer.out
    }

    /// The right-hand side of an entailment.
    pub(crate) fn goal(&mut self, goal: Goal) -> Text {
        match goal {
            Goal::Subtype(a, b) => self.inequality(Inequality(a, b)),
            Goal::Holds(constraint) => self.constraint(constraint),
        }
    }
}

impl Writer<'_, '_> {
    /// Gets ready to write a type and a list under one binder.
    fn prepare(&mut self, variables: u32, ty: Option<TypeId>, list: &[Inequality], at: Opening) {
        self.quantifiers = vec![None; variables.min(LETTERS) as usize];
        let types = ty.into_iter().chain(list.iter().flat_map(|pair| [pair.0, pair.1]));
        let roots: Vec<_> = types.take(self.fuel).map(|ty| self.printer.node(ty, at)).collect();
        self.share(&roots);
    }

    fn quantifier(&mut self, sign: &str, variables: u32, at: Opening) {
        self.symbol(sign);
        self.separated(0..variables.min(LETTERS), " ", |writer, n| {
            writer.write(Node::Variable(writer.printer.bound(n, at)), Level::Alias);
        });
    }

    fn inequalities(&mut self, list: &[Inequality], at: Opening) {
        let and = if self.printer.notation == Notation::Ocaml { ", " } else { " ∧ " };
        self.separated(list, and, |writer, pair| {
            writer.write(writer.printer.node(pair.0, at), Level::Arrow);
            writer.sign(" <= ", " ≤ ");
            writer.write(writer.printer.node(pair.1, at), Level::Arrow);
        });
    }
}

enum Conjunct<'c> {
    /// A list that is not empty, under this many variables.
    Exists(u32, &'c [Inequality]),
    /// A row that is missing.
    Unknown(Text),
}

/// The conjuncts of a constraint, left to right. A shared one is listed once.
fn conjuncts(certificate: &Certificate, root: Option<ConstraintId>) -> Vec<Conjunct<'_>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = Vec::from_iter(root.map(|id| (id, 0)));
    while let Some((id, variables)) = pending.pop() {
        if !seen.insert((id, variables)) {
            continue;
        }
        match certificate.hmx.as_ref().and_then(|section| section.constraints.get(id)) {
            Some(Constraint::All(list)) if list.is_empty() => {}
            Some(Constraint::All(list)) => found.push(Conjunct::Exists(variables, list)),
            Some(&Constraint::And(c, d)) => pending.extend([(d, variables), (c, variables)]),
            Some(&Constraint::Exists(n, d)) => pending.push((d, variables.max(n))),
            _ => found.push(Conjunct::Unknown(names::missing("constraint", id.0))),
        }
    }
    found
}

/// The name of a primitive.
pub(super) fn primitive(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Ref => "ref",
        Primitive::Assign => ":=",
        Primitive::Deref => "!",
    }
}

/// The paper's name for the rule of a step.
pub(crate) fn rule_name(certificate: &Certificate, step: &Step) -> &'static str {
    let either = |ground, hmx| if certificate.system == System::Ground { ground } else { hmx };
    match (&step.rule, certificate.terms.get(step.term)) {
        (Rule::Const | Rule::Instance(_), Some(Term::Primitive(primitive))) => match primitive {
            Primitive::Ref => either("B-Ref", "Ref"),
            Primitive::Assign => either("B-Assign", "Assign"),
            Primitive::Deref => either("B-Deref", "Deref"),
        },
        (Rule::Const, _) => either("B-Const", "Const"),
        (Rule::Abs, _) => either("B-Abs", "Abs"),
        (Rule::App, _) => either("B-App", "App"),
        (Rule::Let, _) => either("B-Let", "Let"),
        (Rule::Sub(_), _) => either("B-Sub", "Sub"),
        (Rule::Var(_), _) => "Var",
        (Rule::Weaken(_), _) => "Weaken",
        (Rule::ForallIntro { .. }, _) => "∀Intro",
        (Rule::ForallElim(_), _) => "∀Elim",
        (Rule::ExistsIntro(_), _) => "∃Intro",
        (Rule::Member(_) | Rule::Instance(_), _) => "B-Var",
        _ => "Unknown",
    }
}

/// The name of a rule of entailment.
pub(crate) fn law_name(law: &Law) -> &'static str {
    match law {
        Law::Same => "Same",
        Law::Conjunct => "Conjunct",
        Law::Both => "Both",
        Law::Each => "Each",
        Law::Witness(_) => "Witness",
        Law::Hypothesis(_) => "Hyp",
        Law::Order(_) => "Order",
        Law::Reflexivity => "Refl",
        Law::Transitivity => "Trans",
        Law::Arrow => "Arrow",
        Law::Ref => "Ref",
        Law::Inversion(_) => "Inversion",
        _ => "Unknown",
    }
}
