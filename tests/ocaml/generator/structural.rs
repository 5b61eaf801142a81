//! Polymorphic variants, objects and coercions.

use std::collections::BTreeMap;

use super::scope::Definition;
use super::types::{Type, arrow};
use super::{Feature, Generator};

const TAGS: &[&str] = &["A", "B", "C", "D"];
const METHODS: &[&str] = &["m", "n", "o"];

impl Generator {
    pub(super) fn variant_type(&mut self, depth: u32) -> Type {
        let tags = self.some_of(TAGS, 3).into_iter();
        Type::Variant(tags.map(|tag| (tag, self.several(0, 1, |it| it.ty(depth)))).collect())
    }

    pub(super) fn object_type(&mut self, depth: u32) -> Type {
        Type::Object(
            self.some_of(METHODS, 2).into_iter().map(|name| (name, self.ty(depth))).collect(),
        )
    }

    pub(super) fn object(&mut self, methods: &BTreeMap<String, Type>, depth: u32) -> String {
        self.locally(|it| {
            let mut text = String::from("(object");
            if it.chance(30) {
                text += " (self)";
                if it.chance(50) {
                    it.scope.bind("self", &[], &Type::Object(methods.clone()));
                }
                for (name, ty) in methods {
                    it.scope.bind(&format!("self#{name}"), &[], ty);
                }
            }
            for (name, ty) in methods {
                text += &format!(" method {name} {}", it.locally(|it| it.method(ty, depth)));
            }
            text + " end)"
        })
    }

    /// What follows a method's name.
    fn method(&mut self, ty: &Type, depth: u32) -> String {
        let variable = self.scope.variables.iter().copied().find(|&it| ty.mentions(it));
        match (ty, variable) {
            (_, Some(variable)) if self.maybe(Feature::Quantifiers, 25) => {
                format!(": 'v{variable}. {} = {}", self.exact(ty), self.introduction(ty, depth))
            }
            _ if self.maybe(Feature::Annotations, 15) => {
                format!(": {} = {}", self.annotation(ty), self.expr(ty, depth))
            }
            (Type::Arrow(from, to), _) if self.chance(60) => {
                format!("{} = {}", self.parameter(from), self.expr(to, depth))
            }
            _ => format!("= {}", self.expr(ty, depth)),
        }
    }

    pub(super) fn method_call(&mut self, ty: &Type, depth: u32) -> String {
        let mut methods = match self.useful_type() {
            Type::Object(methods) => methods,
            _ => BTreeMap::new(),
        };
        let existing =
            methods.iter().find(|(_, method)| *method == ty).map(|(name, _)| name.clone());
        let name = existing.unwrap_or_else(|| self.pick(METHODS).into());
        methods.insert(name.clone(), ty.clone());
        format!("(({})#{name})", self.expr(&Type::Object(methods), depth))
    }

    pub(super) fn coercion(&mut self, to: &Type, depth: u32) -> String {
        let from = self.related(to, true);
        let expr = self.expr(&from, depth);
        let write =
            |it: &mut Self, ty| if it.chance(15) { it.annotation(ty) } else { it.exact(ty) };
        match self.random.u32(..10) {
            0 | 1 => format!("({expr} :> {})", write(self, to)),
            2 => format!("(({expr} : {}) :> {})", write(self, &from), write(self, to)),
            _ => format!("({expr} : {} :> {})", write(self, &from), write(self, to)),
        }
    }

    /// A subtype if `below`, and otherwise a supertype; but it takes no heed of declared variance.
    fn related(&mut self, ty: &Type, below: bool) -> Type {
        let below = below != self.slip();
        let hides =
            |definition: &Definition| matches!(definition, Definition::Private(it) if it == ty);
        if let Some(private) = self.scope.types.iter().find(|it| below && hides(&it.definition)) {
            return Type::Named(
                private.name.clone(),
                private.params.iter().map(|_| ty.clone()).collect(),
            );
        }
        if let Type::Arrow(from, to) = ty {
            return arrow(&self.related(from, !below), &self.related(to, below));
        }
        if let Type::Named(name, arguments) = ty
            && let Some(declaration) = self.scope.declaration(name)
            && let Definition::Abbreviation(body) = &declaration.definition
            && self.chance(30)
        {
            return self.related(&body.substituted(&declaration.instance(arguments)), below);
        }
        let mut related = ty.map(|part| self.related(part, below));
        match &mut related {
            _ if self.chance(25) => {}
            Type::Variant(tags) if !below => _ = tags.insert("Z".into(), Vec::new()),
            Type::Variant(tags) if tags.len() > 1 => _ = tags.pop_first(),
            Type::Object(methods) if below => _ = methods.insert("z".into(), self.ty(0)),
            Type::Object(methods) => _ = methods.pop_first(),
            _ => {}
        }
        related
    }
}
