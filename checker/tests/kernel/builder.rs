//! A certificate written as trees, which are laid out in tables as they stand.
//!
//! | | |
//! | --- | --- |
//! | types | `(~ m a b)`, `(? m a b)`, `int`, `a0` (an atom), `#0` (bound), `u0`, `(-> a b)`, `(* a b)`, `(t a)`, `(poly 1 a)` |
//! | schemes | `(all [κ…] τ)`; a kind is `.` or `(sort [required] [allowed] (label τ)…)`, `*` for all |
//! | steps | `(rule type details… premises…)`; a literal stands for its own step; `g0` is a free variable |
//! | freshness | `@2:2,3` avoids the atoms below 2 and chooses 2 and 3; `x@…` is for term atoms |
//! | claims | `(claim σ @… step)`, or a step alone |
//! | any value | `(some τ)`, which is a match failure |
//! | edits | `(set /pointer json)`, on the finished certificate |
//!
//! `modules` and `equations` have the notation for their layers.
//! A step's term is made from its premises' terms, and term atoms are the next unless given.

use serde_json::{Value, json};
use tycert_schema::Certificate;

use crate::reader::{Items, Sexp, read};

const LABELS: [&str; 5] = ["A", "B", "C", "m", "n"];

pub struct Builder {
    pub json: Value,
    /// The names of the declarations.
    declared: Vec<String>,
    /// Those of the scopes and the realisations, with their rows.
    binders: Vec<(String, usize)>,
    /// How many term variables are in scope.
    pub variables: u64,
}

pub fn certificate(text: &str) -> Certificate {
    let json = json!({ "format": "tycert", "version": 2, "system": "dm-prime", "calculus": "ocaml", "items": [] });
    let named = |sort| read(text).filter(move |it| it.head() == sort).map(|it| it.split().1.word());
    let binders = named("scope").zip(0..).chain(named("realise").zip(0..)).collect();
    let mut builder = Builder { json, declared: named("type").collect(), binders, variables: 0 };
    read(text).for_each(|clause| builder.clause(clause));
    Certificate::decode(builder.json.to_string().as_bytes())
        .unwrap_or_else(|error| panic!("{error}\n{}", builder.json))
}

pub fn tagged(name: &str, content: Value) -> Value {
    json!({ name: content })
}

pub fn append(list: &mut Value, element: Value) {
    if list.is_null() {
        *list = json!([]);
    }
    list.as_array_mut().unwrap().push(element);
}

pub fn push(table: &mut Value, row: Value) -> Value {
    let number = table.as_object().map_or(0, |rows| rows.len());
    table[number.to_string()] = row;
    json!(number)
}

pub fn fresh(word: Sexp) -> Value {
    let word = word.split().0;
    let (avoid, atoms) = word.split_once('@').unwrap().1.split_once(':').unwrap();
    let number = |text: &str| text.parse::<u64>().unwrap();
    json!({ "avoid": number(avoid), "atoms": Vec::from_iter(atoms.split_terminator(',').map(number)) })
}

pub fn variance(marks: Items) -> Vec<&'static str> {
    let read = |mark: Sexp| match mark.head() {
        "+" => "covariant",
        "-" => "contravariant",
        _ => "invariant",
    };
    marks.map(read).collect()
}

impl Builder {
    pub fn row(&mut self, table: &str, row: Value) -> Value {
        push(&mut self.json[table], row)
    }

    pub fn field(&self, table: &str, row: &Value, field: &str) -> Value {
        self.json[table][row.to_string()][field].clone()
    }

    /// Any data: `(x a)` is `{"x": a}`, and the name of a label or a declaration is its row.
    pub fn data(&mut self, sexp: Sexp) -> Value {
        if let Sexp::List(items) = sexp {
            return items.map(|item| self.data(item)).collect();
        }
        let (word, parts) = sexp.split();
        let mut parts: Vec<Value> = parts.map(|part| self.data(part)).collect();
        if LABELS.contains(&&*word) && self.json["labels"].is_null() {
            LABELS.iter().for_each(|label| _ = self.row("labels", json!(label)));
        }
        let row = LABELS
            .iter()
            .position(|it| *it == word)
            .or(self.declared.iter().position(|it| *it == word))
            .or(self.binders.iter().find(|it| it.0 == word).map(|it| it.1));
        match parts.len() {
            0 => row.map_or_else(
                || serde_json::from_str(&word).unwrap_or(json!(word)),
                |row| json!(row),
            ),
            1 => tagged(&word, parts.remove(0)),
            _ => tagged(&word, json!(parts)),
        }
    }

    fn clause(&mut self, clause: Sexp) {
        let (head, mut rest) = clause.split();
        match &*head {
            "system" | "calculus" => self.json[&head] = json!(rest.word()),
            "type" => {
                let (name, parameters) = (rest.word(), vec!["p"; rest.word().parse().unwrap()]);
                let row = json!({ "name": name, "parameters": parameters, "definition": self.definition(rest.one()) });
                let id = self.row("declarations", row);
                self.detail(id, rest);
            }
            "exception" => {
                let row = json!({ "constructor": self.constructor(rest) });
                self.row("exceptions", row);
            }
            "extension" => self.extension(rest),
            "spare" => _ = self.equation(rest.one()),
            "scope" | "realise" | "module" | "unit" => self.module_clause(&head, rest),
            "assume" => {
                let row = json!({ "name": "given", "type": self.ty(rest.one()) });
                self.row("assumptions", row);
                self.variables += 1;
            }
            "kinded" => {
                let entry = json!([self.data(rest.one()), self.kind(rest.one())]);
                append(&mut self.json["kinding"], entry);
            }
            "item" | "define" | "destructure" => self.item(&head, rest),
            "row" => {
                let (table, row) = (rest.word(), self.data(rest.one()));
                self.row(&table, row);
            }
            "set" => {
                let (pointer, value) = (rest.word(), self.data(rest.one()));
                let (parent, key) = pointer.rsplit_once('/').unwrap();
                match self
                    .json
                    .pointer_mut(parent)
                    .unwrap_or_else(|| panic!("there is no {parent}"))
                {
                    Value::Array(list) => list[key.parse::<usize>().unwrap()] = value,
                    object => object[key] = value,
                }
            }
            _ => self.hmx_clause(&head, rest),
        }
    }

    fn item(&mut self, sort: &str, mut rest: Items) {
        let (claim, root) = self.claim(rest.one());
        let binder = match sort {
            "item" => json!("nothing"),
            "define" => json!({ "name": "x" }),
            _ => {
                let (arguments, kinding) = (self.types(rest.list()), self.kinding(&mut rest));
                let (root, types) = (self.pattern(rest.one(), None), self.types(rest.list()));
                let (pattern, names) =
                    (self.field("pattern_steps", &root, "pattern"), vec!["x"; types.len()]);
                self.variables += types.len() as u64;
                json!({ "pattern": { "names": names, "pattern": pattern, "kinding": kinding, "arguments": arguments, "root": root, "types": types } })
            }
        };
        self.variables += u64::from(sort == "define");
        let item =
            json!({ "binder": binder, "term": self.term(&root), "claim": claim, "root": root });
        append(&mut self.json["items"], item);
    }

    fn definition(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let content = match &*head {
            "abstract" => json!(variance(rest.list())),
            "private" => {
                json!({ "variance": variance(rest.list()), "kinds": self.kinds(rest.list()), "representation": self.ty(rest.one()) })
            }
            "extensible" => return json!(head),
            "row" => self.kind(rest.one()),
            "indexed" => rest.map(|constructor| self.indexed(constructor)).collect(),
            "signature" | "functor" => self.module_type(&head, rest),
            "variant" => rest.map(|constructor| self.constructor(constructor.split().1)).collect(),
            _ => {
                let kinds = self.kinds(rest.list());
                let field = |field: Sexp| {
                    let mutable = field.head() == "mutable";
                    json!({ "name": "f", "mutable": mutable, "type": self.ty(if mutable { field.split().1.one() } else { field }) })
                };
                json!({ "kinds": kinds, "fields": Vec::from_iter(rest.map(field)) })
            }
        };
        tagged(&head, content)
    }

    fn constructor(&mut self, mut rest: Items) -> Value {
        json!({ "name": "K", "kinds": self.kinds(rest.list()), "arguments": self.types(rest) })
    }

    pub fn types(&mut self, items: Items) -> Vec<Value> {
        items.map(|ty| self.ty(ty)).collect()
    }

    /// A type or a scheme.
    pub fn ty(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let row = match (&*head, &head[..1], head[1..].parse::<u64>()) {
            ("all", ..) => {
                let scheme =
                    json!({ "kinds": self.kinds(rest.list()), "body": self.ty(rest.one()) });
                return json!({ "scheme": self.row("schemes", scheme) });
            }
            (_, "a", Ok(n)) => json!({ "free": n }),
            (_, "#", Ok(n)) => json!({ "bound": n }),
            (_, "u", Ok(n)) => json!({ "universal": n }),
            ("->", ..) => json!({ "arrow": self.types(rest) }),
            ("~" | "?", ..) => {
                let parameter = self.parameter(&head, rest.one());
                json!({ "labelled": [parameter, self.ty(rest.one()), self.ty(rest.one())] })
            }
            ("*", ..) => json!({ "tuple": self.types(rest) }),
            ("array" | "lazy", ..) => tagged(&head, self.ty(rest.one())),
            ("poly", ..) => json!({ "poly": [self.data(rest.one()), self.ty(rest.one())] }),
            _ => match self.declared.iter().position(|name| *name == head) {
                Some(row) => json!({ "declared": [row, self.types(rest)] }),
                None => json!({ "base": head }),
            },
        };
        self.row("types", row)
    }

    fn parameter(&mut self, mark: &str, label: Sexp) -> Value {
        json!({ "label": self.data(label), "optional": mark == "?" })
    }

    /// Any data, or `(~ m)`, `(? m)`, or `(call argument…)`, where an argument is `_` or one of
    /// those, perhaps within `(later …)`.
    pub fn form(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.clone().split();
        let mut argument = |sexp: Sexp| {
            let later = sexp.head() == "later";
            let (mark, mut rest) = if later { sexp.split().1.one().split() } else { sexp.split() };
            json!({ "later": later, "parameter": rest.next().map(|it| self.parameter(&mark, it)) })
        };
        let form = match &*head {
            "call" => json!({ "call": Vec::from_iter(rest.map(&mut argument)) }),
            "~" | "?" => json!({ "labelled": self.parameter(&head, rest.one()) }),
            _ => self.data(sexp),
        };
        self.row("forms", form)
    }

    pub fn kinds(&mut self, items: Items) -> Vec<Value> {
        items.map(|kind| self.kind(kind)).collect()
    }

    fn kind(&mut self, sexp: Sexp) -> Value {
        let (sort, mut rest) = sexp.split();
        if sort == "." {
            return Value::Null;
        }
        let required = self.data(rest.one());
        let allowed =
            if rest.starting("*").is_some() { Value::Null } else { self.data(rest.one()) };
        let entry = |entry: Sexp| {
            let (label, mut rest) = entry.split();
            json!([self.data(Sexp::Word(label)), self.ty(rest.one())])
        };
        let relation: Vec<Value> = rest.map(entry).collect();
        self.row("kinds", json!({ "constraint": { "sort": sort, "required": required, "allowed": allowed }, "relation": relation }))
    }

    /// `@… [κ…]`, if that is next.
    fn kinding(&mut self, rest: &mut Items) -> Option<Value> {
        rest.starting("@")
            .map(|atoms| json!({ "fresh": fresh(atoms), "kinds": self.kinds(rest.list()) }))
    }

    pub fn term(&self, step: &Value) -> Value {
        self.field("steps", step, "term")
    }

    pub fn claim(&mut self, sexp: Sexp) -> (Value, Value) {
        if !["claim", "polymorphic"].contains(&sexp.head()) {
            let root = self.step(sexp);
            return (json!({ "type": self.field("steps", &root, "type") }), root);
        }
        let mut rest = sexp.split().1;
        (
            json!({ "type": self.ty(rest.one()), "generalise": rest.starting("@").map(fresh) }),
            self.step(rest.one()),
        )
    }

    /// The atoms for this many term variables, and what `build` makes in their scope.
    pub fn under<T>(
        &mut self,
        rest: &mut Items,
        count: usize,
        build: impl FnOnce(&mut Self, &mut Items) -> T,
    ) -> (Value, T) {
        let (avoid, given) = (self.variables, rest.starting("x@").map(fresh));
        self.variables += count as u64;
        let next = json!({ "avoid": avoid, "atoms": Vec::from_iter(avoid..self.variables) });
        let built = build(self, rest);
        self.variables = avoid;
        (given.unwrap_or(next), built)
    }

    /// The literal that a word is, and its type.
    pub fn literal(&mut self, word: &str) -> Option<(Value, Value)> {
        let (literal, ty) = match word {
            "unit" => (json!("unit"), "unit"),
            "true" | "false" => (json!({ "bool": word == "true" }), "bool"),
            _ => (json!({ "int": word.parse::<i64>().ok()?.to_string() }), "int"),
        };
        Some((literal, self.ty(Sexp::Word(ty.into()))))
    }

    pub fn constant(&mut self, sexp: Sexp) -> Value {
        let literal =
            self.literal(sexp.head()).map_or_else(|| self.data(sexp), |(literal, _)| literal);
        json!({ "literal": literal })
    }

    pub fn variable(word: &str) -> Value {
        match word.strip_prefix('g') {
            Some(atom) => json!({ "free": atom.parse::<u64>().unwrap() }),
            None => json!({ "bound": word.parse::<u64>().unwrap() }),
        }
    }

    pub fn step(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let (ty, (rule, term, premises)) = match self.literal(&head) {
            Some((literal, ty)) => {
                (ty, (json!("const"), json!({ "literal": literal }), Vec::new()))
            }
            None if head == "some" => {
                let (ty, form) = (self.ty(rest.one()), self.row("forms", json!("unreachable")));
                (ty.clone(), (json!({ "form": [ty] }), json!({ "form": [form, []] }), Vec::new()))
            }
            None => (self.ty(rest.one()), self.rule(&head, rest)),
        };
        let term = if term.is_null() { self.term(&premises[0]) } else { self.row("terms", term) };
        self.row("steps", json!({ "rule": rule, "term": term, "type": ty, "premises": premises }))
    }

    /// The rule, the term unless it is the premise's, and the premises.
    fn rule(&mut self, head: &str, mut rest: Items) -> (Value, Value, Vec<Value>) {
        let (details, term, premises) = match head {
            "const" => (Value::Null, self.constant(rest.one()), vec![]),
            "taut" => (Value::Null, Self::variable(&rest.word()), vec![]),
            "var" => {
                let term = Self::variable(&rest.word());
                (json!(self.types(rest.list())), term, vec![])
            }
            "inst" => {
                let details = json!({ "fresh": rest.starting("@").map(fresh), "arguments": self.types(rest.list()) });
                (details, Value::Null, vec![self.step(rest.one())])
            }
            "mono" => (json!(self.types(rest.list())), Value::Null, vec![self.step(rest.one())]),
            "cast" => {
                let inner = self.step(rest.one());
                (self.equation(rest.one()), Value::Null, vec![inner])
            }
            "gen" | "poly" => (fresh(rest.one()), Value::Null, vec![self.step(rest.one())]),
            "kind-gc" => {
                (self.kinding(&mut rest).unwrap(), Value::Null, vec![self.step(rest.one())])
            }
            "abs" => {
                let (x, body) = self.under(&mut rest, 1, |this, rest| this.step(rest.one()));
                (x, json!({ "abs": { "name": "x", "body": self.term(&body) } }), vec![body])
            }
            "app" => {
                let parts = [self.step(rest.one()), self.step(rest.one())];
                (
                    Value::Null,
                    json!({ "app": parts.each_ref().map(|it| self.term(it)) }),
                    parts.into(),
                )
            }
            "let" => {
                let ((claim, bound), (x, body)) = (
                    self.claim(rest.one()),
                    self.under(&mut rest, 1, |this, rest| this.step(rest.one())),
                );
                let term = json!({ "let": { "name": "x", "bound": self.term(&bound), "body": self.term(&body) } });
                (json!({ "claim": claim, "fresh": x }), term, vec![bound, body])
            }
            "rec" => {
                let arguments = self.types(rest.list());
                let bindings = rest.clone().filter(|it| !it.head().starts_with("x@"));
                let flags: Vec<bool> = bindings.map(|it| it.head() == "polymorphic").collect();
                let (x, (claims, premises)): (_, (Vec<_>, Vec<_>)) =
                    self.under(&mut rest, flags.len(), |this, rest| {
                        rest.map(|it| this.claim(it)).unzip()
                    });
                let binding = |(flag, step)| json!({ "name": "f", "polymorphic": flag, "body": self.term(step) });
                let term =
                    json!({ "rec": Vec::from_iter(flags.iter().zip(&premises).map(binding)) });
                (json!({ "fresh": x, "claims": claims, "arguments": arguments }), term, premises)
            }
            "form" => {
                let (form, at) = (self.form(rest.one()), self.types(rest.list()));
                let premises: Vec<Value> = rest.map(|operand| self.step(operand)).collect();
                let operands: Vec<Value> = premises.iter().map(|it| self.term(it)).collect();
                (json!(at), json!({ "form": [form, operands] }), premises)
            }
            "match" => {
                let ((claim, first), arguments) = (self.claim(rest.one()), self.types(rest.list()));
                let (details, cases, premises) = self.cases(rest, vec![first]);
                let term =
                    json!({ "match": { "scrutinee": self.term(&premises[0]), "cases": cases } });
                (
                    json!({ "claim": claim, "arguments": arguments, "cases": details }),
                    term,
                    premises,
                )
            }
            "function" => {
                let (details, cases, premises) = self.cases(rest, vec![]);
                (details, json!({ "function": cases }), premises)
            }
            "try" => {
                let first = self.step(rest.one());
                let (details, cases, premises) = self.cases(rest, vec![first]);
                (
                    details,
                    json!({ "try": { "body": self.term(&premises[0]), "cases": cases } }),
                    premises,
                )
            }
            "object" => {
                let method = |this: &mut Self, method: Sexp| {
                    let (label, mut rest) = method.split();
                    let (opened, body) = (rest.starting("@").map(fresh), this.step(rest.one()));
                    (json!([this.data(Sexp::Word(label)), this.term(&body)]), (opened, body))
                };
                let (x, (methods, (opened, premises))): (_, (Vec<_>, (Vec<_>, Vec<_>))) =
                    self.under(&mut rest, 1, |this, rest| rest.map(|it| method(this, it)).unzip());
                (
                    json!({ "fresh": x, "opened": opened }),
                    json!({ "object": { "name": "self", "methods": methods } }),
                    premises,
                )
            }
            "send" => {
                let (label, at, object) =
                    (self.data(rest.one()), self.types(rest.list()), self.step(rest.one()));
                (json!(at), json!({ "send": [self.term(&object), label] }), vec![object])
            }
            "coerce" => {
                let inner = self.step(rest.one());
                (self.subtyping(rest.one()), json!({ "coerce": self.term(&inner) }), vec![inner])
            }
            _ => self.module_rule(head, rest),
        };
        (if details.is_null() { json!(head) } else { tagged(head, details) }, term, premises)
    }

    /// Each is `(case pattern [σ…] guard? body)`.
    fn cases(
        &mut self,
        mut rest: Items,
        mut premises: Vec<Value>,
    ) -> (Value, Vec<Value>, Vec<Value>) {
        let (kinding, mut patterns, mut cases) = (self.kinding(&mut rest), Vec::new(), Vec::new());
        for mut case in rest.map(|case| case.split().1) {
            let (root, types) = (self.pattern(case.one(), None), self.types(case.list()));
            let (x, steps) = self.under(&mut case, types.len(), |this, case| {
                Vec::from_iter(case.map(|it| this.step(it)))
            });
            let (guard, body) =
                ((steps.len() > 1).then(|| self.term(&steps[0])), self.term(steps.last().unwrap()));
            let (names, pattern) =
                (vec!["x"; types.len()], self.field("pattern_steps", &root, "pattern"));
            cases.push(json!({ "names": names, "pattern": pattern, "guard": guard, "body": body }));
            patterns.push(json!({ "root": root, "types": types, "fresh": x }));
            premises.extend(steps);
        }
        (json!({ "kinding": kinding, "patterns": patterns }), cases, premises)
    }

    /// A step for a pattern. A rebuilding is for the pattern of the `original` step.
    fn pattern(&mut self, sexp: Sexp, original: Option<Value>) -> Value {
        let (head, mut rest) = sexp.split();
        let ty = self.ty(rest.one());
        let subject = ["const", "range", "form", "refine"].contains(&&*head).then(|| rest.one());
        let details = match &*head {
            "form" | "mono" => json!(self.types(rest.list())),
            "refine" => fresh(rest.one()),
            "cast" => self.equation(rest.one()),
            _ => self.data(Sexp::List(rest.list())),
        };
        let mut premises: Vec<Value> = Vec::new();
        for (n, part) in rest.enumerate() {
            let earlier = original.clone().map(|step| match &*head {
                "cast" => step,
                _ => self.field("pattern_steps", &step, "premises")[n].clone(),
            });
            premises.push(
                self.pattern(
                    part,
                    earlier.or(premises.first().filter(|_| head == "alias").cloned()),
                ),
            );
        }
        let parts: Vec<Value> =
            premises.iter().map(|it| self.field("pattern_steps", it, "pattern")).collect();
        let (rule, row) = match &*head {
            "any" | "same" => (json!(head), json!("any")),
            "const" => (json!(head), self.constant(subject.unwrap())),
            "range" => (json!("const"), tagged(&head, self.data(subject.unwrap()))),
            "cast" | "mono" => (tagged(&head, details), Value::Null),
            "var" => (tagged(&head, details), json!("var")),
            "alias" => (tagged(&head, details), json!({ "alias": parts[0] })),
            "or" => (
                json!(head),
                json!({ "or": { "left": parts[0], "right": parts[1], "order": details } }),
            ),
            _ => {
                let form = self.data(subject.unwrap());
                (tagged(&head, details), json!({ "form": [self.row("forms", form), parts] }))
            }
        };
        let pattern =
            original.map(|step| self.field("pattern_steps", &step, "pattern")).unwrap_or_else(
                || if row.is_null() { parts[0].clone() } else { self.row("patterns", row) },
            );
        self.row(
            "pattern_steps",
            json!({ "rule": rule, "pattern": pattern, "type": ty, "premises": premises }),
        )
    }

    /// `(rule sub sup details… premises…)`
    fn subtyping(&mut self, sexp: Sexp) -> Value {
        let (head, mut rest) = sexp.split();
        let (sub, sup) = (self.ty(rest.one()), self.ty(rest.one()));
        let rule = match &*head {
            "variant" | "object" => tagged(&head, self.data(rest.one())),
            "private" | "inst-poly" => tagged(&head, json!(self.types(rest.list()))),
            "rewrite" => {
                json!({ "rewrite": [self.equation(rest.one()), self.equation(rest.one())] })
            }
            "poly" => {
                json!({ "poly": { "fresh": fresh(rest.one()), "arguments": self.types(rest.list()) } })
            }
            _ => json!(head),
        };
        let premises: Vec<Value> = rest.map(|premise| self.subtyping(premise)).collect();
        self.row(
            "subtyping_steps",
            json!({ "rule": rule, "sub": sub, "sup": sup, "premises": premises }),
        )
    }
}
