(** * Progress and preservation

    The semantics is a function, so the two are one induction: a well-typed term that is no answer
    has a step, and that step keeps its type. *)

From Tycert Require Export Effects Matching.

Section Safety.
Context {Δ : signature} (WD : well_declared).

Section Step.
Variables (Σ : typing) (s : store).
Hypothesis S : stored Σ s.

Definition safe e := forall g, typed Σ [] e g -> is_answer e = false -> advances Σ e (step s e) (at_type g).

Lemma advances_impl e next (Q Q' : typing -> term -> Prop) : advances Σ e next Q ->
  (forall Σ' e', Q Σ' e' -> follows Σ e Σ' e' -> Q' Σ' e') -> advances Σ e next Q'.
Proof. intros [] ?. econstructor; eauto. Qed.

Lemma follows_general e Σ' e' A : follows Σ e Σ' e' -> generalisable e = true ->
  general Σ [] e A -> general Σ' [] e' A.
Proof.
  intros F [N T]%F H. destruct (general_some _ _ _ _ H). eapply general_all; eauto using general_each.
Qed.

Lemma general_advances e A : safe e -> general Σ [] e A -> is_answer e = false ->
  advances Σ e (step s e) (fun Σ' e' => general Σ' [] e' A).
Proof.
  intros IH H N. inversion H as [? ? ? a ? T | ? ? ? a T | ? ? ? ? As gs group M each]; subst.
  - apply (advances_impl _ _ _ _ (IH a T N)). eauto using follows_general.
  - apply (advances_impl _ _ _ _ (IH a T N)). eauto using general_least.
  - apply (advances_impl _ _ _ _ (rec_advances _ _ _ _ _ _ S group M)). intros Σ' e' [N' T] _.
    eapply general_all; eauto; [unfold generalisable; now rewrite N', orb_true_r|].
    intros g (? & ? & ->)%each. auto.
Qed.

Lemma advances_around plug e next (Q : typing -> term -> Prop) g : advances Σ e next Q ->
  (forall Σ' e', extends Σ Σ' -> Q Σ' e' -> follows Σ e Σ' e' ->
                 typed Σ' [] (plug e') g /\ follows Σ (plug e) Σ' (plug e')) ->
  advances Σ (plug e) (around plug next) (at_type g).
Proof.
  intros [Σ' s' e' -> E ? q F] H'. destruct (H' _ _ E q F). now apply advances_to with Σ' s' (plug e').
Qed.

Lemma advances_inside plug e next (Q : typing -> term -> Prop) g :
  is_value e = false -> (exists a, typed Σ [] e a) -> typed Σ [] (plug e) g ->
  (is_answer e = false -> advances Σ e next Q) ->
  (forall Σ' e', extends Σ Σ' -> Q Σ' e' -> follows Σ e Σ' e' ->
                 typed Σ' [] (plug e') g /\ follows Σ (plug e) Σ' (plug e')) ->
  advances Σ (plug e) (inside plug s e next) (at_type g).
Proof.
  intros V [a T] whole IH H. pose proof (answer_nonexpansive e) as N. unfold inside, is_answer in *.
  destruct (raised e) eqn:R; [|eapply advances_around; eauto].
  apply raised_inv in R as [-> _]. apply advances_always with Σ; auto. intros h _. now rewrite typed_raise in *.
Qed.

(** Proves [follows] for a construct that is nonexpansive when its parts are: leaves the types. *)
Ltac by_parts F :=
  let N := fresh "N" in let N' := fresh "N" in let part := fresh "part" in
  intros N;
  match type of F with follows _ ?e _ _ =>
    assert (part : generalisable e = true)
      by (revert N; apply generalisable_keeps; simpl; rewrite ?andb_true_iff; easy)
  end;
  destruct (F part) as [N' kept]; split;
  [revert N N'; unfold generalisable; simpl; destruct stateful; simpl; rewrite ?andb_true_iff; tauto || easy
  | inversion_clear 1].

Lemma app_safe e1 e2 : safe e1 -> safe e2 -> safe (App e1 e2).
Proof.
  intros IH1 IH2 g T _. simpl. destruct (is_value e1) eqn:V1; [destruct (is_value e2) eqn:V2|]; simpl.
  - apply advances_purely; auto. inversion_clear 1.
    destruct (apply_typed WD Σ e1 e2 a b) as (e & ? & ?); auto. exists e.
    repeat split; [auto | eauto using typed_sub | easy].
  - pose proof T as T'. inv T'. eapply (advances_inside (App e1)); eauto. intros Σ' e' E T' F.
    split; [|by_parts F]; eauto using typed_app, typed_extends.
  - pose proof T as T'. inv T'. eapply (advances_inside (fun h => App h e2)); eauto. intros Σ' e' E T' F.
    split; [|by_parts F]; eauto using typed_app, typed_extends.
Qed.

Lemma let_safe e1 e2 : safe e1 -> safe (LetIn e1 e2).
Proof.
  intros IH g T _. simpl. destruct (is_value e1) eqn:V.
  - apply advances_always with Σ; auto.
    + intros [_ ?]%andb_prop. rewrite nonexpansive_open; auto. intros ? [<- | []]. now apply value_nonexpansive.
    + inversion_clear 1. eapply typed_sub; eauto. apply (substitution Σ [e1] [A]); auto using value_stands_for.
  - pose proof T as T'. inv T'.
    eapply (advances_inside (fun h => LetIn h e2)); eauto using general_some, general_advances.
    simpl. intros Σ' e' E T' F. split; [|by_parts F]; eauto using typed_let, typed_extends, follows_general.
Qed.

Lemma fill_safe ℓ e : safe e -> safe (Fill ℓ e).
Proof.
  intros IH g T _. simpl. pose proof T as T'. inv T'. destruct (is_value e) eqn:V.
  - apply advances_always with Σ; auto; [now eapply stored_set; eauto | inversion_clear 1; now constructor].
  - eapply (advances_inside (Fill ℓ)); eauto using general_some, general_advances.
    simpl. intros Σ' e' E T' F. split; [|by_parts F]; eauto using typed_fill, follows_general.
Qed.

Lemma match_safe e cs : safe e -> safe (Match e cs).
Proof.
  intros IH g T _. simpl. destruct (is_answer e) eqn:V.
  - apply advances_purely; auto. clear g T. inversion_clear 1 as [| | | | | | |? ? ? A b ? le H' arms| | |].
    destruct arms as [|c cs first rest]; simpl.
    + eexists. split; [reflexivity|]. destruct (raised e) eqn:R; auto using typed_fail, answer_nonexpansive.
      apply raised_inv in R as [-> _]. split; auto using answer_nonexpansive.
      destruct (general_some _ _ _ _ H'). now rewrite typed_raise in *.
    + destruct (attempt_typed WD Σ s S e A c b (Match e (c :: cs)) (Match e cs)) as (e' & ? & ? & N);
        eauto using general_each, typed_match.
      exists e'. repeat split; eauto using typed_sub. intros whole. apply N; auto; simpl in *.
      * destruct c as [[p guard] body]. conjuncts. split; auto. now intros ? ->.
      * conjuncts. now apply andb_true_intro.
  - inv T. eapply (advances_around (fun h => Match h cs)); eauto using general_advances.
    simpl. intros Σ' e' E T' F. split; [|by_parts F]; eauto using typed_match, arms_extends, follows_general.
Qed.

Lemma try_safe e cs : safe e -> safe (Try e cs).
Proof.
  intros IH g T _. simpl. destruct (is_answer e) eqn:V.
  - apply advances_purely; auto. clear g T. inversion_clear 1 as [| | | | | | | | |? ? ? b ? le T arms|].
    unfold handle. destruct (raised e) as [v|] eqn:R; [destruct arms as [|c cs first rest]|];
      try (exists e; repeat split; [eauto using typed_sub | easy]).
    apply raised_inv in R as [E W].
    destruct (attempt_typed WD Σ s S v (only (GBase Exn)) c b (Try e (c :: cs)) (Try e cs)) as (e' & ? & ? & _);
      eauto using typed_try.
    + unfold is_answer. now destruct (raised v).
    + subst. intros ? <-. now apply typed_raise in T.
    + exists e'. repeat split; [auto | eauto using typed_sub | easy].
  - inv T. eapply (advances_around (fun h => Try h cs)); eauto.
    intros Σ' e' E T' F. split; [|by_parts F]; eauto using typed_try, arms_extends.
Qed.

Lemma operands_set Σ' es gs i e' : extends Σ Σ' -> Forall2 (typed Σ []) es gs ->
  (forall a, nth_error gs i = Some a -> typed Σ' [] e' a) -> Forall2 (typed Σ' []) (set i e' es) gs.
Proof.
  intros E H new. apply Forall2_pointwise; [unfold set; rewrite mapi_length; eauto using Forall2_length|].
  intros j ? a. rewrite nth_error_set. intros Ej Ea. destruct (Forall2_right _ _ _ _ _ H Ea) as (e & Ee & ?).
  rewrite Ee in Ej. inv Ej. destruct (Nat.eqb_spec j i); subst; eauto using typed_extends.
Qed.

Lemma map_set {A B} (f : A -> B) i a l :
  (forall b, nth_error l i = Some b -> f a = f b) -> map f (set i a l) = map f l.
Proof.
  intros H. assert (E : Forall2 (fun x y => f y = f x) l (set i a l)) by auto using Forall2_set, Forall2_same.
  induction E; simpl; f_equal; auto. clear - E. induction E; simpl; congruence.
Qed.

Definition discards (f : form) := match f with If | When | Sequence => true | _ => false end.

(** An operand that is evaluated for its effects may make state: its type shows in no other. *)
Lemma first_follows f e es Σ' e' a gs b : discards f = true -> extends Σ Σ' ->
  signs Σ f (a :: gs) b -> typed Σ' [] e' a -> follows Σ (Form f (e :: es)) Σ' (Form f (e' :: es)).
Proof.
  intros D E sign T N. split; [now destruct f|]. intros g (? & b' & ? & sign' & Ts)%form_inv.
  inversion Ts as [|? a' ? gs' _ rest]; subst.
  apply typed_form with (a :: gs') b'; auto.
  - destruct f; try easy; inv sign; try easy; inv sign'; try easy; now constructor.
  - constructor; auto. apply (Forall2_impl _ _ _ _ rest). eauto using typed_extends.
Qed.

Lemma form_safe f es : (forall e, In e es -> safe e) -> safe (Form f es).
Proof.
  intros IH g T N. simpl. destruct (unfinished _) as [i|] eqn:U; [|now apply perform_advances].
  destruct (unfinished_Some _ _ U) as (e & Ee & V).
  assert (nth_error es i = Some e /\ (discards f = true -> i = 0)) as [E first].
  { destruct f; simpl in Ee; try easy; destruct es, i as [|[|]]; easy. }
  rewrite (nth_error_nth _ _ _ E), (nth_error_nth _ _ _ (map_nth_error _ _ _ E)).
  assert (same : set i e es = es) by (rewrite <- (map_id (set i e es)), map_set, map_id; congruence).
  destruct (form_inv _ _ _ _ T) as (gs & b & le & sign & Ts), (Forall2_left _ _ _ _ _ Ts E) as (a & Ea & Ta).
  rewrite <- same at 1. apply (advances_inside (fun h => Form f (set i h es))) with (Q := at_type a); eauto.
  { now rewrite same. } { apply IH; eauto using nth_error_In. }
  rewrite same. intros Σ' e' larger T' F. split.
  { eapply typed_form; eauto using signs_extends. apply operands_set; auto. intros.
    replace a0 with a by congruence. exact T'. }
  destruct (discards f) eqn:D.
  - rewrite first in * by auto. destruct es as [|? es], gs; inv E; inv Ea.
    replace (set 0 e' (e :: es)) with (e' :: es); [eapply first_follows; eauto|].
    unfold set. simpl. f_equal. clear. generalize 0 at 2. induction es; simpl; intros; f_equal; auto.
  - intros whole. assert (part : generalisable e = true).
    { revert whole. apply generalisable_keeps. simpl. intros I.
      apply (all_map nonexpansive es); eauto using nth_error_In.
      destruct f; try easy; now apply andb_prop in I. }
    destruct (F part) as [N' kept]. split.
    + unfold generalisable in *. destruct stateful; auto. simpl in *. rewrite map_set; congruence.
    + intros h (gs' & b' & ? & ? & Ts')%form_inv. eapply typed_form; eauto using signs_extends.
      apply operands_set; auto. intros. eapply kept, Forall2_at; eauto.
Qed.

Lemma all_safe e : safe e.
Proof.
  by_term e; auto using app_safe, let_safe, form_safe, match_safe, try_safe, fill_safe; intros g T N;
    try easy; inv T.
  - now destruct i.
  - eapply advances_impl; [eapply rec_advances; eauto|]. intros Σ' e' [_ ?] _. eapply typed_sub; eauto.
Qed.
End Step.

Theorem progress s e g : has_type s e g -> is_answer e = true \/ exists s' e', step s e = Some (s', e').
Proof.
  intros (Σ & S & T). destruct (is_answer e) eqn:N; auto. destruct (all_safe Σ s S e g T N). eauto.
Qed.

Lemma answer_rests s e : is_answer e = true -> step s e = None.
Proof.
  unfold is_answer. destruct (raised e) eqn:R.
  { apply raised_inv in R as [-> V]. simpl. now rewrite V. }
  destruct e; try easy. simpl. intros [F V]%andb_prop. rewrite all_map in V.
  destruct (unfinished _) eqn:U; [|now destruct f].
  apply unfinished_Some in U as (e & I%nth_error_In & U). rewrite V in U; [easy | now destruct f].
Qed.

Theorem preservation s e g s' e' : has_type s e g -> step s e = Some (s', e') -> has_type s' e' g.
Proof.
  intros (Σ & S & T) E. destruct (is_answer e) eqn:N; [now rewrite answer_rests in E|].
  destruct (all_safe Σ s S e g T N) as [Σ' ? ? E']. rewrite E in E'. inv E'. now exists Σ'.
Qed.

Lemma run_typed n : forall s e g s' e', has_type s e g -> run n s e = Some (s', e') -> has_type s' e' g.
Proof.
  induction n; simpl; intros s e g s' e' T; [now intros [= <- <-]|].
  destruct (step s e) as [[]|] eqn:E; [eauto using preservation | easy].
Qed.

Lemma never_wrong e g : has_type [] e g -> ~ goes_wrong e.
Proof.
  intros T (n & s & e' & R & N & E).
  destruct (progress _ _ _ (run_typed _ _ _ _ _ _ T R)) as [? | (? & ? & ?)]; congruence.
Qed.
End Safety.
