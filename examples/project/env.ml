type 'a t = (string * 'a) list

let empty = []
let add name value env = (name, value) :: env
let find = List.assoc_opt
