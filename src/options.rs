//! How a source is to be read, and what it may take for granted.

use tycert_schema::Calculus;

use crate::prelude::Prelude;
use crate::source::Source;
use crate::units::Units;

/// The options of [`infer`](crate::infer). The default is an `.ml` file in the calculus `ocaml`.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) calculus: Calculus,
    pub(crate) expression: bool,
    pub(crate) interfaces: Vec<Source>,
    pub(crate) typings: Vec<Source>,
    pub(crate) subtypes: Vec<String>,
    pub(crate) units: Units,
    /// The `.mli` that seals the source.
    pub(crate) seal: Option<Source>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            calculus: Calculus::Ocaml,
            expression: false,
            interfaces: Vec::new(),
            typings: Vec::new(),
            subtypes: Vec::new(),
            units: Units::default(),
            seal: None,
        }
    }
}

impl Options {
    /// Sets the language in which the program is typed.
    #[must_use]
    pub fn calculus(mut self, calculus: Calculus) -> Self {
        self.calculus = calculus;
        self
    }

    /// Sets whether the source is a lone expression, and not a sequence of items.
    #[must_use]
    pub fn expression(mut self, expression: bool) -> Self {
        self.expression = expression;
        self
    }

    /// Adds an `.mli` file. One named `util.mli` supplies the module `Util`, and also its names
    /// unqualified. Each interface may use those added before it.
    #[must_use]
    pub fn env(mut self, interface: Source) -> Self {
        self.interfaces.push(interface);
        self
    }

    /// Gives the source its `.mli` file, which it must match and which seals it.
    #[must_use]
    pub fn interface(mut self, interface: Source) -> Self {
        self.seal = Some(interface);
        self
    }

    /// Adds a folder in which the module `Util` is `util.mli`, or else `util.ml`. The folder is
    /// listed now, and a file is read when the program first needs it.
    pub fn include(mut self, folder: &std::path::Path) -> std::io::Result<Self> {
        self.units.search(folder).map(|()| self)
    }

    /// Takes the standard library from the `.mli` files of an installed OCaml, in the folder that
    /// `ocamlc -where` prints. The default is that of 4.13, which is built in.
    pub fn stdlib(mut self, folder: &std::path::Path) -> std::io::Result<Self> {
        self.units.prelude = Prelude::installed(folder).map_err(std::io::Error::other)?;
        Ok(self)
    }

    /// Opens a module in the source, and in the units that it imports.
    #[must_use]
    pub fn open(mut self, module: &str) -> Self {
        self.units.open(module);
        self
    }

    /// Adds a typing `x : TYPE`, in which `'a` is quantified and `'_a` is free.
    #[must_use]
    pub fn assume(mut self, typing: Source) -> Self {
        self.typings.push(typing);
        self
    }

    /// Adds an inequality of base types, such as `int <= float`, for the calculus `hmx`.
    #[must_use]
    pub fn subtype(mut self, inequality: &str) -> Self {
        self.subtypes.push(inequality.into());
        self
    }
}
