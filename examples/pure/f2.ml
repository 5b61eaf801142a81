(* Garrigue's f2: case analysis in modules. `g` sees only `A and `B, and `h` only `C and `D. *)
let f2 = λg. λh. function (`A | `B) as x -> g x | (`C | `D) as x -> h x
