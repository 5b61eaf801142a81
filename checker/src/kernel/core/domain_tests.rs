//! The laws of a constraint domain (Garrigue, Fig. 4), on every constraint over three labels.

use tycert_schema::{Calculus, Constraint, Label, Sort};

use super::domain::{Domain, domain};

const LABELS: [Label; 3] = [Label(0), Label(1), Label(2)];

fn label_sets() -> impl Iterator<Item = Vec<Label>> {
    (0..8).map(|set| LABELS.into_iter().filter(|label| set >> label.0 & 1 == 1).collect())
}

fn for_each_domain(law: impl Fn(&dyn Domain, &[Constraint])) {
    use {Calculus::*, Sort::*};
    for (calculus, sort) in [(Pure, Variant), (Pure, Record), (Ocaml, Variant), (Ocaml, Object)] {
        let mut all = Vec::new();
        for required in label_sets() {
            for allowed in label_sets().map(Some).chain([None]) {
                all.push(Constraint { sort, required: required.clone(), allowed });
            }
        }
        // Ohori's constraints are a set and a mark, so only two upper bounds are syntax.
        all.retain(|c| sort != Object || c.allowed.as_ref().is_none_or(|high| *high == c.required));
        law(domain(calculus, sort).unwrap(), &all);
    }
}

fn entailments<'a>(d: &dyn Domain, all: &'a [Constraint]) -> Vec<(&'a Constraint, &'a Constraint)> {
    let pairs = all.iter().flat_map(|c1| all.iter().map(move |c2| (c1, c2)));
    let found: Vec<_> = pairs.filter(|(c1, c2)| d.entails(c1, c2)).collect();
    assert!(found.len() > all.len());
    found
}

#[test]
fn entailment_is_a_partial_order() {
    for_each_domain(|d, all| {
        assert!(all.iter().all(|c| d.entails(c, c)));
        for (c1, c2) in entailments(d, all) {
            assert!(c1 == c2 || !d.entails(c2, c1));
            assert!(all.iter().all(|c3| !d.entails(c2, c3) || d.entails(c1, c3)));
        }
    });
}

#[test]
fn what_a_valid_constraint_entails_is_valid() {
    for_each_domain(|d, all| {
        for (c1, c2) in entailments(d, all) {
            assert!(!d.valid(c1) || d.valid(c2), "{c1:?} {c2:?}");
        }
    });
}

#[test]
fn refinement_keeps_labels_unique_and_discarded() {
    for_each_domain(|d, all| {
        for (c1, c2) in entailments(d, all) {
            for label in LABELS {
                assert!(!d.unique(c2, label) || d.unique(c1, label));
                assert!(!d.discards(c2, label) || d.discards(c1, label));
            }
        }
    });
}

#[test]
fn a_required_label_has_one_type_and_keeps_it() {
    for_each_domain(|d, all| {
        for c in all.iter().filter(|c| d.valid(c)) {
            assert!(c.required.iter().all(|&label| d.unique(c, label) && !d.discards(c, label)));
        }
    });
}
