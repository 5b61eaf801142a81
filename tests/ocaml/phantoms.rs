//! Rewrites a generated program into one that must have the same answer: each argument that an
//! abbreviation drops becomes `unit`.
//!
//! OCaml loses track of a variable that it drops with such an argument. It may then refuse a
//! definition as irregular or less general, or give one variable two names. This relies on the
//! generator's layout: a name for one type only, and its arguments in parentheses.

use std::ops::Range;

use crate::compare::words;

/// `(arguments) name`, in a definition or in a type.
struct Application<'p> {
    arguments: Vec<Range<usize>>,
    name: &'p str,
    /// The rest of the line, if it is being declared.
    declared: Option<&'p str>,
}

pub fn without_dropped_arguments(program: &str) -> String {
    let mut program = program.to_owned();
    while let Some(argument) = dropped_argument(&program) {
        program.replace_range(argument, "unit");
    }
    program
}

fn dropped_argument(program: &str) -> Option<Range<usize>> {
    let (all, text) = (applications(program), |range: &Range<usize>| program[range.clone()].trim());
    all.iter().find_map(|definition| {
        let body = definition.declared?.strip_prefix(" = ")?.split(" and ").next()?;
        if body.starts_with(|c: char| c == '{' || c.is_uppercase()) || body.starts_with("private") {
            return None;
        }
        let is_used =
            |n| words(body).contains(&text(&definition.arguments[n]).trim_matches(['+', '-']));
        let uses = all.iter().filter(|it| it.name == definition.name && it.declared.is_none());
        let mut arguments = uses.flat_map(|it| (0..definition.arguments.len()).zip(&it.arguments));
        arguments.find(|&(n, it)| !is_used(n) && text(it) != "unit").map(|(_, it)| it.clone())
    })
}

fn applications(program: &str) -> Vec<Application<'_>> {
    // Each open bracket has its place, and that of each comma directly in it.
    let (mut open, mut found) = (Vec::<Vec<usize>>::new(), Vec::new());
    for (at, character) in program.char_indices() {
        match character {
            '(' | '[' | '{' => open.push(vec![at]),
            ',' => open.last_mut().into_iter().for_each(|marks| marks.push(at)),
            ')' | ']' | '}' => {
                let marks = [open.pop().unwrap_or_default(), vec![at]].concat();
                let Some(rest) = program[at..].strip_prefix(") ") else { continue };
                let end =
                    rest.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(rest.len());
                let before = words(&program[marks[0].saturating_sub(8)..marks[0]]);
                let is_declared = matches!(before.last(), Some(&("type" | "nonrec" | "and")));
                found.push(Application {
                    arguments: marks.windows(2).map(|pair| pair[0] + 1..pair[1]).collect(),
                    name: rest[..end].rsplit('.').next().unwrap_or_default(),
                    declared: is_declared.then(|| rest[end..].lines().next().unwrap_or_default()),
                });
            }
            _ => {}
        }
    }
    found
}

#[test]
fn only_dropped_arguments_are_replaced() {
    let types = "type ('a, +'b) t1 = (('b) list) and ('a) t2 = A and ('a) t3";
    let program = |first| format!("{types} = (({first}, ((char) t2)) M.t1)\n");
    assert_eq!(without_dropped_arguments(&program("('a * int)")), program("unit"));
}
