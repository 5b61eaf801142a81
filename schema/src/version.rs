//! Which version of the format a certificate needs. It is written in the least that can hold it,
//! so that a checker of version 1 goes on reading whatever it could.

use crate::*;

impl Certificate {
    /// The least version of the format that has all that this certificate uses.
    pub fn version(&self) -> u32 {
        if self.novelty().is_some() { 2 } else { 1 }
    }

    /// Something in it that version 1 lacks. Each test lists what version 1 has, for ever.
    pub(crate) fn novelty(&self) -> Option<&'static str> {
        type Test = fn(&Certificate) -> bool;
        let tests: [(&str, Test); 6] = [
            ("a table", Self::has_new_tables),
            ("a declaration", Self::has_new_declarations),
            ("an origin", Self::has_new_origins),
            ("a type", Self::has_new_types),
            ("a term", Self::has_new_terms),
            ("a step", Self::has_new_steps),
        ];
        tests.into_iter().find(|(_, test)| test(self)).map(|(what, _)| what)
    }

    fn has_new_tables(&self) -> bool {
        !(self.scopes.is_empty()
            && self.details.is_empty()
            && self.extensions.is_empty()
            && self.realisations.is_empty()
            && self.equation_steps.is_empty()
            && self.unit.is_none())
    }

    fn has_new_declarations(&self) -> bool {
        let is_poly = |&ty: &TypeId| matches!(self.types.get(ty), Some(Type::Poly(..)));
        let holds_poly = |constructor: &Constructor| constructor.arguments.iter().any(is_poly);
        let is_new = |declaration: &Declaration| match &declaration.definition {
            Definition::Abstract(_) | Definition::Private { .. } => false,
            Definition::Variant(constructors) => constructors.iter().any(holds_poly),
            Definition::Record { fields, .. } => fields.iter().any(|field| is_poly(&field.ty)),
            _ => true,
        };
        self.declarations.rows().iter().any(is_new)
            || self.exceptions.rows().iter().any(|it| holds_poly(&it.constructor))
            || self.has_atom_in_exception()
    }

    fn has_atom_in_exception(&self) -> bool {
        let constructors = || self.exceptions.rows().iter().map(|it| &it.constructor);
        let kinds = constructors().flat_map(|it| &it.kinds).filter_map(|&it| self.kinds.get(it));
        let entries = kinds.flat_map(|kind| &kind.relation).map(|(_, ty)| ty);
        let held: Vec<_> = constructors().flat_map(|it| &it.arguments).chain(entries).collect();
        let needed = held.iter().map(|ty| ty.index().saturating_add(1)).max().unwrap_or(0);
        let mut open = Vec::new();
        for ty in self.types.rows().iter().take(needed) {
            let is_open = |part: &TypeId| open.get(part.index()) == Some(&true);
            open.push(matches!(ty, Type::Free(_)) || ty.parts().iter().any(is_open));
        }
        held.iter().any(|ty| open.get(ty.index()) == Some(&true))
    }

    fn has_new_origins(&self) -> bool {
        use Origin::*;
        (self.declarations.rows().iter().map(|it| &it.origin))
            .chain(self.exceptions.rows().iter().map(|it| &it.origin))
            .chain(self.assumptions.rows().iter().map(|it| &it.origin))
            .any(|it| !matches!(it, Program | Prelude | Given | External(_) | Format(_) | Store))
    }

    #[rustfmt::skip]
    fn has_new_types(&self) -> bool {
        use Type::*;
        self.types.rows().iter().any(|ty| !matches!(ty,
            Bound(_) | Free(_) | Arrow(..) | Tuple(_) | Base(_) | Array(_) | Lazy(_) | Declared(..)
            | Poly(..) | Universal(_)))
    }

    #[rustfmt::skip]
    fn has_new_terms(&self) -> bool {
        let is_old_term = |term: &Term| {
            use Term::*;
            matches!(term,
                Bound(_) | Free(_) | Literal(_) | Abs { .. } | App(..) | Let { .. } | Rec(_)
                | Match { .. } | Function(_) | Try { .. } | Form(..) | Object(_) | Send(..)
                | Coerce(_) | Primitive(_))
        };
        let is_old_form = |form: &Form| {
            use Form::*;
            matches!(form,
                Tuple(_) | Construct(..) | Exception(_) | Record(_) | Update(..) | Field(..)
                | Assign(..) | Array(_) | Lazy | Raise | If | When | And | Or | Sequence | While
                | ForUp | ForDown | Assert | AssertFalse | LetException(_) | Tag(_)
                | ConstantTag(_) | Structure(_) | Get(_))
        };
        let is_old_item =
            |item: &Item| matches!(item.binder, Binder::Nothing | Binder::Name(_) | Binder::Pattern(_));
        !(self.terms.rows().iter().all(is_old_term)
            && self.forms.rows().iter().all(is_old_form)
            && self.items.iter().all(is_old_item))
    }

    #[rustfmt::skip]
    fn has_new_steps(&self) -> bool {
        let collects = |&premise: &StepId| {
            self.system == System::DmPrime
                && matches!(self.steps.get(premise), Some(Step { rule: Rule::KindGc(_), .. }))
        };
        let is_old_step = |step: &Step| {
            use Rule::*;
            match step.rule {
                // In DM', version 1 has no Kind GC at a case.
                Function(_) => !step.premises.iter().any(collects),
                Match(_) | Try(_) => !step.premises.iter().skip(1).any(collects),
                Var(_) | Taut | Inst(_) | Gen(_) | Const | Abs(_) | App | Let(_) | Rec(_) | Form(_)
                | Object(_) | Send(_) | Coerce(_) | KindGc(_) => true,
                _ => false,
            }
        };
        let is_old_pattern_step = |step: &PatternStep| {
            use PatternRule::*;
            matches!(step.rule, Any | Var(_) | Const | Form(_) | Alias(_) | Or | Same)
        };
        let is_old_subtyping_step = |step: &SubtypingStep| {
            use SubtypingRule::*;
            matches!(step.rule,
                Equal | Tconstr | Private(_) | Variant(_) | Object(_) | Recursion | Poly { .. }
                | InstPoly(_))
        };
        !(self.steps.rows().iter().all(is_old_step)
            && self.pattern_steps.rows().iter().all(is_old_pattern_step)
            && self.subtyping_steps.rows().iter().all(is_old_subtyping_step))
    }
}
