(* Shortest paths in a small graph, with a module, records, arrays and loops. *)

module Heap = struct
  type 'a t = Empty | Node of 'a * 'a t * 'a t

  let rec merge a b =
    match a, b with
    | Empty, heap | heap, Empty -> heap
    | Node (x, left, right), Node (y, _, _) when x <= y -> Node (x, merge right b, left)
    | _ -> merge b a

  let add x heap = merge (Node (x, Empty, Empty)) heap
  let pop = function Empty -> None | Node (x, left, right) -> Some (x, merge left right)
end

type town = { name : string; mutable roads : (int * int) list }

let towns = Array.map (fun name -> { name; roads = [] }) [| "Ash"; "Birch"; "Cedar"; "Elm" |]

let connect (a, b, length) =
  towns.(a).roads <- (b, length) :: towns.(a).roads;
  towns.(b).roads <- (a, length) :: towns.(b).roads

let distances start =
  let best = Array.make (Array.length towns) max_int in
  let frontier = ref (Heap.add (0, start) Heap.Empty) in
  while !frontier <> Heap.Empty do
    let (distance, here), rest = Option.get (Heap.pop !frontier) in
    frontier := rest;
    if distance < best.(here) then begin
      best.(here) <- distance;
      towns.(here).roads
      |> List.iter (fun (next, length) -> frontier := Heap.add (distance + length, next) !frontier)
    end
  done;
  best

let () =
  List.iter connect [ (0, 1, 7); (0, 2, 2); (2, 1, 3); (1, 3, 1); (2, 3, 8) ];
  let best = distances 0 in
  for n = 0 to Array.length towns - 1 do
    Printf.printf "%-6s %2d\n" towns.(n).name best.(n)
  done
