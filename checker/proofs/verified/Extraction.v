(** * The checker as OCaml

    Booleans, options, pairs and lists become OCaml's. Numbers and strings stay Coq's own, so
    nothing is assumed about machine integers. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Tycert Require Import Verify.

Set Warnings "-extraction".
Extraction "_build/verified.ml" verify stated has_mixed_group parts_of.
