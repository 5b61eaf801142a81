(* Reads pairs of texts with OCaml's own parser. For each pair it prints "invalid" if the first
   is not OCaml, and otherwise whether the second has the "same" tree or a "different" one.
   A text is its length on a line, then its bytes. Trees are compared without what tycert's
   parser drops: places, attributes, and the spelling of constants. *)
open Parsetree
open Ast_helper

let constant _ = function
  | Pconst_integer (digits, suffix) as original ->
    let module L = Misc.Int_literal_converter in
    (try
       match suffix with
       | None -> Const.int (L.int digits)
       | Some 'l' -> Const.int32 (L.int32 digits)
       | _ -> Const.int64 ?suffix (L.int64 digits)
     with Failure _ -> original)
  | Pconst_float (digits, suffix) ->
    Pconst_float (Printf.sprintf "%h" (float_of_string digits), suffix)
  | Pconst_string (text, _, _) -> Const.string text
  | other -> other

let plain =
  let base = Ast_mapper.default_mapper in
  let pat self p =
    match p.ppat_desc with
    | Ppat_record (fields, _) -> base.pat self (Pat.record fields Closed)
    | Ppat_interval (a, b) -> Pat.interval (constant self a) (constant self b)
    | _ -> base.pat self p
  in
  let typ (self : Ast_mapper.mapper) t =
    match t.ptyp_desc with Ptyp_poly ([], t) -> self.typ self t | _ -> base.typ self t
  in
  let is_item item = match item.pstr_desc with Pstr_attribute _ -> false | _ -> true in
  let is_spec spec = match spec.psig_desc with Psig_attribute _ -> false | _ -> true in
  { base with
    constant; pat; typ;
    location = (fun _ _ -> Location.none);
    attributes = (fun _ _ -> []);
    open_declaration = (fun self o -> base.open_declaration self { o with popen_override = Fresh });
    open_description = (fun self o -> base.open_description self { o with popen_override = Fresh });
    structure = (fun self s -> base.structure self (List.filter is_item s));
    signature = (fun self s -> base.signature self (List.filter is_spec s)) }

let tree () =
  let text = really_input_string stdin (int_of_string (read_line ())) in
  try Some (plain.structure plain (Parse.implementation (Lexing.from_string text)))
  with _ -> None

let () =
  ignore (Warnings.parse_options false "-a");
  Location.formatter_for_warnings := Format.str_formatter;
  try
    while true do
      let original = tree () in
      let printed = tree () in
      print_endline
        (if original = None then "invalid" else if original = printed then "same" else "different")
    done
  with End_of_file -> ()
