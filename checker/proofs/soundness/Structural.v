(** * Subsumption, weakening and substitution for running programs *)

From Tycert Require Export Typing.

Definition extends (Σ Σ' : typing) := forall ℓ u, nth_error Σ ℓ = Some u -> nth_error Σ' ℓ = Some u.
Definition weaker (Γ Γ' : list types) := forall i g, nth i Γ no_type g -> nth i Γ' no_type g.

Lemma extends_refl Σ : extends Σ Σ.
Proof. now intros ℓ. Qed.

Lemma extends_app Σ more : extends Σ (Σ ++ more).
Proof. intros ℓ u E. rewrite nth_error_app1; eauto using nth_error_lt. Qed.

#[export] Hint Resolve extends_refl extends_app : core.

Lemma weaker_app As As' Γ Γ' :
  Forall2 (fun A A' : types => forall g, A g -> A' g) As As' -> weaker Γ Γ' -> weaker (As ++ Γ) (As' ++ Γ').
Proof. induction 1; auto. intros W [|i]; simpl; auto. now apply IHForall2. Qed.

Section Structural.
Context {Δ : signature}.

Lemma typed_sub Σ Γ e a b : typed Σ Γ e a -> a ≤ b -> typed Σ Γ e b.
Proof. intros [] S; (econstructor; [eapply sub_trans; [|exact S] | ..]); eassumption. Qed.

Lemma all_sub Σ Γ es gs gs' :
  Forall2 (typed Σ Γ) es gs -> Forall2 sub gs gs' -> Forall2 (typed Σ Γ) es gs'.
Proof. intros H. revert gs'. induction H; inversion 1; constructor; eauto using typed_sub. Qed.

Lemma general_some Σ Γ e A : general Σ Γ e A -> exists g, typed Σ Γ e g.
Proof. intros []; eauto using typed_rec. Qed.

Lemma general_each Σ Γ e A g : general Σ Γ e A -> A g -> typed Σ Γ e g.
Proof.
  intros [| |? ? ? ? ? ? ? ? H]; eauto using typed_sub. intros (? & ? & ->)%H. eauto using typed_rec.
Qed.

Lemma general_only Σ Γ e a : typed Σ Γ e a -> general Σ Γ e (only a).
Proof. intros. apply general_least with a; auto. now intros ? <-. Qed.

Lemma signs_extends Σ Σ' f gs g : extends Σ Σ' -> signs Σ f gs g -> signs Σ' f gs g.
Proof.
  intros E S. destruct S; [now apply sign_data | ..];
    try match goal with H : nth_error Σ _ = _ |- _ => apply E in H end.
  all: try (constructor; assumption).
  - now apply sign_field with gs.
  - now apply sign_assign with gs.
  - now apply sign_update with old new.
  - now apply sign_get with ls.
  - now apply sign_promise with A.
  - now apply sign_force with A.
Qed.

Lemma binds_length A p Xs : binds A p Xs -> length (variables p) = length Xs.
Proof. intros [? ? ? ? ? ? _ ->]. apply seq_length. Qed.

Section Replace.
Variables (Σ Σ' : typing) (Γ Γ' : list types) (b : nat -> nat -> term).
Hypothesis larger : extends Σ Σ'.
Hypothesis harmless : forall k i, nonexpansive (b k i) = true.
Hypothesis at_variable :
  forall Γ1 i g, nth i (Γ1 ++ Γ) no_type g -> typed Σ' (Γ1 ++ Γ') (b (length Γ1) i) g.

Let go := replace b (fun _ => Var).
Let kept {X} (J : typing -> list types -> term -> X -> Prop) e :=
  forall Γ1 x, J Σ (Γ1 ++ Γ) e x -> J Σ' (Γ1 ++ Γ') (go (length Γ1) e) x.

Lemma kept_under {X} J e As Γ1 (x : X) : kept J e ->
  J Σ (rev As ++ Γ1 ++ Γ) e x -> J Σ' (rev As ++ Γ1 ++ Γ') (go (length As + length Γ1) e) x.
Proof. intros H. rewrite !app_assoc, <- (rev_length As), <- app_length. apply H. Qed.

Lemma arms_replace Γ1 A g cs : (forall c, In c cs -> in_case (fun e => kept typed e /\ kept general e) c) ->
  Forall (arm (typed Σ) (Γ1 ++ Γ) A g) cs ->
  Forall (arm (typed Σ') (Γ1 ++ Γ') A g) (map (map_case go (length Γ1)) cs).
Proof.
  rewrite Forall_map, !Forall_forall. intros IH H c I. specialize (IH c I).
  destruct (H c I) as [p guard e Xs B G T], IH as [IHg [IHe _]]. simpl. rewrite (binds_length _ _ _ B).
  apply arm_at with Xs; [auto | | now apply kept_under].
  intros ? E. destruct guard; inv E. apply kept_under; auto. now apply IHg.
Qed.

Lemma group_replace Γ1 es As : (forall e, In e es -> kept typed e /\ kept general e) ->
  Forall2 (general Σ (rev As ++ Γ1 ++ Γ)) es As ->
  Forall2 (general Σ' (rev As ++ Γ1 ++ Γ')) (map (go (length es + length Γ1)) es) As.
Proof.
  intros IH H. rewrite (Forall2_length _ _ _ H). apply Forall2_map_l, (Forall2_impl _ _ _ _ H).
  intros e A I _. now apply kept_under, IH.
Qed.

Lemma general_replace e : kept typed e ->
  (forall flags es, e = Rec flags es -> forall e, In e es -> kept typed e /\ kept general e) ->
  kept typed e /\ kept general e.
Proof.
  intros T IH. split; auto. intros Γ1 A H. inv H.
  - eapply general_all; eauto. unfold generalisable, go. now rewrite nonexpansive_replace.
  - eapply general_least; eauto.
  - eapply general_rec; eauto. apply group_replace; eauto.
Qed.

Lemma typed_replace e : kept typed e /\ kept general e.
Proof.
  by_term e; (apply general_replace; [|congruence || (intros ? ? [= _ <-]; assumption)]);
    intros Γ1 g T; inv T; [eapply typed_sub; eauto | ..]; (econstructor; [eassumption | ..]);
    eauto using signs_extends; fold go;
    try first [apply arms_replace | apply group_replace | apply IH | apply IH1 | apply IH2]; eauto.
  - now apply (proj1 IH (only a :: Γ1)).
  - now apply (proj1 IH2 (A :: Γ1)).
  - apply Forall2_map_l. eapply Forall2_impl; eauto. intros. now apply IH.
Qed.
End Replace.

Lemma weakening Σ Σ' Γ Γ' e : extends Σ Σ' -> weaker Γ Γ' ->
  (forall g, typed Σ Γ e g -> typed Σ' Γ' e g) /\ (forall A, general Σ Γ e A -> general Σ' Γ' e A).
Proof.
  intros E W. destruct (typed_replace Σ Σ' Γ Γ' (fun _ => Bound)) with (e := e) as [T T']; auto.
  - intros Γ1 i g H. apply typed_bound with g; auto. revert H. apply weaker_app; auto using Forall2_same.
  - specialize (T []). specialize (T' []). rewrite replace_nothing in *. auto.
Qed.

Lemma typed_extends Σ Σ' Γ e g : extends Σ Σ' -> typed Σ Γ e g -> typed Σ' Γ e g.
Proof. intros E. now apply (weakening Σ Σ' Γ Γ). Qed.

Lemma general_extends Σ Σ' Γ e A : extends Σ Σ' -> general Σ Γ e A -> general Σ' Γ e A.
Proof. intros E. now apply (weakening Σ Σ' Γ Γ). Qed.

Lemma arms_extends Σ Σ' Γ A g cs :
  extends Σ Σ' -> Forall (arm (typed Σ) Γ A g) cs -> Forall (arm (typed Σ') Γ A g) cs.
Proof. intros E. apply Forall_impl. intros c []. econstructor; eauto using typed_extends. Qed.

(** [v] may stand for a variable with the types [A]. *)
Definition stands_for Σ (v : term) (A : types) := nonexpansive v = true /\ forall g, A g -> typed Σ [] v g.

Lemma substitution Σ vs As e : Forall2 (stands_for Σ) vs As ->
  nonexpansive (open_under vs 0 e) = nonexpansive e /\
  (forall g, typed Σ (rev As ++ []) e g -> typed Σ [] (open_under vs 0 e) g) /\
  (forall A, general Σ (rev As ++ []) e A -> general Σ [] (open_under vs 0 e) A).
Proof.
  intros H. rewrite app_nil_r. split.
  { apply nonexpansive_open. now intros v (? & _ & ? & _)%(Forall2_In _ _ _ _ H). }
  assert (each : forall i j, stands_for Σ (nth i (rev vs) (Bound j)) (nth i (rev As) no_type)).
  { intros. apply Forall2_nth; [now apply Forall2_rev | easy]. }
  destruct (typed_replace Σ Σ (rev As) []
    (fun k i => if i <? k then Bound i else nth (i - k) (rev vs) (Bound i))) with (e := e) as [T T']; auto.
  - intros k i. destruct (i <? k); auto. apply each.
  - intros Γ1 i g. destruct (Nat.ltb_spec i (length Γ1)).
    + rewrite app_nth1, app_nil_r by auto. eauto using typed_bound.
    + rewrite app_nth2 by auto. intros I. eapply (weakening Σ Σ []), each, I; auto. now intros [|].
  - exact (conj (T []) (T' [])).
Qed.

(** Many typings of a group make one, if each binding makes no state or has a least type. *)
Lemma group_union Σ Γ es (F : list types -> Prop) As0 gs0 :
  F As0 -> members As0 gs0 -> (forall As, F As -> Forall2 (general Σ (rev As ++ Γ)) es As) ->
  (forall j e, nth_error es j = Some e -> generalisable e = true \/
     forall As g, F As -> nth j As no_type g -> nth j gs0 Bot ≤ g) ->
  exists Us, Forall2 (general Σ (rev Us ++ Γ)) es Us /\ forall As gs, F As -> members As gs -> members Us gs.
Proof.
  intros first M group reason.
  set (Us := mapi (fun j _ g => exists As, F As /\ nth j As no_type g) 0 es : list types).
  assert (at_index : forall j U, nth_error Us j = Some U -> U = fun g => exists As, F As /\ nth j As no_type g).
  { intros j U. unfold Us. rewrite nth_error_mapi. destruct (nth_error es j); now intros [= <-]. }
  assert (L : forall As, F As -> length As = length Us).
  { intros As H%group%Forall2_length. unfold Us. now rewrite mapi_length. }
  assert (each : forall As j e g, F As -> nth_error es j = Some e -> nth j As no_type g ->
    typed Σ (rev Us ++ Γ) e g).
  { intros As j e g H E I. destruct (Forall2_left _ _ _ _ _ (group As H) E) as (A & EA & T).
    rewrite (nth_error_nth _ _ _ EA) in I. eapply (weakening Σ Σ), general_each, I; eauto.
    apply weaker_app; [|easy]. apply Forall2_rev, Forall2_pointwise; auto.
    intros i A' U E' ->%at_index h ?. exists As. now rewrite (nth_error_nth _ _ _ E'). }
  exists Us. split.
  - apply Forall2_pointwise; [unfold Us; now rewrite mapi_length|]. intros j e U E ->%at_index.
    assert (T : typed Σ (rev Us ++ Γ) e (nth j gs0 Bot)).
    { apply (each As0 j); auto. destruct (Forall2_left _ _ _ _ _ (group _ first) E) as (A & EA & _).
      destruct (Forall2_left _ _ _ _ _ M EA) as (g & Eg & ?).
      now rewrite (nth_error_nth _ _ _ EA), (nth_error_nth _ _ _ Eg). }
    destruct (reason j e E); [eapply general_all | eapply general_least]; eauto; intros g (As & ? & ?); eauto.
  - intros As gs H M'. apply Forall2_pointwise; [rewrite <- (L As H); exact (Forall2_length _ _ _ M')|].
    intros j U g ->%at_index (A & EA & ?)%(Forall2_right _ _ _ _ _ M'). exists As.
    now rewrite (nth_error_nth _ _ _ EA).
Qed.
End Structural.
