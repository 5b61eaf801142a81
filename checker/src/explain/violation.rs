//! A sentence for each condition that the kernel checks.

use tycert_schema::*;

use crate::Violation;
use crate::show::{self, Printer, names};

/// The most labels of a constraint that are listed.
const LABELS_SHOWN: usize = 20;

pub(super) struct Words<'p, 'c> {
    pub certificate: &'c Certificate,
    pub printer: &'p mut Printer<'c>,
    /// Where the kernel's types start in the printer's table.
    pub offset: u32,
}

impl Words<'_, '_> {
    pub fn of(&mut self, violation: &Violation) -> String {
        use Violation::*;
        let c = self.certificate;
        match violation {
            Limit(name, limit) => {
                format!("the certificate is past the limit on {name}, which is {limit}; it may well be valid")
            }
            Dangling(table, row) => {
                format!("it refers to row {row} of \"{table}\", which is missing or does not come before it")
            }
            Reused(step) => format!("step {step} is used twice, but steps must form a tree"),
            Unused => "no step or item uses this step".into(),
            Count { of, expected, found } => differ(&format!("the number of {of} is wrong"), expected, found),
            TooFew(what) => format!("there are too few {what}"),
            Repeated(what) => format!("the {what} are repeated or out of order"),
            WrongRule => "the rule does not apply to this conclusion".into(),
            WrongSystem => {
                let system = show::system_name(c.system);
                format!("this rule, or a scheme or generalisation in this place, is not part of {system}")
            }
            WrongCalculus(construct) => format!("the certificate's calculus has no such {construct}"),
            WrongTerm { expected, found } => {
                let term = |id: &TermId| format!("{} (term {})", show::term(c, *id, 60), id.0);
                differ("a premise is about another term", term(expected), term(found))
            }
            WrongPattern { expected, found } => {
                let pattern = |id: &PatternId| format!("pattern {}", id.0);
                differ("a premise is about another pattern", pattern(expected), pattern(found))
            }
            Mismatch { expected, found } => {
                let [expected, found] = self.printer.pair(self.row(*expected), self.row(*found));
                differ("two types differ", expected, found)
            }
            Shape { expected, found } => differ("a type has the wrong shape", expected, self.ty(*found)),
            NotAType => differ("the rule cannot take quantifiers here", "a type", "a scheme"),
            NotLocallyClosed => "a type or kind is not locally closed: an index escapes its binder".into(),
            MisplacedPoly => "a polymorphic type stands elsewhere than as the type of a method or a field".into(),
            Unbound(index) => format!("the variable with index {index} escapes its binders"),
            Undefined(atom) => {
                format!("atom {} is neither an assumption nor a variable of an earlier item", atom.0)
            }
            AvoidsTooLittle { avoid, atom } => differ(
                "the avoidance set is too small, so the chosen atoms need not be fresh",
                format!("a set with atom {atom}, which is in use"),
                format!("the atoms below {avoid}"),
            ),
            Stale(atom) => format!("atom {atom} is not fresh: it is in the avoidance set"),
            NotGeneralisable(atom) => format!(
                "a pattern's variable is generalised over atom {}, which its cases do not introduce",
                atom.0
            ),
            ValueRestriction(n) => format!(
                "the value restriction forbids this scheme: the term is not a value, \
                 and quantifier {n} is not strictly positive"
            ),
            MonomorphicRecursion => "a recursive binding with no annotation has a polymorphic type".into(),
            StrayVariable => "a declaration has a type variable that is not a parameter, nor below its stated ceiling".into(),
            WrongForm => "the form does not fit the declaration that it names, or is not a pattern".into(),
            Immutable => "the field that is assigned is not mutable".into(),
            OrPattern => "the two sides of an or-pattern do not bind the same variables".into(),
            NotRebuildable => "an alias changes the type of something that can be written to or forced".into(),
            InvalidKind => "the kind is invalid: no type satisfies its constraint".into(),
            IncoherentKind(label) => {
                format!("the kind is incoherent: it has two types for {}", names::label(c, *label))
            }
            InexactKind => "the kind must be exact: closed, with every label required and typed".into(),
            NotEntailed(pair) => differ(
                "a variable's kind does not entail the one demanded of it",
                self.constraint(&pair[0]),
                self.constraint(&pair[1]),
            ),
            MissingEntry(label, ty) => {
                format!("a variable's kind lacks the entry {} : {}", names::label(c, *label), self.ty(*ty))
            }
            MissingLabel(label) => format!("a variable's kind lacks the label {}", names::label(c, *label)),
            KindsDiffer(n) => format!("two schemes that must agree give quantifier {n} different kinds"),
            UnhandledTags => "the match has no catch-all, but its type allows tags that it lacks".into(),
            MisplacedKindGc => {
                "in DM', Kind GC stands only at a root, or just above a binder or a generalisation".into()
            }
            Variance(n) => format!("parameter {n} does not vary as is promised"),
            ExactRow => "a private row must allow some label that it does not require".into(),
            UnboundException(id) => format!(
                "exception {} depends on a type variable or a functor's parameter, and nothing binds it here",
                id.0
            ),
            Irregular => {
                "the constructor has existential variables or indices, so its pattern must refine".into()
            }
            Generalised(ty) => format!(
                "{} may depend on an atom over which the pattern's variables are generalised",
                self.ty(*ty)
            ),
            NotInjective(ty, n) => format!("{} is not known to be injective in part {n}", self.ty(*ty)),
            OutOfScope => "a type name or a scope is used outside the scope that it belongs to".into(),
            WrongName(id, wanted) => format!("the type {} must be {wanted}", self.name(*id)),
            WrongRealisation(id, wanted) => format!("realisation {} must be {wanted}", id.0),
            Unmatched(respect) => format!("two definitions that must agree differ in {respect}"),
            MissingComponent(label) => {
                format!("the component {} is missing, or is not in its place", names::label(c, *label))
            }
            InName(id, inner) => format!("in what stands for the type {}, {}", self.name(*id), self.of(inner)),
            InComponent(label, inner) => format!("in the component {}, {}", names::label(c, *label), self.of(inner)),
            WrongConstraint => "a constraint is not the one that the rule demands".into(),
            ConstraintShape(shape) => format!("a constraint must be {shape} here"),
            WrongScheme => "two schemes that must be equal are not".into(),
            WrongEntailment(id) => format!("entailment {} does not prove what is needed here", id.0),
            Unproved => "a constraint must be shown to be satisfied here, and has no proof".into(),
            NotAValue => "the value restriction forbids this: only a value is polymorphic".into(),
            NoEnclosingStep => "no enclosing step by labels concludes the same pair of types".into(),
        }
    }

    fn name(&mut self, id: DeclarationId) -> String {
        self.printer.type_name(id).to_string()
    }

    fn row(&self, ty: TypeId) -> TypeId {
        TypeId(ty.0.saturating_add(self.offset))
    }

    fn ty(&mut self, ty: TypeId) -> String {
        self.printer.ty(self.row(ty)).to_string()
    }

    fn constraint(&self, Constraint { sort, required, allowed }: &Constraint) -> String {
        let set = |labels: &[Label]| {
            let name = |&label| names::label(self.certificate, label).to_string();
            let shown: Vec<String> = labels.iter().take(LABELS_SHOWN).map(name).collect();
            format!(
                "{{{}{}}}",
                shown.join(", "),
                if labels.len() > LABELS_SHOWN { ", …" } else { "" }
            )
        };
        let (sort, allowed) =
            (format!("{sort:?}"), allowed.as_deref().map_or("any label".into(), set));
        format!("{} that requires {} and allows {allowed}", sort.to_lowercase(), set(required))
    }
}

fn differ(what: &str, expected: impl std::fmt::Display, found: impl std::fmt::Display) -> String {
    format!("{what}\nexpected: {expected}\n   found: {found}")
}
