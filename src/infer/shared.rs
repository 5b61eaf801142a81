//! Interfaces that are typed once, for all the files of a project.
//!
//! Each file is typed in a copy of one environment that has only read units, and the copy is
//! restored for the next. So a file's certificate does not depend on which files came before it.

use rustc_hash::FxHashSet;

use super::environment::Environment;
use super::modules::units;
use crate::options::Options;
use crate::source::Source;

/// An environment that has read the units which some texts may name. Reading too many or too few
/// costs only time: a file reads for itself what it lacks.
pub(crate) fn read_ahead<'s>(
    options: &Options,
    texts: impl IntoIterator<Item = &'s Source>,
) -> Environment {
    let words: FxHashSet<&str> =
        texts.into_iter().flat_map(|it| capitalised_words(it.text())).collect();
    // dune calls the unit `Lib__Util`, and its users `Util`.
    let is_named = |unit: &&str| {
        words.contains(unit) || unit.rsplit_once("__").is_some_and(|it| words.contains(it.1))
    };
    let library = words.iter().copied().filter(|word| options.units.prelude.text(word).is_some());
    let mut names = Vec::from_iter(options.units.names().filter(is_named).chain(library));
    names.sort_unstable();

    let mut env = Environment::from(options);
    if units::read_prelude(&mut env).is_err() {
        // Each file meets that error for itself.
        return options.into();
    }
    for name in names {
        if env.types.is_half_full() {
            break;
        }
        units::read_named(&mut env, name);
    }
    env.items.clear();
    env.types.flatten();
    env
}

/// Also those in comments and strings.
pub(crate) fn capitalised_words(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    let is_within = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(u8::is_ascii_uppercase)?;
        end = start + bytes[start..].iter().take_while(is_within).count();
        Some(&text[start..end])
    })
}
