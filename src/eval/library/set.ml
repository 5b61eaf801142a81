(* A tree of the first [count] of some sorted elements, and the others. *)
let rec of_sorted count elements =
  if count = 0 then (Leaf, elements)
  else
    let left, rest = of_sorted (count / 2) elements in
    let right, others = of_sorted ((count - 1) / 2) (List.tl rest) in
    (node left (List.hd rest) right, others)

module Make (Element : sig type t val compare : t -> t -> int end) = struct
  let probe x y = Element.compare x y

  let empty = Leaf
  let is_empty = is_leaf
  let singleton = single
  let cardinal = count

  let find_opt x set = search (probe x) set
  let find x set = present (find_opt x set)
  let mem x set = Option.is_some (find_opt x set)
  let add x set = alter (probe x) (function None -> Some x | found -> found) set
  let remove x set = alter (probe x) (fun _ -> None) set
  let split x set = let below, found, above = cut (probe x) set in (below, Option.is_some found, above)

  let find_first_opt test set = extreme true test None set
  let find_last_opt test set = extreme false test None set
  let find_first test set = present (find_first_opt test set)
  let find_last test set = present (find_last_opt test set)
  let min_elt_opt = least
  let max_elt_opt = greatest
  let min_elt set = present (least set)
  let max_elt set = present (greatest set)
  let choose_opt = least
  let choose = min_elt

  (* The root of the taller set cuts the other, unless that has one element. *)
  let rec union a b =
    let around x (left, right) other in_order =
      let below, _, above = cut (probe x) other in
      let right = in_order union right above in
      join (in_order union left below) x right
    in
    match a, b with
    | Leaf, only | only, Leaf -> only
    | _, Node (_, y, _, 1) -> add y a
    | Node (_, x, _, 1), _ -> add x b
    | Node (left, x, right, tall), _ when tall >= height b -> around x (left, right) b Fun.id
    | _, Node (left, y, right, _) -> around y (left, right) a Fun.flip

  (* The elements of [a] that are in [b] or not, as is [wanted]. *)
  let rec select wanted a b =
    match a with
    | Leaf -> Leaf
    | _ when is_leaf b -> if wanted then Leaf else a
    | Node (left, x, right, _) ->
      let below, found, above = split x b in
      let right = select wanted right above in
      join_some (select wanted left below) (if found = wanted then Some x else None) right
  let inter a b = select true a b
  let diff a b = select false a b
  let rec disjoint a b =
    match a with
    | Node (left, x, right, _) when not (is_leaf b) ->
      a != b && (let below, found, above = split x b in not found && disjoint left below && disjoint right above)
    | _ -> true
  let rec subset a b =
    match a, b with
    | Leaf, _ | _, Leaf -> is_leaf a
    | Node (left, x, right, _), Node (below, y, above, _) ->
      (match probe x y with
       | 0 -> subset left below && subset right above
       | sign when sign < 0 -> subset (node left x Leaf) below && subset right b
       | _ -> subset (node Leaf x right) above && subset left b)
  let compare a b = lexically probe a b
  let equal a b = compare a b = 0

  let fold = reduce
  let iter f set = reduce (fun x () -> f x) set ()
  let exists = any
  let for_all test set = not (any (fun x -> not (test x)) set)
  let filter = keep
  let partition = divide

  (* An image may be out of order. *)
  let place left x right =
    let holds test = function Some y -> test y < 0 | None -> true in
    if holds (fun y -> probe y x) (greatest left) && holds (probe x) (least right) then join left x right
    else union left (add x right)
  let filter_map f set =
    sift (fun left y right -> match y with Some y -> place left y right | None -> glue place left right) f set
  let map f set = filter_map (fun x -> Some (f x)) set

  let elements = listed
  let to_seq = rising
  let to_rev_seq = falling
  let to_seq_from low set = rising_from (fun x -> probe x low) Seq.empty set
  let add_seq seq set = Seq.fold_left (fun set x -> add x set) set seq
  let of_seq seq = add_seq seq Leaf
  let of_list list =
    if List.compare_length_with list 5 <= 0 then of_seq (List.to_seq list)
    else let sorted = List.sort_uniq probe list in fst (of_sorted (List.length sorted) sorted)
end
