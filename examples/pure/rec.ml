(* Dubois's `Rec f x. e`: a function that may call itself, at one type. *)
let loop = rec f x. f x
let factorial = rec f n. if n = 0 then 1 else n * f (n - 1)
let result = factorial 5

(* Functions that call each other. *)
let rec even n = n = 0 || odd (n - 1)
and odd n = n <> 0 && even (n - 1)
