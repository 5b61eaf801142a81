type _ term = Int : int -> int term | Pair : 'a term * 'b term -> ('a * 'b) term

let rec eval : type a. a term -> a = function
  | Int n -> n
  | Pair (a, b) -> (eval a, eval b)

let number : int term -> int = function Int n -> n | _ -> .

type everywhere = { apply : 'a. 'a -> 'a }

let both { apply } = (apply 1, apply true)
let same = { apply = (fun x -> x) }

type 'a event = ..
type _ event += Tick : int event

let range ?(step = 1) ~from () = (from, step)
let from_zero = range ~from:0
let later = range ~step:2
