let from_val x = let suspension = lazy x in ignore (Lazy.force suspension); suspension
let from_fun f = lazy (f ())
let map f suspension = lazy (f (Lazy.force suspension))
