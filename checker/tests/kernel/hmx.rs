//! The notation of `builder`, for the section of the calculus `hmx`.
//!
//! | | |
//! | --- | --- |
//! | constraints | `true`, `[(a b)…]` for `a ≤ b, …`, `(and C D)`, `(exists n D)` |
//! | schemes | `(forall n D τ)`, or a type |
//! | steps | `(rule C σ details… premises…)` |
//! | entailments | `(law C goal details… premises…)`, where a goal is `(<= a b)` or a constraint |

use serde_json::{Value, json};

use crate::builder::{Builder, append, fresh, push, tagged};
use crate::reader::{Items, Sexp};

impl Builder {
    pub fn hmx_clause(&mut self, head: &str, mut rest: Items) {
        let (list, element) = match head {
            "order" => ("order", json!(self.types(rest))),
            "solution" => ("solution", self.ty(rest.one())),
            "lemma" => return drop(self.entailment(rest.one())),
            "expression" | "name" => {
                let satisfied =
                    rest.starting("by").map(|proof| self.entailment(proof.split().1.one()));
                let (roots, term) = self.instances(rest);
                let name = (head == "name").then_some("x");
                (
                    "items",
                    json!({ "name": name, "term": term, "roots": roots, "satisfied": satisfied }),
                )
            }
            _ => panic!("there is no clause {head}"),
        };
        append(&mut self.json["hmx"][list], element);
    }

    /// Derivations of one term, and that term. Each after the first takes over its rows.
    fn instances(&mut self, steps: impl Iterator<Item = Sexp>) -> (Vec<Value>, Value) {
        let (before, mut roots) = (self.json["terms"].clone(), Vec::new());
        for step in steps {
            self.json["terms"] = before.clone();
            roots.push(self.hmx_step(step));
        }
        let term = self.hmx_term(&roots[0]);
        (roots, term)
    }

    fn hmx_term(&self, step: &Value) -> Value {
        self.json["hmx"]["steps"][step.to_string()]["term"].clone()
    }

    fn constraint(&mut self, sexp: Sexp) -> Value {
        let row = match sexp {
            Sexp::Word(_) => return Value::Null,
            Sexp::List(pairs) => {
                let pair = |pair| {
                    if let Sexp::Node(sides) = pair {
                        self.types(sides)
                    } else {
                        panic!("{pair:?}")
                    }
                };
                json!({ "all": Vec::from_iter(pairs.map(pair)) })
            }
            Sexp::Node(mut rest) => match &*rest.word() {
                "and" => {
                    json!({ "and": [self.constraint(rest.one()), self.constraint(rest.one())] })
                }
                _ => json!({ "exists": [self.data(rest.one()), self.constraint(rest.one())] }),
            },
        };
        push(&mut self.json["hmx"]["constraints"], row)
    }

    fn hmx_scheme(&mut self, sexp: Sexp) -> Value {
        if sexp.head() != "forall" {
            return json!({ "body": self.ty(sexp) });
        }
        let mut rest = sexp.split().1;
        json!({ "variables": self.data(rest.one()), "constraint": self.constraint(rest.one()), "body": self.ty(rest.one()) })
    }

    fn hmx_step(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let (constraint, scheme) = (self.constraint(rest.one()), self.hmx_scheme(rest.one()));
        let leaf =
            ["const", "var", "member", "instance"].contains(&&*head).then(|| match rest.one() {
                primitive if ["ref", "assign", "deref"].contains(&primitive.head()) => {
                    json!({ "primitive": primitive.head() })
                }
                literal if head == "const" => self.constant(literal),
                variable => Self::variable(variable.head()),
            });
        let rule = match &*head {
            "var" => tagged(&head, json!(rest.next().map(|proof| self.entailment(proof)))),
            "sub" | "weaken" => tagged(&head, self.entailment(rest.one())),
            "forall-intro" => tagged(
                &head,
                json!({ "outer": self.constraint(rest.one()), "fresh": fresh(rest.one()) }),
            ),
            "forall-elim" | "instance" => tagged(&head, json!(self.types(rest.list()))),
            "exists-intro" => tagged(&head, fresh(rest.one())),
            "member" => tagged(&head, self.data(rest.one())),
            _ => json!(head),
        };
        let bound = if head == "let" { rest.left() - 1 } else { 0 };
        let mut premises =
            if bound > 0 { self.instances(rest.by_ref().take(bound)).0 } else { Vec::new() };
        premises.extend(rest.map(|premise| self.hmx_step(premise)));
        let parts: Vec<Value> = premises.iter().map(|premise| self.hmx_term(premise)).collect();
        let term = match &*head {
            "abs" => Some(json!({ "abs": { "name": "x", "body": parts[0] } })),
            "app" => Some(json!({ "app": parts })),
            "let" => {
                Some(json!({ "let": { "name": "x", "bound": parts[0], "body": parts.last() } }))
            }
            _ => leaf,
        };
        let term = term.map_or_else(|| parts[0].clone(), |term| self.row("terms", term));
        let step = json!({ "rule": rule, "constraint": constraint, "term": term, "type": scheme, "premises": premises });
        push(&mut self.json["hmx"]["steps"], step)
    }

    fn entailment(&mut self, sexp: Sexp) -> Value {
        let (law, mut rest) = sexp.split();
        let given = self.constraint(rest.one());
        let goal = match rest.starting("<=") {
            Some(pair) => json!({ "subtype": self.types(pair.split().1) }),
            None => json!({ "holds": self.constraint(rest.one()) }),
        };
        let rule = match &*law {
            "witness" => tagged(&law, json!(self.types(rest.list()))),
            "hypothesis" | "order" | "inversion" => tagged(&law, self.data(rest.one())),
            _ => json!(law),
        };
        let premises: Vec<Value> = rest.map(|premise| self.entailment(premise)).collect();
        push(
            &mut self.json["hmx"]["entailments"],
            json!({ "rule": rule, "given": given, "goal": goal, "premises": premises }),
        )
    }
}
