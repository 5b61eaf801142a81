exception Unbound of string

let rec eval env = function
  | Expr.Number n -> n
  | Name x -> (match Env.find x env with Some n -> n | None -> raise (Unbound x))
  | Add (a, b) -> eval env a + eval env b
  | Times (a, b) -> eval env a * eval env b
  | Let (x, bound, body) -> eval (Env.add x (eval env bound) env) body
