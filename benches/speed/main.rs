//! Measures tycert beside `ocamlc`, as whole processes, and prints the tables of
//! docs/performance.md. Run it with `cargo bench`; it needs ocamlc, its source and GNU time.
//!
//! `cargo bench -- project lets` measures only those.

mod measure;
mod project;
mod workloads;

use std::path::Path;
use std::{env, fs};

use tycert_schema::Encoding;

use measure::{Bench, Cost, ocamlc, ocamlc_deep, tycert};
use project::Project;
use workloads::{FAMILIES, Family};

/// The depth of the nested detours.
const DETOURS: u32 = 100_000;

/// All that is measured on one program.
struct Row {
    ocamlc: Cost,
    infer: Cost,
    check: Cost,
    to_dm: Cost,
    to_dm_prime: Cost,
    infer_json: Cost,
    check_json: Cost,
    bytes: f64,
    json_bytes: f64,
    steps: f64,
}

impl Row {
    fn of(bench: &Bench, program: String) -> Self {
        bench.write("x.ml", program);
        let [ocamlc, infer, check, to_dm, to_dm_prime, infer_json, check_json] = bench.costs([
            ocamlc_deep("x.ml"),
            tycert("infer x.ml -o x.tyc"),
            tycert("check x.tyc"),
            tycert("convert x.tyc --to dm -o dm.tyc"),
            tycert("convert dm.tyc --to dm-prime -o back.tyc"),
            tycert("infer x.ml -o x.json"),
            tycert("check x.json"),
        ]);
        let ((bytes, steps), (json_bytes, _)) = (bench.size("x.tyc"), bench.size("x.json"));
        Self {
            ocamlc,
            infer,
            check,
            to_dm,
            to_dm_prime,
            infer_json,
            check_json,
            bytes,
            json_bytes,
            steps,
        }
    }
}

/// A table in Markdown.
struct Table(String);

impl Table {
    fn new(title: &str, columns: &str) -> Self {
        Self(format!(
            "### {title}\n\n| {columns} |\n|{}\n",
            " --- |".repeat(columns.split('|').count())
        ))
    }

    fn row(&mut self, cells: &[String]) {
        self.0 += &format!("| {} |\n", cells.join(" | "));
    }

    /// A row for a ratio that should be at least `target`.
    fn target(&mut self, measure: &str, target: f64, measured: f64) {
        let met = if measured >= target { "yes" } else { "**no**" };
        self.row(&[measure.into(), format!("{target}×"), format!("{measured:.1}×"), met.into()]);
    }
}

fn time(cost: Cost) -> String {
    format!("{:.*} ms", usize::from(cost.milliseconds < 20.0), cost.milliseconds)
}

fn both(cost: Cost) -> String {
    format!("{}, {:.0} MB", time(cost), cost.megabytes)
}

fn times(a: f64, b: f64) -> String {
    format!("{:.1}×", a / b)
}

fn slower(a: Cost, b: Cost) -> String {
    times(a.milliseconds, b.milliseconds)
}

fn speed(cost: Cost, beside: Cost) -> f64 {
    beside.milliseconds / cost.milliseconds
}

fn main() {
    let chosen: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| chosen.is_empty() || chosen.iter().any(|word| word == name);
    let bench = Bench::new();
    let mut targets = Table::new("Targets", "measure | target | measured | met");
    if wanted("project") {
        eprintln!("measuring the project");
        println!("{}", project(&mut targets).0);
    }
    let mut peer = Table::new(
        "Beside ocamlc",
        "workload | ocamlc | `infer -o` | faster | memory | `check` | faster",
    );
    let mut others = Table::new(
        "Conversion and encodings",
        "workload | to DM, over `infer` | to DM', over `infer` | JSON `infer`, over binary \
         | JSON `check`, over binary | steps | bytes a step | in JSON",
    );
    let mut growth = Table::new(
        "Growth from a tenth of the size",
        "workload | `infer` | `check` | to DM' | memory | certificate",
    );
    for Family { name, size, program } in FAMILIES.iter().filter(|family| wanted(family.name)) {
        eprintln!("measuring {name}");
        let (tenth, full) = (Row::of(&bench, program(size / 10)), Row::of(&bench, program(*size)));
        let (ocamlc, name) = (full.ocamlc, format!("`{name} {size}`"));
        let memory = ocamlc.megabytes / full.infer.megabytes.max(full.check.megabytes);
        targets.target(&format!("{name}: speed of `infer -o`"), 10.0, speed(full.infer, ocamlc));
        targets.target(&format!("{name}: speed of `check`"), 30.0, speed(full.check, ocamlc));
        targets.target(&format!("{name}: the peer's memory, over ours"), 2.0, memory);
        peer.row(&[
            name.clone(),
            both(ocamlc),
            both(full.infer),
            slower(ocamlc, full.infer),
            format!("{:.0}%", 100.0 * full.infer.megabytes / ocamlc.megabytes),
            both(full.check),
            slower(ocamlc, full.check),
        ]);
        others.row(&[
            name.clone(),
            slower(full.to_dm, full.infer),
            slower(full.to_dm_prime, full.infer),
            slower(full.infer_json, full.infer),
            slower(full.check_json, full.check),
            format!("{}", full.steps),
            format!("{:.0}", full.bytes / full.steps),
            format!("{:.0}", full.json_bytes / full.steps),
        ]);
        growth.row(&[
            name,
            slower(full.infer, tenth.infer),
            slower(full.check, tenth.check),
            slower(full.to_dm_prime, tenth.to_dm_prime),
            times(full.infer.megabytes, tenth.infer.megabytes),
            times(full.bytes, tenth.bytes),
        ]);
    }
    if wanted("detours") {
        growth.row(&detours(&bench));
    }
    println!("{}\n{}\n{}\n{}", peer.0, targets.0, others.0, growth.0);
    if wanted("small") {
        println!("{}", small_files(&bench).0);
    }
    if wanted("doubling") {
        bench.write("x.ml", workloads::doubling(16));
        let [infer] = bench.costs([tycert("infer x.ml -o x.tyc")]);
        println!("`doubling 16` is certified in {}.", both(infer));
    }
}

/// The costs of a whole project. What is asked of them goes into `targets`.
fn project(targets: &mut Table) -> Table {
    let Project { files, lines, ocamlc, one_job, two_jobs, again, check } = Project::measure();
    let title = format!("A project of {files} units and {lines} lines");
    let mut table = Table::new(&title, "command | time, memory");
    for (command, cost) in [
        ("ocamlc", ocamlc),
        ("`infer DIR -o OUT -j 1`", one_job),
        ("`infer DIR -o OUT -j 2`", two_jobs),
        ("`infer DIR -o OUT -j 1` again", again),
        ("`check OUT -j 1`", check),
    ] {
        table.row(&[command.into(), both(cost)]);
    }
    targets.target("project: speed of `infer -j 1`", 6.0, speed(one_job, ocamlc));
    targets.target(
        "project: the peer's memory, over ours",
        1.0,
        ocamlc.megabytes / one_job.megabytes,
    );
    targets.target("project: speed of `check -j 1`", 20.0, speed(check, ocamlc));
    targets.target("project: speed of `-j 2`, over `-j 1`", 1.5, speed(two_jobs, one_job));
    targets.target("project: speed of a second run, over the first", 10.0, speed(again, one_job));
    table
}

/// The row of the growth table for a DM derivation that the inferencer would never write.
fn detours(bench: &Bench) -> [String; 6] {
    let [tenth, full] = [DETOURS / 10, DETOURS].map(|depth| {
        bench.write("dm.tyc", workloads::detours(depth).encode(Encoding::Binary));
        let [check, convert] =
            bench.costs(["check dm.tyc", "convert dm.tyc --to dm-prime -o x.tyc"].map(tycert));
        (check, convert, bench.size("x.tyc").0)
    });
    [
        format!("{DETOURS} nested detours"),
        String::new(),
        slower(full.0, tenth.0),
        slower(full.1, tenth.1),
        times(full.1.megabytes, tenth.1.megabytes),
        times(full.2, tenth.2),
    ]
}

/// The example programs, whose time is mostly start-up.
fn small_files(bench: &Bench) -> Table {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/programs");
    let mut files: Vec<_> =
        fs::read_dir(folder).expect("the examples").flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "ml"));
    files.sort();
    let mut table = Table::new("Small files", "program | lines | ocamlc | `infer -o` | faster");
    for file in files {
        let program = fs::read_to_string(&file).expect("an example is text");
        bench.write("x.ml", &program);
        let [ocamlc, infer] = bench.costs([ocamlc("x.ml"), tycert("infer x.ml -o x.tyc")]);
        let name = format!("`{}`", file.file_name().unwrap_or_default().display());
        table.row(&[
            name,
            program.lines().count().to_string(),
            time(ocamlc),
            time(infer),
            slower(ocamlc, infer),
        ]);
    }
    table
}
