(* Objects and polymorphic variants need no declaration. *)

let square side = object method name = "square" method area = side *. side end

let disc radius =
  object (self)
    method name = "disc"
    method radius = radius
    method area = Float.pi *. self#radius *. self#radius
  end

type shape = < name : string; area : float >

let size shape = if shape#area < 10. then `Small else `Large shape#area

let describe shape =
  match size shape with
  | `Small -> "a small " ^ shape#name
  | `Large area -> Printf.sprintf "a %s of area %.1f" shape#name area

let () = List.iter (fun shape -> print_endline (describe shape)) [ square 2.; (disc 3. :> shape) ]
