let create count = Bytes.make count '\000'
let to_string bytes = Bytes.sub_string bytes 0 (Bytes.length bytes)
let init count f = Bytes.of_string (String.init count f)
let copy bytes = Bytes.of_string (to_string bytes)
let sub bytes start count = Bytes.of_string (Bytes.sub_string bytes start count)
let blit source start target place count =
  try Bytes.blit_string (Bytes.sub_string source start count) 0 target place count
  with Invalid_argument _ -> invalid_arg "Bytes.blit"
let fill bytes start count c =
  try Bytes.blit_string (String.make count c) 0 bytes start count
  with Invalid_argument _ -> invalid_arg "String.fill / Bytes.fill"
let iter f bytes = String.iter f (to_string bytes)
let unsafe_get = Bytes.get
let unsafe_set = Bytes.set
let unsafe_to_string = to_string
let unsafe_of_string = Bytes.of_string
