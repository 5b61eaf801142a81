//! The standard library, as signatures that are parsed when a program first names them.
//!
//! They are OCaml 4.13's, less what needs labels, functors or extensible types. Optional
//! parameters are left out of a function's type.

pub(crate) mod newer;

/// The built-in types and exceptions.
pub(crate) const PREDEFINED: &str = include_str!("predefined.mli");

/// What every program opens.
pub(crate) const STDLIB: &str = include_str!("stdlib.mli");

/// Each module's name and signature.
const MODULES: &[(&str, &str)] = &[
    ("Stdlib", STDLIB),
    ("Arg", include_str!("arg.mli")),
    ("Array", include_str!("array.mli")),
    ("Atomic", include_str!("atomic.mli")),
    ("Bool", include_str!("bool.mli")),
    ("Buffer", include_str!("buffer.mli")),
    ("Bytes", include_str!("bytes.mli")),
    ("Char", include_str!("char.mli")),
    ("Complex", include_str!("complex.mli")),
    ("Digest", include_str!("digest.mli")),
    ("Either", include_str!("either.mli")),
    ("Filename", include_str!("filename.mli")),
    ("Float", include_str!("float.mli")),
    ("Format", include_str!("format.mli")),
    ("Fun", include_str!("fun.mli")),
    ("Gc", include_str!("gc.mli")),
    ("Hashtbl", include_str!("hashtbl.mli")),
    ("Int", include_str!("int.mli")),
    ("Int32", include_str!("int32.mli")),
    ("Int64", include_str!("int64.mli")),
    ("Lazy", include_str!("lazy.mli")),
    ("Lexing", include_str!("lexing.mli")),
    ("List", include_str!("list.mli")),
    ("Marshal", include_str!("marshal.mli")),
    ("Nativeint", include_str!("nativeint.mli")),
    ("Obj", include_str!("obj.mli")),
    ("Option", include_str!("option.mli")),
    ("Printexc", include_str!("printexc.mli")),
    ("Printf", include_str!("printf.mli")),
    ("Queue", include_str!("queue.mli")),
    ("Random", include_str!("random.mli")),
    ("Result", include_str!("result.mli")),
    ("Seq", include_str!("seq.mli")),
    ("Stack", include_str!("stack.mli")),
    ("String", include_str!("string.mli")),
    ("Sys", include_str!("sys.mli")),
    ("Uchar", include_str!("uchar.mli")),
    ("Unit", include_str!("unit.mli")),
    ("Weak", include_str!("weak.mli")),
];

/// The modules that `ocamlc` finds with no option, and that have no signature here.
const MISSING_MODULES: &str = "ArrayLabels Bigarray BytesLabels Callback CamlinternalAtomic \
    CamlinternalFormat CamlinternalFormatBasics CamlinternalLazy CamlinternalMod CamlinternalOO \
    Condition Dynlink Ephemeron Event Genlex ListLabels Map MoreLabels Mutex Oo Parsing \
    Pervasives Profiling Scanf Semaphore Set StdLabels Std_exit Str Stream StringLabels Thread \
    ThreadUnix Topdirs Unix UnixLabels";

/// The members that the signatures leave out: a module and a name on each line.
const MISSING_MEMBERS: &str = include_str!("missing.txt");

/// The signature of `Stdlib` or of one of its modules.
pub(crate) fn module(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|(module, _)| *module == name).map(|(_, signature)| *signature)
}

/// The names that [`module`] knows.
pub(crate) fn module_names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

/// How many arguments a function must be given before it has no optional parameter left.
pub(crate) fn arguments_to_drop_options(path: &str) -> usize {
    match path {
        "Filename.quote_command" => 2,
        "Arg.align" | "Arg.parse_argv" | "Arg.parse_argv_dynamic" | "Filename.open_temp_file" => 1,
        "Filename.temp_file"
        | "Format.pp_print_list"
        | "Format.pp_print_option"
        | "Format.pp_print_seq" => 1,
        "Hashtbl.create" | "Hashtbl.rebuild" => 1,
        "Lexing.from_channel" | "Lexing.from_function" | "Lexing.from_string" => 1,
        _ => 0,
    }
}

/// Whether a module is all about state, so that the calculus `pure` offers none of it.
pub(crate) fn is_imperative(name: &str) -> bool {
    "Arg Array Atomic Buffer Bytes Gc Hashtbl Lexing Marshal Obj Queue Random Stack Weak"
        .split(' ')
        .any(|module| module == name)
}

/// Whether a module's signature here is all of OCaml's, so that a structure may include it.
pub(crate) fn is_whole(name: &str) -> bool {
    ["Buffer", "List", "Queue", "Seq", "Stack"].contains(&name)
}

/// Whether OCaml ships a module of this name that the prelude lacks.
pub(crate) fn is_missing_module(name: &str) -> bool {
    name.starts_with("Stdlib__") || MISSING_MODULES.split(' ').any(|module| module == name)
}

/// Whether OCaml's `module` (such as `Stdlib` or `Random.State`) has a member that ours lacks.
pub(crate) fn is_missing_member(module: &str, name: &str) -> bool {
    (module == "Stdlib" && is_missing_module(name))
        || MISSING_MEMBERS.lines().any(|line| line.split_once(' ') == Some((module, name)))
}
