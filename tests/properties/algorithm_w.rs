//! Algorithm W as the textbooks have it, with substitutions and no levels, and with the
//! relaxed value restriction for the calculus `ocaml`.

use std::collections::HashMap;

use tycert_schema::Calculus;

use crate::term::{ABS, APP, CONS, IF, LET, PAIR, REC, Term};

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Var(usize),
    Con(&'static str, Vec<Type>),
}

use Type::{Con, Var};

fn base(name: &'static str) -> Type {
    Con(name, vec![])
}

fn of(argument: &Type, name: &'static str) -> Type {
    Con(name, vec![argument.clone()])
}

fn arrow(from: &Type, to: &Type) -> Type {
    Con("->", vec![from.clone(), to.clone()])
}

fn pair(left: &Type, right: &Type) -> Type {
    Con("*", vec![left.clone(), right.clone()])
}

impl Type {
    /// The variables, left to right, with repeats.
    fn variables(&self) -> Vec<usize> {
        match self {
            Var(v) => vec![*v],
            Con(_, parts) => parts.iter().flat_map(Type::variables).collect(),
        }
    }

    /// The variables that are not strictly positive.
    fn dangerous(&self) -> Vec<usize> {
        match self {
            Var(_) => vec![],
            Con("ref", _) => self.variables(),
            Con("->", parts) => [parts[0].variables(), parts[1].dangerous()].concat(),
            Con(_, parts) => parts.iter().flat_map(Type::dangerous).collect(),
        }
    }

    fn show(&self, names: &HashMap<usize, String>, level: u8) -> String {
        let (own, text) = match self {
            Var(v) => return names[v].clone(),
            Con("->", p) => (0, format!("{} -> {}", p[0].show(names, 1), p[1].show(names, 0))),
            Con("*", p) => (1, format!("{} * {}", p[0].show(names, 2), p[1].show(names, 2))),
            Con(name, p) if p.is_empty() => return name.to_string(),
            Con(name, p) => (2, format!("{} {name}", p[0].show(names, 2))),
        };
        if own < level { format!("({text})") } else { text }
    }
}

#[derive(Clone, Default)]
struct Substitution(HashMap<usize, Type>);

impl Substitution {
    fn apply(&self, ty: &Type) -> Type {
        match ty {
            Var(v) => self.0.get(v).unwrap_or(ty).clone(),
            Con(name, parts) => Con(name, parts.iter().map(|part| self.apply(part)).collect()),
        }
    }

    /// Quantified variables are never used again, so nothing is captured.
    fn context(&self, context: &[Scheme]) -> Vec<Scheme> {
        context.iter().map(|Scheme(bound, ty)| Scheme(bound.clone(), self.apply(ty))).collect()
    }

    /// This substitution, and then the other.
    fn then(&self, other: &Self) -> Self {
        let mut both = other.clone();
        both.0.extend(self.0.iter().map(|(&v, ty)| (v, other.apply(ty))));
        both
    }
}

fn unify(a: &Type, b: &Type) -> Option<Substitution> {
    match (a, b) {
        _ if a == b => Some(Substitution::default()),
        (Var(v), ty) | (ty, Var(v)) => {
            (!ty.variables().contains(v)).then(|| Substitution([(*v, ty.clone())].into()))
        }
        (Con(f, xs), Con(g, ys)) if f == g => {
            let step = |s: Substitution, (x, y)| Some(s.then(&unify(&s.apply(x), &s.apply(y))?));
            xs.iter().zip(ys).try_fold(Substitution::default(), step)
        }
        _ => None,
    }
}

#[derive(Clone)]
struct Scheme(Vec<usize>, Type);

fn extended(context: &[Scheme], scheme: Scheme) -> Vec<Scheme> {
    [context, &[scheme]].concat()
}

fn is_value(term: &Term) -> bool {
    match term {
        Term::Node(APP, ..) => false,
        Term::Node(IF | REC, _, parts) => parts[1..].iter().all(is_value),
        Term::Node(LET | PAIR | CONS, _, parts) => parts.iter().all(is_value),
        _ => true,
    }
}

struct W {
    calculus: Calculus,
    variables: usize,
}

impl W {
    fn fresh(&mut self) -> Type {
        self.variables += 1;
        Var(self.variables)
    }

    fn generalise(&self, context: &[Scheme], is_value: bool, ty: Type) -> Scheme {
        let mut fixed: Vec<usize> = Vec::new();
        for Scheme(bound, ty) in context {
            fixed.extend(ty.variables().into_iter().filter(|v| !bound.contains(v)));
        }
        if self.calculus == Calculus::Ocaml && !is_value {
            fixed.extend(ty.dangerous());
        }
        Scheme(ty.variables().into_iter().filter(|v| !fixed.contains(v)).collect(), ty)
    }

    fn constant(&mut self, name: &str) -> Type {
        let (a, b) = (&self.fresh(), &self.fresh());
        match name {
            "1" => base("int"),
            "true" => base("bool"),
            "()" => base("unit"),
            "[]" => of(a, "list"),
            "fst" => arrow(&pair(a, b), a),
            "snd" => arrow(&pair(a, b), b),
            "succ" => arrow(&base("int"), &base("int")),
            "List.hd" => arrow(&of(a, "list"), a),
            "List.map" => arrow(&arrow(a, b), &arrow(&of(a, "list"), &of(b, "list"))),
            "ref" => arrow(a, &of(a, "ref")),
            "(!)" => arrow(&of(a, "ref"), a),
            "(:=)" => arrow(&of(a, "ref"), &arrow(a, &base("unit"))),
            _ => panic!("no type for {name}"),
        }
    }

    fn infer(&mut self, context: &[Scheme], term: &Term) -> Option<(Substitution, Type)> {
        let (none, a, b) = (Substitution::default(), self.fresh(), self.fresh());
        match term {
            Term::Hole => Some((none, a)),
            Term::Constant(name) => Some((none, self.constant(name))),
            Term::Var(n) => {
                let Scheme(bound, ty) = &context[*n];
                Some((
                    none,
                    Substitution(bound.iter().map(|&v| (v, self.fresh())).collect()).apply(ty),
                ))
            }
            Term::Node(ABS, _, parts) => {
                let (s, body) =
                    self.infer(&extended(context, Scheme(vec![], a.clone())), &parts[0])?;
                let ty = arrow(&s.apply(&a), &body);
                Some((s, ty))
            }
            Term::Node(construct @ (LET | REC), _, parts) => {
                let (s1, bound) = if *construct == LET {
                    self.infer(context, &parts[0])?
                } else {
                    let f = arrow(&base("unit"), &a);
                    self.operands(
                        &extended(context, Scheme(vec![], f.clone())),
                        &parts[..1],
                        &[a],
                        &f,
                    )?
                };
                let context = s1.context(context);
                let scheme =
                    self.generalise(&context, *construct == REC || is_value(&parts[0]), bound);
                let (s2, body) = self.infer(&extended(&context, scheme), &parts[1])?;
                Some((s1.then(&s2), body))
            }
            Term::Node(APP, _, parts) => self.operands(context, parts, &[arrow(&a, &b), a], &b),
            Term::Node(PAIR, _, parts) => {
                self.operands(context, parts, &[a.clone(), b.clone()], &pair(&a, &b))
            }
            Term::Node(CONS, _, parts) => {
                self.operands(context, parts, &[a.clone(), of(&a, "list")], &of(&a, "list"))
            }
            Term::Node(IF, _, parts) => {
                self.operands(context, parts, &[base("bool"), a.clone(), a.clone()], &a)
            }
            Term::Node(other, ..) => panic!("no rule for {other}"),
        }
    }

    /// Gives each term its expected type.
    fn operands(
        &mut self,
        context: &[Scheme],
        terms: &[Term],
        expected: &[Type],
        result: &Type,
    ) -> Option<(Substitution, Type)> {
        let mut s = Substitution::default();
        for (term, expected) in terms.iter().zip(expected) {
            let (next, found) = self.infer(&s.context(context), term)?;
            s = s.then(&next);
            s = s.then(&unify(&s.apply(expected), &found)?);
        }
        let ty = s.apply(result);
        Some((s, ty))
    }
}

/// The principal type of a closed term, as OCaml prints it.
pub fn infer(term: &Term, calculus: Calculus) -> Option<String> {
    let mut w = W { calculus, variables: 0 };
    let (_, ty) = w.infer(&[], term)?;
    let Scheme(bound, ty) = w.generalise(&[], is_value(term), ty);
    let (mut names, mut letters, mut weak) = (HashMap::new(), 'a'..='z', 1..);
    for v in ty.variables() {
        names.entry(v).or_insert_with(|| match bound.contains(&v) {
            true => format!("'{}", letters.next().unwrap()),
            false => format!("'_weak{}", weak.next().unwrap()),
        });
    }
    Some(ty.show(&names, 0))
}
