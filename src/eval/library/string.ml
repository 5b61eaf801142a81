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
  match texts with [ only ] -> only ^ "" | _ -> join texts
let init count f =
  if count < 0 || count > Sys.max_string_length then invalid_arg "Bytes.create"
  else concat "" (List.init count (fun n -> String.make 1 (f n)))
let mapi f text = if text = "" then text else init (length text) (fun n -> f n text.[n])
let map f text = mapi (fun _ c -> f c) text
let capitalize_ascii text = mapi (fun n c -> if n = 0 then Char.uppercase_ascii c else c) text
let uncapitalize_ascii text = mapi (fun n c -> if n = 0 then Char.lowercase_ascii c else c) text

let iteri f text = for n = 0 to length text - 1 do let () = f n text.[n] in () done
let iter f text = iteri (fun _ c -> f c) text
let fold_left f first text =
  let rec from n sum = if n = length text then sum else from (n + 1) (f sum text.[n]) in
  from 0 first
let fold_right f text last =
  let rec from n sum = if n < 0 then sum else from (n - 1) (f text.[n] sum) in
  from (length text - 1) last
let exists test text =
  let rec from n = n < length text && (test text.[n] || from (n + 1)) in
  from 0
let for_all test text = not (exists (fun c -> not (test c)) text)
let to_seqi text =
  Seq.unfold (fun n -> if n < length text then Some ((n, text.[n]), n + 1) else None) 0
let to_seq text = Seq.map snd (to_seqi text)
let of_seq seq = concat "" (List.map (String.make 1) (List.of_seq seq))

let rec search step text n c =
  if n < 0 || n >= length text then None
  else if text.[n] = c then Some n
  else search step text (n + step) c
let found = function Some (n : int) -> n | None -> raise Not_found
let from name text n c = if n < 0 || n > length text then invalid_arg name else search 1 text n c
let index_from_opt text n c = from "String.index_from_opt / Bytes.index_from_opt" text n c
let index_from text n c = found (from "String.index_from / Bytes.index_from" text n c)
let back name text n c = if n < -1 || n >= length text then invalid_arg name else search (-1) text n c
let rindex_from_opt text n c = back "String.rindex_from_opt / Bytes.rindex_from_opt" text n c
let rindex_from text n c = found (back "String.rindex_from / Bytes.rindex_from" text n c)
let contains_from text n c = from "String.contains_from / Bytes.contains_from" text n c <> None
let index_opt text c = search 1 text 0 c
let rindex_opt text c = search (-1) text (length text - 1) c
let index text c = found (index_opt text c)
let rindex text c = found (rindex_opt text c)
let contains text c = index_opt text c <> None
let has_at start text part =
  start >= 0 && start + length part <= length text && String.sub text start (length part) = part
let starts_with prefix text = has_at 0 text prefix
let ends_with suffix text = has_at (length text - length suffix) text suffix

let split_on_char separator text =
  let rec after start =
    match search 1 text start separator with
    | Some n -> String.sub text start (n - start) :: after (n + 1)
    | None -> [ String.sub text start (length text - start) ]
  in
  after 0
