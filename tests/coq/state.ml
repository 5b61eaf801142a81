(* What the calculus `ocaml` adds. Each line is a program by itself. *)

let counter = ref 0 let bump () = counter := !counter + 1
type 'a cell = { mutable held : 'a; tag : int } let put c x = c.held <- x let renamed c = { c with tag = 1 }
let peek = function { contents = Some _ } as r -> r | r -> r
let squares = [| 1; 4 |] let none = [||] let size = function [||] -> 0 | [| x |] -> x | _ -> 2
exception Stop of int let guard f = try f () with Stop n when n > 0 -> n | Not_found -> raise (Stop 0)
let first f = match f () with x -> x | exception (Exit | Not_found) -> 0
let local () = let exception Found of bool in try raise (Found true) with Found b -> b
let loops f = for i = 0 to 9 do f i done; for i = 9 downto 0 do f i done; while false do () done
let checked x = assert (x > 0); if x > 9 then assert false else x
let later = lazy [] let now = function lazy x -> x
type 'a nest = Leaf of 'a | Nest of ('a * 'a) nest let rec depth : 'a. 'a nest -> int = function Leaf _ -> 0 | Nest n -> 1 + depth n
let colour = function `Red -> `Warm 1 | `Blue | `Green as c -> c
let masked x = (match x with `A n -> n | `B s -> 0) + (match x with `A n -> n)
let relaxed = (fun () -> []) () let tagged = (fun () -> `A None) ()
let weak = ref [] let weak_tag = ref `A
let rec same x = x and cell = ref 0 and empty = (fun () -> None) ()
let effectful = (print_newline (); fun x -> x)
let queue = (fun () -> (Queue.create (), Seq.empty)) ()
