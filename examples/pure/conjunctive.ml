(* Garrigue's list of records that disagree on `age`. The field has the conjunctive type
   int & float, which is an error only if it is read. *)
let l3 = [{ name = "Jacques"; age = 40 }; { name = "Marie"; age = 4.5 }]
let first = match l3 with person :: _ -> person.name | [] -> "nobody"
