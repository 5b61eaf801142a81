(* Garrigue's f1 to f5, in OCaml. *)
let f1 = function `Number n -> string_of_int n | `Face name -> name

(* An alias has the type that its pattern rebuilds, so `g` sees only `A and `B. *)
let f2 g h = function (`A | `B) as x -> g x | (`C | `D) as x -> h x

let f3 = function `Number n -> n | `Face -> 15
let f4 = function `Number n -> n / 2

(* f1 and f3 disagree on `Face, which f4 does not allow anyway. *)
let f5 x = (f1 x, f3 x, f4 x)
