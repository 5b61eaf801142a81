//! A whole certificate: its tables, its initial context, and its items in order.

use tycert_schema::*;

use super::Kernel;
use super::cases::Typed;
use crate::kernel::context::Context;
use crate::kernel::declarations::Reader;
use crate::kernel::rejection::{Place, Result, Violation, count, distinct, row};

impl<'c> Kernel<'c> {
    pub fn certificate(&mut self) -> Result {
        self.tables()?;
        let mut context = self.initial_context()?;
        for (n, item) in self.certificate.items.iter().enumerate() {
            self.place = Place::Item(n);
            context = self.item(context, item)?;
        }
        let unused = (self.steps.unused().map(Place::Step))
            .or(self.pattern_steps.unused().map(Place::PatternStep))
            .or(self.subtyping_steps.unused().map(Place::SubtypingStep));
        unused.map_or(Ok(()), |place| {
            self.place = place;
            Err(Violation::Unused)
        })
    }

    /// Reads each row of a table in order.
    fn each<T>(
        &mut self,
        table: &'static str,
        rows: &'c [T],
        mut read: impl FnMut(&mut Self, &'c T) -> Result,
    ) -> Result {
        rows.iter().enumerate().try_for_each(|(n, row)| {
            self.place = Place::Row(table, n);
            read(self, row)
        })
    }

    fn reader(&mut self) -> Reader<'_, 'c> {
        Reader { certificate: self.certificate, types: &mut self.types, schemes: &self.schemes }
    }

    fn tables(&mut self) -> Result {
        let c = self.certificate;
        // A label is its index, so two with one name would print as the same label.
        self.place = Place::Row("labels", 0);
        distinct("labels", c.labels.rows().iter())?;
        self.each("types", c.types.rows(), |k, ty| k.types.read(c, ty))?;
        self.each("kinds", c.kinds.rows(), |k, kind| k.schemes.read_kind(c, &k.types, kind))?;
        self.each("schemes", c.schemes.rows(), |k, s| k.schemes.read_scheme(c, &k.types, s))?;

        let mut declarations = Vec::new();
        self.each("declarations", c.declarations.rows(), |k, declaration| {
            k.reader().declaration(declaration).map(|contents| declarations.push(contents))
        })?;
        self.variances = self.reader().variances(&declarations)?;
        self.declarations = declarations;
        self.each("exceptions", c.exceptions.rows(), |k, Exception { constructor, .. }| {
            k.reader().constructor(0, constructor).map(|contents| k.exceptions.push(contents))
        })?;

        self.each("forms", c.forms.rows(), |k, form| k.syntax.read_form(c, &mut k.types, form))?;
        self.each("patterns", c.patterns.rows(), |k, pattern| k.syntax.read_pattern(c, pattern))?;
        self.each("terms", c.terms.rows(), |k, term| k.syntax.read_term(c, term))
    }

    /// The kinds of the free variables, and the assumptions.
    fn initial_context(&mut self) -> Result<Context> {
        let c = self.certificate;
        let (mut kinds, mut mentioned) = (Vec::new(), 0);
        self.each("kinding", &c.kinding, |k, &(_, id)| {
            row("kinds", c.kinds.rows(), id)?;
            let ceilings = k.schemes.kind(id)?.ceilings;
            ceilings.closed_under(0)?;
            mentioned = ceilings.atoms.max(mentioned);
            k.schemes.open_kind(&mut k.types, Some(id), &[]).map(|kind| kinds.push(kind))
        })?;
        let atoms = Fresh { avoid: 0, atoms: c.kinding.iter().map(|&(atom, _)| atom).collect() };
        let mut context = self.environments.introduce(Context::default(), &atoms, kinds)?;
        context = context.avoiding(mentioned);

        self.each("assumptions", c.assumptions.rows(), |k, assumption| {
            k.scheme(assumption.scheme)
                .map(|scheme| context = k.environments.define(context, scheme))
        })?;
        Ok(context)
    }

    /// An item is a `let` or a `match` whose body is the rest of the program. Its variables
    /// are defined only once its derivation is checked.
    fn item(&mut self, context: Context, item: &'c Item) -> Result<Context> {
        let scheme = self.claim(context, &item.claim, item.root, item.term)?;
        let defined = match &item.binder {
            Binder::Nothing => Vec::new(),
            Binder::Name(_) => vec![scheme],
            Binder::Pattern(destructuring) => {
                let Destructuring { names, pattern, kinding, arguments, root, types } =
                    &**destructuring;
                count("names", types.len(), names.len())?;
                let typed = [Typed { pattern: *pattern, root: *root, types }];
                self.patterns(context, scheme, kinding.as_ref(), arguments, typed.into_iter())?
            }
            _ => return Err(Violation::WrongCalculus("item")),
        };
        self.clear_agenda()?;
        self.environments.keep_only(context);
        Ok(defined.into_iter().fold(context, |context, x| self.environments.define(context, x)))
    }
}
