(* What names stand for. *)

type 'a t

val empty : 'a t
val add : string -> 'a -> 'a t -> 'a t
val find : string -> 'a t -> 'a option
