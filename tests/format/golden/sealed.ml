type t = int list
exception Empty
let make n = [ n ]
let hidden = make 0
