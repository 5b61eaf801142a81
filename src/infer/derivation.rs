//! A derivation whose types are still nodes of the graph: what inference hands to `emit`.
//!
//! Terms, patterns and forms are already the certificate's, but for their numbering. A free
//! variable is its `ValueId`, a label its `Symbol`, and a declaration or an exception its place
//! among all those that are known. Each term has exactly one typing, in the same row.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::environment::scope::ValueId;
use super::types::declarations::{DeclId, Declarations};
use super::types::{Claim, Level, Scheme, Ty, Tys};
use crate::diagnostic::Diagnostic;
use crate::source;
use crate::stack::deep;
use crate::syntax::{Symbol, ast};

#[derive(Default)]
pub(crate) struct Derivation {
    pub terms: Vec<Term>,
    pub typings: Vec<Typing>,
    pub term_spans: Vec<Span>,
    pub patterns: Table<PatternId, Pattern>,
    pub pattern_spans: Vec<Span>,
    pub matchings: Table<PatternStepId, Matching>,
    pub forms: Table<FormId, Form>,
    form_ids: FxHashMap<Form, FormId>,
    pub items: Vec<Definition>,
    /// The steps that follow a term's own, about the same term.
    pub conversions: FxHashMap<TermId, Vec<(Conversion, Ty)>>,
    /// The type that a pattern must match, where an equation may make that differ from its own.
    pub demands: FxHashMap<PatternStepId, Ty>,
    pub refinements: Vec<Refinement>,
    /// The place in its signature of what each component selects.
    pub positions: FxHashMap<TermId, u32>,
    /// The first term that relies on a variance which only a certificate of version 1 has.
    pub needs_version_1: Option<TermId>,
    /// What is well typed, and probably not meant.
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct Typing {
    pub ty: Ty,
    pub evidence: Evidence,
    /// Whether the term is a value, in OCaml's wide sense.
    pub is_value: bool,
}

/// What a term's rule needs besides its premises.
pub(crate) enum Evidence {
    None,
    /// The arguments of an instantiation.
    Instance(Tys),
    Let(Box<Claim>),
    Rec(Box<Recursion>),
    /// For a `match`, the scrutinee's claim too.
    Cases(Option<Box<Claim>>, Box<Patterns>),
    /// For each method, its claim if it is polymorphic.
    Methods(Box<[Option<Claim>]>),
    Coercion(Box<Subtyping>),
    /// A claim for each value of a structure.
    Structure(Box<[Claim]>),
    /// What a sealing hides, or a functor is applied to.
    Realised(RealisationId),
    /// For a binder of a module, the new names if it opens one, and the garbage of its body.
    Module(Option<Box<(ScopeId, Ty)>>, Tys),
}

/// A rule that gives the same term another type.
pub(crate) enum Conversion {
    /// By the equations in force. `emit` finds the proof.
    Cast,
    /// To the type of a polymorphic field.
    Poly(Claim),
    /// From one, at these arguments.
    Mono(Tys),
    /// Kind GC, for variables whose kinds may mention the existential types of a case.
    Collect(Tys),
}

/// An indexed constructor as the kernel opens it in a pattern: at an atom for every quantifier.
#[derive(Clone, Copy)]
pub(crate) struct Refinement {
    /// The existential types that inference made, and new variables for the other quantifiers.
    pub atoms: Tys,
    pub held: Tys,
    pub result: Ty,
}

pub(crate) struct Recursion {
    /// One for each binding.
    pub claims: Vec<Claim>,
    /// The instances of their schemes in the conclusion, one after another.
    pub arguments: Tys,
}

/// The typing of the patterns of some cases.
pub(crate) struct Patterns {
    /// The instance of the matched scheme.
    pub arguments: Tys,
    /// The variables that the patterns' variables are generalised over. They are the claim's own
    /// when the patterns were typed before the term.
    pub kinding: [Tys; 2],
    /// The derivation and the variables of each pattern.
    pub cases: Vec<(PatternStepId, Vec<ValueId>)>,
}

/// `pattern : ty`
#[derive(Clone)]
pub(crate) struct Matching {
    pub pattern: PatternId,
    pub ty: Ty,
    pub rule: MatchingRule,
    pub premises: List<PatternStepId>,
}

#[derive(Clone, Copy)]
pub(crate) enum MatchingRule {
    Any,
    Var(Symbol),
    Const,
    Form(FormId, Tys),
    /// With no name in a rebuilding.
    Alias(Option<Symbol>),
    Or,
    Same,
    /// The number of its [`Refinement`].
    Refine(FormId, u32),
    Mono(Tys),
}

/// A proof of `sub ≤ sup`. The last step is the root, and premises are earlier steps.
#[derive(Default)]
pub(crate) struct Subtyping {
    pub steps: Vec<Inclusion>,
}

pub(crate) struct Inclusion {
    pub sub: Ty,
    pub sup: Ty,
    pub rule: InclusionRule,
    pub premises: Vec<usize>,
}

pub(crate) enum InclusionRule {
    Equal,
    Tconstr,
    Private(Tys),
    Labels(Sort, Vec<Symbol>),
    Recursion,
    /// The supertype's variables, and the arguments for the subtype's.
    Poly(Tys, Tys),
    InstPoly(Tys),
    /// The premise is about types that the equations in force make the same.
    Rewrite,
}

/// One binding of a `let` or of a structure: an item at top level, and elsewhere the head of a
/// `let` or a `match`.
pub(crate) struct Definition {
    pub left: Left,
    pub term: TermId,
    pub claim: Claim,
    pub span: source::Span,
}

pub(crate) enum Left {
    Nothing,
    Name(ValueId),
    Pattern(Box<Patterns>),
    Module(ValueId, Box<ModuleClause>),
}

pub(crate) struct ModuleClause {
    pub binder: ModuleBinder,
    /// The scope of the names that it opens, and its type at those.
    pub opening: Option<(ScopeId, Ty)>,
    /// The level of its body, whose kinded variables may mention those names.
    pub level: Option<Level>,
    /// The scope around it.
    pub outer: Option<ScopeId>,
}

impl Left {
    pub fn variables(&self) -> &[ValueId] {
        match self {
            Self::Nothing => &[],
            Self::Name(id) | Self::Module(id, _) => std::slice::from_ref(id),
            Self::Pattern(patterns) => &patterns.cases[0].1,
        }
    }
}

fn extent(span: source::Span) -> Span {
    Span(span.start, span.end.saturating_sub(span.start))
}

/// A label, until `emit` numbers those that are used.
pub(crate) fn label(name: Symbol) -> Label {
    Label(name.index() as u32)
}

/// The same for the label of a parameter.
pub(crate) fn parameter(written: ast::Label) -> Option<Parameter> {
    match written {
        ast::Label::None => None,
        ast::Label::Named(name) => Some(Parameter { label: label(name), optional: false }),
        ast::Label::Optional(name) => Some(Parameter { label: label(name), optional: true }),
    }
}

impl Derivation {
    /// Room for the derivation of so many expressions and patterns, so that no table is moved.
    pub fn with_room((exprs, patterns): (usize, usize)) -> Self {
        Self {
            terms: Vec::with_capacity(2 * exprs),
            typings: Vec::with_capacity(2 * exprs),
            term_spans: Vec::with_capacity(2 * exprs),
            patterns: Vec::with_capacity(patterns).into(),
            pattern_spans: Vec::with_capacity(patterns),
            matchings: Vec::with_capacity(patterns).into(),
            ..Self::default()
        }
    }

    pub fn form(&mut self, form: Form) -> FormId {
        *self.form_ids.entry(form).or_insert_with_key(|form| self.forms.push(form.clone()))
    }

    /// The row of a form, if anything has it.
    pub fn known_form(&self, form: &Form) -> Option<FormId> {
        self.form_ids.get(form).copied()
    }

    pub fn term(&mut self, term: Term, typing: Typing, span: source::Span) -> TermId {
        self.typings.push(typing);
        self.term_spans.push(extent(span));
        self.terms.push(term);
        TermId(self.terms.len() as u32 - 1)
    }

    /// Takes back the last term.
    pub fn retract(&mut self) {
        self.terms.pop();
        self.conversions.remove(&TermId(self.terms.len() as u32));
        self.typings.pop();
        self.term_spans.pop();
    }

    pub fn pattern(&mut self, pattern: Pattern, span: source::Span) -> PatternId {
        self.pattern_spans.push(extent(span));
        self.patterns.push(pattern)
    }

    /// The type of a pattern, after its cast if it has one.
    pub fn matched_type(&self, step: PatternStepId) -> Ty {
        self.demands.get(&step).copied().unwrap_or(self.matchings[step].ty)
    }

    /// The tag that a step is for, if it is for one.
    pub fn tag_of(&self, step: PatternStepId) -> Option<Label> {
        let MatchingRule::Form(form, _) = self.matchings[step].rule else { return None };
        if let Form::Tag(tag) | Form::ConstantTag(tag) = self.forms[form] {
            Some(tag)
        } else {
            None
        }
    }

    pub fn is_value(&self, term: TermId) -> bool {
        self.typings[term.index()].is_value
    }

    /// The type of a term, after its conversions.
    #[inline]
    pub fn type_of(&self, term: TermId) -> Ty {
        self.conversions_of(term).last().map_or(self.typings[term.index()].ty, |last| last.1)
    }

    /// The types at which a variable or a form is instantiated.
    pub fn arguments_of(&self, term: TermId) -> Tys {
        match self.typings[term.0 as usize].evidence {
            Evidence::Instance(at) => at,
            _ => Tys::default(),
        }
    }

    #[inline]
    pub fn conversions_of(&self, term: TermId) -> &[(Conversion, Ty)] {
        self.conversions.get(&term).map_or(&[], |all| all)
    }

    /// Gives a term another type. Of two casts in a row, only the second is needed.
    pub fn convert(&mut self, term: TermId, conversion: Conversion, ty: Ty) {
        let all = self.conversions.entry(term).or_default();
        all.pop_if(|last| matches!((&last.0, &conversion), (Conversion::Cast, Conversion::Cast)));
        all.push((conversion, ty));
    }

    /// OCaml's test of whether evaluating a term can leave new state in its result.
    pub fn is_value_term(&self, term: &Term, declarations: &Declarations) -> bool {
        let all = |terms: &[TermId]| terms.iter().all(|&term| self.is_value(term));
        match term {
            Term::App(..) | Term::Try { .. } | Term::Send(..) => false,
            Term::Let { bound, body, .. } => all(&[*bound, *body]),
            Term::Rec(bindings) => bindings.iter().all(|binding| self.is_value(binding.body)),
            Term::Coerce(inner) | Term::Component(inner, _) | Term::Seal(inner) => {
                self.is_value(*inner)
            }
            Term::Structure(structure) => structure.values.iter().all(|it| self.is_value(it.1)),
            Term::LetModule(binding) => all(&[binding.bound, binding.body]),
            Term::Match { scrutinee, cases } => {
                let is_quiet = |case: &Case| {
                    all(case.guard.as_slice())
                        && self.is_value(case.body)
                        && !self.catches(case.pattern)
                };
                self.is_value(*scrutinee) && cases.iter().all(is_quiet)
            }
            Term::Form(form, operands) => {
                let fields = |id: DeclarationId| declarations[DeclId(id.0)].fields();
                match self.forms[*form] {
                    Form::If | Form::When | Form::Sequence => all(&operands[1..]),
                    Form::Record(id) => {
                        all(operands) && fields(id).iter().all(|field| !field.mutable)
                    }
                    Form::Update(id, ref changed) => {
                        all(operands) && changed.iter().all(|&n| !fields(id)[n as usize].mutable)
                    }
                    Form::Call(ref arguments) => arguments[0].later && all(operands),
                    Form::Array(_) => operands.is_empty(),
                    Form::Assign(..) | Form::And | Form::Or | Form::LetException(_) => false,
                    Form::While | Form::ForUp | Form::ForDown => false,
                    _ => all(operands),
                }
            }
            _ => true,
        }
    }

    fn catches(&self, pattern: PatternId) -> bool {
        match self.patterns[pattern] {
            Pattern::Or { left, right, .. } => deep(|| self.catches(right) || self.catches(left)),
            Pattern::Form(form, _) => self.forms[form] == Form::Raise,
            _ => false,
        }
    }
}

impl From<Ty> for Claim {
    fn from(ty: Ty) -> Self {
        Self { scheme: Scheme::from(ty), garbage: Tys::default() }
    }
}
