let length = String.length
let empty = ""
let cat = ( ^ )
let unsafe_get = String.get
let equal (a : string) b = a = b
let compare (a : string) b = compare a b
let of_bytes = Bytes.to_string
let to_bytes = Bytes.of_string

(* By halves, so that each character is copied a logarithmic number of times. *)
let concat separator texts =
  let rec pair_up = function a :: b :: rest -> (a ^ separator ^ b) :: pair_up rest | rest -> rest in
  let rec join = function [] -> "" | [ text ] -> text | texts -> join (pair_up texts) in
  join texts
let init count f =
  if count < 0 then invalid_arg "Bytes.create"
  else concat "" (List.init count (fun n -> String.make 1 (f n)))
let mapi f text = init (length text) (fun n -> f n text.[n])
let map f text = mapi (fun _ c -> f c) text
let capitalize_ascii text = mapi (fun n c -> if n = 0 then Char.uppercase_ascii c else c) text
let uncapitalize_ascii text = mapi (fun n c -> if n = 0 then Char.lowercase_ascii c else c) text

let characters text = List.init (length text) (String.get text)
let iter f text = List.iter f (characters text)
let iteri f text = List.iteri f (characters text)
let fold_left f first text = List.fold_left f first (characters text)
let fold_right f text last = List.fold_right f (characters text) last
let for_all test text = List.for_all test (characters text)
let exists test text = List.exists test (characters text)
let to_seq text = List.to_seq (characters text)
let of_seq seq = concat "" (List.map (String.make 1) (List.of_seq seq))

let rec search step text n c =
  if n < 0 || n >= length text then None
  else if text.[n] = c then Some n
  else search step text (n + step) c
let found = function Some (n : int) -> n | None -> raise Not_found
let from name text n c = if n < 0 || n > length text then invalid_arg name else search 1 text n c
let index_from_opt text n c = from "String.index_from_opt / Bytes.index_from_opt" text n c
let index_from text n c = found (from "String.index_from / Bytes.index_from" text n c)
let index_opt text c = search 1 text 0 c
let rindex_opt text c = search (-1) text (length text - 1) c
let index text c = found (index_opt text c)
let rindex text c = found (rindex_opt text c)
let contains text c = index_opt text c <> None

let split_on_char separator text =
  let rec after start =
    match search 1 text start separator with
    | Some n -> String.sub text start (n - start) :: after (n + 1)
    | None -> [ String.sub text start (length text - start) ]
  in
  after 0
