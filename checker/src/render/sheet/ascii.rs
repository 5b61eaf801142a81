//! Mathematics in ASCII.

use crate::render::tree::{Style, Text};

pub fn spell(text: &Text) -> Text {
    let mut spelt = Text::default();
    for (style, run) in text.runs() {
        let (mut out, mut in_subscript) = (String::new(), false);
        for character in run.chars() {
            let digit = subscript_digit(character).filter(|_| style != Style::Code);
            // `x1` could be another variable, and `x/1` cannot.
            if digit.is_some() && style == Style::Variable && !in_subscript {
                out.push('/');
            }
            in_subscript = digit.is_some();
            match (digit, symbol(character).filter(|_| style != Style::Code)) {
                (Some(digit), _) => out.push(digit),
                (_, Some(symbol)) => out.push_str(symbol),
                _ if character.is_ascii() => out.push(character),
                _ => out.extend(character.escape_unicode()),
            }
        }
        spelt.push(style, &out);
    }
    spelt
}

/// `7` for `₇`.
pub fn subscript_digit(character: char) -> Option<char> {
    char::from_digit(u32::from(character).checked_sub(u32::from('₀'))?, 10)
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        'α' => "'a",
        'β' => "'b",
        'γ' => "'c",
        'δ' => "'d",
        'ε' => "'e",
        'ζ' => "'f",
        'η' => "'g",
        'θ' => "'h",
        'ρ' => "'r",
        'σ' => "S",
        'τ' => "T",
        'ω' => "'_weak",
        'λ' => "\\",
        'π' => "P",
        'Γ' => "G",
        'Σ' => "Sig",
        'Δ' => "D",
        '⊢' => "|-",
        '⊨' | '⊩' => "|=",
        '→' => "->",
        '←' => "<-",
        '⇝' => "~>",
        '⇒' | '⇓' | '↪' => "=>",
        '↦' => "|->",
        '×' => "*",
        '∧' => "&",
        '∀' => "forall ",
        '∃' => "exists ",
        '∈' => "in",
        '∉' => "not in",
        '∅' => "{}",
        '≠' => "<>",
        '≤' => "<=",
        '▷' => "|>",
        '•' => "*",
        '□' => "?",
        '⟨' => "<",
        '⟩' => ">",
        '…' => "...",
        '⋮' => ":",
        '✗' => "X",
        '↺' => "back to",
        _ => return None,
    })
}
