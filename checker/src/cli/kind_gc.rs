//! What `convert --no-kind-gc` says about the claims and the kinding that it changed.

use tycert_schema::{Binder, Certificate, Polytype, Rule};

use crate::show::{Notation, Printer, name};

/// The lines that tell how `after`, which has no Kind GC, differs from `before`.
pub(super) fn changes(before: &Certificate, after: &Certificate) -> String {
    let removed =
        before.steps.rows().iter().filter(|it| matches!(it.rule, Rule::KindGc(_))).count();
    let mut lines = vec![match removed {
        0 => "there was no Kind GC".to_owned(),
        1 => "removed 1 step of Kind GC".to_owned(),
        _ => format!("removed {removed} steps of Kind GC"),
    }];
    let [mut old, mut new] = [before, after].map(|it| Printer::new(it, Notation::Paper));
    for (number, (was, is)) in (1..).zip(before.items.iter().zip(&after.items)) {
        if quantifiers(before, was.claim.scheme) < quantifiers(after, is.claim.scheme) {
            let item = match &is.binder {
                Binder::Name(defined) => name(defined),
                _ => format!("item {number}"),
            };
            old.forget_names();
            new.forget_names();
            lines.push(format!("the claim of {item} has more quantifiers:"));
            lines.push(format!("  was {}", old.scheme(was.claim.scheme)));
            lines.push(format!("  is  {}", new.scheme(is.claim.scheme)));
        }
    }
    let added = &after.kinding[before.kinding.len()..];
    if !added.is_empty() {
        lines.push("the kinding has more variables:".into());
        new.forget_names();
        lines.extend(
            added
                .iter()
                .map(|&(atom, kind)| format!("  {} :: {}", new.atom(atom), new.kind(kind, &[]))),
        );
    }
    if lines.len() == 1 {
        lines.push("the claims and the kinding are unchanged".into());
    }
    lines.join("\n") + "\n"
}

fn quantifiers(c: &Certificate, scheme: Polytype) -> usize {
    match scheme {
        Polytype::Type(_) => 0,
        Polytype::Scheme { scheme } => c.schemes[scheme].kinds.len(),
    }
}
