//! Random terms, grown by filling holes for as long as a judge lets them.

use std::fmt;

use fastrand::Rng;
use tycert_schema::Calculus;

#[derive(Clone, Debug)]
pub enum Term {
    /// Has every type, and is a value.
    Hole,
    /// Bound by the n-th binder from the outside.
    Var(usize),
    /// A literal or a name of the prelude.
    Constant(&'static str),
    /// A construct, by its text, and its parts. The number is how many variables are in scope.
    Node(Construct, usize, Vec<Term>),
}

/// In the text, `_` is a part, `$` is a part in the scope of the construct's variable, and
/// `x` is that variable.
pub type Construct = &'static str;

pub const ABS: Construct = "fun x -> $";
pub const APP: Construct = "_ _";
pub const LET: Construct = "let x = _ in $";
pub const REC: Construct = "let rec x = fun () -> $ in $";
pub const PAIR: Construct = "_, _";
pub const CONS: Construct = "_ :: _";
pub const IF: Construct = "if _ then _ else _";

/// Changes no type. A DM derivation can do the same without the `let`.
const DETOUR: Construct = "let detour = _ in detour";

const CORE: &[Construct] = &[ABS, ABS, ABS, APP, APP, APP, LET, LET, REC, PAIR, CONS, IF];

const STRUCTURAL: &[Construct] = &[
    DETOUR,
    DETOUR,
    DETOUR,
    DETOUR,
    DETOUR,
    "let detour = fun x -> $ in detour",
    "let detour = (let detour = fun x -> $ in detour) in detour",
    "let x = _ in let detour = $ in detour",
    "`A _",
    "`B _",
    "function `A x -> $",
    "function `A x -> $ | `B x -> $",
    "match _ with `A x -> $ | x -> $",
    "match _ with (x, ([] as unused)) | (x, ([] as unused)) -> $ | x -> $",
];

const OBJECTS: &[Construct] = &[
    "_#m",
    "_#n",
    "object method m = _ end",
    "object (x) method m = $ method n = $ end",
    "object method m = _ method id : 'a. 'a -> 'a = fun y -> y end",
    "_ : [ `A of int ] :> [ `A of int | `B of bool ]",
    "try _ with Failure x -> $",
];

const RECORDS: &[Construct] = &["_.a", "_.b", "{ a = _ }", "{ a = _; b = _ }"];

const STATELESS: &[&str] = &["1", "true", "()", "[]", "fst", "snd", "succ", "List.hd", "List.map"];
const STATEFUL: &[&str] = &["ref", "ref", "(!)", "(:=)"];

#[derive(Clone, Copy)]
pub struct Language {
    pub calculus: Calculus,
    pub structural: bool,
}

impl Language {
    fn random(self, rng: &mut Rng, scope: usize, leaf: bool) -> Term {
        let ocaml = self.calculus == Calculus::Ocaml;
        if leaf {
            return match rng.u8(..10) {
                ..7 if scope > 0 => Term::Var(rng.usize(..scope)),
                9 if ocaml => Term::Constant(rng.choice(STATEFUL).unwrap()),
                _ => Term::Constant(rng.choice(STATELESS).unwrap()),
            };
        }
        let constructs = match rng.u8(..8) {
            ..3 if self.structural => STRUCTURAL,
            3 if self.structural && ocaml => OBJECTS,
            3 if self.structural => RECORDS,
            _ => CORE,
        };
        let construct = *rng.choice(constructs).unwrap();
        Term::Node(construct, scope, vec![Term::Hole; construct.matches(['_', '$']).count()])
    }
}

/// Grows a term, taking back each step that `keep` refuses.
pub fn grow(rng: &mut Rng, language: Language, mut keep: impl FnMut(&Term) -> bool) -> Term {
    let (mut term, constructs) = (Term::Hole, rng.usize(2..12));
    for attempt in 0..40 {
        let mut grown = term.clone();
        let mut holes = Vec::new();
        grown.holes(0, &mut holes);
        if holes.is_empty() {
            break;
        }
        let (hole, scope) = holes.swap_remove(rng.usize(..holes.len()));
        *hole = language.random(rng, scope, attempt >= constructs);
        if keep(&grown) {
            term = grown;
        }
    }
    term
}

impl Term {
    fn holes<'t>(&'t mut self, scope: usize, found: &mut Vec<(&'t mut Term, usize)>) {
        match self {
            Term::Hole => found.push((self, scope)),
            Term::Node(construct, _, parts) => {
                for (mark, part) in construct.matches(['_', '$']).zip(parts) {
                    part.holes(scope + usize::from(mark == "$"), found);
                }
            }
            _ => {}
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Hole => write!(f, "(assert false)"),
            Term::Var(n) => write!(f, "x{n}"),
            Term::Constant(name) => write!(f, "({name})"),
            Term::Node(construct, scope, parts) => {
                let mut parts = parts.iter();
                let piece = |character| match character {
                    '_' | '$' => parts.next().unwrap().to_string(),
                    'x' => format!("x{scope}"),
                    other => other.to_string(),
                };
                write!(f, "({})", construct.chars().map(piece).collect::<String>())
            }
        }
    }
}
