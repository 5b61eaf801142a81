let point = { x = 1; y = (fun z -> z) (fun z -> z) }
let rec map f = function `Nil u -> `Nil u | `Cons c -> `Cons { hd = f c.hd; tl = map f c.tl }
let both = (point.y point.x, point.y true)
