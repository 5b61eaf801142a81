//! The steps of HM(X) and of B(T). A constraint is named in the legend, as a context is, and the
//! proof of an entailment is left out: the step shows what is entailed.

use rustc_hash::FxHashMap;
use tycert_schema::hmx::{Item, Rule, Section, Step};
use tycert_schema::{ConstraintId, EntailmentId, Id, StepId, System, Term, TermAtom};

use super::context::Context;
use super::{View, heading, no_such_definition};
use crate::Place;
use crate::render::RenderError;
use crate::render::tree::{Definition, Mark, Node, NodeId, Style, Text, subscripted};
use crate::show::hmx::rule_name;
use crate::stack::deep;

const STEPS: &str = "hmx.steps";

/// The section, and the constraints that the present item has named.
struct Constraints<'c> {
    section: &'c Section,
    names: FxHashMap<ConstraintId, Text>,
    definitions: Vec<Definition>,
}

impl<'c> View<'c> {
    pub(super) fn hmx_items(
        &mut self,
        section: &'c Section,
        def: Option<&str>,
    ) -> Result<(), RenderError> {
        let only = def.map(|name| {
            let found = section.items.iter().rposition(|item| item.name.as_deref() == Some(name));
            found.ok_or_else(|| no_such_definition(self.certificate, "top-level definition", name))
        });
        let only = only.transpose()?;
        let assumptions = self.certificate.assumptions.rows().iter();
        let mut globals: Vec<Text> = assumptions.map(|it| self.printer.scheme(it.scheme)).collect();
        for (n, item) in section.items.iter().enumerate() {
            let claimed = self.instances(section, &item.roots);
            for &root in item.roots.iter().filter(|_| only.is_none_or(|only| only == n)) {
                self.hmx_item(section, (n, item, root), &globals);
            }
            globals.extend(item.name.as_ref().map(|_| claimed));
        }
        Ok(())
    }

    fn hmx_item(
        &mut self,
        section: &'c Section,
        (n, item, root): (usize, &Item, StepId),
        globals: &[Text],
    ) {
        let used = self.free_variables(section, root);
        self.terms.start(used.iter().copied());
        let typed = used.iter().filter_map(|&atom| Some((atom, globals.get(atom.index())?)));
        let entries = typed
            .map(|(atom, scheme)| (self.terms.free(atom, self.columns / 3), scheme))
            .collect::<Vec<_>>();
        let entries =
            entries.into_iter().map(|(name, scheme)| self.entry(name, " : ", scheme)).collect();
        let context = self.legend.with_variables(Context::default(), entries);

        let mut constraints =
            Constraints { section, names: FxHashMap::default(), definitions: Vec::new() };
        let (claimed, node) =
            (self.instances(section, &[root]), self.hmx_step(&mut constraints, root, context));
        if self.mark(Place::Row("hmx.items", n)) == Mark::Failed {
            self.tree.nodes[node.0].mark = Mark::Failed;
        }
        let head = |name| match self.standing.faults() {
            None => heading(Some(name), &claimed),
            Some(_) => self.unproved(Some(name), &claimed),
        };
        self.finish(item.name.as_deref().map(head).unwrap_or_default(), node);
        self.tree
            .proofs
            .last_mut()
            .into_iter()
            .for_each(|proof| proof.legend.append(&mut constraints.definitions));
    }

    fn free_variables(&mut self, section: &Section, root: StepId) -> Vec<TermAtom> {
        let (mut pending, mut free) = (vec![root], Vec::new());
        while let Some((id, step)) = pending.pop().and_then(|id| Some((id, section.steps.get(id)?)))
        {
            if let Some(&Term::Free(atom)) = self.certificate.terms.get(step.term) {
                free.push(atom);
            }
            // Only a forged derivation is no tree, and then the budget ends the walk.
            if self.printer.spend(1 + step.premises.len()) {
                pending.extend(step.premises.iter().filter(|&&premise| premise < id));
            }
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    /// The scheme that a derivation concludes, or the set of the types that several do.
    fn instances(&mut self, section: &Section, roots: &[StepId]) -> Text {
        let steps = roots.iter().filter_map(|&root| section.steps.get(root));
        let all = self
            .listed(steps, |printer, step| printer.constrained(step.scheme, None))
            .unwrap_or_default();
        if roots.len() == 1 {
            all
        } else {
            Text::of(Style::Symbol, "{").then(&all).with(Style::Symbol, "}")
        }
    }

    fn hmx_step(&mut self, constraints: &mut Constraints<'c>, id: StepId, at: Context) -> NodeId {
        let (certificate, section) = (self.certificate, constraints.section);
        let step = match self.reach("step", &section.steps, id) {
            Ok(step) => step,
            Err(remark) => return remark,
        };
        let opened = if let Rule::ForallIntro { fresh, .. } = &step.rule {
            Some(&*fresh.atoms)
        } else {
            None
        };
        let scheme = self.printer.constrained(step.scheme, opened);
        let left = step
            .constraint
            .map(|it| self.constraint_name(constraints, it))
            .into_iter()
            .chain(at.variables_name());
        let left = Text::join(&Vec::from_iter(left), ", ");
        let sign = if certificate.system == System::Ground { " ⊨ " } else { " ⊢ " };
        let sign = if left.is_empty() { sign.trim_start() } else { sign };
        let term = self
            .terms
            .term(step.term, if at.level == 0 { self.columns / 2 } else { self.columns / 4 });
        let conclusion =
            left.with(Style::Relation, sign).then(&term).with(Style::Relation, " : ").then(&scheme);

        let mut node = Node::new(rule_name(certificate, step), conclusion, []);
        (node.row, node.subject) = (Some(("step", id.0)), Some(step.term.0));
        node.span =
            certificate.source.as_ref().and_then(|it| it.terms.get(step.term.index()).copied());
        if at.level >= self.depth {
            node.mark = Mark::Elided;
        } else {
            node.conditions.extend(self.hmx_condition(section, step));
            node.premises = deep(|| self.hmx_premises(constraints, step, at.above()));
        }
        self.push(Place::Row(STEPS, id.index()), node)
    }

    fn constraint_name(&mut self, constraints: &mut Constraints, id: ConstraintId) -> Text {
        let name = constraints.names.entry(id).or_insert_with(|| {
            let (name, entries) = (
                subscripted("C", constraints.definitions.len()),
                vec![self.printer.constraint(Some(id))],
            );
            self.printer.spend(entries[0].width());
            constraints.definitions.push(Definition { name: name.clone(), entries });
            Text::of(Style::Defined, &name)
        });
        name.clone()
    }

    fn hmx_condition(&mut self, section: &Section, step: &Step) -> Option<Text> {
        let mut entailed =
            |id: EntailmentId| Some(self.printer.goal(section.entailments.get(id)?.goal));
        match &step.rule {
            Rule::Sub(proof) | Rule::Weaken(proof) | Rule::Var(Some(proof)) => entailed(*proof),
            Rule::ForallIntro { fresh, .. } => self.quantifier("generalise ", fresh),
            Rule::ExistsIntro(fresh) => self.quantifier("hide ", fresh),
            Rule::ForallElim(arguments) | Rule::Instance(arguments) => self.arguments(arguments),
            _ => None,
        }
    }

    /// The last premise of an abstraction or a `let` is under its variable.
    fn hmx_premises(
        &mut self,
        constraints: &mut Constraints<'c>,
        step: &Step,
        at: Context,
    ) -> Vec<NodeId> {
        let Some((&last, first)) = step.premises.split_last() else { return Vec::new() };
        let mut premises: Vec<NodeId> =
            first.iter().map(|&id| self.hmx_step(constraints, id, at)).collect();
        let binder = match (
            &step.rule,
            self.certificate.terms.get(step.term),
            self.certificate.types.get(step.scheme.body),
        ) {
            (
                Rule::Abs,
                Some(Term::Abs { name, .. }),
                Some(&tycert_schema::Type::Arrow(from, _)),
            ) => Some((name, self.printer.ty(from))),
            (Rule::Let, Some(Term::Let { name, .. }), _) => {
                Some((name, self.instances(constraints.section, first)))
            }
            _ => None,
        };
        let locals = self.terms.scope.fresh(binder.iter().map(|(name, _)| &***name));
        let entries = binder
            .iter()
            .zip(&*locals)
            .map(|((_, ty), local)| self.entry(local.text(self.notation), " : ", ty))
            .collect();
        let inner = self.legend.with_variables(at, entries);
        self.terms.scope.enter(&locals);
        premises.push(self.hmx_step(constraints, last, inner));
        self.terms.scope.leave(&locals);
        premises
    }
}
