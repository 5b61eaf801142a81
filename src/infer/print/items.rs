//! The values, types and exceptions of a signature.

use tycert_schema::Origin;

use super::Printer;
use super::layout::Breaks::{All, Structural};
use super::types::Precedence;
use super::variables::quote;
use crate::infer::environment::scope::{Member, ValueId};
use crate::infer::types::declarations::{Contents, Decl, DeclId, Definition, Parameter};
use crate::infer::types::{Head, Shape, Ty};
use crate::syntax::Symbol;
use crate::syntax::ast::Attribute;

impl Printer<'_> {
    pub(super) fn value(&mut self, name: Symbol, id: ValueId) {
        let (value, name) = (self.env.value(id), &self.env.names[name]);
        let external = self.env.external(id);
        self.layout.text(if external.is_some() { "external " } else { "val " });
        if is_operator(name) {
            self.layout.text("( ").text(name).text(" )");
        } else {
            self.layout.text(name);
        }
        self.layout.text(" :").space();
        self.start(&[value.scheme.body]);
        let Some(external) = external else { return self.ty(value.scheme.body) };
        let (passing, common) = (&external.representation, external.representation.common_mark());
        match common {
            None if passing.marks.iter().any(Option::is_some) => {
                self.marked(value.scheme.body, &passing.marks)
            }
            _ => self.ty(value.scheme.body),
        }
        for (n, primitive) in external.primitives.iter().enumerate() {
            self.layout.space().text(if n == 0 { "= \"" } else { "\"" }).text(primitive).text("\"");
        }
        for attribute in common.into_iter().chain(passing.noalloc.then_some(Attribute::Noalloc)) {
            self.layout.space().text("[@@").text(attribute.name()).text("]");
        }
    }

    /// The types of a constructor's arguments or of its inline record.
    fn written_in(&self, contents: Contents) -> Vec<Ty> {
        let held = self
            .env
            .inline_record(contents)
            .map_or(contents, |it| self.env.declarations.record(it));
        let result = contents.indexed.then_some(contents.result);
        self.env.types[held.types].iter().copied().chain(result).collect()
    }

    /// An exception, or the constructors of one `type t += …`.
    pub(super) fn exceptions(&mut self, group: &[(Symbol, u32)]) {
        let (env, types) = (self.env, &self.env.types);
        for (position, &(name, n)) in group.iter().enumerate() {
            let exception = &env.declarations.exceptions[n as usize];
            let contents = exception.constructor.contents;
            self.start(&self.written_in(contents));
            let Some(extension) = &exception.extension else {
                self.layout.text("exception ");
                return self.constructor(name, contents);
            };
            let used = types.written_variables(&types[contents.types]);
            let mut names = Vec::new();
            for (&written, &ty) in extension.parameters.iter().zip(types.arguments(contents.result))
            {
                let (written, ty) = (written.map(|it| &env.names[it]), types.resolve(ty));
                written.inspect(|name| self.variables.reserve(name));
                names.push(match written {
                    _ if !contents.indexed && (written.is_some() || used.contains(&ty)) => {
                        self.variables.call(ty, written)
                    }
                    Some(name) => quote(false, name),
                    None => "_".into(),
                });
            }
            if position == 0 {
                let owner = match types.shape(contents.result) {
                    Shape::Compound(Head::Named(id) | Head::Declared(id), _) => id,
                    _ => DeclId::EXN,
                };
                let decl = &env.declarations[owner];
                let path = match decl.origin {
                    Origin::Prelude if owner != DeclId::EXN => {
                        format!("Stdlib.{}", env.qualified(decl.home, decl.name))
                    }
                    _ => self.paths.of(decl.home, decl.name, Member::Type(owner)),
                };
                self.layout.open(All, 2).text("type ");
                self.with_parameters(&names, &path);
                self.layout.text(if exception.private { " += private" } else { " +=" }).space_at(2);
            } else {
                self.layout.space().text("| ");
            }
            self.constructor(name, contents);
        }
        self.layout.close();
    }

    /// `('a, 'b) name`
    fn with_parameters(&mut self, parameters: &[String], name: &str) {
        let several = parameters.len() > 1;
        self.layout.open(Structural, 0).text(if several { "(" } else { "" }).open(Structural, 0);
        for (n, parameter) in parameters.iter().enumerate() {
            if n > 0 {
                self.layout.text(",").space();
            }
            self.layout.text(parameter);
        }
        self.layout.text(if several { ")" } else { "" }).close();
        if !parameters.is_empty() {
            self.layout.space();
        }
        self.layout.text(name).close();
    }

    pub(super) fn declaration(&mut self, keyword: &str, id: DeclId) {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        // The parameters are named first, whatever names the rest has.
        let mut written = decl.variables();
        written.extend(decl.constraint.iter().flat_map(|it| &types[it.types]));
        self.start(&written);
        let used = decl.manifest.map_or(Vec::new(), |it| types.written_variables(&types[it.types]));
        for parameter in &decl.parameters[..decl.arity()] {
            let variable = types.resolve(parameter.variable);
            if decl.constraint.is_some() && parameter.written.name.is_some()
                || used.contains(&variable)
            {
                self.variables.name(self.env, variable);
            }
        }
        written.extend(decl.manifest.map(|manifest| types[manifest.types][0]));
        let mut defining =
            Vec::from_iter(decl.constructors().iter().flat_map(|it| self.written_in(it.contents)));
        if let Definition::Record(_, contents) = decl.definition {
            defining.extend(&types[contents.types]);
        }
        written.extend(&defining);
        self.mark(&written);
        // OCaml meets the constructors before the manifest, which decides which namesake is `t/1`.
        if decl.manifest.is_some() {
            for node in types.written_nodes(&defining) {
                if let Shape::Compound(Head::Declared(it) | Head::Named(it), _) = types.shape(node)
                    && !self.env.abstraction.packages.contains_key(&it)
                {
                    let other = &self.env.declarations[it];
                    self.paths.of(other.home, other.name, Member::Type(it));
                }
            }
        }
        let constraints = self.constraints(decl);
        self.layout.open(All, 2).text(keyword).text(" ");
        self.defined(decl, &constraints);

        let (is_abstract, private) =
            (decl.is_abstract(), if decl.private { " private" } else { "" });
        if let Some(manifest) = decl.manifest {
            self.layout.text(" =").text(if is_abstract { private } else { "" });
            self.layout.space_at(if is_abstract { 2 } else { 0 });
            self.ty(types[manifest.types][0]);
        }
        match &decl.definition {
            Definition::Abstract => {}
            Definition::Extensible => _ = self.layout.text(" =").text(private).text(" .."),
            Definition::Record(..) => {
                self.layout.text(" =").text(private).text(" ");
                self.record(decl);
            }
            Definition::Variant(constructors) => {
                self.layout.text(" =").text(private).space_at(2).text(if constructors.is_empty() {
                    "|"
                } else {
                    ""
                });
                for (n, constructor) in constructors.iter().enumerate() {
                    if n > 0 {
                        self.layout.space().text("| ");
                    }
                    self.constructor(constructor.name, constructor.contents);
                }
            }
        }
        self.layout.close();
        for (variable, ty) in constraints {
            self.layout.space().open(Structural, 2).text("constraint ");
            self.ty(variable);
            self.layout.text(" =").space();
            self.node(Precedence::Alias, ty);
            self.layout.close();
        }
        for attribute in decl.layout.attributes() {
            self.layout.text(" [@@").text(attribute.name()).text("]");
        }
    }

    /// Each parameter that is constrained, and its type, which goes by its name elsewhere.
    fn constraints(&mut self, decl: &Decl) -> Vec<(Ty, Ty)> {
        let (env, types, mut found) = (self.env, &self.env.types, Vec::new());
        let Some(constraint) = decl.constraint else { return found };
        for (parameter, &ty) in decl.parameters.iter().zip(&types[constraint.types]) {
            let (variable, ty) = (types.resolve(parameter.variable), types.resolve(ty));
            if variable == ty && (parameter.implicit || parameter.written.name.is_none()) {
                continue;
            }
            self.variables.name(env, variable);
            if variable != ty {
                found.push((variable, ty));
            }
            if !matches!(types.shape(ty), Shape::Var(_)) {
                // In a copy, the manifest's argument is an equal node, and no longer the same.
                let arguments =
                    decl.manifest.iter().flat_map(|it| types.written_parts(types[it.types][0]));
                let is_copy =
                    |&it: &Ty| types.written_parts(it).next().is_some() && types.equal(it, ty);
                for node in arguments.map(|it| types.resolve(it)).filter(is_copy).chain([ty]) {
                    self.variables.share(variable, node);
                    self.marks.aliased.insert(node);
                    self.marks.defined.insert(node);
                }
            }
        }
        found
    }

    /// `('a, 'b) t`. A variance is shown where no definition implies it.
    fn defined(&mut self, decl: &Decl, constraints: &[(Ty, Ty)]) {
        let (env, types) = (self.env, &self.env.types);
        let is_opaque = decl.manifest.is_none();
        let marked = match decl.definition {
            Definition::Abstract => is_opaque || decl.private,
            Definition::Extensible => is_opaque,
            _ => decl.private || decl.is_indexed(),
        };
        let used = decl.manifest.map_or(Vec::new(), |it| types.written_variables(&types[it.types]));
        let parameter = |&Parameter { written, variable, variance, .. }: &Parameter| {
            let is_constrained = constraints.iter().any(|it| it.0 == types.resolve(variable));
            let marked = marked || is_constrained;
            let mark = match (variance.covariant, variance.contravariant) {
                (_, false) if marked => "+",
                (false, _) if marked => "-",
                _ => "",
            };
            let injective =
                decl.is_abstract() && (is_opaque || decl.row().is_some()) && variance.injective;
            let is_named = written.name.is_some() || is_constrained || used.contains(&variable);
            let name = if is_named { self.variables.name(env, variable) } else { "_".into() };
            [mark, if injective { "!" } else { "" }, &name].concat()
        };
        let parameters: Vec<String> =
            decl.parameters[..decl.arity()].iter().map(parameter).collect();
        self.with_parameters(&parameters, &env.names[decl.name]);
    }

    fn constructor(&mut self, name: Symbol, contents: Contents) {
        let (env, types) = (self.env, &self.env.types);
        let name = if name == Symbol::CONS { "(::)" } else { &env.names[name] };
        if contents.types.is_empty() && !contents.indexed {
            self.layout.text(name);
            return;
        }
        // Its variables are its own, and those of its result are named first.
        let outer = contents.indexed.then(|| self.variables.set_aside());
        for ty in types.written_nodes(&[contents.result]).into_iter().filter(|_| contents.indexed) {
            if matches!(types.shape(ty), Shape::Var(_)) || self.marks.aliased.contains(&ty) {
                self.variables.name(env, ty);
            }
        }
        self.layout.open(Structural, 2).text(name);
        self.layout.text(if contents.indexed { " :" } else { " of" }).space();
        // The result is written last, so it is where a shared type is defined.
        let shared = types.written_nodes(&[contents.result]).into_iter();
        let shared: Vec<Ty> =
            shared.filter(|ty| contents.indexed && self.marks.aliased.contains(ty)).collect();
        self.marks.defined.extend(&shared);
        match env.inline_record(contents) {
            Some(inline) => {
                let (record, ty) = (&env.declarations[inline], types[contents.types][0]);
                for (parameter, &argument) in record.parameters.iter().zip(types.arguments(ty)) {
                    let [own, outer] = [parameter.variable, argument].map(|it| types.resolve(it));
                    if own != outer {
                        self.variables.name(env, outer);
                        self.variables.share(outer, own);
                    }
                }
                self.record(record)
            }
            None => self.separated(Precedence::Simple, " *", &types[contents.types]),
        }
        if let Some(outer) = outer {
            self.marks.defined.retain(|ty| !shared.contains(ty));
            self.layout.text(if contents.types.is_empty() { "" } else { " -> " });
            self.ty_at(Precedence::Simple, contents.result);
            self.variables.take_back(outer);
        }
        self.layout.close();
    }

    fn record(&mut self, decl: &Decl) {
        let Definition::Record(fields, contents) = &decl.definition else { return };
        self.layout.text("{");
        for (field, &ty) in fields.iter().zip(&self.env.types[contents.types]) {
            self.layout.space().open(Structural, 2).text(if field.mutable {
                "mutable "
            } else {
                ""
            });
            self.layout.text(&self.env.names[field.name]).text(" :").space();
            self.poly(&self.env.types[field.universals], ty);
            self.layout.close().text(";");
        }
        self.layout.space_at(-2).text("}");
    }
}

/// Whether a value's name is written between parentheses.
fn is_operator(name: &str) -> bool {
    ["or", "mod", "land", "lor", "lxor", "lsl", "lsr", "asr"].contains(&name)
        || !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_' || letter == '\'')
}
