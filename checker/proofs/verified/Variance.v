(** * Finding the least positions

    Nothing here has to be believed: what these functions find is then tested with [placed]. The
    export to Coq includes them too. *)

From Coq Require Import Arith Bool List.
From Tycert Require Import Rules.
Import ListNotations.

Definition join (p q : position) := if at_most p q then q else p.

Section Positions.
Context {Δ : signature}.

(** Raises [ps] to cover a type that stands at [p]. *)
Fixpoint raise (p : position) (τ : type) (ps : list position) : list position :=
  match τ with
  | TBound i => mapi (fun j q => if j =? i then join p q else q) 0 ps
  | TVar _ => ps
  | TCon c τs => fold_left (fun ps f => f ps) (mapi (fun i => raise (compose p (position_in c i))) 0 τs) ps
  end.

Definition least_positions (κs : list kind) (held : list (position * type)) : list position :=
  let raise_all := fold_left (fun ps '(p, τ) => raise p τ ps) in
  let through_kinds ps := concat (mapi (fun i κ => map (pair (nth i ps Absent)) (entries κ)) 0 κs) in
  (fix settle rounds ps :=
     match rounds with
     | S rounds => if placed ps κs [] then ps else settle rounds (raise_all (through_kinds ps) ps)
     | 0 => ps
     end) (2 * length κs) (raise_all held (map (fun _ => Absent) κs)).

Definition positions_in (c : tycon) (C : constructor) := least_positions (quantifiers c C) (held C).

Definition widened (d : nat) (D : declaration) : declaration :=
  let widen ps C := mapi (fun i p => join p (nth i (positions_in (CData d) C) Absent)) 0 ps in
  Data (fold_left widen (constructors D) (variance D)) (constructors D).
End Positions.

Definition weight (Δ : signature) : nat :=
  list_sum (map (fun p => match p with Absent => 0 | Strict => 1 | Weak =>
    2 end) (flat_map variance data_types)).

(** Widens the variances until they cover what the data types hold. *)
Definition with_variances (Δ : signature) : signature :=
  (fix settle rounds (Δ : signature) :=
     let next := Signature stateful (mapi widened 0 data_types) exceptions in
     match rounds with
     | S rounds => if weight next =? weight Δ then Δ else settle rounds next
     | 0 => Δ
     end) (2 * length (flat_map variance data_types)) Δ.
