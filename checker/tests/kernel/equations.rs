//! The notation for GADTs.
//!
//! | | |
//! | --- | --- |
//! | declarations | `(indexed (K [κ…] result argument…)…)`, `extensible`, `(extension [κ…] result argument…)` |
//! | steps | `(cast τ step proof)` |
//! | pattern steps | `(refine τ form @… premises…)`, `(cast τ proof premise)` |
//! | proofs | `(rule left right detail? premises…)`; `(spare proof)` is one that no step cites |

use serde_json::{Value, json};

use crate::builder::{Builder, append, tagged};
use crate::reader::{Items, Sexp};

impl Builder {
    pub fn indexed(&mut self, constructor: Sexp) -> Value {
        let (name, mut rest) = constructor.split();
        let (kinds, result) = (self.kinds(rest.list()), self.ty(rest.one()));
        json!({ "name": name, "kinds": kinds, "result": result, "arguments": self.types(rest) })
    }

    pub fn extension(&mut self, mut rest: Items) {
        let (kinds, result) = (self.kinds(rest.list()), self.ty(rest.one()));
        let row = json!({ "constructor": { "name": "K", "arguments": self.types(rest) } });
        let extension =
            json!({ "exception": self.row("exceptions", row), "kinds": kinds, "result": result });
        append(&mut self.json["extensions"], extension);
    }

    pub fn equation(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let (left, right) = (self.ty(rest.one()), self.ty(rest.one()));
        let rule = match &*head {
            "hypothesis" | "decomposition" | "entry" => tagged(&head, self.data(rest.one())),
            _ => json!(head),
        };
        let premises: Vec<Value> = rest.map(|premise| self.equation(premise)).collect();
        let step = json!({ "rule": rule, "left": left, "right": right, "premises": premises });
        self.row("equation_steps", step)
    }
}
