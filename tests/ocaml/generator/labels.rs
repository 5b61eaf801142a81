//! Labelled and optional parameters and arguments.

use super::types::{Label, Type, applied, arrow};
use super::{Feature, Generator};

impl Generator {
    /// A function's type, with a label now and then.
    pub(super) fn function_type(&mut self, from: &Type, to: &Type) -> Type {
        if !self.maybe(Feature::Labels, 45) {
            return arrow(from, to);
        }
        // An optional parameter is of little use with nothing after it.
        let optional = self.chance(if to.as_function().is_some() { 50 } else { 5 });
        let label = Label { name: self.pick(&["k", "l", "m", "n"]), optional };
        Type::Labelled(label, from.clone().into(), to.clone().into())
    }

    /// A parameter, whose variables it brings into scope.
    pub(super) fn labelled_parameter(&mut self, label: Option<Label>, ty: &Type) -> String {
        let Some(Label { name, optional }) = label.filter(|_| !self.blunder()) else {
            return self.parameter(ty);
        };
        let default = (optional && self.chance(60)).then(|| self.expr(ty, 1));
        let ty = if optional && default.is_none() { applied("option", ty) } else { ty.clone() };
        let sign = if optional { '?' } else { '~' };
        if self.chance(50) {
            let pattern = self.parameter(&ty);
            return match default {
                Some(default) => format!("?{name}:({pattern} = {default})"),
                None => format!("{sign}{name}:({pattern})"),
            };
        }
        self.scope.bind(name, &[], &ty);
        default.map_or(format!("{sign}{name}"), |default| format!("?({name} = {default})"))
    }

    /// Arguments for these parameters. Labelled ones may move, and optional ones be left out.
    pub(super) fn actuals(&mut self, params: &[(Option<Label>, Type)], depth: u32) -> String {
        let unlabelled = params.iter().any(|it| it.0.is_some()) && self.chance(10);
        let mut arguments = Vec::new();
        for (n, (label, ty)) in params.iter().enumerate() {
            let Some(Label { name, optional }) = *label else {
                arguments.push(self.expr(ty, depth));
                continue;
            };
            let is_followed = params[n..].iter().any(|it| it.0.is_none());
            let name = if self.blunder() { "z" } else { name };
            let argument = match optional {
                true if is_followed && (unlabelled || self.chance(50)) => continue,
                true if self.chance(30) => {
                    format!("?{name}:({})", self.expr(&applied("option", ty), depth))
                }
                false if unlabelled => self.expr(ty, depth),
                _ => format!("~{name}:({})", self.expr(ty, depth)),
            };
            let moves = !unlabelled && self.chance(40);
            let place = if moves { self.random.usize(..=arguments.len()) } else { arguments.len() };
            arguments.insert(place, argument);
        }
        arguments.join(" ")
    }

    /// A function that comes of giving another a later argument, or of dropping an optional one.
    pub(super) fn commuted(&mut self, ty: &Type, depth: u32) -> Option<String> {
        let ((label, from, to), other) = (ty.as_function()?, self.useful_type());
        let (name, extra) =
            (self.fresh("f"), Label { name: "p", optional: label.is_none() && self.chance(50) });
        let whole = if extra.optional {
            Type::Labelled(extra, other.clone().into(), ty.clone().into())
        } else {
            let rest = Type::Labelled(extra, other.clone().into(), to.clone().into());
            label.map_or(arrow(from, &rest), |it| {
                Type::Labelled(it, from.clone().into(), rest.into())
            })
        };
        let function = self.introduction(&whole, depth);
        let usage = match extra.optional {
            true => format!("((fun (g : {}) -> g) {name})", self.annotation(ty)),
            false => format!("({name} ~p:({}))", self.expr(&other, depth)),
        };
        Some(format!("(let {name} = {function} in {usage})"))
    }
}
