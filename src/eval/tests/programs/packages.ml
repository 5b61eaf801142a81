(* First-class and recursive modules. *)
module type SHOW = sig type t val all : t list val show : t -> string end

let listing (type a) (module S : SHOW with type t = a) (more : a list) =
  String.concat " " (List.map S.show (S.all @ more))

module Truth = struct type t = bool let all = [ true; false ] let show = string_of_bool end
let numbers n = (module struct type t = int let all = List.init n succ let show = string_of_int end : SHOW)

let () =
  print_endline (listing (module Truth) [ true ]);
  [ numbers 3; (module Truth) ] |> List.iter (fun (module S : SHOW) -> print_endline (listing (module S) []))

module rec Tree : sig
  type t = Leaf of int | Branch of Trees.t
  val compare : t -> t -> int
  val sum : t -> int
end = struct
  type t = Leaf of int | Branch of Trees.t
  let compare a b =
    match a, b with
    | Leaf a, Leaf b -> a - b
    | Branch a, Branch b -> Trees.compare a b
    | Leaf _, _ -> -1
    | _ -> 1
  let rec sum = function Leaf n -> n | Branch trees -> Trees.fold (fun tree n -> sum tree + n) trees 0
end
and Trees : (Set.S with type elt = Tree.t) = Set.Make (Tree)

module rec Types : sig type t = Stop | Go of Types.t end = Types

module rec Even : sig exception Negative val test : int -> bool end = struct
  exception Negative
  let test n = if n < 0 then raise Negative else n = 0 || Odd.test (n - 1)
end
and Odd : sig val test : int -> bool end = struct
  let test n = try n <> 0 && Even.test (n - 1) with Even.Negative -> false
end

let () =
  let branch trees = Tree.Branch (Trees.of_list trees) in
  let pair = branch [ Leaf 1; Leaf 2 ] in
  Printf.printf "%d %b %b %b\n" (Tree.sum (branch [ pair; Leaf 4; pair; Leaf 4 ]))
    (Even.test 10) (Odd.test (-3)) (Types.Go Stop > Stop)
