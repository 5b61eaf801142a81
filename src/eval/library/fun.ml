let id x = x
let const x _ = x
let flip f a b = f b a
let negate test x = not (test x)
let protect finally work =
  let clean_up () = try (finally () : unit) with fault -> raise (Fun.Finally_raised fault) in
  match work () with
  | result -> clean_up (); result
  | exception fault -> clean_up (); raise fault
