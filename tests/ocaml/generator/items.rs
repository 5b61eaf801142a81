//! Structure items and `let` bindings.

use super::scope::Scope;
use super::types::Type;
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

    pub(super) fn item(&mut self) -> String {
        // Each item of the module language has several within it, so their number is bounded.
        if self.modules_left > 0 && self.scope.variables.is_empty() && self.chance(55) {
            self.modules_left -= 1;
            if let Some(item) = self.module_item() {
                return item;
            }
            self.modules_left += 1;
        }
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
        let (name, (body, members)) = (self.fresh("M"), self.structure());
        self.scope.add_module(&name, &members);
        format!("{name} = {body}")
    }

    /// `struct … end`, and what it offers.
    pub(super) fn structure(&mut self) -> (String, Scope) {
        let (outer, count) = (self.scope.clone(), self.random.usize(1..3));
        let items = self.items(count);
        let members = std::mem::replace(&mut self.scope, outer).since(&self.scope);
        (format!("struct\n{items}\nend"), members)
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

    pub(super) fn definition_type(&mut self) -> Type {
        let result = self.ty(2);
        let params = self.several(0, if self.has(Feature::Labels) { 3 } else { 2 }, |it| it.ty(2));
        params.iter().fold(result, |to, from| self.function_type(from, &to))
    }

    pub(super) fn binding(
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
            while let Some((label, from, to)) = result.as_function()
                && (it.chance(70) || (recursive && head == name && it.chance(80)))
            {
                head = format!("{head} {}", it.labelled_parameter(label, from));
                result = to;
            }
            if it.maybe(Feature::Annotations, 20) {
                head = format!("{head} : {}", it.annotation(result));
            }
            format!("{head} = {}", it.expr(result, depth))
        })
    }
}
