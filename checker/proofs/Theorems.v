(** * The theorems

    To believe them, read this file, the rules (schema/rules.v) and Semantics.v. Section 2 also
    uses Occurrences.v, and section 3 verified/Certificate.v and verified/Statement.v.

    A signature [Δ] holds the calculus, the data types and the exceptions. So each theorem is for
    [pure], and for [ocaml] with its store and its relaxed value restriction. A derivation that
    obeys the strict restriction obeys the relaxed one. *)

From Coq Require Import List.
From Tycert Require Import Rules Semantics Occurrences Certificate Statement.
From Tycert Require Typing Safety Embedding Equivalence TypeRenaming TermRenaming KindGC Verify Examples.
Import ListNotations.

Section Theorems.
Context {Δ : signature} (WD : well_declared).

(** ** 1. Well-typed programs do not go wrong *)

Theorem type_soundness K e σ : Forall (valid 0) (map snd K) -> dm K [] e σ -> ~ goes_wrong e.
Proof. exact (Embedding.term_soundness WD K e σ). Qed.

Theorem program_soundness K items : well_typed dm K [] items -> ~ goes_wrong (as_term [] items).
Proof. exact (Embedding.program_soundness K items). Qed.

(** A result of a base type is a literal of that type. *)
Theorem result_soundness K e b n s v :
  Forall (valid 0) (map snd K) -> dm K [] e ([] ▷ TBase b) -> b <> Exn ->
  run n [] e = Some (s, v) -> is_value v = true -> exists c, v = Const c /\ base_of c = b.
Proof. exact (Embedding.result_soundness WD K e b n s v). Qed.

(** Those follow from these three, whatever [has_type] is. It is the typing of a store and a term
    by ground types, in soundness/Typing.v. The rules' own judgements are not preserved: see
    [rules_are_not_preserved] below. *)
Theorem embedding K e σ : Forall (valid 0) (map snd K) -> dm K [] e σ -> exists g, Typing.has_type [] e g.
Proof. exact (Embedding.derivation_has_type WD K e σ). Qed.

Theorem preservation s e g s' e' : Typing.has_type s e g -> step s e = Some (s', e') -> Typing.has_type s' e' g.
Proof. exact (Safety.preservation WD s e g s' e'). Qed.

Theorem progress s e g : Typing.has_type s e g -> is_answer e = true \/ exists s' e', step s e = Some (s', e').
Proof. exact (Safety.progress WD s e g). Qed.

(** ** 2. The two systems, renaming, and Kind GC *)

Theorem dm'_is_sound K Γ e σ : dm'_scheme K Γ e σ -> dm K Γ e σ.
Proof. exact (Equivalence.dm'_scheme_sound K Γ e σ). Qed.

(** Dubois finds a more general scheme. With cofinite generalisation, DM' has the very one. *)
Theorem dm'_is_complete K Γ e σ : dm K Γ e σ -> dm'_scheme K Γ e σ.
Proof. exact (Equivalence.dm'_complete WD K Γ e σ). Qed.

(** A premise at one fresh choice holds at all. First for term atoms: *)
Theorem dm'_term_renaming K Γ σs e τ xs ys :
  fresh (term_atoms e) (length σs) xs -> fresh (map fst Γ) (length σs) ys ->
  dm' K (bind xs σs Γ) (term_at xs e) τ -> dm' K (bind ys σs Γ) (term_at ys e) τ.
Proof. exact (TermRenaming.rename_terms dm' K Γ σs e τ xs ys (TermRenaming.directed_rename _ _ _)). Qed.

Theorem dm_term_renaming K Γ σs e σ xs ys :
  fresh (term_atoms e) (length σs) xs -> fresh (map fst Γ) (length σs) ys ->
  dm K (bind xs σs Γ) (term_at xs e) σ -> dm K (bind ys σs Γ) (term_at ys e) σ.
Proof. exact (TermRenaming.rename_terms dm K Γ σs e σ xs ys TermRenaming.dm_rename). Qed.

(** Then for the type atoms of a generalisation, of GEN, of Kind GC, of INST and of patterns: *)
Theorem dm'_type_renaming K Γ κs e τ αs βs :
  fresh (in_use K Γ κs ++ atoms τ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm' (kinding αs κs ++ K) Γ e (type_at αs τ) -> dm' (kinding βs κs ++ K) Γ e (type_at βs τ).
Proof. exact (TypeRenaming.directed_rename_types WD _ _ _ K Γ κs e τ αs βs). Qed.

Theorem dm_type_renaming K Γ κs κs' e τ αs βs :
  fresh (in_use K Γ κs ++ scheme_atoms (κs' ▷ τ)) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm (kinding αs κs ++ K) Γ e (kinds_at αs κs' ▷ type_at αs τ) ->
  dm (kinding βs κs ++ K) Γ e (kinds_at βs κs' ▷ type_at βs τ).
Proof. exact (TypeRenaming.dm_rename_types WD K Γ κs κs' e τ αs βs). Qed.

Theorem dm'_kind_renaming K Γ κs e τ αs βs :
  fresh (in_use K Γ κs ++ atoms τ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm' (kinding αs κs ++ K) Γ e τ -> dm' (kinding βs κs ++ K) Γ e τ.
Proof. exact (TypeRenaming.directed_rename_kinds WD _ _ _ K Γ κs e τ αs βs). Qed.

Theorem dm_kind_renaming K Γ κs e σ αs βs :
  fresh (in_use K Γ κs ++ scheme_atoms σ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm (kinding αs κs ++ K) Γ e σ -> dm (kinding βs κs ++ K) Γ e σ.
Proof. exact (TypeRenaming.dm_rename_kinds WD K Γ κs e σ αs βs). Qed.

Theorem instance_renaming K σ κs τ αs βs :
  fresh (in_use K [] κs ++ scheme_atoms σ ++ atoms τ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  instance (kinding αs κs ++ K) σ (type_at αs τ) -> instance (kinding βs κs ++ K) σ (type_at βs τ).
Proof. exact (TypeRenaming.instance_rename K σ κs τ αs βs). Qed.

Theorem pattern_renaming K σ κs ps σss αs βs :
  fresh (in_use K [] κs ++ scheme_atoms σ ++ flat_map schemes_atoms σss) (length κs) αs ->
  fresh (map fst K) (length κs) βs ->
  match_instance (kinding αs κs) K σ ps σss -> match_instance (kinding βs κs) K σ ps σss.
Proof. exact (TypeRenaming.match_instance_rename WD K σ κs ps σss αs βs). Qed.

(** Kind GC is needed only at the root and just above a binder. *)
Theorem kind_gc_canonical K Γ e τ : dm' K Γ e τ -> canonical K Γ e τ.
Proof. exact (KindGC.canonisation WD K Γ e τ). Qed.

(** Without polymorphic recursion, it is not needed once the discarded kinds are put back: in the
    kinding for a type, and as further quantifiers for a scheme. *)
Theorem kind_gc_eliminated K Γ e τ : monomorphic e -> dm' K Γ e τ ->
  exists K', fresh (kenv_atoms K ++ env_atoms Γ ++ atoms τ) (length K') (map fst K') /\
             Forall (valid 0) (map snd K') /\ without_kind_gc (K' ++ K) Γ e τ.
Proof. exact (KindGC.elimination WD K Γ e τ). Qed.

Theorem kind_gc_eliminated_in_scheme K Γ e σ : monomorphic e -> dm'_scheme K Γ e σ ->
  exists extra, generalize without_kind_gc K Γ e ((kinds σ ++ extra) ▷ body σ).
Proof. exact (KindGC.elimination_scheme WD K Γ e σ). Qed.
End Theorems.

(** ** 3. The verified checker *)

Theorem checker_is_sound c : Verify.verify c = true -> exists p, stated c = Some p /\ derivable p.
Proof. exact (Verify.verify_sound c). Qed.

(** ** 4. No statement is empty

    The signature and the terms are in Examples.v. *)

Import Examples.
#[local] Existing Instance ocaml.

Theorem some_signature_is_well_declared : well_declared.
Proof. exact ocaml_declared. Qed.

Theorem a_typable_term_reduces : dm' [] [] twice (TBase Int) /\ run 3 [] twice = Some ([], one).
Proof. exact twice_runs. Qed.

Theorem a_stuck_term_has_no_type : goes_wrong (App one one) /\ forall σ, ~ dm [] [] (App one one) σ.
Proof. exact number_is_no_function. Qed.

Theorem a_polymorphic_reference_has_no_type :
  goes_wrong polymorphic_reference /\ forall σ, ~ dm [] [] polymorphic_reference σ.
Proof. exact reference_goes_wrong. Qed.

Theorem an_expansive_term_is_generalised :
  nonexpansive computed_none = false /\ dm'_scheme [] [] computed_none ([Any] ▷ TData 1 [TBound 0]).
Proof. exact relaxed. Qed.

Theorem rec_x_x_fails_and_is_not_stuck :
  dm' [] [] knot (TBase Int) /\ run 5 [] knot = Some ([Pending], fail TooEarly).
Proof. exact knot_fails. Qed.

Theorem the_checker_says_yes_and_no : Verify.verify (one_is Int) = true /\ Verify.verify (one_is Bool) = false.
Proof. now vm_compute. Qed.

Theorem rules_are_not_preserved : exists K τ,
  dm' K [] hidden_identity τ /\ run 2 [] hidden_identity = Some ([], identity) /\ ~ dm' K [] identity τ.
Proof. exact (ex_intro _ _ (ex_intro _ _ rules_not_preserved)). Qed.

Print Assumptions type_soundness.
Print Assumptions program_soundness.
Print Assumptions result_soundness.
Print Assumptions embedding.
Print Assumptions preservation.
Print Assumptions progress.
Print Assumptions dm'_is_sound.
Print Assumptions dm'_is_complete.
Print Assumptions dm'_term_renaming.
Print Assumptions dm_term_renaming.
Print Assumptions dm'_type_renaming.
Print Assumptions dm_type_renaming.
Print Assumptions dm'_kind_renaming.
Print Assumptions dm_kind_renaming.
Print Assumptions instance_renaming.
Print Assumptions pattern_renaming.
Print Assumptions kind_gc_canonical.
Print Assumptions kind_gc_eliminated.
Print Assumptions kind_gc_eliminated_in_scheme.
Print Assumptions checker_is_sound.
Print Assumptions some_signature_is_well_declared.
Print Assumptions a_typable_term_reduces.
Print Assumptions a_stuck_term_has_no_type.
Print Assumptions a_polymorphic_reference_has_no_type.
Print Assumptions an_expansive_term_is_generalised.
Print Assumptions rec_x_x_fails_and_is_not_stuck.
Print Assumptions the_checker_says_yes_and_no.
Print Assumptions rules_are_not_preserved.
