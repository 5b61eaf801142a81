//! Declarations of types and exceptions.

use super::scope::{Arguments, Declaration, Definition, Field};
use super::types::{Type, arrow};
use super::{Feature, Generator};

impl Generator {
    /// `type … and …`
    pub(super) fn type_declarations(&mut self) -> String {
        let first = self.scope.types.len();
        let count = if self.chance(25) { 2 } else { 1 };
        for _ in 0..count {
            let (name, params) = (self.fresh("t"), self.several(0, 2, Self::type_variable));
            let definition = Definition::Abstract;
            self.scope
                .types
                .push(Declaration { qualifier: String::new(), name, params, definition }.into());
        }
        let declarations = (first..first + count).map(|index| self.type_declaration(index, first));
        format!("type {}", declarations.collect::<Vec<_>>().join(" and "))
    }

    /// Defines the type at `index`, in a group that starts at `first`.
    fn type_declaration(&mut self, index: usize, first: usize) -> String {
        let mut declaration = (*self.scope.types[index]).clone();
        let (text, definition) = self.locally(|it| {
            it.scope.variables.clone_from(&declaration.params);
            it.definition(&declaration, first)
        });
        let marked = matches!(definition, Definition::Abstract) || self.slip() || self.chance(5);
        let marks: &[&str] = if marked { &["", "+", "+", "-"] } else { &[""] };
        let params = declaration.params.iter().map(|n| format!("{}'v{n}", self.pick(marks)));
        let params = params.collect::<Vec<_>>().join(", ");
        let params = if params.is_empty() { params } else { format!("({params}) ") };
        let text = format!("{params}{}{text}", declaration.name);
        declaration.definition = definition;
        self.scope.types[index] = declaration.into();
        text
    }

    fn definition(&mut self, declaration: &Declaration, first: usize) -> (String, Definition) {
        let private = if self.chance(3) { "private " } else { "" };
        match self.random.u32(..12) {
            0 => (String::new(), Definition::Abstract),
            1..5 => {
                let ty = self.manifest(declaration, first);
                if self.maybe(Feature::Coercions, 25) {
                    return (format!(" = private {}", self.exact(&ty)), Definition::Private(ty));
                }
                (format!(" = {}", self.exact(&ty)), Definition::Abbreviation(ty))
            }
            5..8 => {
                let (text, fields) = self.fields(true);
                (format!(" = {private}{text}"), Definition::Record(fields))
            }
            _ => {
                let (texts, constructors): (Vec<_>, _) =
                    (self.labels(&["A", "B", "C", "D"]).into_iter())
                        .map(|name| {
                            let (text, arguments) = self.arguments();
                            (format!("{name}{text}"), (name, arguments))
                        })
                        .unzip();
                (format!(" = {private}{}", texts.join(" | ")), Definition::Variant(constructors))
            }
        }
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

    fn arguments(&mut self) -> (String, Arguments) {
        if self.chance(10) {
            let (text, fields) = self.fields(false);
            return (format!(" of {text}"), Arguments::Record(fields));
        }
        let types = self.several(0, 2, |it| it.ty(1));
        (self.of(&types), Arguments::Tuple(types))
    }

    fn of(&self, types: &[Type]) -> String {
        let types: Vec<_> = types.iter().map(|ty| self.exact(ty)).collect();
        if types.is_empty() { String::new() } else { format!(" of {}", types.join(" * ")) }
    }

    fn fields(&mut self, may_quantify: bool) -> (String, Vec<Field>) {
        let (texts, fields): (Vec<_>, _) = (self.labels(&["a", "b", "c", "d"]).into_iter())
            .map(|name| {
                let mutable = self.maybe(Feature::State, 30);
                let (mut quantifier, mut ty) = (String::new(), self.ty(1));
                if may_quantify && self.maybe(Feature::Quantifiers, 3) {
                    let variable = self.type_variable();
                    (quantifier, ty) =
                        (format!("'v{variable}. "), arrow(&Type::Var(variable), &ty));
                }
                let keyword = if mutable { "mutable " } else { "" };
                (
                    format!("{keyword}{name} : {quantifier}{}", self.exact(&ty)),
                    Field { name, mutable, ty },
                )
            })
            .unzip();
        (format!("{{ {} }}", texts.join("; ")), fields)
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
