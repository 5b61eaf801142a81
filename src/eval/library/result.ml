let ok x = Ok x
let error reason = Error reason
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error = function Error reason -> reason | Ok _ -> invalid_arg "result is Ok _"
let bind result f = match result with Ok x -> f x | Error reason -> Error reason
let join results = bind results (fun result -> result)
let map f result = bind result (fun x -> Ok (f x))
let map_error f = function Ok x -> Ok x | Error reason -> Error (f reason)
let to_option = function Ok x -> Some x | Error _ -> None
let iter f result = Option.iter f (to_option result)
let is_ok result = Option.is_some (to_option result)
let is_error result = not (is_ok result)
let iter_error f = function Error reason -> f reason | Ok _ -> ()
let to_list result = Option.to_list (to_option result)
let to_seq result = Option.to_seq (to_option result)
let value result default = match result with Ok x -> x | Error _ -> default
let fold ok error = function Ok x -> ok x | Error reason -> error reason
let equal ok error (a : ('a, 'e) result) (b : ('a, 'e) result) =
  match a, b with Ok x, Ok y -> ok x y | Error x, Error y -> error x y | _ -> false
let compare ok error (a : ('a, 'e) result) (b : ('a, 'e) result) =
  match a, b with Ok x, Ok y -> ok x y | Error x, Error y -> error x y | Ok _, _ -> -1 | _ -> 1
