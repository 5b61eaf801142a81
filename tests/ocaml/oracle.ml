(* `ocamlc -w -a -i` as a server, which spares a process and a standard library for each program.
   A request is a length on a line, then a program. The reply is what ocamlc prints, a zero byte,
   and its exit code on a line. Each program is typed in a fork, so none affects the next. *)

let print_signature env program =
  let tree = Parse.implementation (Lexing.from_string program) in
  ignore (Typemod.type_implementation "input.ml" "input" "Input" env tree)

let answer env program =
  ignore (Unix.alarm 20);
  match print_signature env program with
  | () -> exit 0
  | exception error ->
    Location.report_exception Format.std_formatter error;
    exit 2

let () =
  ignore (Warnings.parse_options false "-a");
  Warnings.parse_alert_option "-all";
  Clflags.print_types := true;
  Compmisc.init_path ();
  Env.set_unit_name "Input";
  let env = Compmisc.initial_env () in
  try
    while true do
      let program = really_input_string stdin (int_of_string (read_line ())) in
      if Unix.fork () = 0 then answer env program;
      let code = match Unix.wait () with _, WEXITED code -> code | _ -> 255 in
      Printf.printf "\000%d\n%!" code
    done
  with End_of_file -> ()
