(* The pieces are last first, and are joined when the whole is asked for. *)
type t = { mutable pieces : string list; mutable length : int }

let create (_ : int) = { pieces = []; length = 0 }
let length buffer = buffer.length
let clear buffer = buffer.pieces <- []; buffer.length <- 0
let reset = clear
let contents buffer =
  let whole = String.concat "" (List.rev buffer.pieces) in
  buffer.pieces <- [ whole ];
  whole
let add_string buffer text =
  buffer.pieces <- text :: buffer.pieces;
  buffer.length <- buffer.length + String.length text
let add_char buffer c = add_string buffer (String.make 1 c)
let add_buffer buffer other = add_string buffer (contents other)
let output_buffer channel buffer = output_string channel (contents buffer)
