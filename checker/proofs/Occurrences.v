(** * What occurs in a term, a scheme or a context

    The theorems on renaming and on Kind GC are stated with these. *)

From Coq Require Import List.
From Tycert Require Import Rules.
Import ListNotations.

Definition kind_atoms κ := flat_map atoms (entries κ).
Definition row_atoms := flat_map kind_atoms.
Definition scheme_atoms σ := row_atoms (kinds σ) ++ atoms (body σ).
Definition schemes_atoms := flat_map scheme_atoms.
Definition env_atoms (Γ : env) := schemes_atoms (map snd Γ).
Definition kenv_atoms (K : kenv) := map fst K ++ row_atoms (map snd K).

(** The atoms that a binder of the kinds [κs] must avoid, besides those of its conclusion. *)
Definition in_use (K : kenv) (Γ : env) (κs : list kind) := kenv_atoms K ++ env_atoms Γ ++ row_atoms κs.

(** What the variables and the recursive groups of a term give. *)
Definition gather {A} (free : atom -> list A) (group : list bool -> list A) :=
  fix go (e : term) : list A :=
    let in_case : case -> list A :=
      fun '(_, guard, e) => match guard with Some g => go g | None => [] end ++ go e in
    match e with
    | Bound _ | Const _ => []
    | Var x => free x
    | Abs e | Fill _ e => go e
    | App e1 e2 | LetIn e1 e2 => go e1 ++ go e2
    | Rec polymorphic es => group polymorphic ++ flat_map go es
    | Form _ es => flat_map go es
    | Match e cs | Try e cs => go e ++ flat_map in_case cs
    | Cases cs => flat_map in_case cs
    end.

Definition term_atoms := gather (fun x => [x]) (fun _ => []).

(** The term has no polymorphic recursion. *)
Definition monomorphic (e : term) : Prop := ~ In true (gather (fun _ => []) (fun flags => flags) e).
