(* A lexer, a parser and an evaluator for arithmetic, with variants and exceptions. *)

type token = Number of float | Sign of char
type expr = Constant of float | Negate of expr | Binary of char * expr * expr

exception Error of string

let tokens text =
  let rec from start =
    let rec digits n =
      match if n < String.length text then text.[n] else ' ' with
      | '0' .. '9' | '.' -> digits (n + 1)
      | _ -> n
    in
    let stop = digits start in
    if start = String.length text then []
    else if stop > start then
      Number (float_of_string (String.sub text start (stop - start))) :: from stop
    else if text.[start] = ' ' then from (start + 1)
    else Sign text.[start] :: from (start + 1)
  in
  from 0

let rec sum input = chain "+-" product input
and product input = chain "*/" atom input

and atom = function
  | Number x :: rest -> (Constant x, rest)
  | Sign '-' :: rest ->
    let inner, rest = atom rest in
    (Negate inner, rest)
  | Sign '(' :: rest ->
    (match sum rest with
     | inner, Sign ')' :: rest -> (inner, rest)
     | _ -> raise (Error "a parenthesis is not closed"))
  | _ -> raise (Error "a number is missing")

and chain signs operand input =
  let rec more left = function
    | Sign sign :: rest when String.contains signs sign ->
      let right, rest = operand rest in
      more (Binary (sign, left, right)) rest
    | rest -> (left, rest)
  in
  let first, rest = operand input in
  more first rest

let rec value = function
  | Constant x -> x
  | Negate inner -> -.value inner
  | Binary (sign, a, b) ->
    let operations = [ ('+', ( +. )); ('-', ( -. )); ('*', ( *. )); ('/', ( /. )) ] in
    List.assoc sign operations (value a) (value b)

let () =
  [ "1 + 2 * 3"; "(1 + 2) * -3.5"; "1 / 3"; "2 * (3" ]
  |> List.iter (fun text ->
    match sum (tokens text) with
    | expr, _ -> Printf.printf "%-16s = %g\n" text (value expr)
    | exception Error why -> Printf.printf "%-16s : %s\n" text why)
