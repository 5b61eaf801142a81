type t = { mutable store : bytes; mutable length : int }

let create (_ : int) = { store = Bytes.empty; length = 0 }
let length buffer = buffer.length
let clear buffer = buffer.length <- 0
let reset buffer = clear buffer; buffer.store <- Bytes.empty
let contents buffer = Bytes.sub_string buffer.store 0 buffer.length
let to_bytes buffer = Bytes.sub buffer.store 0 buffer.length
let output_buffer channel buffer = output_string channel (contents buffer)

let check name length start count =
  if start < 0 || count < 0 || start > length - count then invalid_arg name
let sub buffer start count =
  check "Buffer.sub" buffer.length start count;
  Bytes.sub_string buffer.store start count
let nth buffer n = check "Buffer.nth" buffer.length n 1; Bytes.get buffer.store n
let truncate buffer count = check "Buffer.truncate" buffer.length 0 count; buffer.length <- count

let add_string buffer text =
  let count = String.length text in
  let needed = buffer.length + count in
  if needed > Bytes.length buffer.store then buffer.store <- Bytes.extend buffer.store 0 needed;
  Bytes.blit_string text 0 buffer.store buffer.length count;
  buffer.length <- needed
let add_char buffer c = add_string buffer (String.make 1 c)
let add_bytes buffer bytes = add_string buffer (Bytes.to_string bytes)
let add_buffer buffer other = add_string buffer (contents other)
let add_substring buffer text start count =
  check "Buffer.add_substring/add_subbytes" (String.length text) start count;
  add_string buffer (String.sub text start count)
let add_subbytes buffer bytes = add_substring buffer (Bytes.unsafe_to_string bytes)

let add_seq buffer seq = Seq.iter (add_char buffer) seq
let of_seq seq = let buffer = create 0 in add_seq buffer seq; buffer
let to_seq buffer =
  Seq.unfold (fun n -> if n < buffer.length then Some (nth buffer n, n + 1) else None) 0
