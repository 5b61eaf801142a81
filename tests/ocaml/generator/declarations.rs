//! Declarations of types and exceptions.

use super::scope::{Arguments, Declaration, Definition, Field};
use super::types::{Type, arrow};
use super::{Feature, Generator};

impl Generator {
    /// `type … and …`
    pub(super) fn type_declarations(&mut self) -> String {
        let group = self.type_group(8);
        self.written_group(&group)
    }

    /// Types that are brought into scope. About so many in a hundred are abstract.
    pub(super) fn type_group(&mut self, abstracts: u32) -> Vec<Declaration> {
        let first = self.scope.types.len();
        let count = if self.chance(25) { 2 } else { 1 };
        for _ in 0..count {
            let (name, params) = (self.fresh("t"), self.several(0, 2, Self::type_variable));
            self.scope.types.push(Declaration::new(name, params).into());
        }
        (first..first + count).map(|index| self.type_declaration(index, first, abstracts)).collect()
    }

    /// Defines the type at `index`, in a group that starts at `first`.
    fn type_declaration(&mut self, index: usize, first: usize, abstracts: u32) -> Declaration {
        let mut declaration = (*self.scope.types[index]).clone();
        let is_abstract = self.chance(abstracts);
        if !is_abstract {
            declaration.definition = self.locally(|it| {
                it.scope.variables.clone_from(&declaration.params);
                it.definition(&declaration, first)
            });
        }
        if is_abstract || self.slip() || self.chance(5) {
            let marks = declaration.params.iter().map(|_| self.pick(&["", "", "+", "+", "-"]));
            declaration.marks = marks.collect();
        }
        declaration.private = self.chance(3);
        self.scope.types[index] = declaration.clone().into();
        declaration
    }

    fn definition(&mut self, declaration: &Declaration, first: usize) -> Definition {
        match self.random.u32(..11) {
            0..4 if self.maybe(Feature::Coercions, 25) => {
                Definition::Private(self.manifest(declaration, first))
            }
            0..4 => Definition::Abbreviation(self.manifest(declaration, first)),
            4..7 => Definition::Record(self.fields(true)),
            _ => {
                let names = self.labels(&["A", "B", "C", "D"]).into_iter();
                Definition::Variant(names.map(|name| (name, self.arguments())).collect())
            }
        }
    }

    /// The text of some types that are in scope.
    pub(super) fn written_group(&self, group: &[Declaration]) -> String {
        let written = |it: &Declaration| {
            let private = if it.private { "private " } else { "" };
            let constructor = |(name, arguments): &(String, Arguments)| match arguments {
                Arguments::Tuple(types) => format!("{name}{}", self.of(types)),
                Arguments::Record(fields) => format!("{name} of {}", self.written_fields(fields)),
            };
            let definition = match &it.definition {
                Definition::Abstract => return it.head(),
                Definition::Abbreviation(ty) => self.exact(ty),
                Definition::Private(ty) => format!("private {}", self.exact(ty)),
                Definition::Record(fields) => format!("{private}{}", self.written_fields(fields)),
                Definition::Variant(all) => {
                    format!("{private}{}", Vec::from_iter(all.iter().map(constructor)).join(" | "))
                }
            };
            format!("{} = {definition}", it.head())
        };
        format!("type {}", Vec::from_iter(group.iter().map(written)).join(" and "))
    }

    fn written_fields(&self, fields: &[Field]) -> String {
        let written = |Field { name, mutable, quantified, ty }: &Field| {
            let quantifier = quantified.map_or(String::new(), |n| format!("'v{n}. "));
            format!(
                "{}{name} : {quantifier}{}",
                if *mutable { "mutable " } else { "" },
                self.exact(ty)
            )
        };
        format!("{{ {} }}", Vec::from_iter(fields.iter().map(written)).join("; "))
    }

    /// What an abbreviation stands for. It recurs only under a tag or a method, but for a slip.
    fn manifest(&mut self, declaration: &Declaration, first: usize) -> Type {
        let mut ty = self.locally(|it| {
            if !it.slip() {
                it.scope.types.truncate(first);
            }
            match it.random.u32(..3) {
                0 if it.has(Feature::Variants) => it.variant_type(1),
                1 if it.has(Feature::Objects) => it.object_type(1),
                _ => it.ty(2),
            }
        });
        let params = declaration.params.iter().copied().map(Type::Var).collect();
        let itself = Type::Named(declaration.name.clone(), params);
        match &mut ty {
            Type::Variant(tags) if self.chance(40) => _ = tags.insert("R".into(), vec![itself]),
            Type::Object(methods) if self.chance(40) => _ = methods.insert("r".into(), itself),
            _ => {}
        }
        ty
    }

    fn labels(&mut self, pool: &[&str]) -> Vec<String> {
        let names = self.some_of(pool, 3);
        if self.has(Feature::Homonyms) {
            names
        } else {
            names.iter().map(|name| self.fresh(name)).collect()
        }
    }

    fn arguments(&mut self) -> Arguments {
        match self.chance(10) {
            true => Arguments::Record(self.fields(false)),
            false => Arguments::Tuple(self.several(0, 2, |it| it.ty(1))),
        }
    }

    pub(super) fn of(&self, types: &[Type]) -> String {
        let types: Vec<_> = types.iter().map(|ty| self.exact(ty)).collect();
        if types.is_empty() { String::new() } else { format!(" of {}", types.join(" * ")) }
    }

    fn fields(&mut self, may_quantify: bool) -> Vec<Field> {
        let names = self.labels(&["a", "b", "c", "d"]);
        let field = |name| {
            let (mutable, ty) = (self.maybe(Feature::State, 30), self.ty(1));
            let quantified = (may_quantify && self.maybe(Feature::Quantifiers, 10))
                .then(|| self.type_variable());
            let ty = quantified.map_or(ty.clone(), |n| arrow(&Type::Var(n), &ty));
            Field { name, mutable, quantified, ty }
        };
        names.into_iter().map(field).collect()
    }

    /// `exception E of …`
    pub(super) fn exception(&mut self) -> String {
        let name = if self.maybe(Feature::Homonyms, 20) { "A".into() } else { self.fresh("E") };
        let arguments = self.locally(|it| {
            if !it.blunder() {
                it.scope.variables.clear();
            }
            it.several(0, 2, |it| it.ty(1))
        });
        let text = format!("exception {name}{}", self.of(&arguments));
        self.scope.exceptions.push((name, arguments));
        text
    }
}
