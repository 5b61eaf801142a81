//! Expressions of a given type. Every compound one is in brackets.

use super::scope::{self, Arguments, Definition, Field, Value};
use super::types::{Substitution, Type, applied, arrow, base};
use super::{Feature, Generator};

const BOTTOM: &str = "(raise Exit)";

pub fn construction(constructor: &str, arguments: &[String]) -> String {
    match arguments {
        [] => constructor.into(),
        [only] => format!("({constructor} {only})"),
        _ => format!("({constructor} ({}))", arguments.join(", ")),
    }
}

impl Generator {
    pub(super) fn expr(&mut self, ty: &Type, depth: u32) -> String {
        let Some(fuel) = self.fuel.checked_sub(1) else { return BOTTOM.into() };
        self.fuel = fuel;
        if self.slip() {
            if !self.scope.values.is_empty() && (depth == 0 || self.chance(30)) {
                let recent = self.scope.values.len().saturating_sub(4);
                let recent = self.scope.values[recent..].to_vec();
                return self.pick(&recent).name.clone();
            }
            if self.chance(15) {
                let other = self.ty(1);
                return self.introduction(&other, depth);
            }
        }
        if self.chance(if depth == 0 { 85 } else { 25 })
            && let Some(call) = self.call(ty, depth, false)
        {
            return call;
        }
        if depth == 0 || self.chance(30) {
            return self.introduction(ty, depth);
        }
        loop {
            if let Some(expr) = self.locally(|it| it.elimination(ty, depth - 1)) {
                return expr;
            }
        }
    }

    /// A variable in scope or in the library, applied to as many arguments as give the type.
    fn call(&mut self, ty: &Type, depth: u32, library: bool) -> Option<String> {
        let values: Vec<Value> = if library {
            scope::library()
        } else {
            self.scope.values.iter().map(|it| (**it).clone()).collect()
        };
        let mut calls = Vec::new();
        for value in &values {
            let (mut params, mut result) = (Vec::new(), &value.ty);
            loop {
                let mut found = Substitution::new();
                if result.matches(ty, &value.generic, &mut found) {
                    calls.push((value, params.clone(), found));
                }
                let Some((label, from, to)) = result.as_function() else { break };
                if depth == 0 && !self.chance(15) {
                    break;
                }
                params.push((label, from));
                result = to;
            }
        }
        let (value, params, mut found) = self.random.choice(calls)?;
        for variable in &value.generic {
            found.entry(*variable).or_insert_with(|| self.useful_type());
        }
        let params: Vec<_> = params.iter().map(|&(it, ty)| (it, ty.substituted(&found))).collect();
        let arguments = self.actuals(&params, depth.saturating_sub(1));
        Some(if params.is_empty() {
            value.name.clone()
        } else {
            format!("({} {arguments})", value.name)
        })
    }

    /// Often the type of a variable in scope, so that variables get used.
    pub(super) fn useful_type(&mut self) -> Type {
        let recent = self.scope.values.iter().rev().take(4).filter(|it| it.generic.is_empty());
        match self.random.choice(recent.collect::<Vec<_>>()).map(|value| value.ty.clone()) {
            Some(ty) if self.chance(70) => ty,
            _ => self.ty(2),
        }
    }

    /// An expression that builds a value of the type.
    pub(super) fn introduction(&mut self, ty: &Type, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match ty {
            Type::Var(_) => self.call(ty, 0, false).unwrap_or(BOTTOM.into()),
            Type::Arrow(from, to) if self.chance(35) => {
                format!("(function {})", self.cases(from, to, inner))
            }
            Type::Arrow(from, to) => {
                self.locally(|it| format!("(fun {} -> {})", it.parameter(from), it.expr(to, inner)))
            }
            Type::Labelled(label, from, to) => self.locally(|it| {
                let parameter = it.labelled_parameter(Some(*label), from);
                format!("(fun {parameter} -> {})", it.expr(to, inner))
            }),
            Type::Tuple(parts) => format!("({})", self.exprs(parts, inner).join(", ")),
            Type::Variant(tags) => {
                let (tag, argument) = self.random.choice(tags).unwrap();
                construction(&format!("`{tag}"), &self.exprs(argument, inner))
            }
            Type::Object(methods) => self.object(methods, inner),
            Type::Named(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("list" | "array", [element]) => {
                    let elements = self.several(0, 2, |it| it.expr(element, inner));
                    match &elements[..] {
                        _ if name == "array" => format!("[|{}|]", elements.join("; ")),
                        [head] if self.chance(50) => {
                            format!("({head} :: {})", self.expr(ty, inner))
                        }
                        _ => format!("[{}]", elements.join("; ")),
                    }
                }
                ("option", _) if self.chance(40) => "None".into(),
                ("option", [element]) => format!("(Some {})", self.expr(element, inner)),
                ("ref", [element]) if self.chance(15) => {
                    format!("{{ contents = {} }}", self.expr(element, inner))
                }
                ("ref", [element]) => format!("(ref {})", self.expr(element, inner)),
                ("lazy_t", [element]) => format!("(lazy {})", self.expr(element, inner)),
                ("exn", _) if depth == 0 => "Not_found".into(),
                ("exn", _) => {
                    let (name, arguments) = self.pick(&self.scope.exceptions.clone());
                    construction(&name, &self.exprs(&arguments, inner))
                }
                _ => self.constant(name).unwrap_or_else(|| self.declared(name, arguments, depth)),
            },
        }
    }

    pub(super) fn constant(&mut self, ty: &str) -> Option<String> {
        let constants = match ty {
            "int" => ["0", "(-1)"],
            "bool" => ["true", "false"],
            "string" => ["\"\"", "\"s\""],
            "float" => ["0.", "1e3"],
            "char" => ["'a'", "'z'"],
            "unit" => ["()", "()"],
            _ => return None,
        };
        Some(self.pick(&constants).into())
    }

    fn exprs(&mut self, types: &[Type], depth: u32) -> Vec<String> {
        types.iter().map(|ty| self.expr(ty, depth)).collect()
    }

    /// A value of a declared type.
    fn declared(&mut self, name: &str, arguments: &[Type], depth: u32) -> String {
        // Giving up now and then keeps the values of recursive types small.
        let Some(declaration) =
            self.scope.declaration(name).filter(|_| depth > 0 || self.chance(30))
        else {
            return BOTTOM.into();
        };
        let (instance, inner) = (declaration.instance(arguments), depth.saturating_sub(1));
        let qualifier = self.qualifier(&declaration.qualifier);
        match &declaration.definition {
            Definition::Abstract | Definition::Private(_) => BOTTOM.into(),
            Definition::Abbreviation(ty) => self.introduction(&ty.substituted(&instance), inner),
            Definition::Record(fields) if self.chance(25) => {
                let original = self.expr(&Type::Named(name.into(), arguments.into()), inner);
                let changed = [self.pick(fields)];
                format!(
                    "{{ ({original}) with {qualifier}{} }}",
                    self.field_values(&changed, &instance, inner)
                )
            }
            Definition::Record(fields) => {
                format!("{{ {qualifier}{} }}", self.field_values(fields, &instance, inner))
            }
            Definition::Variant(constructors) => {
                let (constructor, arguments) = self.pick(constructors);
                let mut arguments: Vec<_> = match arguments {
                    Arguments::Tuple(types) => types
                        .iter()
                        .map(|ty| self.expr(&ty.substituted(&instance), inner))
                        .collect(),
                    Arguments::Record(fields) => {
                        vec![format!("{{ {} }}", self.field_values(&fields, &instance, inner))]
                    }
                };
                if self.blunder() {
                    arguments.pop();
                }
                construction(&(qualifier + &constructor), &arguments)
            }
        }
    }

    /// Without its qualifier, a label is found only if its type is known.
    pub(super) fn qualifier(&mut self, qualifier: &str) -> String {
        if self.maybe(Feature::Homonyms, 15) { String::new() } else { qualifier.into() }
    }

    fn field_values(&mut self, fields: &[Field], instance: &Substitution, depth: u32) -> String {
        let value = |field: &Field| {
            format!("{} = {}", field.name, self.expr(&field.ty.substituted(instance), depth))
        };
        let mut values: Vec<_> = fields.iter().map(value).collect();
        self.random.shuffle(&mut values);
        if values.len() > 1 && self.blunder() {
            values.pop();
        }
        values.join("; ")
    }

    /// An expression that can have any type, unless the construct drawn is not available.
    fn elimination(&mut self, ty: &Type, depth: u32) -> Option<String> {
        let (bool, unit) = (&base("bool"), &base("unit"));
        Some(match self.random.u32(..36) {
            0..4 => format!("({} in {})", self.bindings(depth, false), self.expr(ty, depth)),
            4..8 => {
                let matched = self.useful_type();
                let scrutinee = self.expr(&matched, depth.min(1));
                let mut cases = self.cases(&matched, ty, depth);
                if self.maybe(Feature::Exceptions, 15) {
                    cases += &format!(
                        " | exception {} -> {}",
                        self.pattern(&base("exn"), 1),
                        self.expr(ty, 0)
                    );
                }
                format!("(match {scrutinee} with {cases})")
            }
            8..10 => {
                let from = self.useful_type();
                format!("(({}) {})", self.expr(&arrow(&from, ty), depth), self.expr(&from, depth))
            }
            10..12 => {
                format!(
                    "(if {} then {} else {})",
                    self.expr(bool, 0),
                    self.expr(ty, depth),
                    self.expr(ty, depth)
                )
            }
            12..14 => format!("({}; {})", self.statement(depth), self.expr(ty, depth)),
            14..17 if self.has(Feature::Library) => self.call(ty, depth + 1, true)?,
            17..19 if self.has(Feature::Annotations) => {
                format!("({} : {})", self.expr(ty, depth), self.annotation(ty))
            }
            19 if self.has(Feature::Exceptions) => match self.random.u32(..5) {
                0 => format!("(let {} in {})", self.exception(), self.expr(ty, depth)),
                1 => format!("(raise {})", self.expr(&base("exn"), depth + 1)),
                2 => "(assert false)".into(),
                _ => format!(
                    "(try {} with {})",
                    self.expr(ty, depth),
                    self.cases(&base("exn"), ty, depth)
                ),
            },
            20..23 => {
                let (record, field, _) = self.field(Some(ty))?;
                format!("(({}).{field})", self.expr(&record, depth))
            }
            23 if self.maybe(Feature::Modules, 15) => {
                format!(
                    "(let module {} in {})",
                    self.module_binding().replace('\n', " "),
                    self.expr(ty, depth)
                )
            }
            24 => {
                let module = self.random.choice(&self.scope.modules)?.clone();
                self.scope.open(&module);
                format!("({module}.({}))", self.expr(ty, depth))
            }
            25..27 if self.has(Feature::Objects) => self.method_call(ty, depth),
            27..29 if self.has(Feature::Coercions) => self.coercion(ty, depth),
            29 if ty == unit => self.statement(depth),
            29 if *ty == base("string") && self.has(Feature::Library) => self.formatted(depth),
            30..33 if self.has(Feature::Labels) => self.commuted(ty, depth)?,
            33..36 => self.call(ty, depth + 1, false)?,
            _ => return None,
        })
    }

    /// A record type, a field of it, and the field's type: the one `wanted`, or a mutable one.
    fn field(&mut self, wanted: Option<&Type>) -> Option<(Type, String, Type)> {
        let declaration = self.random.choice(&self.scope.types)?.clone();
        let Definition::Record(fields) = &declaration.definition else { return None };
        let (field, mut found) = (self.pick(fields), Substitution::new());
        let fits = wanted
            .map_or(field.mutable, |ty| field.ty.matches(ty, &declaration.params, &mut found));
        if !fits && !self.blunder() {
            return None;
        }
        let arguments = declaration
            .params
            .iter()
            .map(|n| found.entry(*n).or_insert_with(|| self.ty(1)).clone());
        let record = Type::Named(declaration.name.clone(), arguments.collect());
        Some((
            record,
            self.qualifier(&declaration.qualifier) + &field.name,
            field.ty.substituted(&found),
        ))
    }

    /// An expression that is evaluated for its effect.
    fn statement(&mut self, depth: u32) -> String {
        let (ty, int, bool) = (&self.useful_type(), &base("int"), &base("bool"));
        match self.random.u32(..if self.has(Feature::State) { 10 } else { 5 }) {
            0 => format!("(ignore {})", self.expr(ty, depth)),
            1 | 2 => format!("(ignore ({} = {}))", self.expr(ty, 0), self.expr(ty, depth)),
            3 => format!("(assert {})", self.expr(bool, depth)),
            4 => format!("(if {} then {})", self.expr(bool, 0), self.expr(&base("unit"), depth)),
            5 => format!("(while {} do {} done)", self.expr(bool, 0), self.expr(ty, depth)),
            6 => self.locally(|it| {
                let bounds = format!("{} to {}", it.expr(int, 0), it.expr(int, 0));
                it.scope.bind("i", &[], int);
                format!("(for i = {bounds} do {} done)", it.expr(ty, depth))
            }),
            _ => match self.field(None) {
                Some((record, field, ty)) => {
                    format!(
                        "(({}).{field} <- {})",
                        self.expr(&record, depth),
                        self.expr(&ty, depth)
                    )
                }
                None => {
                    let contents = match ty {
                        Type::Named(name, contents) if name == "ref" => &contents[0],
                        _ => ty,
                    };
                    format!(
                        "({} := {})",
                        self.expr(&applied("ref", contents), 0),
                        self.expr(contents, depth)
                    )
                }
            },
        }
    }

    /// A call of `Printf.sprintf`.
    fn formatted(&mut self, depth: u32) -> String {
        let [int, string, float, unit] = ["int", "string", "float", "unit"].map(base);
        let printed = self.useful_type();
        let conversions = [
            ("%d", vec![int.clone()]),
            ("%-5s", vec![string.clone()]),
            ("%.*f", vec![int, float]),
            ("%%%!", vec![]),
            ("%t", vec![arrow(&unit, &string)]),
            ("%a", vec![arrow(&unit, &arrow(&printed, &string)), printed]),
        ];
        let (format, types): (String, Vec<_>) =
            self.several(1, 2, |it| it.pick(&conversions)).into_iter().unzip();
        format!("(Printf.sprintf \"{format}\" {})", self.exprs(&types.concat(), depth).join(" "))
    }

    pub(super) fn cases(&mut self, matched: &Type, result: &Type, depth: u32) -> String {
        let cases = self.several(1, 3, |it| {
            it.locally(|it| {
                let mut head = it.pattern(matched, 2);
                if it.chance(8) {
                    head = format!("{head} when {}", it.expr(&base("bool"), 1));
                }
                format!("{head} -> {}", it.expr(result, depth))
            })
        });
        cases.join(" | ")
    }
}
