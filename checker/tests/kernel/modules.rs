//! The notation for modules. `null` is the root scope, and `[[A 0]…]` lists a binder's exceptions.
//!
//! | | |
//! | --- | --- |
//! | scopes | `(scope s parent formal…)` |
//! | details, after a definition | `(in s)`, `(atoms n)`, `(of t φ)`, `(variance + - =)`, `(injective n…)` |
//! | definitions | `(signature (hides s)? [[A 0]…] (label σ)…)`, `(functor s parameter result)` |
//! | realisations | `(realise φ scope (name (under s…)? [κ…] τ)…)` |
//! | steps | `(structure τ […] (label claim)…)`, `(component τ label n [τ…] m)`, `(seal τ φ m)`, `(functor τ […] body)`, `(apply τ φ f m)`, `(let-module τ (open s τ)? […] m body)` |
//! | items | `(module (open s τ)? […] m)` |
//! | the unit | `(unit [(name parameters τ)…] [[name atom label]…] [[name exception]…])` |

use serde_json::{Value, json};

use crate::builder::{Builder, append, variance};
use crate::reader::{Items, Sexp};

impl Builder {
    pub fn detail(&mut self, declaration: Value, parts: Items) {
        if parts.left() == 0 {
            return;
        }
        let mut detail = json!({ "declaration": declaration });
        for (head, mut rest) in parts.map(Sexp::split) {
            match &*head {
                "in" => detail["scope"] = self.data(rest.one()),
                "atoms" => detail["atoms"] = self.data(rest.one()),
                "of" => {
                    detail["instance"] =
                        json!({ "of": self.data(rest.one()), "at": self.data(rest.one()) })
                }
                "variance" => detail["variance"] = json!(variance(rest)),
                "injective" => detail["injective"] = self.data(Sexp::List(rest)),
                _ => panic!("there is no detail {head}"),
            }
        }
        append(&mut self.json["details"], detail);
    }

    pub fn module_type(&mut self, head: &str, mut rest: Items) -> Value {
        if head == "functor" {
            let binds = self.data(rest.one());
            return json!({ "binds": binds, "parameter": self.ty(rest.one()), "result": self.ty(rest.one()) });
        }
        let hides = rest.starting("hides").map(|it| self.data(it.split().1.one()));
        let exceptions = self.data(Sexp::List(rest.list()));
        let value = |(label, mut rest): (String, Items)| {
            json!([self.data(Sexp::Word(label)), self.ty(rest.one())])
        };
        let values = Vec::from_iter(rest.map(Sexp::split).map(value));
        json!({ "hides": hides, "values": values, "exceptions": exceptions })
    }

    pub fn module_clause(&mut self, head: &str, mut rest: Items) {
        match head {
            "scope" => {
                let (_, parent) = (rest.word(), self.data(rest.one()));
                let scope = json!({ "parent": parent, "formals": self.data(Sexp::List(rest)) });
                self.row("scopes", scope);
            }
            "realise" => {
                let (_, scope) = (rest.word(), self.data(rest.one()));
                let entry =
                    |(name, rest)| json!([self.data(Sexp::Word(name)), self.function(rest)]);
                let types = Vec::from_iter(rest.map(Sexp::split).map(entry));
                self.row("realisations", json!({ "scope": scope, "types": types }));
            }
            "unit" => {
                let entry = |(name, mut rest): (String, Items)| {
                    json!([name, self.data(rest.one()), self.function(rest)])
                };
                let types = Vec::from_iter(rest.list().map(Sexp::split).map(entry));
                let [values, exceptions] = [(); 2].map(|()| self.data(Sexp::List(rest.list())));
                self.json["unit"] = json!({ "name": "U", "types": types, "values": values, "exceptions": exceptions });
            }
            _ => {
                let (opening, binder) = (self.opening(&mut rest), self.binder(&mut rest));
                let (claim, root) = self.claim(rest.one());
                let binder = json!({ "module": { "binder": binder, "opening": opening } });
                let item = json!({ "binder": binder, "term": self.term(&root), "claim": claim, "root": root });
                append(&mut self.json["items"], item);
                self.variables += 1;
            }
        }
    }

    fn function(&mut self, mut rest: Items) -> Value {
        let under = rest.starting("under").map_or(Items::default(), |it| it.split().1);
        let (under, kinds) = (self.data(Sexp::List(under)), self.kinds(rest.list()));
        json!({ "under": under, "kinds": kinds, "body": self.ty(rest.one()) })
    }

    fn opening(&mut self, rest: &mut Items) -> Option<Value> {
        let mut rest = rest.starting("open")?.split().1;
        Some(json!({ "scope": self.data(rest.one()), "type": self.ty(rest.one()) }))
    }

    fn binder(&mut self, rest: &mut Items) -> Value {
        json!({ "name": "X", "exceptions": self.data(Sexp::List(rest.list())) })
    }

    /// The rule's details, its term and its premises.
    pub fn module_rule(&mut self, head: &str, mut rest: Items) -> (Value, Value, Vec<Value>) {
        match head {
            "structure" => {
                let exceptions = self.data(Sexp::List(rest.list()));
                let value = |(label, mut rest): (String, Items)| {
                    let (claim, root) = self.claim(rest.one());
                    (json!([self.data(Sexp::Word(label)), self.term(&root)]), (claim, root))
                };
                let (values, (claims, premises)): (Vec<_>, (Vec<_>, _)) =
                    rest.map(Sexp::split).map(value).unzip();
                (
                    json!(claims),
                    json!({ "structure": { "values": values, "exceptions": exceptions } }),
                    premises,
                )
            }
            "component" => {
                let [label, n] = [(); 2].map(|()| self.data(rest.one()));
                let (at, module) = (self.types(rest.list()), self.step(rest.one()));
                (json!([n, at]), json!({ "component": [self.term(&module), label] }), vec![module])
            }
            "seal" => {
                let (phi, module) = (self.data(rest.one()), self.step(rest.one()));
                (phi, json!({ "seal": self.term(&module) }), vec![module])
            }
            "functor" => {
                let parameter = self.binder(&mut rest);
                let (x, body) = self.under(&mut rest, 1, |this, rest| this.step(rest.one()));
                (
                    x,
                    json!({ "functor": { "parameter": parameter, "body": self.term(&body) } }),
                    vec![body],
                )
            }
            "apply" => {
                let (phi, parts) = (self.data(rest.one()), [(); 2].map(|()| self.step(rest.one())));
                (phi, json!({ "app": parts.each_ref().map(|it| self.term(it)) }), parts.into())
            }
            "let-module" => {
                let (opening, binder) = (self.opening(&mut rest), self.binder(&mut rest));
                let bound = self.step(rest.one());
                let (x, body) = self.under(&mut rest, 1, |this, rest| this.step(rest.one()));
                let term = json!({ "binder": binder, "bound": self.term(&bound), "body": self.term(&body) });
                (
                    json!({ "fresh": x, "opening": opening }),
                    json!({ "let-module": term }),
                    vec![bound, body],
                )
            }
            _ => panic!("there is no rule {head}"),
        }
    }
}
