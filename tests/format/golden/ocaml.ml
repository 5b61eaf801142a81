type 'a cell = { mutable it : 'a; size : int }
type shape = Dot | Box of [ `Wide of int | `Tall ] * int
type nat = private int
type -'a sink
exception Stop of string
external length : string -> int = "%string_length"

let literals = ((), true, -1, 2l, 3L, 4n, 0.5, 'c', "s\255\\")
let weak = ref `A
let first, second = ((fun x -> x), [| [] |])
let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1)
let rec depth : 'a. 'a -> int = fun x -> if true then 0 else depth (x, x)
let loops c =
  c.it <- { c with size = 1 }.it;
  while false do assert true done;
  for i = 0 to 1 do for _ = 1 downto i do if true then assert false done done
let cases = function
  | (None as none), ('a' .. 'z' | '_'), lazy [| 1 |] -> none
  | Some (Box (`Tall, n) | Box (`Wide n, _)), _, _ when n > 0 -> Some { it = lazy n; size = n }
  | _ -> let exception Local in (try raise Local with Stop _ -> None)
let garbage = match length (Printf.sprintf "%d" 1) with n -> ignore (`B n) | exception Exit -> ()
let o = object (self) method id : 'a. 'a -> 'a = fun x -> x method one = self#id 1 end
let narrow (n : nat) = ((n :> int), (o :> < id : int -> int >), (o :> < id : 'b. 'b list -> 'b list >))
let widen x = (x : ([ `S of 'a ] as 'a) list :> ([ `S of 'b | `Z ] as 'b) list)
;; Dot
