(* Garrigue's map on lists made of tags. Its type is recursive, through two kinds. *)
let rec map f = function
  | `Nil () -> `Nil ()
  | `Cons (a, l) -> `Cons (f a, map f l)
