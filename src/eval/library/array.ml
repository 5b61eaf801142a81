let length = Array.length
let create = Array.make
let unsafe_get = Array.get
let unsafe_set = Array.set

let init count f =
  if count < 0 then invalid_arg "Array.init"
  else if count = 0 then [||]
  else begin
    let array = Array.make count (f 0) in
    for n = 1 to count - 1 do array.(n) <- f n done;
    array
  end
let make_matrix rows columns x =
  if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> Array.make columns x)
let mapi f array = init (length array) (fun n -> f n array.(n))
let map f array = mapi (fun _ x -> f x) array
let copy array = map (fun x -> x) array
let iteri f array = for n = 0 to length array - 1 do let () = f n array.(n) in () done
let iter f array = iteri (fun _ x -> f x) array

let check name array start count =
  if start < 0 || count < 0 || start > length array - count then invalid_arg name
let sub array start count =
  check "Array.sub" array start count;
  init count (fun n -> array.(start + n))
let fill array start count x =
  check "Array.fill" array start count;
  for n = start to start + count - 1 do array.(n) <- x done
let blit source start target place count =
  check "Array.blit" source start count;
  check "Array.blit" target place count;
  iteri (fun n x -> target.(place + n) <- x) (sub source start count)

let fold_left f first array =
  let rec from n sum = if n = length array then sum else from (n + 1) (f sum array.(n)) in
  from 0 first
let fold_right f array last =
  let rec from n sum = if n < 0 then sum else from (n - 1) (f array.(n) sum) in
  from (length array - 1) last
let to_list array = fold_right (fun x rest -> x :: rest) array []
let of_list = function
  | [] -> [||]
  | first :: _ as list ->
    let array = Array.make (List.length list) first in
    List.iteri (fun n x -> array.(n) <- x) list;
    array
let concat arrays = of_list (List.concat_map to_list arrays)
let append front back = concat [ front; back ]
let to_seqi array =
  Seq.unfold (fun n -> if n < length array then Some ((n, array.(n)), n + 1) else None) 0
let to_seq array = Seq.map snd (to_seqi array)
let of_seq seq = of_list (List.of_seq seq)

let same_length name a b =
  if length a <> length b then invalid_arg (name ^ ": arrays must have the same length")
let iter2 f a b = same_length "Array.iter2" a b; iteri (fun n x -> f x b.(n)) a
let map2 f a b = same_length "Array.map2" a b; mapi (fun n x -> f x b.(n)) a
let fold_left_map f first array =
  let sum = ref first in
  let images = map (fun x -> let next, y = f !sum x in sum := next; y) array in
  (!sum, images)
let split pairs = (map fst pairs, map snd pairs)
let combine a b =
  if length a <> length b then invalid_arg "Array.combine" else mapi (fun n x -> (x, b.(n))) a

let search f array =
  let rec from n =
    if n = length array then None else match f n array.(n) with None -> from (n + 1) | found -> found
  in
  from 0
let find_map f array = search (fun _ x -> f x) array
let find_opt test array = find_map (fun x -> if test x then Some x else None) array
let exists test array = Option.is_some (find_opt test array)
let for_all test array = not (exists (fun x -> not (test x)) array)
let mem x array = exists (fun y -> compare y x = 0) array
let memq x array = exists (fun y -> y == x) array
let some_pair name test a b =
  if length a <> length b then invalid_arg name
  else search (fun n x -> if test x b.(n) then Some () else None) a <> None
let exists2 test a b = some_pair "Array.exists2" test a b
let for_all2 test a b = not (some_pair "Array.for_all2" (fun x y -> not (test x y)) a b)

(* Where ties end up shows the method, so both sorts make the comparisons that OCaml's make.
   This one is a heap sort with three children to a node. *)
let sort order (heap : 'a array) =
  let greatest_child size parent =
    let first = (3 * parent) + 1 in
    let better best n = if n < size && order heap.(best) heap.(n) < 0 then n else best in
    if first < size then Some (better (better first (first + 1)) (first + 2)) else None
  in
  (* Moves a gap down, for as long as the greatest child [rises]. *)
  let rec sink rises size gap =
    match greatest_child size gap with
    | Some child when rises child -> heap.(gap) <- heap.(child); sink rises size child
    | _ -> gap
  in
  let rec lift x gap =
    let parent = (gap - 1) / 3 in
    if gap > 0 && order heap.(parent) x < 0 then (heap.(gap) <- heap.(parent); lift x parent)
    else heap.(gap) <- x
  in
  for root = ((length heap + 1) / 3) - 1 downto 0 do
    let x = heap.(root) in
    heap.(sink (fun child -> order heap.(child) x > 0) (length heap) root) <- x
  done;
  for last = length heap - 1 downto 1 do
    let x = heap.(last) in
    heap.(last) <- heap.(0);
    lift x (sink (fun _ -> true) last 0)
  done

(* A merge sort, with insertion for up to five elements. Each step is given where its elements
   are in [array], and where they are to go. *)
let stable_sort order array =
  let rec insert x target floor gap =
    if gap > floor && order target.(gap - 1) x > 0 then begin
      target.(gap) <- target.(gap - 1);
      insert x target floor (gap - 1)
    end
    else target.(gap) <- x
  in
  (* A run is its head as it was read, its array, the head's place, and its end. *)
  let rec merge ((x, _, _, _) as left) ((y, _, _, _) as right) target place =
    let advance (head, source, n, last) (_, other, m, other_last) go_on =
      target.(place) <- head;
      if n + 1 < last then go_on (source.(n + 1), source, n + 1, last) target (place + 1)
      else blit other m target (place + 1) (other_last - m)
    in
    if order x y <= 0 then advance left right (fun left -> merge left right)
    else advance right left (fun right -> merge left right)
  in
  let rec move count start target place =
    if count > 5 then by_halves count start target (place + (count / 2)) target place
    else for n = 0 to count - 1 do insert array.(start + n) target place (place + n) done
  and by_halves count start spare room target place =
    let front = count / 2 in
    let back = count - front in
    let run source first count = (source.(first), source, first, first + count) in
    move back (start + front) spare room;
    move front start array (start + back);
    merge (run array (start + back) front) (run spare room back) target place
  in
  let count = length array in
  if count > 5 then by_halves count 0 (Array.make (count - (count / 2)) array.(0)) 0 array 0
  else move count 0 array 0
let fast_sort = stable_sort
