let from_val x = lazy x
let from_fun f = lazy (f ())
let map f suspension = lazy (f (Lazy.force suspension))
let map_val f suspension =
  if Lazy.is_val suspension then from_val (f (Lazy.force suspension)) else map f suspension
