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
let make_matrix rows columns x = init rows (fun _ -> Array.make columns x)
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
let to_seq array = List.to_seq (to_list array)
let of_seq seq = of_list (List.of_seq seq)

let same_length name a b =
  if length a <> length b then invalid_arg (name ^ ": arrays must have the same length")
let iter2 f a b = same_length "Array.iter2" a b; iteri (fun n x -> f x b.(n)) a
let map2 f a b = same_length "Array.map2" a b; mapi (fun n x -> f x b.(n)) a
let exists test array = List.exists test (to_list array)
let for_all test array = List.for_all test (to_list array)
let mem x array = List.mem x (to_list array)
let find_opt test array = List.find_opt test (to_list array)

let sort order array = List.iteri (fun n x -> array.(n) <- x) (List.sort order (to_list array))
let stable_sort = sort
let fast_sort = sort
