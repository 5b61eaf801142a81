// The programs that the page offers, in the order of a course. The first is the one that it opens on.

/** @import { State } from "./address.js" */

/** @type {[title: string, state: Partial<State>][]} */
export const EXAMPLES = [
  ["Let-polymorphism", { code: "let id = fun x -> x in\n(id 1, id true)\n" }],
  ["Composition, step by step", { code: "let compose f g x = f (g x)\n", tab: "inference" }],
  ["A recursive function", { code: "let rec map f = function\n  | [] -> []\n  | x :: rest -> f x :: map f rest\n" }],
  [
    "A search tree",
    {
      code: `type 'a tree =
  | Leaf
  | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t ->
    if x < y then Node (insert x l, y, r)
    else if x > y then Node (l, y, insert x r)
    else t

let of_list l = List.fold_right insert l Leaf
`,
    },
  ],
  ["Exercise: twice", { code: "fun f -> fun x -> f (f x)\n", tab: "exercise" }],
  ["Exercise: the rules of DM", { code: "let id = fun x -> x in id id\n", calculus: "pure", system: "dm", tab: "exercise", blanks: "rules" }],
  ["Error: a parameter is not polymorphic", { code: "fun id -> (id 1, id true)\n", tab: "inference" }],
  ["Error: the occurs check", { code: "fun x -> x x\n", tab: "inference" }],
  [
    "Error: the value restriction",
    {
      code: `(* Were \`cell\` polymorphic, this would
   read an int as a string. *)
let cell = ref []
let store () = cell := [1]
let fetch () = List.hd !cell ^ "!"
`,
      tab: "inference",
    },
  ],
  [
    "Church numerals",
    {
      code: `(* In the pure calculus, every let generalises. *)
let zero = λf. λx. x
let succ = λn. λf. λx. f (n f x)
let two = succ (succ zero)
`,
      calculus: "pure",
    },
  ],
  ["Polymorphic variants", { code: "let area = function\n  | `Square side -> side *. side\n  | `Circle r -> 3.14 *. r *. r\n" }],
  [
    "A functor",
    {
      code: `module type ORDERED = sig
  type t
  val less : t -> t -> bool
end

module Max (Key : ORDERED) = struct
  let max a b = if Key.less a b then b else a
end

module Ints = Max (struct type t = int let less = ( < ) end)
`,
    },
  ],
  [
    "A GADT",
    {
      code: `type _ term =
  | Int : int -> int term
  | Pair : 'a term * 'b term -> ('a * 'b) term

let rec eval : type a. a term -> a = function
  | Int n -> n
  | Pair (a, b) -> (eval a, eval b)
`,
    },
  ],
  ["Subtyping in HM(X)", { code: "let twice f x = f (f x) in\ntwice (fun x -> x +. 0.5) 1\n", calculus: "hmx", subtypes: "int <= float" }],
];
