(** * A well-typed pattern does not go wrong, and binds values of the right types *)

From Tycert Require Export Values Induction.

Section Matching.
Context {Δ : signature} (WD : well_declared).
Variables (Σ : typing) (s : store).
Hypothesis S : stored Σ s.

Definition value_of v g := is_value v = true /\ typed Σ [] v g.

(** A block of a pattern's type is for the same form, or for a rival. *)
Lemma splits_block ρ K f τs τ v :
  models ρ K -> splits K f τs τ -> makes_block f = true -> value_of v (den ρ [] τ) ->
  exists f' vs, v = Form (Block f') vs /\
    (agree f (length τs) f' (length vs) = Some false \/
     agree f (length τs) f' (length vs) = Some true /\ f' = f /\
     Forall2 value_of vs (boxed f (map (den ρ []) τs))).
Proof.
  intros M split data [V T].
  enough (of_blocks (den ρ [] τ) /\ forall f' gs, holds f' gs (den ρ [] τ) ->
            agree f (length τs) f' (length gs) = Some false \/
            agree f (length τs) f' (length gs) = Some true /\ f' = f /\ alike gs (map (den ρ []) τs))
    as [B H].
  { destruct (block_value WD _ _ _ V T B) as (f' & vs & gs & -> & H' & T' & V'). exists f', vs. split; auto.
    rewrite (Forall2_length _ _ _ T'). unfold boxed at 1 2. rewrite mapi_length.
    destruct (H _ _ H') as [? | (? & -> & same%(alike_boxed f))]; auto. right. do 2 (split; auto).
    apply (Forall2_impl _ _ _ _ (all_sub _ _ _ _ _ T' same)). split; auto. }
  clear V T. destruct split as [τs | τs τ _ same | | c i τs τ built | l τ α kinded | l α _ kinded |]; try easy.
  4, 5: destruct (has_kind_satisfies _ _ _ _ M kinded) as (ls & T & E & _ & _ & same);
    (split; [unfold of_blocks; now rewrite E|]); intros f' gs H; destruct H; simpl in *; try congruence; auto;
    (destruct (Nat.eqb_spec l l0) as [<- |]; [right | auto]); repeat constructor;
    rewrite E in H; inv H; now apply same; auto.
  - split; [easy|]. intros f' gs H. inv H; try easy; [auto using alike_refl | now destruct i].
  - split; [easy|]. intros f' gs H. inv H; try easy; [|now destruct i]. simpl. rewrite repeat_length.
    destruct (Nat.eqb_spec (length τs) n) as [<- |]; auto. erewrite same_repeat by eauto. auto using alike_refl.
  - destruct (builds_holds WD _ _ _ _ _ _ M built) as (gs & H & same).
    remember (den ρ [] τ) as g eqn:E. clear E. inversion H as [| |? ? C arguments found| | | |]. subst. clear H.
    destruct (constructor_owner _ _ _ found) as [-> | [d ->]]; (split; [easy|]);
      intros f' gs' H; inversion H as [| |? i' C' ? found'| | | |]; subst; try easy; unfold agree;
      (destruct (tycon_eq _ _); [|easy]); auto;
      (destruct (Nat.eqb_spec i i') as [<- |]; auto); replace C' with C by congruence; auto.
Qed.

Definition present (v : option term) g := exists w, v = Some w /\ value_of w g.

Lemma contents_typed f vs gs :
  Forall2 value_of vs (boxed f gs) -> Forall2 present (mapi (contents s f) 0 vs) gs.
Proof.
  unfold boxed. generalize 0. revert vs. induction gs as [|g gs IH]; simpl; intros vs i H; inv H;
    constructor; [|now apply IH].
  unfold contents, boxed_at in *. destruct (mutable f i); [|eexists; eauto]. destruct H3 as [V T].
  destruct (cell_value WD _ _ _ _ S V T) as (ℓ & a & w & _ & _ & [] & -> & ? & ?).
  exists w. repeat split; eauto using typed_sub.
Qed.

Definition fine (Q : list (nat * term) -> Prop) (r : matching) : Prop :=
  match r with
  | Yes bindings => Q bindings
  | No => True
  | Needs ℓ => exists g, typed Σ [] (force ℓ) g
  | Wrong => False
  end.

Lemma parts_block f n v : is_value v = true -> makes_block f = true -> parts s f n v = block_parts s f n v.
Proof. intros V. unfold parts. rewrite (value_not_raised _ V). now destruct f. Qed.

Lemma parts_typed ρ K f τs τ a :
  models ρ K -> splits K f τs τ -> is_answer a = true -> typed Σ [] a (den ρ [] τ) ->
  match parts s f (length τs) a with
  | inl vs => Forall2 present vs (map (den ρ []) τs)
  | inr r => fine (fun _ => False) r
  end.
Proof.
  unfold is_answer. intros M split V T. destruct (raised a) as [v|] eqn:R.
  { unfold parts. rewrite R. apply raised_inv in R as [-> ?]. apply typed_raise in T.
    destruct split; simpl; auto. repeat constructor. now exists v. }
  destruct (makes_block f) eqn:data.
  - rewrite parts_block by auto. unfold block_parts.
    destruct (splits_block _ _ _ _ _ a M split data) as (f' & vs & -> & [E | (E & _ & ?)]);
      [easy | simpl; now rewrite E | simpl; rewrite E; now apply contents_typed].
  - unfold parts. rewrite R. destruct split; try easy.
    destruct (lazy_value WD _ _ _ V T) as (ℓ & A & b & -> & E & ? & ?). simpl.
    destruct (Forall2_left _ _ _ _ _ S E) as ([w| |] & -> & W);
      try (exists b; eapply typed_exactly; [eapply sign_force|]; now eauto).
    destruct W. repeat constructor. exists w. repeat split; eauto using typed_sub, general_each.
Qed.

Lemma both_Yes r r' bs : both r r' = Yes bs -> (exists bs, r = Yes bs) /\ exists bs, r' = Yes bs.
Proof. destruct r, r'; try easy; eauto. Qed.

Lemma each_Yes ps : forall vs bs i p v, each (map (matcher s) ps) vs = Yes bs ->
  nth_error ps i = Some p -> nth_error vs i = Some (Some v) -> exists bs, matcher s p v = Yes bs.
Proof.
  induction ps; intros [|[w|] vs] bs [|i] p v; simpl; try easy; intros [? [? ?]]%both_Yes; eauto.
  now intros [= <-] [= <-].
Qed.

Lemma Forall3_at {A B C} (P : A -> B -> C -> Prop) la lb lc : Forall3 P la lb lc ->
  length la = length lb /\ length lb = length lc /\
  forall i b c, nth_error lb i = Some b -> nth_error lc i = Some c ->
    exists a, nth_error la i = Some a /\ P a b c.
Proof.
  induction 1 as [|? ? ? ? ? ? ? _ (? & ? & ?)]; simpl; repeat split; auto; intros [|i]; simpl; eauto; try easy.
  intros ? ? [= <-] [= <-]. eauto.
Qed.

Lemma select_at js (τs τs' : list type) i :
  select js τs = select js τs' -> In i js -> nth_error τs i = nth_error τs' i.
Proof. intros E. revert i. now apply map_ext_in_iff. Qed.

Lemma rebuilds_typed ρ K p : models ρ K -> forall τ τ' v bs,
  rebuilds K p τ τ' -> matcher s p v = Yes bs -> value_of v (den ρ [] τ) -> typed Σ [] v (den ρ [] τ').
Proof.
  intros M. by_pattern p; intros τ τ' v bs R Y W; pose proof W as [V T];
    inversion R as [|τs τs' ? ? ? ? kept split made each| |]; subst; auto; simpl in Y.
  - assert (data : makes_block f = true) by now destruct split.
    destruct (Forall3_at _ _ _ _ each) as (L & L' & part). rewrite parts_block, L in Y by auto.
    destruct (splits_block _ _ _ _ _ _ M split data W) as (f' & vs & -> & [E | (E & -> & T')]);
      unfold block_parts in Y; simpl in Y; rewrite E in Y; [easy|].
    destruct (primitive_holds WD _ _ _ _ _ M made data) as (gs & H & same%alike_sym%(alike_boxed f)).
    eapply typed_exactly; [apply sign_block, H|]. eapply all_sub, same. unfold boxed in *.
    apply Forall2_pointwise; [now rewrite (Forall2_length _ _ _ T'), !mapi_length, !map_length|].
    intros i w g Ew. destruct (Forall2_left _ _ _ _ _ T' Ew) as (g0 & E0 & W0). revert E0.
    rewrite !nth_error_mapi, !nth_error_map. unfold boxed_at. simpl.
    destruct (nth_error τs i) as [υ|] eqn:Eυ, (nth_error τs' i) as [υ'|] eqn:Eυ'; try easy.
    intros [= <-] [= <-]. destruct (mutable f i) eqn:Mu.
    + enough (nth_error τs i = nth_error τs' i) by (replace υ' with υ by congruence; apply W0).
      apply (select_at (filter (mutable f) (seq 0 (length τs)))); [now destruct f|].
      apply nth_error_lt in Eυ. apply filter_In. rewrite in_seq. auto with arith.
    + destruct (part _ _ _ Eυ Eυ') as (p & Ep & ?).
      destruct (each_Yes _ _ _ i p w Y Ep); [|eauto using nth_error_In].
      rewrite nth_error_mapi, Ew. unfold contents. simpl. now rewrite Mu.
  - rewrite (value_not_raised _ V) in Y. apply both_Yes in Y as [[? ?] _]. eauto.
  - destruct (matcher s p v) eqn:E; try easy; eauto.
Qed.

Section Family.
Variables (K B : kenv) (σs : list scheme) (F : (atom -> G) -> Prop) (ρ0 : atom -> G).
Hypotheses (inhabited : F ρ0) (modelled : forall ρ, F ρ -> models ρ K).

Let always v τ := forall ρ, F ρ -> typed Σ [] v (den ρ [] τ).

Let bound (xs : list nat) (bs : list (nat * term)) :=
  incl xs (map fst bs) /\
  forall i v, In (i, v) bs -> is_value v = true /\
    exists σ υ, nth_error σs i = Some σ /\ generalises B σ υ /\ always v υ.

Lemma fine_both xs ys r r' : fine (bound xs) r -> (forall bs, r = Yes bs -> fine (bound ys) r') ->
  fine (bound (xs ++ ys)) (both r r').
Proof.
  destruct r; auto. intros [] H'. specialize (H' _ eq_refl). destruct r'; auto. destruct H'.
  split; [rewrite map_app; now apply incl_app_app | intros i v []%in_app_or; auto].
Qed.

Lemma fine_decided b : fine (bound []) (decided b).
Proof. now destruct b. Qed.

Lemma fine_variable i σ υ v : nth_error σs i = Some σ -> generalises B σ υ -> is_value v = true ->
  always v υ -> fine (bound [i]) (Yes [(i, v)]).
Proof. intros. split; [apply incl_refl|]. intros ? ? [[= <- <-] | []]. eauto 7. Qed.

Lemma matcher_typed p : forall τ a,
  matches K B σs p τ -> is_answer a = true -> always a τ -> fine (bound (variables p)) (matcher s p a).
Proof.
  by_pattern p; intros τ a M A T; pose proof A as V; unfold is_answer in V;
    inversion M as [| | | |τs ? ? ? _ split part|τ' σ ? ? ? _ ? ? inner rebuilt|? ? ? same left right]; subst;
    cbn [matcher variables].
  1-4, 6: destruct (raised a); [easy|].
  - easy.
  - eauto using fine_variable.
  - destruct (base_value WD _ _ _ V (T _ inhabited)) as (c' & -> & E); [now destruct c|].
    unfold match_literal. rewrite E. destruct (tycon_eq _ _); [apply fine_decided | easy].
  - destruct (base_value WD _ _ _ V (T _ inhabited)) as ([] & -> & E); try easy. apply fine_decided.
  - apply fine_both; eauto. intros bs Y. eapply fine_variable; eauto.
    intros ρ ?. eapply rebuilds_typed; eauto. split; auto.
  - assert (P := fun ρ H => parts_typed ρ _ _ _ _ _ (modelled ρ H) split A (T ρ H)).
    rewrite (Forall2_length _ _ _ part). destruct (parts s f (length τs) a) as [vs | r].
    2: { specialize (P _ inhabited). now destruct r. }
    clear - P part IH inhabited WD S modelled. revert vs P. induction part as [|p τ ps τs ? _ IH']; intros vs P.
    { specialize (P _ inhabited). now inv P. }
    pose proof (P _ inhabited) as P0. inversion P0 as [|? ? ws ? (w & -> & V & _)]; subst. simpl.
    apply fine_both; [apply IH with τ | intros _ _; apply IH'; [intros ? ?; apply IH|]]; auto with datatypes.
    + unfold is_answer. now destruct (raised w).
    + intros ρ Hρ%P. inversion Hρ as [|? ? ? ? (? & E & _ & ?)]. now inv E.
    + intros ρ Hρ%P. now inv Hρ.
  - specialize (IHp _ _ left A T). specialize (IHq _ _ right A T).
    destruct (matcher s p a); auto. destruct (matcher s q a); auto. destruct IHq as [I ?].
    split; auto. intros i ?%(Permutation_in _ same). auto.
Qed.
End Family.

Definition case_nonexpansive (c : case) := in_case (fun e => nonexpansive e = true) c.

Lemma attempt_typed a (A : types) c g again rest :
  is_answer a = true -> (forall h, A h -> typed Σ [] a h) -> arm (typed Σ) [] A g c ->
  typed Σ [] again g -> typed Σ [] rest g ->
  exists e, attempt s a c again rest = Some e /\ typed Σ [] e g /\
    (case_nonexpansive c -> nonexpansive again = true -> nonexpansive rest = true -> nonexpansive e = true).
Proof.
  intros V T [p guard e Xs [K B σs τ F ρ0 M numbered inhabited family reached] Tg Te] Ta Tr.
  assert (Y := matcher_typed K B σs F ρ0 inhabited (fun ρ H => proj1 (family ρ H)) p τ a M V
                 (fun ρ H => T _ (proj2 (family ρ H)))).
  unfold attempt. destruct (matcher s p a) as [bs| |ℓ|]; try easy; eexists; (split; [reflexivity|]); auto.
  - destruct Y as [complete sound]. set (vs := map _ (seq _ _)).
    assert (H : Forall2 (stands_for Σ) vs Xs).
    { unfold vs. rewrite numbered, seq_length. apply Forall2_map_l, Forall2_pointwise; [apply seq_length|].
      intros i j X Ej EX. pose proof (nth_error_lt _ _ _ EX). apply (nth_error_nth _ _ 0) in Ej.
      rewrite seq_nth in Ej by auto. simpl in Ej. subst j. destruct (assoc i bs) as [v|] eqn:E.
      - destruct (sound _ _ (assoc_In _ _ _ E)) as (? & σ & υ & Eσ & G & always).
        split; [now apply value_nonexpansive|]. intros h I.
        destruct (reached i σ υ h Eσ G) as (ρ & ? & ->); auto. now rewrite (nth_error_nth _ _ _ EX).
      - destruct (assoc_None _ _ E). apply complete. rewrite numbered. apply in_seq. lia. }
    destruct (substitution _ _ _ e H) as (N & Te' & _). destruct guard as [e'|].
    + split; [|intros [_ E] _ R; simpl; now rewrite N, E, R].
      eapply typed_exactly; [apply sign_if|]. repeat apply Forall2_cons; auto.
      now apply (substitution _ _ _ e' H), Tg.
    + split; auto. intros [_ E] _ _. congruence.
  - destruct Y. split; [eauto using typed_exactly, sign_sequence|]. intros _ E _. simpl. now rewrite E.
Qed.
End Matching.
