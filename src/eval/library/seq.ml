open Seq

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x = cons x empty
let rec unfold step state () =
  match step state with Some (x, next) -> Cons (x, unfold step next) | None -> Nil
let rec append front back () =
  match front () with Cons (x, rest) -> Cons (x, append rest back) | Nil -> back ()
let rec filter_map f seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) ->
    (match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())
let map f seq = filter_map (fun x -> Some (f x)) seq
let filter test seq = filter_map (fun x -> if test x then Some x else None) seq
let rec flat_map f seq () =
  match seq () with Cons (x, rest) -> append (f x) (flat_map f rest) () | Nil -> Nil
let concat_map = flat_map
let concat seqs = flat_map (fun seq -> seq) seqs
let rec fold_left f sum seq =
  match seq () with Cons (x, rest) -> fold_left f (f sum x) rest | Nil -> sum
let iter f seq = fold_left (fun () x -> f x) () seq
