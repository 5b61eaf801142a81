(* Church numerals. Every let generalises, so `four` is as polymorphic as `two`,
   though it is not a value. *)
let zero = λf. λx. x
let succ = λn. λf. λx. f (n f x)
let add = λm. λn. λf. λx. m f (n f x)
let mul = λm. λn. λf. m (n f)
let two = succ (succ zero)
let four = mul two two
let to_int = λn. n (λi. i + 1) 0
let six = to_int (add two four)
