(** * The steps of forms that do not touch the store *)

From Tycert Require Export Values.

Lemma unfinished_None es : unfinished es = None -> forall e, In e es -> is_value e = true.
Proof.
  induction es as [|a es]; simpl; [easy|]. destruct (is_value a) eqn:V, (unfinished es); try easy.
  intros _ e [<- |]; auto.
Qed.

Lemma unfinished_Some es :
  forall i, unfinished es = Some i -> exists e, nth_error es i = Some e /\ is_value e = false.
Proof.
  induction es as [|a es]; simpl; [easy|]. intros i.
  destruct (is_value a) eqn:V; [|intros [= <-]; now exists a].
  destruct (unfinished es); intros [= <-]. simpl. auto.
Qed.

Definition uses_store (f : form) : bool :=
  match f with New | Copy | Load | Store | Lazy | Force _ => true | _ => false end.

Section Forms.
Context {Δ : signature} (WD : well_declared).
Variable Σ : typing.

Lemma box_typed f gs g i v a :
  holds f gs g -> typed Σ [] v a -> typed Σ [] (box f i v) (boxed_at f i a).
Proof.
  intros H T. unfold box, boxed_at. destruct (mutable f i) eqn:M; auto.
  eapply typed_exactly; [apply sign_new|]; eauto using holds_mutable.
Qed.

Lemma block_typed f gs g vs (make : nat -> term -> term) : holds f gs g -> length vs = length gs ->
  (forall i v a, nth_error vs i = Some v -> nth_error gs i = Some a ->
    typed Σ [] (make i v) (boxed_at f i a)) ->
  typed Σ [] (Form (Block f) (mapi make 0 vs)) g.
Proof.
  intros H L T. eapply typed_exactly; [apply sign_block, H|]. unfold boxed.
  apply Forall2_pointwise; [now rewrite !mapi_length|]. intros i ? ?. rewrite !nth_error_mapi.
  specialize (T i). destruct (nth_error vs i), (nth_error gs i); try easy. intros [= <-] [= <-]. auto.
Qed.

Lemma field_value d gs r v i g :
  holds (Constructor d 0) gs r -> record d -> nth_error gs i = Some g -> is_value v = true -> typed Σ [] v r ->
  exists vs w, as_record d v = Some vs /\ nth_error vs i = Some w /\ is_value w = true /\
               typed Σ [] w (boxed_at (Constructor d 0) i g).
Proof.
  intros H one E V T. destruct (record_value WD _ _ _ _ _ H one V T) as (vs & ? & Ts & Vs).
  destruct (Forall2_right _ _ _ i (boxed_at (Constructor d 0) i g) Ts) as (w & ? & ?).
  - unfold boxed. now rewrite nth_error_mapi, E.
  - exists vs, w. eauto 6 using nth_error_In.
Qed.

Lemma block_nonexpansive f (make : nat -> term -> term) vs :
  (forall i v, nth_error vs i = Some v -> nonexpansive (make i v) = true) ->
  nonexpansive (Form (Block f) (mapi make 0 vs)) = true.
Proof. intros H. apply all_map. intros ? (i & v & ? & ->)%In_mapi. auto. Qed.

Lemma none_mutable f is i : negb (existsb (mutable f) is) = true -> In i is -> mutable f i = false.
Proof.
  intros N I. destruct (mutable f i) eqn:M; auto. now rewrite (proj2 (existsb_exists _ _)) in N by eauto.
Qed.

Definition contracts f es g := exists e, contract f es = Some e /\ typed Σ [] e g /\
  (nonexpansive (Form f es) = true -> nonexpansive e = true).

Lemma data_contracts f es gs g : makes_block f = true -> holds f gs g -> Forall2 (typed Σ []) es gs ->
  (forall e, In e es -> is_value e = true) -> contracts f es g.
Proof.
  intros data H T V. exists (Form (Block f) (mapi (box f) 0 es)). split; [now destruct f|]. split.
  - eapply block_typed; eauto using Forall2_length. intros. eapply box_typed, Forall2_at; eauto.
  - intros N. apply block_nonexpansive. intros i v E. unfold box.
    replace (mutable f i) with false; [eauto using value_nonexpansive, nth_error_In|].
    apply nth_error_lt in E. symmetry. destruct f; try easy; apply andb_prop in N as [_ N];
      apply (none_mutable _ _ _ N), in_seq; rewrite map_length; lia.
Qed.

Lemma update_contracts d fields es gs g : signs Σ (Update d fields) gs g -> Forall2 (typed Σ []) es gs ->
  (forall e, In e es -> is_value e = true) -> contracts (Update d fields) es g.
Proof.
  inversion_clear 1 as [| | | |? ? old new r ? given Hold Hnew one L changed kept| | | | | | | | | | | | | |
    | | | | | |];
    [easy|].
  inversion_clear 1 as [|v ? ws ? T Ts]. intros V.
  destruct (record_value WD Σ v _ _ _ Hold one) as (vs & E & Tv & Vs); auto with datatypes.
  eexists. split; [cbn [contract]; now rewrite E|]. split.
  - eapply block_typed; eauto; [rewrite (Forall2_length _ _ _ Tv); unfold boxed; now rewrite mapi_length|].
    intros i w b Ew Eb. unfold updated. destruct (assoc i _) as [w'|] eqn:A.
    + apply assoc_In, In_combine in A as (k & Ei & (a & Ea & ?)%(Forall2_left _ _ _ _ _ Ts)).
      pose proof (Forall2_at _ _ _ _ _ _ changed Ei Ea). replace b with a by congruence. eauto using box_typed.
    + apply assoc_None in A. rewrite combine_fst in A by (apply Forall2_length in Ts, changed; congruence).
      destruct (Forall2_left _ _ _ _ _ Tv Ew) as (? & Ea & Tw). unfold boxed in Ea.
      rewrite nth_error_mapi in Ea.
      destruct (nth_error old i) as [a|] eqn:Eo; inv Ea. destruct (kept i a b A Eo Eb).
      unfold boxed_at in *. destruct (mutable _ i); [|eauto using typed_sub].
      eapply typed_form; [|apply (sign_copy _ a)|]; auto. now apply sub_cell.
  - intros [_ N]%andb_prop. apply block_nonexpansive. intros i w Ew%nth_error_In%Vs%value_nonexpansive.
    unfold updated, box. destruct (assoc i _) as [w'|] eqn:A.
    + apply assoc_In in A. rewrite (none_mutable _ _ _ N) by eauto using in_combine_l.
      eauto using value_nonexpansive, in_combine_r, in_cons.
    + destruct (mutable _ i); auto. simpl. now rewrite Ew.
Qed.

Lemma get_contracts l v r ls T : head r = Row Kprod ls T -> In l ls -> is_value v = true ->
  typed Σ [] v r -> contracts (Get l) [v] (T l).
Proof.
  intros E I V Tv. destruct (block_value WD _ _ _ V Tv) as (f & vs & gs & -> & H & Ts & Vs).
  { unfold of_blocks. now rewrite E. }
  destruct H as [| | | | | |labels gs g ls' T' E' own L below]; simpl in E; try congruence.
  rewrite E in E'. inv E'. unfold contracts. simpl. destruct (assoc l _) as [w|] eqn:A.
  - exists w. apply assoc_In in A. repeat split; [|eauto using value_nonexpansive, in_combine_r].
    apply In_combine in A as (i & El & (? & Ea & ?)%(Forall2_left _ _ _ _ _ Ts)).
    unfold boxed in Ea. rewrite nth_error_mapi in Ea. destruct (nth_error gs i) eqn:?; inv Ea.
    eapply typed_sub; eauto. apply below; auto. apply In_combine. eauto.
  - destruct (assoc_None _ _ A). rewrite combine_fst; auto.
    rewrite (Forall2_length _ _ _ Ts). unfold boxed. now rewrite mapi_length.
Qed.

Lemma contract_typed f es gs g :
  signs Σ f gs g -> Forall2 (typed Σ []) es gs -> unfinished (evaluated f es) = None ->
  is_answer (Form f es) = false -> uses_store f = false -> contracts f es g.
Proof.
  intros sign T U N local. pose proof (unfinished_None _ U) as V. clear U. pose proof sign as whole.
  destruct sign; try easy; operands; try discriminate N.
  all: try match goal with V : forall e, In e (evaluated _ (?c :: _)) -> _, T :
    typed _ _ ?c (GBase Bool) |- _ =>
         destruct (bool_value WD _ _ (V c (or_introl eq_refl)) T) as [[] ->] end.
  all: try (eexists; split; [reflexivity|]; simpl; rewrite ?andb_true_iff;
            split; [solve [auto using typed_unit, typed_fail] | tauto || easy]).
  - eapply data_contracts; eauto. now destruct f.
  - apply all_map in V. unfold is_answer in N. simpl in *. congruence.
  - destruct (field_value d gs r x i g H H0 H1) as (vs & w & E & E' & W%value_nonexpansive & Tw); simpl in V;
      auto.
    eexists. split; [cbn [contract]; now rewrite E, E'|]. unfold boxed_at in Tw.
    destruct (mutable _ i); auto. split; [eauto using typed_exactly, sign_load | simpl; now rewrite W].
  - destruct (field_value d gs r x i g H H0 H1) as (vs & w & E & E' & _ & Tw); simpl in V; auto.
    eexists. split; [cbn [contract]; now rewrite E, E'|]. unfold boxed_at in Tw. rewrite H2 in Tw.
    split; [eauto using typed_exactly, sign_store | easy].
  - eauto using update_contracts.
  - eapply get_contracts; eauto. simpl in V. auto.
  - eexists. split; [reflexivity | split; [|easy]].
    eapply typed_exactly; [apply sign_when|]. repeat apply Forall2_cons; auto.
    eapply typed_exactly; [apply (sign_sequence _ a)|]. eauto 7 using typed_exactly.
  - simpl in V. destruct (int_value WD Σ x) as [i ->], (int_value WD Σ x0) as [n ->]; auto.
    eexists. split; [reflexivity | split; [|easy]].
    destruct (if up then _ else _); [|apply typed_unit].
    eapply typed_exactly; [apply (sign_sequence _ a)|]. repeat apply Forall2_cons; eauto using typed_app.
    eapply typed_exactly; eauto. repeat apply Forall2_cons; auto. now constructor.
  - unfold is_answer in N. simpl in *. now rewrite V in N by auto.
Qed.
End Forms.
