type t
exception Empty
val make : int -> t
