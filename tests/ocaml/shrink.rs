//! Cuts a generated program down to a small one with the same fault.
//!
//! It relies on the generator's layout: an item on each line, and phrases in parentheses.

use std::ops::Range;

/// A program that is still `faulty`, and from which no single cut leaves a faulty one.
pub fn shrink(mut program: String, mut faulty: impl FnMut(&str) -> bool) -> String {
    let mut next = 0;
    let mut failures = 0;
    loop {
        let cuts = cuts(&program);
        if failures >= cuts.len() {
            return program;
        }
        next %= cuts.len();
        let (range, replacement) = &cuts[next];
        let smaller = [&program[..range.start], replacement, &program[range.end..]].concat();
        if faulty(&smaller) {
            (program, failures) = (smaller, 0);
        } else {
            (next, failures) = (next + 1, failures + 1);
        }
    }
}

/// Parts of the program, each with something shorter to put there. Large parts come first.
fn cuts(program: &str) -> Vec<(Range<usize>, &str)> {
    let mut cuts = Vec::new();
    let mut start = 0;
    for line in program.split_inclusive('\n') {
        cuts.push((start..start + line.len(), ""));
        start += line.len();
    }
    // Each open bracket has its start, the groups directly in it, and its separators.
    let mut open = vec![(0, Vec::new(), Vec::new())];
    for (at, character) in program.char_indices() {
        match character {
            '(' | '[' | '{' => open.push((at, Vec::new(), Vec::new())),
            ')' | ']' | '}' if open.len() > 1 => {
                let (start, inner, separators): (_, Vec<&str>, Vec<usize>) = open.pop().unwrap();
                let group = start..at + 1;
                let leaves = ["", "_", "0", "x", "y", "int", "(raise Exit)"];
                cuts.extend(leaves.into_iter().chain(inner).map(|it| (group.clone(), it)));
                let ends = separators.iter().skip(1).copied().chain([at]);
                cuts.extend(separators.iter().zip(ends).map(|(&from, to)| (from..to, "")));
                cuts.extend(separators.first().map(|first| (start + 1..first + 1, "")));
                open.last_mut().unwrap().1.push(&program[group]);
            }
            ',' | ';' | '|' => open.last_mut().unwrap().2.push(at),
            _ => {}
        }
    }
    cuts.retain(|(range, replacement)| replacement.len() < range.len());
    cuts.sort_by_key(|(range, replacement)| std::cmp::Reverse(range.len() - replacement.len()));
    cuts
}
