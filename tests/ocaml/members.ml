(* Prints, one a line, programs whose answers depend on each member of each module that ocamlc
   finds with no option: a value's type, a type's definition and variance, an exception's
   arguments. *)
open Types

let line format =
  let one_line = String.map (function '\n' -> ' ' | c -> c) in
  Format.kasprintf (fun text -> print_endline (one_line text)) format

let type_programs path id decl =
  let name = Ident.name id in
  let with_mark marked mark =
    let params = List.mapi (fun i _ -> Printf.sprintf "'a%d" i) decl.type_params in
    let marks = List.mapi (fun i p -> if i = marked then mark ^ p else p) params in
    let tuple = function [] -> "" | all -> "(" ^ String.concat ", " all ^ ")" in
    line "type %s it = %s %s.%s" (tuple marks) (tuple params) path name
  in
  with_mark 0 "";
  List.iteri (fun i _ -> List.iter (with_mark i) [ "+"; "-" ]) decl.type_params;
  match decl.type_kind with
  | Type_variant _ | Type_record _ ->
    (* A re-export must repeat the definition exactly. Its signature is hidden, since it would
       only show how types are named. *)
    let original = Path.Pdot (Pident (Ident.create_persistent path), name) in
    let manifest = Ctype.newconstr original decl.type_params in
    line "open %s open struct %a end" path (Printtyp.type_declaration id)
      { decl with type_manifest = Some manifest }
  | Type_abstract | Type_open -> ()

let rec members path signature =
  signature
  |> List.iter (function
    | Sig_value (id, value, _) ->
      let name = Format.asprintf "%s.%a" path Pprintast.longident (Lident (Ident.name id)) in
      line "let it = %s" name;
      (match (Btype.repr value.val_type).desc with
       | Tarrow _ -> line "let it x = %s x" name
       | _ -> ())
    | Sig_type (id, decl, _, _) -> type_programs path id decl
    | Sig_typext (id, _, Text_exception, _) -> line "exception It = %s.%s" path (Ident.name id)
    | Sig_typext (id, _, _, _) -> line "let it = function %s.%s _ -> ()" path (Ident.name id)
    | Sig_module (id, _, decl, _, _) -> (
      let path = if path = "Stdlib" then Ident.name id else path ^ "." ^ Ident.name id in
      line "open %s" path;
      match decl.md_type with
      | Mty_signature signature -> members path signature
      | Mty_alias (Pident unit) -> members path (unit_signature (Ident.name unit))
      | _ -> ())
    | Sig_modtype _ | Sig_class _ | Sig_class_type _ -> ())

and unit_signature name =
  let file = String.uncapitalize_ascii name ^ ".cmi" in
  (Cmi_format.read_cmi (Filename.concat Config.standard_library file)).cmi_sign

let () =
  members "Stdlib" (unit_signature "Stdlib");
  Sys.readdir Config.standard_library
  |> Array.iter (fun file ->
    if Filename.check_suffix file ".cmi" then
      line "open %s" (String.capitalize_ascii (Filename.chop_extension file)))
