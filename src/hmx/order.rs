//! The order on base types, each of whose connected components must be a lattice.
//!
//! In a lattice, a set of inequalities has a solution just when no lower bound exceeds an upper
//! one, and then it has a least solution. Over other orders the problem can be NP-hard.

use tycert_schema::Base;

use crate::diagnostic::{Error, ErrorClass};

/// The most base types. Checking that they form lattices takes cubic time.
const MAX_BASES: usize = 200;

/// The base types that OCaml has. Those that the user names follow them.
pub(super) const BUILT_IN: [(&str, Base); 11] = [
    ("unit", Base::Unit),
    ("bool", Base::Bool),
    ("int", Base::Int),
    ("int32", Base::Int32),
    ("int64", Base::Int64),
    ("nativeint", Base::Nativeint),
    ("float", Base::Float),
    ("char", Base::Char),
    ("string", Base::String),
    ("bytes", Base::Bytes),
    ("exn", Base::Exn),
];

/// OCaml's type constructors that take an argument.
pub(super) const CONSTRUCTORS: [&str; 6] = ["ref", "list", "option", "array", "lazy_t", "result"];

/// A base type, by its place among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct BaseId(pub usize);

impl BaseId {
    pub const UNIT: Self = Self(0);

    pub fn of(base: Base) -> Self {
        Self(BUILT_IN.iter().position(|&(_, built_in)| built_in == base).unwrap_or_default())
    }
}

/// The least and the greatest type of a component, or of a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub bottom: BaseId,
    pub top: BaseId,
}

/// A partial order on base types.
pub(crate) struct Order {
    pub(super) names: Vec<String>,
    /// The inequalities that were given, without repeats.
    pub(super) given: Vec<(BaseId, BaseId)>,
    below: Vec<Vec<bool>>,
    components: Vec<Interval>,
}

impl Order {
    /// The order that inequalities such as `int <= float` generate, or why it is refused.
    pub(crate) fn new(inequalities: &[String]) -> Result<Self, Error> {
        let names = BUILT_IN.iter().map(|&(name, _)| name.into()).collect();
        let mut order =
            Self { names, given: Vec::new(), below: Vec::new(), components: Vec::new() };
        let refuse = |reason| Error::unlocated(ErrorClass::Syntax, reason);
        inequalities.iter().try_for_each(|text| order.read(text)).map_err(refuse)?;
        order.close();
        order.find_components().map_err(refuse)?;
        Ok(order)
    }

    /// Reads `a <= b`, or a chain `a <= b <= c`.
    fn read(&mut self, text: &str) -> Result<(), String> {
        let spelled = text.replace('≤', "<=").replace("<:", "<=");
        let names: Vec<_> = spelled.split("<=").map(str::trim).collect();
        let is_name = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_lowercase())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
                && !CONSTRUCTORS.contains(name)
        };
        if names.len() < 2 || !names.iter().all(is_name) {
            return Err(format!(
                "{text:?} is not an inequality of base types, like `int <= float`"
            ));
        }
        for pair in names.windows(2) {
            let pair = (self.declare(pair[0])?, self.declare(pair[1])?);
            if pair.0 != pair.1 && !self.given.contains(&pair) {
                self.given.push(pair);
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: &str) -> Result<BaseId, String> {
        if self.named(name).is_none() {
            self.names.push(name.into());
        }
        let base = self.named(name).filter(|base| base.0 < MAX_BASES);
        base.ok_or_else(|| {
            format!("the order is past the limit on base types, which is {MAX_BASES}")
        })
    }

    /// Warshall's algorithm.
    fn close(&mut self) {
        let n = self.names.len();
        self.below = (0..n).map(|a| (0..n).map(|b| a == b).collect()).collect();
        self.given.iter().for_each(|&(a, b)| self.below[a.0][b.0] = true);
        for middle in 0..n {
            let above = self.below[middle].clone();
            for row in self.below.iter_mut().filter(|row| row[middle]) {
                row.iter_mut().zip(&above).for_each(|(known, &implied)| *known |= implied);
            }
        }
    }

    /// If any two types that are both below a third, or both above it, have a join and a meet,
    /// then so have any two that are connected.
    fn find_components(&mut self) -> Result<(), String> {
        let pairs = || self.bases().flat_map(|b| self.bases().take(b.0).map(move |a| (a, b)));
        if let Some((a, b)) = pairs().find(|&(a, b)| self.leq(a, b) && self.leq(b, a)) {
            let (a, b) = (self.name(a), self.name(b));
            return Err(format!("the order has a cycle: `{a}` and `{b}` are each below the other"));
        }
        for (a, b) in pairs() {
            let sides = [(true, "supertype", "least"), (false, "subtype", "greatest")];
            let bounds = sides.map(|(upward, ..)| self.nearest_bounds(a, b, upward));
            let related = bounds.iter().any(|bounds| !bounds.is_empty());
            for ((_, bound, best), bounds) in sides.iter().zip(bounds) {
                let lack = match bounds[..] {
                    [] if related => format!("no common {bound}"),
                    [c, d, ..] => {
                        let (c, d) = (self.name(c), self.name(d));
                        format!("no {best} common {bound}: `{c}` and `{d}` are not comparable")
                    }
                    _ => continue,
                };
                let (a, b) = (self.name(a), self.name(b));
                return Err(format!("the order is not a lattice: `{a}` and `{b}` have {lack}"));
            }
        }
        let component = |a| Interval {
            bottom: self.bases().fold(a, |low, b| if self.leq(b, low) { b } else { low }),
            top: self.bases().fold(a, |high, b| if self.leq(high, b) { b } else { high }),
        };
        self.components = self.bases().map(component).collect();
        Ok(())
    }

    /// The least common supertype, or subtype; if there is none, two that are minimal, or nothing.
    fn nearest_bounds(&self, a: BaseId, b: BaseId, upward: bool) -> Vec<BaseId> {
        let before = |x, y| if upward { self.leq(x, y) } else { self.leq(y, x) };
        let common = || self.bases().filter(move |&c| before(a, c) && before(b, c));
        let nearer = |best, c| if before(c, best) { c } else { best };
        let first = common().reduce(nearer);
        let second = common().filter(|&c| first.is_some_and(|first| !before(first, c)));
        first.into_iter().chain(second.reduce(nearer)).collect()
    }

    pub(super) fn bases(&self) -> impl Iterator<Item = BaseId> + use<> {
        (0..self.names.len()).map(BaseId)
    }

    pub(super) fn named(&self, name: &str) -> Option<BaseId> {
        self.names.iter().position(|known| known == name).map(BaseId)
    }

    pub(super) fn name(&self, base: BaseId) -> &str {
        &self.names[base.0]
    }

    /// Whether subtyping is equality.
    pub(super) fn is_discrete(&self) -> bool {
        self.given.is_empty()
    }

    pub(super) fn leq(&self, a: BaseId, b: BaseId) -> bool {
        self.below[a.0][b.0]
    }

    pub(super) fn component(&self, base: BaseId) -> Interval {
        self.components[base.0]
    }

    /// The join of two types of one component, or if not `upward` their meet.
    pub(super) fn bound(&self, a: BaseId, b: BaseId, upward: bool) -> BaseId {
        match (self.leq(a, b), self.leq(b, a)) {
            (false, false) => self.nearest_bounds(a, b, upward)[0],
            (a_is_below, _) if a_is_below == upward => b,
            _ => a,
        }
    }
}
