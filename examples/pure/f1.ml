(* Garrigue's f1: a function that handles two tags, and accepts no other. *)
let f1 = function `Number n -> string_of_int n | `Face name -> name
let cards = [`Number 5; `Face "King"]
