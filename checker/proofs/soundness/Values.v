(** * Canonical forms, and well-typed stores *)

From Tycert Require Export Structural.

(** Takes apart each hypothesis about lists of a known length. *)
Ltac operands :=
  repeat match goal with
  | H : Forall2 _ _ (_ :: _) |- _ => inv H
  | H : Forall2 _ _ [] |- _ => inv H
  | H : Forall2 _ (_ :: _) _ |- _ => inv H
  | H : Forall2 _ [] _ |- _ => inv H
  end.

Lemma nth_error_set {A} i (a : A) l j :
  nth_error (set i a l) j = option_map (fun b => if j =? i then a else b) (nth_error l j).
Proof. apply nth_error_mapi. Qed.

Lemma Forall2_set {A B} (P : A -> B -> Prop) i b la lb :
  Forall2 P la lb -> (forall a, nth_error la i = Some a -> P a b) -> Forall2 P la (set i b lb).
Proof.
  intros H new. apply Forall2_pointwise; [unfold set; rewrite mapi_length; eauto using Forall2_length|].
  intros j a b' E. rewrite nth_error_set. destruct (Forall2_left _ _ _ _ _ H E) as (? & -> & ?).
  intros [= <-]. destruct (Nat.eqb_spec j i); subst; auto.
Qed.

Section Values.
Context {Δ : signature} (WD : well_declared).

Lemma value_nonexpansive v : is_value v = true -> nonexpansive v = true.
Proof.
  by_term v; try easy. simpl. intros [F H]%andb_prop. rewrite all_map in H.
  destruct fm; try easy; apply all_map; auto.
Qed.

Lemma value_stands_for Σ v A : is_value v = true -> general Σ [] v A -> stands_for Σ v A.
Proof. split; eauto using value_nonexpansive, general_each. Qed.

Lemma raised_inv e v : raised e = Some v -> e = Form Raise [v] /\ is_value v = true.
Proof.
  destruct e as [| | | | | | |[] [|w []]| | | |]; try easy. simpl.
  destruct (is_value w) eqn:E; now intros [= <-].
Qed.

Lemma value_not_raised v : is_value v = true -> raised v = None.
Proof. destruct (raised v) eqn:E; auto. now apply raised_inv in E as [-> _]. Qed.

Lemma answer_nonexpansive a : is_answer a = true -> nonexpansive a = true.
Proof.
  unfold is_answer. destruct (raised a) eqn:E; [|apply value_nonexpansive].
  apply raised_inv in E as [-> E%value_nonexpansive]. simpl. now rewrite E.
Qed.

Lemma typed_exactly Σ Γ f es gs g : signs Σ f gs g -> Forall2 (typed Σ Γ) es gs -> typed Σ Γ (Form f es) g.
Proof. eauto using typed_form. Qed.

Lemma typed_raise Σ v g : typed Σ [] (Form Raise [v]) g <-> typed Σ [] v (GBase Exn).
Proof.
  split; [|eauto using typed_exactly, sign_raise].
  inversion_clear 1 as [| | | | | |? ? ? ? ? ? _ S| | | |]. inv S; [easy | now operands].
Qed.

Lemma typed_fail Σ why g : typed Σ [] (fail why) g.
Proof. eapply typed_raise, typed_exactly; [apply sign_block | ]; constructor. Qed.

Lemma typed_unit Σ Γ : typed Σ Γ unit (GBase Unit).
Proof. now constructor. Qed.

(** What a value of each type is. *)
Inductive is_a Σ : term -> G -> Prop :=
| a_literal c : is_a Σ (Const c) (GBase (base_of c))
| a_function v a b a' b' :
    a' ≤ a -> b ≤ b' ->
    (exists e, v = Abs e /\ typed Σ [only a] e b) \/
    (exists cs, v = Cases cs /\ Forall (arm (typed Σ) [] (only a) b) cs) ->
    is_a Σ v (GArrow a' b')
| a_cell ℓ a b : nth_error Σ ℓ = Some (Mutable a) -> a ≈ b -> is_a Σ (Form (Cell ℓ) []) (GCell b)
| a_promise ℓ (A : types) a b :
    nth_error Σ ℓ = Some (Memo A) -> A a -> a ≤ b -> is_a Σ (Form (Promise ℓ) []) (GLazy b)
| a_block f vs gs g :
    holds f gs g -> Forall2 (typed Σ []) vs (boxed f gs) -> (forall v, In v vs -> is_value v = true) ->
    is_a Σ (Form (Block f) vs) g.

Lemma canonical_form Σ v g : is_value v = true -> typed Σ [] v g -> is_a Σ v g.
Proof.
  intros V T. inv T; try easy.
  - apply sub_Con in H as ([|] & -> & ? & _); [constructor | easy].
  - apply sub_Con in H as ([|a' [|b' []]] & -> & ? & P); try easy.
    apply a_function with a b; eauto; [apply (P 0) | apply (P 1)].
  - apply andb_prop in V as [F V]. rewrite all_map in V. destruct H0; try easy; operands.
    + now destruct f.
    + destruct (holds_sub WD _ _ _ _ H0 H) as (? & ? & ?). eauto using a_block, all_sub.
    + destruct (sub_Con _ _ _ H) as ([|b []] & -> & ? & P); try easy. eapply a_cell, (P 0); auto.
    + destruct (sub_Con _ _ _ H) as ([|b []] & -> & ? & P); try easy. eapply a_promise, (P 0); eauto.
  - apply sub_Con in H as ([|a' [|b' []]] & -> & ? & P); try easy.
    apply a_function with a b; eauto; [apply (P 0) | apply (P 1)].
Qed.

(** Only a data type or [exn] has constructors. *)
Lemma constructor_owner c i C : constructor_of c i = Some C -> c = CBase Exn \/ exists d, c = CData d.
Proof. destruct c as [[]| | | | |]; eauto; now destruct i. Qed.

(** Inverts [is_a] and [holds] at a known type, and drops the cases that cannot be. *)
Ltac impossible :=
  simpl in *; try congruence;
  try match goal with H : constructor_of _ _ = Some _ |- _ =>
    destruct (constructor_owner _ _ _ H) as [? | [? ?]]; congruence end.

Lemma base_value Σ v b : is_value v = true -> typed Σ [] v (GBase b) -> b <> Exn ->
  exists c, v = Const c /\ base_of c = b.
Proof. intros V T%(canonical_form _ _ _ V) ?. inv T; eauto. inv H0; impossible. Qed.

Lemma bool_value Σ v : is_value v = true -> typed Σ [] v (GBase Bool) -> exists b, v = Const (LBool b).
Proof. intros V T. destruct (base_value _ _ _ V T) as ([] & -> & ?); try easy; eauto. Qed.

Lemma int_value Σ v : is_value v = true -> typed Σ [] v (GBase Int) -> exists n, v = Const (LInt n).
Proof. intros V T. destruct (base_value _ _ _ V T) as ([] & -> & ?); try easy; eauto. Qed.

Lemma apply_typed Σ f v a b : is_value f = true -> is_value v = true ->
  typed Σ [] f (GArrow a b) -> typed Σ [] v a -> exists e, apply f v = Some e /\ typed Σ [] e b.
Proof.
  intros F V T%(canonical_form _ _ _ F) A. inv T; [|inv H; impossible].
  assert (only_one : general Σ [] v (only a0)) by eauto using general_only, typed_sub.
  destruct H4 as [(e & -> & T) | (cs & -> & T)]; eexists; (split; [reflexivity|]); [|eauto using typed_match].
  eapply typed_sub; eauto. apply (substitution Σ [v] [only a0]); auto using value_stands_for.
Qed.

Lemma cell_value Σ s v b : stored Σ s -> is_value v = true -> typed Σ [] v (GCell b) ->
  exists ℓ a w, v = Form (Cell ℓ) [] /\ nth_error Σ ℓ = Some (Mutable a) /\ a ≈ b /\
                load s v = Some w /\ is_value w = true /\ typed Σ [] w a.
Proof.
  intros S V T%(canonical_form _ _ _ V). inv T; [|inv H; impossible].
  destruct (Forall2_left _ _ _ _ _ S H0) as ([w| |] & E & W); try easy.
  exists ℓ, a, w. unfold load. simpl. rewrite E. destruct W. auto 7.
Qed.

Lemma lazy_value Σ v b : is_value v = true -> typed Σ [] v (GLazy b) ->
  exists ℓ (A : types) a, v = Form (Promise ℓ) [] /\ nth_error Σ ℓ = Some (Memo A) /\ A a /\ a ≤ b.
Proof. intros V T%(canonical_form _ _ _ V). inv T; [eauto 8 | inv H; impossible]. Qed.

(** The ground types whose values are blocks. *)
Definition of_blocks (g : G) : Prop :=
  match head g with
  | Row _ _ _ | Node (Some (CTuple | CArray | CData _ | CBase Exn)) _ => True
  | _ => False
  end.

Lemma block_value Σ v g : is_value v = true -> typed Σ [] v g -> of_blocks g ->
  exists f vs gs, v = Form (Block f) vs /\ holds f gs g /\ Forall2 (typed Σ []) vs (boxed f gs) /\
                  forall v, In v vs -> is_value v = true.
Proof. intros V T%(canonical_form _ _ _ V). destruct T as [[]| | | |]; try easy. eauto 8. Qed.

Lemma record_value Σ v d gs r :
  holds (Constructor d 0) gs r -> record d -> is_value v = true -> typed Σ [] v r ->
  exists vs, as_record d v = Some vs /\ Forall2 (typed Σ []) vs (boxed (Constructor d 0) gs) /\
             (forall v, In v vs -> is_value v = true).
Proof.
  intros H one V T. inv H. destruct (block_value _ _ _ V T I) as (f & vs & gs & -> & H' & T' & V').
  inversion H' as [| |? i C' ? found| | | |]; subst; impossible.
  replace i with 0 in * by (apply nth_error_lt in found; rewrite one in found; lia).
  exists vs. unfold as_record. simpl. rewrite Nat.eqb_refl. replace C with C' by congruence. auto.
Qed.

(** ** Stores *)

Lemma fits_extends Σ Σ' u x : extends Σ Σ' -> fits Σ u x -> fits Σ' u x.
Proof. destruct u, x; simpl; intuition eauto using typed_extends, general_extends. Qed.

Lemma stored_app Σ s us xs : stored Σ s -> Forall2 (fits (Σ ++ us)) us xs -> stored (Σ ++ us) (s ++ xs).
Proof.
  intros S H. apply Forall2_app; auto. apply (Forall2_impl _ _ _ _ S). eauto using fits_extends.
Qed.

Lemma stored_set Σ s ℓ u x : stored Σ s -> nth_error Σ ℓ = Some u -> fits Σ u x -> stored Σ (set ℓ x s).
Proof. intros S E F. apply Forall2_set; auto. congruence. Qed.

Lemma stored_next Σ s us i : stored Σ s -> nth_error (Σ ++ us) (length s + i) = nth_error us i.
Proof. intros <-%Forall2_length. rewrite nth_error_app2 by lia. f_equal. lia. Qed.
End Values.
