//! A seeded generator of small OCaml programs.
//!
//! It picks a type and then writes a phrase of that type, so most programs are well typed; and
//! it seldom annotates, so their principal types are more general than the ones that it picked.
//! Now and then it slips, and uses any variable or type at all. A slip gives an ill-typed
//! program, or a well-typed one that nobody planned. Each program draws on a random subset of
//! the language, so that rare constructs meet each other.

mod declarations;
mod exprs;
mod items;
mod labels;
mod modules;
mod patterns;
mod scope;
mod signatures;
mod structural;
mod types;

use fastrand::Rng;

use scope::Scope;

/// The program numbered `seed`.
pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        features: random.u16(..),
        slips: *random.choice(&[0, 0, 0, 2, 5, 15, 50]).unwrap(),
        scope: Scope::initial(),
        names: 0,
        fuel: 150,
        modules_left: 4,
        random,
    };
    let count = generator.random.usize(1..6);
    generator.items(count) + "\n"
}

#[derive(Clone, Copy)]
enum Feature {
    Declarations,
    Annotations,
    State,
    Exceptions,
    Modules,
    Variants,
    Objects,
    Coercions,
    Library,
    /// Constructors and fields share their names.
    Homonyms,
    /// `'a.` on definitions, fields and methods.
    Quantifiers,
    /// Module types, and sealing.
    Signatures,
    Functors,
    Labels,
}

struct Generator {
    random: Rng,
    /// A bit for each [`Feature`].
    features: u16,
    /// The chance of a slip, in percent.
    slips: u32,
    scope: Scope,
    /// How many fresh names have been made.
    names: u32,
    /// How many more expressions may be written. It ends the values of recursive types.
    fuel: u32,
    /// How many more signatures, sealed modules and functors.
    modules_left: u32,
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features & 1 << feature as u16 != 0
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn maybe(&mut self, feature: Feature, percent: u32) -> bool {
        self.has(feature) && self.chance(percent)
    }

    fn slip(&mut self) -> bool {
        self.chance(self.slips)
    }

    /// A slip of a sort that always makes the program wrong, and so is kept rare.
    fn blunder(&mut self) -> bool {
        self.slip() && self.chance(10)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Between `least` and `most` results of `make`.
    fn several<T>(
        &mut self,
        least: usize,
        most: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.random.usize(least..=most)).map(|_| make(self)).collect()
    }

    /// Between one and `most` of the `names`, in any order.
    fn some_of(&mut self, names: &[&str], most: usize) -> Vec<String> {
        let mut names: Vec<_> = names.iter().map(|&name| name.to_owned()).collect();
        self.random.shuffle(&mut names);
        names.truncate(self.random.usize(1..=most));
        names
    }

    /// Runs `inside`, and forgets the names that it binds.
    fn locally<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let result = inside(self);
        self.scope = outer;
        result
    }
}
