(* Garrigue's rev_append: variants and records that are recursive through each other. *)
let rec rev_append l1 l2 =
  match l1 with
  | `Nil _ -> l2
  | `Cons c -> rev_append c.tl (`Cons { hd = c.hd; tl = l2 })
