//! The ways to say no. They are put into words outside the kernel.

use std::fmt;
use std::mem::ManuallyDrop;

use tycert_schema::*;

pub type Result<T = ()> = std::result::Result<T, Violation>;

/// Why the kernel did not accept a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// Where it stopped.
    pub place: Place,
    /// What was wrong there.
    pub violation: Violation,
    /// The table that the violation's types refer to. It is not the certificate's.
    pub types: Vec<Type>,
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.violation, self.place)
    }
}

impl std::error::Error for Rejection {}

/// A part of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A step for a term.
    Step(StepId),
    /// A step for a pattern.
    PatternStep(PatternStepId),
    /// A step of a coercion's proof.
    SubtypingStep(SubtypingStepId),
    /// An item, counted from 0.
    Item(usize),
    /// A row of another table, by the table's name.
    Row(&'static str, usize),
}

/// A condition that does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "a variant's sentence covers its fields")]
pub enum Violation {
    /// The named limit was reached. The certificate is neither valid nor invalid.
    Limit(&'static str, u64),
    /// No such row of the named table, or none before the row that refers to it.
    Dangling(&'static str, u32),
    /// This step is already a premise or a root elsewhere.
    Reused(u32),
    /// Nothing uses the step.
    Unused,
    /// There are too few or too many of something.
    Count { of: &'static str, expected: usize, found: usize },
    /// There must be more of something.
    TooFew(&'static str),
    /// A list must be strictly increasing, or free of repeats, and is not.
    Repeated(&'static str),
    /// The rule is not one for this term, pattern or pair of types.
    WrongRule,
    /// The rule, or a scheme in this place, belongs to the other system.
    WrongSystem,
    /// The named construct is not part of the calculus.
    WrongCalculus(&'static str),
    /// A premise is about another term.
    WrongTerm { expected: TermId, found: TermId },
    /// A premise is about another pattern.
    WrongPattern { expected: PatternId, found: PatternId },
    /// Two types that must be equal are not.
    Mismatch { expected: TypeId, found: TypeId },
    /// A type is not of the named shape.
    Shape { expected: &'static str, found: TypeId },
    /// A scheme stands where the rule needs a type.
    NotAType,
    /// A type or kind has an index that no binder binds.
    NotLocallyClosed,
    /// A `Poly` type is not the type of a method.
    MisplacedPoly,
    /// A de Bruijn index escapes its binders.
    Unbound(u32),
    /// An atom is neither an assumption nor a variable of an earlier item.
    Undefined(TermAtom),
    /// The avoidance set, the atoms below `avoid`, lacks an atom that is in use.
    AvoidsTooLittle { avoid: u32, atom: u64 },
    /// An atom that must be fresh is in the avoidance set.
    Stale(u32),
    /// A pattern's variable is generalised over an atom that its cases do not introduce.
    NotGeneralisable(TypeAtom),
    /// The term is not a value, and this variable of its scheme is not strictly positive.
    ValueRestriction(usize),
    /// A `rec` binding with no annotation has a scheme.
    MonomorphicRecursion,
    /// A declaration has a free type variable.
    StrayVariable,
    /// The form does not fit the declaration that it names, or is not a pattern in this place.
    WrongForm,
    /// An assignment to a field that is not mutable.
    Immutable,
    /// The two sides of an or-pattern do not bind the same variables.
    OrPattern,
    /// An alias changes the type of something that can be written to or forced.
    NotRebuildable,
    /// A constraint is not valid in its domain.
    InvalidKind,
    /// A kind has two types for a label that must have one.
    IncoherentKind(Label),
    /// A kind must be exact and is not.
    InexactKind,
    /// The constraint that is demanded of a variable, and its own, which does not entail that.
    NotEntailed(Box<[Constraint; 2]>),
    /// The kind of a variable lacks this type for this label.
    MissingEntry(Label, TypeId),
    /// A variable lacks a label that the rule needs.
    MissingLabel(Label),
    /// Two schemes give this variable different kinds.
    KindsDiffer(usize),
    /// A flat match with no catch-all has a type that allows other tags.
    UnhandledTags,
    /// Kind GC is not where a canonical derivation has it.
    MisplacedKindGc,
    /// No enclosing Variant or Object step concludes the pair of a Recursion step.
    NoEnclosingStep,
    /// This parameter varies otherwise than is promised.
    Variance(usize),
    /// A private row has a kind that allows only the labels that it requires.
    ExactRow,
    /// The exception is not global, and nothing has bound it.
    UnboundException(ExceptionId),
    /// The constructor says more than the pattern's type, so its pattern must refine.
    Irregular,
    /// This type has an atom over which the variables of the pattern are generalised.
    Generalised(TypeId),
    /// The head of this type is not known to be injective in this part.
    NotInjective(TypeId, usize),
    /// A type name is mentioned outside its scope, or a scope is entered from outside its parent.
    OutOfScope,
    /// The name is not of the sort that is described.
    WrongName(DeclarationId, &'static str),
    /// The realisation is not of the sort that is described.
    WrongRealisation(RealisationId, &'static str),
    /// Two signatures or definitions that must be equal differ in the named respect.
    Unmatched(&'static str),
    /// A signature lacks a component with this label in this place.
    MissingComponent(Label),
    /// The violation is in the function for this name.
    InName(DeclarationId, Box<Violation>),
    /// The violation is in the component with this label.
    InComponent(Label, Box<Violation>),
    /// In `hmx`: a constraint is not the one that the rule demands.
    WrongConstraint,
    /// In `hmx`: a constraint is not of the named shape.
    ConstraintShape(&'static str),
    /// In `hmx`: two schemes that must be equal are not.
    WrongScheme,
    /// In `hmx`: this entailment proves something else than what is needed.
    WrongEntailment(EntailmentId),
    /// In `hmx`: a constraint other than `true` has no proof.
    Unproved,
    /// In `hmx`: a term is polymorphic, and is not a value.
    NotAValue,
}

/// `otherwise` should own no memory: it is never dropped, which would cost each test a call.
#[inline]
pub fn present<T>(value: Option<T>, otherwise: Violation) -> Result<T> {
    let otherwise = ManuallyDrop::new(otherwise);
    value.ok_or_else(|| ManuallyDrop::into_inner(otherwise))
}

#[inline]
pub fn ensure(condition: bool, otherwise: Violation) -> Result {
    present(condition.then_some(()), otherwise)
}

#[inline]
pub fn count(of: &'static str, expected: usize, found: usize) -> Result {
    ensure(expected == found, Violation::Count { of, expected, found })
}

pub fn only_in(c: &Certificate, calculus: Calculus, construct: &'static str) -> Result {
    ensure(c.calculus == calculus, Violation::WrongCalculus(construct))
}

pub fn increasing<T: Ord>(what: &'static str, list: &[T]) -> Result {
    ensure(list.is_sorted_by(|a, b| a < b), Violation::Repeated(what))
}

/// The list in increasing order, if nothing is repeated in it.
pub fn distinct<T: Ord>(what: &'static str, list: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut sorted: Vec<T> = list.collect();
    sorted.sort_unstable();
    increasing(what, &sorted).map(|()| sorted)
}

/// The row `id` of a table, or of the part of it that has been read.
#[inline]
pub fn row<'t, T>(table: &'static str, rows: &'t [T], id: impl Id) -> Result<&'t T> {
    present(rows.get(id.index()), Violation::Dangling(table, id.number()))
}
