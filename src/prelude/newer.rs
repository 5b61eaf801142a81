//! What OCaml's library has gained from 4.13 to 5.3, so that an unbound name can be explained.

/// On each line a version, a module, and values that it has there: none if all of it is new.
const ADDITIONS: &str = include_str!("newer.txt");

/// A version of OCaml that has the module, or its `value`, where 4.13 has not.
pub(crate) fn version_with(module: &str, value: Option<&str>) -> Option<&'static str> {
    let module = module.strip_prefix("Stdlib.").unwrap_or(module);
    ADDITIONS.lines().find_map(|line| {
        let mut words = line.split(' ').peekable();
        let (version, listed) = (words.next()?, words.next()?);
        let has = words.peek().is_none() || words.any(|word| Some(word) == value);
        (listed == module && has).then_some(version)
    })
}
