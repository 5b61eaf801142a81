(* JSON, as far as a certificate needs it: every number is a natural one, and no key is repeated. *)

type t =
  | Null
  | Bool of bool
  | Number of int
  | String of string
  | Array of t list
  | Object of (string * t) list

exception Malformed of string

let malformed format = Printf.ksprintf (fun message -> raise (Malformed message)) format

(* A certificate's arrays and objects nest about ten deep. *)
let max_depth = 64

let parse (text : string) : t =
  let at = ref (if String.starts_with ~prefix:"\xef\xbb\xbf" text then 3 else 0) in
  let unexpected () = malformed "unexpected text at byte %d" !at in
  let peek () = if !at < String.length text then text.[!at] else '\000' in
  let next () = let c = peek () in incr at; c in
  let skip_while test = while test (peek ()) do incr at done in
  let blank () = skip_while (String.contains " \t\r\n") in
  let accept c = blank (); peek () = c && (incr at; true) in
  let expect c = if not (accept c) then unexpected () in
  let word spelling value =
    String.iter (fun c -> if next () <> c then unexpected ()) spelling;
    value
  in
  let number () =
    let start = !at in
    skip_while (fun c -> '0' <= c && c <= '9');
    match int_of_string_opt (String.sub text start (!at - start)) with
    | Some n when text.[start] <> '0' || !at = start + 1 -> n
    | _ -> unexpected ()
  in
  let code_unit () =
    let digit _ = match next () with ('0' .. '9' | 'a' .. 'f' | 'A' .. 'F') as c -> c | _ -> unexpected () in
    int_of_string ("0x" ^ String.init 4 digit)
  in
  let escape () =
    match next () with
    | ('"' | '\\' | '/') as c -> Char.code c
    | 'b' -> 8 | 't' -> 9 | 'n' -> 10 | 'f' -> 12 | 'r' -> 13
    | 'u' ->
        let high = code_unit () in
        if high land 0xfc00 <> 0xd800 then high
        else
          let low = word "\\u" code_unit () in
          if low land 0xfc00 <> 0xdc00 then unexpected ();
          0x10000 + ((high land 0x3ff) lsl 10) + (low land 0x3ff)
    | _ -> unexpected ()
  in
  let string () =
    expect '"';
    let out = Buffer.create 16 in
    let rec more () =
      match next () with
      | '"' -> Buffer.contents out
      | '\\' ->
          let code = escape () in
          if not (Uchar.is_valid code) then unexpected ();
          Buffer.add_utf_8_uchar out (Uchar.of_int code);
          more ()
      | c when c < ' ' -> unexpected ()
      | c -> Buffer.add_char out c; more ()
    in
    more ()
  in
  let sequence closing element =
    let rec more found =
      let found = element () :: found in
      if accept ',' then more found else (expect closing; List.rev found)
    in
    if accept closing then [] else more []
  in
  let rec value depth () =
    if depth > max_depth then unexpected ();
    if accept '[' then Array (sequence ']' (value (depth + 1)))
    else if accept '{' then begin
      let member () = let key = string () in expect ':'; (key, value (depth + 1) ()) in
      let members = sequence '}' member in
      if List.compare_lengths (List.sort_uniq compare (List.rev_map fst members)) members <> 0 then
        malformed "a key is repeated before byte %d" !at;
      Object members
    end
    else
      match peek () with
      | '"' -> String (string ())
      | 'n' -> word "null" Null
      | 't' -> word "true" (Bool true)
      | 'f' -> word "false" (Bool false)
      | _ -> Number (number ())
  in
  let whole = value 0 () in
  blank ();
  if !at < String.length text then unexpected ();
  whole
