(* The trees of [Set] and [Map], which both start with this file.

   Their shape shows: to [compare], to [Hashtbl.hash], and in the order of [exists]. So they are
   balanced as OCaml's are, with heights that differ by at most two. A [probe] compares what is
   sought with an element. A tree that would not change is given back itself. *)
type 'e tree = Leaf | Node of 'e tree * 'e * 'e tree * int

(* [==], which takes equal floats for the same. *)
external unchanged : 'a -> 'a -> bool = "%unchanged"

let height = function Leaf -> 0 | Node (_, _, _, height) -> height
let node left x right =
  let a = height left and b = height right in
  Node (left, x, right, 1 + if a < b then b else a)
let single x = Node (Leaf, x, Leaf, 1)
let is_leaf = function Leaf -> true | Node _ -> false
let present = function Some x -> x | None -> raise Not_found

let turn_right = function
  | Node (Node (a, x, b, _), y, c, _) -> node a x (node b y c)
  | tree -> tree
let turn_left = function
  | Node (a, x, Node (b, y, c, _), _) -> node (node a x b) y c
  | tree -> tree
let lean = function Leaf -> 0 | Node (left, _, right, _) -> height right - height left
let balance left x right =
  match height right - height left with
  | n when n < -2 -> turn_right (node (if lean left > 0 then turn_left left else left) x right)
  | n when n > 2 -> turn_left (node left x (if lean right < 0 then turn_right right else right))
  | _ -> node left x right

(* Like [node], for any heights. *)
let rec join left x right =
  let a = height left and b = height right in
  match left, right with
  | Node (l, y, r, _), _ when b = 0 || a > b + 2 -> balance l y (join r x right)
  | _, Node (l, y, r, _) when a = 0 || b > a + 2 -> balance (join left x l) y r
  | _ -> node left x right

(* The first or the last element that passes a monotonic test. *)
let rec extreme first test best = function
  | Leaf -> best
  | Node (left, x, right, _) ->
    let passes = test x in
    extreme first test (if passes then Some x else best) (if passes = first then left else right)
let least tree = extreme true (fun _ -> true) None tree
let greatest tree = extreme false (fun _ -> true) None tree

let rec without_least = function
  | Leaf -> Leaf
  | Node (Leaf, _, right, _) -> right
  | Node (left, x, right, _) -> balance (without_least left) x right

(* Two trees as one, which [link] makes around the least element of the second. *)
let glue link left right =
  match left, least right with
  | Leaf, _ -> right
  | _, None -> left
  | _, Some x -> link left x (without_least right)
let join_some left middle right =
  match middle with Some x -> join left x right | None -> glue join left right

let rec search probe = function
  | Leaf -> None
  | Node (left, x, right, _) ->
    (match probe x with 0 -> Some x | sign -> search probe (if sign < 0 then left else right))

(* Puts [change found] in the place of what is sought. *)
let rec alter probe change tree =
  match tree with
  | Leaf -> (match change None with Some x -> single x | None -> Leaf)
  | Node (left, x, right, height) ->
    let rebuilt l r = if l == left && r == right then tree else balance l x r in
    (match probe x with
     | sign when sign < 0 -> rebuilt (alter probe change left) right
     | sign when sign > 0 -> rebuilt left (alter probe change right)
     | _ ->
       (match change (Some x) with
        | Some y -> if unchanged x y then tree else Node (left, y, right, height)
        | None -> glue balance left right))

let rec cut probe = function
  | Leaf -> (Leaf, None, Leaf)
  | Node (left, x, right, _) ->
    (match probe x with
     | 0 -> (left, Some x, right)
     | sign when sign < 0 ->
       let below, found, above = cut probe left in
       (below, found, join above x right)
     | _ ->
       let below, found, above = cut probe right in
       (join left x below, found, above))

let rec reduce f tree sum =
  match tree with
  | Leaf -> sum
  | Node (left, x, right, _) -> let sum = reduce f left sum in reduce f right (f x sum)
let count tree = reduce (fun _ n -> n + 1) tree 0
let listed tree = List.rev (reduce List.cons tree [])
let rec any test = function
  | Leaf -> false
  | Node (left, x, right, _) -> test x || any test left || any test right

(* The image of each element, in order. [rebuild] is given a node and the images of its parts. *)
let rec transform leaf f rebuild tree =
  match tree with
  | Leaf -> leaf
  | Node (left, x, right, _) ->
    let left = transform leaf f rebuild left in
    let y = f x in
    rebuild tree left y (transform leaf f rebuild right)
let is_made_of tree left y right =
  match tree, y with
  | Node (l, x, r, _), Some y -> l == left && unchanged x y && r == right
  | _ -> false
let sift link f tree =
  transform Leaf f (fun tree l y r -> if is_made_of tree l y r then tree else link l y r) tree
let keep test tree = sift join_some (fun x -> if test x then Some x else None) tree
let divide test tree =
  let sides x = if test x then (Some x, None) else (None, Some x) in
  let both _ (l, l') (y, y') (r, r') = (join_some l y r, join_some l' y' r') in
  transform (Leaf, Leaf) sides both tree

(* The elements of a tree, [up] or down, and then the [rest]. *)
let rec walk up tree rest () =
  match tree with
  | Leaf -> rest ()
  | Node (left, x, right, _) ->
    let near, far = if up then (left, right) else (right, left) in
    walk up near (Seq.cons x (walk up far rest)) ()
let rising tree = walk true tree Seq.empty
let falling tree = walk false tree Seq.empty

(* From the first element whose [distance] above a bound is not negative. *)
let rec rising_from distance rest = function
  | Leaf -> rest
  | Node (left, x, right, _) ->
    let from_here = Seq.cons x (walk true right rest) in
    (match distance x with
     | 0 -> from_here
     | sign when sign < 0 -> rising_from distance rest right
     | _ -> rising_from distance from_here left)

let lexically order a b =
  let rec next xs ys =
    match xs (), ys () with
    | Seq.Cons (x, xs), Seq.Cons (y, ys) -> (match order x y with 0 -> next xs ys | sign -> sign)
    | Seq.Nil, Seq.Nil -> 0
    | Seq.Nil, _ -> -1
    | _, Seq.Nil -> 1
  in
  next (rising a) (rising b)

