(** * The rules refuse what they should

    A proof under rules that prove everything would be worth nothing. Each theorem here needs
    one of their side conditions. *)

From Coq Require Import Lia.

Lemma outside (L : list atom) : exists x, ~ In x L.
Proof.
  assert (bound : exists x, forall y, In y L -> (y < x)%N).
  { induction L as [|z L [x below]]; [now exists 0%N|].
    exists (x + z + 1)%N. intros y [-> | H%below]; lia. }
  destruct bound as [x below]. exists x. intros H%below. lia.
Qed.

(** No cofinite premise is empty. *)
Theorem some_row L n : exists xs, fresh L n xs.
Proof.
  induction n as [|n (xs & <- & row & away)]; [exists []; repeat split; [constructor | easy]|].
  destruct (outside (xs ++ L)) as [x new]. rewrite in_app_iff in new.
  exists (x :: xs). repeat split; [constructor; tauto|]. intros y [<- | H]; [tauto | auto].
Qed.

Ltac under_kind_gc :=
  match goal with IH : forall αs, fresh ?L ?n αs -> _ |- _ =>
    destruct (some_row L n) as [? ?]; now eauto
  end.

Section Refused.
Context {Δ : signature}.

Lemma constant_type K Γ e τ : dm' K Γ e τ -> forall c, e = Const c -> τ = TBase (base_of c).
Proof. induction 1 as [| ? ? ? ? ? _ [] |]; intros ? same; try congruence. under_kind_gc. Qed.

Theorem constant_is_no_function K Γ c e τ : ~ dm' K Γ (App (Const c) e) τ.
Proof.
  remember (App _ e) as term eqn:same. induction 1 as [| ? ? ? ? ? _ [] |]; try discriminate; [|under_kind_gc].
  injection same as -> _. discriminate (constant_type _ _ _ _ H _ eq_refl).
Qed.

Lemma variable_type K Γ e τ :
  dm' K Γ e τ -> forall x α, e = Var x -> lookup x Γ = Some ([] ▷ TVar α) -> τ = TVar α.
Proof.
  induction 1 as [? ? ? ? σ ? [found _] (τs & _ & ->) | ? ? ? ? ? _ [] |]; intros y α same assumed;
    try discriminate; [|under_kind_gc].
  now replace σ with ([] ▷ TVar α) by congruence.
Qed.

(** A variable of Γ is not generalised: x : α does not give x : ∀β. β. *)
Theorem no_free_generalisation K x α :
  ~ dm'_scheme K [(x, [] ▷ TVar α)] (Var x) ([Any] ▷ TBound 0).
Proof.
  inversion 1 as [L ? ? _ premise]. destruct (outside (α :: L)) as [β new].
  assert (row : fresh L 1 [β]).
  { repeat split; [repeat constructor; easy|]. intros ? [<- | []]. firstorder. }
  apply premise, (fun H => variable_type _ _ _ _ H x α eq_refl) in row.
  - injection row as ->. firstorder.
  - simpl. now rewrite N.eqb_refl.
Qed.

(** No valid kind both requires a tag and is matched by patterns that lack it. *)
Theorem tag_must_be_handled n κ R :
  valid n κ -> entails κ (Kind Ksum [1] None R) -> ~ entails κ (Kind Ksum [] (Some [0]) []).
Proof.
  destruct κ as [|s low [high|] R']; simpl; try tauto.
  intros (_ & allowed & _) (_ & required & _) (_ & _ & handled & _).
  now destruct (handled 1 (allowed 1 (required 1 (or_introl eq_refl)))).
Qed.

(** A conjunctive field cannot be read. *)
Theorem conjunction_is_not_required n :
  ~ valid n (Kind Kprod [0] None [(0, TBase Int); (0, TBase Float)]).
Proof.
  intros (_ & _ & coherent & _). absurd (TBase Int = TBase Float); [easy|].
  apply (coherent 0); simpl; auto.
Qed.

Definition refusals := (constant_is_no_function, no_free_generalisation, tag_must_be_handled,
                        conjunction_is_not_required).
End Refused.
Print Assumptions refusals.
