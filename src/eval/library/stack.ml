type 'a t = { mutable items : 'a list }

let create () = { items = [] }
let push x stack = stack.items <- x :: stack.items
let clear stack = stack.items <- []
let top_opt stack = match stack.items with [] -> None | x :: _ -> Some x
let pop_opt stack = match stack.items with [] -> None | x :: rest -> stack.items <- rest; Some x
let present = function Some x -> x | None -> raise Stack.Empty
let top stack = present (top_opt stack)
let pop stack = present (pop_opt stack)
let is_empty stack = Option.is_none (top_opt stack)
let length stack = List.length stack.items
let iter f stack = List.iter f stack.items
let fold f first stack = List.fold_left f first stack.items
