(* Labels that commute, optional arguments that are left out, and when a default is made. *)
let range ?(from = 0) ?(step = 1) ~until () =
  let rec next n = if n >= until then [] else n :: next (n + step) in
  next from

let show ?(separator = " ") ?prefix numbers =
  let text = String.concat separator (List.map string_of_int numbers) in
  print_endline (match prefix with Some prefix -> prefix ^ text | None -> text)

let count ?(cell = ref 0) by () = cell := !cell + by; !cell
let rec power ?(times = 1) ~base n = if n = 0 then times else power (n - 1) ~base ~times:(times * base)

let () =
  show (range ~until:5 ());
  show ~prefix:"odd: " (range ~step:2 () ~until:9 ~from:1) ~separator:",";
  let up_to = range ~from:3 in
  List.iter show [ up_to ~until:5 (); up_to ~step:3 ~until:10 () ];
  let by_two = count 2 and shared = count ~cell:(ref 0) 2 in
  let first = by_two () + shared () in
  show [ first; by_two (); shared (); power ~base:2 10 ];
  show ?prefix:None [ Option.value ~default:7 None; Result.fold ~ok:succ ~error:pred (Ok 1) ];
  show (ListLabels.map [ 1; 2 ] ~f:(fun init -> ListLabels.fold_left [ 10; 20 ] ~f:( - ) ~init));
  try Fun.protect ~finally:(fun () -> print_endline "at last") (fun () -> raise Exit) with Exit -> ()

(* A default whose pattern has a constructor does not wait for the later parameters. *)
let eager ?x:(Some y = (print_string "d"; Some 1)) a b = y + a + b
let patient ?x:((y, _) = (print_string "p"; (1, 2))) a b = y + a + b
let g = eager 1 and h = patient 1
let () = print_string "-"; print_int (g 2); print_int (g 3); print_int (h 2); print_int (h 3)
