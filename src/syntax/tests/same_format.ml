(* Reads pairs of lines: a format, and a type or nothing. For each pair it prints "invalid" if
   OCaml rejects the format, and otherwise whether it has the "same" type or a "different" one. *)
let () = Compmisc.init_path ()
let env = Compmisc.initial_env ()

let type_of text =
  let expression = Parse.expression (Lexing.from_string text) in
  Typecore.reset_delayed_checks ();
  (Typecore.type_expression env expression).exp_type

let verdict format ty =
  match type_of (Printf.sprintf "(%S : _ format6)" format) with
  | exception Typecore.Error _ -> "invalid"
  | _ when ty = "" -> "different"
  | found ->
    let given = type_of (Printf.sprintf "(assert false : %s)" ty) in
    if Ctype.is_equal env true [ found ] [ given ] then "same" else "different"

let () =
  ignore (Warnings.parse_options false "-a");
  try
    while true do
      let format = read_line () in
      print_endline (verdict format (read_line ()))
    done
  with End_of_file -> ()
