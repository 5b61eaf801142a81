//! Lexers and parsers.

use crate::Desk;

pub const LEXER: &str =
    "rule token = parse ['0'-'9']+ as n { Parser.INT (int_of_string n) } | eof { Parser.EOF }";
const YACC: &str = "%token <int> INT\n%token EOF\n%start main\n%type <int> main\n%%\nmain: INT EOF { $1 + Ast.zero };\n";
pub const MENHIR: &str = "%token <int> INT\n%token EOF\n%start <int> main\n%%\nmain: l = list(item) EOF { List.length l }\nitem: n = INT { (n, Ast.zero) }\n";

fn project(grammar: &str) -> Desk {
    Desk::with(&[
        ("ast.ml", "let zero = 0"),
        ("lexer.mll", LEXER),
        ("parser.mly", grammar),
        ("main.ml", "let n = Parser.main Lexer.token (Lexing.from_string \"1\")"),
    ])
}

#[test]
fn a_generator_that_is_missing_is_named() {
    let desk = project(YACC);
    let expected = "\
declined  p/lexer.mll: needs ocamllex, which is not installed
skipped   p/main.ml: needs p/parser.mly
declined  p/parser.mly: needs ocamlyacc, which is not installed
1 certified, 2 declined, 0 wrong, 1 skipped
";
    assert_eq!(desk.alone("infer p -o out").fails(3, "p/lexer.mll needs ocamllex").out, expected);
    project(MENHIR).alone("infer p").fails(3, "p/parser.mly needs menhir");
}

#[test]
fn what_is_generated_already_needs_no_generator() {
    let desk = Desk::with(&[("lexer.mll", LEXER), ("lexer.ml", "let token = 1")]);
    desk.alone("infer p -o out").succeeds();
    assert_eq!(desk.certificates(), "lexer.tyc");
}

#[test]
#[ignore = "needs ocamllex, ocamlyacc and menhir"]
fn lexers_and_parsers_are_generated_elsewhere() {
    for grammar in [YACC, MENHIR] {
        let desk = project(grammar);
        let before = desk.tree("p");
        assert_eq!(desk.redone(""), "ast.ml lexer.mll main.ml parser.mly");
        assert_eq!((desk.redone(""), desk.tree("p")), (String::new(), before));
        desk.links("");
        desk.write("p/lexer.mll", LEXER.replace("'9'", "'7'"));
        assert_eq!(desk.redone(""), "lexer.mll");
        desk.write("p/ast.ml", "let zero = 0 let one = 1");
        assert!(desk.redone("").ends_with("parser.mly"));
        assert_eq!(desk.redone(""), "");
        desk.links("");
    }
}

#[test]
#[ignore = "needs ocamllex, ocamlyacc and menhir"]
fn a_fault_in_a_lexer_or_a_parser_is_its_own() {
    let desk = project(YACC);
    let ran = desk
        .write("p/lexer.mll", "rule")
        .tycert("infer p")
        .fails(1, "ocamllex rejects p/lexer.mll");
    assert!(ran.out.contains("skipped   p/main.ml: needs p/lexer.mll"), "{}", ran.out);
    for grammar in [YACC, MENHIR] {
        let ran = project(&grammar.replace("Ast.zero", "Ast.none"))
            .tycert("infer p")
            .fails(1, "Ast.none");
        assert!(ran.out.contains("wrong     p/parser.mly: unbound value"), "{}", ran.out);
    }
}
