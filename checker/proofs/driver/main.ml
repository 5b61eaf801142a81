(* tycert-verified: reads each file, and asks the checker that Coq extracted. *)

module V = Verified

let usage = "usage: tycert-verified [--claims] FILE.json...\n\n\
  Prints `FILE valid`, `FILE invalid` or `FILE skipped REASON` for each certificate.\n\
  --claims also prints what a valid one assumes and proves.\n\
  Exits with 2 if a file cannot be read, else 1 if one is invalid, else 3 if one is skipped.\n"

(* The checker walks trees, where a certificate shares their parts. *)
let max_nodes = 1 lsl 20

let limit_trees what parts rows =
  let sizes = Array.make (List.length rows) 0 in
  let size id = try sizes.(Numbers.of_binary id) with Invalid_argument _ -> 0 in
  rows |> List.iteri (fun i row ->
      sizes.(i) <- List.fold_left (fun sum part -> sum + size part) 1 (parts row);
      if sizes.(i) > max_nodes then Decode.skip "a %s of more than %d nodes" what max_nodes)

let limit (c : V.certificate) =
  limit_trees "type" (function V.RCon (_, parts) -> parts | _ -> []) c.type_rows;
  limit_trees "pattern" (function V.QForm (_, ps) -> ps | QAlias p -> [ p ] | QOr (p, q, _) ->
    [ p; q ] | _ -> []) c.pattern_rows;
  limit_trees "term" V.parts_of c.term_rows

let contents file =
  let channel = open_in_bin file and text = Buffer.create 65536 in
  let finally () = close_in channel in
  Fun.protect ~finally (fun () ->
    try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  Buffer.contents text

let judge ~claims file =
  let text = contents file in
  let starts prefix = String.starts_with ~prefix text in
  if starts "\x89tycert" then Decode.skip "the binary encoding";
  if List.exists starts [ "\xff\xfe"; "\xfe\xff"; "{\000"; "\000{" ] then Decode.skip "UTF-16";
  let json = Json.parse text in
  let certificate = Reader.certificate json in
  limit certificate;
  if V.verify certificate then begin
    Printf.printf "%s valid\n" file;
    if claims then Option.iter (Claims.print json) (V.stated certificate);
    0
  end
  else if V.has_mixed_group certificate then
    Decode.skip "a recursive group with an expansive polymorphic binding"
  else (Printf.printf "%s invalid\n" file; 1)

let outcome ~claims file =
  match judge ~claims file with
  | code -> code
  | exception Decode.Skipped reason -> Printf.printf "%s skipped %s\n" file reason; 3
  | exception Stack_overflow -> Printf.printf "%s skipped too deep for the stack (see ulimit -s)\n" file; 3
  | exception Json.Malformed why -> Printf.printf "%s invalid\n%!" file; Printf.eprintf "%s: %s\n%!" file why; 1
  | exception Sys_error why ->
      Printf.eprintf "error: %s\n%!" (if String.starts_with ~prefix:file why then why else file ^ ": " ^ why); 2

let () =
  let options, files = List.partition (String.starts_with ~prefix:"-") (List.tl (Array.to_list Sys.argv)) in
  if List.mem "--help" options || List.mem "-h" options then (print_string usage; exit 0);
  if files = [] || List.exists (( <> ) "--claims") options then (prerr_string usage; exit 2);
  let codes = List.map (outcome ~claims:(options <> [])) files in
  exit (Option.value (List.find_opt (fun code -> List.mem code codes) [ 2; 1; 3 ]) ~default:0)
