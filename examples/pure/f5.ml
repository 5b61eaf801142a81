(* Garrigue's f3, f4 and f5. In f5, `Face would carry both a string and a unit. That is no
   error, since f4 masks the tag. *)
let f1 = function `Number n -> string_of_int n | `Face name -> name
let f3 = function `Number n -> n | `Face () -> 15
let f4 = function `Number n -> n / 2
let f5 = λx. (f1 x, f3 x, f4 x)
