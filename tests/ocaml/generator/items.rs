//! Structure items and `let` bindings.

use super::types::{Type, arrow};
use super::{Feature, Generator};

impl Generator {
    /// `count` items or a few more, one a line.
    pub(super) fn items(&mut self, count: usize) -> String {
        let mut items = Vec::new();
        if self.has(Feature::Declarations) {
            items = self.several(1, 2, Self::type_declarations);
        }
        items.extend((0..count).map(|_| self.item()));
        items.join("\n")
    }

    fn item(&mut self) -> String {
        match self.random.u32(..20) {
            0 if self.has(Feature::Declarations) => self.type_declarations(),
            1 if self.has(Feature::Exceptions) => self.exception(),
            2 | 3 if self.has(Feature::Modules) => format!("module {}", self.module_binding()),
            4..7 if !self.scope.modules.is_empty() => {
                let module = self.pick(&self.scope.modules.clone());
                if self.chance(25) {
                    return format!("module {} = {module}", self.fresh("N"));
                }
                self.scope.open(&module);
                format!("{} {module}", self.pick(&["open", "open", "include"]))
            }
            _ => {
                let depth = self.random.u32(1..5);
                self.bindings(depth, true)
            }
        }
    }

    /// `M = struct … end`
    pub(super) fn module_binding(&mut self) -> String {
        let name = self.fresh("M");
        let (items, inner) = self.locally(|it| {
            let count = it.random.usize(1..3);
            (it.items(count), it.scope.clone())
        });
        self.scope.add_module(&name, &inner);
        format!("{name} = struct\n{items}\nend")
    }

    /// `let …`, whose names it brings into scope.
    pub(super) fn bindings(&mut self, depth: u32, top_level: bool) -> String {
        let generic = self.several(0, if top_level { 2 } else { 1 }, Self::type_variable);
        let outer = self.scope.clone();
        self.scope.variables.extend(&generic);
        if self.chance(20) {
            let ty = self.ty(2);
            let expr = self.expr(&ty, depth);
            self.scope = outer;
            return format!("let {} = {expr}", self.pattern(&ty, 2));
        }
        let count = if self.chance(15) { 2 } else { 1 };
        let group: Vec<_> = (0..count).map(|_| (self.fresh("f"), self.definition_type())).collect();
        let recursive = self.chance(25);
        if recursive {
            for (name, ty) in &group {
                self.scope.bind(name, &[], ty);
            }
        }
        let bindings =
            group.iter().map(|(name, ty)| self.binding(name, &generic, ty, depth, recursive));
        let bindings = bindings.collect::<Vec<_>>().join(" and ");
        self.scope = outer;
        for (name, ty) in &group {
            self.scope.bind(name, &generic, ty);
        }
        format!("let {}{bindings}", if recursive { "rec " } else { "" })
    }

    pub(super) fn type_variable(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn definition_type(&mut self) -> Type {
        let result = self.ty(2);
        self.several(0, 2, |it| it.ty(2)).iter().fold(result, |to, from| arrow(from, &to))
    }

    fn binding(
        &mut self,
        name: &str,
        generic: &[u32],
        ty: &Type,
        depth: u32,
        recursive: bool,
    ) -> String {
        self.locally(|it| {
            if !generic.is_empty() && it.maybe(Feature::Quantifiers, 25) {
                if recursive {
                    it.scope.bind(name, generic, ty);
                }
                let quantifier: String = generic.iter().map(|n| format!("'v{n} ")).collect();
                let scheme = if it.chance(70) { it.exact(ty) } else { it.annotation(ty) };
                return format!("{name} : {quantifier}. {scheme} = {}", it.introduction(ty, depth));
            }
            let (mut head, mut result) = (name.to_owned(), ty);
            while let Type::Arrow(from, to) = result
                && (it.chance(70) || (recursive && head == name && it.chance(80)))
            {
                head = format!("{head} {}", it.parameter(from));
                result = to;
            }
            if it.maybe(Feature::Annotations, 20) {
                head = format!("{head} : {}", it.annotation(result));
            }
            format!("{head} = {}", it.expr(result, depth))
        })
    }
}
