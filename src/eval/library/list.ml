let rec fold_left f sum = function [] -> sum | x :: rest -> fold_left f (f sum x) rest
let rec fold_right f list last =
  match list with [] -> last | x :: rest -> f x (fold_right f rest last)
let rec iter f = function [] -> () | x :: rest -> let () = f x in iter f rest
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest

let length list = fold_left (fun n _ -> n + 1) 0 list
let rec compare_lengths xs ys =
  match xs, ys with
  | _ :: xs, _ :: ys -> compare_lengths xs ys
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
let rec compare_length_with list n =
  match list with [] -> compare 0 n | _ :: rest -> if n > 0 then compare_length_with rest (n - 1) else 1
let cons x rest = x :: rest
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"
let rec nth_opt list n =
  match list with
  | _ when n < 0 -> invalid_arg "List.nth"
  | [] -> None
  | x :: rest -> if n = 0 then Some x else nth_opt rest (n - 1)
let nth list n = match nth_opt list n with Some x -> x | None -> failwith "nth"

let rev_append front back = fold_left (fun rest x -> x :: rest) back front
let rev list = rev_append list []
let append front back = front @ back
let concat lists = fold_right append lists []
let flatten = concat
let init count f =
  let rec from n = if n = count then [] else let x = f n in x :: from (n + 1) in
  if count < 0 then invalid_arg "List.init" else from 0

let iteri f list = ignore (fold_left (fun n x -> let () = f n x in n + 1) 0 list)
let mapi f list =
  let rec from n = function [] -> [] | x :: rest -> let y = f n x in y :: from (n + 1) rest in
  from 0 list
let rev_map f list = fold_left (fun rest x -> f x :: rest) [] list
let filter_map f list =
  rev (fold_left (fun kept x -> match f x with Some y -> y :: kept | None -> kept) [] list)
let concat_map f list = rev (fold_left (fun parts x -> rev_append (f x) parts) [] list)
let fold_left_map f first list =
  let step (sum, images) x = let sum, y = f sum x in (sum, y :: images) in
  let sum, images = fold_left step (first, []) list in
  (sum, rev images)

(* The walk of two lists together, for the function with this name. *)
let rec pairwise name f sum xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> pairwise name f (f sum x y) xs ys
  | [], [] -> sum
  | _ -> invalid_arg name
let fold_left2 f sum xs ys = pairwise "List.fold_left2" f sum xs ys
let iter2 f xs ys = pairwise "List.iter2" (fun () x y -> f x y) () xs ys
let rev_map2 f xs ys = pairwise "List.rev_map2" (fun rest x y -> f x y :: rest) [] xs ys
let map2 f xs ys = rev (pairwise "List.map2" (fun rest x y -> f x y :: rest) [] xs ys)
let rev_pairs name xs ys = pairwise name (fun rest x y -> (x, y) :: rest) [] xs ys
let combine xs ys = rev (rev_pairs "List.combine" xs ys)
let fold_right2 f xs ys last =
  fold_left (fun sum (x, y) -> f x y sum) last (rev_pairs "List.fold_right2" xs ys)
let split pairs = (map fst pairs, map snd pairs)

let rec find_map f = function
  | [] -> None
  | x :: rest -> (match f x with None -> find_map f rest | found -> found)
let rec find_opt test = function
  | [] -> None
  | x :: rest -> if test x then Some x else find_opt test rest
let found = function Some x -> x | None -> raise Not_found
let find test list = found (find_opt test list)
let rec exists test = function [] -> false | x :: rest -> test x || exists test rest
let rec for_all test = function [] -> true | x :: rest -> test x && for_all test rest
let rec some_pair name test xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> test x y || some_pair name test xs ys
  | [], [] -> false
  | _ -> invalid_arg name
let exists2 test xs ys = some_pair "List.exists2" test xs ys
let for_all2 test xs ys = not (some_pair "List.for_all2" (fun x y -> not (test x y)) xs ys)
let same a b = compare a b = 0
let mem x list = exists (fun y -> same y x) list
let memq x list = exists (fun y -> y == x) list

let filter test list = rev (fold_left (fun kept x -> if test x then x :: kept else kept) [] list)
let find_all = filter
let filteri test list = concat (mapi (fun n x -> if test n x then [ x ] else []) list)
let partition_map f list =
  let place (lefts, rights) x =
    match f x with
    | Either.Left y -> (y :: lefts, rights)
    | Either.Right y -> (lefts, y :: rights)
  in
  let lefts, rights = fold_left place ([], []) list in
  (rev lefts, rev rights)
let partition test list =
  partition_map (fun x -> if test x then Either.Left x else Either.Right x) list

let rec lookup is key = function
  | [] -> None
  | (other, x) :: rest -> if is other key then Some x else lookup is key rest
let rec remove is key = function
  | [] -> []
  | ((other, _) as pair) :: rest -> if is other key then rest else pair :: remove is key rest
let assoc_opt key pairs = lookup same key pairs
let assq_opt key pairs = lookup ( == ) key pairs
let assoc key pairs = found (assoc_opt key pairs)
let assq key pairs = found (assq_opt key pairs)
let mem_assoc key pairs = exists (fun (other, _) -> same other key) pairs
let mem_assq key pairs = exists (fun (other, _) -> other == key) pairs
let remove_assoc key pairs = remove same key pairs
let remove_assq key pairs = remove ( == ) key pairs

let rec merge order xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: later, y :: _ when order x y <= 0 -> x :: merge order later ys
  | _, y :: later -> y :: merge order xs later

(* A program sees the comparisons, and which of two equal elements is kept, so these sorts make
   OCaml's. They halve a list down to two or three elements, and merge runs that ascend and
   descend in turn. [sign] is negative if its first argument comes first in a run that goes
   [up] or not, and zero if the two are one. *)
let merge_sort sign list =
  let rec weave up xs ys woven =
    match xs, ys with
    | [], rest | rest, [] -> rev_append rest woven
    | x :: later_xs, y :: later_ys ->
      let c = sign up x y in
      if c > 0 then weave up xs later_ys (y :: woven)
      else weave up later_xs (if c = 0 then later_ys else ys) (x :: woven)
  in
  let two up x y = let c = sign up x y in if c < 0 then [ x; y ] else if c > 0 then [ y; x ] else [ x ] in
  let three up x y z =
    (* [z] is tried against the later of the two, and then against the earlier. *)
    let insert early late =
      match sign up late z with
      | 0 -> [ early; late ]
      | c when c < 0 -> [ early; late; z ]
      | _ -> two up early z @ [ late ]
    in
    match sign up x y with 0 -> two up y z | c -> if c < 0 then insert x y else insert y x
  in
  let rec take up count list =
    match count, list with
    | 2, x :: y :: rest -> (two up x y, rest)
    | 3, x :: y :: z :: rest -> (three up x y z, rest)
    | _ ->
      let front, rest = take (not up) (count / 2) list in
      let back, rest = take (not up) (count - (count / 2)) rest in
      (weave (not up) front back [], rest)
  in
  match list with [] | [ _ ] -> list | _ -> fst (take true (length list) list)
let sort order list = merge_sort (fun up x y -> if order x y <= 0 = up then -1 else 1) list
let stable_sort = sort
let fast_sort = sort
let sort_uniq order list =
  merge_sort (fun up x y -> if up then order x y else compare 0 (order x y)) list

let rec compare order (xs : 'a list) (ys : 'a list) =
  match xs, ys with
  | x :: xs, y :: ys -> (match order x y with 0 -> compare order xs ys | sign -> sign)
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
let equal is xs ys = compare (fun x y -> if is x y then 0 else 1) xs ys = 0

let rec to_seq list () =
  match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let of_seq seq = rev (Seq.fold_left (fun rest x -> x :: rest) [] seq)
