(* Garrigue's point: a record with a field that returns a record of the same type. *)
let rec point x = { current = x; move = λd. point (x + d) }
let moved = ((point 1).move 2).current
