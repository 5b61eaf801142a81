//! Telling apart the things that one name means within an item: `t/1`, `t/2`, and so on.
//!
//! As in OCaml, a group of items starts from what the names mean around it, and its end forgets what
//! it added. A name that gets a second meaning is numbered wherever it had the first, earlier places
//! too. So an item in which that happens is printed twice.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::environment::scope::{Member, Namespace};
use crate::syntax::Symbol;

/// A member of `Stdlib` is none. It is qualified instead of numbered.
type Meaning = Option<Member>;

/// The meanings of each name in the order of their use, with the number of its first use.
#[derive(Clone, Default)]
pub(super) struct Meanings(FxHashMap<(Namespace, Symbol), (usize, Vec<Meaning>)>);

#[derive(Default)]
pub(super) struct Namesakes {
    pub meanings: Meanings,
    first_uses: usize,
    /// The first uses of the names that have had a second meaning.
    contested: FxHashSet<usize>,
}

impl Namesakes {
    /// Notes a use of a name, and gives its number if it needs one.
    pub fn note(&mut self, namespace: Namespace, name: Symbol, meaning: Meaning) -> Option<usize> {
        let (first, all) = self.meanings.0.entry((namespace, name)).or_insert_with(|| {
            self.first_uses += 1;
            (self.first_uses, vec![meaning])
        });
        if !all.contains(&meaning) {
            all.push(meaning);
            self.contested.insert(*first);
        }
        let earlier = all.iter().take_while(|&&it| it != meaning).flatten();
        self.contested.contains(first).then(|| 1 + earlier.count())
    }

    /// Goes back to the start of the item, if it has to be printed again.
    pub fn start_again(&mut self) -> bool {
        (self.meanings, self.first_uses) = Default::default();
        !self.contested.is_empty()
    }
}
