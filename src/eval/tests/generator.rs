//! Random terms that are well typed by construction, and that end.

use fastrand::Rng;
use tycert_schema::Calculus;

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    List(Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Arrow(Box<Ty>, Box<Ty>),
    /// The tags `A, which holds this, and `B.
    Variant(Box<Ty>),
    /// An object, or in `pure` a record, whose `a` is this.
    Record(Box<Ty>),
    Cell(Box<Ty>),
}

struct Generator {
    rng: Rng,
    pure: bool,
    scope: Vec<Ty>,
}

/// A term of type `int`.
pub fn term(calculus: Calculus, seed: u64) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        pure: calculus == Calculus::Pure,
        scope: Vec::new(),
    };
    let body = generator.term(&Ty::Int, 5);
    format!(
        "let id x = x in let both f (a, b) = (f a, f b) in let wrap x = `A x in \
         let rec fold f sum = function [] -> sum | x :: rest -> fold f (f sum x) rest in {body}"
    )
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Ty {
        let (choice, pure) = (self.rng.u32(..if depth == 0 { 2 } else { 9 }), self.pure);
        let mut part = || Box::new(self.ty(depth - 1));
        match choice {
            1 => Ty::Bool,
            2 => Ty::List(part()),
            3 => Ty::Pair(part(), part()),
            4 => Ty::Arrow(part(), part()),
            5 => Ty::Variant(part()),
            6 => Ty::Record(part()),
            7 if !pure => Ty::Cell(part()),
            _ => Ty::Int,
        }
    }

    /// A new variable, and a term in its scope.
    fn under(&mut self, bound: &Ty, ty: &Ty, depth: u32) -> (String, String) {
        self.scope.push(bound.clone());
        let body = self.term(ty, depth);
        self.scope.pop();
        (format!("x{}", self.scope.len()), body)
    }

    fn term(&mut self, ty: &Ty, depth: u32) -> String {
        let variables: Vec<usize> =
            (0..self.scope.len()).filter(|&n| self.scope[n] == *ty).collect();
        match self.rng.choice(variables) {
            Some(n) if depth == 0 || self.rng.u32(..4) == 0 => format!("x{n}"),
            _ if depth == 0 || self.rng.u32(..3) == 0 => {
                format!("({})", self.build(ty, depth.saturating_sub(1)))
            }
            _ => format!("({})", self.compute(ty, depth - 1)),
        }
    }

    fn build(&mut self, ty: &Ty, d: u32) -> String {
        match ty {
            Ty::Int if d == 0 => self.rng.i32(0..4).to_string(),
            Ty::Bool if d == 0 => self.rng.bool().to_string(),
            Ty::Int | Ty::Bool => {
                let signs =
                    if *ty == Ty::Int { ["+", "-", "*", "/"] } else { ["=", "<", "<>", ">="] };
                format!(
                    "{} {} {}",
                    self.term(&Ty::Int, d),
                    self.rng.choice(signs).unwrap(),
                    self.term(&Ty::Int, d)
                )
            }
            Ty::List(a) if d == 0 => format!("[{}]", self.term(a, 0)),
            Ty::List(a) => format!("{} :: {}", self.term(a, d), self.term(ty, d)),
            Ty::Pair(a, b) => format!("{}, {}", self.term(a, d), self.term(b, d)),
            Ty::Arrow(a, b) => {
                let (x, body) = self.under(a, b, d);
                format!("fun {x} -> {body}")
            }
            Ty::Variant(_) if self.rng.u32(..3) == 0 => "`B 0".into(),
            Ty::Variant(a) => {
                format!("{} {}", self.rng.choice(["`A", "wrap"]).unwrap(), self.term(a, d))
            }
            Ty::Record(a) if self.pure => {
                format!("{{ b = {}; a = {} }}", self.term(&Ty::Int, d), self.term(a, d))
            }
            Ty::Record(a) => {
                format!("object (me) method a = me#b method b = {} end", self.term(a, d))
            }
            Ty::Cell(a) => format!("ref {}", self.term(a, d)),
        }
    }

    fn compute(&mut self, ty: &Ty, d: u32) -> String {
        let (other, boxed) = (self.ty(2), || Box::new(ty.clone()));
        let (x, body) = self.under(&other, ty, d);
        let holding = |wrap: fn(Box<Ty>) -> Ty| wrap(Box::new(other.clone()));
        match self.rng.u32(..15) {
            0 => format!("(fun {x} -> {body}) {}", self.term(&other, d)),
            1 if self.pure => format!("let {x} = {} in {body}", self.term(&other, d)),
            2 => format!(
                "if {} && {} then {} else {}",
                self.term(&Ty::Bool, d),
                self.term(&Ty::Bool, 0),
                self.term(ty, d),
                self.term(ty, d)
            ),
            3 => format!("print_int {}; {}", self.term(&Ty::Int, d), self.term(ty, d)),
            4 => format!(
                "try {} with Division_by_zero when {} -> {}",
                self.term(ty, d),
                self.term(&Ty::Bool, d),
                self.term(ty, d)
            ),
            5 => format!(
                "match {} with [{x}] | _ :: {x} :: _ -> {body} | exception _ -> {} | _ -> assert false",
                self.term(&holding(Ty::List), d),
                self.term(ty, d)
            ),
            6 => format!(
                "match {} with `A {x} when {} -> {body} | `A _ | `B _ -> {}",
                self.term(&holding(Ty::Variant), d),
                self.term(&Ty::Bool, d),
                self.term(ty, d)
            ),
            7 => format!(
                "{}{}a",
                self.term(&Ty::Record(boxed()), d),
                if self.pure { "." } else { "#" }
            ),
            8 => format!(
                "fold (fun _ {x} -> {body}) {} {}",
                self.term(ty, d),
                self.term(&holding(Ty::List), d)
            ),
            9 => format!("fst (both id ({}, {}))", self.term(ty, d), self.term(ty, d)),
            10 => format!(
                "{} {}",
                self.term(&Ty::Arrow(Box::new(other.clone()), boxed()), d),
                self.term(&other, d)
            ),
            11 if !self.pure => format!("!{}", self.term(&Ty::Cell(boxed()), d)),
            12 if !self.pure => format!(
                "{} := {}; {}",
                self.term(&holding(Ty::Cell), d),
                self.term(&other, d),
                self.term(ty, d)
            ),
            13 => format!(
                "let rec even n = if n = 0 then {} else odd (n - 1) and odd n = even n in odd 2",
                self.term(ty, d)
            ),
            _ => format!(
                "match {}, [] with ({x}, ([] as none)) | ({x}, none) -> ignore (none, id none); {body}",
                self.term(&other, d)
            ),
        }
    }
}
