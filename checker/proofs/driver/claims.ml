(* What was assumed and proved, printed from the program of the checker's theorem. Only the names
   come from the JSON. One that is not a plain identifier is quoted, and a data type has its number. *)

open Printf
module V = Verified

let member key = function Json.Object members -> List.assoc_opt key members | _ -> None
let ( >> ) json key = Option.value (member key json) ~default:Json.Null
let elements = function Json.Array elements -> elements | _ -> []
let rows = function Json.Null -> [||] | table -> Array.of_list (Decode.table Fun.id table)

let shown json =
  let plain = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '\'' | '.' -> true | _ -> false in
  match Decode.string json with name when name <> "" && String.for_all plain name -> name | name ->
    sprintf "%S" name

let joined separator print list = String.concat separator (List.map print list)
let bound i = if i < 26 then sprintf "'%c" (Char.chr (Char.code 'a' + i)) else sprintf "'a%d" i
let atom a = sprintf "'_%d" (Numbers.of_binary a)

let print (json : Json.t) (program : V.program) : unit =
  let labels = rows (json >> "labels") and declarations = rows (json >> "declarations") in
  let label l = shown labels.(Numbers.of_nat l) in
  let data d = sprintf "%s/%d" (shown (declarations.(d) >> "name")) d in
  let applied name = function [] -> name | [ one ] -> one ^ " " ^ name | all ->
    sprintf "(%s) %s" (String.concat ", " all) name in
  (* [level] is 0 where an arrow needs no parentheses, 1 where a tuple needs none, and else 2. *)
  let rec ty level (t : V.type0) =
    let within own text = if level > own then "(" ^ text ^ ")" else text in
    match t with
    | TBound i -> bound (Numbers.of_nat i)
    | TVar a -> atom a
    | TCon (CArrow, parts) -> within 0 (String.concat " -> " (List.mapi (fun i -> ty (1 - i)) parts))
    | TCon (CTuple, []) -> "()"
    | TCon (CTuple, parts) -> within 1 (joined " * " (ty 2) parts)
    | TCon (CBase b, _) -> fst (List.find (fun (_, base) -> base = b) Reader.bases)
    | TCon (CArray, parts) -> applied "array" (List.map (ty 2) parts)
    | TCon (CLazy, parts) -> applied "lazy_t" (List.map (ty 2) parts)
    | TCon (CData d, parts) -> applied (data (Numbers.of_nat d)) (List.map (ty 2) parts)
  in
  let kinded variable : V.kind -> string = function
    | Any -> variable
    | Kind (sort, low, high, relation) ->
        let set labels = "{" ^ joined ", " label labels ^ "}" in
        sprintf "(%s :: %s, %s, %s, {%s})" variable (if sort = Ksum then "variant" else "record") (set low)
          (Option.fold ~none:"all" ~some:set high) (joined ", " (fun (l, t) ->
            label l ^ " : " ^ ty 0 t) relation)
  in
  let quantified first = function
    | [] -> ""
    | kinds -> String.concat " " (List.mapi (fun i -> kinded (bound (first + i))) kinds) ^ ". "
  in
  let scheme (s : V.scheme) = quantified 0 s.kinds ^ ty 0 s.body in
  let holding first (c : V.constructor) =
    let operand (writable, t) = (if writable then "mutable " else "") ^ ty 0 t in
    sprintf "%s(%s)" (quantified first c.hidden) (joined ", " operand c.operands)
  in
  let signature = program.signature_of in
  printf "  calculus %s\n" (if signature.stateful then "ocaml" else "pure");
  signature.data_types |> List.iteri (fun d (it : V.declaration) ->
      let parameter i : V.position -> string = function Absent -> "+-" ^ bound i | Strict ->
        "+" ^ bound i | Weak -> bound i in
      printf "  type %s%s%s\n" (applied (data d) (List.mapi parameter it.variance)) (if it.constructors =
        [] then "" else " = ")
        (joined " | " (holding (List.length it.variance)) it.constructors));
  let exceptions = rows (json >> "exceptions") and assumptions = rows (json >> "assumptions") in
  signature.exceptions |> List.iteri (fun i c ->
      printf "  exception %s %s\n" (shown (exceptions.(i) >> "constructor" >> "name")) (holding 0 c));
  program.assumed_kinds |> List.iter (fun (a, kind) -> printf "  assumed %s\n" (kinded (atom a) kind));
  program.assumed |> List.iteri (fun i (_, s) ->
    printf "  assumed %s : %s\n" (shown (assumptions.(i) >> "name")) (scheme s));
  let proved name s = printf "  proved %s : %s\n" name (scheme s) in
  List.iter2 (fun row : (V.item -> unit) -> function
      | Evaluate (_, s) -> proved "-" s
      | Define (_, _, s) -> proved (shown (row >> "binder" >> "name")) s
      | Destructure (_, defined, _, s) ->
          proved "-" s;
          List.iter2 (fun name (_, s) ->
            proved (shown name) s) (elements (row >> "binder" >> "pattern" >> "names")) defined)
    (elements (json >> "items")) program.items
