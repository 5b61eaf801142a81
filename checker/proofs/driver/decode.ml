(* The shapes that the format gives to JSON: numbers, lists, tables, records and alternatives. *)

open Json

(* The certificate may be valid, but it is outside what the verified checker covers. *)
exception Skipped of string

let skip format = Printf.ksprintf (fun reason -> raise (Skipped reason)) format
let expected what = malformed "expected %s" what

let number = function Number n when n < 1 lsl 32 -> n | _ -> expected "a number of 32 bits"
let bool = function Bool b -> b | _ -> expected "a Boolean"
let string = function String s -> s | _ -> expected "a string"
let list read = function Array l -> List.rev (List.rev_map read l) | _ -> expected "an array"
let option read = function Null -> None | json -> Some (read json)
let pair first second = function Array [ a; b ] -> (first a, second b) | _ -> expected "a pair"

let max_index = 1 lsl 20
let id json = Numbers.binary (number json)

let nat json =
  let n = number json in
  if n > max_index then skip "an index or a count above %d" max_index else Numbers.nat n

let table read = function
  | Object members ->
      let rows = Array.make (List.length members) Null in
      let place (key, row) =
        match int_of_string_opt key with
        | Some n when 0 <= n && n < Array.length rows && string_of_int n = key -> rows.(n) <- row
        | _ -> malformed "a table has the key %S" key
      in
      List.iter place members;
      Array.to_list (Array.map read rows)
  | _ -> expected "a table"

(* The fields of a record that have not been read yet. *)
type fields = (string * t) list ref

let record (read : fields -> 'a) = function
  | Object members -> (
      let fields = ref members in
      let result = read fields in
      match !fields with [] -> result | (key, _) :: _ -> malformed "unknown field %S" key)
  | _ -> expected "an object"

let field ?default (fields : fields) key read =
  match (List.assoc_opt key !fields, default) with
  | Some json, _ -> fields := List.remove_assoc key !fields; read json
  | None, Some default -> default
  | None, None -> malformed "missing field %S" key

let many fields key read = field ~default:[] fields key (list read)
let maybe fields key read = field ~default:None fields key (option read)
let flag fields key = field ~default:false fields key bool

(* An alternative's name, and its parts if it has any. *)
let alternative = function
  | String name -> (name, Null)
  | Object [ (name, parts) ] -> (name, parts)
  | _ -> expected "an alternative"

let unknown (name, _) = malformed "unknown alternative %S" name
