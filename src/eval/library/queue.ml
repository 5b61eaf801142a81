(* A chain of cells, so that a walk meets what is added while it goes on. *)
type 'a cell = { item : 'a; mutable next : 'a cell option }
type 'a t = { mutable length : int; mutable first : 'a cell option; mutable last : 'a cell option }

let create () = { length = 0; first = None; last = None }
let clear queue = queue.length <- 0; queue.first <- None; queue.last <- None
let length queue = queue.length
let is_empty queue = queue.length = 0

let attach queue count first last =
  (match queue.last with Some cell -> cell.next <- first | None -> queue.first <- first);
  queue.last <- last;
  queue.length <- queue.length + count
let add item queue = let cell = Some { item; next = None } in attach queue 1 cell cell
let push = add
let transfer source target =
  if source.length > 0 then (attach target source.length source.first source.last; clear source)

let peek_opt queue = Option.map (fun cell -> cell.item) queue.first
let take_opt queue =
  let first = peek_opt queue in
  (match queue.first with
   | Some { next = Some _ as next; _ } -> queue.first <- next; queue.length <- queue.length - 1
   | _ -> clear queue);
  first
let present = function Some x -> x | None -> raise Queue.Empty
let peek queue = present (peek_opt queue)
let take queue = present (take_opt queue)
let top = peek
let pop = take

let to_seq queue = Seq.unfold (Option.map (fun cell -> (cell.item, cell.next))) queue.first
let iter f queue = Seq.iter f (to_seq queue)
let fold f first queue = Seq.fold_left f first (to_seq queue)
let add_seq queue seq = Seq.iter (fun x -> add x queue) seq
let of_seq seq = let queue = create () in add_seq queue seq; queue
let copy queue = of_seq (to_seq queue)
