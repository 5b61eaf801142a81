let twice f x = f (f x)
let cell = ref 1
let store x = cell := x
let result = let half = twice (fun x -> x +. 0.5) in half !cell
