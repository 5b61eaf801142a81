type ('k, 'v) binding = { key : 'k; data : 'v }

external is_boxed_number : 'a -> bool = "%is_boxed_number"
external decline : string -> 'a = "%decline"

(* OCaml keeps a binding, with its key, if the new data is the old in memory. *)
let stays old key data =
  unchanged old.data data
  && (not (is_boxed_number data) || compare old.key key = 0
      || decline "binding an equal float again, under a key that differs and compares equal")

let pair { key; data } = (key, data)
let data_of found = Option.map (fun binding -> binding.data) found
let bound key data = Option.map (fun data -> { key; data }) data

module Make (Key : sig type t val compare : t -> t -> int end) = struct
  let probe key binding = Key.compare key binding.key
  let on_binding f { key; data } = f key data

  let empty = Leaf
  let is_empty = is_leaf
  let singleton key data = single { key; data }
  let cardinal = count

  let find_opt key map = data_of (search (probe key) map)
  let find key map = present (find_opt key map)
  let mem key map = Option.is_some (search (probe key) map)
  let update key f map =
    let change found =
      match found, f (data_of found) with
      | Some old, Some data when stays old key data -> found
      | _, data -> bound key data
    in
    alter (probe key) change map
  let add key data map = update key (fun _ -> Some data) map
  let remove key map = alter (probe key) (fun _ -> None) map
  let split key map = let below, found, above = cut (probe key) map in (below, data_of found, above)

  let find_first_opt test map = Option.map pair (extreme true (fun it -> test it.key) None map)
  let find_last_opt test map = Option.map pair (extreme false (fun it -> test it.key) None map)
  let find_first test map = present (find_first_opt test map)
  let find_last test map = present (find_last_opt test map)
  let min_binding_opt map = Option.map pair (least map)
  let max_binding_opt map = Option.map pair (greatest map)
  let min_binding map = present (min_binding_opt map)
  let max_binding map = present (max_binding_opt map)
  let choose_opt = min_binding_opt
  let choose = min_binding

  let fold f map first = reduce (on_binding f) map first
  let iter f map = fold (fun key data () -> f key data) map ()
  let exists test map = any (on_binding test) map
  let for_all test map = not (exists (fun key data -> not (test key data)) map)
  let mapi f map = transform Leaf (fun { key; data } -> { key; data = f key data }) (fun _ -> node) map
  let map f map = mapi (fun _ data -> f data) map
  let filter test map = keep (on_binding test) map
  let filter_map f map =
    transform Leaf (fun { key; data } -> bound key (f key data)) (fun _ -> join_some) map
  let partition test map = divide (on_binding test) map

  (* The root of the taller map cuts the other. *)
  let align a b =
    match a, b with
    | Node (left, x, right, _), _ when height a >= height b ->
      let below, found, above = split x.key b in
      ((left, below), x.key, (Some x.data, found), (right, above))
    | _, Node (left, y, right, _) ->
      let below, found, above = split y.key a in
      ((below, left), y.key, (found, Some y.data), (above, right))
    | _, Leaf -> invalid_arg "Map.merge"
  let rec merge f a b =
    if is_leaf a && is_leaf b then Leaf
    else
      let (a, b), key, (x, y), (later_a, later_b) = align a b in
      let right = merge f later_a later_b in
      let middle = bound key (f key x y) in
      join_some (merge f a b) middle right
  let rec union f a b =
    if is_leaf a then b
    else if is_leaf b then a
    else
      let (a, b), key, here, (later_a, later_b) = align a b in
      let left = union f a b in
      let right = union f later_a later_b in
      let data = match here with Some x, Some y -> f key x y | only, None | None, only -> only in
      join_some left (bound key data) right

  let compare order a b =
    lexically (fun x y -> match Key.compare x.key y.key with 0 -> order x.data y.data | sign -> sign) a b
  let equal is a b = compare (fun x y -> if is x y then 0 else 1) a b = 0

  let bindings map = List.map pair (listed map)
  let to_seq map = Seq.map pair (rising map)
  let to_rev_seq map = Seq.map pair (falling map)
  let to_seq_from low map = Seq.map pair (rising_from (fun it -> Key.compare it.key low) Seq.empty map)
  let add_seq seq map = Seq.fold_left (fun map (key, data) -> add key data map) map seq
  let of_seq seq = add_seq seq Leaf
end
