//! What a type means under a valuation of the formals.
//!
//! Nothing is substituted: that would have to make new declarations, and a chain of functors
//! would make exponentially many. A type is paired with its environment instead, and is unfolded
//! only as far as its head. Environments are interned, so a recursive type comes back to a
//! [`Closure`] that has been seen.

use std::hash::Hash;

use tycert_schema::{DeclarationId, Id, KindId, RealisationId, ScopeId, Type};

use super::names::{Function, Names, Role};
use crate::kernel::core::context::Context;
use crate::kernel::core::hash::Map;
use crate::kernel::core::rejection::{Result, Violation, count};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::schemes::Kind;
use crate::kernel::core::types::{NODE, Region, Ty};

/// The work of storing an environment or a pair of closures.
pub const STORED: usize = 16 * NODE;

/// A stack of [`Frame`]s.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Valuation(Option<u32>);

/// The valuation in which each formal means itself.
pub const FREE: Valuation = Valuation(None);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Frame {
    /// Its functions stand under the rest of the stack.
    Realised(RealisationId),
    /// A meaning for each formal of the scope.
    Bound(ScopeId, Vec<Meaning>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Name(Named),
    /// For a formal with no parameter.
    Type(Closure),
    /// A function of which nothing is known but what the formal promises.
    Unknown(u32),
}

/// A name under a valuation.
pub type Named = (DeclarationId, Valuation);

/// A list of closures.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Arguments(u32);

/// What the `Bound` variables of a type are, but for those of exact kinds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Given(Arguments),
    Quantifiers(u32),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Environment {
    valuation: Valuation,
    /// A row of [`Closures::binders`].
    variables: Option<u32>,
    /// The number that the enclosing `Poly` was given.
    pub universals: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Closure {
    Written(Ty, Environment),
    Applied(Named, Arguments),
    Unknown(u32),
}

/// What a closure is, once nothing can be unfolded at its root.
pub enum Head<'c> {
    /// With a number if it is a formal whose meaning is unknown.
    Name(Named, Option<u32>, Arguments),
    /// A variable of an exact kind, whose types stand in the environment.
    Exact(Kind<'c>, Environment),
    /// Any other variable: the number of its binder, its index, and its kind.
    Quantified((u32, u32), Option<Kind<'c>>, Environment),
    Unknown(u32),
    Built(Ty, Environment),
}

pub struct Closures<'a, 'c> {
    pub k: &'a mut Kernel<'c>,
    pub names: &'a Names<'a>,
    context: Context,
    /// The realisation whose sealed names may be unfolded.
    sealing: Option<RealisationId>,
    valuations: Interned<(Frame, Valuation)>,
    binders: Interned<(Binder, &'a [Option<KindId>], Valuation)>,
    lists: Interned<Vec<Closure>>,
}

impl<'a, 'c> Closures<'a, 'c> {
    pub fn new(
        k: &'a mut Kernel<'c>,
        names: &'a Names<'a>,
        context: Context,
        sealing: Option<RealisationId>,
    ) -> Self {
        let (valuations, binders, lists) = (Interned::new(), Interned::new(), Interned::new());
        Self { k, names, context, sealing, valuations, binders, lists }
    }

    pub fn push(&mut self, outer: Valuation, frame: Frame) -> Result<Valuation> {
        let size = if let Frame::Bound(_, meanings) = &frame { meanings.len() } else { 0 };
        self.k.types.spend(STORED * (1 + size))?;
        Ok(Valuation(Some(self.valuations.add((frame, outer)))))
    }

    pub fn list(&mut self, closures: Vec<Closure>) -> Result<Arguments> {
        self.k.types.spend(STORED * closures.len())?;
        Ok(Arguments(self.lists.add(closures)))
    }

    pub fn members(&self, Arguments(id): Arguments) -> &[Closure] {
        self.lists.get(id)
    }

    /// The environment of the types under a binder.
    pub fn bind(
        &mut self,
        binder: Binder,
        kinds: &'a [Option<KindId>],
        valuation: Valuation,
    ) -> Result<Environment> {
        self.k.types.spend(STORED + kinds.len())?;
        let variables = Some(self.binders.add((binder, kinds, valuation)));
        Ok(Environment { valuation, variables, universals: 0 })
    }

    /// The closure keeps only the parts of the environment that the type can reach.
    pub fn close(&self, ty: Ty, environment: impl Into<Environment>) -> Closure {
        let Environment { valuation, variables, universals } = environment.into();
        if let (Type::Bound(n), Some(id)) = (self.k.types.node(ty), variables)
            && let (Binder::Given(arguments), ..) = *self.binders.get(id)
            && let Some(&argument) = self.members(arguments).get(*n as usize)
        {
            return argument;
        }
        let ceilings = self.k.types.ceilings(ty);
        let environment = Environment {
            valuation: valuation.within(ceilings.region),
            variables: variables.filter(|_| ceilings.bound != 0),
            universals: if ceilings.universal != 0 { universals } else { 0 },
        };
        Closure::Written(ty, environment)
    }

    pub fn head(&mut self, mut closure: Closure) -> Result<Head<'c>> {
        // The sealed names that have led straight to each other.
        let mut unfolded = Vec::new();
        loop {
            self.k.types.spend(NODE + unfolded.len())?;
            let ((id, valuation), arguments) = match closure {
                Closure::Unknown(n) => return Ok(Head::Unknown(n)),
                Closure::Applied(named, arguments) => (named, arguments),
                Closure::Written(ty, environment) => match self.k.types.node(ty) {
                    Type::Declared(id, parts) => {
                        let parts = parts.iter().map(|&part| self.close(Ty(part), environment));
                        ((*id, environment.valuation), self.list(parts.collect())?)
                    }
                    _ => return self.unnamed(ty, environment),
                },
            };
            let named = (id, valuation.within(self.k.types.names[id.index()].region));
            closure = match self.names[id].role {
                Role::Instance(it) => Closure::Applied(
                    (it.of, self.push(named.1, Frame::Realised(it.at))?),
                    arguments,
                ),
                Role::Formal(scope, n) => {
                    unfolded.clear();
                    match self.formal(named, (scope, n), arguments)? {
                        Ok(meaning) => meaning,
                        Err(unknown) => return Ok(Head::Name(named, unknown, arguments)),
                    }
                }
                Role::Sealed(row) if Some(row) == self.sealing && !ends_cycle(&unfolded, id) => {
                    let function = &self.names.realisations[row.index()].of[&id];
                    match self.k.types.node(function.body) {
                        Type::Bound(_) => unfolded.clear(),
                        _ => unfolded.push(id),
                    }
                    self.call(named, arguments, function, named.1)?
                }
                _ => return Ok(Head::Name(named, None, arguments)),
            };
        }
    }

    fn unnamed(&self, ty: Ty, environment: Environment) -> Result<Head<'c>> {
        Ok(match (self.k.types.node(ty), environment.variables.map(|id| *self.binders.get(id))) {
            (&Type::Bound(n), Some((binder, kinds, valuation))) => {
                let kind =
                    kinds[n as usize].map(|id| self.k.tables.schemes.kinds[id.index()].clone());
                let of_kind = Environment { valuation, universals: 0, ..environment };
                match (kind, binder) {
                    (Some(kind), _) if kind.is_exact => Head::Exact(kind, of_kind),
                    (kind, Binder::Quantifiers(number)) => {
                        Head::Quantified((number, n), kind, of_kind)
                    }
                    _ => return Err(Violation::InexactKind),
                }
            }
            (&Type::Universal(n), _) => {
                Head::Quantified((environment.universals, n), None, environment)
            }
            (&Type::Free(atom), _) => match self.k.environments.kind(self.context, atom) {
                Some(kind) if kind.is_exact => Head::Exact(kind.clone(), Environment::default()),
                _ => Head::Built(ty, environment),
            },
            _ => Head::Built(ty, environment),
        })
    }

    /// What a formal means at these arguments; or else its number if it is unknown, and none if
    /// it is free.
    fn formal(
        &mut self,
        named @ (id, mut rest): Named,
        (binder, n): (ScopeId, usize),
        arguments: Arguments,
    ) -> Result<std::result::Result<Closure, Option<u32>>> {
        let names = self.names;
        while let Valuation(Some(top)) = rest {
            self.k.types.spend(1)?;
            let (frame, outer) = self.valuations.get(top);
            rest = *outer;
            match frame {
                Frame::Realised(row) => {
                    if let Some(function) = names.realisations[row.index()].of.get(&id) {
                        return self.call(named, arguments, function, rest).map(Ok);
                    }
                }
                Frame::Bound(scope, meanings) if *scope == binder => {
                    return Ok(match meanings[n] {
                        Meaning::Unknown(number) => Err(Some(number)),
                        Meaning::Type(closure) => Ok(closure),
                        Meaning::Name((other, outer)) => {
                            let valuation = self.pass(named, &names[other].between, outer)?;
                            Ok(Closure::Applied((other, valuation), arguments))
                        }
                    });
                }
                Frame::Bound(..) => {}
            }
        }
        Ok(Err(None))
    }

    /// The body of the function for a name, where the function itself stands under `outer`.
    fn call(
        &mut self,
        named: Named,
        arguments: Arguments,
        function: &'a Function,
        outer: Valuation,
    ) -> Result<Closure> {
        let valuation = self.pass(named, function.under, outer.within(function.ceilings.region))?;
        let environment = self.bind(Binder::Given(arguments), &function.kinds, valuation)?;
        Ok(self.close(function.body, environment))
    }

    /// Binds the formals of `under` to those that a family takes, as they are where it stands.
    fn pass(
        &mut self,
        (id, here): Named,
        under: &[ScopeId],
        outer: Valuation,
    ) -> Result<Valuation> {
        let (scopes, between) = (&self.names.scopes, &self.names[id].between);
        count("scopes of a family", between.len(), under.len())?;
        between.iter().zip(under).try_fold(outer, |outer, (&given, &taking)| {
            count("formals", scopes.formals(given).len(), scopes.formals(taking).len())?;
            let meanings = scopes.formals(given).iter().map(|&it| Meaning::Name((it, here)));
            self.push(outer, Frame::Bound(taking, meanings.collect()))
        })
    }
}

/// Recursive modules may define names by each other alone. All of such a cycle stop at its least.
fn ends_cycle(unfolded: &[DeclarationId], id: DeclarationId) -> bool {
    unfolded.iter().rev().find(|&&earlier| earlier <= id) == Some(&id)
}

impl Valuation {
    /// What may stand anywhere depends on no formal.
    fn within(self, region: Region) -> Self {
        if region == Region::default() { FREE } else { self }
    }
}

impl From<Valuation> for Environment {
    fn from(valuation: Valuation) -> Self {
        Self { valuation, ..Self::default() }
    }
}

struct Interned<T> {
    rows: Vec<T>,
    numbers: Map<T, u32>,
}

impl<T: Clone + Eq + Hash> Interned<T> {
    fn new() -> Self {
        Self { rows: Vec::new(), numbers: Map::default() }
    }

    fn add(&mut self, row: T) -> u32 {
        *self.numbers.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() as u32 - 1
        })
    }

    fn get(&self, number: u32) -> &T {
        &self.rows[number as usize]
    }
}
