(* Each construct that the export covers, in the forms that its tactics tell apart. *)

let constants = ((), true, -1, 1l, 1L, 1n, 1.5, 'c', "text")
let control a b = if a && b || b then (); (a; 1) + if a then 1 else 2
let shadowing x = let x = (x, x) in fun x -> let y = x in fun x -> (x, y)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let local = let rec f x = g x and g x = f x in (f 1, g true)
;; fun x -> x

(* Patterns. *)
let literals = function (0, 'a' .. 'z', "s") | (_, 'A', _) -> true | _ -> false
let swapped = function (x, y, 0) | (y, x, 1) | ((x, y, 2) | (y, x, 3)) -> x - y | _ -> 0
let guarded = function Some x when x -> 1 | _ when true -> 2 | _ -> 3
let rebuilt = function None as n -> n | Some x -> Some (x + 1, x)
let nested = function (([] as a), ([] | []) as b) as c -> (1 :: a, b, c) | _ -> ([], ([], []), (([], [])))
let generalised = match (fun x -> x), [] with f, l -> (f 1, f true, 1 :: l, true :: l)
let (identity, _, empty) = ((fun x -> x), 1, [])
let () = identity ()

(* Declarations. *)
type opaque
type ('a, 'b) pair = { left : 'a; right : 'b }
type 'a rose = Rose of 'a * 'a forest and 'a forest = Nil | Cons of 'a rose * 'a forest

let hidden (x : opaque) = x
let flip { left; right } = { left = right; right = left }
let retyped p = { p with left = p.left + 1 > 0 }
let root (Rose (x, _)) = x

(* Declarations with kinds. The old `tag` of `retag` has a kind that K does not hold. *)
type 'a tagged = { tag : [ `A of 'a ]; count : int }
type tree = Node of ([ `Leaf of int | `Fork of 't * 't ] as 't)

let retag (r : int tagged) = { r with tag = `A true }
let recount r = { r with count = 0 }
let untag r = match r.tag with `A x -> x
let leaves = Node (`Fork (`Leaf 1, `Leaf 2))

(* Variants and records with no declaration. *)
let open_match = function `A x -> x | _ -> 0
let collected x = (function `A y -> y | `B -> x) (`A x)
let kinded_pattern = match `A 1, { a = 1 } with t, r -> ([t; `B 2], [t; `C 3], r.a)
let unordered = { z = 1; a = true; m = { a = "inner" } }.m.a
let self_applied x = x.apply x

(* GEN turns a variable of these conjunctions into an atom, and must leave them in order. *)
let conjunction x y = [{ a = (x, y) }; { a = ([x], y) }; { a = (y, x) }; { a = (1, [y]) }]
let merged x = conjunction x x
let kept = function (None, _) as pair -> pair | Some _, y -> (Some 0, y)
