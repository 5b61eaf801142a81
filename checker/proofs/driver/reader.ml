(* A certificate of format version 1, row for row. What is only for display is read and dropped. *)

open Json
open Decode
module V = Verified

let name fields = ignore (field fields "name" string)
let names fields = Numbers.nat (List.length (many fields "names" string))

(* A backslash starts \xNN. *)
let bytes json =
  let unescape piece =
    try Scanf.sscanf piece "x%1[0-9a-fA-F]%1[0-9a-fA-F]" (fun high low ->
          if high = "" || low = "" then raise Exit;
          String.make 1 (Char.chr (int_of_string ("0x" ^ high ^ low))) ^ String.sub piece 3 (String.length piece - 3))
    with Scanf.Scan_failure _ | End_of_file | Exit -> expected "\\xNN"
  in
  let pieces = String.split_on_char '\\' (string json) in
  String.concat "" (List.hd pieces :: List.map unescape (List.tl pieces))

let origin fields =
  field ~default:() fields "origin" (fun json ->
      match alternative json with
      | ("program" | "prelude" | "given" | "store"), Null -> ()
      | "external", String _ -> ()
      | "format", text -> ignore (bytes text)
      | other -> unknown other)

let bases =
  V.[ ("unit", Unit); ("bool", Bool); ("int", Int); ("int32", Int32); ("int64", Int64);
    ("nativeint", Nativeint);
      ("float", Float); ("char", Char); ("string", Str); ("bytes", Bytes); ("exn", Exn) ]

let type_row json : V.type_row =
  match alternative json with
  | "bound", n -> RBound (nat n)
  | "free", atom -> RFree (id atom)
  | "base", String base when List.mem_assoc base bases -> RCon (CBase (List.assoc base bases), [])
  | "arrow", Array [ a; b ] -> RCon (CArrow, [ id a; id b ])
  | "tuple", parts -> RCon (CTuple, list id parts)
  | "array", part -> RCon (CArray, [ id part ])
  | "lazy", part -> RCon (CLazy, [ id part ])
  | "declared", Array [ d; parts ] -> RCon (CData (nat d), list id parts)
  | ("poly" | "universal"), _ -> skip "polymorphic methods"
  | other -> unknown other

let kind_row =
  let sort json : V.sort =
    match alternative json with
    | "variant", Null -> Ksum
    | "record", Null -> Kprod
    | "object", Null -> skip "objects"
    | other -> unknown other
  in
  record (fun f ->
      let kind_relation = field f "relation" (list (pair nat id)) in
      field f "constraint" (record (fun c ->
          { V.kind_sort = field c "sort" sort; kind_low = field c "required" (list nat);
              kind_high = maybe c "allowed" (list nat); kind_relation })))

let scheme_row = record (fun f ->
  { V.scheme_kinds = field f "kinds" (list (option id)); scheme_body = field f "body" id })

let polytype : t -> V.polytype = function Object [ ("scheme", s) ] -> Poly (id s) | ty -> Mono (id ty)

let constructor_row =
  record (fun f -> name f; { V.row_hidden = many f "kinds" id;
    row_operands = many f "arguments" (fun ty -> (false, id ty)) })

let declaration_row =
  let position : t -> V.position = function
    | String "covariant" -> Strict
    | String ("contravariant" | "invariant") -> Weak
    | _ -> expected "a variance"
  in
  let operand = record (fun f -> name f; (flag f "mutable", field f "type" id)) in
  let fields f = V.Fields { row_hidden = many f "kinds" id; row_operands = field f "fields" (list operand) } in
  let definition json : V.definition =
    match alternative json with
    | "abstract", variance -> Assumed (list position variance)
    | "variant", constructors -> Variant (list constructor_row constructors)
    | "record", parts -> record fields parts
    | "private", _ -> skip "private types"
    | other -> unknown other
  in
  record (fun f ->
      name f; origin f;
      { V.arity = Numbers.nat (List.length (many f "parameters" string));
          defined_as = field f "definition" definition })

let literal json : V.literal =
  let integer ?(fits = fun _ -> true) text =
    let decimal = String.for_all (String.contains "+-0123456789") text in
    match Int64.of_string_opt text with Some n when decimal && fits n -> Numbers.integer n | _ ->
      expected "an integer"
  in
  match alternative json with
  | "unit", Null -> LUnit
  | "bool", b -> LBool (bool b)
  | "int", String n -> LInt (integer n)
  | "int32", String n -> LInt32 (integer ~fits:(fun n -> Int64.(of_int32 (to_int32 n)) = n) n)
  | "int64", String n -> LInt64 (integer n)
  | "nativeint", String n -> LNativeint (integer n)
  | "float", String x when float_of_string_opt x <> None -> LFloat (Numbers.text x)
  | "char", (Number n as code) when n < 256 -> LChar (id code)
  | "string", text -> LString (Numbers.text (bytes text))
  | other -> unknown other

let plain_forms =
  V.[ ("lazy", Lazy); ("raise", Raise); ("if", If); ("when", When); ("and", And); ("or", Or);
    ("sequence", Sequence);
      ("while", While); ("for-up", For true); ("for-down", For false); ("assert", Assert);
        ("assert-false", AssertFalse) ]

let form_row json : V.form_row =
  match alternative json with
  | "tuple", n -> FTuple (nat n)
  | "array", n -> FArray (nat n)
  | "record", d -> FRecord (nat d)
  | "construct", Array [ d; i ] -> FOther (Construct (CData (nat d), nat i))
  | "exception", i -> FOther (Construct (CBase Exn, nat i))
  | "update", Array [ d; fields ] -> FOther (Update (nat d, list nat fields))
  | "field", Array [ d; i ] -> FOther (Field (nat d, nat i))
  | "assign", Array [ d; i ] -> FOther (Assign (nat d, nat i))
  | "let-exception", i -> FOther (LetException (nat i))
  | "tag", l -> FOther (Tag (nat l))
  | "constant-tag", l -> FOther (ConstantTag (nat l))
  | "structure", ls -> FOther (Structure (list nat ls))
  | "get", l -> FOther (Get (nat l))
  | name, Null when List.mem_assoc name plain_forms -> FOther (List.assoc name plain_forms)
  | other -> unknown other

let pattern_row json : V.pattern_row =
  match alternative json with
  | "any", Null -> QAny
  | "var", Null -> QVar
  | "literal", c -> QConst (literal c)
  | "range", Array [ low; high ] when number low < 256 && number high < 256 -> QRange (id low, id high)
  | "form", Array [ f; ps ] -> QForm (id f, list id ps)
  | "alias", p -> QAlias (id p)
  | "or", parts -> record (fun f -> V.QOr (field f "left" id, field f "right" id, many f "order" nat)) parts
  | other -> unknown other

let term_row json : V.term_row =
  let cases =
    list (record (fun f ->
        { V.case_names = names f; case_pattern = field f "pattern" id; case_guard = maybe f "guard" id;
          case_body = field f "body" id }))
  in
  match alternative json with
  | "bound", n -> EBound (nat n)
  | "free", atom -> EFree (id atom)
  | "literal", c -> EConst (literal c)
  | "abs", parts -> record (fun f -> name f; V.EAbs (field f "body" id)) parts
  | "app", Array [ a; b ] -> EApp (id a, id b)
  | "let", parts -> record (fun f -> name f; V.ELet (field f "bound" id, field f "body" id)) parts
  | "rec", bindings -> ERec (list (record (fun f -> name f;
    (flag f "polymorphic", field f "body" id))) bindings)
  | "match", parts -> record (fun f -> V.EMatch (field f "scrutinee" id, field f "cases" cases)) parts
  | "function", parts -> ECases (cases parts)
  | "try", parts -> record (fun f -> V.ETry (field f "body" id, field f "cases" cases)) parts
  | "form", Array [ f; es ] -> EForm (id f, list id es)
  | ("object" | "send"), _ -> skip "objects"
  | "coerce", _ -> skip "coercions"
  | "primitive", _ -> skip "HM(X)"
  | other -> unknown other

let choice = record (fun f -> { V.avoid = field f "avoid" id; chosen = field f "atoms" (list id) })
let claim = record (fun f -> { V.claimed = field f "type" polytype; generalised = maybe f "generalise" choice })

let kinding =
  record (fun f -> { V.new_atoms = field f "fresh" choice; new_kinds = field f "kinds" (list (option id)) })

let cases =
  let bindings f =
    { V.pattern_root = field f "root" id; bound_types = many f "types" polytype;
        bound_choice = field f "fresh" choice }
  in
  record (fun f -> { V.cases_kinding = maybe f "kinding" kinding;
    cases_patterns = field f "patterns" (list (record bindings)) })

let rule json : V.rule =
  let arguments f = many f "arguments" id in
  match alternative json with
  | "var", at -> ByVar (list id at)
  | "taut", Null -> ByTaut
  | "inst", parts -> record (fun f -> V.ByInst (maybe f "fresh" choice, field f "arguments" (list id))) parts
  | "gen", fresh -> ByGen (choice fresh)
  | "kind-gc", parts -> ByKindGC (kinding parts)
  | "const", Null -> ByConst
  | "abs", fresh -> ByAbs (choice fresh)
  | "app", Null -> ByApp
  | "let", parts -> record (fun f -> V.ByLet (field f "claim" claim, field f "fresh" choice)) parts
  | "rec", parts -> record (fun f ->
    V.ByRec (field f "fresh" choice, field f "claims" (list claim), arguments f)) parts
  | "form", at -> ByForm (list id at)
  | "match", parts -> record (fun f ->
    V.ByMatch (field f "claim" claim, arguments f, field f "cases" cases)) parts
  | "function", parts -> ByFunction (cases parts)
  | "try", parts -> ByTry (cases parts)
  | ("object" | "send"), _ -> skip "objects"
  | "coerce", _ -> skip "coercions"
  | other -> unknown other

let step_row =
  record (fun f ->
      { V.step_by = field f "rule" rule; step_term = field f "term" id; step_type = field f "type" polytype;
        premises = many f "premises" id })

let pattern_step =
  let rule json : V.pattern_rule =
    match alternative json with
    | "any", Null -> ByAny
    | "var", atoms -> ByVariable (list id atoms)
    | "const", Null -> ByLiteral
    | "form", at -> BySplit (list id at)
    | "alias", atoms -> ByAlias (list id atoms)
    | "or", Null -> ByOr
    | "same", Null -> BySame
    | other -> unknown other
  in
  record (fun f ->
      { V.pattern_by = field f "rule" rule; pattern_of = field f "pattern" id; pattern_type = field f "type" id;
        pattern_premises = many f "premises" id })

let item_row =
  let destructuring f =
    V.Pattern
      { left_names = names f; left_pattern = field f "pattern" id; left_kinding = maybe f "kinding" kinding;
        left_arguments = many f "arguments" id; left_root = field f "root" id;
          left_types = many f "types" polytype }
  in
  let binder json : V.binder_row =
    match alternative json with
    | "nothing", Null -> Nothing
    | "name", String _ -> Named
    | "pattern", parts -> record destructuring parts
    | other -> unknown other
  in
  record (fun f ->
      { V.item_binder = field f "binder" binder; item_term = field f "term" id;
          item_claim = field f "claim" claim;
        item_root = field f "root" id })

let source =
  record (fun f ->
      List.iter (fun key -> ignore (field f key string)) [ "name"; "text" ];
      List.iter (fun key -> ignore (field f key (list (pair number number)))) [ "terms"; "patterns" ])

let certificate : t -> V.certificate =
  record (fun f ->
      let rows key read = field ~default:[] f key (table read) in
      let either key yes no =
        match field f key string with
        | "hmx" | "ground" -> skip "HM(X)"
        | word when word = yes || word = no -> word = yes
        | word -> unknown (word, Null)
      in
      if field f "format" string <> "tycert" then expected "the format tycert";
      (match field f "version" number with 1 -> () | version -> skip "format version %d" version);
      let is_dm = either "system" "dm" "dm-prime" and is_ocaml = either "calculus" "ocaml" "pure" in
      ignore (maybe f "hmx" (fun _ -> skip "HM(X)"));
      ignore (rows "subtyping_steps" (fun _ -> skip "coercions"));
      ignore (maybe f "source" source);
      { V.is_dm; is_ocaml;
        label_rows = rows "labels" (fun label -> Numbers.text (string label));
        declaration_rows = rows "declarations" declaration_row;
        exception_rows = rows "exceptions" (record (fun f -> origin f; field f "constructor" constructor_row));
        assumption_rows = rows "assumptions" (record (fun f -> name f; origin f; field f "type" polytype));
        kinding_rows = many f "kinding" (pair id id);
        type_rows = rows "types" type_row;
        kind_rows = rows "kinds" kind_row;
        scheme_rows = rows "schemes" scheme_row;
        form_rows = rows "forms" form_row;
        pattern_rows = rows "patterns" pattern_row;
        term_rows = rows "terms" term_row;
        pattern_step_rows = rows "pattern_steps" pattern_step;
        step_rows = rows "steps" step_row;
        item_rows = field f "items" (list item_row) })
