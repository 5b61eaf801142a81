type 'a t = { mutable front : 'a list; mutable back : 'a list }

let create () = { front = []; back = [] }
let add x queue = queue.back <- x :: queue.back
let push = add
let clear queue = queue.front <- []; queue.back <- []
let elements queue = queue.front @ List.rev queue.back
let rec peek_opt queue =
  match queue with
  | { front = x :: _; _ } -> Some x
  | { back = []; _ } -> None
  | { back; _ } -> queue.front <- List.rev back; queue.back <- []; peek_opt queue
let take_opt queue =
  match peek_opt queue with None -> None | first -> queue.front <- List.tl queue.front; first
let present = function Some x -> x | None -> raise Queue.Empty
let peek queue = present (peek_opt queue)
let take queue = present (take_opt queue)
let top = peek
let pop = take
let is_empty queue = Option.is_none (peek_opt queue)
let length queue = List.length queue.front + List.length queue.back
let iter f queue = List.iter f (elements queue)
let fold f first queue = List.fold_left f first (elements queue)
