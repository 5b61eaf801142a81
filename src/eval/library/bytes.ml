(* A function of [String] reads each character when it needs it, so it sees what has changed. *)
let view = Bytes.unsafe_to_string

let create count = Bytes.make count '\000'
let empty = create 0
let to_string bytes = Bytes.sub_string bytes 0 (Bytes.length bytes)
let init count f = Bytes.of_string (String.init count f)
let copy bytes = Bytes.of_string (view bytes)
let sub bytes start count = Bytes.of_string (Bytes.sub_string bytes start count)
let blit source start target place count =
  try Bytes.blit_string (view source) start target place count
  with Invalid_argument _ -> invalid_arg "Bytes.blit"
let fill bytes start count c =
  if start < 0 || count < 0 || start > Bytes.length bytes - count then
    invalid_arg "String.fill / Bytes.fill"
  else Bytes.blit_string (String.make count c) 0 bytes start count
let extend bytes left right =
  let sum a b = if a < 0 = (b < 0) && a + b < 0 <> (a < 0) then invalid_arg "Bytes.extend" else a + b in
  let result = create (sum (sum (Bytes.length bytes) left) right) in
  let start = max 0 (-left) and place = max 0 left in
  let count = min (Bytes.length bytes - start) (Bytes.length result - place) in
  if count > 0 then blit bytes start result place count;
  result
let cat front back = Bytes.of_string (view front ^ view back)
let concat separator parts = Bytes.of_string (String.concat (view separator) (List.map view parts))
let equal (a : bytes) b = a = b
let compare (a : bytes) b = compare a b

let iter f bytes = String.iter f (view bytes)
let iteri f bytes = String.iteri f (view bytes)
let mapi f bytes = Bytes.unsafe_of_string (String.mapi f (view bytes))
let map f bytes = mapi (fun _ c -> f c) bytes
let fold_left f first bytes = String.fold_left f first (view bytes)
let exists test bytes = String.exists test (view bytes)
let for_all test bytes = String.for_all test (view bytes)
let index bytes c = String.index (view bytes) c
let index_opt bytes c = String.index_opt (view bytes) c
let contains bytes c = String.contains (view bytes) c
let uppercase_ascii bytes = map Char.uppercase_ascii bytes
let lowercase_ascii bytes = map Char.lowercase_ascii bytes
let to_seq bytes = String.to_seq (view bytes)
let of_seq seq = Bytes.of_string (String.of_seq seq)
let unsafe_get = Bytes.get
let unsafe_set = Bytes.set
