(* Sets as sorted lists, for any ordered type. *)

module type ORDERED = sig
  type t
  val less : t -> t -> bool
end

module Make (Key : ORDERED) : sig
  type set
  val empty : set
  val add : Key.t -> set -> set
  val elements : set -> Key.t list
end = struct
  type set = Key.t list
  let empty = []
  let rec add x = function
    | y :: rest when Key.less y x -> y :: add x rest
    | y :: _ as all when not (Key.less x y) -> all
    | all -> x :: all
  let elements set = set
end

module Ints = Make (struct
  type t = int
  let less = ( < )
end)

let () = List.iter print_int (Ints.elements (Ints.add 2 (Ints.add 1 Ints.empty)))
