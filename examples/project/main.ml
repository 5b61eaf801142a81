let program = Expr.(Let ("x", Number 6, Times (Name "x", Add (Name "x", Number 1))))

let () =
  match Eval.eval Env.empty program with
  | n -> print_int n
  | exception Eval.Unbound x -> print_string x
