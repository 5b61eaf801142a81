(* The order of a walk shows the buckets, so there are as many as OCaml has, each in its order. *)
type ('k, 'v) cell = { mutable key : 'k; mutable data : 'v; mutable next : ('k, 'v) cell option }

type ('k, 'v) t = {
  mutable size : int;
  mutable buckets : ('k, 'v) cell option array;
  first_width : int;
  mutable is_walked : bool;
}

external decline : string -> 'a = "%decline"

let hash_param leaves nodes x = Hashtbl.seeded_hash_param leaves nodes 0 x
let seeded_hash seed x = Hashtbl.seeded_hash_param 10 100 seed x
let hash x = Hashtbl.seeded_hash_param 10 100 0 x

let create random wanted =
  if random = Some true then decline "a table with a random seed";
  let rec from width = if width < wanted && width < 1 lsl 53 then from (2 * width) else width in
  { size = 0; buckets = Array.make (from 16) None; first_width = from 16; is_walked = false }
let length table = table.size
let width table = Array.length table.buckets
let clear table =
  if table.size > 0 then (table.size <- 0; Array.fill table.buckets 0 (width table) None)
let reset table =
  if width table = table.first_width then clear table
  else (table.size <- 0; table.buckets <- Array.make table.first_width None)
let copy table =
  let rec twin chain = Option.map (fun cell -> { cell with next = twin cell.next }) chain in
  { table with buckets = Array.map twin table.buckets }

(* Each link is read before its cell is visited. *)
let rec fold_chain f chain sum =
  match chain with None -> sum | Some ({ next; _ } as cell) -> fold_chain f next (f cell sum)
let fold_cells f buckets first = Array.fold_left (fun sum chain -> fold_chain f chain sum) first buckets
let walking table walk =
  let outer = table.is_walked in
  table.is_walked <- true;
  match walk () with
  | result -> table.is_walked <- outer; result
  | exception fault -> table.is_walked <- outer; raise fault
let fold f table first =
  walking table (fun () -> fold_cells (fun cell -> f cell.key cell.data) table.buckets first)
let iter f table = fold (fun key data () -> f key data) table ()

(* What follows the cell [before] in the n-th bucket, or else starts it. *)
let link table n before chain =
  match before with Some cell -> cell.next <- chain | None -> table.buckets.(n) <- chain
let filter_map_inplace f table =
  let sift n cell before =
    match f cell.key cell.data with
    | None -> table.size <- table.size - 1; before
    | Some data -> link table n before (Some cell); cell.data <- data; Some cell
  in
  walking table (fun () ->
    for n = 0 to width table - 1 do
      link table n (fold_chain (sift n) table.buckets.(n) None) None
    done)

let to_seq table =
  let buckets = table.buckets in
  let rec step = function
    | Some cell, n -> Some ((cell.key, cell.data), (cell.next, n))
    | None, n -> if n < Array.length buckets then step (buckets.(n), n + 1) else None
  in
  Seq.unfold step (None, 0)
let to_seq_keys table = Seq.map fst (to_seq table)
let to_seq_values table = Seq.map snd (to_seq table)

let stats table =
  let lengths = Array.map (fun chain -> fold_chain (fun _ n -> n + 1) chain 0) table.buckets in
  let max_bucket_length = Array.fold_left max 0 lengths in
  let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
  { Hashtbl.num_bindings = table.size; num_buckets = width table; max_bucket_length; bucket_histogram }

(* From here on, a function is given the [hash] of keys, and their equality [is]. *)
let place hash table key = hash key land (width table - 1)

(* A walk that is going on keeps the old cells. *)
let widen hash table =
  let old = table.buckets in
  table.buckets <- Array.make (2 * width table) None;
  let move (n, cell) =
    let cell = if table.is_walked then { cell with next = None } else cell in
    cell.next <- table.buckets.(n);
    table.buckets.(n) <- Some cell
  in
  List.iter move (fold_cells (fun cell placed -> (place hash table cell.key, cell) :: placed) old [])
let push hash table n key data =
  table.buckets.(n) <- Some { key; data; next = table.buckets.(n) };
  table.size <- table.size + 1;
  if table.size > 2 * width table then widen hash table

let rec seek is key = function
  | Some cell when not (is cell.key key) -> seek is key cell.next
  | found -> found
let add_by hash table key data = push hash table (place hash table key) key data
let mem_by hash is table key = Option.is_some (seek is key table.buckets.(place hash table key))
let find_opt_by hash is table key =
  match seek (fun own key -> is key own) key table.buckets.(place hash table key) with
  | Some cell -> Some cell.data
  | None -> None
let find_by hash is table key =
  match find_opt_by hash is table key with Some data -> data | None -> raise Not_found
let find_all_by hash is table key =
  let keep cell kept = if is cell.key key then cell.data :: kept else kept in
  List.rev (fold_chain keep table.buckets.(place hash table key) [])
let replace_by hash is table key data =
  let n = place hash table key in
  match seek is key table.buckets.(n) with
  | Some cell -> cell.key <- key; cell.data <- data
  | None -> push hash table n key data
let remove_by hash is table key =
  let n = place hash table key in
  let rec after before = function
    | None -> ()
    | Some cell when is cell.key key -> table.size <- table.size - 1; link table n before cell.next
    | Some cell as chain -> after chain cell.next
  in
  after None table.buckets.(n)
let pour insert table seq = Seq.iter (fun (key, data) -> insert table key data) seq
let filled insert seq = let table = create None 16 in pour insert table seq; table

let same a b = compare a b = 0
let add table key data = add_by hash table key data
let mem table key = mem_by hash same table key
let find_opt table key = find_opt_by hash same table key
let find table key = find_by hash same table key
let find_all table key = find_all_by hash same table key
let replace table key data = replace_by hash same table key data
let remove table key = remove_by hash same table key
let add_seq table seq = pour add table seq
let replace_seq table seq = pour replace table seq
let of_seq seq = filled replace seq

module MakeSeeded (Key : sig type t val equal : t -> t -> bool val hash : int -> t -> int end) = struct
  let hash key = Key.hash 0 key

  let create = create and length = length and clear = clear and reset = reset and copy = copy
  let fold = fold and iter = iter and filter_map_inplace = filter_map_inplace and stats = stats
  let to_seq = to_seq and to_seq_keys = to_seq_keys and to_seq_values = to_seq_values

  let add table key data = add_by hash table key data
  let mem table key = mem_by hash Key.equal table key
  let find_opt table key = find_opt_by hash Key.equal table key
  let find table key = find_by hash Key.equal table key
  let find_all table key = find_all_by hash Key.equal table key
  let replace table key data = replace_by hash Key.equal table key data
  let remove table key = remove_by hash Key.equal table key
  let add_seq table seq = pour add table seq
  let replace_seq table seq = pour replace table seq
  let of_seq seq = filled replace seq
end

module Make (Key : sig type t val equal : t -> t -> bool val hash : t -> int end) = struct
  include MakeSeeded (struct type t = Key.t let equal = Key.equal let hash _ key = Key.hash key end)

  let create wanted = create None wanted
end
