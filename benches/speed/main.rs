//! Measures tycert beside `ocamlc`, as whole processes, and prints the tables of
//! docs/performance.md. Run it with `cargo bench`; it needs ocamlc and GNU time.
//!
//! `cargo bench -- lets tags` measures only those families.

mod measure;
mod workloads;

use std::path::Path;
use std::{env, fs};

use tycert_schema::Encoding;

use measure::{Bench, Cost};
use workloads::{FAMILIES, Family};

/// The depth of the nested detours.
const DETOURS: u32 = 100_000;

/// All that is measured of tycert on one program.
struct Row {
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
        let (infer, infer_json) =
            (bench.tycert("infer x.ml -o x.tyc"), bench.tycert("infer x.ml -o x.json"));
        let (bytes, steps) = bench.size("x.tyc");
        Self {
            infer,
            check: bench.tycert("check x.tyc"),
            to_dm: bench.tycert("convert x.tyc --to dm -o dm.tyc"),
            to_dm_prime: bench.tycert("convert dm.tyc --to dm-prime -o back.tyc"),
            infer_json,
            check_json: bench.tycert("check x.json"),
            bytes,
            json_bytes: bench.size("x.json").0,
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

fn main() {
    let chosen: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| chosen.is_empty() || chosen.iter().any(|word| word == name);
    let bench = Bench::new();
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
        let (ocamlc, name) = (bench.ocamlc_deep("x.ml"), format!("`{name} {size}`"));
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
    println!("{}\n{}\n{}", peer.0, others.0, growth.0);
    if wanted("small") {
        println!("{}", small_files(&bench).0);
    }
    if wanted("doubling") {
        bench.write("x.ml", workloads::doubling(16));
        println!("`doubling 16` is certified in {}.", both(bench.tycert("infer x.ml -o x.tyc")));
    }
}

/// The row of the growth table for a DM derivation that the inferencer would never write.
fn detours(bench: &Bench) -> [String; 6] {
    let [tenth, full] = [DETOURS / 10, DETOURS].map(|depth| {
        bench.write("dm.tyc", workloads::detours(depth).encode(Encoding::Binary));
        let convert = bench.tycert("convert dm.tyc --to dm-prime -o x.tyc");
        (bench.tycert("check dm.tyc"), convert, bench.size("x.tyc").0)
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
        let (ocamlc, infer) = (bench.ocamlc("x.ml"), bench.tycert("infer x.ml -o x.tyc"));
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
