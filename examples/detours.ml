(* The program of detours.json, a DM derivation that generalises and instantiates
   more often than it needs to. *)
let both = let id = fun x -> x in (id 1, id true)
