//! The checker that Coq extracts, on inferred certificates and as a command.

#[path = "../../checker/tests/kernel/verified/agreement.rs"]
mod agreement;

use std::fs;
use std::path::{Path, PathBuf};

use agreement::{agree, changed, json, verified};
use tycert_schema::{Base, Certificate, Encoding, System, Type};

use crate::detours::with_detours;
use crate::{CONSTRUCTS, STATE, in_system, infer, infer_ocaml, random};

fn proofs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("checker/proofs")
}

/// In DM', in DM, and in DM with detours.
fn in_every_form(certificate: Certificate) -> [Certificate; 3] {
    let declarative = in_system(System::Dm, &certificate);
    [with_detours(0, &declarative), declarative, certificate]
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn inferred_certificates_are_valid() {
    let pure = [CONSTRUCTS, &random::program(3, 20)].map(infer);
    let state = infer_ocaml(STATE);
    let all = pure.into_iter().flat_map(in_every_form).chain([
        in_system(System::Dm, &state),
        state,
        infer(""),
    ]);
    assert_eq!(agree(&proofs(), all.map(|it| json(&it))).valid, 9);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn changed_certificates_get_the_verdict_of_the_kernel() {
    // Most lines are programs by themselves, and a small certificate is changed more thoroughly.
    let lines = |text: &'static str, calculus| {
        let options = tycert::Options::default().calculus(calculus);
        let inferred = text.lines().filter_map(move |line| {
            tycert::infer(&tycert::Source::new("line.ml", line), &options).ok()
        });
        inferred.map(|it| it.into_certificate()).filter(|it| !it.items.is_empty())
    };
    let pure = lines(CONSTRUCTS, tycert_schema::Calculus::Pure).flat_map(in_every_form);
    let state = lines(STATE, tycert_schema::Calculus::Ocaml)
        .flat_map(|it| [in_system(System::Dm, &it), it]);
    let seeds: Vec<_> = pure.chain(state).map(|it| json(&it)).collect();
    let mut rng = fastrand::Rng::with_seed(2);
    let agreed = agree(&proofs(), seeds.iter().cycle().take(2_000).map(|it| changed(&mut rng, it)));
    println!("from {} certificates: {agreed:?}", seeds.len());
    assert!(agreed.valid > 40 && agreed.skipped.len() < 10);
}

/// What it prints, and its exit code.
fn run(arguments: &str) -> (String, i32) {
    let folder = tempfile::tempdir().unwrap();
    let save = |name, certificate: &Certificate, encoding| {
        fs::write(folder.path().join(name), certificate.encode(encoding)).unwrap();
    };
    let mut certificate = infer_ocaml("let first x y = x let size = succ 1 let (a, _) = (`A, 1)");
    save("good.json", &certificate, Encoding::Json);
    save("good.tyc", &certificate, Encoding::Binary);
    certificate.items[1].claim.scheme = certificate.types.push(Type::Base(Base::Bool)).into();
    save("forged.json", &certificate, Encoding::Json);
    save("object.json", &infer_ocaml("let f o = o#m"), Encoding::Json);
    let doubling = format!("let f x = {}0", "let x = (x, x) in ".repeat(100));
    save("huge.json", &infer(&doubling), Encoding::Json);
    fs::write(folder.path().join("cut.json"), "{\"format\": [").unwrap();
    let output =
        verified(&proofs()).args(arguments.split(' ')).current_dir(&folder).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.code().unwrap())
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn each_file_gets_a_line_and_the_worst_gives_the_exit_code() {
    for (arguments, printed, code) in [
        ("good.json", "good.json valid\n", 0),
        ("good.json object.json", "good.json valid\nobject.json skipped objects\n", 3),
        ("good.tyc forged.json", "good.tyc skipped the binary encoding\nforged.json invalid\n", 1),
        ("huge.json", "huge.json skipped a type of more than 1048576 nodes\n", 3),
        ("cut.json", "cut.json invalid\n", 1),
        ("missing.json good.json", "good.json valid\n", 2),
        ("--fast good.json", "", 2),
    ] {
        assert_eq!(run(arguments), (printed.into(), code));
    }
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn claims_are_printed_for_a_valid_file_alone() {
    let (printed, _) = run("--claims good.json forged.json");
    for line in [
        "  assumed succ : int -> int\n",
        "  proved first : 'a 'b. 'a -> 'b -> 'a\n",
        "  proved a : ('a :: variant, {A}, all, {A : ()}). 'a\nforged.json invalid\n",
    ] {
        assert!(printed.contains(line), "{printed}");
    }
    assert!(printed.ends_with("invalid\n"));
}
