(** * The steps that use the store

    A generalised term has many typings, and one step must serve them all with one typing of the
    store. So a step from a term that may be generalised keeps every type that it has. *)

From Tycert Require Export Forms.

Section Effects.
Context {Δ : signature} (WD : well_declared).

Definition follows Σ e Σ' e' : Prop :=
  generalisable e = true ->
  generalisable e' = true /\ forall g, typed Σ [] e g -> typed Σ' [] e' g.

(** [next] is a step from [e] to a well-typed store and a term of which [Q] holds. *)
Inductive advances Σ e (next : option state) (Q : typing -> term -> Prop) : Prop :=
| advances_to Σ' s' e' :
    next = Some (s', e') -> extends Σ Σ' -> stored Σ' s' -> Q Σ' e' -> follows Σ e Σ' e' ->
    advances Σ e next Q.

Definition at_type (g : G) Σ e := typed Σ [] e g.

Lemma generalisable_keeps e e' :
  (nonexpansive e = true -> nonexpansive e' = true) -> generalisable e = true -> generalisable e' = true.
Proof. unfold generalisable. destruct stateful; auto. Qed.

Lemma advances_always Σ Σ' s' e e' g : extends Σ Σ' -> stored Σ' s' -> typed Σ [] e g ->
  (nonexpansive e = true -> nonexpansive e' = true) -> (forall g, typed Σ [] e g -> typed Σ' [] e' g) ->
  advances Σ e (Some (s', e')) (at_type g).
Proof.
  intros. apply advances_to with Σ' s' e'; unfold at_type; auto. split; eauto using generalisable_keeps.
Qed.

Lemma advances_purely Σ s e next g : stored Σ s -> typed Σ [] e g ->
  (forall g, typed Σ [] e g ->
     exists e', next = Some e' /\ typed Σ [] e' g /\ (nonexpansive e = true -> nonexpansive e' = true)) ->
  advances Σ e (option_map (pair s) next) (at_type g).
Proof.
  intros S T H. destruct (H g T) as (e' & -> & _ & N). apply advances_always with Σ; auto.
  now intros h (? & [= <-] & ? & _)%H.
Qed.

Lemma form_inv Σ f es g : typed Σ [] (Form f es) g ->
  exists gs b, b ≤ g /\ signs Σ f gs b /\ Forall2 (typed Σ []) es gs.
Proof. inversion 1; eauto. Qed.

Ltac form T := apply form_inv in T as (? & ? & ? & T & ?); inv T; [easy | operands].

Lemma stored_one Σ s u x : stored Σ s -> fits Σ u x ->
  stored (Σ ++ [u]) (s ++ [x]) /\ nth_error (Σ ++ [u]) (length s) = Some u.
Proof.
  intros S F. split; [eauto using stored_app, fits_extends|].
  rewrite <- (Nat.add_0_r (length s)). exact (stored_next _ _ _ 0 S).
Qed.

Lemma cell_typed Σ ℓ a b : nth_error Σ ℓ = Some (Mutable a) -> typed Σ [] (Form (Cell ℓ) []) (GCell b) -> a ≈ b.
Proof. intros E T. form T. replace a with a0 by congruence. now apply sub_cell. Qed.

Lemma force_typed Σ ℓ A g : nth_error Σ ℓ = Some (Memo A) ->
  typed Σ [] (force ℓ) g <-> exists a, A a /\ a ≤ g.
Proof.
  intros E. split; [intros T; form T; replace A with A0 by congruence; eauto|].
  intros (a & ? & ?). eapply typed_form; eauto using sign_force.
Qed.

Lemma force_advances Σ s ℓ g : stored Σ s -> typed Σ [] (force ℓ) g ->
  advances Σ (force ℓ) (perform s (Force ℓ) []) (at_type g).
Proof.
  intros S T. assert (exists A, nth_error Σ ℓ = Some (Memo A)) as [A E] by (form T; eauto).
  simpl. destruct (Forall2_left _ _ _ _ _ S E) as ([v|e|] & -> & F); apply advances_always with Σ; auto.
  - intros _. apply value_nonexpansive, F.
  - destruct F. intros h (a & ? & ?)%(force_typed _ _ _ _ E). eauto using typed_sub, general_each.
  - now eapply stored_set; eauto.
  - intros h ?. eapply typed_exactly; [apply (sign_sequence _ (GBase Unit))|]. eauto 6 using typed_fill.
  - auto using typed_fail.
Qed.

Lemma lazy_advances Σ s e g : stored Σ s -> typed Σ [] (Form Lazy [e]) g ->
  advances Σ (Form Lazy [e]) (perform s Lazy [e]) (at_type g).
Proof.
  intros S T. form T. set (A h := h = a \/ generalisable e = true /\ typed Σ [] e h).
  destruct (stored_one Σ s (Memo A) (Delayed e) S) as [S' E].
  { destruct (generalisable e) eqn:N; [apply general_all with a | apply general_least with a]; auto;
      now intros h [-> | []]. }
  assert (promise : forall h b, A h -> GLazy h ≤ b ->
    typed (Σ ++ [Memo A]) [] (Form (Promise (length s)) []) b).
  { intros. eapply typed_form; eauto using sign_promise. }
  eapply advances_to; [reflexivity | | exact S' | apply (promise a); [now left | auto] |]; auto.
  intros N. split; [apply orb_true_r|]. intros h T. form T. eapply promise; eauto. right. split; auto.
  unfold generalisable in *. simpl in N. now rewrite andb_true_r in N.
Qed.

Lemma perform_advances Σ s f es g : stored Σ s -> typed Σ [] (Form f es) g ->
  unfinished (evaluated f es) = None -> is_answer (Form f es) = false ->
  advances Σ (Form f es) (perform s f es) (at_type g).
Proof.
  intros S T V N. destruct (uses_store f) eqn:effect.
  2: { replace (perform s f es) with (option_map (pair s) (contract f es)) by now destruct f.
       apply advances_purely; auto. intros h (gs & b & ? & sign & Ts)%form_inv.
       destruct (contract_typed WD _ _ _ _ _ sign Ts) as (e & ? & ? & ?); eauto using typed_sub. }
  assert (V' := unfinished_None _ V). pose proof T as whole.
  apply form_inv in T as (gs & b & le & sign & Ts). clear N V.
  destruct sign; try easy; [now destruct f | ..]; operands; auto using lazy_advances, force_advances;
    simpl in V'; unfold perform.
  2-4: destruct (cell_value WD Σ s x a) as (ℓ & c & w & -> & E & [] & -> & W & Tw); auto.
  - destruct (stored_one Σ s (Mutable a) (Ready x) S) as [S' E]; [split; auto|].
    eapply advances_to; [reflexivity | | exact S' | eapply typed_form; eauto using sign_cell |]; auto.
    unfold follows, generalisable. now rewrite H.
  - destruct (stored_one Σ s (Mutable c) (Ready w) S) as [S' E']; [split; auto|].
    eapply advances_always; [|exact S'|..]; auto. intros h T. form T.
    eapply typed_form; [|apply sign_cell, E'|]; auto. eapply sub_trans; [|eassumption].
    eapply sub_cell, (cell_typed Σ); eauto.
  - apply advances_always with Σ; auto using value_nonexpansive. intros h T. form T.
    apply (typed_sub _ _ _ _ _ Tw). eapply sub_trans; [|eassumption].
    now apply (cell_typed _ _ _ _ E).
  - apply advances_always with Σ; auto.
    + eapply stored_set; eauto. split; eauto using typed_sub.
    + intros h T. form T. now constructor.
  - now apply force_advances.
Qed.

(** ** Recursive groups *)

Lemma tie_typed Σ s es As : stored Σ s -> Forall2 (general Σ (rev As ++ [])) es As ->
  let Σ' := Σ ++ map Memo As in
  stored Σ' (fst (tie s es)) /\ nonexpansive (snd (tie s es)) = true /\
  forall gs, members As gs -> typed Σ' [] (snd (tie s es)) (gbundle gs).
Proof.
  intros S H Σ'. simpl. set (group := map force _).
  assert (stand : Forall2 (stands_for Σ') group As).
  { apply Forall2_map_l, Forall2_pointwise; [rewrite seq_length; eauto using Forall2_length|].
    intros i ℓ A Eℓ EA. split; auto. intros g ?. apply (force_typed _ _ A); eauto.
    pose proof (nth_error_lt _ _ _ Eℓ) as L. rewrite seq_length in L. apply (nth_error_nth _ _ 0) in Eℓ.
    rewrite seq_nth in Eℓ by auto. subst ℓ. unfold Σ'. rewrite (stored_next _ _ _ _ S).
    now apply map_nth_error. }
  split; [|split].
  - apply stored_app; auto. apply Forall2_map, Forall2_pointwise; [symmetry; eauto using Forall2_length|].
    intros i A e EA Ee. apply (substitution _ _ _ e stand).
    exact (general_extends _ _ _ _ _ (extends_app _ _) (Forall2_at _ _ _ _ _ _ H Ee EA)).
  - assert (N : nonexpansive (Form Tuple group) = true) by (apply all_map;
      now intros ? (? & <- & _)%in_map_iff).
    destruct stand as [|? ? ? ? [] []]; auto.
  - intros gs M. assert (T : Forall2 (typed Σ' []) group gs).
    { clearbody Σ' group. clear H. revert gs M.
      induction stand as [|? ? ? ? []]; inversion 1; constructor; auto. }
    assert (typed Σ' [] (Form Tuple group) (GTuple gs)).
    { eapply typed_exactly, T. apply sign_data; constructor. }
    destruct T as [|? ? ? ? ? []]; auto.
Qed.

Lemma rec_advances Σ s flags es As gs0 :
  stored Σ s -> Forall2 (general Σ (rev As ++ [])) es As -> members As gs0 ->
  advances Σ (Rec flags es) (Some (tie s es))
    (fun Σ' e' => nonexpansive e' = true /\ forall gs, members As gs -> typed Σ' [] e' (gbundle gs)).
Proof.
  intros S H M. destruct (generalisable (Rec flags es)) eqn:N.
  - destruct (group_union Σ [] es (fun As => Forall2 (general Σ (rev As ++ [])) es As) As gs0)
      as (Us & H' & all); auto.
    { intros j e I%nth_error_In. left. revert N. apply generalisable_keeps. simpl. rewrite all_map. auto. }
    destruct (tie_typed _ _ _ _ S H') as (S' & N' & T).
    eapply advances_to; [reflexivity | | exact S' | split; eauto |]; auto.
    split; [revert N; now apply generalisable_keeps|]. inversion_clear 1. eauto using typed_sub.
  - destruct (tie_typed _ _ _ _ S H) as (S' & N' & T).
    eapply advances_to; [reflexivity | | exact S' | auto | congruence]; auto.
Qed.
End Effects.
