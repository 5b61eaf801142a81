//! Items that are declined, in a unit that is only imported. They have no tree, so their tokens
//! must tell where they end and which names they may define.

use super::lexer::{self, Lexeme};
use super::token::Token::{self, *};
use super::{Interner, Namespace, Symbol};
use crate::source::Source;

/// Each token, with the number of brackets around it.
fn with_depths(lexemes: &[Lexeme]) -> impl Iterator<Item = (Lexeme, isize)> {
    lexemes.iter().scan(0, |depth, &lexeme| {
        let change = match lexeme.token {
            Sig | Struct | Object | Begin | LeftParen | LeftBracket | LeftBrace | LeftArray => 1,
            BracketLess | BracketGreater | BraceLess | Extension => 1,
            End | RightParen | RightBracket | RightBrace | RightArray => -1,
            GreaterBracket | GreaterBrace => -1,
            _ => 0,
        };
        *depth += change;
        Some((lexeme, *depth - change.max(0)))
    })
}

fn starts_item(token: Token) -> bool {
    matches!(token, Let | Val | External | Type | Exception | Module | Open | Include | Class)
}

/// Whether a phrase may end with this token. After any other, `let` or `type` starts no item.
fn may_end(token: Token) -> bool {
    matches!(token, Lowercase | Uppercase | Int | Float | Char | String | QuotedString | True)
        || matches!(token, False | End | Done | RightParen | RightBracket | RightBrace | RightArray)
        || matches!(token, Greater | GreaterBracket | GreaterBrace | Underscore | Dot | DotDot)
        || matches!(token, Attribute | ItemAttribute | QuotedExtension)
}

/// How many of these tokens make the item that they start with.
pub(super) fn item_length(lexemes: &[Lexeme]) -> usize {
    let mut later = with_depths(lexemes).zip(0..).skip(1);
    let next = later.find(|&((Lexeme { token, .. }, depth), n): &(_, usize)| match token {
        _ if depth != 0 => depth < 0,
        SemiSemi | FloatingAttribute => true,
        _ => starts_item(token) && may_end(lexemes[n - 1].token),
    });
    next.map_or(lexemes.len() - 1, |(_, n)| n)
}

/// The names that an item defines, and perhaps some more. None if they could be any.
pub(crate) fn defined_names(item: &str, names: &mut Interner) -> Option<Vec<(Namespace, Symbol)>> {
    let lexemes = lexer::tokenize(&Source::new("", item)).ok()?.lexemes;
    let token = |n: usize| lexemes.get(n).map_or(EndOfInput, |it| it.token);
    let namespace = match (token(0), token(1)) {
        (Open | Include, _) => return None,
        (Let | Val | External, _) => Namespace::Value,
        (Module, Type) => Namespace::ModuleType,
        (Module, _) => Namespace::Module,
        (Type | Class | Exception, _) => Namespace::Type,
        _ => return Some(Vec::new()),
    };
    let (mut found, mut is_head) = (Vec::new(), true);
    let declares_members = matches!(token(0), Type | Exception);
    for (n, (Lexeme { token: own, span }, depth)) in with_depths(&lexemes).enumerate().skip(1) {
        let (before, after, mut text) = (token(n - 1), token(n + 1), &item[span.range()]);
        let namespace = match own {
            And | Equal | Colon | Of | PlusEqual if depth == 0 => {
                is_head = own == And;
                continue;
            }
            Uppercase if declares_members && after != Dot => Namespace::Constructor,
            Lowercase if declares_members && after == Colon => Namespace::Field,
            Lowercase | Uppercase if is_head && before != Quote => namespace,
            // An operator, which may be several tokens.
            _ if is_head && before == LeftParen && own != LeftParen => {
                text = item[span.range().start..].split(')').next()?;
                namespace
            }
            _ => continue,
        };
        found
            .push((namespace, names.intern(&text.split_whitespace().collect::<Vec<_>>().concat())));
        // What follows the name of a function are its parameters.
        is_head &= !(matches!(before, Let | Rec | And) && own == Lowercase && after == Lowercase);
    }
    Some(found)
}
