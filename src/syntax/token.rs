//! OCaml's tokens. A token carries no value: the parser reads that from the token's text.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"([ \t\x0C]|\r*\n)+")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
#[logos(subpattern dot_symbol = r"[!$%&*+\-/:=>?@^|]")]
#[logos(subpattern name = r"[A-Za-z_][A-Za-z0-9_']*")]
#[logos(subpattern label = r"[a-z_ß-öø-ÿ][A-Za-z0-9_'À-ÖØ-öø-ÿ]*")]
#[logos(subpattern digits = r"[0-9][0-9_]*")]
#[logos(subpattern hex = r"0[xX][0-9A-Fa-f][0-9A-Fa-f_]*")]
#[logos(subpattern int = r"((?&digits)|(?&hex)|0[oO][0-7][0-7_]*|0[bB][01][01_]*)")]
#[logos(subpattern float = r"(?&digits)(\.[0-9_]*)?([eE][+-]?(?&digits))?")]
#[logos(subpattern hex_float = r"(?&hex)(\.[0-9A-Fa-f_]*)?([pP][+-]?(?&digits))?")]
#[rustfmt::skip]
pub(super) enum Token {
    #[regex(r"[a-z_][A-Za-z0-9_']*", priority = 1)] Lowercase,
    #[regex(r"[A-Z][A-Za-z0-9_']*", priority = 1)] Uppercase,
    #[regex(r"~(?&label):")] Label,
    #[regex(r"\?(?&label):")] OptionalLabel,
    #[regex(r"(?&int)[G-Zg-z]?", priority = 3)] Int,
    #[regex(r"((?&float)|(?&hex_float))[G-Zg-z]?", priority = 2)] Float,
    #[regex(r"'([^\\'\n\r]|\r*\n)'")]
    #[regex(r#"'\\([\\'"ntbr ]|[0-9]{3}|o[0-7]{3}|x[0-9A-Fa-f]{2})'"#)] Char,
    /// The pattern finds the opening of a string, and the lexer the rest.
    #[token("\"")] String,
    #[regex(r"\{[a-z_]*\|")] QuotedString,

    #[token("and")] And,
    #[token("as")] As,
    #[token("assert")] Assert,
    #[token("begin")] Begin,
    #[token("class")] Class,
    #[token("constraint")] Constraint,
    #[token("do")] Do,
    #[token("done")] Done,
    #[token("downto")] Downto,
    #[token("else")] Else,
    #[token("end")] End,
    #[token("exception")] Exception,
    #[token("external")] External,
    #[token("false")] False,
    #[token("for")] For,
    #[token("fun")] Fun,
    #[token("function")] Function,
    #[token("functor")] Functor,
    #[token("if")] If,
    #[token("in")] In,
    #[token("include")] Include,
    #[token("inherit")] Inherit,
    #[token("initializer")] Initializer,
    #[token("lazy")] Lazy,
    #[token("let")] Let,
    #[token("match")] Match,
    #[token("method")] Method,
    #[token("module")] Module,
    #[token("mutable")] Mutable,
    #[token("new")] New,
    #[token("nonrec")] Nonrec,
    #[token("object")] Object,
    #[token("of")] Of,
    #[token("open")] Open,
    #[token("private")] Private,
    #[token("rec")] Rec,
    #[token("sig")] Sig,
    #[token("struct")] Struct,
    #[token("then")] Then,
    #[token("to")] To,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("type")] Type,
    #[token("val")] Val,
    #[token("virtual")] Virtual,
    #[token("when")] When,
    #[token("while")] While,
    #[token("with")] With,
    #[token("λ")] #[token("\\")] Lambda,

    #[token("(")] LeftParen,
    #[token(")")] RightParen,
    #[token("[")] LeftBracket,
    #[token("]")] RightBracket,
    #[token("{")] LeftBrace,
    #[token("}")] RightBrace,
    #[token("[|")] LeftArray,
    #[token("|]")] RightArray,
    #[token("[<")] BracketLess,
    #[token("[>")] BracketGreater,
    #[token(">]")] GreaterBracket,
    #[token("{<")] BraceLess,
    #[token(">}")] GreaterBrace,
    /// The pattern finds the opening of an attribute, and the lexer the rest.
    #[token("[@")] Attribute,
    #[token("[@@")] ItemAttribute,
    #[token("[@@@")] FloatingAttribute,
    #[token("[%")] #[token("[%%")] Extension,
    #[regex(r"\{%%?(?&name)(\.(?&name))*([ \t\x0C]+[a-z_]*)?\|")] QuotedExtension,

    #[token("_")] Underscore,
    #[token("`")] Backquote,
    #[token("'")] Quote,
    #[token(",")] Comma,
    #[token("->")] Arrow,
    #[token("<-")] LeftArrow,
    #[token(".")] Dot,
    #[token("..")] DotDot,
    #[token(":")] Colon,
    #[token("::")] Cons,
    #[token(":=")] Assign,
    #[token(":>")] Coerce,
    #[token(";")] Semi,
    #[token(";;")] SemiSemi,
    #[token("#")] Hash,
    #[token("|")] Bar,
    #[token("~")] Tilde,
    #[token("?")] Question,

    // Operators that are also punctuation.
    #[token("=")] Equal,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("&")] Ampersand,
    #[token("*")] Star,
    #[token("%")] Percent,
    #[token("!")] Bang,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("+.")] PlusDot,
    #[token("-.")] MinusDot,
    #[token("+=")] PlusEqual,

    // The other operators, by precedence.
    #[token("||")] #[token("or")] Disjunction,
    #[token("&&")] Conjunction,
    #[regex(r"[=<>|&$](?&symbol)*", priority = 1)] #[token("!=")] Comparison,
    #[regex(r"[@^](?&symbol)*")] Concatenation,
    #[regex(r"[+\-](?&symbol)+", priority = 1)] Additive,
    #[regex(r"[*/%](?&symbol)*", priority = 1)]
    #[token("mod")] #[token("land")] #[token("lor")] #[token("lxor")] Multiplicative,
    #[regex(r"\*\*(?&symbol)*")] #[token("lsl")] #[token("lsr")] #[token("asr")] Power,
    #[regex(r"#((?&symbol)|#)+")] HashOperator,
    #[regex(r"\.(?&dot_symbol)(?&symbol)*")] DotOperator,
    #[regex(r"[!~?]((?&symbol)|#)+", priority = 1)] Prefix,
    #[regex(r"let[$&*+\-/<=>@^|](?&dot_symbol)*")] LetOperator,
    #[regex(r"and[$&*+\-/<=>@^|](?&dot_symbol)*")] AndOperator,

    // The lexer deals with these: the parser never sees them.
    #[token("(*")] Comment,
    #[regex(r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_'À-ÖØ-öø-ÿ]*", priority = 0)] AccentedName,
    #[regex(r"((?&int)|(?&float)|(?&hex_float))[A-Za-z0-9_']+", priority = 1)] BadNumber,
    #[token("'\\")] BadEscape,
    #[regex(r"\\#[a-z_][A-Za-z0-9_']*")] RawName,

    EndOfInput,
}
