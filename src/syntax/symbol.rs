//! Interned names. One [`Interner`] serves all the files of a run, so equal names are equal symbols.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// A name. Its order is that of first appearance, not the alphabet's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(u32);

impl Symbol {
    /// Symbols are numbered densely from zero, so they can index a vector.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

macro_rules! known_symbols {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name,)* }

        impl Symbol {
            $(pub const $name: Self = Self(Known::$name as u32);)*
        }

        const KNOWN: &[&str] = &[$($text,)*];
    };
}

known_symbols! {
    UNIT = "()",
    NIL = "[]",
    CONS = "::",
    TRUE = "true",
    FALSE = "false",
    WILDCARD = "_",
    STDLIB = "Stdlib",
    FORMAT6 = "format6",
    OPENED = "(an opened module)",
}

/// The table of names: `interner[symbol]` is the text.
#[derive(Debug)]
pub(crate) struct Interner {
    symbols: FxHashMap<Arc<str>, Symbol>,
    texts: Vec<Arc<str>>,
}

impl Default for Interner {
    fn default() -> Self {
        let mut interner = Self { symbols: FxHashMap::default(), texts: Vec::new() };
        for text in KNOWN {
            interner.intern(text);
        }
        interner
    }
}

impl Interner {
    /// The symbol whose [`Symbol::index`] this is.
    pub fn nth(&self, index: usize) -> Symbol {
        self.symbols[&self.texts[index]]
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    /// Makes it a copy of `original`, which it extends or is a beginning of.
    pub fn restore(&mut self, original: &Self) {
        let common = self.texts.len().min(original.texts.len());
        self.texts.drain(common..).for_each(|text| _ = self.symbols.remove(&text));
        original.texts[common..].iter().for_each(|text| _ = self.intern(text));
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(symbol) = self.get(text) {
            return symbol;
        }
        let symbol = Symbol(self.texts.len() as u32);
        let text: Arc<str> = text.into();
        self.texts.push(text.clone());
        self.symbols.insert(text, symbol);
        symbol
    }
}

impl Index<Symbol> for Interner {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }
}

/// The sorts of name, which do not hide each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Value,
    Type,
    Constructor,
    Field,
    Module,
    ModuleType,
}

impl Namespace {
    /// What a message calls its names.
    pub fn word(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Type => "type",
            Self::Constructor => "constructor",
            Self::Field => "field",
            Self::Module => "module",
            Self::ModuleType => "module type",
        }
    }
}
