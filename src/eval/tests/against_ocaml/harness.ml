(* What the generated calls stand on. Each writes all that it sees to a log. *)
let log = ref [] and calls = ref 0
let say text = log := text :: !log

(* A function that is passed to the library. In the end it raises, which also ends a walk of
   something endless. *)
let called arguments =
  say ("f(" ^ String.concat "," arguments ^ ")");
  incr calls;
  if !calls > 150 then raise Exit;
  !calls

let rec first count = function x :: rest when count > 0 -> x :: first (count - 1) rest | _ -> []
let rec drawn count seq =
  if count = 0 then []
  else match seq () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: drawn (count - 1) rest
let rec noisy list () =
  say "next";
  match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, noisy rest)

let p_unit () = "()"
let p_int = string_of_int
let p_bool = string_of_bool
let p_char = Printf.sprintf "%C"
let p_string = Printf.sprintf "%S"
let p_bytes b = p_string (Bytes.to_string b)
let p_float (x : float) = if x <> x then "nan" else Printf.sprintf "%h" x
let p_list p list = "[" ^ String.concat ";" (List.map p (first 40 list)) ^ "]"
let p_array p array = p_list p (Array.to_list array)
let p_seq p seq = p_list p (drawn 40 seq)
let p_option p = function None -> "None" | Some x -> "Some " ^ p x
let p_result p q = function Ok x -> "Ok " ^ p x | Error x -> "Error " ^ q x
let p_either p q = function Either.Left x -> "Left " ^ p x | Either.Right x -> "Right " ^ q x
let p_ref p cell = p !cell
let p_lazy p x = if Lazy.is_val x then p (Lazy.force x) else "lazy " ^ p (Lazy.force x)
let p_queue p queue = p_int (Queue.length queue) ^ p_seq p (Queue.to_seq queue)
let p_stack p stack = p_int (Stack.length stack) ^ p_seq p (Stack.to_seq stack)
let p_buffer buffer = p_string (Buffer.contents buffer)
let p_pair p q (x, y) = let x = p x in x ^ "=" ^ q y
let p_table p q table = p_int (Hashtbl.length table) ^ p_seq (p_pair p q) (Hashtbl.to_seq table)
let p_statistics { Hashtbl.num_bindings; num_buckets; max_bucket_length; bucket_histogram } =
  p_list p_int (num_bindings :: num_buckets :: max_bucket_length :: Array.to_list bucket_histogram)
let p_fpclass = function
  | FP_normal -> "normal" | FP_subnormal -> "subnormal" | FP_zero -> "zero"
  | FP_infinite -> "infinite" | FP_nan -> "nan"
let p_exn = function Fun.Finally_raised _ -> "Finally_raised" | fault -> Printexc.to_string fault

let attempt action = try action () with fault -> say (p_exn fault)
let case number action =
  log := [];
  calls := 0;
  print_string ("\n#" ^ p_int number ^ " ");
  guarded (fun () -> attempt action);
  print_string (String.concat " " (List.rev (first 2000 !log)))
