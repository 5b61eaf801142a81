//! `tycert convert --no-kind-gc`. The conversion itself is tested in `tests/coq`.

use crate::Desk;

fn desk(program: &str) -> Desk {
    let desk = Desk::new();
    desk.write("a.ml", program);
    desk.tycert("infer a.ml --system dm -o a.json").succeeds();
    desk
}

#[test]
fn it_says_which_claims_and_kinds_are_new() {
    let desk = desk("let n = (fun _ -> 1) `A let f x = (fun _ -> x) (`B x) let g x = x");
    let ran = desk.tycert("convert a.json --no-kind-gc -o b.json");
    assert!(ran.err.contains("the claim of f has more quantifiers"), "{ran:?}");
    assert!(ran.err.contains("the kinding has more") && !ran.err.contains("claim of g"), "{ran:?}");
    assert!(desk.text("a.json").contains("kind-gc") && !desk.text("b.json").contains("kind-gc"));
    assert!(desk.tycert("check b.json").succeeds().contains("in DM,"));
}

#[test]
fn it_says_when_nothing_changes_and_converts_too() {
    let desk = desk("let g x = x");
    let ran = desk.tycert("convert a.json --no-kind-gc --to dm-prime -o b.json");
    assert_eq!(ran.err, "there was no Kind GC\nthe claims and the kinding are unchanged\n");
    assert!(desk.tycert("check b.json").succeeds().contains("in DM',"));
}

#[test]
fn it_says_why_it_cannot() {
    let desk = desk("let rec f : 'a. 'a -> int = fun x -> (fun _ -> f [x]) (`A x)");
    desk.tycert("convert a.json --no-kind-gc -o b.json").fails(3, "polymorphic recursion of `f`");
    assert!(!desk.path("b.json").exists());
}
