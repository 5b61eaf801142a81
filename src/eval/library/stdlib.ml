let raise x = raise x
let raise_notrace = raise
let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)
let ( && ) a b = a && b
let ( || ) a b = a || b
let ( |> ) x f = f x
let ( @@ ) f x = f x
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let rec ( @ ) front back = match front with [] -> back | x :: rest -> x :: (rest @ back)

let ref x = { contents = x }
let ( ! ) cell = cell.contents
let ( := ) cell x = cell.contents <- x
let incr cell = cell.contents <- cell.contents + 1
let decr cell = cell.contents <- cell.contents - 1

let float = float_of_int
let truncate = int_of_float
let classify_float x =
  match abs_float x with
  | 0. -> FP_zero
  | size when size < min_float -> FP_subnormal
  | size when size < infinity -> FP_normal
  | size -> if size = infinity then FP_infinite else FP_nan
let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else Char.unsafe_chr n
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string text =
  match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"
let int_of_string_opt text = try Some (int_of_string text) with Failure _ -> None
let float_of_string_opt text = try Some (float_of_string text) with Failure _ -> None

let output_char channel c = output_string channel (String.make 1 c)
let output_bytes channel b = output_string channel (Bytes.sub_string b 0 (Bytes.length b))
let print_char c = print_string (String.make 1 c)
let print_bytes b = output_bytes stdout b
let print_float x = print_string (string_of_float x)
let prerr_string text = output_string stderr text
let prerr_char c = output_char stderr c
let prerr_int n = prerr_string (string_of_int n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_endline text = prerr_string (text ^ "\n")
let prerr_newline () = prerr_endline ""
let flush_all () = flush stdout; flush stderr
let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())
