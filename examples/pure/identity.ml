(* Polymorphism through let: one identity, used at two types. *)
let pair = let id = λx. x in (id 1, id true)
