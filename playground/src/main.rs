//! Builds the playground: compiles tycert to WebAssembly, and puts it beside the files of `web/`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

const USAGE: &str = "usage: cargo playground [--debug] [FOLDER]

Writes the page to FOLDER, by default target/playground.
--debug builds faster, and gives a page that is large and slow.";

const TARGET: &str = "wasm32-unknown-unknown";

/// The stack for locals whose address is taken. The browser limits the stack of calls besides.
const STACK_BYTES: usize = 16 << 20;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let (flags, folders): (Vec<_>, Vec<_>) =
        env::args_os().skip(1).partition(|word| word.as_encoded_bytes().starts_with(b"-"));
    if flags.iter().any(|flag| flag == "--help" || flag == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    if flags.iter().any(|flag| flag != "--debug") || folders.len() > 1 {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let home = Path::new(env!("CARGO_MANIFEST_DIR"));
    let by_default = || home.with_file_name("target").join("playground");
    let folder = folders.first().map_or_else(by_default, PathBuf::from);
    let built = compile(home, !flags.is_empty()).and_then(|wasm| assemble(home, &wasm, &folder));
    if let Err(error) = built {
        eprintln!("error: {error}");
        return ExitCode::from(2);
    }
    println!("The page is in {}, for any file server to serve.", folder.display());
    ExitCode::SUCCESS
}

/// Compiles the library, and says where the result is.
fn compile(home: &Path, is_debug: bool) -> Result<PathBuf> {
    let builds = env::var_os("CARGO_TARGET_DIR").map_or(home.join("target"), PathBuf::from);
    let (profile, subfolder) = if is_debug { ("dev", "debug") } else { ("release", "release") };
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["rustc", "--lib", "--target", TARGET, "--profile", profile, "--manifest-path"])
        .arg(home.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(&builds)
        .args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")])
        .status()
        .map_err(|why| format!("cannot run cargo: {why}"))?;
    if !status.success() {
        return Err(format!("the build failed. It needs `rustup target add {TARGET}`").into());
    }
    Ok(builds.join(TARGET).join(subfolder).join("tycert_playground.wasm"))
}

/// Writes `tycert.js`, which loads `tycert_bg.wasm`, and the rest of the page.
fn assemble(home: &Path, wasm: &Path, folder: &Path) -> Result {
    let unwritable = |why| format!("cannot write to {}: {why}", folder.display());
    fs::create_dir_all(folder).map_err(unwritable)?;
    Bindgen::new()
        .input_path(wasm)
        .out_name("tycert")
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    for entry in fs::read_dir(home.join("web"))? {
        let entry = entry?;
        // Declarations are for the type checker alone.
        if entry.path().extension().is_some_and(|extension| extension != "ts") {
            fs::copy(entry.path(), folder.join(entry.file_name())).map_err(unwritable)?;
        }
    }
    Ok(())
}
