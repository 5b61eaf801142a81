//! Patterns of a given type. They bring their variables into scope.

use super::exprs::construction;
use super::scope::{Arguments, Definition, Field};
use super::types::{Substitution, Type};
use super::{Feature, Generator};

/// Whether a pattern may bind variables. The sides of an or-pattern seldom do.
#[derive(Clone, Copy, PartialEq)]
enum Binds {
    Variables,
    Nothing,
}

impl Generator {
    /// A function's parameter, which is mostly a variable.
    pub(super) fn parameter(&mut self, ty: &Type) -> String {
        if self.chance(25) {
            return self.pattern(ty, 2);
        }
        let name = if self.chance(30) { self.pick(&["x", "y"]).into() } else { self.fresh("x") };
        self.scope.bind(&name, &[], ty);
        if self.maybe(Feature::Annotations, 25) {
            format!("({name} : {})", self.annotation(ty))
        } else {
            name
        }
    }

    pub(super) fn pattern(&mut self, ty: &Type, depth: u32) -> String {
        self.subpattern(ty, depth, Binds::Variables)
    }

    fn variable(&mut self, ty: &Type, binds: Binds) -> String {
        if binds == Binds::Nothing && !self.blunder() {
            return "_".into();
        }
        let name = if self.blunder() { "x".into() } else { self.fresh("p") };
        self.scope.bind(&name, &[], ty);
        name
    }

    fn subpattern(&mut self, ty: &Type, depth: u32, binds: Binds) -> String {
        match self.random.u32(..if depth == 0 { 5 } else { 30 }) {
            0 => "_".into(),
            1..5 => self.variable(ty, binds),
            5..8 if binds == Binds::Variables => {
                let binds = self.pick(&[Binds::Variables, Binds::Nothing]);
                format!(
                    "({} as {})",
                    self.subpattern(ty, depth, binds),
                    self.variable(ty, Binds::Variables)
                )
            }
            8..11 => {
                let [left, right] =
                    [(); 2].map(|()| self.destructor(ty, depth - 1, Binds::Nothing));
                if binds == Binds::Nothing || self.chance(50) {
                    return format!("({left} | {right})");
                }
                // One variable on both sides, in place of a wildcard if each has one.
                let name = self.variable(ty, binds);
                if left.contains("_)") && right.contains("_)") {
                    self.scope.values.pop();
                    return format!(
                        "({} | {})",
                        left.replacen("_)", &format!("{name})"), 1),
                        right.replacen("_)", &format!("{name})"), 1)
                    );
                }
                format!("(({left} as {name}) | ({right} as {name}))")
            }
            11..13 if self.has(Feature::Annotations) => {
                format!("({} : {})", self.subpattern(ty, depth - 1, binds), self.annotation(ty))
            }
            _ if self.blunder() => {
                let other = self.ty(1);
                self.destructor(&other, depth - 1, binds)
            }
            _ => self.destructor(ty, depth - 1, binds),
        }
    }

    fn subpatterns(&mut self, types: &[Type], depth: u32, binds: Binds) -> Vec<String> {
        types.iter().map(|ty| self.subpattern(ty, depth, binds)).collect()
    }

    /// A pattern that looks into the value, if its type allows.
    fn destructor(&mut self, ty: &Type, depth: u32, binds: Binds) -> String {
        match ty {
            Type::Var(_) | Type::Arrow(..) | Type::Labelled(..) | Type::Object(_) => {
                self.variable(ty, binds)
            }
            Type::Tuple(parts) => format!("({})", self.subpatterns(parts, depth, binds).join(", ")),
            Type::Variant(tags) => {
                let (tag, argument) = self.random.choice(tags).unwrap();
                construction(&format!("`{tag}"), &self.subpatterns(argument, depth, binds))
            }
            Type::Named(name, arguments) => {
                let mut part = |it: &mut Self| it.subpattern(&arguments[0], depth, binds);
                match name.as_str() {
                    "list" if self.chance(50) => {
                        format!("({} :: {})", part(self), self.subpattern(ty, depth, binds))
                    }
                    "list" => format!("[{}]", self.several(0, 2, &mut part).join("; ")),
                    "array" => format!("[|{}|]", self.several(0, 2, &mut part).join("; ")),
                    "option" if self.chance(40) => "None".into(),
                    "option" => format!("(Some {})", part(self)),
                    "ref" => format!("{{ contents = {} }}", part(self)),
                    "lazy_t" => format!("(lazy {})", part(self)),
                    "char" if self.chance(30) => "('a' .. 'z')".into(),
                    "exn" => {
                        let (name, arguments) = self.pick(&self.scope.exceptions.clone());
                        construction(&name, &self.subpatterns(&arguments, depth, binds))
                    }
                    _ => (self.constant(name))
                        .or_else(|| self.declared_pattern(name, arguments, depth, binds))
                        .unwrap_or_else(|| self.variable(ty, binds)),
                }
            }
        }
    }

    fn declared_pattern(
        &mut self,
        name: &str,
        arguments: &[Type],
        depth: u32,
        binds: Binds,
    ) -> Option<String> {
        let declaration = self.scope.declaration(name)?;
        let (instance, qualifier) =
            (declaration.instance(arguments), self.qualifier(&declaration.qualifier));
        Some(match &declaration.definition {
            Definition::Abstract | Definition::Private(_) => return None,
            Definition::Abbreviation(Type::Variant(_)) if self.chance(40) => {
                format!("#{}", self.scope.type_path(name))
            }
            Definition::Abbreviation(_) if self.chance(20) => return None,
            Definition::Abbreviation(ty) => {
                self.destructor(&ty.substituted(&instance), depth, binds)
            }
            Definition::Record(fields) => {
                format!("{{ {qualifier}{} }}", self.field_patterns(fields, &instance, depth, binds))
            }
            Definition::Variant(constructors) => {
                let (constructor, arguments) = self.pick(constructors);
                let arguments = match arguments {
                    _ if self.chance(10) => vec!["_".into()],
                    Arguments::Tuple(types) => {
                        let types: Vec<_> =
                            types.iter().map(|ty| ty.substituted(&instance)).collect();
                        self.subpatterns(&types, depth, binds)
                    }
                    Arguments::Record(fields) => {
                        vec![format!(
                            "{{ {} }}",
                            self.field_patterns(&fields, &instance, depth, binds)
                        )]
                    }
                };
                construction(&(qualifier + &constructor), &arguments)
            }
        })
    }

    fn field_patterns(
        &mut self,
        fields: &[Field],
        instance: &Substitution,
        depth: u32,
        binds: Binds,
    ) -> String {
        let mut fields = fields.to_vec();
        self.random.shuffle(&mut fields);
        fields.truncate(self.random.usize(1..=fields.len()));
        let rest = self.pick(&["", "; _"]);
        let pattern = |field: &Field| {
            format!(
                "{} = {}",
                field.name,
                self.subpattern(&field.ty.substituted(instance), depth, binds)
            )
        };
        fields.iter().map(pattern).collect::<Vec<_>>().join("; ") + rest
    }
}
