//! Whether a set of edges has a solution, and between which base types each variable lies.
//!
//! Each base type is pushed along the edges, upwards and downwards. The components of the
//! order are lattices, so if none meets a base type that it is not below, then giving each
//! variable its lower bound is a solution.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::order::{BaseId, Interval, Order};
use super::types::{Edge, Ty, Types};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The bounds of the variables that the edges relate to a base type.
pub(super) type Bounds = FxHashMap<Ty, Interval>;

/// The bounds that some edges imply, or the error that two of them make.
pub(super) fn bounds(types: &mut Types, edges: &[Edge]) -> Result<Bounds> {
    let mut bounds = Bounds::default();
    for upward in [true, false] {
        let mut next = FxHashMap::<Ty, Vec<(Ty, Span)>>::default();
        for edge in edges {
            let (below, above) = (types.find(edge.below).0, types.find(edge.above).0);
            let (from, to) = if upward { (below, above) } else { (above, below) };
            next.entry(from).or_default().push((to, edge.origin));
        }
        let order = types.order;
        for base in order.bases().filter(|&base| next.contains_key(&base.into())) {
            let starts = next[&base.into()].iter().map(|&(to, origin)| (to, origin, origin));
            let (mut pending, mut seen) = (Vec::from_iter(starts.rev()), FxHashSet::default());
            while let Some((leaf, first, last)) = pending.pop() {
                types.work.spend(1)?;
                match (types.as_base(leaf), types.interval(leaf)) {
                    (Some(limit), _) if upward && !order.leq(base, limit) => {
                        return Err(clash(order, (base, first), (limit, last)));
                    }
                    (None, Some(whole)) if seen.insert(leaf) => {
                        let Interval { bottom, top } = bounds.entry(leaf).or_insert(whole);
                        let bound = if upward { bottom } else { top };
                        *bound = order.bound(*bound, base, upward);
                        let onward = next.get(&leaf).into_iter().flatten();
                        pending.extend(onward.map(|&(to, origin)| (to, first, origin)));
                    }
                    _ => {}
                }
            }
        }
    }
    Ok(bounds)
}

/// Replaces each of the chosen variables that has only one possible value.
pub(super) fn pin(types: &mut Types, bounds: &Bounds, chosen: impl Fn(&Types, Ty) -> bool) {
    for (&variable, interval) in bounds {
        if interval.bottom == interval.top && chosen(types, variable) {
            types.replace(variable, interval.bottom.into());
        }
    }
}

fn clash(order: &Order, (found, from): (BaseId, Span), (needed, at): (BaseId, Span)) -> Diagnostic {
    let (found, needed) = (order.name(found), order.name(needed));
    let fault = Diagnostic::type_error(from, format!("`{found}` is not a subtype of `{needed}`"));
    if from == at {
        return fault.label(format!("this needs `{found} <= {needed}`"));
    }
    fault
        .label(format!("a value of type `{found}` comes from here"))
        .secondary(at, format!("and reaches this place, which needs `{needed}`"))
}
