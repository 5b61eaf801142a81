//! Sealed modules, functors, and their applications.

use super::scope::{Scope, Value};
use super::signatures::{Signature, Spec};
use super::types::{Realisation, Type, applied, arrow, base, stem};
use super::{Feature, Generator};

#[derive(Clone)]
pub struct Functor {
    pub name: String,
    /// None if it is generative.
    pub parameter: Option<Signature>,
    pub result: Scope,
}

impl Functor {
    pub fn realised(&self, realisation: &Realisation) -> Self {
        Self {
            name: self.name.clone(),
            parameter: self.parameter.as_ref().map(|it| it.realised(realisation)),
            result: self.result.realised(realisation),
        }
    }
}

impl Generator {
    /// An item or a few of the module language, unless the one drawn is not available.
    pub(super) fn module_item(&mut self) -> Option<String> {
        let (signatures, functors) = (self.has(Feature::Signatures), self.has(Feature::Functors));
        Some(match self.random.u32(..20) {
            0..3 if signatures => {
                let ((text, signature), name) = (self.module_type(), self.fresh("S"));
                self.scope.signatures.push((name.clone(), signature));
                format!("module type {name} = {text}")
            }
            3..8 if signatures => self.sealed(),
            8 if signatures => self.with_module(),
            9 if signatures => {
                let (module, name) =
                    (self.random.choice(&self.scope.modules)?.clone(), self.fresh("N"));
                let signature = match self.chance(50) {
                    true => format!("module type of {module}"),
                    false => format!("module type of struct include {module} end"),
                };
                format!("module {name} : {signature} = {module}")
            }
            10..13 if functors => {
                let (text, functor) = self.functor();
                let applied =
                    if self.chance(70) { self.application(&functor) } else { String::new() };
                self.scope.functors.push(functor);
                format!("{text}\n{applied}")
            }
            13..18 if functors => {
                let functor = self.random.choice(&self.scope.functors)?.clone();
                self.application(&functor)
            }
            18 if functors && signatures => self.higher_order(),
            19 if functors && self.has(Feature::Library) => self.set(),
            _ => return None,
        })
    }

    fn sealed(&mut self) -> String {
        let ((text, signature), name) = (self.module_type(), self.fresh("M"));
        let (body, _) = self.implementation(&signature);
        self.scope.add_module(&name, &signature.members());
        match self.random.u32(..12) {
            0 => format!("module rec {name} : {text} = {body}"),
            1 => {
                let package = self.fresh("S");
                format!(
                    "module type {package} = {text}\nmodule {name} = (val (module {body} : {package}))"
                )
            }
            2 | 3 => {
                let inner = self.fresh("M");
                format!("module {inner} = {body}\nmodule {name} = ({inner} : {text})")
            }
            4 => format!("module {name} = struct include ({body} : {text}) end"),
            _ => format!("module {name} : {text} = {body}"),
        }
    }

    /// A module type in which a submodule is said to be a new module.
    fn with_module(&mut self) -> String {
        let ((inner_text, inner), [known, part, name]) =
            (self.module_type(), ["M", "M", "S"].map(|it| self.fresh(it)));
        let renaming = self.renaming(&inner.members());
        let (body, members) = self.implementation(&inner.realised(&renaming));
        self.scope.add_module(&known, &members);
        let (rest, rest_text) = self.locally(|it| {
            it.scope.add_module(&part, &inner.members());
            let rest = Signature(it.locally(|it| it.specs(0)));
            (rest.clone(), it.written_signature(&rest))
        });
        let (mut signature, removes) = (rest.realised(&renaming), self.chance(35));
        if !removes {
            signature
                .0
                .insert(0, Spec::Module(part.clone(), Signature::default(), Some(known.clone())));
        }
        self.scope.signatures.push((name.clone(), signature));
        let (whole, sign) = (
            format!("module {part} : {inner_text}\ninclude {rest_text}"),
            if removes { ":=" } else { "=" },
        );
        format!(
            "module {known} = {body}\nmodule type {name} = sig {whole} end with module {part} {sign} {known}"
        )
    }

    /// A functor's parameter, which is brought into scope.
    fn functor_parameter(&mut self) -> (String, Signature) {
        let ((text, signature), name) = (self.module_type(), self.fresh("X"));
        self.scope.add_module(&name, &signature.members());
        (format!("({name} : {text})"), signature)
    }

    fn functor(&mut self) -> (String, Functor) {
        let name = self.fresh("F");
        self.locally(|it| {
            let (head, parameter) = match it.chance(10) {
                true => ("()".into(), None),
                false => Some(it.functor_parameter()).map(|(text, it)| (text, Some(it))).unwrap(),
            };
            let (rest, result) = if it.maybe(Feature::Signatures, 50) {
                let (text, signature) = it.module_type();
                let (body, members) = it.implementation(&signature);
                match it.chance(70) {
                    true => (format!(": {text} = {body}"), signature.members()),
                    false => (format!("= {body}"), members),
                }
            } else {
                let (body, members) = it.structure();
                (format!("= {body}"), members)
            };
            (format!("module {name} {head} {rest}"), Functor { name, parameter, result })
        })
    }

    /// A new argument, and a functor applied to it once or twice.
    fn application(&mut self, functor: &Functor) -> String {
        let (mut lines, mut realisation) = (Vec::new(), self.renaming(&functor.result));
        let mut argument = String::new();
        if let Some(parameter) = &functor.parameter {
            let renaming = self.renaming(&parameter.members());
            let (body, members) = self.implementation(&parameter.realised(&renaming));
            if self.chance(15) {
                // Its types have no names, so no later phrase is planned with them.
                return format!("module {} = {}({body})", self.fresh("R"), functor.name);
            }
            argument = self.fresh("A");
            self.scope.add_module(&argument, &members);
            lines.push(format!("module {argument} = {body}"));
            realisation.extend(renaming);
        }
        let result = functor.result.realised(&realisation);
        for _ in 0..self.pick(&[1, 1, 2]) {
            let given = match self.random.choice(&self.scope.modules).cloned() {
                Some(other) if self.slip() => other,
                _ if !argument.is_empty() && self.chance(10) => {
                    format!("struct include {argument} end")
                }
                _ => argument.clone(),
            };
            let (name, applied) = (self.fresh("R"), format!("{}({given})", functor.name));
            lines.push(match self.chance(15) {
                true => format!("module {name} = struct include {applied} end"),
                false => format!("module {name} = {applied}"),
            });
            self.scope.add_module(&name, &result);
        }
        let constant = result.types.iter().find(|it| it.params.is_empty() && !argument.is_empty());
        if let Some(declaration) = constant.filter(|_| self.chance(30)) {
            let path = format!(
                "{}({argument}).{}{}",
                functor.name,
                declaration.qualifier,
                stem(&declaration.name)
            );
            let (name, own) = (self.fresh("f"), self.scope.type_path(&declaration.name));
            lines.push(format!("let {name} (x : {own}) : {path} = x"));
        }
        lines.join("\n")
    }

    /// A functor that takes a functor, and its application to one.
    fn higher_order(&mut self) -> String {
        let [given, taken, taker, result] = ["F", "G", "H", "R"].map(|it| self.fresh(it));
        let (head, parameter, text, signature, body) = self.locally(|it| {
            let ((head, parameter), (text, signature)) = (it.functor_parameter(), it.module_type());
            let (body, _) = it.implementation(&signature);
            (head, parameter, text, signature, body)
        });
        let functor = Functor {
            name: taken.clone(),
            parameter: Some(parameter),
            result: signature.members(),
        };
        let uses = self.locally(|it| [it.application(&functor), it.items(1)].join("\n"));
        format!(
            "module {given} {head} = {body}\n\
             module {taker} ({taken} : functor {head} -> {text}) = struct\n{uses}\nend\n\
             module {result} = {taker}({given})"
        )
    }

    /// `Set.Make`, of which a little is used.
    fn set(&mut self) -> String {
        let (name, key) = (self.fresh("R"), self.fresh("t#"));
        let element = self.locally(|it| {
            it.scope.variables.clear();
            it.ty(1)
        });
        let (set, mut members) = (base(&key), Scope::default());
        members.types.push(super::scope::Declaration::new(key, Vec::new()).into());
        let values: [(&str, Type); 3] = [
            ("empty", set.clone()),
            ("add", arrow(&element, &arrow(&set, &set))),
            ("elements", arrow(&set, &applied("list", &element))),
        ];
        let value = |(name, ty): (&str, Type)| Value { name: name.into(), generic: Vec::new(), ty };
        members.values.extend(values.map(|it| value(it).into()));
        let argument =
            format!("struct type nonrec t = {} let compare = compare end", self.exact(&element));
        self.scope.add_module(&name, &members);
        format!("module {name} = Set.Make({argument})")
    }
}
