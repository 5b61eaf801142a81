exception Unbound of string

val eval : int Env.t -> Expr.t -> int
