//! Random texts that try the lexer: runs of fragments, each where a wrong cut shows in the tree.

use fastrand::Rng;

#[rustfmt::skip]
const COMMENT: &[&str] = &[
    "(*", "*)", "(", "*", ")", "(*)", "(**", "\"", "\"", "'", "'", "''", "'\"'", "\\", "'\\", "\\\"",
    "000", "256", "o101", "o400", "x41", "xg", "n", " ", "\n", "\r", "\r\n", "a", "A", "1", "_", "é",
    "{", "|", "}", "{|", "|}", "{a|", "|a}", "{%", "{%%", "{%a|", "{%a.B a|", ".", "\t", "\\u{",
    "D800}", "41}", "'\\000'", "'\\o101'", "'\\x41'", "'\n'", "'\\''", "\n# 1 \"",
];

#[rustfmt::skip]
const STRING: &[&str] = &[
    "\\", "\\", "\\", "\"", "'", "n", "t", "b", "r", " ", "\t", "\n", "\r", "\r\n", "0", "25", "6", "065",
    "o", "101", "400", "x", "4f", "u{", "}", "e9", "10FFFF", "110000", "D800", "0000041", "é", "(*",
    "*)", "|", "|}", "|a}", "{|",
];

#[rustfmt::skip]
const DIRECTIVE: &[&str] = &[
    "\n#", "\n#", "\n# 1 \"a\"", "#", " ", "\t", "1", "007", "4611686018427387904", "4611686018427387905",
    "\"", "\"a\"", "\\", "\n", "\r", "\r\n", "\x0C", "(*", "*)", "x", "-", "!", "_",
];

#[rustfmt::skip]
const NUMBER: &[&str] = &[
    "0", "1", "7", "9", "0x", "0X", "0o", "0b", "_", ".", "e", "E", "p", "P", "+", "-", "f", "F", "l", "L",
    "n", "g", "'", "308", "1074", "2147483648", "4611686018427387904", "9223372036854775808",
    "FFFFFFFF", "7FFFFFFF", "00000000", "8000001", " ",
];

#[rustfmt::skip]
const OPERATOR: &[&str] = &[
    "!", "$", "%", "&", "*", "+", "-", ".", "/", ":", "<", "=", ">", "?", "@", "^", "|", "~", "#", ";", ",",
    "(", ")", "[", "]", "{", "}", "`", "'", "_", " ", " ", "x", "x", "A", "1", "let", "and", "or", "mod", "to",
];

/// What is before a run, its fragments, and what is after it.
const RUNS: &[(&str, &[&str], &str)] = &[
    ("(*", COMMENT, "*)"),
    ("(*", COMMENT, "*) (* \" *) y (* '\"' |} \" *)"),
    ("(* '", COMMENT, "'\"' *) y (* '\"' *)"),
    ("(* {", COMMENT, "| *) y (* |} |a} *)"),
    ("\"", STRING, "\""),
    ("{|", STRING, "|}"),
    ("{a|", STRING, "|a}"),
    ("'", STRING, "'"),
    ("\n#", DIRECTIVE, "\n"),
    ("\n# 1", DIRECTIVE, "\n"),
    ("", DIRECTIVE, ""),
    ("1", NUMBER, ""),
    ("0x", NUMBER, ""),
    ("", NUMBER, ""),
    ("", OPERATOR, "y"),
    ("( ", OPERATOR, " )"),
    ("[@a", OPERATOR, "]"),
];

pub(super) fn generate(random: &mut Rng) -> String {
    let mut text = String::from("f");
    for _ in 0..random.usize(1..3) {
        let (before, fragments, after) = random.choice(RUNS).unwrap();
        let length = random.usize(..4) + random.usize(..2) * random.usize(..8);
        text.extend([" ", before]);
        text.extend((0..length).map(|_| *random.choice(*fragments).unwrap()));
        text.extend([after, " x"]);
    }
    text
}

/// A format, valid or nearly so, with others nested up to some `depth` in it.
pub(super) fn format(random: &mut Rng, depth: u32) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(..4) {
        let mut pick = |choices: &[&'static str]| *random.choice(choices).unwrap();
        let start = [
            "%",
            pick(&["", "", "", "_"]),
            pick(&["", "", "", "", "0", "-", "*", "5", ".*", "*.*", "#.2"]),
        ]
        .concat();
        let letter = pick(&[
            "d", "s", "c", "C", "f", "ld", "Lx", "n", "N", "B", "a", "a", "t", "r", "r", "!", "%",
            ",",
        ]);
        let noise = [(); 3]
            .map(|()| {
                pick(&["", "@", "%", "[", "]", "^", "-", "<", ">", "{", "(", "%)", "%}", "x", ";"])
            })
            .concat();
        text += &match random.usize(..if depth == 0 { 5 } else { 9 }) {
            0 => noise,
            1 => format!("{start}[{noise}]"),
            2..5 => start + letter,
            5 | 6 => format!("{start}({}%)", format(random, depth - 1)),
            7 => format!("{start}{{{}%}}", format(random, depth - 1)),
            _ => format!("@[<{}>", format(random, depth - 1)),
        };
    }
    text
}
