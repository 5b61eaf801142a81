type 'a t = { mutable items : 'a list; mutable length : int }

let create () = { items = []; length = 0 }
let push x stack = stack.items <- x :: stack.items; stack.length <- stack.length + 1
let clear stack = stack.items <- []; stack.length <- 0
let copy stack = { stack with items = stack.items }
let top_opt stack = match stack.items with [] -> None | x :: _ -> Some x
let pop_opt stack =
  match stack.items with
  | [] -> None
  | x :: rest -> stack.items <- rest; stack.length <- stack.length - 1; Some x
let present = function Some x -> x | None -> raise Stack.Empty
let top stack = present (top_opt stack)
let pop stack = present (pop_opt stack)
let is_empty stack = stack.length = 0
let length stack = stack.length
let iter f stack = List.iter f stack.items
let fold f first stack = List.fold_left f first stack.items
let to_seq stack = List.to_seq stack.items
let add_seq stack seq = Seq.iter (fun x -> push x stack) seq
let of_seq seq = let stack = create () in add_seq stack seq; stack
