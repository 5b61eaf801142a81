//! A call of a library function on random arguments, as OCaml text that logs all it can see.

use fastrand::Rng;

use super::signature::Ty;

const FLOATS: &str = "0. (-0.) 1. (-1.) 0.5 2.5 (-3.5) 0.1 1e-5 123456.789 1e21 4.9e-324 1e-310 \
    999999.5 9.2e18 max_float infinity neg_infinity nan";
const INTEGERS: &str = "max_int min_int 62 63 64 255 256 (-128) 7654321 (-1000) 4294967296";
const STRINGS: &str = r#"|a|ab|abcab|b,a,,b|Hello| a b\t\n|\"\\\000\255'|\012a\011|true|12|-0|+7|1_0|_1|0x1F|-0b11|0o8|0u5|0x|-|--1|4611686018427387904|-4611686018427387904|0x7fffffffffffffff|-0x7fffffffffffffff|0x8000000000000000|1e3|1e|.5|5.|.| 1.5|1.5 |inf|-Infinity|nan|nan(1)|0x1.8p1|-0X.8P-1073|0x1p|0x1.fffffffffffff8p1023| 0x1p1|0x123456789abcdef01p-4"#;

/// `None` stands for a type that nothing here can make or print.
pub struct Caller<'r> {
    pub rng: &'r mut Rng,
    /// Whether a list may be cyclic, which only a function of lists should meet.
    pub cyclic: bool,
    /// The arguments that can change, by their names.
    pub mutable: Vec<(String, Ty)>,
}

impl Caller<'_> {
    pub fn pick(&mut self, choices: &str, separator: char) -> String {
        self.rng.choice(choices.split(separator).collect::<Vec<_>>()).unwrap().into()
    }

    pub fn call(&mut self, function: &str, ty: &Ty) -> Option<String> {
        let (parameters, result) = ty.uncurried();
        let (mut text, mut call, mut after) = (String::new(), function.to_owned(), String::new());
        let mut numbered: Vec<_> = parameters.into_iter().enumerate().collect();
        for (n, (label, _)) in &numbered {
            call += &if label.starts_with('?') {
                format!(" {label}None")
            } else {
                format!(" {label}a{n}")
            };
        }
        // The functions come last, so that they can change the others.
        numbered.sort_by_key(|(_, (_, ty))| matches!(ty, Ty::Arrow(..)));
        for (n, (_, ty)) in numbered.into_iter().filter(|(_, (label, _))| !label.starts_with('?')) {
            text += &format!("let a{n} = {} in ", self.value(ty)?);
            let argument = (format!("a{n}"), ty.clone());
            if self.change(&argument).is_some() {
                after += &format!("; say ({} a{n})", printer(ty)?);
                self.mutable.push(argument);
            }
            let has_identity = ["list", "array", "string", "bytes", "set", "map"];
            if ty == result && matches!(ty, Ty::Named(name, _) if has_identity.contains(&&**name)) {
                call = format!("(let r = {call} in say (p_bool (r == a{n})); r)");
            }
        }
        // A result that is a sequence is drawn after a change.
        let (change, print) = (self.some_change(), printer(result)?);
        Some(format!(
            "{text}attempt (fun () -> let r = {call} in {change}; say ({print} r)){after}"
        ))
    }

    fn values(&mut self, ty: &Ty) -> Option<String> {
        let count = if self.rng.u8(..4) == 0 { self.rng.usize(..40) } else { self.rng.usize(..4) };
        Some((0..count).map(|_| self.value(ty)).collect::<Option<Vec<_>>>()?.join("; "))
    }

    pub fn value(&mut self, ty: &Ty) -> Option<String> {
        let (name, arguments) = match ty {
            Ty::Arrow(..) => return self.function(ty),
            Ty::Tuple(parts) => {
                let parts: Option<Vec<_>> = parts.iter().map(|it| self.value(it)).collect();
                return Some(format!("({})", parts?.join(", ")));
            }
            Ty::Named(name, arguments) => (&**name, &arguments[..]),
        };
        let (heads, pair) = (self.rng.bool(), Ty::Tuple(arguments.into()));
        let element = Ty::named("element", &[]);
        let text = match (name, arguments) {
            ("unit", _) => String::new(),
            ("bool", _) => heads.to_string(),
            ("int", _) if self.rng.u8(..8) == 0 => self.pick(INTEGERS, ' '),
            ("int", _) => self.rng.i32(-1..6).to_string(),
            ("element", _) => self.rng.u8(..if heads { 4 } else { 60 }).to_string(),
            ("float", _) => self.pick(FLOATS, ' '),
            ("char", _) => self.pick(r"'a' 'b' ',' 'Z' '\n' '\'' '\200'", ' '),
            ("string", _) => format!("\"{}\"", self.pick(STRINGS, '|')),
            ("bytes", _) => format!("Bytes.of_string \"{}\"", self.pick(STRINGS, '|')),
            ("buffer", _) => format!("Buffer.of_seq (String.to_seq \"{}\")", self.pick(STRINGS, '|')),
            ("exn", _) => self.pick("Not_found|Exit|Stack_overflow|Failure \"a\\n\"|Queue.Empty|Match_failure (\"f\", 1, 2)", '|'),
            ("list", [a]) if self.cyclic && self.rng.u8(..8) == 0 => {
                format!("let rec l = {} :: {} :: l in l", self.value(a)?, self.value(a)?)
            }
            ("list", [a]) => format!("[{}]", self.values(a)?),
            ("array", [a]) => format!("[|{}|]", self.values(a)?),
            ("seq", [a]) => format!("noisy [{}]", self.values(a)?),
            ("queue", [a]) => format!("Queue.of_seq (List.to_seq [{}])", self.values(a)?),
            ("stack", [a]) => format!("Stack.of_seq (List.to_seq [{}])", self.values(a)?),
            ("table", _) => format!("let t = Hashtbl.create 1 in Hashtbl.add_seq t (List.to_seq [{}]); t", self.values(&pair)?),
            ("set", _) => format!("M.of_list [{}]", self.values(&element)?),
            ("map" | "keyed", [a]) => format!("M.of_seq (List.to_seq [{}])", self.values(&Ty::Tuple(vec![element, a.clone()]))?),
            ("option", [a]) if heads => format!("Some {}", self.value(a)?),
            ("option", _) => "None".into(),
            ("result", [a, _]) if heads => format!("Ok {}", self.value(a)?),
            ("result", [_, b]) => format!("Error {}", self.value(b)?),
            ("either", [a, _]) if heads => format!("Either.Left {}", self.value(a)?),
            ("either", [_, b]) => format!("Either.Right {}", self.value(b)?),
            ("ref", [a]) => format!("ref {}", self.value(a)?),
            ("lazy", [a]) if heads => format!("Lazy.from_val {}", self.value(a)?),
            ("lazy", [a]) => format!("lazy (say \"forced\"; {})", self.value(a)?),
            _ => return None,
        };
        Some(format!("({text})"))
    }

    /// It logs its arguments, may change something, and answers by the number of the call. An
    /// order of two elements is often a true one, with ties.
    fn function(&mut self, ty: &Ty) -> Option<String> {
        let (parameters, result) = ty.uncurried();
        let (mut head, mut shown) = (String::new(), Vec::new());
        for (n, (label, ty)) in parameters.iter().enumerate() {
            head += &format!(" {label}x{n}");
            shown.push(format!("{} x{n}", printer(ty)?));
        }
        let (a, b, c) = (self.value(result)?, self.value(result)?, self.value(result)?);
        let element = Ty::named("element", &[]);
        let answer = match (&parameters[..], result) {
            ([(_, x), (_, y)], Ty::Named(int, _))
                if int == "int" && **x == element && x == y && self.rng.u8(..4) > 0 =>
            {
                "x0 / 3 - x1 / 3".into()
            }
            ([(_, x), ..], _) if **x == element && x == &result && self.rng.bool() => "x0".into(),
            _ => format!("match n * n mod 7 with 1 -> {a} | 2 -> {b} | _ -> {c}"),
        };
        let (turn, change) = (self.rng.u8(1..5), self.some_change());
        let shown = shown.join("; ");
        Some(format!(
            "(fun{head} -> let n = called [{shown}] in if n = {turn} then ({change}); {answer})"
        ))
    }

    fn some_change(&mut self) -> String {
        let target = self.rng.choice(self.mutable.clone()).filter(|_| self.rng.bool());
        match target.and_then(|target| self.change(&target)) {
            Some(change) => format!("attempt (fun () -> {change})"),
            None if self.rng.u8(..20) == 0 => "if !calls >= 0 then raise Not_found".into(),
            None => "()".into(),
        }
    }

    fn change(&mut self, (x, ty): &(String, Ty)) -> Option<String> {
        let Ty::Named(name, arguments) = ty else { return None };
        let (n, choice) = (self.rng.u8(..4), self.rng.u8(..4));
        Some(match (&**name, &arguments[..], choice) {
            ("array", [a], _) => format!("{x}.({n}) <- {}", self.value(a)?),
            ("ref", [a], _) => format!("{x} := {}", self.value(a)?),
            ("bytes", ..) => format!("Bytes.set {x} {n} '!'"),
            ("buffer", _, 0) => format!("Buffer.truncate {x} {n}"),
            ("buffer", ..) => format!("Buffer.add_string {x} \"more\""),
            ("queue", _, 0) => format!("ignore (Queue.pop {x})"),
            ("queue", _, 1) => format!("Queue.clear {x}"),
            ("queue", [a], _) => format!("Queue.add {} {x}", self.value(a)?),
            ("stack", _, 0) => format!("ignore (Stack.pop {x})"),
            ("stack", [a], _) => format!("Stack.push {} {x}", self.value(a)?),
            ("keyed", _, 0) => format!("M.remove {x} {n}"),
            ("keyed", [a], _) => {
                let more = self.values(&Ty::Tuple(vec![Ty::named("element", &[]), a.clone()]))?;
                format!("M.add_seq {x} (List.to_seq [{more}])")
            }
            ("table", [k, _], 0) => format!("Hashtbl.remove {x} {}", self.value(k)?),
            ("table", _, 1) => format!("Hashtbl.{} {x}", self.pick("clear reset", ' ')),
            ("table", ..) => {
                let (how, more) =
                    (self.pick("add replace", ' '), self.values(&Ty::Tuple(arguments.clone()))?);
                format!("Hashtbl.{how}_seq {x} (List.to_seq [{more}])")
            }
            _ => return None,
        })
    }
}

fn printer(ty: &Ty) -> Option<String> {
    const KNOWN: &str = "unit int bool char string bytes float list array seq option result either \
        ref lazy queue stack buffer table set map keyed statistics fpclass exn";
    let each = |parts: &[Ty]| parts.iter().map(printer).collect::<Option<Vec<_>>>();
    match ty {
        Ty::Named(name, _) if name == "element" => Some("p_int".into()),
        Ty::Named(name, arguments) if KNOWN.split(' ').any(|it| it == name) => {
            Some(format!("(p_{name} {})", each(arguments)?.join(" ")))
        }
        Ty::Tuple(parts) => {
            let names: Vec<_> = (0..parts.len()).map(|n| format!("y{n}")).collect();
            let shown: Vec<_> =
                each(parts)?.iter().zip(&names).map(|(p, y)| format!("{p} {y}")).collect();
            Some(format!("(fun ({}) -> p_list Fun.id [{}])", names.join(", "), shown.join("; ")))
        }
        _ => None,
    }
}
