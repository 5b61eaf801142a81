//! What the printing of types and terms needs: the names in scope, and the limits.
//!
//! Coq reads trees where a certificate holds graphs, so every node that is printed is counted.

use rustc_hash::FxHashSet;
use tycert_schema::{Certificate, TermAtom, TypeAtom};

use super::{ExportError, Result, layout, names};
use crate::stack::deep;

/// The nodes of types, terms and derivations in one file. A type's tree can be doubly
/// exponential in its graph, and Coq would need many minutes for more than this.
const MAX_NODES: usize = 1_000_000;

/// The nesting of a derivation with its types. Each of Coq's goals holds a whole term and
/// context, so its time grows faster than the square of this.
const MAX_DEPTH: usize = 1_000;

/// The length of a list or a string, and so the size of a number. Coq builds these from one
/// constructor inside another, and reads them by recursion.
const MAX_LENGTH: usize = 2_000;

pub(super) struct Printer<'c> {
    pub certificate: &'c Certificate,
    /// The identifiers of the assumptions and of the variables of the items so far, by atom.
    globals: Vec<String>,
    /// The type atoms that the proof has introduced. Any other atom is printed as its number.
    pub quantified: FxHashSet<TypeAtom>,
    nodes: usize,
    depth: usize,
}

impl<'c> Printer<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        let quantified = FxHashSet::default();
        Self { certificate, globals: Vec::new(), quantified, nodes: 0, depth: 0 }
    }

    /// Gives the next atom to a top-level variable.
    pub fn define(&mut self, name: &str) -> Result<TermAtom> {
        fits("assumed and defined variables", self.globals.len() + 1)?;
        let atom = TermAtom(self.globals.len() as u32);
        self.globals.push(names::global(atom, name));
        Ok(atom)
    }

    pub fn global(&self, atom: TermAtom) -> &str {
        &self.globals[atom.0 as usize]
    }

    /// Counts nodes against the limit.
    pub fn spend(&mut self, nodes: usize) -> Result<()> {
        self.nodes += nodes;
        if self.nodes > MAX_NODES {
            return Err(limit(format!("have more than {MAX_NODES} nodes")));
        }
        Ok(())
    }

    /// Prints one node, a level below the present one.
    pub fn node<T>(&mut self, print: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1)?;
        if self.depth == MAX_DEPTH {
            return Err(limit(format!("nest more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let printed = deep(|| print(self));
        self.depth -= 1;
        printed
    }

    pub fn list<T>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Result<String>,
    ) -> Result<String> {
        let printed: Result<Vec<_>> = elements.into_iter().map(|each| print(self, each)).collect();
        let printed = printed?;
        fits("elements in a list", printed.len())?;
        self.spend(printed.len())?;
        Ok(layout::list(printed))
    }
}

/// Holds a number of things against [`MAX_LENGTH`].
pub(super) fn fits(things: &str, count: usize) -> Result<()> {
    if count > MAX_LENGTH {
        return Err(limit(format!("have more than {MAX_LENGTH} {things}")));
    }
    Ok(())
}

fn limit(excess: String) -> ExportError {
    ExportError::Limit(format!("the export to Coq would {excess}"))
}
