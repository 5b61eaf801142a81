open Either

let left x = Left x
let right x = Right x
let is_left = function Left _ -> true | Right _ -> false
let is_right either = not (is_left either)
let find_left = function Left x -> Some x | Right _ -> None
let find_right = function Right x -> Some x | Left _ -> None
let map_left f = function Left x -> Left (f x) | Right x -> Right x
let map_right f = function Right x -> Right (f x) | Left x -> Left x
let fold left right = function Left x -> left x | Right x -> right x
let map left right either = fold (fun x -> Left (left x)) (fun x -> Right (right x)) either
let iter left right either : unit = fold left right either
let for_all left right either : bool = fold left right either
let equal left right (a : ('a, 'b) t) (b : ('a, 'b) t) =
  match a, b with Left x, Left y -> left x y | Right x, Right y -> right x y | _ -> false
let compare left right (a : ('a, 'b) t) (b : ('a, 'b) t) =
  match a, b with Left x, Left y -> left x y | Right x, Right y -> right x y | Left _, _ -> -1 | _ -> 1
