(* Garrigue's point, in OCaml: an object with a method that returns an object of the same type. *)
let rec point x =
  object
    method current = x
    method move d = point (x + d)
  end

let moved = ((point 1)#move 2)#current
