//! The items of a signature.

use rustc_hash::FxHashSet;

use super::Printer;
use super::layout::Breaks::{All, Structural};
use super::types::Precedence;
use crate::infer::environment::scope::{Member, ModuleId, Place, Specification, ValueId};
use crate::infer::types::Ty;
use crate::infer::types::declarations::{Contents, Decl, DeclId, Definition, Parameter};
use crate::stack::deep;
use crate::syntax::Symbol;

/// One line of a signature, or one module.
#[derive(Clone, Copy)]
enum Line<'a> {
    Other(&'a Specification),
    /// A type, after its keyword. It is `included` from another module, or not.
    Type {
        keyword: &'static str,
        id: DeclId,
        included: bool,
    },
}

impl<'a> Printer<'a> {
    pub(super) fn file(&mut self, module: ModuleId, out: &mut String) {
        self.lines(module, |this, line| {
            this.paths.namesakes.clear();
            this.line(line);
            if !this.paths.namesakes.is_empty() {
                // A name that turned out to be ambiguous gets its number everywhere.
                this.layout.clear();
                this.line(line);
            }
            this.layout.flush(out, false);
            out.push('\n');
        });
    }

    /// Prints what a module specifies, and no later item hides.
    fn lines(&mut self, module: ModuleId, mut print: impl FnMut(&mut Self, Line<'a>)) {
        let (env, mut later) = (self.env, FxHashSet::default());
        let is_shown = |it: &&Specification| {
            it.names(&env.declarations)
                .into_iter()
                .fold(false, |any, name| later.insert(name) | any)
        };
        let shown: Vec<&Specification> =
            env.module(module).signature.iter().rev().filter(is_shown).collect();
        for specification in shown.into_iter().rev() {
            let Specification::Types { recursive, ref decls, included } = *specification else {
                print(self, Line::Other(specification));
                if let Specification::Module(name, id) | Specification::Alias(name, id) =
                    *specification
                {
                    self.paths.visible.bind(name, Member::Module(id));
                }
                continue;
            };
            let declare = |this: &mut Self| {
                decls.iter().for_each(|&id| {
                    this.paths.visible.bind(env.declarations[id].name, Member::Type(id))
                });
            };
            self.paths
                .included
                .extend(decls.iter().filter(|_| included).map(|&id| Member::Type(id)));
            if recursive {
                declare(self);
            }
            for (n, &id) in decls.iter().enumerate() {
                let keyword = if n > 0 {
                    "and"
                } else if recursive {
                    "type"
                } else {
                    "type nonrec"
                };
                print(self, Line::Type { keyword, id, included });
            }
            if !recursive {
                declare(self);
            }
        }
    }

    fn line(&mut self, line: Line<'a>) {
        let env = self.env;
        self.layout.open(Structural, 2);
        match line {
            Line::Type { keyword, id, included } => self.declaration(keyword, id, included),
            Line::Other(&Specification::Value(name, id)) => self.value(name, id),
            Line::Other(&Specification::Exception(name, n)) => {
                let contents = env.declarations.exceptions[n as usize].constructor.contents;
                self.start(&self.written_in(contents));
                self.layout.text("exception ");
                self.constructor(name, contents);
            }
            Line::Other(&Specification::Alias(name, id)) => {
                let (module, member) = (env.module(id), Member::Module(id));
                let path =
                    module.name.map(|own| self.paths.of(module.parent.unwrap_or(id), own, member));
                self.layout.text("module ").text(&env.names[name]).text(" =").space();
                self.layout.text(path.as_deref().unwrap_or("Stdlib"));
            }
            Line::Other(&Specification::Module(name, id)) => deep(|| self.module(name, id)),
            Line::Other(Specification::Types { .. }) => {}
        }
        self.layout.close();
    }

    fn module(&mut self, name: Symbol, id: ModuleId) {
        self.layout
            .text("module ")
            .text(&self.env.names[name])
            .text(" :")
            .space()
            .open(All, 2)
            .text("sig");
        let before = self.paths.visible.len();
        self.paths.enter(id);
        self.lines(id, |this, line| {
            this.layout.space();
            this.line(line);
        });
        self.paths.leave();
        self.paths.visible.truncate(before);
        self.layout.space_at(-2).text("end").close();
    }

    fn value(&mut self, name: Symbol, id: ValueId) {
        let (value, name) = (self.env.value(id), &self.env.names[name]);
        let external = match &value.place {
            Place::Assumed(assumed) if !assumed.primitives.is_empty() => Some(assumed),
            _ => None,
        };
        self.layout.text(if external.is_some() { "external " } else { "val " });
        if is_operator(name) {
            self.layout.text("( ").text(name).text(" )");
        } else {
            self.layout.text(name);
        }
        self.layout.text(" :").space();
        self.start(&[value.scheme.body]);
        self.ty(value.scheme.body);
        let Some(external) = external else { return };
        for (n, primitive) in external.primitives.iter().enumerate() {
            self.layout.space().text(if n == 0 { "= \"" } else { "\"" }).text(primitive).text("\"");
        }
        for attribute in &external.representation {
            self.layout.space().text("[@@").text(attribute.name()).text("]");
        }
    }

    /// The types of a constructor's arguments or of its inline record.
    fn written_in(&self, contents: Contents) -> Vec<Ty> {
        let contents = self
            .env
            .inline_record(contents)
            .map_or(contents, |it| self.env.declarations.record(it));
        self.env.types[contents.types].to_vec()
    }

    fn declaration(&mut self, keyword: &str, id: DeclId, included: bool) {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let (parameters, mut written) = (decl.variables(), decl.variables());
        written.extend(decl.manifest.map(|manifest| types[manifest.types][0]));
        written.extend(decl.constructors().iter().flat_map(|it| self.written_in(it.contents)));
        if let Definition::Record(_, contents) = decl.definition {
            written.extend(&types[contents.types]);
        }
        self.start(&written);
        self.layout.open(All, 2).text(keyword).text(" ");
        self.defined(decl, included);

        // What is included is the same type under another name.
        let reexports = included && !decl.is_abbreviation();
        let is_abstract = matches!(decl.definition, Definition::Abstract);
        let private = if decl.private && !(reexports && is_abstract) { " private" } else { "" };
        if reexports || decl.manifest.is_some() {
            self.layout.text(" =").text(if is_abstract { private } else { "" });
            self.layout.space_at(if is_abstract { 2 } else { 0 });
            match decl.manifest {
                Some(manifest) if !reexports => self.ty(types[manifest.types][0]),
                _ => {
                    let included = std::mem::take(&mut self.paths.included);
                    self.applied(id, &parameters);
                    self.paths.included = included;
                }
            }
        }
        match &decl.definition {
            Definition::Abstract => {}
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
        for attribute in &decl.representation {
            self.layout.text(" [@@").text(attribute.name()).text("]");
        }
    }

    /// `('a, 'b) t`. A variance is shown where no definition implies it.
    fn defined(&mut self, decl: &Decl, included: bool) {
        let is_abstract = matches!(decl.definition, Definition::Abstract);
        let is_opaque = is_abstract && decl.manifest.is_none() && !included;
        let marked = is_opaque || decl.private && !(included && is_abstract);
        let several = decl.parameters.len() > 1;
        self.layout.open(Structural, 0).text(if several { "(" } else { "" }).open(Structural, 0);
        for (n, &Parameter { written, variable, variance, .. }) in
            decl.parameters.iter().enumerate()
        {
            if n > 0 {
                self.layout.text(",").space();
            }
            let mark = match (variance.covariant, variance.contravariant) {
                (_, false) if marked => "+",
                (false, _) if marked => "-",
                _ => "",
            };
            self.layout.text(mark).text(if is_opaque && written.injective { "!" } else { "" });
            match written.name {
                Some(_) => self.ty(variable),
                None if included => self.ty(variable),
                None => _ = self.layout.text("_"),
            }
        }
        self.layout.text(if several { ")" } else { "" }).close();
        if !decl.parameters.is_empty() {
            self.layout.space();
        }
        self.layout.text(&self.env.names[decl.name]).close();
    }

    fn constructor(&mut self, name: Symbol, contents: Contents) {
        let name = if name == Symbol::CONS { "(::)" } else { &self.env.names[name] };
        if contents.types.is_empty() {
            self.layout.text(name);
            return;
        }
        self.layout.open(Structural, 2).text(name).text(" of").space();
        match self.env.inline_record(contents) {
            Some(inline) => self.record(&self.env.declarations[inline]),
            None => self.separated(Precedence::Simple, " *", &self.env.types[contents.types]),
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
            self.ty(ty);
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
