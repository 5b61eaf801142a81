let zero = 0.
let one = 1.
let minus_one = -1.
let neg = ( ~-. )
let add = ( +. )
let sub = ( -. )
let mul = ( *. )
let div = ( /. )
let rem = mod_float
let pow = ( ** )
let abs = abs_float
let sqrt = sqrt
let exp = exp
let log = log
let cos = cos
let sin = sin
let tan = tan
let acos = acos
let asin = asin
let atan = atan
let atan2 = atan2
let hypot = hypot
let cosh = cosh
let sinh = sinh
let tanh = tanh
let log10 = log10
let log1p = log1p
let expm1 = expm1
let neg_infinity = neg_infinity
let max_float = max_float
let min_float = min_float
let classify_float = classify_float
let copy_sign = copysign
let floor = floor
let ceil = ceil
let infinity = infinity
let nan = nan
let epsilon = epsilon_float
let is_nan (x : float) = x <> x
let equal (x : float) y = compare x y = 0
let compare (x : float) y = compare x y
let is_infinite x = abs x = infinity
let is_finite x = abs x < infinity
let is_integer x = is_finite x && Float.trunc x = x
(* With the negative zero below the positive one. *)
let is_below x y = x < y || (Float.sign_bit x && not (Float.sign_bit y))
let min x y =
  let least, other = if is_below x y then (x, y) else (y, x) in
  if is_nan other then other else least
let max x y =
  let most, other = if is_below x y then (y, x) else (x, y) in
  if is_nan other then other else most
let of_string_opt = float_of_string_opt
let of_int = float_of_int
let to_int = int_of_float
let of_string = float_of_string
let to_string = string_of_float
