let code = int_of_char
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else Char.unsafe_chr n
let lowercase_ascii = function 'A' .. 'Z' as c -> Char.unsafe_chr (code c + 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> Char.unsafe_chr (code c - 32) | c -> c
let compare a b = code a - code b
let equal a b = code a = code b
