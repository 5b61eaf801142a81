//! A real project: the front end and type checker of OCaml itself, from Debian's `ocaml-source`.
//!
//! `TYCERT_BENCH_PROJECT` names another flat folder of sources to measure in its place.

use std::path::Path;
use std::{env, fs};

use crate::measure::{Bench, Cost, Invocation, ocamlc, shell, tycert};

/// Copies the sources into `sources`, and fills in what OCaml's own build would generate.
const LAY_OUT: &str = r"
    set -e
    archive=$(dpkg -L ocaml-source | grep '\.tar$')
    mkdir ocaml
    tar -xOf $archive --wildcards '*.orig.tar.gz' | tar -xz -C ocaml --strip-components 1
    cd ocaml
    for part in utils/ parsing/ typing/ lambda/ file_formats/cmi_ file_formats/cmt_; do
        cp $part*.ml $part*.mli ../sources
    done
    ocamllex -q parsing/lexer.mll -o ../sources/lexer.ml
    for file in boot/menhir/*.ml boot/menhir/*.mli; do
        name=$(basename $file | sed s/menhirLib/camlinternalMenhirLib/)
        sed 's/MenhirLib/Camlinternal&/g' $file > ../sources/$name
    done
    sed -E -e '/WINDOWS_UNICODE|PROFINFO_WIDTH/s/%%[A-Z_]*%%/0/' -e 's/\[%%[A-Z_]*%%\]/[]/' \
        -e 's/= %%[A-Z_]*%%/= false/' utils/config.mlp > ../sources/config.ml
";

pub struct Project {
    pub files: usize,
    pub lines: usize,
    pub ocamlc: Cost,
    pub one_job: Cost,
    pub two_jobs: Cost,
    pub again: Cost,
    pub check: Cost,
}

impl Project {
    pub fn measure() -> Self {
        let bench = Bench::new();
        let sources = bench.path("sources");
        fs::create_dir(&sources).expect("the scratch folder is writable");
        match env::var_os("TYCERT_BENCH_PROJECT") {
            Some(folder) => copy_sources(Path::new(&folder), &sources),
            None => _ = bench.output(&shell(LAY_OUT)),
        }
        // The peer writes beside its sources, so it has a copy of them.
        let order = bench.output(&shell("cp -r sources peer && ocamldep -sort -I peer peer/*.ml*"));
        let implementations =
            Vec::from_iter(order.split_whitespace().filter(|it| it.ends_with(".ml")));
        let lines = |file: &str| {
            let bytes = fs::read(bench.path(file)).expect("ocamldep has read it");
            bytes.iter().filter(|&&byte| byte == b'\n').count()
        };
        let [ocamlc, one_job, two_jobs, again, check] = bench.costs([
            ocamlc(&format!("-I peer {}", order.trim())),
            afresh(1),
            afresh(2),
            tycert("infer sources -o out -j 1"),
            tycert("check out -j 1"),
        ]);
        let (files, lines) = (implementations.len(), order.split_whitespace().map(lines).sum());
        Self { files, lines, ocamlc, one_job, two_jobs, again, check }
    }
}

fn afresh(jobs: u32) -> Invocation {
    tycert(&format!("infer sources -o out -j {jobs}")).without("out")
}

fn copy_sources(from: &Path, to: &Path) {
    for entry in fs::read_dir(from).expect("TYCERT_BENCH_PROJECT is a folder").flatten() {
        if entry.path().extension().is_some_and(|it| it == "ml" || it == "mli") {
            fs::copy(entry.path(), to.join(entry.file_name())).expect("a source can be copied");
        }
    }
}
