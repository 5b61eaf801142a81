(* Coq's numbers and strings, which the extraction leaves as data types. *)

module V = Verified

(* A [nat] is unary. All of them share one chain. *)
let nats = ref [| V.O |]

let nat (n : int) : V.nat =
  let known = Array.length !nats in
  if n >= known then begin
    let more = Array.append !nats (Array.make (max known (n + 1 - known)) V.O) in
    for i = known to Array.length more - 1 do more.(i) <- V.S more.(i - 1) done;
    nats := more
  end;
  !nats.(n)

(* The 64 bits are unsigned, and not all zero. *)
let rec positive (n : int64) : V.positive =
  if n = 1L then XH
  else
    let half = positive (Int64.shift_right_logical n 1) in
    if Int64.logand n 1L = 1L then XI half else XO half

let binary (n : int) : V.n = if n = 0 then N0 else Npos (positive (Int64.of_int n))

let integer (n : int64) : V.z =
  if n = 0L then Z0 else if n > 0L then Zpos (positive n) else Zneg (positive (Int64.neg n))

let text (s : string) : V.string =
  let ascii c =
    let bit i = Char.code c land (1 lsl i) <> 0 in
    V.Ascii (bit 0, bit 1, bit 2, bit 3, bit 4, bit 5, bit 6, bit 7)
  in
  String.fold_right (fun c rest -> V.String (ascii c, rest)) s V.EmptyString

let of_nat (n : V.nat) : int =
  let rec count sum = function V.O -> sum | V.S n -> count (sum + 1) n in
  count 0 n

let of_binary (n : V.n) : int =
  let rec value = function V.XH -> 1 | V.XO p -> 2 * value p | V.XI p -> (2 * value p) + 1 in
  match n with N0 -> 0 | Npos p -> value p
