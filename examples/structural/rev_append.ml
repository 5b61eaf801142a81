(* Garrigue's rev_append, in OCaml, with objects for its records. *)
let rec rev_append l1 l2 =
  match l1 with
  | `Nil _ -> l2
  | `Cons c -> rev_append c#tl (`Cons (object method hd = c#hd method tl = l2 end))
