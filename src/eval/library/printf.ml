external print_to : (unit -> 'd) -> 'b -> (string -> unit) -> ('a, 'b, unit, 'd) format4 -> 'a
  = "%print_to"

let kbprintf k buffer format = print_to (fun () -> k buffer) buffer (Buffer.add_string buffer) format
let bprintf buffer format = kbprintf ignore buffer format
let kfprintf k channel format = print_to (fun () -> k channel) channel (output_string channel) format
