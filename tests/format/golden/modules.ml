module type S = sig
  type t
  exception Full of t
  val zero : t
  val next : t -> t
end

module Counter : S = struct
  type t = Zero | Next of t
  exception Full of t
  let zero = Zero
  let next n = Next n
end

module Twice (X : S) = struct
  type pair = Pair of X.t * X.t
  let two = Pair (X.zero, X.next X.zero)
end

module Two = Twice (Counter)

module Fresh () = struct
  type token = Token
  let token = Token
end

module rec Even : sig val test : bool -> bool end = struct let test b = Odd.test b end
and Odd : sig val test : bool -> bool end = struct let test b = Even.test b end

let packed = (module Counter : S)
let start (type a) (module X : S with type t = a) = X.next X.zero
