(* Garrigue's map on lists made of tags, in OCaml. `as` names the recursion in its type. *)
let rec map f = function
  | `Nil -> `Nil
  | `Cons (a, l) -> `Cons (f a, map f l)
