(* The n queens, by backtracking over lists. A placement has the column of each row, last first. *)

let safe column placement =
  let rec clear distance = function
    | [] -> true
    | other :: rest ->
      other <> column && abs (other - column) <> distance && clear (distance + 1) rest
  in
  clear 1 placement

let solutions size =
  let columns = List.init size Fun.id in
  let extend placement =
    List.filter_map (fun c -> if safe c placement then Some (c :: placement) else None) columns
  in
  List.fold_left (fun placements _ -> List.concat_map extend placements) [ [] ] columns

let draw size placement =
  let row queen = String.init size (fun column -> if column = queen then 'Q' else '.') in
  List.iter (fun queen -> print_endline (row queen)) placement

let () =
  let all = solutions 6 in
  Printf.printf "%d solutions, such as\n" (List.length all);
  draw 6 (List.hd all)
