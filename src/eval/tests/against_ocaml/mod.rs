//! `run` against OCaml itself, on generated calls, formats and terms.
//!
//! `TYCERT_SEED` and `TYCERT_ROUNDS` ask for other cases, and for more.

mod calls;
mod effects;
mod signature;

use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, Stdio};

use fastrand::Rng;
use tycert_checker::check;

use super::{LIBRARY, observe_bytes};
use crate::eval::library::unlabelled;
use crate::eval::{End, Halt, Semantics, run};
use crate::{Options, Source};
use calls::Caller;
use signature::Ty;

const HARNESS: &str = include_str!("harness.ml");

/// OCaml gives a case a fiftieth of a second, since a call on a cyclic list may never end.
const TIMER: &str = r#"let guarded action =
  let time seconds = ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = 0.; it_value = seconds }) in
  Sys.set_signal Sys.sigvtalrm (Signal_handle (fun _ -> print_string "ENDLESS"; raise Exit));
  (try time 0.02; action (); time 0. with Exit -> ())
"#;

/// Each module, and what its `t` is.
const MODULES: &str = "Stdlib: Array:array Bool:bool Buffer:buffer Bytes:bytes Char:char Either:either \
    Float:float Fun: Hashtbl:table Int:int Lazy:lazy List:list Option:option Printexc:exn Queue:queue \
    Result:result Seq:seq Stack:stack String:string Sys: ArrayLabels:array \
    BytesLabels:bytes ListLabels:list StringLabels:string MoreLabels.Hashtbl:table";

/// Each functor, the name of its `t`, and how a value of that is made and shown.
const FUNCTORS: [(&str, &str, &str); 6] = [
    ("Set.Make", "set", SET),
    ("Map.Make", "map", MAP),
    ("Hashtbl.Make", "keyed", KEYED),
    ("MoreLabels.Set.Make", "set", SET),
    ("MoreLabels.Map.Make", "map", MAP),
    ("MoreLabels.Hashtbl.Make", "keyed", KEYED),
];

/// Keys with ties, whose functions log their calls.
const KEY: &str = "module Key = struct
  type t = int
  let compare a b = say (p_int a ^ \"?\" ^ p_int b); a / 2 - b / 2
  let equal a b = compare a b = 0
  let hash a = say \"hash\"; a / 4
end
";

/// The order of `exists` shows the shape of a tree.
const SET: &str =
    "let p_set s = ignore (M.exists (fun x -> say (p_int x); false) s); p_int (Hashtbl.hash s)\n";
const MAP: &str =
    "let p_map p m = p_bool (M.exists (fun k v -> say (p_pair p_int p (k, v)); false) m)\n";
const KEYED: &str = "let p_keyed p t = p_seq (p_pair p_int p) (M.to_seq t)\n";

/// What has no one answer, or would end the comparison.
fn is_left_out(path: &str) -> bool {
    let unspecified = ["Stdlib.exit", "Bytes.create", "Bytes.extend"].contains(&path);
    unspecified || path.contains(".unsafe_") || path.contains(".read_")
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn rounds() -> impl Iterator<Item = Rng> {
    let first = setting("TYCERT_SEED", 0);
    (first..first + setting("TYCERT_ROUNDS", 1)).map(Rng::with_seed)
}

/// The output of ocamlc on a program, or else that of the program.
fn ocaml(flags: &[&str], program: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.ml"), program).unwrap();
    let output = |command: &mut Command| {
        let output = command.current_dir(&folder).stdin(Stdio::null()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    let said = output(Command::new("ocamlc").args(["-w", "-a"]).args(flags).arg("main.ml"));
    if flags == ["-i"] { said } else { output(&mut Command::new(folder.path().join("a.out"))) }
}

/// The output of the machine, and the reason if it declines.
fn ours(program: &str) -> (String, Option<String>) {
    let inferred = match crate::infer(&Source::new("main.ml", program), &Options::default()) {
        Ok(inferred) => inferred,
        Err(error) if error.class() == crate::ErrorClass::Declined => {
            return (String::new(), Some(error.to_string()));
        }
        Err(error) => panic!("{error}"),
    };
    let verdict = check(inferred.certificate()).unwrap();
    let (output, end) = observe_bytes(|channels| {
        run(&verdict, &LIBRARY, Semantics::Machine, 1 << 30, channels)
            .unwrap_or_else(|why| End::Halt(Halt::Declined(why.0)))
    });
    let declined = match end {
        End::Value(_) => None,
        End::Halt(Halt::Declined(why)) => Some(why),
        other => panic!("{other:?} after {:?}", String::from_utf8_lossy(&output).lines().last()),
    };
    (String::from_utf8_lossy(&output).into_owned(), declined)
}

fn answers(output: &str) -> BTreeMap<usize, &str> {
    let cases = output.split("\n#").skip(1).filter_map(|case| case.split_once(' '));
    cases.map(|(number, answer)| (number.parse().unwrap(), answer)).collect()
}

/// How many cases have come out in each way.
#[derive(Debug, Default)]
struct Tally {
    same: usize,
    endless: usize,
    declined: usize,
    different: usize,
}

impl Tally {
    fn compare(&mut self, definitions: &str, cases: &[String]) {
        let program = |guard: &str, numbers: &[usize]| {
            let case = |&n: &usize| format!("let () = case {n} (fun () -> {})\n", cases[n]);
            format!("{guard}{HARNESS}{definitions}{}", numbers.iter().map(case).collect::<String>())
        };
        let output = ocaml(&["unix.cma"], &program(TIMER, &Vec::from_iter(0..cases.len())));
        let mut expected = answers(&output);
        assert_eq!(expected.len(), cases.len());
        let endless = ["ENDLESS", "Stack overflow", "Out of memory"];
        expected.retain(|&n, answer| {
            cases[n].contains("Stack_overflow") || !endless.iter().any(|it| answer.contains(it))
        });
        self.endless += cases.len() - expected.len();
        while !expected.is_empty() {
            let numbers: Vec<usize> = expected.keys().copied().collect();
            let (output, declined) = ours(&program("let guarded action = action ()\n", &numbers));
            let mut found = answers(&output);
            if let Some(why) = declined {
                let (n, _) = found.pop_last().unwrap_or_else(|| panic!("{why}"));
                expected.remove(&n);
                self.declined += 1;
            }
            for (n, found) in found {
                match expected.remove(&n).unwrap() {
                    same if same == found => self.same += 1,
                    other => {
                        self.different += 1;
                        println!("{:.600}\n  OCaml: {other:.300}\n  ours:  {found:.300}", cases[n]);
                    }
                }
            }
        }
    }

    fn conclude(&self) {
        println!("{self:?}");
        assert!(self.different == 0 && self.same > 20 * (self.endless + self.declined), "{self:?}");
    }
}

/// A type at an instance, in the names that `calls` knows. `own` is the module's `t`.
fn instance(ty: &Ty, own: &str, rng: &mut Rng) -> Ty {
    let (element, float) = (Ty::named("element", &[]), Ty::named("float", &[]));
    let list = Ty::named("list", &[&Ty::Tuple(vec![Ty::named("string", &[]), float.clone()])]);
    let variable = [&element, &element, &element, &element, &float, &list][rng.usize(..6)];
    // Whether a map changes depends on the box of a float, which is not ours to know.
    let variable = if own == "map" && *variable == float { &list } else { variable };
    ty.map(&mut |name, arguments| {
        let module = MODULES
            .split(' ')
            .find_map(|it| it.strip_prefix(name.strip_suffix(".t")?)?.strip_prefix(':'));
        match name {
            _ if name.starts_with('\'') => variable.clone(),
            "Hashtbl.statistics" | "MoreLabels.Hashtbl.statistics" => Ty::named("statistics", &[]),
            "t" => Ty::Named(own.into(), arguments),
            "key" | "elt" => element.clone(),
            "lazy_t" => Ty::Named("lazy".into(), arguments),
            _ => Ty::Named(module.unwrap_or(name).into(), arguments),
        }
    })
}

impl Tally {
    /// Calls each of these values of a module several times, and says how many could be called.
    fn call(
        &mut self,
        definitions: &str,
        (module, own): (&str, &str),
        values: &[(String, Ty)],
    ) -> usize {
        let mut called = BTreeSet::new();
        for mut rng in rounds() {
            let mut cases = Vec::new();
            let turns = if format!("{module}{definitions}").contains("Labels") { 2 } else { 8 };
            for (name, ty) in values.iter().cycle().take(turns * values.len()) {
                let ty = instance(ty, own, &mut rng);
                let mut caller =
                    Caller { rng: &mut rng, cyclic: own == "list", mutable: Vec::new() };
                cases.extend(
                    caller
                        .call(&format!("{module}.{name}"), &ty)
                        .inspect(|_| _ = called.insert(name)),
                );
            }
            self.compare(definitions, &cases);
        }
        let uncalled = values.iter().map(|(name, _)| name).filter(|name| !called.contains(name));
        println!("{module}: {} called, and not {:?}", called.len(), Vec::from_iter(uncalled));
        called.len()
    }
}

#[test]
#[ignore = "needs ocamlc"]
fn each_library_function_answers_as_ocamls_does() {
    let (mut tally, mut functions) = (Tally::default(), 0);
    for (module, own) in MODULES.split(' ').filter_map(|it| it.split_once(':')) {
        let mut values = signature::values(&ocaml(&["-i"], &format!("include {module}")));
        values.retain(|(name, _)| {
            let path = unlabelled(&format!("{module}.{}", name.trim_matches(['(', ' ', ')'])));
            !is_left_out(&path) && LIBRARY.named(path.trim_start_matches("Stdlib.")).is_some()
        });
        functions += tally.call("", (module, own), &values);
    }
    println!("{functions} functions");
    assert!(functions > 700, "only {functions} functions");
    tally.conclude();
}

#[test]
#[ignore = "needs ocamlc"]
fn each_function_of_a_library_functor_answers_as_ocamls_does() {
    let mut tally = Tally::default();
    for (functor, own, printer) in FUNCTORS {
        let argument = "struct include Int let hash = abs end";
        let values = signature::values(&ocaml(&["-i"], &format!("include {functor} ({argument})")));
        let called =
            tally.call(&format!("{KEY}module M = {functor} (Key)\n{printer}"), ("M", own), &values);
        assert_eq!(called, values.len(), "{functor}");
    }
    tally.conclude();
}

#[test]
#[ignore = "needs ocamlc"]
fn formats_are_written_as_ocaml_writes_them() {
    let mut tally = Tally::default();
    for mut rng in rounds() {
        tally.compare("", &Vec::from_iter((0..1500).map(|_| effects::format(&mut rng))));
    }
    tally.conclude();
}

#[test]
#[ignore = "needs ocamlc"]
fn terms_are_evaluated_in_ocamlcs_order() {
    let mut tally = Tally::default();
    for mut rng in rounds() {
        let term = |n: u32| format!("ignore (p {})", effects::term(&mut rng, 1 + n % 2));
        tally.compare(effects::DEFINITIONS, &Vec::from_iter((0..500).map(term)));
    }
    tally.conclude();
}
