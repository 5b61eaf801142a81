(* Shortest paths through a functor, with a sealed queue, and the library's own functors. *)
module type ORDERED = sig type t val compare : t -> t -> int end

module type QUEUE = sig
  type element
  type t
  exception Empty
  val empty : t
  val add : element -> t -> t
  val take : t -> element * t
end

module Heap (E : ORDERED) : QUEUE with type element = E.t = struct
  type element = E.t
  type t = Nil | Fork of element * t * t
  exception Empty
  let () = print_endline "a heap"
  let empty = Nil
  let rec meld a b =
    match a, b with
    | Nil, heap | heap, Nil -> heap
    | Fork (x, l, r), Fork (y, _, _) when E.compare x y <= 0 -> Fork (x, meld r b, l)
    | _ -> meld b a
  let add x = meld (Fork (x, Nil, Nil))
  let take = function Nil -> raise Empty | Fork (x, l, r) -> (x, meld l r)
end

module Paths (Node : ORDERED) = struct
  module Known = Map.Make (Node)
  module Open = Heap (struct type t = int * Node.t let compare (a, _) (b, _) = a - b end)

  let from start ~edges =
    let rec visit known queue =
      match Open.take queue with
      | exception Open.Empty -> known
      | (_, node), queue when Known.mem node known -> visit known queue
      | (far, node), queue ->
        let push queue (next, length) = Open.add (far + length, next) queue in
        visit (Known.add node far known) (List.fold_left push queue (edges node))
    in
    visit Known.empty (Open.add (0, start) Open.empty)
end

module Towns = Paths (String)
module Names = struct
  include Set.Make (String)
  let show names = String.concat "," (elements names)
end
module Loose = Hashtbl.Make (struct
  type t = string
  let equal a b = String.lowercase_ascii a = String.lowercase_ascii b
  let hash a = Hashtbl.hash (String.lowercase_ascii a)
end)

let roads = Loose.create 4
let () =
  [ ("ayr", "bath", 7); ("Ayr", "cork", 2); ("CORK", "bath", 3); ("bath", "derry", 1) ]
  |> List.iter (fun (a, b, length) -> Loose.add roads a (b, length));
  Loose.iter (fun a (b, _) -> Printf.printf "%s-%s " a b) roads;
  let known = Towns.from "ayr" ~edges:(Loose.find_all roads) in
  Towns.Known.iter (Printf.printf "%s:%d ") known;
  print_endline Names.(show (diff (of_seq (Seq.map fst (Towns.Known.to_seq known))) (singleton "cork")))

(* Each application has its own exception. *)
module A = Heap (Int)
module B = Heap (Int)
let () = try ignore (A.take A.empty) with B.Empty -> print_endline "B" | A.Empty -> print_endline "A"

module Counter () = struct
  let count = ref 0
  let next () = incr count; !count
end
module First = Counter ()
module Second = Counter ()
let () = Printf.printf "%d %d\n" (First.next () + First.next ()) (Second.next ())
