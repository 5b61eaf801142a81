(* GADTs, extensible variants and polymorphic fields. *)
type _ term =
  | Number : int -> int term
  | Less : int term * int term -> bool term
  | If : bool term * 'a term * 'a term -> 'a term
  | Pair : 'a term * 'b term -> ('a * 'b) term
  | First : ('a * _) term -> 'a term

let rec value : type a. a term -> a = function
  | Number n -> n
  | Less (a, b) -> value a < value b
  | If (test, a, b) -> if value test then value a else value b
  | Pair (a, b) -> (value a, value b)
  | First pair -> fst (value pair)

type shown = Shown : 'a * ('a -> string) -> shown
type never = |
let only : (int, never) result -> int = function Ok n -> n | Error _ -> .

type 'a event = ..
type 'a event += Key of char | Data of 'a
type 'a event += Press = Key
let describe show = function Press c -> String.make 1 c | Data x -> show x | _ -> "?"
let fresh () = let module M = struct type 'a event += Own end in (M.Own, function M.Own -> true | _ -> false)

type lists = { arrange : 'a. 'a list -> 'a list }
let both { arrange } = (arrange [ 1; 2 ], arrange [ "a"; "b" ])

let () =
  print_int (value (First (If (Less (Number 1, Number 2), Pair (Number 3, Number 4), Pair (Number 5, Number 6)))));
  List.iter (fun (Shown (x, show)) -> print_string (show x)) [ Shown (only (Ok 1), string_of_int); Shown ("!", Fun.id) ];
  let (own, is_own), (other, _) = (fresh (), fresh ()) in
  List.iter (fun event -> print_string (describe string_of_int event)) [ Key 'k'; Data 7; own ];
  let numbers, words = both { arrange = List.rev } in
  Printf.printf " %b %b %d %s\n" (is_own own) (is_own other) (List.hd numbers) (List.hd words)
