(* A data type, and matching with nested patterns, or-patterns, aliases and guards. *)
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) when y < x -> Node (left, y, insert x right)
  | Node _ as tree -> tree

let only_child = function
  | Node (Leaf, _, child) | Node (child, _, Leaf) -> Some child
  | _ -> None

let child = only_child (insert 2 (insert 1 Leaf))
