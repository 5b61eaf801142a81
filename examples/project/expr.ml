(* Arithmetic with names. There is no interface, so others see all of it. *)

type t =
  | Number of int
  | Name of string
  | Add of t * t
  | Times of t * t
  | Let of string * t * t
