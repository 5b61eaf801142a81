(* Garrigue's list of records with different fields. Only `name` can be read:
   `age` and `weight` are masked. *)
let l1 = [{ name = "Jacques"; age = 40 }; { name = "Marie"; weight = 16 }]
let first = match l1 with person :: _ -> person.name | [] -> "nobody"
