//! The root of a derivation, and what the kernel says of the certificate that it makes.

use tycert_schema::*;

use super::Walk;
use crate::grade::reading::{LineId, Unread};
use crate::grade::types::Sigma;
use crate::kernel::{self, Place, Rejection, Violation};

pub struct Verdict {
    pub is_accepted: bool,
    /// What a line has generalised, and may not.
    pub weak: Vec<(LineId, String)>,
}

impl Walk<'_> {
    pub(super) fn derivation(&mut self, root: LineId) -> Verdict {
        self.line = root;
        self.new_kinds(root).into_iter().for_each(|atom| self.types.fix_kinded(atom));
        let mut kinding: Vec<_> = self.types.fixed.iter().copied().collect();
        kinding.sort_unstable();
        for atom in kinding {
            let certificate = &mut self.types.certificate;
            let kind = self.types.kinds.get(&atom).map(|kind| certificate.kinds.push(kind.clone()));
            certificate.kinding.extend(kind.map(|kind| (atom, kind)));
        }

        let term = self.question.term;
        let derived = self.step(Some(root), term, None);
        let scheme = self.types.certificate.steps[derived.step].ty;
        let claim = Claim { scheme, generalise: None };
        self.types.certificate.items.push(Item {
            binder: Binder::Nothing,
            term,
            claim,
            root: derived.step,
        });

        let weak = self.ask_the_kernel(root);
        let is_accepted = crate::check(&self.types.certificate).is_ok();
        if is_accepted && !derived.is_vague && self.findings.iter().all(|it| it.fault.is_none()) {
            self.compare_with_model(&derived.scheme);
        }
        Verdict { is_accepted, weak }
    }

    /// A certificate has no annotations, so its kernel allows some types that OCaml does not.
    fn compare_with_model(&mut self, stated: &Sigma) {
        let model = self.types.sigma(self.question.model);
        let [own, general] = [stated, &model].map(|scheme| {
            let mut atoms = self.types.atoms(scheme);
            atoms.retain(|atom| !self.question.given.contains(atom));
            self.types.generalise(&Vec::from_iter(atoms), scheme)
        });
        self.types.name_weakly(self.types.atoms(&model));
        let [found, shown] = [stated, &model].map(|scheme| self.types.show_scheme(scheme));
        if !self.types.subsumes(&general, &own) {
            self.fault(format!(
                "the exercise needs an instance of {shown}, and not {found}: each step follows its rule, \
                 but an annotation, a closed match or a later use restricts the type"
            ));
        } else if !self.types.subsumes(&own, &general) {
            let of =
                self.question.name.as_ref().map(|name| format!(" of `{name}`")).unwrap_or_default();
            self.notes.push(format!("{found} is not the most general type{of}, which is {shown}"));
        }
    }

    fn line_of(&self, place: Place) -> Option<LineId> {
        match place {
            Place::Step(step) => self.step_lines[step.index()],
            Place::PatternStep(step) => self.pattern_lines[step.index()],
            Place::Row("kinds", row) => {
                let kind = &self.types.certificate.kinds.rows()[row];
                let written =
                    || self.kind_lines.iter().filter(|it| it.0.constraint == kind.constraint);
                written().max_by_key(|it| it.0.relation.len() == kind.relation.len()).map(|it| it.1)
            }
            _ => None,
        }
    }

    /// Has the kernel judge each step that it can reach.
    fn ask_the_kernel(&mut self, root: LineId) -> Vec<(LineId, String)> {
        let (mut outcomes, mut types) = (Vec::new(), kernel::Types::default());
        let stop = kernel::walk(&self.types.certificate, &mut types, &mut |place, fault| {
            let goes_on = !matches!(fault, Some(Violation::Limit(..)));
            outcomes.extend(goes_on.then(|| (place, fault.cloned())));
            goes_on
        });
        let stop = stop.err().filter(|(_, violation)| *violation != Violation::Unused);
        outcomes.extend(stop.map(|(place, violation)| (place, Some(violation))));

        let (types, mut weak) = (types.into_table(), Vec::new());
        for (place, violation) in outcomes {
            let line = self.line_of(place);
            let Some(violation) = violation else {
                line.into_iter().for_each(|line| self.findings[line].is_passed = true);
                continue;
            };
            if line.is_none() && matches!(place, Place::Step(_) | Place::PatternStep(_)) {
                continue;
            }
            self.line = line.unwrap_or(root);
            if let (Violation::ValueRestriction(n), Some(atoms)) =
                (&violation, self.generalised.get(&self.line))
            {
                weak.extend(self.key_of(atoms[*n]).map(|key| (self.line, key)));
            }
            self.rejected(Rejection { place, violation, types: types.clone() });
        }
        self.line = root;
        weak
    }

    /// The kernel has not passed the present line. That is its fault, unless it may be another's.
    fn rejected(&mut self, rejection: Rejection) {
        let (finding, line) = (&self.findings[self.line], &self.answer.lines[self.line]);
        let has_wrong_premise = line.premises.iter().any(|&it| self.findings[it].fault.is_some());
        let is_excused =
            finding.is_in_doubt || line.has_blank || finding.fault.is_some() || has_wrong_premise;
        self.doubt();
        let c = &self.types.certificate;
        let rule = match rejection.place {
            Place::Step(step) => crate::show::rule_name(c, &c.steps[step]),
            Place::PatternStep(step) => crate::show::pattern_rule_name(&c.pattern_steps[step].rule),
            _ => "this",
        };
        let reason = match (&rejection.violation, rejection.place) {
            (Violation::Limit(name, _), _) => {
                return self.fault_at(
                    self.line,
                    Unread::Declined(format!("the kernel's limit on {name}")),
                );
            }
            (_, Place::Row("kinds", _)) => crate::explain::reason(c, &rejection),
            (Violation::ValueRestriction(n), _) if self.is_dm() => {
                let quantifiers =
                    self.answer.judgement(self.line).map(|it| &it.scheme.quantifiers[..]);
                let variable = match quantifiers {
                    Some([only]) if *n == 0 => format!("`{only}`"),
                    _ => "a variable left of an arrow or in a mutable type".into(),
                };
                format!(
                    "{rule} cannot give this scheme: the term is not a value, so the value restriction does not let {variable} be generalised"
                )
            }
            _ if is_excused
                || !matches!(rejection.place, Place::Step(_) | Place::PatternStep(_)) =>
            {
                return;
            }
            // A blank can reach a step from afar: through K, or from a pattern beside it.
            _ if self.answer.lines.iter().any(|it| it.has_blank) => return,
            (Violation::Mismatch { .. }, _) if rule == "P-Same" => {
                "P-Same needs the type at which this part matched, in the first premise of P-Alias"
                    .into()
            }
            _ => {
                let words = crate::explain::reason(c, &rejection);
                format!(
                    "{rule} does not apply: {}",
                    Vec::from_iter(words.lines().map(str::trim)).join("; ")
                )
            }
        };
        self.fault(reason);
    }
}
