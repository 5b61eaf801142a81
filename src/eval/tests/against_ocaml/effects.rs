//! Random formats, and random terms whose parts log when they are evaluated.

use fastrand::Rng;

use super::calls::Caller;
use super::signature::Ty;

/// A conversion with any flags, in each function of `Printf` that gives its text back.
pub fn format(rng: &mut Rng) -> String {
    let mut it = Caller { rng, cyclic: false, mutable: Vec::new() };
    let flags: String = (0..it.rng.u8(..4)).map(|_| it.pick("0|-|+|#| ", '|')).collect();
    let width = it.pick("|||1|7|25|*", '|');
    let precision = it.pick("||||.|.0|.1|.5|.20|.*|.-3|.+2|.1200", '|');
    let letter =
        it.pick("d i u x X o ld lx lu Ld LX Lo nd nx f F e E g G h H s S b B c C n N % @ ! ,", ' ');
    let (is_star, is_absent) =
        (width == "*", width.is_empty() && (!flags.contains('0') || flags.contains('-')));
    let integer = |it: &mut Caller, suffix| {
        format!("({}{suffix})", it.pick("0 1 -1 255 -7654321 2147483647", ' '))
    };
    let stars = usize::from(is_star) + usize::from(precision == ".*");
    let mut any = |name| it.value(&Ty::named(name, &[])).unwrap();
    let (stars, value) = match &*letter {
        "%" | "@" | "!" | "," => (0, String::new()),
        "c" if is_star => return format(it.rng),
        "c" | "C" => (0, any("char")),
        "n" | "N" => (0, any("int")),
        "s" | "S" | "b" | "B" => {
            let stars = usize::from(is_star || (is_absent && precision == ".*"));
            (stars, any(if "sS".contains(&letter) { "string" } else { "bool" }))
        }
        _ if letter.len() == 2 => (stars, integer(&mut it, &letter[..1])),
        _ => (stars, any(if "diuxXo".contains(&letter) { "int" } else { "float" })),
    };
    let sizes: String = (0..stars).map(|_| format!("({}) ", it.rng.i32(-12..20))).collect();
    let text = it.pick("|a|@|@@|@%%|@[<2>|%%", '|');
    let call = format!("\"{text}%{flags}{width}{precision}{letter}|%t\" {sizes}{value}");
    match it.rng.u8(..3) {
        0 => format!("say (Printf.sprintf {call} (fun () -> \"t\"))"),
        1 => format!("Printf.ksprintf say {call} (fun () -> \"t\")"),
        _ => format!(
            "let b = Buffer.create 1 in Printf.bprintf b {call} (fun b -> say (p_buffer b))"
        ),
    }
}

pub const DEFINITIONS: &str = "
type r = { a : int; mutable b : int; c : int }
type v = V of int * int | I of { i : int; mutable j : int } | W of int | K
type fl = { x : float; y : float }
exception E of int * int
let p n = say (p_int n); n
let ( let* ) x f = say \"let*\"; f x
let ( and* ) x y = say \"and*\"; (x, y)
let labelled ~a ~b c = say \"labelled\"; fun ~d -> a - b + c * d
let early ~a = say \"early\"; fun ~b -> say \"late\"; fun ~c -> a - b * c
let optional ?(o = p 1) a ?(q = p (o + 1)) (b, _) = function 0 -> o - a | c -> q * b + c
let paired ?o:((x, y) = (p 4, p 5)) () z w = x - y + z * w
let halted ?(o = p 6) { a; _ } b = o + a - b
let eager ?(o = p 3) ?r () = say \"eager\"; fun () -> match r with Some r -> o + r | None -> o
module type S = sig val n : int exception X of int end
module F (A : sig val n : int end) = struct let n = p A.n exception X of int end
module G (A : S) (B : S) = struct
  let n = try raise (A.X A.n) with B.X n -> p (-n) | A.X n -> p n
end
type _ gadt = Int : int -> int gadt | Pair : 'a gadt * 'b gadt -> ('a * 'b) gadt
let rec value : type a. a gadt -> a = function Int n -> p n | Pair (a, b) -> (value a, value b)
type open_ = ..
type open_ += One of int | Two of int * int
type open_ += Alias = One
type poly = { id : 'a. 'a -> 'a; k : int }
let staged x = say \"staged\"; fun y -> x + y
";

/// Terms of type `int`, with `$` for more of them.
const CONSTRUCTS: &[&str] = &[
    "$ + $",
    "compare $ $",
    "staged $ $",
    "(ignore $; staged) $ $",
    "$ |> staged $",
    "$ |> staged $ |> staged $",
    "( |> ) $ (ignore $; staged) $",
    "staged $ @@ $",
    "let pipe = ( |> ) in pipe $ (staged $)",
    "List.length [$; $; $]",
    "[|$; $|].($ land 1)",
    "(ignore $; [|0; 1|]).($ land 1) <- $; 0",
    "{ c = $; a = $; b = $ }.a",
    "{ (ignore $; { a = 0; b = 0; c = 0 }) with c = $; a = $ }.a",
    "(ignore $; { a = 0; b = 0; c = 0 }).b <- $; 0",
    "(ignore $; ref 0) := $; 0",
    "ignore (V ($, $), I { j = $; i = $ }, `A ($, $), E ($, $)); 0",
    "let x = $ and y = $ in x + y",
    "let x, y = $, $ in x + y",
    "let (x, y), z = ($, $), $ in x + y + z",
    "let ((x, _) as _z) = $, $ in x",
    "let _ = $, $ in 0",
    "let (), x = ignore $, $ in x",
    "let (Some x | Some x), _ = Some $, $ in x",
    "let (), x = ignore $, $ and y = $ in x + y",
    "let y = $ and (), x = ignore $, $ in x + y",
    "let `A x, y = `A $, $ in x + y",
    "match $, $ with x, y -> x + y",
    "match ($, $ : int * int) with x, y -> x + y",
    "match $, $ with _ -> 0",
    "match ($, $), $ with (0, _), _ -> 0 | z -> snd z",
    "match $, $ with x, _ when x > $ -> 0 | _, y -> y",
    "match $, $ with x, y -> x + y | exception Exit -> 0",
    "match $, $, $ with 0, _, _ | exception Exit -> 0 | _ -> 1",
    "match V ($, $) with V (x, _) -> x | _ -> 0",
    "(function x, y -> x + y) ($, $)",
    "let* x = $ and* y = $ in x + y + $",
    "let* x = $ and* y = $ and* z = $ in x + y + z",
    "fst (( and* ) $ $)",
    "if $ > $ && $ < $ || $ = 0 then $ else $",
    "if ( && ) ($ < 0) ($ > 0) || Stdlib.( || ) ($ >= 0) ($ > 0) then 1 else 0",
    "for _ = $ land 1 to $ land 1 do ignore $ done; 0",
    "(ignore $; object method m x y = x + y end)#m $ $",
    "let l = lazy $ in $ + Lazy.force l",
    "match lazy $, lazy $ with lazy x, lazy y -> x + y",
    "try $ + raise (E ($, $)) + $ with E (x, _) -> x",
    "let rec l = (ignore $; 1 :: m) and n = $ and m = $ :: l in n",
    "let rec f = (ignore $; fun () -> n) and c = (ignore $; [1]) and r = ref $ and n = $ in f ()",
    "let rec l = let k = $ :: m in k and m = List.rev [$] in 0",
    "p (Hashtbl.hash (V ($, 1), I { i = $; j = 2 }, [W 1; K], `A $, `Bee, [|1.5|], { x = 1.; y = 2. }))",
    "labelled ~d:$ ~b:$ $ ~a:$",
    "let f = labelled ~d:$ ~b:$ in f ~a:$ $ + f $ ~a:$",
    "let f = (ignore $; early) ~c:$ ~a:$ in f ~b:$ + f ~b:$",
    "let f = early ~c:$ in let g = f ~a:$ in g ~b:$",
    "let f = early ~b:$ in let g = f ~a:$ in $ + g ~c:$",
    "let f = optional $ in f ($, $) $ + f ~q:$ ($, 0) 0",
    "let f = optional ~o:$ ~q:$ in let g = f $ ($, 0) in g $ + g $",
    "let f = paired () $ in f $ + f $",
    "let f = halted { a = $; b = 0; c = 0 } in f $ + f $",
    "let f = eager ~r:$ in let g = f () in g () + g ()",
    "List.length (List.map (ignore $; eager) [(); ()]) + eager ?r:(Some $) ~o:$ () ()",
    "let module M = struct let a = $ let b = $ let a = a + b end in M.a",
    "let module A = F (struct let n = $ end) in let module M = G (A) (A) in M.n",
    "let module M = G (F (struct let n = $ end)) (F (struct let n = $ end)) in M.n",
    "let module M = struct include F (struct let n = $ end) let m = $ end in M.n + M.m",
    "let m = (module F (struct let n = $ end) : S) in let module M = G (val m) (val m) in M.n",
    "let f (module A : S) = try raise (A.X $) with A.X n -> n in f (module F (struct let n = $ end))",
    "let module M = struct module rec A : sig val f : int -> int end = struct let f n = if n <= 0 then $ else B.g (n - 1) end and B : sig val g : int -> int end = struct let g = A.f end end in M.A.f 2",
    "fst (value (Pair (Int $, Pair (Int $, Int $))))",
    "match [Alias $; Two ($, $)] with [One a; Two (b, _)] -> a - b | _ -> 0",
    "let r = { k = $; id = fun x -> x } in let { id; _ } = r in id $ + List.length (id [r.id $])",
    "p (Hashtbl.hash ([|$|], [||], 'c', true, (), 1l, -2L, 3n, { a = 1; b = $; c = 3 }))",
    "p (compare (E (1, 2)) Exit + 3 * compare Not_found End_of_file + 9 * compare (W $) (V (1, 2)))",
    "let f () = (1, [`A 2]) and g x = [x] in p (Bool.to_int (f () == f ()) + Bool.to_int (g 1 == g 1))",
    "let rec f x = if x = 0 then g else g and g x = x in p (Bool.to_int (f 0 == f 1))",
    "p (List.length (List.filter Lazy.is_val [lazy 1; lazy max_int; lazy (1 + 1); Lazy.map succ (lazy 1)]))",
];

pub fn term(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return format!("(p {})", rng.u16(..1000));
    }
    let mut pieces = rng.choice(CONSTRUCTS).unwrap().split('$');
    let first = pieces.next().unwrap().to_owned();
    let whole = pieces.fold(first, |text, piece| {
        let depth = rng.u32(..depth);
        text + &term(rng, depth) + piece
    });
    format!("({whole})")
}
