//! The standard library, as signatures that are parsed when a program first names them.
//!
//! Those built in are all of OCaml 4.13's, with `Unix`, `Str` and `Dynlink`. An installed OCaml's
//! can take their place.

mod installed;
pub(crate) mod newer;

use std::path::Path;
use std::sync::Arc;

use self::installed::Installed;
use crate::source::Source;

/// The built-in types and exceptions.
const PREDEFINED: &str = include_str!("predefined.mli");

/// What every program opens.
const STDLIB: &str = include_str!("stdlib.mli");

/// The name and the signature of each module of `Stdlib`.
const MEMBERS: &[(&str, &str)] = &[
    ("Arg", include_str!("arg.mli")),
    ("Array", include_str!("array.mli")),
    ("ArrayLabels", include_str!("arraylabels.mli")),
    ("Atomic", include_str!("atomic.mli")),
    ("Bigarray", include_str!("bigarray.mli")),
    ("Bool", include_str!("bool.mli")),
    ("Buffer", include_str!("buffer.mli")),
    ("Bytes", include_str!("bytes.mli")),
    ("BytesLabels", include_str!("byteslabels.mli")),
    ("Callback", include_str!("callback.mli")),
    ("Char", include_str!("char.mli")),
    ("Complex", include_str!("complex.mli")),
    ("Digest", include_str!("digest.mli")),
    ("Either", include_str!("either.mli")),
    ("Ephemeron", include_str!("ephemeron.mli")),
    ("Filename", include_str!("filename.mli")),
    ("Float", include_str!("float.mli")),
    ("Format", include_str!("format.mli")),
    ("Fun", include_str!("fun.mli")),
    ("Gc", include_str!("gc.mli")),
    ("Genlex", include_str!("genlex.mli")),
    ("Hashtbl", include_str!("hashtbl.mli")),
    ("Int", include_str!("int.mli")),
    ("Int32", include_str!("int32.mli")),
    ("Int64", include_str!("int64.mli")),
    ("Lazy", include_str!("lazy.mli")),
    ("Lexing", include_str!("lexing.mli")),
    ("List", include_str!("list.mli")),
    ("ListLabels", include_str!("listlabels.mli")),
    ("Map", include_str!("map.mli")),
    ("Marshal", include_str!("marshal.mli")),
    ("MoreLabels", include_str!("morelabels.mli")),
    ("Nativeint", include_str!("nativeint.mli")),
    ("Obj", include_str!("obj.mli")),
    ("Oo", include_str!("oo.mli")),
    ("Option", include_str!("option.mli")),
    ("Parsing", include_str!("parsing.mli")),
    ("Pervasives", include_str!("pervasives.mli")),
    ("Printexc", include_str!("printexc.mli")),
    ("Printf", include_str!("printf.mli")),
    ("Queue", include_str!("queue.mli")),
    ("Random", include_str!("random.mli")),
    ("Result", include_str!("result.mli")),
    ("Scanf", include_str!("scanf.mli")),
    ("Seq", include_str!("seq.mli")),
    ("Set", include_str!("set.mli")),
    ("Stack", include_str!("stack.mli")),
    ("StdLabels", include_str!("stdlabels.mli")),
    ("Stream", include_str!("stream.mli")),
    ("String", include_str!("string.mli")),
    ("StringLabels", include_str!("stringlabels.mli")),
    ("Sys", include_str!("sys.mli")),
    ("Uchar", include_str!("uchar.mli")),
    ("Unit", include_str!("unit.mli")),
    ("Weak", include_str!("weak.mli")),
];

/// The same for the units that stand beside it.
const UNITS: &[(&str, &str)] = &[
    ("Stdlib", STDLIB),
    ("CamlinternalAtomic", include_str!("camlinternalatomic.mli")),
    ("CamlinternalFormat", include_str!("camlinternalformat.mli")),
    ("CamlinternalFormatBasics", include_str!("camlinternalformatbasics.mli")),
    ("CamlinternalLazy", include_str!("camlinternallazy.mli")),
    ("CamlinternalMod", include_str!("camlinternalmod.mli")),
    ("CamlinternalOO", include_str!("camlinternaloo.mli")),
    ("Dynlink", include_str!("dynlink.mli")),
    ("Str", include_str!("str.mli")),
    ("Unix", include_str!("unix.mli")),
    ("UnixLabels", include_str!("unixlabels.mli")),
];

/// The units that `ocamlc` finds with no option, and that have no signature here.
const MISSING: &str =
    "Condition Event Mutex Profiling Semaphore Std_exit Thread ThreadUnix Topdirs";

/// The built-in signature of a unit, or of a module of `Stdlib`.
pub(crate) fn module(name: &str) -> Option<&'static str> {
    MEMBERS.iter().chain(UNITS).find(|(module, _)| *module == name).map(|(_, signature)| *signature)
}

fn source(text: &str) -> Source {
    Source::new("the prelude", text)
}

/// The library that programs are typed against. The default is the built-in one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prelude(Option<Arc<Installed>>);

impl Prelude {
    /// The library in the folder that `ocamlc -where` prints, or why there is none.
    pub fn installed(folder: &Path) -> Result<Self, String> {
        Installed::read(folder).map(|library| Self(Some(Arc::new(library))))
    }

    pub fn is_built_in(&self) -> bool {
        self.0.is_none()
    }

    /// The texts that were read for it.
    pub fn files(&self) -> impl Iterator<Item = &Source> {
        self.0.iter().flat_map(|library| library.signatures.values())
    }

    pub fn predefined(&self) -> Source {
        self.0.as_ref().map_or_else(|| source(PREDEFINED), |library| library.predefined.clone())
    }

    /// The text of a unit, or of a module of `Stdlib`.
    pub fn text(&self, name: &str) -> Option<&str> {
        match &self.0 {
            Some(library) => library.signatures.get(name).map(Source::text),
            None => module(name),
        }
    }

    /// The same, under the name of its file. It is empty if there is none.
    pub fn signature(&self, name: &str) -> Source {
        let installed = self.0.as_ref().and_then(|library| library.signatures.get(name));
        installed.cloned().unwrap_or_else(|| source(self.text(name).unwrap_or_default()))
    }

    /// Whether `Stdlib` has a module of this name.
    pub fn is_in_stdlib(&self, name: &str) -> bool {
        match &self.0 {
            Some(library) => library.members.contains(name),
            None => MEMBERS.iter().any(|(module, _)| *module == name),
        }
    }

    /// Whether a unit of this name stands beside `Stdlib`, or is that.
    pub fn is_unit(&self, name: &str) -> bool {
        self.text(name).is_some() && !self.is_in_stdlib(name)
    }
}

/// Whether a module is all about state, so that the calculus `pure` offers none of it.
pub(crate) fn is_imperative(name: &str) -> bool {
    "Arg Array ArrayLabels Atomic Bigarray Buffer Bytes BytesLabels Callback CamlinternalAtomic \
     CamlinternalMod CamlinternalOO Condition Domain Dynarray Effect Ephemeron Gc Genlex \
     Hashtbl Lexing Marshal Mutex Obj Parsing Queue Random Semaphore Stack Stream Weak"
        .split(' ')
        .any(|module| module == name)
}

/// Whether OCaml ships a unit of this name that the prelude lacks.
pub(crate) fn is_missing_module(name: &str) -> bool {
    MISSING.split(' ').any(|module| module == name)
}
