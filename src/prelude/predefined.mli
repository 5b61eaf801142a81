(* What OCaml knows before it opens Stdlib. The types are numbered in this order. *)
type unit = ()
type bool = false | true
type int
type int32
type int64
type nativeint
type float
type char
type string
type bytes
type exn = ..
type !'a array
type +!'a lazy_t
type 'a list = [] | (::) of 'a * 'a list
type 'a option = None | Some of 'a
type floatarray
type extension_constructor

exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)
